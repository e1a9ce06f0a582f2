"""Each tool, through the real window."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtTest import QTest

from brickwall_gui.files.library import PATTERNS
from brickwall_gui.wall.bonding.tiles import tile_grid
from brickwall_gui.wall.model import FREE
from brickwall_gui.wall.paint import Mode
from brickwall_gui.wall.starters import plain_wall
from tests.editor.artist import CONTROL, LEFT, RIGHT, SHIFT, typed
from tests.walls import CLAY, SLATE, STONE, box_mask, by_hand, made_of, relaid


def smallest_brush(artist):
    artist.keys(*"[" * 9)
    assert artist.brush.courses == 1


def test_a_fast_stroke_has_no_gaps_and_is_one_undo_step(artist):
    before = artist.wall.copy()
    smallest_brush(artist)
    artist.keys("3")
    artist.drag((0.5, 3.5), (15.5, 3.5), (15.5, 30.5))
    after = artist.wall.copy()
    assert np.array_equal(~after.region, box_mask(after, (0, 3, 16, 4)) | box_mask(after, (15, 3, 16, 31)))
    assert artist.window.isWindowModified()
    artist.keys("Ctrl+Z")
    assert artist.wall == before and not artist.window.isWindowModified()
    artist.keys("Ctrl+Shift+Z")
    assert artist.wall == after


def test_brush_shapes_and_shift_click(artist):
    artist.keys("Shift+Q")
    artist.drag((4.5, 8.5), button=RIGHT)
    assert np.array_equal(~artist.wall.region, box_mask(artist.wall, (3, 4, 6, 13)))
    artist.drag((12.5, 8.5), button=RIGHT, modifiers=SHIFT)
    assert np.array_equal(~artist.wall.region, box_mask(artist.wall, (3, 4, 14, 13)))
    artist.keys("Q")
    artist.drag((4.5, 22.5), button=RIGHT)
    assert not artist.wall.region[22, 3] and artist.wall.region[18, 3] and not artist.wall.region[18, 4]


@pytest.mark.parametrize("tool", "BLUOTPJF")
def test_escape_cancels_the_gesture(artist, tool):
    before = artist.wall.copy()
    artist.material(STONE)
    artist.keys("2", tool)
    artist.press((4.5, 8.5))
    artist.move((11.5, 22.5))
    assert artist.wall != before
    artist.keys("Esc")
    artist.move((12.5, 25.5))
    artist.release()
    assert artist.wall == before and artist.session.document.undo_label is None
    assert artist.sees_the_renderers_pixels()


def test_a_rectangle_follows_the_pointer_and_leaves_only_its_last_shape(artist):
    artist.material(STONE)
    artist.bond("Ashlar")
    artist.keys("U")
    artist.drag((3.5, 4.5), (14.5, 30.5), (7.5, 10.5))
    expected = box_mask(artist.wall, (3, 4, 8, 11))
    assert np.array_equal(by_hand(artist.wall), expected) and np.array_equal(
        made_of(artist.wall, STONE), expected
    )
    assert artist.wall.hand[4, 4].tolist() == artist.brush.bond.tiles_at(np.array(4), np.array(4)).tolist()
    assert artist.sees_the_renderers_pixels()


def test_shift_makes_a_circle_and_a_level_line(artist):
    artist.keys("O")
    artist.drag((2.5, 2.5), (8.5, 5.5), button=RIGHT, modifiers=SHIFT)
    holes = ~artist.wall.region
    assert (holes.any(axis=0).sum(), holes.any(axis=1).sum()) == (7, 21) and not holes[2, 2]
    artist.keys("Ctrl+Z", "L")
    smallest_brush(artist)
    artist.drag((2.5, 28.5), (12.5, 30.2), button=RIGHT, modifiers=SHIFT)
    assert np.array_equal(~artist.wall.region, box_mask(artist.wall, (2, 28, 13, 29)))


def test_the_bucket_fills_up_to_a_line_and_mirrors(artist):
    artist.material(SLATE)
    artist.keys("U", "M")
    artist.drag((4.5, 0.5), (4.5, 31.5))
    artist.material(STONE)
    artist.keys("F")
    artist.drag((1, 9))
    sides = box_mask(artist.wall, (0, 0, 4, 32)) | box_mask(artist.wall, (12, 0, 16, 32))
    assert np.array_equal(made_of(artist.wall, STONE), sides)


def test_mirroring_both_ways(artist):
    artist.keys("M", "Shift+M")
    artist.drag((2.5, 4.5), (5, 9), button=RIGHT)
    region = artist.wall.region
    assert (
        not region[4, 2] and np.array_equal(region, region[::-1]) and np.array_equal(region, region[:, ::-1])
    )


def test_text_is_laid_in_brick(hire):
    if not QFontDatabase.families():
        pytest.skip("no font is installed")
    artist = hire(plain_wall((40, 40)))
    artist.material(STONE)
    artist.keys("T")
    artist.window.brush_bar.word.selectAll()
    QTest.keyClicks(artist.window.brush_bar.word, "L")
    artist.drag((20, 20))
    letter = made_of(artist.wall, STONE)
    letter = letter[letter.any(axis=1)][:, letter.any(axis=0)]
    assert len(letter) == 24 and letter[:, 0].all() and letter[-1].all() and not letter[:12, -1].any()


def test_the_eyedropper_takes_up_material_and_bond(artist):
    artist.material(STONE)
    artist.bond("Pinwheel")
    artist.drag((8, 16))
    artist.drag((1, 1), modifiers=CONTROL)
    assert (artist.brush.mode, artist.brush.material, artist.brush.tool) == (Mode.AUTOMATIC, CLAY, "brush")
    artist.bond("Running bond")
    artist.keys("I")
    artist.drag((8, 16))
    assert (artist.brush.mode, artist.brush.material, artist.brush.bond.name) == (
        Mode.HAND,
        STONE,
        "Pinwheel",
    )


def test_the_recolour_reroll_and_freeze_brushes(artist):
    before = artist.wall.copy()
    artist.material(STONE)
    artist.keys("4")
    artist.drag((3, 16), (13, 16))
    under = made_of(artist.wall, STONE)
    assert under.sum() > 60 and not relaid(before, artist.wall).any()
    artist.keys("5")
    artist.drag((3, 16), (13, 16))
    rolled = artist.wall.copy()
    assert relaid(before, rolled)[under].any() and not relaid(before, rolled)[~under].any()
    artist.keys("6")
    artist.drag((3, 16), (13, 16))
    artist.keys("R")
    changed = relaid(rolled, artist.wall)
    assert np.array_equal(by_hand(artist.wall), under) and not changed[under].any() and changed.any()
    assert artist.sees_the_renderers_pixels()


def test_the_tile_palette_shows_what_fits_and_a_tile_is_placed(artist):
    palette = artist.bonds.tiles
    assert not palette.isVisible()
    QTest.mouseClick(artist.bonds.show_tiles, LEFT)
    assert palette.isVisible() and artist.brush.tool == "tile"
    QTest.mouseClick(palette.viewport(), LEFT, pos=palette.visualItemRect(palette.item(3)).center())
    tile = palette.tiles[3]
    artist.drag((6.3, 6.3))
    assert by_hand(artist.wall).sum() == 1
    assert tuple(tile_grid(artist.wall.horizontal, artist.wall.vertical)[5, 5]) == tile
    artist.move((6.3, 7.3))
    assert len(palette.fitting) == 12 and all(other[0] == tile[1] for other in palette.fitting)
    artist.keys("N")
    artist.drag((5.7, 6.7))
    assert by_hand(artist.wall).sum() == 2 and not artist.wall.released.any()
    artist.drag((6, 6), button=RIGHT)
    assert by_hand(artist.wall).sum() == 1 and artist.wall.region.all()


def test_a_dragged_joint_is_pinned_and_its_surroundings_adapt(artist):
    before = artist.wall.copy()
    start = 8.5 + (before.horizontal[16, 8] + 1) / 12
    artist.keys("J")
    artist.drag((start, 16.52), (9, 16.5), (8.5 + 2 / 12, 16.5))
    wall = artist.wall
    assert wall.horizontal[16, 8] == wall.pinned_horizontal[16, 8] == 1 and not wall.conflict.any()
    assert not relaid(before, wall)[~box_mask(wall, (6, 13, 11, 19))].any()
    artist.drag((8.5 + 2 / 12, 16.52), button=RIGHT)
    assert (artist.wall.pinned_horizontal == FREE).all()


@pytest.fixture
def selected(artist):
    artist.material(STONE)
    artist.keys("U")
    artist.drag((2.5, 2.5), (5.5, 7.5))
    artist.keys("S")
    artist.drag((2.5, 2.5), (5.5, 7.5))
    assert artist.window.toolbox.selection == (2, 2, 6, 8)
    return artist


def test_a_selection_is_moved_nudged_and_copied(selected):
    selected.drag((3.5, 3.5), (6, 9), (9.5, 13.5))
    selected.keys("Right")
    moved = box_mask(selected.wall, (9, 12, 13, 18))
    assert np.array_equal(made_of(selected.wall, STONE), moved)
    selected.drag((10.5, 13.5), (3.5, 23.5), modifiers=CONTROL)
    assert np.array_equal(made_of(selected.wall, STONE), moved | box_mask(selected.wall, (2, 22, 6, 28)))


def test_a_paste_floats_until_it_is_placed(selected):
    selected.keys("Ctrl+X")
    cut = selected.wall.copy()
    assert (~cut.region).sum() == 24
    selected.keys("Ctrl+V")
    selected.move((10.5, 20.5))
    assert made_of(selected.wall, STONE).sum() == 24
    selected.keys("Esc")
    assert selected.wall == cut
    selected.keys("Ctrl+V")
    selected.move((12.5, 8.5))
    selected.drag((10.5, 20.5))
    assert np.array_equal(made_of(selected.wall, STONE), box_mask(cut, (8, 17, 12, 23)))
    selected.keys("Ctrl+Z")
    assert selected.wall == cut


def test_a_selection_is_rerolled_alone(selected):
    before = selected.wall.copy()
    selected.keys("R")
    changed = relaid(before, selected.wall)
    assert changed.any() and not changed[~box_mask(before, (2, 2, 6, 8))].any()


def test_a_selection_becomes_a_bond_to_paint_with(selected):
    selected.keys("Ctrl+B", answers=[typed("<i>Mine</i>")])
    assert selected.bonds.gallery.currentItem().text() == "<i>Mine</i>"
    selected.drag((8, 20))
    assert selected.wall.hand[20, 8].tolist() == PATTERNS.find("<i>Mine</i>").tiles()[20 % 6, 8 % 4].tolist()


def test_strokes_cross_the_border_in_the_repeat_view(hire):
    artist = hire(plain_wall((12, 24), seamless_x=True, seamless_y=True))
    artist.keys("W")
    artist.screen()
    assert len(artist.canvas.viewport.origins) == 9
    artist.material(STONE)
    artist.bond("Running bond")
    artist.drag((10.5, 23), (13.5, 25))
    assert by_hand(artist.wall)[[0, 0, -1, -1], [0, -1, 0, -1]].all() and not by_hand(artist.wall)[12, 6]
    artist.keys("W")
    assert artist.sees_the_renderers_pixels()


def test_conflicts_are_marked_explained_and_fixed_with_one_click(hire):
    artist = hire(plain_wall((16, 32), stitch=False))
    bar = artist.conflict_bar
    artist.keys("U")
    for name, row in (("Running bond", 4.5), ("Ashlar", 10.5)):
        assert not bar.isVisible()
        artist.bond(name)
        artist.drag((2.5, row), (12.5, row + 5))
    assert (
        by_hand(artist.wall).sum() == 11 * 12 and bar.isVisible() and "do not line up" in bar.message.text()
    )
    y, x = np.argwhere(artist.wall.conflict)[0]
    artist.move((x + 0.5, y + 0.5))
    assert "two bonds meet" in artist.window.status.cell.text()
    shown, (across, down) = artist.screen()[0], artist.canvas.viewport.cell_pixels
    assert shown[int((y + 0.5) * down), int((x + 0.5) * across), 0] > 190
    QTest.mouseClick(bar.fix, Qt.MouseButton.LeftButton)
    assert not artist.wall.conflict.any() and not bar.isVisible()
