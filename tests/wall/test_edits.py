import numpy as np
import pytest
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.wall import selection, starters
from brickwall_gui.wall.bonding.joints import Joint, nearest_joint, pin
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.bonding.tiles import fits, fixed_sides, tile_grid, tiles_with
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.conflicts import describe_conflicts, find_fault
from brickwall_gui.wall.model import FREE
from brickwall_gui.wall.paint import Mode, Paint, remove_material
from brickwall_gui.wall.picking import flood, paint_at
from brickwall_gui.wall.reshape import configure, resize, stitch_conflicts
from brickwall_gui.wall.starters import plain_wall
from tests.walls import CLAY, HOLE, PATTERNS, STONE, bond, box_mask, by_hand, lay, made_of, relaid


def two_bonds(**settings):
    wall = plain_wall((12, 12), **settings)
    lay(wall, (0, 0, 12, 6), bond("running"))
    lay(wall, (0, 6, 12, 12), bond("flemish"))
    return wall


@pytest.mark.parametrize("name", builtin_patterns())
def test_two_strokes_of_a_pattern_agree_and_disturb_only_their_surroundings(name):
    wall = plain_wall((24, 24))
    before = wall.copy()
    lay(wall, (7, 8, 12, 13), bond(name))
    lay(wall, (12, 8, 15, 13), bond(name))
    assert not wall.released.any() and not wall.conflict.any()
    assert np.array_equal(by_hand(wall), box_mask(wall, (7, 8, 15, 13)))
    assert not relaid(before, wall)[~box_mask(wall, (5, 6, 17, 15))].any()
    assert paint_at(wall, 10, 10, PATTERNS).bond == builtin_patterns()[name]


def test_a_seam_is_stitched_and_erasing_one_side_restores_the_other():
    wall = two_bonds()
    assert not wall.conflict.any()
    assert 12 <= wall.released.sum() <= 24 and wall.released[4:8].sum() == wall.released.sum()
    lay(wall, (0, 6, 12, 12), HOLE)
    assert not wall.released.any()
    assert np.array_equal(tile_grid(wall.horizontal, wall.vertical)[:6], wall.hand[:6])


def test_without_stitching_a_seam_is_marked_explained_and_can_be_fixed():
    wall = two_bonds(stitch=False)
    assert by_hand(wall).all() and not wall.released.any()
    assert wall.conflict[5:7].any() and not wall.conflict[:5].any() and not wall.conflict[7:].any()
    assert "hand-laid joints do not line up" in describe_conflicts(wall)
    stitch_conflicts(Draft(wall))
    assert describe_conflicts(wall) is None and not wall.settings.stitch


def test_turning_stitching_off_and_on_shows_and_mends_the_seam():
    wall = two_bonds()
    configure(Draft(wall), stitch=False)
    assert wall.conflict.any() and not wall.released.any()
    configure(Draft(wall), stitch=True)
    assert wall.released.any() and not wall.conflict.any()


def test_recolouring_keeps_joints_and_holes():
    wall = plain_wall((8, 8))
    lay(wall, (0, 0, 2, 8), HOLE)
    before = wall.copy()
    lay(wall, (0, 0, 4, 8), Paint(Mode.RECOLOUR, STONE))
    assert not relaid(before, wall).any()
    assert np.array_equal(made_of(wall, STONE), box_mask(wall, (2, 0, 4, 8)))


def test_frozen_bricks_survive_a_reroll():
    wall = plain_wall((12, 12))
    before, frozen = wall.copy(), box_mask(wall, (3, 3, 8, 8))
    lay(wall, (3, 3, 8, 8), Paint(Mode.FREEZE))
    configure(Draft(wall), seed=9)
    assert not relaid(before, wall)[frozen].any() and relaid(before, wall)[~frozen].mean() > 0.5


def test_a_reroll_stays_inside_its_cells():
    wall = plain_wall((12, 12))
    before = wall.copy()
    lay(wall, (3, 3, 9, 9), Paint(Mode.REROLL, seed=4))
    changed, inside = relaid(before, wall), box_mask(wall, (3, 3, 9, 9))
    assert changed[inside].mean() > 0.5 and not changed[~inside].any()


def test_a_pinned_joint_outlasts_a_reroll_and_wraps():
    wall = plain_wall((8, 8), seamless_y=True)
    pin(Draft(wall), Joint(True, 3, 0), 1)
    configure(Draft(wall), seed=3)
    assert wall.horizontal[0, 3] == wall.horizontal[8, 3] == 1
    lay(wall, (3, 7, 4, 8), Paint(Mode.AUTOMATIC))
    assert (wall.pinned_horizontal == FREE).all()


def test_the_nearest_joint_is_found():
    wall = plain_wall((4, 4))
    lay(wall, (0, 0, 4, 4), bond("running"))
    assert nearest_joint(wall, (1.77, 2.6)) == Joint(True, 1, 2)
    assert nearest_joint(wall, (2.4, 2.95)) == Joint(False, 2, 2)
    assert nearest_joint(wall, (4.5, 1)) is None


def test_tiles_that_fit_follow_the_hand_laid_neighbours():
    wall = plain_wall((6, 6))
    lay(wall, (0, 0, 6, 3), bond("flemish"))
    fixed = fixed_sides(wall, 2, 3)
    assert fixed == (7, FREE, FREE, FREE)
    assert len(tiles_with()) == 36 and not any(fits(tile, fixed) for tile in tiles_with())
    assert len(tiles_with(fixed)) == 3 * 3 + 3 * 2 and all(fits(tile, fixed) for tile in tiles_with(fixed))


