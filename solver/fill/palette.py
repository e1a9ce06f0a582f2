"""Which colours the solver chooses, and what a chain's two ends let it choose, as look-up tables.

The solver's own colours are at most eleven evenly spaced *shades*, so a set of them is a bit mask
and no table grows with the number of colours. With up to eleven colours a shade is a colour.
"""

from functools import lru_cache
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.canvas import Colours, Mask
from solver.look import Look

Shades = NDArray[np.int16]

SHADES = 11
NO_SHADE = SHADES  # stands for the colour of a free end
AIMS = 2 * SHADES  # an aim is a position in half shades; AIMS + s asks for exactly shade s
HORIZON = 6  # beyond this many changes, only their parity matters to what a chain can reach

# What is wrong with a chain, or with a run, in rising order of badness.
CRAMPED, NEAR_CROSS, OVERLONG, BROKEN = 1, 3, 6, 48

EQUAL, NEAR, APART = range(3)  # how the colours of a chain's ends relate

# In twelfths of a cell from its middle. A brick between two joints at WIDE is a third of a cell.
NARROW, WIDE = 3, 4


def colour_type(colours: int) -> np.dtype[np.signedinteger[Any]]:
    return np.min_scalar_type(-min(colours, 2**63))


def within_horizon(changes: Colours) -> Colours:
    """Numbers of changes as indices into the tables."""
    return np.minimum(changes, HORIZON + (changes & 1))


