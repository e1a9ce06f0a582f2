"""What the canvas shows where a tile is not ready: pictures from other zooms, scaled."""

from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QImage, QPainter, QRegion

from brickwall_gui.editor.view.regions import rects_of

_MOST_TILES = 64
_BLURRED = 6
_BLOCKY = 2  # enlarged more than this, a picture is worth the slower smooth scaling


class StandIns:
    def __init__(self) -> None:
        self.overview: QImage | None = None  # of the whole wall
        self._tiles: list[tuple[QImage, QRectF]] = []  # newest first, with their places in shares of the wall

    @property
    def is_empty(self) -> bool:
        return not (self.overview or self._tiles)

    def add(self, tile: QImage, place: QRect, size: tuple[int, int]) -> None:
        width, height = size
        shares = QRectF(place.x() / width, place.y() / height, place.width() / width, place.height() / height)
        self._tiles = [(tile, shares), *self._tiles[: _MOST_TILES - 1]]

    def too_coarse_for(self, size: tuple[int, int]) -> bool:
        """Would even the newest tile be a blur on a wall that is `size` large?"""
        return any(shares.width() * size[0] > _BLURRED * tile.width() for tile, shares in self._tiles[:1])

    def drop_tiles(self) -> None:
        self._tiles = []

    def draw(self, painter: QPainter, missing: QRegion, size: tuple[int, int]) -> None:
        """Fill a region of a wall that is `size` large, each pixel once."""
        width, height = size
        overview = [(self.overview, QRectF(0, 0, 1, 1))] if self.overview else []
        for image, shares in self._tiles + overview:
            left, top = round(shares.left() * width), round(shares.top() * height)
            place = QRect(
                left, top, round(shares.right() * width) - left, round(shares.bottom() * height) - top
            )
            if place.isEmpty() or not missing.intersects(place):
                continue
            zoom_x, zoom_y = place.width() / image.width(), place.height() / image.height()
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, zoom_x > _BLOCKY)
            # Only the parts needed: Qt's rasteriser overflows on a target of a million pixels.
            for part in rects_of(missing.intersected(place)):
                x, y = (part.x() - left) / zoom_x, (part.y() - top) / zoom_y
                painter.drawImage(
                    QRectF(part), image, QRectF(x, y, part.width() / zoom_x, part.height() / zoom_y)
                )
            missing = missing.subtracted(place)
