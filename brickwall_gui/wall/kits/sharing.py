"""How an edit of the open panel reaches the rest of its kit. Edits themselves know of no panels.

Holes, patches, pieces, touches, coats and automatic joints stay in the panel. Settings, and paint from border
to border, go to the common wall and from there to every panel, as does all that is done while that is open.
"""

import dataclasses
from collections.abc import Callable, Hashable, Sequence

import numpy as np
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.kits.border import border_cells, fit_border
from brickwall_gui.wall.kits.owning import SORTS, Sort, Thing, holding
from brickwall_gui.wall.kits.panels import lay_afresh, show, stored
from brickwall_gui.wall.kits.patches import (
    copy_patches,
    follow_paint,
    patches_touching,
    renumbered,
    take_common_paint,
)
from brickwall_gui.wall.model import Kit, Wall
from brickwall_gui.wall.pieces.fitting import cells_along
from brickwall_gui.wall.solving import fit_joints, look_of

Edit = Callable[[Draft], object]

PANEL_SETTINGS = ("pieces", "stones", "folds", "curve")  # those in which panels can differ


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
            holes = ~draft.wall.region
            draft.write("material", np.flatnonzero(holes), common.material[holes])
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


def share_border_patches(draft: Draft) -> None:
    """Put those of the open panel's patches that come near the shared border in all panels."""
    wall = draft.wall
    assert wall.kit
    common = wall.kit.common.copy()
    copy_patches(Draft(common), wall, patches_touching(wall, common, border_cells(wall)))
    share(draft, common)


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
    new.material[:] = renumbered(common, panel)
    _fit_to_new_pieces(Draft(new), common)
    return new


def _common_after(before: Wall, after: Wall, old: Wall) -> Wall:
    """The common wall once a panel has been edited; the same object if none of it changed."""
    new = with_things(old, after, *(sort.common_after(before, after, old) for sort in SORTS))
    take_common_paint(Draft(new), before, after)
    return old if new == old else new


def _following(panel: Wall, old: Wall, new: Wall) -> Wall:
    """A panel after the common wall has changed."""
    wall = panel.copy()
    unchanged = (
        name for name in PANEL_SETTINGS if getattr(old.settings, name) == getattr(new.settings, name)
    )
    wall.settings = replace(new.settings, **{name: getattr(panel.settings, name) for name in unchanged})
    draft = Draft(wall := holding(wall, *(sort.merged(panel, old, new) for sort in SORTS)))
    changed, fresh = follow_paint(draft, panel, old, new)
    for name in ("pinned_horizontal", "pinned_vertical"):
        pins = getattr(new, name)
        edges = np.flatnonzero(pins != getattr(old, name))
        y, x = np.divmod(draft.write(name, edges, pins.take(edges)), pins.shape[1])
        cells = wall.cells_at(x.clip(0, wall.width - 1), y.clip(0, wall.height - 1))
        changed = np.append(changed, wall.canvas.within(cells, 1))
    _fit_to_new_pieces(draft, panel)
    fit_border(draft, new, changed, fresh)
    return wall


def _fit_to_new_pieces(draft: Draft, before: Wall) -> None:
    known = set(before.laid_pieces)
    if new := [piece for piece in draft.wall.laid_pieces if piece not in known]:
        fit_joints(draft, cells_along(draft.wall, new))
