"""The paper's algorithm by itself, which `solve_grid` needs only where the fast path fails."""

from itertools import product
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.bricks.conditions import ANY, allows, infer, matching_tile, other_than
from solver.bricks.survey import Finding, link, survey
from solver.bricks.tiling import is_solvable, propagate, tile_component
from tests.solver.oracle import check_answer, components, free_grid, has_tiling, pinned_grid, small_grids

TOP, BOTTOM, LEFT, RIGHT = range(4)
CONDITIONS = [ANY, 0, 1, 2, *map(other_than, range(3))]
BRICKS = [tile for tile in product(range(3), repeat=4) if (tile[0] == tile[1]) != (tile[2] == tile[3])]

# The tree of the paper's figure of the tree solver, root first: top, bottom, left, right; None is free.
PAPER_TREE = {
    (2, 0): (2, None, 2, 2),
    (0, 1): (1, 2, 1, None),
    (1, 1): (2, 0, None, None),
    (2, 1): (None, None, None, 0),
    (2, 2): (None, None, 1, 1),
    (1, 3): (1, 2, 1, None),
    (2, 3): (None, None, None, None),
    (3, 3): (0, 1, None, 0),
    (2, 4): (None, 1, 0, 0),
}


def paper_tree():
    grid = free_grid(4, 5)
    grid.region[:] = False
    for (x, y), legs in PAPER_TREE.items():
        grid.region[y, x] = True
        for (kind, edge_x, edge_y), colour in zip(grid.legs(x, y), legs, strict=True):
            getattr(grid, kind)[edge_y, edge_x] = -1 if colour is None else colour
    return grid


def as_board(grid, cells):
    pins = grid.pins()

    def leg(cell, edge):
        others = [at for at, other in enumerate(cells) if other != cell and edge in grid.legs(*other)]
        return pins.get(edge, link(others[0]) if others else -1)

    return {at: [leg(cell, edge) for edge in grid.legs(*cell)] for at, cell in enumerate(cells)}


def check_tiles(board, tiles):
    for cell, legs in board.items():
        tile = tiles[cell]
        assert min(tile) >= 0 and (tile[0] == tile[1]) != (tile[2] == tile[3])
        for side, leg in enumerate(legs):
            assert leg == -1 or tile[side] == (leg if leg >= 0 else tiles[link(leg)][side ^ 1])


def test_the_conditions_on_the_legs_of_the_papers_tree():
    cells = list(PAPER_TREE)
    tree = survey(0, as_board(paper_tree(), cells).__getitem__)
    assert tree.finding is Finding.TREE
    conditions = propagate(tree)
    found = {cells[at]: conditions[4 * number : 4 * number + 4] for number, at in enumerate(tree.cells)}
    assert found[1, 1] == [2, 0, 1, 1]
    assert found[2, 3] == [other_than(1), other_than(1), 1, 0]
    assert found[2, 2] == [ANY, other_than(1), 1, 1]
    assert found[2, 1] == [ANY, ANY, 1, 0]
    assert found[2, 0] == [2, ANY, 2, 2]


def test_the_papers_tree_is_tiled_as_its_conditions_force():
    grid = paper_tree()
    answer = grid.solve()
    check_answer(grid, answer)
    assert not answer.unsolved.any()
    assert answer.vertical[1, :4].tolist() == [1, 1, 1, 0] and answer.vertical[3, 1:].tolist() == [1, 1, 0, 0]


def test_an_inferred_condition_allows_exactly_the_colours_that_can_be_completed():
    for given_three in product(CONDITIONS, repeat=3):
        possible = {tile[0] for tile in BRICKS if all(map(allows, given_three, tile[1:]))}
        assert {colour for colour in range(3) if allows(infer(*given_three), colour)} == possible


@pytest.mark.parametrize("standing", [False, True])
def test_a_matching_tile_is_found_whenever_there_is_one(standing):
    for conditions in product(CONDITIONS, repeat=4):
        fitting = [tile for tile in BRICKS if all(map(allows, conditions, tile))]
        preferred = [tile for tile in fitting if (tile[TOP] == tile[BOTTOM]) == standing]
        tile = matching_tile(conditions, standing)
        assert tuple(tile) in (preferred or fitting) if fitting else tile is None


def test_a_block_of_four_is_tiled_under_every_boundary():
    for a, b, c, d, e, f, g, h in product(range(3), repeat=8):
        board = {
            0: [a, link(2), b, link(1)],
            1: [c, link(3), link(0), d],
            2: [link(0), e, f, link(3)],
            3: [link(1), g, link(2), h],
        }
        check_tiles(board, tile_component(board, lambda _: False))


@pytest.mark.parametrize(
    "rows, wraps",
    [
        (["1111", "1001", "1001", "1111"], False),  # straight cells in a row
        (["0111", "1101", "1011", "1110"], False),  # corners both ways
        (["110", "011", "101"], True),  # a staircase round the torus
    ],
)
def test_a_turning_cycle_is_tiled_under_random_boundaries(rows, wraps):
    rng = np.random.default_rng(0)
    for _ in range(150):
        grid = pinned_grid([[int(c) for c in row] for row in rows], rng, 3, wraps, wraps)
        board = as_board(grid, grid.cells())
        assert survey(0, board.__getitem__).finding is Finding.CYCLE
        check_tiles(board, tile_component(board, lambda _: False))


@settings(max_examples=300, derandomize=True)
@given(small_grids(), st.integers(0, 99))
def test_any_component_from_any_root_agrees_with_brute_force(grid, seed):
    random = Random(seed)
    for cells in components(grid):
        solvable = has_tiling(grid, cells)
        board = as_board(grid, random.sample(cells, len(cells)))
        tiles = tile_component(board, lambda _: random.random() < 0.5)
        assert (tiles is not None) == is_solvable(survey(0, board.__getitem__)) == solvable
        if solvable:
            check_tiles(board, tiles)
