"""One two-coloured picture, written as each kind of program writes it, shows the same colours."""

import gzip
import struct
import zipfile
from base64 import b64encode
from io import BytesIO

import imagecodecs
import numpy as np
import OpenEXR
import pytest
import tifffile
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageCms

from brickwall_gui.errors import BadInput
from brickwall_gui.files.images import decode_colour, decode_image, decode_levels
from tests.files.fuzzing import damaged_bytes
from tests.files.test_images import SHAPE, deep_png, saved

CLAY, SOOT = (170, 80, 55), (12, 14, 20)
RGB = np.array([SOOT, CLAY], np.uint8)[SHAPE.astype(int)]
DEEP = RGB.astype(np.uint16) * 257
LEVELS = RGB / np.float32(255)
LIGHT = np.where(LEVELS > 0.04045, ((LEVELS + 0.055) / 1.055) ** 2.4, LEVELS / 12.92)
TO_LAB = ImageCms.buildTransform(*map(ImageCms.createProfile, ("sRGB", "LAB")), "RGB", "LAB")
LAB_IMAGE = ImageCms.applyTransform(Image.fromarray(RGB), TO_LAB)
LAB = np.dstack([np.asarray(band) for band in LAB_IMAGE.split()])  # a and b are 128 at grey
INKS = np.dstack([255 - RGB, np.zeros_like(SHAPE, np.uint8)])
HALF_CLEAR = np.full(SHAPE.shape, 0.6, np.float32)
SRGB_PRIMARIES = {"whitepoint": (0.3127, 0.329, 1), "primaries": (0.64, 0.33, 1, 0.3, 0.6, 1, 0.15, 0.06, 1)}
LINEAR = imagecodecs.cms_profile("rgb", gamma=1.0, **SRGB_PRIMARIES)
ADOBE = imagecodecs.cms_profile("adobergb")
IN_ADOBE = imagecodecs.cms_transform(
    DEEP, imagecodecs.cms_profile("srgb"), ADOBE, colorspace="rgb", outcolorspace="rgb"
)


def tiff(samples, photometric="rgb", **options):
    tifffile.imwrite(buffer := BytesIO(), samples, photometric=photometric, **options)
    return buffer.getvalue()


def psd(samples, mode=3, *, packed=False, version=1, layers=None, resources=()):
    planes = np.moveaxis(samples, -1, 0).astype(samples.dtype.newbyteorder(">"))
    header = struct.pack(">4sH6xHIIHHI", b"8BPS", version, *planes.shape, 8 * planes.itemsize, mode, 0)
    blocks = b"".join(
        struct.pack(">4sHHI", b"8BIM", k, 0, len(v)) + v + bytes(len(v) % 2) for k, v in resources
    )
    length = "I" if version == 1 else "Q"
    section = b"" if layers is None else struct.pack(f">{length}h", 2, layers)
    rows = [row.tobytes() for plane in planes for row in plane]
    if packed:
        rows = [imagecodecs.packbits_encode(row) for row in rows]
        rows.insert(0, np.array([len(row) for row in rows], f">u{2 * version}").tobytes())
    middle = struct.pack(">I", len(blocks)) + blocks + struct.pack(f">{length}", len(section)) + section
    return header + middle + struct.pack(">H", packed) + b"".join(rows)


def exr(**channels):
    planes = {name.replace("_", "."): np.ascontiguousarray(plane) for name, plane in channels.items()}
    OpenEXR.File({"compression": OpenEXR.ZIP_COMPRESSION}, planes).write(buffer := BytesIO())
    return buffer.getvalue()


def archive(name):
    with zipfile.ZipFile(buffer := BytesIO(), "w") as opened:
        opened.writestr(name, saved(Image.fromarray(RGB), "PNG"))
    return buffer.getvalue()


def svg(inside, size='viewBox="0 0 3 2"', before=""):
    return f'{before}<svg xmlns="http://www.w3.org/2000/svg" {size}>{inside}</svg>'


def padded_tga():
    data = bytearray(saved(Image.fromarray(np.dstack([RGB, INKS[..., 3]])), "TGA"))
    data[17] &= 0xF0
    return bytes(data)


