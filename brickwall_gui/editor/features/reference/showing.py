"""Painting the reference picture over the wall."""

from math import floor, log2

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QTransform

from brickwall_gui.editor.view.compose import to_image
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.files.reference import decoded
from brickwall_gui.wall.reference import Reference


def to_canvas(view: Viewport) -> QTransform:
    """From millimetres on the wall to the canvas's pixels."""
    (width, height), (width_mm, height_mm) = view.size, view.wall.size_mm
    return QTransform(width / width_mm, 0, 0, height / height_mm, *view.origin)


class Showing:
    """Keeps the picture decoded, and halved as often as a far view needs: thin lines would break up."""

    def __init__(self, view: Viewport) -> None:
        self._view = view
        self._picture = b""
        self._levels: list[QImage] = []

    def paint(self, reference: Reference, painter: QPainter) -> None:
        place = to_canvas(self._view).mapRect(QRectF(*reference.box))
        seen = place & QRectF(0, 0, self._view.width, self._view.height)
        if seen.isEmpty():
            return
        image = self._level(reference.picture, place)
        to_image_pixels = QTransform.fromScale(image.width() / place.width(), image.height() / place.height())
        painter.setOpacity(reference.opacity)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(seen, image, to_image_pixels.mapRect(seen.translated(-place.topLeft())))

    def _level(self, picture: bytes, place: QRectF) -> QImage:
        if picture != self._picture:
            whole = to_image(np.asarray(decoded(picture)))
            self._picture = picture
            self._levels = [whole.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)]
        levels = self._levels
        reduction = min(levels[0].width() / place.width(), levels[0].height() / place.height())
        halvings = max(floor(log2(reduction)), 0)
        while len(levels) <= halvings:
            half = max(levels[-1].width() // 2, 1), max(levels[-1].height() // 2, 1)
            levels.append(levels[-1].scaled(*half, mode=Qt.TransformationMode.SmoothTransformation))
        return levels[halvings]
