"""Stones with any number of straight sides."""

from typing import NamedTuple

import numpy as np

from brickwall_gui.masonry.packing import Split, packing_of
from brickwall_gui.masonry.polygons.junctions import Points
from brickwall_gui.masonry.stones import Table
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.hashing import draws
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.pieces.piece import BoxMm

_MOST_SLANT = 0.75  # radians, of a cut that splits a stone
_SAME_MM = 1e-6


class Polygons(NamedTuple):
    """One entry for each stone. The box in its table is the one round its corners."""

    table: Table
    corners: Points  # N x K millimetres in the stone's frame, clockwise; the last repeats to fill a row
    present: Mask  # False where a toothed hole takes the stone out
    is_square: Mask  # a brick among the polygons, which is drawn as in any other wall

    @classmethod
    def of(cls, table: Table, corners: Points, present: Mask, is_square: Mask) -> "Polygons":
        """Fits the table to the corners. Each stone's origin stays where it is."""
        left, top, right, bottom = (
            extreme(part, 1).astype(np.float32)
            for extreme in (np.min, np.max)
            for part in (corners.real, corners.imag)
        )
        fitted = table._replace(left=left, top=top, right=right, bottom=bottom)
        middle = origins(table) + _box_middles(fitted) * np.exp(1j * table.turn.astype(float))
        return cls(
            fitted._replace(x=middle.real, y=middle.imag), _without_repeats(corners), present, is_square
        )

    @property
    def on_wall(self) -> Points:
        turn = np.exp(1j * self.table.turn.astype(float))
        return np.asarray(origins(self.table)[:, None] + self.corners * turn[:, None])

    def picked(self, stones: Integers) -> "Polygons":
        return Polygons(
            self.table.picked(stones), self.corners[stones], self.present[stones], self.is_square[stones]
        )

    def touching(self, box: BoxMm) -> "Polygons":
        x, y = (points := self.on_wall).real, points.imag
        near = (x.max(1) >= box[0]) & (y.max(1) >= box[1]) & (x.min(1) <= box[2]) & (y.min(1) <= box[3])
        return self.picked(np.flatnonzero(near))

    def packed(self, wall: Wall, cell_mm: tuple[float, float]) -> "Polygons":
        """With some stones split in two or three, as `Split` does rectangles, but by slanting cuts."""
        if (packing := packing_of(wall, self.table)) is None:
            return self
        table, count = self.table, len(packing)
        # The parts of a small stone would be splinters.
        size = areas(self.corners) / (cell_mm[0] * cell_mm[1])
        split = Split(table, packing * (2 * size - 0.8).clip(0, 1) * ~self.is_square)
        cut = np.flatnonzero(split.is_cut)
        if not len(cut):
            return self
        wedged = np.array([max(each.polygonal, each.angular) for each in wall.settings.materials])
        slants = _MOST_SLANT * wedged[table.material] * draws(table.hashes ^ np.uint32(0x3D4D51CB), 2)
        parts = _parts(self.picked(cut), split.cut_x[cut], split.cut_y[cut], split.upper[cut], slants[:, cut])
        real = areas(parts) > _SAME_MM
        whole = np.flatnonzero(~split.is_cut)
        entries = np.append(whole + count, (cut + count * np.arange(3)[:, None]).ravel()[real])
        uncut = self.corners[whole].take(np.arange(parts.shape[1]), 1, mode="clip")
        corners, source = np.concatenate([uncut, parts[real]]), entries % count
        return Polygons.of(split.table.picked(entries), corners, self.present[source], self.is_square[source])


def _parts(stones: Polygons, cut_x: Floats, cut_y: Floats, upper: Mask, slants: Floats) -> Points:
    """The corners of the three parts of each stone, in the order of `Split`."""
    table = stones.table
    level = _box_middles(table).real + 1j * cut_y
    # The level cut is flattened as the stone is, or a long one would lose its whole end.
    flatness = np.minimum((table.bottom - table.top) / (table.right - table.left), 1)
    to_share = (np.sin(slants[0]) * flatness + 1j * np.cos(slants[0])) * np.where(upper, -1, 1)
    share, rest = (_clipped(stones.corners, level, side * to_share) for side in (1, -1))
    upright = cut_x + 1j * (share.imag.min(1) + share.imag.max(1)) / 2
    left, right = (_clipped(share, upright, side * np.exp(1j * slants[1])) for side in (-1, 1))
    return np.concatenate([rest.take(np.arange(left.shape[1]), 1, mode="clip"), left, right])


def origins(table: Table) -> Points:
    """Where on the wall each stone's own frame starts."""
    return np.asarray(table.x + 1j * table.y - _box_middles(table) * np.exp(1j * table.turn.astype(float)))


def areas(corners: Points) -> Floats:
    return np.asarray((corners.conj() * np.roll(corners, -1, 1)).imag.sum(1) / 2)


def _box_middles(table: Table) -> Points:
    return np.asarray((table.left + table.right) / 2 + 1j * (table.top + table.bottom) / 2, complex)


def _clipped(corners: Points, through: Points, inwards: Points) -> Points:
    """What lies on one side of a line through each polygon (Sutherland and Hodgman)."""
    depth = ((corners - through[:, None]) * inwards.conj()[:, None]).real
    next_corner, next_depth = np.roll(corners, -1, 1), np.roll(depth, -1, 1)
    inside = depth >= 0
    crosses = inside != (next_depth >= 0)
    crossing = corners + (next_corner - corners) * depth / np.where(crosses, depth - next_depth, 1)
    points, kept = (
        np.stack(pair, -1).reshape(len(corners), -1) for pair in ((corners, crossing), (inside, crosses))
    )
    return _gathered(points, kept, corners.shape[1] + 2)  # a hollow polygon may be crossed four times


def _without_repeats(corners: Points) -> Points:
    is_new = np.abs(corners - np.roll(corners, -1, 1)) > _SAME_MM
    return _gathered(corners, is_new, is_new.sum(1).max(initial=3))


def _gathered(points: Points, kept: Mask, length: int) -> Points:
    """Each row's kept points at its start, and the last of them in the rest of it."""
    place = np.minimum(np.arange(length), kept.sum(1, keepdims=True) - 1).clip(0)
    order = np.take_along_axis(np.argsort(~kept, 1, kind="stable"), place, 1)
    return np.take_along_axis(points, order, 1)
