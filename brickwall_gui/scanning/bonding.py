"""Which of the shipped bonds the bricks of a scan are laid in, if any."""

from functools import cache
from typing import NamedTuple

import numpy as np

from brickwall_gui.limits import COLOURS
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.scanning.outlines import Points, sizes
from brickwall_gui.wall.bonding.bonds import Weave, builtin_bonds, repeat_of
from brickwall_gui.wall.materials.scans import SCAN_BONDS, ScanBond

_LEAST_BRICKS = 12
_MOST_ANCHORS = 150
_UNEVEN_COURSES = 1.35  # tall bricks over low ones, from which it is no brickwork
_MOST_TURN = 0.06  # radians, of the usual brick
_LEAST_ASPECT = 1.3  # of a stretcher; setts are square
_STRETCHER = 0.72  # of a long brick: what is shorter is a header or a closer
_SIGHT = 1.3, 2.5  # bricks along and courses up or down, within which bricks are neighbours
_JOINT_PLAY = 0.13  # of a brick: how far a mason lets a head joint stray
_LENGTH_PLAY = 0.14
_LEAST_FIT = 0.6
_AS_GOOD = 0.03


class Brickwork(NamedTuple):
    bond: ScanBond
    stretcher: float  # its length with a joint, in pixels


def brickwork_of(corners: Points) -> Brickwork | None:
    """The bond in which most bricks have the neighbours that they have here. Bricks may be missing."""
    if len(corners) < _LEAST_BRICKS:
        return None
    length, height = sizes(corners)
    low, course, high = np.percentile(height, [20, 50, 80])
    stretcher = float(np.median(length[length > _STRETCHER * np.percentile(length, 85)]))
    turn = np.median(np.abs(np.angle(corners @ [-1, 1, 1, -1])))
    if high > _UNEVEN_COURSES * low or turn > _MOST_TURN or stretcher < _LEAST_ASPECT * course:
        return None
    middles = corners.mean(1)
    bricks = np.array([middles.real / stretcher, middles.imag / course, length / stretcher])
    fits = {bond: _fit(bricks, *_bricks_of(bond)) for bond in SCAN_BONDS}
    best = next(bond for bond, fit in fits.items() if fit > max(fits.values()) - _AS_GOOD)
    return Brickwork(best, stretcher) if fits[best] >= _LEAST_FIT else None


def _fit(bricks: Floats, model: Floats, period: tuple[float, int]) -> float:
    """0 to 1. Bricks are columns of x, y and length, in stretchers and courses; `model` is one repeat.

    Each brick is taken for that of the model which explains its neighbours best. Half of the score is for
    their lengths alone, since old brickwork keeps its kinds of courses while its joints wander.
    """
    anchors = bricks[:, :: -(-bricks.shape[1] // _MOST_ANCHORS)]
    x, y = bricks[:2, None] - anchors[:2, :, None]
    anchor, other = np.nonzero((np.abs(x) < _SIGHT[0]) & (np.abs(y) < _SIGHT[1]))
    # The axes: pairs of an anchor and a neighbour, what the anchor is taken for, and what the neighbour is.
    x, y, length = (each[:, None, None] for each in (x[anchor, other], y[anchor, other], bricks[2, other]))
    model_x, model_y = model[:2, None] - model[:2, :, None]
    astray = (x - model_x + period[0] / 2) % period[0] - period[0] / 2
    in_course = (np.rint(y) - model_y) % period[1] == 0
    alike = in_course * (np.abs(astray) < 0.5) * np.exp(-0.5 * ((length - model[2]) / _LENGTH_PLAY) ** 2)
    scores = (alike * (1 + np.exp(-0.5 * (astray / _JOINT_PLAY) ** 2))).max(2) / 2
    totals = np.add.reduceat(scores, np.flatnonzero(np.diff(anchor, prepend=-1))).max(1)
    # An anchor is its own neighbour, and proves nothing by that.
    return float((totals - 1).sum() / max(len(anchor) - len(totals), _LEAST_BRICKS))


@cache
def _bricks_of(name: str) -> tuple[Floats, tuple[float, int]]:
    """The bricks of one repeat of a bond, as `_fit` takes them, and its size."""
    bond = builtin_bonds()[name]
    if isinstance(bond, Weave):
        (units, _), (width, courses), stones = repeat_of(bond, (1, 1))
        left, top, length, _ = np.array(stones).T
        return np.array([(left + length / 2) / units, top, length / units]), (width / units, courses)
    joints = np.array(bond.horizontal)[:, 0] / (COLOURS + 1)
    return np.array([joints, np.arange(len(joints)), np.ones(len(joints))]), (1, len(joints))
