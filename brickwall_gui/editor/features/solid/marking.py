"""The tools' marks as a picture to lay on a model."""

from collections.abc import Callable, Iterable
from functools import reduce

from PySide6.QtCore import QPoint, QRect, QRectF
from PySide6.QtGui import QImage, QPainter

from brickwall_gui.editor.features.solid.renderer import Marks
from brickwall_gui.editor.features.solid.sheets import WallMaps
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.wall.shapes import Point

_LONGEST_SIDE = 2560  # pixels


def marks_on(
    maps: WallMaps,
    drawers: Iterable[Callable[[Marker], None]],
    focus_mm: Point,
    pixels_per_mm: float,
    ratio: float,
) -> Marks | None:
    """What they draw at this scale, as far round a point as a texture reaches, if anything."""
    wall = maps.wall
    viewport = Viewport(wall, scale=pixels_per_mm)
    width, height = size = viewport.size
    # With room on every side, for the marks that overhang a seamless border.
    viewport.width, viewport.height = 3 * width, 3 * height
    marker = Marker(viewport, ratio)
    for draw in drawers:
        draw(marker)
    origin = QPoint(*viewport.origin)
    drawn = reduce(QRectF.united, marker.areas, QRectF()).toAlignedRect().translated(-origin)
    spans = [
        _span(start, start + length, round(focus * pixels_per_mm), side, seamless)
        for start, length, focus, side, seamless in zip(
            (drawn.x(), drawn.y()),
            (drawn.width(), drawn.height()),
            focus_mm,
            size,
            maps.whole.seamless,
            strict=True,
        )
    ]
    (x, across), (y, down) = spans
    if drawn.isEmpty() or min(across, down) < 1:
        return None
    image = QImage(across, down, QImage.Format.Format_RGBA8888_Premultiplied)
    image.fill(0)
    area = QRect(x, y, across, down)
    with QPainter(image) as painter:
        for shift in maps.whole.laps(size):
            if drawn.translated(shift).intersects(area):
                painter.save()
                painter.translate(shift - origin - area.topLeft())
                marker.paint(painter)
                painter.restore()
    return Marks(maps, image, area, size)


def _span(start: int, stop: int, focus: int, side: int, seamless: bool) -> tuple[int, int]:
    """The start and length of what is kept of a stretch of marks, along one axis."""
    if not seamless:
        start, stop = max(start, 0), min(stop, side)
    most = min(side, _LONGEST_SIDE)
    if stop - start <= most:
        return start, stop - start
    return focus - most // 2 if seamless else min(max(focus - most // 2, start), stop - most), most
