"""The points that one material is shaded at, and all that its shading may know about them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from brickwall_gui.masonry.stones import SHADES, Gather, Stones
from brickwall_gui.render.form import faces, textures
from brickwall_gui.render.form.weather import Weather
from brickwall_gui.sampling.arrays import Floats, Hashes, Integers
from brickwall_gui.sampling.hashing import draws, white_noise
from brickwall_gui.sampling.lazy import lazy
from brickwall_gui.sampling.sheets import SIDE, Probe, Sheet
from brickwall_gui.wall.materials.material import Face, Material

_CRISP = 0.65  # of a pixel: faces read at its full width come out softer than a photograph


class Dice(NamedTuple):
    """Random numbers of each brick, -1..1. The first two are its own; the rest go with its shade."""

    u: Floats
    v: Floats
    skew: Floats
    shrink_x: Floats
    shrink_y: Floats
    rounding: Floats
    tilt_x: Floats
    tilt_y: Floats
    wear: Floats
    porosity: Floats
    cracked: Floats
    crack_place: Floats
    crack_slant: Floats
    scorch: Floats
    bedding: Floats
    kind: Floats
    scale: Floats
    coarseness: Floats
    bulge: Floats
    crust: Floats
    lichen: Floats
    softness: Floats
    looseness: Floats

    @classmethod
    def roll(cls, hashes: Hashes, shade: Integers) -> "Dice":
        return cls(*draws(hashes, 2), *_dice_by_shade().take(shade, 1, mode="wrap"))


@cache
def _dice_by_shade() -> Floats:
    return white_noise("dice", len(Dice._fields) - 2, SHADES)


def shade_dice() -> Floats:
    """9 x SHADES, -1..1: the draws for each shade's colour, and in row 6 for its height."""
    return white_noise("shades", 9, SHADES)


