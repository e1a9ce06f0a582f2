"""Where a change to the wall shows in its picture, in pixels."""

from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QPolygon, QRegion

from brickwall_gui.render import reach
from brickwall_gui.wall.change import Change, LayerStep, SettingsStep
from brickwall_gui.wall.damage import changed_pieces, damaged_boxes
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.shapes import Box

_MOST_CELLS = 2000  # that are followed one by one
_MOST_PIECES = 16
_FAR_PIXELS = 30_000  # Qt builds a region row by row


class Damage(NamedTuple):
    boxes: list[Box]  # of cells; the picture can change within `reach` of them
    cores: list[Box]  # the cells that changed themselves
    pieces: tuple[Piece, ...] = ()  # that came or went
    tuning: bool = False  # nothing changed but materials or the light

    @classmethod
    def whole(cls, wall: Wall) -> "Damage":
        return cls([(0, 0, wall.width, wall.height)], [(0, 0, wall.width, wall.height)])

    @classmethod
    def of(cls, wall: Wall, change: Change) -> "Damage":
        boxes = damaged_boxes(wall, change)
        pieces = tuple(changed_pieces(change))
        tuning = all(
            isinstance(step, SettingsStep)
            and replace(step.before, materials=step.after.materials, light=step.after.light) == step.after
            for step in change.steps
        )
        return cls(boxes, _changed_runs(wall, change) or boxes, pieces, tuning)

    def rects(self, wall: Wall, size: tuple[int, int]) -> list[QRect]:
        """All that can have changed."""
        return _in_pixels(wall, size, self.boxes, reach(wall, size, pieces=bool(self.pieces)))

    def core(self, wall: Wall, size: tuple[int, int]) -> QRegion:
        if 0 < len(self.pieces) <= _MOST_PIECES and not (
            wall.settings.seamless_x or wall.settings.seamless_y
        ):
            return _footprints(wall, size, self.pieces)
        region = QRegion()
        for rect in _in_pixels(wall, size, self.cores, (0, 0)):
            region += rect
        return region


def _footprints(wall: Wall, size: tuple[int, int], pieces: tuple[Piece, ...]) -> QRegion:
    from brickwall_gui.wall.pieces.outlines import polygons_of  # shapely is slow to import
    from brickwall_gui.wall.pieces.parts import footprint

    region, scale = QRegion(), np.divide(size, wall.size_mm)
    for polygon in (polygon for piece in pieces for polygon in polygons_of(footprint(piece))):
        corners = (np.array(polygon.exterior.coords) * scale).round().clip(-_FAR_PIXELS, _FAR_PIXELS)
        region += QRegion(QPolygon([QPoint(x, y) for x, y in corners.astype(int).tolist()]))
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
