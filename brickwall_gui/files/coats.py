"""Coats as a project stores them: a record in the manifest, and members of texels. See docs/format.md."""

import zlib
from collections.abc import Callable, Sequence
from math import prod

import msgspec
import numpy as np

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_COAT_BYTES, MIB
from brickwall_gui.wall.coats.coat import Coat
from brickwall_gui.wall.coats.decal import Decal
from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.coats.record import (
    DECAL_LOOKS,
    LOOKS,
    CoatRecord,
    DecalRecord,
    TextureRecord,
    fields_of,
    record_of,
)
from brickwall_gui.wall.coats.texture import SIDE, TOP_LEVEL, SparseTexture
from brickwall_gui.wall.lettering import Lettering

_INDEX = np.dtype("<i4")
_ENTRY_BYTES = 4 * _INDEX.itemsize  # level, column, row and side


def encode_coats(coats: Sequence[Coat], folder: str = "") -> tuple[tuple[CoatRecord, ...], dict[str, bytes]]:
    """The manifest's records, and the members."""
    members = {}
    for number, coat in enumerate(coats):
        members[f"{folder}coats/{number}.tiles"] = _encode_texture(coat.texture)
        if decal := coat.decal:
            members[f"{folder}coats/{number}.under"] = _encode_texture(decal.under)
            members[f"{folder}coats/{number}.pixels"] = zlib.compress(decal.picture.pixels.tobytes(), 1)
    return tuple(map(record_of, coats)), members


def decode_coats(
    records: Sequence[CoatRecord], member: Callable[[str], bytes], source: str, folder: str = ""
) -> tuple[Coat, ...]:
    if sum(record.nbytes for record in records) > MAX_COAT_BYTES:
        raise BadInput(f"{source}: its coats take more than the limit of {MAX_COAT_BYTES // MIB} MiB")
    if len({record.seed for record in records}) < len(records):
        raise BadInput(f"{source}: damaged: two coats have the same seed")

    def texture(record: TextureRecord, name: str) -> SparseTexture:
        return _decode_texture(record, member(name), f"{source}: damaged: {name}")

    def decal(record: DecalRecord, stem: str) -> Decal:
        data = _unpacked(member(f"{stem}.pixels"), prod(record.pixels), f"{source}: damaged: {stem}.pixels")
        return Decal(
            **fields_of(record, ("box", *DECAL_LOOKS)),
            picture=Picture(np.frombuffer(data, np.uint8).reshape(record.pixels)),
            lettering=Lettering(**msgspec.structs.asdict(record.lettering)) if record.lettering else None,
            under=texture(record.under, f"{stem}.under"),
        )

    return tuple(
        Coat(
            **fields_of(record, LOOKS),
            texture=texture(record, f"{folder}coats/{number}.tiles"),
            decal=decal(record.decal, f"{folder}coats/{number}") if record.decal else None,
        )
        for number, record in enumerate(records)
    )


def _encode_texture(texture: SparseTexture) -> bytes:
    tiles, channels = sorted(texture.tiles.items()), texture.channels
    index = np.array([(*key, SIDE if len(tile) > channels else 1) for key, tile in tiles], _INDEX)
    texels = b"".join(tile for _, tile in tiles)
    return zlib.compress(index.tobytes() + texels, 1)


def _unpacked(packed: bytes, length: int, source: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(packed, length + 1)
    except zlib.error:
        raise BadInput(f"{source}: cannot be unpacked") from None
    if len(data) != length or not unpacker.eof:
        raise BadInput(f"{source}: its length does not match the manifest")
    return data


def _decode_texture(record: TextureRecord, packed: bytes, source: str) -> SparseTexture:
    start = _ENTRY_BYTES * record.tiles
    data = _unpacked(packed, start + record.texel_bytes, source)
    tiles = {}
    for level, x, y, side in np.frombuffer(data, _INDEX, 4 * record.tiles).reshape(-1, 4).tolist():
        if side not in (1, SIDE) or not 0 <= level <= TOP_LEVEL:
            raise BadInput(f"{source}: holds a value out of range")
        tiles[level, x, y] = data[start : (start := start + side * side * record.channels)]
    if start != len(data) or len(tiles) != record.tiles:
        raise BadInput(f"{source}: its index does not match its tiles")
    if any(level < TOP_LEVEL and (level + 1, x // 2, y // 2) not in tiles for level, x, y in tiles):
        raise BadInput(f"{source}: a tile lacks its parent")
    return SparseTexture(record.channels, tiles)
