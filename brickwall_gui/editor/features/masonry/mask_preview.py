"""The mask dialog's picture of the wall, on which the imported picture is dragged and scaled."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QWidget

from brickwall_gui.editor.view.compose import to_image
from brickwall_gui.wall.model import Indices, Wall
from brickwall_gui.wall.shapes import Box

_HOLE, _SELECTED = (30, 30, 34), (232, 138, 72)
_GREYS = np.array([(76, 76, 82), (116, 116, 122), (96, 96, 102), (136, 136, 142)], np.uint8)  # by material
_SIDE = 380
_WHEEL_STEP = 120


class MaskPreview(QWidget):
    moved = Signal(int, int)  # cells across and down
    zoomed = Signal(int)  # steps of the wheel

    def __init__(self, wall: Wall) -> None:
        super().__init__()
        self._wall = wall
        self._picture = QImage()
        self._frame: Box = (0, 0, 0, 0)
        self._held = QPointF()  # in cells
        self._wheel = 0
        self.setMinimumSize(QSize(_SIDE, _SIDE))
        self.setCursor(Qt.CursorShape.SizeAllCursor)
        self.setAccessibleName("Preview")

    def show_cells(self, selected: Indices, frame: Box) -> None:
        colours = _GREYS[self._wall.material % len(_GREYS)]
        colours[~self._wall.region] = _HOLE
        colours.reshape(-1, 3)[selected] = _SELECTED
        self._picture, self._frame = to_image(colours).copy(), frame
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        canvas, (x0, y0, x1, y1) = self._canvas(), self._frame
        with QPainter(self) as painter:
            painter.translate(canvas.topLeft())
            painter.scale(canvas.width() / self._wall.width, canvas.height() / self._wall.height)
            painter.drawImage(0, 0, self._picture)
            painter.setPen(QPen(Qt.GlobalColor.white, 0, Qt.PenStyle.DashLine))
            painter.drawRect(QRectF(x0, y0, x1 - x0, y1 - y0))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held = self._in_cells(event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        step = (self._in_cells(event.position()) - self._held).toPoint()
        if not step.isNull():
            self._held += QPointF(step)
            self.moved.emit(step.x(), step.y())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._wheel += event.angleDelta().y()  # a trackpad sends fractions of a step
        if steps := int(self._wheel / _WHEEL_STEP):
            self._wheel -= steps * _WHEEL_STEP
            self.zoomed.emit(steps)

    def _canvas(self) -> QRectF:
        room = QRectF(self.rect()).adjusted(1, 1, -1, -1)
        canvas = QRectF(
            QPointF(), QSizeF(*self._wall.size_mm).scaled(room.size(), Qt.AspectRatioMode.KeepAspectRatio)
        )
        canvas.moveCenter(room.center())
        return canvas

    def _in_cells(self, point: QPointF) -> QPointF:
        canvas = self._canvas()
        return QPointF(
            point.x() * self._wall.width / canvas.width(), point.y() * self._wall.height / canvas.height()
        )
