"""A bond of rectangles that repeats: a weave, a pattern of Wang tiles, or the solver's stones in a piece."""

from collections.abc import Callable
from functools import lru_cache
from math import floor, pi, radians
from typing import NamedTuple

import numpy as np

from brickwall_gui.masonry.fillings.base import (
    Found,
    Names,
    Pair,
    Placement,
    Shapes,
    on_stones,
    polygons,
)
from brickwall_gui.masonry.polygons.junctions import Points
from brickwall_gui.masonry.stones import Spots, Table, compacted, gatherer
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.frame import TWELFTHS
from brickwall_gui.wall.bonding.bonds import Weave, repeat_of
from brickwall_gui.wall.model import Mask
from brickwall_gui.wall.pieces.piece import BoxMm


class Unit(NamedTuple):
    """One repeat, in whole steps of a lattice."""

    cell: tuple[int, int]  # steps in a brick's length and height
    size: tuple[int, int]
    boxes: Integers  # N x 4: left, top, right and bottom; they may overhang
    raster: Integers  # the stone on each step
    columns: int = 0  # of stones, if they come row after row
    closed: tuple[bool, bool] = (False, False)  # the axes on which no stone crosses its border


@lru_cache(64)
def weave_unit(weave: Weave, brick_mm: Pair) -> Unit:
    cell, size, stones = repeat_of(weave, brick_mm)
    boxes = np.array([(x, y, x + width, y + height) for x, y, width, height in stones])
    return Unit(cell, size, boxes, _raster(boxes, size))


