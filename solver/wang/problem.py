"""A tiling problem, its checker, and the two ways in which solving it can fail."""

from collections.abc import Iterator, Mapping
from numbers import Integral
from typing import Any

from solver.canvas import FREE
from solver.spanning import spanning_forest
from solver.wang.board import Board, Cell, Colouring
from solver.wang.tiles import Tile, TileIndex, TileSet

BUDGET = 1_000_000
Pins = Mapping[Any, int] | None  # by edge


class NoTiling(Exception):
    """It is proved that no tiling exists. `cells` is a component that has none."""

    def __init__(self, cells: list[Cell]) -> None:
        super().__init__(cells)
        self.cells = cells

    def __str__(self) -> str:
        return f"the component of cell {self.cells[0]!r} has no tiling"


class GaveUp(Exception):
    """The budget ran out, so nothing is known either way."""


def faults(board: Board, tiles: TileSet, colouring: Mapping[Any, int]) -> list[Cell]:
    """The cells whose legs are not all coloured, or are no tile of the set. Linear.

    A colouring is a full tiling exactly when there are none.
    """
    return [cell for cell, legs in board.legs.items() if [colouring.get(e, FREE) for e in legs] not in tiles]


class Problem:
    """A board, tiles and pins, with what is left of a budget."""

    def __init__(self, board: Board, tiles: TileSet, pins: Pins, budget: int | None) -> None:
        self.board, self.legs, self.tiles = board, board.legs, tiles
        self.pins: Colouring = {}
        edges = set(board.edges)
        for edge, colour in (pins or {}).items():
            if edge not in edges:
                raise ValueError(f"the board has no edge {edge!r}")
            if not (isinstance(colour, Integral) and 0 <= colour < tiles.colours):
                raise ValueError(
                    f"the edge {edge!r} is pinned to {colour!r}, which is no colour of the tiles"
                )
            self.pins[edge] = int(colour)
        self._index = TileIndex(tiles)
        self._budget, self._spent = budget, 0

    def spend(self, steps: int = 1) -> None:
        self._spent += steps
        if self._budget is not None and self._spent > self._budget:
            raise GaveUp(f"no answer within a budget of {self._budget} steps")

    def neighbours(self, cell: Cell) -> list[Cell]:
        """The cells at the other end of its unpinned legs."""
        free = (edge for edge in self.legs[cell] if edge not in self.pins)
        return [other for edge in free for other, _ in self.board.ends(edge) if other != cell]

    def components(self) -> Iterator[list[Cell]]:
        """The sets of cells joined by unpinned edges, each in breadth-first order."""
        seen: set[Cell] = set()
        for cell in self.legs:
            if cell not in seen:
                component = spanning_forest([cell], self.neighbours)
                seen.update(component)
                yield component

    def has_loop(self, cell: Cell) -> bool:
        return len(set(self.legs[cell])) < len(self.legs[cell])

    def fitting(self, cell: Cell, colouring: Mapping[Any, int]) -> list[Tile]:
        """The tiles that a cell can take, given the colours so far."""
        legs = self.legs[cell]
        tiles = self._index.fitting(tuple(colouring.get(edge, FREE) for edge in legs))
        if self.has_loop(cell):
            return [tile for tile in tiles if len(set(zip(legs, tile, strict=True))) == len(set(legs))]
        return tiles
