"""TIFF in any depth, sample order and colour model that paint programs write."""

from typing import BinaryIO

import numpy as np
from PIL import Image
from tifffile import COMPRESSION, EXTRASAMPLE, PHOTOMETRIC, TiffFile, TiffPage

from brickwall_gui.files.decoders import common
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
    PHOTOMETRIC.RGB: 3,
    PHOTOMETRIC.CIELAB: 3,
    PHOTOMETRIC.ICCLAB: 3,
    PHOTOMETRIC.SEPARATED: 4,
}
_LAB = (PHOTOMETRIC.CIELAB, PHOTOMETRIC.ICCLAB)
_MOST_CHANNELS = 16


def read(file: BinaryIO) -> Image.Image | Raster:
    with TiffFile(file, name="picture") as tiff:
        page = tiff.pages.first
        if page.is_dng or (page.is_reduced and page.subifds):  # the first page is only a thumbnail
            raise Unreadable(common.CAMERA_RAW)
        check_size(page.imagewidth, page.imagelength)
        is_jpeg = page.compression in (COMPRESSION.JPEG, COMPRESSION.OJPEG) and page.photometric not in _LAB
        if page.photometric not in _CHANNELS or page.bitspersample < 8 or is_jpeg:
            return common.read(file, ("TIFF",))
        if page.samplesperpixel > _MOST_CHANNELS or page.imagedepth > 1:
            raise Unreadable(f"is a volume, or has more than {_MOST_CHANNELS} channels")
        return _raster(page).upright(page.tags.valueof("Orientation", 1))


def _raster(page: TiffPage) -> Raster:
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
    colour = to_samples(values[..., :channels], page.bitspersample)
    if page.photometric == PHOTOMETRIC.MINISWHITE:
        colour = 1 - colour if colour.dtype.kind == "f" else ~colour
    raster = Raster(colour, alpha, page.iccprofile)
    return raster.unmatted(0) if extra is not None and kinds[extra] == EXTRASAMPLE.ASSOCALPHA else raster


def _from_lab(values: Samples, *, signed: bool) -> Samples:
    if values.dtype.kind == "f":
        return lab_to_srgb(values[..., 0] / 100, values[..., 1:])
    size = values.itemsize
    a_and_b = values.view(f"{'i' if signed else 'u'}{size}")[..., 1:] / np.float32(256 ** (size - 1))
    return lab_to_srgb(to_levels(values.view(f"u{size}")[..., 0]), a_and_b if signed else a_and_b - 128)
