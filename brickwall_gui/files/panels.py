"""A kit's panels as a project stores them, after its common wall. See docs/format.md."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from typing import Annotated

import msgspec
from msgspec import Meta
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.files.coats import decode_coats, encode_coats
from brickwall_gui.files.layers import decode_layers, encode_layers
from brickwall_gui.limits import MAX_COAT_BYTES, MAX_COATS, MAX_PANELS, MAX_PIECES, MAX_TOUCHES, MIB
from brickwall_gui.wall.coats.record import CoatRecord
from brickwall_gui.wall.folding.folds import Curve, Folds
from brickwall_gui.wall.kits.owning import COATS, SORTS, TOUCHES, Sort, Thing, holding
from brickwall_gui.wall.model import Kit, Panel, Wall
from brickwall_gui.wall.output import MAX_VARIANTS
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.touches import Touch


class PanelRecord(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """In its lists, [N, M] stands for the common wall's things from the Nth to before the Mth."""

    name: str
    variant: Annotated[int, Meta(ge=1, le=(MAX_PANELS + 1) * MAX_VARIANTS)]
    folds: Folds
    curve: Curve
    pieces: Annotated[tuple[tuple[int, int] | Piece, ...], Meta(max_length=MAX_PIECES)]
    stones: Annotated[tuple[tuple[int, int] | Touch, ...], Meta(max_length=MAX_TOUCHES)]
    coats: Annotated[tuple[tuple[int, int] | CoatRecord, ...], Meta(max_length=MAX_COATS)]


def encode_panels(kit: Kit, pieces: Iterator[Piece]) -> tuple[tuple[PanelRecord, ...], dict[str, bytes]]:
    """The manifest's records, and the members. `pieces` gives the panels' own, as they are to be stored."""
    records, members = [], dict[str, bytes]()
    for place, (name, wall) in enumerate(kit.panels):
        folder = f"panels/{place}/"
        coats, textures = encode_coats(COATS.own(wall, kit.common), folder)
        members |= encode_layers(wall, folder) | textures
        own: tuple[Iterator[Thing], ...] = pieces, iter(TOUCHES.own(wall, kit.common)), iter(coats)
        lists = (_with_runs(sort, wall, kit.common, things) for sort, things in zip(SORTS, own, strict=True))
        fields = dict(zip(("pieces", "stones", "coats"), lists, strict=True))
        plan = wall.settings
        records.append(
            PanelRecord(name=name, variant=wall.variant, folds=plan.folds, curve=plan.curve, **fields)
        )
    return tuple(records), members


def _with_runs(sort: Sort, panel: Wall, common: Wall, own: Iterator[Thing]) -> tuple[Thing, ...]:
    """A panel's list, with `own` for its own things and a pair of places for each run of common ones."""
    places = {sort.key(thing): place for place, thing in enumerate(sort.of(common))}
    entries: list[Thing] = []
    for place in (places.get(sort.key(thing)) for thing in sort.of(panel)):
        if place is None:
            entries.append(next(own))
        elif entries and isinstance(entries[-1], tuple):
            entries[-1] = entries[-1][0], place + 1
        else:
            entries.append((place, place + 1))
    return tuple(entries)


def decode_panels(
    records: Sequence[PanelRecord], common: Wall, member: Callable[[str], bytes], source: str
) -> tuple[Panel, ...]:
    own_coats = [[coat for coat in record.coats if isinstance(coat, CoatRecord)] for record in records]
    if sum(coat.nbytes for coats in own_coats for coat in coats) > MAX_COAT_BYTES:
        raise BadInput(f"{source}: its coats take more than the limit of {MAX_COAT_BYTES // MIB} MiB")
    panels = []
    for place, record in enumerate(records):
        folder = f"panels/{place}/"
        decoded = iter(decode_coats(own_coats[place], member, source, folder))
        coats = [entry if isinstance(entry, tuple) else next(decoded) for entry in record.coats]
        lists = zip(SORTS, (record.pieces, record.stones, coats), strict=True)
        wall = holding(
            common.copy(), *(_without_runs(entries, sort.of(common), source) for sort, entries in lists)
        )
        wall.settings = replace(wall.settings, folds=record.folds, curve=record.curve)
        decode_layers(wall, member, source, folder)
        panels.append(Panel(record.name, dataclasses.replace(wall, variant=record.variant)))
    return tuple(panels)


def _without_runs(entries: Sequence[Thing], common: Sequence[Thing], source: str) -> list[Thing]:
    things: list[Thing] = []
    reached = 0
    for entry in entries:
        if not isinstance(entry, tuple):
            things.append(entry)
        elif reached == entry[0] < entry[1]:
            things += common[reached : (reached := entry[1])]
        else:
            reached = -1
            break
    if reached != len(common):
        raise BadInput(f"{source}: damaged: a panel does not list the common things once each, in order")
    return things
