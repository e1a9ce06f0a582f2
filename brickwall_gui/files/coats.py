"""Coats as a project stores them: a record in the manifest, and members of texels. See docs/format.md."""

import zlib
from collections.abc import Callable, Sequence
from math import prod
from typing import Annotated, Any, Literal

import msgspec
import numpy as np
from msgspec import Meta

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_COAT_BYTES, MAX_COAT_NAME, MAX_SEED, MIB
from brickwall_gui.wall.coats.coat import Coat, KindName
from brickwall_gui.wall.coats.decal import Decal
from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.coats.pictures import MOST_FLAT_COLOURS, Use
from brickwall_gui.wall.coats.texture import SIDE, TILE_OVERHEAD_BYTES, TOP_LEVEL, SparseTexture
from brickwall_gui.wall.lettering import Lettering
from brickwall_gui.wall.materials.material import Colour
from brickwall_gui.wall.pieces.piece import Extent, Place, Share

_INDEX = np.dtype("<i4")
_ENTRY_BYTES = 4 * _INDEX.itemsize  # level, column, row and side

_Count = Annotated[int, Meta(ge=0, le=MAX_COAT_BYTES)]
_Side = Annotated[int, Meta(ge=1, le=MAX_COAT_BYTES)]


class _Record(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    pass


class _TextureRecord(_Record, frozen=True, kw_only=True):
    channels: Literal[1, 4]
    tiles: _Count
    texel_bytes: _Count

    @property
    def texture_bytes(self) -> int:
        return self.texel_bytes + TILE_OVERHEAD_BYTES * self.tiles


class _LetteringRecord(_Record, frozen=True, kw_only=True):
    text: Annotated[str, Meta(max_length=1000)]
    family: Annotated[str, Meta(max_length=200)]
    weight: Annotated[int, Meta(ge=1, le=1000)]
    italic: bool


class _DecalRecord(_Record, frozen=True, kw_only=True):
    box: tuple[Place, Place, Extent, Extent]
    pixels: tuple[_Side, _Side, Literal[1, 4]]  # rows, columns and channels
    lettering: _LetteringRecord | None
    use: Use
    palette: Annotated[tuple[Colour, ...], Meta(max_length=MOST_FLAT_COLOURS)]
    mirrored: bool
    amount: Share
    under: _TextureRecord


class CoatRecord(_TextureRecord, frozen=True, kw_only=True):
    kind: KindName
    name: Annotated[str, Meta(min_length=1, max_length=MAX_COAT_NAME)]
    colour: Colour
    strength: Share
    visible: bool
    seed: Annotated[int, Meta(ge=0, le=MAX_SEED)]
    palette: tuple[Colour, ...] = ()
    decal: _DecalRecord | None = None

    @property
    def nbytes(self) -> int:
        decal = self.decal
        return self.texture_bytes + (prod(decal.pixels) + decal.under.texture_bytes if decal else 0)


_LOOKS = ("kind", "name", "colour", "strength", "visible", "seed", "palette")
_DECAL_LOOKS = ("use", "palette", "mirrored", "amount")


def encode_coats(coats: Sequence[Coat]) -> tuple[tuple[CoatRecord, ...], dict[str, bytes]]:
    """The manifest's records, and the members."""
    records, members = [], {}
    for number, coat in enumerate(coats):
        stem, fields = f"coats/{number}", _fields(coat, _LOOKS)
        counts, members[f"{stem}.tiles"] = _encode_texture(coat.texture)
        if decal := coat.decal:
            under, members[f"{stem}.under"] = _encode_texture(decal.under)
            members[f"{stem}.pixels"] = zlib.compress(decal.picture.pixels.tobytes(), 1)
            words = decal.lettering and _fields(decal.lettering, _LetteringRecord.__struct_fields__)
            left, top, width, height = map(float, decal.box)
            fields["decal"] = _DecalRecord(
                **_fields(decal, _DECAL_LOOKS),
                box=(left, top, width, height),
                pixels=decal.picture.pixels.shape,
                lettering=_LetteringRecord(**words) if words else None,
                under=_TextureRecord(**under),
            )
        records.append(CoatRecord(**fields, **counts))
    return tuple(records), members


def decode_coats(
    records: Sequence[CoatRecord], member: Callable[[str], bytes], source: str
) -> tuple[Coat, ...]:
    if sum(record.nbytes for record in records) > MAX_COAT_BYTES:
        raise BadInput(f"{source}: its coats take more than the limit of {MAX_COAT_BYTES // MIB} MiB")
    if len({record.seed for record in records}) < len(records):
        raise BadInput(f"{source}: damaged: two coats have the same seed")

    def texture(record: _TextureRecord, name: str) -> SparseTexture:
        return _decode_texture(record, member(name), f"{source}: damaged: {name}")

    def decal(record: _DecalRecord, stem: str) -> Decal:
        data = _unpacked(member(f"{stem}.pixels"), prod(record.pixels), f"{source}: damaged: {stem}.pixels")
        return Decal(
            **_fields(record, ("box", *_DECAL_LOOKS)),
            picture=Picture(np.frombuffer(data, np.uint8).reshape(record.pixels)),
            lettering=Lettering(**msgspec.structs.asdict(record.lettering)) if record.lettering else None,
            under=texture(record.under, f"{stem}.under"),
        )

    return tuple(
        Coat(
            **_fields(record, _LOOKS),
            texture=texture(record, f"coats/{number}.tiles"),
            decal=decal(record.decal, f"coats/{number}") if record.decal else None,
        )
        for number, record in enumerate(records)
    )


def _fields(holder: object, names: Sequence[str]) -> dict[str, Any]:
    return {name: getattr(holder, name) for name in names}


def _encode_texture(texture: SparseTexture) -> tuple[dict[str, Any], bytes]:
    tiles, channels = sorted(texture.tiles.items()), texture.channels
    index = np.array([(*key, SIDE if len(tile) > channels else 1) for key, tile in tiles], _INDEX)
    texels = b"".join(tile for _, tile in tiles)
    counts = {"channels": channels, "tiles": len(tiles), "texel_bytes": len(texels)}
    return counts, zlib.compress(index.tobytes() + texels, 1)


def _unpacked(packed: bytes, length: int, source: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(packed, length + 1)
    except zlib.error:
        raise BadInput(f"{source}: cannot be unpacked") from None
    if len(data) != length or not unpacker.eof:
        raise BadInput(f"{source}: its length does not match the manifest")
    return data


def _decode_texture(record: _TextureRecord, packed: bytes, source: str) -> SparseTexture:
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
