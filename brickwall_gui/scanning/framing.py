"""The wall in a photo: between its corners, seen squarely, and at a size that suits its stones."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from brickwall_gui.scanning import levelling, perspective, sighting
from brickwall_gui.scanning.maps import Maps, Report, part_of
from brickwall_gui.scanning.outlines import Points

# A camera measures one colour in each pixel, so half its size holds most of the detail in a quarter the time.
_MOST_PIXELS = 5_000_000
_LEAST_STONE = 32  # pixels on the short side, which halving must leave


class Framed(NamedTuple):
    corners: Points
    maps: Maps
    stone: float  # the usual short side, in pixels of the maps


def framed(photo: Maps, corners: Points | None, report: Report) -> Framed:
    """Without corners, they are guessed. A picture that tiles is a texture, and is left as it is."""
    size, stone = photo.colour.size, None
    if corners is None:
        glance = sighting.best_glance(photo.colour, part_of(report, 0, 0.6))
        report(0.6)
        corners = perspective.whole(size) if all(photo.tiles) else levelling.guessed_corners(glance, size)
        stone = glance.stone_in(photo.colour)
        report(0.7)
    if not all(photo.tiles) and np.prod(perspective.flat_size(corners, size)) > _MOST_PIXELS:
        half = replace(photo, colour=photo.colour.reduce(2), alpha=photo.alpha and photo.alpha.reduce(2))
        maps = perspective.rectified(half, perspective.resized(corners, size, half.colour.size))
        stone = stone or 2 * sighting.best_glance(maps.colour, report).stone_in(maps.colour)
        if stone / 2 >= _LEAST_STONE:
            return Framed(corners, maps, stone / 2)
    maps = perspective.rectified(photo, corners)
    return Framed(corners, maps, stone or sighting.best_glance(maps.colour, report).stone_in(maps.colour))
