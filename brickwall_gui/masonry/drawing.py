"""Bricks as plain shapes, for vector drawings."""

from typing import NamedTuple

import numpy as np

from brickwall_gui.masonry.bricks import Bricks, pick
from brickwall_gui.masonry.holes import is_toothed
from brickwall_gui.sampling.arrays import Integers
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.materials import Material
from brickwall_gui.wall.model import Mask, Wall


class DrawnStone(NamedTuple):
    vertex: tuple[int, int]
    box_mm: tuple[float, float, float, float]  # left, top, right and bottom, to the middle of the joints
    quarters: tuple[bool, ...]  # which show, clockwise from the top left; they meet at the vertex
    material: Material
    shade: int


def brick_outlines(wall: Wall, first_row: int, stop_row: int) -> list[DrawnStone]:
    """The bricks that show on some rows of vertices. One on a seamless border comes on both sides."""
    settings = wall.settings
    columns, rows = np.arange(wall.width + 1), np.arange(first_row, stop_row)
    bricks = Bricks(wall, Frame.of(wall, (1, 1)), columns, rows)
    x, y = np.tile(columns, len(rows)), np.repeat(rows, len(columns))
    origin = np.array([x * settings.cell_width_mm, y * settings.cell_height_mm] * 2)
    quarters = _quarters(wall, rows)
    if is_toothed(wall):
        quarters &= bricks.present[:, None]
    shown = quarters.any(1)
    fields = (np.column_stack([x, y]), (origin + bricks.sides_mm).T, quarters, bricks.material, bricks.shade)
    return [
        DrawnStone(tuple(vertex), tuple(box), tuple(showing), settings.materials[material], shade)
        for vertex, box, showing, material, shade in zip(
            *(field[shown].tolist() for field in fields), strict=True
        )
    ]


def _quarters(wall: Wall, rows: Integers) -> Mask:
    """For each vertex on these rows, its four cells: False in a flush hole, or past a border that ends."""
    frame = Frame.of(wall, (1, 1))
    cell_x, cell_y = np.arange(-1, wall.width + 1), np.arange(rows[0] - 1, rows[-1] + 1)
    on_x, on_y = (
        axis.seamless | (axis.cell(cell) == cell) for axis, cell in ((frame.x, cell_x), (frame.y, cell_y))
    )
    cells = (
        (pick(wall.region, frame.y.cell(cell_y), frame.x.cell(cell_x)) | is_toothed(wall))
        & on_x
        & on_y[:, None]
    )
    return np.dstack([cells[:-1, :-1], cells[:-1, 1:], cells[1:, 1:], cells[1:, :-1]]).reshape(-1, 4)
