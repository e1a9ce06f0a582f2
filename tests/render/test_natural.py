"""Broken outlines, mortar with a height of its own, and age."""

from dataclasses import replace as replace_field

import numpy as np
import pytest
from msgspec.structs import replace

from brickwall_gui.masonry.layout import Layout
from brickwall_gui.render import reach, render
from brickwall_gui.render.colour.shades import ordinary, shades
from brickwall_gui.render.form.patch import Dice, Patch
from brickwall_gui.render.form.shape import ceiling_mm, floor_mm
from brickwall_gui.render.form.weather import Weather
from brickwall_gui.render.surface import close_surface, finish
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from tests.render.walls import brick_numbers, draw, plain, random_wall

MATERIALS = builtin_materials()
ROUGH = ("ruined-brick", "fieldstone", "rock-faced", "dry-stone")
MAPS = ("basecolor", "height", "ao", "lit")


def surface(wall, size):
    return close_surface(wall, Frame.of(wall, size)).finish


def across_a_bed_joint(joint):
    """Heights down 10 mm of joint, a millimetre apart, under faces that are 5 mm high."""
    wall = random_wall(2, 2, [plain(joint=joint)])
    wall.vertical[:], wall.horizontal[:] = 5, 5
    done = surface(wall, (450, 150))
    return done.height[33:42, 20:80].mean(1)


def test_each_joint_has_its_profile():
    recessed, flush, concave, weathered, squeezed, dry = map(
        across_a_bed_joint, ("recessed", "flush", "concave", "weathered", "squeezed", "dry")
    )
    assert dry[4] < -5 and abs(recessed[4]) < 0.5 and 4 < flush[4] < 5 and squeezed[4] > 5.5
    assert concave[4] < min(concave[0], concave[-1]) - 1.5
    assert weathered[0] < weathered[-1] - 2


@pytest.mark.parametrize("stem", ROUGH)
def test_beyond_a_cut_there_is_only_mortar(stem):
    wall = random_wall(3, 6, [stem])
    frame = Frame.of(wall, (200, 140))
    to_cut = np.tile(np.linspace(-300, 375, 200, dtype=np.float32), (140, 1))
    stones = replace_field(Layout(wall, frame).stones, to_cut=to_cut)
    dice = Dice.roll(stones.table.hashes, stones.table.shade)
    joint = finish(
        Patch(MATERIALS[stem], (225, 75), frame.pixel_mm, stones, dice, Weather.over(wall, frame))
    ).mortar
    assert joint[to_cut < -4].min() > 0.99 and joint[to_cut > 60].mean() < 0.6


@pytest.mark.parametrize("stem", ("dry-stone", "rubble", "slate"))
def test_no_frayed_stone_reaches_the_middle_of_its_joint(stem):
    wall = random_wall(5, 10, [stem])
    done = close_surface(wall, Frame.of(wall, (1875, 1250), (600, 400, 1400, 900)))
    to_middle = np.minimum(done.stones.spots.to_head, done.stones.spots.to_bed)
    assert done.finish.mortar[to_middle < 0.3].min() > 0.9


def test_a_piece_is_bedded_in_the_mortar_of_the_wall():
    own = plain("#202020", name="Dark", mortar_width=10, joint="flush")
    wall = random_wall(3, 6, [plain("#c0c0c0")])
    panel = Piece(box=(100, 75, 450, 300), fill="stack", material="Dark")
    set_pieces(Draft(wall), (panel,), [own])
    done = surface(wall, (675, 450))
    round_it, within = np.s_[72:77, 150:500], np.s_[148:152, 150:500]
    assert done.colour[0][round_it].min() > 0.7 and np.ptp(done.height[round_it]) < 1.5
    assert done.colour[0][within].max() < 0.2 and done.height[within].mean() > 3


@pytest.mark.parametrize("stem", ROUGH)
def test_heights_are_not_cut_flat_by_their_range(stem):
    material = MATERIALS[stem]
    height = surface(random_wall(4, 6, [stem], cell_width_mm=300, cell_height_mm=200), (200, 200)).height
    assert ((height <= floor_mm(material)) | (height >= ceiling_mm(material))).mean() < 0.002


