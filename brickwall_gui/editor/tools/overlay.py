"""Marks that are given in millimetres on the wall: outlines, handles, guides and readouts."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QGuiApplication, QPainter, QPainterPath, QPen, QPolygonF

from brickwall_gui.editor.state.picked import Ref
from brickwall_gui.editor.view.marks import PIN, Marker
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.wall.pieces.arranging import Loop, loop_round, shifts_onto
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.pieces.snapping import Guide
from brickwall_gui.wall.shapes import Point

_GUIDE = "#ff4fd8"
_SHADE = QColor(0, 0, 0, 170)
_HANDLE_PIXELS = 8
_MOST_OUTLINES = 100  # more things than this are shown by their boxes


def shown_shifts(viewport: Viewport, box: BoxMm) -> list[Point]:
    """The moves that take a box to each place where it is shown: across a seamless border, and in repeats."""
    width, height = viewport.wall.size_mm
    across, down = (0, 0) if viewport.wall.kit else viewport.copies  # a kit's neighbours are other panels
    shown = 1 - across * width, 1 - down * height, (1 + across) * width - 1, (1 + down) * height - 1
    return shifts_onto(viewport.wall, box, shown) or [(0.0, 0.0)]


class Overlay:
    def __init__(self, marker: Marker) -> None:
        self._marker, self._view, self._ratio = marker, marker.viewport, marker.pixel_ratio
        self._canvas = QRectF(0, 0, self._view.width, self._view.height)

    def outlines(self, refs: Sequence[Ref], colour: str = PIN) -> None:
        loops: list[Loop] = []
        for kind, which in refs:
            if (thing := kind.find(self._view.wall, which)) is not None:
                by_box = kind.movable and len(refs) > _MOST_OUTLINES
                loops += [loop_round(thing.bounds)] if by_box else kind.outline(thing)
        self.loops(loops, colour)

    def loops(self, loops: Iterable[Loop], colour: str = PIN) -> None:
        """Wherever they are shown."""
        boxes = ((loop, (*loop.min(0).tolist(), *loop.max(0).tolist())) for loop in loops)
        self.lines((loop + shift for loop, box in boxes for shift in shown_shifts(self._view, box)), colour)

    def box(self, box: BoxMm, colour: str = "white") -> None:
        self.lines([loop_round(box)], colour)

    def lines(self, lines: Iterable[ArrayLike], colour: str = "white") -> None:
        path = QPainterPath()
        for line in lines:
            path.addPolygon(QPolygonF([QPointF(x, y) for x, y in self._pixels(line).tolist()]))

        def paint(painter: QPainter) -> None:
            painter.strokePath(path, QPen(_SHADE, self._ratio + 2))
            painter.strokePath(path, QPen(QColor(colour), self._ratio))

        self._marker.drawing(path.boundingRect(), paint)

    def handles(self, points: Iterable[Point], *, round_ones: bool = False) -> None:
        side = _HANDLE_PIXELS * self._ratio
        for x, y in self._pixels(list(points)).tolist():
            area = QRectF(x - side / 2, y - side / 2, side, side)

            def paint(painter: QPainter, area: QRectF = area) -> None:
                painter.setPen(QPen(QColor("black"), self._ratio))
                painter.setBrush(QColor(PIN if round_ones else "white"))
                (painter.drawEllipse if round_ones else painter.drawRect)(area)

            self._marker.drawing(area, paint)

    def guides(self, guides: Iterable[Guide]) -> None:
        settings, (across, down) = self._view.wall.settings, self._view.copies
        width, height = self._view.wall.width, self._view.wall.height
        for axis, place in guides:
            x, y = place / settings.cell_width_mm, place / settings.cell_height_mm
            level = (-across * width, y), ((1 + across) * width, y)
            upright = (x, -down * height), (x, (1 + down) * height)
            self._marker.lines([level if axis else upright], _GUIDE)

    def readout(self, text: str, above: Point) -> None:
        """Words under a point, kept within the canvas."""
        font = QGuiApplication.font()
        font.setPixelSize(round(12 * self._ratio))
        size = QFontMetricsF(font).size(0, text)
        area = QRectF(0, 0, size.width() + 12 * self._ratio, size.height() + 6 * self._ratio)
        [(x, y)] = self._pixels([above]).tolist()
        area.moveTo(
            max(min(x - area.width() / 2, self._canvas.right() - area.width()), 0),
            max(min(y + 18 * self._ratio, self._canvas.bottom() - area.height()), 0),
        )

        def paint(painter: QPainter) -> None:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(20, 20, 22, 220))
            painter.drawRoundedRect(area, 3 * self._ratio, 3 * self._ratio)
            painter.setFont(font)
            painter.setPen(QColor("white"))
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)

        self._marker.drawing(area, paint)

    def _pixels(self, points: ArrayLike) -> Loop:
        """In the middles of pixels, so that lines along the axes are sharp."""
        scale = np.divide(self._view.size, self._view.wall.size_mm)
        return np.asarray(np.floor(np.reshape(points, (-1, 2)) * scale + self._view.origin) + 0.5)
