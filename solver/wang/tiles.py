"""Sets of prototiles."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from operator import index

from solver.canvas import FREE

Tile = tuple[int, ...]


class TileSet:
    """Prototiles over the colours 0 to `colours` - 1: a tile has a colour for each leg of a cell,
    in order. Tiles of different degrees may be mixed. Immutable; iterates in sorted order."""

    def __init__(self, colours: int, tiles: Iterable[Sequence[int]]) -> None:
        if colours < 1:
            raise ValueError(f"a tile set needs at least 1 colour, not {colours}")
        self._colours = colours
        self._tiles = dict.fromkeys(sorted(tuple(map(index, tile)) for tile in tiles))
        for tile in self._tiles:
            if not all(0 <= colour < colours for colour in tile):
                raise ValueError(f"the tile {tile} has a colour outside 0 to {colours - 1}")

    @property
    def colours(self) -> int:
        return self._colours

    def is_sequentially_permissive(self, degree: int) -> bool:
        """Whether a cell of this degree has a tile however all its legs but one are coloured.

        That is, dropping any one leg maps the tiles of this degree onto all colourings of the other
        legs (section 2 of the paper). Linear in the tiles.

        >>> brick_tiles().is_sequentially_permissive(4), brick_tiles().is_sequentially_permissive(3)
        (True, False)
        """
        tiles = [tile for tile in self._tiles if len(tile) == degree]
        return bool(tiles) and all(
            len({tile[:leg] + tile[leg + 1 :] for tile in tiles}) == self._colours ** (degree - 1)
            for leg in range(degree)
        )

    def __iter__(self) -> Iterator[Tile]:
        return iter(self._tiles)

    def __len__(self) -> int:
        return len(self._tiles)

    def __contains__(self, tile: Sequence[int]) -> bool:
        return tuple(tile) in self._tiles

    def __repr__(self) -> str:
        return f"<TileSet of {len(self)} tiles in {self._colours} colours>"


class TileIndex:
    """Finds the tiles that fit some coloured legs, in constant time once it has seen their like."""

    def __init__(self, tiles: TileSet) -> None:
        self._tiles = tiles
        self._tables: dict[tuple[bool, ...], dict[Tile, list[Tile]]] = {}

    def fitting(self, legs: Tile) -> list[Tile]:
        """The tiles that have these colours, a FREE leg allowing any."""
        free = tuple(colour == FREE for colour in legs)
        if free not in self._tables:
            table = self._tables[free] = {}
            for tile in self._tiles:
                if len(tile) == len(legs):
                    pattern = tuple(FREE if is_free else c for is_free, c in zip(free, tile, strict=True))
                    table.setdefault(pattern, []).append(tile)
        return self._tables[free].get(legs, [])


def brick_tiles(colours: int = 3) -> TileSet:
    """The 2 n^2 (n - 1) tiles in which exactly one pair of opposite legs match (section 3).

    >>> brick_tiles(3)
    <TileSet of 36 tiles in 3 colours>
    """
    if colours < 3:
        raise ValueError(f"brick tiles need at least 3 colours, not {colours}")
    triples = [(a, b, c) for a, b, c in product(range(colours), repeat=3) if b != c]
    return TileSet(colours, [tile for a, b, c in triples for tile in ((a, b, a, c), (b, a, c, a))])


def is_brick_set(tiles: TileSet) -> bool:
    colours = tiles.colours
    return (
        colours >= 3
        and len(tiles) == 2 * colours**2 * (colours - 1)
        and list(tiles) == list(brick_tiles(colours))
    )


def cohen_tiles() -> TileSet:
    """The eight tiles of Cohen and others, as the paper draws them: those with an
    even number of legs in each of two colours.

    They are sequentially permissive, yet an odd boundary has no tiling on any board.
    """
    return TileSet(2, (tile for tile in product((0, 1), repeat=4) if sum(tile) % 2 == 0))
