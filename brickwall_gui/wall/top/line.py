"""The top edge as a line of points from left to right, in millimetres. Above it there is no wall.

Two points with one x make an upright step. The line runs on level before its first point and after its last.
With no points it is the top of the canvas.
"""

from functools import lru_cache
from itertools import pairwise
from typing import Annotated

import numpy as np
from msgspec import Meta
from msgspec.structs import replace
from numpy.typing import NDArray

from brickwall_gui.limits import MAX_TOP_POINTS
from brickwall_gui.wall.pieces.piece import RING_REACH, Piece, Place

Point = tuple[float, float]
Line = tuple[Point, ...]
Top = Annotated[tuple[tuple[Place, Place], ...], Meta(max_length=MAX_TOP_POINTS)]

# The fields of a coping, until `following` lays it on a wall.
UNLAID_COPING = {"shape": "coping", "box": (0, 0, 1, 1), "contours": ((0, 0, 1, 0, 1, 1, 0, 1),)}

_PAST_THE_CANVAS_MM = 200.0  # so that a border is never taken for an edge of the sky
_ABOVE_COPING_MM = 30.0  # room for its stones to run on under the sky, and so end with no joint


def top_fault(top: Line) -> str | None:
    """Why these points are no top edge, or None."""
    if len(top) > MAX_TOP_POINTS:
        return f"a top edge has at most {MAX_TOP_POINTS} points"
    for (before, _), (after, _) in pairwise(top):
        if after < before:
            return f"a top edge runs from left to right, but x goes back from {before:g} to {after:g}"
    return None


@lru_cache(8)
def spanning(top: Line, size_mm: Point) -> Line:
    """The line from the left of the canvas to its right, and within its height, with no needless point."""
    width, height = size_mm
    top = top or ((0, 0),)
    ends = (min(top[0][0], 0) - 1, top[0][1]), (max(top[-1][0], width) + 1, top[-1][1])
    points = _with_crossings(stretch_of((ends[0], *top, ends[1]), 0, width), 0, height)
    return _tidied(tuple((float(x), float(min(max(y, 0), height))) for x, y in points))


def stretch_of(line: Line, left: float, right: float) -> Line:
    """The part of a line between two places on it. A step at either end is left out."""
    x, y = np.array(line, float).T
    first, last = int(x.searchsorted(left, "right")), int(x.searchsorted(right, "left"))
    start, end = (
        float(np.interp(place, x[max(after - 1, 0) : after + 1], y[max(after - 1, 0) : after + 1]))
        for place, after in ((left, first), (right, last))
    )
    return (left, start), *line[first:last], (right, end)


def _tidied(line: Line) -> Line:
    """Without the points that lie straight between their neighbours."""
    kept = [line[0]]
    for (x, y), (next_x, next_y) in pairwise(line[1:]):
        last_x, last_y = kept[-1]
        if abs((x - last_x) * (next_y - last_y) - (y - last_y) * (next_x - last_x)) > 1e-6:
            kept.append((x, y))
    return *kept, line[-1]


def _with_crossings(line: Line, *levels: float) -> list[Point]:
    points = [line[0]]
    for (x0, y0), (x1, y1) in pairwise(line):
        crossed = sorted((y for y in levels if min(y0, y1) < y < max(y0, y1)), reverse=y1 < y0)
        points += [*((x0 + (x1 - x0) * (y - y0) / (y1 - y0), y) for y in crossed), (x1, y1)]
    return points


@lru_cache(8)
def sky_above(line: Line, seamless: tuple[bool, bool]) -> Piece:
    """All that lies above a spanning line, as a hole. It is laid over every other piece."""
    beside, above = (0 if wraps else _PAST_THE_CANVAS_MM for wraps in seamless)
    left, right = -beside, line[-1][0] + beside
    points = np.array([(left, -above), (left, line[0][1]), *line, (right, line[-1][1]), (right, -above)])
    corner, size = points.min(0), np.maximum(np.ptp(points, axis=0), 1)
    box = float(corner[0]), float(corner[1]), float(size[0]), float(size[1])
    return Piece(name="Sky", box=box, shape="polygon", contours=(_contour_of(points, box),))


def following(piece: Piece, line: Line) -> Piece:
    """A coping laid along a spanning line. Any other piece stays as it is."""
    if piece.shape != "coping":
        return piece
    points = np.array(line)
    top, bottom = points[:, 1].min() - _ABOVE_COPING_MM, points[:, 1].max() + RING_REACH * piece.brick[1]
    box = 0.0, float(top), line[-1][0], float(bottom - top)
    contour = (*_contour_of(points, box), 1.0, 1.0, 0.0, 1.0)
    return replace(piece, box=box, contours=(contour,), mirrored=False, ring=None, lintel=None, sill=None)


def _contour_of(points: NDArray[np.float64], box: tuple[float, float, float, float]) -> tuple[float, ...]:
    """Points on the wall as a piece keeps them: in shares of its box."""
    return tuple(((points - box[:2]) / box[2:]).clip(0, 1).ravel().tolist())
