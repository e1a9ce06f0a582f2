"""A word as a mask of cells."""

from functools import lru_cache
from math import ceil

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter, QPainterPath

from brickwall_gui.limits import MAX_CELLS
from brickwall_gui.wall.model import Mask

_DESIGN_PIXELS = 200


@lru_cache(maxsize=4)
def lettering(text: str, family: str, courses: int, aspect: float) -> Mask:
    """Bold letters whose capitals are `courses` cells high, true to their shape on cells of this aspect."""
    font = QFont(family) if family else QFont()
    font.setPixelSize(_DESIGN_PIXELS)
    font.setBold(True)
    metrics = QFontMetricsF(font)
    scale_y = courses / (metrics.capHeight() or _DESIGN_PIXELS)
    scale_x = scale_y / aspect
    # Half a cell more between letters keeps neighbours from merging on so coarse a grid.
    font.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, 0.5 / scale_x)
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    path.addText(0, 0, font, text)
    bounds = path.boundingRect()
    above, below = ceil(-bounds.top() * scale_y), ceil(bounds.bottom() * scale_y)
    width, height = (min(max(side, 1), MAX_CELLS) for side in (ceil(bounds.width() * scale_x), above + below))
    image = QImage(width, height, QImage.Format.Format_Grayscale8)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(0, above)
        painter.scale(scale_x, scale_y)
        painter.translate(-bounds.left(), 0)
        painter.fillPath(path, Qt.GlobalColor.white)
    return np.frombuffer(image.constBits(), np.uint8).reshape(height, -1)[:, :width] >= 128
