"""From cells and edges to bricks. A brick sits on a vertex of the grid and reaches into its four cells."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.masonry.stones import SHADES, Table
from brickwall_gui.sampling.arrays import Floats, Hashes, Integers
from brickwall_gui.sampling.frame import TWELFTHS, Frame
from brickwall_gui.sampling.hashing import hash_grid
from brickwall_gui.sampling.lazy import lazy
from brickwall_gui.wall.model import Mask, Wall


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


class Bricks:
    """The bricks on some rows and columns of vertices. Each property is flat, row after row.

    Vertices may lie past a seamless border, where they are the same bricks again.
    """

    def __init__(self, wall: Wall, frame: Frame, vertex_x: Integers, vertex_y: Integers) -> None:
        self.wall = wall
        self.vertex_x, self.vertex_y = vertex_x, vertex_y
        self._x, self._y = frame.x.vertex(vertex_x), frame.y.vertex(vertex_y)
        self._left, self._right = frame.x.cell(vertex_x - 1), frame.x.cell(vertex_x)
        self._above, self._below = frame.y.cell(vertex_y - 1), frame.y.cell(vertex_y)
        self._frame = frame

    @lazy
    def hashes(self) -> Hashes:
        return hash_grid(self.wall.settings.seed, "brick", self._x, self._y).ravel()

    @lazy
    def shade(self) -> Integers:
        """Below SHADES. The low bits are the vertex's parity, so neighbours do not share a shade."""
        parity = ((self._y[:, None] & 1) * 2).astype(np.uint32) + (self._x & 1).astype(np.uint32)
        shade: Integers = (self.hashes & (SHADES - 4)) + parity.ravel()
        return shade

    @lazy
    def identity(self) -> Integers:
        """24 bits that no other brick has, never 0: every step below can be undone."""
        number = (self._y[:, None] * 4096 + self._x + 1).ravel()
        for factor in (0x9E3779, 0x85EBCB):
            number = number * factor & 0xFFFFFF
            number ^= number >> 12
        return number

    @lazy
    def present(self) -> Mask:
        """Whether the brick stands when holes are toothed: its own cell is part of the wall."""
        return pick(self.wall.region, self._below, self._right).ravel()

    @lazy
    def material(self) -> Integers:
        """That of the brick's own cell, below and to the right; beside a hole, that of another of its four.

        One brick for each cell keeps any painted shape as it is. A majority would erase single cells, and
        leave a stroke one cell wide to its ties.
        """
        wall = self.wall
        material: Integers = pick(wall.material, self._below, self._right).ravel()
        found = self.present
        others = ((self._above, self._right), (self._below, self._left), (self._above, self._left))
        for rows, columns in others:
            if found.all():
                break
            fills = pick(wall.region, rows, columns).ravel() & ~found
            material += fills * (pick(wall.material, rows, columns).ravel() - material)
            found = found | fills
        return material

    @lazy
    def sides_mm(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Left, top, right and bottom from the brick's vertex, to the middle of the joints."""
        wall, x, y = self.wall, self._frame.x, self._frame.y
        left = pick(wall.horizontal, self._y, self._left) + np.float32(1 - TWELFTHS)
        right = pick(wall.horizontal, self._y, self._right) + np.float32(1)
        top = pick(wall.vertical, self._above, self._x) + np.float32(1 - TWELFTHS)
        bottom = pick(wall.vertical, self._below, self._x) + np.float32(1)
        across, down = x.twelfth_mm, y.twelfth_mm
        return left.ravel() * across, top.ravel() * down, right.ravel() * across, bottom.ravel() * down

    @lazy
    def table(self) -> Table:
        column, row = np.tile(self._x, len(self._y)), np.repeat(self._y, len(self._x))
        turn = np.zeros(len(row), np.float32)
        return Table(self.hashes, self.shade, self.identity, self.material, column, row, *self.sides_mm, turn)


def find_bricks(
    wall: Wall, frame: Frame, twelfth_x: Integers, twelfth_y: Integers
) -> tuple[Bricks, Integers]:
    """The bricks at ascending positions, and for each row and column of positions the index of its brick."""
    cell_x, inside_x = np.divmod(twelfth_x, TWELFTHS)
    cell_y, inside_y = np.divmod(twelfth_y, TWELFTHS)
    vertex_x, vertex_y = _vertices(cell_x, inside_x), _vertices(cell_y, inside_y)
    bricks = Bricks(wall, frame, vertex_x, vertex_y)
    stride = len(vertex_x)
    corner = (vertex_y.searchsorted(cell_y) * stride)[:, None] + vertex_x.searchsorted(cell_x)
    if not (inside_x.any() or inside_y.any()):
        return bricks, corner

    columns = frame.x.cell(cell_x)
    cell_rows, row_of = distinct(cell_y)
    rows = frame.y.cell(cell_rows)
    x, y = inside_x.astype(np.int8), inside_y.astype(np.int8)[:, None]
    past_top = (x > pick(wall.horizontal, rows, columns))[row_of]
    past_bottom = (x > pick(wall.horizontal, rows + 1, columns))[row_of]
    past_left = y > pick(wall.vertical, rows, columns)[row_of]
    past_right = y > pick(wall.vertical, rows, columns + 1)[row_of]

    right = (past_left & past_bottom) | (~past_left & past_top)
    lower = (right & past_right) | (~right & past_left)
    index: Integers = corner + (lower * np.int16(stride) + right)
    if wall.settings.hole_edges == "toothed":
        # The edges of a hole need not make a tile. It is empty but for the bricks that really reach in.
        hole = ~pick(wall.region, rows, columns)[row_of]
        np.copyto(index, corner, where=hole)
        for step, inside in (
            (1, past_top & ~past_right),
            (stride, past_left & ~past_bottom),
            (stride + 1, past_bottom & past_right),
        ):
            inside &= hole & bricks.present.take(corner + step, mode="clip")
            np.add(corner, step, out=index, where=inside)
    return bricks, index


def _vertices(cell: Integers, inside: Integers) -> Integers:
    """The vertices whose bricks can reach these positions. The first twelfth of a cell has only one."""
    return distinct(np.sort(np.concatenate([cell, cell + (inside > 0)])))[0]


class BrickMap:
    """The brick under the centre of each pixel of a frame."""

    def __init__(self, wall: Wall, frame: Frame) -> None:
        self.frame = frame
        twelfth_x, self._column_of = distinct(frame.x.locate(frame.x.cells * TWELFTHS)[0])
        twelfth_y, self._row_of = distinct(frame.y.locate(frame.y.cells * TWELFTHS)[0])
        self.bricks, index = find_bricks(wall, frame, twelfth_x, twelfth_y)
        self._row_index = index.take(self._column_of, 1)

    def spread(self, values: NDArray[Any]) -> NDArray[Any]:
        """One value a brick as one value a pixel. Rows of pixels in the same twelfth are copies."""
        rows = values.take(self._row_index, mode="wrap")
        return rows if len(rows) == len(self._row_of) else rows.take(self._row_of, 0, mode="wrap")

    @lazy
    def index(self) -> Integers:
        return self._row_index.take(self._row_of, 0)

    def from_vertex_mm(self) -> tuple[Floats, Floats]:
        """Each pixel's position from its brick's vertex."""
        x, y, bricks = self.frame.x, self.frame.y, self.bricks
        (cell_x, inside_x), (cell_y, inside_y) = x.locate(x.cells), y.locate(y.cells)
        vertex_x = np.tile(bricks.vertex_x.astype(np.float32), len(bricks.vertex_y))
        vertex_y = np.repeat(bricks.vertex_y.astype(np.float32), len(bricks.vertex_x))
        across = cell_x.astype(np.float32) - self.spread(vertex_x)
        down = cell_y.astype(np.float32)[:, None] - self.spread(vertex_y)
        across += inside_x
        down += inside_y[:, None]
        across *= x.cell_mm
        down *= y.cell_mm
        return across, down
