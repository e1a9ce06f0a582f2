"""From cells and edges to bricks. A brick sits on a vertex of the tiling and reaches into its four tiles.

Vertex (x, y) is the top left corner of tile (x, y), and its brick belongs to cell (x, y).
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.masonry.grid.cells import Cells, distinct
from brickwall_gui.masonry.grid.sides import brick_sides
from brickwall_gui.masonry.stones import Table, identity_of, shade_of
from brickwall_gui.masonry.varying import varied
from brickwall_gui.sampling.arrays import Floats, Hashes, Integers
from brickwall_gui.sampling.frame import TWELFTHS, Axis, Frame
from brickwall_gui.sampling.hashing import hash_grid
from brickwall_gui.sampling.lazy import lazy
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.model import LEFT, MIDDLE, Colours, Mask, Wall


@reach("cells", "bricks")
def _overhang_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    """A brick reaches almost across each of its tiles."""
    return ((TWELFTHS - 1) / TWELFTHS + wall.tile_offset) * axis.cell_mm


class Bricks:
    """The bricks on some rows and columns of vertices. Each property is flat, row after row.

    Vertices may lie past a seamless border, where they are the same bricks again.
    """

    def __init__(self, wall: Wall, frame: Frame, vertex_x: Integers, vertex_y: Integers) -> None:
        self.wall = wall
        self.vertex_x, self.vertex_y = vertex_x, vertex_y
        self._x = vertex_x % wall.width if frame.x.seamless else vertex_x
        self._y = vertex_y % wall.height if frame.y.seamless else vertex_y
        self._cells = Cells(wall, frame, vertex_x, vertex_y)
        self._frame = frame

    @lazy
    def hashes(self) -> Hashes:
        return hash_grid(self.wall.settings.seed, "brick", self._x, self._y).ravel()

    @lazy
    def shade(self) -> Integers:
        if self.wall.variant:
            return self.table.shade
        return shade_of(self.hashes.reshape(len(self._y), -1), self._x, self._y[:, None]).ravel()

    @lazy
    def present(self) -> Mask:
        """False for the bricks that a toothed hole takes out whole."""
        cells = self._cells
        holes: Mask = ~cells[self.wall.region]
        if not holes.any():
            return ~holes.ravel()
        missing = cells.holes(toothed=True)
        if (holes != missing).any():  # a brick in a flush hole must not stick out into a toothed one
            for step in ((-1, 0), (1, 0), (0, -1), (0, 1)):
                missing |= holes & cells.shifted(*step).holes(toothed=True)
        return ~missing.ravel()

    @lazy
    def material(self) -> Integers:
        """That of the brick's own cell; where that is a hole or a weave, that of a cell that it reaches into.

        One brick for each cell keeps any painted shape as it is. A majority would erase single cells, and
        leave a stroke one cell wide to its ties.
        """
        wall = self.wall
        material: Integers = self._cells[wall.material]
        found = self._cells[wall.region] & (self._cells[wall.weave] == 0)
        steps = ((-1, 0), (1, 0), (0, -1), (0, 1)) if wall.settings.centred else ((0, -1), (-1, 0), (-1, -1))
        for step in steps:
            if found.all():
                break
            cells = self._cells.shifted(*step)
            fills = cells[wall.region] & (cells[wall.weave] == 0) & ~found
            material += fills * (cells[wall.material] - material)
            found = found | fills
        return material.ravel()

    @lazy
    def in_bond(self) -> Mask:
        """Whether the brick was laid by hand in a level course."""
        return np.asarray(self._cells[self.wall.hand[..., LEFT]] == MIDDLE).ravel()

    @lazy
    def sides(self) -> tuple[Colours, Colours, Colours, Colours]:
        """The colours of the left, top, right and bottom joints, each rows x columns."""
        return brick_sides(self._cells)

    @lazy
    def table(self) -> Table:
        x, y, count = self._frame.x, self._frame.y, len(self.hashes)
        left, top, right, bottom = (
            (side.ravel() + np.float32(start)) * axis.twelfth_mm
            for side, start, axis in zip(
                self.sides, (1 - TWELFTHS, 1 - TWELFTHS, 1, 1), (x, y, x, y), strict=True
            )
        )
        columns, rows, offset = len(self._x), len(self._y), self.wall.tile_offset
        column, row = np.tile(self._x, rows), self._y.repeat(columns)
        table = Table(
            self.hashes,
            shade_of(self.hashes, column, row),
            identity_of((row & 4095) * 4096 + (column & 4095) + 1),
            self.material,
            column,
            row,
            left,
            top,
            right,
            bottom,
            np.zeros(count, np.float32),
            np.tile((self.vertex_x + offset) * x.cell_mm, rows) + (left + right) / 2,
            ((self.vertex_y + offset) * y.cell_mm).repeat(columns) + (top + bottom) / 2,
        )
        return varied(self.wall, table)


def find_bricks(
    wall: Wall, frame: Frame, twelfth_x: Integers, twelfth_y: Integers
) -> tuple[Bricks, Integers]:
    """The bricks at ascending positions on the wall, and for each row and column the index of its brick."""
    offset = round(wall.tile_offset * TWELFTHS)
    tile_x, inside_x = np.divmod(twelfth_x - offset, TWELFTHS)
    tile_y, inside_y = np.divmod(twelfth_y - offset, TWELFTHS)
    vertex_x, vertex_y = _vertices(tile_x, inside_x), _vertices(tile_y, inside_y)
    bricks = Bricks(wall, frame, vertex_x, vertex_y)
    stride = len(vertex_x)
    columns, rows = vertex_x.searchsorted(tile_x), vertex_y.searchsorted(tile_y)
    corner = (rows * stride)[:, None] + columns
    if not (inside_x.any() or inside_y.any()):
        return bricks, corner

    # A vertex after the last is not needed: the position is then before any joint.
    _, _, heads, beds = bricks.sides
    x, y = inside_x.astype(np.int8), inside_y.astype(np.int8)[:, None]
    past_heads = x > heads.take(columns, 1)
    past_top, past_bottom = past_heads[rows], past_heads.take(rows + 1, 0, mode="clip")
    past_left, past_right = (y > beds.take(columns + step, 1, mode="clip")[rows] for step in (0, 1))

    right = (past_left & past_bottom) | (~past_left & past_top)
    lower = (right & past_right) | (~right & past_left)
    index: Integers = corner + (lower * np.int16(stride) + right)
    if not bricks.present.all():
        # The edges of a toothed hole need not make a tile. It is empty but for the bricks that reach in.
        hole = ~bricks.present.take(corner)
        np.copyto(index, corner, where=hole)
        for step, inside in (
            (1, past_top & ~past_right),
            (stride, past_left & ~past_bottom),
            (stride + 1, past_bottom & past_right),
        ):
            inside &= hole & bricks.present.take(corner + step, mode="clip")
            np.add(corner, step, out=index, where=inside)
    return bricks, index


def _vertices(tile: Integers, inside: Integers) -> Integers:
    """The vertices whose bricks can reach these positions. The first twelfth of a tile has only one."""
    return distinct(np.sort(np.concatenate([tile, tile + (inside > 0)])))[0]


class BrickMap:
    """The brick under the centre of each pixel of a frame, or under a point some millimetres from it."""

    def __init__(self, wall: Wall, frame: Frame, bend: tuple[Floats, Floats] | None = None) -> None:
        self.frame, self._bend = frame, bend
        (x, past_x), (y, past_y) = (axis.locate(axis.cells * TWELFTHS) for axis in (frame.x, frame.y))
        if bend is None:
            (twelfth_x, column_of), (twelfth_y, self._row_of) = distinct(x), distinct(y)
            self.bricks, index = find_bricks(wall, frame, twelfth_x, twelfth_y)
            self._row_index = index.take(column_of, 1)
            return
        x = x + np.floor(past_x + bend[0] * (1 / frame.x.twelfth_mm)).astype(np.intp)
        y = y[:, None] + np.floor(past_y[:, None] + bend[1] * (1 / frame.y.twelfth_mm)).astype(np.intp)
        twelfth_x, twelfth_y = (np.arange(each.min(), each.max() + 1) for each in (x, y))
        self.bricks, index = find_bricks(wall, frame, twelfth_x, twelfth_y)
        self._row_index = index.take((y - twelfth_y[0]) * len(twelfth_x) + (x - twelfth_x[0]))
        self._row_of = np.arange(len(y))

    def gather(self, values: NDArray[Any]) -> NDArray[Any]:
        """One value a brick as one value a pixel. Rows of pixels in the same twelfth are copies."""
        rows = values.take(self._row_index, mode="wrap")
        return rows if len(rows) == len(self._row_of) else rows.take(self._row_of, 0, mode="wrap")

    def from_vertex_mm(self) -> tuple[Floats, Floats]:
        """Each pixel's position from its brick's vertex."""
        x, y, bricks = self.frame.x, self.frame.y, self.bricks
        (cell_x, inside_x), (cell_y, inside_y) = x.locate(x.cells), y.locate(y.cells)
        offset = np.float32(bricks.wall.tile_offset)
        vertex_x = np.tile(bricks.vertex_x.astype(np.float32) + offset, len(bricks.vertex_y))
        vertex_y = np.repeat(bricks.vertex_y.astype(np.float32) + offset, len(bricks.vertex_x))
        across = cell_x.astype(np.float32) - self.gather(vertex_x)
        down = cell_y.astype(np.float32)[:, None] - self.gather(vertex_y)
        across += inside_x
        down += inside_y[:, None]
        across *= x.cell_mm
        down *= y.cell_mm
        if self._bend:
            across += self._bend[0]
            down += self._bend[1]
        return across, down
