"""Folds as they are stored, and the plans that are offered by their real sizes.

A fold is an x in millimetres and a turn in degrees. A positive turn, like a positive curve, bends the wall
away from someone who looks at its painted face: an outside corner.
"""

from itertools import accumulate, pairwise
from math import pi
from typing import Annotated, Any, NamedTuple

from msgspec import Meta

from brickwall_gui.limits import MAX_FOLD_DEGREES, MAX_FOLDS, THICKNESS_MM_RANGE
from brickwall_gui.wall.pieces.piece import Place
from brickwall_gui.wall.units import LENGTH

Thickness = Annotated[float, Meta(ge=THICKNESS_MM_RANGE[0], le=THICKNESS_MM_RANGE[1], extra=LENGTH)]
Turn = Annotated[float, Meta(ge=-MAX_FOLD_DEGREES, le=MAX_FOLD_DEGREES)]
Folds = Annotated[tuple[tuple[Place, Turn], ...], Meta(max_length=MAX_FOLDS)]
Curve = Annotated[float, Meta(ge=-360, le=360)]

USUAL_THICKNESS_MM = 340.0  # a brick and a half
SAME_PLACE_MM = 1.0


class GroundPlan(NamedTuple):
    """What a new wall needs in order to stand on a plan. Lengths are those of the painted face."""

    length_mm: float
    folds: Folds = ()
    curve: float = 0.0
    closed: bool = False

    @property
    def settings(self) -> dict[str, Any]:
        return {"folds": self.folds, "curve": self.curve} | ({"seamless_x": True} if self.closed else {})


def corner(left_mm: float, right_mm: float, degrees: float = 90.0) -> GroundPlan:
    return GroundPlan(left_mm + right_mm, ((float(left_mm), degrees),))


def house(width_mm: float, depth_mm: float) -> GroundPlan:
    """Front, right side, back and left side."""
    places = accumulate((0, width_mm, depth_mm, width_mm))
    return GroundPlan(2 * (width_mm + depth_mm), tuple((float(x), 90.0) for x in places), closed=True)


def tower(diameter_mm: float) -> GroundPlan:
    return GroundPlan(pi * diameter_mm, curve=360.0, closed=True)


def folds_fault(folds: Folds) -> str | None:
    """Why these cannot be stored as a wall's folds, or None."""
    for (before, _), (after, _) in pairwise(folds):
        if after < before:
            return f"folds run from left to right, but x goes back from {before:g} to {after:g}"
        if after == before:
            return f"there are two folds at {after:g} mm"
    return None


def folds_on(folds: Folds, width_mm: float) -> Folds:
    """Those that turn a wall of this width. One at either end is at 0, and any at one place are added up."""
    turns: dict[float, float] = {}
    last = 0.0
    for x, degrees in folds:
        if -SAME_PLACE_MM < x < width_mm + SAME_PLACE_MM:
            last = 0.0 if x > width_mm - SAME_PLACE_MM else last if x - last < SAME_PLACE_MM else x
            turns[last] = turns.get(last, 0) + degrees
    return tuple(sorted((x, degrees) for x, degrees in turns.items() if degrees))


def moved_folds(folds: Folds, step_mm: float, width_mm: float) -> Folds:
    """Moved along with the work on a resized canvas. Those that fall off it are dropped."""
    moved = {round(x + step_mm, 6): degrees for x, degrees in folds}
    return tuple(fold for fold in moved.items() if -SAME_PLACE_MM < fold[0] < width_mm + SAME_PLACE_MM)
