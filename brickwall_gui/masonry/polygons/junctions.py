"""Opening the junctions of a tiling. Each moves towards the mean of its three neighbours, and at random.

A tile has two junctions, joined by a short joint: the upper ends the joint that comes in from the top, and
the lower the one from the bottom. The joints from the left and right end one at each. Points are complex
numbers, in cells.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.sampling.arrays import Floats, Hashes
from brickwall_gui.sampling.hashing import draws
from brickwall_gui.wall.model import Mask

Points = NDArray[np.complexfloating[Any, Any]]

RIM = 2  # bricks all round a grid that only shape the others
MOST_MOVE = 0.5  # cells along each axis

_PULL = 0.62  # of the way to its neighbours' mean, at a share of 1
_JITTER = 0.24  # of the way to the nearest of them


def opened(
    heads: Floats, beds: Floats, shares: Floats, hashes: Hashes, is_held: Callable[[Points], Mask]
) -> Points:
    """Eight corners for each brick within the rim, clockwise and from its vertex. Some coincide.

    Each array has a value a brick: its right and bottom joints from its vertex, and how far it lets its
    junctions move, from 0 to 1. `is_held` takes junctions, from the first vertex, and says which must stay.
    """
    top, bottom, left, right = heads[:-1, :-1], heads[1:, :-1], beds[:-1, :-1], beds[:-1, 1:]
    left_is_upper = np.where(top == bottom, left < right, top < bottom)
    junctions = np.array(
        [top + 1j * np.where(left_is_upper, left, right), bottom + 1j * np.where(left_is_upper, right, left)],
        complex,
    )
    # The three neighbours of each junction, in all but the outermost tiles.
    from_top, from_bottom, from_left, from_right = _ends(junctions, left_is_upper)
    sideways = from_right[1:-1, :-2] - 1, from_left[1:-1, 2:] + 1
    junctions, left_is_upper = junctions[:, 1:-1, 1:-1], left_is_upper[1:-1, 1:-1]
    upright = [from_bottom[:-2, 1:-1] - 1j, from_top[2:, 1:-1] + 1j]
    neighbours = np.array([junctions[::-1], upright, np.where(left_is_upper, sideways, sideways[::-1])])

    # A junction moves no more than the least of its three bricks lets it.
    shares = shares[1:-1, 1:-1]
    above, below = np.minimum(shares[:-1, :-1], shares[:-1, 1:]), np.minimum(shares[1:, :-1], shares[1:, 1:])
    third = np.where(left_is_upper, (shares[1:, :-1], shares[:-1, 1:]), (shares[1:, 1:], shares[:-1, :-1]))
    rows, columns = np.indices(above.shape) + 1
    share = np.minimum((above, below), third) * ~is_held(junctions + columns + 1j * rows)

    move = _PULL * (neighbours.mean(0) - junctions)
    dice = draws(hashes[1:-2, 1:-2].ravel() ^ np.uint32(0x4F1BBCDC), 4).reshape(2, *junctions.shape)
    move += (dice[0] + 1j * dice[1]) * _JITTER * np.abs(neighbours - junctions - move).min(0)
    move = move.real.clip(-MOST_MOVE, MOST_MOVE) + 1j * move.imag.clip(-MOST_MOVE, MOST_MOVE)
    return _corners(*_ends(junctions + share * move, left_is_upper))


def _ends(junctions: Points, left_is_upper: Mask) -> tuple[Points, Points, Points, Points]:
    """Where the joints from each tile's top, bottom, left and right end."""
    upper, lower = junctions
    return upper, lower, np.where(left_is_upper, upper, lower), np.where(left_is_upper, lower, upper)


def _corners(top: Points, bottom: Points, left: Points, right: Points) -> Points:
    """A brick has two ends from each of the four tiles round its vertex."""
    by_tile = (
        (np.s_[:-1, :-1], -1 - 1j, bottom, right),
        (np.s_[:-1, 1:], -1j, left, bottom),
        (np.s_[1:, 1:], 0, top, left),
        (np.s_[1:, :-1], -1, right, top),
    )
    return np.stack([end[tiles] + shift for tiles, shift, *ends in by_tile for end in ends], -1)
