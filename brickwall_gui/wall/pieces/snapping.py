"""Where a dragged piece comes to rest: on a guide if one is near, else on a joint. In millimetres.

Guides are the wall's edges and middle, and the sides and middles of other pieces. Axis 0 is x, 1 is y.
"""

from collections.abc import Iterable, Sequence
from math import floor
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from brickwall_gui.wall.bonding.bonds import FAN, WEAVES, repeat_of
from brickwall_gui.wall.model import COLOURS, FREE, TOP, Wall
from brickwall_gui.wall.pieces.arranging import box_round
from brickwall_gui.wall.pieces.piece import BoxMm, Piece
from brickwall_gui.wall.shapes import Point

_SAME_MM = 0.5
_COURSES_SEARCHED = 4  # no shipped bond has new head joints after so many


class Guide(NamedTuple):
    """A line that something has snapped to."""

    axis: int
    place: float


class Snapper:
    """Serves one gesture. `reach` is how far a guide or a joint pulls; with 0 nothing does."""

    def __init__(self, wall: Wall, others: Iterable[Piece]) -> None:
        self._wall = wall
        self.guides: list[Guide] = []  # those that the last answer lies on
        width, height = wall.size_mm
        sides, middles = ([0, width], [0, height]), ([width / 2], [height / 2])
        for piece in others:
            x, y, across, down = piece.box
            sides[0].extend([x, x + across])
            sides[1].extend([y + rise_of(piece), y + down])
            sides[1].extend([y - piece.lintel.height] if piece.lintel else [])
            sides[1].extend([y + down + piece.sill.height] if piece.sill else [])
            middles[0].append(x + across / 2)
            middles[1].append(y + down / 2)
        self._sides, self._middles = [np.array(each) for each in sides], [np.array(each) for each in middles]

    def point(self, point: Point, reach: float, axes: Sequence[int] = (0, 1)) -> Point:
        """For a corner, or on one axis for a side."""
        self.guides = []
        x, y = (
            place + self._pull(axis, [place], place, point[1], reach) if axis in axes else place
            for axis, place in enumerate(point)
        )
        return x, y

    def shift(self, box: BoxMm, reach: float, axes: Sequence[int] = (0, 1), *, coursed: bool = True) -> Point:
        """The small move that brings a box to rest. If `coursed`, it is never centred off the courses."""
        self.guides = []
        left, top, right, bottom = box
        middle_y = None if coursed else (top + bottom) / 2
        return (
            self._pull(0, [left, right], (left + right) / 2, top, reach) if 0 in axes else 0,
            self._pull(1, [bottom, top], middle_y, top, reach) if 1 in axes else 0,
        )

    def _pull(self, axis: int, sides: list[float], middle: float | None, y: float, reach: float) -> float:
        if not reach:
            return 0
        guided = [(side, self._to_nearest(axis, side, self._sides[axis])) for side in sides]
        if middle is not None:
            guided.append((middle, self._to_nearest(axis, middle, self._middles[axis])))
        pull = min((pull for _, pull in guided), key=abs)
        if abs(pull) <= reach:
            self.guides += {Guide(axis, place + pull) for place, own in guided if abs(own - pull) < 0.01}
            return pull
        joints = (bed_joint(self._wall, side) if axis else head_joint(self._wall, side, y) for side in sides)
        pull = min((joint - side for joint, side in zip(joints, sides, strict=True)), key=abs)
        return pull if abs(pull) <= 2 * reach else 0

    def _to_nearest(self, axis: int, place: float, lines: NDArray[np.float64]) -> float:
        pulls, period = lines - place, self._wall.size_mm[axis]
        if (self._wall.settings.seamless_x, self._wall.settings.seamless_y)[axis]:
            pulls = (pulls + period / 2) % period - period / 2
        return float(pulls[np.abs(pulls).argmin()])


def rise_of(piece: Piece) -> float:
    """How far below its top an arch springs; 0 for any other shape."""
    if piece.shape != "arch":
        return 0
    from brickwall_gui.wall.pieces.outlines import arch_curve  # it brings in shapely, which is slow to import

    return float(arch_curve(piece)[0, 1])


def seat_of(pieces: Sequence[Piece]) -> BoxMm:
    """The box by which pieces snap. An arch counts up to its springing, which belongs on a bed joint."""
    left, _, right, bottom = box_round(pieces)
    return left, min(piece.box[1] + rise_of(piece) for piece in pieces), right, bottom


def bed_joint(wall: Wall, y: float) -> float:
    """The nearest line between courses."""
    course, first = wall.settings.cell_height_mm, 0.5 - wall.tile_offset
    return (round(y / course - first) + first) * course


def on_courses(piece: Piece, wall: Wall) -> Piece:
    """A piece that stands on a bed joint, made to keep its quoins or keystone to the wall's courses."""
    foot = piece.box[1] + piece.box[3]
    if piece.course or abs(bed_joint(wall, foot) - foot) > _SAME_MM:
        return piece
    return replace(piece, course=wall.settings.cell_height_mm)


def head_joint(wall: Wall, x: float, y: float) -> float:
    """The nearest upright joint in the courses from `y` down.

    Automatic wall is laid to meet a piece anywhere, so there every half brick counts.
    """
    settings = wall.settings
    x, y = x / settings.cell_width_mm, y / settings.cell_height_mm
    joints: list[float] = []
    cell = wall.cell_at(x, y + 0.5)
    number = int(wall.weave[cell[::-1]]) if cell else 0
    if number and (weave := WEAVES[number - 1]) != FAN and not weave.angle:
        (units, _), (period, _), stones = repeat_of(weave, (settings.cell_width_mm, settings.cell_height_mm))
        joints = [(left + round((x * units - left) / period) * period) / units for left, *_ in stones]
    elif not number:
        first = floor(x - wall.tile_offset)
        for row in range(_COURSES_SEARCHED):
            for column in (first - 1, first, first + 1):
                cell = wall.cell_at(column, y + row)
                if cell and (colour := int(wall.hand[cell[1], cell[0], TOP])) != FREE:
                    joints.append(column + wall.tile_offset + (colour + 1) / (COLOURS + 1))
    return min(joints or [round(2 * x) / 2], key=lambda joint: abs(joint - x)) * settings.cell_width_mm
