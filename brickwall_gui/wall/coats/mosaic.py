"""A mosaic in materials: each cell under a picture takes the material that is nearest in colour."""

from collections.abc import Mapping, Sequence

import numpy as np

from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.figures import Figure
from brickwall_gui.wall.coats.pictures import Palette, levels_of, nearest_in
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.paint import adopt_material

_WEIGHTS = (3, 4, 2)  # of red, green and blue, about as the eye weighs them


def lay_mosaic(
    draft: Draft, figure: Figure, colours: Mapping[Material, Sequence[float]], palette: Palette = ()
) -> None:
    """`figure` has colours of its own, and `colours` gives each material's, 0..1. Joints and holes stay.

    A figure of flat colours names them in `palette`, so that their blends bring in no other material.
    """
    wall, (left, top, right, bottom) = draft.wall, figure.box
    cell_x, cell_y = wall.settings.cell_width_mm, wall.settings.cell_height_mm

    def cells(start: float, end: float, cell_mm: float, count: int, seamless: bool) -> range:
        first, last = round(start / cell_mm), round(end / cell_mm)
        return range(first, min(last, first + count)) if seamless else range(max(first, 0), min(last, count))

    x = np.array(cells(left, right, cell_x, wall.width, wall.settings.seamless_x), np.intp)
    y = np.array(cells(top, bottom, cell_y, wall.height, wall.settings.seamless_y), np.intp)[:, None]
    where = wall.cells_at(x, y)
    seen = figure.shade((x + 0.5) * cell_x, (y + 0.5) * cell_y, min(cell_x, cell_y) / 2)
    taken = (seen[..., 3] > 0.5) & wall.region.take(where)
    wanted, where = seen[taken, :3] / seen[taken, 3:], where[taken]
    if palette:
        wanted = levels_of(palette)[nearest_in(palette, wanted)].astype(np.float64)
    nearest = np.argmin([(wanted - colour) ** 2 @ _WEIGHTS for colour in colours.values()], 0)
    for number, material in enumerate(colours):
        if (nearest == number).any():
            draft.write("material", where[nearest == number], adopt_material(draft, material))