def test_cracks_follow_the_joints_and_most_joints_stay_whole():
    wall = random_wall(10, 20, [plain(settling=1)])
    done = surface(wall, (750, 500))
    cracked = done.height < -4
    numbers = brick_numbers(wall, (750, 500))
    joint = np.any([numbers != np.roll(numbers, step, axis) for step in (-2, 2) for axis in (0, 1)], 0)
    assert joint[cracked].mean() > 0.98 and 0.01 < cracked[joint].mean() < 0.15


def test_erosion_comes_in_zones():
    eroded = surface(random_wall(16, 48, [plain(erosion=0.6)]), (240, 240)).height < 0
    blocks = eroded.reshape(10, 24, 10, 24).mean((1, 3))  # each holds some eight bricks
    assert np.percentile(blocks, 15) < 0.1 and np.percentile(blocks, 85) > 0.4


def test_strays_are_rare_and_never_ordinary():
    red = shades(plain("#000000", strays=0.3, stray_palette=("#ff0000",)))[0] > 0.5
    assert 0.05 < red.mean() < 0.13 and not red[ordinary()].any()


@pytest.mark.parametrize("size", [(12, 20), (300, 200), (4000, 3000)])
def test_rough_walls_are_the_same_in_any_window_and_past_their_border(size):
    wall = random_wall(6, 12, ROUGH, seamless_x=True, seamless_y=True)
    wall.material[:] = np.arange(6) * 4 // 6
    (width, height), side = size, min(*size, 50)
    whole = render(wall, size, (-side, -side, side, side), MAPS)
    for name in MAPS:
        part = draw(wall, size, name, (width - 5, height - 7, width + 4, height + 3))
        assert np.array_equal(part, whole[name][side - 7 : side + 3, side - 5 : side + 4]), name


def test_reach_holds_what_a_rough_material_changes():
    wall, size = random_wall(9, 15, ["red-clay", replace(MATERIALS["ruined-brick"], settling=1)]), (270, 150)
    wall.material[:] = 1
    edited = wall.copy()
    edited.material[7, 4] = 0
    rows, columns = (draw(wall, size, "lit") != draw(edited, size, "lit")).any(2).nonzero()
    x, y = reach(wall, size)
    assert 120 - x <= columns.min() <= columns.max() < 150 + x and 70 - y <= rows.min() <= rows.max() < 80 + y


def test_a_daub_leaves_no_pits_in_the_face_that_it_covers():
    wall = random_wall(2, 2, [plain(daubs=1, joint="flush")], cell_width_mm=300, cell_height_mm=300)
    done = surface(wall, (200, 200))
    assert done.mortar.mean() > 0.25 and done.height.min() > 2


def test_a_tint_takes_every_stone_along():
    wall = random_wall(8, 16, [replace(MATERIALS["limestone"], tint="#3060d0", strays=1, blotches=0.6)])
    done = surface(wall, (160, 160))
    red, _, blue = done.colour[:, done.mortar < 0.05]
    assert (blue > red + 0.1).mean() > 0.97


def test_packing_stones_are_wedges_within_the_stone_that_they_split():
    def numbers(**changes):
        wall = random_wall(4, 4, [plain(**changes)], cell_width_mm=300, cell_height_mm=200)
        return brick_numbers(wall, (300, 200))

    whole, square, wedged = numbers(), numbers(packing=1), numbers(packing=1, angular=1)
    assert (square != wedged).mean() > 0.02
    assert all(len(np.unique(whole[wedged == part])) == 1 for part in np.unique(wedged))


def test_patina_darkens_the_wall_under_a_stone_and_not_over_it():
    wall = random_wall(2, 2, [plain(patina=1, mortar_width=40, mortar_depth=20)], cell_height_mm=150)
    wall.vertical[:], wall.horizontal[:] = 5, 5
    grey = draw(wall, (225, 150), "basecolor")[:, 10:40, 1].mean(1)  # the joint is rows 28 to 47
    assert grey[31] < 0.75 * grey[44]
