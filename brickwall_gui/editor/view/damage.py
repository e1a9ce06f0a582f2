"""Where a change to the wall shows in its picture, in pixels."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRect
from PySide6.QtGui import QRegion

from brickwall_gui.render import reach
from brickwall_gui.wall.change import Change, LayerStep, SettingsStep
from brickwall_gui.wall.damage import damaged_boxes
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.shapes import Box

_MOST_CELLS = 2000  # that are followed one by one


class Damage(NamedTuple):
    boxes: list[Box]  # of cells; the picture can change within `reach` of them
    cores: list[Box]  # the cells that changed themselves
    pieces: bool = False  # whether pieces changed, whose shadows reach further

    @classmethod
    def whole(cls, wall: Wall) -> "Damage":
        return cls([(0, 0, wall.width, wall.height)], [(0, 0, wall.width, wall.height)])

    @classmethod
    def of(cls, wall: Wall, change: Change) -> "Damage":
        boxes = damaged_boxes(wall, change)
        pieces = any(
            isinstance(each, SettingsStep) and each.before.pieces != each.after.pieces
            for each in change.steps
        )
        return cls(boxes, _changed_runs(wall, change) or boxes, pieces)

    def rects(self, wall: Wall, size: tuple[int, int]) -> list[QRect]:
        """All that can have changed."""
        return _in_pixels(wall, size, self.boxes, reach(wall, size, pieces=self.pieces))

    def core(self, wall: Wall, size: tuple[int, int]) -> QRegion:
        region = QRegion()
        for rect in _in_pixels(wall, size, self.cores, (0, 0)):
            region += rect
        return region


def _changed_runs(wall: Wall, change: Change) -> list[Box]:
    """The changed cells as runs along their rows, if few cells changed and nothing else did."""
    cells = []
    for step in change.steps:
        if not isinstance(step, LayerStep) or step.where is None or len(step.where) > _MOST_CELLS:
            return []
        y, x = np.divmod(step.where, getattr(wall, step.layer).shape[1])
        cells.append(y.astype(np.intp) * (wall.width + 2) + x)
    if not cells:
        return []
    changed = np.unique(np.concatenate(cells))
    gaps = np.flatnonzero(np.diff(changed) > 1)
    rows, starts = np.divmod(changed[np.append(0, gaps + 1)], wall.width + 2)
    ends = changed[np.append(gaps, -1)] % (wall.width + 2) + 1
    return list(zip(starts.tolist(), rows.tolist(), ends.tolist(), (rows + 1).tolist(), strict=True))


def _in_pixels(wall: Wall, size: tuple[int, int], boxes: list[Box], margin: tuple[int, int]) -> list[QRect]:
    """On both sides of a seamless border."""
    (width, height), whole, rects = size, QRect(0, 0, *size), []
    shifts_x = (-width, 0, width) if wall.settings.seamless_x else (0,)
    shifts_y = (-height, 0, height) if wall.settings.seamless_y else (0,)
    for box in boxes:
        x0, x1 = box[0] * width // wall.width - margin[0], -(-box[2] * width // wall.width) + margin[0]
        y0, y1 = box[1] * height // wall.height - margin[1], -(-box[3] * height // wall.height) + margin[1]
        rects += [QRect(x0 + i, y0 + j, x1 - x0, y1 - y0) & whole for i in shifts_x for j in shifts_y]
    return [rect for rect in rects if not rect.isEmpty()]
