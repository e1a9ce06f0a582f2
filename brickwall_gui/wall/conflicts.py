"""What is wrong with a wall: conflicts in the artist's words, and faults that no edit may leave."""

import numpy as np

from brickwall_gui.limits import MAX_COAT_BYTES, MAX_KIT_CELLS, MIB
from brickwall_gui.wall.bonding.bonds import WEAVES
from brickwall_gui.wall.bonding.tiles import is_brick_tile, tile_grid
from brickwall_gui.wall.coats import coat
from brickwall_gui.wall.folding.folds import folds_fault
from brickwall_gui.wall.kits.naming import names_fault
from brickwall_gui.wall.kits.owning import COATS, PIECES, each_once
from brickwall_gui.wall.model import COLOURS, FREE, TOP, Kit, Mask, Wall
from brickwall_gui.wall.pieces.piece import AUTOMATIC, exceeded_limit
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.top.line import top_fault
from solver.local import DISAGREE, NO_TILING

REASONS = {
    DISAGREE: "two bonds meet and do not line up",
    NO_TILING: "this strip is too thin for bricks that fit",
}


def describe_conflicts(wall: Wall) -> str | None:
    """One sentence on the marked cells, or None if there are none."""
    total = int(np.count_nonzero(wall.conflict))
    if not total:
        return None
    causes = {
        DISAGREE: "hand-laid joints do not line up",
        NO_TILING: "a strip is too thin to fit its neighbours",
    }
    found = " and ".join(words for code, words in causes.items() if (wall.conflict == code).any())
    return f"{total} {'cell has' if total == 1 else 'cells have'} no fitting bricks: {found}"


def find_fault(wall: Wall) -> str | None:
    """The first way in which the layers contradict each other, or None."""
    settings = wall.settings
    ranges = {
        "material": (0, len(settings.materials) - 1),
        "conflict": (0, max(REASONS)),
        "weave": (0, len(WEAVES)),
    }
    ranges |= dict.fromkeys(("horizontal", "vertical"), (0, COLOURS - 1))
    ranges |= dict.fromkeys(("hand", "pinned_horizontal", "pinned_vertical"), (FREE, COLOURS - 1))
    for name, (low, high) in ranges.items():
        if wall.layers[name].min() < low or wall.layers[name].max() > high:
            return f"the {name} layer holds a value out of range"
    if fault := find_settings_fault(settings):
        return fault
    wrapped = [wall.horizontal, wall.pinned_horizontal] if settings.seamless_y else []
    wrapped += [wall.vertical.T, wall.pinned_vertical.T] if settings.seamless_x else []
    if any((edges[0] != edges[-1]).any() for edges in wrapped):
        return "the seamless borders differ"
    for words, cells in _cell_faults(wall).items():
        if cells.any():
            y, x = np.unravel_index(cells.argmax(), cells.shape)
            return f"cell ({x}, {y}) {words}"
    return None


def find_settings_fault(settings: Settings) -> str | None:
    """The first way in which materials and pieces contradict each other or pass a limit, or None."""
    if len({material.name for material in settings.materials}) < len(settings.materials):
        return "two materials have the same name"
    names = {material.name for material in settings.materials}
    for number, piece in enumerate(settings.pieces, 1):
        if not piece.material_names <= names:
            return f"piece {number} is of a material that the wall lacks"
        if piece.fill == AUTOMATIC and piece.tiling is None:
            return f"piece {number} is automatic but has no tiling"
    if any(touch.material not in (None, *names) for touch in settings.stones):
        return "a touched stone is of a material that the wall lacks"
    return exceeded_limit(settings.pieces) or top_fault(settings.top) or folds_fault(settings.folds)


def find_kit_fault(kit: Kit) -> str | None:
    """The first way in which a kit's panels contradict each other or pass a limit, or None."""
    if not any(kit.common.periods_mm):
        return "only a seamless wall can have panels"
    if len({wall.variant for wall in kit.walls}) < len(kit.walls):
        return "two panels have the same variant"
    if len(kit.walls) * kit.common.region.size > MAX_KIT_CELLS:
        return f"the panels of a kit have at most {MAX_KIT_CELLS} cells together"
    if sum(each.nbytes for each in each_once(COATS, kit)) > MAX_COAT_BYTES:
        return f"the coats of a kit take at most {MAX_COAT_BYTES // MIB} MiB together"
    for name, wall in kit.panels:
        repeated = any(len(set(map(s.key, s.of(wall)))) < len(s.of(wall)) for s in (PIECES, COATS))
        fault = find_settings_fault(wall.settings) or coat.exceeded_limit(wall.coats)
        if fault or repeated:
            return f"in the panel “{name}”, {fault or 'two pieces or coats have the same seed'}"
    return names_fault(panel.name for panel in kit.panels)


def _cell_faults(wall: Wall) -> dict[str, Mask]:
    tiles = tile_grid(wall.horizontal, wall.vertical)
    pins = tile_grid(wall.pinned_horizontal, wall.pinned_vertical)
    by_hand = wall.hand[..., TOP] != FREE
    sound = wall.region & (wall.conflict == 0)
    return {
        "is a hole with contents": ~wall.region & (by_hand | (wall.conflict != 0) | (wall.weave != 0)),
        "has both a weave and a hand tile": by_hand & (wall.weave != 0),
        "is hand-tiled only in part": _any_side((wall.hand != FREE) != by_hand[..., None]),
        "has a hand tile that is no brick tile": by_hand & ~is_brick_tile(wall.hand),
        "is released but not hand-tiled": wall.released & ~by_hand,
        "is no brick tile": sound & ~is_brick_tile(tiles),
        "differs from its hand tile": sound & by_hand & ~wall.released & _any_side(tiles != wall.hand),
        "differs from a pinned joint": sound & _any_side((pins != FREE) & (pins != tiles)),
    }


def _any_side(sides: Mask) -> Mask:
    # Four flags read as one word: many times faster than `any` along so short an axis.
    return np.asarray(np.ascontiguousarray(sides).view(np.uint32)[..., 0] != 0)
