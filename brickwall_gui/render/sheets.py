"""Textures that repeat, read at any scale without aliasing."""

import math

import numpy as np

from brickwall_gui.render.arrays import Floats, blend

SIDE = 512  # texels; a power of two


class Sheet:
    """A square texture, with copies halved along either axis that are made when first read."""

    def __init__(self, texels: Floats) -> None:
        self._levels = {(0, 0): _with_border(texels)}

    @property
    def texels(self) -> Floats:
        return self._levels[0, 0][:-1, :-1]

    def level(self, x: int, y: int) -> Floats:
        """Halved `x` times across and `y` times down, with the first row and column again at the end."""
        if (x, y) not in self._levels:
            if y >= x:
                finer = self.level(x, y - 1)[:-1, :-1]
                halved = finer[::2] + finer[1::2]
            else:
                finer = self.level(x - 1, y)[:-1, :-1]
                halved = finer[:, ::2] + finer[:, 1::2]
            self._levels[x, y] = _with_border(halved * 0.5)
        return self._levels[x, y]


def _with_border(texels: Floats) -> Floats:
    bordered = np.empty((texels.shape[0] + 1, texels.shape[1] + 1), np.float32)
    bordered[:-1, :-1] = texels
    bordered[:-1, -1] = texels[:, 0]
    bordered[-1] = bordered[0]
    return bordered


class Probe:
    """Positions at which any number of sheets can be read. Positions and footprints are in whole sheets."""

    def __init__(self, u: Floats, v: Floats, footprint: tuple[float, float], side: int = SIDE) -> None:
        self._level_x, column, self._across = _texel(u, footprint[0], side)
        self._level_y, row, self._down = _texel(v, footprint[1], side)
        self._stride = (side >> self._level_x) + 1
        row *= self._stride
        self._index = (row + column).astype(np.intp)

    def read(self, sheet: Sheet) -> Floats:
        texels = sheet.level(self._level_x, self._level_y).ravel()
        upper = self._between(texels)
        blend(upper, self._between(texels[self._stride :]), self._down)
        return upper

    def _between(self, texels: Floats) -> Floats:
        left, right = texels.take(self._index, mode="wrap"), texels[1:].take(self._index, mode="wrap")
        right -= left
        right *= self._across
        right += left
        return right


def _texel(position: Floats, footprint: float, side: int) -> tuple[int, np.typing.NDArray[np.int32], Floats]:
    """The level whose texels are a little smaller than a pixel, the texel there, and how far into it."""
    level = min(max(0, math.floor(math.log2(footprint * side) + 0.2)), side.bit_length() - 1)
    texels = side >> level
    scaled = position * texels
    scaled -= 0.5
    whole = np.floor(scaled)
    scaled -= whole
    index = whole.astype(np.int32)
    index &= texels - 1
    return level, index, scaled
