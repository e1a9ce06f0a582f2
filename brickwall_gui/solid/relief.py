"""The height map's relief at the vertices of a fine mesh."""

from math import ceil
from typing import Literal

import numpy as np
from scipy import ndimage

from brickwall_gui.render.maps import height_span_mm, render
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.solid.elevation import OPEN, Elevation
from brickwall_gui.solid.facing import Facing
from brickwall_gui.wall.model import Wall

_PIXELS_PER_VERTEX = 2
_STEP_MM = 6.0  # on each side of a step, where the height map is still climbing it
_WHITE = 65535


def relief_at(wall: Wall, facing: Facing, spacing_mm: float) -> Floats:
    """For each point of a facing, the millimetres that the surface lies above the mortar of its slab."""
    points = facing.points[facing.welded]
    relief = _sampled(wall, points, spacing_mm)
    if wall.kit:  # coarse pixels reach past the stones that panels share, yet their models must meet
        on_border = (((points == 0) | (points == wall.size_mm)) & np.greater(wall.periods_mm, 0)).any(1)
        relief[on_border] = _sampled(wall.kit.common, points[on_border], spacing_mm)
    return relief


def _sampled(wall: Wall, points: Floats, spacing_mm: float) -> Floats:
    width, height = (ceil(_PIXELS_PER_VERTEX * side / spacing_mm) for side in wall.size_mm)
    pixel_mm = np.divide(wall.size_mm, (width, height))
    black, span = height_span_mm(wall)
    heights = black + render(wall, (width, height), maps=["height"])["height"] * (span / _WHITE)
    lifts = _lifts(Elevation.of(wall, deepest=-np.inf), (width, height), pixel_mm)
    modes: list[Literal["wrap", "nearest"]] = [
        "wrap" if wraps else "nearest" for wraps in (wall.settings.seamless_y, wall.settings.seamless_x)
    ]
    # Steps are geometry already, so they and holes take the relief of the nearest plain face.
    around = 1 + 2 * ceil(_STEP_MM / pixel_mm.min())
    lowest, highest = (f(lifts, around, mode=modes) for f in (ndimage.minimum_filter, ndimage.maximum_filter))
    plain = (lowest == highest) & (lifts > OPEN)
    if not plain.any():
        return np.zeros(len(points))
    nearest = ndimage.distance_transform_edt(~plain, return_distances=False, return_indices=True)
    relief = (heights - lifts)[tuple(nearest)]
    for axis, mode in enumerate(modes):  # a margin, so that both ends of a seamless wall read the same
        places = np.arange(-1, relief.shape[axis] + 1)
        relief = relief.take(places, axis, mode="wrap" if mode == "wrap" else "clip")
    x, y = (points / pixel_mm + 0.5).T
    return np.asarray(ndimage.map_coordinates(relief, [y, x], order=1, mode="nearest"))


def _lifts(elevation: Elevation, size: tuple[int, int], pixel_mm: Floats) -> Floats:
    centres = (np.indices(size[::-1])[::-1].reshape(2, -1).T + 0.5) * pixel_mm
    return np.asarray(elevation.lifts[elevation.slab_at(centres)].reshape(size[::-1]))
