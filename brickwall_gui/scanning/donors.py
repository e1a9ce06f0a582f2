"""Cutting stones out of a scan so that any of them fits beside any other.

Each becomes a rectangle that ends in the middle of its joints. Parts of its neighbours give way to mortar,
and its rim is brought to one height and, but for the grain, one colour, which all the stones share.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PIL import Image
from scipy import ndimage

from brickwall_gui.sampling.arrays import Floats, Integers, blend, saturate, smoothstep
from brickwall_gui.scanning import outlines
from brickwall_gui.scanning.deriving import evening, mortar_share, surface_planes
from brickwall_gui.scanning.joints import blurred
from brickwall_gui.scanning.outlines import Points
from brickwall_gui.scanning.relief import maps_of_photo
from brickwall_gui.scanning.straightening import pixels_at, straightened
from brickwall_gui.scanning.survey import Survey
from brickwall_gui.wall.materials.scans import GUTTER

# The planes of a donor. Height is in texels; the others go from 0 to 255.
COLOUR, OCCLUSION, ROUGHNESS, HEIGHT, MORTAR = slice(0, 3), 3, 4, 5, 6
_SWATCH = 128  # texels a side


class Mortar(NamedTuple):
    half_joint: float  # pixels of the scan
    bed: Floats  # the planes up to MORTAR, in the middle of the usual level joint
    head: Floats  # and of the usual upright one
    unevenness: Floats  # as in `Scan`
    swatch: Floats  # the planes of `bed`: a square of mortar that tiles


class Cutter:
    def __init__(self, survey: Survey, stones: Integers) -> None:
        self._survey, self._stones = survey, stones
        maps, grid = survey.maps, survey.grid
        self._corners, self._middles = survey.corners[stones], survey.corners.mean(1)
        share, half_joint = mortar_share(survey, grid.from_scan(self._corners))
        self._stone = grid.stone / grid.scale.real
        if was_lit := maps.height is None:
            maps = maps_of_photo(survey, share, half_joint)
        assert maps.height
        self._colour, self._height = maps.colour, maps.height
        self._surface = Image.merge("RGB", surface_planes(maps))
        self._share = Image.fromarray(share)
        self._solid = ndimage.maximum_filter(survey.faces, int(grid.stone / 8) * 2 + 1) & (share < 0.7)
        self._gains, self.zones = evening(maps, self._corners, self._surface.getchannel(0), was_lit=was_lit)
        self.mortar = self._mortar(share, half_joint / grid.scale.real)

    def sizes(self) -> Integers:
        """Width and height in texels, for each stone and then for the swatch of mortar."""
        stones = np.rint(outlines.sizes(self._corners)).T.clip(4, None).astype(int)
        sizes: Integers = np.vstack([stones, [_SWATCH, _SWATCH]])
        return sizes

    def __iter__(self) -> Iterator[Floats]:
        """The planes of each donor and then of the swatch, with a gutter all round."""
        for stone, corners, gain, size in zip(
            self._stones, self._corners, self._gains, self.sizes()[:-1], strict=True
        ):
            outer = outlines.inside(corners[None], *_with_gutter(size))[0].ravel()
            planes = self._cut(
                int(stone), outer, (int(size[0]) + 2 * GUTTER, int(size[1]) + 2 * GUTTER), gain
            )
            self._match_rim(planes)
            yield planes
        swatch = np.concatenate([self.mortar.swatch, np.full((1, _SWATCH, _SWATCH), 255, np.float32)])
        yield np.pad(swatch, ((0, 0), (GUTTER, GUTTER), (GUTTER, GUTTER)), "wrap")

    def _cut(self, stone: int, outer: Points, size: tuple[int, int], gain: Floats) -> Floats:
        survey = self._survey
        planes = np.empty((MORTAR + 1, size[1], size[0]), np.float32)
        # A stone that lies about level keeps its very pixels. Only height must be smooth, for its slopes.
        is_level = abs(np.angle(outer[1] - outer[0] + outer[3] - outer[2])) < 0.06
        crisp = Image.Resampling.NEAREST if is_level else Image.Resampling.BICUBIC
        colour = straightened(self._colour, outer, size, survey.maps.tiles, crisp)
        surface = straightened(self._surface, outer, size, survey.maps.tiles, crisp)
        height = straightened(self._height, outer, size, survey.maps.tiles)
        planes[COLOUR] = colour.transpose(2, 0, 1)
        planes[OCCLUSION], planes[ROUGHNESS], planes[HEIGHT] = surface[..., 0], surface[..., 1], height
        planes[:ROUGHNESS] *= gain[:, None, None]
        _level(planes[HEIGHT])

        on_grid = survey.grid.from_scan(outer)
        (left, right), (top, bottom) = (
            (max(int(part.min()) - 2, 0), max(int(part.max()) + 3, 1))
            for part in (on_grid.real, on_grid.imag)
        )
        window = np.s_[top:bottom, left:right]
        # What was taken for a stone, but lies in the middle of this one, is a patch on its face.
        top_side, left_side = outer[1] - outer[0], outer[2] - outer[0]
        offsets = self._middles - outer.mean()
        apart = np.maximum(np.abs((offsets / top_side).real), np.abs((offsets / left_side).real)) > 0.38
        apart[stone] = False
        other = self._solid[window] & np.append(False, apart)[survey.cells[window]]
        share = straightened(self._share, on_grid, size, resample=Image.Resampling.BILINEAR)
        if other.any():
            picture = Image.fromarray(blurred(other.astype(np.float32), 3))
            foreign = straightened(
                picture, on_grid - complex(left, top), size, resample=Image.Resampling.BILINEAR
            )
            foreign = saturate(foreign * 1.8)
            rows, columns = np.nonzero(foreign > 0.01)
            swatch = self.mortar.swatch[:, (rows + 37 * stone) % _SWATCH, (columns + 59 * stone) % _SWATCH]
            part = planes[:MORTAR, rows, columns]
            blend(part, swatch, foreign[rows, columns])
            planes[:MORTAR, rows, columns] = part
            share = np.maximum(share, foreign)
        planes[MORTAR] = share * 255
        return planes

    def _match_rim(self, planes: Floats) -> None:
        """Spread the difference between each side and the common joint over the mortar next to it."""
        mortar, turned = self.mortar, planes.swapaxes(1, 2)
        sides = [
            (turned, mortar.head),
            (turned[:, ::-1], mortar.head),
            (planes, mortar.bed),
            (planes[:, ::-1], mortar.bed),
        ]
        for side, common in sides:
            room = side.shape[1] / 2 - GUTTER
            rim = side[:MORTAR, GUTTER - 1 : GUTTER + 1].mean(1)
            wanting = common[:, None] - ndimage.uniform_filter1d(rim, int(mortar.half_joint) * 2 + 3)
            fade = _fade(min(mortar.half_joint + 1.5, room))
            near, wanted = side[:HEIGHT, : len(fade)], wanting[:HEIGHT, None]
            # Never past the common tone, or a face next to a dark gap would get a bright edge.
            lacking = (common[:HEIGHT, None, None] - near).astype(np.float32)
            near += wanted.clip(np.minimum(lacking - 12, 0), np.maximum(lacking + 12, 0)) * fade
            np.maximum(side[MORTAR, : len(fade)], 255 * fade * fade, out=side[MORTAR, : len(fade)])
            fade = _fade(min(mortar.half_joint + 0.25 * self._stone, room))
            side[HEIGHT, : len(fade)] += (
                ndimage.uniform_filter1d(wanting[HEIGHT], int(self._stone / 8) * 2 + 1) * fade
            )
        # Any step that is left would draw a line, most of all in the normals, so the very rim is made plain.
        for side, common in sides:
            fade = _fade(min(0.7 * mortar.half_joint + 1.5, side.shape[1] / 2 - GUTTER))
            side[HEIGHT, : len(fade)] -= side[HEIGHT, GUTTER] * fade
            blend(side[:HEIGHT, : len(_fade(1.5))], common[:HEIGHT, None, None], 0.8 * _fade(1.5))
            side[:, :GUTTER] = side[:, 2 * GUTTER - 1 : GUTTER - 1 : -1]

    def _mortar(self, share: Floats, half_joint: float) -> Mortar:
        along = np.linspace(0.1, 0.9, 9)
        ends = np.array([[0.0], [1.0]])
        beds, heads = (
            outlines.inside(self._corners, *at).reshape(len(self._corners), -1)
            for at in ((along, ends), (ends, along))
        )
        colour, surface, height = (np.asarray(each) for each in (self._colour, self._surface, self._height))
        sources = (colour, 3), (surface, 2), (height[..., None], 1)

        def read(points: Points) -> Floats:
            planes = np.concatenate([pixels_at(pixels, points)[..., :count] for pixels, count in sources], -1)
            return np.moveaxis(planes, -1, 0)

        rims = read(beds), read(heads)
        for rim in rims:
            rim[:ROUGHNESS] *= self._gains.T[..., None]
            rim[HEIGHT] = 0
        bed, head = (np.median(rim, (1, 2)) for rim in rims)
        tones = np.log(np.concatenate(rims, 2)[[1, OCCLUSION]] + 20).reshape(2, -1)
        unevenness = np.diff(np.percentile(tones, [16, 84], 1), axis=0)[0] / 2
        points = np.concatenate([beds, heads], 1).ravel()
        on_grid = self._survey.grid.from_scan(points)
        depth = ndimage.map_coordinates(
            blurred(share, 5), [on_grid.imag, on_grid.real], order=0, mode="nearest"
        )
        points = points[depth >= np.quantile(depth, 0.7)]

        # Scraps from the widest joints, less their means, on two grids whose soft edges hide each other's.
        side = 4 if half_joint < 4 else 8 if half_joint < 8 else 16
        steps, count = np.arange(side) - side / 2 + 0.5, _SWATCH // side
        window = np.cos(np.pi * steps / side).astype(np.float32)
        swatch = np.zeros((MORTAR, _SWATCH, _SWATCH), np.float32)
        chance = np.random.default_rng(0)
        for shift in ((0, 0), (0, side // 2), (side // 2, 0), (side // 2, side // 2)):
            scraps = read(chance.choice(points, (count, 1, count, 1)) + steps + 1j * steps[:, None, None])
            scraps -= scraps.mean((2, 4), keepdims=True)
            swatch += np.roll((scraps * window * window[:, None, None]).reshape(swatch.shape), shift, (1, 2))
        # Scraps from a thin joint hold the edges of stones too, which are no part of the mortar's grain.
        common = (bed + head) / 2
        most = np.append(0.05 * common[:HEIGHT] + 2, 0.12)
        swatch *= np.minimum(most / (swatch.std((1, 2)) + 1e-6), 0.8)[:, None, None]
        return Mortar(half_joint, bed, head, unevenness, swatch + common[:, None, None])


def _with_gutter(size: Integers) -> tuple[Floats, Floats]:
    x, y = GUTTER / size
    return np.array([-x, 1 + x]), np.array([[-y], [1 + y]])


@lru_cache(256)
def _fade(length: float) -> Floats:
    """A column of weights: 1 through the gutter, then easing to 0."""
    depth = np.arange(GUTTER + int(length) + 1, dtype=np.float32) - GUTTER
    return smoothstep(1 - depth / length)[:, None]


def _level(height: Floats) -> None:
    """Take off the plane that the stone's joints lie in."""
    inner = height[GUTTER:-GUTTER, GUTTER:-GUTTER]
    top, bottom, left, right = (side.mean() for side in (inner[0], inner[-1], inner[:, 0], inner[:, -1]))
    height -= np.linspace(top, bottom, len(height), dtype=np.float32)[:, None]
    height -= np.linspace(left - right, right - left, height.shape[1], dtype=np.float32) / 2
