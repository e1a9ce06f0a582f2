"""Geometry of a grid: flat cell indices (y * width + x), their neighbours and their edges."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

TOP, BOTTOM, LEFT, RIGHT = SIDES = range(4)  # side ^ 1 is the opposite side, side ^ 2 a crossing one
FREE = -1  # a leg without a colour
NOWHERE = -1  # the neighbour beyond a border that does not wrap

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Colours = NDArray[np.signedinteger[Any]]
Entries = tuple[Indices, Colours]


@dataclass(frozen=True)
class Canvas:
    width: int
    height: int
    wrap_x: bool = False
    wrap_y: bool = False

    def around(self, cell: int) -> tuple[int, int, int, int]:
        """The cells above, below, left and right of one cell."""
        width = self.width
        y, x = divmod(cell, width)
        last_row = (self.height - 1) * width
        return (
            cell - width if y else x + last_row if self.wrap_y else NOWHERE,
            cell + width if cell < last_row else x if self.wrap_y else NOWHERE,
            cell - 1 if x else cell + width - 1 if self.wrap_x else NOWHERE,
            cell + 1 if x + 1 < width else cell - x if self.wrap_x else NOWHERE,
        )

    def neighbours(self, cells: Indices) -> Indices:
        """`around` for n cells: 4 x n."""
        width, size = self.width, self.width * self.height
        found: Indices = cells + np.array([[-width], [width], [-1], [1]])
        x = cells % width
        for side, at_border, wraps, lap in (
            (TOP, cells < width, self.wrap_y, size),
            (BOTTOM, cells >= size - width, self.wrap_y, -size),
            (LEFT, x == 0, self.wrap_x, width),
            (RIGHT, x == width - 1, self.wrap_x, -width),
        ):
            if wraps:
                found[side][at_border] += lap
            else:
                found[side][at_border] = NOWHERE
        return found

    def onward(self, cells: Indices, side: int, count: int) -> Indices:
        """count x n: each cell and those that follow it towards one side, for at most one lap."""
        steps = np.arange(min(count, self.height if side < LEFT else self.width))[:, None]
        return self._moved(cells, steps if side & 1 else -steps, upright=side < LEFT)

    def distinct(self, *groups: Indices) -> Indices:
        """The union of groups of cells, sorted, without NOWHERE."""
        cells: Indices = np.concatenate([group.ravel() for group in groups])
        size = self.width * self.height
        if len(cells) * 16 > size:  # marking is then cheaper than sorting
            marked = np.zeros(size + 1, np.bool_)
            marked[cells] = True
            return marked[:size].nonzero()[0]
        cells.sort()
        first: Mask = cells != NOWHERE
        first[1:] &= cells[1:] != cells[:-1]
        return cells[first]

    def with_neighbours(self, cells: Indices) -> Indices:
        return self.distinct(cells, self.neighbours(cells))

    def within(self, cells: Indices, distance: int) -> Indices:
        """The cells at most `distance` rows and columns from one of these."""
        if len(cells) * 16 > self.width * self.height > 4096:  # spreading marks is then cheaper
            marked = np.zeros((self.height, self.width), np.bool_)
            marked.put(cells, True)
            for lines, wraps in ((marked, self.wrap_y), (marked.T, self.wrap_x)) * distance:
                before = lines.copy(order="K")
                lines[1:] |= before[:-1]
                lines[:-1] |= before[1:]
                if wraps:
                    lines[[0, -1]] |= before[[-1, 0]]
            return np.flatnonzero(marked)
        steps = np.arange(-distance, distance + 1)[:, None]
        column = self.distinct(self._moved(cells, steps, upright=True))
        return self.distinct(self._moved(column, steps, upright=False))

    def _moved(self, cells: Indices, steps: Indices, upright: bool) -> Indices:
        span, wraps = (self.height, self.wrap_y) if upright else (self.width, self.wrap_x)
        start = cells // self.width if upright else cells % self.width
        place = (start + steps) % span
        moved: Indices = cells + (place - start) * (self.width if upright else 1)
        return moved if wraps else np.where(place == start + steps, moved, NOWHERE)

    def read(self, horizontal: Colours, vertical: Colours, cells: Indices) -> Colours:
        """The colours on the legs of n cells: 4 x n."""
        left = cells + cells // self.width
        across, upright = horizontal.reshape(-1), vertical.reshape(-1)
        return np.array([across[cells], across[self.width :][cells], upright[left], upright[1:][left]])

    def entries(self, cells: Indices, legs: Colours) -> tuple[Entries, Entries]:
        """Where 4 x n legs go in the flat horizontal and vertical arrays, wrapped copies included."""
        width, height = self.width, self.height
        left = cells + cells // width
        across = np.concatenate((cells, cells + width)), legs[:LEFT].reshape(-1)
        upright = np.concatenate((left, left + 1)), legs[LEFT:].reshape(-1)
        if self.wrap_y:
            across = _with_copies(across, across[0] // width, height, height * width)
        if self.wrap_x:
            upright = _with_copies(upright, upright[0] % (width + 1), width, width)
        return across, upright

    def join_borders(self, horizontal: Colours, vertical: Colours) -> None:
        """Give both copies of each wrapped edge the colour that one of them has."""
        if self.wrap_y:
            horizontal[0] = horizontal[-1] = np.maximum(horizontal[0], horizontal[-1])
        if self.wrap_x:
            vertical[:, 0] = vertical[:, -1] = np.maximum(vertical[:, 0], vertical[:, -1])


def _with_copies(entries: Entries, place: Indices, last_place: int, lap: int) -> Entries:
    edges, colours = entries
    first, last = (place == 0).nonzero()[0], (place == last_place).nonzero()[0]
    return (
        np.concatenate((edges, edges[first] + lap, edges[last] - lap)),
        np.concatenate((colours, colours[first], colours[last])),
    )


def among(cells: Indices, members: Indices) -> Mask:
    """Which cells are in the sorted array `members`."""
    if not len(members):
        return np.zeros(cells.shape, np.bool_)
    if cells.size > 4096 and cells.size * 16 > members[-1]:  # a table is then cheaper than searching
        table = np.zeros(members[-1] + 3, np.bool_)
        table[members + 1] = True
        return table.take(cells + 1, mode="clip")
    found: Mask = members.take(members.searchsorted(cells), mode="clip") == cells
    return found


def is_brick(legs: Colours) -> Mask:
    """Which of 4 x n coloured legs are brick tiles: exactly one joint runs straight through."""
    valid: Mask = (legs[TOP] == legs[BOTTOM]) != (legs[LEFT] == legs[RIGHT])
    return valid
