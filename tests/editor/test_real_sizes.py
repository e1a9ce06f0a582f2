"""Walls in metres and feet, rulers, and seamless walls that hold whole repeats."""

import pytest

from brickwall_gui.editor.features.masonry.repeats import RepeatBar
from brickwall_gui.editor.features.masonry.wall import WallPanel
from brickwall_gui.editor.view.rulers import ticks
from brickwall_gui.wall.model import FREE
from brickwall_gui.wall.starters import plain_wall


def enter(field, text):
    field.lineEdit().setText(text)
    field.interpretText()


def test_new_makes_a_wall_of_the_typed_size_in_whole_repeats_of_its_bond(artist):
    def fill_in(dialog):
        enter(dialog.sizes.width, "2")
        enter(dialog.sizes.height, "110 cm")
        dialog.bond.setCurrentText("English cross")
        dialog.seamless_y.click()
        dialog.accept()

    artist.keys("Ctrl+N", answers=[fill_in])
    wall = artist.wall
    assert wall.size_mm == pytest.approx((2000, 1100)) and wall.weave.shape == (16, 9) and wall.weave.all()


@pytest.mark.parametrize(("exact", "width_mm"), [(True, 3048), (False, 14 * 225)])
def test_resize_takes_the_preferred_unit(artist, exact, width_mm):
    def fill_in(dialog):
        dialog.exact.setChecked(exact)
        enter(dialog.sizes.width, "10")
        dialog.accept()

    artist.window.chrome.actions["unit-ft"].trigger()
    artist.keys("Ctrl+Alt+C", answers=[fill_in])
    assert artist.wall.size_mm == pytest.approx((width_mm, 2400))


def test_a_bond_that_does_not_fit_is_warned_of_and_one_click_mends_it(hire, qtbot):
    artist = hire(plain_wall((10, 25), seamless_y=True))
    bar = artist.window.findChild(RepeatBar)
    artist.keys("2", "Ctrl+A", "Shift+Backspace")
    qtbot.waitUntil(bar.isVisible)
    bar.fit.click()
    assert artist.wall.height == 26 and not artist.wall.released.any()
    qtbot.waitUntil(bar.isHidden)


@pytest.mark.parametrize(("typed", "brick_mm"), [("250", 250), ("28 cm", 3000 / 11), ("221", 3000 / 14)])
def test_another_brick_leaves_the_wall_its_size_and_its_bond(hire, typed, brick_mm):
    artist = hire(plain_wall((14, 20), cell_width_mm=3000 / 14))
    artist.keys("2", "Ctrl+A", "Shift+Backspace")
    panel = artist.window.part(WallPanel)
    enter(panel.numbers["cell_width_mm"], typed)
    wall = artist.wall
    assert wall.size_mm == pytest.approx((3000, 1500)) and panel.size_label.text() == "3 × 1.5 m"
    assert panel.numbers["cell_width_mm"].value() == pytest.approx(brick_mm, abs=0.05)
    assert wall.settings.cell_width_mm == pytest.approx(brick_mm) and (wall.hand != FREE).all()
    assert ("nearest brick" in artist.window.status.words.text()) == (typed != "250")


def test_rulers_label_round_lengths():
    assert [mm for mm, labelled in ticks(0, 1000, 0.2, "m") if labelled] == [0, 500, 1000]
    assert [mm for mm, labelled in ticks(0, 600, 0.3, "ft") if labelled] == pytest.approx([0, 304.8, 609.6])


def test_a_dragged_shape_shows_its_size(artist):
    readout = artist.window.ruled.readout
    artist.keys("U")
    artist.press((2.5, 2.5))
    artist.move((5.5, 9.5))
    assert readout.isVisible() and readout.text() == "0.9 × 0.6 m"
    artist.release()
    assert readout.isHidden()
