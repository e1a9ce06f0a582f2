"""Edits of the wall as a whole: its settings, its size, and the fix for its conflicts."""

from typing import Any

import numpy as np
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_CELLS, MAX_LENGTH_MM
from brickwall_gui.wall.bonding.joints import unpin_cells
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.edits import cut_out, relaid, set_coats
from brickwall_gui.wall.folding.folds import moved_folds
from brickwall_gui.wall.model import FREE, Indices, Wall
from brickwall_gui.wall.pieces.arranging import on_resized_wall
from brickwall_gui.wall.pieces.fitting import cells_along
from brickwall_gui.wall.pieces.placing import set_pieces, with_tiling
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.shapes import Point
from brickwall_gui.wall.solving import NO_CELLS, fit_joints, look_of, mend, solve

_LONGEST_PERIOD = 12  # cells
_BOND_LAYERS = "region", "material", "weave", "toothed", "hand"


def check_size(width: int, height: int, settings: Settings) -> None:
    if not (1 <= width <= MAX_CELLS and 1 <= height <= MAX_CELLS):
        raise BadInput(f"{width}x{height} cells: a wall has 1 to {MAX_CELLS} cells a side")
    if (settings.seamless_x and width < 2) or (settings.seamless_y and height < 2):
        raise BadInput(f"{width}x{height} cells: a seamless side needs 2 cells or more")


def configure(draft: Draft, **values: Any) -> None:
    """Change settings, and re-solve as much as they concern."""
    wall, before = draft.wall, draft.wall.settings
    after = replace(before, **values)
    check_size(wall.width, wall.height, after)
    draft.configure(after)
    if (before.seamless_x, before.seamless_y) != (after.seamless_x, after.seamless_y):
        _mend_borders(draft)
    if before.hole_edges != after.hole_edges:
        changed = draft.write("toothed", np.arange(wall.region.size), after.hole_edges == "toothed")
        fit_joints(draft, changed)
    if (before.cell_width_mm, before.cell_height_mm) != (after.cell_width_mm, after.cell_height_mm):
        set_pieces(draft, after.pieces)  # a coping spans the wall's new size
        fit_joints(draft, cells_along(wall, wall.laid_pieces))
    if after.stitch and not before.stitch:
        stitch_conflicts(draft)
    if before.stitch and not after.stitch:
        mend(draft, draft.write("released", np.flatnonzero(wall.released), False))
    if before.seed != after.seed or look_of(before) != look_of(after):
        relay(draft)


def reseed(draft: Draft, seed: int) -> None:
    """Give every brick another colour and surface. Its joints stay until `relay`."""
    draft.configure(replace(draft.wall.settings, seed=seed))


def relay(draft: Draft) -> None:
    """Lay all automatic bricks afresh."""
    settings = draft.wall.settings
    if any(piece.tiling for piece in settings.pieces):
        pieces = tuple(with_tiling(piece, settings, afresh=True) for piece in settings.pieces)
        draft.configure(replace(settings, pieces=pieces))
    draft.become(solve(draft.wall.copy(), keep_seams=True))


def stitch_conflicts(draft: Draft) -> None:
    """Cure every conflict: release hand tiles, and where dragged joints are the cause, let those go."""
    wall = draft.wall
    mend(draft, np.flatnonzero(wall.conflict), stitch=True)
    stuck = np.flatnonzero(wall.conflict)
    mend(draft, unpin_cells(draft, stuck), stitch=True)


