"""Edits that meet: nudges, pastes, panels and a busy session lose none of each other's work."""

import numpy as np
import pytest
from msgspec.structs import replace
from PySide6.QtCore import QMimeData
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from brickwall_gui.editor.features.masonry.editing import _CLIP_TYPE, _clip
from brickwall_gui.editor.state.session import LARGE_EDIT_CELLS
from brickwall_gui.files import project
from brickwall_gui.wall import starters
from brickwall_gui.wall.output import ExportSettings
from brickwall_gui.wall.paint import Mode, set_material
from tests.editor.artist import OK, RIGHT, typed
from tests.walls import CLAY, SLATE, STONE, box_mask, made_of

BOX = (2, 2, 6, 8)


def patch(artist, material, start=(2.5, 2.5), end=(5.5, 7.5)):
    artist.material(material)
    artist.keys("U")
    artist.drag(start, end)


def select_patch(artist):
    patch(artist, STONE)
    artist.keys("S")
    artist.drag((2.5, 2.5), (5.5, 7.5))


def test_export_settings_outlast_undo_and_redo(artist):
    patch(artist, STONE)
    artist.keys("Ctrl+Z")
    artist.session.remember_export(settings := ExportSettings(folder="maps"))
    assert artist.window.isWindowModified() and artist.session.document.undo_label is None
    for key, cells in (("Ctrl+Y", 24), ("Ctrl+Z", 0)):
        artist.keys(key)
        assert artist.wall.settings.export == settings and (artist.wall.material == 1).sum() == cells


def test_nudges_are_one_move_that_erases_nothing_and_the_marquee_follows_undo(artist):
    patch(artist, SLATE, (8.5, 2.5), (8.5, 7.5))
    select_patch(artist)
    before, toolbox = artist.wall.copy(), artist.window.toolbox
    artist.keys("Right", "Down", "Esc")
    assert artist.wall == before and toolbox.selection == BOX
    artist.keys(*["Right"] * 8)
    after = artist.wall.copy()
    assert np.array_equal(made_of(after, SLATE), made_of(before, SLATE))
    assert np.array_equal(made_of(after, STONE), box_mask(after, (10, 2, 14, 8)))
    artist.keys("Ctrl+Z")
    assert artist.wall == before and toolbox.selection == BOX
    artist.keys("Ctrl+Y")
    assert artist.wall == after and toolbox.selection == (10, 2, 14, 8)


def test_a_first_run_of_nudges_can_be_undone_and_stops_at_the_border(artist):
    before = artist.wall.copy()
    artist.window.brushes.set(tool="select")
    artist.window.toolbox.select(BOX)
    artist.keys(*["Left"] * 7)
    assert artist.window.toolbox.selection == (0, 2, 1, 8)
    artist.keys("Ctrl+Z")
    assert artist.wall == before


def test_a_panels_edit_drops_a_floating_paste_and_lands_nudges(artist):
    select_patch(artist)
    artist.keys("Ctrl+C", "Ctrl+V")
    artist.move((10.5, 20.5))
    artist.conflict_bar.fix.click()
    assert made_of(artist.wall, STONE).sum() == 24 and not artist.window.toolbox.pasting
    artist.window.toolbox.select(BOX)
    artist.keys("Right")
    artist.materials.sliders["moss"].slider.setValue(100)
    artist.keys("Ctrl+Z")
    assert np.array_equal(made_of(artist.wall, STONE), box_mask(artist.wall, (3, 2, 7, 8)))
    assert artist.session.document.undo_label == "Move"


@pytest.mark.parametrize(("button", "start", "end"), [("more", 7, 8), ("more", 2, 5), ("fewer", 2, 1)])
def test_palette_edits_that_wait_their_turn_add_up_within_bounds(hire, button, start, end):
    artist = hire(starters.plain_wall((4, 4), replace(CLAY, palette=("#804020",) * start)))
    artist.session.apply("Slow", lambda draft: None, LARGE_EDIT_CELLS + 1)
    for _ in range(3):
        getattr(artist.materials.controls, f"{button}_colours").click()
    assert artist.session.busy and len(artist.wall.settings.materials[0].palette) == end


