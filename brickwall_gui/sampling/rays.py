"""Outlines as tables with a value for each of some rays from their middles."""

import numpy as np

from brickwall_gui.sampling.arrays import Floats, Integers, blend, saturate

RAYS = np.exp(2j * np.pi * (np.arange(48) / 48 - 0.5))  # clockwise from the left


def warped(scales: Floats, row: Integers, x: Floats, y: Floats, *, to_circle: bool) -> tuple[Floats, Floats]:
    """Points moved along their rays: from outlines to the unit circle, or from that to outlines.

    `scales` is N x rays, for points on the outline, and each point has its `row`. Further in, the scale
    evens out, or the grain would run in streaks to the middle.
    """
    scale, even = _along_rays(scales, row, x, y), scales.mean(1).take(row)
    outwards = np.sqrt(x * x + y * y) * (scale if to_circle else 1)
    blend(even, scale, saturate(outwards))
    return x * even, y * even


def _along_rays(table: Floats, row: Integers, x: Floats, y: Floats) -> Floats:
    """Read a table of N x rays in the direction of each point, which has its own row of it."""
    place = (np.arctan2(y, x) * (0.5 / np.pi) + 0.5) * len(RAYS)
    ray = np.floor(place).clip(0, len(RAYS) - 1)
    entry = row * len(RAYS) + ray.astype(np.intp)
    value: Floats = table.take(entry)
    blend(value, np.roll(table, -1, 1).take(entry), place - ray)
    return value
