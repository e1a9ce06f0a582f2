"""What newcomers tripped on."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.laying import is_laid_as
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.pieces import presets
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.starters import empty_wall, plain_wall
from tests.editor.artist import button, export_to, reject
from tests.walls import PATTERNS, made_of


def test_export_again_repeats_the_last_export_that_happened(artist, tmp_path):
    def rename(dialog):
        dialog.name.setText("other")
        dialog.accept()

    (tmp_path / "other_ao.png").write_text("mine")
    artist.keys("Ctrl+E", answers=[export_to(tmp_path, 20)])
    artist.keys("Ctrl+E", answers=[rename, lambda box: box.defaultButton().click(), reject])
    artist.keys("F5")
    assert [path.read_text() for path in tmp_path.glob("other*")] == ["mine"]


def test_another_size_replaces_an_export_only_when_asked(artist, tmp_path):
    artist.keys("Ctrl+E", answers=[export_to(tmp_path, 20)])
    artist.keys("Ctrl+E", answers=[export_to(tmp_path, 10), button("Replace")])
    assert artist.wall.settings.export.size == (10, 10)


def test_a_click_on_a_number_lets_typing_replace_it(artist):
    field = artist.window.brush_bar.courses
    field.setFocus(Qt.FocusReason.MouseFocusReason)
    artist.qtbot.waitUntil(field.lineEdit().hasSelectedText)
    QTest.keyClicks(field, "12")
    QTest.keyClick(field, Qt.Key.Key_Return)
    assert artist.brush.courses == 12


def test_a_stroke_that_changes_nothing_says_why(hire):
    artist = hire(plain_wall((8, 12)))
    artist.drag((4, 6))
    assert "Red clay in this bond already" in artist.window.status.words.text()


def test_arrow_keys_move_a_selection_with_the_brush_in_hand(artist):
    artist.keys("S")
    artist.drag((2.5, 2.5), (4.5, 4.5))
    artist.keys("B", "Right", "M")
    assert artist.session.selection == (3, 2, 6, 5) and "painted twice" in artist.window.status.words.text()


def test_a_course_passes_behind_quoins():
    wall, ready = plain_wall(), presets.builtin_presets()
    quoins = presets.in_box(ready["Quoins"], wall, presets.usual_box(ready["Quoins"], wall, (0, 0)))
    set_pieces(Draft(wall), [quoins], builtin_materials().values())
    assert presets.place_in_order(ready["Soldier course"], wall) == 0


def test_use_on_whole_wall_fills_an_empty_or_untouched_wall_like_the_thumbnail(hire):
    cobbles = builtin_materials()["cobbles"]
    for start in (empty_wall((8, 24)), plain_wall((8, 24), bond=PATTERNS[0])):
        artist = hire(start)
        artist.material(cobbles)
        artist.materials.use_everywhere()
        assert made_of(artist.wall, cobbles).all() and is_laid_as(artist.wall, cobbles.laying)
