"""Four straight sides for each stone, laid in the middle of its joints.

An outline is its corners: top left, top right, bottom right and bottom left.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from brickwall_gui.sampling.arrays import Floats, Integers

Points = NDArray[np.complexfloating[Any, Any]]  # x + iy, in pixels from the picture's corner

_TURNS = np.radians(np.arange(-45, 45, 5))
_ALONG = np.linspace(-0.85, 0.85, 14)  # where a side is sampled
_SHIFTS = np.linspace(-1, 1, 13)
_SLANTS = np.linspace(-1, 1, 5)


class Boxes(NamedTuple):
    """Turned rectangles."""

    centre: Points
    axis: Points  # a unit step along the stone
    width: Floats
    height: Floats


def boxes_of(cells: Integers, last: int) -> Boxes:
    """For each cell from 1 up, the rectangle of its area and spread, turned so as to hold it most tightly."""
    count = last + 1
    y, x = np.nonzero(cells)
    cell, points = cells[y, x], x + 0.5 + 1j * (y + 0.5)
    area = np.maximum(np.bincount(cell, minlength=count), 1)

    def mean(values: Floats) -> Floats:
        return np.bincount(cell, values, count) / area

    centre = mean(points.real) + 1j * mean(points.imag)
    points -= centre[cell]

    rim = np.flatnonzero(
        (cells != ndimage.minimum_filter(cells, 3))[y, x] | (cells != ndimage.maximum_filter(cells, 3))[y, x]
    )
    rim = rim[np.argsort(cell[rim], kind="stable")]
    present, starts = np.unique(cell[rim], return_index=True)
    turned = (points[rim] * np.exp(-1j * _TURNS)[:, None]).astype(np.complex64)
    spans = [
        np.maximum.reduceat(part, starts, 1) - np.minimum.reduceat(part, starts, 1)
        for part in (turned.real, turned.imag)
    ]
    axis = np.ones(count, complex)
    cost = (
        (spans[0] + 1) * (spans[1] + 1) * (1 + 0.06 * (np.abs(_TURNS) > 0.01))[:, None]
    )  # most stones lie level
    axis[present] = np.exp(1j * _TURNS[cost.argmin(0)])
    points *= axis.conj()[cell]
    width, height = (np.sqrt(12 * mean(part * part) + 1) for part in (points.real, points.imag))
    return Boxes(centre[1:], axis[1:], width[1:], height[1:])


def corners_of(boxes: Boxes) -> Points:
    steps = np.multiply.outer(boxes.width, [-1, 1, 1, -1]) + np.multiply.outer(
        boxes.height, [-1j, -1j, 1j, 1j]
    )
    corners: Points = boxes.centre[:, None] + boxes.axis[:, None] * steps / 2
    return corners


def snapped(corners: Points, jointness: Floats, reach: float) -> tuple[Points, Floats]:
    """Each side is shifted by up to `reach` pixels, and slanted, to where it is most in a joint.

    Returns the new corners, and the mean jointness along the top, right, bottom and left of each outline.
    """
    along = (np.roll(corners, -1, 1) - corners) / 2
    middle, half_length = corners + along, np.abs(along) + 1e-6
    room = -1j * along / half_length * np.minimum(reach, 0.6 * np.roll(half_length, 1, 1))
    steepest = np.minimum(0.4 * half_length / np.abs(room), 1)[..., None]  # or short sides would cross

    # Whatever the shift and slant, a side's samples lie on this grid, so the picture is read once.
    steps = len(_SHIFTS) // 2
    grid = np.arange(-steps - steps // 2, steps + steps // 2 + 1) / steps
    line = middle[..., None] + along[..., None] * _ALONG
    samples = read(jointness, line[..., None, :] + room[..., None, None] * grid[:, None])
    shift, slant = (values.ravel() for values in np.meshgrid(_SHIFTS, _SLANTS))
    rows = np.rint((shift[:, None] + 0.5 * slant[:, None] * _ALONG - grid[0]) * steps).astype(np.intp)
    score = samples[:, :, rows, np.arange(len(_ALONG))].mean(-1)
    choice = (score - 0.45 * shift**2 - np.where(np.abs(slant) > steepest, 9, 0.15 * np.abs(slant))).argmax(
        -1
    )
    middle = middle + room * shift[choice]
    along = along + room * (0.5 * slant[choice])

    before, across = np.roll(middle, 1, 1), np.roll(along, 1, 1).conj()
    moved = middle + along * ((before - middle) * across).imag / (along * across).imag
    return moved, np.take_along_axis(score, choice[..., None], -1)[..., 0]


def clearest_lines(corners: Points, jointness: Floats) -> tuple[Floats, Points]:
    """The line through each outline that is most like a joint: its mean jointness, and its two ends."""
    steps = [int(np.percentile(lengths, 90) / 2) + 3 for lengths in sizes(corners)]  # or a thin one slips by
    columns, rows = (np.linspace(0.22, 0.78, count)[:, None] for count in steps)
    depths = np.array([0, *np.linspace(0.2, 0.8, 8), 1])
    lines = np.concatenate([inside(corners, columns, depths), inside(corners, depths, rows)], 1)
    scores = read(jointness, lines[..., 1:-1]).mean(-1)
    return scores.max(1), lines[np.arange(len(lines)), scores.argmax(1)][:, [0, -1]]


def inside(corners: Points, across: Floats, down: Floats) -> Points:
    """For each outline, the points at these shares (two axes of them) of its width and height."""
    top_left, top_right, bottom_right, bottom_left = corners.T[..., None, None]
    top, bottom = (
        top_left + (top_right - top_left) * across,
        bottom_left + (bottom_right - bottom_left) * across,
    )
    points: Points = top + (bottom - top) * down
    return points


def sizes(corners: Points) -> tuple[Floats, Floats]:
    """The mean width and height of each outline."""
    top, right, bottom, left = np.abs(np.roll(corners, -1, 1) - corners).T
    return (top + bottom) / 2, (left + right) / 2


def read(plane: Floats, points: Points) -> Floats:
    values: Floats = ndimage.map_coordinates(
        plane, [points.imag - 0.5, points.real - 0.5], order=1, mode="nearest"
    )
    return values