@pytest.mark.parametrize(("seamless", "filled"), [(False, 2 * 6), (True, 5 * 6)])
def test_the_bucket_stops_at_other_paint_and_crosses_seamless_borders(seamless, filled):
    wall = plain_wall((6, 6), seamless_x=seamless)
    lay(wall, (2, 0, 3, 6), Paint(Mode.RECOLOUR, STONE))
    assert len(flood(wall, 0, 0, PATTERNS)) == filled


def test_the_bucket_tells_bonds_apart():
    assert flood(two_bonds(), 3, 1, PATTERNS).tolist() == list(range(6 * 12))


def test_a_moved_selection_keeps_its_bricks_and_the_gap_closes_with_its_surroundings():
    wall = plain_wall((20, 12))
    lay(wall, (0, 0, 20, 12), bond("running"))
    lay(wall, (2, 2, 9, 9), Paint(Mode.AUTOMATIC, STONE))
    before = wall.copy()
    selection.move(Draft(wall), (2, 2, 9, 9), (9, 1), PATTERNS)
    assert np.array_equal(made_of(wall, STONE), box_mask(wall, (11, 3, 18, 10)))
    assert np.array_equal(by_hand(wall), ~made_of(wall, STONE))
    assert np.array_equal(wall.horizontal[6:8, 13:16], before.horizontal[5:7, 4:7])


def test_a_selection_becomes_a_pattern_that_meets_itself():
    wall = plain_wall((12, 12))
    pattern = selection.as_pattern(wall, (2, 2, 11, 11), "Mine")
    assert (pattern.tiles() == tile_grid(wall.horizontal, wall.vertical)[2:11, 2:11]).all(
        axis=-1
    ).mean() > 0.4
    lay(wall, (0, 0, 12, 12), Paint(Mode.HAND, bond=pattern))
    assert not wall.released.any()
    lay(wall, (0, 0, 12, 12), bond("flemish"))
    assert selection.as_pattern(wall, (0, 0, 2, 2), "Flemish bond") == builtin_patterns()["flemish"]
    with pytest.raises(BadInput, match="at least 2"):
        selection.as_pattern(wall, (0, 0, 1, 5), "Thin")


@pytest.mark.parametrize("fill", [False, True])
@pytest.mark.parametrize("example", ["smiley", "lettering"])
def test_resizing_keeps_the_work(example, fill):
    wall = starters.example_wall(example, (32, 96))
    before = wall.copy()
    resize(Draft(wall), 40, 100, (0.5, 1), fill=fill)
    kept = selection.copy(wall, (4, 4, 36, 100))
    assert not relaid(before, kept).any() and np.array_equal(kept.material, before.material)
    assert wall.region[:4].all() == wall.region[:4].any() == fill


def test_materials_are_limited_and_only_an_unused_untuned_one_makes_room():
    wall = plain_wall((MAX_MATERIALS, 2))
    for x in range(1, MAX_MATERIALS):
        lay(wall, (x, 0, x + 1, 2), Paint(Mode.RECOLOUR, replace(CLAY, name=str(x))))
    with pytest.raises(BadInput, match="at most 32 materials"):
        lay(wall, (0, 0, 1, 1), Paint(Mode.RECOLOUR, STONE))
    lay(wall, (5, 0, 6, 2), HOLE)
    with pytest.raises(BadInput, match="Remove an unused one"):
        lay(wall, (0, 0, 1, 1), Paint(Mode.RECOLOUR, STONE))
    lay(wall, (0, 0, 1, 2), HOLE)
    lay(wall, (1, 0, 2, 1), Paint(Mode.RECOLOUR, STONE))
    assert made_of(wall, STONE).sum() == 1 and CLAY not in wall.settings.materials
    assert made_of(wall, replace(CLAY, name="7"))[:, 7].all()


def test_a_material_can_be_removed_once_it_is_painted_over():
    wall = plain_wall((3, 2))
    lay(wall, (0, 0, 1, 2), Paint(Mode.RECOLOUR, STONE))
    with pytest.raises(BadInput, match="still on the wall"):
        remove_material(Draft(wall), CLAY.name)
    lay(wall, (1, 0, 3, 2), HOLE)
    remove_material(Draft(wall), CLAY.name)
    assert wall.settings.materials == (STONE,) and find_fault(wall) is None


def test_a_tuned_material_is_pasted_as_it_looks_and_only_once():
    blue = replace(CLAY, tint="#2040c0")
    wall, clip = plain_wall((4, 2)), plain_wall((1, 2), blue)
    selection.paste(Draft(wall), clip, 0, 0)
    selection.paste(Draft(wall), clip, 2, 0)
    assert wall.settings.materials == (CLAY, replace(blue, name="Red clay 2"))
    assert wall.material[0].tolist() == [1, 0, 1, 0]


@pytest.mark.parametrize("name", starters.examples())
@pytest.mark.parametrize("cells", [None, (2, 2), (13, 50)])
def test_examples_are_sound_at_any_size(name, cells):
    wall = starters.example_wall(name, cells)
    assert find_fault(wall) is None and not wall.conflict.any() and wall.region.any()
