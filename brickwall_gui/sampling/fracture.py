"""Repeating fields with edges in them, to bake broken surfaces from. Lengths are in full-detail texels.

Smooth noise looks like clay at any roughness. Rock needs flat facets and short scarps in every size, so
these fields are heaps of small solids, strewn at random.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from brickwall_gui.sampling.arrays import Floats, Integers, saturate
from brickwall_gui.sampling.hashing import white_noise
from brickwall_gui.sampling.noise import fractal, scoops
from brickwall_gui.sampling.sheets import SIDE, Probe, Sheet, baked

_HEAP_RADII = (170.0, 76.0, 22.0)  # smaller chunks are one of these, shrunk and turned


def shifted(field: Floats, number: int) -> Floats:
    """The same field from another corner, which serves as an unrelated one and costs no new noise."""
    side = len(field)
    return np.roll(field, (number * 37 % 64 * side // 64, number * 23 % 64 * side // 64), (0, 1))


def softened(field: Floats, step: int = 1) -> Floats:
    """Blurred by 1, 2, 1 each way, over neighbours `step` apart."""
    for axis in (0, 1):
        field = np.roll(field, step, axis) + np.roll(field, -step, axis) + 2 * field
    return field * np.float32(1 / 16)


def shaken(side: int, amount: float, number: int) -> tuple[Floats, Floats]:
    """Each texel's place, 0..1 across and down, moved by noise so that straight lines come out ragged."""
    straight = (np.arange(side, dtype=np.float32) + 0.5) / side
    tremor = fractal("tremor", side, 50, 2.5, 1.9) * (amount / SIDE)
    return shifted(tremor, 2 * number + 1) + straight, shifted(tremor, 2 * number + 2) + straight[:, None]


class _Strewn(NamedTuple):
    """Things x rows x columns: the texels round each of some things that lie at random on a sheet."""

    texels: Integers  # flat indices
    along: Floats  # in the thing's own turned frame, 1 at its radius
    aside: Floats
    size: Floats  # 0.5..1 of the radius
    dice: Floats  # five more numbers a thing, -1..1


def _strewn(
    side: int, radius: float, count: int, stretch: float, turn: float, odds: Floats | None = None
) -> _Strewn:
    """They are `stretch` times as long across, and kept where `odds` beats a die of -1..1."""
    dice = white_noise(f"strewn {radius} {stretch}", 10, count)
    if odds is not None:
        column, row = ((dice[:2] + 1) * (side / 2)).astype(np.intp) % side
        dice = dice[:, odds[row, column] > dice[9]]
    x, y, size, angle, *rest = dice[:9, :, None, None]
    x, y, size, reach = (x + 1) * (side / 2), (y + 1) * (side / 2), 0.75 + 0.25 * size, radius * side / SIDE
    wide, tall = math.ceil(reach * stretch), math.ceil(reach)
    columns = np.floor(x) + np.arange(-wide, wide + 1, dtype=np.float32)
    rows = np.floor(y) + np.arange(-tall, tall + 1, dtype=np.float32)[:, None]
    across, down = (columns + 0.5 - x) / (size * (reach * stretch)), (rows + 0.5 - y) / (size * reach)
    cosine, sine = np.cos(turn * angle), np.sin(turn * angle)
    texels = rows.astype(np.intp) % side * side + columns.astype(np.intp) % side
    return _Strewn(texels, down * cosine + across * sine, across * cosine - down * sine, size, np.array(rest))


def _highest(side: int, texels: Integers, values: Floats) -> Floats:
    """At each texel the greatest of 0 and the values that fall on it."""
    field = np.zeros(side * side, np.float32)
    np.maximum.at(field, texels.ravel(), values.ravel())
    return field.reshape(side, side)


@baked
def _heap(side: int, radius: float, bedded: bool) -> Sheet:
    """Wedges that lean every way and hide each other, with heights in radii. Beds are long and level."""
    stretch, turn, steepness = (3.5, 0.3, 3.0) if bedded else (1.0, math.pi, 1.5)
    count = round(2.1 * SIDE * SIDE / (radius * radius * stretch))
    texels, along, aside, size, (front, back, level, lean, roll) = _strewn(side, radius, count, stretch, turn)
    sheer = 1 + 5 * roll**4  # a few end in a step
    along += 0.55 * aside * aside + 0.1 * np.abs(np.abs(3 * aside + back) - 0.8)  # which is scalloped
    height = np.minimum((0.55 - along + 0.5 * front * aside) * sheer, 0.5 + along + 0.5 * back * aside)
    np.minimum(height, 0.42 - 0.7 * np.abs(aside + 0.3 * back * along), out=height)
    height *= steepness
    np.minimum(height, 0.25 * level + 0.45 * lean * along + 0.45 * roll * aside, out=height)
    height += 0.1 * level
    height *= size
    heap = _highest(side, texels, height + 0.2)
    return Sheet(heap - heap.mean())


@cache
def chunks(side: int, radius: float, *, bedded: bool) -> Floats:
    """A broken surface of chunks about this large: its heights, with slopes of about 1."""
    source = min(each for each in _HEAP_RADII if each >= min(2 * radius, _HEAP_RADII[0]))
    # Whole numbers of sheets keep the repeat, and a turn hides it.
    times = source / radius
    straight = max(1, math.floor(times + 0.1))
    turned = 0 if bedded else round(math.sqrt(max(times * times - straight * straight, 0)))
    times = math.hypot(straight, turned)
    u, v = shaken(side, min(0.2 * math.sqrt(radius), 1.0), round(radius))
    bends = fractal("bends", side, 70, 16, 1.7) * (min(0.05 * radius, 3) / SIDE)
    u, v = u + shifted(bends, round(radius)), v + shifted(bends, round(radius) + 9)
    probe = Probe(straight * u + turned * v, straight * v - turned * u, (0.8 * times / side,) * 2, side // 2)
    return probe.read(_heap(side // 2, source, bedded)) * (source / times)


def bowls(side: int, count: int, number: int, ragged: float) -> Floats:
    """`noise.scoops`, shaken by so many texels: 0 in the middle of a bowl, and about 0.5 on its rim."""
    u, v = shaken(side, ragged, number)
    return Probe(u, v, (1 / side, 1 / side), side).read(Sheet(scoops(f"bowls {number}", side, count, 0.12)))


def chisel_marks(side: int, odds: Floats) -> Floats:
    """The depth, up to 1, of short straight strokes that run nearly one way. `odds` is as for `pores`."""
    texels, along, aside, _, (depth, *_) = _strewn(side, 11, 2600, 1, 0.2, odds)
    across = np.abs(0.8 * along + 0.6 * aside) * 4.5
    stroke = saturate(np.minimum(1 - across, 2.5 - 2.8 * np.abs(0.8 * aside - 0.6 * along)))
    return _highest(side, texels, stroke * (0.6 + 0.4 * depth))


def pores(side: int, radius: float, count: int, odds: Floats, stretch: float = 1.3) -> Floats:
    """The depth of round holes, of which `count` are tried. All are kept where `odds` is 1, none at -1."""
    texels, along, aside, size, (oval, depth, *_) = _strewn(side, radius, count, stretch, math.pi, odds)
    off = np.sqrt(along * along + aside * aside * (1.8 + 0.8 * oval))
    off += fractal("tremor", side, 9, 2.2, 1.0).take(texels) * 0.16
    return _highest(side, texels, saturate(2 - 2 * off) * (size * (0.6 + 0.4 * depth) * radius))
