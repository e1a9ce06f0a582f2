"""Shadows and occlusion from further than `lighting` looks, for walls with pieces that stand proud or sunk.

They are taken from a coarse picture of the pieces as flat slabs, so that their cost hardly grows with their
reach, and painting cells does not change them.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from brickwall_gui.masonry.coarse import piece_heights
from brickwall_gui.render.light import lighting
from brickwall_gui.sampling import filters
from brickwall_gui.sampling.arrays import Floats, positive
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.touches import touched_span_mm

_LONGEST_SHADOW_MM = 640.0
_LONGEST_STONE_SHADOW_MM = 64.0  # of a single stone that is proud or lost, which only the near search sees
_FINEST_MM = 5.0
_SKIPPED = 3  # coarse pixels next to a point, which are too blurred to shade it
_SHALLOW_MM = 8.0  # joints this deep are left to the near occlusion


class FarLight:
    """How far light must look on one picture of a wall. Nothing here depends on the window."""

    def __init__(self, wall: Wall, frame: Frame) -> None:
        self._wall, self._frame, self._light = wall, frame, wall.settings.light
        self._lift_mm = max(0, *wall.lifts_mm) - min(0, *wall.lifts_mm)
        slope = math.tan(math.radians(min(max(self._light.elevation, 1), 89)))
        depth_mm = self._lift_mm and self._lift_mm + 2 * _SHALLOW_MM
        self._shadow_mm = min(depth_mm / slope, _LONGEST_SHADOW_MM)
        self._stone_shadow_mm = min(max(touched_span_mm(wall.all_touches)) / slope, _LONGEST_STONE_SHADOW_MM)
        self._coarse_mm = max(_FINEST_MM, 3 * min(frame.pixel_mm), self._lift_mm / 40)

    @property
    def near_shadow_mm(self) -> float:
        """The stretch that must be searched at full detail; 0 on a shallow wall."""
        return max(min(self._shadow_mm, _SKIPPED * self._coarse_mm), self._stone_shadow_mm)

    @property
    def casts_shadows(self) -> bool:
        return self._shadow_mm > max(self.near_shadow_mm, lighting.SHADOW_MM)

    @property
    def occludes(self) -> bool:
        return self._lift_mm > _SHALLOW_MM

    def _coarse(self, axis: Axis) -> Axis:
        return replace(axis, pixels=min(axis.pixels, math.ceil(axis.wall_mm / self._coarse_mm)))

    def sight_mm(self, axis: Axis) -> float:
        """How far along an axis its shadows and its occlusion look."""
        coarse = self._coarse(axis)
        shadow = self.casts_shadows * (math.ceil(self._shadow_mm / coarse.pixel_mm) + 4)
        return max(shadow, self.occludes * (sum(self._blur_steps(coarse)) + 2)) * coarse.pixel_mm

    def shadow_heights(self) -> Floats:
        """The height below which each pixel is in the shadow of something far."""
        frame, to_pixels = self._coarse_frame()
        azimuth = math.radians(self._light.azimuth)
        x, y = (
            round(self._shadow_mm * along / pixel_mm)
            for along, pixel_mm in zip((math.cos(azimuth), -math.sin(azimuth)), frame.pixel_mm, strict=True)
        )
        # Only the side towards the light is needed. Three more pixels serve the blur and rounded steps.
        lit_side = Frame(_stretched(frame.x, x), _stretched(frame.y, y)).padded(3, 3)
        height = filters.blur(piece_heights(self._wall, lit_side), [1], [1])
        ceiling = lighting.ceilings(height, frame.pixel_mm, self._light, self.near_shadow_mm, self._shadow_mm)
        rows, columns = frame.shape
        return to_pixels(ceiling[2 + max(-y, 0) :, 2 + max(-x, 0) :][:rows, :columns])

    def sky(self, height: Floats) -> Floats:
        """The share of the sky that lifted pieces leave to points of this height."""
        frame, to_pixels = self._coarse_frame()
        steps_x, steps_y = self._blur_steps(frame.x), self._blur_steps(frame.y)
        mean, hidden = (
            piece_heights(self._wall, frame.padded(sum(steps_x), sum(steps_y))),
            np.zeros_like(height),
        )
        for level in range(0, max(len(steps_x), len(steps_y)), 2):
            mean = filters.blur(mean, steps_x[level : level + 2], steps_y[level : level + 2])
            depth = positive(to_pixels(lighting.crop(mean, frame.shape) - _SHALLOW_MM / 2) - height)
            hidden += depth / (depth + self._coarse_mm * (2 << level))
        return 1 / (1 + 1.1 * hidden)

    def _blur_steps(self, coarse: Axis) -> list[int]:
        return lighting.blur_steps(coarse.pixel_mm, max(0.5 * self._lift_mm, 2 * _FINEST_MM))

    def _coarse_frame(self) -> tuple[Frame, Callable[[Floats], Floats]]:
        return filters.coarser(
            self._frame, (self._coarse(self._frame.x).pixels, self._coarse(self._frame.y).pixels)
        )


@reach("pieces", "ao", "lit")
def _far_light_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    return FarLight(wall, frame).sight_mm(axis)


def _stretched(axis: Axis, pixels: int) -> Axis:
    return replace(axis, start=axis.start + min(pixels, 0), stop=axis.stop + max(pixels, 0))
