"""The colours of the four joints round each brick of the tiling.

In a centred wall a flush hole, a weave or the canvas's border runs along the cells, through the middle of
the tiles. Bed joints move on to that line. So do head joints that would leave less than a quarter brick.
"""

from functools import cache

import numpy as np

from brickwall_gui.masonry.grid.cells import Cells, pick, widened
from brickwall_gui.wall.model import FREE, LEFT, MIDDLE, TOP, Colours, Mask

_CLOSER = 3  # twelfths: the narrowest brick at the end of a course


def brick_sides(vertices: Cells) -> tuple[Colours, Colours, Colours, Colours]:
    """Left, top, right and bottom, each rows x columns, for the bricks on some vertices."""
    wall, frame = vertices.wall, vertices.frame

    def upright(x: int) -> Colours:
        """The joint to the right of the vertex `x` further on, as it is stored."""
        return pick(wall.horizontal, frame.y.vertex(vertices.y), frame.x.cell(vertices.x + x))

    def level(y: int, x: int = 0) -> Colours:
        return pick(wall.vertical, frame.y.cell(vertices.y + y), frame.x.vertex(vertices.x + x))

    @cache
    def tiled(x: int, y: int) -> Mask:
        return vertices.shifted(x, y).tiled()

    if not wall.settings.centred or _far_from_ends(vertices):
        return upright(-1), level(-1), upright(0), level(0)

    def head(x: int) -> Colours:
        colour = upright(x).copy()
        # The solver knows no tile before a course starts, so a bond is carried backwards from its next two.
        first, second = (vertices.shifted(x + step, 0)[wall.hand] for step in (1, 2))
        carried = np.where(second[..., TOP] != FREE, second[..., TOP], first[..., TOP])
        in_bond = (first[..., LEFT] == MIDDLE) & ~vertices.shifted(x, 0).bricked()
        colour[~tiled(x, 0)] = MIDDLE
        np.copyto(colour, carried, where=in_bond & tiled(x + 1, 0))
        colour[~tiled(x + 1, 0) & (colour > MIDDLE - _CLOSER) & (colour < MIDDLE)] = MIDDLE
        colour[~tiled(x, 0) & (colour < MIDDLE + _CLOSER) & (colour > MIDDLE)] = MIDDLE
        return colour

    def bed(y: int) -> Colours:
        # The brick of a cell that is cut off shows as a closer, in its neighbour's course.
        neither = ~tiled(0, y) & ~tiled(0, y + 1)
        own = (tiled(0, y) & tiled(0, y + 1)) | (neither & tiled(-1, y) & tiled(-1, y + 1))
        borrowed = np.where(neither & tiled(1, y) & tiled(1, y + 1), level(y, 1), np.int8(MIDDLE))
        return np.where(own, level(y), borrowed)

    return head(-1), bed(-1), head(0), bed(0)


def _far_from_ends(vertices: Cells) -> bool:
    x, y = (widened(each, 1) for each in (vertices.x, vertices.y))
    return bool(Cells(vertices.wall, vertices.frame, x, y).bricked().all())
