"""A wall's coats, laid one over another on its finished surface."""

from collections.abc import Callable

import numpy as np

from brickwall_gui.render.coats import erosion, finishes, moss, plaster, stains
from brickwall_gui.render.coats.reading import texture_at_pixels, texture_at_points
from brickwall_gui.render.coats.sample import CoatSample
from brickwall_gui.render.coats.substrate import Substrate
from brickwall_gui.render.surface import Surface
from brickwall_gui.sampling.arrays import Floats, saturate
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.coats.coat import KINDS, Coat, KindName, has_plaster, height_added_mm
from brickwall_gui.wall.model import Wall

_SHADERS: dict[KindName, Callable[[Substrate, CoatSample], Floats]] = {
    "mosaic": finishes.mosaic,
    "erosion": erosion.erosion,
    "plaster": plaster.plaster,
    "paint": finishes.paint,
    "salt": stains.salt,
    "dirt": stains.dirt,
    "moss": moss.moss,
    "wet": stains.wet,
}


def coated(wall: Wall, frame: Frame, surface: Surface) -> Surface:
    """The surface, changed in place, with the share of each pixel that each coat covers."""
    substrate, covers = Substrate(wall, frame, surface), {}
    shown = (coat for coat in wall.coats if coat.visible and coat.strength and coat.texture)
    present = [(coat, planes) for coat in shown if (planes := _planes(coat, substrate)) is not None]
    if not present:
        return surface
    below, above = height_added_mm(wall.all_coats)
    peak = substrate.plane if has_plaster(wall.all_coats) else substrate.usual.peak
    lowest, highest = substrate.height - below, np.maximum(substrate.height, peak) + above
    for coat, planes in present:
        covers[coat.seed] = _SHADERS[coat.kind](substrate, CoatSample(coat, substrate, planes))
        saturate(substrate.colour)
    saturate(substrate.roughness)
    np.clip(substrate.height, lowest, highest, out=substrate.height)
    return surface._replace(covers=covers, hole_height=substrate.hole_height)


def _planes(coat: Coat, substrate: Substrate) -> Floats | None:
    """The texture at each pixel, or None if the coat does not reach the frame."""
    frame, stones = substrate.frame, substrate.stones
    planes = texture_at_pixels(coat.texture, frame)
    if planes is not None or stones is None or not KINDS[coat.kind].by_stone:
        return planes
    if texture_at_points(coat.texture, frame, stones.table.x, stones.table.y).any():
        return np.zeros((coat.texture.channels, *frame.shape), np.float32)
    return None
