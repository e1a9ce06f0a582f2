"""The faces of stones, as the stone-shaped pools that last while a map of joints is flooded.

This is the idea of maximally stable regions (Matas and others, 2002), with a liking for one shape and size.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.scanning.joints import Mask

_LEVELS = 10
_LEAST_WORTH = 0.2
_SIZE_STEP, _SIZE_BINS = 0.06, 112  # of the logarithm of a length in pixels


class Faces(NamedTuple):
    labels: Integers  # from 1 up on faces; 0 elsewhere
    short: Floats  # for each face from label 1: about its short side with its joints, in pixels
    long: Floats
    area: Floats
    lasting: Floats  # 0..1: the share of the flood for which it was a well-shaped pool


class _Pools(NamedTuple):
    """The pools at one level. Entry 0 is the dry land."""

    labels: Integers
    pixel: Integers  # one of each pool's, as a flat index
    area: Floats
    short: Floats
    long: Floats
    worth: Floats  # 0..1: how like a stone it is


class Sizes:
    """How usual each size of stone is in one wall, from those found so far."""

    def __init__(self, first: Floats, second: Floats, weights: Floats) -> None:
        counts = np.bincount(self._bins(first, second), weights, _SIZE_BINS**2).reshape(_SIZE_BINS, -1)
        self._density: Floats = ndimage.gaussian_filter(counts.astype(float), 0.12 / _SIZE_STEP).ravel()
        self._density /= np.average(self._density[self._bins(first, second)], weights=weights)

    def usualness(self, first: Floats, second: Floats) -> Floats:
        """About 1 for the lengths of two sides that are common, and 0 for those never seen."""
        return self._density[self._bins(first, second)]

    @staticmethod
    def _bins(first: Floats, second: Floats) -> Integers:
        row, column = (
            (np.log(np.maximum([first, second], 1)) / _SIZE_STEP).clip(0, _SIZE_BINS - 1).astype(np.intp)
        )
        index: Integers = row * _SIZE_BINS + column
        return index


def find_faces(lines: Floats, stone: float, sizes: Sizes | None = None) -> Faces:
    walls = ndimage.maximum_filter(lines, max(2, round(stone / 6)))  # closes what gaps are left
    low, high = np.percentile(walls[::2, ::2], [15, 85])
    return flooded(walls, np.linspace(low, high, _LEVELS), stone, sizes)


def flooded(walls: Floats, heights: Floats, stone: float, sizes: Sizes | None = None) -> Faces:
    """The faces among the pools that form as the water rises to each of these heights."""
    levels = [_pools(walls < height, stone, sizes) for height in heights]

    # Upwards: a pool is a stone if it has lasted better than the pools that ran together to make it.
    lasted = [levels[0].area * levels[0].worth]
    best, wins, parents = lasted[0], [levels[0].worth > _LEAST_WORTH], []
    for lower, pools in pairwise(levels):
        parent, count = pools.labels.take(lower.pixel), len(pools.area)
        parent[0] = 0
        heir = lower.area > 0.7 * np.bincount(parent, lower.area, count)[parent]
        own = pools.area * pools.worth + np.bincount(parent, lasted[-1] * heir, count)
        parts = np.bincount(parent, best, count)
        wins.append((pools.worth > _LEAST_WORTH) & (own > parts))
        best = np.where(wins[-1], own, parts)
        lasted.append(own)
        parents.append(parent)

    # Downwards: take each winner that lies in no other.
    labels, found, total = np.zeros(walls.shape, np.int32), [], 0
    taken = np.zeros(len(levels[-1].area), np.bool_)
    for level in reversed(range(len(levels))):
        pools = levels[level]
        chosen = np.flatnonzero(wins[level] & ~taken)
        numbers = np.zeros(len(taken), np.int32)
        numbers[chosen] = total + 1 + np.arange(len(chosen))
        total += len(chosen)
        labels += numbers.take(pools.labels)
        found.append(
            [
                pools.short[chosen],
                pools.long[chosen],
                pools.area[chosen],
                lasted[level][chosen] / pools.area[chosen] / len(levels),
            ]
        )
        if level:
            taken = (taken | wins[level])[parents[level - 1]]
    return Faces(labels, *np.concatenate(found, 1))


def _pools(wet: Mask, stone: float, sizes: Sizes | None) -> _Pools:
    """Moments are summed over runs of pixels, which are far fewer than the pixels."""
    labels, count = ndimage.label(wet)
    width = wet.shape[1]
    changes = np.flatnonzero(np.diff(wet, axis=1, prepend=False, append=False))
    y, start = np.divmod(changes[::2], width + 1)
    length = changes[1::2] - changes[::2]
    first, x = y * width + start, start + length / 2
    pool = labels.take(first)
    area = np.bincount(pool, length, count + 1) + 1e-9

    def mean(values: Floats | Integers) -> Floats:
        return np.bincount(pool, values * length, count + 1) / area

    x, below = x - mean(x)[pool], y - mean(y)[pool]
    xx, xy, yy = mean(x * x + length * length / 12), mean(x * below), mean(below * below) + 1 / 12
    middle, apart = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    long, short = np.sqrt(12 * (middle + apart)), np.sqrt(12 * np.maximum(middle - apart, 1e-6))
    fill = area / (long * short)  # 1 for a rectangle, less for two stones that have run together
    whole = short + stone / 3
    worth = ((fill - 0.8) / 0.15).clip(0, 1) * (short > stone / 6)
    worth *= np.exp(-0.5 * (np.log(whole / stone) / 0.55) ** 2)
    long += stone / 3
    worth *= np.minimum(3.2 * whole / long, 1) ** 1.5
    if sizes is not None:
        worth *= 0.25 + 0.75 * np.minimum(sizes.usualness(whole, long), 1) ** 0.5
    pixel = np.zeros(count + 1, np.intp)
    pixel[pool] = first
    return _Pools(labels, pixel, area, whole, long, worth)


def grown(labels: Integers, reach: float) -> Integers:
    """Each face widened until it meets the next, but by no more than `reach` pixels."""
    distance, nearest = ndimage.distance_transform_edt(labels == 0, return_indices=True)
    cells: Integers = labels[nearest[0], nearest[1]] * (distance <= reach)
    return cells


def borders(cells: Integers) -> Mask:
    """The pixels on both sides of where two cells meet."""
    border = np.zeros(cells.shape, np.bool_)
    for marks, labels in ((border, cells), (border.T, cells.T)):
        meet = (labels[1:] != labels[:-1]) & (labels[1:] > 0) & (labels[:-1] > 0)
        marks[1:] |= meet
        marks[:-1] |= meet
    return border
