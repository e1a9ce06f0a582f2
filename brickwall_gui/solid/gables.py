"""Gables that start at a corner.

The shear of a mitre would twist their slope. So the slope is cut just past the fold, and from there on its
points move along it, not level. That keeps it flat, and leaves an upright face above the eaves.
"""

from itertools import pairwise

import numpy as np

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

    def slope_at(self, points: Floats, fading_mm: float = _ON_THE_LINE_MM) -> Floats:
        """For N x 2 points, dy/dx on a gable between its cut and its head. It dies out this far under it."""
        slopes = np.zeros(len(points))
        for foot, head in self._slopes:
            (x, y), (run, rise) = (points - foot).T, head - foot
            under = (y * run - x * rise) * np.sign(run) / np.hypot(run, rise) - _ON_THE_LINE_MM
            between = (x * np.sign(run) > _CUT_MM / 2) & (x / run < 1)
            slopes += between * rise / run * (1 - under / fading_mm).clip(0, 1)
        return slopes

    def climb(self, points: Floats, z: Floats | float) -> Floats:
        """What is added to the y of points that a mitre has moved along a gable, or along under one."""
        x = points[:, 0]
        rates = self.slope_at(points, _FADING * self._thickness) * self._path.shear(x, self._path.run_at(x))
        return np.asarray(np.minimum(z, 0) * rates.clip(0))

    def foot_side(self, points: Floats) -> Floats:
        """Between a gable's fold and its cut, 1 if it climbs to the right and else -1; 0 elsewhere."""
        sides = np.zeros(len(points))
        for foot, head in self._slopes:
            (x, y), towards = (points - foot).T, np.sign(head[0] - foot[0])
            sides[(x * towards > 0) & (x * towards < _CUT_MM) & (y < _FADING * self._thickness)] = towards
        return sides
