"""Reading a wall's layers at rows and columns of cells, which may lie past its border."""

from math import ceil, floor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.sampling.arrays import Integers
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.pieces.piece import BoxMm


def pick(layer: NDArray[Any], rows: Integers, columns: Integers) -> NDArray[Any]:
    """The layer at every given row and column, reading only the span of the columns."""
    left = columns.min()
    span = layer[rows, left : columns.max() + 1]
    picked: NDArray[Any] = span.take(columns - left, 1, mode="wrap")
    return picked


def distinct(ascending: Integers) -> tuple[Integers, Integers]:
    """The different values of a sorted array, and where each entry is among them."""
    fresh = np.ones(len(ascending), np.bool_)
    fresh[1:] = ascending[1:] != ascending[:-1]
    return ascending[fresh], fresh.cumsum() - 1


def cells_near(axis: Axis, margin: int) -> Integers:
    """The cells that hold a pixel's centre or are within a margin of one that does, ascending."""
    cells = distinct(axis.locate(axis.cells)[0])[0]
    if cells[-1] - cells[0] < len(cells):
        return np.arange(cells[0] - margin, cells[-1] + margin + 1)
    return widened(cells, margin)


def widened(cells: Integers, margin: int) -> Integers:
    """These cells and those within a margin of them, ascending. `np.unique` would import `numpy.ma`."""
    return distinct(np.sort((cells[:, None] + np.arange(-margin, margin + 1)).ravel()))[0]


def spread_cells(mask: NDArray[Any]) -> NDArray[Any]:
    """The greatest value among each cell and its eight neighbours, for all but the outermost cells."""
    rows = np.maximum(np.maximum(mask[:-2], mask[2:]), mask[1:-1])
    greatest: NDArray[Any] = np.maximum(np.maximum(rows[:, :-2], rows[:, 2:]), rows[:, 1:-1])
    return greatest


class Cells:
    """Some columns and rows of cells. Past a border they wrap, or repeat the last ones."""

    def __init__(self, wall: Wall, frame: Frame, x: Integers, y: Integers) -> None:
        self.wall, self.frame, self.x, self.y = wall, frame, x, y
        self._columns, self._rows = frame.x.cell(x), frame.y.cell(y)

    def __getitem__(self, layer: NDArray[Any]) -> NDArray[Any]:
        return pick(layer, self._rows, self._columns)

    def shifted(self, x: int, y: int) -> "Cells":
        return Cells(self.wall, self.frame, self.x + x, self.y + y)

    def holes(self, *, toothed: bool) -> Mask:
        """The holes of one kind."""
        holes: Mask = ~self[self.wall.region]
        return holes & (self[self.wall.toothed] == toothed) if holes.any() else holes

    def on_canvas(self) -> Mask:
        settings = self.wall.settings
        across = settings.seamless_x | (self._columns == self.x)
        down = settings.seamless_y | (self._rows == self.y)
        return np.asarray(across & down[:, None])

    def bricked(self) -> Mask:
        """The cells that show a brick of the tiling."""
        return np.asarray(self[self.wall.region] & (self[self.wall.weave] == 0) & self.on_canvas())

    def tiled(self) -> Mask:
        """False where the tiling is cut off straight: by a weave, a flush hole or the canvas's border."""
        bricked = self.bricked()
        return bricked if bricked.all() else bricked | (self.holes(toothed=True) & self.on_canvas())


def cells_in(wall: Wall, box: BoxMm, margin: int) -> Cells:
    """The cells under a box, as far as it lies on the wall, and a margin of cells round them."""
    frame = Frame.of(wall, (1, 1))
    spans = []
    for axis, start, end in ((frame.x, box[0], box[2]), (frame.y, box[1], box[3])):
        first, last = floor(start / axis.cell_mm), ceil(end / axis.cell_mm)
        if not axis.seamless:
            first, last = min(max(first, 0), axis.cells), min(max(last, 0), axis.cells)
        spans.append(np.arange(first - margin, last + margin))
    return Cells(wall, frame, *spans)
