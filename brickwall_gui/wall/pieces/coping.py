"""A coping: a band of stones under the top edge, on every part of it that is not an upright step.

The piece keeps the line as its contour, closed by the two lower corners of its box.
"""

from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace
from shapely import Geometry

from brickwall_gui.wall.pieces.outlines import Points, outline
from brickwall_gui.wall.pieces.piece import RING_REACH, Piece, Ring
from brickwall_gui.wall.pieces.rings import CORNER_COSINE, RingStones, stones_along

_STEEPEST = 5.0  # slope; anything steeper is a step


class Run(NamedTuple):
    """The stones between two corners, where the joints are plumb."""

    left: float
    joints: list[float]  # the x of those corners; an end at a step has none
    stones: RingStones
    ring: Ring


def coping_runs(piece: Piece) -> list[Run]:
    """From left to right, in millimetres from the corner of the box."""
    line = np.reshape(piece.contours[0], (-1, 2))[:-2] * piece.box[2:]
    (length, depth), under, runs = piece.brick, outline(replace(piece, mirrored=False)), []
    for stretch in _between_steps(line):
        band: Geometry = shapely.buffer(
            shapely.LineString(stretch), depth, cap_style="square", join_style="mitre", mitre_limit=RING_REACH
        )
        band = shapely.intersection(band, under)
        for points in _between_corners(stretch):
            left, right = float(points[0, 0]), float(points[-1, 0])
            own: Geometry = shapely.buffer(
                shapely.intersection(band, shapely.box(left, 0, right, piece.box[3])), 0
            )
            if not shapely.is_empty(own):
                middle = _below(points, depth / 2)
                middles, directions = stones_along(middle, length)
                pitch = float(shapely.length(shapely.LineString(middle))) / len(middles)
                ring = Ring(material=piece.material, depth=depth, pitch=pitch)
                joints = [x for x in (left, right) if stretch[0, 0] < x < stretch[-1, 0]]
                runs.append(Run(left, joints, RingStones(own, middles, directions, None), ring))
    return runs


def _between_steps(line: Points) -> list[Points]:
    across, down = np.abs(np.diff(line, axis=0)).T
    is_laid = (down <= _STEEPEST * across) & (across > 1e-3)
    groups = (list(sides) for laid, sides in groupby(range(len(across)), is_laid.__getitem__) if laid)
    return [line[sides[0] : sides[-1] + 2] for sides in groups]


def _between_corners(line: Points) -> list[Points]:
    steps = _directions(line)
    corners = np.flatnonzero((steps[1:] * steps[:-1]).sum(1) < CORNER_COSINE) + 1
    return [line[start : end + 1] for start, end in pairwise([0, *corners, len(line) - 1])]


def _directions(line: Points) -> Points:
    steps = np.diff(line, axis=0)
    return np.asarray(steps / np.hypot(*steps.T)[:, None])


def _below(line: Points, distance: float) -> Points:
    """The line that lies this far under another, between the same plumb ends."""
    cosines = np.pad(_directions(line)[:, 0], 1, "edge")
    return np.column_stack([line[:, 0], line[:, 1] + 2 * distance / (cosines[1:] + cosines[:-1])])
