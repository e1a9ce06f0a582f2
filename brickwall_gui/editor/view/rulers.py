"""Real sizes on the canvas: a ruler along two sides, and a readout beside the pointer while dragging."""

from collections.abc import Iterator
from math import ceil, floor

from PySide6.QtCore import QLocale, QPoint, QPointF, Qt
from PySide6.QtGui import QCursor, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.view.canvas import WallView
from brickwall_gui.editor.view.input import InputReceiver
from brickwall_gui.editor.view.tool_view import ToolView
from brickwall_gui.wall.units import Unit, show_length

# The distance between labels in millimetres, with the parts that it is divided into.
_METRIC = [(first * 10.0**power, parts) for power in range(8) for first, parts in ((1, 10), (2, 4), (5, 5))]
_IMPERIAL = [(inches * 25.4, parts) for inches, parts in ((1, 8), (3, 3), (6, 6), (12, 12))] + [
    (step * 304.8, parts) for step, parts in _METRIC[1:]
]
_LABEL_PIXELS = 72
_BESIDE_POINTER = QPoint(18, 18)


def ticks(start_mm: float, end_mm: float, pixels_per_mm: float, unit: Unit) -> Iterator[tuple[float, bool]]:
    """Where a ruler has marks, and whether each carries a label."""
    steps = _IMPERIAL if unit in ("ft", "in") else _METRIC
    step, parts = next((each for each in steps if each[0] * pixels_per_mm >= _LABEL_PIXELS), steps[-1])
    for index in range(floor(start_mm / step) * parts, ceil(end_mm / step * parts) + 1):
        yield index * step / parts, index % parts == 0


class Ruler(QWidget):
    """It measures from the wall's left end or up from the ground, and is lighter where the wall is."""

    def __init__(self, canvas: WallView, units: Units, axis: int) -> None:
        super().__init__()
        self._canvas, self._units, self._axis = canvas, units, axis
        font = self.font()
        font.setPointSizeF(0.8 * font.pointSizeF())
        self.setFont(font)
        self._depth = self.fontMetrics().height() + 4
        (self.setFixedWidth if axis else self.setFixedHeight)(self._depth)
        for signal in (canvas.view_changed, units.changed):
            signal.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        view, axis, depth, unit = self._canvas.viewport, self._axis, self._depth, self._units.now
        zero, span = (pixels[axis] / self.devicePixelRatioF() for pixels in (view.origin, view.size))
        scale, length = span / view.wall.size_mm[axis], self.height() if axis else self.width()
        with QPainter(self) as painter:
            if axis:  # turned so that it reads upwards, with its marks against the canvas
                painter.translate(0, length)
                painter.rotate(-90)
                zero = length - (zero + span)
            painter.fillRect(round(zero), 0, round(span), depth, self.palette().base())
            painter.setPen(self.palette().placeholderText().color())
            for mm, labelled in ticks(-zero / scale, (length - zero) / scale, scale, unit):
                place = round(zero + mm * scale)
                painter.drawLine(place, 0 if labelled else depth - 3, place, depth)
                if labelled:
                    label = show_length(mm, unit, QLocale().decimalPoint()) if mm else "0"
                    painter.drawText(QPointF(place + 3, self.fontMetrics().ascent()), label)


class Ruled(QWidget):
    """The canvas with its rulers and its readout."""

    def __init__(self, canvas: WallView, receiver: InputReceiver, units: Units) -> None:
        super().__init__()
        self._rulers = Ruler(canvas, units, 0), Ruler(canvas, units, 1)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(self._rulers[0], 0, 1)
        grid.addWidget(self._rulers[1], 1, 0)
        grid.addWidget(canvas, 1, 1)
        self.readout = Readout(canvas, receiver, units)

    @property
    def rulers_shown(self) -> bool:
        return not self._rulers[0].isHidden()

    def show_rulers(self, shown: bool) -> None:
        for ruler in self._rulers:
            ruler.setVisible(shown)


class Readout(QLabel):
    """The size of what is being dragged out, beside the pointer."""

    def __init__(self, view: ToolView, receiver: InputReceiver, units: Units) -> None:
        super().__init__(view, margin=3)
        self._view, self._receiver, self._units = view, receiver, units
        self.setAutoFillBackground(True)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        for signal in (receiver.marks_changed, view.tool_acted):
            signal.connect(self._read_out)

    def _read_out(self) -> None:
        extent = self._receiver.tool.extent_mm() if self._view.is_in_use else None
        self.setVisible(extent is not None)
        if extent:
            self.setText(self._units.show_size(*extent))
            self.adjustSize()
            place = self._view.mapFromGlobal(QCursor.pos()) + _BESIDE_POINTER
            room = self._view.size() - self.size()
            self.move(min(max(place.x(), 0), room.width()), min(max(place.y(), 0), room.height()))
