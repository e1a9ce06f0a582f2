"""Bricks as plain shapes, for vector drawings."""

from typing import NamedTuple

import numpy as np

from brickwall_gui.render.arrays import rgb, to_bytes
from brickwall_gui.render.bricks import Bricks
from brickwall_gui.render.frame import Frame
from brickwall_gui.render.holes import is_toothed
from brickwall_gui.render.shades import shades
from brickwall_gui.wall.materials import Material
from brickwall_gui.wall.model import Wall


class Outline(NamedTuple):
    vertex: tuple[int, int]
    box_mm: tuple[float, float, float, float]  # left, top, right and bottom, to the middle of the joints
    material: Material
    colour: int  # 0xRRGGBB


def brick_outlines(wall: Wall, first_row: int, stop_row: int) -> list[Outline]:
    """The bricks that show on some rows of vertices, uncut. One on a seamless border comes on both sides."""
    settings = wall.settings
    columns, rows = np.arange(wall.width + 1), np.arange(first_row, stop_row)
    bricks = Bricks(wall, Frame.of(wall, (1, 1)), columns, rows)
    x, y = np.tile(columns, len(rows)), np.repeat(rows, len(columns))
    origin = np.array([x * settings.cell_width_mm, y * settings.cell_height_mm] * 2)
    colours = np.array([_flat_colours(material) for material in settings.materials])[
        bricks.material, bricks.shade
    ]
    shown = bricks.present if is_toothed(wall) else bricks.touches_region
    fields = (np.column_stack([x, y]), (origin + bricks.sides_mm).T, bricks.material, colours)
    return [
        Outline(tuple(vertex), tuple(box), settings.materials[material], colour)
        for vertex, box, material, colour in zip(*(field[shown].tolist() for field in fields), strict=True)
    ]


def _flat_colours(material: Material) -> np.typing.NDArray[np.int64]:
    bare = shades(material).colour
    painted = bare + (rgb(material.paint_colour)[:, None] - bare) * material.paint * (1 - material.peeling**2)
    red, green, blue = (to_bytes(plane).astype(np.int64) for plane in painted)
    return red << 16 | green << 8 | blue
