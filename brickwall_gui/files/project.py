"""The `.brickwall` file. docs/format.md describes it."""

import hashlib
import os
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from typing import Annotated, Any

import msgspec
import numpy as np
from msgspec import Meta
from msgspec.structs import replace

from brickwall_gui import jsontext
from brickwall_gui.errors import BadInput
from brickwall_gui.files import atomic, images, reference
from brickwall_gui.files.archive import MANIFEST, Archive, pack
from brickwall_gui.files.coats import decode_coats, encode_coats
from brickwall_gui.files.layers import decode_layers, encode_layer, encode_layers
from brickwall_gui.files.panels import PanelRecord, decode_panels, encode_panels
from brickwall_gui.files.reading import check_length, opened, read
from brickwall_gui.files.scans import storing
from brickwall_gui.limits import (
    MAX_COATS,
    MAX_JSON_BYTES,
    MAX_KIT_CELLS,
    MAX_MATERIALS,
    MAX_PANELS,
    MAX_UNPACKED_BYTES,
)
from brickwall_gui.wall.bonding.patterns import Pattern
from brickwall_gui.wall.coats.record import CoatRecord
from brickwall_gui.wall.conflicts import find_fault, find_kit_fault
from brickwall_gui.wall.kits.owning import PIECES, each_once
from brickwall_gui.wall.kits.panels import common_wall, opened_on
from brickwall_gui.wall.model import Kit, Wall
from brickwall_gui.wall.reshape import check_size
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.storable import numbering_patterns

SUFFIX = ".brickwall"
FORMAT = "brickwall"
VERSION = 3

Members = Callable[[str], bytes]
Migration = Callable[[dict[str, Any], Members], tuple[dict[str, Any], Members]]


def _from_version_1(fields: dict[str, Any], member: Members) -> tuple[dict[str, Any], Members]:
    """Two layers are new. Every new field has a default that means "as before"."""
    settings = fields.get("settings")
    toothed = isinstance(settings, dict) and settings.get("hole_edges") == "toothed"
    added = {"layers/weave.png": 0, "layers/toothed.png": toothed}

    def with_new_layers(name: str) -> bytes:
        # Asked for only once the size has been checked.
        if name in added:
            return encode_layer(np.full((fields["height"], fields["width"]), added[name], np.uint8))
        return member(name)

    return fields, with_new_layers


def _from_version_2(fields: dict[str, Any], member: Members) -> tuple[dict[str, Any], Members]:
    """Every new field has a default that means "as before"."""
    return fields, member


# MIGRATIONS[n] turns the manifest and the member reader of version n into those of version n + 1.
MIGRATIONS: dict[int, Migration] = {1: _from_version_1, 2: _from_version_2}


class _Manifest(msgspec.Struct, forbid_unknown_fields=True):
    format: str
    version: int
    width: int
    height: int
    settings: Settings
    photos: Annotated[tuple[int, ...], Meta(max_length=MAX_MATERIALS)]  # the materials that have one
    coats: Annotated[tuple[CoatRecord, ...], Meta(max_length=MAX_COATS)] = ()
    patterns: tuple[Pattern, ...] = ()  # pieces give theirs by its place here
    panels: Annotated[tuple[PanelRecord, ...], Meta(max_length=MAX_PANELS)] = ()
    open_panel: int | None = None


def save(wall: Wall, path: Path) -> None:
    """Write a project, unless `load` would refuse it: then any earlier file stays."""
    data = encode(wall)
    decode(data, f"{path}: not saved, as it would not open again")
    # A project that the artist reaches through a link stays where the link points.
    atomic.write(Path(os.path.realpath(path)) if path.is_symlink() else path, data)


def encode(wall: Wall) -> bytes:
    kit = wall.kit
    wall = opened_on(wall, None) if kit else wall
    materials, scans = storing.detach(wall.settings.materials)
    photos = {index: material.photo for index, material in enumerate(materials) if material.photo}
    pieces, patterns = numbering_patterns(each_once(PIECES, kit) if kit else wall.settings.pieces)
    common_count = len(wall.settings.pieces)
    panels, panel_members = encode_panels(kit, iter(pieces[common_count:])) if kit else ((), {})
    materials = tuple(replace(material, photo=None) for material in materials)
    settings = replace(wall.settings, materials=materials, pieces=pieces[:common_count])
    settings, picture = reference.detach(settings)
    coats, films = encode_coats(wall.coats)
    manifest = _Manifest(FORMAT, VERSION, wall.width, wall.height, settings, tuple(photos), coats, patterns)
    manifest = replace(manifest, panels=panels, open_panel=kit.open if kit else None)
    indented = jsontext.dump(manifest)
    members = {MANIFEST: indented if len(indented) <= MAX_JSON_BYTES else jsontext.dump_compact(manifest)}
    members |= encode_layers(wall)
    members |= {f"photos/{index}.png": photo for index, photo in photos.items()}
    members |= picture
    return pack(members | films | scans | panel_members)


