"""A photo with the corners of its wall and the outlines of its stones, on which the artist corrects both."""

import numpy as np
from PIL import Image
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QPolygonF,
    QTransform,
)
from PySide6.QtWidgets import QApplication

from brickwall_gui.editor.features.scans.picture import PictureView
from brickwall_gui.scanning import perspective
from brickwall_gui.scanning.outlines import Points
from brickwall_gui.scanning.survey import Survey

_KEPT, _DROPPED, _GESTURE = QColor("#35e8ff"), QColor("#ff4fa0"), QColor("#ffe14a")
_VEIL = QColor(0, 0, 0, 150)  # over what is not used
_HANDLE_RADIUS, _HANDLE_REACH = 7, 13
_GUIDES = 8  # strips between the corners, to line up with the courses
_VEIL_PIXELS = 512


class StonesView(PictureView):
    """Places are complex numbers, x + iy: corners in pixels of the photo, and all else in the survey's."""

    clicked = Signal(complex)
    dragged = Signal(complex, complex, bool)  # from, to, and whether as a box
    cornered = Signal(object)  # the corners, after one was dragged

    def __init__(self, photo: Image.Image, survey: Survey, corners: Points | None) -> None:
        """Without corners there are no handles, and the survey is of the whole photo."""
        super().__init__(photo)
        self.boxing = False  # a drag draws a box, as it always does with Shift
        self._photo = photo
        self._drag: list[QPointF] = []  # where the left button went down, and where it is now
        self._is_box = False
        self._handle: int | None = None  # that is being dragged
        self.setMouseTracking(True)
        self.setAccessibleName("Stones of the scan")
        self.show_survey(photo, survey, corners)

    def show_survey(self, photo: Image.Image, survey: Survey, corners: Points | None) -> None:
        if photo is not self._photo:
            self.show_picture(photo)
        self._photo, self._survey, self._has_handles = photo, survey, corners is not None
        self._surveyed = perspective.whole(photo.size) if corners is None else corners
        if self._handle is None:
            self._corners = self._surveyed  # as the handles stand
        self._struck = survey.maps.alpha and _veil(survey.maps.alpha)
        self.update()

    def show_corners(self, corners: Points) -> None:
        """Handles whose stones are yet to be found."""
        self._corners = corners
        self.update()

    def to_widget(self, place: complex) -> QPoint:
        return self._from_survey().map(_point(place)).toPoint()

    def handles(self) -> list[QPointF]:
        return [self.transform().map(_point(corner)) for corner in self._corners]

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.draw_picture(painter, self._survey.maps.tiles)
            if self._is_surveyed:
                painter.setTransform(self._from_survey())
                self._draw_stones(painter, 2 / self.transform().m11())
            else:
                self._draw_guides(painter)
            painter.resetTransform()
            if self._has_handles:
                self._draw_handles(painter)
            if self._drag:
                start, end = (self._from_survey().inverted()[0].map(each) for each in self._drag)
                shape = QPolygonF(QRectF(start, end)) if self._is_box else QPolygonF([start, end])
                painter.setPen(QPen(_GESTURE, 2))
                painter.drawPolyline(self._from_survey().map(shape))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._drag = []
        if event.button() == Qt.MouseButton.LeftButton:
            self._handle = self._handle_at(event.position())
            self._is_box = self.boxing or bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            if self._handle is None and self._is_surveyed:
                self._drag = [event.position()] * 2

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self._handle is not None:
            self._move_handle(self._handle, event.position())
        elif self._drag:
            self._drag[1] = event.position()
            self.update()
        else:
            is_free = self._handle_at(event.position()) is None
            self.setCursor(Qt.CursorShape.CrossCursor if is_free else Qt.CursorShape.SizeAllCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        drag, handle, self._drag, self._handle = self._drag, self._handle, [], None
        self.update()
        if handle is not None and not self._is_surveyed:
            self.cornered.emit(self._corners)
        elif drag:
            to_survey = self._from_survey().inverted()[0]
            start, end = (_place(to_survey.map(at)) for at in (drag[0], event.position()))
            if (event.position() - drag[0]).manhattanLength() < QApplication.startDragDistance() / 2:
                self.clicked.emit(start)
            else:
                self.dragged.emit(start, end, self._is_box)

    @property
    def _is_surveyed(self) -> bool:
        return self._corners is self._surveyed

    def _handle_at(self, position: QPointF) -> int | None:
        distances = [abs(_place(handle - position)) for handle in self.handles()]
        return int(np.argmin(distances)) if self._has_handles and min(distances) < _HANDLE_REACH else None

    def _move_handle(self, handle: int, position: QPointF) -> None:
        """It stays on the photo, and stops where the four would be no rectangle."""
        at, corners, (width, height) = self.to_picture(position), self._corners.copy(), self._photo.size
        corners[handle] = complex(min(max(at.x(), 0), width), min(max(at.y(), 0), height))
        if not perspective.fault(corners, self._photo.size):
            self.show_corners(corners)

    def _from_survey(self) -> QTransform:
        width, height = self._survey.maps.colour.size
        return QTransform.fromScale(1 / width, 1 / height) * self._from_square(self._surveyed)

    def _from_square(self, corners: Points) -> QTransform:
        return QTransform(*perspective.homography(corners).T.ravel().tolist()) * self.transform()

    def _draw_stones(self, painter: QPainter, inset: float) -> None:
        """Outlines are drawn a little inside, so that two stones show two lines."""
        survey = self._survey
        if self._struck:
            painter.drawImage(QRectF(0, 0, *survey.maps.colour.size), self._struck)
        corners = survey.corners[survey.shown]
        outward = corners - corners.mean(1, keepdims=True)
        corners = corners - inset * outward / abs(outward)
        for outline, kept in zip(corners.tolist(), survey.kept[survey.shown], strict=True):
            painter.setPen(QPen(_KEPT if kept else _DROPPED, 0))
            painter.setBrush(QColor(0, 0, 0, 0 if kept else 120))
            points = [_point(corner) for corner in outline]
            painter.drawPolygon(QPolygonF(points))
            if not kept:  # crossed out, for those who cannot tell the colours apart
                painter.drawLine(points[0], points[2])

    def _draw_guides(self, painter: QPainter) -> None:
        painter.resetTransform()
        painter.setPen(QPen(_GESTURE, 1))
        to_widget = self._from_square(self._corners)
        for share in np.arange(1, _GUIDES) / _GUIDES:
            painter.drawLine(to_widget.map(QPointF(0, share)), to_widget.map(QPointF(1, share)))
            painter.drawLine(to_widget.map(QPointF(share, 0)), to_widget.map(QPointF(share, 1)))

    def _draw_handles(self, painter: QPainter) -> None:
        frame = QPolygonF(self.handles())
        if not any(self._survey.maps.tiles) or not self._is_surveyed:
            outside = QPainterPath()
            outside.addRect(QRectF(self.rect()))
            outside.addPolygon(frame)
            painter.fillPath(outside, _VEIL)
        painter.setPen(QPen(_GESTURE, 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawPolygon(frame)
        painter.setPen(QPen(Qt.GlobalColor.black, 1.5))
        painter.setBrush(_GESTURE)
        for number, handle in enumerate(self.handles()):
            radius = _HANDLE_RADIUS / (3 if number == self._handle else 1)  # to show what it is put on
            painter.drawEllipse(handle, radius, radius)


def _veil(alpha: Image.Image) -> QImage:
    """Dark where a picture is transparent."""
    size = _VEIL_PIXELS, _VEIL_PIXELS
    cover = alpha.resize(size, Image.Resampling.NEAREST).point(lambda level: _VEIL.alpha() * (level < 128))
    return QImage(cover.tobytes(), *size, _VEIL_PIXELS, QImage.Format.Format_Alpha8).copy()


def _point(place: complex) -> QPointF:
    return QPointF(place.real, place.imag)


def _place(point: QPointF) -> complex:
    return complex(point.x(), point.y())