def tiled_unit(tops: Integers, lefts: Integers, closed: tuple[bool, bool] | None = None) -> Unit:
    """From the edge colours of a torus of tiles. Where `closed`, the outermost stones end at its border.

    Without `closed` it is a bond, which starts at its first stone's corner.
    """
    rows, columns = tops.shape
    right = tops + (np.arange(columns) * TWELFTHS + TWELFTHS // 2 + 1)
    bottom = lefts + (np.arange(rows) * TWELFTHS + TWELFTHS // 2 + 1)[:, None]
    if closed and closed[0]:
        right[:, -1] = columns * TWELFTHS
    if closed and closed[1]:
        bottom[-1] = rows * TWELFTHS
    left, top = np.roll(right, 1, 1), np.roll(bottom, 1, 0)
    left[:, 0] -= columns * TWELFTHS
    top[0] -= rows * TWELFTHS
    boxes, size = np.dstack([left, top, right, bottom]).reshape(-1, 4), (columns * TWELFTHS, rows * TWELFTHS)
    if closed is None:
        boxes -= np.tile(boxes[0, :2], 2)
    return Unit((TWELFTHS, TWELFTHS), size, boxes, _raster(boxes, size), columns, closed or (False, False))


def _raster(boxes: Integers, size: tuple[int, int]) -> Integers:
    """Each box adds its number at its corners, with signs such that running sums fill it."""
    width, height = size
    shifted = boxes - np.tile(boxes[:, :2] // size * size, 2)
    marks = np.zeros((shifted[:, 3].max() + 1, shifted[:, 2].max() + 1), np.int32)
    for x, y, sign in ((0, 1, 1), (2, 1, -1), (0, 3, -1), (2, 3, 1)):
        np.add.at(marks, (shifted[:, y], shifted[:, x]), sign * np.arange(len(boxes), dtype=np.int32))
    painted = marks.cumsum(0, out=marks).cumsum(1, out=marks)
    raster = np.zeros((height, width), np.int32)
    for top in range(0, len(painted), height):
        for left in range(0, painted.shape[1], width):
            lap = painted[top : top + height, left : left + width]
            raster[: len(lap), : lap.shape[1]] += lap
    return raster.clip(0, len(boxes) - 1)


class Tiles(NamedTuple):
    """Rows and columns of a filling's stones, each on a vertex. Lengths are cells from that vertex."""

    table: Table
    heads: Floats  # rows x columns: each stone's right joint
    beds: Floats  # and its bottom one
    middles: Points  # flat, as the table is
    cell_mm: Pair
    is_on_border: Callable[[Points], Mask]  # of a repeat that is closed; the points are from the first vertex


class Repeats:
    trimmed = False

    def __init__(
        self, unit: Unit, step_mm: Pair, place: Placement, seed: int, number: int, span: Pair, endless: Pair
    ) -> None:
        """`span` is the size of what is filled, and `endless` the lengths after which that closes, or 0."""
        self._unit, self._step, self._place = unit, np.array(step_mm), place
        self._middles = (unit.boxes[:, :2] + unit.boxes[:, 2:]) / 2
        sizes = (unit.boxes[:, 2:] - unit.boxes[:, :2]) * self._step * (1 if place.angle else place.stretch)
        self._upright = (sizes[:, 1] > 1.2 * sizes[:, 0]) & (unit.columns == 0)  # its length is its own x
        self._halves = np.where(self._upright[:, None], sizes[:, ::-1], sizes) / 2
        self._by_tile = bool(unit.columns) and not (place.angle and any(endless))
        # No two stones have their middles in one box of this size.
        pitch = np.full(2, sizes.min() * 0.6) if place.angle else sizes.min(0)
        if self._by_tile:
            pitch = self._step * place.stretch * TWELFTHS
        wraps = [round(length / each) for length, each in zip(endless, pitch, strict=True)]
        self._pitch = [
            length / wrap if wrap else each for length, wrap, each in zip(endless, wraps, pitch, strict=True)
        ]
        across = np.hypot(*span) if place.angle else span[0]
        self._names = Names(seed, number, int(across / pitch[0]) + 8, (wraps[0], wraps[1]))

    def at(self, x: Floats, y: Floats, to_edge: Floats) -> Found:
        (width, height), count = self._unit.size, len(self._middles)
        u, v = (each / step for each, step in zip(self._place.inwards(x, y), self._step, strict=True))
        stone = self._unit.raster.take(
            np.floor(v).astype(np.intp) % height * width + np.floor(u).astype(np.intp) % width
        )
        across = np.rint((u - self._middles[:, 0].take(stone)) / width).astype(np.intp)
        down = np.rint((v - self._middles[:, 1].take(stone)) / height).astype(np.intp)
        first, laps = across.min(), across.max() - across.min() + 1
        keys, entry = compacted((down * laps + (across - first)) * count + stone)
        table = self._table(keys // count % laps + first, keys // count // laps, keys % count)
        return Found(
            table, entry, Spots.in_rectangles(table, gatherer(entry), *on_stones(table, entry, x, y))
        )

    def shapes(self, box: BoxMm) -> tuple[Table, Shapes]:
        left, top, right, bottom = np.array(self._place.box_inside(box)) / np.tile(self._step, 2)
        (width, height), boxes = self._unit.size, self._unit.boxes

        def laps(
            start: float, end: float, period: int, axis: int
        ) -> tuple[Integers, np.typing.NDArray[np.bool_]]:
            first, last = (
                floor((start - boxes[:, axis + 2].max()) / period),
                floor((end - boxes[:, axis].min()) / period),
            )
            each = np.arange(first, last + 1)[:, None]
            return each[:, 0], (boxes[:, axis] + each * period < end) & (
                boxes[:, axis + 2] + each * period > start
            )

        (columns, in_x), (rows, in_y) = laps(left, right, width, 0), laps(top, bottom, height, 1)
        row, column, stone = np.nonzero(in_y[:, None] & in_x)
        across, down = columns[column], rows[row]
        u = (boxes[stone][:, [0, 2, 2, 0]] + (across * width)[:, None]) * self._step[0]
        v = (boxes[stone][:, [1, 1, 3, 3]] + (down * height)[:, None]) * self._step[1]
        return self._table(across, down, stone), polygons(*self._place.outwards(u, v))

    def tiles(self, box: BoxMm, margin: int) -> Tiles:
        """Those under a box and a margin of cells round it. Only for a unit of the solver's tiles."""
        unit = self._unit
        cell, counts = self._step * TWELFTHS, np.array(unit.size) // TWELFTHS
        first, last = np.floor(np.reshape(self._place.box_inside(box), (2, 2)) / cell).astype(np.intp)
        first -= margin
        places = np.meshgrid(
            *(np.arange(start, end + margin + 1) for start, end in zip(first, last, strict=True))
        )
        (across, column), (down, row) = (np.divmod(*each) for each in zip(places, counts, strict=True))
        stone, vertex = row * unit.columns + column, np.dstack([column, row]) + 0.5
        heads, beds = np.moveaxis(unit.boxes[stone, 2:] / TWELFTHS - vertex, -1, 0)
        middles = (self._middles[stone] / TWELFTHS - vertex).reshape(-1, 2) @ [1, 1j]

        def is_on_border(points: Points) -> Mask:
            axes = zip((points.real, points.imag), first + 0.5, counts, unit.closed, strict=True)
            x, y = (
                closed & (np.rint((at + start) * TWELFTHS) % (count * TWELFTHS) == 0)
                for at, start, count, closed in axes
            )
            return np.asarray(x | y)

        table = self._table(across.ravel(), down.ravel(), stone.ravel())
        return Tiles(table, heads, beds, middles, (cell[0], cell[1]), is_on_border)

    def _table(self, across: Integers, down: Integers, stone: Integers) -> Table:
        unit = self._unit
        middles = (self._middles[stone] + np.column_stack([across, down]) * unit.size) * self._step
        x, y = self._place.outwards(*middles.T)
        if self._by_tile:
            column = across * unit.columns + stone % unit.columns
            row = down * (len(unit.boxes) // unit.columns) + stone // unit.columns
        else:  # the odd offset keeps middles off the borders of the boxes
            column, row = (
                np.floor(each / pitch + 0.0137).astype(np.intp)
                for each, pitch in zip((x, y), self._pitch, strict=True)
            )
        turn = self._upright[stone] * (pi / 2) + radians(self._place.angle)
        return self._names.table(column, row, self._halves[stone, 0], self._halves[stone, 1], turn, x, y)
