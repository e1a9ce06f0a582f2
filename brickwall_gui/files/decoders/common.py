"""The formats that Pillow reads, with its gaps filled: deep PNG, colour keys, and padding taken for alpha."""

import re
import struct
from contextlib import suppress
from importlib import import_module
from typing import BinaryIO

import numpy as np
from PIL import Image, ImageOps, PngImagePlugin, UnidentifiedImageError
from PIL.ExifTags import Base

from brickwall_gui.files.decoders import colour_spaces, png
from brickwall_gui.files.decoders.raster import Raster, Unreadable, check_size, to_samples
from brickwall_gui.limits import MAX_PIXELS, MIB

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
_HEIF_READERS = ("pi_heif", "pillow_heif")
SPACE = "colour_space"  # where an image's `info` keeps it
CAMERA_RAW = "is a camera's raw file; develop it, and save it as TIFF or JPEG"

Image.MAX_IMAGE_PIXELS = MAX_PIXELS**2
PngImagePlugin.MAX_TEXT_CHUNK = 32 * MIB  # it bounds ICC profiles too


def read(file: BinaryIO, formats: tuple[str, ...] = _FORMATS) -> Image.Image | Raster:
    """The first frame, upright: an image in mode L, LA, RGB, RGBA or CMYK, or a raster if it is deeper."""
    file.seek(0)
    header = file.read(26)
    is_png = header.startswith(png.SIGNATURE)
    if is_png and header[12:16] == b"CgBI":
        raise Unreadable("is Apple's own kind of PNG, from inside an app; save it as an ordinary PNG")
    try:
        return _read(file, header, formats)
    except (Unreadable, ValueError, OSError, RuntimeError):
        if not is_png:
            raise
    # Decoders give up on a long editing history or a flawed comment, though the pixels are sound.
    return _read(png.without_remarks(file), header, formats)


def _read(file: BinaryIO, header: bytes, formats: tuple[str, ...]) -> Image.Image | Raster:
    try:
        image: Image.Image = Image.open(file, formats=formats)
    except UnidentifiedImageError:
        if header.startswith(b"\xff\xd8") and (bits := _jpeg_bits(file)) != 8:
            raise Unreadable(f"is a {bits}-bit JPEG, which Brickwall does not read; save it as PNG") from None
        known = (name for signature, name in _SIGNATURES.items() if header.startswith(signature))
        if name := next(known, None):
            raise Unreadable(f"is a damaged or unusual kind of {name}; save it again as RGB") from None
        raise
    check_size(*image.size)
    _note_colour_space(image, file)
    profile, space = image.info.get("icc_profile"), image.info[SPACE]
    if image.format == "PNG" and (header[24] == 16 or ("transparency" in image.info and image.mode != "P")):
        from imagecodecs import png_decode

        # Pillow drops the low byte of colours, and compares a transparent key at the wrong depth.
        file.seek(0)
        return Raster.of(png_decode(file.read()), profile, space).upright(_orientation(image))
    image.load()
    if image.mode == "F" or image.mode.startswith("I"):
        return Raster.of(to_samples(np.asarray(image)), profile, space).upright(_orientation(image))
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
    """AVIF may come under the same brands, and needs no reader of its own."""
    if re.search(rb"avi[fs]", file.read(64)):
        return read(file, ("AVIF",))
    for reader in _HEIF_READERS:
        with suppress(ImportError):
            import_module(reader).register_heif_opener()
            break
    else:
        raise Unreadable(
            "the reader for HEIC is not installed; save it as JPEG, or `pip install pillow-heif`"
        )
    try:
        return read(file, ("HEIF",))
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


def _note_colour_space(image: Image.Image, file: BinaryIO) -> None:
    """Put in `info` the space that counts if there is no profile. A PNG's cICP outranks even that."""
    place, space = file.tell(), None
    if image.format == "PNG":
        if codes := png.cicp_codes(file):
            image.info.pop("icc_profile", None)
        space = png.colour_space(image, codes)
    elif image.format in ("AVIF", "HEIF"):
        file.seek(0)
        # The main picture's properties come before those of its alpha, depth and gain maps.
        if box := re.search(rb"\0\0\0\x13colrnclx(.{4})", file.read(MIB), re.DOTALL):
            space = colour_spaces.by_cicp(*struct.unpack(">HH", box[1]))
    if space is None and (image.format == "TIFF" or "exif" in image.info):
        with suppress(Exception):
            space = colour_spaces.by_exif(image.getexif())
    file.seek(place)
    image.info[SPACE] = space


def _jpeg_bits(file: BinaryIO) -> int:
    """The precision in the frame header; 8 if there is none."""
    file.seek(2)
    while len(head := file.read(5)) == 5 and head[0] == 0xFF:
        if head[1] in (0xC0, 0xC1, 0xC2, 0xC3, 0xC9, 0xCA, 0xCB):
            return head[4] if head[4] in (10, 12, 14, 16) else 8
        file.seek(file.tell() + int.from_bytes(head[2:4]) - 3)
    return 8


def _orientation(image: Image.Image) -> int:
    with suppress(Exception):
        return int(image.getexif().get(Base.Orientation, 1))
    return 1
