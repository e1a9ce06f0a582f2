"""Choosing the orientation of every cell of a piece, and turning that plan into tiles."""

from itertools import repeat

import numpy as np
from numpy.typing import NDArray

from solver.canvas import BOTTOM, FREE, TOP, Colours, Indices, Mask
from solver.fill.chains import COLUMNS, ROWS, ChainList, Chains, spread
from solver.fill.colouring import colour_chains
from solver.fill.mend import mend
from solver.fill.noise import key, noise
from solver.fill.palette import BROKEN, NEAR_CROSS, within_horizon
from solver.fill.piece import Piece, Style
from solver.fill.runs import cells_in_overlong_runs, cut_runs, run_limits
from solver.fill.settle import RUN, Flaw, Search

MANY = 400  # flawed chains that are cheaper to treat in bulk
BULK_ROUNDS = 24
PATIENCE = 16  # attempts at one flaw
OPEN = 7  # chains this long leave room to move
# A maze has more flaws than can be cured, so the search has a budget of steps for each kind.
STEPS = 3000
CELLS_PER_STEP = 100
FRUITLESS = 250  # steps in vain that end the search of one kind, unless cures make up for them


class Plan:
    """Orientations that follow the look, and fit the pins as far as a local search can make them."""

    def __init__(self, piece: Piece, style: Style, patience: int = PATIENCE) -> None:
        self.piece, self.style = piece, style
        y = (piece.cells // piece.canvas.width).astype(np.int32)
        x = (piece.cells - y * np.intp(piece.canvas.width)).astype(np.int32)
        self.axes = Chains(piece, style, ROWS, x, y), Chains(piece, style, COLUMNS, x, y)
        self.limits = run_limits(style.look, self.axes)
        self.bits = noise(style.seed, "cell", piece.cells)
        self.standing: Mask = self.bits >> 8 >= round(style.look.coursing * 2**24)
        chequered = sorted(limit for _, limit in self.limits) in ([1, 1], [1, 2])  # little else will do
        if chequered:
            self.standing = (x + y) & 1 == style.seed & 1
        self.reluctance = np.zeros(len(x), np.uint8)  # by cell: 0 may turn, 1 would rather not, 2 cannot
        if piece.former is not None:
            kept = piece.former[TOP] != FREE
            np.copyto(self.standing, piece.former[TOP] == piece.former[BOTTOM], where=kept)
            self.reluctance[kept] = 1
        for chains in self.axes:
            slots = chains.first[(chains.length == 1) & chains.pinned]
            forced = chains.member[slots]
            self.standing[forced] = (chains.before[slots] == chains.after[slots]) == (chains.axis == COLUMNS)
            self.reluctance[forced] = 2
        if self.limits and not chequered:
            cut_runs(self.limits, self.standing, self.reluctance == 0, style.seed)
        self.changes = [chains.changes(self.standing) for chains in self.axes]
        if len(self.standing) >= MANY:
            self._settle_in_bulk()
        self._settle(self.reluctance < 2, patience)

    def persist(self) -> None:
        """Search again, with full patience."""
        self._settle(self.reluctance < 2)

    def flawed(self) -> Indices:
        """The cells of the piece, with repeats, that would be broken, near-crosses or in overlong runs."""
        found = [cells_in_overlong_runs(chains, limit, self.standing) for chains, limit in self.limits]
        for chains in self.axes:
            bad = (self._prices(chains) >= NEAR_CROSS).nonzero()[0]
            found.append(chains.member[spread(chains.first[bad], chains.length[bad])] if len(bad) else bad)
        return np.concatenate(found)

    def tiles(self) -> tuple[Colours, Mask]:
        """4 x n colours, and by cell whether its component has no tiling. Exact."""
        tiles = np.empty_like(self.piece.legs, order="C")
        for chains in self.axes:
            self._colour(chains, tiles)
        if all(self._prices(chains).max() < BROKEN for chains in self.axes):
            return tiles, np.zeros(len(self.standing), np.bool_)
        # Only the orientations of the mended patches are kept, so their colours follow the look too.
        planned = self.standing
        self.standing, unsolved = mend(self.axes, tiles)
        self.reluctance[unsolved] = 2
        self.changes = [chains.changes(self.standing) for chains in self.axes]
        self._settle((self.standing != planned) & ~unsolved)
        turned = ((self.standing != planned) & ~unsolved).nonzero()[0]
        if len(turned):
            for chains in self.axes:
                self._colour(chains.only(np.unique(chains.chain_of[turned]).astype(np.intp)), tiles)
        return tiles, unsolved

    def _colour(self, chains: ChainList, tiles: Colours) -> None:
        chains.store(tiles, *colour_chains(self.piece, self.style, chains, self.standing, self.bits))

    def _prices(
        self, chains: Chains, which: Indices | slice = slice(None), gain: Indices | int = 0
    ) -> NDArray[np.uint8]:
        changes = within_horizon(self.changes[chains.axis][which] + gain)
        prices: NDArray[np.uint8] = self.style.palette.price.take(chains.tariff[which] + changes)
        return prices

    def _settle_in_bulk(self) -> None:
        """Turn cells of many flawed chains at once, for as long as that cures a fair number."""
        for round_number in range(BULK_ROUNDS):
            cured = sum(self._turn_in_bulk(*pair, round_number) for pair in (self.axes, self.axes[::-1]))
            if cured < MANY // 4 + len(self.standing) // 2000:
                return

    def _turn_in_bulk(self, chains: Chains, crossing: Chains, round_number: int) -> int:
        """Turn a random cell of each flawed chain, unless that does harm. Returns how many did good."""
        flawed = self._prices(chains).nonzero()[0]
        if len(flawed) < MANY:
            return 0
        bits = noise(self.style.seed, f"turn {round_number} {chains.axis}", flawed)
        cells = chains.member[chains.first[flawed] + bits % chains.length[flawed]]
        gain = np.where(self.standing[cells] == (chains.axis == ROWS), -1, 1)
        crossed = crossing.chain_of[cells].astype(np.intp)
        before = self._prices(chains, flawed) + self._prices(crossing, crossed)
        after = self._prices(chains, flawed, gain) + self._prices(crossing, crossed, -gain)
        turning = ((after <= before) & (self.reluctance[cells] == 0)).nonzero()[0]
        claim = np.empty(len(crossing.first), np.intp)  # one turn at a time in each crossing chain
        claim[crossed[turning]] = turning
        turning = turning[claim[crossed[turning]] == turning]
        self.standing[cells[turning]] ^= True
        self.changes[chains.axis][flawed[turning]] += gain[turning]
        self.changes[crossing.axis][crossed[turning]] -= gain[turning]
        return int(np.count_nonzero(after[turning] < before[turning]))

    def _flaws(self, concerned: Mask) -> list[list[Flaw]]:
        """The flaws with a concerned cell, most urgent first: overlong runs in open wall, broken
        chains, other chains, and overlong runs in narrow places."""
        groups: list[list[Flaw]] = [[], [], [], []]
        open_runs, broken, others, narrow_runs = groups
        table = np.hstack([self._flawed_chains(*pair, concerned) for pair in (self.axes, self.axes[::-1])])
        # Those with most room come first, so that hopeless ones do not use up the search.
        for _, price, axis, chain in table[:, (-table[0]).argsort(kind="stable")].T.tolist():
            (broken if price == BROKEN else others).append((axis, chain))
        for chains, limit in self.limits:
            cells = cells_in_overlong_runs(chains, limit, self.standing)
            cells = cells[concerned[cells]]
            if len(cells):
                room = np.minimum(*(axis.length[axis.chain_of[cells]] for axis in self.axes))
                stiffness = np.maximum(*(self.reluctance[beside[cells]] for beside in chains.beside))
                is_open = (room >= OPEN) & (stiffness < 2)
                for group, chosen in ((open_runs, is_open), (narrow_runs, ~is_open)):
                    group += zip(repeat(RUN + chains.axis), cells[chosen].tolist())
        return groups

    def _flawed_chains(self, chains: Chains, crossing: Chains, concerned: Mask) -> Indices:
        """4 x n: how much room each has, its price, its axis and its number."""
        prices = self._prices(chains)
        if not prices.any():
            return np.empty((4, 0), np.intp)
        flawed = (prices * np.logical_or.reduceat(concerned[chains.member], chains.first)).nonzero()[0]
        crossed = crossing.chain_of[chains.member[chains.first[flawed]]]
        room = np.minimum(chains.length[flawed] + crossing.length[crossed], 2 * OPEN)
        return np.array([room, prices[flawed], np.full_like(flawed, chains.axis), flawed])

    def _settle(self, concerned: Mask, patience: int = PATIENCE) -> None:
        open_runs, *other_groups = groups = self._flaws(concerned)
        if not any(groups):
            return
        prices, seed = self.style.palette.price, key(self.style.seed, "search")
        search = Search(self.axes, self.limits, prices, self.standing, self.changes, self.reluctance, seed)
        steps = min(STEPS, 100 + 3 * len(self.standing)) + len(self.standing) // CELLS_PER_STEP
        attainable = all(limit > 1 for _, limit in self.limits)
        search.remove(open_runs, patience, 16 * steps if attainable else steps, 16 * steps)
        for flaws in other_groups:
            search.remove(flaws, patience, steps, FRUITLESS)
