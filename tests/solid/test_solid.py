"""The solid's shape, its place in the maps, and what it refuses."""

from math import pi

import numpy as np
import pytest

from brickwall_gui.errors import BadInput
from brickwall_gui.render.maps import height_span_mm, render
from brickwall_gui.solid import check_solid, sheet_of, solid_of
from brickwall_gui.wall.folding import folds
from brickwall_gui.wall.starters import empty_wall, example_wall
from tests.solid.random_walls import random_wall, wall_of
from tests.solid.soundness import assert_sound, volume

WINDOW = {"box": [900, 300, 900, 750], "sill": {"height": 75, "overhang": 0, "lift": 40}}
HOUSE = folds.house(1350, 900).folds


def holes_through(mesh):
    """The genus of a closed mesh in one part."""
    return 1 - (len(np.unique(mesh.positions, axis=0)) - len(mesh.triangles) / 2) / 2


def seen(mesh, origin, direction):
    """How far off a ray meets the mesh, in metres, and the point of the wall that it sees there."""
    hit = mesh.hit(origin, direction)
    return hit.distance, *hit.wall_mm


@pytest.mark.parametrize("seed", [*range(10), 77, 443, 731, 931, 2062, 3125, 4618, 5001, 5135, 5492])
def test_a_random_wall_is_closed(seed):
    relief = 90 if seed % 5 == 3 else None
    assert_sound(solid_of(random_wall(seed), relief), flat=not relief)


@pytest.mark.parametrize("seed", [707, 1396, 3322])
def test_an_outline_that_touches_itself_still_has_stones(seed):
    assert render(random_wall(seed), (300, 100), maps=["id"])["id"].any()


@pytest.mark.parametrize("name", ["house", "cottage", "tower", "ruin"])
def test_examples_are_closed_and_light(name):
    mesh = solid_of(example_wall(name))
    assert_sound(mesh)
    assert len(mesh.triangles) < 5000


def test_a_flat_wall_lies_behind_its_face_with_its_opening_and_sill():
    mesh = solid_of(wall_of(thickness=200, pieces=[WINDOW]))
    assert np.allclose([mesh.positions.min(0), mesh.positions.max(0)], [(0, 0, -0.2), (4.5, 1.5, 0.04)])
    assert volume(mesh) == pytest.approx((4.5 * 1.5 - 0.9 * 0.75) * 0.2 + 0.9 * 0.075 * 0.04)
    assert holes_through(mesh) == 1
    assert seen(mesh, (3, 1, 1), (0, 0, -1)) == pytest.approx((1, 3000, 500))
    assert mesh.hit((1.2, 1, 1), (0, 0, -1)) is None


def test_a_sunk_piece_stays_a_niche():
    mesh = solid_of(
        wall_of(thickness=100, pieces=[{"box": [900, 300, 900, 750], "fill": "stone", "lift": -300}])
    )
    assert seen(mesh, (1.2, 1, 1), (0, 0, -1))[0] == pytest.approx(1.08)


def test_courses_run_into_a_reveal_and_a_sills_top_is_all_sill():
    mesh = solid_of(wall_of(pieces=[WINDOW]))
    for depth in (0.02, 0.1, 0.2, 0.3):
        _, x, y = seen(mesh, (1.2, 0.8, -depth), (-1, 0, 0))
        assert (x, y) == pytest.approx((900 - 1000 * min(depth, 0.34 - depth), 700), abs=10)
        _, x, y = seen(mesh, (1.2, 0.8, -depth), (0, -1, 0))
        assert x == pytest.approx(1200) and 1055 < y < 1120


def test_an_archs_stones_run_through_its_soffit():
    mesh = solid_of(wall_of(pieces=[{"shape": "arch", "box": [900, 300, 900, 1000], "ring": True}]))
    for angle in (0.4, 1.3, 2.5):
        for depth in (0.05, 0.15, 0.3):
            _, x, y = seen(mesh, (1.35, 0.75, -depth), (np.cos(angle), np.sin(angle), 0))
            from_centre = complex(x - 1350, 750 - y)
            assert np.angle(from_centre) == pytest.approx(angle, abs=0.01)
            assert 450 < abs(from_centre) < 450 + 225


def test_tangents_follow_the_maps():
    mesh = solid_of(wall_of(pieces=[WINDOW | {"shape": "arch"}], folds=[[3000, 90]], curve=40))
    places, uvs = (np.diff(each[mesh.triangles].astype(float), axis=1) for each in (mesh.positions, mesh.uvs))
    right, down = (np.linalg.pinv(uvs) @ places).transpose(1, 0, 2)
    normals, tangents = mesh.normals[mesh.triangles[:, 0]], mesh.tangents[mesh.triangles[:, 0]]
    up = np.cross(normals, tangents[:, :3]) * tangents[:, 3:]
    agree = ((right * tangents[:, :3]).sum(1) > 0) & ((down * up).sum(1) < 0)
    assert agree.all()


