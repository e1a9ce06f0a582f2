"""Scans in files: their pictures as members of a zip, and the `.brickmaterial` that holds one material."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Annotated, Literal

import msgspec
from msgspec import Meta
from msgspec.structs import replace

from brickwall_gui import jsontext
from brickwall_gui.errors import BadInput
from brickwall_gui.files import atomic, images
from brickwall_gui.files.archive import MANIFEST, Archive, pack
from brickwall_gui.files.reading import opened
from brickwall_gui.limits import MAX_JSON_BYTES, MAX_UNPACKED_BYTES
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.materials.scans import MAX_ATLAS_PIXELS, PICTURES, Scan

SUFFIX = ".brickmaterial"
VERSION = 2  # it only adds keys to version 1, whose defaults mean "as before"
_KINDS = (("JPEG", "RGB"), ("JPEG", "RGB"), ("PNG", "I;16"))  # of `Scan.pictures`
_ORIGIN = "origin.zip"
_JPEG_END = b"\xff\xd9"


class _Manifest(msgspec.Struct, forbid_unknown_fields=True):
    format: Literal["brickmaterial"]
    version: Annotated[int, Meta(ge=1)]
    material: Material


class _Versioned(msgspec.Struct):
    version: int = VERSION


def save(material: Material, path: Path) -> None:
    (bare,), members = detach((material,))
    atomic.write(path, pack({MANIFEST: jsontext.dump(_Manifest("brickmaterial", VERSION, bare))} | members))


def load(path: Path, *, quick: bool = False) -> Material:
    with opened(path, MAX_UNPACKED_BYTES) as file:
        try:
            archive = Archive(file, str(path))
        except BadInput as error:
            raise BadInput(str(error).replace("Brickwall project", "Brickwall material")) from None
        text, source = archive.read(MANIFEST, MAX_JSON_BYTES), f"{path}: {MANIFEST}"
        if jsontext.load(text, _Versioned, source).version > VERSION:
            raise BadInput(f"{path}: saved by a newer Brickwall; update to open it")
        manifest = jsontext.load(text, _Manifest, source)
        (material,) = attach((manifest.material,), archive.read, str(path), quick=quick)
    if material.photo is not None:
        images.checked_photo(material.photo, f"{path}: damaged: `photo`")
    return material


def detach(materials: tuple[Material, ...]) -> tuple[tuple[Material, ...], dict[str, bytes]]:
    """The materials without their scans' pictures, and those as zip members. Shared ones are stored once."""
    numbers: dict[tuple[bytes | None, ...], int] = {}
    bare = list(materials)
    for index, material in enumerate(materials):
        if scan := material.scan:
            number = numbers.setdefault((*scan.pictures, scan.origin), index)
            empty = replace(scan, colour=b"", surface=b"", height=b"", origin=scan.origin and b"")
            bare[index] = replace(material, scan=replace(empty, folder=number))
    members = {
        f"scans/{number}/{name}": data
        for pictures, number in numbers.items()
        for name, data in zip((*PICTURES, _ORIGIN), pictures, strict=True)
        if data is not None
    }
    return tuple(bare), members


def attach(
    materials: tuple[Material, ...], member: Callable[[str], bytes], source: str, *, quick: bool = False
) -> tuple[Material, ...]:
    """Undo `detach`."""
    read, whole = cache(member), list(materials)
    for index, material in enumerate(materials):
        if scan := material.scan:
            folder = f"scans/{scan.folder}"
            colour, surface, height = (read(f"{folder}/{name}") for name in PICTURES)
            origin = None if scan.origin is None else read(f"{folder}/{_ORIGIN}")
            scan = replace(scan, folder=0, colour=colour, surface=surface, height=height, origin=origin)
            check(scan, f"{source}: damaged: {folder}", quick=quick)
            whole[index] = replace(material, scan=scan)
    return tuple(whole)


def check(scan: Scan, source: str, *, quick: bool = False) -> None:
    """Refuse a scan whose pictures are not one atlas with all the donors on it.

    `quick` trusts a picture that has its end and any checksums, since decoding a large one is slow.
    """
    sizes = set()
    for name, data, (kind, mode) in zip(PICTURES, scan.pictures, _KINDS, strict=True):
        with images.decoding(data, f"{source}/{name}", kind) as image:
            if image.mode != mode or max(image.size) > MAX_ATLAS_PIXELS:
                raise BadInput(f"{source}/{name}: its size or channels are not those of a scan")
            sizes.add(image.size)
            if not quick or (kind == "JPEG" and not data.endswith(_JPEG_END)):
                images.check_whole(image, data)
    width, height = sizes.pop()
    if sizes or any(x + w > width or y + h > height for x, y, w, h in (*scan.donors, scan.mortar)):
        raise BadInput(f"{source}: its stones do not match its pictures")
