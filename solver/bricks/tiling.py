"""Deciding and tiling one component: the tree solver, and tiling from the leaves towards a core."""

from collections.abc import Callable, Sequence

from solver.bricks.conditions import ANY, infer, matching_tile
from solver.bricks.cycle import tile_cycle
from solver.bricks.survey import ROOT, Board, Finding, Survey, link, survey
from solver.canvas import FREE, SIDES
from solver.spanning import from_the_leaves

Preference = Callable[[int], bool]  # whether a cell that has the choice should stand


def propagate(tree: Survey) -> Board:
    """The conditions on every cell's legs, inferred from the leaves of a tree to its root. Linear."""
    conditions = {cell: legs.copy() for cell, legs in tree.board.items()}
    for cell, side in reversed(tree.parent_side.items()):
        if side != ROOT:
            legs = conditions[cell]
            parent = conditions[-2 - legs[side]]
            legs[side] = parent[side ^ 1] = infer(legs[side ^ 1], legs[side ^ 2], legs[side ^ 3])
    return conditions


def is_solvable(found: Survey) -> bool:
    """Whether a surveyed component has a tiling. One too large to see has the benefit of the doubt."""
    if found.finding is not Finding.TREE:
        return True
    return matching_tile(next(iter(propagate(found).values()))) is not None


def tile_tree(tree: Survey, stands: Preference) -> Board | None:
    """The tree solver: tile the root to meet its conditions, then each child to meet its own."""
    tiles = propagate(tree)
    for cell, side in tree.parent_side.items():
        if side != ROOT:
            tiles[cell][side] = tiles[link(tree.board[cell][side])][side ^ 1]
        tile = matching_tile(tiles[cell], stands(cell))
        if tile is None:  # which only the root can be
            return None
        tiles[cell] = tile
    return tiles


def tile_component(board: Board, stands: Preference) -> Board | None:
    """A tile for each cell of a connected board, or None if there is no tiling. Linear."""
    found = survey(next(iter(board)), board.__getitem__)
    if found.finding is Finding.TREE:
        return tile_tree(found, stands)
    tiles = {cell: legs.copy() for cell, legs in (board | found.board).items()}
    cycle = found.cycle() if found.finding is Finding.CYCLE else []
    core = [cell for cell, _ in cycle] or [found.cell]
    for cell in from_the_leaves(core, lambda cell: [link(leg) for leg in tiles[cell] if leg < FREE]):
        _tile_cell(tiles, cell, stands)
    if cycle:
        _colour_chords(tiles, cycle)
        tile_cycle(tiles, cycle)
    else:
        _tile_cell(tiles, found.cell, stands)
    return tiles


def _tile_cell(tiles: Board, cell: int, stands: Preference) -> None:
    tile = matching_tile([max(leg, ANY) for leg in tiles[cell]], stands(cell))
    assert tile is not None, "brick tiles are sequentially permissive, and the cell has a free leg"
    for side in SIDES:
        _colour_leg(tiles, cell, side, tile[side])


def _colour_chords(tiles: Board, cycle: Sequence[tuple[int, int]]) -> None:
    for place, (cell, out) in enumerate(cycle):
        for side in SIDES:
            if tiles[cell][side] < 0 and side not in (out, cycle[place - 1][1] ^ 1):
                _colour_leg(tiles, cell, side, 0)


def _colour_leg(tiles: Board, cell: int, side: int, colour: int) -> None:
    if tiles[cell][side] < FREE:
        tiles[link(tiles[cell][side])][side ^ 1] = colour
    tiles[cell][side] = colour
