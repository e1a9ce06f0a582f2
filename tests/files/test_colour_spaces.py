"""Pictures whose colour space is given by tags, and sound ones that are written in rare ways."""

import struct
import sys
import zlib
from io import BytesIO

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image, PngImagePlugin

from brickwall_gui.errors import BadInput
from brickwall_gui.files.images import decode_image
from tests.files.test_images import SHAPE, saved
from tests.files.test_picture_formats import CLAY, DEEP, IN_ADOBE, LIGHT, RGB, SOOT, shown, tiff

# Published matrices from linear sRGB.
TO_P3 = np.array([[0.8225, 0.1775, 0], [0.0332, 0.9668, 0], [0.0171, 0.0724, 0.9105]])
TO_2020 = np.array([[0.6274, 0.3293, 0.0433], [0.0691, 0.9195, 0.0114], [0.0164, 0.088, 0.8956]])
TO_ACESCG = np.array([[0.6131, 0.3395, 0.0474], [0.0702, 0.9164, 0.0134], [0.0206, 0.1096, 0.8698]])
ACESCG = (0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767)
ADOBE_WHITE_FIRST = (31270, 32900, 64000, 33000, 21000, 71000, 15000, 6000)
ADOBE = Image.fromarray((IN_ADOBE >> 8).astype(np.uint8))
P3_LIGHT = LIGHT @ TO_P3.T
P3_LEVELS = np.where(P3_LIGHT > 0.0031308, 1.055 * P3_LIGHT ** (1 / 2.4) - 0.055, 12.92 * P3_LIGHT)
P3 = Image.fromarray(np.rint(255 * P3_LEVELS).astype(np.uint8))
NITS = (LIGHT @ TO_2020.T * 203 / 10_000) ** (2610 / 16384)
PQ = ((3424 + 77216 * NITS) / (4096 + 76544 * NITS)) ** (2523 / 32)


def with_chunks(picture, *, late=False, **chunks):
    data = saved(picture, "PNG") if isinstance(picture, Image.Image) else imagecodecs.png_encode(picture)
    bodies = (name.encode() + body for name, body in chunks.items())
    added = b"".join(struct.pack(">I", len(b) - 4) + b + struct.pack(">I", zlib.crc32(b)) for b in bodies)
    place = -12 if late else 33
    return data[:place] + added + data[place:]


def camera(kind, space, index=None, **options):
    exif = Image.Exif()
    exif[0x8769] = {0xA001: space} | ({0xA005: {1: index}} if index else {})
    return saved(ADOBE, kind, exif=exif.tobytes(), **options)


def avif(image, primaries):
    data = saved(image, "AVIF", quality=100, subsampling="4:4:4", speed=10)
    place = data.index(b"nclx") + 4
    return data[:place] + struct.pack(">HH", primaries, 13) + data[place + 4 :]


def radiance(light, axes="-Y +X", header=b"#?RADIANCE"):
    size = f"{axes[:2]} {light.shape[0]} {axes[3:]} {light.shape[1]}".encode()
    pixels = imagecodecs.rgbe_encode(np.ascontiguousarray(light, np.float32), header=False, rle=True)
    return header + b"\nFORMAT=32-bit_rle_rgbe\n\n" + size + b"\n" + bytes(pixels)


def history(length):
    return b"XML:com.adobe.xmp\0\1\0\0\0" + zlib.compress(b" " * length, 1)


