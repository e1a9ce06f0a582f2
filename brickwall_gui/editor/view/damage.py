"""Where a change to the wall shows in its picture, in pixels."""

from collections.abc import Iterable, Sequence
from math import ceil, floor
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QRegion

from brickwall_gui.render.maps import coat_reach, reach
from brickwall_gui.wall.change import Change
from brickwall_gui.wall.damage import changed_pieces, coat_boxes_mm, damaged_boxes
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.shapes import Box

Size = tuple[int, int]


class Damage(NamedTuple):
    boxes: list[Box]  # of cells; the picture can change within `reach` of them
    coated: Sequence[BoxMm] = ()
    pieces: bool = False  # did any come or go?

    @classmethod
    def whole(cls, wall: Wall) -> "Damage":
        return cls([(0, 0, wall.width, wall.height)])

    @classmethod
    def of(cls, wall: Wall, change: Change) -> "Damage":
        return cls(damaged_boxes(wall, change), coat_boxes_mm(wall, change), bool(changed_pieces(change)))

    @property
    def is_empty(self) -> bool:
        return not (self.boxes or self.coated)

    def extent(self, wall: Wall, size: Size) -> QRegion:
        """All that can have changed."""
        region = QRegion()
        if self.boxes:
            margin = reach(wall, size, pieces=self.pieces)
            region += _in_pixels(wall, size, map(wall.box_mm, self.boxes), margin)
        if self.coated:
            region += _in_pixels(wall, size, self.coated, coat_reach(wall, size))
        return region

    def core(self, wall: Wall, size: Size) -> QRegion:
        """What a draft must show: the changed stones, which overhang their cells, without their shadows."""
        overhang = ceil(size[0] / wall.width / 2), ceil(size[1] / wall.height / 2)
        stones = _in_pixels(wall, size, map(wall.box_mm, self.boxes), overhang)
        return stones.united(_in_pixels(wall, size, self.coated))


def _in_pixels(wall: Wall, size: Size, boxes: Iterable[BoxMm], margin: Size = (0, 0)) -> QRegion:
    """On both sides of a seamless border."""
    (x, y), whole, shifts = np.divide(size, wall.size_mm).tolist(), QRect(0, 0, *size), _shifts(wall, size)
    region = QRegion()
    for left, top, right, bottom in boxes:
        first = QPoint(floor(left * x) - margin[0], floor(top * y) - margin[1])
        last = QPoint(ceil(right * x) + margin[0] - 1, ceil(bottom * y) + margin[1] - 1)
        for shift in shifts:
            region += QRect(first, last).translated(*shift) & whole
    return region


def _shifts(wall: Wall, size: Size) -> list[tuple[int, int]]:
    across = (-size[0], 0, size[0]) if wall.settings.seamless_x else (0,)
    down = (-size[1], 0, size[1]) if wall.settings.seamless_y else (0,)
    return [(x, y) for x in across for y in down]