def resize(draft: Draft, width: int, height: int, anchor: tuple[float, float], *, fill: bool) -> None:
    """Change the canvas around the work. `anchor` is (0, 0) for top left to (1, 1) for bottom right.

    New cells are automatic wall if `fill`, else holes.
    """
    old = draft.wall
    check_size(width, height, old.settings)
    if (width, height) == (old.width, old.height):
        return
    x, y = int((width - old.width) * anchor[0]), int((height - old.height) * anchor[1])
    step_mm = x * old.settings.cell_width_mm, y * old.settings.cell_height_mm
    pieces = on_resized_wall(old.settings.pieces, old.size_mm[0], width * old.settings.cell_width_mm, step_mm)
    settings = replace(
        old.settings,
        pieces=tuple(with_tiling(piece, old.settings) for piece in pieces),
        top=tuple(_stepped(point, step_mm) for point in old.settings.top),
        folds=moved_folds(old.settings.folds, step_mm[0], width * old.settings.cell_width_mm),
        stones=tuple(touch.moved(*step_mm) for touch in old.settings.stones),
        reference=old.settings.reference and old.settings.reference.moved(*step_mm),
    )
    new = Wall.blank(width, height, settings)
    new.region[:] = fill
    new.material[:] = np.bincount(old.material[old.region], minlength=1).argmax()
    solve(new)
    for name, layer in old.layers.items():
        source, target = layer[max(-y, 0) :, max(-x, 0) :], getattr(new, name)[max(y, 0) :, max(x, 0) :]
        rows, columns = min(len(source), len(target)), min(source.shape[1], target.shape[1])
        target[:rows, :columns] = source[:rows, :columns]
    added = np.ones((height, width), np.bool_)
    added[max(y, 0) : y + old.height, max(x, 0) : x + old.width] = False
    kept = max(-x, 0), max(-y, 0), min(old.width, width - x), min(old.height, height - y)
    coats = cut_out(old.coats, old.box_mm(kept), *step_mm, all_decals=True)
    set_coats(Draft(new), (relaid(new, coat) for coat in coats))
    draft.become(new)
    _mend_borders(draft, np.flatnonzero(added))
    set_pieces(draft, settings.pieces)  # a coping spans the new width


def bond_period(wall: Wall, axis: int) -> int:
    """After how many rows (axis 0) or columns the hand-laid tiles repeat best."""
    tiles = np.moveaxis(wall.hand, axis, 0)

    def misfit(period: int) -> float:
        before, after = tiles[:-period], tiles[period:]
        both = (before != FREE) & (after != FREE)
        return float((both & (before != after)).sum() / both.sum()) if both.any() else 1.0

    return min(range(1, min(_LONGEST_PERIOD, len(tiles) // 2) + 1), key=misfit, default=1)


def add_courses(draft: Draft, count: int) -> None:
    """Grow the canvas upwards, with the bond and material of its top courses."""
    if not count:
        return
    wall, period = draft.wall, bond_period(draft.wall, axis=0)
    resize(draft, wall.width, wall.height + count, (0, 1), fill=True)
    below, added = count + np.arange(-count, 0) % period, np.arange(count * wall.width)
    for name in _BOND_LAYERS:
        layer = getattr(wall, name)
        draft.write(name, added, layer[below].reshape(-1, *layer.shape[2:]))
    mend(draft, np.arange((count + 1) * wall.width), added)


def _stepped(point: Point, step: Point) -> Point:
    x, y = np.add(point, step).clip(-MAX_LENGTH_MM, MAX_LENGTH_MM).tolist()
    return x, y


def _mend_borders(draft: Draft, added: Indices = NO_CELLS) -> None:
    """Mend the canvas's outermost cells, and lay the `added` ones to fit what was there."""
    _join_borders(draft)
    outermost = np.ones_like(draft.wall.region)
    outermost[1:-1, 1:-1] = False
    mend(draft, np.append(np.flatnonzero(outermost), added), added)


def _join_borders(draft: Draft) -> None:
    """On seamless axes, make the last edges repeat the first. A pin on either side holds for both."""
    wall = draft.wall
    for name, axis, seamless in (
        ("horizontal", 0, wall.settings.seamless_y),
        ("vertical", 1, wall.settings.seamless_x),
    ):
        if not seamless:
            continue
        edges = getattr(wall, name)
        numbers = np.arange(edges.size).reshape(edges.shape)
        first, last = numbers.take(0, axis), numbers.take(-1, axis)
        for layer in (name, f"pinned_{name}"):
            colours = getattr(wall, layer).ravel()
            joined = np.where(colours[first] == FREE, colours[last], colours[first])
            draft.write(layer, np.append(first, last), np.tile(joined, 2))
