"""The eight handles of a box, and what dragging one does to the box."""

from itertools import product

from brickwall_gui.wall.pieces.arranging import LEAST_SIDE_MM
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.shapes import Point

Handle = tuple[int, int]  # on each axis -1 for the near side, 1 for the far side, or 0 for the middle

_CROWDED_PIXELS = 28


def handle_point(box: BoxMm, handle: Handle, outset: float = 0) -> Point:
    x, y = (
        (box[axis] + box[axis + 2]) / 2 + side * ((box[axis + 2] - box[axis]) / 2 + outset)
        for axis, side in enumerate(handle)
    )
    return x, y


def handles_of(box: BoxMm, pixel_mm: float, outset: float = 0) -> dict[Handle, Point]:
    """A thin box keeps only the handles in the middles of its sides, set out so that it can be moved."""
    thin = min(box[2] - box[0], box[3] - box[1]) < _CROWDED_PIXELS * pixel_mm
    tiny = min(box[2] - box[0], box[3] - box[1]) < _CROWDED_PIXELS * pixel_mm / 2
    outset = max(outset, tiny * _CROWDED_PIXELS * pixel_mm / 4)
    return {
        (x, y): handle_point(box, (x, y), outset)
        for x, y in product((-1, 0, 1), repeat=2)
        if (x or y) and not (thin and x and y and not outset)
    }


def resized(box: BoxMm, handle: Handle, point: Point, *, in_proportion: bool) -> BoxMm:
    """The box with a handle at a point. The opposite side stays, and the box never turns inside out."""
    anchor = handle_point(box, (-handle[0], -handle[1]))
    old = [box[2] - box[0], box[3] - box[1]]
    new = [
        max((point[axis] - anchor[axis]) * side, LEAST_SIDE_MM) if side else old[axis]
        for axis, side in enumerate(handle)
    ]
    if in_proportion:
        scale = max(new[axis] / old[axis] for axis in (0, 1) if handle[axis])
        new = [side * scale for side in old]
    left, top = (anchor[axis] - new[axis] * (1 - handle[axis]) / 2 for axis in (0, 1))
    return left, top, left + new[0], top + new[1]
