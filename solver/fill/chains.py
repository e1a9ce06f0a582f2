"""A piece cut into chains: stretches of a row or a column whose cells are joined by free legs.

Along a row a standing tile changes the colour and a lying tile keeps it; down a column it is the
reverse. Each cell so gives one change to one of its two chains, and whether a chain can be
coloured depends only on its two ends and on how many changes it gets.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.canvas import BOTTOM, FREE, LEFT, NOWHERE, RIGHT, TOP, Colours, Indices, Mask
from solver.fill.noise import noise
from solver.fill.palette import HORIZON, SHADES, Shades
from solver.fill.piece import Piece, Style

ROWS, COLUMNS = range(2)
ENTRY = (LEFT, TOP)  # the side by which a chain enters a cell, by axis


def spread(first: Indices, length: Indices) -> Indices:
    """All the numbers of the ranges with these starts and lengths."""
    numbers: Indices = np.arange(length.sum()) + (first + length - length.cumsum()).repeat(length)
    return numbers


class ChainList:
    """Chains of one axis, listed end to end. A *slot* is a position in that list."""

    axis: int
    in_order = False  # whether slots and cells are numbered alike
    # By slot.
    member: Indices  # the cell, as an index into the piece
    line: Colours  # its row or column
    place: Colours  # where it is along that line
    before: Colours  # the pin on the leg by which the chain enters it, or FREE
    after: Colours
    # By chain.
    first: Indices  # slot
    length: Indices
    start: Colours  # pin, or FREE
    end: Colours
    start_shade: Shades
    end_shade: Shades

    def changing(self, standing: Mask) -> Mask:
        """By slot: whether the cell changes the colour along this axis."""
        ordered = standing if self.in_order else standing[self.member]
        return ordered if self.axis == ROWS else ~ordered

    def store(self, legs: Colours, before: Colours, after: Colours) -> None:
        """Write into 4 x n legs those by which each slot is entered and left."""
        cells = slice(None) if self.in_order else self.member
        legs[ENTRY[self.axis]][cells], legs[ENTRY[self.axis] ^ 1][cells] = before, after

    def only(self, chains: Indices) -> "ChainList":
        part, slots = ChainList(), spread(self.first[chains], self.length[chains])
        part.axis, part.member = self.axis, self.member[slots]
        part.line, part.place = self.line[slots], self.place[slots]
        part.before, part.after = self.before[slots], self.after[slots]
        part.length = self.length[chains]
        part.first = part.length.cumsum() - part.length
        part.start, part.end = self.start[chains], self.end[chains]
        part.start_shade, part.end_shade = self.start_shade[chains], self.end_shade[chains]
        return part


class Chains(ChainList):
    """All the chains of one axis of a piece, with what the search needs to know of them."""

    def __init__(self, piece: Piece, style: Style, axis: int, x: NDArray[np.int32], y: NDArray[np.int32]):
        canvas = piece.canvas
        self.axis = axis
        if axis == ROWS:
            self.span, self.wraps = canvas.width, canvas.wrap_x
            self.member = np.arange(len(x))
            self.line, self.place = y, x
            self.before, self.after = piece.legs[LEFT], piece.legs[RIGHT]
        else:
            self.span, self.wraps = canvas.height, canvas.wrap_y
            # A narrow key gets numpy's radix sort, which is linear.
            self.member = x.astype(np.min_scalar_type(canvas.width)).argsort(kind="stable")
            self.line, self.place = x[self.member], y[self.member]
            self.before, self.after = piece.legs[TOP][self.member], piece.legs[BOTTOM][self.member]
        self.in_order = axis == ROWS

        self.touches = self._touching()  # by slot: whether it is next to the slot before
        if self.wraps:
            self._start_lines_at_breaks(piece, style)
        self.bounds = np.concatenate((~self.touches | (self.before >= 0), [True])).nonzero()[0]
        self.first, self.last = self.bounds[:-1], self.bounds[1:] - 1
        self.length = self.bounds[1:] - self.first

        self.start, self.end = start, end = self.before[self.first], self.after[self.last]
        self.start_shade, self.end_shade = style.palette.shades(start), style.palette.shades(end)
        self.pinned: Mask = (start >= 0) & (end >= 0)
        apart = np.abs(np.maximum(start, 0) - np.maximum(end, 0)) >= style.palette.offset
        relation = np.add(start != end, apart, dtype=np.int16)  # EQUAL, NEAR or APART
        # By chain: where its prices, by number of changes, start in the flat table.
        self.tariff = ((self.start_shade * (SHADES + 1) + self.end_shade) * 3 + relation) * (HORIZON + 2)

    def by_cell(self, by_slot: Colours) -> Colours:
        if self.in_order:
            return by_slot
        values = np.empty_like(by_slot)
        values[self.member] = by_slot
        return values

    def changes(self, standing: Mask) -> NDArray[np.int32]:
        """By chain: the number of changes."""
        counts: NDArray[np.int32] = np.add.reduceat(self.changing(standing), self.first, dtype=np.int32)
        return counts

    @cached_property
    def chain_of(self) -> Colours:
        """By cell: its chain."""
        return self.by_cell(np.arange(len(self.first), dtype=np.int32).repeat(self.length))

    @cached_property
    def closings(self) -> tuple[Indices, Indices]:
        """The first and last slots of the lines whose last cell is next to their first."""
        if not self.wraps:
            return self.member[:0], self.member[:0]
        first, last = self._line_ends()
        closed = (self.place[first] - self.place[last]) % self.span == 1
        return first[closed], last[closed]

    @cached_property
    def beside(self) -> tuple[Colours, Colours]:
        """By cell: the cell of the piece before it and after it, pinned apart or not; else NOWHERE."""
        previous, following = np.full((2, len(self.member)), NOWHERE, np.int32)
        np.copyto(previous[1:], self.member[:-1], where=self.touches[1:])
        np.copyto(following[:-1], self.member[1:], where=self.touches[1:])
        first, last = self.closings
        previous[first], following[last] = self.member[last], self.member[first]
        return self.by_cell(previous), self.by_cell(following)

    def _touching(self) -> Mask:
        stride = self.place[1:] - self.place[:-1]
        next_to = (stride == 1) | (stride == 1 - self.span) if self.wraps else stride == 1
        return np.concatenate(([False], next_to & (self.line[1:] == self.line[:-1])))

    def _line_ends(self) -> tuple[Indices, Indices]:
        bounds = np.concatenate(([True], self.line[1:] != self.line[:-1], [True])).nonzero()[0]
        return bounds[:-1], bounds[1:] - 1

    def _start_lines_at_breaks(self, piece: Piece, style: Style) -> None:
        """Turn each line in which a chain crosses the border, until that chain is in one stretch."""
        first, last = self._line_ends()
        crosses = (self.place[last] - self.place[first] == self.span - 1) & (self.before[first] < 0)
        first, last = first[crosses], last[crosses]
        if not len(first):
            return
        breaks = np.concatenate((~self.touches | (self.before >= 0), [True])).nonzero()[0]
        head = breaks[breaks.searchsorted(first, side="right")]
        rings = head > last
        head[rings] = self._cut_rings(piece, style, first[rings])

        shift = np.zeros(len(self.member) + 1, np.intp)  # as differences, summed below
        shift[first] = head - first
        shift[last + 1 - (head - first)] -= last + 1 - first
        shift[last + 1] += last + 1 - head
        source = shift[:-1].cumsum() + np.arange(len(self.member))
        self.member, self.place = self.member[source], self.place[source]
        self.before, self.after = self.before[source], self.after[source]
        self.in_order = False
        self.touches = self._touching()

    def _cut_rings(self, piece: Piece, style: Style, first: Indices) -> Indices:
        """Pin one leg of each closed chain, and return the slots after those legs.

        Renaming the colours of a ring harms no tile, so this loses no tiling. The place is random,
        so that the border is a place like any other.
        """
        bits = noise(style.seed, f"ring {self.axis}", self.line[first].astype(np.intp))
        place = ((bits >> 8) % self.span).astype(np.intp)
        colours = style.palette.nearest(style.aims[self.axis, place & 1, bits & 255])
        if piece.former is not None:
            former = piece.former[ENTRY[self.axis], self.member[first + place]]
            colours = np.where(former == FREE, colours, former)
        self.before, self.after = self.before.copy(), self.after.copy()
        self.before[first + place] = self.after[first + (place - 1) % self.span] = colours
        return first + place
