"""One shape, saved in every kind of way, selects the same cells."""

import struct
import zlib
from io import BytesIO

import numpy as np
import pytest
from PIL import Image, ImageCms

from brickwall_gui.errors import BadInput
from brickwall_gui.files.images import read_image, read_photo
from brickwall_gui.files.masks import MaskImage, Reading
from tests.walls import png

CELLS = np.array([[1, 1, 0], [0, 1, 0]], bool)
SHAPE = CELLS.repeat(16, axis=0).repeat(16, axis=1)


def picture(inside, outside, dtype=np.uint8):
    return Image.fromarray(np.array([outside, inside], dtype)[SHAPE.astype(int)])


def saved(image, kind, **options):
    buffer = BytesIO()
    image.save(buffer, kind, **options)
    return buffer.getvalue()


def raw_png(size, depth, colour_type, rows, key=None):
    """Depths and keys that Pillow cannot write."""
    chunks = [(b"IHDR", struct.pack(">IIBBBBB", *size, depth, colour_type, 0, 0, 0))]
    chunks += [(b"tRNS", struct.pack(f">{len(key)}H", *key))] if key else []
    chunks += [(b"IDAT", zlib.compress(b"".join(b"\0" + row for row in rows))), (b"IEND", b"")]
    framed = (struct.pack(">I", len(d)) + n + d + struct.pack(">I", zlib.crc32(n + d)) for n, d in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def deep_png(depth, colour_type, inside, outside, key=None):
    samples = np.array([outside, inside])[SHAPE.astype(int)].reshape(len(SHAPE), -1)
    bits = samples[..., None] >> np.arange(depth)[::-1] & 1
    return raw_png(SHAPE.shape[::-1], depth, colour_type, [np.packbits(row).tobytes() for row in bits], key)


def turned(image, kind):
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(image.transpose(Image.Transpose.ROTATE_90), kind, exif=exif)


def palette(kind, **options):
    image = picture(1, 0).convert("P")
    image.putpalette([255, 255, 255, 0, 0, 0])
    return saved(image, kind, **options)


GREY, CLEAR = picture(200, 60), picture((0, 0, 0, 255), (255, 255, 255, 0))
FILES = {
    **{f"grey {kind}": saved(GREY, kind) for kind in ("PNG", "JPEG", "TIFF", "BMP", "TGA", "WEBP", "GIF")},
    **{f"black on clear {kind}": saved(CLEAR, kind) for kind in ("PNG", "TIFF", "TGA", "WEBP")},
    **{f"turned {kind}": turned(GREY, kind) for kind in ("JPEG", "PNG", "TIFF", "WEBP")},
    **{
        f"{depth}-bit grey": deep_png(depth, 0, 2 ** (depth - 1), 2 ** (depth - 1) - 1)
        for depth in (1, 2, 4, 8, 16)
    },
    **{f"{depth}-bit grey key": deep_png(depth, 0, 0, 1, key=[1]) for depth in (1, 2, 4, 8, 16)},
    "turned palette": turned(GREY.convert("P"), "PNG"),
    "turned 16-bit TIFF": turned(picture(40000, 20000, np.uint16), "TIFF"),
    "colour key": deep_png(8, 2, (0, 0, 0), (255, 0, 255), key=(255, 0, 255)),
    "16-bit key that differs in a low byte": deep_png(
        16, 2, (512, 512, 513), (512, 512, 512), key=(512,) * 3
    ),
    "16-bit grey and alpha": deep_png(16, 4, (0, 32768), (65535, 32767)),
    "16-bit colour and alpha": deep_png(16, 6, (0, 0, 0, 65535), (9, 9, 9, 0)),
    "unused key": deep_png(8, 0, 255, 0, key=[7]),
    "alpha that is never under half": png(picture((255, 255, 255, 128), (0, 0, 0, 255))),
    "green is bright and magenta dark": png(picture((0, 255, 0), (255, 0, 255))),
    "palette PNG": palette("PNG", transparency=0),
    "palette with alphas": palette("PNG", transparency=bytes([100, 200])),
    "palette GIF": palette("GIF", transparency=0),
    "CMYK": saved(GREY.convert("CMYK"), "JPEG"),
    "16-bit TIFF": saved(picture(40000, 20000, np.uint16), "TIFF"),
    "32-bit TIFF": saved(picture(2**31 - 1, 2**20, np.int32), "TIFF"),
    "float TIFF": saved(picture(0.6, 0.4, np.float32), "TIFF"),
    "float TIFF to 255": saved(picture(200, 60, np.float32), "TIFF"),
    "float TIFF above white": saved(picture(3.5, np.nan, np.float32), "TIFF"),
}


@pytest.mark.parametrize("kind", FILES)
def test_every_kind_of_file_selects_the_shape_whatever_its_name(kind, tmp_path):
    path = tmp_path / "стена 壁 (1).JPG"
    path.write_bytes(FILES[kind])
    assert np.array_equal(MaskImage.of(read_image(path)).cells(3, 2), CELLS)


def test_threshold_and_invert():
    image = MaskImage.of(GREY)
    assert (
        image.cells(3, 2, Reading(threshold=60)).all() and not image.cells(3, 2, Reading(threshold=201)).any()
    )
    assert np.array_equal(image.cells(3, 2, Reading(invert=True)), ~CELLS)


def test_without_a_size_the_picture_keeps_its_proportions():
    width, height = MaskImage.of(GREY).natural_cells(225, 75)
    assert width * 225 / (height * 75) == 48 / 32


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not an image"),
        (b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n", "not an image"),
        (png(Image.effect_noise((64, 64), 50))[:900], "damaged or truncated"),
        (raw_png((16385, 1), 8, 0, []), "16385x1 is larger than the limit of 16384"),
        (raw_png((10**6, 10**6), 8, 0, []), "larger than the limit of 16384"),
    ],
    ids=["empty", "postscript", "cut", "wide", "huge"],
)
def test_unusable_images_say_why(data, message, tmp_path):
    (tmp_path / "mask.png").write_bytes(data)
    with pytest.raises(BadInput, match=rf"mask\.png: .*{message}"):
        read_image(tmp_path / "mask.png")


@pytest.mark.parametrize("kind", ["CMYK", "16-bit TIFF", "turned JPEG", "black on clear PNG"])
def test_photos_become_upright_rgb(kind, tmp_path):
    (tmp_path / "photo").write_bytes(FILES[kind])
    photo = Image.open(BytesIO(read_photo(tmp_path / "photo")))
    inside, outside = {"16-bit TIFF": (156, 78), "black on clear PNG": (0, 0)}.get(kind, (200, 60))
    assert (photo.mode, photo.size) == ("RGB", (48, 32))
    assert photo.getpixel((8, 8)) == pytest.approx((inside,) * 3, abs=3)
    assert photo.getpixel((40, 8)) == pytest.approx((outside,) * 3, abs=3)


def test_a_large_photo_with_a_profile_is_scaled_down_and_loses_its_metadata(tmp_path):
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    Image.new("RGB", (3000, 1500), (150, 70, 40)).save(tmp_path / "photo.png", icc_profile=profile)
    photo = Image.open(BytesIO(read_photo(tmp_path / "photo.png")))
    assert (photo.size, photo.getpixel((5, 5)), photo.info) == ((1024, 512), (150, 70, 40), {})
