"""Dragging the reference picture into place, and marking two points of it to scale it by."""

from collections.abc import Callable
from functools import partial
from math import dist

from msgspec.structs import replace
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from brickwall_gui.editor.features.reference.showing import to_canvas
from brickwall_gui.editor.tools.base import Tool, Workbench
from brickwall_gui.editor.view.input import Key, Pointer
from brickwall_gui.editor.view.marks import PIN, Marker
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.reference import Reference
from brickwall_gui.wall.shapes import Point

_LEAST_LINE_PIXELS = 6  # a shorter drag is a click
_END_PIXELS = 4


def set_reference(reference: Reference | None, draft: Draft) -> None:
    draft.configure(replace(draft.wall.settings, reference=reference))


class ReferenceTool(Tool):
    label = "Move reference"
    hint = "Drag the reference picture into place, or nudge it with the arrow keys"

    def __init__(
        self, bench: Workbench, measured: Callable[[Point, Point], None], escape: Callable[[], None]
    ) -> None:
        super().__init__(bench)
        self._measured, self._escape = measured, escape
        self.measuring = False
        self._first: Point | None = None  # of the two points, in millimetres
        self._at: Point = (0, 0)
        self._held: tuple[Reference, Point] | None = None

    def measure(self, on: bool) -> None:
        self.measuring, self._first = on, None

    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.CrossCursor if self.measuring else Qt.CursorShape.SizeAllCursor

    def press(self, pointer: Pointer) -> None:
        self._at = self.millimetres(pointer)
        if self.measuring:
            self._first = self._first or self._at
        elif reference := self.wall.settings.reference:
            self._held = reference, self._at

    def drag(self, pointer: Pointer) -> None:
        self._at = self.millimetres(pointer)
        if self._held:
            reference, (x, y) = self._held
            self.session.preview(partial(set_reference, reference.moved(self._at[0] - x, self._at[1] - y)))

    def release(self) -> None:
        if self._held:
            self._held = None
            super().release()
        elif self._first and dist(self._first, self._at) * self.bench.viewport.scale >= _LEAST_LINE_PIXELS:
            self._measured(self._first, self._at)

    def cancel(self) -> None:
        self._held = self._first = None
        super().cancel()

    def wants(self, key: Key) -> bool:
        return not self._held and (key.step is not None or key.code == Qt.Key.Key_Escape)

    def type_key(self, key: Key) -> None:
        if key.step is None:
            self._escape()
        elif reference := self.wall.settings.reference:
            x, y = (step * (10 if key.shift else 1) / self.bench.viewport.scale for step in key.step)
            self.session.apply(self.label, partial(set_reference, reference.moved(x, y)))

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        settings = self.wall.settings
        if settings.reference:
            left, top, width, height = settings.reference.box
            x, y = settings.cell_width_mm, settings.cell_height_mm
            marker.box((left / x, top / y, (left + width) / x, (top + height) / y), PIN, dashed=True)
        if self._first:
            end = self.millimetres(pointer) if pointer else self._at
            line = to_canvas(marker.viewport).map(QLineF(QPointF(*self._first), QPointF(*end)))
            spill = (_END_PIXELS + 2) * marker.pixel_ratio
            area = QRectF(line.p1(), line.p2()).normalized().adjusted(-spill, -spill, spill, spill)
            marker.drawing(area, partial(_draw_line, line, marker.pixel_ratio))


def _draw_line(line: QLineF, pixel_ratio: float, painter: QPainter) -> None:
    for colour, width in (("black", 3.5), (PIN, 1.5)):
        painter.setPen(QPen(QColor(colour), width * pixel_ratio))
        painter.drawLine(line)
        for end in (line.p1(), line.p2()):
            painter.drawEllipse(end, _END_PIXELS * pixel_ratio, _END_PIXELS * pixel_ratio)
