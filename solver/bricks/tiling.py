"""Deciding and tiling one component: the tree solver, and the cycle construction on top of it."""

from collections.abc import Callable

from solver.bricks.conditions import infer, matching_tile
from solver.bricks.cycle import tile_cycle
from solver.bricks.survey import Board, Finding, Survey, facing, survey

Preference = Callable[[int], bool]  # whether a cell that has the choice should stand


def propagate(tree: Survey) -> list[int]:
    """The condition on every leg, inferred from the leaves of a tree to its root. Linear."""
    conditions = tree.legs.copy()
    for number in range(len(tree.cells) - 1, 0, -1):
        stem = tree.stems[number]
        up = facing(stem, number)
        conditions[up] = conditions[stem] = infer(conditions[up ^ 1], conditions[up ^ 2], conditions[up ^ 3])
    return conditions


def is_solvable(found: Survey) -> bool:
    """Whether a surveyed component has a tiling. One too large to see has the benefit of the doubt."""
    return found.finding is not Finding.TREE or matching_tile(propagate(found)[:4]) is not None


def tile_survey(found: Survey, stands: Preference) -> list[int] | None:
    """A colour for every leg, or None if there is no tiling. Only the tree's edges may be links. Linear.

    The tree solver tiles the root to meet its conditions, then each child to meet its own. A tree with a
    free leg always has a tiling. So has one that is a cycle cut open, and the cycle is then tiled afresh.
    """
    colours = propagate(found)
    for number, (cell, stem) in enumerate(zip(found.cells, found.stems, strict=True)):
        if number:
            colours[facing(stem, number)] = colours[stem]
        legs = slice(4 * number, 4 * number + 4)
        tile = matching_tile(colours[legs], stands(cell))
        if tile is None:  # which only the root can be
            return None
        colours[legs] = tile
    if cycle := found.cycle():
        tile_cycle(colours, cycle)
    return colours


def tile_component(board: Board, stands: Preference) -> Board | None:
    """A tile for each cell of a connected board, or None if there is no tiling. Linear."""
    found = survey(next(iter(board)), board.__getitem__, whole=True)
    colours = tile_survey(found, stands)
    if colours is None:
        return None
    return {cell: colours[4 * number : 4 * number + 4] for number, cell in enumerate(found.cells)}
