"""Where a gesture lays whatever is in hand. Points are in cells, as the pointer's are."""

from dataclasses import dataclass

from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.lettering import Lettering, typeset
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.shapes import Point

LETTER_GAP_CELLS = 0.5  # added between letters laid in cells, which would merge on so coarse a grid
_LIGHTEST_TIP = 0.35  # of the full one, under a pen that barely touches


@dataclass(frozen=True)
class Stroke:
    """The brush's tip, swept along a line."""

    start: Point
    end: Point
    courses: float  # its diameter
    square: bool = False
    pressures: tuple[float, float] = (1.0, 1.0)

    @property
    def diameters(self) -> tuple[float, float]:
        """At its two ends, in courses."""
        first, last = (self.courses * (_LIGHTEST_TIP + (1 - _LIGHTEST_TIP) * p) for p in self.pressures)
        return first, last


@dataclass(frozen=True)
class Rectangle:
    """Or the ellipse in it."""

    start: Point
    end: Point
    rounded: bool = False
    regular: bool = False  # it grows to a square, as nearly as what is laid allows


@dataclass(frozen=True)
class Polygon:
    corners: tuple[Point, ...]


@dataclass(frozen=True)
class Text:
    lettering: Lettering
    middle: Point
    courses: float  # the height of a capital

    def box_mm(self, cell_mm: Point) -> BoxMm:
        """Round the ink."""
        left, top, right, bottom = typeset(self.lettering).box
        return _box_round(self.middle, cell_mm, right - left, bottom - top, self.courses * cell_mm[1])


@dataclass(frozen=True)
class Drawing:
    name: str
    picture: Picture
    middle: Point
    courses: float  # its height

    def box_mm(self, cell_mm: Point) -> BoxMm:
        aspect = self.picture.width / self.picture.height
        return _box_round(self.middle, cell_mm, aspect, 1, self.courses * cell_mm[1])


@dataclass(frozen=True)
class Flood:
    """The piece at a point, or else the connected cells of one material and bond."""

    point: Point


@dataclass(frozen=True)
class Gradient:
    """All of it at `start` and behind, and none at `end`; over the selection, or else the wall."""

    start: Point
    end: Point


Area = Stroke | Rectangle | Polygon | Text | Drawing | Flood | Gradient


def _box_round(middle: Point, cell_mm: Point, width: float, height: float, scale: float) -> BoxMm:
    x, y = middle[0] * cell_mm[0], middle[1] * cell_mm[1]
    return x - width * scale / 2, y - height * scale / 2, x + width * scale / 2, y + height * scale / 2
