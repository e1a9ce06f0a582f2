"""Cutting stones out of a scan so that any of them fits beside any other.

Each becomes a rectangle that ends in the middle of its joints. Parts of its neighbours give way to mortar, and
its rim is brought to one height and, but for the grain, one colour, which all the stones share.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from brickwall_gui.files.scans import outlines
from brickwall_gui.files.scans.joints import blurred, resized
from brickwall_gui.files.scans.outlines import Points
from brickwall_gui.files.scans.regions import borders
from brickwall_gui.files.scans.survey import Survey
from brickwall_gui.sampling.arrays import Floats, Integers, blend, saturate, smoothstep
from brickwall_gui.wall.scans import GUTTER

# The planes of a donor. Height is in texels; the others go from 0 to 255.
COLOUR, OCCLUSION, ROUGHNESS, HEIGHT, MORTAR = slice(0, 3), 3, 4, 5, 6
_SWATCH = 128  # texels a side
_MATT = 225


class Mortar(NamedTuple):
    half_joint: float  # pixels of the scan
    bed: Floats  # the planes up to MORTAR, in the middle of the usual level joint
    head: Floats  # and of the usual upright one
    swatch: Floats  # the same planes: a square of mortar that tiles


class Cutter:
    def __init__(self, survey: Survey, stones: Integers) -> None:
        self._survey, self._stones = survey, stones
        maps, grid = survey.maps, survey.grid
        self._corners, self._middles = survey.corners[stones], survey.corners.mean(1)
        share, half_joint = _joints(survey, grid.from_scan(self._corners))
        self._stone = grid.stone / grid.scale.real
        self._surface = Image.merge("RGB", _surface(survey))
        self._height = maps.height or _guessed_height(survey, share, half_joint)
        self._share = Image.fromarray(share)
        self._solid = ndimage.maximum_filter(survey.faces, int(grid.stone / 8) * 2 + 1) & (share < 0.7)
        self._gains = _evening(survey, self._corners)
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
        colour = _straightened(survey.maps.colour, outer, size, survey.maps.tiles, crisp)
        surface = _straightened(self._surface, outer, size, survey.maps.tiles, crisp)
        height = _straightened(self._height, outer, size, survey.maps.tiles)
        planes[COLOUR] = colour.transpose(2, 0, 1) * gain[:, None, None]
        planes[OCCLUSION], planes[ROUGHNESS], planes[HEIGHT] = surface[..., 0], surface[..., 1], height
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
        share = _straightened(self._share, on_grid, size, resample=Image.Resampling.BILINEAR)
        if other.any():
            picture = Image.fromarray(blurred(other.astype(np.float32), 3))
            foreign = _straightened(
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
            blend(side[:HEIGHT, : len(_fade(2))], common[:HEIGHT, None, None], 0.8 * _fade(2))
            side[:, :GUTTER] = side[:, 2 * GUTTER - 1 : GUTTER - 1 : -1]

    def _mortar(self, share: Floats, half_joint: float) -> Mortar:
        along = np.linspace(0.1, 0.9, 9)
        ends = np.array([[0.0], [1.0]])
        beds, heads = (
            outlines.inside(self._corners, *at).reshape(len(self._corners), -1)
            for at in ((along, ends), (ends, along))
        )
        colour, surface, height = (
            np.asarray(each) for each in (self._survey.maps.colour, self._surface, self._height)
        )
        sources = (colour, 3), (surface, 2), (height[..., None], 1)

        def read(points: Points) -> Floats:
            planes = np.concatenate([_at(pixels, points)[..., :count] for pixels, count in sources], -1)
            return np.moveaxis(planes, -1, 0)

        def usual(points: Points) -> Floats:
            planes = read(points)
            planes[COLOUR] *= self._gains.T[..., None]
            planes[HEIGHT] = 0
            return np.median(planes, (1, 2))

        bed, head = usual(beds), usual(heads)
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
        return Mortar(half_joint, bed, head, swatch + common[:, None, None])


def _at(pixels: Floats, points: Points) -> Floats:
    """The pixels under points, which may lie round the border."""
    rows, columns = (np.floor(part).astype(int) for part in (points.imag, points.real))
    return pixels[rows % len(pixels), columns % pixels.shape[1]]


def _with_gutter(size: Integers) -> tuple[Floats, Floats]:
    x, y = GUTTER / size
    return np.array([-x, 1 + x]), np.array([[-y], [1 + y]])


def _straightened(
    picture: Image.Image,
    corners: Points,
    size: tuple[int, int],
    tiles: tuple[bool, bool] = (False, False),
    resample: Image.Resampling = Image.Resampling.BICUBIC,
) -> Floats:
    """A rectangle from what lies between four points: top left, top right, bottom left, bottom right."""
    left, top = int(np.floor(corners.real.min())) - 2, int(np.floor(corners.imag.min())) - 2
    right, bottom = int(corners.real.max()) + 3, int(corners.imag.max()) + 3
    if left < 0 or top < 0 or right > picture.width or bottom > picture.height:
        picture, corners = (
            _beyond_border(picture, (left, top, right, bottom), tiles),
            corners - complex(left, top),
        )
    quad = [part for corner in corners[[0, 2, 3, 1]].tolist() for part in (corner.real, corner.imag)]
    return np.asarray(picture.transform(size, Image.Transform.QUAD, quad, resample))


def _beyond_border(
    picture: Image.Image, box: tuple[int, int, int, int], tiles: tuple[bool, bool]
) -> Image.Image:
    """A crop that goes on round a border that tiles, and repeats the last pixels at any other."""
    part = Image.new(picture.mode, (box[2] - box[0], box[3] - box[1]))
    if not any(tiles):
        inner = picture.crop(
            (*np.clip(box[:2], 0, np.subtract(picture.size, 1)), *np.clip(box[2:], 1, picture.size))
        )
        pixels = np.asarray(inner)
        rows, columns = (np.arange(box[at], box[at + 2]) - max(box[at], 0) for at in (1, 0))
        return Image.fromarray(pixels.take(rows, 0, mode="clip").take(columns, 1, mode="clip"))
    for x in (-picture.width, 0, picture.width):
        for y in (-picture.height, 0, picture.height):
            part.paste(picture, (x - box[0], y - box[1]))
    return part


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


def _joints(survey: Survey, corners: Points) -> tuple[Floats, float]:
    """The share of mortar in each pixel of the grid, and half the width of the usual joint there."""
    stone, jointness = survey.grid.stone, blurred(survey.jointness, survey.grid.stone / 12)
    rim = Image.fromarray(~borders(survey.cells)).copy()
    for outline in corners.tolist():
        ImageDraw.Draw(rim).polygon([(at.real - 0.5, at.imag - 0.5) for at in outline], outline=0)
    distance = ndimage.distance_transform_cdt(np.asarray(rim)).astype(np.float32)
    joint, face = (
        float(np.median(jointness[distance == 0])),
        float(np.median(jointness[distance >= min(0.2 * stone, distance.max())])),
    )
    likeness = (jointness - face) / max(joint - face, 0.1)

    # Stones that round off towards a thin joint look wider apart in relief than in colour.
    depths, along = np.linspace(0, 0.6, 25) ** 2, np.linspace(0.25, 0.75, 5)[:, None]
    beds = np.concatenate([outlines.inside(corners, along, down) for down in (depths, 1 - depths)], 1)
    colours = np.median(_at(np.asarray(survey.maps.colour), survey.grid.to_scan(beds)), (0, 1))
    contrast = colours[0] - colours[-1]
    profiles = [np.median(outlines.read(likeness, beds), (0, 1))]
    if np.abs(contrast).max() > 25:
        profiles.append((colours - colours[-1]) @ contrast)
    halfway = (np.interp(-0.5, -np.minimum.accumulate(each / max(each[0], 0.1)), depths) for each in profiles)
    edge = min(halfway)
    half_joint = max(float(edge * np.median(outlines.sizes(corners)[1])), 0.4)
    likeness -= np.clip(np.interp(edge, depths, profiles[0]), 0.5, 1)
    nearness = np.interp(distance + 0.5, np.array([0, 1, 2, 4]) * (half_joint + 0.2), [0.4, 0, -0.2, -1.3])
    return smoothstep(2.5 * (np.minimum(likeness, 0.6) + nearness.astype(np.float32)) + 0.5), half_joint


def _surface(survey: Survey) -> list[Image.Image]:
    """Occlusion, scaled so that the open faces see the whole sky, roughness, and a spare plane."""
    maps = survey.maps
    occlusion = Image.new("L", maps.colour.size, 255)
    if maps.occlusion is not None:
        open_face = max(float(np.percentile(np.asarray(maps.occlusion)[::4, ::4], 90)), 32)
        occlusion = maps.occlusion.point(lambda value: min(255, round(value * 255 / open_face)))
    return [occlusion, maps.roughness or Image.new("L", maps.colour.size, _MATT), occlusion]


def _guessed_height(survey: Survey, share: Floats, half_joint: float) -> Image.Image:
    """For a photo: joints are sunk by about half their width, and dark specks on faces are hollows."""
    grid, colour = survey.grid, survey.maps.colour
    x, y = grid.margin.real, grid.margin.imag
    rounded = blurred(blurred(share, half_joint + 1), half_joint + 1)
    sunk = resized(rounded, colour.size, (x, y, share.shape[1] - x, share.shape[0] - y))
    light = np.log(np.asarray(colour.convert("L"), np.float32) + 20)
    reach = max(3, grid.stone / grid.scale.real / 10)
    specks = blurred(light, 3) - blurred(light, 2 * reach)
    specks *= (1 - sunk) ** 2 * (0.12 * reach**0.5 / max(float(specks[::3, ::3].std()), 0.03))
    depth = max(1.2 * half_joint, 0.04 * grid.stone) / grid.scale.real
    return Image.fromarray((specks - depth * sunk).astype(np.float32))


def _evening(survey: Survey, corners: Points) -> Floats:
    """For each stone, the gains of red, green and blue that undo slow changes of light over the picture.

    They come from a local plane through the stones' own colours, which follows a fall-off right to the border.
    A set with relief has been evened already, so half of what is left is taken to be the wall's own.
    """
    maps, shares = survey.maps, np.linspace(0.1, 0.9, 6)
    colours = _at(np.asarray(maps.colour), outlines.inside(corners, shares, shares[:, None]))
    logs = np.log(colours.mean((1, 2)) + 4)
    logs -= np.median(logs, 0)
    reach = max(0.14 * max(maps.colour.size), 1.5 * float(np.median(outlines.sizes(corners)[0])))
    middles = corners.mean(1) / reach
    terms = np.array([np.ones(len(middles)), middles.real, middles.imag]).T
    weights = np.exp(-0.5 * np.abs(middles[:, None] - middles) ** 2)
    normal = (weights @ (terms[:, :, None] * terms[:, None]).reshape(-1, 9)).reshape(-1, 3, 3)
    moments = (weights @ (terms[:, :, None] * logs[:, None]).reshape(-1, 9)).reshape(-1, 3, 3)
    slow = np.einsum("st,stc->sc", terms, np.linalg.solve(normal + np.diag([1e-6, 0.5, 0.5]), moments))
    gains: Floats = np.exp(-slow * (1 if maps.height is None else 0.5)).astype(np.float32)
    return gains
