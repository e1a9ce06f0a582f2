"""Textures that repeat, read at any scale without aliasing."""

import math
import threading
from collections.abc import Callable
from copy import copy
from functools import lru_cache, wraps
from typing import ParamSpec, TypeVar, cast

import numpy as np

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.sampling.arrays import Floats, Integers, blend

SIDE = 512  # texels at full detail

_KEPT = MAX_MATERIALS + 8  # of each kind, since some depend on a material's numbers
_BAKING = threading.RLock()

_Recipe = ParamSpec("_Recipe")
_Baked = TypeVar("_Baked")


def baked(bake: Callable[_Recipe, _Baked]) -> Callable[_Recipe, _Baked]:
    """Remember what a function bakes. A thread that needs the same sheet waits, rather than bake it too."""
    remembered = cast(Callable[_Recipe, _Baked], lru_cache(_KEPT)(bake))

    def locked(*arguments: _Recipe.args, **options: _Recipe.kwargs) -> _Baked:
        with _BAKING:
            return remembered(*arguments, **options)

    # What is there already is had without the lock.
    return cast(Callable[_Recipe, _Baked], wraps(bake)(lru_cache(_KEPT)(locked)))


class Sheet:
    """A square texture whose side is a power of two. Copies halved along either axis are made when needed.

    With a third axis in front it is a stack of pages, of which `Probe.on_pages` chooses one for each point.
    """

    def __init__(self, texels: Floats) -> None:
        self._side = texels.shape[-1]
        self._levels = {texels.shape[-2:]: _with_border(texels)}

    def level(self, rows: int, columns: int) -> Floats:
        """Reduced to this shape, with the first row and column again at the end."""
        if (rows, columns) not in self._levels:
            if rows <= columns and rows < self._side:
                finer = self.level(2 * rows, columns)[..., :-1, :-1]
                halved = finer[..., ::2, :] + finer[..., 1::2, :]
            else:
                finer = self.level(rows, 2 * columns)[..., :-1, :-1]
                halved = finer[..., ::2] + finer[..., 1::2]
            halved *= 0.5
            self._levels[rows, columns] = _with_border(halved)
        return self._levels[rows, columns]


def _with_border(texels: Floats) -> Floats:
    bordered = np.empty((*texels.shape[:-2], texels.shape[-2] + 1, texels.shape[-1] + 1), np.float32)
    bordered[..., :-1, :-1] = texels
    bordered[..., :-1, -1] = texels[..., 0]
    bordered[..., -1, :] = bordered[..., 0, :]
    return bordered


class Probe:
    """Positions at which any number of sheets can be read. Positions and footprints are in whole sheets."""

    def __init__(self, u: Floats, v: Floats, footprint: tuple[float, float], side: int = SIDE) -> None:
        self._columns, self._rows = _texels(footprint[0], side), _texels(footprint[1], side)
        self._magnified = min(footprint) * side < 0.6
        column, self._across = _split(u, self._columns)
        row, self._down = _split(v, self._rows)
        self._lines = (row[:, 0], column) if u.ndim == 1 and v.ndim == 2 else None
        if self._lines is None:
            row *= self._columns + 1
            self._index: Integers = (row + column).astype(np.intp)

    @property
    def detail(self) -> int:
        """A side that is enough for a sheet baked to be read here. Small sheets make for a quick start."""
        return min(SIDE, max(SIDE // 4, 2 * self._columns, 2 * self._rows))

    @property
    def least_detail(self) -> int:
        """The same for a sheet that is dear to bake: a small one is not baked finer than it is read."""
        return SIDE if max(self._columns, self._rows) > SIDE // 4 else SIDE // 4

    def on_pages(self, pages: Integers, gather: Callable[[Integers], Integers]) -> "Probe":
        """The same positions, on the page of a stack that `gather` gives each point."""
        paged = copy(self)
        paged._index = gather(pages * ((self._rows + 1) * (self._columns + 1)))
        paged._index += self._index
        return paged

    def read(self, sheet: Sheet) -> Floats:
        if self._lines is not None:  # points in rows and columns share most of the work
            (rows, columns), level = self._lines, sheet.level(self._rows, self._columns)
            band = level.take(rows, 0)
            blend(band, level.take(rows + 1, 0), self._down)
            left = band.take(columns, 1, mode="wrap")
            blend(left, band.take(columns + 1, 1, mode="wrap"), self._across)
            return left
        texels = sheet.level(self._rows, self._columns).ravel()
        upper = self._between(texels)
        blend(upper, self._between(texels[self._columns + 1 :]), self._down)
        return upper

    def read_specks(self, sheet: Sheet) -> Floats:
        """For noise that only colours: one texel, where they are as fine as pixels. Crisper and faster."""
        if self._magnified:
            return self.read(sheet)
        level = sheet.level(self._rows, self._columns)
        if self._lines is not None:
            return level.take(self._lines[0], 0).take(self._lines[1], 1, mode="wrap")
        return level.ravel().take(self._index, mode="wrap")

    def _between(self, texels: Floats) -> Floats:
        # No index is out of range; "wrap" is only the fastest mode.
        left, right = texels.take(self._index, mode="wrap"), texels[1:].take(self._index, mode="wrap")
        right -= left
        right *= self._across
        right += left
        return right


def _texels(footprint: float, side: int) -> int:
    """Texels a side of the level at which one is about as large as a pixel, or a little smaller."""
    return max(1, side >> max(0, math.floor(math.log2(footprint * side) + 0.2)))


def _split(position: Floats, texels: int) -> tuple[Integers, Floats]:
    """The texel before each position, and how far it is on to the next."""
    scaled = position * texels
    scaled -= 0.5
    whole = np.floor(scaled)
    scaled -= whole
    index = whole.astype(np.int32)
    index &= texels - 1
    return index, scaled
