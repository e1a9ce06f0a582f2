"""How an edit of the open panel reaches the rest of its kit. Edits themselves know of no panels.

Holes, pieces, touches, coats and automatic joints stay in the panel. Settings, bonds and materials go to the
common wall and from there to every panel, as does all that is done while the common wall is open.
"""

import dataclasses
from collections.abc import Callable, Hashable, Sequence

import numpy as np
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.bonding.bonds import builtin_bonds
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.kits.border import fit_border
from brickwall_gui.wall.kits.owning import SORTS, Sort, Thing, holding, own_holes
from brickwall_gui.wall.kits.panels import lay_afresh, show, stored
from brickwall_gui.wall.model import FREE, TOP, Indices, Kit, Mask, Wall
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.picking import connected, paint_at
from brickwall_gui.wall.pieces.fitting import cells_along
from brickwall_gui.wall.solving import fit_joints, look_of, mend

Edit = Callable[[Draft], object]

PANEL_SETTINGS = ("pieces", "stones", "folds", "curve")  # those in which panels can differ
_PAINTED = ("region", "weave", "toothed", "hand")


def edit_kit(draft: Draft, edit: Edit) -> None:
    """Make an edit on a wall that may be a kit. The draft must be new."""
    kit = draft.wall.kit
    edit(draft)
    if not (kit and draft.change and draft.wall.kit is kit):  # an edit that changes the kit sees to it all
        return
    if not any(draft.wall.periods_mm):
        raise BadInput("A kit stays seamless, or its panels would not fit. Remove the panels first.")
    if _grid(draft.wall) != _grid(kit.shown) or _manner(draft.wall) != _manner(kit.shown):
        draft.take_back(draft.change)
        edit_every_panel(draft, edit)
    elif kit.open is None:
        share(draft, stored(draft.wall))
    else:
        share(draft, _common_after(kit.shown, draft.wall, kit.common))


def share(draft: Draft, common: Wall) -> None:
    """Keep the edited wall in its kit, and bring the other panels in line with this common wall."""
    kit = draft.wall.kit
    assert kit
    panels = list(kit.panels)
    for place, panel in enumerate(panels):
        if place == kit.open:
            draft.write("material", np.arange(common.region.size), common.material.ravel())
            fit_border(draft, common)
            panels[place] = panel._replace(wall=stored(draft.wall))
        elif common is not kit.common:
            panels[place] = panel._replace(wall=_following(panel.wall, kit.common, common))
    draft.assemble(Kit(common, tuple(panels), kit.open))


def make_common(draft: Draft, sort: Sort, things: Sequence[Thing]) -> None:
    """Put some of the open panel's own things in all panels."""
    _regroup(draft, sort, lambda keys: keys | set(map(sort.key, things)))


def make_own(draft: Draft, sort: Sort, things: Sequence[Thing]) -> None:
    """Keep some common things in the open panel alone."""
    _regroup(draft, sort, lambda keys: keys - set(map(sort.key, things)))


def _regroup(draft: Draft, sort: Sort, change: Callable[[set[Hashable]], set[Hashable]]) -> None:
    wall = draft.wall
    assert wall.kit
    common = wall.kit.common
    keys = change(set(map(sort.key, sort.of(common))))
    kept = [thing for thing in sort.of(wall) if sort.key(thing) in keys]
    share(draft, with_things(common, wall, *(kept if each is sort else each.of(common) for each in SORTS)))


def edit_every_panel(draft: Draft, edit: Edit) -> None:
    """Make an edit of the whole wall, such as a new size, on the common wall and on each panel."""
    if not (kit := draft.wall.kit):
        edit(draft)
        return

    def edited(wall: Wall) -> Wall:
        edit(Draft(wall := dataclasses.replace(wall.copy(), kit=kit)))
        return stored(wall)

    common, panels = edited(kit.common), []
    for panel in kit.panels:
        wall = edited(panel.wall)
        # What the edit made of the common things here gives way to what it made of them there.
        shared = holding(common, *(sort.common_after(panel.wall, wall, kit.common) for sort in SORTS))
        wall = _following(wall, shared, common)
        if _manner(common) != _manner(kit.common):
            lay_afresh(wall, common)
        panels.append(panel._replace(wall=wall))
    show(draft, Kit(common, tuple(panels), kit.open))


def _grid(wall: Wall) -> object:
    settings = wall.settings
    return wall.region.shape, wall.periods_mm, settings.stitch, settings.hole_edges


