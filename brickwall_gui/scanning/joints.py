"""How much each pixel of a scan looks like a joint.

No one sign holds for all walls: mortar may be sunk or flush, paler or darker, smoother or rougher. So a first
guess trusts whichever cues draw long thin lines, and the stones that it finds then teach a better one.
"""

from copy import copy
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.scanning.maps import Maps

CUE_PIXELS = 1024  # the longer side at which stones are looked for
_BINS = 12  # along each axis of the table of colours
_SAMPLES = 20000
_BUSY = 7  # the coarse band of how busy the colour is. Each cue has a fine band, then a coarse one

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Cues:
    """Planes that may tell joint from stone. The first three are colour; the last `sunken` fall in joints."""

    planes: list[Floats]
    sunken: int

    @classmethod
    def of(cls, maps: Maps) -> "Cues":
        scale = min(1, CUE_PIXELS / max(maps.colour.size))
        size = max(1, round(maps.colour.width * scale)), max(1, round(maps.colour.height * scale))

        def small(picture: Image.Image) -> Floats:
            return np.asarray(picture.resize(size, Image.Resampling.BOX), np.float32)

        red, green, blue = np.log(np.ascontiguousarray(small(maps.colour).transpose(2, 0, 1)) + 12)
        light = (red + green + blue) / 3
        planes = [light, red - green, (red + green) / 2 - blue, _busyness(light)]
        relief = [small(picture) for picture in (maps.height, maps.occlusion) if picture is not None]
        if maps.height is not None:
            planes.append(_busyness(ndimage.laplace(relief[0])))
        if maps.roughness is not None:
            planes.append(small(maps.roughness))
        return cls(planes + relief, len(relief))

    @property
    def shape(self) -> tuple[int, ...]:
        return self.planes[0].shape

    def resized(self, size: tuple[int, int], box: tuple[float, float, float, float] | None = None) -> "Cues":
        return Cues([resized(plane, size, box) for plane in self.planes], self.sunken)

    def wrapped(self, x: int, y: int) -> "Cues":
        return Cues([np.pad(plane, ((y, y), (x, x)), "wrap") for plane in self.planes], self.sunken)


def resized(
    plane: Floats, size: tuple[int, int], box: tuple[float, float, float, float] | None = None
) -> Floats:
    return np.asarray(Image.fromarray(plane).resize(size, Image.Resampling.BILINEAR, box))


