"""Run limits: at most so many lying tiles in a row, and so many standing tiles in a column.

Only the cells of the piece count towards a run. Here runs are cut in bulk, blind to the chains;
`settle` deals with the few that remain.
"""

from collections.abc import Sequence
from itertools import count

import numpy as np

from solver.canvas import NOWHERE, Indices, Mask
from solver.fill.chains import COLUMNS, ROWS, Chains, spread
from solver.fill.noise import noise
from solver.look import Look

FEW = 24  # overlong runs that are cheaper to cut one by one
SHRINKING = 0.8  # rounds that shrink more slowly than this, as under a limit of 1, are given up
Limit = tuple[Chains, int]


def run_limits(look: Look, axes: Sequence[Chains]) -> list[Limit]:
    """The limits that a canvas of this size can exceed. A joint right round a torus is endless."""
    return [
        (chains, min(int(limit), chains.span - 1))
        for chains, limit in zip(axes, (look.max_run_x, look.max_run_y), strict=True)
        if limit is not None and (chains.wraps or limit < chains.span)
    ]


def overlong(chains: Chains, limit: int, standing: Mask) -> tuple[Indices, Indices]:
    """The first slot and the length of each run over the limit, not looking across line ends."""
    keeps = ~chains.changing(standing)
    continues = np.concatenate(([False], keeps[1:] & keeps[:-1] & chains.touches[1:], [False]))
    turns = (continues[1:] != continues[:-1]).nonzero()[0]
    first, length = turns[::2], turns[1::2] - turns[::2] + 1
    over = length > limit
    return first[over], length[over]


def cells_in_overlong_runs(chains: Chains, limit: int, standing: Mask) -> Indices:
    first, length = overlong(chains, limit, standing)
    found = [chains.member[spread(first, length)]] if len(first) else []
    if len(chains.closings[0]):
        over, back, forward = _excess(chains, limit, standing, chains.member[chains.closings[0]])
        length = back + 1 + forward
        found.append(_walk(chains, over.repeat(length), spread(-back, length)))
    return np.concatenate(found) if found else first


def cut_runs(limits: list[Limit], standing: Mask, movable: Mask, seed: int) -> None:
    """Turn movable cells until few runs are overlong. A cut may lengthen a crossing run, which is
    cut in the next round; the rounds shrink geometrically, so the work is linear."""
    if len(standing) < 8 * FEW:
        return
    # By axis: cells that may be in an overlong run. Every such run holds one of them.
    suspects = {chains.axis: chains.member[chains.closings[0]] for chains, _ in limits}
    for chains, limit in limits:
        first, length = overlong(chains, limit, standing)
        if length.sum() > FEW * (limit + 1):
            cut = chains.member[_cuts(first, length, limit, seed + chains.axis)]
            cut = cut[movable[cut]]
            standing[cut] = chains.axis == ROWS
            if chains.axis == COLUMNS and ROWS in suspects:  # the columns were scanned after the rows
                suspects[ROWS] = np.concatenate((suspects[ROWS], cut))

    most = len(standing) * 2.0
    for round_number in count():
        most *= SHRINKING
        if not FEW < sum(map(len, suspects.values())) < most:
            return
        for chains, limit in limits:
            over, back, forward = _excess(chains, limit, standing, suspects[chains.axis])
            # Any cut in this range leaves both parts within the limit.
            low, high = np.maximum(-back, forward - limit), np.minimum(forward, limit - back)
            offset = low + noise(seed, f"recut {round_number} {chains.axis}", over) % (high - low + 1)
            cut = _walk(chains, over, offset)
            possible = movable[cut]
            cut = cut[possible]
            standing[cut] = chains.axis == ROWS
            suspects[chains.axis] = over[possible]
            if 1 - chains.axis in suspects:
                suspects[1 - chains.axis] = np.concatenate((suspects[1 - chains.axis], cut))


def _cuts(first: Indices, length: Indices, limit: int, seed: int) -> Indices:
    """Slots that cut the runs into parts within the limit, with no period and no common phase."""
    cuts = [first[:0]]
    while len(first):
        bits = noise(seed, "cut", first).astype(np.intp)
        shortest = np.where(
            length <= 2 * limit + 1, length - 1 - limit, limit - limit // 3 if cuts[1:] else 0
        )
        if limit == 2 and cuts[1:]:
            shortest -= (length > 2 * limit + 1) & (bits >> 30 == 0)
        part = shortest + bits % (limit + 1 - shortest)
        cuts.append(first + part)
        first, length = first + part + 1, length - part - 1
        first, length = first[length > limit], length[length > limit]
    return np.concatenate(cuts)


def _excess(chains: Chains, limit: int, standing: Mask, cells: Indices) -> tuple[Indices, Indices, Indices]:
    """Those of the cells that are in an overlong run, and how far it goes each way, up to the limit."""
    in_run = chains.axis == COLUMNS
    cells = np.sort(cells[standing[cells] == in_run])
    cells = cells[np.diff(cells, prepend=NOWHERE) > 0]
    back, forward = np.zeros((2, len(cells)), np.intp)
    for beside, extent in zip(chains.beside, (back, forward), strict=True):
        at, walkers = cells, np.arange(len(cells))
        for distance in range(1, limit + 1):
            at = beside[at]
            going = ((at != NOWHERE) & (standing[at] == in_run)).nonzero()[0]
            if not len(going):
                break
            at, walkers = at[going], walkers[going]
            extent[walkers] = distance
    over = back + forward >= limit
    return cells[over], back[over], forward[over]


def _walk(chains: Chains, cells: Indices, offset: Indices) -> Indices:
    cells = cells.copy()
    for beside, distance in zip(chains.beside, (-offset, offset), strict=True):
        for step in range(int(distance.max(initial=0))):
            going = (distance > step).nonzero()[0]
            cells[going] = beside[cells[going]]
    return cells
