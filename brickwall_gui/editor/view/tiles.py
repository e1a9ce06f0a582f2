"""The pixels that the canvas has of the wall at one zoom, kept in square tiles."""

from collections.abc import Iterator

from PySide6.QtCore import QPoint, QRect, QRectF
from PySide6.QtGui import QImage, QPainter, QRegion

from brickwall_gui.editor.view.regions import rects_of, scaling, united

TILE = 256
_BLOCKY = 2  # enlarged more than this, a picture is worth the slower smooth scaling

Key = tuple[int, int]


class Tiles:
    """Some pixels are `known`. Those that are not yet `final` are drafts, or from before an edit."""

    def __init__(self, size: tuple[int, int]) -> None:
        self.size, self.whole = size, QRect(0, 0, *size)
        self.known, self.final = QRegion(), QRegion()
        self._images: dict[Key, QImage] = {}

    def copy(self) -> "Tiles":
        """Cheap, since Qt copies an image only when it is painted on."""
        twin = Tiles(self.size)
        twin.known, twin._images = self.known, {key: QImage(image) for key, image in self._images.items()}
        return twin

    def paint(self, painter: QPainter, area: QRect) -> QRegion:
        """Returns the part of the area that it has nothing for."""
        for key, part in self._parts(area):
            painter.drawImage(part.topLeft(), self._images[key], part.translated(-_corner(key)))
        return QRegion(area).subtracted(self.known)

    def paint_scaled(self, painter: QPainter, region: QRegion, size: tuple[int, int]) -> QRegion:
        """The same for a region of the wall at another zoom, at which it is `size` large."""
        out, back = scaling(self.size, size), scaling(size, self.size)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, out.m11() > _BLOCKY)
        for key, part in self._parts(back.mapRect(QRectF(region.boundingRect())).toAlignedRect()):
            place = out.mapRect(part)
            # Only the parts needed: Qt's rasteriser overflows on a target of a million pixels.
            for target in map(QRectF, rects_of(region.intersected(place))):
                painter.drawImage(target, self._images[key], back.mapRect(target).translated(-_corner(key)))
            region = region.subtracted(place)
        return region

    def put(self, image: QImage, place: QRectF, region: QRegion) -> None:
        """Lay an image over the pixels of a region that are not final."""
        for painter, _ in self._painters(region):
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(place, image)

    def restore(self, earlier: "Tiles", region: QRegion) -> None:
        """The same with the pixels of a `copy`."""
        for painter, area in self._painters(region.intersected(earlier.known)):
            earlier.paint(painter, area)

    def forget(self, region: QRegion) -> None:
        self.known, self.final = self.known.subtracted(region), self.final.subtracted(region)

    def keep_near(self, region: QRegion, spare: int) -> None:
        """Drop the tiles away from a region, if there are more of them than a spare number."""
        away = [key for key in self._images if not region.intersects(_rect(key))]
        if len(away) > spare:
            self.forget(united(map(_rect, away)))
            for key in away:
                del self._images[key]

    def _parts(self, area: QRect) -> Iterator[tuple[Key, QRect]]:
        for key in _keys_in(area & self.known.boundingRect()):
            for part in rects_of(self.known.intersected(area & _rect(key))):
                yield key, part

    def _painters(self, region: QRegion) -> Iterator[tuple[QPainter, QRect]]:
        region = region.intersected(self.whole).subtracted(self.final)
        for key in _keys_in(region.boundingRect()):
            if not (part := region.intersected(_rect(key))).isEmpty():
                if key not in self._images:
                    self._images[key] = QImage(TILE, TILE, QImage.Format.Format_RGB32)
                    self._images[key].fill(0xFF000000)
                with QPainter(self._images[key]) as painter:
                    painter.translate(-_corner(key))
                    painter.setClipRegion(part)
                    yield painter, part.boundingRect()
        self.known = self.known.united(region)


def to_whole_tiles(rect: QRect) -> QRect:
    keys = _keys_in(rect)
    return _rect(keys[0]) | _rect(keys[-1]) if keys else QRect()


def _corner(key: Key) -> QPoint:
    return QPoint(key[0] * TILE, key[1] * TILE)


def _rect(key: Key) -> QRect:
    return QRect(key[0] * TILE, key[1] * TILE, TILE, TILE)


def _keys_in(rect: QRect) -> list[Key]:
    if rect.isEmpty():
        return []
    columns = range(rect.left() // TILE, rect.right() // TILE + 1)
    return [(x, y) for y in range(rect.top() // TILE, rect.bottom() // TILE + 1) for x in columns]
