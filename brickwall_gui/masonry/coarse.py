"""Pieces without their stones: where they lie and how high, for far views and long shadows."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from brickwall_gui.masonry.distance import REACH_MM
from brickwall_gui.sampling.arrays import Floats, blend, saturate
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.pieces.piece import BoxMm

if TYPE_CHECKING:
    from brickwall_gui.masonry.placed import PlacedPart

Area = tuple[slice, slice]

_USUAL_FACE_MM = 4.0  # above the mortar


def box_round(frame: Frame, margin: float) -> BoxMm:
    """The centres of a frame's pixels, and a margin."""
    x, y = frame.x.centres_mm, frame.y.centres_mm
    return x[0] - margin, y[0] - margin, x[-1] + margin, y[-1] + margin


def parts_near(wall: Wall, frame: Frame, margin: float) -> list["PlacedPart"]:
    return _parts_in(wall, box_round(frame, margin))


def _parts_in(wall: Wall, box: BoxMm) -> list["PlacedPart"]:
    if not wall.has_parts:
        return []
    from brickwall_gui.masonry.placed import parts_in  # it needs shapely, which is slow to import

    return parts_in(wall, box)


def cut_boxes(wall: Wall, box: BoxMm) -> list[BoxMm]:
    """Boxes that hold the cuts which pieces make in a box.

    The bounds of the sky or a coping would hold a whole gable, so those and corner stones have a box for each
    stretch.
    """
    boxes: list[BoxMm] = []
    for placed in _parts_in(wall, box):
        if 0 <= placed.piece < len(wall.settings.pieces) and placed.part.like.shape != "coping":
            boxes.append(placed.bounds)
            continue
        sides = placed.side_boxes
        boxes += sides[((sides[:, :2] < box[2:]) & (sides[:, 2:] > box[:2])).all(1)].tolist()
    return boxes


def area_of(frame: Frame, box: tuple[float, float, float, float], margin: float) -> Area:
    """The rows and columns of the pixels within a margin of a box on the wall."""
    rows = frame.y.centres_mm.searchsorted([box[1] - margin, box[3] + margin]).tolist()
    return slice(*rows), slice(*frame.x.centres_mm.searchsorted([box[0] - margin, box[2] + margin]).tolist())


def near_pieces(wall: Wall, frame: Frame) -> Mask | None:
    """The pixels that a piece covers any of; None if there are none."""
    near = np.zeros(frame.shape, np.bool_)
    for _, area, share in _shares(wall, frame):
        near[area] |= share > 0
    return near if near.any() else None


def piece_heights(wall: Wall, frame: Frame) -> Floats:
    """The height of the faces as if each piece were one flat slab. Painting cells does not change it."""
    heights = np.full(frame.shape, _USUAL_FACE_MM, np.float32)
    for placed, area, share in _shares(wall, frame):
        blend(heights[area], placed.part.like.lift + _USUAL_FACE_MM if placed.filling else 0.0, share)
    return heights


def _shares(wall: Wall, frame: Frame) -> Iterator[tuple["PlacedPart", Area, Floats]]:
    """For each part, the share that it covers of the pixels round it."""
    pixel_mm = min(max(frame.pixel_mm), REACH_MM)
    for placed in parts_near(wall, frame, pixel_mm):
        rows, columns = area = area_of(frame, placed.bounds, pixel_mm)
        x, y = frame.x.centres_mm[columns], frame.y.centres_mm[rows]
        if len(x) and len(y):
            yield placed, area, saturate(placed.distance(x, y) * (1 / pixel_mm) + 0.5)
