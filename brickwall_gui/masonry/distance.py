"""The distance from each pixel to a polygon: positive inside, negative outside, and FAR beyond REACH_MM."""

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.masonry.stones import FAR
from brickwall_gui.sampling.arrays import Floats, positive
from brickwall_gui.wall.pieces.piece import BoxMm

REACH_MM = 90.0  # further than the widest bevel and half a joint
_SMALL_PIXELS = 64


def to_box(box: BoxMm, x: Floats, y: Floats) -> Floats:
    """For the rows `y` and the columns `x`."""
    across = np.minimum(x - box[0], box[2] - x).astype(np.float32)
    down = np.minimum(y - box[1], box[3] - y).astype(np.float32)[:, None]
    out_x, out_y = np.minimum(across, 0), np.minimum(down, 0)
    distance = np.minimum(np.maximum(across, 0), np.maximum(down, 0)) - np.sqrt(out_x * out_x + out_y * out_y)
    return _cut_off(distance)


def to_polygon(sides: NDArray[np.float64], x: Floats, y: Floats) -> Floats:
    """For ascending rows and columns. Each side is measured only at the pixels within reach of it."""
    low, high = np.minimum(sides[:, :2], sides[:, 2:]), np.maximum(sides[:, :2], sides[:, 2:])
    left, right = x.searchsorted(low[:, 0] - REACH_MM), x.searchsorted(high[:, 0] + REACH_MM)
    top, bottom = y.searchsorted(low[:, 1] - REACH_MM), y.searchsorted(high[:, 1] + REACH_MM)
    squared = np.full((len(y), len(x)), FAR * FAR, np.float32)
    near = (left < right) & (top < bottom)
    small = near & (right - left <= _SMALL_PIXELS) & (bottom - top <= _SMALL_PIXELS)
    for side in np.flatnonzero(near & ~small).tolist():
        columns, rows = slice(left[side], right[side]), slice(top[side], bottom[side])
        to_side = _squared(sides[side : side + 1], x[None, columns], y[None, rows])[0]
        np.minimum(squared[rows, columns], to_side, out=squared[rows, columns])
    if small.any():  # all at once, as Python would take longer over each than its pixels do
        across, down = (
            np.minimum(start[small, None] + np.arange((stop - start)[small].max()), len(places) - 1)
            for start, stop, places in ((left, right, x), (top, bottom, y))
        )
        pixels = down[:, :, None] * len(x) + across[:, None]
        np.minimum.at(squared.ravel(), pixels.ravel(), _squared(sides[small], x[across], y[down]).ravel())
    distance = np.sqrt(squared, out=squared)
    return _cut_off(
        np.where(_inside(sides[(low[:, 1] <= y[-1]) & (high[:, 1] > y[0])], x, y), distance, -distance)
    )


def _squared(sides: NDArray[np.float64], x: Floats, y: Floats) -> Floats:
    """Sides x rows x columns: the squared distance to each side from its own rows and columns."""
    run, middle = sides[:, 2:] - sides[:, :2], (sides[:, 2:] + sides[:, :2]) / 2
    length = np.sqrt((run * run).sum(1))
    cosine, sine, half = np.array([run[:, 0] / length, run[:, 1] / length, length / 2], np.float32)[
        ..., None, None
    ]
    across, down = (
        (x - middle[:, :1]).astype(np.float32)[:, None],
        (y - middle[:, 1:]).astype(np.float32)[..., None],
    )
    beyond, beside = np.abs(across * cosine + down * sine), across * sine - down * cosine
    beyond -= half
    positive(beyond)
    beyond *= beyond
    beyond += beside * beside
    return np.asarray(beyond)


def _inside(sides: NDArray[np.float64], x: Floats, y: Floats) -> NDArray[np.bool_]:
    """Whether an odd number of sides cross a pixel's row before it."""
    row, side = np.nonzero((sides[:, 1] <= y[:, None]) != (sides[:, 3] <= y[:, None]))
    x0, y0, x1, y1 = sides[side].T
    crossings = np.zeros((len(y), len(x) + 1), np.uint8)
    np.add.at(crossings, (row, x.searchsorted(x0 + (y[row] - y0) * (x1 - x0) / (y1 - y0))), 1)
    return np.asarray(crossings.cumsum(1, dtype=np.uint8)[:, :-1] & 1, np.bool_)


def _cut_off(distance: Floats) -> Floats:
    far: Floats = np.where(
        np.abs(distance) < REACH_MM - 0.01, distance, np.copysign(np.float32(FAR), distance)
    )
    return far
