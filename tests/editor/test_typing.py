"""What is typed goes where the artist meant it to."""

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QEnterEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit, QSpinBox, QTextEdit

from brickwall_gui.files import project
from brickwall_gui.wall.starters import plain_wall


def focused(artist, kind):
    field = kind(artist.window)
    field.show()
    artist.window.activateWindow()
    artist.qtbot.waitUntil(artist.window.isActiveWindow)
    field.setFocus()
    return field


@pytest.mark.parametrize("kind", [QLineEdit, QPlainTextEdit, QTextEdit, QSpinBox])
def test_the_pointer_over_the_canvas_does_not_take_the_keyboard_from_a_field(artist, kind):
    field = focused(artist, kind)
    QApplication.sendEvent(artist.canvas, QEnterEvent(*[QPointF(50, 50)] * 3))
    assert QApplication.focusWidget() is field


def test_enter_breaks_the_line_in_a_field_of_several_lines(artist):
    field = focused(artist, QPlainTextEdit)
    for key in (Qt.Key.Key_B, Qt.Key.Key_Return, Qt.Key.Key_R):
        QTest.keyClick(QApplication.focusWidget(), key)
    assert field.toPlainText() == "b\nr"


def test_undo_in_a_field_takes_back_the_typing_and_then_the_last_edit(artist):
    before = artist.wall.copy()
    artist.keys("R")
    field = focused(artist, QLineEdit)
    QTest.keyClicks(field, "12")
    QTest.keySequence(field, QKeySequence("Ctrl+Z"))
    assert field.text() == "" and artist.wall != before
    QTest.keySequence(field, QKeySequence("Ctrl+Z"))
    assert artist.wall == before


@pytest.mark.parametrize("spelling", ["{}", " {} ", '"{}"', "file://{}"])
def test_a_typed_path_and_enter_opens_the_project(artist, tmp_path, spelling):
    def type_path(dialog):
        field = dialog.findChild(QLineEdit, "fileNameEdit")
        QTest.keyClicks(field, spelling.format(path))
        assert field.text() == spelling.format(path)
        QTest.keyClick(field, Qt.Key.Key_Return)

    project.save(plain_wall((5, 7)), path := tmp_path / "small.brickwall")
    artist.keys("Ctrl+O", answers=[type_path])
    assert artist.session.path == path
