"""Which parts of the picture a change concerns."""

import numpy as np
from msgspec.structs import replace

from brickwall_gui.wall.change import Change, LayerStep
from brickwall_gui.wall.model import Indices, Wall
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.shapes import Box

_GAP = 8  # cells; changes further apart than this are repainted separately
_MOST_BOXES = 8
_UNSEEN = ("export", "stitch", "coursing", "variation", "least_offset", "max_run_x", "max_run_y")


def damaged_boxes(wall: Wall, change: Change) -> list[Box]:
    """Boxes that hold every cell that changed, and for each edge that changed one of its two cells."""
    xs, ys = [], []
    for step in change.steps:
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
