"""Variants differ inside, and any one fits beside any other."""

from itertools import pairwise

import numpy as np
import pytest

from brickwall_gui.errors import BadInput
from brickwall_gui.masonry.variants import variant_of
from brickwall_gui.render import render
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.conflicts import find_fault
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.starters import plain_wall
from tests.masonry.examples import DRESSING, PIECES
from tests.walls import bond, by_hand, lay, relaid

MAPS = ("basecolor", "normal", "height", "roughness", "ao", "id", "mortar", "lit")
SIZE = (300, 300)


def seamless_wall(material="old-brick", **settings):
    wall = plain_wall(
        (8, 24), builtin_materials()[material], **{"seamless_x": True, "seamless_y": True} | settings
    )
    lay(wall, (0, 3, 4, 6), bond("flemish"))
    set_pieces(Draft(wall), [PIECES["inlay"].moved(1100, 600)], [DRESSING])
    return wall


@pytest.mark.parametrize("material", ["old-brick", "cobbles", "sandstone", "river-stone"])
def test_every_map_is_the_same_along_the_borders_and_differs_inside(material):
    wall = seamless_wall(material)
    variants = [render(variant_of(wall, number), SIZE, None, MAPS) for number in (1, 2, 3)]
    border = np.ones(SIZE, np.bool_)
    border[1:-1, 1:-1] = False
    for one, other in pairwise(variants):
        for name in MAPS:
            steps = np.abs(one[name].astype(int) - other[name]) / (257 if name == "height" else 1)
            assert steps[border].mean() < 0.5 and (steps[border] > 8).mean() < 0.005, name
            assert name == "id" or steps[60:-60, 60:-60].mean() > 1, name


def test_hand_tiles_and_pieces_stay_while_automatic_joints_move():
    wall = seamless_wall()
    variant = variant_of(wall, 2)
    moved = relaid(wall, variant)
    assert find_fault(variant) is None and not variant.conflict.any() and variant.settings == wall.settings
    assert not moved[by_hand(wall)].any() and moved[8:-3, 2:-2].mean() > 0.8
    assert wall == seamless_wall() and variant == variant_of(wall, 2)


def test_a_side_that_is_not_seamless_is_not_shared():
    wall = seamless_wall(seamless_y=False)
    one, other = (render(variant_of(wall, n), SIZE, None, ["basecolor"])["basecolor"] for n in (2, 3))
    assert np.abs(one[0].astype(int) - other[0]).mean() > 1.5


def test_a_wall_with_no_seamless_side_has_no_variants():
    with pytest.raises(BadInput, match="not seamless"):
        variant_of(plain_wall(), 2)
