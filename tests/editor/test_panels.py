"""Panels, dialogs and the window's habits."""

import re

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QColor, QDragEnterEvent, QDropEvent, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QScrollBar,
)

from brickwall_gui.editor.view.live_slider import LiveSlider
from brickwall_gui.files.library import MATERIALS
from brickwall_gui.resources import DOCS
from brickwall_gui.wall import starters
from brickwall_gui.wall.materials.material import CONTROLS
from tests.editor.artist import LEFT, OK, PLAIN, pixels_of, reject, typed
from tests.files.test_images import CELLS, GREY
from tests.walls import CLAY, STONE, by_hand, made_of

MASK = CELLS.repeat(16, axis=0).repeat(6, axis=1)


def drag_slider(live, *shares, escape=False):
    slider = live.slider
    slider.setFixedWidth(200)
    places = [
        QPoint(round(7 + 186 * share), slider.height() // 2)
        for share in (slider.value() / slider.maximum(), *shares)
    ]
    QTest.mousePress(slider, LEFT, pos=places[0])
    for place in places[1:]:
        QTest.mouseMove(slider, place)
    if escape:
        QTest.keyClick(slider, Qt.Key.Key_Escape)
        QTest.mouseMove(slider, places[0] + QPoint(20, 0))
    QTest.mouseRelease(slider, LEFT, pos=places[-1])


def test_a_material_slider_is_live_one_undo_step_and_cancelled_by_escape(artist):
    moss = artist.materials.sliders["moss"]
    drag_slider(moss, 0.5, 1.1)
    assert artist.wall.settings.materials[0].moss == 1 and artist.sees_the_renderers_pixels()
    drag_slider(moss, 0.5, escape=True)
    assert artist.wall.settings.materials[0].moss == 1 and moss.number.value() == 100
    artist.keys("Ctrl+Z")
    assert artist.wall.settings.materials == (CLAY,) and moss.number.value() == round(100 * CLAY.moss)


def test_a_drag_from_a_sliders_track_follows_the_pointer_in_one_undo_step(artist):
    moss = artist.materials.sliders["moss"]
    slider, left = moss.slider, Qt.MouseButton.LeftButton
    middle = slider.rect().center()
    QTest.mousePress(slider, left, pos=middle)
    assert 45 <= moss.number.value() <= 55
    QTest.mouseMove(slider, slider.rect().bottomRight())
    QTest.mouseRelease(slider, left, pos=slider.rect().bottomRight())
    assert artist.wall.settings.materials[0].moss == 1 and not slider.isSliderDown()
    artist.keys("Ctrl+Z")
    assert artist.wall.settings.materials == (CLAY,)


def test_every_material_number_can_be_set_to_both_ends(artist):
    for field in (control.field for control in CONTROLS):
        live, ends = artist.materials.sliders[field], []
        for key in (Qt.Key.Key_End, Qt.Key.Key_Home):
            QTest.keyClick(live.slider, key)
            ends.append(getattr(artist.wall.settings.materials[0], field))
        assert ends[0] > ends[1]
    MATERIALS.load(MATERIALS.keep(artist.wall.settings.materials[0]))


def test_a_colour_and_a_photo_are_chosen_and_the_material_is_reused(hire, tmp_path):
    artist = hire()
    panel = artist.materials
    artist.expect(lambda dialog: (dialog.setCurrentColor(QColor("#123456")), dialog.accept()))
    panel.controls.swatches[1].click()
    GREY.save(tmp_path / "face.jpg")
    artist.expect(typed(tmp_path / "face.jpg"), typed("Mine & co"))
    panel.controls.toggle_photo()
    panel.save()
    assert artist.wall.settings.materials[0].palette[1] == "#123456"
    panel.reset()
    assert artist.wall.settings.materials == (CLAY,)

    other = hire()
    other.choose(other.materials.gallery, "Mine & co")
    other.materials.use_everywhere()
    mine = other.wall.settings.materials[-1]
    assert mine.photo and mine.palette[1] == "#123456" and made_of(other.wall, mine).all()


def test_the_look_settings_relay_the_wall_and_are_undone(artist):
    panel, start = artist.wall_panel, artist.wall.copy()
    artist.keys("F8")
    drag_slider(panel.sliders["coursing"], 0.2, 1.1)
    assert (artist.wall.vertical[:, 1:] == artist.wall.vertical[:, :-1]).all()
    panel.numbers["max_run_x"].setValue(2)
    assert (artist.wall.vertical[:, 1:] == artist.wall.vertical[:, :-1]).mean() < 0.72
    panel.numbers["cell_height_mm"].setValue(150)
    QTest.keyClick(panel.switches["seamless_x"], Qt.Key.Key_Space)
    QTest.keyClick(panel.edges, Qt.Key.Key_Down)
    assert np.array_equal(artist.wall.vertical[:, 0], artist.wall.vertical[:, -1])
    assert artist.wall.settings.hole_edges == "toothed" and artist.sees_the_renderers_pixels()
    artist.keys(*["Ctrl+Z"] * 5)
    assert artist.wall == start and panel.numbers["max_run_x"].text() == "No limit"


@pytest.mark.parametrize("name", starters.examples())
def test_new_offers_each_example(artist, name):
    def choose(dialog):
        artist.choose(dialog.gallery, starters.examples()[name].title)
        dialog.accept()

    artist.keys("Ctrl+N", answers=[choose])
    assert artist.wall == starters.example_wall(name)


def test_new_takes_sizes_and_seamless_axes(artist):
    def fill_in(dialog):
        assert dialog.bond.currentText() == "Running bond"
        dialog.bond.setCurrentText("Automatic")
        for box, value in ((dialog.columns, 10), (dialog.courses, 7), (dialog.brick_length, 400)):
            box.setValue(value)
        dialog.seamless_y.click()
        dialog.accept()

    artist.keys("Ctrl+N", answers=[fill_in])
    assert artist.wall == starters.plain_wall((10, 7), cell_width_mm=400.0, seamless_y=True)


def test_resize_keeps_the_work_and_is_undone(artist):
    before = artist.wall.copy()
    artist.keys("Ctrl+Alt+C", answers=[lambda dialog: (dialog.columns.setValue(30), dialog.accept())])
    assert artist.wall.width == 30 and np.array_equal(artist.wall.horizontal[:, :16], before.horizontal)
    assert artist.sees_the_renderers_pixels()
    artist.keys("Ctrl+Z")
    assert artist.wall == before and artist.sees_the_renderers_pixels()


def import_as(label, *, invert=False):
    def answer(dialog):
        dialog.stretch.click()
        dialog.invert.setChecked(invert)
        dialog.paint.setCurrentText(label)
        assert "288 of 576 cells" in dialog.summary.text()
        dialog.accept()

    return answer


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")  # its newer signature is missing in older Qt
def test_a_mask_comes_by_menu_paste_or_drop(hire, tmp_path):
    artist = hire(starters.plain_wall((18, 32)))
    GREY.save(path := tmp_path / "mask.png")
    artist.keys("Ctrl+I", answers=[typed(path), import_as("Hole")])
    assert np.array_equal(artist.wall.region, ~MASK)

    QApplication.clipboard().setImage(QImage(str(path)))
    artist.keys("Ctrl+V", answers=[import_as("Bond: Ashlar", invert=True)])
    assert np.array_equal(by_hand(artist.wall), ~MASK)

    artist.material(STONE)
    artist.expect(import_as("Automatic wall"))
    contents = QMimeData()
    contents.setUrls([QUrl.fromLocalFile(path)])
    how = Qt.DropAction.CopyAction, contents, LEFT, PLAIN
    QApplication.sendEvent(artist.window, QDragEnterEvent(QPoint(600, 300), *how))
    QApplication.sendEvent(artist.window, QDropEvent(QPointF(600, 300), *how))
    artist.wait_for_dialogs()
    assert np.array_equal(made_of(artist.wall, STONE), MASK)


def test_a_mask_that_selects_nothing_or_is_no_image_says_so(artist, tmp_path):
    def raise_threshold(dialog):
        dialog.threshold.setValue(250)
        assert re.search("selects nothing.*Try inverting", dialog.summary.text())
        dialog.reject()

    GREY.save(path := tmp_path / "mask.png")
    artist.keys("Ctrl+I", answers=[typed(path), raise_threshold])
    path.write_text("<b>no picture</b>")
    artist.keys("Ctrl+I", answers=[typed(path), OK])
    assert "not an image" in artist.messages[-1] and not artist.window.isWindowModified()


def test_docks_and_theme_are_remembered(hire):
    first = hire()
    icon = first.window.chrome.actions["save"].icon
    brightness = {}
    for name in ("dark", "light"):
        first.window.chrome.actions[f"theme-{name}"].trigger()
        pixels = pixels_of(icon().pixmap(22).toImage())
        brightness[name] = (
            pixels[pixels[..., 3] > 200][:, :3].mean(),
            QApplication.palette().window().color().value(),
        )
    assert (
        brightness["dark"][0]
        > brightness["dark"][1] + 100
        < brightness["light"][1]
        > brightness["light"][0] + 100
    )
    first.window.docks.named["Bonds"].close()
    first.window.close()
    second = hire()
    assert second.window.theme == "light" and not second.window.docks.named["Bonds"].isVisible()
    second.keys("F6")
    assert second.window.docks.named["Bonds"].isVisible()


def test_the_window_fits_a_small_screen_and_the_keyboard_reaches_every_control(artist):
    window = artist.window
    assert window.minimumSizeHint().width() < 1366 and window.minimumSizeHint().height() < 680
    in_menus = {action for menu in window.chrome.menus.values() for action in menu.actions()}
    assert in_menus >= set(window.chrome.actions.values())
    for panel in (artist.bonds, artist.materials, artist.wall_panel):
        for kind in (QAbstractButton, QAbstractSlider, QAbstractSpinBox, QComboBox):
            for control in panel.findChildren(kind):
                has_a_number = isinstance(control.parent(), LiveSlider) and isinstance(
                    control, QAbstractSlider
                )
                if not (isinstance(control, QScrollBar) or has_a_number):
                    assert control.focusPolicy().value & Qt.FocusPolicy.TabFocus.value
                    assert control.accessibleName() or control.text()


def test_every_tool_has_words_for_its_tooltip(artist):
    tips = [each.toolTip() for name, each in artist.window.chrome.actions.items() if name.startswith("tool-")]
    assert tips and [tip for tip in tips if not re.search("<br>[A-Z]", tip)] == []


def test_shortcuts_are_distinct_and_the_manual_names_only_real_ones(artist):
    keys = [key for _, alternatives in artist.window.chrome.shortcuts() for key in alternatives.split()]
    manual = "".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))
    named = set(re.findall(r"`((?:Ctrl|Shift|Alt)\+[^`]+|F\d)`", manual))
    assert len(keys) == len(set(keys)) and len(named) > 10 and named <= set(keys)
    artist.keys("F1", answers=[reject])
