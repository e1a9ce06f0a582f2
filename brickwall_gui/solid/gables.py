"""Gables that start at a corner.

The shear of a mitre would twist their slope. So the slope is cut just past the fold, and from there on its
points move along it, not level. That keeps it flat, and leaves an upright face above the eaves.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.solid.path import Path
from brickwall_gui.wall.top.line import Line, stretch_of

_CUT_MM = 2.0  # from the fold
_ON_THE_LINE_MM = 0.5
_FADING = 1.5  # thicknesses: what lies this near under the slope climbs with it, or triangles would turn over


class Gables:
    def __init__(self, top: Line, path: Path, thickness: float) -> None:
        self._path, self._thickness = path, thickness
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
        """For N x 2 points, dy/dx on a gable between its cut and its head. 0 elsewhere."""
        return sum(
            (_slope_at(points, *ends, _ON_THE_LINE_MM) for ends in self._slopes), np.zeros(len(points))
        )

    def climb(self, points: Floats, z: Floats | float) -> Floats:
        """What is added to the y of points that a mitre has moved along a gable, or along under one."""
        x, rates = points[:, 0], np.zeros(len(points))
        shear = self._path.shear(x, self._path.run_at(x))
        for foot, head in self._slopes:
            # The head stays level, so a slope that ends within the mitre climbs that much less.
            at_head = self._path.shear(head[:1], self._path.run_at((foot[:1] + head[:1]) / 2))
            left_over = at_head * (at_head * (head[0] - foot[0]) < 0)
            rates += _slope_at(points, foot, head, _FADING * self._thickness) * (shear - left_over)
        return np.asarray(np.minimum(z, 0) * rates.clip(0))

    def at_foot(self, points: Floats) -> NDArray[np.bool_]:
        """Which of N x 2 points lie between a gable's fold and its cut."""
        between = np.zeros(len(points), np.bool_)
        for foot, head in self._slopes:
            past = (points[:, 0] - foot[0]) * np.sign(head[0] - foot[0])
            between |= (past > 0) & (past < _CUT_MM)
        return between


def _slope_at(points: Floats, foot: Floats, head: Floats, fading_mm: float) -> Floats:
    """One gable's dy/dx, which dies out this far under it."""
    (x, y), (run, rise) = (points - foot).T, head - foot
    under = (y * run - x * rise) * np.sign(run) / np.hypot(run, rise) - _ON_THE_LINE_MM
    between = (x * np.sign(run) > _CUT_MM / 2) & (x / run < 1)
    return np.asarray(between * rise / run * (1 - under / fading_mm).clip(0, 1))
