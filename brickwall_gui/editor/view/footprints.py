"""The outline of the bricks that belong to some cells, which is where paint on those cells shows."""

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.masonry.grid.cells import Cells
from brickwall_gui.masonry.grid.sides import brick_sides
from brickwall_gui.sampling.frame import TWELFTHS, Frame
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.shapes import Stencil


def brick_outline(wall: Wall, stencil: Stencil) -> NDArray[np.float64]:
    """Lines as N x 2 ends x 2 coordinates, in cells. Along a weave or a flush hole they follow the cells."""
    x0, y0, x1, y1 = stencil.box
    cells = Cells(wall, Frame.of(wall, (1, 1)), np.arange(x0, x1), np.arange(y0, y1))
    offset, tiled = round(wall.tile_offset * TWELFTHS), cells.tiled()
    sides = []
    for colour, (step_x, step_y) in zip(brick_sides(cells), ((-1, 0), (0, -1), (1, 0), (0, 1)), strict=True):
        start = (cells.x if step_x else cells.y[:, None]) * TWELFTHS
        border = start + TWELFTHS * (step_x + step_y > 0)
        joint = border - TWELFTHS + offset + 1 + colour
        sides.append(np.where(tiled & cells.shifted(step_x, step_y).tiled(), joint, border)[stencil.mask])
    left, top, right, bottom = sides

    # The outline turns where an odd number of bricks have a corner, and along any line such points pair up.
    x, y = np.concatenate([left, left, right, right]), np.concatenate([top, bottom, top, bottom])
    corners, counts = np.unique(x + 1j * y, return_counts=True)
    turns = corners[counts % 2 == 1]
    ends = np.concatenate([turns, turns[np.lexsort((turns.real, turns.imag))]])
    return np.asarray(np.stack([ends.real, ends.imag], axis=-1).reshape(-1, 2, 2) / TWELFTHS)