DRAWN = '<rect width="3" height="2" fill="#0c0e14"/><path d="M0 0H2V2H1V1H0Z" fill="#aa5037"/>'
OPAQUE = {
    "Lab TIFF": saved(LAB_IMAGE, "TIFF"),
    "16-bit Lab TIFF": tiff((LAB.astype(np.uint16) << 8) ^ np.uint16([0, 0x8000, 0x8000]), "cielab"),
    "planar TIFF": tiff(np.moveaxis(DEEP, -1, 0), planarconfig="separate", compression="lzw"),
    "big-endian tiled TIFF": tiff(DEEP, byteorder=">", tile=(16, 16), compression="zlib", bigtiff=True),
    "float TIFF": tiff(LEVELS, compression="zlib", predictor=True),
    "half float TIFF": tiff(LEVELS.astype(np.float16)),
    "linear float TIFF": tiff(LIGHT, iccprofile=LINEAR),
    "Adobe RGB TIFF": tiff(IN_ADOBE, iccprofile=ADOBE),
    "16-bit CMYK TIFF": tiff(INKS.astype(np.uint16) * 257, "separated"),
    "TIFF with a saved selection": tiff(np.dstack([RGB, INKS[..., 3]]), extrasamples=["unspecified"]),
    "turned TIFF": tiff(np.rot90(DEEP), extratags=[(274, "H", 1, 6)]),
    "Adobe RGB JPEG": saved(
        Image.fromarray((IN_ADOBE >> 8).astype(np.uint8)), "JPEG", quality=100, icc_profile=ADOBE
    ),
    "broken profile": saved(Image.fromarray(RGB), "PNG", icc_profile=b"none"),
    "TGA without alpha bits": padded_tga(),
    "AVIF": saved(Image.fromarray(RGB), "AVIF", quality=100, subsampling="4:4:4", speed=10),
    "PSD": psd(RGB, packed=True),
    "16-bit PSB": psd(IN_ADOBE, packed=True, version=2, resources=[(1000, b"odd"), (1039, ADOBE)]),
    "32-bit PSD": psd(LIGHT),
    "Lab PSD": psd(LAB, 9),
    "CMYK PSD": psd(~INKS, 4),
    "PSD with a saved selection": psd(np.dstack([RGB, INKS[..., 3]]), resources=[(1053, b"\0\0\0\3")]),
    "EXR": exr(RGB=LIGHT.astype(np.float16)),
    "EXR of passes": exr(
        A_Depth_Z=HALF_CLEAR, **{f"B_Combined_{c}": LIGHT[..., n] for n, c in enumerate("RGB")}
    ),
    "Radiance": imagecodecs.rgbe_encode(LIGHT, header=True),
    "Krita": archive("mergedimage.png"),
    "SVG in UTF-16 and millimetres": svg(DRAWN, 'width="90mm" height="60mm" viewBox="0 0 3 2"').encode(
        "utf-16"
    ),
    "SVGZ with entities": gzip.compress(
        svg("&all;", before=f"<!DOCTYPE svg [<!ENTITY all '{DRAWN}'>]>").encode()
    ),
}
TRANSLUCENT = {
    "premultiplied TIFF": tiff(np.dstack([LEVELS * 0.6, HALF_CLEAR]), extrasamples=["assocalpha"]),
    "EXR": exr(RGBA=np.dstack([LIGHT * 0.6, HALF_CLEAR])),
    "PSD blended with white": psd(np.uint16(np.dstack([LEVELS * 0.6 + 0.4, HALF_CLEAR]) * 65535), layers=-1),
    "PSD not blended": psd(np.uint16(np.dstack([LEVELS, HALF_CLEAR]) * 65535), layers=-1),
}


def shown(data):
    return np.asarray(decode_colour(BytesIO(data), "picture", 48))[8::16, 8::16].astype(int)


@pytest.mark.parametrize("kind", OPAQUE)
def test_opaque_pictures_show_their_colours(kind):
    colours = shown(OPAQUE[kind])
    assert abs(colours[..., :3] - RGB[8::16, 8::16]).max() <= 2 and (colours[..., 3:] == 255).all()


@pytest.mark.parametrize("kind", TRANSLUCENT)
def test_alpha_does_not_tint_the_colours(kind):
    assert abs(shown(TRANSLUCENT[kind]) - np.dstack([RGB, HALF_CLEAR * 255])[8::16, 8::16]).max() <= 1


@pytest.mark.parametrize(
    ("data", "values"),
    [
        (deep_png(16, 2, (40001, 2, 3), (0, 0, 0)), np.float32([40001, 2, 3]) / 65535),
        (tiff(np.full((2, 2), 40001, np.uint16), "minisblack"), [np.float32(40001) / 65535]),
        (tiff(np.full((2, 2), -1.2345, np.float32), "minisblack"), [np.float32(-1.2345)]),
        (exr(Y=np.full((2, 2), 3.0001, np.float32)), [np.float32(3.0001)]),
    ],
    ids=["PNG", "TIFF", "float TIFF", "EXR"],
)
def test_maps_keep_their_stored_values(data, values):
    assert np.array_equal(decode_levels(BytesIO(data), "map")[0, 0], values)


def test_an_svg_shows_the_pictures_in_it_but_opens_no_file(tmp_path):
    (tmp_path / "linked.png").write_bytes(data := saved(Image.fromarray(RGB), "PNG"))
    picture = '<image width="3" height="2" href="{}"/>'
    embedded = svg(picture.format(f"data:image/png;base64,{b64encode(data).decode()}"))
    assert tuple(shown(embedded.encode())[0, 0, :3]) == CLAY
    with pytest.raises(BadInput, match=r"links to the picture .*embed it"):
        shown(svg(picture.format(tmp_path / "linked.png")).encode())


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"gimp xcf v011\0", "GIMP document"),
        (b"%PDF-1.6", "PDF or Illustrator"),
        (b"version https://git-lfs", "Git LFS pointer"),
        (archive("other.png"), "is an archive"),
        (tiff(RGB, extratags=[(50706, "B", 4, (1, 4, 0, 0))]), "camera's raw file"),
        (psd(RGB, resources=[(1057, b"\0\0\0\1\0")]), "Maximize Compatibility"),
        (psd(np.zeros((1, 16385, 3), np.uint8)), "16385x1 is larger than the limit"),
        (OPAQUE["EXR"][:-20], "damaged or truncated"),
        (b"\0\0\0\x18ftypheic" + bytes(40), "HEIC"),
        (svg("<g>").encode(), "not valid SVG: mismatched tag: line 1"),
        (svg("").encode(), "draws nothing"),
        (b"<html></html>", "not an image"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_names_its_true_cause_and_nothing_else_is_printed(data, cause, capfd):
    with pytest.raises(BadInput, match=f"^picture: .*{cause}"):
        decode_image(BytesIO(data), "picture")
    assert capfd.readouterr() == ("", "")


@settings(max_examples=60)
@given(
    data=st.sampled_from(["planar TIFF", "Lab PSD", "16-bit PSB"]).flatmap(lambda k: damaged_bytes(OPAQUE[k]))
)
def test_damaged_pictures_are_read_or_refused(data):
    try:
        assert decode_image(BytesIO(data), "picture").mode in ("L", "LA", "RGB", "RGBA", "CMYK")
    except BadInput as error:
        assert str(error).startswith("picture: ")
