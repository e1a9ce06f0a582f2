"""What a project can hold. An edit that goes past it is refused, so that a save never is.

The limits are read from the `Meta` of the stored records, so a new field is checked without a word here.
"""

import re
from collections.abc import Iterable
from math import prod
from typing import Any, TypeVar

import msgspec
from msgspec.structs import asdict, astuple, replace

from brickwall_gui import jsontext
from brickwall_gui.errors import BadInput, sentence
from brickwall_gui.limits import MAX_JSON_BYTES, MAX_UNPACKED_BYTES, MIB
from brickwall_gui.wall.bonding.patterns import Pattern
from brickwall_gui.wall.coats.coat import Coat, exceeded_limit
from brickwall_gui.wall.coats.record import record_of
from brickwall_gui.wall.conflicts import find_kit_fault, find_settings_fault
from brickwall_gui.wall.kits.owning import SORTS, each_once
from brickwall_gui.wall.model import LAYERS, Wall
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.reshape import check_size
from brickwall_gui.wall.settings import Settings

Record = TypeVar("Record", bound=msgspec.Struct)

_SETTINGS_BYTES = MAX_JSON_BYTES - MIB // 2  # the rest is kept for the coats' records and export settings
_CELL_BYTES = sum(prod(layer.channels) for layer in LAYERS.values())
_LEAST_PATTERN = Pattern(name="Running", horizontal=((2,), (8,)), vertical=((5,), (5,)))  # quick to check
_REASONS = {
    r"`str` of length <= (\d+)": r"can have at most \1 characters",
    r"`\w+` of length <= (\d+)": r"can have at most \1 entries",
    r"`\w+` of length >= 1$": "cannot be empty",
    r"`\w+` <= (.*?)(\.0)?$": r"can be at most \1",
    r"`\w+` >= (.*?)(\.0)?$": r"must be at least \1",
}


def check_edit(wall: Wall, settings: Settings, coats: tuple[Coat, ...], cells: int) -> None:
    """Raise `BadInput` if an edit left a wall that cannot be saved. The rest is what the wall had before.

    Only the records that are new are read back, so the cost follows the edit.
    """
    if wall.settings is settings and wall.coats is coats and wall.region.size == cells:
        return
    check_size(wall.width, wall.height, wall.settings)
    if wall.settings is not settings:
        _check_settings(wall.settings, settings)
    if wall.coats is not coats:
        _check_coats(wall.coats, coats)
    size = _file_bytes(wall.settings, wall.coats, wall.region.size)
    # The size is an upper bound, so a project that opened can be above it. It may still shrink.
    if size > MAX_UNPACKED_BYTES and size > _file_bytes(settings, coats, cells):
        raise _too_large()


def check_kit(wall: Wall) -> None:
    """Raise `BadInput` if a wall's panels, all together, cannot be saved."""
    if not (kit := wall.kit):
        return
    if fault := find_kit_fault(kit):
        raise BadInput(sentence(fault))
    pieces, touches, coats = (tuple(each_once(sort, kit)) for sort in SORTS)
    _check_manifest(replace(wall.settings, pieces=pieces, stones=touches), tuple(map(record_of, coats)))
    if _file_bytes(wall.settings, coats, len(kit.walls) * wall.region.size) > MAX_UNPACKED_BYTES:
        raise _too_large()


def numbering_patterns(pieces: Iterable[Piece]) -> tuple[tuple[Piece, ...], tuple[Pattern, ...]]:
    """Pieces only for encoding, with a number in place of each pattern; and the patterns, each once."""
    numbers: dict[Pattern, Any] = {}
    stored = tuple(
        replace(piece, pattern=numbers.setdefault(piece.pattern, len(numbers))) if piece.pattern else piece
        for piece in pieces
    )
    return stored, tuple(numbers)


