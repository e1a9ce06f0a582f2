"""A brick tiling problem as clauses, for comparison with a general SAT solver."""

from itertools import combinations

import numpy as np
from pysat.solvers import Solver  # type: ignore[import-untyped]

from benchmarks.solver_boards import Edges, Mask


def clauses(region: Mask, horizontal: Edges, vertical: Edges, colours: int) -> list[list[int]]:
    """A variable for each colour of each edge, and one for each cell that says whether it stands."""
    pins = np.concatenate((horizontal.ravel(), vertical.ravel()))
    edges = 1 + np.arange(len(pins) * colours).reshape(-1, colours)
    y, x = np.nonzero(region)
    width = region.shape[1]
    top, left = y * width + x, horizontal.size + y * (width + 1) + x
    stands = 1 + edges.size + np.arange(len(x))
    used = np.unique([top, top + width, left, left + 1])
    pinned = used[pins[used] >= 0]

    groups = [edges[used], edges[pinned, pins[pinned]][:, None]]
    groups += [-edges[used][:, pair] for pair in combinations(range(colours), 2)]
    for first, second, match in ((top, top + width, stands), (left, left + 1, -stands)):
        for one, other in zip(edges[first].T, edges[second].T, strict=True):
            groups += [np.stack([-match, -one, other], axis=1), np.stack([match, -one, -other], axis=1)]
    return [clause for group in groups for clause in group.tolist()]


def is_satisfiable(formula: list[list[int]]) -> bool:
    with Solver(name="cadical195", bootstrap_with=formula) as solver:
        return bool(solver.solve())
