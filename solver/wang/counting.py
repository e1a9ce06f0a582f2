"""Counting tilings without listing them."""

from collections import Counter
from math import prod

from solver.wang.board import Board, Cell, Edge
from solver.wang.problem import BUDGET, Pins, Problem
from solver.wang.tiles import TileSet


def count_tilings(board: Board, tiles: TileSet, pins: Pins = None, *, budget: int | None = BUDGET) -> int:
    """The number of tilings that extend the pins, exactly.

    Cells are added one at a time, keeping a count for each colouring of the edges between the cells
    added and the rest. The cost is linear in the cells and exponential in the width of that front.
    Raises GaveUp after trying `budget` tiles; None is no limit.

    >>> from solver.wang import brick_tiles, square_board
    >>> count_tilings(square_board(2, 2), brick_tiles())
    20736
    """
    problem = Problem(board, tiles, pins, budget)
    return prod(_count(problem, component) for component in problem.components())


def _count(problem: Problem, cells: list[Cell]) -> int:
    front: list[Edge] = []
    counts: Counter[tuple[int, ...]] = Counter({(): 1})
    for cell in cells:
        legs = problem.legs[cell]
        pins = {edge: problem.pins[edge] for edge in legs if edge in problem.pins}
        staying = [at for at, edge in enumerate(front) if edge not in legs]
        joining = [
            at
            for at, edge in enumerate(legs)
            if edge not in front
            and edge not in pins
            and any(end != cell for end, _ in problem.board.ends(edge))
        ]
        extended: Counter[tuple[int, ...]] = Counter()
        for colours, count in counts.items():
            fitting = problem.fitting(cell, dict(zip(front, colours, strict=True)) | pins)
            problem.spend(len(fitting))
            stays = tuple(colours[at] for at in staying)
            for tile in fitting:
                extended[stays + tuple(tile[at] for at in joining)] += count
        front, counts = [front[at] for at in staying] + [legs[at] for at in joining], extended
    return counts.total()
