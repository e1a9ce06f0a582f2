"""Patches: the cells in which a panel has another bond or material than the common wall.

Nothing marks them. A cell is a patch for as long as it differs, so painting it back ends it.
"""

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.wall.bonding.bonds import builtin_bonds
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.kits.owning import own_holes
from brickwall_gui.wall.model import FREE, TOP, Indices, Mask, Wall
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.picking import connected, paint_at
from brickwall_gui.wall.solving import mend

_BOND_LAYERS = ("region", "weave", "toothed", "hand", "released", "conflict")


def own_patches(panel: Wall, common: Wall) -> Mask:
    return panel.region & (_rebonded(panel, common) | _recoloured(common, panel))


def renumbered(wall: Wall, like: Wall) -> NDArray[np.uint8]:
    """A wall's material layer, as indices into another's materials. Where one is gone, it is the other's."""
    old, new = ([material.name for material in each.settings.materials] for each in (wall, like))
    if old == new[: len(old)]:
        return wall.material
    renamed = len(old) == len(new)
    table = [new.index(name) if name in new else place if renamed else -1 for place, name in enumerate(old)]
    material = np.array(table)[wall.material]
    return np.where(material < 0, like.material, material).astype(np.uint8)


def take_common_paint(draft: Draft, before: Wall, after: Wall) -> None:
    """Give the common wall what an edit of a panel painted right through it, or into the common holes."""
    common = draft.wall
    rebonded, recoloured = _rebonded(before, after), _recoloured(before, after)
    repainted = (rebonded | recoloured) & after.region
    runs_through = _runs_through(after, repainted)
    shared = ~common.region | (after.region & runs_through)
    own = own_holes(before, common) & ~after.region | own_patches(before, common)
    recoloured |= repainted & ~before.region
    mend(draft, *_copy_paint(draft, after, shared & rebonded, shared & recoloured))
    if runs_through:
        _paint_behind(draft, after, own, repainted)


def follow_paint(draft: Draft, panel: Wall, old: Wall, new: Wall) -> tuple[Indices, Indices]:
    """Give a copy of a panel the new common wall's paint, under its own. Returns what to mend and re-roll."""
    draft.write("material", np.arange(panel.region.size), renumbered(panel, new).ravel())
    own_bond = old.region & _rebonded(panel, old)
    own_material = panel.region & _recoloured(old, panel)
    return _copy_paint(draft, new, ~(own_bond & new.region), ~(own_material & new.region))


def copy_patches(draft: Draft, source: Wall, where: Mask) -> None:
    mend(draft, *_copy_paint(draft, source, where, where))


def patches_touching(panel: Wall, common: Wall, cells: Mask) -> Mask:
    """All of each patch that has one of some cells."""
    patches = own_patches(panel, common)
    return np.asarray(np.any([np.zeros_like(cells), *_parts(panel, patches, cells)], axis=0))


def _runs_through(wall: Wall, cells: Mask) -> bool:
    """Do they go from one shared border to the other, but for holes?"""
    covered, settings = cells | ~wall.region, wall.settings
    return any(
        seamless and cells.take([0, -1], 1 - axis).any(axis).all() and covered.any(axis).all()
        for axis, seamless in enumerate((settings.seamless_x, settings.seamless_y))
    )


def _rebonded(one: Wall, other: Wall) -> Mask:
    """The cells that differ in bond, or in being a hole."""
    holes = (one.region != other.region) | (~one.region & (one.toothed != other.toothed))
    return np.asarray(holes | (one.weave != other.weave) | (one.hand != other.hand).any(2))


def _recoloured(before: Wall, after: Wall) -> Mask:
    return np.asarray(renumbered(before, after) != after.material)


def _copy_paint(draft: Draft, source: Wall, bonds: Mask, materials: Mask) -> tuple[Indices, Indices]:
    """Take over a wall's bonds and holes in some cells and its materials in others, without solving.

    Returns what to mend and to re-roll, as `paint.mark` does.
    """
    wall = draft.wall
    draft.write("material", np.flatnonzero(materials), source.material[materials])
    cells = np.flatnonzero(bonds & _rebonded(wall, source))
    for name in _BOND_LAYERS:
        layer = getattr(source, name)
        draft.write(name, cells, layer.reshape(-1, *layer.shape[2:])[cells])
    automatic = wall.region & (wall.hand[..., TOP] == FREE)
    return cells, cells[automatic.take(cells)]


def _parts(wall: Wall, cells: Mask, seeds: Mask) -> list[Mask]:
    """The connected parts of some cells that hold a seed."""
    parts, left = [], cells & seeds
    while left.any():
        y, x = np.argwhere(left)[0].tolist()
        parts.append(connected(cells, x, y, wall.settings.seamless_x, wall.settings.seamless_y))
        left &= ~parts[-1]
    return parts


def _paint_behind(draft: Draft, panel: Wall, own: Mask, repainted: Mask) -> None:
    """Where a panel was repainted all round a hole or a patch of its own, repaint the common wall behind it.

    Or the bucket would leave the shape of a window in every other panel.
    """
    common = draft.wall
    for cells in map(np.flatnonzero, _parts(common, own, own)):
        rim = common.canvas.within(cells, 1)
        rim = rim[panel.region.take(rim) & ~own.take(rim)]
        if len(rim) and repainted.take(rim).all():
            y, x = divmod(int(rim[0]), common.width)
            found = paint_at(panel, x, y, builtin_bonds().values())
            is_unknown = isinstance(found.bond, tuple)
            paint(draft, cells, Paint(Mode.AUTOMATIC, found.material) if is_unknown else found)
