"""Outlines that tools draw over the wall, legible on any material."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.wall.model import Mask
from brickwall_gui.wall.shapes import Box, Point, Stencil

GOOD, WARNING, PIN = "#5fe08a", "#ffb02e", "#40d0ff"


class Marker:
    """Takes points in cells."""

    def __init__(self, painter: QPainter, viewport: Viewport, pixel_ratio: float) -> None:
        self.viewport = viewport
        self._painter = painter
        self._pixel_ratio = pixel_ratio

    def lines(
        self,
        lines: Iterable[tuple[Point, Point]],
        colour: str = "white",
        width: int = 1,
        *,
        dashed: bool = False,
    ) -> None:
        (x, y), (across, down) = self.viewport.origin, self.viewport.cell_pixels
        right, bottom = self.viewport.width + 8, self.viewport.height + 8

        def place(point: Point) -> QPointF:
            # Marks run along the axes, so clamping clips them; Qt would dash all of a long line.
            return QPointF(
                min(max(x + point[0] * across, -8), right), min(max(y + point[1] * down, -8), bottom)
            )

        drawn = [QLineF(place(start), place(end)) for start, end in lines]
        thickness = round(width * self._pixel_ratio)
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        for pen in (QPen(QColor(0, 0, 0, 150), thickness + 2), QPen(QColor(colour), thickness, style)):
            self._painter.setPen(pen)
            self._painter.drawLines(drawn)

    def box(self, box: Box, colour: str = "white", width: int = 1, *, dashed: bool = False) -> None:
        x0, y0, x1, y1 = box
        corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
        self.lines(zip(corners, corners[1:] + corners[:1], strict=True), colour, width, dashed=dashed)

    def circle(self, centre: Point, courses: float) -> None:
        radius = courses / 2 * self.viewport.cell_pixels[1]
        self._painter.save()
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.setPen(QPen(QColor(255, 255, 255, 170), self._pixel_ratio))
        self._painter.drawEllipse(QPointF(*self.viewport.to_pixels(*centre)), radius, radius)
        self._painter.restore()

    def outline(self, stencil: Stencil) -> None:
        padded = np.pad(stencil.mask, 1)
        x, y = stencil.x, stencil.y
        level = [((x + a, y + row), (x + b, y + row)) for row, a, b in _runs(padded[1:] != padded[:-1])]
        upright = [
            ((x + row, y + a), (x + row, y + b)) for row, a, b in _runs((padded[:, 1:] != padded[:, :-1]).T)
        ]
        self.lines(level + upright)


def _runs(edges: Mask) -> Iterable[tuple[int, int, int]]:
    """Row, start and end of each run, in rows that begin and end with one entry of padding."""
    rows, columns = np.nonzero(edges[:, 1:] != edges[:, :-1])
    return zip(rows[::2].tolist(), columns[::2].tolist(), columns[1::2].tolist(), strict=True)
