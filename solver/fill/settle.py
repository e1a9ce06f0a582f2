"""A local search that turns cells until chains fit their ends and runs their limits.

Turning a cell moves one change from one of its chains to the other. From each flaw the search
follows the damage it does, turn by turn, and keeps the walk only if the total price has fallen.
"""

from collections.abc import Iterable, Sequence
from random import Random

import numpy as np
from numpy.typing import NDArray

from solver.canvas import NOWHERE, Mask
from solver.fill.chains import COLUMNS, ROWS, Chains
from solver.fill.palette import BROKEN, CRAMPED, NEAR_CROSS, OVERLONG, within_horizon
from solver.fill.runs import Limit

REWARD = 12  # steps
CANDIDATES = 8  # cells weighed at each step
# By price. A broken chain can be left to the paper's algorithm; an overlong run has no second chance.
ATTEMPTS = {0: 0, CRAMPED: 1, NEAR_CROSS: 5, BROKEN: 4}
RUN = 2  # a flaw is (axis, chain) or (RUN + axis, a cell of an overlong run)
Flaw = tuple[int, int]


class Search:
    """Works in place on `standing` and `changes`, through views that are quick to index."""

    def __init__(
        self,
        axes: Sequence[Chains],
        limits: list[Limit],
        prices: NDArray[np.uint8],
        standing: Mask,
        changes: Sequence[NDArray[np.int32]],
        reluctance: NDArray[np.uint8],
        seed: int,
    ) -> None:
        self.prices = prices.reshape(-1).data
        self.folded = within_horizon(np.arange(max(chains.length.max() for chains in axes) + 1)).data
        self.standing = standing.view(np.uint8).data
        self.reluctance = reluctance.data  # by cell: 0 may turn, 1 would rather not, 2 cannot
        self.changes = [counts.data for counts in changes]
        self.tariff = [chains.tariff.data for chains in axes]
        self.chain_of = [chains.chain_of.data for chains in axes]
        self.member = [chains.member.data for chains in axes]
        self.bounds = [chains.bounds.data for chains in axes]
        self.limits = {
            chains.axis: (limit, chains.beside[0].data, chains.beside[1].data) for chains, limit in limits
        }
        self.random = Random(seed).random
        self.steps = 0

    def remove(self, flaws: Iterable[Flaw], patience: int, steps: int, credit: int) -> None:
        """Walk from each flaw, ever further, and at once from those that a walk leaves behind.

        Makes at most `patience` attempts at one flaw. Starts on no new one after so many `steps`,
        or when they have used up the `credit` and what each walk that paid has added to it.
        """
        last_step, credit = self.steps + steps, self.steps + credit
        for first in flaws:
            if self.steps >= min(last_step, credit):
                return
            pending = [first]
            while pending:
                flaw = pending.pop()
                for attempt in range(min(patience, ATTEMPTS.get(self._price(flaw), patience))):
                    left_behind = self._walk(flaw, 4 + 3 * attempt, noisy=attempt > 0)
                    if left_behind is None:
                        break
                    if left_behind:
                        pending += left_behind
                        credit += REWARD
                        break

    def _walk(self, flaw: Flaw, steps: int, noisy: bool) -> list[Flaw] | None:
        """The flaws to look at after a walk that paid; none after one that did not; None if there
        was no first step."""
        turned: list[int] = []
        touched = [flaw]
        balance = broken = 0
        while touched and len(turned) < steps:
            if not self._price(touched[-1]):
                touched.pop()
                continue
            self.steps += 1
            best, best_change, best_score = NOWHERE, 0, 1e9
            for cell in self._candidates(touched[-1]):
                if self.reluctance[cell] < 2 and cell not in turned:
                    change = self._change_in_price(cell)
                    score = change + self.reluctance[cell] + self.random() * (BROKEN if noisy else 0.9)
                    if score < best_score:
                        best, best_change, best_score = cell, change, score
            if best == NOWHERE:
                break
            row, column = (ROWS, self.chain_of[ROWS][best]), (COLUMNS, self.chain_of[COLUMNS][best])
            broken -= self._price(row) // BROKEN + self._price(column) // BROKEN
            self._turn(best)
            broken += self._price(row) // BROKEN + self._price(column) // BROKEN
            turned.append(best)
            balance += best_change
            touched += (row, column)
            if self.standing[best] in self.limits:  # standing tiles run along COLUMNS, which is 1
                touched.append((RUN + self.standing[best], best))
            if balance < 0 and broken <= 0:  # no gain in looks is worth a broken chain
                return touched
        for cell in turned:
            self._turn(cell)
        return [] if turned else None

    def _price(self, flaw: Flaw) -> int:
        kind, index = flaw
        if kind < RUN:
            price: int = self.prices[self.tariff[kind][index] + self.folded[self.changes[kind][index]]]
            return price
        return self._excess(kind - RUN, index) if self.standing[index] == kind - RUN else 0

    def _candidates(self, flaw: Flaw) -> Sequence[int]:
        kind, index = flaw
        cells: Sequence[int]
        if kind < RUN:
            cells = self.member[kind][self.bounds[kind][index] : self.bounds[kind][index + 1]]
        else:
            cells = self._run(kind - RUN, index)
        if len(cells) <= CANDIDATES:
            return cells
        stride = len(cells) / CANDIDATES
        return [cells[int((part + self.random()) * stride)] for part in range(CANDIDATES)]

    def _change_in_price(self, cell: int) -> int:
        stands, prices, folded = self.standing[cell], self.prices, self.folded
        total = 0
        for axis, gain in ((ROWS, 1 - 2 * stands), (COLUMNS, 2 * stands - 1)):
            chain = self.chain_of[axis][cell]
            at, changes = self.tariff[axis][chain], self.changes[axis][chain]
            total += prices[at + folded[changes + gain]] - prices[at + folded[changes]]
        for axis in self.limits:
            total += -self._excess(axis, cell) if axis == stands else self._excess(axis, cell)
        return total

    def _turn(self, cell: int) -> None:
        gain = 1 - 2 * self.standing[cell]
        self.standing[cell] ^= 1
        self.changes[ROWS][self.chain_of[ROWS][cell]] += gain
        self.changes[COLUMNS][self.chain_of[COLUMNS][cell]] -= gain

    def _excess(self, axis: int, cell: int) -> int:
        """The price of the windows of limit + 1 cells that the cell completes, if it joins the run."""
        return OVERLONG * max(0, len(self._run(axis, cell)) - self.limits[axis][0])

    def _run(self, axis: int, cell: int) -> list[int]:
        """The cell, and the run on either side of it as far as the limit."""
        limit, previous, following = self.limits[axis]
        standing, run = self.standing, [cell]
        for beside in (previous, following):
            at, room = beside[cell], limit
            while room and at != NOWHERE and standing[at] == axis and at != cell:
                run.append(at)
                at, room = beside[at], room - 1
        return run
