"""Single tiles: reading them off a wall, and which ones fit a cell."""

from itertools import product

import numpy as np

from brickwall_gui.wall.model import BOTTOM, COLOURS, FREE, LEFT, RIGHT, TOP, Colours, Indices, Mask, Wall
from solver.canvas import is_brick

Tile = tuple[int, int, int, int]  # top, bottom, left, right

QUARTERS = (2, 5, 8)
_STEPS = {TOP: (0, -1, BOTTOM), BOTTOM: (0, 1, TOP), LEFT: (-1, 0, RIGHT), RIGHT: (1, 0, LEFT)}


def position(colour: int) -> float:
    """Where a joint of this colour crosses its edge, from 0 to 1."""
    return (colour + 1) / (COLOURS + 1)


def is_brick_tile(tiles: Colours) -> Mask:
    """For ... x 4 colours: does exactly one joint run straight through?"""
    return np.asarray(is_brick(np.moveaxis(tiles, -1, 0)))


def tile_grid(horizontal: Colours, vertical: Colours) -> Colours:
    """H x W x 4: each cell's edges."""
    return np.stack([horizontal[:-1], horizontal[1:], vertical[:, :-1], vertical[:, 1:]], axis=-1)


def tiles_at(wall: Wall, cells: Indices) -> Colours:
    """N x 4: the solved tiles of flat cell indices."""
    return np.asarray(wall.canvas.read(wall.horizontal, wall.vertical, cells).T, np.int8)


def fixed_sides(wall: Wall, x: int, y: int) -> Tile:
    """What hand-tiled neighbours and dragged joints ask of each side of a cell; FREE where nothing."""
    asked = tile_grid(
        wall.pinned_horizontal[y : y + 2, x : x + 1], wall.pinned_vertical[y : y + 1, x : x + 2]
    )
    sides = asked[0, 0].tolist()
    for side, (step_x, step_y, facing) in _STEPS.items():
        neighbour = wall.cell_at(x + step_x, y + step_y)
        if sides[side] == FREE and neighbour is not None and not wall.released[neighbour[::-1]]:
            sides[side] = int(wall.hand[neighbour[1], neighbour[0], facing])
    return sides[TOP], sides[BOTTOM], sides[LEFT], sides[RIGHT]


def fits(tile: Tile, fixed: Tile) -> bool:
    return all(asked in (FREE, colour) for colour, asked in zip(tile, fixed, strict=True))


def tiles_with(fixed: Tile = (FREE, FREE, FREE, FREE)) -> list[Tile]:
    """The brick tiles with these sides, whose other joints lie on quarters or run straight through."""
    opposite = fixed[BOTTOM], fixed[TOP], fixed[RIGHT], fixed[LEFT]
    top, bottom, left, right = (
        sorted({*QUARTERS, across} - {FREE}) if asked == FREE else [asked]
        for asked, across in zip(fixed, opposite, strict=True)
    )
    found = [tile for tile in product(top, bottom, left, right) if is_brick_tile(np.array(tile, np.int8))]
    return sorted(found, key=lambda tile: (tile[TOP] == tile[BOTTOM], tile[LEFT], tile))


def joint_lines(tile: Tile) -> list[tuple[tuple[float, float], tuple[float, float]]]:
    """The joints inside a tile, as lines in the unit square."""
    top, bottom, left, right = map(position, tile)
    if left == right:
        return [((0, left), (1, left)), ((top, 0), (top, left)), ((bottom, left), (bottom, 1))]
    return [((top, 0), (top, 1)), ((0, left), (top, left)), ((top, right), (1, right))]
