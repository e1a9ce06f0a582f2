"""The slant that courses keep when the corners were set by eye."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.scanning.joints import blurred, resized
from brickwall_gui.scanning.outlines import Points

_STRIPS = 12  # upright ones, each with its own profile of level edges
_FALLS = np.linspace(-3, 3, 31)  # in courses, from the left side to the right
_CLEARER = 1.1  # than level lines, for a slant to be believed


class Slant(NamedTuple):
    """Pixels by which a course falls across a picture, at its top and at its bottom."""

    top: float
    bottom: float
    shape: tuple[int, ...]

    def drop(self, points: Points) -> Floats:
        """How far points of a level picture lie lower on the slanted one."""
        rows, columns = self.shape
        drop: Floats = (self.top + (self.bottom - self.top) * points.imag / rows) * (
            points.real / columns - 0.5
        )
        return drop

    def levelled(self, plane: Floats) -> Floats:
        y, x = np.indices(self.shape, np.float32)
        level: Floats = ndimage.map_coordinates(
            plane, [y + self.drop(x + 1j * y), x], order=1, mode="nearest"
        )
        return level


def slant_of(light: Floats, course: float) -> Slant:
    """The one at which the level edges of a picture line up best."""
    rows = len(light)
    edges = resized(np.abs(np.gradient(blurred(light, (1, course)), axis=0)), (_STRIPS, rows))
    edges = blurred(edges, (course / 5, 1)) - blurred(edges, (2 * course, 1))
    strips = np.arange(_STRIPS)
    points = (strips + 0.5) * (light.shape[1] / _STRIPS) + 1j * np.arange(rows)[:, None]

    def clearness(slant: Slant) -> float:
        under = np.rint(points.imag + slant.drop(points)).astype(int).clip(0, rows - 1)
        return float(edges[under, strips].sum(1).var())

    falls = (_FALLS * min(course, rows / 20)).tolist()
    best = max((Slant(top, bottom, light.shape) for top in falls for bottom in falls), key=clearness)
    level = Slant(0, 0, light.shape)
    return best if clearness(best) > _CLEARER * clearness(level) else level
