"""Which stone is at a point, and its outline. Both ask `Layout`, so they agree with the picture."""

from functools import lru_cache
from math import ceil, floor
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from brickwall_gui.limits import MAX_TOUCHES
from brickwall_gui.masonry.layout import Layout
from brickwall_gui.masonry.stones import Table
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import Light
from brickwall_gui.wall.pieces.piece import RING_REACH, BoxMm
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.shapes import Point

_PROBE_MM = 0.5
_DECIDING_CELLS = 6  # round a point: those further off do not change which stone is there
_GROWTH_MM = 150.0  # by bending, and by taking an offcut
_OUTLINE_PIXELS = 320  # a side, at most
_ROW_STEP_MM = 8.0


class Probe:
    """Looks up stones by point. An answer is kept until the settings or its surroundings change."""

    def __init__(self, wall: Wall) -> None:
        self._wall = wall
        # Pieces count only where they are near a point, so that dragging one keeps the other answers.
        common = replace(wall.settings, stones=(), pieces=(), top=(), light=Light())
        self._answers = _answers_for(common, wall.variant, wall.region.shape)

    def stone(self, point: Point) -> Table | None:
        """A table of one stone. A joint belongs to the nearer stone; None in a hole or off the wall."""
        around, known = self._surroundings(point), self._answers.get(point)
        if known and known.surroundings == around:
            return known.stone
        stone = self._look(point)
        if len(self._answers) > 4 * MAX_TOUCHES:
            self._answers.clear()
        if around == self._surroundings(point):  # or another thread has edited the wall meanwhile
            self._answers[point] = _Answer(around, stone)
        return stone

    def identity(self, point: Point) -> int:
        """As in the id map: 0 where there is no stone."""
        stone = self.stone(point)
        return 0 if stone is None else int(stone.identity[0])

    def _look(self, point: Point) -> Table | None:
        wall, settings = self._wall, self._wall.settings
        if wall.cell_at(point[0] / settings.cell_width_mm, point[1] / settings.cell_height_mm) is None:
            return None
        layout = Layout(wall, _frame(wall, (*point, *point), _PROBE_MM))
        identity, stones = layout.identities().ravel(), layout.stones
        return stones.table.picked(stones.index.ravel())._replace(identity=identity) if identity[0] else None

    def _surroundings(self, point: Point) -> object:
        wall, settings = self._wall, self._wall.settings
        steps = np.arange(-_DECIDING_CELLS, _DECIDING_CELLS + 1)
        x, y = floor(point[0] / settings.cell_width_mm), floor(point[1] / settings.cell_height_mm)
        where = (y + steps[:, None]) % wall.height, (x + steps) % wall.width
        margin = _DECIDING_CELLS * max(settings.cell_width_mm, settings.cell_height_mm) + _GROWTH_MM
        cells = b"".join(layer[where].tobytes() for layer in wall.layers.values())
        if not wall.has_parts:
            return cells
        from brickwall_gui.masonry.placed import parts_in  # it needs shapely, which is slow to import

        return cells, parts_in(
            wall, (point[0] - margin, point[1] - margin, point[0] + margin, point[1] + margin)
        )


class _Answer(NamedTuple):
    surroundings: object
    stone: Table | None


@lru_cache(4)
def _answers_for(settings: Settings, variant: int, shape: tuple[int, ...]) -> dict[Point, _Answer]:
    return {}


def stone_reach_mm(table: Table) -> Floats:
    """For each stone, a distance from its middle that no part of it passes."""
    half_diagonal = np.hypot(table.right - table.left, table.bottom - table.top) / 2
    return np.asarray(RING_REACH * half_diagonal + _GROWTH_MM)


def outline_at(wall: Wall, point: Point) -> list[Floats]:
    """The stone at a point as closed loops of N x 2 millimetres, along the middle of its joints.

    It is traced from pixels of a few millimetres, so it bends as rough stone does. Empty where there is none.
    """
    import shapely  # slow to import

    if (stone := Probe(wall).stone(point)) is None:
        return []
    x, y, reach = float(stone.x[0]), float(stone.y[0]), float(stone_reach_mm(stone)[0])
    pixel_mm = 2 * reach / _OUTLINE_PIXELS
    frame = _frame(wall, (x - reach, y - reach, x + reach, y + reach), pixel_mm)
    own = Layout(wall, frame).identities() == stone.identity[0]
    row, column = np.nonzero(np.diff(own, axis=1, prepend=False, append=False))
    runs = shapely.box(column[::2], row[::2], column[1::2], row[::2] + 1)
    parts = shapely.get_parts(shapely.simplify(shapely.union_all(runs), 1.5))
    return [
        (shapely.get_coordinates(ring)[:-1] + np.array([frame.x.start, frame.y.start])) * frame.pixel_mm
        for ring in shapely.get_rings(parts)
    ]


def points_along(wall: Wall, start: Point, end: Point) -> list[Point]:
    """A point on each stone that a drag passes over, in order."""
    line = np.linspace(start, end, ceil(np.hypot(*np.subtract(end, start)) / _ROW_STEP_MM) + 1)
    (left, top), (right, bottom) = line.min(0), line.max(0)
    pixel_mm = max(_ROW_STEP_MM / 2, np.sqrt((right - left) * (bottom - top)) / _OUTLINE_PIXELS)
    frame = _frame(wall, (left, top, right, bottom), pixel_mm)
    places = np.floor(line / frame.pixel_mm).astype(np.intp) - (frame.x.start, frame.y.start)
    on_wall = ((places >= 0) & (places < frame.shape[::-1])).all(1)
    line, (column, row) = line[on_wall], places[on_wall].T
    passed: Integers = Layout(wall, frame).identities()[row, column]
    steps = (np.flatnonzero(passed == each) for each in dict.fromkeys(passed.tolist()) if each)
    return [(x, y) for x, y in (line[each[len(each) // 2]].tolist() for each in steps)]


def _frame(wall: Wall, box: BoxMm, pixel_mm: float) -> Frame:
    """The pixels that hold a box, as far as it lies on the wall."""
    size = ceil(wall.size_mm[0] / pixel_mm), ceil(wall.size_mm[1] / pixel_mm)
    corners = np.floor(np.reshape(box, (2, 2)) / np.divide(wall.size_mm, size))
    seamless = wall.settings.seamless_x, wall.settings.seamless_y
    (left, top), (right, bottom) = np.where(seamless, corners, corners.clip(0, np.subtract(size, 1)))
    return Frame.of(wall, size, (left, top, right + 1, bottom + 1))
