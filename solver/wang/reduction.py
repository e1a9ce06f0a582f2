"""Solving a tiling problem: by the reduction as far as it goes, and then by search."""

from random import Random

from solver.bricks.tiling import tile_component
from solver.spanning import from_the_leaves, spanning_forest
from solver.wang.board import Board, Cell, Colouring
from solver.wang.problem import BUDGET, GaveUp, NoTiling, Pins, Problem
from solver.wang.search import search
from solver.wang.square import brick_board, is_square, sides
from solver.wang.tiles import TileSet, is_brick_set


def solve(
    board: Board, tiles: TileSet, pins: Pins = None, *, seed: int = 0, budget: int | None = BUDGET
) -> Colouring:
    """A tiling that extends the pins: a colour for every edge. The same seed gives the same one.

    Raises NoTiling if there is none, and GaveUp if the search has tried `budget` tiles without
    finding out (None is no limit). Each component takes the first way that applies:

    - Brick tiles on a square grid board: the linear algorithm of section 4, with no search.
    - A sequentially permissive set: tiling from the leaves of a spanning tree (the reduction lemma
      of section 2), in linear time. If the boundary has an unpinned edge, the root is put there
      and that is all. Otherwise the search gets the root, then ever more of the cells round it.
    - Any other set: the search gets the whole component.

    >>> from solver.wang import cohen_tiles, faults, square_board
    >>> torus = square_board(4, 3, wrap_x=True, wrap_y=True)
    >>> faults(torus, cohen_tiles(), solve(torus, cohen_tiles()))
    []
    """
    problem, random = Problem(board, tiles, pins, budget), Random(seed)
    bricks = is_brick_set(tiles)
    degrees = {len(legs) for legs in board.legs.values()}
    permissive = {degree for degree in degrees if tiles.is_sequentially_permissive(degree)}
    tiling: Colouring = {}
    gave_up = None
    for cells in problem.components():
        try:
            if bricks and is_square(board, cells):
                found = _by_brick_algorithm(problem, cells, random)
            elif all(len(board.legs[cell]) in permissive and not problem.has_loop(cell) for cell in cells):
                found = _by_reduction(problem, cells, random)
            else:
                found = next(search(problem, cells, problem.pins, random), None)
        except GaveUp as error:  # a later component may still settle the matter without a search
            gave_up = error
            continue
        if found is None:
            raise NoTiling(cells)
        tiling |= found
    if gave_up:
        raise gave_up
    return tiling


def _by_brick_algorithm(problem: Problem, cells: list[Cell], random: Random) -> Colouring | None:
    tiles = tile_component(brick_board(problem.board, cells, problem.pins), lambda _: random.random() < 0.5)
    if tiles is None:
        return None
    return {
        edge: colour
        for at, cell in enumerate(cells)
        for edge, colour in zip(sides(problem.board, cell), tiles[at], strict=True)
    }


def _by_reduction(problem: Problem, cells: list[Cell], random: Random) -> Colouring | None:
    legs, pins = problem.legs, problem.pins
    colouring = {edge: pins[edge] for cell in cells for edge in legs[cell] if edge in pins}
    open_cells = (
        cell
        for cell in cells
        for edge in legs[cell]
        if edge not in pins and len(problem.board.ends(edge)) == 1
    )
    root = next(open_cells, cells[0])
    for cell in (*from_the_leaves([root], problem.neighbours), root):
        fitting = problem.fitting(cell, colouring)
        if not fitting:  # which only the root can be
            return _by_growing_core(problem, root, colouring, random)
        colouring.update(zip(legs[cell], random.choice(fitting), strict=True))
    return colouring


def _by_growing_core(problem: Problem, root: Cell, colouring: Colouring, random: Random) -> Colouring | None:
    """Search the cells nearest the root, twice as many each time, keeping the tiles of the others."""
    nearest, size = spanning_forest([root], problem.neighbours), 1
    while size < len(nearest):
        size *= 2
        core = dict.fromkeys(nearest[:size])
        given = {
            edge: colouring[edge]
            for cell in core
            for edge in problem.legs[cell]
            if edge in problem.pins or any(end not in core for end, _ in problem.board.ends(edge))
        }
        found = next(search(problem, list(core), given, random), None)
        if found is not None:
            return colouring | found
    return None
