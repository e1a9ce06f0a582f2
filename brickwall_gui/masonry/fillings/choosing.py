"""The filling of a weave that is painted on cells, and of each part of a piece."""

from functools import lru_cache
from math import sqrt

import numpy as np

from brickwall_gui.limits import MAX_PIECES
from brickwall_gui.masonry.fillings.base import Filling, Pair, Placement
from brickwall_gui.masonry.fillings.coping import Coping
from brickwall_gui.masonry.fillings.dressed import OneStone, RingOfStones
from brickwall_gui.masonry.fillings.fans import RADIUS_SETTS, Fans
from brickwall_gui.masonry.fillings.repeats import Repeats, Unit, tiled_unit, weave_unit
from brickwall_gui.wall.bonding.bonds import FAN, WEAVES, Bond, Weave
from brickwall_gui.wall.pieces.parts import Part
from brickwall_gui.wall.pieces.piece import AUTOMATIC, Piece

# A filling's number gives its stones their looks, so it can never change. Later weaves count down.
FIRST_PART_NUMBER = 10


@lru_cache(2 * len(WEAVES))
def painted_filling(weave: Weave, cell_mm: Pair, size_mm: Pair, periods: Pair, seed: int) -> Filling:
    number = weave.number if weave.number < FIRST_PART_NUMBER else -weave.number
    return _bond(weave, Piece(box=(0, 0, *size_mm), brick=cell_mm), seed, number, periods)


@lru_cache(4 * MAX_PIECES)
def part_filling(part: Part, number: int, seed: int) -> Filling:
    """`number` differs from one filling of a wall to the next."""
    like = part.like
    if part.ring and like.ring:
        return RingOfStones(part.ring, like.ring, seed, number)
    if part.runs:
        return Coping(part.runs, seed, number)
    if like.fill == AUTOMATIC and like.tiling:
        return _solved(like, seed, number, part.endless)
    return (
        _bond(like.bond, like, seed, number, part.endless)
        if like.bond
        else OneStone(part.shape, seed, number)
    )


def _bond(bond: Bond, like: Piece, seed: int, number: int, endless: Pair) -> Filling:
    left, top, width, height = like.box
    angle = like.angle + (bond.angle if isinstance(bond, Weave) else 0)
    angle = -angle if like.mirrored else angle
    origin = (left + width / 2, top + height / 2) if like.angle else (left, top)
    lengths = (endless[0] or width * like.whole, endless[1] or height * like.whole) if not angle else endless
    if bond == FAN:
        sett = sqrt(like.brick[0] * like.brick[1])
        stretch = _stretch((2 * sett * RADIUS_SETTS,) * 2, lengths)
        return Fans(sett, Placement(origin, angle, stretch), seed, number, (width, height), endless)
    unit = _unit(bond, like.brick)
    step = like.brick[0] / unit.cell[0], like.brick[1] / unit.cell[1]
    if isinstance(bond, Weave) and bond.angle:
        step = step[0], step[0]  # or the zigzag would lean
    period = unit.size[0] * step[0], unit.size[1] * step[1]
    if not (angle or endless[1]) and (unit.columns or unit.cell == (4, 1)):
        period = period[0], like.brick[1]  # a bond of level courses can end after any of them
    elif angle % 90:
        period = (period[0] / sqrt(2),) * 2  # true of herringbone, which repeats along its diagonals
    elif angle % 180:
        period = period[::-1]
    return Repeats(
        unit,
        step,
        Placement(origin, angle, _stretch(period, lengths)),
        seed,
        number,
        (width, height),
        endless,
    )


def _unit(bond: Bond, brick_mm: Pair) -> Unit:
    if isinstance(bond, Weave):
        return weave_unit(bond, brick_mm)
    return tiled_unit(np.array(bond.horizontal), np.array(bond.vertical))


def _stretch(period: Pair, lengths: Pair) -> Pair:
    """The factors that make whole repeats of some lengths; 1 where there is no length."""
    x, y = (
        length / max(round(length / each), 1) / each if length else 1
        for length, each in zip(lengths, period, strict=True)
    )
    return x, y


def _solved(like: Piece, seed: int, number: int, endless: Pair) -> Filling:
    """One repeat fills the box, so that its straight sides end in whole stones."""
    assert like.tiling
    left, top, width, height = like.box
    columns, rows = like.tiling.columns, like.tiling.rows
    tops, lefts = (
        np.frombuffer(edges, np.uint8).reshape(rows, columns).astype(np.intp)
        for edges in (like.tiling.horizontal, like.tiling.vertical)
    )
    unit = tiled_unit(tops, lefts, (not endless[0] or columns < 2, not endless[1] or rows < 2))
    if like.angle:
        step = like.brick[0] / unit.cell[0], like.brick[1] / unit.cell[1]
        place = Placement((left + width / 2, top + height / 2), like.angle)
    else:
        step, place = (width / unit.size[0], height / unit.size[1]), Placement((left, top))
    return Repeats(unit, step, place, seed, number, (width, height), endless)