@dataclass
class Patch:
    material: Material
    cell_mm: tuple[float, float]  # the wall's usual stone
    pixel_mm: tuple[float, float]
    stones: Stones
    dice: Dice  # one value a stone
    weather: Weather  # one value a point
    period: tuple[int, int] | None = None  # columns and rows of a seamless repeat, or 0; None for samples

    @property
    def gather(self) -> Gather:
        return self.stones.gather

    @property
    def x(self) -> Floats:
        return self.stones.spots.x

    @property
    def y(self) -> Floats:
        return self.stones.spots.y

    @property
    def blur_mm(self) -> float:
        return max(self.pixel_mm)

    @property
    def closeness(self) -> float:
        """0 until the texels of the face sheets are nearly as large as the pixels, and then up to 1."""
        texel_mm = self.material.feature_size * textures.FEATURES_PER_SHEET / SIDE
        return min(max(2.2 - 1.7 * self.blur_mm / texel_mm, 0), 1)

    @property
    def grain(self) -> float:
        """How strongly single grains show. A textured face has its own, and needs these only from close."""
        return self.material.grain * (self.closeness if self.material.texture else 1)

    def part(self, material: Material, points: Integers, index: Integers) -> "Patch":
        """Some of the points, by flat index, in another material. `index` is the stone of every point."""
        weather = self.weather.part(points)
        return replace(self, material=material, stones=self.stones.part(points, index), weather=weather)

    def features(self, bake: Callable[..., Sheet], *amounts: float) -> Floats:
        """A sheet of bumps, clouds or chips, read at each brick's own place on it."""
        return self._features.read(bake(self._detail, *amounts))

    def grains(self, bake: Callable[..., Sheet], *amounts: float, mean: float = 0) -> Floats:
        """The same for a sheet of grains or pits; just its mean where they are far finer than a pixel."""
        if self.blur_mm > textures.GRAINS_IN_SIGHT * self.material.grain_size:
            return np.full_like(self.x, mean)
        return self._grains.read(bake(*amounts))

    @property
    def _detail(self) -> int:
        return self._features.least_detail if self.material.texture else self._features.detail

    @lazy
    def _features(self) -> Probe:
        sheet_mm = self.material.feature_size * textures.FEATURES_PER_SHEET
        if not self.material.texture:
            return self._probe(sheet_mm)
        # Each stone has its own scale, slant and handedness, or the sheets would be recognised.
        dice, gather = self.dice, self.gather
        # Cubed, so that most stones lie near their bed.
        turn = (
            dice.bedding**3 * np.array([faces.SLANTS[kind] for kind in self._kinds], np.float32)[self._pages]
        )
        scale = (0.95 + 0.35 * dice.scale) / sheet_mm
        cosine, sine, hand = np.cos(turn) * scale, np.sin(turn) * scale, np.copysign(np.float32(1), dice.u)
        u = self.x * gather(hand * cosine) - self.y * gather(hand * sine)
        v = self.x * gather(sine) + self.y * gather(cosine)
        if self.closeness:  # grains scatter the reading, which hides the sheets' texels
            u += self.grit * (0.17 * self.closeness / SIDE)
            v += self.weather.sand * (0.17 * self.closeness / SIDE)
        u += self.place[0]
        v += self.place[1]
        return Probe(u, v, (_CRISP * self.pixel_mm[0] / sheet_mm, _CRISP * self.pixel_mm[1] / sheet_mm))

    @lazy
    def _grains(self) -> Probe:
        return self._probe(self.material.grain_size * textures.GRAINS_PER_SHEET)

    @lazy
    def place(self) -> tuple[Floats, Floats]:
        """Where on a sheet the stone's origin is put."""
        return self.gather(self.dice.u), self.gather(self.dice.v)

    @lazy
    def clouds(self) -> Floats:
        if self.material.texture:  # these are read anyway
            return 0.8 * self.marks - 0.25 * self.stains
        return self.features(textures.clouds)

    @lazy
    def stains(self) -> Floats:
        if self.material.texture:  # its own grain hides the steps
            return self._features.read_specks(textures.stains(self._detail))
        return self.features(textures.stains)

    @lazy
    def rock(self) -> Floats:
        return self.features(faces.rock)

    @lazy
    def marks(self) -> Floats:
        """Where stains and growths take hold first: on a textured face, along its beds and in its pores."""
        if not self.material.texture:
            return self._features.read_specks(faces.spots(self._detail))
        return self._paged.read_specks(faces.faces(self._detail, self._kinds).marks)

    @lazy
    def _paged(self) -> Probe:
        return self._features.on_pages(self._pages, self.gather)

    @lazy
    def texture(self) -> tuple[Floats, Floats]:
        """The height in millimetres, and the change of brightness, that its kind of face gives a point."""
        material, probe = self.material, self._paged
        sheets = faces.faces(self._detail, self._kinds)
        height, tone = probe.read(sheets.height), probe.read_specks(sheets.tone)
        # Some stones are coarser than others.
        strength = self.gather(material.texture * (1.6 + 0.35 * self.dice.coarseness))
        tone *= strength
        # Every face has quiet parts, and is roughest where it is scooped.
        strength *= (0.46 - 0.13 * self.stains - 0.15 * self.rock).clip(0.18, 0.95)
        height *= strength
        height *= material.feature_size * textures.FEATURES_PER_SHEET / SIDE
        return height, tone

    @lazy
    def _kinds(self) -> tuple[Face, ...]:
        return tuple(sorted(set(self.material.faces)))

    @lazy
    def _pages(self) -> Integers:
        """For each stone, its kind of face among `_kinds`."""
        listed = self.material.faces
        choice = ((self.dice.kind + 1) * (len(listed) / 2)).astype(np.intp)
        return np.array([self._kinds.index(kind) for kind in listed]).take(choice, mode="clip")

    @lazy
    def to_middle(self) -> Floats:
        """Millimetres to the middle of the nearest joint, where its two halves must agree."""
        spots, to_cut = self.stones.spots, self.stones.to_cut
        nearest: Floats = np.minimum(spots.to_head, spots.to_bed)
        return nearest if to_cut is None else np.minimum(nearest, to_cut.clip(0, np.inf))

    @lazy
    def room(self) -> Floats:
        """For each stone, half of its shorter side."""
        table = self.stones.table
        half: Floats = np.minimum(table.right - table.left, table.bottom - table.top) / 2
        return half

    @lazy
    def grit(self) -> Floats:
        """The height of single grains. Close up, finer ones at a slant hide the sheet's texels."""
        grit = self.grains(textures.grain)
        closeness = min(1.0, 0.5 * self.material.grain_size / self.blur_mm - 1)
        if closeness > 0:
            sheet_mm = 0.3 * self.material.grain_size * textures.GRAINS_PER_SHEET
            # Turned by 37 degrees.
            u, v = (0.8 * self.x + 0.6 * self.y) / sheet_mm, (0.8 * self.y - 0.6 * self.x) / sheet_mm
            footprint = self.blur_mm / sheet_mm
            grit += Probe(u, v, (footprint, footprint)).read(textures.grain()) * (0.45 * closeness)
        return grit

    def _probe(self, sheet_mm: float) -> Probe:
        u, v = self.x * (1 / sheet_mm), self.y * (1 / sheet_mm)
        u += self.place[0]
        v += self.place[1]
        return Probe(u, v, (self.pixel_mm[0] / sheet_mm, self.pixel_mm[1] / sheet_mm))
