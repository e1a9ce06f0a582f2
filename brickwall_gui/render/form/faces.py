"""The kinds of face that a stone can have, and the broken rock under them, baked into sheets.

A face is a height and a tone. The tone is darker in the height's own hollows, so colour follows relief.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple, get_args

import numpy as np

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.render.form.grounds import coarse, fine, knobs, vesicles, zones
from brickwall_gui.sampling.arrays import Floats, saturate, step
from brickwall_gui.sampling.fracture import crumples, knapped, shaken, shards, shifted, softened
from brickwall_gui.sampling.noise import fractal
from brickwall_gui.sampling.sheets import SIDE, Sheet
from brickwall_gui.wall.materials.material import Face

# How far, in radians, each kind may be turned on its stone.
SLANTS: dict[Face, float] = dict.fromkeys(get_args(Face), 3.1) | {
    "creased": 0.2,
    "dragged": 0.1,
    "bedded": 0.5,
}


class Faces(NamedTuple):
    """Sheets with a page for each kind of face."""

    height: Sheet  # in full-detail texels, so that slopes are the same at every feature size
    tone: Sheet  # change of brightness


@cache
def _chunks(side: int) -> Floats:
    """Broken stone in three sizes, rougher in some parts than in others."""
    small = 0.6 * shards(side, 37, 31, 3, -1) + 0.7 * crumples(side, 47, 4, 1)
    small *= saturate(0.4 + 0.45 * zones(side, 1))
    return np.asarray(small + 2.6 * crumples(side, 13, 1, 1) + 1.3 * crumples(side, 23, 2))


def _smooth(side: int) -> tuple[Floats, Floats]:
    pores = vesicles(side, 2, 2.9)
    skin = step(zones(side, 3) + 0.35 * coarse(side, 3), 0.9, 5)
    height = 0.22 * shifted(_chunks(side), 3) + 0.13 * coarse(side, 2) - 1.5 * pores - 0.45 * skin
    return height, 0.06 * skin - 0.12 * pores


def _creased(side: int) -> tuple[Floats, Floats]:
    folds = fractal("folds", side, 50, 11, 1.9, 2.4) + 0.09 * coarse(side, 4)
    where = step(zones(side, 4), 0.35, 0.9)
    crease, pores = saturate(1 - 7 * np.abs(folds)) * where, vesicles(side, 5, 2.5)
    height = step(folds, 0, 5) * where * 0.9 - 0.9 * crease + 0.24 * coarse(side, 5) - 1.3 * pores
    return height, -0.16 * crease - 0.1 * pores


def _dragged(side: int) -> tuple[Floats, Floats]:
    lines = fractal("drags", side, 14, 2.6, 0.9, 5)
    tears = step(lines + 0.6 * fine(side, 6) + 0.5 * zones(side, 6), 1.9, 1.2)
    return 0.22 * lines + 0.17 * coarse(side, 6) - 1.2 * tears, 0.02 * lines - 0.2 * tears


def _pitted(side: int) -> tuple[Floats, Floats]:
    pores = vesicles(side, 7, 1.95)
    height = 0.7 * shifted(_chunks(side), 7) + knobs(side, 7) * saturate(0.22 + 0.35 * zones(side, 7))
    caves = step(
        shifted(fractal("caves", side, 34, 11, 1.2, 1.4), 7) + 0.3 * coarse(side, 7) + 0.4 * zones(side, 7),
        2.5,
        2,
    )
    return height - 2.4 * pores - 3 * caves, -0.1 * pores - 0.2 * caves


def _crusted(side: int) -> tuple[Floats, Floats]:
    decay = 0.8 * zones(side, 8) + 0.4 * coarse(side, 8) + 0.25 * shifted(_chunks(side), 8)
    gone, deeper = step(decay, 0.1, 6), step(decay, 0.9, 5)
    height = (
        knobs(side, 9) * (0.05 + 0.45 * gone)
        + 0.3 * shifted(_chunks(side), 9)
        - 1.2 * gone
        - deeper
        - 1.4 * vesicles(side, 9, 2.6)
    )
    return height, 0.13 * gone + 0.05 * deeper + 0.04 * gone * fine(side, 8)


def _tooled(side: int) -> tuple[Floats, Floats]:
    u, v = shaken(side, 1.6, 10)
    strokes = u * 58 + v * 30 + shards(side, 7, 11, 10, 0, 1)
    groove = np.abs(strokes - np.floor(strokes) - 0.5) * 4 - 1
    groove *= saturate(0.55 + 0.3 * zones(side, 10) + 0.3 * coarse(side, 10)) * (side / SIDE) ** 2
    return 0.8 * groove + 0.3 * coarse(side, 11) + 0.3 * shifted(_chunks(side), 10), 0.01 * groove


def _split(side: int) -> tuple[Floats, Floats]:
    flakes = knapped(side, 190, 13, 28, 1.3)
    height = _chunks(side) + 3.8 * flakes + knobs(side, 12) * saturate(0.17 + 0.3 * zones(side, 1))
    return height - 2 * vesicles(side, 12, 2.8), 0.05 * step(flakes, -0.1, -9)


def _bedded(side: int) -> tuple[Floats, Floats]:
    thick, thin = shards(side, 9, 31, 13, 0, 0.9), shards(side, 23, 83, 14, 0, 0.9)
    thin *= saturate(0.6 + 0.35 * zones(side, 13))
    height = (
        2.3 * thick * saturate(0.7 + 0.4 * zones(side, 14))
        + 1.15 * thin
        + knobs(side, 13) * saturate(0.15 + 0.2 * zones(side, 12))
        + 0.75 * shifted(_chunks(side), 13)
    )
    height -= 2 * vesicles(side, 14, 2.6)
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
        0.1 * (height - around).clip(-2.6, 0.15)
        + 0.02 * fine(side, 15)
        + 0.05 * softened(knobs(side, 16)) * saturate(0.55 + 0.45 * zones(side, 16))
    )
    height = 0.9 * height + 0.1 * near
    return height - height.mean(), tone - tone.mean()


@lru_cache(MAX_MATERIALS)
def faces(side: int, kinds: tuple[Face, ...]) -> Faces:
    heights, tones = zip(*(_face(side, kind) for kind in kinds), strict=True)
    return Faces(Sheet(np.array(heights)), Sheet(np.array(tones)))


@cache
def rock(side: int) -> Sheet:
    """Large scoops, ridges and steps, with a deviation of about 1."""
    steps = softened(softened(shards(side, 6, 7, 23, 0, 0.35)), max(1, 2 * side // SIDE))
    height = 1.7 * knapped(side, 60, 40, 20) + 0.55 * knapped(side, 50, 19, 21) + 0.42 * steps
    height += 0.6 * crumples(side, 5, 22, 1) + 0.22 * crumples(side, 11, 27, -1)
    return Sheet(1.35 * (height - height.mean()))


@cache
def spots(side: int) -> Sheet:
    """Noise as strong in specks as in patches, so that what grows where it is high has a frayed rim."""
    return Sheet(0.55 * coarse(side, 17) + 0.72 * fine(side, 18) + 0.42 * zones(side, 19))
