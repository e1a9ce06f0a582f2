"""Offcuts too small for a stone of their own: a short one is part of the next stone in its course.

A longer one is laid as a cut brick, unless it is a sliver.
"""

import numpy as np
import shapely

from brickwall_gui.masonry.fillings.base import Shapes
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.wall.model import Mask

OFFCUT_MM = 100.0  # the longest that a neighbour takes

_LEAST_FACE_MM = 4.0
_LEAST_AREA_MM2 = 700.0
_SAME_MM = 0.1


def neighbours_of(
    offcuts: Shapes, owner: Integers, uncut: Shapes, group: Integers, giving: Integers
) -> Integers:
    """For each offcut, the stone of its group and course that it has a head joint with, or -1.

    `owner` says which of the `uncut` stones each is cut from. The stones in `giving` take none.
    """
    box, whole, taker = shapely.bounds(offcuts), shapely.bounds(uncut), np.full(len(offcuts), -1)
    offcut, stone = shapely.STRtree(uncut).query(offcuts, "dwithin", _SAME_MM)
    own = owner[offcut]
    is_upright = shapely.area(uncut) > (whole[:, 2:] - whole[:, :2]).prod(1) - 1
    fits = (group[stone] == group[own]) & is_upright[stone] & is_upright[own] & ~np.isin(stone, giving)
    fits &= (np.abs(whole[stone] - whole[own])[:, 1::2] < _SAME_MM).all(1)
    fits &= box[offcut, 2] - box[offcut, 0] < OFFCUT_MM
    # Between two that fit, the one on the right is taken, in whatever order they came.
    order = np.flatnonzero(fits)[np.argsort(whole[stone[fits], 0])]
    taker[offcut[order]] = stone[order]
    return taker


def slivers(shapes: Shapes, joint_mm: Floats) -> Mask:
    """Those that no mason would cut: with no face inside their joints, or smaller than a thumb."""
    faces = shapely.buffer(shapes, -(joint_mm + _LEAST_FACE_MM) / 2, quad_segs=1)
    return np.asarray(shapely.is_empty(faces) | (shapely.area(shapes) < _LEAST_AREA_MM2))