def load(path: Path) -> Wall:
    """The wall in a file, or `BadInput` that says whether it is truncated, damaged, foreign or newer."""
    with opened(path, MAX_UNPACKED_BYTES) as file:
        return _read(Archive(file, str(path)))


def load_with_digest(path: Path) -> tuple[Wall, str]:
    """The wall in a file, and the `digest` of the very bytes that it came from."""
    data = read(path, MAX_UNPACKED_BYTES)
    return decode(data, str(path)), _digest(data)


def decode(data: bytes, source: str) -> Wall:
    """The wall in the bytes of a project, checked as `load` does. Errors begin with `source`."""
    check_length(source, len(data), MAX_UNPACKED_BYTES)
    return _read(Archive(BytesIO(data), source))


def _read(archive: Archive) -> Wall:
    source = archive.source
    manifest, member = _read_manifest(archive)
    try:
        check_size(manifest.width, manifest.height, manifest.settings)
    except BadInput as error:
        raise BadInput(f"{source}: {error}") from None
    materials = list(storing.attach(manifest.settings.materials, member, source))
    if any(m.photo for m in materials) or not set(manifest.photos) <= set(range(len(materials))):
        raise archive.damaged("its list of photos does not match its materials")
    for index in manifest.photos:
        name = f"photos/{index}.png"
        photo = images.checked_photo(member(name), f"{source}: damaged: {name}")
        materials[index] = replace(materials[index], photo=photo)
    settings = reference.attach(replace(manifest.settings, materials=tuple(materials)), member, source)
    wall = Wall.blank(manifest.width, manifest.height, settings)
    decode_layers(wall, member, source)
    wall.coats = decode_coats(manifest.coats, member, source)
    if fault := find_fault(wall):
        raise archive.damaged(fault)
    return _with_panels(wall, manifest, member, archive) if manifest.panels else wall


def _with_panels(wall: Wall, manifest: _Manifest, member: Members, archive: Archive) -> Wall:
    if manifest.open_panel not in (None, *range(len(manifest.panels))):
        raise archive.damaged("its open panel is none of its panels")
    if (len(manifest.panels) + 1) * wall.region.size > MAX_KIT_CELLS:
        raise archive.damaged("its panels have too many cells")
    common = common_wall(wall)
    wall.kit = kit = Kit(common, decode_panels(manifest.panels, common, member, archive.source))
    for fault in filter(None, (find_kit_fault(kit), *(find_fault(panel.wall) for panel in kit.panels))):
        raise archive.damaged(fault)
    return opened_on(wall, manifest.open_panel).copy()


def digest(path: Path) -> str | None:
    """A project's fingerprint, to notice that another program changed it. None if it is unreadable."""
    try:
        return _digest(read(path, MAX_UNPACKED_BYTES))
    except BadInput:
        return None


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _read_manifest(archive: Archive) -> tuple[_Manifest, Members]:
    source = f"{archive.source}: damaged: {MANIFEST}"
    fields = jsontext.parse(jsontext.decode(archive.read(MANIFEST, MAX_JSON_BYTES), source), source)
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise archive.foreign()
    version = fields.get("version")
    if type(version) is not int or version < 1:
        raise archive.damaged("its version is not a whole number from 1 up")
    if version > VERSION:
        raise BadInput(
            f"{archive.source}: saved by a newer Brickwall (format version {version}; "
            f"this one reads up to {VERSION}). Update Brickwall to open it"
        )
    member: Members = archive.read
    for step in range(version, VERSION):
        fields, member = MIGRATIONS[step](fields, member)
    _share_patterns(fields, source)
    return jsontext.convert(fields, _Manifest, source), member


def _share_patterns(fields: dict[str, Any], source: str) -> None:
    """Put the patterns in place of their numbers. What is amiss is left for the schema to name."""
    listed = jsontext.convert(fields.pop("patterns", ()), tuple[Pattern, ...], source, within="patterns")
    panels = fields.get("panels")
    for holder in (fields.get("settings"), *(panels if isinstance(panels, list) else ())):
        if isinstance(holder, dict) and isinstance(pieces := holder.get("pieces"), list):
            for piece in pieces:
                match piece:
                    case {"pattern": int(number)} if 0 <= number < len(listed):
                        piece["pattern"] = listed[number]
