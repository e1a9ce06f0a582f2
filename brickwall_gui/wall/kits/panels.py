"""A kit's panels as walls, and the edits that add, rename, move, remove and open them."""

import dataclasses
from itertools import count

import numpy as np
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_PANELS
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.kits.border import fit_border
from brickwall_gui.wall.model import Kit, Panel, Wall
from brickwall_gui.wall.output import MAX_VARIANTS, ExportSettings


def panel_walls(wall: Wall) -> dict[str, Wall]:
    """Each panel by its name, to draw or export and not to edit. Empty if the wall is no kit."""
    kit = wall.kit
    return {panel.name: opened_on(wall, place) for place, panel in enumerate(kit.panels)} if kit else {}


def opened_on(wall: Wall, place: int | None) -> Wall:
    """A kit as it is with another panel open, or with None the common wall. It shares the kit's arrays."""
    assert wall.kit
    kit = dataclasses.replace(wall.kit, open=place)
    settings = replace(kit.shown.settings, export=wall.settings.export)
    return dataclasses.replace(kit.shown, settings=settings, kit=kit)


def stored(wall: Wall) -> Wall:
    """A copy as a kit keeps it: with no kit of its own, and without export settings, which undo ignores."""
    settings = replace(wall.settings, export=ExportSettings())
    return dataclasses.replace(wall.copy(), settings=settings, kit=None)


def common_wall(wall: Wall) -> Wall:
    """A wall as the common wall of a kit. It is its own first variant, whose border is as in the panels."""
    return dataclasses.replace(stored(wall), variant=1)


def show(draft: Draft, kit: Kit) -> None:
    """Make the wall the open panel of this kit."""
    draft.become(opened_on(dataclasses.replace(draft.wall, kit=kit), kit.open))
    draft.assemble(kit)


def open_panel(draft: Draft, place: int | None) -> None:
    assert draft.wall.kit
    show(draft, dataclasses.replace(draft.wall.kit, open=place))


def add_panel(draft: Draft, name: str, like: int | None = None) -> None:
    """Add a panel with automatic stones of its own, and open it. It is plain, or else `like` another.

    The first makes a kit of a seamless wall, and all that the wall has becomes common.
    """
    wall = draft.wall
    kit = wall.kit or Kit(common_wall(wall), ())
    if len(kit.panels) >= MAX_PANELS:
        raise BadInput(f"A kit holds at most {MAX_PANELS} panels.")
    # Each panel has a run of numbers, one for each of its variants. The common wall has the first.
    taken = {panel.wall.variant for panel in kit.panels}
    variant = next(each for each in count(1 + MAX_VARIANTS, MAX_VARIANTS) if each not in taken)
    source = kit.common if like is None else kit.panels[like].wall
    new = lay_afresh(dataclasses.replace(source.copy(), variant=variant), kit.common)
    place = len(kit.panels) if like is None else like + 1
    panels = (*kit.panels[:place], Panel(name.strip(), new), *kit.panels[place:])
    show(draft, Kit(kit.common, panels, place))


def lay_afresh(panel: Wall, common: Wall) -> Wall:
    """Lay a panel's automatic stones from its own seed, in place."""
    fit_border(Draft(panel), common, reroll=np.flatnonzero(panel.region))
    return panel


def rename_panel(draft: Draft, place: int, name: str) -> None:
    kit = draft.wall.kit
    assert kit
    panels = list(kit.panels)
    panels[place] = panels[place]._replace(name=name.strip())
    draft.assemble(dataclasses.replace(kit, panels=tuple(panels)))


def move_panel(draft: Draft, step: int) -> None:
    """Put the open panel further left or right among the others."""
    kit = draft.wall.kit
    assert kit and kit.open is not None
    panels, place = list(kit.panels), min(max(kit.open + step, 0), len(kit.panels) - 1)
    panels.insert(place, panels.pop(kit.open))
    draft.assemble(Kit(kit.common, tuple(panels), place))


def remove_panel(draft: Draft, place: int) -> None:
    """Without its last panel, a kit is its common wall again."""
    kit = draft.wall.kit
    assert kit
    panels = kit.panels[:place] + kit.panels[place + 1 :]
    if panels:
        left = None if kit.open is None else min(kit.open - (place < kit.open), len(panels) - 1)
        show(draft, Kit(kit.common, panels, left))
    else:
        draft.become(opened_on(draft.wall, None))
        draft.assemble(None)
