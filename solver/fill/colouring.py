"""Colouring all chains of one axis at once, given the orientation of every cell."""

import numpy as np
from numpy.typing import NDArray

from solver.canvas import FREE, Colours, Indices, Mask
from solver.fill.chains import ENTRY, ChainList
from solver.fill.noise import Noise, noise
from solver.fill.palette import AIMS, HORIZON, NO_SHADE, SHADES, within_horizon
from solver.fill.piece import Piece, Style


def colour_chains(
    piece: Piece, style: Style, chains: ChainList, standing: Mask, bits: Noise
) -> tuple[Colours, Colours]:
    """By slot: the colours on the legs by which its chain enters and leaves. Linear.

    A chain with k changes is k + 1 *stretches* of one colour. Each takes the shade nearest to its
    aim among those far enough from the stretch before from which the chain's end can be reached.
    A chain that cannot be coloured keeps its pins, and one of its end cells is no brick tile.
    """
    palette = style.palette
    changing = chains.changing(standing)
    changes = np.add.reduceat(changing, chains.first, dtype=np.int32)
    stretches = changes + 1
    last = stretches.cumsum(dtype=np.int32) - 1
    first = last - changes

    opened = changing.astype(np.int32)
    opened[chains.first[1:]] += 1
    leaving = opened.cumsum(dtype=np.int32)  # by slot: the stretch of the leg by which the chain leaves
    entering = leaving - changing

    aims = _aims(piece, style, chains, changing.nonzero()[0], leaving, first, changes, bits)
    if piece.former is not None:
        for side, stretch in ((ENTRY[chains.axis], entering), (ENTRY[chains.axis] ^ 1, leaving)):
            former = palette.shades(piece.former[side][chains.member])
            kept = former != NO_SHADE
            aims[stretch[kept]] = AIMS + former[kept]

    ends = chains.start_shade * (SHADES + 1) + chains.end_shade
    tier = palette.tier.take(ends * (HORIZON + 2) + within_horizon(changes))
    left = last.repeat(stretches) - np.arange(len(aims), dtype=np.int32)
    row = (tier * (SHADES + 1) + chains.end_shade) * (HORIZON + 2)
    wishes = palette.ahead.take(row.repeat(stretches) + within_horizon(left))
    free_start = chains.start_shade == NO_SHADE
    wishes[first] = np.where(free_start, wishes.take(first), 1 << chains.start_shade)
    wishes |= aims.astype(np.int32) << SHADES

    colours = palette.colour_of.take(_choose(style, wishes, first, stretches, tier))
    for stretch, pins in ((last, chains.end), (first, chains.start)):
        colours[stretch] = np.where(pins == FREE, colours.take(stretch), pins)
    after = colours.take(leaving)
    np.copyto(after, chains.after, where=chains.after != FREE)
    return colours.take(entering), after


def _aims(
    piece: Piece,
    style: Style,
    chains: ChainList,
    openers: Indices,
    leaving: Colours,
    first: Colours,
    changes: Colours,
    bits: Noise,
) -> NDArray[np.uint8]:
    """By stretch: its aim, drawn at the cell that opens it."""
    table = style.aims[chains.axis]
    aims = np.empty(leaving[-1] + 1, np.uint8)
    # A cell opens a stretch in only one of its chains, so one byte of its bits serves both axes.
    byte = bits.astype(np.uint8)[openers if chains.in_order else chains.member[openers]]
    aims[leaving[openers]] = table.take((~chains.place[openers] & 1) << 8 | byte)

    position = piece.cells[chains.member[chains.first]]
    if abs(style.look.coursing - 0.5) > 0.4:
        # Joints this long should line up when separate strokes meet, so they go by their line.
        position = np.where(changes == 0, ~chains.line[chains.first], position)
    aims[first] = table[
        chains.place[chains.first] & 1, noise(style.seed, f"start {chains.axis}", position) & 255
    ]
    return aims


def _choose(
    style: Style, wishes: NDArray[np.int32], first: Colours, stretches: Colours, tier: Colours
) -> NDArray[np.uint8]:
    """By stretch: its shade. Round j chooses the j-th stretch of every chain that has one."""
    pick, step = style.palette.pick.reshape(-1), style.palette.step.reshape(-1)
    longest = int(stretches.max())
    order = (longest - stretches).astype(np.min_scalar_type(longest)).argsort(kind="stable")
    at, tier_row = first[order].astype(np.intp), tier[order] * np.intp(SHADES + 1)
    shades = np.empty(len(wishes), np.uint8)
    shades[at] = chosen = pick.take(wishes[at])
    alive = len(first) - np.bincount(stretches).cumsum()[1:-1]
    for count in alive.tolist():
        at = at[:count] + 1
        shades[at] = chosen = pick.take(wishes[at] & step.take(tier_row[:count] + chosen[:count]))
    return shades
