"""A wall's plan as a path on the ground, and the map that bends a flat slab along it.

A point of the slab is x along the wall, y down it and z out of the painted face, in millimetres. On the
ground, points and directions are complex numbers, X + iZ.
"""

from itertools import pairwise
from math import ceil, radians

import numpy as np
import shapely
from numpy.typing import NDArray

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_FOLD_DEGREES
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.wall.folding.folds import folds_on
from brickwall_gui.wall.model import Wall

Ground = NDArray[np.complex128]

_FACET_DEGREES = 360 / 64
_CLOSING_MM = 10.0  # ends this near meet: the sides of a polygon are typed in whole millimetres
_CLOSING_DEGREES = 0.5
_SHORTEST_BACK_MM = 1.0
_EASING = (
    1.1,
    2.0,
)  # the least and most length over which a mitre is taken up, in the lengths that it cuts off


class Path:
    """Runs from fold to fold, all of one curvature.

    Near a fold the slab is sheared, more and more, until its section lies in the mitre. Elsewhere sections
    are square to the face, and so are reveals.
    """

    def __init__(self, wall: Wall, back: float, front: float, corners: Floats | None = None) -> None:
        """The slab lies from z = `back` to `front`. If it can, the shear stops short of the x's `corners`."""
        settings, self.width = wall.settings, wall.size_mm[0]
        self._thickness, self._proud = -back, front
        self.curvature = radians(settings.curve) / self.width
        turns = dict(folds_on(settings.folds, self.width))
        if sharp := [x for x, degrees in turns.items() if abs(degrees) > MAX_FOLD_DEGREES]:
            raise BadInput(f"folds: those at {sharp[0]:g} mm turn by more than {MAX_FOLD_DEGREES}° together")
        seam = turns.pop(0.0, 0.0)
        self.ends = np.array([0, *turns, self.width])
        self._headings = np.radians(np.cumsum([0, *turns.values()])) + self.curvature * self.ends[:-1]
        self._starts = np.cumsum([0, *self._chords(self._headings, np.diff(self.ends))])
        round_trip = abs(seam + sum(turns.values()) + settings.curve)
        self.closed = bool(abs(round_trip - 360) < _CLOSING_DEGREES and abs(self._starts[-1]) < _CLOSING_MM)
        self._gap = self._starts[-1] * self.closed
        seam *= self.closed or settings.seamless_x  # mitred, an end meets the next copy's
        self._mitres = np.tan(np.radians([seam, *turns.values(), seam]) / 2)
        self._check_room()
        self._shears = [self._shear_of(run, corners) for run in range(len(self._headings))]
        self._check_crossing()

    @property
    def stations(self) -> Floats:
        """Ascending: every x at which a mesh must be cut in order to follow the path."""
        places = [knots for knots, _ in self._shears]
        for start, end in pairwise(self.ends):
            facets = ceil(abs(self.curvature) * (end - start) / radians(_FACET_DEGREES) - 1e-6)
            places.append(np.linspace(start, end, facets + 1))
        return np.unique(np.concatenate(places))

    def run_at(self, x: Floats) -> Integers:
        return (self.ends.searchsorted(x, "right") - 1).clip(0, len(self._headings) - 1)

    def direction(self, x: Floats, run: Integers) -> Ground:
        """Along the face. Times i, it is out of the face."""
        return np.asarray(np.exp(-1j * (self._headings[run] + self.curvature * (x - self.ends[run]))))

    def shear(self, x: Floats, run: Integers) -> Floats:
        """How far a point moves along the wall for each millimetre that it lies out of the face."""
        # Each run's knots are set apart from the last one's, so that one table serves all.
        knots = np.concatenate([knots + number for number, (knots, _) in enumerate(self._shears)])
        return np.asarray(np.interp(x + run, knots, np.concatenate([shears for _, shears in self._shears])))

    def ground(self, x: Floats, z: Floats | float) -> Ground:
        """Where points of the slab stand. The two ends of a ring give the very same numbers."""
        x = np.where(x == self.width, 0, x) if self.closed else x
        run = self.run_at(x)
        face = self._starts[run] + self._chords(self._headings[run], x - self.ends[run])
        outwards = self.direction(x, run) * (1j + self.shear(x, run))
        return np.asarray(face - self._gap * (x / self.width) + z * outwards)

    def _chords(self, headings: Floats, lengths: Floats) -> Ground:
        half_turns = self.curvature * lengths / 2
        return np.asarray(lengths * np.sinc(half_turns / np.pi) * np.exp(-1j * (headings + half_turns)))

    def _cut_off(self, *mitres: float) -> float:
        """The most length of face that any of these mitres takes from a side of the slab."""
        depths = -self._thickness, self._proud
        return max(-mitre * z / (1 + self.curvature * z) for z in depths for mitre in mitres)

    def _shear_of(self, run: int, corners: Floats | None) -> tuple[Floats, Floats]:
        """The knots of the shear along one run, and its values at them."""
        (start, end), (first, last) = self.ends[run : run + 2], self._mitres[run : run + 2]
        least, most = np.outer(_EASING, [self._cut_off(first, -first), self._cut_off(last, -last)])
        lengths = most.copy()
        for side, away in enumerate(() if corners is None else (corners - start, end - corners)):
            lengths[side] = away[away >= least[side]].min(initial=most[side])
        if lengths.sum() > end - start - _SHORTEST_BACK_MM:
            return np.array([start, end]), np.array([-first, last])
        knots = np.array([start, start + lengths[0], end - lengths[1], end])
        used = [True, *(lengths > 0), True]
        return knots[used], np.array([-first, 0, 0, last])[used]

    def _check_room(self) -> None:
        depth, what = (self._thickness, "thickness") if self.curvature > 0 else (self._proud, "proudest part")
        if abs(self.curvature) * (depth + _SHORTEST_BACK_MM) > 1:
            raise BadInput(
                f"curve: its radius of {1 / abs(self.curvature):.0f} mm must be more than the wall's "
                f"{what}, {depth:g} mm. Make the wall longer or thinner, or curve it less"
            )
        for (start, end), mitres in zip(pairwise(self.ends), pairwise(self._mitres), strict=True):
            if end - start - self._cut_off(sum(mitres)) < _SHORTEST_BACK_MM * any(mitres):
                raise BadInput(
                    f"folds: the plan crosses itself between {start:g} and {end:g} mm, which is too short "
                    f"a run for a wall {self._thickness:g} mm thick. Move the folds apart, or make it thinner"
                )

    def _check_crossing(self) -> None:
        x = self.stations
        front, back = (self.ground(x, z) for z in (self._proud, -self._thickness))
        corners = np.column_stack([front[:-1], front[1:], back[1:], back[:-1]])
        slices = np.asarray(shapely.polygons(np.stack([corners.real, corners.imag], -1)))
        first, second = shapely.STRtree(slices).query(slices, "intersects")
        apart = (second - first > 1) & ~(self.closed & (second - first == len(slices) - 1))
        if apart.any():
            here, there = (x[each[apart][0] + np.arange(2)].mean() for each in (first, second))
            raise BadInput(
                f"folds and curve: the plan crosses itself, where the wall near {there:.0f} mm runs into "
                f"that near {here:.0f} mm. To close a ring they must add up to 360°, with ends that meet"
            )
