"""Coats, painted through the real window."""

import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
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
    artist.keys("Shift+C")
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
    assert artist.brush.size == pytest.approx(9 * 1.2)


def test_the_list_edits_the_coat(artist):
    panel = panel_of(artist)
    click(panel.kinds["paint"])
    artist.keys("U")
    artist.drag((1, 2), (15, 30), (4, 10))
    assert [amount_at(artist.wall.coats[0], x, 500) for x in (600, 1200)] == [1, 0]

    panel.stack.strength.number.setValue(40)
    panel.stack.list.item(0).setText("Sign")
    panel.stack.list.item(0).setCheckState(Qt.CheckState.Unchecked)
    assert (named(artist.wall, "Sign").strength, named(artist.wall, "Sign").visible) == (0.4, False)
    click(panel.stack.buttons["delete"])
    assert not artist.wall.coats and panel.stack.list.count() == 0


def test_a_sign_fits_its_box_and_stays_an_object_after_saving(artist, hire, tmp_path):
    artist.run("sign")
    artist.drag((2, 8), (4, 16))
    QTest.keyClicks(artist.canvas, "I")
    artist.keys("Return")
    assert [amount_at(artist.wall.coats[0], 675, y) for y in (570, 630, 1170, 1230)] == [0, 1, 1, 0]
    artist.keys("B", "3")
    artist.drag((12, 28))
    project.save(artist.wall, path := tmp_path / "sign.brickwall")

    artist = hire(project.load(path))
    inspector = artist.window.inspector
    artist.keys("V")
    artist.drag((3, 12), (5, 12), (7, 12))
    assert [amount_at(artist.wall.coats[0], x, 900) for x in (675, 1575)] == [0, 1]
    inspector.shared.box["Height"].setValue(300)
    inspector.shared.begin_typing()
    QTest.keyClicks(inspector.shared.text, "HI")
    QTest.keyClick(inspector.shared.text, Qt.Key.Key_Return)
    artist.expect(lambda dialog: (dialog.setCurrentColor(QColor("#123456")), dialog.accept()))
    inspector.form(artist.window.picked.decals).swatches[0].click()
    [sign] = artist.wall.coats
    assert (sign.text, sign.colour, sign.box[3]) == ("HI", "#123456", pytest.approx(300, abs=2))
    artist.keys("Esc")
    assert artist.sees_the_renderers_pixels()
    artist.keys(*["Ctrl+Z"] * 4)
    assert artist.wall == project.load(path)


def test_the_bucket_coats_the_bricks_and_leaves_the_pieces_on_them(artist):
    artist.keys("U", "X")
    artist.drag((4, 8), (8, 16))
    artist.keys("C", "F")
    artist.drag((1, 1))
    assert [amount_at(artist.wall.coats[0], x, 900) > 0 for x in (880, 920, 1780, 1820)] == [1, 0, 0, 1]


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


def test_a_logo_makes_a_mosaic_in_its_two_colours_or_in_materials(artist, tmp_path):
    logo = Image.new("RGB", (80, 40), "#1040c0")
    logo.paste("#d8c8a0", (21, 11, 61, 31))
    logo.reduce(2).save(path := tmp_path / "logo.png")  # with mixed colours along the edge
    artist.run("mosaic", typed(path))
    artist.drag((2, 4), (14, 22))
    [mosaic] = artist.wall.coats
    assert mosaic.kind == "mosaic" and sorted(mosaic.palette) == ["#1040c0", "#d8c8a0"]
    form = artist.window.inspector.form(artist.window.picked.decals)
    form.build.menu().actions()[1].trigger()
    inner, border, outside = artist.wall.material[[13, 5, 30], 8]
    assert not artist.wall.coats and len({inner, border, outside}) == 3


def test_weather_is_one_step_or_none(hire):
    artist = hire(bare_wall((4, 8)))
    artist.keys("Ctrl+Alt+W", answers=[reject])
    assert not artist.wall.coats
    artist.keys("Ctrl+Alt+W", answers=[accept])
    assert len(artist.wall.coats) == 5
    artist.keys("Ctrl+Z")
    assert not artist.wall.coats
