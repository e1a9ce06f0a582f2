"""The kinds of face that a stone can have, and the broken rock under them, baked into sheets.

A face is a height and a tone. The tone is darker in the height's own hollows, so colour follows relief.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple, get_args

import numpy as np

from brickwall_gui.render.form.fields import broken, coarse, fine, ledges, pinholes, zones
from brickwall_gui.sampling.arrays import Floats, saturate, step
from brickwall_gui.sampling.fracture import bowls, chisel_marks, chunks, pores, shifted, softened
from brickwall_gui.sampling.noise import fractal
from brickwall_gui.sampling.sheets import SIDE, Sheet, baked
from brickwall_gui.wall.materials.material import Face

# How far, in radians, each kind may be turned on its stone.
SLANTS: dict[Face, float] = dict.fromkeys(get_args(Face), 3.1) | {
    "creased": 0.2,
    "dragged": 0.1,
    "bedded": 0.25,
    "pitted": 0.3,
}


class Faces(NamedTuple):
    """Sheets with a page for each kind of face."""

    height: Sheet  # in full-detail texels, so that slopes are the same at every feature size
    tone: Sheet  # change of brightness
    marks: Sheet  # where stains and growths take hold first; a deviation of about 1


def _smooth(side: int) -> tuple[Floats, Floats]:
    """Nearly flat, with a few paler patches where the skin has worn off."""
    skin = step(zones(side, 3) + 0.35 * coarse(side, 3), 1.1, 5)
    height = broken(side, 3, {5: 0.12, 22: -0.12}) + 1.2 * ledges(side, 2) - 0.7 * pinholes(side, 2)
    return height - 0.5 * skin, 0.06 * skin


def _creased(side: int) -> tuple[Floats, Floats]:
    """Moulded clay: in some zones it has folded over itself, in a step with a dark line along it."""
    folds = fractal("folds", side, 50, 11, 1.9, 2.4) + 0.09 * coarse(side, 4)
    where = step(zones(side, 4), 0.5, 0.9)
    crease = saturate(1 - 7 * np.abs(folds)) * where
    height = step(folds, 0, 5) * where * 0.9 - 1.1 * crease - pinholes(side, 5)
    return height + broken(side, 4, {5: -0.3, 10: 0.2, 22: -0.15}), -0.1 * crease


def _dragged(side: int) -> tuple[Floats, Floats]:
    """Wire-cut clay: fine parallel lines, and tears where the wire caught a grain."""
    lines = fractal("drags", side, 14, 2.6, 0.9, 5)
    tears = step(lines + 0.6 * fine(side, 6) + 0.5 * zones(side, 6), 1.9, 1.2)
    return 0.16 * lines + broken(side, 6, {5: 0.25, 22: 0.1}) - 1.2 * tears, 0.02 * lines - 0.1 * tears


def _pitted(side: int) -> tuple[Floats, Floats]:
    """Holes of three sizes, which gather along level seams, where the stone also crumbles."""
    odds = 0.75 * shifted(fractal("seams", side, 150, 12, 1.6, 2.2), 7) - 0.25
    holes = pores(side, 1.5, 7000, odds) + pores(side, 2.8, 2200, odds - 0.3, 1.8)
    holes = holes * (0.7 + 0.2 * coarse(side, 7)) + pores(side, 5, 160, odds - 0.55, 2.2)
    crumbling = broken(side, 7, {5: 0.7, 10: 0.6}) * saturate(0.7 + odds)
    return _flakes(side, 7) * 0.7 + crumbling - holes, -0.015 * holes


def _crusted(side: int) -> tuple[Floats, Floats]:
    """A crust that has come off in two layers, over stone that is rougher and paler."""
    decay = 0.8 * zones(side, 8) + 0.25 * coarse(side, 8) + broken(side, 8, {10: 0.3, 38: 0.1})
    gone, deeper = step(decay, 0.3, 6), step(decay, 1.1, 5)
    height = broken(side, 9, {5: 0.7, 10: 0.6, 22: 0.3}) * (0.3 + 0.7 * gone)
    return height - 1.2 * gone - deeper - pinholes(side, 9), 0.12 * gone + 0.05 * deeper


def _tooled(side: int) -> tuple[Floats, Floats]:
    """Short chisel strokes over a broken face."""
    strokes = chisel_marks(side, 0.6 * zones(side, 10) + 0.3)
    return _flakes(side, 10) * 0.5 - 0.9 * strokes - 0.7 * pinholes(side, 10), 0.02 * strokes


def _split(side: int) -> tuple[Floats, Floats]:
    """Flakes and small chunks, a little darker where they stand out."""
    flakes = _flakes(side, 12)
    return flakes + broken(side, 12, {5: 0.35, 10: -0.15}) - 0.5 * pinholes(side, 12), -0.012 * flakes


def _bedded(side: int) -> tuple[Floats, Floats]:
    """Long level chunks and ledges, in bands of tone."""
    beds = broken(side, 13, {5: 0.8, 10: 0.75, 38: 0.6}, bedded=True)
    return beds + broken(side, 13, {5: 0.5, 10: 0.25}) + 1.5 * ledges(side, 13), 0.02 * shifted(beds, 5)


def _flakes(side: int, number: int) -> Floats:
    """What any stone has where it was broken."""
    scars = broken(side, number, {5: 0.2, 22: -0.22, 38: -0.25, 76: 0.24})
    return np.asarray(scars + 2 * ledges(side, number))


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
def _face(side: int, kind: Face) -> tuple[Floats, Floats, Floats]:
    """The height, tone and marks of one kind."""
    height, tone = _RECIPES[kind](side)
    near = softened(height)
    around = softened(near, max(1, 3 * side // SIDE))
    # Hollows are darker, broad and fine ones alike, and all of it is grainy.
    tone += 0.1 * (height - around + 0.35).clip(-3, 0) + 0.16 * (height - near).clip(-1.5, 0.5)
    tone += 0.04 * fine(side, 15) + 0.012 * coarse(side, 16)
    # Marks follow noise of every size, the stone's own chunks or beds, and its hollows.
    veins = shifted(chunks(side, 10, bedded=kind == "bedded"), 17) * (0.5 if kind == "bedded" else 0.35)
    marks = 0.3 * coarse(side, 17) + 0.5 * fine(side, 18) + 0.42 * zones(side, 19) + 0.7 * veins
    marks += 0.7 * (around - height).clip(-2, 2)
    height += 0.4 * (height - near) + 0.11 * fine(side, 14)  # reading it will blur it again
    return height - height.mean(), tone - tone.mean(), marks


@baked
def faces(side: int, kinds: tuple[Face, ...]) -> Faces:
    fields = zip(*(_face(side, kind) for kind in kinds), strict=True)
    return Faces(*(Sheet(np.array(pages)) for pages in fields))


@baked
def rock(side: int) -> Sheet:
    """Large scoops, ridges and steps, with a deviation of about 1."""
    return Sheet(broken(side, 20, {170: -0.035, 76: -0.035}) + broken(side, 41, {170: 0.018, 76: 0.014}).T)


@baked
def scars(side: int) -> Sheet:
    """Shell-like flakes side by side: about -1 in the middle of one, and 1 on the ridges between."""
    return Sheet(5.5 * (bowls(side, 8, 21, 1.0) - 0.19) + 1.3 * (bowls(side, 16, 22, 0.7) - 0.19))


@baked
def spots(side: int) -> Sheet:
    """Noise as strong in specks as in patches, so that what grows where it is high has a frayed rim."""
    return Sheet(0.55 * coarse(side, 17) + 0.72 * fine(side, 18) + 0.42 * zones(side, 19))
