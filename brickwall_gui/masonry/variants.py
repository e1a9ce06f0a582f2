"""Variants of a seamless wall: they differ inside, and any one fits beside any other.

A rectangle has a tiling for any boundary. So the stones that come near a seamless border keep their joints
and their looks, and all the others are laid and drawn afresh.
"""

import numpy as np

from brickwall_gui.errors import BadInput
from brickwall_gui.masonry.grid.bricks import Bricks
from brickwall_gui.masonry.polygons.junctions import RIM
from brickwall_gui.masonry.polygons.laying import has_polygons, whole_polygons
from brickwall_gui.masonry.varying import near_border
from brickwall_gui.sampling.arrays import Integers
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.kits.border import seed_of, shaping_shared_corners
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.solving import solve

_STRIP = 6  # cells beside a border whose bricks are looked at; they are at least 20 mm each


def check_seamless(wall: Wall) -> None:
    if not (wall.settings.seamless_x or wall.settings.seamless_y):
        raise BadInput("variants: the wall is not seamless, so it has no side on which they could fit")


def variant_of(wall: Wall, number: int) -> Wall:
    """Variant 1, 2, 3 ... The first has the wall's own joints. It is for drawing, and is never saved."""
    check_seamless(wall)
    variant = wall.copy()
    variant.variant = (wall.variant or 1) + number - 1  # a panel has a run of numbers to itself
    if number == 1:
        return variant
    frame = Frame.of(wall, (1, 1))
    columns, rows = np.arange(wall.width), np.arange(wall.height)
    strip = np.arange(-_STRIP, _STRIP)
    for seamless, x, y in ((frame.x.seamless, strip, rows), (frame.y.seamless, columns, strip)):
        if seamless:
            _pin_bricks(variant, frame, *_shaping_the_border(wall, frame, x, y))
    cornering = np.flatnonzero(shaping_shared_corners(wall))
    _pin_bricks(variant, frame, cornering.repeat(len(rows)), np.tile(rows, len(cornering)))
    solve(variant, keep_seams=True, seed=seed_of(variant))
    variant.pinned_horizontal[:], variant.pinned_vertical[:] = wall.pinned_horizontal, wall.pinned_vertical
    return variant


def _shaping_the_border(wall: Wall, frame: Frame, x: Integers, y: Integers) -> tuple[Integers, Integers]:
    """The vertices of the stones near a border, and of all that give a polygon there its corners."""
    if not has_polygons(wall):
        row, column = np.divmod(np.flatnonzero(near_border(wall, Bricks(wall, frame, x, y).table)), len(x))
        return x[column], y[row]
    polygons = whole_polygons(wall, frame, x, y)
    near = np.flatnonzero(near_border(wall, polygons.table))
    steps = (np.indices((2 * RIM + 1,) * 2) - RIM).reshape(2, -1, 1) * ~polygons.is_square[near]
    return (x[near % len(x)] + steps[0]).ravel(), (y[near // len(x)] + steps[1]).ravel()


def _pin_bricks(wall: Wall, frame: Frame, x: Integers, y: Integers) -> None:
    """Hold the four joints of the bricks on some vertices."""
    for step in (-1, 0):
        heads, beds = (frame.y.vertex(y), frame.x.cell(x + step)), (frame.y.cell(y + step), frame.x.vertex(x))
        wall.pinned_horizontal[heads] = wall.horizontal[heads]
        wall.pinned_vertical[beds] = wall.vertical[beds]
    wall.canvas.join_borders(wall.pinned_horizontal, wall.pinned_vertical)
