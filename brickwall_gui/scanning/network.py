"""A small U-Net (Ronneberger and others, 2015) that sees joints in a photo, whatever their colour or light.

`tests/scans/training` makes its weights, from generated walls alone. Planes here are rows, columns, channels.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from PIL import Image
from scipy import ndimage, special

from brickwall_gui.resources import ASSETS
from brickwall_gui.sampling.arrays import Floats

WEIGHTS = ASSETS / "joints.npz"
LEVELS = 4  # each has half the side of the last, and the first half the picture's
_SURROUND = 49  # pixels: light and contrast are taken against this much of the picture
BLACK = 12  # levels of noise, below which ratios mean nothing
_LEAST_CONTRAST = 0.03  # of the logarithm: flat paint is not blown up into texture
_OPPONENTS = np.array([[1 / 3, 1 / 3, 1 / 3], [1, -1, 0], [0.5, 0.5, -1]], np.float32)  # light, and two hues
_BAND = 1024  # pixels convolved at once, which stay in the processor's cache


class Sight(NamedTuple):
    """Chances from 0 to 1, for each pixel."""

    joint: Floats  # the middle of one
    mortar: Floats
    masonry: Floats  # a wall whose stones are about 10 to 40 pixels on their short side


def look(picture: Image.Image) -> Sight:
    """What the network makes of an RGB picture."""
    spare = [(0, -side % 2**LEVELS) for side in (picture.height, picture.width)]
    planes = np.pad(prepared(np.asarray(picture, np.float32)), [*spare, (0, 0)], "symmetric")
    layers, skipped = iter(_layers()), []
    for _ in range(LEVELS):
        planes = _relu(_convolved(_relu(_convolved(_folded(planes), layers)), layers))
        skipped.append(planes)
    for finer in reversed(skipped[:-1]):
        planes = _relu(_convolved(_unfolded(_convolved(planes, layers)) + finer, layers))
    chances = special.expit(_unfolded(_convolved(planes, layers))[: picture.height, : picture.width])
    return Sight(*np.ascontiguousarray(chances.transpose(2, 0, 1)))


def prepared(pixels: Floats) -> Floats:
    """Light and two hues, less their means and over their contrast nearby."""
    planes: Floats = np.log(pixels.astype(np.float32) + BLACK) @ _OPPONENTS.T
    planes -= ndimage.uniform_filter(planes, (_SURROUND, _SURROUND, 1))
    contrast = ndimage.uniform_filter(np.abs(planes) @ np.ones(3, np.float32), _SURROUND)
    return planes / (contrast[..., None] + _LEAST_CONTRAST)


@cache
def _layers() -> list[tuple[Floats, Floats]]:
    """Each convolution's kernel (rows, columns, in, out) and bias, in the order of their use."""
    with np.load(WEIGHTS) as file:
        arrays = [file[name].astype(np.float32) for name in file.files]
    return list(zip(arrays[::2], arrays[1::2], strict=True))


def _convolved(planes: Floats, layers: Iterator[tuple[Floats, Floats]]) -> Floats:
    """By the next layer, as a matrix product for each band of rows."""
    kernel, bias = next(layers)
    side, (height, width, _) = len(kernel), planes.shape
    padded = np.pad(planes, [(side // 2, side // 2)] * 2 + [(0, 0)])
    windows = np.lib.stride_tricks.sliding_window_view(padded, kernel.shape[:3])
    result, matrix = np.empty((height, width, len(bias)), np.float32), kernel.reshape(-1, len(bias))
    rows = max(_BAND // width, 1)
    for top in range(0, height, rows):
        band = windows[top : top + rows].reshape(-1, len(matrix)) @ matrix + bias
        result[top : top + rows] = band.reshape(-1, width, len(bias))
    return result


def _relu(planes: Floats) -> Floats:
    return planes.clip(0, None, out=planes)


def _folded(planes: Floats) -> Floats:
    """Half the side, with each square of four pixels as channels."""
    height, width, count = planes.shape
    squares = planes.reshape(height // 2, 2, width // 2, 2, count).transpose(0, 2, 4, 1, 3)
    return squares.reshape(height // 2, width // 2, 4 * count)


def _unfolded(planes: Floats) -> Floats:
    """The reverse of `_folded`."""
    height, width, count = planes.shape
    squares = planes.reshape(height, width, count // 4, 2, 2).transpose(0, 3, 1, 4, 2)
    return squares.reshape(2 * height, 2 * width, count // 4)
