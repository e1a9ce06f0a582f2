"""Keyboards, number fields, trackpads and pens."""

from functools import partial

import pytest
from PySide6.QtCore import QEvent, QLocale, QPoint, Qt
from PySide6.QtGui import QFontDatabase, QInputDevice, QKeyEvent, QPointingDevice, QTabletEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from brickwall_gui.editor.chrome.layouts import by_place
from brickwall_gui.editor.features.project.resize import ResizeDialog
from brickwall_gui.editor.widgets import fields
from brickwall_gui.files import project
from tests.editor.artist import CONTROL, LEFT, PLAIN, RIGHT, button, typed

Key, NO_BUTTON = Qt.Key, Qt.MouseButton.NoButton


def type_into(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)


def brick_length(artist):
    artist.keys("F8")
    return artist.wall_panel.numbers["cell_width_mm"]


@pytest.mark.parametrize("locale", ["en_US", "de_DE", "fr_FR"])
@pytest.mark.parametrize(
    ("text", "value"),
    [("2,5", 2.5), ("2.5", 2.5), (",5", 1), ("999", 40), ("-3", 1), ("12 mm", 12), ("7,26", 7.3), (".", 9)],
)
def test_a_decimal_field_takes_either_mark_and_clamps(qtbot, locale, text, value):
    field = fields.decimal(1, 40, 9, "Depth", " mm")
    field.setLocale(QLocale(locale))
    type_into(field, text)
    QTest.keyClick(field, Key.Key_Return)
    assert field.value() == value and field.text() == f"{QLocale(locale).toString(float(value), 'f', 1)} mm"


@pytest.mark.parametrize(
    ("name", "make"), [("Size", fields.spin), ("Age", partial(fields.decimal, decimals=0))]
)
def test_a_field_of_whole_numbers_says_that_it_rounds(qtbot, name, make):
    field = make(1, 100, 9, name)
    type_into(field, "2,5")
    QTest.keyClick(field, Key.Key_Return)
    qtbot.waitUntil(lambda: f"{name} takes whole numbers" in QToolTip.text())
    assert field.value() == 3 and field.text() == "3"


@pytest.mark.parametrize(("text", "value"), [("2,5", 3), ("2,048", 2048), ("2.048", 2048), ("9" * 30, 16384)])
def test_a_whole_field_rounds_and_knows_thousands(qtbot, text, value):
    field = fields.spin(1, 16384, 9, "Width")
    type_into(field, text)
    QTest.keyClick(field, Key.Key_Return)
    assert field.value() == value


@pytest.mark.parametrize(
    ("text", "mm"),
    [("6", 6000), ("2,5", 2500), ("90 cm", 900), ("3' 2", 965.2), ("99 m", 9000), ("wide", 225)],
)
def test_a_length_field_reads_any_unit(qtbot, text, mm):
    field = fields.length(20, 9000, 225, "Width", "m")
    type_into(field, text)
    QTest.keyClick(field, Key.Key_Return)
    assert field.value() == mm
    field.set_unit("ft")
    fields.confirm(field)
    assert field.value() == mm and field.text().endswith("in")


def test_a_dialog_stays_open_to_show_what_it_clamped(artist, qtbot):
    dialog = ResizeDialog(None, artist.wall)
    qtbot.addWidget(dialog)
    with qtbot.waitActive(dialog):
        dialog.show()
    field = dialog.columns
    type_into(field, "99999")
    QTest.keyClick(field, Key.Key_Return)
    assert dialog.isVisible() and field.value() == field.maximum()
    qtbot.waitUntil(lambda: f"to {field.maximum()}" in QToolTip.text())


def test_a_value_still_being_typed_is_saved_and_asked_about(artist, tmp_path):
    field = brick_length(artist)
    type_into(field, "300")
    artist.expect(typed(tmp_path / "wall.brickwall"))
    artist.window.chrome.actions["save"].trigger()
    assert project.load(tmp_path / "wall.brickwall").settings.cell_width_mm == 300
    type_into(brick_length(artist), "400")
    artist.expect(button("Cancel"))
    assert not artist.window.close() and artist.wall.settings.cell_width_mm == 400


def test_a_value_still_being_typed_comes_before_a_stroke(artist):
    type_into(brick_length(artist), "300")
    artist.drag((8, 16), button=RIGHT)
    artist.keys("Ctrl+Z")
    assert artist.wall.region.all() and artist.wall.settings.cell_width_mm == 300


