"""Windows of random walls with pieces, and pieces that are far larger than a seamless wall."""

import io
import random
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from brickwall_gui.files.export.svg import write_svg
from brickwall_gui.masonry.placed import parts_in
from brickwall_gui.masonry.plan import plan_of
from brickwall_gui.render import picture_size, render
from tests.render.recipes import built, random_recipe

MAPS = ("lit", "height", "id")
POLYGONAL = ("polygonal", "river-stone", "crazy-paving")


def assert_window_is_crop(wall, size, windows):
    whole = render(wall, size, None, MAPS)
    for left, top, right, bottom in windows:
        for name, part in render(wall, size, (left, top, right, bottom), MAPS).items():
            assert np.array_equal(part, whole[name][top:bottom, left:right]), (name, left, top)


def assert_quarters_are_crops(wall, seed):
    dice = random.Random(seed)
    width, height = size = picture_size(wall, dice.choice((60, 200, 240, 280)))
    x, y = (dice.randrange(1, side) for side in size)
    assert_window_is_crop(wall, size, [(0, 0, x, y), (x, 0, width, y), (0, y, x, height), (x, y, *size)])


# The later seeds have each found a fault.
@pytest.mark.parametrize("seed", [*range(4), 18, 36, 39, 87, 99])
def test_any_window_of_a_random_recipe_is_that_crop_of_the_whole(tmp_path, seed):
    assert_quarters_are_crops(built(tmp_path, random_recipe(seed)), seed)


@pytest.mark.parametrize("seed", range(6))
def test_the_same_holds_of_polygons(tmp_path, seed):
    recipe = random_recipe(seed) | {"bond": "automatic", "brick": [140, 110], "material": POLYGONAL[seed % 3]}
    recipe["pieces"][0] |= {"fill": "automatic", "material": POLYGONAL[seed // 2]}
    recipe["areas"] += [{"box": [200, 100, 300, 250], "fill": "hole", "edges": "toothed"}]
    assert_quarters_are_crops(built(tmp_path, recipe), seed)


def test_a_junction_beside_a_piece_is_held_in_every_window_or_in_none(tmp_path):
    recipe = random_recipe(109) | {"brick": [40, 30], "material": "river-stone"}
    assert_window_is_crop(built(tmp_path, recipe), (240, 184), [(59, 0, 240, 118)])


def test_a_far_piece_does_not_change_how_a_weave_ends(tmp_path):
    recipe = {"wall": [1430, 960], "bond": "herringbone", "brick": [40, 30], "material": "crazy-paving"}
    wall = built(tmp_path, recipe | {"pieces": [{"box": [1120, 720, 70, 200]}]})
    assert_window_is_crop(wall, (240, 161), [(0, 0, 47, 138)])


def test_a_remnant_goes_whether_one_repeat_of_it_is_in_sight_or_two(tmp_path):
    pieces = [{"shape": "ellipse", "box": [2240, 690, 900, 700]}]
    wall = built(tmp_path, {"wall": [2700, 1500], "material": "slate", "seamless": "x", "pieces": pieces})
    assert_window_is_crop(wall, (300, 170), [(150, 0, 300, 170), (0, 0, 150, 170)])


def oversized(folder, box, **piece):
    return built(folder, {"wall": [675, 300], "seamless": "xy", "pieces": [{"box": box} | piece]})


def test_the_repeats_of_a_piece_do_not_grow_with_its_size(tmp_path):
    def repeats(side):
        wall = oversized(tmp_path, [100, 100, side, side], fill="stone", sill=True)
        [piece, *_] = parts_in(wall, (0, 0, 675, 300))
        return len(parts_in(wall, piece.bounds))

    assert repeats(5000) == repeats(50_000)


def test_a_piece_that_lies_over_itself_is_planned_and_drawn_once_everywhere(tmp_path):
    wall = oversized(tmp_path, [100, 50, 1900, 700], shape="ellipse", fill="running", angle=30)
    shown = shapely.intersection(plan_of(wall, (0, 0, 675, 300)).shapes, shapely.box(0, 0, 675, 300))
    assert shapely.area(shown).sum() == pytest.approx(675 * 300, rel=1e-3)


def test_a_stone_longer_than_the_wall_is_drawn_in_every_repeat(tmp_path):
    wall = oversized(tmp_path, [0, 0, 2600, 280], fill="stone", contours=[[0, 0, 1, 0.85, 1, 1, 0, 0.15]])
    write_svg(file := io.BytesIO(), wall, "w", lambda share: None)
    clones = ElementTree.fromstring(file.getvalue()).findall(".//{*}use")
    assert sum("#stone" in str(clone.attrib) for clone in clones) == 3
