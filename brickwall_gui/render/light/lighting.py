"""What follows from the height field: normals, occlusion, shadows and the lit picture."""

import math
from typing import NamedTuple

import numpy as np

from brickwall_gui.render.colour.finish import SUNKEN_SHADE, Finish
from brickwall_gui.sampling.arrays import Floats, positive, saturate, smoothstep
from brickwall_gui.sampling.filters import blur
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import Light

SHADOW_MM = 22.0  # the longest shadow on a shallow wall; see `far` for others
_OCCLUSION_MM = 9.0  # the widest step of the blur that occlusion compares with
_NEAR_MM = 2.5
_SHELTER_MM = 18.0  # the widest step in the search for overhangs

_SUN = np.array([1.04, 1.0, 0.93], np.float32)
_SKY = np.array([0.94, 1.0, 1.1], np.float32)

Pair = tuple[float, float]


class Normals(NamedTuple):
    """Unit vectors: to the right, up the picture, and out of the wall."""

    x: Floats
    y: Floats
    z: Floats


def crop(field: Floats, shape: tuple[int, int]) -> Floats:
    """The middle of a field that has equal margins."""
    y, x = (field.shape[-2] - shape[0]) // 2, (field.shape[-1] - shape[1]) // 2
    return field[..., y : y + shape[0], x : x + shape[1]]


@reach("surface", "normal", "height", "lit")
def _slope_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    return axis.pixel_mm


def normals(height: Floats, pixel_mm: Pair) -> Normals:
    """From a height field with a margin of one pixel."""
    x = (height[1:-1, :-2] - height[1:-1, 2:]) * (0.5 / pixel_mm[0])
    y = (height[2:, 1:-1] - height[:-2, 1:-1]) * (0.5 / pixel_mm[1])
    z = 1 / np.sqrt(x * x + y * y + 1)
    x *= z
    y *= z
    return Normals(x, y, z)


def blur_steps(pixel_mm: float, widest_mm: float) -> list[int]:
    """Doubling steps of a three-point blur: one pixel, and as many more as fit."""
    return [1 << power for power in range(max(1, round(math.log2(widest_mm / pixel_mm)) + 1))]


@reach("surface", "ao", "lit")
def _occlusion_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    return sum(blur_steps(axis.pixel_mm, _OCCLUSION_MM)) * axis.pixel_mm


def mean_heights(height: Floats, pixel_mm: Pair, shape: tuple[int, int]) -> list[Floats]:
    """The mean height close round each pixel, and further round it."""
    near_x, near_y = (blur_steps(pixel, _NEAR_MM) for pixel in pixel_mm)
    wide_x, wide_y = (blur_steps(pixel, _OCCLUSION_MM) for pixel in pixel_mm)
    near = blur(height, near_x, near_y)
    return [crop(near, shape), crop(blur(near, wide_x[len(near_x) :], wide_y[len(near_y) :]), shape)]


@reach("surface", "basecolor", "lit")
def _shelter_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    sheltered = any(material.patina for material in wall.settings.materials)
    return sheltered * sum(blur_steps(axis.pixel_mm, _SHELTER_MM)) * axis.pixel_mm


def heights_above(height: Floats, pixel_mm: Pair, shape: tuple[int, int]) -> Floats:
    """The mean height of the wall above each pixel, the nearest weighing most."""
    steps, steps_x = blur_steps(pixel_mm[1], _SHELTER_MM), blur_steps(pixel_mm[0], _NEAR_MM)
    above = crop(height, (shape[0] + 2 * sum(steps), shape[1] + 2 * sum(steps_x)))[: shape[0] + sum(steps)]
    for step in steps:
        weight = 1 / (2 + step * pixel_mm[1] / _SHELTER_MM)
        above = above[step:] + (above[:-step] - above[step:]) * weight
    return blur(above, steps_x, [])


def occlusion(surface: Finish, means: list[Floats], pixel_mm: Pair, softness: Floats | float) -> Floats:
    """The share of the sky that a point sees: less the deeper it lies below what is round it.

    `softness` is how much of that `Finish.sunken` has taken over, as broad shade in place of dark lines.
    """
    blur_mm = max(pixel_mm)
    near, wide = (mean - surface.height for mean in means)
    if np.any(softness):
        wide -= near * (0.75 * softness)  # light bounces out of the finest hollows
        wide *= 1 + 0.25 * softness
        near *= 1 - 0.9 * softness
    hidden = positive(near) * (0.9 / max(_NEAR_MM, 1.5 * blur_mm))
    hidden += positive(wide) * (1.5 / max(_OCCLUSION_MM, 1.5 * blur_mm))
    hidden *= hidden / (hidden + 0.08)  # a shallow dip hides next to nothing
    sky: Floats = saturate(1 - SUNKEN_SHADE * surface.sunken) / (1 + hidden)
    return sky


