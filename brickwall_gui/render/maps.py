"""The maps and views of any window of a wall."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from brickwall_gui.render import diagrams
from brickwall_gui.render.colour.finish import Finish
from brickwall_gui.render.colour.patina import with_patina
from brickwall_gui.render.form.shape import ceiling_mm, floor_mm
from brickwall_gui.render.light import lighting
from brickwall_gui.render.light.far import FarLight
from brickwall_gui.render.light.lighting import crop
from brickwall_gui.render.surface import Surface
from brickwall_gui.render.zoom import surface_of
from brickwall_gui.sampling import filters
from brickwall_gui.sampling.arrays import Floats, Image, blend, saturate, to_bytes
from brickwall_gui.sampling.frame import Axis, Frame, PixelBox, Size
from brickwall_gui.sampling.lazy import lazy
from brickwall_gui.sampling.reach import reach, reach_mm, whole_pixels
from brickwall_gui.wall.coats.coat import MASK_PREFIX, height_added_mm
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.touches import touched_span_mm

BLOCK = (1024, 256)  # pixels shaded at once: enough to hide the margins and Python, and no more

# Shadows and occlusion look some 20 mm around. At finer pixels than this they take the heights around from
# a coarser picture, or their margins would grow with the zoom.
_FINEST_SURROUNDINGS_MM = 0.8
_COARSE_MM = 1.3
_DEEP = 0.75  # a material with more occlusion than this takes longer shadows
_DEEP_SHADOW_MM = 48.0


def height_span_mm(wall: Wall) -> tuple[float, float]:
    """The height that is black in the height map, and the distance from that to white."""
    if fixed := wall.fixed_height_range_mm:
        return -fixed / 2, fixed
    materials = wall.materials_in_use or wall.settings.materials[:1]
    below, above = np.add(height_added_mm(wall.all_coats), touched_span_mm(wall.all_touches)).tolist()
    floor = min(map(floor_mm, materials)) + min(0, *wall.lifts_mm) - below
    return floor, math.ceil(max(map(ceiling_mm, materials)) + above + max(0, *wall.lifts_mm) - floor)


def height_range_mm(wall: Wall) -> float:
    """The distance from black to white in the height map."""
    return height_span_mm(wall)[1]


def _surface(wall: Wall, frame: Frame) -> Surface:
    surface = surface_of(wall, frame)
    if surface.alpha is not None:
        surface.finish.height[...] *= surface.alpha  # holes lie level with the mortar
        if surface.hole_height is not None:
            surface.finish.height[...] += surface.hole_height * (1 - surface.alpha)
    return surface


def _is_fine(frame: Frame) -> bool:
    return min(frame.pixel_mm) < _FINEST_SURROUNDINGS_MM


def surroundings_size(frame: Frame) -> Size:
    """The size of the picture that shadows and occlusion take the heights round a pixel from."""
    x, y = (
        axis.pixels if axis.pixel_mm >= _FINEST_SURROUNDINGS_MM else math.ceil(axis.wall_mm / _COARSE_MM)
        for axis in (frame.x, frame.y)
    )
    return x, y


@reach("surface", "lit")
def _shadow_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    """The longest search of `_Block.lit`. One of a given length may round its steps up by two pixels."""
    deep = any(material.occlusion > _DEEP for material in wall.settings.materials)
    length_mm = max(FarLight(wall, frame).near_shadow_mm, deep * _DEEP_SHADOW_MM)
    return max(lighting.SHADOW_MM, length_mm and length_mm + 2 * axis.pixel_mm)


def _with_margins(wall: Wall, frame: Frame, names: tuple[str, ...]) -> Frame:
    """The frame with all the pixels round it whose surface these maps depend on."""
    x, y = (whole_pixels(reach_mm(wall, frame, axis, "surface", names), axis) for axis in (frame.x, frame.y))
    return frame.padded(x, y)


class _Block:
    """One block of pixels. What several maps share is worked out once."""

    def __init__(self, wall: Wall, frame: Frame, names: tuple[str, ...], green_up: bool) -> None:
        self.wall, self.frame, self._names, self._green_up = wall, frame, names, green_up
        self._is_fine, self._far = _is_fine(frame), FarLight(wall, frame)

    @lazy
    def _padded(self) -> Surface:
        frame = (
            self.frame.padded(1, 1) if self._is_fine else _with_margins(self.wall, self.frame, self._names)
        )
        return _surface(self.wall, frame)

    @lazy
    def surface(self) -> Finish:
        return Finish(*(crop(field, self.frame.shape) for field in self._padded.finish))

    @lazy
    def alpha(self) -> Floats | float:
        return 1.0 if self._padded.alpha is None else crop(self._padded.alpha, self.frame.shape)

    @lazy
    def _normals(self) -> lighting.Normals:
        height = crop(self._padded.finish.height, self.frame.padded(1, 1).shape)
        return lighting.normals(height, self.frame.pixel_mm)

    @lazy
    def _surroundings(self) -> tuple[Floats, Frame, Callable[[Floats], Floats]]:
        """Heights with margins, their frame without, and the way from that frame to this block's pixels."""
        if not self._is_fine:
            return self._padded.finish.height, self.frame, lambda field: field
        frame, to_pixels = filters.coarser(self.frame, surroundings_size(self.frame))
        return (
            _surface(self.wall, _with_margins(self.wall, frame, self._names)).finish.height,
            frame,
            to_pixels,
        )

    @lazy
    def _means(self) -> list[Floats]:
        height, frame, to_pixels = self._surroundings
        return [to_pixels(mean) for mean in lighting.mean_heights(height, frame.pixel_mm, frame.shape)]

    def _cropped(self, amount: Floats | float) -> Floats | float:
        return crop(amount, self.frame.shape) if isinstance(amount, np.ndarray) else amount

    @lazy
    def colour(self) -> Floats:
        amount = self._cropped(self._padded.patina)
        if not np.any(amount):
            return self.surface.colour
        height, frame, to_pixels = self._surroundings
        sheltered = (
            to_pixels(lighting.heights_above(height, frame.pixel_mm, frame.shape)) - self.surface.height
        )
        return with_patina(self.surface.colour, amount, self._normals.y, sheltered, max(self.frame.pixel_mm))

    @lazy
    def sky(self) -> Floats:
        softness = self._cropped(self._padded.occlusion)
        sky = lighting.occlusion(self.surface, self._means, self.frame.pixel_mm, softness)
        if self._far.occludes:
            height, stones = self.surface.height, self._padded.stones
            if stones is not None:  # the hollows of a material have their shade already
                height = np.maximum(height, self._cropped(0.0 if stones.lift is None else stones.lift))
            sky *= self._far.sky(height)
        return sky

    def lit(self) -> Image:
        height, frame, to_pixels = self._surroundings
        light = self.wall.settings.light
        ceilings = lighting.ceilings(height, frame.pixel_mm, light, 0, self._far.near_shadow_mm)
        shadow = to_pixels(crop(ceilings, frame.shape))
        deep = saturate(np.atleast_2d(self._cropped(self._padded.occlusion) - _DEEP) * (1 / (1 - _DEEP)))
        if deep.any():
            length_mm = max(_DEEP_SHADOW_MM, self._far.near_shadow_mm)
            longer = to_pixels(
                crop(lighting.ceilings(height, frame.pixel_mm, light, 0, length_mm), frame.shape)
            )
            shadow = shadow + (longer - shadow) * deep
        if self._far.casts_shadows:
            shadow = np.maximum(shadow, self._far.shadow_heights())
        surface = self.surface._replace(colour=self.colour)
        planes = lighting.lit(surface, self._normals, self.sky, shadow, max(self.frame.pixel_mm), light)
        if self._padded.alpha is not None:
            blend(planes, self.surface.colour, 1 - self.alpha)  # no shade in holes, or it would fringe them
        return to_bytes(*planes, self.alpha)

    @lazy
    def _mapped_height(self) -> Floats:
        """With a margin of a pixel. Holes sink for the light alone; in a map they are flat."""
        padded, shape = self._padded, self.frame.padded(1, 1).shape
        if padded.alpha is None or padded.hole_height is None:
            return crop(padded.finish.height, shape)
        return crop(padded.finish.height - padded.hole_height * (1 - padded.alpha), shape)

    def normal(self) -> Image:
        sunk = self._padded.hole_height is not None
        x, y, z = lighting.normals(self._mapped_height, self.frame.pixel_mm) if sunk else self._normals
        return to_bytes(0.5 + 0.5 * x, 0.5 + (0.5 if self._green_up else -0.5) * y, 0.5 + 0.5 * z)

    def coat(self, name: str) -> Image:
        cover = self._padded.covers.get(int(name.removeprefix(MASK_PREFIX)))
        shape = self.frame.shape
        return np.zeros(shape, np.uint8) if cover is None else to_bytes(crop(cover, shape) * self.alpha)

    def height(self) -> Image:
        floor, span = height_span_mm(self.wall)
        height = self.surface.height if self._padded.hole_height is None else self._mapped_height[1:-1, 1:-1]
        steps = (height - floor) * (65535 / span) + 0.5
        return steps.clip(0, 65535, out=steps).astype(np.uint16)


