"""Which parts of the picture a change concerns."""

from itertools import pairwise, zip_longest
from typing import Literal, NamedTuple

import numpy as np
from msgspec.structs import replace

from brickwall_gui.wall.change import Change, CoatStep, KitStep, LayerStep, SettingsStep
from brickwall_gui.wall.coats.coat import KindName, height_added_mm
from brickwall_gui.wall.folding.corners import corner_reach_mm, fold_places
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Indices, Wall, piece_lifts_mm
from brickwall_gui.wall.pieces.piece import BoxMm, Piece
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.shapes import Box
from brickwall_gui.wall.top.line import spanning
from brickwall_gui.wall.touches import painted_stone_mm, points_in, touched_span_mm

_GAP = 8  # cells; changes further apart than this are repainted separately
_MOST_BOXES = 8
_DECIDING_CELLS = 3  # past a corner stone: those further off do not change where it ends
_UNSEEN = (
    "pieces",
    "top",
    "stones",
    "thickness",
    "folds",
    "curve",
    "hole_edges",
    "export",
    "reference",
    "stitch",
    "coursing",
    "variation",
    "least_offset",
    "max_run_x",
    "max_run_y",
)

Source = Literal["cells", "pieces"] | KindName


class Damage(NamedTuple):
    """What a change has touched. `render.damage` adds how far round that it can show."""

    boxes: list[tuple[Source, BoxMm]]  # those of pieces and coats may lie past the canvas
    materials: tuple[Material, ...] = ()  # the wall's before the change, if its settings changed

    @classmethod
    def whole(cls, wall: Wall) -> "Damage":
        return cls([("cells", (0, 0, *wall.size_mm))])

    @classmethod
    def of(cls, wall: Wall, change: Change) -> "Damage":
        settings = [step for step in change.steps if isinstance(step, SettingsStep)]
        coats = [step for step in change.steps if isinstance(step, CoatStep)]
        if settings and _lift_span(settings[0].before) != _lift_span(settings[-1].after):
            return cls.whole(wall)  # far shadows follow it
        if coats and height_added_mm(coats[0].before) != height_added_mm(coats[-1].after):
            return cls.whole(wall)
        if any(isinstance(step, KitStep) and step.changes_panels for step in change.steps):
            return cls.whole(wall)
        if any(step.damage is None for step in coats):
            return cls.whole(wall)
        boxes: list[tuple[Source, BoxMm]] = [
            ("cells", wall.box_mm(box)) for box in damaged_boxes(wall, change)
        ]
        boxes += [("pieces", piece.bounds) for piece in _changed_pieces(settings)]
        before = settings[0].before if settings else wall.settings
        after = settings[-1].after if settings else wall.settings
        boxes += [("pieces", box) for box in _top_boxes(wall, before, after)]
        boxes += [("pieces", box) for box in _corner_boxes(wall, before, after, [box for _, box in boxes])]
        boxes += [("cells", box) for box in _touched_boxes(wall, before, after, [box for _, box in boxes])]
        return cls(boxes + _coat_boxes(coats), settings[0].before.materials if settings else ())


def _lift_span(settings: Settings) -> tuple[float, ...]:
    lifts = piece_lifts_mm(settings.pieces)
    return min(lifts), max(lifts), *touched_span_mm(settings.stones)


def _top_boxes(wall: Wall, before: Settings, after: Settings) -> list[BoxMm]:
    """One round the sides of the top edge that came or went, if any did."""
    if before.top == after.top:
        return []
    old, new = (set(pairwise(spanning(side.top, wall.size_mm))) for side in (before, after))
    # Even along the canvas's own top, a wall that has an edge ends with no joint.
    sides = old ^ new if before.top and after.top else old | new
    if not sides:
        return []
    x, y = np.reshape(list(sides), (-1, 2)).T.tolist()
    return [(min(x), min(y), max(x), max(y))]


def _corner_boxes(wall: Wall, before: Settings, after: Settings, changed: list[BoxMm]) -> list[BoxMm]:
    """Up each fold that came or went, or is near a change: its stones alternate from top to bottom."""
    if not (before.folds or after.folds):
        return []
    (width, height), sides = wall.size_mm, (before, after)
    old, new = (set(fold_places(side.folds, width, side.seamless_x)) for side in sides)
    reach = max(corner_reach_mm(side.pieces, side.cell_width_mm) for side in sides)
    near = reach + _DECIDING_CELLS * after.cell_width_mm

    def is_near(x: float, box: BoxMm) -> bool:
        past = x - (box[0] - near)
        return 0 <= (past % width if after.seamless_x else past) <= box[2] - box[0] + 2 * near

    places = (old ^ new) | {x for x in new if any(is_near(x, box) for box in changed)}
    return [(x - reach, 0, x + reach, height) for x in sorted(places)]


