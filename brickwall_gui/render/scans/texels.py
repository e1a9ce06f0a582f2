"""A scan's atlas, decoded at the scale that a picture needs, and read between its texels."""

import io
import math
import threading
from collections import OrderedDict

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from brickwall_gui.limits import MIB
from brickwall_gui.sampling.arrays import Floats, blend
from brickwall_gui.wall.materials.scans import HEIGHT_STEPS, HEIGHT_ZERO, Scan

# The planes that `read` gives. Height is in millimetres; the others go from 0 to 1.
COLOUR, OCCLUSION, ROUGHNESS, MORTAR, HEIGHT = slice(0, 3), 3, 4, 5, 6

_CACHE_BYTES = 768 * MIB
_MOST_ENLARGED = 12_000_000  # texels
_CHUNK = 16384  # points read at once, so that they stay in the processor's cache

Level = NDArray[np.uint64]  # six bytes and the height in each texel, so that one look-up fetches all the maps

_levels: OrderedDict[tuple[tuple[bytes, ...], int], Level] = OrderedDict()  # the last used last
_lock = threading.RLock()


def read(scan: Scan, x: Floats, y: Floats, pixel_mm: float) -> Floats:
    """The planes at flat arrays of places on the atlas, in texels. Any thread may call it."""
    halvings = math.floor(math.log2(pixel_mm / scan.texel_mm) - 0.15)
    texels, halvings = _level(scan, max(-2, min(halvings, 7)))
    rows, columns = texels.shape
    flat, scale = texels.ravel(), 2.0**-halvings
    planes = np.empty((HEIGHT + 1, len(x)), np.float32)
    for start in range(0, len(x), _CHUNK):
        part = slice(start, start + _CHUNK)
        across, down = (
            (x[part] * scale - 0.5).clip(0, columns - 1.01),
            (y[part] * scale - 0.5).clip(0, rows - 1.01),
        )
        left, top = np.floor(across), np.floor(down)
        across -= left
        down -= top
        index = top.astype(np.intp) * columns + left.astype(np.intp)
        upper, lower = _between(flat, index, across), _between(flat[columns:], index, across)
        lower -= upper
        lower *= down
        np.add(upper, lower, out=planes[:, part])
    planes[:HEIGHT] *= 1 / 255
    planes[HEIGHT] -= HEIGHT_ZERO
    planes[HEIGHT] *= scan.texel_mm / HEIGHT_STEPS
    return planes


def mortar_at(scan: Scan, x_mm: Floats, y_mm: Floats, pixel_mm: float) -> Floats:
    """The planes of its plain mortar, which tiles."""
    left, top, width, height = scan.mortar
    x, y = x_mm * (1 / scan.texel_mm), y_mm * (1 / scan.texel_mm)
    return read(scan, left + x % width, top + y % height, pixel_mm)


def _between(flat: Level, index: NDArray[np.intp], share: Floats) -> Floats:
    left = _unpacked(flat.take(index, mode="wrap"))
    blend(left, _unpacked(flat[1:].take(index, mode="wrap")), share)
    return left


def _unpacked(texels: Level) -> Floats:
    planes = np.empty((HEIGHT + 1, len(texels)), np.float32)
    planes[:HEIGHT] = texels.view(np.uint8).reshape(-1, 8).T[:HEIGHT]
    planes[HEIGHT] = texels.view(np.uint16)[3::4]
    return planes


def _level(scan: Scan, halvings: int) -> tuple[Level, int]:
    """The atlas halved so many times, or doubled, and how many times it really is.

    A small atlas is enlarged with a good filter, as straight lines between texels show as facets in normals.
    """
    texels = sum(width * height for _, _, width, height in scan.donors) if halvings < 0 else 0
    while halvings < 0 and texels * 4**-halvings > _MOST_ENLARGED:
        halvings += 1
    key = scan.pictures, halvings
    with _lock:
        if key not in _levels:
            if halvings == 0:
                _levels[key] = _decoded(scan)
            else:
                _levels[key] = _resized(_level(scan, max(halvings - 1, 0))[0], min(halvings, 1))
            while sum(level.nbytes for level in _levels.values()) > _CACHE_BYTES and len(_levels) > 1:
                _levels.popitem(last=False)
        _levels.move_to_end(key)
        return _levels[key], halvings


def _decoded(scan: Scan) -> Level:
    colour, surface, height = (
        Image.open(io.BytesIO(data), formats=["JPEG", "PNG"]) for data in scan.pictures
    )
    return _packed(colour, surface, np.asarray(height))


def _resized(level: Level, halvings: int) -> Level:
    def resized(picture: Image.Image) -> Image.Image:
        if halvings > 0:
            return picture.reduce(2) if min(picture.size) > 3 else picture
        return picture.resize(
            (picture.width << -halvings, picture.height << -halvings), Image.Resampling.LANCZOS
        )

    channels = level.view(np.uint8).reshape(*level.shape, 8)
    colour, surface = (resized(Image.fromarray(channels[..., first : first + 3])) for first in (0, 3))
    height = resized(Image.fromarray(level.view(np.uint16)[:, 3::4].astype(np.float32)))
    return _packed(colour, surface, np.rint(np.asarray(height)).clip(0, 65535))


def _packed(colour: Image.Image, surface: Image.Image, height: NDArray[np.generic]) -> Level:
    level = np.empty(height.shape, np.uint64)
    channels = level.view(np.uint8).reshape(*level.shape, 8)
    for channel, band in enumerate((*colour.split(), *surface.split())):
        channels[..., channel] = np.asarray(band)
    level.view(np.uint16)[:, 3::4] = height
    return level
