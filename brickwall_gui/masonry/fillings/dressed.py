"""Stones that are cut to their outline: a single one, and those of a ring."""

import numpy as np
import shapely
from shapely import Geometry

from brickwall_gui.masonry.fillings.base import Found, Names, Shapes, on_stones
from brickwall_gui.masonry.stones import FAR, Spots, Table, gatherer
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.sampling.lazy import lazy
from brickwall_gui.wall.pieces.piece import RING_REACH, BoxMm, Ring
from brickwall_gui.wall.pieces.rings import RingStones

_CHUNK = 2048  # points that are compared with the ring's stones at once


class OneStone:
    trimmed = True

    def __init__(self, shape: Geometry, seed: int, number: int) -> None:
        left, top, right, bottom = shapely.bounds(shape).reshape(4, 1)
        half_x, half_y, turn = (right - left) / 2, (bottom - top) / 2, np.zeros(1)
        if half_y > 1.5 * half_x:  # its grain runs along its length
            half_x, half_y, turn = half_y, half_x, turn + np.pi / 2
        first = np.full(1, number)
        self._table = Names(seed, number, 0).table(
            first, first, half_x, half_y, turn, (left + right) / 2, (top + bottom) / 2
        )
        self._shapes = np.array([shape], object)

    def at(self, x: Floats, y: Floats, to_edge: Floats) -> Found:
        entry = np.zeros(len(x), np.intp)
        spots = Spots.in_rectangles(self._table, gatherer(entry), *on_stones(self._table, entry, x, y))
        return Found(self._table, entry, spots)

    def shapes(self, box: BoxMm) -> tuple[Table, Shapes]:
        return self._table, self._shapes


class RingOfStones:
    """A point is on the stone whose middle is nearest, and a joint lies halfway to the next nearest."""

    trimmed = True

    def __init__(self, stones: RingStones, ring: Ring, seed: int, number: int, first: int = 0) -> None:
        """`first` numbers its first stone, where one filling has several runs of them."""
        self._stones, self._radial = stones, ring.depth > ring.pitch
        self._reach = 1.5 * RING_REACH * ring.depth + 3 * ring.pitch
        count, (x, y) = len(stones.middles), stones.middles.T
        turn = np.arctan2(stones.directions[:, 1], stones.directions[:, 0]) + self._radial * np.pi / 2
        gaps = np.hypot(*np.diff(stones.middles, axis=0).T)
        width = np.full(count, min(np.median(gaps), 2 * ring.pitch) if len(gaps) else ring.pitch)
        half_x, half_y = (np.full(count, ring.depth / 2), width / 2)[:: 1 if self._radial else -1]
        self._table = Names(seed, number, 0).table(
            first + np.arange(count), np.zeros(count, np.intp), half_x, half_y, turn, x, y
        )

    def at(self, x: Floats, y: Floats, to_edge: Floats) -> Found:
        entry, to_joint = np.empty(len(x), np.intp), np.empty(len(x), np.float32)
        for start in range(0, len(x), _CHUNK):
            some = slice(start, start + _CHUNK)
            entry[some], to_joint[some] = self._nearest(x[some], y[some])
        table = self._table
        across, down = on_stones(table, entry, x, y)
        along, below = (
            (each / half.take(entry)).clip(-1, 1)
            for each, half in ((across, table.right), (down, table.bottom))
        )
        to_head, to_bed = (to_edge, to_joint) if self._radial else (to_joint, to_edge)
        return Found(table, entry, Spots(across, down, along, below, to_head, to_bed))

    def _nearest(self, x: Floats, y: Floats) -> tuple[np.typing.NDArray[np.intp], Floats]:
        stone_x, stone_y, reach = self._table.x, self._table.y, self._reach
        near = np.flatnonzero(
            (stone_x > x.min() - reach)
            & (stone_x < x.max() + reach)
            & (stone_y > y.min() - reach)
            & (stone_y < y.max() + reach)
        )
        near = near if len(near) else np.zeros(1, np.intp)
        across = x.astype(np.float32)[:, None] - stone_x[near].astype(np.float32)
        down = y.astype(np.float32)[:, None] - stone_y[near].astype(np.float32)
        squared = across * across + down * down
        points, first = np.arange(len(x)), squared.argmin(1)
        least = squared[points, first]
        squared[points, first] = np.inf
        second = squared.argmin(1)
        next_least, own, other = squared[points, second], near[first], near[second]
        apart = np.maximum(np.hypot(stone_x[own] - stone_x[other], stone_y[own] - stone_y[other]), 1e-3)
        to_joint = np.where(next_least < reach * reach, (next_least - least) / (2 * apart), FAR)
        return np.where(least < reach * reach, own, 0), to_joint

    @lazy
    def _shapes(self) -> Shapes:
        band, middles = self._stones.band, self._stones.middles
        if len(middles) == 1:
            return np.array([band], object)
        cells = shapely.get_parts(
            shapely.voronoi_polygons(shapely.multipoints(middles), extend_to=band, ordered=True)
        )
        return np.asarray(shapely.intersection(shapely.make_valid(cells), band))

    def shapes(self, box: BoxMm) -> tuple[Table, Shapes]:
        return self._table, self._shapes