def _touched_boxes(wall: Wall, before: Settings, after: Settings, changed: list[BoxMm]) -> list[BoxMm]:
    """Round the stones whose touches changed, and those from which a change may pass a touch to another."""
    if not (before.stones or after.stones):
        return []
    reach = painted_stone_mm(after.cell_width_mm, after.cell_height_mm) * np.array([-1, -1, 1, 1])
    points, periods = np.reshape([touch.at for touch in after.stones], (-1, 2)), wall.periods_mm
    groups = [points[points_in(points, tuple(box + reach), periods)] for box in changed]
    groups.append(np.reshape([touch.at for touch in set(before.stones) ^ set(after.stones)], (-1, 2)))
    groups = [group for group in groups if len(group)]
    boxes = [tuple((np.append(group.min(0), group.max(0)) + reach).tolist()) for group in groups]
    # A piece may be a single stone.
    bounds = {piece.bounds for piece in before.pieces + after.pieces} if groups else ()
    return [*boxes, *(box for box in bounds if points_in(np.vstack(groups), box, periods).any())]


def _coat_boxes(steps: list[CoatStep]) -> list[tuple[Source, BoxMm]]:
    if not steps:
        return []
    before, after = steps[0].before, steps[-1].after
    changed = [coat for coat in before + after if not (coat in before and coat in after)] or after
    boxes = dict.fromkeys(box for step in steps for box in step.damage or ())
    return [(kind, box) for kind in {coat.kind for coat in changed} for box in boxes]


def _changed_pieces(steps: list[SettingsStep]) -> list[Piece]:
    """Those that came or went, and those that changed places with others."""
    if not steps or steps[0].before.pieces is steps[-1].after.pieces:
        return []
    before, after = steps[0].before.pieces, steps[-1].after.pieces
    stayed = set(before) & set(after)
    orders = zip_longest(*([piece for piece in side if piece in stayed] for side in (before, after)))
    reordered = {piece for pair in orders if pair[0] != pair[1] for piece in pair if piece}
    return [*(set(before) ^ set(after)), *reordered]


def damaged_boxes(wall: Wall, change: Change) -> list[Box]:
    """Boxes that hold every cell that changed, and for each edge that changed one of its two cells."""
    xs, ys = [], []
    for step in change.steps:
        if isinstance(step, CoatStep | KitStep):
            continue
        if not isinstance(step, LayerStep):
            if _looks_different(step.before, step.after):
                return [(0, 0, wall.width, wall.height)]
        elif step.where is None:
            return [(0, 0, wall.width, wall.height)]
        else:
            y, x = np.divmod(step.where.astype(np.intp), getattr(wall, step.layer).shape[1])
            xs.append(x)
            ys.append(y)
    if not xs:
        return []
    x, y = np.concatenate(xs).clip(0, wall.width - 1), np.concatenate(ys).clip(0, wall.height - 1)
    if np.ptp(x) <= 2 * _GAP and np.ptp(y) <= 2 * _GAP:
        return [_bounds(x, y)]
    boxes = [
        _bounds(x[column][row], y[column][row]) for column in _clusters(x) for row in _clusters(y[column])
    ]
    return boxes if len(boxes) <= _MOST_BOXES else [_bounds(x, y)]


def _looks_different(before: Settings, after: Settings) -> bool:
    """A material that only comes or goes shows in the cells that it is painted on."""
    shared = min(len(before.materials), len(after.materials))
    unseen = {name: getattr(before, name) for name in _UNSEEN}
    return replace(before, materials=before.materials[:shared]) != replace(
        after, materials=after.materials[:shared], **unseen
    )


def _clusters(values: Indices) -> list[Indices]:
    order = np.argsort(values, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(values[order]) > _GAP) + 1)


def _bounds(x: Indices, y: Indices) -> Box:
    return int(x.min()), int(y.min()), int(x.max()) + 1, int(y.max()) + 1
