"""Outlines that tools draw over the wall, legible on any material."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.wall.model import Mask
from brickwall_gui.wall.shapes import Point, Stencil

GOOD, WARNING, PIN = "#5fe08a", "#ffb02e", "#40d0ff"

_OFF_CANVAS = 8  # pixels


class Marker:
    """Collects marks, given in cells, so that the canvas knows where they lie before it paints them."""

    def __init__(self, viewport: Viewport, pixel_ratio: float) -> None:
        self.viewport = viewport
        self.areas: list[QRectF] = []  # in pixels
        self.pixel_ratio = pixel_ratio
        self._lines: list[tuple[list[QLineF], QPen]] = []
        self._circles: list[QRectF] = []
        self._backdrops: list[Callable[[QPainter], None]] = []
        self._drawings: list[Callable[[QPainter], None]] = []

    def lines(
        self,
        lines: Iterable[tuple[Point, Point]] | NDArray[np.float64],
        colour: str = "white",
        width: int = 1,
        *,
        dashed: bool = False,
    ) -> None:
        view = self.viewport
        ends = np.array(list(lines), float).reshape(-1, 2) * view.cell_pixels + view.origin
        if not len(ends):
            return
        # Marks run along the axes, so clamping clips them; Qt would dash all of a long line.
        ends = ends.clip(-_OFF_CANVAS, (view.width + _OFF_CANVAS, view.height + _OFF_CANVAS))
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        pen = QPen(QColor(colour), round(width * self.pixel_ratio), style)
        self._lines.append(([QLineF(*line) for line in ends.reshape(-1, 4).tolist()], pen))
        self._cover(QRectF(*ends.min(axis=0), *np.ptp(ends, axis=0)), pen.width())

    def box(
        self,
        box: tuple[float, float, float, float],
        colour: str = "white",
        width: int = 1,
        *,
        dashed: bool = False,
    ) -> None:
        x0, y0, x1, y1 = box
        corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
        for side in zip(
            corners, corners[1:] + corners[:1], strict=True
        ):  # apart, as the inside needs no repaint
            self.lines([side], colour, width, dashed=dashed)

    def circle(self, centre: Point, courses: float) -> None:
        (x, y), diameter = self.viewport.to_pixels(*centre), courses * self.viewport.cell_pixels[1]
        self._circles.append(QRectF(x - diameter / 2, y - diameter / 2, diameter, diameter))
        self._cover(self._circles[-1], self.pixel_ratio)

    def outline(self, stencil: Stencil) -> None:
        padded = np.pad(stencil.mask, 1)
        x, y = stencil.x, stencil.y
        level = [((x + a, y + row), (x + b, y + row)) for row, a, b in _runs(padded[1:] != padded[:-1])]
        upright = [
            ((x + row, y + a), (x + row, y + b)) for row, a, b in _runs((padded[:, 1:] != padded[:, :-1]).T)
        ]
        self.lines(level + upright)

    def drawing(self, area: QRectF, paint: Callable[[QPainter], None]) -> None:
        """Any other mark, painted in pixels within an area."""
        self._drawings.append(paint)
        self._cover(area, self.pixel_ratio)

    def backdrop(self, paint: Callable[[QPainter], None]) -> None:
        """Something large that lies still under the other marks. Its owner repaints the canvas for it."""
        self._backdrops.append(paint)

    def paint(self, painter: QPainter) -> None:
        _paint_each(painter, self._backdrops)
        for lines, pen in self._lines:
            for stroke in (QPen(QColor(0, 0, 0, 150), pen.width() + 2), pen):
                painter.setPen(stroke)
                painter.drawLines(lines)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(255, 255, 255, 170), self.pixel_ratio))
        for circle in self._circles:
            painter.drawEllipse(circle)
        _paint_each(painter, self._drawings)

    def _cover(self, area: QRectF, pen_width: float) -> None:
        spill = pen_width + 3
        self.areas.append(area.adjusted(-spill, -spill, spill, spill))


def _paint_each(painter: QPainter, drawings: list[Callable[[QPainter], None]]) -> None:
    for draw in drawings:
        painter.save()
        draw(painter)
        painter.restore()


def _runs(edges: Mask) -> Iterable[tuple[int, int, int]]:
    """Row, start and end of each run, in rows that begin and end with one entry of padding."""
    rows, columns = np.nonzero(edges[:, 1:] != edges[:, :-1])
    return zip(rows[::2].tolist(), columns[::2].tolist(), columns[1::2].tolist(), strict=True)
