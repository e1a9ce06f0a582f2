"""The controls that lay stones in the shapes and sizes that a scan's own have."""

from typing import NamedTuple

import numpy as np

from brickwall_gui.scanning.outlines import Points, sizes

COURSED = 0.9  # the coursing from which stones count as squared and of one size, however they are turned

_STEP = 0.05
_PARTS = 1.1  # stones that splitting one adds, on average; small ones stay whole


class Shaping(NamedTuple):
    polygonal: float = 0.0
    packing: float = 0.0
    growth: tuple[float, float] = (1.0, 1.0)  # of the wall's cell over the usual stone, along and up


def shaping_of(corners: Points, coursing: float) -> Shaping:
    """From the outlines of the stones, each four corners, and the `coursing` that they lie in."""
    if coursing >= COURSED:
        return Shaping()
    width, height = sizes(corners)
    # Four sides fit a round or polygonal stone only if they taper and turn.
    taper = np.abs(np.abs(corners[:, 3] - corners[:, 0]) - np.abs(corners[:, 2] - corners[:, 1]))
    slant = taper.mean() / np.median(height) + np.abs(np.angle(corners @ [-1, 1, 1, -1])).mean()
    polygonal = np.interp(slant, [0.04, 0.1], [0, 1]) * np.interp(coursing, [0.55, COURSED], [1, 0])

    # The solver's largest stones are under twice its usual one, and polygons a little more. For larger ones
    # the cell grows and most stones are split, so that the few which stay whole stand out.
    area = width * height / np.median(width * height)
    packing = np.interp(np.percentile(area, 98) - 0.5 * polygonal, [1.8, 3], [0, 0.65])
    polygonal, packing = (round(float(each) / _STEP) * _STEP for each in (polygonal, packing))
    if packing:
        polygonal = max(polygonal, _STEP)  # small polygons stay whole, where small rectangles would splinter
    # Stones are split along their beds first, so it is mostly the height that must grow.
    growth = np.sqrt(area.mean()) * (1 + _PARTS * packing) ** np.array([0.25, 0.75])
    return Shaping(round(polygonal, 2), round(packing, 2), (growth[0], growth[1]))