def _check_settings(settings: Settings, before: Settings) -> None:
    materials = tuple(map(_without_pictures, settings.materials))
    known = {id(each) for each in (*before.pieces, *before.materials, *(p.pattern for p in before.pieces))}
    for material, bare in zip(settings.materials, materials, strict=True):
        if id(material) not in known:
            _check(bare, "A material")
    for pattern in numbering_patterns(settings.pieces)[1]:
        if id(pattern) not in known:
            _check(pattern, "A bond")
    for piece in settings.pieces:
        if id(piece) not in known:
            _check(replace(piece, pattern=_LEAST_PATTERN) if piece.pattern else piece, "A piece")
    rest = _without_pictures(replace(settings, materials=materials, pieces=()))
    _check(rest, "The wall")
    if fault := find_settings_fault(settings):
        raise _refusal(fault)
    _check_manifest(settings)


def _check_manifest(settings: Settings, *others: object) -> None:
    pieces, patterns = numbering_patterns(settings.pieces)
    materials = tuple(map(_without_pictures, settings.materials))
    stored = _without_pictures(replace(settings, materials=materials, pieces=pieces)), patterns, others
    if len(jsontext.dump_compact(stored)) > _SETTINGS_BYTES:
        raise BadInput(
            f"The pieces, bonds and materials of a project take at most {MAX_JSON_BYTES // MIB} MiB. "
            "Remove a piece with a large bond, a long text or a fine outline first."
        )


def _check_coats(coats: tuple[Coat, ...], before: tuple[Coat, ...]) -> None:
    known = set(map(id, before))
    for coat in coats:
        if id(coat) not in known:
            _check(record_of(coat), "A coat")
    if len({coat.seed for coat in coats}) < len(coats):
        raise _refusal("two coats have the same seed")
    if reason := exceeded_limit(coats):
        raise _refusal(reason)


def _check(record: msgspec.Struct, what: str) -> None:
    """Write a record and read it back."""
    try:
        msgspec.json.decode(jsontext.dump_compact(record), type=type(record))
    except UnicodeError:
        raise BadInput(f"{what} cannot be saved with a broken character in its text.") from None
    except msgspec.ValidationError as error:
        reason, _, path = str(error).partition(" - at `$")
        key = " ".join(re.findall("[a-z]+", path))
        for expected, words in _REASONS.items():
            if found := re.match(f"Expected {expected}", reason):
                raise BadInput(f"{what}’s {key} {found.expand(words)}.") from None
        raise BadInput(f"{what} cannot be saved with this {key or 'change'}: {reason}.") from None


def _too_large() -> BadInput:
    most = MAX_UNPACKED_BYTES // MIB
    return BadInput(f"A project holds at most {most} MiB. Remove a scan, a photo or a coat first.")


def _refusal(reason: str) -> BadInput:
    return BadInput(f"The wall could not be saved after that: {reason}.")


def _without_pictures(record: Record) -> Record:
    """The bytes of materials and settings are members of the zip, not a part of the manifest."""
    bare = {
        name: b"" if isinstance(value, bytes) else _without_pictures(value)
        for name, value in asdict(record).items()
        if isinstance(value, (bytes, msgspec.Struct))
    }
    return replace(record, **bare)


def _picture_bytes(record: msgspec.Struct) -> int:
    return sum(
        len(value) if isinstance(value, bytes) else _picture_bytes(value)
        for value in astuple(record)
        if isinstance(value, (bytes, msgspec.Struct))
    )


def _file_bytes(settings: Settings, coats: tuple[Coat, ...], cells: int) -> int:
    """At least the size of the file, with a MiB for what packing may add."""
    # Materials that share a scan store it once. A photo is stored for each.
    scans = {material.scan.pictures: material.scan for material in settings.materials if material.scan}
    holders = (settings, *(replace(material, scan=None) for material in settings.materials), *scans.values())
    picture_bytes = sum(map(_picture_bytes, holders))
    coat_bytes = sum(coat.nbytes for coat in coats)
    return MAX_JSON_BYTES + MIB + cells * _CELL_BYTES + picture_bytes + coat_bytes
