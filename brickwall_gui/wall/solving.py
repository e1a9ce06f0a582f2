"""The wall's calls to the solver: everything afresh, the surroundings of an edit, and joints that fit."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.model import COLOURS, LAYERS, Indices, Wall
from brickwall_gui.wall.pieces.fitting import Wishes, wishes_near
from brickwall_gui.wall.settings import Settings
from solver import Look
from solver.local import Site, repair, solve_site

NO_CELLS: Indices = np.empty(0, np.intp)
_FITTING_TRIES = 3


def look_of(settings: Settings) -> Look:
    return Look(
        coursing=settings.coursing,
        max_run_x=settings.max_run_x,
        max_run_y=settings.max_run_y,
        variation=settings.variation,
        least_offset=settings.least_offset,
    )


def solve(wall: Wall, *, keep_seams: bool = False, seed: int | None = None) -> Wall:
    """Lay all automatic cells afresh, in place. `keep_seams` releases the same hand tiles as before."""
    settings = wall.settings
    stitch = settings.stitch and not keep_seams
    solve_site(
        _site(wall), look=look_of(settings), seed=settings.seed if seed is None else seed, stitch=stitch
    )
    if settings.centred or wall.has_parts:
        fit_joints(Draft(wall), np.arange(wall.region.size))
    return wall


def mend(
    draft: Draft,
    changed: Indices,
    reroll: Indices = NO_CELLS,
    *,
    seed: int | None = None,
    stitch: bool | None = None,
) -> None:
    """Make the wall fit around `changed` cells, and lay the `reroll` cells afresh."""
    if not (len(changed) or len(reroll)):
        return
    settings = draft.wall.settings
    patch = repair(
        _site(draft.wall),
        changed,
        reroll,
        look=look_of(settings),
        seed=settings.seed if seed is None else seed,
        stitch=settings.stitch if stitch is None else stitch,
    )
    for layer, (where, values) in patch.items():
        draft.write(layer, where, values)
    fit_joints(draft, np.append(changed, reroll))


def fit_joints(draft: Draft, cells: Indices) -> None:
    """Re-lay automatic wall round some cells as `wishes_near` asks. No wish ever makes a conflict."""
    wall = draft.wall
    wishes = wishes_near(wall, cells)
    for _ in range(_FITTING_TRIES):
        unmet = [wish.cells[:, getattr(wall, wish.layer).take(wish.edges) != wish.colours] for wish in wishes]
        changed = wall.canvas.distinct(NO_CELLS, *unmet)
        if not len(changed):
            return
        with _pinned(wall, wishes):
            look, seed = look_of(wall.settings), wall.settings.seed
            repairs = repair(_site(wall), changed, NO_CELLS, look=look, seed=seed, stitch=False)
        where, reasons = repairs["conflict"]
        if not reasons.any():
            for layer, (where, values) in repairs.items():
                draft.write(layer, where, values)
            return
        kept = [~np.isin(wish.cells, where[reasons != 0]).any(0) for wish in wishes]
        wishes = [
            Wishes(w.layer, w.edges[k], w.colours[k], w.cells[:, k])
            for w, k in zip(wishes, kept, strict=True)
        ]


@contextmanager
def _pinned(wall: Wall, wishes: list[Wishes]) -> Iterator[None]:
    """The wishes as pins, for a while. Copying the layers instead would cost as much as the wall is large."""
    trial = Draft(wall)
    try:
        for wish in wishes:
            edges, colours = wish.edges, wish.colours
            is_left = wish.layer == "vertical"
            if wall.settings.seamless_x if is_left else wall.settings.seamless_y:
                first = edges % (wall.width + 1) == 0 if is_left else edges < wall.width
                twins = edges[first] + (wall.width if is_left else wall.region.size)
                edges, colours = np.append(edges, twins), np.append(colours, colours[first])
            trial.write(f"pinned_{wish.layer}", edges, colours)
        yield
    finally:
        trial.change.inverse().apply(wall)


def _site(wall: Wall) -> Site:
    layers = {name: layer for name, layer in wall.layers.items() if LAYERS[name].solver}
    settings = wall.settings
    return Site(**layers, colours=COLOURS, wrap_x=settings.seamless_x, wrap_y=settings.seamless_y)
