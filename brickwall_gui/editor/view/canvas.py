"""The widget that shows the wall, and hands the pointer to the tool in use."""

from collections.abc import Callable
from dataclasses import replace
from math import floor
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QTransform,
)
from PySide6.QtWidgets import QVBoxLayout, QWidget

from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.view.input import InputReceiver
from brickwall_gui.editor.view.light_dial import LightDial
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.editor.view.picture import Picture
from brickwall_gui.editor.view.tool_view import ToolView
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.editor.widgets.workers import hurry_frame
from brickwall_gui.render import height_range_mm, picture_size
from brickwall_gui.wall.change import Change
from brickwall_gui.wall.shapes import Box, Point

_CLOSE_UP_COURSE_PIXELS = 16
_CORNER_PIXELS = 12


class WallView(ToolView):
    view_changed = Signal()
    painted = Signal()

    def __init__(self, session: Session, viewport: Viewport, receiver: InputReceiver) -> None:
        super().__init__(session, receiver)
        self.viewport = viewport
        self.picture = Picture(viewport, self)
        self.light_dial = LightDial(session, self)
        self.takes_press: Callable[[Point], bool] = lambda point: False  # before the tool is asked
        self._fitted = True  # then the wall follows the window's size
        self._size_mm, self._copies = session.wall.size_mm, viewport.copies
        self._marks = Marker(viewport, 1)
        self._markings: list[Callable[[Marker], None]] = []
        self._height_range_mm = 0.0  # that the height view was painted with
        self._overlays = QVBoxLayout(self)
        self._overlays.setContentsMargins(6, 6, 6, 6)
        self._overlays.addWidget(self.light_dial, alignment=Qt.AlignmentFlag.AlignRight)
        self._overlays.addStretch()
        self.setMinimumSize(320, 240)
        self.setAccessibleName("Wall")
        self.picture.outdated.connect(self._update_pixels)
        session.changed.connect(self._on_change)
        session.opened.connect(self._on_open)
        self.redraw_marks()

    @property
    def zoom_percent(self) -> float:
        """100 when a screen pixel is a pixel of the export."""
        return 100 * self.viewport.scale / self._export_scale()

    @property
    def pixel_mm(self) -> float:
        return self.devicePixelRatioF() / self.viewport.scale

    @property
    def wraps(self) -> bool:
        return self.viewport.repeat

    def overlay(self, bar: QWidget) -> None:
        """Float a bar over the bottom of the wall."""
        self._overlays.addWidget(bar)

    def add_marks(self, draw: Callable[[Marker], None]) -> None:
        """Have something drawn over the wall from now on, whatever the tool."""
        self._markings.append(draw)
        self.redraw_marks()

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

    def mousePressEvent(self, event: QMouseEvent) -> None:
        plain = event.buttons() == Qt.MouseButton.LeftButton and not self._steers(event)
        if not (plain and self.takes_press(self.to_cells(event.position()))):
            super().mousePressEvent(event)

    def _steer(self, step: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self.pan(step.x() * self.devicePixelRatioF(), step.y() * self.devicePixelRatioF())

    def _draw_marks(self) -> None:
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
            self._measure()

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
