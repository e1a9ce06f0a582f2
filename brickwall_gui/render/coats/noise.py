"""The noise that coats are made of. It lies on the wall, whatever the stones; deviations are about 1."""

from functools import cache

import numpy as np

from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.sampling.hashing import white_noise
from brickwall_gui.sampling.lazy import lazy
from brickwall_gui.sampling.noise import fractal, over_wall, scoops
from brickwall_gui.sampling.sheets import SIDE, Probe, Sheet

# No two of these widths of a sheet repeat together.
_GRIT_MM, _FINE_MM, _BROAD_MM, _STREAKS_MM = 310.0, 710.0, 2930.0, 1870.0
_ZONES = {(900.0, 900.0): 0.75, (330.0, 330.0): 0.65}
_SHARDS = 64  # across a sheet


class CoatNoise:
    """Each field is worked out when it is first asked for. Another seed gives other fields."""

    def __init__(self, frame: Frame, seed: int) -> None:
        self._frame, self._seed = frame, seed

    @lazy
    def grit(self) -> Floats:
        """Single grains and shoots, of a millimetre or two."""
        if max(self._frame.pixel_mm) > 12:
            return np.zeros(self._frame.shape, np.float32)
        return self._probe(_GRIT_MM).read(_grit())

    @lazy
    def fine(self) -> Floats:
        """From a pea to a thumb."""
        return self._fine.read(_fine())

    @lazy
    def cushions(self) -> Floats:
        """Domes of a finger's width that meet in creases."""
        return self._fine.read(_cushions())

    @lazy
    def flakes(self) -> Floats:
        """One value for each angular flake, of about a fingernail."""
        return self._fine.read(_shards())

    @lazy
    def broad(self) -> Floats:
        """From a thumb to a forearm."""
        return self._broad.read(_broad())

    @lazy
    def slabs(self) -> Floats:
        """One value for each angular slab, of half a hand."""
        return self._broad.read(_shards())

    @lazy
    def swells(self) -> Floats:
        """Smooth, from a hand to an arm."""
        return self._broad.read(_smooth())

    @lazy
    def streaks(self) -> Floats:
        """The tracks of running water."""
        return self._probe(_STREAKS_MM).read(_streaks())

    @lazy
    def zones(self) -> Floats:
        """From a brick to a metre or two. It never repeats."""
        return over_wall(self._frame, self._seed, "coat", _ZONES)

    @lazy
    def _fine(self) -> Probe:
        return self._probe(_FINE_MM)

    @lazy
    def _broad(self) -> Probe:
        return self._probe(_BROAD_MM)

    def _probe(self, sheet_mm: float) -> Probe:
        def lay(axis: Axis, step: float) -> tuple[Floats, float]:
            start = np.float32(self._seed * step % 1)
            if not axis.seamless:
                return (axis.centres_mm / sheet_mm % 1).astype(np.float32) + start, axis.pixel_mm / sheet_mm
            repeats = max(1, round(axis.wall_mm / sheet_mm))  # whole, so that it closes over the border
            return axis.locate(repeats)[1] + start, repeats / axis.pixels

        # Irrational steps give each seed a far-off place on the sheet.
        (u, footprint_x), (v, footprint_y) = lay(self._frame.x, 0.7549), lay(self._frame.y, 0.5698)
        return Probe(u, v[:, None], (footprint_x, footprint_y))


def _standard(field: Floats) -> Sheet:
    return Sheet((field - field.mean()) / field.std())


@cache
def _grit() -> Sheet:
    return _standard(fractal("coat grit", SIDE, 12, 2.6, 0.7))


def _swells() -> Floats:
    return fractal("coat broad", SIDE, 90, 2.2, 1.4)


@cache
def _fine() -> Sheet:
    return _standard(fractal("coat fine", SIDE, 45, 2.2, 1.15))


@cache
def _broad() -> Sheet:
    return _standard(_swells())


@cache
def _streaks() -> Sheet:
    return _standard(np.ascontiguousarray(fractal("coat streaks", SIDE, 40, 2.2, 1.25, 13).T))


def _bent(field: Floats, texels: float) -> Floats:
    """The field pushed about by so many texels, so that its straight creases wander."""
    straight, bend = np.arange(SIDE, dtype=np.float32) / SIDE, _swells() * (texels / SIDE)
    probe = Probe(straight + bend, straight[:, None] + bend[::-1, ::-1], (1 / SIDE, 1 / SIDE))
    return probe.read(Sheet(field))


@cache
def _cushions() -> Sheet:
    return _standard(_bent(-scoops("cushions", SIDE, 32, 0.2) - 0.5 * scoops("tufts", SIDE, 64, 0.2), 2.5))


@cache
def _smooth() -> Sheet:
    return _standard(fractal("coat swells", SIDE, 110, 6, 2.1))


@cache
def _shards() -> Sheet:
    return _standard(_bent(_cells(_SHARDS) + _cells(_SHARDS // 2), 0.7))


def _cells(count: int) -> Floats:
    """The value of the nearest of `count` x `count` scattered points."""
    random = white_noise(f"shards {count}", 3 * count, count).reshape(3, count, 1, count, 1)
    around = np.pad(random, ((0, 0), (1, 1), (0, 0), (1, 1), (0, 0)), "wrap")
    inside = (np.arange(SIDE // count, dtype=np.float32) + 0.5) * (count / SIDE) - 0.5
    nearest, value = np.full((2, count, len(inside), count, len(inside)), 9, np.float32)
    for row, column in np.ndindex(3, 3):
        x, y, own = around[:, row : row + count, :, column : column + count]
        across, down = inside - (0.45 * x + column - 1), inside[:, None, None] - (0.45 * y + row - 1)
        square = across * across + down * down
        np.copyto(value, own, where=square < nearest)
        np.minimum(nearest, square, out=nearest)
    return np.asarray(value.reshape(SIDE, SIDE))
