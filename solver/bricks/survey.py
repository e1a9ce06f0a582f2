"""The cycle search: explore a component until it shows why it is solvable, or turns out a tree.

A survey numbers the cells as it meets them, and lists their legs end to end: leg `4 * number + side`.
One tree can have a million cells, and an object for each would cost more than the algorithm does.
"""

from collections.abc import Callable, Container, Sequence
from enum import Enum, auto
from sys import maxsize
from typing import NamedTuple

from solver.canvas import FREE

ROOT = -1  # the stem of the root
Board = dict[int, list[int]]


def link(cell: int) -> int:
    """The leg that leads to a cell; also the cell that a leg leads to."""
    return -2 - cell


def facing(leg: int, number: int) -> int:
    """The other end of a leg that leads to the cell with this number."""
    return 4 * number + (leg & 3 ^ 1)


class Finding(Enum):
    OPEN = auto()  # a free leg that leads to no cell, or to one known to be solvable
    CYCLE = auto()  # a cycle that turns
    TREE = auto()  # neither, in the whole component
    TOO_LARGE = auto()  # neither, in as many cells as were allowed


class Survey(NamedTuple):
    """A spanning tree of the cells seen."""

    finding: Finding
    cells: list[int]  # by number: parents come before their children
    legs: list[int]  # as on the board, but for those that close a cycle or a ring
    stems: list[int]  # by number: the leg of its parent that leads to it
    followed: int  # how many of the legs; later ones may be links that are no part of the tree
    closing: tuple[int, int] | None  # the ends of the edge that closes the cycle, which are made FREE

    def cycle(self) -> list[int]:
        """The legs by which the cycle leaves each of its cells, in order. Empty if none was found."""
        if self.closing is None:
            return []
        down: list[int] = []
        up: list[int] = []
        here, there = (leg >> 2 for leg in self.closing)
        while here != there:  # climb to the common ancestor
            if here > there:
                down.append(self.stems[here])
                here = self.stems[here] >> 2
            else:
                up.append(facing(self.stems[there], there))
                there = self.stems[there] >> 2
        return [*reversed(down), self.closing[0], *up]


def survey(
    root: int,
    legs_of: Callable[[int], Sequence[int]],
    limit: int = maxsize,
    solvable: Container[int] = (),
    *,
    whole: bool = False,
) -> Survey:
    """Search breadth first from `root`, through about `limit` cells at most. Linear in those seen.

    With `whole` the search goes on after its finding, and colours each further edge that closes a cycle.

    The paper's cycle lemma needs a corner, which a straight ring round a torus lacks. The colours
    along such a ring are compared only with each other, so any one of them may be chosen freely:
    the search colours one leg of the ring and goes on.
    """
    cells, legs, stems, numbers = [root], list(legs_of(root)), [ROOT], {root: 0}
    finding, closing = Finding.TREE, None
    for at, leg in enumerate(legs):  # which grows meanwhile
        if leg >= 0:
            continue
        other = -2 - leg
        if leg == FREE or other in solvable:
            finding = Finding.OPEN if finding is Finding.TREE else finding
        elif other not in numbers:
            if len(cells) > limit:
                return Survey(Finding.TOO_LARGE, cells, legs, stems, at, None)
            numbers[other] = len(cells)
            cells.append(other)
            legs += legs_of(other)
            stems.append(at)
            continue
        elif (back := facing(at, numbers[other])) == stems[at >> 2]:
            continue
        elif finding is Finding.TREE and _line_end(stems, at) != _line_end(stems, back):
            finding, closing = Finding.CYCLE, (at, back)
            legs[at] = legs[back] = FREE
        else:
            legs[at] = legs[back] = 0
        if finding is not Finding.TREE and not whole:
            return Survey(finding, cells, legs, stems, at, closing)
    return Survey(finding, cells, legs, stems, len(legs), closing)


def _line_end(stems: list[int], leg: int) -> int:
    """The last ancestor of a leg's cell that lies straight along the leg's axis."""
    number = leg >> 2
    while number and stems[number] & 2 == leg & 2:
        number = stems[number] >> 2
    return number
