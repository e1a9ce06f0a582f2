"""What the canvas and the 3D view share: the pointer and the keys go to the tool, or move the view."""

import sys

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import (
    QEnterEvent,
    QFocusEvent,
    QInputMethodEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPointingDevice,
    QResizeEvent,
    QSinglePointEvent,
    QTabletEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.view.input import InputReceiver, Key, Pointer
from brickwall_gui.editor.view.scrolling import WHEEL_NOTCH, Scrolling
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.workers import hurry_frame
from brickwall_gui.wall.shapes import Point

ZOOM_STEP = 1.25
_KEY_STEP_PIXELS = 80
_Button, _Modifier = Qt.MouseButton, Qt.KeyboardModifier


class ToolView(QWidget):
    """A view of the wall in which tools work. A subclass says where the wall is, and how the view moves."""

    tool_acted = Signal()  # on a key or a double click, or by finishing
    used = Signal()  # the pointer or the keyboard has come to it

    def __init__(self, session: Session, receiver: InputReceiver) -> None:
        super().__init__()
        self.is_in_use = True  # and no other view of the wall
        self._session = session
        self._receiver = receiver
        self._marks_wait = False
        self._scrolling = Scrolling()
        self._pen_erases, self._pressure = False, 1.0
        self._space_held = False
        self._button = _Button.NoButton  # the one that began the present drag
        self._steered_from: QPointF | None = None  # while a drag moves the view
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        session.interrupted.connect(self._finish_tool)
        receiver.marks_changed.connect(self.redraw_marks)

    @property
    def pixel_mm(self) -> float:
        """How much wall a pixel shows under the pointer."""
        raise NotImplementedError

    @property
    def wraps(self) -> bool:
        """Does it show the wall going on across a seamless border?"""
        return True

    def to_cells(self, position: QPointF) -> Point | None:
        """The point of the wall that is shown at a place in the widget, if any."""
        raise NotImplementedError

    def fit(self) -> None:
        raise NotImplementedError

    def zoom_by(self, factor: float, around: QPointF | None = None) -> None:
        raise NotImplementedError

    def _steer(self, step: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        """Move the view for a drag, a swipe or an arrow key."""
        raise NotImplementedError

    def _measure(self) -> None:
        """Follow the widget's size in pixels."""
        raise NotImplementedError

    def _draw_marks(self) -> None:
        raise NotImplementedError

    def _steers(self, press: QMouseEvent) -> bool:
        """Does the drag that begins here move the view?"""
        return press.button() == _Button.MiddleButton or self._space_held

    def _tool_cursor(self) -> Qt.CursorShape:
        return self._receiver.tool.cursor()

    def finish(self) -> None:
        """End whatever the tool has under way."""
        self._receiver.finish()
        self._finish_tool()

    def tool_wants(self, event: QKeyEvent) -> bool:
        return self._receiver.tool.wants(_key(event))

    def redraw_marks(self) -> None:
        if self._marks_wait:
            return
        cursor = Qt.CursorShape.OpenHandCursor if self._space_held else self._tool_cursor()
        cursor = cursor if self._steered_from is None else Qt.CursorShape.ClosedHandCursor
        if cursor != self.cursor().shape():
            self.setCursor(cursor)
        if self.testAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled) != self._receiver.tool.takes_text:
            self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled, self._receiver.tool.takes_text)
        self._draw_marks()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._measure()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.DevicePixelRatioChange:
            self._measure()
        if event.type() in (QEvent.Type.Enter, QEvent.Type.FocusIn):
            self.used.emit()
        if (
            isinstance(event, QNativeGestureEvent)
            and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        ):
            self.zoom_by(1 + event.value(), event.position())
            return True
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            event.setAccepted(self.tool_wants(event))
            return True
        return super().event(event)

    def tabletEvent(self, event: QTabletEvent) -> None:
        touching = event.buttons() != _Button.NoButton or event.type() == QEvent.Type.TabletRelease
        self._pen_erases = touching and event.pointerType() == QPointingDevice.PointerType.Eraser
        self._pressure = event.pressure() if touching else 1.0
        event.ignore()  # so that it comes again as a mouse event

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        plain = event.button() == _Button.LeftButton and not self._steers(event)
        pointer = self._pointer(event) if plain else None
        with self._session.gesturing():
            taken = pointer and self._receiver.tool.double_click(pointer)
        if taken:
            self._after_tool()
        else:
            self.mousePressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._button & event.buttons() & ~event.button():
            return
        self.setFocus()  # a value that is still being typed counts first
        steers, self._button = self._steers(event), event.button()
        if steers:
            self._steered_from = event.position()
            self._receiver.leave()
            self.redraw_marks()
        elif self._button in (_Button.LeftButton, _Button.RightButton) and (pointer := self._pointer(event)):
            self._receiver.press(pointer)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        hurry_frame()
        if self._steered_from is None:
            self._marks_wait = True  # an edit asks for them several times
            try:
                self._move(event)
            finally:
                self._marks_wait = False
            self.redraw_marks()
        else:
            step, self._steered_from = event.position() - self._steered_from, event.position()
            self._steer(step, event.modifiers())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == self._button:
            self._move(event)
            self._button, self._steered_from = _Button.NoButton, None
            self._receiver.release()
        self._pen_erases, self._pressure = False, 1.0

    def wheelEvent(self, event: QWheelEvent) -> None:
        step = self._scrolling.pan(event)
        if step is None:
            self.zoom_by(ZOOM_STEP ** (event.angleDelta().y() / WHEEL_NOTCH), event.position())
        else:
            self._steer(step, event.modifiers())
        self._move(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = _key(event)
        if self._offer(key):
            return
        if key.code == Qt.Key.Key_Space:
            self._hold_space(True)
        elif key.code == Qt.Key.Key_Escape:
            self._receiver.escape()
        elif key.step:
            x, y = key.step
            if not self._receiver.nudge(x, y):
                self._steer(QPointF(-x, -y) * _KEY_STEP_PIXELS, event.modifiers())
        else:
            event.ignore()

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if event.commitString():
            self._offer(Key(Qt.Key.Key_unknown, event.commitString()))

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._hold_space(False)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        # The release of a key or button may now go to another window.
        self._steered_from = None
        self._hold_space(False)
        self._receiver.release()
        self._finish_tool()

    def enterEvent(self, event: QEnterEvent) -> None:
        # So that space pans instead of pressing the button that was clicked last.
        if not (fields.takes_text(QApplication.focusWidget()) or self._receiver.tool.unfinished):
            self.setFocus()

    def leaveEvent(self, event: QEvent) -> None:
        self._receiver.leave()

    def _move(self, event: QSinglePointEvent) -> None:
        if pointer := self._pointer(event):
            self._receiver.move(pointer)
        else:
            self._receiver.leave()

    def _pointer(self, event: QSinglePointEvent) -> Pointer | None:
        point = self.to_cells(event.position())
        return point and Pointer(
            point,
            erase=self._button == _Button.RightButton or self._pen_erases,
            shift=bool(event.modifiers() & _Modifier.ShiftModifier),
            control=bool(event.modifiers() & _Modifier.ControlModifier),
            pressure=self._pressure,
        )

    def _offer(self, key: Key) -> bool:
        wanted = self._receiver.tool.wants(key)
        if wanted:
            with self._session.gesturing():
                self._receiver.tool.type_key(key)
            self._after_tool()
        return wanted

    def _finish_tool(self) -> None:
        if self._receiver.tool.unfinished:
            with self._session.gesturing():
                self._receiver.tool.finish()
            self._after_tool()

    def _after_tool(self) -> None:
        self.redraw_marks()
        self.tool_acted.emit()

    def _hold_space(self, held: bool) -> None:
        self._space_held = held
        self.redraw_marks()


def _key(event: QKeyEvent) -> Key:
    held = event.modifiers()
    control, alt = bool(held & _Modifier.ControlModifier), bool(held & _Modifier.AltModifier)
    # Windows reports AltGr as Ctrl+Alt, and on macOS Option writes characters.
    writes = event.text().isprintable() and (not control if sys.platform == "darwin" else control == alt)
    return Key(event.key(), event.text() if writes else "", bool(held & _Modifier.ShiftModifier), control)