@pytest.mark.parametrize(
    ("plan", "area", "holes"),
    [
        ({"folds": folds.corner(3000, 1500).folds}, 4.5 * 0.2 - 0.04, 0),
        ({"folds": [[3000, -90]]}, 4.5 * 0.2 + 0.04, 0),
        ({"folds": HOUSE, "seamless": "x"}, 1.35 * 0.9 - 0.95 * 0.5, 1),
        ({"folds": [[x + 225, 90] for x, _ in HOUSE]}, 1.35 * 0.9 - 0.95 * 0.5, 1),
        ({"curve": 360, "seamless": "x"}, 4.5 * 0.2 - pi * 0.04, 1),
        ({"curve": -360, "seamless": "x"}, 4.5 * 0.2 + pi * 0.04, 1),
    ],
)
def test_a_plan_has_its_true_area_and_a_ring_has_no_ends(plan, area, holes):
    mesh = solid_of(wall_of(thickness=200, **plan))
    assert_sound(mesh)
    assert volume(mesh) == pytest.approx(area * 1.5, rel=0.003)
    assert holes_through(mesh) == holes


@pytest.mark.parametrize("turn", [90, -90])
def test_a_reveal_beside_a_fold_is_square(turn):
    mesh = solid_of(wall_of(pieces=[WINDOW], folds=[[2250, turn]]))
    assert [seen(mesh, (1.2, 0.8, z), (1, 0, 0))[0] for z in (-0.02, -0.3)] == pytest.approx([0.6, 0.6])


def test_a_gable_stays_flat_down_to_its_corner():
    mesh = solid_of(wall_of(folds=[[3000, 90]], top=[[0, 750], [1500, 0], [3000, 750]]))
    for x, z in ((2.9, -0.05), (2.7, -0.25), (2.5, -0.3), (2, -0.1)):
        assert 2 - seen(mesh, (x, 2, z), (0, -1, 0))[0] == pytest.approx(0.75 + (3 - x) / 2, abs=0.002)


def test_relief_follows_the_height_map_on_flat_normals_and_meets_the_next_copy():
    band = {"box": [0, 1200, 1500, 300], "fill": "automatic", "lift": 80}
    wall = wall_of(wall=[1500, 1500], material="rubble", seamless="x", pieces=[band])
    mesh, (black, span) = solid_of(wall, 25), height_span_mm(wall)
    assert_sound(mesh, flat=False)
    front = (mesh.normals == (0, 0, 1)).all(1) & (np.abs(mesh.uvs[:, 1] - 0.8) > 0.02)
    assert front.sum() == pytest.approx(60 * 60, rel=0.1)
    heights = black + render(wall, (150, 150), maps=["height"])["height"] * (span / 65535)
    column, row = (mesh.uvs[front] * 150).astype(int).clip(0, 149).T
    for slab in (row < 120, row > 120):
        mapped, made = heights[row, column][slab], 1000 * mesh.positions[front, 2][slab]
        assert np.corrcoef(mapped, made)[0, 1] > 0.8
        assert made.mean() == pytest.approx(mapped.mean(), abs=2)
    left, right = ({*map(tuple, mesh.positions[front & (mesh.positions[:, 0] == x), 1:])} for x in (0, 1.5))
    assert len(left) > 50 and left == right


def test_the_sheet_covers_holes():
    assert seen(sheet_of(wall_of(pieces=[WINDOW])), (1.2, 1, 1), (0, 0, -1)) == pytest.approx((1, 1200, 500))


@pytest.mark.parametrize(
    ("plan", "relief", "cause"),
    [
        ({"curve": 360, "thickness": 800}, None, "radius of 716 mm must be more than .* thickness, 800 mm"),
        (
            {"folds": [[1500, 120], [2500, 120]], "thickness": 100},
            None,
            "crosses itself, where the wall near",
        ),
        ({"folds": [[2000, 90], [2500, 90]]}, None, "crosses itself between 2000 and 2500 mm"),
        ({}, 2, r"too many triangles: about 6,750,000.* 5 mm or more"),
    ],
)
def test_refusals_name_their_cause(plan, relief, cause):
    for attempt in (check_solid, solid_of):
        with pytest.raises(BadInput, match=cause):
            attempt(wall_of(**plan), relief)


def test_a_wall_of_nothing_is_refused():
    with pytest.raises(BadInput, match="all hole"):
        solid_of(empty_wall())
