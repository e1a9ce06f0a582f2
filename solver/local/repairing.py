"""Repairing a solved site after an edit, at a cost that follows the edit."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.canvas import FREE, LEFT, NOWHERE, TOP, Colours, Indices, among, is_brick
from solver.fill.piece import Style
from solver.local import stitching
from solver.local.retiling import REACH, Retiling
from solver.local.site import DISAGREE, NO_TILING, Site
from solver.local.trial import Demands, Trial
from solver.look import Look
from solver.spanning import spanning_forest

NEAR = 6  # how far from a small edit the search for a tiling looks at first
SMALL_EDIT = 2000  # cells

Repairs = dict[str, tuple[Indices, NDArray[Any]]]  # layer: (flat indices, new values)


def repair(
    site: Site, changed: ArrayLike, reroll: ArrayLike, *, look: Look, seed: int, stitch: bool
) -> Repairs:
    """What must change in "horizontal", "vertical", "released" and "conflict" for the site to be
    solved again. Every key is present, and holds only entries that differ. The site is not touched.

    `changed` are the flat indices of cells whose region, hand tile or pins were edited; they keep
    their edges if those still fit. The loose cells of `reroll` are drawn afresh, from their position
    and `seed`. With `stitch`, hand cells are released to end the conflicts that the edit touches.
    Released cells near the edit are taken back if they fit, with `stitch` or without.
    """
    canvas, trial, style = site.canvas, Trial(site), Style(site.colours, look, seed)
    edited = canvas.distinct(np.asarray(changed, np.intp))
    fresh = canvas.distinct(np.asarray(reroll, np.intp))
    fresh = fresh[trial.loose(fresh)]
    demands = trial.demands(canvas.distinct(edited, canvas.neighbours(edited), fresh))
    stuck = demands.cells[site.conflict.take(demands.cells) == NO_TILING]
    if len(edited):
        demands, stuck = _decide(trial, demands, edited, stitch, style.palette.offset)

    cells, is_stuck = demands.cells, among(demands.cells, stuck)
    current = canvas.read(site.horizontal, site.vertical, cells)
    legs = np.where(demands.legs != FREE, demands.legs, current)
    unfit = (legs != current).any(axis=0) | ~is_brick(current) | among(cells, fresh)
    broken = cells[demands.loose & ~is_stuck & unfit]
    tiled = cells
    if len(broken):
        edited = canvas.distinct(edited, trial.toggled_cells())
        patch, tiles = Retiling(trial, style, edited, fresh, stuck).tile(broken)
        tiled, legs = np.concatenate((cells, patch)), np.hstack((legs, tiles))

    conflict = DISAGREE * demands.clashing + NO_TILING * is_stuck
    released = demands.loose & (site.hand.take(4 * cells) != FREE)
    return {
        **_changed_edges(site, tiled, legs),
        "released": _differences(site.released, cells, released),
        "conflict": _differences(site.conflict, cells, conflict),
    }


def _decide(
    trial: Trial, demands: Demands, edited: Indices, stitch: bool, offset: int
) -> tuple[Demands, Indices]:
    """Release cells and take them back. Returns the demands on every cell that this or the edit
    concerns, and those of them that are in components without a tiling."""
    site, canvas = trial.site, trial.canvas
    if len(edited) <= SMALL_EDIT:
        trial.confine(canvas.distinct(demands.cells, canvas.within(edited, NEAR)))
    suspects = _suspects(demands)
    if stitch:
        suspects = stitching.stitch(trial, demands.cells[demands.clashing].tolist(), suspects, offset)
    elif not stitching.stuck_components(trial, suspects):
        suspects = []
    near = canvas.within(edited, REACH)
    stitching.take_back(trial, near[site.released.take(near)].tolist())

    toggled = trial.toggled_cells()
    zone = (
        canvas.distinct(demands.cells, toggled, canvas.neighbours(toggled)) if len(toggled) else demands.cells
    )
    was_stuck = _marked_components(site, zone)
    trial.confine(None)
    components = stitching.stuck_components(trial, suspects + was_stuck[trial.loose(was_stuck)].tolist())
    stuck = np.array(sorted(cell for found in components for cell in found.cells), np.intp)
    if len(toggled) or len(was_stuck) or len(stuck):
        demands = trial.demands(canvas.distinct(zone, was_stuck, stuck))
    return demands, stuck


def _suspects(demands: Demands) -> list[int]:
    """A cell of each component that these cells are in, unless one of them shows it an open leg."""
    earlier = demands.neighbours[[TOP, LEFT]]
    follows = demands.linked[[TOP, LEFT]] & (earlier < demands.cells) & among(earlier, demands.cells)
    is_open = (demands.legs == FREE) & ~demands.linked
    return list(demands.cells[demands.loose & ~follows.any(axis=0) & ~is_open.any(axis=0)].tolist())


def _marked_components(site: Site, zone: Indices) -> Indices:
    """The cells marked NO_TILING that are connected to the zone."""
    marks, canvas = site.conflict.reshape(-1), site.canvas
    roots: Indices = zone[marks[zone] == NO_TILING]
    if not len(roots):
        return roots
    mark_at = marks.data

    def marked_neighbours(cell: int) -> list[int]:
        return [other for other in canvas.around(cell) if other != NOWHERE and mark_at[other] == NO_TILING]

    return np.array(spanning_forest(roots.tolist(), marked_neighbours), np.intp)


def _changed_edges(site: Site, cells: Indices, legs: Colours) -> Repairs:
    """The edges that change when cells get these legs. An edge may be named with its old colour too."""
    patch: Repairs = {}
    for name, entries in zip(("horizontal", "vertical"), site.canvas.entries(cells, legs), strict=True):
        edges, colours = _differences(getattr(site, name), *entries)
        edges, first = np.unique(edges, return_index=True)  # a few sorted runs, which merge quickly
        patch[name] = edges, colours[first]
    return patch


def _differences(layer: NDArray[Any], indices: Indices, values: NDArray[Any]) -> tuple[Indices, NDArray[Any]]:
    differs = layer.take(indices) != values
    return indices[differs], values[differs].astype(layer.dtype, copy=False)
