"""Laying a wall in the stone size and manner that suit a material, at the same real size."""

from collections.abc import Iterable, Sequence

import numpy as np

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.bonding.bonds import Bond
from brickwall_gui.wall.bonding.patterns import Pattern, builtin_patterns
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import Laying, Material, own_bond
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.picking import patterns_laid
from brickwall_gui.wall.regridding import fitted_grid, has_loose_handwork, regrid


def lay_as(draft: Draft, laying: Laying, patterns: Sequence[Pattern] = ()) -> None:
    """What is painted in one of these patterns stays so. Other patterns become automatic wall."""
    regrid(draft, _brick_mm(laying), patterns, coursing=laying.coursing, variation=laying.variation)


def lay_in(draft: Draft, bond: Bond | None, laying: Laying, patterns: Sequence[Pattern] = ()) -> None:
    """Like `lay_as`, with the whole wall in one bond, or automatic."""
    paint(draft, np.flatnonzero(draft.wall.region), Paint(Mode.HAND if bond else Mode.AUTOMATIC, bond=bond))
    lay_as(draft, laying, [bond] if isinstance(bond, Pattern) else patterns)


def lay_for(draft: Draft, material: Material) -> None:
    """Lay the wall in a material's stone size. Unless it is drawn with bonds, it takes a scan's bond too."""
    assert material.laying
    if (bond := own_bond(material)) and _has_one_bond(draft.wall, list(builtin_patterns().values())):
        lay_in(draft, bond, material.laying)
    else:
        lay_as(draft, material.laying)


def _has_one_bond(wall: Wall, patterns: Sequence[Pattern]) -> bool:
    """Whether the wall is automatic throughout, or all in one bond."""
    layers = patterns_laid(wall, patterns), wall.weave
    is_even = all(len(np.unique(layer[wall.region])) <= 1 for layer in layers)
    return is_even and not has_loose_handwork(wall, patterns)


def is_laid_as(wall: Wall, laying: Laying) -> bool:
    """Whether the wall has this laying's stone size, as nearly as fits, and its manner."""
    try:
        cells, _ = fitted_grid(wall, _brick_mm(laying))
    except BadInput:
        return False
    manner = wall.settings.coursing, wall.settings.variation
    return cells == (wall.width, wall.height) and manner == (laying.coursing, laying.variation)


def awaits_laying(wall: Wall, materials: Iterable[Material]) -> bool:
    """Whether nothing is built yet, and the stone size is the usual one or a material's, not the artist's."""
    settings = wall.settings
    if wall.region.any() or settings.pieces:
        return False
    present = Laying(**{field: getattr(settings, field) for field in Laying.__struct_fields__})
    return present == Laying() or any(is_laid_as(wall, each.laying) for each in materials if each.laying)


def _brick_mm(laying: Laying) -> tuple[float, float]:
    return laying.cell_width_mm, laying.cell_height_mm
