"""A scan with its stones outlined, on which the artist corrects them."""

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPolygonF,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from brickwall_gui.scanning.survey import Survey

_KEPT, _DROPPED, _GESTURE = QColor("#35e8ff"), QColor("#ff4fa0"), QColor("#ffe14a")
_MOST_ZOOM = 24.0


class StonesView(QWidget):
    """Places are complex numbers, x + iy, in pixels of the scan."""

    corrected = Signal(object)  # the survey after a gesture

    def __init__(self, survey: Survey) -> None:
        super().__init__()
        self.survey = survey
        self.boxing = False  # a drag draws a box, as it always does with Shift
        self._take_picture()
        self._drag: list[QPointF] = []  # where the left button went down, and where it is now
        self._is_box = False
        self._grip: QPointF | None = None
        self.setMinimumSize(360, 360)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setAccessibleName("Stones of the scan")

    def show_survey(self, survey: Survey) -> None:
        shown, self.survey = self.survey, survey
        if survey.maps is not shown.maps:
            self._take_picture()
        self.update()

    def _take_picture(self) -> None:
        colour = self.survey.maps.colour
        picture = QImage(colour.tobytes(), *colour.size, 3 * colour.width, QImage.Format.Format_RGB888)
        self._picture = picture.convertToFormat(QImage.Format.Format_RGB32)
        self._reduced = self._picture  # to about the size shown, since drawing alone would alias
        self._zoom, self._middle = 1.0, QPointF(colour.width / 2, colour.height / 2)

    def to_widget(self, place: complex) -> QPoint:
        return self._transform().map(QPointF(place.real, place.imag)).toPoint()

    def paintEvent(self, event: QPaintEvent) -> None:
        transform, (width, height) = self._transform(), self.survey.maps.colour.size
        wanted = min(width, round(width * transform.m11() * self.devicePixelRatioF()))
        if self._reduced.width() != wanted:
            self._reduced = self._picture.scaledToWidth(wanted, Qt.TransformationMode.SmoothTransformation)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().dark())
            painter.setRenderHints(
                QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
            )
            painter.setTransform(transform)
            across, down = (range(-tiles, 1 + tiles) for tiles in self.survey.maps.tiles)
            for x, y in ((x, y) for x in across for y in down):
                painter.setOpacity(0.45 if x or y else 1)
                painter.drawImage(QRectF(x * width, y * height, width, height), self._reduced)
            painter.setOpacity(1)
            self._draw_stones(painter, 1.5 / transform.m11())
            painter.resetTransform()
            if self._drag:
                painter.setPen(QPen(_GESTURE, 2))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                if self._is_box:
                    painter.drawRect(QRectF(*self._drag).normalized())
                else:
                    painter.drawLine(*self._drag)

    def _draw_stones(self, painter: QPainter, inset: float) -> None:
        """Outlines are drawn a little inside, so that two stones show two lines."""
        survey = self.survey
        corners = survey.corners[survey.shown]
        outward = corners - corners.mean(1, keepdims=True)
        corners = corners - 1.4 * inset * outward / abs(outward)
        for outline, kept in zip(corners.tolist(), survey.kept[survey.shown], strict=True):
            painter.setPen(QPen(_KEPT if kept else _DROPPED, 0))
            painter.setBrush(QColor(0, 0, 0, 0 if kept else 120))
            points = [QPointF(corner.real, corner.imag) for corner in outline]
            painter.drawPolygon(QPolygonF(points))
            if not kept:  # crossed out, for those who cannot tell the colours apart
                painter.drawLine(points[0], points[2])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._drag = [event.position()] * 2
            self._is_box = self.boxing or bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        else:
            self._drag, self._grip = [], event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag:
            self._drag[1] = event.position()
        elif self._grip is not None:
            self._pan((self._grip - event.position()) / self._transform().m11())
            self._grip = event.position()
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag, self._grip = self._drag, [], None
        self.update()
        if not drag:
            return
        start, end = (complex(at.x(), at.y()) for at in map(self._to_scan, (drag[0], event.position())))
        if (event.position() - drag[0]).manhattanLength() < QApplication.startDragDistance() / 2:
            survey = self.survey.toggled(start)
        else:
            survey = (self.survey.boxed if self._is_box else self.survey.stroked)(start, end)
        if survey is not self.survey:
            self.corrected.emit(survey)

    def wheelEvent(self, event: QWheelEvent) -> None:
        under = self._to_scan(event.position())
        self._zoom = min(max(self._zoom * 1.3 ** (event.angleDelta().y() / 120), 1), _MOST_ZOOM)
        self._pan(under - self._to_scan(event.position()))
        self.update()

    def _pan(self, step: QPointF) -> None:
        """The view stays on the picture, and is centred on it when all of it shows."""
        middle, leeway = self._middle + step, 0.5 - 0.5 / self._zoom**2
        x, y = (
            min(max(at, side * (0.5 - leeway)), side * (0.5 + leeway))
            for at, side in zip((middle.x(), middle.y()), self.survey.maps.colour.size, strict=True)
        )
        self._middle = QPointF(x, y)

    def _transform(self) -> QTransform:
        fitting = min(self.width() / self._picture.width(), self.height() / self._picture.height())
        scale = 0.94 * fitting * self._zoom
        transform = QTransform.fromTranslate(self.width() / 2, self.height() / 2).scale(scale, scale)
        return transform.translate(-self._middle.x(), -self._middle.y())

    def _to_scan(self, position: QPointF) -> QPointF:
        return self._transform().inverted()[0].map(position)
