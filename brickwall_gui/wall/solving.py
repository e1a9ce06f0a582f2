"""The wall's two calls to the solver: everything afresh, or the surroundings of an edit."""

import numpy as np

from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.model import COLOURS, Indices, Wall
from brickwall_gui.wall.settings import Settings
from solver import Look
from solver.local import Site, repair, solve_site

NO_CELLS: Indices = np.empty(0, np.intp)


def look_of(settings: Settings) -> Look:
    return Look(
        coursing=settings.coursing,
        max_run_x=settings.max_run_x,
        max_run_y=settings.max_run_y,
        variation=settings.variation,
        least_offset=settings.least_offset,
    )


def solve(wall: Wall, *, keep_seams: bool = False) -> Wall:
    """Lay all automatic cells afresh, in place. `keep_seams` releases the same hand tiles as before."""
    settings = wall.settings
    stitch = settings.stitch and not keep_seams
    solve_site(_site(wall), look=look_of(settings), seed=settings.seed, stitch=stitch)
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


def _site(wall: Wall) -> Site:
    layers = {name: layer for name, layer in wall.layers.items() if name != "material"}
    settings = wall.settings
    return Site(**layers, colours=COLOURS, wrap_x=settings.seamless_x, wrap_y=settings.seamless_y)
