"""The paper's theorem: which square grid boards brick tiles can tile under every boundary."""

from collections.abc import Iterator

from solver.bricks.survey import ROOT, Finding, Survey, survey
from solver.canvas import SIDES
from solver.wang.board import Board, Cell, Colouring
from solver.wang.problem import Problem
from solver.wang.square import brick_board, is_square, sides
from solver.wang.tiles import brick_tiles


def is_always_solvable(board: Board) -> bool:
    """Whether brick tiles, in any number of colours, extend every colouring of the boundary.

    They do exactly when each component has a cycle that turns. In the plane every cycle does,
    which is the theorem of section 3; on a torus a straight ring does not count. Linear.
    Raises ValueError for a board that is no square grid.

    >>> from solver.wang import square_board
    >>> is_always_solvable(square_board(2, 2)), is_always_solvable(square_board(9, 1))
    (True, False)
    """
    return next(_trees(board), None) is None


def defeating_boundary(board: Board) -> Colouring:
    """Colours 0 and 1 for the boundary, which leave no brick tiling of any component that lacks
    a turning cycle. Linear. Raises ValueError if the board is always solvable.

    The root is made to need four equal legs. A cell forces the leg to its parent to a colour by
    having that colour opposite and two different ones across, which it asks of its children in turn.

    >>> from solver.wang import brick_tiles, count_tilings, square_board
    >>> strip = square_board(3, 1)
    >>> count_tilings(strip, brick_tiles(), defeating_boundary(strip))
    0
    """
    trees = list(_trees(board))
    if not trees:
        raise ValueError("the board is always solvable, so no boundary defeats it")
    boundary = dict.fromkeys(board.boundary, 0)
    wanted: Colouring = {}
    for cells, tree in trees:
        for number, (at, stem) in enumerate(zip(tree.cells, tree.stems, strict=True)):
            edges = sides(board, cells[at])
            colours = [0, 0, 0, 0]
            if stem != ROOT:
                up = stem & 3 ^ 1
                # The survey has given one edge of each straight ring the colour 0.
                cut = [tree.legs[4 * number + side] == 0 and edges[side] not in boundary for side in SIDES]
                colours[up] = colours[up ^ 1] = wanted[edges[up]]
                # To make "not 0" from such a cut takes equal legs across; all else takes unequal ones.
                if not (cut[up ^ 1] and colours[up]):
                    colours[up ^ 3 if cut[up ^ 2] else up ^ 2] = 1
            wanted.update(zip(edges, colours, strict=True))
    return {edge: wanted.get(edge, 0) for edge in boundary}


def _trees(board: Board) -> Iterator[tuple[list[Cell], Survey]]:
    """The components without a turning cycle."""
    if not is_square(board, list(board.legs)):
        raise ValueError("the theorem is about square grid boards")
    problem = Problem(board, brick_tiles(), dict.fromkeys(board.boundary, 0), None)
    for cells in problem.components():
        found = survey(0, brick_board(board, cells, problem.pins).__getitem__)
        if found.finding is Finding.TREE:
            yield cells, found
