"""Corner tiles, the edge tiles that are equivalent to them, and the translation both ways."""

from collections.abc import Mapping
from itertools import product
from typing import Any

from solver.wang.board import Board, Colouring, Edge
from solver.wang.lattices import square_board
from solver.wang.tiles import TileSet

# A cell's corners, anticlockwise from the north-east, as offsets from its top left grid point.
_CORNERS = [(1, 0), (0, 0), (0, 1), (1, 1)]
# From a square board's edge to the second of the two grid points that it runs between.
_ALONG = {"horizontal": (1, 0), "vertical": (0, 1)}


def corner_board(width: int, height: int) -> Board:
    """A rectangle of cells (x, y) with twelve legs, three at each corner, anticlockwise from the
    north-east. Those three lead to the other cells that meet there, so cells side by side share
    two edges. An edge is (x, y, i, j): a grid point, and which corner of each cell that is."""

    def legs(x: int, y: int) -> list[Edge]:
        return [
            (x + dx, y + dy, *sorted((corner, (corner + turn) % 4)))
            for corner, (dx, dy) in enumerate(_CORNERS)
            for turn in (1, 2, 3)
        ]

    return Board({cell: legs(*cell) for cell in square_board(width, height).legs})


def corner_tiles(colours: int = 2) -> TileSet:
    """The n^4 tiles of a corner board: any colour at each corner, on all three of its legs."""
    corners = product(range(colours), repeat=4)
    return TileSet(colours, ([colour for colour in tile for _ in range(3)] for tile in corners))


def edge_tiles(corner_colours: int = 2) -> TileSet:
    """The corner tiles as tiles of a square board: sixteen in four colours, by default.

    An edge's colour is n a + b, where a is the corner at its left or top end and b the other.
    They are not sequentially permissive, as two legs that meet must agree on their corner.
    """
    n = corner_colours
    corners = product(range(n), repeat=4)
    return TileSet(
        n * n, ((n * ne + se, n * nw + ne, n * nw + sw, n * sw + se) for ne, nw, sw, se in corners)
    )


def corners_to_edges(tiling: Mapping[Any, int], corner_colours: int = 2) -> Colouring:
    """The tiling of a square board by `edge_tiles` that equals a tiling of a corner board."""
    points = {(x, y): colour for (x, y, _, _), colour in tiling.items()}
    return {
        (kind, x, y): corner_colours * colour + points[x + dx, y + dy]
        for (x, y), colour in points.items()
        for kind, (dx, dy) in _ALONG.items()
        if (x + dx, y + dy) in points
    }


def edges_to_corners(tiling: Mapping[Any, int], corner_colours: int = 2) -> Colouring:
    """The inverse of `corners_to_edges`, for a tiling of a rectangle."""
    points = {(0, 0): 0}
    for (kind, x, y), colour in tiling.items():
        dx, dy = _ALONG[kind]
        points[x, y], points[x + dx, y + dy] = divmod(colour, corner_colours)
    edges: tuple[Any, ...] = corner_board(*max(points)).edges
    return {edge: points[edge[:2]] for edge in edges}
