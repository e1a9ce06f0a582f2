"""The changes that an artist makes to a wall's plan by hand."""

from collections.abc import Callable
from itertools import accumulate, pairwise
from math import isclose

import numpy as np
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_FOLDS
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.folding import folds as plans
from brickwall_gui.wall.folding.edits import set_plan
from brickwall_gui.wall.folding.folds import SAME_PLACE_MM, GroundPlan, folds_on
from brickwall_gui.wall.folding.stretching import carried, carried_touch, spread_line, stretch_faces
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.reshape import configure
from brickwall_gui.wall.top.edits import set_top

_FRONT_SHARE = 0.6  # of a corner, or of half a house


def in_half_bricks(wall: Wall, x: float) -> float:
    half = wall.settings.cell_width_mm / 2
    return round(x / half) * half


def _corner(wall: Wall) -> GroundPlan:
    front = in_half_bricks(wall, _FRONT_SHARE * wall.size_mm[0])
    return plans.corner(front, wall.size_mm[0] - front)


def _house(wall: Wall) -> GroundPlan:
    front = in_half_bricks(wall, _FRONT_SHARE * wall.size_mm[0] / 2)
    return plans.house(front, wall.size_mm[0] / 2 - front)


# For a wall that keeps its length.
READY_PLANS: dict[str, Callable[[Wall], GroundPlan]] = {
    "Flat": lambda wall: GroundPlan(wall.size_mm[0]),
    "Corner": _corner,
    "House": _house,
    "Tower": lambda wall: plans.tower(wall.size_mm[0] / np.pi),
}


def stand_on(draft: Draft, plan: GroundPlan) -> None:
    """A ring makes the wall seamless."""
    if plan.closed and not draft.wall.settings.seamless_x:
        configure(draft, seamless_x=True)
    set_plan(draft, folds=plan.folds, curve=plan.curve)


def folds_of(wall: Wall) -> dict[float, float]:
    """The turn at each place where the wall folds."""
    return dict(folds_on(wall.settings.folds, wall.size_mm[0]))


def turn_at(draft: Draft, x: float, degrees: float) -> None:
    """Add a fold or change its angle. An angle of 0 removes it."""
    folds = folds_of(draft.wall) | {x: degrees}
    if len(folds) > MAX_FOLDS:
        raise BadInput(f"A wall has at most {MAX_FOLDS} folds.")
    set_plan(draft, folds=(fold for fold in folds.items() if fold[1]))


def on_wall(wall: Wall, x: float) -> float:
    """Where a fold that is put at x lies. The wall's right end counts as its left."""
    width = wall.size_mm[0]
    x = x % width if wall.settings.seamless_x else min(max(x, 0), width)
    return x if SAME_PLACE_MM <= x <= width - SAME_PLACE_MM else 0.0


def room_of(wall: Wall, x: float) -> tuple[float, float]:
    """The least and the greatest step that keep a fold half a brick from its neighbours."""
    width, gap = wall.size_mm[0], wall.settings.cell_width_mm / 2
    others = [other for other in folds_of(wall) if other != x]
    if wall.settings.seamless_x:
        others = [other + lap for other in others or [x] for lap in (-width, 0, width)]
    left = max((other for other in others if other < x), default=0)
    right = min((other for other in others if other > x), default=width)
    return min(left + gap - x, 0), max(right - gap - x, 0)


def move_fold(draft: Draft, x: float, step: float, *, alone: bool = False) -> None:
    """Its quoins go along, and gables stretch with their faces.

    In a ring the fold opposite moves too, so that it stays closed, and pieces keep their share of each face.
    """
    wall = draft.wall
    folds, width = folds_of(wall), wall.size_mm[0]
    moved = {x} | (set() if alone else _opposite(wall, x))
    after = {old: old + step * (old in moved) for old in folds}
    set_plan(draft, folds=((on_wall(wall, new), folds[old]) for old, new in after.items()))
    moves = {0.0: 0.0, **after, width: width + after.get(0, 0)}
    # A corner of the top edge can follow only a fold that stays between the wall's two ends.
    follows = all(0 < old < width and 0 < after[old] < width for old in moved)
    if follows and any(abs(corner - old) < SAME_PLACE_MM for corner, _ in wall.top_line for old in moved):
        set_top(draft, spread_line(wall.top_line, moves))
    before = wall.settings.pieces
    pieces = tuple(carried(piece, moves, spreading=follows and len(moved) > 1) for piece in before)
    stones = tuple(carried_touch(touch, before, pieces) for touch in wall.settings.stones)
    draft.configure(replace(wall.settings, stones=stones))
    set_pieces(draft, pieces)


def faces_of(wall: Wall) -> list[tuple[float, float]]:
    """From and to where the wall runs between its folds and ends."""
    return list(pairwise(sorted({0.0, *folds_of(wall), wall.size_mm[0]})))


def set_face_length(draft: Draft, face: int, length: float) -> None:
    """The wall grows or shrinks by as much. In a ring so does the face opposite, so that it stays closed."""
    wall, faces = draft.wall, faces_of(draft.wall)
    if wall.kit:
        raise BadInput("A kit's panels share one length: use Wall > Resize, or drag the fold.")
    if length < wall.settings.cell_width_mm:
        raise BadInput("A face is at least one brick long.")
    start, end = faces[face]
    # On a seamless wall with no fold on the seam, the first face and the last are parts of one.
    inner = start if start in folds_of(wall) else end
    changed = {start} | {
        left for left, right in faces if (left if inner == start else right) in _opposite(wall, inner)
    }
    growth = length - (end - start)
    lengths = [right - left + growth * (left in changed) for left, right in faces]
    if min(lengths) < SAME_PLACE_MM:
        raise BadInput("The face opposite is too short to lose as much.")
    ends = (round(x, 6) for x in accumulate(lengths))
    stretch_faces(draft, {0.0: 0.0} | dict(zip((right for _, right in faces), ends, strict=True)))


def _opposite(wall: Wall, x: float) -> set[float]:
    folds, width = folds_of(wall), wall.size_mm[0]
    if not isclose(abs(sum(folds.values()) + wall.settings.curve), 360):
        return set()
    return {
        other
        for other, degrees in folds.items()
        if abs(abs(other - x) - width / 2) < SAME_PLACE_MM and degrees == folds[x]
    }
