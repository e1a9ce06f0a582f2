"""The widget that shows the wall, and hands the pointer to the tool in use."""

import sys
from collections.abc import Callable
from dataclasses import replace
from math import floor
from typing import Any

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QEnterEvent,
    QFocusEvent,
    QInputMethodEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QPointingDevice,
    QResizeEvent,
    QSinglePointEvent,
    QTabletEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.view.input import InputReceiver, Key, Pointer
from brickwall_gui.editor.view.light_dial import LightDial
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.editor.view.picture import Picture
from brickwall_gui.editor.view.scrolling import WHEEL_NOTCH, Scrolling
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.workers import hurry_frame
from brickwall_gui.render import height_range_mm, picture_size
from brickwall_gui.wall.change import Change
from brickwall_gui.wall.shapes import Box, Point

ZOOM_STEP = 1.25
_CLOSE_UP_COURSE_PIXELS = 16
_KEY_PAN_PIXELS = 80
_CORNER_PIXELS = 12
_Button, _Modifier = Qt.MouseButton, Qt.KeyboardModifier


class WallView(QWidget):
    view_changed = Signal()
    painted = Signal()
    tool_acted = Signal()  # on a key or a double click, or by finishing

    def __init__(self, session: Session, viewport: Viewport, receiver: InputReceiver) -> None:
        super().__init__()
        self.viewport = viewport
        self.picture = Picture(viewport, self)
        self.light_dial = LightDial(session, self)
        self._session = session
        self._receiver = receiver
        self._fitted = True  # then the wall follows the window's size
        self._size_mm, self._copies = session.wall.size_mm, viewport.copies
        self._marks, self._marks_wait = Marker(viewport, 1), False
        self._markings: list[Callable[[Marker], None]] = []
        self._height_range_mm = 0.0  # that the height view was painted with
        self._scrolling = Scrolling()
        self._pen_erases, self._pressure = False, 1.0
        self._space_held = False
        self._button = _Button.NoButton  # the one that began the present drag
        self._pan_from: QPointF | None = None
        self._overlays = QVBoxLayout(self)
        self._overlays.setContentsMargins(6, 6, 6, 6)
        self._overlays.addWidget(self.light_dial, alignment=Qt.AlignmentFlag.AlignRight)
        self._overlays.addStretch()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setMinimumSize(320, 240)
        self.setAccessibleName("Wall")
        self.picture.outdated.connect(self._update_pixels)
        session.changed.connect(self._on_change)
        session.interrupted.connect(self._finish_tool)
        session.opened.connect(self._on_open)
        receiver.marks_changed.connect(self.redraw_marks)
        self.redraw_marks()

    @property
    def zoom_percent(self) -> float:
        """100 when a screen pixel is a pixel of the export."""
        return 100 * self.viewport.scale / self._export_scale()

    def overlay(self, bar: QWidget) -> None:
        """Float a bar over the bottom of the wall."""
        self._overlays.addWidget(bar)

    def add_marks(self, draw: Callable[[Marker], None]) -> None:
        """Have something drawn over the wall from now on, whatever the tool."""
        self._markings.append(draw)
        self.redraw_marks()

    def finish(self) -> None:
        """End whatever the tool has under way."""
        self._receiver.finish()
        self._finish_tool()

    def tool_wants(self, event: QKeyEvent) -> bool:
        return self._receiver.tool.wants(_key(event))

    def to_cells(self, position: QPointF) -> Point:
        pixel = position * self.devicePixelRatioF()
        return self.viewport.to_cells(pixel.x(), pixel.y())

    def fit(self) -> None:
        self.viewport.fit()
        self._moved(fitted=True)

    def pan(self, pixels_x: float, pixels_y: float) -> None:
        self.viewport.pan(pixels_x, pixels_y)
        self._moved()

    def zoom_by(self, factor: float, around: QPointF | None = None) -> None:
        pixel = None if around is None else around * self.devicePixelRatioF()
        self.viewport.zoom(self.viewport.scale * factor, None if pixel is None else (pixel.x(), pixel.y()))
        self._moved()

    def actual_size(self) -> None:
        self.zoom_by(100 / self.zoom_percent)

    def close_up(self, box: Box) -> None:
        legible = (
            _CLOSE_UP_COURSE_PIXELS * self.devicePixelRatioF() / self.viewport.wall.settings.cell_height_mm
        )
        self.viewport.show(box, max(self.viewport.scale, legible))
        self._moved()

    def set_repeat(self, repeat: bool) -> None:
        self.viewport.repeat = repeat
        self.fit()

    def set_display(self, **values: Any) -> None:
        self.picture.display = replace(self.picture.display, **values)
        self._height_range_mm = height_range_mm(self._session.wall)
        self.picture.start_over()
        self.light_dial.setVisible(self.picture.display.view == "lit")
        self._moved(fitted=self._fitted)

    def paintEvent(self, event: QPaintEvent) -> None:
        hurry_frame()
        ratio = self.devicePixelRatioF()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().dark())
            # At a fractional ratio the widget starts between pixels, where tiles would leave gaps.
            device = painter.deviceTransform()
            on_pixels = QTransform.fromTranslate(floor(device.dx() + 0.5), floor(device.dy() + 0.5))
            painter.setWorldTransform(on_pixels * device.inverted()[0])
            area = QTransform.fromScale(ratio, ratio).mapRect(event.rect())
            self.picture.draw(painter, area.adjusted(-2, -2, 2, 2))  # Qt's clip rounds outwards
            self._marks.paint(painter)
        self.painted.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._measure()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.DevicePixelRatioChange:
            self._measure()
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
        plain = event.button() == _Button.LeftButton and not self._space_held
        with self._session.gesturing():
            taken = plain and self._receiver.tool.double_click(self._pointer(event))
        if taken:
            self._after_tool()
        else:
            self.mousePressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._button & event.buttons() & ~event.button():
            return
        self.setFocus()  # a value that is still being typed counts first
        self._button = event.button()
        if self._button == _Button.MiddleButton or self._space_held:
            self._pan_from = event.position()
            self._receiver.leave()
            self.redraw_marks()
        elif self._button in (_Button.LeftButton, _Button.RightButton):
            self._receiver.press(self._pointer(event))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        hurry_frame()
        if self._pan_from is None:
            self._marks_wait = True  # an edit asks for them several times
            try:
                self._receiver.move(self._pointer(event))
            finally:
                self._marks_wait = False
            self.redraw_marks()
        else:
            step, self._pan_from = (
                (event.position() - self._pan_from) * self.devicePixelRatioF(),
                event.position(),
            )
            self.pan(step.x(), step.y())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == self._button:
            self._receiver.move(self._pointer(event))
            self._button, self._pan_from = _Button.NoButton, None
            self._receiver.release()
        self._pen_erases, self._pressure = False, 1.0

    def wheelEvent(self, event: QWheelEvent) -> None:
        step = self._scrolling.pan(event)
        if step is None:
            self.zoom_by(ZOOM_STEP ** (event.angleDelta().y() / WHEEL_NOTCH), event.position())
        else:
            self.pan(step.x() * self.devicePixelRatioF(), step.y() * self.devicePixelRatioF())
        self._receiver.move(self._pointer(event))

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
                self.pan(-x * _KEY_PAN_PIXELS, -y * _KEY_PAN_PIXELS)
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
        self._pan_from = None
        self._hold_space(False)
        self._receiver.release()
        self._finish_tool()

    def enterEvent(self, event: QEnterEvent) -> None:
        # So that space pans instead of pressing the button that was clicked last.
        if not fields.takes_text(QApplication.focusWidget()):
            self.setFocus()

    def leaveEvent(self, event: QEvent) -> None:
        self._receiver.leave()

    def _pointer(self, event: QSinglePointEvent) -> Pointer:
        return Pointer(
            self.to_cells(event.position()),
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

    def redraw_marks(self) -> None:
        if self._marks_wait:
            return
        cursor = Qt.CursorShape.OpenHandCursor if self._space_held else self._receiver.tool.cursor()
        cursor = cursor if self._pan_from is None else Qt.CursorShape.ClosedHandCursor
        if cursor != self.cursor().shape():
            self.setCursor(cursor)
        if self.testAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled) != self._receiver.tool.takes_text:
            self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled, self._receiver.tool.takes_text)
        before, self._marks = self._marks, Marker(self.viewport, self.devicePixelRatioF())
        if any(self.viewport.copies):
            self._mark_corners()
        for draw in (*self._markings, self._receiver.draw):
            draw(self._marks)
        self._update_pixels(before.areas + self._marks.areas)

    def _mark_corners(self) -> None:
        """Show which repeat is the original. A whole frame would hide the very seam that is being judged."""
        wall = self.viewport.wall
        across, down = (
            _CORNER_PIXELS * self.devicePixelRatioF() / side for side in self.viewport.cell_pixels
        )
        for x, arm_x in ((0, across), (wall.width, -across)):
            for y, arm_y in ((0, down), (wall.height, -down)):
                self._marks.lines([((x, y), (x + arm_x, y)), ((x, y), (x, y + arm_y))], width=2)

    def _update_pixels(self, areas: list[QRectF]) -> None:
        to_widget = QTransform.fromScale(1 / self.devicePixelRatioF(), 1 / self.devicePixelRatioF())
        whole = QRectF(0, 0, self.viewport.width, self.viewport.height)
        for area in areas:
            self.update(to_widget.mapRect(area & whole).toAlignedRect())

    def _on_change(self, change: Change) -> None:
        rescaled = False
        if self.picture.display.view == "height":  # its range spans the materials in use
            before, self._height_range_mm = self._height_range_mm, height_range_mm(self._session.wall)
            rescaled = change.alters_settings or before != self._height_range_mm
        self.picture.follow(change, everywhere=rescaled)
        if self._size_mm != self._session.wall.size_mm:
            self._size_mm = self._session.wall.size_mm
            self.fit()
        if self._copies != self.viewport.copies:
            self._moved(fitted=self._fitted)

    def _on_open(self) -> None:
        self.viewport.wall, self._size_mm = self._session.wall, self._session.wall.size_mm
        self._height_range_mm = height_range_mm(self._session.wall)
        self.picture.start_over()
        self.fit()

    def _measure(self) -> None:
        ratio = self.devicePixelRatioF()
        self.viewport.width, self.viewport.height = round(self.width() * ratio), round(self.height() * ratio)
        if self._fitted:
            self.viewport.fit()
        self._moved(fitted=self._fitted)

    def _moved(self, *, fitted: bool = False) -> None:
        self._fitted, self._copies = fitted, self.viewport.copies
        self.view_changed.emit()
        self.redraw_marks()
        self.update()

    def _export_scale(self) -> float:
        wall = self.viewport.wall
        return max(picture_size(wall, wall.settings.export.size)) / max(wall.size_mm)


def _key(event: QKeyEvent) -> Key:
    held = event.modifiers()
    control, alt = bool(held & _Modifier.ControlModifier), bool(held & _Modifier.AltModifier)
    # Windows reports AltGr as Ctrl+Alt, and on macOS Option writes characters.
    writes = event.text().isprintable() and (not control if sys.platform == "darwin" else control == alt)
    return Key(event.key(), event.text() if writes else "", bool(held & _Modifier.ShiftModifier), control)
