"""Who has the keyboard: fields hand it back to the canvas, and shortcuts work on any layout."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractSlider, QApplication, QDockWidget, QWidget

from brickwall_gui.editor.chrome.layouts import by_place
from brickwall_gui.editor.view.light_dial import LightDial
from brickwall_gui.editor.view.stage import Stage
from brickwall_gui.editor.view.tool_view import ToolView
from brickwall_gui.editor.widgets import fields

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_HISTORY = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


class Keyboard(QObject):
    """Watches whichever of the window's widgets has the focus. Dialogs are left alone."""

    def __init__(self, stage: Stage, actions: Iterable[QAction]) -> None:
        super().__init__(stage)
        self._stage, self._actions = stage, list(actions)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow)

    def take_typed(self) -> None:
        """Make a value that is still being typed count."""
        for widget in {QApplication.focusWidget(), self._stage.window().focusWidget()}:
            if widget and fields.takes_text(widget) and self._is_ours(widget):
                fields.confirm(widget)
                self._to_canvas()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or not isinstance(watched, QWidget):
            return False
        if event.type() == QEvent.Type.ShortcutOverride:
            # A text field claims Undo and Redo even with nothing typed in it. They are then the wall's.
            history = any(map(event.matches, _HISTORY))
            return history and fields.takes_text(watched) and not fields.has_typing_to_undo(watched)
        if event.type() != QEvent.Type.KeyPress:
            return False
        if isinstance(watched, ToolView):
            return not watched.tool_wants(event) and self._run_by_place(event)
        typing = fields.takes_text(watched)
        if event.key() == Qt.Key.Key_Escape:
            if isinstance(watched, QAbstractSlider) and watched.isSliderDown():
                return False
            if isinstance(watched, LightDial):
                watched.event(event)
            fields.abandon(watched)
        elif event.key() in _ENTER and fields.takes_lines(watched):
            return False
        elif event.key() in _ENTER and (typing or isinstance(watched, QAbstractSlider)):
            watched.event(event)
        else:
            held = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            alt_gr = event.modifiers() & Qt.KeyboardModifier.AltModifier  # as Windows reports it
            return bool(not typing or (held and not alt_gr)) and self._run_by_place(event)
        self._to_canvas()
        return True

    def _run_by_place(self, event: QKeyEvent) -> bool:
        """Only keys that matched no shortcut as they are come this far."""
        keys = by_place(event)
        for action in self._actions if keys else ():
            if keys in action.shortcuts() and action.isEnabled():
                action.trigger()
                return True
        return False

    def _to_canvas(self) -> None:
        self._stage.activateWindow()  # a floating dock is a window of its own
        self._stage.in_use.setFocus()

    def _is_ours(self, widget: QWidget) -> bool:
        top = widget.window()
        return (top.parent() if isinstance(top, QDockWidget) else top) is self._stage.window()

    def _follow(self, old: QWidget | None, new: QWidget | None) -> None:
        if old:
            old.removeEventFilter(self)
        if new and self._is_ours(new):
            new.installEventFilter(self)
