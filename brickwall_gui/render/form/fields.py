"""Raw fields that faces and mortar are baked from. Each `number` gives another, unrelated one."""

from functools import cache

import numpy as np

from brickwall_gui.sampling.arrays import Floats, saturate, step
from brickwall_gui.sampling.fracture import chunks, pores, shifted
from brickwall_gui.sampling.noise import fractal


def zones(side: int, number: int) -> Floats:
    """Patches of up to a quarter of the sheet. These three noises have a deviation of 1."""
    return shifted(fractal("zones", side, 130, 8, 1.6), number)


def coarse(side: int, number: int) -> Floats:
    """From grains up to a tenth of the sheet."""
    return shifted(fractal("rough", side, 50, 2.2, 1.3), number)


def fine(side: int, number: int) -> Floats:
    """Grains of a few texels."""
    return shifted(fractal("tremor", side, 9, 2.2, 1.0), number)


def patchy(side: int, number: int, mean: float = 0.55) -> Floats:
    """0..1: where a face is rough, and where it is quiet."""
    return saturate(mean + 0.5 * zones(side, number))


def broken(side: int, number: int, depths: dict[int, float], *, bedded: bool = False) -> Floats:
    """Chunks of several radii, each size in its own parts. A negative depth turns them into scars."""
    height = np.zeros((side, side), np.float32)
    for radius, depth in depths.items():
        layer = shifted(chunks(side, radius, bedded=bedded), number) * depth
        height += layer if radius > 40 else layer * patchy(side, number + radius)
    return height


def ledges(side: int, number: int) -> Floats:
    """Thin sheets that have flaked off, a texel or so thick. They give a face its few sharp lines."""
    # Contour lines of a broad surface: a slow rise, then a sharp drop at each whole number.
    level = broken(side, number, {76: 0.035, 170: 0.035}) + 0.03 * coarse(side, number)
    rise = level - np.floor(level)
    return np.asarray((rise - step(rise, 0.94, 8)) * patchy(side, number, 0.35))


def pinholes(side: int, number: int) -> Floats:
    """The depth of a few holes of many sizes, which gather in clusters."""
    return shifted(_pinholes(side), number)


@cache
def _pinholes(side: int) -> Floats:
    odds = 0.55 * zones(side, 30) - 0.75
    return pores(side, 1.7, 3000, odds) + pores(side, 3, 500, odds - 0.1) + pores(side, 6, 50, odds)
