"""Laying a wall in the stone size and manner that suit a material, at the same real size."""

from collections.abc import Iterable

import numpy as np
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import Laying, Material
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.sizing import fit_cells
from brickwall_gui.wall.solving import solve


def lay_as(draft: Draft, laying: Laying) -> None:
    """Holes, materials and weaves stay where they are, to the nearest stone; pieces and coats exactly.

    Hand-laid tiles and dragged joints fit no other grid, so they become automatic wall.
    """
    old = draft.wall
    (width, height), settings = _fitted(old, laying)
    new = Wall.blank(width, height, settings)
    rows, columns = (
        (2 * np.arange(count) + 1) * before // (2 * count)
        for count, before in ((height, old.height), (width, old.width))
    )
    for name in ("region", "material", "weave", "toothed"):
        getattr(new, name)[:] = getattr(old, name)[np.ix_(rows, columns)]
    new.coats = old.coats
    draft.become(solve(new))


def is_laid_as(wall: Wall, laying: Laying) -> bool:
    """Whether the wall has this laying's stone size, as nearly as fits, and its manner."""
    try:
        cells, settings = _fitted(wall, laying)
    except BadInput:
        return False
    manner = wall.settings.coursing, wall.settings.variation
    return cells == (wall.width, wall.height) and manner == (settings.coursing, settings.variation)


def awaits_laying(wall: Wall, materials: Iterable[Material]) -> bool:
    """Whether nothing is built yet, and the stone size is the usual one or a material's, not the artist's."""
    settings = wall.settings
    if wall.region.any() or settings.pieces:
        return False
    present = Laying(**{field: getattr(settings, field) for field in Laying.__struct_fields__})
    return present == Laying() or any(is_laid_as(wall, each.laying) for each in materials if each.laying)


def _fitted(wall: Wall, laying: Laying) -> tuple[tuple[int, int], Settings]:
    settings = wall.settings
    cells, (width_mm, height_mm) = fit_cells(
        wall.size_mm,
        (laying.cell_width_mm, laying.cell_height_mm),
        (settings.seamless_x, settings.seamless_y),
    )
    manner = {"coursing": laying.coursing, "variation": laying.variation}
    return cells, replace(settings, cell_width_mm=width_mm, cell_height_mm=height_mm, **manner)
