"""Tiling a patch of a wall again while the rest stays as it is."""

from dataclasses import replace

import numpy as np

from solver.bricks.survey import link
from solver.canvas import BOTTOM, FREE, NOWHERE, TOP, Colours, Indices, Mask, among
from solver.fill.piece import Piece, Style
from solver.fill.plan import PATIENCE, Plan
from solver.local.trial import Trial
from solver.spanning import spanning_forest

REACH = 2  # how far from an edit cells may change for the sake of the look
FIRST_PATIENCE = 2  # walks from each flaw, while the patch may still be widened
RETREATS = (1, 2, 4, 8)  # how far round a flaw a re-roll gives up, time after time


class Retiling:
    """Grows a patch of loose cells, all in components that have tilings, until it can be tiled."""

    def __init__(self, trial: Trial, style: Style, edited: Indices, fresh: Indices, stuck: Indices) -> None:
        self.trial, self.canvas, self.style = trial, trial.canvas, style
        self.edited, self.fresh, self.stuck = edited, fresh, stuck

    def tile(self, cells: Indices) -> tuple[Indices, Colours]:
        """The patch, which holds `cells`, and its 4 x n new colours."""
        cells, plan = self._plan_edit(cells) if len(self.edited) else (cells, self._plan_reroll(cells))
        while True:
            tiles, unsolved = plan.tiles()
            inside = among(plan.piece.cells, cells)
            failed = plan.piece.cells[unsolved & inside]
            if not len(failed):
                return cells, tiles[:, inside]
            cells = self.canvas.distinct(cells, self._doubled(failed))
            plan = self._plan(cells)

    def _plan_edit(self, cells: Indices) -> tuple[Indices, Plan]:
        """Plan the cells alone if that leaves no flaw, and else with their surroundings."""
        new = self.fresh[among(self.fresh, self.edited)]
        if len(new) and self.trial.held(self.canvas.neighbours(new)).any():
            # A stroke through a pattern frees a thin crescent at a time, which its two sides would
            # force to repeat the pattern. The cells behind it were hemmed in so, and are drawn again.
            behind = self._movable_near(new)
            self.fresh, cells = self.canvas.distinct(self.fresh, behind), self.canvas.distinct(cells, behind)
        plan = self._plan(cells, FIRST_PATIENCE)
        flawed = self._flawed(plan, cells)
        if not len(flawed):
            return cells, plan
        near = self._movable_near(flawed)
        near = near[~among(near, cells)]
        if len(near):
            near = near[among(near, self.canvas.within(self.edited, REACH))]
        if not len(near):
            plan.persist()
            return cells, plan
        cells = self.canvas.distinct(cells, near)
        return cells, self._plan(cells)

    def _plan_reroll(self, cells: Indices) -> Plan:
        """A re-roll may not spread, so round a new flaw it starts again from the tiles that were there."""
        plan = self._plan(cells)
        flawed = self._flawed(plan, cells)
        if not len(flawed):
            return plan
        as_it_was = Plan(replace(plan.piece, former=self._current(plan.piece.cells)), self.style, patience=0)
        excused = self.canvas.within(self._flawed(as_it_was, cells), 1)
        for distance in RETREATS:
            flawed = flawed[~among(flawed, excused)]
            if not len(flawed):
                break
            self.fresh = self.fresh[~among(self.fresh, self.canvas.within(flawed, distance))]
            plan = self._plan(cells)
            flawed = self._flawed(plan, cells)
        return plan

    def _current(self, cells: Indices) -> Colours:
        return self.canvas.read(self.trial.site.horizontal, self.trial.site.vertical, cells)

    @staticmethod
    def _flawed(plan: Plan, cells: Indices) -> Indices:
        flawed = plan.piece.cells[plan.flawed()]
        return flawed[among(flawed, cells)]

    def _movable_near(self, cells: Indices) -> Indices:
        near = self.canvas.within(cells, REACH)
        sound: Mask = (self.trial.site.conflict.take(near) == 0) & ~among(near, self.stuck)
        return near[self.trial.loose(near) & sound]

    def _doubled(self, failed: Indices) -> Indices:
        """Cells that have no tiling as they are hemmed in, and as many again along their free legs."""
        room = 2 * len(failed) + 4
        reached = set(failed.tolist())

        def further(cell: int) -> list[int]:
            others = [link(leg) for leg in self.trial.legs(cell) if leg < FREE] if len(reached) < room else []
            reached.update(others)
            return others

        return np.array(spanning_forest(failed.tolist(), further), np.intp)

    def _plan(self, cells: Indices, patience: int = PATIENCE) -> Plan:
        demands, current = self.trial.demands(cells), self._current(cells)
        rim = demands.linked & ~among(demands.neighbours, cells)
        legs = np.where(rim, current, demands.legs)
        former = np.where(among(cells, self.fresh), FREE, current)
        runs = self._runs_outside(demands.neighbours, cells)
        if len(runs):
            tiles = self._current(runs)
            cells = np.concatenate((cells, runs))
            order = cells.argsort()
            cells = cells[order]
            legs, former = np.hstack((legs, tiles))[:, order], np.hstack((former, tiles))[:, order]
        return Plan(Piece(self.canvas, cells, legs, former), self.style, patience)

    def _runs_outside(self, neighbours: Indices, cells: Indices) -> Indices:
        """The loose cells that carry a limited run on beyond the patch. They join it fully pinned."""
        site, look = self.trial.site, self.style.look
        found = []
        for side, limit in enumerate((look.max_run_y, look.max_run_y, look.max_run_x, look.max_run_x)):
            if limit is None:
                continue
            starts = neighbours[side]
            starts = starts[(starts != NOWHERE) & ~among(starts, cells)]
            line = self.canvas.onward(starts, side, limit)
            across = site.horizontal.reshape(-1)
            stands = across[line] == across[line + self.canvas.width]
            in_run = (line != NOWHERE) & self.trial.loose(line) & (stands == (side in (TOP, BOTTOM)))
            found.append(line[np.logical_and.accumulate(in_run & ~among(line, cells))])
        return self.canvas.distinct(*found) if found else cells[:0]