PALETTE = np.pad(np.array([SOOT, CLAY], np.uint16).T * 257, ((0, 0), (0, 254)))
PICTURES = {
    "JPEG marked R03": lambda: camera("JPEG", 0xFFFF, "R03", quality=100),
    "WebP marked Adobe RGB": lambda: camera("WEBP", 2, lossless=True),
    "TIFF marked Adobe RGB": lambda: camera("TIFF", 2),
    "AVIF in Display P3": lambda: avif(P3, 12),
    "PNG in Display P3": lambda: with_chunks(P3, cICP=bytes([12, 13, 0, 1])),
    "PNG in PQ": lambda: with_chunks(np.uint16(PQ * 65535), cICP=bytes([9, 16, 0, 1])),
    "PNG with chromaticities": lambda: with_chunks(
        ADOBE, gAMA=struct.pack(">I", 45471), cHRM=struct.pack(">8I", *ADOBE_WHITE_FIRST)
    ),
    "PNG with the usual gamma": lambda: with_chunks(RGB, gAMA=struct.pack(">I", 45455)),
    "PNG with a long history": lambda: with_chunks(RGB, iTXt=history(3 << 20)),
    "deep PNG with an endless one": lambda: with_chunks(
        DEEP, iTXt=history(2 + PngImagePlugin.MAX_TEXT_CHUNK)
    ),
    "PNG with it last": lambda: with_chunks(RGB, late=True, iTXt=history(2 + PngImagePlugin.MAX_TEXT_CHUNK)),
    "Radiance in ACEScg": lambda: radiance(
        LIGHT @ TO_ACESCG.T, header=b"#?RGBE\nPRIMARIES=" + " ".join(map(str, ACESCG)).encode()
    ),
    "Radiance with no true primaries": lambda: radiance(LIGHT, header=b"#?PS\nPRIMARIES=0 0 0 0 0 0 0 0"),
    "Radiance with a gamma": lambda: radiance(RGB / 255, header=b"#?RADIANCE\nGAMMA=0.45455"),
    "Radiance -Y -X": lambda: radiance(LIGHT[:, ::-1], "-Y -X"),
    "Radiance +Y +X": lambda: radiance(LIGHT[::-1], "+Y +X"),
    "Radiance +Y -X": lambda: radiance(LIGHT[::-1, ::-1], "+Y -X"),
    "Radiance +X -Y": lambda: radiance(LIGHT.swapaxes(0, 1), "+X -Y"),
    "Radiance +X +Y": lambda: radiance(LIGHT[::-1].swapaxes(0, 1), "+X +Y"),
    "Radiance -X -Y": lambda: radiance(LIGHT[:, ::-1].swapaxes(0, 1), "-X -Y"),
    "Radiance -X +Y": lambda: radiance(LIGHT[::-1, ::-1].swapaxes(0, 1), "-X +Y"),
    "JPEG 2000 TIFF": lambda: tiff(DEEP, compression="jpeg2000"),
    "JPEG XL TIFF": lambda: tiff(RGB, compression="jpegxl"),
    "LERC TIFF": lambda: tiff(RGB, compression="lerc"),
    "LERC TIFF with a palette": lambda: tiff(
        np.uint8(SHAPE), "palette", colormap=PALETTE, compression="lerc"
    ),
}


def is_the_picture(data):
    return abs(shown(data)[..., :3] - RGB[8::16, 8::16]).max() <= 2


@pytest.mark.parametrize("kind", PICTURES)
def test_the_picture_shows_its_colours(kind):
    assert is_the_picture(PICTURES[kind]())


def test_an_exr_in_acescg_shows_its_colours():
    openexr = pytest.importorskip("OpenEXR")
    channels = {"RGB": np.float32(LIGHT @ TO_ACESCG.T)}
    openexr.File({"chromaticities": ACESCG}, channels).write(buffer := BytesIO())
    assert is_the_picture(buffer.getvalue())


def test_a_mask_keeps_its_stored_values():
    assert np.array_equal(decode_image(BytesIO(PICTURES["PNG in Display P3"]()), "mask"), P3)


def compressed_as(code):
    with tifffile.TiffFile(buffer := BytesIO(tiff(RGB)), mode="r+") as file:
        file.pages.first.tags["Compression"].overwrite(code)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\0\0\0\x18ftypheic" + bytes(40), "pip install pillow-heif"),
        (b"v/1\x01" + bytes(40), "pip install OpenEXR"),
        (compressed_as(32809), "its compression, THUNDERSCAN, cannot be read"),
        (tiff(RGB[..., 0], "cfa", extratags=[]), "its colour model, CFA"),
        (imagecodecs.jpeg8_encode(DEEP >> 4, bitspersample=12), "12-bit JPEG"),
        (saved(P3, "BMP")[:30] + b"\4" + saved(P3, "BMP")[31:], "uses a feature"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_sound_picture_that_cannot_be_read_is_not_called_damaged(data, cause, monkeypatch):
    for reader in ("pi_heif", "pillow_heif", "OpenEXR"):
        monkeypatch.setitem(sys.modules, reader, None)
    with pytest.raises(BadInput, match=cause) as raised:
        decode_image(BytesIO(data), "picture")
    assert "damaged" not in str(raised.value)


def test_a_tiff_whose_codec_is_left_out_names_it(monkeypatch):
    def missing(*_, **__):
        raise imagecodecs.DelayedImportError("lerc_decode")

    data = PICTURES["LERC TIFF"]()
    monkeypatch.setitem(tifffile.TIFF.DECOMPRESSORS._codecs, 34887, missing)
    with pytest.raises(BadInput, match="its compression, LERC, cannot be read"):
        decode_image(BytesIO(data), "picture")