def test_giving_a_list_the_keyboard_chooses_nothing(artist):
    artist.window.docks.named["Bonds"].close()
    artist.keys("F6")
    assert artist.bonds.gallery.hasFocus() and artist.brush.mode is Mode.AUTOMATIC


def test_a_tile_that_does_not_fit_says_so(artist):
    said = []
    artist.session.refused.connect(said.append)
    artist.keys("P")
    artist.drag((6, 6))
    assert not said
    artist.drag((6, 7))
    assert len(said) == 1 and "tile" in said[0]


def test_a_selection_clips_every_painting_tool(artist):
    box = (6, 12, 10, 20)
    for tool in "BLUOFTP":
        artist.keys(tool)
        artist.window.toolbox.select(box)
        if tool == "P":
            artist.material(STONE)
            artist.drag((1, 16), (15, 16))
        elif tool in "FT":
            artist.drag((8, 16), button=RIGHT)
        else:
            artist.drag((1, 2), (15, 30), button=RIGHT)
        artist.window.toolbox.finish()
        painted = ~artist.wall.region | (artist.wall.material != 0)
        assert painted.any() and not painted[~box_mask(artist.wall, box)].any(), tool
        artist.keys("Ctrl+Z")


def test_a_tuned_material_pastes_into_another_window_as_it_looks(hire):
    blue = replace(CLAY, tint="#2040c0")
    source, target = hire(starters.plain_wall((4, 6), blue)), hire()
    source.keys("Ctrl+A", "Ctrl+C")
    target.keys("Ctrl+V")
    target.drag((8, 16))
    assert target.wall.settings.materials == (CLAY, replace(blue, name="Red clay 2"))
    assert (target.wall.material == 1).sum() == 24
    contents = QMimeData()
    contents.setData(_CLIP_TYPE, b"rubbish")
    QApplication.clipboard().setMimeData(contents)
    target.keys("Ctrl+V", answers=[OK])
    assert "The copied selection" in target.messages[-1]


@pytest.mark.parametrize("name", starters.examples())
def test_any_box_survives_the_clipboard(name):
    wall, random = starters.example_wall(name), np.random.default_rng(1)
    for _ in range(8):
        (x0, x1), (y0, y1) = (
            sorted(random.choice(n + 1, 2, False).tolist()) for n in (wall.width, wall.height)
        )
        clip = _clip(wall, (x0, y0, x1, y1))
        assert project.decode(project.encode(clip), "clip") == clip


def test_the_materials_menu_tints_and_removes(artist):
    panel = artist.materials
    actions = {action.text(): action for action in panel.menu.actions()}
    patch(artist, STONE)
    artist.expect(lambda dialog: (dialog.setCurrentColor(QColor("#123456")), dialog.accept()))
    actions["Tint…"].trigger()
    actions["Remove from Wall"].trigger()
    assert artist.wall.settings.materials == (CLAY, replace(STONE, tint="#123456"))
    actions["Remove Tint"].trigger()
    artist.run("everywhere")
    actions["Remove Unused Materials"].trigger()
    assert artist.wall.settings.materials == (STONE,) and made_of(artist.wall, STONE).all()


def test_a_33rd_material_is_refused_and_none_is_lost(artist):
    said = []
    artist.session.refused.connect(said.append)
    artist.session.apply(
        "Fill up", lambda d: [set_material(d, replace(CLAY, name=f"{n}")) for n in range(31)]
    )
    full = artist.wall.settings.materials
    artist.expect(typed("One more"))
    artist.materials.duplicate()
    assert artist.wall.settings.materials == full and artist.brush.material == CLAY and "32" in said[0]
