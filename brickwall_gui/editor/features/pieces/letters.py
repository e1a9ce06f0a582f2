"""Text as the contours of a piece."""

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainterPath

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.pieces.arranging import Loop, box_round, with_loops
from brickwall_gui.wall.pieces.piece import Piece

_DESIGN_PIXELS = 1000
_TOLERANCE = 0.002  # of the capitals' height, between a curve and its polygon


def lettered(piece: Piece, text: str, family: str) -> Piece:
    """A piece that spells other words, round the same middle and on the same baseline, in letters as large.

    If it spells nothing yet, the capitals are as high as its box.
    """
    left, top, right, bottom = box_round([piece])
    scale, baseline = np.array([bottom - top] * 2), bottom
    if piece.contours and (before := _contours(piece.text, piece.font)):
        corners = np.vstack(before)
        scale = np.divide(piece.box[2:], np.ptp(corners, axis=0))
        baseline = top - corners[:, 1].min() * scale[1]
    if not (loops := _contours(text, family)):
        raise BadInput("The text has no letter that this font can draw.")
    across = np.vstack(loops)[:, 0]
    origin = (left + right - (across.min() + across.max()) * scale[0]) / 2, baseline
    new = with_loops(piece, [loop * scale + origin for loop in loops])
    return replace(new, text=text, font=family, mirrored=piece.mirrored)


def _contours(text: str, family: str) -> list[Loop]:
    """Bold letters on the line y = 0, with capitals one high. Letters that overlap become one outline."""
    import shapely  # slow to import, and many walls have no pieces

    font = QFont(family) if family else QFont()
    font.setPixelSize(_DESIGN_PIXELS)
    font.setBold(True)
    path = QPainterPath()
    path.addText(0, 0, font, text)
    path.setFillRule(Qt.FillRule.WindingFill)
    capital = QFontMetricsF(font).capHeight() or _DESIGN_PIXELS
    lines = (
        [(point.x() / capital, point.y() / capital) for point in polygon.toList()]
        for polygon in path.simplified().toSubpathPolygons()
    )
    rings = (shapely.LinearRing(line).simplify(_TOLERANCE) for line in lines if len(line) > 3)
    return [shapely.get_coordinates(ring)[:-1] for ring in rings]
