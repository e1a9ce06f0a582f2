"""Closing a course: a narrow strip that a straight cut leaves goes to the stone beside it, which grows."""

import numpy as np
import shapely

from brickwall_gui.masonry.fillings.base import Shapes, on_stones
from brickwall_gui.masonry.stones import Spots, Table
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.model import Wall

STRIP_MM = 45.0  # with its joints: less than a quarter brick
JOINING_MM = 50.0  # how far into the stone the joint that it had there showed

_PAST_THE_CUT_MM = 15.0  # so that the stone ends at the cut, with a joint only if that has one
_SAME_MM = 0.1
CLOSING_REACH_MM = JOINING_MM + STRIP_MM + _PAST_THE_CUT_MM  # from a point to a strip that can change it


@reach("pieces", "cells")
def _cut_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    """A cut, and the strip that it leaves, change the stones beside it as a change of their cells would."""
    return CLOSING_REACH_MM


def takers_of(strips: Shapes, owner: Integers, uncut: Shapes, group: Integers) -> Integers:
    """For each fragment, the stone of its group that shares a whole side with it; -1 if it is no strip.

    `owner` says which of the `uncut` stones each is a fragment of. A `group` is laid as one: the
    tiling, a weave, or a part of a piece in one repeat of the wall.
    """
    box, taker = shapely.bounds(strips), np.full(len(strips), -1)
    size, whole = box[:, 2:] - box[:, :2], shapely.bounds(uncut)
    narrow = (size < STRIP_MM) & (size < 0.62 * (whole[owner, 2:] - whole[owner, :2]))
    candidates = np.flatnonzero(narrow.any(1) & _is_box(strips, box))
    if not len(candidates):
        return taker
    strip, stone = shapely.STRtree(uncut).query(strips[candidates], "dwithin", _SAME_MM)
    strip = candidates[strip]
    same = np.abs(box[strip] - whole[stone]) < _SAME_MM
    in_course = (narrow[strip, 0] & same[:, 1] & same[:, 3]) | (narrow[strip, 1] & same[:, 0] & same[:, 2])
    fits = in_course & (stone != owner[strip]) & (group[stone] == group[owner[strip]])
    fits &= _is_box(uncut[stone], whole[stone]) & ~np.isin(stone, owner[candidates])
    # The gap that the cut leaves on its other side is no stone's to cross.
    fits &= (np.abs(box[strip] - whole[owner[strip]]) < _SAME_MM).sum(1) == 3
    taker[strip[fits]] = stone[fits]
    return taker


def grown(uncut: Shapes, strips: Shapes, takers: Integers) -> Shapes:
    """The uncut shapes of all the stones, once some have taken these strips."""
    before, extra = shapely.bounds(uncut), shapely.bounds(strips)
    outwards = np.array([-1, -1, 1, 1])
    extra += _PAST_THE_CUT_MM * outwards * ((extra - before[takers]) * outwards > _SAME_MM)
    box, uncut = before.copy(), uncut.copy()
    np.minimum.at(box[:, :2], takers, extra[:, :2])
    np.maximum.at(box[:, 2:], takers, extra[:, 2:])
    uncut[takers] = shapely.box(*box[takers].T)
    return uncut


def spots_on(table: Table, box: Floats, x: Floats, y: Floats) -> Spots:
    """Points of the wall on grown stones: each has its row of a table, and the box that it grew to."""
    across, down = on_stones(table, np.arange(len(x)), x, y)
    half_x, half_y = (table.right - table.left) / 2, (table.bottom - table.top) / 2
    to_sides = np.array(
        [np.minimum(x - box[:, 0], box[:, 2] - x), np.minimum(y - box[:, 1], box[:, 3] - y)], np.float32
    )
    to_head, to_bed = np.where(np.abs(np.sin(table.turn)) > 0.5, to_sides[::-1], to_sides)
    along, below = (across / half_x).clip(-1, 1), (down / half_y).clip(-1, 1)
    return Spots(across + (table.left + half_x), down + (table.top + half_y), along, below, to_head, to_bed)


def _is_box(shapes: Shapes, bounds: Floats) -> np.typing.NDArray[np.bool_]:
    return np.asarray(shapely.area(shapes) > (bounds[:, 2:] - bounds[:, :2]).prod(1) - 1)
