"""The sheets that faces and mortar are cut from.

Whatever has a threshold (pits, flecks, ledges) is baked at full detail, so that its reduced copies
average it truly and a small picture looks like a large one scaled down.
"""

from functools import cache, lru_cache

import numpy as np

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.render.arrays import Floats, blend, saturate
from brickwall_gui.render.noise import fractal, scoops, standardised
from brickwall_gui.render.sheets import SIDE, Probe, Sheet

FEATURES_PER_SHEET = 8
GRAINS_PER_SHEET = 170


def _turned(field: Floats) -> Floats:
    """The same field upside down and mirrored, which serves as an unrelated one."""
    return field[::-1, ::-1]


def _step(field: Floats, level: float, sharpness: float) -> Floats:
    return saturate((field - level) * sharpness + 0.5)


def _clouds() -> Floats:
    return fractal("clouds", 110, 2.2, 1.2)


def _grit() -> Floats:
    return fractal("grit", 40, 2.2, 0.6)


def _crystals() -> Floats:
    return fractal("crystals", 12, 4, 0.8)


def _swells() -> Floats:
    return fractal("swells", 130, 5, 1.9)


@cache
def clouds() -> Sheet:
    """Soft clouds, and patches with a definite edge, without which a face looks airbrushed."""
    other = _turned(_clouds())
    return Sheet(0.85 * _clouds() + 1.1 * (_step(other, 0.9, 4) - _step(-other, 0.9, 4)))


@cache
def stains() -> Sheet:
    return Sheet(fractal("stains", 170, 2.5, 1.55))


@cache
def wobble() -> Sheet:
    return Sheet(_swells())


@cache
def _flakes() -> Floats:
    flakes = 0.05 * _turned(_clouds()) + 0.13 * _turned(stains().texels)
    flakes -= scoops("flakes", 32, 0.25)
    return flakes


@lru_cache(MAX_MATERIALS)
def chips(amount: float) -> Sheet:
    """How far a chip would reach in from an edge that passed here, in features."""
    return Sheet((_flakes() - (0.24 - 0.55 * amount)).clip(0, np.inf) * 0.22)


@cache
def _scars() -> Floats:
    """Conchoidal fractures in three sizes, bent so that their ridges are not straight."""
    scars = scoops("scars", 8, 0.15) + 0.55 * scoops("scars", 16, 0.15) + 0.16 * scoops("scars", 32, 0.15)
    straight = np.arange(SIDE, dtype=np.float32) / SIDE
    bent = Probe(
        straight + 0.006 * _swells(), straight[:, None] + 0.006 * _turned(_swells()), (1 / SIDE, 1 / SIDE)
    )
    return standardised(bent.read(Sheet(scars)))


@lru_cache(MAX_MATERIALS)
def relief(facets: float, layers: float, polish: float) -> Sheet:
    """The shape of a face, with a deviation of about 1. `polish` takes out the small bumps."""
    field = fractal("relief", 70, 3, 1.85).copy()
    if polish:
        blend(field, fractal("ripples", 70, 22, 1.9), polish)
    if facets:
        blend(field, _scars(), facets)
    if layers:
        field *= 1 - 0.55 * layers
        field += layers**0.5 * (_ledges(14, _beds()) + 0.45 * _ledges(37, 1.7 * _turned(_beds())))
    return Sheet(field)


def _beds() -> Floats:
    return fractal("beds", 150, 2.2, 1.75, 2.0)


def _ledges(count: int, wander: Floats) -> Floats:
    """Sheets that overlap like scales: each rises gently, then breaks off. Their edges fade in and out."""
    beds = wander * 0.7 + np.arange(SIDE, dtype=np.float32)[:, None] * (count / SIDE)
    rise = beds - np.floor(beds)
    ledges: Floats = rise - saturate((rise - 0.93) / 0.07) - 0.46
    return ledges * _step(wander[:, ::-1], -0.3, 0.7) * 1.3


@cache
def dabs() -> Sheet:
    """Overlapping strokes of a flat brush, each of one tone."""
    strokes = fractal("strokes", 60, 12, 1.6, 2.2) + 0.12 * fractal("bristles", 8, 2.5, 1, 9)
    field = np.zeros_like(strokes)
    for coat, tone in zip(
        (strokes, -strokes, _turned(strokes), -strokes[::-1]), (1, -1, 0.5, -0.5), strict=True
    ):
        blend(field, tone, 0.75 * _step(coat, 0.6, 5))
    return Sheet(field)


@lru_cache(MAX_MATERIALS)
def pits(amount: float) -> Sheet:
    """Depth of pores, holes and the curved creases of moulded clay, 0..1, on the scale of grains."""
    gathering = 0.4 * _turned(stains().texels) + 1.7 * amount**0.5
    pores = _step(_crystals()[::-1] + gathering, 3.4, 1.6) * 0.55
    holes = _step(fractal("holes", 30, 5, 1.3, 1.3) + 0.25 * _grit() + 0.5 * gathering, 3.3, 1.3)
    folds = np.abs(fractal("creases", 70, 12, 2.0, 2.2) + 0.06 * _grit())
    creases = saturate(_step(_swells() + 0.2 * _clouds(), 2.9 - 2.6 * amount, 0.8) - 6 * folds) * 0.75
    return Sheet(np.maximum(np.maximum(pores, holes), creases))


@cache
def grain() -> Sheet:
    return Sheet(_grit())


@lru_cache(MAX_MATERIALS)
def flecks(grain: float, speckle: float) -> Sheet:
    """Change of brightness from grain to grain."""
    field = (0.075 * grain) * (0.5 * _grit() + _turned(_grit()))
    if speckle:
        crystals = _crystals() + 0.3 * _grit()
        rarity = 2.9 - 1.9 * speckle**0.7
        field -= _step(crystals, rarity, 3) * (0.42 + 0.12 * _crystals()[:, ::-1])
        field += _step(_turned(crystals), rarity - 0.2, 3) * (0.28 + 0.1 * _crystals()[::-1])
    return Sheet(field - field.mean())


@cache
def sand() -> Sheet:
    """Mortar: fine sand with a few larger stones and voids."""
    stones = _crystals() + 0.3 * _turned(_clouds())
    return Sheet(0.8 * _grit() + 2.2 * (_step(stones, 1.8, 2) - _step(-stones, 2.1, 2)))