def ceilings(height: Floats, pixel_mm: Pair, light: Light, nearest_mm: float, length_mm: float) -> Floats:
    """The height below which each pixel is in the shadow of what lies between two distances from it.

    With a length of 0 the search goes as far within SHADOW_MM as doubling does.
    """
    azimuth, slope = math.radians(light.azimuth), math.tan(math.radians(min(light.elevation, 89)))
    towards = (math.cos(azimuth) / pixel_mm[0], -math.sin(azimuth) / pixel_mm[1])
    stride_mm = 1 / max(map(abs, towards))
    count = 1 << max(0, int(SHADOW_MM / stride_mm).bit_length() - 1)
    first = max(1, int(nearest_mm / stride_mm))
    count = max(count * (not nearest_mm), int(length_mm / stride_mm) - first + 1)
    ceiling = height.copy()

    def looking_on(strides: int) -> tuple[Floats, Floats]:
        """The part that can look `strides` towards the light, and what it sees there, less the fall."""
        x, y = (round(strides * stride_mm * along) for along in towards)
        rows, columns = ceiling.shape[0] - abs(y), ceiling.shape[1] - abs(x)
        there = ceiling[max(y, 0) :, max(x, 0) :][:rows, :columns]
        fall = slope * math.hypot(x * pixel_mm[0], y * pixel_mm[1])
        return ceiling[max(-y, 0) :, max(-x, 0) :][:rows, :columns], there - fall

    # Each pass doubles the stretch that has been searched.
    here, there = looking_on(first)
    here[...] = there
    searched = 1
    while searched < count:
        strides = min(searched, count - searched)
        here, there = looking_on(strides)
        np.maximum(here, there, out=here)
        searched += strides
    return ceiling


def lit(
    surface: Finish, normal: Normals, sky: Floats, shadow: Floats, blur_mm: float, light: Light
) -> Floats:
    """Three sRGB planes under a warm sun and a cool sky, exposed so that a flat face keeps its colour."""
    azimuth, elevation = math.radians(light.azimuth), math.radians(max(light.elevation, 2))
    flat = math.cos(elevation)
    sun = (flat * math.cos(azimuth), flat * math.sin(azimuth), math.sin(elevation))
    exposure = 1 / (0.3 + sun[2]) ** 0.85

    sunlit = saturate((surface.height - shadow) * (1 / (1.2 + 0.5 * blur_mm)) + 1)
    sunlit *= 1 - surface.sunken / (surface.sunken + 1.4 * math.tan(elevation))
    direct = positive(_dot(normal, sun))
    direct *= sunlit
    direct *= exposure * (0.55 + 0.45 * sky)
    ambient = (normal.y * (0.08 * exposure) + 0.3 * exposure) * sky * (0.5 + 0.5 * sky)
    gloss = _gloss(surface.roughness, normal, sun, direct, ambient)

    # A square and its root stand in for the sRGB curve.
    planes = surface.colour * surface.colour
    for plane, sun_share, sky_share in zip(planes, _SUN, _SKY, strict=True):
        plane *= direct * sun_share + ambient * sky_share
        plane += gloss
    np.sqrt(planes, out=planes)
    over = positive(planes - 0.8)
    planes -= over * over / (over + 0.3)  # a shoulder, so that pale walls keep their detail
    return planes


def _dot(normal: Normals, direction: tuple[float, float, float]) -> Floats:
    total = normal.x * direction[0]
    total += normal.y * direction[1]
    total += normal.z * direction[2]
    return total


def _gloss(
    roughness: Floats, normal: Normals, sun: tuple[float, float, float], direct: Floats, ambient: Floats
) -> Floats:
    """The sun's highlight (GGX), and a sheen where a smooth face mirrors the bright side of the sky."""
    length = math.hypot(sun[0], sun[1], sun[2] + 1)
    facing = _dot(normal, (sun[0] / length, sun[1] / length, (sun[2] + 1) / length))
    width = roughness * roughness + 0.03
    width *= width
    lobe = facing * facing * (width - 1) + 1
    highlight: Floats = direct * (0.012 * width / (lobe * lobe))
    smooth = 1 - roughness
    sheen = smoothstep(_dot(normal, (26 * sun[0], 26 * sun[1], -0.15)))
    highlight += sheen * smooth * smooth * smooth * ambient * 0.36
    return highlight
