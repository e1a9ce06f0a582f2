"""What an artist without the manual expects of a smiley, a sign and a gable."""

import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPlainTextEdit, QPushButton, QRadioButton

from brickwall_gui.masonry.probing import Probe
from brickwall_gui.wall.bonding.bonds import builtin_bonds
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.paint import Mode
from brickwall_gui.wall.starters import empty_wall, example_wall, plain_wall
from tests.editor.artist import PATIENCE_MS
from tests.editor.test_scans import drop
from tests.scans.made import maps_of, write_set

RED, STONE, SLATE = (builtin_materials()[key] for key in ("red-clay", "sandstone", "slate"))
RUNNING, FLEMISH = (builtin_bonds()[key] for key in ("running", "true-flemish"))


@pytest.mark.parametrize("bond", [RUNNING, FLEMISH])
def test_a_material_brings_its_bond_until_one_is_chosen(hire, bond):
    artist, held = hire(plain_wall((8, 12), RED, bond)), []
    for material in (STONE, RED, STONE):
        artist.material(material)
        held.append(artist.brush.in_hand(artist.wall))
    assert held == ["Sandstone, automatic", f"Red clay, {bond.name}", "Sandstone, automatic"]
    artist.bond("Stack bond")
    artist.material(RED)
    assert artist.brush.in_hand(artist.wall) == "Red clay, Stack bond"


def test_another_wall_starts_with_masonry_in_hand_and_its_materials_in_view(hire):
    artist = hire(example_wall("smiley", (8, 24)))
    gallery = artist.materials.gallery
    artist.window.brushes.take_up(mode=Mode.HOLE)
    artist.session.open(plain_wall((8, 12), SLATE), None)
    artist.qtbot.waitUntil(lambda: gallery.item(2).text() == "Slate")
    assert [gallery.item(row).text() for row in (0, 1)] == ["Red clay", "Sandstone"]
    assert artist.brush.in_hand(artist.wall) == "Slate, automatic"


def test_long_text_stays_on_the_wall_and_takes_the_coat_chosen_meanwhile(hire):
    artist = hire(plain_wall((8, 24)))
    artist.keys("T")
    artist.drag((1, 12))
    QTest.keyClicks(artist.canvas, "Bakery and Sons")
    artist.window.brushes.take_up_coat("paint")
    artist.keys("Return")
    [sign] = artist.wall.coats
    assert (sign.kind, sign.text) == ("paint", "Bakery and Sons")
    assert (sign.bounds[0], sign.bounds[2]) == pytest.approx((0, 0.9 * 1800), abs=5)
    artist.keys("Ctrl+Z")
    assert not artist.session.document.modified


@pytest.mark.parametrize("x", [700, 800, 900])
def test_the_smallest_eraser_takes_one_brick_of_flemish_bond(hire, x):
    artist = hire(plain_wall((8, 12), RED, FLEMISH))
    points = [(along, y) for y in (335, 410, 485) for along in range(410, 1300, 56)]
    before, erased = (
        np.array([Probe(artist.wall).identity(each) for each in points]),
        Probe(artist.wall).identity((x, 410)),
    )
    artist.keys("E")
    artist.window.brushes.resize(1)
    artist.drag((x / 225, 410 / 75), ((x + 2) / 225, 410 / 75))
    assert [Probe(artist.wall).stone(each) is None for each in points] == (before == erased).tolist()


def test_the_chimney_button_stays_down_until_the_click(hire):
    artist = hire(empty_wall((12, 40)))
    artist.run("chimney")
    [chimney] = (each for each in artist.window.findChildren(QPushButton) if each.text() == "Chimney")
    assert chimney.isChecked()
    artist.drag((6, 6))
    assert not chimney.isChecked()


def test_an_import_that_is_only_taken_in_hand_leaves_the_picked_stone_alone(artist, tmp_path):
    def only_in_hand(dialog):
        next(each for each in dialog.findChildren(QRadioButton) if "in hand" in each.text()).click()
        dialog.accept()

    write_set(tmp_path / "yard", maps_of())
    artist.keys("V")
    artist.drag((4.4, 6.5))
    assert artist.window.picked.refs
    drop(artist, tmp_path / "yard", only_in_hand)
    artist.qtbot.waitUntil(lambda: artist.brush.material.scan is not None, timeout=PATIENCE_MS)
    assert artist.wall.settings.stones == () and artist.brush.tool == "brush"


def test_a_sign_retyped_longer_stays_on_the_wall(hire):
    artist = hire(plain_wall((8, 24)))
    artist.window.brushes.take_up_coat("paint")
    artist.keys("T")
    artist.drag((2, 12))
    QTest.keyClicks(artist.canvas, "Bar")
    artist.keys("Return")
    artist.window.inspector.findChild(QPlainTextEdit).setPlainText("Bakery and Sons")
    artist.keys("B")
    [sign] = artist.wall.coats
    assert sign.text == "Bakery and Sons"
    assert (sign.bounds[0], sign.bounds[2]) == pytest.approx((0, 1800), abs=5)
