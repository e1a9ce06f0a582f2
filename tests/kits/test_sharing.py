"""Which panels an edit goes to, and that a kit stays sound, undoes and saves after any edits."""

import random
from functools import partial

import numpy as np
import pytest
from msgspec.structs import replace

from brickwall_gui.editor.features.scans.adopting import use_instead
from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.render.breaks import PATCHES, find_breaks
from brickwall_gui.render.maps import height_span_mm
from brickwall_gui.wall import selection, shapes
from brickwall_gui.wall.bonding.bonds import builtin_bonds
from brickwall_gui.wall.bonding.joints import Joint, pin
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.edits import add_coat, delete_coat, new_coat, paint_coat
from brickwall_gui.wall.document import Document
from brickwall_gui.wall.folding.edits import set_plan
from brickwall_gui.wall.kits.fading import trim_patches
from brickwall_gui.wall.kits.owning import PIECES
from brickwall_gui.wall.kits.panels import add_panel, move_panel, panel_walls, remove_panel, rename_panel
from brickwall_gui.wall.kits.patches import own_patches
from brickwall_gui.wall.kits.sharing import make_common, make_own, share_border_patches
from brickwall_gui.wall.kits.starting import add_ready_panel, start_kit
from brickwall_gui.wall.paint import Mode, Paint, paint, remove_material
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.regridding import regrid
from brickwall_gui.wall.reshape import configure, resize
from brickwall_gui.wall.starters import plain_wall
from tests.kits.making import assert_sound, names_of, piece_names, small_kit
from tests.walls import HOLE, PATTERNS, SLATE, STONE, bond, by_hand, made_of


class Editing(Document):
    def do(self, edit, **values):
        self.extend(partial(edit, **values))
        self.commit("Edit")

    def lay(self, box, what):
        self.do(paint, cells=shapes.cells_of(self.wall, [shapes.rectangle(box)]), what=what)

    def add(self, name, box, **values):
        piece = Piece(name=name, box=box, material="Slate", **values)
        self.do(set_pieces, pieces=(*self.wall.settings.pieces, piece), materials=[SLATE])


@pytest.fixture
def kit():
    return Editing(small_kit())


def test_openings_stay_in_the_panel_but_bands_of_paint_and_of_stone_go_to_all(kit):
    kit.lay((3, 2, 5, 5), HOLE)
    kit.add("Vent", (700, 700, 200, 200))
    kit.add("Band", (0, 0, 1800, 75), fill="stone")
    kit.lay((0, 10, 8, 12), bond("running", STONE))
    assert_sound(kit.wall)
    assert [int((~wall.region).sum()) for wall in kit.wall.kit.walls] == [0, 6, 0]
    assert piece_names(kit.wall) == [
        ["Plinth", "Band"],
        ["Plinth", "Vent", "Band"],
        ["Plinth", "Band", "Window"],
    ]
    assert all((by_hand(wall) & made_of(wall, STONE)).sum() == 16 for wall in kit.wall.kit.walls)


def counts(kit, material):
    """Of a material's cells: in the common wall, then in each panel."""
    return [int((made_of(wall, material) & wall.region).sum()) for wall in kit.wall.kit.walls]


def test_a_patch_stays_in_its_panel_over_whatever_becomes_common(kit):
    clay = kit.wall.settings.materials[0]
    kit.lay((0, 0, 8, 20), Paint(Mode.RECOLOUR, STONE))
    kit.lay((3, 2, 5, 5), bond("running", SLATE))
    assert counts(kit, SLATE) == [0, 6, 0] and not find_breaks(kit.wall)
    assert len({height_span_mm(wall) for wall in panel_walls(kit.wall).values()}) == 1
    kit.open_panel(1)
    with pytest.raises(BadInput, match="still on the wall"):
        kit.do(remove_material, name="Slate")
    kit.lay((0, 0, 8, 20), Paint(Mode.RECOLOUR, clay))
    kit.do(remove_material, name=STONE.name)
    assert counts(kit, SLATE) == [0, 6, 0] and counts(kit, clay) == [160, 154, 160]
    assert [int(by_hand(wall).sum()) for wall in kit.wall.kit.walls] == [0, 6, 0]
    assert_sound(kit.wall)


@pytest.mark.parametrize("material", [SLATE, STONE])
def test_the_whole_wall_painted_in_a_patched_panel_leaves_no_trace_of_the_patch_in_others(kit, material):
    kit.lay((3, 2, 5, 5), bond("running", SLATE))
    kit.lay((0, 0, 8, 20), Paint(Mode.RECOLOUR, material))
    assert counts(kit, material) == [160] * 3
    assert [int(by_hand(wall).sum()) for wall in kit.wall.kit.walls] == [0, 6, 0]