class Palette:
    """The tables for one number of colours, least offset and spread.

    A chain is coloured in the first *tier* that can join its ends: the look's own shades, then
    wider ones, then the same with ever smaller offsets. The last tier can colour any valid chain.
    """

    def __init__(self, colours: int, offset: int | None, spread: int) -> None:
        colours = min(colours, 2**62)
        self.count = count = min(colours, SHADES)
        self.offset = min(offset or (colours + 1) // 4, (colours - 1) // 2)
        stops = [(shade + 1) * (colours + 1) // (count + 1) - 1 for shade in range(count)]
        self.colour_of = np.array(stops, colour_type(colours))
        self._exact = colours == count
        # A pinned colour may lie half a shade nearer than its shade does.
        slack = 0 if self._exact or self.offset == 1 else 0.75
        gap = min(ceil(self.offset * (count + 1) / (colours + 1) + slack), (count - 1) // 2)

        own, wide, every = self._within(spread, gap), self._within(WIDE, gap), np.arange(SHADES) < count
        tiers = [(own, gap)] + [(shades, g) for g in range(gap, 0, -1) for shades in (wide, every)]
        steps = np.array([_steps(shades, g) for shades, g in tiers])  # tier, from, to
        ahead = np.array([_ahead(step) for step in steps])  # tier, end, changes left, shade
        joins = ahead.copy()  # as `ahead`, but from a pinned colour, which need not be in the tier
        joins[:, :, 1:] = np.einsum("tfs,tecs->tecf", steps[:, :SHADES], ahead[:, :, :-1])
        joins = np.concatenate((joins, ahead.any(axis=3, keepdims=True)), axis=3).transpose(0, 3, 1, 2)

        bits = 1 << np.arange(SHADES, dtype=np.int32)
        self.tier: Shades = joins.argmax(axis=0).astype(np.int16)  # [first shade, last shade, changes]
        self.ahead: NDArray[np.int32] = ahead @ bits  # [tier, last shade, changes left]
        self.step: NDArray[np.int32] = steps @ bits | -1 << SHADES  # [tier, shade]; lets an aim through
        self.pick = _picks(own)  # [aim, set of shades]
        self.own_shades = int(own @ bits)
        self.price = _prices(self.tier)  # [first shade, last shade, relation, changes]

    def _within(self, twelfths: int, gap: int) -> Mask:
        """The shades near the middle, less those that have no other far enough away."""
        distance = np.abs(np.arange(SHADES) - (self.count - 1) / 2)
        near = distance <= max(twelfths * (self.count + 1) / 12, (gap + 1) / 2)
        near[self.count :] = False
        partnered: Mask = near & _steps(near, gap)[:SHADES].any(axis=1)
        return partnered

    def shades(self, colours: Colours) -> Shades:
        """The nearest shade to each colour; NO_SHADE for FREE."""
        if self._exact:
            return np.where(colours < 0, NO_SHADE, colours).astype(np.int16)
        between = (self.colour_of[:-1].astype(np.int64) + self.colour_of[1:]) // 2
        return np.where(colours < 0, NO_SHADE, between.searchsorted(colours)).astype(np.int16)

    def nearest(self, aims: NDArray[np.uint8]) -> Colours:
        """The look's own colour for each aim."""
        return self.colour_of[self.pick[:, self.own_shades]].take(aims)


def _steps(shades: Mask, gap: int) -> Mask:
    """[from, to]: the shades that may follow each shade, or a free end."""
    distance = np.abs(np.arange(SHADES)[:, None] - np.arange(SHADES))
    return np.vstack((distance >= gap, np.ones(SHADES, np.bool_))) & shades


def _ahead(step: Mask) -> Mask:
    """[end, changes, shade]: whether that many changes lead from the shade to the end."""
    shades = step[NO_SHADE]
    layers = [np.vstack((np.eye(SHADES, dtype=np.bool_), shades)), step]
    while len(layers) < HORIZON + 2:
        layers.append(layers[-1] @ step[:SHADES])
    return np.stack(layers, axis=1)


def _picks(own: Mask) -> NDArray[np.uint8]:
    """[aim, set]: the member of the set nearest to the aim, one of `own` if there is any."""
    shades = np.arange(SHADES)
    position = np.concatenate((np.arange(AIMS) / 2 - 0.25, shades + 0.25))
    distance = np.abs(position[:, None] - shades) + 2 * SHADES * ~own
    distance[AIMS + shades, shades] = -1
    by_rank = distance.argsort(axis=1).astype(np.uint8)
    rank = by_rank.argsort(axis=1).astype(np.uint8)
    best = np.full((len(position), 1), SHADES - 1, np.uint8)
    for shade in shades:
        best = np.hstack((best, np.minimum(best, rank[:, shade, None])))
    picks = np.take_along_axis(by_rank, best, axis=1)
    picks[:, 0] = 0  # a broken chain leaves no choice; its cells are mended later
    return picks


def _prices(tier: Shades) -> NDArray[np.uint8]:
    price = np.zeros((SHADES + 1, SHADES + 1, 3, HORIZON + 2), np.uint8)
    pinned = price[:SHADES, :SHADES]
    needed = tier[:SHADES, :SHADES, None, 2:]
    pinned[..., 2:] = np.select([needed > 2, needed == 2], [NEAR_CROSS, CRAMPED])
    pinned[..., 2:] -= pinned[..., 2:].min(axis=3, keepdims=True)  # what no turn can help is no flaw
    pinned[:, :, NEAR:, 0] = BROKEN
    pinned[:, :, EQUAL, 1] = BROKEN
    pinned[:, :, NEAR, 1] = NEAR_CROSS
    return price


_cached_palette = lru_cache(maxsize=32)(Palette)


def palette_for(colours: int, look: Look) -> Palette:
    return _cached_palette(colours, look.least_offset, WIDE if look.variation > 0.65 else NARROW)


@lru_cache(maxsize=32)
def aim_table(shades: int, change_share: float, variation: float) -> NDArray[np.uint8]:
    """[parity of the edge's place, random byte]: where a joint would like to cross its edge.

    Where nearly every tile changes the colour, aims alternate as in running bond. Elsewhere they
    gather at the middle, and a little to one side, so that low variation keeps to two colours.
    """
    bond = max(0.0, (change_share - 0.8) / 0.2)
    home = (NARROW * bond * np.array([[-1], [1]]) + 0.45 * (1 - bond)) * (1 - variation)
    # Without a bond the least offset already scatters the joints, so aims must lean outwards to show.
    scatter = variation * np.linspace(-1, 1, 256)
    twelfths = home + (WIDE + 0.5) * np.sign(scatter) * np.abs(scatter) ** (0.55 + 0.45 * bond)
    position = (shades - 1) / 2 + twelfths * (shades + 1) / 12
    aims: NDArray[np.uint8] = np.clip(2 * position + 1, 0, 2 * shades - 1).astype(np.uint8)
    return aims
