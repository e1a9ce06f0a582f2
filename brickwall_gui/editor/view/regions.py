"""Sums on Qt's rectangles and regions of pixels."""

from collections.abc import Iterable
from functools import reduce
from math import ceil, sqrt
from typing import NamedTuple

from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QRegion, QTransform

from brickwall_gui.wall.shapes import Box


class Coarse(NamedTuple):
    """A window of a smaller picture of the wall, to be enlarged into the canvas's."""

    size: tuple[int, int]
    window: Box
    enlargement: float
    place: QRectF  # in the canvas's picture
    rect: QRect  # the part of that place which it is for

    @classmethod
    def of(cls, rect: QRect, size: tuple[int, int], pixels: float) -> "Coarse":
        """One of at most about so many pixels, which covers a part of a picture that is `size` large."""
        factor = max(1, sqrt(area_of(rect) / pixels))
        small = ceil(size[0] / factor), ceil(size[1] / factor)
        shrink = scaling(size, small)
        window = shrink.mapRect(QRectF(rect)).toAlignedRect()
        if QRect(0, 0, *size).contains(rect):  # else it goes on past a seamless border
            window &= QRect(0, 0, *small)
        return cls(
            small, box_of(window), size[0] / small[0], shrink.inverted()[0].mapRect(QRectF(window)), rect
        )


def scaling(size: tuple[int, int], other: tuple[int, int]) -> QTransform:
    """From the pixels of a picture of the wall to those of one of another size."""
    return QTransform.fromScale(other[0] / size[0], other[1] / size[1])


def area_of(rect: QRect) -> int:
    return rect.width() * rect.height()


def box_of(rect: QRect) -> Box:
    return rect.x(), rect.y(), rect.x() + rect.width(), rect.y() + rect.height()


def rects_of(region: QRegion) -> list[QRect]:
    return list(region)  # type: ignore[call-overload, no-any-return]  # the stub lacks its iterator


def united(parts: Iterable[QRect | QRegion]) -> QRegion:
    return reduce(QRegion.united, parts, QRegion())


def clusters(region: QRegion, gap: int) -> list[QRect]:
    """Rectangles round the parts of a region that lie further than a gap from each other."""
    apart: list[QRect] = []
    for rect in rects_of(region):
        while near := [other for other in apart if other.intersects(rect.adjusted(-gap, -gap, gap, gap))]:
            for other in near:
                apart.remove(other)
                rect = rect | other
        apart.append(rect)
    return apart
