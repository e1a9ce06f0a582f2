"""Kits for the tests, and what must hold for any kit."""

import msgspec
import numpy as np

from brickwall_gui.wall.conflicts import find_fault, find_kit_fault
from brickwall_gui.wall.kits.owning import SORTS
from brickwall_gui.wall.kits.panels import stored
from brickwall_gui.wall.recipes import Recipe
from brickwall_gui.wall.starters import follow

PLINTH = {
    "name": "Plinth",
    "box": [0, 1200, 1800, 300],
    "fill": "automatic",
    "material": "granite",
    "lift": 20,
}
WINDOW = {"name": "Window", "box": [675, 450, 450, 450], "sill": {"height": 75, "overhang": 20, "lift": 40}}


def kit_recipe(**keys):
    panels = [{"name": "plain"}, {"name": "window", "pieces": [WINDOW]}]
    return {"wall": [1800, 1500], "seamless": "x", "pieces": [PLINTH], "panels": panels} | keys


def small_kit(**keys):
    return follow(msgspec.convert(kit_recipe(**keys), Recipe))


def names_of(wall):
    return [panel.name for panel in wall.kit.panels]


def piece_names(wall):
    """For the common wall, then for each panel."""
    return [[piece.name for piece in each.settings.pieces] for each in wall.kit.walls]


def assert_sound(wall):
    kit = wall.kit
    common = kit.common
    assert find_kit_fault(kit) is None and stored(wall) == kit.shown and wall.variant == kit.shown.variant
    for panel in kit.walls:
        assert find_fault(panel) is None
        assert np.array_equal(panel.material[~panel.region], common.material[~panel.region])
        assert panel.settings.materials == common.settings.materials
        assert not (panel.region & ~common.region).any()
        for sort in SORTS:
            own = sort.own(panel, common)
            assert tuple(thing for thing in sort.of(panel) if thing not in own) == sort.of(common)
