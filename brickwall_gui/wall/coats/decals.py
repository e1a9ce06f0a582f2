"""Edits of signs, logos and mosaics. Each is a coat of its own, whose texture is laid from its decal."""

from collections.abc import Iterable, Mapping

from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.coat import Coat
from brickwall_gui.wall.coats.edits import add_coat, relaid, set_coats, with_own_name
from brickwall_gui.wall.coats.figures import MOST_TEXELS
from brickwall_gui.wall.coats.texture import SparseTexture
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.arranging import shifts_onto
from brickwall_gui.wall.pieces.piece import BoxMm

_ROUGH_TEXELS = 1 << 18  # of a decal while it is dragged or typed
_BLUR = 0.02  # of its longer side: how far a rough decal shows past its box


def add_decals(draft: Draft, coats: Iterable[Coat], *, rough: bool = False) -> list[int]:
    """Returns the seeds that they get."""
    seeds = []
    for coat in coats:
        new = with_own_name(draft.wall.coats, coat.with_decal(under=SparseTexture()))
        add_coat(draft, _laid(draft.wall, new, rough), _damage(draft.wall, [new]))
        seeds.append(new.seed)
    return seeds


def change_decals(draft: Draft, changes: Mapping[int, Coat | None], *, rough: bool = False) -> None:
    """By seed. None takes a decal away, and leaves whatever else its coat holds."""
    coats, damage = [], list[BoxMm]()
    for old in draft.wall.coats:
        new = changes.get(old.seed, old)
        if new is old or new == old:
            coats.append(old)
            continue
        damage += _damage(draft.wall, [old, new or old])
        if new:
            coats.append(new if new.texture else _laid(draft.wall, new, rough))
        elif old.bare().texture:
            coats.append(old.bare())
    holds_more = any(coat.bare().texture for coat in draft.wall.coats if coat.seed in changes)
    set_coats(draft, coats, None if holds_more else damage)


def _laid(wall: Wall, coat: Coat, rough: bool) -> Coat:
    return relaid(wall, coat, _ROUGH_TEXELS if rough else MOST_TEXELS)


def _damage(wall: Wall, coats: Iterable[Coat]) -> list[BoxMm]:
    boxes = []
    for coat in (coat for coat in coats if coat.decal):
        (left, top, right, bottom), rim = coat.bounds, _BLUR * max(coat.box[2:])
        box = left - rim, top - rim, right + rim, bottom + rim
        shifts = shifts_onto(wall, box, (0, 0, *wall.size_mm))
        boxes += [(box[0] + x, box[1] + y, box[2] + x, box[3] + y) for x, y in shifts]
    return boxes
