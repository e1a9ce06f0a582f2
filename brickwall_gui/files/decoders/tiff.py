"""TIFF in any depth, sample order and colour model that paint programs write."""

from contextlib import suppress
from typing import BinaryIO

import numpy as np
from PIL import Image
from tifffile import COMPRESSION, EXTRASAMPLE, PHOTOMETRIC, TIFF, TiffFile, TiffPage

from brickwall_gui.files.decoders import common
from brickwall_gui.files.decoders.colour_spaces import ColourSpace, by_exif
from brickwall_gui.files.decoders.raster import (
    Raster,
    Samples,
    Unreadable,
    check_size,
    lab_to_srgb,
    to_levels,
    to_samples,
)

_CHANNELS: dict[int, int] = {
    PHOTOMETRIC.MINISBLACK: 1,
    PHOTOMETRIC.MINISWHITE: 1,
    PHOTOMETRIC.PALETTE: 1,
    PHOTOMETRIC.RGB: 3,
    PHOTOMETRIC.YCBCR: 3,
    PHOTOMETRIC.CIELAB: 3,
    PHOTOMETRIC.ICCLAB: 3,
    PHOTOMETRIC.SEPARATED: 4,
}
_LAB = (PHOTOMETRIC.CIELAB, PHOTOMETRIC.ICCLAB)
_MOST_CHANNELS = 16
_JPEG = (COMPRESSION.JPEG, COMPRESSION.OJPEG)
# Pillow lacks these. Their decoders give RGB, whatever the tags say.
_MODERN = ("JPEG2000", "JPEG_2000", "APERIO_JP2000", "JPEGXL", "JPEGXR", "LERC", "WEBP", "PNG")


def read(file: BinaryIO) -> Image.Image | Raster:
    with TiffFile(file, name="picture") as tiff:
        page = tiff.pages.first
        if page.is_dng or (page.is_reduced and page.subifds):  # the first page is only a thumbnail
            raise Unreadable(common.CAMERA_RAW)
        check_size(page.imagewidth, page.imagelength)
        compression = getattr(page.compression, "name", f"number {page.compression}")
        if page.photometric not in _CHANNELS:
            model = getattr(page.photometric, "name", page.photometric)
            raise Unreadable(f"its colour model, {model}, is not one that Brickwall reads; save it as RGB")
        if _suits_pillow(page) and not compression.startswith(_MODERN):
            return common.read(file, ("TIFF",))
        if page.samplesperpixel > _MOST_CHANNELS or page.imagedepth > 1:
            raise Unreadable(f"is a volume, or has more than {_MOST_CHANNELS} channels")
        if page.compression in TIFF.DECOMPRESSORS:
            with suppress(ImportError):  # a codec is only imported when it is first used
                return _raster(page, _colour_space(file)).upright(page.tags.valueof("Orientation", 1))
        raise Unreadable(f"its compression, {compression}, cannot be read here; save it with ZIP or LZW")


def _suits_pillow(page: TiffPage) -> bool:
    is_plain_jpeg = page.compression in _JPEG and page.photometric not in _LAB and page.bitspersample == 8
    is_coded = page.photometric == PHOTOMETRIC.YCBCR and page.bitspersample == 8
    return is_plain_jpeg or is_coded or (page.bitspersample in (1, 2, 4) and page.samplesperpixel == 1)


def _colour_space(file: BinaryIO) -> ColourSpace | None:
    exif = Image.Exif()
    with suppress(Exception):  # damaged metadata is no reason to refuse the pixels
        file.seek(0)
        exif.load_from_fp(file)
    return by_exif(exif)


def _raster(page: TiffPage, space: ColourSpace | None) -> Raster:
    planes = page.asarray(squeeze=False, maxworkers=1)[:, 0]  # planes, rows, columns, interleaved channels
    values = np.moveaxis(planes[..., 0], 0, -1) if len(planes) > 1 else planes[0]
    channels = _CHANNELS[page.photometric]
    if values.shape[2] < channels:
        raise ValueError("too few channels")
    # Photoshop's saved selections are extra channels too, of no stated kind.
    kinds = page.extrasamples or (EXTRASAMPLE.UNASSALPHA,) * (values.shape[2] - channels)
    extra = next((n for n, kind in enumerate(kinds) if kind != EXTRASAMPLE.UNSPECIFIED), None)
    alpha = None if extra is None else to_samples(values[..., channels + extra], page.bitspersample)
    if page.photometric in _LAB:
        return Raster(_from_lab(values[..., :3], signed=page.photometric == PHOTOMETRIC.CIELAB), alpha)
    if page.photometric == PHOTOMETRIC.PALETTE:
        palette = np.asarray(page.colormap).T
        colour = palette.astype(np.uint8 if palette.max() < 256 else np.uint16)[
            values[..., 0].astype(np.uint16)
        ]
    else:
        colour = to_samples(values[..., :channels], page.bitspersample)
    if page.photometric == PHOTOMETRIC.MINISWHITE:
        colour = 1 - colour if colour.dtype.kind == "f" else np.invert(colour)
    raster = Raster(colour, alpha, page.iccprofile, space)
    return raster.unmatted(0) if extra is not None and kinds[extra] == EXTRASAMPLE.ASSOCALPHA else raster


def _from_lab(values: Samples, *, signed: bool) -> Samples:
    if values.dtype.kind == "f":
        return lab_to_srgb(values[..., 0] / 100, values[..., 1:])
    size = values.itemsize
    a_and_b = values.view(f"{'i' if signed else 'u'}{size}")[..., 1:] / np.float32(256 ** (size - 1))
    return lab_to_srgb(to_levels(values.view(f"u{size}")[..., 0]), a_and_b if signed else a_and_b - 128)
