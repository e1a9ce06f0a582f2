"""Noise that runs on from stone to stone, over the whole wall. Deviations are about 1."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from brickwall_gui.masonry.settling import to_crack_mm
from brickwall_gui.masonry.stones import FAR
from brickwall_gui.render.form import textures
from brickwall_gui.render.form.trowelling import trowelled
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.sampling.lazy import lazy
from brickwall_gui.sampling.noise import over_wall
from brickwall_gui.sampling.sheets import SIDE, Probe
from brickwall_gui.wall.model import Wall

_SAND_SHEET_MM = 190.0
_LUMPS_SHEET_MM = 410.0
_TROWEL_SHEET_MM = 640.0
# For each field: the width and height of a wave in millimetres, and its weight.
_OCTAVES = {
    "damp": {(420.0, 700.0): 0.7, (150.0, 300.0): 0.55, (55.0, 130.0): 0.4},  # tall, as water runs down
    "decay": {(520.0, 340.0): 0.85, (170.0, 120.0): 0.5},
    "swell": {(85.0, 60.0): 1.0},
    "runs": {(23.0, 330.0): 1.0},
}


@dataclass
class Weather:
    """One value a point. The fields that few materials need are worked out when first asked for."""

    sand: Floats  # grains of mortar
    lumps: Floats  # from a fingertip to a hand
    source: Callable[[str], Floats]  # gives the other fields by name

    @classmethod
    def over(cls, wall: Wall, frame: Frame) -> "Weather":
        def source(name: str) -> Floats:
            if name == "to_crack":
                return to_crack_mm(wall, frame)
            if name in ("trowel", "trowel_tone"):
                probe = _over_wall(frame, _TROWEL_SHEET_MM, sand, wall.settings.seed)
                height, tone = trowelled(probe.least_detail)
                return probe.read(height) if name == "trowel" else probe.read_specks(tone)
            return over_wall(frame, wall.settings.seed, name, _OCTAVES[name])

        if max(frame.pixel_mm) > textures.GRAINS_IN_SIGHT * _SAND_SHEET_MM / textures.GRAINS_PER_SHEET:
            sand: Floats = np.zeros(frame.shape, np.float32)
        else:
            sand = _over_wall(frame, _SAND_SHEET_MM).read(textures.sand())
        lumps = _over_wall(frame, _LUMPS_SHEET_MM)
        return cls(sand, lumps.read(textures.clouds(lumps.detail)), source)

    @classmethod
    def sampled(cls, lumps: Floats, zones: Floats) -> "Weather":
        """For points that lie on no wall. Every field of zones is the same noise in another order."""
        plain = {"trowel_tone": 0.0, "to_crack": FAR}

        def source(name: str) -> Floats:
            if name in plain:
                return np.full_like(zones, plain[name])
            return np.roll(zones, 37 * [*_OCTAVES, "trowel"].index(name))

        return cls(np.zeros_like(lumps), lumps, source)

    def part(self, points: Integers) -> "Weather":
        """Some of the points, by flat index."""
        sand, lumps = self.sand.take(points), self.lumps.take(points)
        return Weather(sand, lumps, lambda name: getattr(self, name).take(points))

    @lazy
    def damp(self) -> Floats:
        """From a brick to a metre."""
        return self.source("damp")

    @lazy
    def decay(self) -> Floats:
        """Zones of a few stones, where age bites."""
        return self.source("decay")

    @lazy
    def swell(self) -> Floats:
        """As large as a trowel of mortar."""
        return self.source("swell")

    @lazy
    def runs(self) -> Floats:
        """Streaks down the wall."""
        return self.source("runs")

    @lazy
    def trowel(self) -> Floats:
        """The height of mortar pressed in by hand."""
        return self.source("trowel")

    @lazy
    def trowel_tone(self) -> Floats:
        return self.source("trowel_tone")

    @lazy
    def to_crack(self) -> Floats:
        """Millimetres, with a sign, to the middle of a joint that the wall may have cracked along."""
        return self.source("to_crack")


def decay_zones(wall: Wall, frame: Frame) -> Floats:
    return over_wall(frame, wall.settings.seed, "decay", _OCTAVES["decay"])


def damp_zones(wall: Wall, frame: Frame) -> Floats:
    return over_wall(frame, wall.settings.seed, "damp", _OCTAVES["damp"])


def _over_wall(frame: Frame, sheet_mm: float, sand: Floats | None = None, seed: int = 0) -> Probe:
    """Lays a sheet over the wall a whole number of times, so that it closes over a seamless border.

    From close, `sand` scatters the reading, which hides the texels. A `seed` slides the sheet along.
    """

    def lay(axis: Axis) -> tuple[Floats, float]:
        repeats = max(1, round(axis.wall_mm / sheet_mm))
        return axis.locate(repeats)[1] + seed * 25 % 64 / 64, repeats / axis.pixels

    (u, footprint_x), (v, footprint_y) = lay(frame.x), lay(frame.y)
    v, closeness = v[:, None], min(2 - 3 * SIDE * max(footprint_x, footprint_y), 1)
    if sand is not None and closeness > 0:
        other = _over_wall(frame, _SAND_SHEET_MM / 2).read(textures.grain())
        u, v = u + sand * (0.3 * closeness / SIDE), v + other * (0.35 * closeness / SIDE)
    return Probe(u, v, (footprint_x, footprint_y))
