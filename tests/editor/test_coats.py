"""Coats, painted through the real window."""

import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from brickwall_gui.editor.features.coats.feature import Coats
from brickwall_gui.editor.view.input import Pointer
from brickwall_gui.files import project
from tests.coats.coated import amount_at, bare_wall, named
from tests.editor.artist import LEFT, PATIENCE_MS, accept, reject, typed


@pytest.fixture
def artist(hire):
    return hire(bare_wall((16, 32)))


def panel_of(artist):
    artist.keys("C")
    return artist.window.findChild(Coats).panel


def click(button):
    QTest.mouseClick(button, LEFT)


def test_moss_is_one_key_and_one_stroke_and_is_recovered(artist, home):
    bare = artist.wall.copy()
    artist.keys("C")
    artist.drag((2, 28), (7, 28), (12, 28))
    [moss] = artist.wall.coats
    assert moss.kind == "moss" and amount_at(moss, 1600, 2100) == pytest.approx(0.75, abs=0.01)
    assert artist.sees_the_renderers_pixels()
    artist.recovery.timer.start(0)
    artist.qtbot.waitUntil(lambda: any(home.glob("recovery/*.brickwall")), timeout=PATIENCE_MS)
    assert project.load(*home.glob("recovery/*.brickwall")) == artist.wall
    artist.drag((7, 28), button=Qt.MouseButton.RightButton)
    assert amount_at(artist.wall.coats[0], 1600, 2100) < 0.2
    artist.keys("Ctrl+Z", "Ctrl+Z")
    assert artist.wall == bare


def test_a_light_pen_lays_less_and_mirrors_and_bracket_keys_apply(artist):
    artist.keys("C", "M")
    artist.window.toolbox.press(Pointer((3, 10), pressure=0.4))
    artist.window.toolbox.release()
    [moss] = artist.wall.coats
    seen = [amount_at(moss, x, 750) for x in (675, 3600 - 675, 1000)]
    assert seen == pytest.approx([0.3, 0.3, 0], abs=0.01)
    artist.canvas.setFocus()
    artist.keys("]")
    assert artist.window.findChild(Coats).kit.now.size_mm == 1080


def test_shapes_and_text_are_one_step_each_and_the_list_edits_the_coat(artist):
    panel = panel_of(artist)
    click(panel.kinds["paint"])
    click(panel.ways["rectangle"])
    artist.drag((1, 2), (15, 30), (4, 10))
    assert [amount_at(artist.wall.coats[0], x, 500) for x in (600, 1200)] == [1, 0]
    click(panel.ways["text"])
    panel.text.text.setPlainText("I")
    artist.drag((10, 16))
    assert [amount_at(artist.wall.coats[0], 2250, y) for y in (1060, 1340, 1360)] == [1, 1, 0]
    artist.keys("Ctrl+Z")
    assert [amount_at(artist.wall.coats[0], x, y) for x, y in [(600, 500), (2250, 1200)]] == [1, 0]

    panel.stack.strength.number.setValue(40)
    panel.stack.list.item(0).setText("Sign")
    panel.stack.list.item(0).setCheckState(Qt.CheckState.Unchecked)
    assert (named(artist.wall, "Sign").strength, named(artist.wall, "Sign").visible) == (0.4, False)
    click(panel.stack.buttons["delete"])
    assert not artist.wall.coats and panel.stack.list.count() == 0


def test_a_sign_fits_its_box_and_can_be_moved_until_something_else_is_done(artist):
    panel = panel_of(artist)
    click(panel.kinds["paint"])
    click(panel.ways["text"])
    panel.text.text.setPlainText("I")
    bare = artist.wall.copy()

    def paint_at(*xs):
        return [amount_at(artist.wall.coats[0], x, 900) for x in xs]

    artist.drag((2, 8), (4, 16))
    assert paint_at(675, 1575) == [1, 0]
    assert [amount_at(artist.wall.coats[0], 675, y) for y in (570, 630, 1170, 1230)] == [0, 1, 1, 0]
    artist.drag((3, 12), (5, 12), (7, 12))
    assert paint_at(675, 1575) == [0, 1]
    artist.keys("Ctrl+Z")
    assert paint_at(675, 1575) == [1, 0]
    artist.keys("Ctrl+Y")
    artist.press((7, 12))
    artist.move((11, 12))
    artist.keys("Esc")
    artist.release()
    assert paint_at(1575, 2475) == [1, 0]
    panel.stack.strength.number.setValue(40)
    artist.drag((7, 12), (9, 20))
    assert paint_at(1575) == [1] and artist.wall.coats[0].strength == 0.4
    artist.keys("Ctrl+Z", "Ctrl+Z")
    artist.drag((10, 16))
    artist.drag((10, 16), (12, 16))
    artist.drag((12, 16), (14, 16))
    assert [amount_at(artist.wall.coats[0], x, 1200) for x in (2250, 2700, 3150)] == [0, 0, 1]
    artist.keys(*["Ctrl+Z"] * 5)
    assert artist.wall == bare


def test_the_eraser_rubs_out_the_coat_in_hand_and_a_material_returns_to_bricks(artist):
    artist.keys("C")
    artist.drag((2, 28), (12, 28))
    artist.keys("E")
    artist.drag((7, 28))
    assert artist.wall.region.all() and amount_at(artist.wall.coats[0], 1600, 2100) < 0.2
    artist.choose(artist.materials.gallery, "Rubble")
    artist.drag((7, 5))
    assert artist.wall.settings.materials[artist.wall.material[5, 7]].name == "Rubble"
    artist.keys("E")
    artist.drag((7, 5))
    assert not artist.wall.region[5, 7]
    for keys, x in ((["C"], 3), (["E", "C"], 13)):
        artist.keys(*keys)
        artist.drag((x, 15))
        assert amount_at(artist.wall.coats[0], 225 * x, 1125) > 0.7


def test_a_picture_makes_a_mosaic_in_its_colours_or_in_materials(artist, tmp_path):
    Image.new("RGB", (40, 20), "#d8c8a0").save(tmp_path / "sand.png")
    panel = panel_of(artist)
    click(panel.kinds["mosaic"])
    artist.expect(typed(tmp_path / "sand.png"))
    click(panel.ways["picture"])
    artist.drag((1, 3), (5, 4))
    [mosaic] = artist.wall.coats
    assert mosaic.texture.channels == 4 and [amount_at(mosaic, 1000, y) for y in (460, 510)] == [1, 0]
    panel.picture.use.setCurrentIndex(panel.picture.use.findData("materials"))
    artist.drag((10, 20))
    assert artist.wall.coats == (mosaic,) and artist.wall.material[20, 10] != artist.wall.material[0, 0]


def test_weather_is_one_step_or_none(hire):
    artist = hire(bare_wall((4, 8)))
    artist.keys("Ctrl+Alt+W", answers=[reject])
    assert not artist.wall.coats
    artist.keys("Ctrl+Alt+W", answers=[accept])
    assert len(artist.wall.coats) == 5
    artist.keys("Ctrl+Z")
    assert not artist.wall.coats
