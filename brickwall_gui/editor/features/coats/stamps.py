"""Stamps: lettering and pictures that are ready to be placed in a coat."""

from dataclasses import dataclass
from functools import lru_cache
from math import ceil

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter, QPainterPath

from brickwall_gui.wall.coats.figures import Picture

_CAPITAL_PIXELS = 480
_MOST_PIXELS = 4096  # a side
_GHOST_PIXELS = 1024
_RIM = 2  # pixels of nothing round the letters


@dataclass(frozen=True)
class Lettering:
    text: str = "Your sign"
    family: str = ""
    weight: int = 700
    italic: bool = False


@dataclass(frozen=True, eq=False)
class Stamp:
    picture: Picture
    unit_pixels: float  # what the artist gives a size for: a capital's height, or a picture's width

    def size_mm(self, unit_mm: float) -> tuple[float, float]:
        scale = unit_mm / self.unit_pixels
        return self.picture.width * scale, self.picture.height * scale


@lru_cache(2)
def lettered(lettering: Lettering) -> Stamp | None:
    """Centred lines of text; None if they show nothing."""
    font = QFont(lettering.family) if lettering.family else QFont()
    font.setPixelSize(200)
    font.setWeight(QFont.Weight(lettering.weight))
    font.setItalic(lettering.italic)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    metrics, path = QFontMetricsF(font), QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    for number, line in enumerate(lettering.text.splitlines()):
        path.addText(-metrics.horizontalAdvance(line) / 2, number * metrics.lineSpacing(), font, line)
    ink, capital = path.boundingRect(), metrics.capHeight() or font.pixelSize()
    if ink.isEmpty():
        return None
    scale = min(_CAPITAL_PIXELS / capital, _MOST_PIXELS / max(ink.width(), ink.height()))
    width, height = (ceil(side * scale) + 2 * _RIM for side in (ink.width(), ink.height()))
    image = QImage(width, height, QImage.Format.Format_Alpha8)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(_RIM, _RIM)
        painter.scale(scale, scale)
        painter.translate(-ink.topLeft())
        painter.fillPath(path, Qt.GlobalColor.white)
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(height, -1)[:, :width, None].copy()
    return Stamp(Picture(pixels), capital * scale)


@lru_cache(2)
def ghost(stamp: Stamp, rgb: tuple[float, ...]) -> QImage:
    """A small image to show under the pointer. A mask takes the given colour."""
    picture = stamp.picture
    pixels = picture.halved((max(picture.width, picture.height) // _GHOST_PIXELS).bit_length())
    if picture.channels == 1:
        pixels = (pixels * np.array([*rgb, 1], np.float32)).astype(np.uint8)
    height, width, _ = pixels.shape
    return QImage(pixels.tobytes(), width, height, QImage.Format.Format_RGBA8888_Premultiplied).copy()
