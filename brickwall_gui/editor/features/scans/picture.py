"""A picture to zoom and pan."""

from PIL import Image
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QTransform, QWheelEvent
from PySide6.QtWidgets import QWidget

_MOST_ZOOM = 24.0
_FILLED = 0.94  # of the widget, so that there is room round the corners


class PictureView(QWidget):
    """The wheel zooms, and any button but the left pans."""

    def __init__(self, picture: Image.Image) -> None:
        super().__init__()
        self._grip: QPointF | None = None
        self.setMinimumSize(360, 360)
        self.show_picture(picture)

    def show_picture(self, colour: Image.Image) -> None:
        picture = QImage(colour.tobytes(), *colour.size, 3 * colour.width, QImage.Format.Format_RGB888)
        self._picture = picture.convertToFormat(QImage.Format.Format_RGB32)
        self._reduced = self._picture  # to about the size shown, since drawing alone would alias
        self._zoom, self._middle = 1.0, QPointF(colour.width / 2, colour.height / 2)

    def draw_picture(self, painter: QPainter, tiles: tuple[bool, bool]) -> None:
        """With faint copies beyond the borders that tile."""
        transform, width, height = self.transform(), self._picture.width(), self._picture.height()
        wanted = min(width, round(width * transform.m11() * self.devicePixelRatioF()))
        if self._reduced.width() != wanted:
            self._reduced = self._picture.scaledToWidth(wanted, Qt.TransformationMode.SmoothTransformation)
        painter.fillRect(self.rect(), self.palette().dark())
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        painter.setTransform(transform)
        across, down = (range(-repeats, 1 + repeats) for repeats in tiles)
        for x, y in ((x, y) for x in across for y in down):
            painter.setOpacity(0.45 if x or y else 1)
            painter.drawImage(QRectF(x * width, y * height, width, height), self._reduced)
        painter.setOpacity(1)

    def transform(self) -> QTransform:
        """From the picture to the widget."""
        fitting = min(self.width() / self._picture.width(), self.height() / self._picture.height())
        scale = _FILLED * fitting * self._zoom
        transform = QTransform.fromTranslate(self.width() / 2, self.height() / 2).scale(scale, scale)
        return transform.translate(-self._middle.x(), -self._middle.y())

    def to_picture(self, position: QPointF) -> QPointF:
        return self.transform().inverted()[0].map(position)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip = None if event.button() == Qt.MouseButton.LeftButton else event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None:
            self._pan((self._grip - event.position()) / self.transform().m11())
            self._grip = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grip = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        under = self.to_picture(event.position())
        self._zoom = min(max(self._zoom * 1.3 ** (event.angleDelta().y() / 120), 1), _MOST_ZOOM)
        self._pan(under - self.to_picture(event.position()))

    def _pan(self, step: QPointF) -> None:
        """The view stays on the picture, and is centred on it when all of it shows."""
        middle, leeway = self._middle + step, 0.5 - 0.5 / self._zoom**2
        x, y = (
            min(max(at, side * (0.5 - leeway)), side * (0.5 + leeway))
            for at, side in ((middle.x(), self._picture.width()), (middle.y(), self._picture.height()))
        )
        self._middle = QPointF(x, y)
        self.update()
