"""Folds as a wall stores them, and the stones that turn them."""

from functools import partial

import numpy as np
import pytest

from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.masonry.layout import Layout
from brickwall_gui.render import render
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall import typed
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.document import record
from brickwall_gui.wall.folding.edits import set_plan
from brickwall_gui.wall.recipes import Recipe
from brickwall_gui.wall.reshape import resize
from brickwall_gui.wall.starters import follow
from tests import walls
from tests.render.test_damage import assert_damage_holds
from tests.solid.random_walls import wall_of

SIZE = 1800, 600
PIXEL_MM = 3


def courses_at(wall, fold, course=75):
    """Courses x pixels: the stones along the middle of each course, with the fold in the middle."""
    middle = round(fold / PIXEL_MM)
    frame = Frame.of(
        wall, (SIZE[0] // PIXEL_MM, SIZE[1] // course), (middle - 200, 0, middle + 200, SIZE[1] // course)
    )
    return Layout(wall, frame).identities()


def assert_turned(stones):
    own = stones == stones[:, 200, None]
    left, right = own[:, :200].sum(1) * PIXEL_MM, own[:, 200:].sum(1) * PIXEL_MM
    assert np.minimum(left, right).min() > 30
    assert np.abs(left - right).min() > 15
    assert np.diff(left > right).all()


@pytest.mark.parametrize("fold", [0, 900, 957, 1010])
@pytest.mark.parametrize("bond", ["automatic", "running", "english", "true-flemish", "herringbone-45"])
def test_one_stone_turns_each_course_long_on_alternate_sides(bond, fold):
    stones = courses_at(wall_of(wall=SIZE, bond=bond, folds=[[fold, 90]], seamless="x"), fold)
    assert_turned(stones)
    if bond in ("running", "true-flemish"):
        joints = np.diff(stones) != 0
        assert not (joints[1:] & joints[:-1]).any()


@pytest.mark.parametrize(
    "piece",
    [
        {"box": [0, 0, 1800, 600], "fill": "automatic", "coursing": 1},
        {"box": [300, 0, 1200, 600], "fill": "stack"},
        {"box": [900, 0, 400, 600], "shape": "quoins", "fill": "stone"},
        {"box": [500, 0, 400, 600], "shape": "quoins", "fill": "stone", "mirrored": True},
    ],
)
def test_pieces_and_quoins_turn_it_too(piece):
    wall = wall_of(wall=SIZE, folds=[[900, 90]], pieces=[piece | {"brick": [300, 150]}])
    assert_turned(courses_at(wall, 900, 150))


def test_a_coping_has_no_joint_at_a_fold():
    wall = wall_of(wall=SIZE, folds=[[900, 90]], pieces=[{"shape": "coping", "brick": [300, 75]}])
    assert len(set(courses_at(wall, 900)[0, 150:250])) == 1


def test_the_stones_of_two_near_folds_share_the_face_between():
    stones = courses_at(wall_of(wall=SIZE, bond="running", folds=[[900, 45], [1050, 45]]), 900)
    assert (stones[:, 190] == stones[:, 220]).all() and (stones[:, 230] == stones[:, 260]).all()


def test_corner_stones_fill_no_hole():
    wall = wall_of(wall=SIZE, folds=[[900, 90]])
    walls.lay(wall, (3, 2, 4, 4), walls.HOLE)
    stones = courses_at(wall, 900)
    assert not stones[2:4, 126:199].any() and stones[4:].all()


def test_edits_show_only_within_their_damage_and_windows_are_crops():
    wall = wall_of(wall=[3600, 600], bond="running", seamless="x", folds=[[0, 90]])
    size = 240, 40
    assert assert_damage_holds(
        wall, size, partial(record, partial(set_plan, folds=[(0, 90), (1500, 45)]), wall)
    ).any()
    assert_damage_holds(
        wall, size, partial(walls.lay, wall, (15, 2, 16, 3), walls.bond("third", walls.STONE))
    )
    assert np.array_equal(
        render(wall, size, (103, 9, 130, 30))["lit"], render(wall, size)["lit"][9:30, 103:130]
    )


def test_a_plan_is_saved_undone_and_carried_by_a_resize():
    wall = wall_of(wall=SIZE)
    before = wall.copy()
    change = record(partial(set_plan, thickness=215, folds=[(1575, -30), (450, 90)], curve=20), wall)
    settings = project.decode(project.encode(wall), "saved").settings
    assert (settings.thickness, settings.folds, settings.curve) == (215, ((450, 90), (1575, -30)), 20)
    narrower = wall.copy()
    resize(Draft(narrower), 5, 8, (1, 0), fill=True)
    assert narrower.settings.folds == ((900, -30),)
    change.inverse().apply(wall)
    assert wall == before


def test_a_recipe_gives_its_plan_in_any_units_and_order():
    text = b'{"wall": "4x1m", "thickness": "30 cm", "folds": [["3m", "-45 deg"], [1000, 90]], "curve": "10"}'
    settings = follow(typed.load(text, Recipe, "recipe")).settings
    assert (settings.thickness, settings.folds, settings.curve) == (300, ((1000, 90), (3000, -45)), 10)


@pytest.mark.parametrize(
    ("folds", "cause"),
    [([[5000, 90]], "5000 mm is not on the wall"), ([[9, 9], [9, 5]], "two folds at 9 mm")],
)
def test_a_recipes_stray_folds_are_refused(folds, cause):
    with pytest.raises(BadInput, match=cause):
        wall_of(folds=folds)
