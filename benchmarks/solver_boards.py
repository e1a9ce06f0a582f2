"""Large boards for the solver's benchmarks, each with its whole boundary pinned."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Edges = NDArray[np.int8]


def smiley(side: int) -> Mask:
    y, x = (np.mgrid[:side, :side] + 0.5) / side * 2 - 1
    radius = np.hypot(x, y)
    eyes = np.hypot(abs(x) - 0.35, y + 0.3) < 0.13
    mouth = (abs(radius - 0.55) < 0.07) & (y > 0.2)
    face: Mask = (radius < 0.96) & ~eyes & ~mouth
    return face


def spiral(side: int) -> Mask:
    """One path, a cell wide, that winds to the middle."""
    region = np.zeros((side, side), np.bool_)
    for low in range(0, side // 2 - 1, 2):
        high = side - 1 - low
        region[low, max(low - 2, 0) : high + 1] = region[low : high + 1, high] = True
        region[high, low : high + 1] = region[low + 2 : high + 1, low] = True
    return region


def maze(side: int) -> Mask:
    """One tree: each row of rooms falls into corridors, and each corridor has one door upwards."""
    rng, rooms = np.random.default_rng(0), side // 2
    onward = rng.random((rooms, rooms)) < 0.5
    onward[0], onward[:, -1] = True, False
    last = np.flatnonzero(~onward)
    first = np.concatenate(([0], last[:-1] + 1))
    door_y, door_x = np.divmod(rng.integers(first, last + 1)[1:], rooms)
    region = np.zeros((side, side), np.bool_)
    region[: 2 * rooms : 2, : 2 * rooms : 2] = True
    region[: 2 * rooms : 2, 1 : 2 * rooms : 2] = onward
    region[2 * door_y - 1, 2 * door_x] = True
    return region


def islands(side: int) -> Mask:
    """Islands of one to four cells."""
    region = np.random.default_rng(0).random((side, side)) < 0.75
    region[2::3] = region[:, 2::3] = False
    return region


SHAPES: dict[str, Callable[[int], Mask]] = {
    "smiley": smiley,
    "spiral": spiral,
    "maze": maze,
    "islands": islands,
}


def pinned_boundary(region: Mask, colours: int) -> tuple[Edges, Edges]:
    """Random colours on the edges between the region and the rest."""
    rng, padded = np.random.default_rng(1), np.pad(region, 1)
    horizontal, vertical = (
        np.where(boundary, rng.integers(colours, size=boundary.shape), -1).astype(np.int8)
        for boundary in (padded[1:, 1:-1] != padded[:-1, 1:-1], padded[1:-1, 1:] != padded[1:-1, :-1])
    )
    return horizontal, vertical
