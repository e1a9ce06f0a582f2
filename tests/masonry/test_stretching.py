"""A building keeps its work when a face changes its length, a fold moves or a chimney needs room."""

import numpy as np
import pytest

from brickwall_gui.solid.path import Path
from brickwall_gui.wall.bonding.bonds import builtin_bonds
from brickwall_gui.wall.bonding.repeats import fitting_cells
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.edits import add_coat, new_coat, paint_coat
from brickwall_gui.wall.coats.texture import TexelBox
from brickwall_gui.wall.folding.folds import corner, house
from brickwall_gui.wall.folding.refolding import move_fold, set_face_length
from brickwall_gui.wall.pieces.parts import footprint
from brickwall_gui.wall.pieces.piece import STONE, Piece, Ring
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.starters import plain_wall
from brickwall_gui.wall.top.edits import add_chimney, set_top
from brickwall_gui.wall.top.shapes import gable

BONDS = [None, "running", "flemish"]


def hut(bond=None, plan=None):
    options = {"bond": builtin_bonds()[bond]} if bond else {}
    wall = plain_wall((36, 24), **options, **(plan or house(2700, 1350)).settings)
    stone = {"fill": STONE, "material": wall.settings.materials[0].name}
    set_top(Draft(wall), gable(wall, 450))
    pieces = [
        Piece(name="Plinth", box=(0, 1650, 8100, 150), **stone),
        Piece(name="Quoins", box=(2700, 450, 300, 1350), shape="quoins", **stone),
        Piece(name="Door", box=(1125, 750, 450, 1050)),
    ]
    set_pieces(Draft(wall), pieces)
    return wall


def spans(wall):
    return [piece.box[::2] for piece in wall.settings.pieces]


@pytest.mark.parametrize("bond", BONDS)
@pytest.mark.parametrize(("face", "length"), [(0, 3700), (2, 1900)])
def test_a_house_gets_the_exact_length_and_stays_closed_with_its_work(bond, face, length):
    wall = hut(bond)
    before, draft = wall.copy(), Draft(wall)
    set_face_length(draft, face, length)
    assert wall.settings.folds == house(length, 1350).folds and Path(wall, -340, 0).closed
    assert spans(wall) == [(0, 2 * (length + 1350)), (length, 300), (length / 2 - 225, 450)]
    assert {(length, 450), (length + 675, 0)} <= set(wall.top_line)
    assert wall.settings.cell_width_mm == pytest.approx(225, rel=0.08)
    assert not wall.conflict.any() and not wall.released.any()
    assert (wall.hand >= 0).all() == bool(bond)
    draft.change.inverse().apply(wall)
    assert wall == before


def test_a_house_is_offered_no_resize_that_would_open_it():
    flat, folded = (
        plain_wall((35, 4), bond=builtin_bonds()["true-flemish"], **plan)
        for plan in ({"seamless_x": True}, house(2700, 1237.5).settings)
    )
    assert (fitting_cells(flat, []), fitting_cells(folded, [])) == ((36, 4), (35, 4))


def test_paint_stays_on_its_face():
    wall = hut()
    add_coat(Draft(wall), coat := new_coat([], "moss"))
    paint_coat(Draft(wall), coat.seed, figures.rectangle((3000, 600, 3600, 1200)))
    set_face_length(Draft(wall), 0, 3700)
    at = [TexelBox.over(4, (x, 900, x + 1, 901), 0) for x in (3300, 4300)]
    assert [bool(wall.coats[0].texture.shifted(box, 0, 0).any()) for box in at] == [False, True]


@pytest.mark.parametrize(("plan", "door"), [(house(2700, 1350), 900), (corner(2700, 5400), 1125)])
def test_quoins_follow_a_dragged_fold_and_in_a_ring_so_does_the_rest(plan, door):
    wall = hut(plan=plan)
    move_fold(Draft(wall), 2700, -450)
    assert spans(wall) == [(0, 8100), (2250, 300), (door, 450)]


@pytest.mark.parametrize("bond", BONDS)
def test_a_chimney_on_the_ridge_leaves_the_eaves_and_the_door_as_high_as_they_were(bond):
    wall = hut(bond)
    add_chimney(Draft(wall), 3375)
    height = wall.size_mm[1]
    assert (height, height - wall.top_line[0][1], height - wall.settings.pieces[2].box[1]) == (
        2175,
        1350,
        1050,
    )
    assert not wall.conflict.any() and np.all(wall.hand >= 0) == bool(bond)


def test_a_deep_ring_round_a_piece_squeezed_to_a_sliver_is_laid():
    wall = plain_wall((2, 2))
    name = wall.settings.materials[0].name
    ring = Ring(material=name, depth=2000, pitch=2000, keystone=name)
    set_pieces(Draft(wall), [Piece(box=(-300, -300, 3000, 37.5), shape="ellipse", ring=ring)])
    assert footprint(wall.settings.pieces[0]).is_valid