@pytest.mark.parametrize(("cure", "cells"), [(trim_patches, [0, 9, 0]), (share_border_patches, [9, 12, 9])])
def test_a_patch_at_the_border_is_a_break_until_it_is_trimmed_or_shared(kit, cure, cells):
    kit.lay((0, 2, 3, 5), bond("running", SLATE))
    kit.lay((4, 8, 5, 11), bond("running", SLATE))
    assert [found.thing for found in find_breaks(kit.wall)] == [PATCHES]
    kit.do(cure)
    assert counts(kit, SLATE) == cells and not find_breaks(kit.wall)
    assert_sound(kit.wall)


def test_a_corrected_scan_takes_the_place_of_the_old_in_every_patch(kit):
    kit.lay((3, 2, 5, 5), bond("running", SLATE))
    kit.open_panel(1)
    kit.do(use_instead, material=STONE, old="Slate")
    assert counts(kit, STONE) == [0, 6, 0]


def test_a_panel_moves_among_the_others_and_stays_open(kit):
    for _ in range(2):
        kit.do(move_panel, step=1)
        assert names_of(kit.wall) == ["window", "plain"] and kit.wall.kit.open == 1
    assert_sound(kit.wall)


def test_a_first_kit_takes_a_doors_steps_along_with_it():
    house = Editing(plain_wall((12, 40)))
    house.add("Plinth", (0, 2550, 2700, 450), fill="stone")
    house.add("Plaque", (300, 300, 300, 300), fill="stone")
    house.add("Lower", (800, 2850, 1100, 150), fill="stone")
    house.add("Upper", (900, 2700, 900, 150), fill="stone")
    house.add("Door", (900, 900, 900, 1800))
    house.do(start_kit)
    assert piece_names(house.wall)[1] == ["Plinth", "Plaque"]


def test_a_common_piece_that_is_changed_in_a_panel_changes_in_all_even_with_a_new_seed(kit):
    kit.do(
        set_pieces, pieces=[replace(kit.wall.settings.pieces[0], name="Base", box=(0, 0, 600, 300), seed=9)]
    )
    assert piece_names(kit.wall) == [["Base"], ["Base"], ["Base", "Window"]]


def test_a_new_common_piece_does_not_swallow_a_panels_own_of_the_same_seed(kit):
    kit.open_panel(None)
    kit.add(
        "Plaque", (700, 100, 200, 200), fill="stone", seed=kit.wall.kit.panels[1].wall.settings.pieces[1].seed
    )
    assert piece_names(kit.wall)[2] == ["Plinth", "Plaque", "Window"]
    assert_sound(kit.wall)


def test_filling_round_a_panels_hole_leaves_no_patch_in_the_others(kit):
    kit.lay((3, 2, 5, 5), HOLE)
    kit.do(paint, cells=np.flatnonzero(kit.wall.region), what=bond("running", STONE))
    other = kit.wall.kit.panels[1].wall
    assert (by_hand(other) & made_of(other, STONE)).all() and not kit.wall.region.all()


def test_resizing_carries_what_each_panel_owns(kit):
    kit.do(resize, width=10, height=22, anchor=(1, 1), fill=True)
    plinth, window = kit.wall.kit.panels[1].wall.settings.pieces
    assert plinth.box[2] == 2250 and window.box[:2] == (675 + 450, 450 + 150)
    assert_sound(kit.wall)


def test_opening_a_panel_is_no_step_but_undo_goes_to_the_panel_of_its_step(kit):
    kit.open_panel(1)
    assert not kit.modified and kit.undo_label is None
    kit.lay((3, 1, 5, 3), HOLE)
    kit.open_panel(None)
    kit.undo()
    assert kit.wall.kit.open == 1 and kit.wall.region.all() and not kit.modified
    kit.open_panel(0)
    kit.redo()
    assert kit.wall.kit.open == 1 and not kit.wall.region.all()


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (partial(configure, seamless_x=False), "stays seamless"),
        (partial(rename_panel, place=0, name="Window"), "would write the same files"),
        (partial(rename_panel, place=0, name=" "), "needs a name"),
        (partial(add_panel, name="window"), "Two panels are called"),
    ],
)
def test_what_would_spoil_the_kit_is_refused(kit, edit, words):
    with pytest.raises(BadInput, match=words):
        kit.extend(edit)
    assert kit.wall == small_kit()


def test_a_material_that_only_another_panel_uses_cannot_be_removed(kit):
    kit.add("Plaque", (700, 100, 200, 200), fill="stone")
    kit.open_panel(1)
    with pytest.raises(BadInput, match="still on the wall"):
        kit.do(remove_material, name="Slate")


