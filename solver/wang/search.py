"""Exact search: backtracking, with every cell's tiles kept consistent with its neighbours'."""

from collections.abc import Iterator, Mapping, Sequence
from random import Random
from typing import Any

from solver.wang.board import Board, Cell, Colouring
from solver.wang.problem import BUDGET, Pins, Problem
from solver.wang.tiles import Tile, TileSet


def tilings(
    board: Board, tiles: TileSet, pins: Pins = None, *, budget: int | None = BUDGET
) -> Iterator[Colouring]:
    """Every tiling that extends the pins, once each, in a fixed order.

    Exponential at worst. The iterator raises GaveUp after trying `budget` tiles; None is no limit.

    >>> from solver.wang import brick_tiles, square_board
    >>> len(list(tilings(square_board(1, 1), brick_tiles())))
    36
    """
    problem = Problem(board, tiles, pins, budget)
    cells = [cell for component in problem.components() for cell in component]
    return search(problem, cells, problem.pins)


def search(
    problem: Problem, cells: Sequence[Cell], given: Mapping[Any, int], random: Random | None = None
) -> Iterator[Colouring]:
    """The colourings of the legs of these cells that tile them and agree with `given`."""
    choices = _Choices(problem, cells, given)
    if not all(choices.tiles.values()) or not choices.propagate(list(cells)):
        return
    # For each cell that has a tile, in order: the tiles still to try, and the state to try them from.
    stack: list[tuple[list[Tile], int]] = []
    while True:
        if len(stack) == len(cells):
            yield {
                edge: colour
                for cell in cells
                for edge, colour in zip(problem.legs[cell], choices.tiles[cell][0], strict=True)
            }
        else:
            untried = choices.tiles[cells[len(stack)]][::-1]
            if random:
                random.shuffle(untried)
            stack.append((untried, len(choices.trail)))
        while stack:
            untried, mark = stack[-1]
            choices.undo(mark)
            if not untried:
                stack.pop()
                continue
            problem.spend()
            cell = cells[len(stack) - 1]
            choices.narrow(cell, [untried.pop()])
            if choices.propagate([cell]):
                break
        else:
            return


class _Choices:
    """The tiles that each cell may still take, and the way back to earlier states."""

    def __init__(self, problem: Problem, cells: Sequence[Cell], given: Mapping[Any, int]) -> None:
        self.tiles = {cell: problem.fitting(cell, given) for cell in cells}
        self.trail: list[tuple[Cell, list[Tile]]] = []
        self._joints = {
            cell: [
                (place, other, other_place)
                for place, edge in enumerate(problem.legs[cell])
                for other, other_place in problem.board.ends(edge)
                if other != cell and other in self.tiles and edge not in given
            ]
            for cell in cells
        }

    def narrow(self, cell: Cell, tiles: list[Tile]) -> None:
        self.trail.append((cell, self.tiles[cell]))
        self.tiles[cell] = tiles

    def undo(self, mark: int) -> None:
        while len(self.trail) > mark:
            cell, tiles = self.trail.pop()
            self.tiles[cell] = tiles

    def propagate(self, narrowed: list[Cell]) -> bool:
        """Drop the tiles that no tile of a neighbour matches. False if a cell is left with none."""
        while narrowed:
            cell = narrowed.pop()
            for place, other, other_place in self._joints[cell]:
                offered = {tile[place] for tile in self.tiles[cell]}
                kept = [tile for tile in self.tiles[other] if tile[other_place] in offered]
                if not kept:
                    return False
                if len(kept) < len(self.tiles[other]):
                    self.narrow(other, kept)
                    narrowed.append(other)
        return True
