"""Coats as a project stores them: a record in the manifest, and a member of tiles. See docs/format.md."""

import zlib
from collections.abc import Callable, Sequence
from typing import Annotated, Literal

import msgspec
import numpy as np
from msgspec import Meta

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_COAT_BYTES, MAX_COAT_NAME, MAX_SEED, MIB
from brickwall_gui.wall.coats.coat import Coat, KindName
from brickwall_gui.wall.coats.texture import SIDE, TILE_OVERHEAD_BYTES, TOP_LEVEL, SparseTexture
from brickwall_gui.wall.materials.material import Colour
from brickwall_gui.wall.pieces.piece import Share

_INDEX = np.dtype("<i4")
_ENTRY_BYTES = 4 * _INDEX.itemsize  # level, column, row and side

_Count = Annotated[int, Meta(ge=0, le=MAX_COAT_BYTES)]


class CoatRecord(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    kind: KindName
    name: Annotated[str, Meta(min_length=1, max_length=MAX_COAT_NAME)]
    colour: Colour
    strength: Share
    visible: bool
    seed: Annotated[int, Meta(ge=0, le=MAX_SEED)]
    channels: Literal[1, 4]
    tiles: _Count
    texel_bytes: _Count


_LOOKS = ("kind", "name", "colour", "strength", "visible", "seed")


def encode_coats(coats: Sequence[Coat]) -> tuple[tuple[CoatRecord, ...], dict[str, bytes]]:
    """The manifest's records, and the members."""
    records, members = [], {}
    for number, coat in enumerate(coats):
        tiles, channels = sorted(coat.texture.tiles.items()), coat.texture.channels
        index = np.array([(*key, SIDE if len(tile) > channels else 1) for key, tile in tiles], _INDEX)
        texels = b"".join(tile for _, tile in tiles)
        looks = {name: getattr(coat, name) for name in _LOOKS}
        records.append(CoatRecord(**looks, channels=channels, tiles=len(tiles), texel_bytes=len(texels)))
        members[_member(number)] = zlib.compress(index.tobytes() + texels, 1)
    return tuple(records), members


def decode_coats(
    records: Sequence[CoatRecord], member: Callable[[str], bytes], source: str
) -> tuple[Coat, ...]:
    if sum(record.texel_bytes + TILE_OVERHEAD_BYTES * record.tiles for record in records) > MAX_COAT_BYTES:
        raise BadInput(f"{source}: its coats take more than the limit of {MAX_COAT_BYTES // MIB} MiB")
    if len({record.seed for record in records}) < len(records):
        raise BadInput(f"{source}: damaged: two coats have the same seed")
    return tuple(
        Coat(
            **{name: getattr(record, name) for name in _LOOKS},
            texture=_texture(record, member(_member(number)), f"{source}: damaged: {_member(number)}"),
        )
        for number, record in enumerate(records)
    )


def _member(number: int) -> str:
    return f"coats/{number}.tiles"


def _texture(record: CoatRecord, packed: bytes, source: str) -> SparseTexture:
    start, unpacker = _ENTRY_BYTES * record.tiles, zlib.decompressobj()
    try:
        data = unpacker.decompress(packed, start + record.texel_bytes + 1)
    except zlib.error:
        raise BadInput(f"{source}: cannot be unpacked") from None
    if len(data) != start + record.texel_bytes or not unpacker.eof:
        raise BadInput(f"{source}: its length does not match the manifest")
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