def blurred(plane: Floats, width: float | tuple[float, float]) -> Floats:
    """The mean over a box of about this many pixels, or rows and columns. Odd sides keep it centred."""
    sides = [int(side) // 2 * 2 + 1 for side in np.broadcast_to(width, 2)]
    mean: Floats = ndimage.uniform_filter(plane, sides)
    return mean


def _busyness(plane: Floats) -> Floats:
    steps = np.abs(np.diff(plane, axis=0, append=plane[-1:])) + np.abs(
        np.diff(plane, axis=1, append=plane[:, -1:])
    )
    busyness: Floats = np.log(steps + (0.5 * steps.mean() + 1e-6))
    return busyness


class Judge(NamedTuple):
    """A weight for each band of `Evidence`, and for each colour the log of its odds of being mortar."""

    weights: Floats
    odds: Floats


class Evidence:
    """The cues at the scale of joints, where stones are about `stone` pixels on their short side."""

    def __init__(self, cues: Cues, stone: float) -> None:
        self.stone, self._sunken = stone, cues.sunken
        bands = []
        for plane in cues.planes:
            near = blurred(plane, max(3, stone / 6))
            bands += [plane - near, near - blurred(near, 0.8 * stone)]
        self._bands = np.array(bands)
        self._spread = np.maximum(self._bands[:, ::3, ::3].std((1, 2)), 1e-4)
        self._bands /= self._spread[:, None, None]
        self._bands.clip(-4, 4, out=self._bands)
        light, *hues = cues.planes[:3]
        self._colours = _binned([light - blurred(light, 5 * stone), *hues])

    def middle(self, stones: float) -> "Evidence":
        """A square that is so many stones high. What is learnt on it holds for the whole."""
        side, part = round(stones * self.stone), copy(self)
        top, left = (max(length - side, 0) // 2 for length in self._colours.shape)
        window = ..., slice(top, top + side), slice(left, left + side)
        part._bands, part._colours = self._bands[window].copy(), self._colours[window].copy()
        return part

    def guesses(self) -> list[Judge]:
        """First guesses: the cues that draw the clearest lines; smooth and of the commonest colour; sunken.

        Without relief, pale and dark are tried in place of sunken.
        """
        count, relief = len(self._bands), slice(len(self._bands) - 2 * self._sunken, len(self._bands))
        density = np.log(_density(self._colours.ravel()[::3]))
        commonness = (density - density.max()).clip(-3).astype(np.float32)
        skewed, common, sunken, pale, dark = np.zeros((5, count + 1), np.float32)
        skewed[: relief.start] = [self._skew(band) for band in self._bands[: relief.start]]
        common[[_BUSY, -1]] = -0.5, 1
        sunken[relief] = np.tile([-0.5, -1], self._sunken)
        pale[[0, 1, _BUSY]], dark[[0, 1]] = (0.7, 1, -0.5), (-0.7, -1)
        others = [sunken] if self._sunken else [pale, dark]
        return [Judge(weights, commonness) for weights in (skewed, common, *others)]

    def _skew(self, band: Floats) -> float:
        """Lines are the rare large values that outlast a blur along them; its sign is theirs."""
        level, upright = blurred(band, (1, self.stone)), blurred(band, (0.7 * self.stone, 1))
        return float((level * level * level).mean() + 2 * (upright * upright * upright).mean())

    def taught(self, joint: Mask, face: Mask) -> Judge:
        """Fisher's discriminant between pixels that are known to be joint, and face."""
        joints, faces = (np.flatnonzero(mask) for mask in (joint, face))
        joints, faces = (points[:: len(points) // _SAMPLES + 1] for points in (joints, faces))
        mortar, stone = (_density(self._colours.take(points)) for points in (joints, faces))
        odds = np.log(mortar / stone).clip(-3, 3).astype(np.float32)
        flat = self._bands.reshape(len(self._bands), -1)
        on, off = (np.vstack([flat[:, at], odds[self._colours.take(at)]]) for at in (joints, faces))
        scatter = np.cov(on) + np.cov(off) + 0.15 * np.eye(len(on))
        return Judge(np.linalg.solve(scatter, on.mean(1) - off.mean(1)).astype(np.float32), odds)

    def jointness(self, judge: Judge) -> Floats:
        """Higher in joints, with a mean of 0 and a deviation of about 1 in every part of the picture."""
        score: Floats = np.einsum("b,byx->yx", judge.weights[: len(self._bands)], self._bands)
        score += (judge.odds * judge.weights[-1]).take(self._colours)
        score -= blurred(score, 2.5 * self.stone)
        power = blurred(score * score, 2.5 * self.stone)
        score /= np.sqrt(0.8 * np.abs(power) + (0.2 * power.mean() + 1e-12))
        return score


def lines(jointness: Floats, stone: float) -> Floats:
    """Jointness with gaps in joints bridged, and with specks on faces faded."""
    points = jointness.clip(-1, 2)
    level, upright = blurred(points, (1, stone)), blurred(points, (0.65 * stone, 1))
    joined: Floats = np.maximum(level, upright) + 0.5 * blurred(points, 3)
    return joined


def _binned(planes: list[Floats]) -> Integers:
    index = np.zeros(planes[0].shape, np.int16)
    for plane in planes:
        sample = plane[::3, ::3]
        steps = (plane - sample.mean()) * (_BINS / 5 / max(float(sample.std()), 0.01)) + _BINS / 2
        index = index * np.int16(_BINS) + steps.clip(0, _BINS - 1).astype(np.int16)
    return index


def _density(colours: Integers) -> Floats:
    shares = np.bincount(colours, minlength=_BINS**3).reshape((_BINS,) * 3) / len(colours)
    density: Floats = ndimage.gaussian_filter(shares, 0.6).ravel() + 0.2 / _BINS**3
    return density
