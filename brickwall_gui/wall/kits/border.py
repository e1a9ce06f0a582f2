"""The stones along a kit's seamless border, which every panel keeps while it lays the others its own way."""

import numpy as np

from brickwall_gui.limits import MAX_SEED
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.folding.corners import LOOKING
from brickwall_gui.wall.model import SHARED_MM, Indices, Mask, Wall
from brickwall_gui.wall.solving import NO_CELLS, mend

_OVERHANG = 5 / 12  # cells: the furthest that a brick reaches out of the cell that shows it
_POLYGON_RINGS = 1  # of bricks round a polygonal stone, whose joints give it its corners
_SEED_STEP = 0x9E3779B1


def seed_of(wall: Wall) -> int:
    """The solver's seed for the automatic stones of a panel or a variant."""
    return (wall.settings.seed + wall.variant * _SEED_STEP) & MAX_SEED


def fit_border(draft: Draft, common: Wall, changed: Indices = NO_CELLS, reroll: Indices = NO_CELLS) -> None:
    """Give a panel the common wall's joints along the border, and `mend` it round them and some cells."""
    wall, pinning = draft.wall, Draft(draft.wall)
    unlike = np.zeros_like(wall.region)
    shared = dict(zip(("horizontal", "vertical"), _shared_edges(common), strict=True))
    for name, edges in shared.items():
        where = np.flatnonzero(edges)
        draft.write(f"pinned_{name}", where, getattr(common, f"pinned_{name}").take(where))
        differs = edges & (getattr(wall, name) != getattr(common, name))
        unlike |= differs[:-1] | differs[1:] if name == "horizontal" else differs[:, :-1] | differs[:, 1:]
    if not (unlike.any() or len(changed) or len(reroll)):
        return
    for name, edges in shared.items():
        where = np.flatnonzero(edges)
        pinning.write(f"pinned_{name}", where, getattr(common, name).take(where))
    try:
        mend(draft, np.append(changed, np.flatnonzero(unlike)), reroll, seed=seed_of(wall))
    finally:
        pinning.change.inverse().apply(wall)


def border_cells(wall: Wall) -> Mask:
    """The cells that the border's bricks lie on."""
    horizontal, _ = _shared_edges(wall)
    return horizontal[:-1] | horizontal[1:]


def shaping_shared_corners(wall: Wall) -> Mask:
    """Across the wall, the vertices whose bricks shape corner stones that can show at the border."""
    settings = wall.settings
    folds = np.divide(wall.fold_places, settings.cell_width_mm)
    if not settings.seamless_y:  # else every fold runs into the border
        folds = folds[np.minimum(folds, wall.width - folds) < LOOKING + _OVERHANG]
    apart = np.abs(np.arange(wall.width + 1)[:, None] + wall.tile_offset - folds)
    if settings.seamless_x:
        apart = np.minimum(apart, np.abs(wall.width - apart))
    return np.asarray((apart < LOOKING + _OVERHANG + 0.5).any(1))


def _shared_edges(wall: Wall) -> tuple[Mask, Mask]:
    """The horizontal and vertical edges that hold the joints of the border's bricks."""
    settings = wall.settings
    across = _shared_vertices(wall, wall.width, settings.cell_width_mm, settings.seamless_x)
    down = _shared_vertices(wall, wall.height, settings.cell_height_mm, settings.seamless_y)
    bricks = down[:, None] | across | shaping_shared_corners(wall)
    return bricks[:, :-1] | bricks[:, 1:], bricks[:-1] | bricks[1:]


def _shared_vertices(wall: Wall, cells: int, cell_mm: float, seamless: bool) -> Mask:
    """Along one axis, the vertices whose bricks can show at the border, or shade what does."""
    materials = [wall.settings.materials[index] for index in np.unique(wall.material)]
    reach = (SHARED_MM + max(each.bend + each.drift for each in materials)) / cell_mm + _OVERHANG
    reach += _POLYGON_RINGS * any(each.polygonal for each in materials)
    middles = (np.arange(cells + 1) + wall.tile_offset) % cells
    return np.asarray(seamless & (np.minimum(middles, cells - middles) < reach + 0.5))
