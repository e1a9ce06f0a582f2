"""What masonry tells the renderer: the stones under some points, and where each point is on its stone."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.sampling.arrays import Floats, Hashes, Integers
from brickwall_gui.sampling.hashing import hash_grid
from brickwall_gui.wall.touches import Touch

SHADES = 1024  # colours that the stones of one material can take
FAR = 1e4  # millimetres: the distance to an edge that is too far away to matter

Gather = Callable[[NDArray[Any]], NDArray[Any]]


class Table(NamedTuple):
    """One entry for each stone. Lengths are millimetres in the stone's own frame."""

    hashes: Hashes
    shade: Integers  # below SHADES, and not that of a neighbour
    identity: Integers  # 24 bits, never 0: its colour in the id map
    material: Integers  # into the wall's materials
    column: Integers  # neighbours differ by about one in column or row; both wrap at a seamless border
    row: Integers
    left: Floats  # from the stone's origin to the middle of its joints, before any cut
    top: Floats
    right: Floats
    bottom: Floats
    turn: Floats  # radians clockwise, from the wall's frame to the stone's
    x: Floats  # its middle on the wall, as float64; past a seamless border it counts on
    y: Floats

    @classmethod
    def samples(cls, size_mm: tuple[float, float]) -> "Table":
        """One stone of each shade, all of one size and on no wall, to measure a material by."""
        shade = np.arange(SHADES)
        hashes, zero = hash_grid(0, "sample", shade, np.arange(1))[0], np.zeros(SHADES, np.float32)
        x, y = (zero + np.float32(side / 2) for side in size_mm)
        return cls(
            hashes, shade, shade + 1, 0 * shade, shade % 32, shade // 32, -x, -y, x, y, zero, zero, zero
        )

    @classmethod
    def joined(cls, tables: list["Table"]) -> "Table":
        return cls._make(np.concatenate(columns) for columns in zip(*tables, strict=True))

    def picked(self, stones: Integers) -> "Table":
        return Table._make(column.take(stones) for column in self)


class Spots(NamedTuple):
    """Where each point is on its stone. The arrays share one shape."""

    x: Floats  # millimetres from the stone's origin, along it
    y: Floats
    along: Floats  # -1..1 from its left to its right
    down: Floats
    to_head: Floats  # millimetres to the middle of the nearer joint at its ends
    to_bed: Floats  # the same for its top and bottom

    @classmethod
    def in_rectangles(cls, table: Table, gather: Gather, x: Floats, y: Floats) -> "Spots":
        half_x, half_y = (table.right - table.left) / 2, (table.bottom - table.top) / 2
        across, below = x - gather(table.left + half_x), y - gather(table.top + half_y)
        wide, tall = gather(half_x), gather(half_y)
        return cls(x, y, across / wide, below / tall, wide - np.abs(across), tall - np.abs(below))


@dataclass(frozen=True)
class Stones:
    """The stones under an array of points. A field that is None would be FAR, or 0, at every point."""

    table: Table
    gather: Gather  # turns one value a stone into one value a point
    spots: Spots
    to_cut: Floats | None = None  # millimetres to the middle of a joint that cuts the stone short
    to_hole: Floats | None = None  # millimetres to the edge of a flush hole, where there is no joint
    lift: Floats | None = None  # millimetres that stone and mortar stand proud of the wall
    beneath: Integers | None = None  # the material of the cells under any pieces
    to_outline: Floats | None = None  # millimetres inside a polygon with rounded corners; FAR on other stones
    touches: Mapping[int, Touch] = field(default_factory=dict)  # by entry in the table

    @property
    def index(self) -> Integers:
        """Each point's entry in the table."""
        return self.gather(np.arange(len(self.table.hashes)))

    def part(self, points: Integers, index: Integers) -> "Stones":
        """Some of the points, by flat index. `index` is that of all the points."""
        to_cut, to_hole, lift, to_outline = (
            None if each is None else each.take(points)
            for each in (self.to_cut, self.to_hole, self.lift, self.to_outline)
        )
        spots = Spots(*(each.take(points) for each in self.spots))
        return Stones(
            self.table, gatherer(index.take(points)), spots, to_cut, to_hole, lift, None, to_outline
        )

    def over(self, bricks: "Stones", where: NDArray[np.bool_]) -> "Stones":
        """These polygons at some points, and square stones at the others."""
        assert self.to_outline is not None
        used, index = compacted(np.where(where, self.index + len(bricks.table.x), bricks.index))
        table = Table.joined([bricks.table, self.table]).picked(used)
        spots = Spots(*(np.where(where, *pair) for pair in zip(self.spots, bricks.spots, strict=True)))
        return Stones(
            table, gatherer(index), spots, to_outline=np.where(where, self.to_outline, np.float32(FAR))
        )


def gatherer(index: Integers) -> Gather:
    # No index is out of range; "wrap" is only the fastest mode.
    return lambda values: values.take(index, mode="wrap")


def compacted(keys: Integers) -> tuple[Integers, Integers]:
    """The different keys, and each key's place among them."""
    least = keys.min()
    span = int(keys.max() - least) + 1
    if span > 8 * keys.size + 4096:
        found, places = np.unique(keys, return_inverse=True)
        return found, places.reshape(keys.shape)
    used = np.zeros(span, np.bool_)
    keys = keys - least
    used[keys] = True
    return np.flatnonzero(used) + least, (used.cumsum() - 1).take(keys)


def shade_of(hashes: Hashes, column: Integers, row: Integers) -> Integers:
    """The low bits are the parity of column and row, so neighbours do not share a shade."""
    shade: Integers = (
        (hashes & (SHADES - 4)) + ((row & 1) * 2).astype(np.uint32) + (column & 1).astype(np.uint32)
    )
    return shade


def identity_of(number: Integers) -> Integers:
    """24 bits shuffled. Every step can be undone, so different numbers stay different, and only 0 gives 0."""
    for factor in (0x9E3779, 0x85EBCB):
        number = number * factor & 0xFFFFFF
        number ^= number >> 12
    return number
