"""The sheets that faces and mortar are cut from.

Whatever has a threshold (pits, flecks, ledges) is baked at full detail, so that its reduced copies
average it truly and a small picture looks like a large one scaled down.
"""

from functools import cache, lru_cache

import numpy as np

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.render.arrays import Floats, blend, saturate, smoothstep
from brickwall_gui.render.noise import fractal, scoops, standardised
from brickwall_gui.render.sheets import Sheet

FEATURES_PER_SHEET = 8
GRAINS_PER_SHEET = 170


def _turned(field: Floats) -> Floats:
    """The same field upside down and mirrored, which serves as an unrelated one."""
    return field[::-1, ::-1]


def _clouds() -> Floats:
    return fractal("clouds", 110, 2.5, 1.3)


def _grit() -> Floats:
    return fractal("grit", 40, 2.2, 0.6)


@cache
def clouds() -> Sheet:
    return Sheet(_clouds())


@cache
def stains() -> Sheet:
    return Sheet(fractal("stains", 170, 2.5, 1.6))


@cache
def wobble() -> Sheet:
    return Sheet(fractal("wobble", 130, 5, 1.9))


@cache
def _flakes() -> Floats:
    flakes = 0.06 * _turned(_clouds()) + 0.12 * _turned(stains().texels)
    flakes -= scoops("flakes", 32, 0.35, 0.5)
    return flakes


@lru_cache(MAX_MATERIALS)
def chips(amount: float) -> Sheet:
    """How far a chip would reach in from an edge that passed here, in features."""
    return Sheet(np.maximum(_flakes() - (0.42 - 0.55 * amount), 0) * 0.24)


@cache
def _scars() -> Floats:
    return standardised(scoops("scars", 8, 0.2, 1.2) + 0.36 * scoops("small scars", 16, 0.25, 1.3))


@lru_cache(MAX_MATERIALS)
def relief(facets: float, layers: float) -> Sheet:
    """The shape of a face, with a deviation of about 1."""
    field = fractal("relief", 120, 3, 2.0).copy()
    if facets:
        blend(field, _scars(), facets)
    if layers:
        beds = 1.7 * fractal("beds", 90, 2.5, 2.0, 2.5) + 0.3 * field
        ledge = np.floor(beds)
        blend(field, (ledge + smoothstep((beds - ledge - 0.78) * 4.5)) * 0.55 + 0.12 * field, layers)
    return Sheet(field)


@lru_cache(MAX_MATERIALS)
def pits(amount: float) -> Sheet:
    """Depth of holes and creases, 0..1, on the scale of grains."""
    gathering = 0.3 * _turned(stains().texels)
    holes = fractal("holes", 16, 7, 1.0, 1.25) + gathering + 0.2 * _grit()
    creases = fractal("creases", 22, 6, 1.4, 3.5) - gathering + 0.15 * _grit()
    return Sheet(smoothstep((np.maximum(holes, creases - 0.15) - (3.1 - 1.6 * amount**0.5)) * 1.1))


@cache
def grain() -> Sheet:
    return Sheet(_grit())


@lru_cache(MAX_MATERIALS)
def flecks(grain: float, speckle: float) -> Sheet:
    """Change of brightness from grain to grain."""
    field = (0.06 * grain) * (0.6 * _grit() + _turned(_grit()))
    if speckle:
        crystals = fractal("crystals", 10, 4.5, 0.8) + 0.25 * _grit()
        rarity = 2.7 - 1.9 * speckle
        field -= 0.62 * saturate((crystals - rarity) * 3)
        field += 0.38 * saturate((_turned(crystals) - rarity + 0.1) * 3)
    return Sheet(field - field.mean())


@cache
def sand() -> Sheet:
    """Mortar: fine sand with a few larger stones and voids."""
    coarse = fractal("crystals", 10, 4.5, 0.8)
    return Sheet(0.7 * _grit() + 2.0 * (saturate((coarse - 1.5) * 2) - saturate((-coarse - 1.9) * 2)))
