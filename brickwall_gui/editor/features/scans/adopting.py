"""What a newly imported material can do to the wall."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from brickwall_gui.wall.bonding.patterns import Pattern
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.kits.sharing import edit_every_panel
from brickwall_gui.wall.materials.laying import lay_in
from brickwall_gui.wall.materials.material import Material, own_bond
from brickwall_gui.wall.paint import Mode, Paint, paint, use_material


def lay_everywhere(draft: Draft, material: Material, patterns: Sequence[Pattern]) -> None:
    """Lay the wall as the scan was laid. Its real size, holes and pieces stay; an empty one is filled."""
    assert material.laying
    region = draft.wall.region
    if region.any():
        paint(draft, np.flatnonzero(region), Paint(Mode.RECOLOUR, material))
    else:
        paint(draft, np.arange(region.size), Paint(Mode.AUTOMATIC, material))
    lay_in(draft, own_bond(material), material.laying, patterns)


def use_instead(draft: Draft, material: Material, old: str) -> None:
    edit_every_panel(draft, partial(_recolour, material=material, old=old))


def _recolour(draft: Draft, material: Material, old: str) -> None:
    use_material(draft, material)  # also where no cell gets it: a kit's walls have one list
    wall = draft.wall
    was = np.array([each.name == old for each in wall.settings.materials])
    paint(draft, np.flatnonzero(wall.region & was[wall.material]), Paint(Mode.RECOLOUR, material))
