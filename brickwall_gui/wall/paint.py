"""What a brush can lay down, and the edit that lays it."""

from dataclasses import dataclass
from enum import Enum, auto
from itertools import chain, count

import numpy as np
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.wall.bonding.bonds import Bond, Weave
from brickwall_gui.wall.bonding.joints import unpin_cells
from brickwall_gui.wall.bonding.patterns import Pattern
from brickwall_gui.wall.bonding.tiles import Tile, tiles_at
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import Material, builtin_materials
from brickwall_gui.wall.model import FREE, Colours, Indices
from brickwall_gui.wall.solving import NO_CELLS, mend


class Mode(Enum):
    AUTOMATIC = auto()
    HAND = auto()
    HOLE = auto()
    RECOLOUR = auto()
    REROLL = auto()
    FREEZE = auto()


@dataclass(frozen=True)
class Paint:
    mode: Mode
    material: Material | None = None  # None keeps each cell's own
    bond: Bond | Tile | None = None  # for HAND
    seed: int = 0  # for REROLL
    toothed: bool | None = None  # for HOLE; None is as the wall's `hole_edges` says


def paint(draft: Draft, cells: Indices, what: Paint) -> None:
    """Paint distinct flat cell indices and make the wall fit. No stroke is refused."""
    wall = draft.wall
    if what.mode is Mode.REROLL:
        mend(draft, NO_CELLS, cells, seed=what.seed)
    elif what.mode is Mode.RECOLOUR:
        _recolour(draft, cells[wall.region.flat[cells]], what.material)
    elif what.mode is Mode.FREEZE:
        cells = cells[
            wall.region.flat[cells] & (wall.conflict.flat[cells] == 0) & (wall.weave.flat[cells] == 0)
        ]
        mend(draft, _lay_by_hand(draft, cells, tiles_at(wall, cells)))
    else:
        mend(draft, *mark(draft, cells, what))


def mark(draft: Draft, cells: Indices, what: Paint) -> tuple[Indices, Indices]:
    """Mark cells as hole, automatic or hand-tiled, without solving. Returns what to mend and to re-roll."""
    wall = draft.wall
    changed = [draft.write("region", cells, what.mode is not Mode.HOLE), unpin_cells(draft, cells)]
    fresh = NO_CELLS
    if what.mode is not Mode.HOLE:
        _recolour(draft, cells, what.material)
    weave = what.bond.number if what.mode is Mode.HAND and isinstance(what.bond, Weave) else 0
    changed.append(draft.write("weave", cells, weave))
    if what.mode is Mode.HAND and not weave:
        y, x = np.divmod(cells, wall.width)
        tiles = what.bond.tiles_at(x, y) if isinstance(what.bond, Pattern) else np.array(what.bond, np.int8)
        changed.append(_lay_by_hand(draft, cells, tiles))
    else:
        changed.append(_lay_by_hand(draft, cells, np.full(4, FREE, np.int8)))
    if what.mode is Mode.HOLE:
        draft.write("conflict", cells, 0)
        toothed = wall.settings.hole_edges == "toothed" if what.toothed is None else what.toothed
        changed.append(draft.write("toothed", cells, toothed))
    if what.mode is Mode.AUTOMATIC:
        fresh = np.concatenate([changed[0], changed[-1]])
    return np.concatenate(changed), fresh


def use_material(draft: Draft, material: Material) -> int:
    """The index of the wall's material of that name. One that the wall lacks is added."""
    wall = draft.wall
    names = [known.name for known in wall.settings.materials]
    if material.name in names:
        return names.index(material.name)
    if len(names) == MAX_MATERIALS:
        # Only a shipped material that was never tuned can go without a loss.
        spare = set(builtin_materials().values()) & set(wall.settings.materials) - set(wall.materials_in_use)
        if not spare:
            raise BadInput(f"A wall holds at most {MAX_MATERIALS} materials. Remove an unused one first.")
        remove_material(draft, min(each.name for each in spare))
    draft.configure(replace(wall.settings, materials=(*wall.settings.materials, material)))
    return len(wall.settings.materials) - 1


def adopt_material(draft: Draft, material: Material) -> int:
    """The index of a material that looks like this one. If its name is taken, it comes under another."""
    known = {each.name: each for each in draft.wall.settings.materials}
    names = chain([material.name], (f"{material.name[:76]} {number}" for number in count(2)))
    renamed = (replace(material, name=name) for name in names)
    return use_material(draft, next(each for each in renamed if known.get(each.name, each) == each))


def remove_material(draft: Draft, name: str) -> None:
    """Take a material that is painted nowhere out of the wall."""
    wall = draft.wall
    names = [known.name for known in wall.settings.materials]
    if name not in names:
        return
    if any(used.name == name for used in wall.materials_in_use):
        raise BadInput(f"{name} is still on the wall. Paint over it first.")
    if len(names) == 1:
        raise BadInput("A wall keeps at least one material.")
    index = names.index(name)
    later = np.flatnonzero(wall.material >= max(index, 1))
    draft.write("material", later, wall.material.flat[later] - 1)
    draft.configure(
        replace(wall.settings, materials=tuple(m for m in wall.settings.materials if m.name != name))
    )


def set_material(draft: Draft, material: Material) -> None:
    """Change the wall's material of that name, wherever it is painted."""
    index = use_material(draft, material)
    materials = list(draft.wall.settings.materials)
    materials[index] = material
    draft.configure(replace(draft.wall.settings, materials=tuple(materials)))


def _recolour(draft: Draft, cells: Indices, material: Material | None) -> None:
    if material is not None and len(cells):
        draft.write("material", cells, use_material(draft, material))


def _lay_by_hand(draft: Draft, cells: Indices, tiles: Colours) -> Indices:
    changed = draft.write("hand", cells, tiles)
    draft.write("released", changed, False)
    return changed
