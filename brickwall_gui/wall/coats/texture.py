"""A sparse texture: an immutable picture on the wall, stored where and as finely as it is painted.

It is a sparse pyramid of square tiles. A texel of level n is 2**n mm wide. Every tile has its parent, which
holds its mean; where a tile is missing, the texture is its parent, enlarged smoothly. So a gradient over a
whole street takes a few coarse tiles, and lettering on it adds fine ones under the letters alone.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from math import ceil, floor, log2
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.wall.pieces.piece import BoxMm

SIDE = 64  # texels of a tile
TOP_LEVEL = 16  # one of its tiles holds the largest wall

Key = tuple[int, int, int]  # level, column and row
Texels = NDArray[np.floating[Any]]  # rows x columns x channels, 0..255
Detail = tuple[int, BoxMm]  # a level, and where it is needed

# A change shows a little way round itself in every coarser level. Tiles are kept this many texels round it,
# so that no missing tile is enlarged from that blur.
_MARGIN = 4
TILE_OVERHEAD_BYTES = 200
_NO_DETAIL = 3  # of 255: a tile that is this near its enlarged parent adds nothing to it


class TexelBox(NamedTuple):
    """A rectangle of texels. The ends are not included."""

    level: int
    x0: int
    y0: int
    x1: int
    y1: int

    @classmethod
    def over(cls, level: int, box: BoxMm, margin: int = 0) -> "TexelBox":
        left, top, right, bottom = (side / (1 << level) for side in box)
        return cls(
            level, floor(left) - margin, floor(top) - margin, ceil(right) + margin, ceil(bottom) + margin
        )

    @classmethod
    def of(cls, key: Key) -> "TexelBox":
        level, x, y = key
        return cls(level, x * SIDE, y * SIDE, (x + 1) * SIDE, (y + 1) * SIDE)

    @property
    def texel_mm(self) -> int:
        return 1 << self.level

    @property
    def shape(self) -> tuple[int, int]:
        return self.y1 - self.y0, self.x1 - self.x0

    @property
    def box(self) -> BoxMm:
        mm = self.texel_mm
        return self.x0 * mm, self.y0 * mm, self.x1 * mm, self.y1 * mm

    @property
    def centres_mm(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """A row of x and a column of y."""
        x, y = np.arange(self.x0, self.x1) + 0.5, np.arange(self.y0, self.y1) + 0.5
        return x * self.texel_mm, y[:, None] * self.texel_mm

    @property
    def keys(self) -> list[Key]:
        columns = range(self.x0 // SIDE, (self.x1 - 1) // SIDE + 1)
        rows = range(self.y0 // SIDE, (self.y1 - 1) // SIDE + 1)
        return [(self.level, x, y) for y in rows for x in columns]

    def shared(self, other: "TexelBox") -> "TexelBox | None":
        x0, y0 = max(self.x0, other.x0), max(self.y0, other.y0)
        x1, y1 = min(self.x1, other.x1), min(self.y1, other.y1)
        return TexelBox(self.level, x0, y0, x1, y1) if x0 < x1 and y0 < y1 else None

    def around(self, marked: NDArray[np.bool_]) -> "TexelBox | None":
        """The least window that holds those of its texels that are marked."""
        x, y = np.flatnonzero(marked.any(0)) + self.x0, np.flatnonzero(marked.any(1)) + self.y0
        return TexelBox(self.level, int(x[0]), int(y[0]), int(x[-1]) + 1, int(y[-1]) + 1) if len(x) else None

    def inside(self, outer: "TexelBox") -> tuple[slice, slice]:
        """As an index into the texels of a window that holds it."""
        return slice(self.y0 - outer.y0, self.y1 - outer.y0), slice(self.x0 - outer.x0, self.x1 - outer.x0)


Painter = Callable[[TexelBox, Texels], Texels]  # from the texels that are there to new ones


def level_for(texel_mm: float) -> int:
    """The coarsest level whose texels are no larger than this."""
    return min(max(floor(log2(max(texel_mm, 1))), 0), TOP_LEVEL)


@dataclass(frozen=True)
class SparseTexture:
    """The last channel is the amount. Three before it, if any, are red, green and blue times the amount."""

    channels: Literal[1, 4] = 1
    tiles: Mapping[Key, bytes] = field(default_factory=dict)  # a tile of one value holds one texel

    def __bool__(self) -> bool:
        return bool(self.tiles)

    @property
    def nbytes(self) -> int:
        return sum(map(len, self.tiles.values())) + TILE_OVERHEAD_BYTES * len(self.tiles)

    def bytes_apart(self, other: "SparseTexture") -> int:
        """The memory that two textures take more than the smaller does, given the tiles that they share."""
        if self is other:
            return 0
        apart = [
            len(tile) + TILE_OVERHEAD_BYTES
            for one, another in ((self.tiles, other.tiles), (other.tiles, self.tiles))
            for key, tile in one.items()
            if another.get(key) is not tile
        ]
        return sum(apart) + 48 * len(self.tiles)  # and each has an index of its own

    def read(self, window: TexelBox) -> Texels:
        found = self.find(window)
        return np.zeros((*window.shape, self.channels), np.float32) if found is None else found

    def find(self, window: TexelBox) -> Texels | None:
        """As `read`, but None where nothing is painted, which is quick."""
        keys = window.keys
        present = [key for key in keys if key in self.tiles]
        texels = self._enlarged(window) if len(present) < len(keys) else None
        for key in present:
            tile, whole = self.tiles[key], TexelBox.of(key)
            if texels is None:
                if tile == bytes(self.channels):
                    continue
                texels = np.zeros((*window.shape, self.channels), np.float32)
            part = window.shared(whole)
            assert part
            values = self._unpacked(tile)
            texels[part.inside(window)] = values[part.inside(whole)] if len(values) > 1 else values
        return texels if texels is not None and texels.any() else None

    def shifted(self, window: TexelBox, x_mm: float, y_mm: float) -> Texels:
        """The texels of a window, were the texture moved right and down."""
        (x, right), (y, down) = divmod(-x_mm / window.texel_mm, 1), divmod(-y_mm / window.texel_mm, 1)
        level, x0, y0, x1, y1 = window
        texels = self.read(TexelBox(level, x0 + int(x), y0 + int(y), x1 + int(x) + 1, y1 + int(y) + 1))
        texels = texels[:, :-1] * (1 - right) + texels[:, 1:] * right
        return texels[:-1] * (1 - down) + texels[1:] * down

    def painted(self, box: BoxMm, painter: Painter, details: Iterable[Detail]) -> "SparseTexture":
        """This texture with a box repainted: as finely as `details` ask, or as it was if that is finer."""
        wanted: set[Key] = set(self._keys_in(box))
        for finest, where in details:
            for level in range(finest, TOP_LEVEL + 1):
                wanted.update(TexelBox.over(level, where, _MARGIN).keys)
        tiles = dict(self.tiles)
        growing = SparseTexture(self.channels, tiles)
        for key in sorted(wanted - tiles.keys(), reverse=True):  # parents first
            coarse = growing._enlarged(TexelBox.of(key))
            tiles[key] = bytes(self.channels) if coarse is None else _packed(coarse)
        for key in sorted(wanted):  # children first
            whole = TexelBox.of(key)
            if part := whole.shared(TexelBox.over(key[0], box)):
                texels = np.empty((SIDE, SIDE, self.channels), np.uint8)
                texels[:] = self._unpacked(tiles[key])
                old = texels[part.inside(whole)]
                old[:] = (self._repainted(part, old.astype(np.float32), painter, tiles) + 0.5).clip(0, 255)
                if (tile := _stored(texels)) != tiles[key]:
                    tiles[key] = tile
        blank = bytes(self.channels)
        return SparseTexture(self.channels, tiles if any(tile != blank for tile in tiles.values()) else {})

    def details_in(self, box: BoxMm) -> Iterator[Detail]:
        """What another texture needs, to hold this part of this one."""
        for key in self._keys_in(box):
            whole = TexelBox.of(key)
            coarse = self._enlarged(whole)
            differs = np.abs(self.read(whole) - (0 if coarse is None else coarse)).max(2) > _NO_DETAIL
            if (found := whole.around(differs)) and (part := found.shared(TexelBox.over(key[0], box))):
                yield key[0], part.box

    def in_colour(self, colour: Iterable[float]) -> "SparseTexture":
        """This texture with colour channels. If it has none yet, they take this colour, 0..1."""
        if self.channels > 1:
            return self
        ink = np.array([*colour, 1], np.float32)
        return SparseTexture(
            4, {key: _packed(self._unpacked(tile) * ink) for key, tile in self.tiles.items()}
        )

    def _repainted(self, part: TexelBox, old: Texels, painter: Painter, tiles: Mapping[Key, bytes]) -> Texels:
        """The means of the finer tiles, which are painted already, and the painter's work between them."""
        below = TexelBox(part.level - 1, 2 * part.x0, 2 * part.y0, 2 * part.x1, 2 * part.y1)
        children = [key for key in below.keys if key in tiles]
        texels = old if len(children) == len(below.keys) else np.array(painter(part, old), np.float32)
        for key in children:
            whole, values = TexelBox.of(key), self._unpacked(tiles[key])
            fine = below.shared(whole)
            assert fine
            if len(values) > 1:
                pairs = np.add(*(values[fine.inside(whole)][row::2] for row in (0, 1)), dtype=np.float32)
                values = (pairs[:, ::2] + pairs[:, 1::2]) * 0.25
            texels[TexelBox(part.level, *(side // 2 for side in fine[1:])).inside(part)] = values
        return texels

    def _keys_in(self, box: BoxMm) -> Iterator[Key]:
        keys = TexelBox.over(TOP_LEVEL, box).keys
        while keys := [
            k for k in keys if k in self.tiles and TexelBox.of(k).shared(TexelBox.over(k[0], box))
        ]:
            yield from keys
            keys = [(n - 1, 2 * x + i, 2 * y + j) for (n, x, y), i, j in product(keys, (0, 1), (0, 1))]

    def _enlarged(self, window: TexelBox) -> Texels | None:
        level, x0, y0, x1, y1 = window
        if level >= TOP_LEVEL or not self.tiles:
            return None
        above = TexelBox(level + 1, x0 // 2 - 1, y0 // 2 - 1, (x1 + 1) // 2 + 1, (y1 + 1) // 2 + 1)
        if (coarse := self.find(above)) is None:
            return None
        wide = _doubled(coarse.swapaxes(0, 1)).swapaxes(0, 1)[:, x0 % 2 :][:, : x1 - x0]
        # Rounded as a tile is, so that adding one changes nothing until it is painted on.
        return np.rint(_doubled(np.ascontiguousarray(wide))[y0 % 2 :][: y1 - y0])

    def _unpacked(self, tile: bytes) -> NDArray[Any]:
        side = SIDE if len(tile) > self.channels else 1
        return np.frombuffer(tile, np.uint8).reshape(side, side, self.channels)


def _doubled(rows: Texels) -> Texels:
    """Two rows for each but the first and the last, on the straight lines between them."""
    doubled = np.empty((2 * len(rows) - 4, *rows.shape[1:]), np.float32)
    near, far = rows[1:-1] * 0.75, rows * 0.25
    np.add(near, far[:-2], out=doubled[::2])
    np.add(near, far[2:], out=doubled[1::2])
    return doubled


def _packed(texels: Texels) -> bytes:
    return _stored((texels + 0.5).astype(np.uint8))


def _stored(texels: NDArray[np.uint8]) -> bytes:
    tile = texels.tobytes()
    first = tile[: texels.shape[2]]
    return first if tile == first * (len(tile) // len(first)) else tile
