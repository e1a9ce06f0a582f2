"""Ready top edges, set out on a wall's courses, and the changes that an artist makes to one by hand.

Each gives a line for `set_top`. A level top at the canvas's edge is the empty line.
"""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import accumulate, pairwise
from math import floor
from typing import NamedTuple

import numpy as np

from brickwall_gui.limits import MAX_TOP_POINTS
from brickwall_gui.wall.folding.folds import folds_on
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import HOLE
from brickwall_gui.wall.pieces.snapping import bed_joint
from brickwall_gui.wall.top.line import Line, Point, spanning, stretch_of

_LEAST_RISE, _MOST_RISE = 0.1, 0.45  # of the wall's height, for a gable
GABLE_SLOPE = 0.84  # 40 degrees
_STEP_MM = 450.0  # of a stepped gable, across
_MERLON_MM, _CRENEL_MM, _CRENEL_DEPTH_MM = 675.0, 450.0, 525.0
_CHIMNEY_MM = 675.0  # its width, and how far it stands above the line
_STRAY_MM = 4.0  # of a free line from what was drawn


def level(wall: Wall, y: float = 0) -> Line:
    return ((0, y), (wall.size_mm[0], y)) if (y := _on_course(wall, y)) else ()


def gable(wall: Wall, eaves: float | None = None) -> Line:
    """Two slopes from the height `eaves` up to the canvas's top, on each gable end."""
    depth = _eaves(wall, eaves)
    return _on_gable_ends(wall, lambda width: ((0, depth), (width / 2, 0), (width, depth)))


def stepped(wall: Wall, eaves: float | None = None) -> Line:
    """A crow-stepped gable, in steps of whole half bricks and whole courses."""
    return _on_gable_ends(wall, partial(_crow_steps, wall, _eaves(wall, eaves)))


