"""The formats that Pillow reads, with its gaps filled: deep PNG, colour keys, and padding taken for alpha."""

from contextlib import suppress
from typing import BinaryIO

import numpy as np
from PIL import Image, ImageOps, UnidentifiedImageError
from PIL.ExifTags import Base

from brickwall_gui.files.decoders.raster import Raster, Unreadable, check_size, to_samples
from brickwall_gui.limits import MAX_PIXELS

# TGA has no signature, so it is tried last. No other reader runs: some start outside programs.
_FORMATS = (
    "PNG",
    "JPEG",
    "TIFF",
    "BMP",
    "WEBP",
    "GIF",
    "AVIF",
    "JPEG2000",
    "DDS",
    "PPM",
    "QOI",
    "SGI",
    "TGA",
)

_SIGNATURES = {b"\x89PNG": "PNG", b"\xff\xd8\xff": "JPEG", b"II*": "TIFF", b"MM\0*": "TIFF", b"8BPS": "PSD"}
CAMERA_RAW = "is a camera's raw file; develop it, and save it as TIFF or JPEG"

Image.MAX_IMAGE_PIXELS = MAX_PIXELS**2


def read(file: BinaryIO, formats: tuple[str, ...] = _FORMATS) -> Image.Image | Raster:
    """The first frame, upright: an image in mode L, LA, RGB, RGBA or CMYK, or a raster if it is deeper."""
    file.seek(0)
    header = file.read(26)
    try:
        image: Image.Image = Image.open(file, formats=formats)
    except UnidentifiedImageError:
        known = (name for signature, name in _SIGNATURES.items() if header.startswith(signature))
        if name := next(known, None):
            raise Unreadable(f"is a damaged or unusual kind of {name}; save it again as RGB") from None
        raise
    check_size(*image.size)
    profile = image.info.get("icc_profile")
    if image.format == "PNG" and (header[24] == 16 or ("transparency" in image.info and image.mode != "P")):
        from imagecodecs import png_decode

        # Pillow drops the low byte of colours, and compares a transparent key at the wrong depth.
        file.seek(0)
        return Raster.of(png_decode(file.read()), profile).upright(_orientation(image))
    image.load()
    if image.mode == "F" or image.mode.startswith("I"):
        return Raster.of(to_samples(np.asarray(image)), profile).upright(_orientation(image))
    with suppress(Exception):  # damaged metadata is no reason to refuse the pixels
        ImageOps.exif_transpose(image, in_place=True)
    if image.has_transparency_data:
        may_be_padding = image.format == "BMP" or (image.format == "TGA" and header[17] & 0x0F == 0)
        image = image if image.mode in ("LA", "RGBA") else image.convert("RGBA")
        is_padding = may_be_padding and image.getchannel("A").getbbox() is None
        return image.convert(image.mode.removesuffix("A")) if is_padding else image
    if image.mode in ("L", "RGB", "CMYK"):
        return image
    return image.convert("L" if image.mode == "1" else "RGB")


def read_heic(file: BinaryIO) -> Image.Image | Raster:
    try:
        from pi_heif import register_heif_opener
    except ImportError:  # it has no wheel for Windows on ARM
        raise Unreadable("HEIC photos cannot be read on this system; save it as JPEG or PNG") from None
    register_heif_opener()
    try:
        return read(file, ("AVIF", "HEIF"))
    except UnidentifiedImageError:
        raise Unreadable("is a damaged or unusual kind of HEIC; save it as JPEG or PNG") from None


def read_layered(file: BinaryIO) -> Image.Image | Raster:
    """The merged picture that Krita's and OpenRaster's archives keep beside their layers."""
    from zipfile import ZipFile

    with ZipFile(file) as archive:
        if "mergedimage.png" not in archive.namelist():
            raise Unreadable("is an archive, not a picture; unpack it, or export a PNG from it")
        with archive.open("mergedimage.png") as merged:
            return read(merged, ("PNG",))  # type: ignore[arg-type]


def _orientation(image: Image.Image) -> int:
    with suppress(Exception):
        return int(image.getexif().get(Base.Orientation, 1))
    return 1