@pytest.mark.parametrize("key", [Key.Key_Return, Key.Key_Escape])
def test_enter_and_escape_return_to_the_canvas(artist, key):
    field = brick_length(artist)
    expected = 300 if key == Key.Key_Return else field.value()
    type_into(field, "300")
    QTest.keyClick(field, key)
    assert artist.canvas.hasFocus() and artist.wall.settings.cell_width_mm == field.value() == expected


def pressed(sign, scan_code, modifiers=PLAIN, virtual=0):
    return QKeyEvent(QEvent.Type.KeyPress, ord(sign), modifiers, scan_code, virtual, 0, sign.lower())


@pytest.mark.parametrize(
    ("sign", "scan_code", "mac_code", "modifiers", "meant"),
    [
        ("Ü", 26, 33, PLAIN, "["),
        ("+", 27, 30, PLAIN, "]"),
        ("É", 3, 19, PLAIN, "2"),
        ("À", 11, 29, CONTROL, "Ctrl+0"),
        ("И", 48, 11, PLAIN, "B"),
        ("Й", 16, 12, PLAIN, "Q"),
        ("Я", 44, 6, CONTROL, "Ctrl+Z"),
        ("Y", 44, 6, CONTROL, None),
        (",", 50, 46, PLAIN, None),
    ],
)
def test_keys_of_other_layouts_count_by_their_place(sign, scan_code, mac_code, modifiers, meant):
    for platform, code in (("win32", scan_code), ("linux", scan_code + 8), ("darwin", 0)):
        keys = by_place(pressed(sign, code, modifiers, mac_code), platform)
        assert (keys and keys.toString()) == meant


def test_e_erases_and_leaves_the_paint_and_ctrl_d_deselects(artist):
    mode = artist.brush.mode
    artist.keys("Ctrl+A", "Ctrl+D", "E")
    artist.drag((8, 16))
    assert not artist.wall.region[16, 8] and artist.brush.mode == mode and not artist.window.toolbox.selection
    artist.keys("2")
    assert artist.brush.tool == "brush"


def test_the_pens_eraser_end_erases_and_its_pressure_reaches_the_tool(artist, monkeypatch):
    kinds, place, pointers = QPointingDevice.PointerType, artist.place((8, 16)), []
    pen = QPointingDevice(
        "pen", 7, QInputDevice.DeviceType.Stylus, kinds.Eraser, QInputDevice.Capability.Pressure, 1, 3
    )
    tool = artist.window.toolbox.tool
    press = tool.press
    monkeypatch.setattr(tool, "press", lambda pointer: (pointers.append(pointer), press(pointer)))
    touch = QTabletEvent(QEvent.Type.TabletPress, pen, place, place, 0.25, 0, 0, 0, 0, 0, PLAIN, LEFT, LEFT)
    QApplication.sendEvent(artist.canvas, touch)
    artist.drag((8, 16))
    assert not touch.isAccepted() and not artist.wall.region[16, 8]
    artist.drag((8, 16))
    assert artist.wall.region[16, 8] and [pointer.pressure for pointer in pointers] == [0.25, 1]


def test_two_fingers_pan_and_with_control_zoom(artist):
    view, place = artist.canvas.viewport, artist.place((8, 16))
    (x, y), scale = view.origin, view.scale

    def swipe(modifiers):
        step, phase = QPoint(10, -30), Qt.ScrollPhase.ScrollUpdate
        QApplication.sendEvent(
            artist.canvas, QWheelEvent(place, place, step, step * 2, NO_BUTTON, modifiers, phase, False)
        )

    swipe(PLAIN)
    assert view.origin == pytest.approx((x + 10, y - 30), abs=1) and view.scale == scale
    swipe(CONTROL)
    assert view.scale < scale


def test_click_and_type_writes_text_as_one_undo_step(artist):
    if not QFontDatabase.families():
        pytest.skip("no font is installed")
    start = artist.wall.copy()
    artist.keys("T")
    artist.drag((8, 16), button=RIGHT)
    QTest.keyClicks(artist.canvas, "Br 1x")
    artist.keys("Backspace", "Return")
    assert (artist.brush.lettering.text, artist.brush.tool) == (
        "Br 1",
        "text",
    ) and not artist.wall.region.all()
    artist.keys("Ctrl+Z")
    assert artist.wall == start
    for ending in ("Esc", "Ctrl+Z"):
        artist.drag((8, 16), button=RIGHT)
        artist.keys("Backspace", "O", ending)
        assert artist.wall == start


def test_the_text_fields_are_in_sight_at_1024_pixels(artist, qtbot):
    artist.window.resize(1024, 700)
    artist.keys("T")
    bar = artist.window.brush_bar
    qtbot.waitUntil(lambda: bar.word.isVisible() and bar.width() == 1024)
    assert bar.word.parent().geometry().right() < 1024
