"""Raw fields that faces and mortar are baked from. Each `number` gives another, unrelated one."""

import numpy as np

from brickwall_gui.sampling.arrays import Floats, step
from brickwall_gui.sampling.fracture import shifted
from brickwall_gui.sampling.noise import fractal


def zones(side: int, number: int) -> Floats:
    return shifted(fractal("zones", side, 130, 8, 1.6), number)


def coarse(side: int, number: int) -> Floats:
    return shifted(fractal("rough", side, 40, 2.2, 1.15), number)


def fine(side: int, number: int) -> Floats:
    return shifted(fractal("fine", side, 9, 2.2, 0.8), number)


def knobs(side: int, number: int) -> Floats:
    """Crumbly ground: little shelves with sharp hollows between, where plain noise would look like felt."""
    rough = coarse(side, number)
    shelves = step(rough, -0.9, 2.2) + step(rough, 0.1, 2.2) + step(rough, 1, 2.2) - 1.5
    return np.asarray(0.9 * shelves + 0.35 * rough + 0.1 * fine(side, number))


def vesicles(side: int, number: int, level: float) -> Floats:
    """Holes of many sizes, 0..1 deep, that gather in clusters."""
    gathering = 0.6 * zones(side, number)
    small = step(fine(side, number) + gathering, level, 1.4)
    large = shifted(fractal("vesicles", side, 26, 5, 1.2, 1.9), number) + 0.3 * fine(side, number + 1)
    return np.asarray(np.maximum(0.4 * small, step(large + gathering, level + 0.3, 1.3)))
