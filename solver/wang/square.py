"""Square grid boards in the form that the linear algorithm for brick tiles takes."""

from collections.abc import Mapping, Sequence
from typing import Any

from solver.bricks.survey import Board as BrickBoard
from solver.bricks.survey import link
from solver.canvas import FREE
from solver.wang.board import Board, Cell, Edge

_PLACES = (1, 3, 2, 0)  # top, bottom, left and right among east, north, west and south


def is_square(board: Board, cells: Sequence[Cell]) -> bool:
    """Whether each cell has four legs, and meets other cells only by opposite ones."""
    return all(len(board.legs[cell]) == 4 for cell in cells) and all(
        len(ends) == 1 or (ends[0][0] != ends[1][0] and ends[0][1] ^ ends[1][1] == 2)
        for cell in cells
        for ends in map(board.ends, board.legs[cell])
    )


def sides(board: Board, cell: Cell) -> list[Edge]:
    """The top, bottom, left and right edges of a cell."""
    legs = board.legs[cell]
    return [legs[place] for place in _PLACES]


def brick_board(board: Board, component: Sequence[Cell], pins: Mapping[Any, int]) -> BrickBoard:
    """A component, with each cell named by its place in it."""
    number = {cell: at for at, cell in enumerate(component)}

    def leg(cell: Cell, edge: Edge) -> int:
        if edge in pins:
            return pins[edge]
        return next((link(number[other]) for other, _ in board.ends(edge) if other != cell), FREE)

    return {at: [leg(cell, edge) for edge in sides(board, cell)] for cell, at in number.items()}