_PAINTERS: dict[str, Callable[[_Block], Image]] = {
    "lit": _Block.lit,
    "basecolor": lambda block: to_bytes(*block.colour, block.alpha),
    "normal": _Block.normal,
    "height": _Block.height,
    "roughness": lambda block: to_bytes(block.surface.roughness),
    "ao": lambda block: to_bytes(1 - (1 - block.sky) * block.alpha),
    "id": lambda block: diagrams.identities(block.wall, block.frame),
    "mortar": lambda block: to_bytes(block.surface.mortar * block.alpha),
    "lines": lambda block: diagrams.lines(block.wall, block.frame),
    "tiles": lambda block: diagrams.tiles(block.wall, block.frame),
}
VIEWS = tuple(_PAINTERS)


def render(
    wall: Wall,
    size: Size,
    window: PixelBox | None = None,
    maps: Iterable[str] = ("lit",),
    *,
    green_up: bool = True,
) -> dict[str, Image]:
    """The named maps, for the pixels (x0, y0, x1, y1) of a picture of the whole wall that is `size` large.

    basecolor, lit, lines and tiles are RGBA with straight alpha; normal and id are RGB; roughness, ao and
    mortar are grey; height is 16-bit grey. The cost follows the window. Any thread may call it.
    """
    _keep_freed_memory()
    names, frame = tuple(maps), Frame.of(wall, size, window)
    if min(frame.shape) < 1:
        raise ValueError(f"no pixels in the window {window} of {size}")
    images: dict[str, Image] = {}
    across = list(_parts(frame.x, BLOCK[0]))
    for rows, y in _parts(frame.y, BLOCK[0] * BLOCK[1] // math.ceil(frame.shape[1] / len(across))):
        for columns, x in across:
            block = _Block(wall, Frame(x, y), names, green_up)
            for name in names:
                image = block.coat(name) if name.startswith(MASK_PREFIX) else _PAINTERS[name](block)
                if name not in images:
                    images[name] = np.empty(frame.shape + image.shape[2:], image.dtype)
                images[name][rows, columns] = image
    return images


def _parts(axis: Axis, longest: int) -> Iterator[tuple[slice, Axis]]:
    length = axis.stop - axis.start
    count = math.ceil(length / longest)
    for part in range(count):
        start, stop = length * part // count, length * (part + 1) // count
        yield slice(start, stop), replace(axis, start=axis.start + start, stop=axis.start + stop)


@cache
def _keep_freed_memory() -> None:
    """glibc returns freed arrays to the system, only to fault them in again, until it frees a larger one."""
    np.empty(31 << 20, np.uint8)
