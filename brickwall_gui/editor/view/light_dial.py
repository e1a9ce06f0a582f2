"""A ball in the canvas's corner on which the light is dragged."""

from math import acos, atan2, cos, degrees, hypot, radians, sin

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QRadialGradient
from PySide6.QtWidgets import QWidget

from brickwall_gui.editor.state.session import Session
from brickwall_gui.wall.change import Change
from brickwall_gui.wall.output import Light
from brickwall_gui.wall.reshape import configure

_RADIUS, _SUN = 27, 6
_LOWEST = 8.0  # degrees
_LABEL = "Move light"
_KEY_STEPS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (10, 0),
    Qt.Key.Key_Right: (-10, 0),
    Qt.Key.Key_Up: (0, 5),
    Qt.Key.Key_Down: (0, -5),
}


class LightDial(QWidget):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        self._dragging = False
        self.setFixedSize(2 * (_RADIUS + _SUN + 1), 2 * (_RADIUS + _SUN + 1))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setAccessibleName("Light")
        self.setToolTip("Drag the sun to move the light, or use the arrow keys")
        session.changed.connect(self._follow)

    def _follow(self, change: Change) -> None:
        if change.alters_settings:
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        light, middle = self._session.wall.settings.light, self.rect().toRectF().center()
        out = _RADIUS * cos(radians(light.elevation))
        sun = middle + QPointF(out * cos(radians(light.azimuth)), -out * sin(radians(light.azimuth)))
        shading = QRadialGradient(sun, 1.7 * _RADIUS)
        shading.setStops([(0, QColor("#d8d2c6")), (1, QColor("#17171a"))])
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(self.palette().highlight() if self.hasFocus() else self.palette().mid(), 1.5))
            painter.setBrush(shading)
            painter.drawEllipse(middle, _RADIUS, _RADIUS)
            painter.setPen(QColor("#7a5200"))
            painter.setBrush(QColor("#ffd24a"))
            painter.drawEllipse(sun, _SUN, _SUN)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._dragging = True
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragging:
            away = event.position() - self.rect().toRectF().center()
            self._aim(
                degrees(atan2(-away.y(), away.x())),
                degrees(acos(min(hypot(away.x(), away.y()) / _RADIUS, 1))),
            )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._dragging = False
        self._session.commit(_LABEL)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._dragging:
            self._dragging = False
            self._session.cancel()
        elif event.key() in _KEY_STEPS:
            light, (turn, rise) = self._session.wall.settings.light, _KEY_STEPS[event.key()]
            self._aim(light.azimuth + turn, light.elevation + rise)
            self._session.commit(_LABEL)
        else:
            event.ignore()

    def _aim(self, azimuth: float, elevation: float) -> None:
        light = Light(azimuth=round(azimuth % 360, 1), elevation=round(min(max(elevation, _LOWEST), 90.0), 1))
        self._session.preview(lambda draft: configure(draft, light=light))
