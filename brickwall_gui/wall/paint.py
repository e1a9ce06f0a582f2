"""What a brush can lay down, and the edit that lays it."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.joints import unpin_cells
from brickwall_gui.wall.materials import Material
from brickwall_gui.wall.model import FREE, Colours, Indices
from brickwall_gui.wall.patterns import Pattern
from brickwall_gui.wall.solving import NO_CELLS, mend
from brickwall_gui.wall.tiles import Tile, tiles_at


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
    bond: Pattern | Tile | None = None  # for HAND
    seed: int = 0  # for REROLL


def paint(draft: Draft, cells: Indices, what: Paint) -> None:
    """Paint distinct flat cell indices and make the wall fit. No stroke is refused."""
    wall = draft.wall
    if what.mode is Mode.REROLL:
        mend(draft, NO_CELLS, cells, seed=what.seed)
    elif what.mode is Mode.RECOLOUR:
        _recolour(draft, cells[wall.region.flat[cells]], what.material)
    elif what.mode is Mode.FREEZE:
        cells = cells[wall.region.flat[cells] & (wall.conflict.flat[cells] == 0)]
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
    if what.mode is Mode.HAND:
        y, x = np.divmod(cells, wall.width)
        tiles = what.bond.tiles_at(x, y) if isinstance(what.bond, Pattern) else np.array(what.bond, np.int8)
        changed.append(_lay_by_hand(draft, cells, tiles))
    else:
        changed.append(_lay_by_hand(draft, cells, np.full(4, FREE, np.int8)))
    if what.mode is Mode.HOLE:
        draft.write("conflict", cells, 0)
    if what.mode is Mode.AUTOMATIC:
        fresh = np.concatenate([changed[0], changed[-1]])
    return np.concatenate(changed), fresh


def use_material(draft: Draft, material: Material) -> int:
    """The index of the wall's material of that name. One that the wall lacks is added."""
    wall = draft.wall
    materials = list(wall.settings.materials)
    names = [known.name for known in materials]
    if material.name in names:
        return names.index(material.name)
    index = len(materials)
    if index == MAX_MATERIALS:
        unused = np.flatnonzero(np.bincount(wall.material[wall.region], minlength=index) == 0)
        if not len(unused):
            raise BadInput(f"A wall holds at most {MAX_MATERIALS} materials. Paint over one to make room.")
        index = int(unused[0])
    materials[index : index + 1] = [material]
    draft.configure(replace(wall.settings, materials=tuple(materials)))
    return index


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
