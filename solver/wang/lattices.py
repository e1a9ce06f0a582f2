"""Boards on the square, hexagonal and triangular lattices. x grows to the right and y downward."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from solver.grid import checked_region
from solver.wang.board import Board, Edge

Offset = tuple[str, int, int]  # a leg: the kind of its edge, and where that is from the cell

_SQUARE = [("vertical", 1, 0), ("horizontal", 0, 0), ("vertical", 0, 0), ("horizontal", 0, 1)]
_HEXAGON = [("w", 1, 0), ("sw", 1, -1), ("nw", 0, 0), ("w", 0, 0), ("sw", 0, 0), ("nw", 0, 1)]
_TRIANGLES = (
    [("horizontal", 0, 0), ("vertical", 0, 0), ("diagonal", 0, 0)],
    [("horizontal", 0, 1), ("vertical", 1, 0), ("diagonal", 0, 0)],
)


class _Lattice:
    def __init__(self, width: int, height: int, wrap_x: bool, wrap_y: bool) -> None:
        if min(width, height) < 0:
            raise ValueError(f"a board cannot be {width} x {height}")
        self.places = [(x, y) for y in range(height) for x in range(width)]
        self._period_x, self._period_y = width if wrap_x else 0, height if wrap_y else 0

    def legs(self, x: int, y: int, offsets: Sequence[Offset]) -> list[Edge]:
        return [
            (kind, _wrapped(x + dx, self._period_x), _wrapped(y + dy, self._period_y))
            for kind, dx, dy in offsets
        ]


def _wrapped(place: int, period: int) -> int:
    return place % period if period else place


def square_board(width: int, height: int, *, wrap_x: bool = False, wrap_y: bool = False) -> Board:
    """A rectangle, cylinder or torus of cells (x, y) with the legs east, north, west, south.

    The top edge of a cell is ("horizontal", x, y) and its left edge ("vertical", x, y).

    >>> square_board(2, 1, wrap_x=True).legs[1, 0]
    (('vertical', 0, 0), ('horizontal', 1, 0), ('vertical', 1, 0), ('horizontal', 1, 1))
    """
    lattice = _Lattice(width, height, wrap_x, wrap_y)
    return Board({(x, y): lattice.legs(x, y, _SQUARE) for x, y in lattice.places})


def region_board(region: ArrayLike, *, wrap_x: bool = False, wrap_y: bool = False) -> Board:
    """The restriction of a square board to the true cells of an H x W array."""
    inside = checked_region(region, wrap_x, wrap_y)
    whole = square_board(inside.shape[1], inside.shape[0], wrap_x=wrap_x, wrap_y=wrap_y)
    return whole.restrict((x, y) for y, x in np.argwhere(inside).tolist())


def hexagonal_board(width: int, height: int, *, wrap_x: bool = False, wrap_y: bool = False) -> Board:
    """A rhombus of hexagons (x, y), each row half a cell further right than the one above.

    The six legs run anticlockwise from the east.
    """
    lattice = _Lattice(width, height, wrap_x, wrap_y)
    return Board({(x, y): lattice.legs(x, y, _HEXAGON) for x, y in lattice.places})


def triangular_board(width: int, height: int, *, wrap_x: bool = False, wrap_y: bool = False) -> Board:
    """A square board with each cell cut into an upper left (x, y, 0) and a lower right (x, y, 1).

    The three legs are the horizontal, the vertical and the diagonal one.
    """
    lattice = _Lattice(width, height, wrap_x, wrap_y)
    return Board(
        {(x, y, half): lattice.legs(x, y, _TRIANGLES[half]) for x, y in lattice.places for half in (0, 1)}
    )
