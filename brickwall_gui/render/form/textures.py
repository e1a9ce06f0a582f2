"""The sheets that faces and mortar are cut from.

Whatever has a threshold (pits, flecks, ledges) is baked in, so that reduced copies average it truly and a
small picture looks like a large one scaled down. Sheets of features take a `side`: see `Probe.detail`.
"""

from functools import cache, lru_cache

import numpy as np

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.sampling.arrays import Floats, blend, positive, saturate, step
from brickwall_gui.sampling.noise import fractal, scoops
from brickwall_gui.sampling.sheets import SIDE, Probe, Sheet

FEATURES_PER_SHEET = 8
GRAINS_PER_SHEET = 170
GRAINS_IN_SIGHT = 5.5  # with more than this many across a pixel, they have averaged out

_KEPT = MAX_MATERIALS + 8  # sheets of each kind that depend on a material's numbers


def _turned(field: Floats) -> Floats:
    """The same field upside down and mirrored, which serves as an unrelated one."""
    return field[::-1, ::-1]


def _clouds(side: int) -> Floats:
    return fractal("clouds", side, 110, 2.2, 1.2)


def _stains(side: int) -> Floats:
    return fractal("stains", side, 170, 2.5, 1.55)


def _swells(side: int) -> Floats:
    return fractal("swells", side, 130, 5, 1.9)


@cache
def clouds(side: int) -> Sheet:
    """Soft clouds, and patches with a definite edge, without which a face looks airbrushed."""
    other = _turned(_clouds(side))
    return Sheet(0.85 * _clouds(side) + 1.1 * (step(other, 0.9, 4) - step(other, -0.9, -4)))


@cache
def stains(side: int) -> Sheet:
    return Sheet(_stains(side))


@cache
def wobble(side: int) -> Sheet:
    return Sheet(_swells(side))


@cache
def _flakes(side: int) -> Floats:
    """High in shell-like scoops that gather in patches, where chips come off first."""
    flakes = _turned(0.05 * _clouds(side) + 0.13 * _stains(side))
    flakes -= scoops("flakes", side, 32, 0.25)
    return flakes


@lru_cache(_KEPT)
def chips(side: int, amount: float) -> Sheet:
    """How far a chip would reach in from an edge that passed here, in features."""
    return Sheet(positive(_flakes(side) - (0.24 - 0.55 * amount)) * 0.22)


@cache
def _scars(side: int) -> Floats:
    """Shell-like fractures in three sizes, bent so that their ridges are not straight."""
    scars = np.full((side, side), -1.7, np.float32)
    for count, depth in ((8, 6.0), (16, 3.3), (32, 1.0)):
        scars += depth * scoops("scars", side, count, 0.15)
    straight, bend = np.arange(side, dtype=np.float32) / side, 0.006 * _swells(side)
    bent = Probe(straight + bend, straight[:, None] + _turned(bend), (1 / side, 1 / side), side)
    return bent.read(Sheet(scars))


@lru_cache(_KEPT)
def relief(side: int, facets: float, layers: float, polish: float) -> Sheet:
    """The shape of a face, with a deviation of about 1. `polish` takes out the small bumps."""
    field = fractal("relief", side, 70, 3, 1.85).copy()
    if polish:
        blend(field, fractal("ripples", side, 70, 22, 1.9), polish)
    if facets:
        blend(field, _scars(side), facets)
    if layers:
        # Layers take over from the bumps.
        field *= 1 - 0.55 * layers
        field += layers**0.5 * _cleavage(side)
    return Sheet(field)


@cache
def _cleavage(side: int) -> Floats:
    """Thick ledges and thin ones, along wandering beds."""
    beds = fractal("beds", side, 150, 2.2, 1.75, 2.0)
    return _ledges(14, beds, 0.16) + 0.45 * _ledges(37, 1.7 * _turned(beds), 0.3)


def _ledges(count: int, wander: Floats, scarp: float) -> Floats:
    """Sheets that overlap like scales: each rises gently, then breaks off over the share `scarp`."""
    beds = wander * 0.7 + np.arange(len(wander), dtype=np.float32)[:, None] * (count / len(wander))
    rise = beds - np.floor(beds)
    ledges: Floats = rise - step(rise, 1 - scarp / 2, 1 / scarp) - (1 - scarp) / 2
    return ledges * step(wander[:, ::-1], -0.3, 0.7) * 1.5


@cache
def dabs(side: int) -> Sheet:
    """Overlapping strokes of a flat brush, each of one tone."""
    strokes = fractal("strokes", side, 60, 12, 1.6, 2.2) + 0.12 * fractal("bristles", side, 8, 2.5, 1, 9)
    field = np.zeros_like(strokes)
    # Light and dark strokes, then half tones, each letting a quarter of the last show.
    for coat, tone in ((strokes, 1), (-strokes, -1), (_turned(strokes), 0.5), (-strokes[::-1], -0.5)):
        blend(field, tone, 0.75 * step(coat, 0.6, 5))
    return Sheet(field)


def _grit() -> Floats:
    return fractal("grit", SIDE, 40, 2.2, 0.6)


def _crystals() -> Floats:
    return fractal("crystals", SIDE, 12, 4, 0.8)


@cache
def grain() -> Sheet:
    return Sheet(_grit())


@lru_cache(_KEPT)
def pits(amount: float) -> Sheet:
    """Depth of pores, holes and the curved creases of moulded clay, 0..1."""
    # All three gather in patches, and spread as the amount grows.
    gathering = 0.4 * _turned(_stains(SIDE)) + 1.7 * amount**0.5
    # Shallow pores of a grain or two, and deep holes of several.
    pores = step(_crystals()[::-1] + gathering, 3.4, 1.6) * 0.55
    holes = step(fractal("holes", SIDE, 30, 5, 1.3, 1.3) + 0.25 * _grit() + 0.5 * gathering, 3.3, 1.3)
    # Creases run where a long noise passes 0, in some zones only.
    folds = np.abs(fractal("creases", SIDE, 70, 12, 2.0, 2.2) + 0.06 * _grit())
    creased = step(_swells(SIDE) + 0.2 * _clouds(SIDE), 2.9 - 2.6 * amount, 0.8)
    return Sheet(np.maximum(np.maximum(pores, holes), saturate(creased - 6 * folds) * 0.75))


@lru_cache(_KEPT)
def flecks(grain: float, speckle: float) -> Sheet:
    """Change of brightness from grain to grain."""
    field = (0.075 * grain) * (0.5 * _grit() + _turned(_grit()))
    if speckle:
        # Dark crystals, and a few more pale ones, each of its own strength.
        crystals = _crystals() + 0.3 * _grit()
        rarity = 2.9 - 1.9 * speckle**0.7
        field -= step(crystals, rarity, 3) * (0.42 + 0.12 * _crystals()[:, ::-1])
        field += step(_turned(crystals), rarity - 0.2, 3) * (0.28 + 0.1 * _crystals()[::-1])
    return Sheet(field - field.mean())


@cache
def sand() -> Sheet:
    """Mortar: fine sand with a few larger stones and voids."""
    stones = _crystals() + 0.3 * _turned(_clouds(SIDE))
    return Sheet(0.8 * _grit() + 2.2 * (step(stones, 1.8, 2) - step(stones, -2.1, -2)))
