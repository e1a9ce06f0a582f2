"""Which donor each stone takes, and which way up.

The choice goes by the stone's own place, size and hash alone, so an edit changes no other stone. To keep
twins apart all the same, the donors are dealt into hands, and nearby stones draw from different ones.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.masonry.stones import Table
from brickwall_gui.render.scans import texels
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.hashing import draws, scramble
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.materials.scans import Scan
from brickwall_gui.wall.model import Wall

APART = 4  # stones from one use of a donor to the next, at the least, where the scan has enough
_FURTHEST = 8
_FULL_HAND = 6  # donors enough to find one of the right size among
_LEAST_HAND = 1.5  # with fewer, the same few neighbours would recur like wallpaper
_CANDIDATES = 10
_KIN = 6
_SAMPLES = np.linspace(0.15, 0.85, 12, dtype=np.float32)  # shares of a donor's width and height


class Quarry(NamedTuple):
    """One entry for each donor of a scan."""

    boxes: Floats  # 4 x donors: x, y, width and height on the atlas
    face: Floats  # planes x donors: the mean of the middle of its face
    oddness: Floats  # 0 for the usual stone; one that catches the eye would be recognised, so is laid less
    kin: Integers  # donors x _KIN: others like it
    by_size: Integers  # the donors in the order in which they are dealt


class Choice(NamedTuple):
    donor: Integers
    quarters: Integers  # of a turn clockwise, from the stone's frame to its donor's


@lru_cache(MAX_MATERIALS)
def quarry_of(scan: Scan) -> Quarry:
    boxes = np.array(scan.donors, np.float32).T
    across, down = (shares.reshape(-1, 1) for shares in np.meshgrid(_SAMPLES, _SAMPLES))
    x, y = boxes[0] + boxes[2] * across, boxes[1] + boxes[3] * down
    samples = texels.read(scan, x.ravel(), y.ravel(), 1.5 * scan.texel_mm).reshape(-1, *x.shape)
    middle = np.maximum(np.abs(across - 0.5), np.abs(down - 0.5)).ravel() < 0.25
    face, (red, green, blue) = samples[:, middle].mean(1), samples[texels.COLOUR]
    mottle, specks = green[middle].std(0), [(red - green).max(0), (green - blue).max(0)]
    marks = np.array([*face[texels.COLOUR], mottle, face[texels.OCCLUSION], face[texels.HEIGHT], *specks])
    marks -= np.median(marks, 1, keepdims=True)
    marks /= 1.5 * np.median(np.abs(marks), 1, keepdims=True) + 0.008
    oddness = (np.abs(marks).max(0) - 2).clip(0, 5) * 0.6

    traits = np.vstack([0.4 * marks, 4 * np.log(boxes[2:])])
    unlike = sum((trait[:, None] - trait) ** 2 for trait in traits) + 4 * oddness
    kin = np.argsort(unlike, 1, kind="stable").take(np.arange(1, _KIN + 1), 1, mode="wrap")
    courses = np.rint(np.log(boxes[3] / np.median(boxes[3])) / 0.35)
    return Quarry(boxes, face, oddness, kin, np.lexsort((boxes[2], courses)))


def choose(scan: Scan, table: Table, period: tuple[int, int] | None, *, by_size: bool = False) -> Choice:
    """`period` is the columns and rows after which a seamless wall repeats, or 0.

    Sample stones lie on no wall and have none. Each takes the donor that its shade numbers.
    With `by_size`, hands are kept full even if twins then come nearer.
    """
    quarry, count = quarry_of(scan), len(scan.donors)
    if period is None:
        return Choice(table.shade % count, np.zeros_like(table.shade))
    least_hand = _FULL_HAND if by_size else _LEAST_HAND
    least = min(APART, max(math.isqrt(int(count / least_hand)), min(2, math.isqrt(count))))
    across = min(max(count // (_FULL_HAND * least), least), _FURTHEST)
    down = min(max(count // (_FULL_HAND * across), least), _FURTHEST)
    # Rows are shifted at random, or the places of one donor would line up.
    shift = scramble(table.row.astype(np.uint32) + np.uint32(0x51ED27)) >> 8
    column, columns = _phase(table.column + shift.astype(np.int64), period[0], across)
    row, rows = _phase(table.row, period[1], down)
    hands = min(columns * rows, count)
    hand = (row * columns + column) % hands

    held = (count - 1 - hand) // hands + 1
    tries = min(_CANDIDATES, -(-count // hands))
    luck = draws(table.hashes ^ np.uint32(0x7F4A7C15), tries + 1) * 0.4999 + 0.5
    # Evenly spaced through the hand, so that the candidates come in all its sizes.
    card = ((np.arange(tries)[:, None] + luck[-1]) * (held / tries)).astype(np.intp)
    donors = quarry.by_size[card * hands + hand]
    cost = quarry.oddness[donors] + np.log(-np.log(luck[:-1]))

    wide, tall = np.log(quarry.boxes[2:] * scan.texel_mm)[:, donors]
    width, height = np.log(np.maximum([table.right - table.left, table.bottom - table.top], 1e-3))
    # Light is baked into a scan from above, so a donor is turned only for a much better fit, and never over.
    up_lying, up_standing = np.cos(table.turn), -np.sin(table.turn)
    lying = cost + _misfit(width - wide) + _misfit(height - tall) - 6 * np.abs(up_lying)
    standing = cost + _misfit(height - wide) + _misfit(width - tall) - 6 * np.abs(up_standing)
    stands, best = np.divmod(np.concatenate([lying, standing]).argmin(0), tries)
    over = np.where(stands, up_standing, up_lying) < -0.01
    return Choice(donors[best, np.arange(len(best))], stands + 2 * over)


def donors_for(material: Material, table: Table, period: tuple[int, int] | None) -> Choice:
    """Polygons and split stones differ widely in size, and their shapes disguise twins."""
    assert material.scan
    return choose(material.scan, table, period, by_size=bool(material.polygonal or material.packing))


def shades_or_donors(wall: Wall, table: Table) -> Integers:
    """Each stone's shade, or for one of a scan its donor: the sample stone that looks like it."""
    settings, shades = wall.settings, table.shade.astype(np.intp)
    period = wall.width * settings.seamless_x, wall.height * settings.seamless_y
    for number, material in enumerate(settings.materials):
        if material.scan and len(stones := np.flatnonzero(table.material == number)):
            shades[stones] = donors_for(material, table.picked(stones), period).donor
    return shades


def _phase(place: Integers, period: int, apart: int) -> tuple[Integers, int]:
    """Numbers that recur no sooner than `apart` places on, also round a period, and how many there are."""
    if not period:
        return place % apart, apart
    runs = max(period // apart, 1)
    place = place % period
    start = -(-(place * runs // period) * period // runs)
    return place - start, -(-period // runs)


def _misfit(growth: Floats) -> Floats:
    """The cost of a donor that must grow by the exponential of this. Cutting it down shows less."""
    cost: Floats = 7 * (growth - 0.1).clip(0) + 4 * (-growth - 0.12).clip(0)
    return cost