def _crow_steps(wall: Wall, eaves: float, width: float) -> Line:
    course = wall.settings.cell_height_mm
    most = min(round(eaves / course), MAX_TOP_POINTS // 4 // len(_gable_ends(wall)) - 1)
    steps = max(1, min(round(width / 2 / _in_half_bricks(wall, _STEP_MM) - 0.5), most))
    rise = max(1, round(eaves / steps / course)) * course
    if steps * rise > wall.size_mm[1] - course:
        rise = eaves / steps
    levels = [_on_course(wall, step * rise) for step in range(steps, 0, -1)]
    tread = width / (2 * steps + 1)
    places = [_in_half_bricks(wall, step * tread) for step in range(1, steps + 1)]
    return _symmetrical(width, places, [*levels, 0])


def battlemented(wall: Wall, depth: float = _CRENEL_DEPTH_MM) -> Line:
    """Merlons and crenels. It ends in whole merlons, or in halves where the wall is seamless."""
    (width, height), seamless = wall.size_mm, wall.settings.seamless_x
    depth = _on_course(wall, min(depth, _MOST_RISE * height)) or height / 2
    crenel = min(_in_half_bricks(wall, _CRENEL_MM), width / 3)
    count = round((width - _MERLON_MM * (not seamless)) / (max(_MERLON_MM, crenel) + crenel))
    count = min(max(count, 1), MAX_TOP_POINTS // 4 - 1)
    merlon = (width - count * crenel) / (count + (not seamless))
    points: list[Point] = [(0, 0)]
    for number in range(count):
        left = number * (merlon + crenel) + (merlon / 2 if seamless else merlon)
        left = min(max(_in_half_bricks(wall, left), points[-1][0]), width - crenel)
        points += [(left, 0), (left, depth), (left + crenel, depth), (left + crenel, 0)]
    return *_never_back(points), (width, 0)


SHAPES: dict[str, Callable[[Wall], Line]] = {
    "Level": level,
    "Gable": gable,
    "Stepped gable": stepped,
    "Battlements": battlemented,
}


def free(wall: Wall, stroke: Iterable[Point]) -> Line:
    """The wall's top edge with a stroke, drawn either way, in place of the part that it spans."""
    import shapely  # slow to import

    points = list(stroke)
    if len(points) < 2:
        return wall.settings.top
    points = _never_back(points if points[0][0] <= points[-1][0] else points[::-1])
    drawn = shapely.get_coordinates(shapely.simplify(shapely.LineString(points), _STRAY_MM))
    return _spliced(wall.size_mm, wall.top_line, [(x, y) for x, y in drawn.tolist()])


class Chimney(NamedTuple):
    courses: int  # by which the canvas must grow upwards
    line: Line  # on the grown canvas


def with_chimney(wall: Wall, middle: float | None = None, width: float = _CHIMNEY_MM) -> Chimney:
    """The wall's top edge with a stack of its own masonry."""
    (wall_width, wall_height), line = wall.size_mm, wall.top_line
    width = min(_in_half_bricks(wall, width), wall_width)
    left = (wall_width / 2 if middle is None else middle) - width / 2
    left = min(max(left if middle is None else _in_half_bricks(wall, left), 0), wall_width - width)
    ridge = min(y for _, y in stretch_of(line, left, left + width))
    top = ridge - min(_CHIMNEY_MM, wall_height / 5)
    course = wall.settings.cell_height_mm
    courses = max(-floor(top / course), 0)
    top, room = 0 if courses else _on_course(wall, top), courses * course
    lowered = tuple((x, y + room) for x, y in line)
    stack = [(left, top), (left + width, top)]
    return Chimney(courses, _spliced((wall_width, wall_height + room), lowered, stack))


def _spliced(size_mm: Point, line: Line, part: list[Point]) -> Line:
    width, (left, _), (right, _) = size_mm[0], part[0], part[-1]
    before = stretch_of(line, 0, min(left, width)) if left > 0 else ()
    after = stretch_of(line, max(right, 0), width) if right < width else ()
    return spanning((*before, *part, *after), size_mm)


def _never_back(points: list[Point]) -> list[Point]:
    return list(accumulate(points, lambda last, point: (max(last[0], point[0]), point[1])))


def _symmetrical(width: float, places: list[float], levels: list[float]) -> Line:
    """Steps at some places in the left half, between these levels, and their mirror image."""
    half: list[Point] = [(0, levels[0])]
    for x, (lower, upper) in zip(places, pairwise(levels), strict=True):
        half += [(min(x, 0.45 * width), lower), (min(x, 0.45 * width), upper)]
    return *half, *((width - x, y) for x, y in reversed(half))


def _gable_ends(wall: Wall) -> list[tuple[float, float]]:
    """From and to where. On a folded wall they are every other face: the narrower ones."""
    width = wall.size_mm[0]
    faces = list(pairwise(sorted({0, width, *(x for x, _ in folds_on(wall.settings.folds, width))})))
    choices = filter(None, (faces[1::2], faces[::2]))
    return min(choices, key=lambda ends: round(sum(right - left for left, right in ends) / len(ends)))


def _on_gable_ends(wall: Wall, shape: Callable[[float], Line]) -> Line:
    """A shape, made for a width, on each gable end, and level eaves between them."""
    return tuple((left + x, y) for left, right in _gable_ends(wall) for x, y in shape(right - left))


def _eaves(wall: Wall, given: float | None) -> float:
    width, height = min(right - left for left, right in _gable_ends(wall)), wall.size_mm[1]
    usual = min(GABLE_SLOPE * width / 2, _MOST_RISE * height, _room_above_openings(wall))
    return _on_course(wall, usual if given is None else given) or usual


def _room_above_openings(wall: Wall) -> float:
    """The greatest rise of a gable that passes a course above every opening, but never a trifle."""
    course = wall.settings.cell_height_mm
    boxes = np.reshape([piece.bounds for piece in wall.settings.pieces if piece.fill == HOLE], (-1, 4))
    outline = np.array(_on_gable_ends(wall, lambda width: ((0, 1), (width / 2, 0), (width, 1))))
    fall = np.interp(boxes[:, ::2], outline[:, 0], outline[:, 1]).max(1, initial=1e-9)
    return max(float(((boxes[:, 1] - course) / fall).min(initial=np.inf)), _LEAST_RISE * wall.size_mm[1])


def _on_course(wall: Wall, y: float) -> float:
    return max(bed_joint(wall, min(y, wall.size_mm[1] - wall.settings.cell_height_mm)), 0)


def _in_half_bricks(wall: Wall, length: float) -> float:
    half = wall.settings.cell_width_mm / 2
    return max(round(length / half), 1) * half
