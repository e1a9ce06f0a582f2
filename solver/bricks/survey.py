"""The cycle search: explore a component until it shows why it is solvable, or turns out a tree."""

from collections.abc import Callable, Container, Sequence
from enum import Enum, auto
from sys import maxsize
from typing import NamedTuple

from solver.canvas import FREE

ROOT = -1  # the side on which the root has its parent
Board = dict[int, list[int]]


def link(cell: int) -> int:
    """The leg that leads to a cell; also the cell that a leg leads to."""
    return -2 - cell


class Finding(Enum):
    OPEN = auto()  # a free leg that leads to no cell, or to one known to be solvable
    CYCLE = auto()  # a cycle that turns
    TREE = auto()  # neither, in the whole component
    TOO_LARGE = auto()  # neither, in as many cells as were allowed


class Survey(NamedTuple):
    finding: Finding
    board: Board  # the cells seen, parents before children; its lists are borrowed
    parent_side: dict[int, int]
    cell: int = 0  # the first cell whose legs were not all followed
    side: int = 0  # its open leg, or the one that closes the cycle

    def cycle(self) -> list[tuple[int, int]]:
        """Each cell of the cycle that was found, with the side by which the cycle leaves it."""
        outward = self._path_to_root(self.cell)
        inward = self._path_to_root(link(self.board[self.cell][self.side]))
        while len(outward) > 1 and len(inward) > 1 and outward[-2] == inward[-2]:
            outward.pop()
            inward.pop()
        down = [(outward[i], self.parent_side[outward[i - 1]] ^ 1) for i in range(len(outward) - 1, 0, -1)]
        return [*down, (self.cell, self.side), *((cell, self.parent_side[cell]) for cell in inward[:-1])]

    def _path_to_root(self, cell: int) -> list[int]:
        path = [cell]
        while (side := self.parent_side[path[-1]]) != ROOT:
            path.append(link(self.board[path[-1]][side]))
        return path


def survey(
    root: int, legs_of: Callable[[int], list[int]], limit: int = maxsize, solvable: Container[int] = ()
) -> Survey:
    """Search breadth first from `root`, through about `limit` cells at most. Linear in those seen.

    The paper's cycle lemma needs a corner, which a straight ring round a torus lacks. The colours
    along such a ring are compared only with each other, so any one of them may be chosen freely:
    the search colours one leg of the ring and goes on.
    """
    board = {root: legs_of(root)}
    parent_side = {root: ROOT}
    order = [root]
    for cell in order:
        if len(order) > limit:
            return Survey(Finding.TOO_LARGE, board, parent_side, cell)
        came_from = parent_side[cell]
        for side, leg in enumerate(board[cell]):
            if leg >= 0 or side == came_from:
                continue
            other = -2 - leg
            if leg == FREE or other in solvable:
                return Survey(Finding.OPEN, board, parent_side, cell, side)
            if other not in board:
                board[other] = legs_of(other)
                parent_side[other] = side ^ 1
                order.append(other)
            elif _line_end(board, parent_side, cell, side) != _line_end(board, parent_side, other, side):
                return Survey(Finding.CYCLE, board, parent_side, cell, side)
            elif board[cell][side] < 0:
                board[cell] = _with_colour(board[cell], side)
                board[other] = _with_colour(board[other], side ^ 1)
    return Survey(Finding.TREE, board, parent_side)


def _line_end(board: Board, parent_side: dict[int, int], cell: int, side: int) -> int:
    """The last ancestor of a cell that lies straight along the axis of `side`."""
    while (up := parent_side[cell]) >> 1 == side >> 1:
        cell = link(board[cell][up])
    return cell


def _with_colour(legs: Sequence[int], side: int) -> list[int]:
    return [*legs[:side], 0, *legs[side + 1 :]]
