"""Where a change to the wall shows in its picture, in pixels."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import ceil, floor
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QPolygon, QRegion

from brickwall_gui.editor.view.regions import united
from brickwall_gui.render.maps import coat_reach, reach
from brickwall_gui.wall.change import Change, CoatStep, LayerStep, SettingsStep
from brickwall_gui.wall.coats.coat import Coat
from brickwall_gui.wall.damage import changed_pieces, coat_boxes_mm, damaged_boxes
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.arranging import shifts_onto
from brickwall_gui.wall.pieces.piece import BoxMm, Piece
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.shapes import Box

Pieces = tuple[Piece, ...]
Size = tuple[int, int]

_MOST_CELLS = 2000  # that are followed one by one
_MOST_PIECES = 40
_FAR_PIXELS = 30_000  # Qt builds a region row by row
_SURROUNDINGS_MM = 70.0  # round a piece: its joint, and most shadows


class Damage(NamedTuple):
    boxes: list[Box]  # of cells; the picture can change within `reach` of them
    cores: list[Box]  # the cells that changed themselves
    coated: Sequence[BoxMm] = ()
    pieces: Pieces = ()  # that came or went
    # If the change is of just one of these kinds, what there was before it.
    old_coats: tuple[Coat, ...] | None = None
    old_settings: Settings | None = None  # materials or the light were tuned
    move: tuple[Pieces, Pieces] | None = None  # the same pieces before and after, all moved by one step

    only_cells: bool = False  # and few of them, so that pieces look as they did

    @classmethod
    def whole(cls, wall: Wall) -> "Damage":
        return cls([(0, 0, wall.width, wall.height)], [(0, 0, wall.width, wall.height)])

    @classmethod
    def of(cls, wall: Wall, change: Change) -> "Damage":
        boxes, coated, first = damaged_boxes(wall, change), coat_boxes_mm(wall, change), change.steps[0]
        if isinstance(first, CoatStep) and all(isinstance(step, CoatStep) for step in change.steps):
            return cls(boxes, [], coated, old_coats=first.before)
        if isinstance(first, SettingsStep) and all(map(_is_tuning, change.steps)):
            return cls(boxes, boxes, old_settings=first.before)
        pieces = tuple(changed_pieces(change))
        if 0 < len(pieces) <= _MOST_PIECES and (0, 0, wall.width, wall.height) not in boxes:
            return cls(boxes, [], coated, pieces, move=None if coated else _move(wall, pieces))
        runs = _changed_runs(wall, change)
        return cls(boxes, runs or boxes, coated, pieces, only_cells=bool(runs))

    def extent(self, wall: Wall, size: Size) -> QRegion:
        """All that can have changed."""
        region = QRegion()
        if self.boxes:
            margin = reach(wall, size, pieces=bool(self.pieces))
            region += _in_pixels(wall, size, map(wall.box_mm, self.boxes), margin)
        if self.coated:
            region += _in_pixels(wall, size, self.coated, coat_reach(wall, size))
        return region

    def core(self, wall: Wall, size: Size) -> QRegion:
        """What a draft must show."""
        region = _in_pixels(wall, size, [*map(wall.box_mm, self.cores), *self.coated])
        if self.move:
            return region.united(surroundings(wall, size, self.pieces))
        return region if self.cores else region.united(footprints(wall, size, self.pieces))


def surroundings(wall: Wall, size: Size, pieces: Pieces) -> QRegion:
    x, y = (ceil(_SURROUNDINGS_MM * size[axis] / wall.size_mm[axis]) for axis in (0, 1))
    return _in_pixels(wall, size, (piece.bounds for piece in pieces), (x, y))


def footprints(wall: Wall, size: Size, pieces: Sequence[Piece]) -> QRegion:
    """The pixels that pieces cover, or of many pieces their bounds."""
    if not 0 < len(pieces) <= _MOST_PIECES:
        return _in_pixels(wall, size, (piece.bounds for piece in pieces))
    region = united(_footprint(piece, size, wall.size_mm) for piece in pieces)
    return united(region.translated(*shift) for shift in _shifts(wall, size))


@lru_cache(4 * _MOST_PIECES)
def _footprint(piece: Piece, size: Size, size_mm: tuple[float, float]) -> QRegion:
    from brickwall_gui.wall.pieces.outlines import polygons_of  # shapely is slow to import
    from brickwall_gui.wall.pieces.parts import footprint

    def within(ring: Any) -> QRegion:
        corners = (np.array(ring.coords) * np.divide(size, size_mm)).round().clip(-_FAR_PIXELS, _FAR_PIXELS)
        return QRegion(QPolygon([QPoint(x, y) for x, y in corners.astype(int).tolist()]))

    return united(
        within(polygon.exterior).subtracted(united(map(within, polygon.interiors)))
        for polygon in polygons_of(footprint(piece))
    )


def pieces_in(wall: Wall, size: Size, rect: QRect) -> list[Piece] | None:
    """Those that may show in a rectangle; None if they are too many for `footprints`."""
    x, y = np.divide(wall.size_mm, size).tolist()
    box = rect.left() * x, rect.top() * y, (rect.right() + 1) * x, (rect.bottom() + 1) * y
    pieces = [piece for piece in wall.settings.pieces if shifts_onto(wall, piece.bounds, box)]
    return pieces if len(pieces) <= _MOST_PIECES else None


def _is_tuning(step: object) -> bool:
    return (
        isinstance(step, SettingsStep)
        and replace(step.before, materials=step.after.materials, light=step.after.light) == step.after
    )


def _move(wall: Wall, changed: Pieces) -> tuple[Pieces, Pieces] | None:
    """None too if a piece crosses a seamless border, where its pixels do not all go the same way."""
    pieces = sorted(changed, key=lambda piece: piece.seed)
    came = tuple(piece for piece in pieces if piece in wall.settings.pieces)
    went = tuple(piece for piece in pieces if piece not in came)
    if len(came) != len(went) or any(
        old != replace(new, box=(*old.box[:2], *new.box[2:])) for old, new in zip(went, came, strict=True)
    ):
        return None
    steps = np.array([new.box for new in came]) - [old.box for old in went]
    bounds = np.array([piece.bounds for piece in pieces])
    crossing = ((bounds[:, :2] < 0) | (bounds[:, 2:] > wall.size_mm)) & (
        wall.settings.seamless_x,
        wall.settings.seamless_y,
    )
    return None if crossing.any() or np.ptp(steps, axis=0).max() > 0.01 else (went, came)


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