def _manner(wall: Wall) -> object:
    """That which lays all automatic stones afresh when it changes."""
    settings = wall.settings
    return settings.cell_width_mm, settings.cell_height_mm, settings.seed, look_of(settings)


def with_things(common: Wall, panel: Wall, *things: Sequence[Thing]) -> Wall:
    """A copy of the common wall with a panel's settings and with these things, in the order of `SORTS`."""
    own = {name: getattr(common.settings, name) for name in (*PANEL_SETTINGS, "export")}
    new = holding(dataclasses.replace(common.copy(), settings=replace(panel.settings, **own)), *things)
    _fit_to_new_pieces(Draft(new), common)
    return new


def _common_after(before: Wall, after: Wall, old: Wall) -> Wall:
    """The common wall once a panel has been edited; the same object if none of it changed."""
    new = with_things(old, after, *(sort.common_after(before, after, old) for sort in SORTS))
    draft = Draft(new)
    mend(draft, *_copy_paint(draft, after, after.region | ~old.region))
    _paint_behind_holes(draft, before, after)
    return old if new == old else new


def _following(panel: Wall, old: Wall, new: Wall) -> Wall:
    """A panel after the common wall has changed."""
    wall = panel.copy()
    unchanged = (
        name for name in PANEL_SETTINGS if getattr(old.settings, name) == getattr(new.settings, name)
    )
    wall.settings = replace(new.settings, **{name: getattr(panel.settings, name) for name in unchanged})
    draft = Draft(wall := holding(wall, *(sort.merged(panel, old, new) for sort in SORTS)))
    changed, fresh = _copy_paint(draft, new, ~own_holes(panel, old) | ~new.region)
    for name in ("pinned_horizontal", "pinned_vertical"):
        pins = getattr(new, name)
        edges = np.flatnonzero(pins != getattr(old, name))
        y, x = np.divmod(draft.write(name, edges, pins.take(edges)), pins.shape[1])
        cells = wall.cells_at(x.clip(0, wall.width - 1), y.clip(0, wall.height - 1))
        changed = np.append(changed, wall.canvas.within(cells, 1))
    _fit_to_new_pieces(draft, panel)
    fit_border(draft, new, changed, fresh)
    return wall


def _repainted(one: Wall, other: Wall) -> Mask:
    """The cells that differ in bond, or in being a hole."""
    holes = (one.region != other.region) | (~one.region & (one.toothed != other.toothed))
    return np.asarray(holes | (one.weave != other.weave) | (one.hand != other.hand).any(2))


def _copy_paint(draft: Draft, source: Wall, where: Mask) -> tuple[Indices, Indices]:
    """Take over all of a wall's materials, and its bonds and holes in some cells, without solving.

    Returns what to mend and to re-roll, as `paint.mark` does.
    """
    wall = draft.wall
    draft.write("material", np.arange(wall.region.size), source.material.ravel())
    cells = np.flatnonzero(where & _repainted(wall, source))
    for name in (*_PAINTED, "released", "conflict"):
        layer = getattr(source, name)
        draft.write(name, cells, layer.reshape(-1, *layer.shape[2:])[cells])
    automatic = wall.region & (wall.hand[..., TOP] == FREE)
    return cells, cells[automatic.take(cells)]


def _paint_behind_holes(draft: Draft, before: Wall, after: Wall) -> None:
    """Where a panel was repainted all round a hole of its own, repaint the common wall behind the hole too.

    Or the bucket would leave the shape of a window in every other panel.
    """
    common = draft.wall
    repainted = _repainted(before, after) | (before.material != after.material)
    holes = own_holes(after, common) & ~before.region
    while holes.any() and (repainted & after.region).any():
        y, x = np.argwhere(holes)[0].tolist()
        hole = connected(holes, x, y, common.settings.seamless_x, common.settings.seamless_y)
        holes &= ~hole
        rim = common.canvas.within(np.flatnonzero(hole), 1)
        rim = rim[after.region.take(rim)]
        if len(rim) and repainted.take(rim).all():
            y, x = divmod(int(rim[0]), common.width)
            found = paint_at(after, x, y, builtin_bonds().values())
            is_unknown = isinstance(found.bond, tuple)
            paint(draft, np.flatnonzero(hole), Paint(Mode.AUTOMATIC, found.material) if is_unknown else found)


def _fit_to_new_pieces(draft: Draft, before: Wall) -> None:
    known = set(before.laid_pieces)
    if new := [piece for piece in draft.wall.laid_pieces if piece not in known]:
        fit_joints(draft, cells_along(draft.wall, new))
