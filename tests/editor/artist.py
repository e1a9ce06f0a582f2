"""Drives the real window with mouse and key events, and answers its real dialogs."""

from collections import deque

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QImage, QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from brickwall_gui.editor.features.masonry.bonds import BondPanel
from brickwall_gui.editor.features.masonry.conflicts import ConflictBar
from brickwall_gui.editor.features.masonry.materials import MaterialPanel
from brickwall_gui.editor.features.masonry.wall import WallPanel
from brickwall_gui.editor.features.project.filing import Filing
from brickwall_gui.editor.features.project.recovery import Recovery
from brickwall_gui.editor.widgets.progress import ProgressDialog
from brickwall_gui.editor.window import Window
from brickwall_gui.render import render

LEFT, RIGHT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.MiddleButton
PLAIN, SHIFT, CONTROL = (getattr(Qt.KeyboardModifier, f"{key}Modifier") for key in ("No", "Shift", "Control"))
PATIENCE_MS = 30_000


class Artist:
    def __init__(self, qtbot, wall):
        self.qtbot = qtbot
        self.window = Window(wall)
        self.canvas, self.session = self.window.canvas, self.window.session
        self.bonds, self.materials, self.wall_panel, self.conflict_bar, self.filing, self.recovery = map(
            self.window.part, (BondPanel, MaterialPanel, WallPanel, ConflictBar, Filing, Recovery)
        )
        self.messages = []
        self.on_progress = None
        self._answers = deque()
        self._held = Qt.MouseButton.NoButton
        self._watch = QTimer(interval=2)
        self._watch.timeout.connect(self._answer_dialog)
        self._watch.start()
        self.window.setWindowState(Qt.WindowState.WindowNoState)
        self.window.resize(1100, 600)
        with qtbot.waitSignal(self.window.ready, timeout=PATIENCE_MS):
            self.window.show()

    @property
    def wall(self):
        self.session.settle()
        return self.session.wall

    @property
    def brush(self):
        return self.window.brushes.now

    def leave(self):
        unasked = list(self._answers)
        self._answers = deque([button("Discard")])
        self.window.close()
        self._watch.stop()
        self.window.deleteLater()
        QApplication.clipboard().clear()
        assert not unasked, "a dialog that was expected never came"

    def keys(self, *shortcuts, answers=()):
        """Press shortcuts. Each answer is called with the next dialog that opens, and closes it."""
        self.expect(*answers)
        for shortcut in shortcuts:
            self.window.activateWindow()
            self.qtbot.waitUntil(self.window.isActiveWindow, timeout=PATIENCE_MS)
            self.canvas.setFocus()
            QTest.keySequence(self.canvas, QKeySequence(shortcut))

    def run(self, command, *answers):
        """One that has no shortcut."""
        self.expect(*answers)
        self.window.chrome.actions[command].trigger()

    def expect(self, *answers):
        self._answers.extend(answers)

    def wait_for_dialogs(self):
        self.qtbot.waitUntil(lambda: not self._answers, timeout=PATIENCE_MS)

    def choose(self, gallery, label):
        [item] = gallery.findItems(label, Qt.MatchFlag.MatchExactly)
        gallery.scrollToItem(item)
        QTest.mouseClick(gallery.viewport(), LEFT, pos=gallery.visualItemRect(item).center())

    def material(self, material):
        self.choose(self.materials.gallery, material.name)

    def bond(self, name):
        if not self.bonds.more.isChecked():
            self.bonds.more.click()
        self.choose(self.bonds.gallery, name)

    def place(self, point):
        return QPointF(*self.canvas.viewport.to_pixels(*point)) / self.canvas.devicePixelRatioF()

    def press(self, point, button=LEFT, modifiers=PLAIN):
        self.move(point, modifiers)
        self._held = button
        self._mouse(QEvent.Type.MouseButtonPress, button, modifiers)

    def move(self, point, modifiers=PLAIN):
        self._position = self.place(point)
        self._mouse(QEvent.Type.MouseMove, Qt.MouseButton.NoButton, modifiers)

    def release(self, modifiers=PLAIN):
        button, self._held = self._held, Qt.MouseButton.NoButton
        self._mouse(QEvent.Type.MouseButtonRelease, button, modifiers)

    def drag(self, start, *points, button=LEFT, modifiers=PLAIN):
        """Through points given in cells. With one point, a click."""
        self.press(start, button, modifiers)
        for point in points:
            self.move(point, modifiers)
        self.release(modifiers)

    def screen(self):
        """The canvas's pixels of the wall once they are final, and the window of the wall that they show."""
        self.session.settle()
        QApplication.sendEvent(self.canvas, QEvent(QEvent.Type.Leave))
        self.canvas.light_dial.hide()
        self.canvas.repaint()
        self.qtbot.waitUntil(lambda: self.canvas.picture.sharp, timeout=PATIENCE_MS)
        view = self.canvas.viewport
        (x, y), (width, height) = view.origin, view.size
        x0, y0, x1, y1 = max(-x, 0), max(-y, 0), min(width, view.width - x), min(height, view.height - y)
        return pixels_of(self.canvas.grab().toImage())[y + y0 : y + y1, x + x0 : x + x1], (x0, y0, x1, y1)

    def sees_the_renderers_pixels(self):
        shown, window = self.screen()
        true = render(self.wall, self.canvas.viewport.size, window)["lit"]
        opaque = true[..., 3] == 255
        return opaque.any() and np.array_equal(shown[opaque], true[opaque])

    def _mouse(self, kind, button, modifiers):
        place = self._position
        QApplication.sendEvent(
            self.canvas,
            QMouseEvent(kind, place, self.canvas.mapToGlobal(place), button, self._held, modifiers),
        )
        QApplication.processEvents()

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ProgressDialog):
            if self.on_progress:
                self.on_progress(dialog)
        elif dialog and dialog.parent() and dialog.parent().window() is self.window:
            self.messages.append(dialog.text() if hasattr(dialog, "text") else dialog.windowTitle())
            try:
                assert self._answers, f"unexpected dialog: {self.messages[-1]}"
                self._answers.popleft()(dialog)
            except BaseException:
                dialog.done(0)
                raise


def pixels_of(image):
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4).copy()


def button(label):
    return lambda box: next(b for b in box.buttons() if b.text().replace("&", "") == label).click()


def typed(text):
    """Answers a file dialog, or one that asks for a name."""

    def answer(dialog):
        if hasattr(dialog, "setOption") and hasattr(dialog, "selectFile"):
            dialog.setOption(dialog.Option.DontConfirmOverwrite)
        (dialog.findChild(QLineEdit, "fileNameEdit") or dialog.findChild(QLineEdit)).setText(str(text))
        dialog.accept()

    return answer


def export_to(folder, side=96):
    def answer(dialog):
        dialog.folder.setText(str(folder))
        dialog.side.setCurrentText("Custom")
        dialog.pixels_x.setValue(side)
        dialog.pixels_y.setValue(side)
        dialog.accept()

    return answer


def accept(dialog):
    dialog.accept()


def reject(dialog):
    dialog.reject()


OK = button("OK")
