"""Places on a polygon as places on a disc, along rays from its middle. A scanned stone is fitted by them."""

import numpy as np

from brickwall_gui.masonry.polygons.sides import distances
from brickwall_gui.masonry.polygons.stones import Polygons
from brickwall_gui.masonry.stones import gatherer
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.rays import RAYS, warped

_LEAST_MM = 1.0
_LEAST_ROOM = 0.3  # of a ray: the most that rounding leaves of it


def on_disc(
    polygons: Polygons, radii: Floats, index: Integers, x: Floats, y: Floats
) -> tuple[Floats, Floats]:
    """Along and down for points in their stones' frames. The rounded outline is the unit circle."""
    corners, gather = polygons.corners, gatherer(index)
    sides = np.roll(corners, -1, 1) - corners
    # The middle of its outline, which lies well inside even a triangle.
    middle = ((corners + sides / 2) * np.abs(sides)).cumsum(1)[:, -1] / np.abs(sides).cumsum(1)[:, -1]
    half_x, half_y = (np.ptp(part, axis=1).clip(_LEAST_MM) / 2 for part in (corners.real, corners.imag))
    rays = RAYS.real * half_x[:, None] + 1j * RAYS.imag * half_y[:, None]

    # How many times its own length each ray runs before it leaves by a side, and then before the rounding.
    room = ((middle[:, None] - corners) * sides.conj()).imag.clip(_LEAST_MM)[:, None]
    nearing = -(rays[..., None] * sides.conj()[:, None]).imag
    lengths = 1 / (nearing / room).max(2).clip(0.1)
    ends = (middle[:, None] + rays * lengths).astype(np.complex64)
    outside = -distances(corners, radii, np.indices(ends.shape)[0], ends.real, ends.imag)[2]
    lengths = np.maximum(lengths - outside / np.abs(rays), _LEAST_ROOM * lengths)

    middle_x, middle_y, half_x, half_y = np.array([middle.real, middle.imag, half_x, half_y], np.float32)
    x, y = (x - gather(middle_x)) / gather(half_x), (y - gather(middle_y)) / gather(half_y)
    return warped((1 / lengths).astype(np.float32), index, x, y, to_circle=True)
