"""Which parts of the picture a change concerns."""

from itertools import zip_longest
from typing import Literal, NamedTuple

import numpy as np
from msgspec.structs import replace

from brickwall_gui.wall.change import Change, CoatStep, LayerStep, SettingsStep
from brickwall_gui.wall.coats.coat import KindName, height_added_mm
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Indices, Wall, piece_lifts_mm
from brickwall_gui.wall.pieces.piece import BoxMm, Piece
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.shapes import Box

_GAP = 8  # cells; changes further apart than this are repainted separately
_MOST_BOXES = 8
_UNSEEN = (
    "pieces",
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
        if any(step.damage is None for step in coats):
            return cls.whole(wall)
        boxes: list[tuple[Source, BoxMm]] = [
            ("cells", wall.box_mm(box)) for box in damaged_boxes(wall, change)
        ]
        boxes += [("pieces", piece.bounds) for piece in _changed_pieces(settings)]
        return cls(boxes + _coat_boxes(coats), settings[0].before.materials if settings else ())


def _lift_span(settings: Settings) -> tuple[float, float]:
    lifts = piece_lifts_mm(settings.pieces)
    return min(lifts), max(lifts)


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
