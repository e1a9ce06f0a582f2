"""The kinds of face that a stone can have, and the broken rock under them, baked into sheets.

A face is a height and a tone. The tone is darker in the height's own hollows, so colour follows relief.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.sampling.arrays import Floats, positive, saturate, step
from brickwall_gui.sampling.fracture import crumples, knapped, shaken, shards, shifted, softened
from brickwall_gui.sampling.noise import fractal
from brickwall_gui.sampling.sheets import SIDE, Sheet
from brickwall_gui.wall.materials import Face


class Faces(NamedTuple):
    """Sheets with a page for each kind of face."""

    height: Sheet  # in full-detail texels, so that slopes are the same at every feature size
    tone: Sheet  # change of brightness


def _zones(side: int, number: int) -> Floats:
    return shifted(fractal("zones", side, 130, 8, 1.6), number)


def _rough(side: int, number: int) -> Floats:
    return shifted(fractal("rough", side, 40, 2.2, 1.15), number)


def _fine(side: int, number: int) -> Floats:
    return shifted(fractal("fine", side, 9, 2.2, 0.8), number)


def _knobs(side: int, number: int) -> Floats:
    """Crumbly ground: little shelves with sharp hollows between, where plain noise would look like felt."""
    rough = _rough(side, number)
    shelves = step(rough, -0.9, 2.2) + step(rough, 0.1, 2.2) + step(rough, 1, 2.2) - 1.5
    return 0.9 * shelves + 0.35 * rough + 0.22 * _fine(side, number)


@cache
def _chunks(side: int) -> Floats:
    """Broken stone in three sizes, rougher in some parts than in others."""
    small = 0.9 * shards(side, 37, 31, 3, -1) + 0.7 * crumples(side, 47, 4, 1)
    small *= saturate(0.55 + 0.35 * _zones(side, 1))
    return small + 1.9 * shards(side, 13, 15, 2, 1, 0.3) + 2.2 * crumples(side, 13, 1, 1)


def _pores(side: int, number: int, level: float) -> Floats:
    """Holes of many sizes, 0..1 deep, that gather in clusters."""
    gathering = 0.6 * _zones(side, number)
    small = step(_fine(side, number) + gathering, level, 1.4)
    large = shifted(fractal("vesicles", side, 22, 6, 1.0, 1.25), number) + 0.3 * _fine(side, number + 1)
    return np.maximum(0.6 * small, step(large + gathering, level + 0.3, 1.3))


def _smooth(side: int) -> tuple[Floats, Floats]:
    pores = _pores(side, 2, 2.9)
    skin = step(_zones(side, 3) + 0.35 * _rough(side, 3), 0.9, 5)
    height = 0.22 * shifted(_chunks(side), 3) + 0.13 * _rough(side, 2) - 1.5 * pores - 0.45 * skin
    return height, 0.06 * skin - 0.12 * pores


def _creased(side: int) -> tuple[Floats, Floats]:
    folds = fractal("folds", side, 50, 11, 1.9, 2.4) + 0.09 * _rough(side, 4)
    where = step(_zones(side, 4), 0.35, 0.9)
    crease, pores = saturate(1 - 7 * np.abs(folds)) * where, _pores(side, 5, 2.5)
    height = step(folds, 0, 5) * where * 0.9 - 0.9 * crease + 0.24 * _rough(side, 5) - 1.3 * pores
    return height, -0.16 * crease - 0.1 * pores


def _dragged(side: int) -> tuple[Floats, Floats]:
    lines = fractal("drags", side, 14, 2.6, 0.9, 5)
    tears = step(lines + 0.6 * _fine(side, 6) + 0.5 * _zones(side, 6), 1.9, 1.2)
    return 0.22 * lines + 0.17 * _rough(side, 6) - 1.2 * tears, 0.02 * lines - 0.2 * tears


def _pitted(side: int) -> tuple[Floats, Floats]:
    pores = _pores(side, 7, 2.15)
    height = 0.7 * shifted(_chunks(side), 7) + _knobs(side, 7) * saturate(0.75 + 0.3 * _zones(side, 7))
    return height - 2.4 * pores, -0.08 * pores


def _crusted(side: int) -> tuple[Floats, Floats]:
    decay = 0.8 * _zones(side, 8) + 0.4 * _rough(side, 8) + 0.25 * shifted(_chunks(side), 8)
    gone, deeper = step(decay, 0.1, 6), step(decay, 0.9, 5)
    height = (
        _knobs(side, 9) * (0.15 + 0.45 * gone)
        + 0.3 * shifted(_chunks(side), 9)
        - 1.2 * gone
        - deeper
        - 1.4 * _pores(side, 9, 2.6)
    )
    return height, 0.13 * gone + 0.05 * deeper + 0.04 * gone * _fine(side, 8)


def _tooled(side: int) -> tuple[Floats, Floats]:
    u, v = shaken(side, 1.6, 10)
    strokes = u * 58 + v * 30 + shards(side, 7, 11, 10, 0, 1)
    groove = np.abs(strokes - np.floor(strokes) - 0.5) * 4 - 1
    groove *= saturate(0.55 + 0.3 * _zones(side, 10) + 0.3 * _rough(side, 10)) * (side / SIDE) ** 2
    return 0.8 * groove + 0.3 * _rough(side, 11) + 0.3 * shifted(_chunks(side), 10), 0.01 * groove


def _split(side: int) -> tuple[Floats, Floats]:
    height = _chunks(side) + _knobs(side, 12) * saturate(0.42 + 0.2 * _zones(side, 1))
    return height - 1.5 * _pores(side, 12, 3), 0.07 * shards(side, 13, 15, 2, 1, 1)


def _bedded(side: int) -> tuple[Floats, Floats]:
    thick, thin = shards(side, 9, 31, 13, 0, 0.9), shards(side, 23, 83, 14, 0, 0.9)
    thin *= saturate(0.6 + 0.35 * _zones(side, 13))
    height = 2.3 * thick + 0.9 * thin + 0.33 * _knobs(side, 13) + 0.75 * shifted(_chunks(side), 13)
    height -= 2 * _pores(side, 14, 2.6)
    return height, 0.06 * thick + 0.05 * thin


_RECIPES: dict[Face, Callable[[int], tuple[Floats, Floats]]] = {
    "smooth": _smooth,
    "creased": _creased,
    "dragged": _dragged,
    "pitted": _pitted,
    "crusted": _crusted,
    "tooled": _tooled,
    "split": _split,
    "bedded": _bedded,
}


@cache
def _face(side: int, kind: Face) -> tuple[Floats, Floats]:
    height, tone = _RECIPES[kind](side)
    near = softened(height)
    around = softened(near, max(1, 3 * side // SIDE))
    tone += (
        0.11 * (height - around).clip(-2.2, 0.8)
        + 0.04 * _fine(side, 15)
        + 0.035 * _knobs(side, 16)
        + 0.035 * shifted(_chunks(side), 15)
    )
    height = 0.75 * height + 0.25 * near
    return height - height.mean(), tone - tone.mean()


@lru_cache(MAX_MATERIALS)
def faces(side: int, kinds: tuple[Face, ...]) -> Faces:
    heights, tones = zip(*(_face(side, kind) for kind in kinds), strict=True)
    return Faces(Sheet(np.array(heights)), Sheet(np.array(tones)))


@cache
def rock(side: int) -> Sheet:
    """Large scoops, ridges and steps, with a deviation of about 1."""
    steps = softened(softened(shards(side, 6, 7, 23, 0, 0.35)), max(1, 2 * side // SIDE))
    height = 1.5 * knapped(side, 80, 44, 20) + 0.55 * knapped(side, 110, 17, 21) + 0.4 * steps
    height += 0.75 * crumples(side, 5, 22, 1) + 0.42 * crumples(side, 11, 27, -1)
    return Sheet(1.35 * (height - height.mean()))


@cache
def spots(side: int) -> Sheet:
    """Noise as strong in specks as in patches, so that what grows where it is high has a frayed rim."""
    return Sheet(0.55 * _rough(side, 17) + 0.72 * _fine(side, 18) + 0.42 * _zones(side, 19))


@cache
def trowel(side: int) -> Sheet:
    """The height of pressed mortar, with a deviation of about 1: smears with a lip, crumbs and voids."""
    smears = (
        1.3 * shards(side, 9, 11, 24, 1, 0.45) + 0.5 * _zones(side, 24) + 0.45 * shifted(_chunks(side), 24)
    )
    crumbs = _knobs(side, 25) * positive(0.22 + 0.2 * _zones(side, 25)) - 2 * _pores(side, 26, 2.5)
    return Sheet(0.5 * (smears + softened(smears)) + crumbs)
