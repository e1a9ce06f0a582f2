"""Large boards for the solver's benchmarks, each with its whole boundary pinned."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from solver.canvas import NOWHERE, Canvas
from solver.spanning import spanning_forest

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


def pinned_boundary(region: Mask, colours: int) -> tuple[Edges, Edges]:
    """Random colours on the edges between the region and the rest."""
    rng, (height, width) = np.random.default_rng(1), region.shape
    return _on_boundary(
        region,
        rng.integers(colours, size=(height + 1, width)),
        rng.integers(colours, size=(height, width + 1)),
    )


def rigid_boundary(tree: Mask, colours: int) -> tuple[Edges, Edges]:
    """A boundary that leaves a tree exactly one tiling, so that no part can be solved without the rest.

    It is that of a tiling in which each cell's through-joint leads to its parent. From the leaves up, the
    other three legs of a cell then force the fourth.
    """
    height, width = tree.shape
    canvas, inside = Canvas(width, height), tree.ravel().tolist()
    order = spanning_forest(
        [inside.index(True)], lambda cell: [c for c in canvas.around(cell) if c != NOWHERE and inside[c]]
    )
    rank = np.full(tree.shape, len(order))
    rank.put(order, range(len(order)))
    padded = np.pad(rank, 1, constant_values=len(order))
    standing = np.minimum(padded[:-2, 1:-1], padded[2:, 1:-1]) < rank
    steps = np.random.default_rng(1).integers(1, colours, size=tree.shape)
    horizontal = np.pad(steps * ~standing, ((1, 0), (0, 0))).cumsum(axis=0) % colours
    vertical = np.pad(steps * standing, ((0, 0), (1, 0))).cumsum(axis=1) % colours
    return _on_boundary(tree, horizontal, vertical)


def _on_boundary(
    region: Mask, horizontal: NDArray[np.int64], vertical: NDArray[np.int64]
) -> tuple[Edges, Edges]:
    padded = np.pad(region, 1)
    return (
        np.where(padded[1:, 1:-1] != padded[:-1, 1:-1], horizontal, -1).astype(np.int8),
        np.where(padded[1:-1, 1:] != padded[1:-1, :-1], vertical, -1).astype(np.int8),
    )


# By name: what draws the region, and what pins its boundary.
BOARDS: dict[str, tuple[Callable[[int], Mask], Callable[[Mask, int], tuple[Edges, Edges]]]] = {
    "smiley": (smiley, pinned_boundary),
    "spiral": (spiral, pinned_boundary),
    "maze": (maze, pinned_boundary),
    "islands": (islands, pinned_boundary),
    "rigid spiral": (spiral, rigid_boundary),
    "rigid maze": (maze, rigid_boundary),
}
