"""Which parts of the picture a change concerns."""

from itertools import zip_longest
from math import ceil, floor

import numpy as np
from msgspec.structs import replace

from brickwall_gui.wall.change import Change, CoatStep, LayerStep, SettingsStep
from brickwall_gui.wall.coats.coat import KINDS, SOFTENING_MM, height_added_mm, stone_reach_mm
from brickwall_gui.wall.model import Indices, Wall, piece_lifts_mm
from brickwall_gui.wall.pieces.piece import BoxMm, Piece
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.shapes import Box

_GAP = 8  # cells; changes further apart than this are repainted separately
_MOST_BOXES = 8
_CUT_MM = 100  # how far from a piece the stones that it cuts can look different
_UNSEEN = (
    "pieces",
    "hole_edges",
    "export",
    "stitch",
    "coursing",
    "variation",
    "least_offset",
    "max_run_x",
    "max_run_y",
)


def damaged_boxes(wall: Wall, change: Change) -> list[Box]:
    """Boxes that hold every cell that changed, and for each edge that changed one of its two cells.

    Those round a piece may lie past the canvas. Paint on a coat is left to `coat_boxes_mm`.
    """
    whole = [(0, 0, wall.width, wall.height)]
    steps = [step for step in change.steps if isinstance(step, SettingsStep)]
    if steps and _lift_span(steps[0].before) != _lift_span(steps[-1].after):  # far shadows follow it
        return whole
    coats = [step for step in change.steps if isinstance(step, CoatStep)]
    if coats and height_added_mm(coats[0].before) != height_added_mm(coats[-1].after):
        return whole
    pieces = [_around(wall, piece.bounds, _CUT_MM) for piece in changed_pieces(change)]
    return _cell_boxes(wall, change) + pieces


def _lift_span(settings: Settings) -> tuple[float, float]:
    lifts = piece_lifts_mm(settings.pieces)
    return min(lifts), max(lifts)


def coat_boxes_mm(wall: Wall, change: Change) -> list[BoxMm]:
    """Where the coats cover the stones differently."""
    steps = [step for step in change.steps if isinstance(step, CoatStep)]
    if not steps:
        return []
    if any(step.damage is None for step in steps):
        return [(0, 0, *wall.size_mm)]
    before, after = steps[0].before, steps[-1].after
    reach: float = 3 * SOFTENING_MM
    cell_mm = wall.settings.cell_width_mm, wall.settings.cell_height_mm
    if any(KINDS[coat.kind].by_stone for coat in before + after if not (coat in before and coat in after)):
        reach = stone_reach_mm(cell_mm) + min(cell_mm) / 2
    boxes = dict.fromkeys(box for step in steps for box in step.damage or ())
    return [(left - reach, top - reach, right + reach, bottom + reach) for left, top, right, bottom in boxes]


def changed_pieces(change: Change) -> list[Piece]:
    """Those that came or went, and those that changed places with others."""
    steps = [step for step in change.steps if isinstance(step, SettingsStep)]
    if not steps or steps[0].before.pieces is steps[-1].after.pieces:
        return []
    before, after = steps[0].before.pieces, steps[-1].after.pieces
    stayed = set(before) & set(after)
    orders = zip_longest(*([piece for piece in side if piece in stayed] for side in (before, after)))
    reordered = {piece for pair in orders if pair[0] != pair[1] for piece in pair if piece}
    return [*(set(before) ^ set(after)), *reordered]


def _around(wall: Wall, box: BoxMm, reach_mm: float) -> Box:
    settings, (left, top, right, bottom) = wall.settings, box

    def span(start: float, end: float, cell_mm: float, cells: int, seamless: bool) -> tuple[int, int]:
        first, last = floor((start - reach_mm) / cell_mm), ceil((end + reach_mm) / cell_mm)
        if not seamless:
            return min(max(first, -1), cells), min(max(last, 0), cells + 1)
        return (0, cells) if last - first >= cells else (first % cells, first % cells + last - first)

    x0, x1 = span(left, right, settings.cell_width_mm, wall.width, settings.seamless_x)
    y0, y1 = span(top, bottom, settings.cell_height_mm, wall.height, settings.seamless_y)
    return x0, y0, x1, y1


def _cell_boxes(wall: Wall, change: Change) -> list[Box]:
    xs, ys = [], []
    for step in change.steps:
        if isinstance(step, CoatStep):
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
