"""What a project's manifest says of a coat. These fields are the project format."""

from collections.abc import Sequence
from math import prod
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta

from brickwall_gui.limits import MAX_COAT_BYTES, MAX_COAT_NAME, MAX_SEED
from brickwall_gui.wall.coats.coat import Coat, KindName
from brickwall_gui.wall.coats.pictures import MOST_FLAT_COLOURS, Use
from brickwall_gui.wall.coats.texture import TILE_OVERHEAD_BYTES, SparseTexture
from brickwall_gui.wall.materials.material import Colour
from brickwall_gui.wall.pieces.piece import Extent, Place, Share

_Count = Annotated[int, Meta(ge=0, le=MAX_COAT_BYTES)]
_Side = Annotated[int, Meta(ge=1, le=MAX_COAT_BYTES)]


class _Record(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    pass


class TextureRecord(_Record, frozen=True, kw_only=True):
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


class DecalRecord(_Record, frozen=True, kw_only=True):
    box: tuple[Place, Place, Extent, Extent]
    pixels: tuple[_Side, _Side, Literal[1, 4]]  # rows, columns and channels
    lettering: _LetteringRecord | None
    use: Use
    palette: Annotated[tuple[Colour, ...], Meta(max_length=MOST_FLAT_COLOURS)]
    mirrored: bool
    amount: Share
    under: TextureRecord


class CoatRecord(TextureRecord, frozen=True, kw_only=True):
    kind: KindName
    name: Annotated[str, Meta(min_length=1, max_length=MAX_COAT_NAME)]
    colour: Colour
    strength: Share
    visible: bool
    seed: Annotated[int, Meta(ge=0, le=MAX_SEED)]
    palette: tuple[Colour, ...] = ()
    decal: DecalRecord | None = None

    @property
    def nbytes(self) -> int:
        decal = self.decal
        return self.texture_bytes + (prod(decal.pixels) + decal.under.texture_bytes if decal else 0)


LOOKS = ("kind", "name", "colour", "strength", "visible", "seed", "palette")
DECAL_LOOKS = ("use", "palette", "mirrored", "amount")


def record_of(coat: Coat) -> CoatRecord:
    fields = fields_of(coat, LOOKS)
    if decal := coat.decal:
        words = decal.lettering and fields_of(decal.lettering, _LetteringRecord.__struct_fields__)
        left, top, width, height = map(float, decal.box)
        fields["decal"] = DecalRecord(
            **fields_of(decal, DECAL_LOOKS),
            box=(left, top, width, height),
            pixels=decal.picture.pixels.shape,
            lettering=_LetteringRecord(**words) if words else None,
            under=TextureRecord(**_counts(decal.under)),
        )
    return CoatRecord(**fields, **_counts(coat.texture))


def fields_of(holder: object, names: Sequence[str]) -> dict[str, Any]:
    return {name: getattr(holder, name) for name in names}


def _counts(texture: SparseTexture) -> dict[str, Any]:
    tiles = texture.tiles
    return {"channels": texture.channels, "tiles": len(tiles), "texel_bytes": sum(map(len, tiles.values()))}
