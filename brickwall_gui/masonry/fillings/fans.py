"""Setts laid in fans, which overlap like the scales of a fish.

Measured from a fan's tail, with `v` upwards, the circles of equal `rise` = (u² + v²) / 2Rv are its courses,
and those of equal `sway` = 2Ru / (u² + v²) cross them squarely. A fan is exactly rise <= 1 and |sway| <= 1,
so its setts need no cutting.
"""

from itertools import pairwise
from math import atan, floor, radians

import numpy as np

from brickwall_gui.masonry.fillings.base import Found, Names, Pair, Placement, Shapes, on_stones, polygons
from brickwall_gui.masonry.stones import Spots, Table, compacted
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.wall.pieces.piece import BoxMm

_COURSES = 10
RADIUS_SETTS = 0.58 * _COURSES  # courses thin towards a fan's sides, so those at its crown are a little deep


def _one_fan() -> Floats:
    """4 x N: the least and most rise, and the least and most sway, of each sett."""
    setts = []
    for low, high in pairwise([0, *np.arange(2, _COURSES + 1) / _COURSES]):
        middle = (low + high) / 2
        count = max(1, round(4 * middle * atan(middle) * RADIUS_SETTS * 1.05))
        sways = np.tan(np.linspace(-1, 1, count + 1) * atan(middle)) / middle
        setts += [(low, high, left, right) for left, right in pairwise(sways)]
    return np.array(setts).T


def _point(rise: Floats, sway: Floats) -> tuple[Floats, Floats]:
    """Across and up from the tail, in radii."""
    v = 2 * rise / (1 + (rise * sway) ** 2)
    return v * rise * sway, v


_LOW, _HIGH, _LEFT, _RIGHT = _one_fan()
_COURSE_TOPS = np.unique(_HIGH)
_STARTS = 4 * _COURSE_TOPS.searchsorted(_HIGH) + _LEFT  # ascending, for one search to find a sett


class Fans:
    trimmed = False

    def __init__(
        self, sett_mm: float, place: Placement, seed: int, number: int, span: Pair, endless: Pair
    ) -> None:
        self._radius, self._place = sett_mm * RADIUS_SETTS, place
        rise, sway = np.maximum((_LOW + _HIGH) / 2, 0.6 * _HIGH), (_LEFT + _RIGHT) / 2
        self._u, self._v = (each * self._radius for each in _point(rise, sway))
        self._turn = 2 * np.arctan(rise * sway)
        self._half_x = np.hypot(*np.subtract(_point(rise, _LEFT), _point(rise, _RIGHT))) * self._radius / 2
        self._half_y = np.hypot(*np.subtract(_point(_LOW, sway), _point(_HIGH, sway))) * self._radius / 2
        pitch = 0.4 * sett_mm  # no two setts have their middles in one square of this size
        wraps = round(endless[0] / pitch), round(endless[1] / pitch)
        self._pitch = [length / wrap if wrap else pitch for length, wrap in zip(endless, wraps, strict=True)]
        self._names = Names(seed, number, int(span[0] / pitch) + 8, wraps)

    def at(self, x: Floats, y: Floats, to_edge: Floats) -> Found:
        u, v = (each / self._radius for each in self._place.inwards(x, y))
        row = np.floor(v).astype(np.intp) + 1
        nearest = np.rint((u - (row & 1)) / 2) * 2 + (row & 1)
        row -= (u - nearest) ** 2 + (v - row) ** 2 > 1  # else it is in the tail of a fan in the row above
        column = np.rint((u - (row & 1)) / 2).astype(np.intp)
        u, v = u - (2 * column + (row & 1)), np.maximum(row + 1 - v, 1e-9)
        squared = u * u + v * v
        course = _COURSE_TOPS[:-1].searchsorted(squared / (2 * v))
        sett = _STARTS.searchsorted(4 * course + (2 * u / squared).clip(-0.999999, 0.999999)) - 1

        first, laps, count = column.min(), column.max() - column.min() + 1, len(_LOW)
        keys, entry = compacted((row * laps + (column - first)) * count + sett)
        table = self._table(keys // count % laps + first, keys // count // laps, keys % count)
        low, high, left, right = (each.take(sett) for each in (_LOW, _HIGH, _LEFT, _RIGHT))
        to_head = np.minimum(2 * u - left * squared, right * squared - 2 * u) / 2
        to_bed = np.minimum(np.hypot(u, v - low) - low, high - np.hypot(u, v - high))
        across, down = on_stones(table, entry, x, y)
        along, below = (
            (each / half.take(entry)).clip(-1, 1)
            for each, half in ((across, table.right), (down, table.bottom))
        )
        to_head, to_bed = ((each * self._radius).astype(np.float32) for each in (to_head, to_bed))
        return Found(table, entry, Spots(across, down, along, below, to_head, to_bed))

    def shapes(self, box: BoxMm) -> tuple[Table, Shapes]:
        left, top, right, bottom = self._place.box_inside(box)
        columns = np.arange(floor(left / self._radius / 2) - 1, floor(right / self._radius / 2) + 2)
        rows = np.arange(floor(top / self._radius), floor(bottom / self._radius) + 2)
        column, row, sett = (each.ravel() for each in np.meshgrid(columns, rows, np.arange(len(_LOW))))
        u, v = self._on_plane(column, row, self._u[sett], self._v[sett])
        reach = 2 * self._half_y.max()
        near = (u > left - reach) & (u < right + reach) & (v > top - reach) & (v < bottom + reach)
        column, row, sett = column[near], row[near], sett[near]
        round_rise, round_sway = np.array([[0, 0, 0, 0.5, 1, 1, 1, 0.5], [0, 0.5, 1, 1, 1, 0.5, 0, 0]])
        rise = np.maximum(_LOW, 0.01)[:, None] * (1 - round_rise) + _HIGH[:, None] * round_rise
        sway = _LEFT[:, None] * (1 - round_sway) + _RIGHT[:, None] * round_sway
        corners = (each[sett] * self._radius for each in _point(rise, sway))
        x, y = self._place.outwards(*self._on_plane(column[:, None], row[:, None], *corners))
        return self._table(column, row, sett), polygons(x, y)

    def _on_plane(self, column: Integers, row: Integers, u: Floats, v: Floats) -> tuple[Floats, Floats]:
        return (2 * column + (row & 1)) * self._radius + u, (row + 1) * self._radius - v

    def _table(self, column: Integers, row: Integers, sett: Integers) -> Table:
        x, y = self._place.outwards(*self._on_plane(column, row, self._u[sett], self._v[sett]))
        across, down = (
            np.floor(each / pitch + 0.0137).astype(np.intp)
            for each, pitch in zip((x, y), self._pitch, strict=True)
        )
        turn = self._turn[sett] + radians(self._place.angle)
        return self._names.table(across, down, self._half_x[sett], self._half_y[sett], turn, x, y)
