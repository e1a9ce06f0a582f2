"""Gables that start at a corner.

The shear of a mitre would twist their slope. So the slope is cut just past the fold, and from there on its
points move along it, not level. That keeps it flat, and leaves an upright face above the eaves.
"""

from itertools import pairwise

import numpy as np

from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.solid.path import Path
from brickwall_gui.wall.model import Mask
from brickwall_gui.wall.top.line import Line, stretch_of

_CUT_MM = 2.0  # from the fold
_ON_THE_LINE_MM = 0.5


class Gables:
    def __init__(self, top: Line, path: Path) -> None:
        self._slopes: list[tuple[Floats, Floats]] = []  # the foot and the head of each
        for run, (start, end) in enumerate(pairwise(path.ends.tolist())):
            line = np.array(stretch_of(top, start, end))
            for foot, head in (line[:2], line[:-3:-1]):
                at_foot, at_head = path.shear(np.array([foot[0], head[0]]), np.full(2, run))
                # It climbs from an outside corner, and on past most of the mitre.
                towards = np.sign(head[0] - foot[0])
                if head[1] < foot[1] and at_foot * towards < min(2 * at_head * towards, 0):
                    self._slopes.append((foot, head))

    @property
    def cuts(self) -> Floats:
        return np.array([foot[0] + np.sign(head[0] - foot[0]) * _CUT_MM for foot, head in self._slopes])

    def slope_at(self, points: Floats) -> Floats:
        """For N x 2 points, dy/dx on a gable between its cut and its head, and 0 elsewhere."""
        slopes = np.zeros(len(points))
        for foot, head in self._slopes:
            (x, y), (run, rise) = (points - foot).T, head - foot
            is_on = np.abs(y * run - x * rise) < _ON_THE_LINE_MM * np.hypot(run, rise)
            slopes[is_on & (x * np.sign(run) > _CUT_MM / 2) & (x / run < 1)] = rise / run
        return slopes

    def is_foot(self, points: Floats) -> Mask:
        """Whether each is between a gable's fold and its cut."""
        found = np.zeros(len(points), np.bool_)
        for foot, head in self._slopes:
            (x, y), (run, rise) = (points - foot).T, head - foot
            found |= (x * run > 0) & (np.abs(x) < _CUT_MM) & (np.abs(y) < _CUT_MM * (1 + abs(rise / run)))
        return found