def test_a_first_kit_has_a_window_and_a_door_unless_the_wall_has_its_own_opening():
    bare, holed = Editing(plain_wall((12, 40))), Editing(plain_wall((12, 40)))
    holed.add("Hatch", (900, 900, 600, 600))
    for each in (bare, holed):
        each.do(start_kit)
        assert_sound(each.wall)
    assert piece_names(bare.wall) == [[], [], ["Window"], ["Door"]] and bare.wall.settings.seamless_x
    assert names_of(holed.wall) == ["plain", "hatch"] and piece_names(holed.wall) == [[], [], ["Hatch"]]
    bare.undo()
    assert bare.wall == plain_wall((12, 40)) and bare.wall.variant == 0


def coat_a_box(draft, kind, box):
    add_coat(draft, coat := new_coat(draft.wall.coats, kind))
    paint_coat(draft, coat.seed, figures.rectangle(box, 0.8))


def random_edit(dice, wall):
    kit, pieces = wall.kit, wall.settings.pieces
    x, y = dice.randrange(wall.width), dice.randrange(wall.height)
    box = selection.clipped(wall, (x, y, x + dice.randint(1, 4), y + dice.randint(1, 6)))
    left, top, right, bottom = wall.box_mm(box)
    paints = [HOLE, HOLE, bond("flemish", SLATE), Paint(Mode.HAND, STONE, builtin_bonds()["english"])]
    paints += [Paint(Mode.AUTOMATIC, STONE), Paint(Mode.REROLL, seed=x), Paint(Mode.FREEZE)]
    piece = Piece(box=(left, top, right - left, bottom - top), seed=dice.randrange(4))
    edits = [
        partial(paint, cells=shapes.cells_of(wall, [shapes.rectangle(box)]), what=what) for what in paints
    ]
    edits += [
        partial(set_pieces, pieces=(*pieces, piece)),
        partial(set_pieces, pieces=dice.sample(pieces, max(len(pieces) - dice.randint(0, 1), 0))),
        partial(coat_a_box, kind=dice.choice(["moss", "wet"]), box=(left, top, right, bottom)),
        partial(delete_coat, seed=dice.randrange(2)),
        partial(pin, joint=Joint(dice.random() < 0.5, x, y), colour=dice.randint(1, 9)),
        partial(selection.move, box=box, step=(1, 2), patterns=PATTERNS),
        partial(
            configure, **dice.choice([{"seed": x}, {"seamless_y": x % 2 == 0}, {"hole_edges": "toothed"}])
        ),
        partial(resize, width=dice.randint(6, 9), height=dice.randint(16, 22), anchor=(0.5, 1), fill=True),
        partial(regrid, brick_mm=(dice.randint(200, 300), 90)),
        partial(set_plan, folds=[(left, 90)]),
        partial(add_ready_panel, ready=dice.choice(["plain", "door"])),
    ]
    if kit.open is not None:
        edits += [partial(move, sort=PIECES, things=pieces[-1:]) for move in (make_common, make_own)]
        edits += [trim_patches, share_border_patches]
        edits += [partial(add_panel, name=f"copy {dice.random()}", like=kit.open)]
        edits += [partial(remove_panel, place=kit.open)] * (len(kit.panels) > 1)
    return dice.choice(edits)


@pytest.mark.parametrize("seed", range(4))
def test_after_any_edits_the_kit_is_sound_shares_its_border_saves_and_undoes(kit, seed):
    dice, history = random.Random(seed), []
    for _ in range(16):
        kit.open_panel(dice.choice([None, *range(len(kit.wall.kit.panels))]))
        before, state = kit.wall.copy(), kit.state
        kit.do(random_edit(dice, kit.wall))
        history += [before] * (kit.state != state)
        assert_sound(kit.wall)
        common = kit.wall.kit.common
        if kit.wall.kit.open is not None and len(kit.wall.kit.panels) == len(before.kit.panels):
            for old, new in zip(before.kit.panels, kit.wall.kit.panels, strict=True):
                may_differ = new.wall is kit.wall.kit.shown or own_patches(old.wall, before.kit.common).any()
                assert may_differ or not own_patches(new.wall, common).any()
        for panel in kit.wall.kit.walls:
            whole = (panel.region & common.region & (panel.conflict == 0))[:, [0, -1]].all(1)
            assert np.array_equal(panel.vertical[whole, 0], common.vertical[whole, 0])
    assert project.decode(project.encode(kit.wall), "kit") == kit.wall
    for before in reversed(history):
        kit.undo()
        assert kit.wall == before
