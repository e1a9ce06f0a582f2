import doctest
from itertools import product
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver import wang
from solver.wang import (
    Board,
    GaveUp,
    NoTiling,
    TileSet,
    brick_tiles,
    cohen_tiles,
    corner_board,
    corner_tiles,
    corners_to_edges,
    count_tilings,
    defeating_boundary,
    edge_tiles,
    edges_to_corners,
    faults,
    hexagonal_board,
    is_always_solvable,
    region_board,
    solve,
    square_board,
    tilings,
    triangular_board,
)
from tests.solver.oracle import small_grids, unsolvable_cells

MANUAL = Path(__file__).parents[2] / "docs" / "solver.md"


def summing_tiles(degree, colours):
    return TileSet(colours, (t for t in product(range(colours), repeat=degree) if sum(t) % colours == 0))


def odd_boundary(board):
    return dict.fromkeys(board.boundary, 0) | {board.boundary[-1]: 1}


@st.composite
def small_problems(draw):
    """Any graph, loops and parallel edges included, with random tiles, which are often permissive."""
    random = Random(draw(st.integers(0, 2**32)))
    legs = {cell: [] for cell in range(random.randint(1, 4))}
    for edge in range(random.randint(1, 7)):
        for cell in random.choices(list(legs), k=random.choice([1, 2, 2])):
            legs[cell].append(edge)
    board, share = Board(legs), random.choice([0.1, 0.4, 0.8])
    every = [
        tile for degree in {len(edges) for edges in legs.values()} for tile in product((0, 1), repeat=degree)
    ]
    parity = random.random() < 0.5
    tiles = TileSet(2, (t for t in every if (parity and sum(t) % 2 == 0) or random.random() < share))
    pinned = [edge for edge in board.edges if random.random() < (0.8 if edge in board.boundary else 0.1)]
    return board, tiles, {edge: random.randrange(2) for edge in pinned}


@settings(max_examples=400, derandomize=True)
@given(small_problems())
def test_solving_counting_and_listing_agree_with_brute_force(problem):
    board, tiles, pins = problem
    every = (dict(zip(board.edges, c, strict=True)) for c in product((0, 1), repeat=len(board.edges)))
    valid = [c for c in every if pins.items() <= c.items() and not faults(board, tiles, c)]
    listed = list(tilings(board, tiles, pins))
    assert count_tilings(board, tiles, pins) == len(listed) == len(valid) and all(c in listed for c in valid)
    if valid:
        assert solve(board, tiles, pins) in valid
    else:
        with pytest.raises(NoTiling):
            solve(board, tiles, pins)


@settings(max_examples=150, derandomize=True)
@given(small_grids())
def test_brick_tiles_on_a_grid_need_no_search(grid):
    board, tiles = (
        region_board(grid.region, wrap_x=grid.wrap_x, wrap_y=grid.wrap_y),
        brick_tiles(grid.colours),
    )
    if stuck := unsolvable_cells(grid):
        with pytest.raises(NoTiling) as failure:
            solve(board, tiles, grid.pins(), budget=0)
        assert set(failure.value.cells) <= stuck
    else:
        tiling = solve(board, tiles, grid.pins(), budget=0)
        assert not faults(board, tiles, tiling) and grid.pins().items() <= tiling.items()


@pytest.mark.parametrize(
    "build, degree, cells", [(square_board, 4, 12), (hexagonal_board, 6, 12), (triangular_board, 3, 24)]
)
def test_lattices_close_up_on_the_torus_and_reduce_without_search(build, degree, cells):
    torus = build(4, 3, wrap_x=True, wrap_y=True)
    assert len(torus.legs) == cells and not torus.boundary and len(torus.edges) == cells * degree // 2
    neighbours = {end for edge in next(iter(torus.legs.values())) for end, _ in torus.ends(edge)}
    assert len(neighbours) == degree + 1
    board, tiles = build(30, 20), summing_tiles(degree, 3)
    pins = dict.fromkeys(board.boundary[1:], 1)
    tiling = solve(board, tiles, pins, budget=0)
    assert not faults(board, tiles, tiling) and pins.items() <= tiling.items()


def test_hexagons_meet_by_opposite_legs():
    board = hexagonal_board(3, 3, wrap_x=True, wrap_y=True)
    assert all(abs(a - b) == 3 for (_, a), (_, b) in map(board.ends, board.edges))


def test_the_search_gets_only_a_small_core_of_a_large_closed_board():
    board = hexagonal_board(20, 20, wrap_x=True, wrap_y=True)
    tiles = TileSet(2, (tile for tile in product((0, 1), repeat=6) if sum(tile) % 3))
    assert tiles.is_sequentially_permissive(6)
    for seed in range(8):
        assert not faults(board, tiles, solve(board, tiles, seed=seed, budget=30))


def test_restriction_cuts_the_edges_it_leaves_out():
    board = square_board(3, 2)
    block = [(0, 0), (1, 0), (0, 1), (1, 1)]
    assert len(board.restrict(block).boundary) == 8 and is_always_solvable(board.restrict(block))
    opened = board.restrict(block, set(board.edges) - {("vertical", 1, 0)})
    assert len(opened.boundary) == 10 and not is_always_solvable(opened)


def test_the_checker_names_wrong_and_unfinished_cells():
    board, tiles = square_board(2, 1), brick_tiles()
    tiling = solve(board, tiles)
    assert faults(board, tiles, tiling | dict.fromkeys(board.legs[0, 0][1:], tiling["vertical", 1, 0])) == [
        (0, 0)
    ]
    del tiling["vertical", 2, 0]
    assert faults(board, tiles, tiling) == [(1, 0)]


def test_the_papers_sets():
    assert [len(tiles) for tiles in (brick_tiles(), cohen_tiles(), edge_tiles(), corner_tiles())] == [
        36,
        8,
        16,
        16,
    ]
    assert brick_tiles(4).is_sequentially_permissive(4) and cohen_tiles().is_sequentially_permissive(4)
    assert not edge_tiles().is_sequentially_permissive(4) and not corner_tiles().is_sequentially_permissive(
        12
    )


def test_no_tiling_and_giving_up_are_different_answers():
    small, large = square_board(2, 2), square_board(12, 12)
    with pytest.raises(NoTiling, match="has no tiling"):
        solve(small, cohen_tiles(), odd_boundary(small))
    for attempt in (solve, count_tilings, lambda *args, **budget: list(tilings(*args, **budget))):
        with pytest.raises(GaveUp, match="300 steps"):
            attempt(large, cohen_tiles(), odd_boundary(large), budget=300)


@pytest.mark.parametrize("width, height, n", [(1, 1, 2), (2, 2, 2), (3, 1, 2), (1, 1, 3)])
def test_corner_tilings_and_edge_tilings_correspond_one_to_one(width, height, n):
    square, as_edges = square_board(width, height), edge_tiles(n)
    found = list(tilings(corner_board(width, height), corner_tiles(n)))
    assert len(found) == count_tilings(square, as_edges) == n ** ((width + 1) * (height + 1))
    for tiling in found:
        translated = corners_to_edges(tiling, n)
        assert not faults(square, as_edges, translated) and edges_to_corners(translated, n) == tiling


@pytest.mark.parametrize("width, height, n", [(1, 1, 3), (2, 2, 3), (4, 3, 3), (20, 1, 5), (3, 2, 4)])
def test_the_number_of_brick_tilings_of_a_free_rectangle(width, height, n):
    expected = n ** (width + height) * (2 * (n - 1)) ** (width * height)
    assert count_tilings(square_board(width, height), brick_tiles(n)) == expected


@settings(max_examples=300, derandomize=True)
@given(small_grids(largest=5))
def test_the_theorem_both_ways(grid):
    board = region_board(grid.region, wrap_x=grid.wrap_x, wrap_y=grid.wrap_y)
    if is_always_solvable(board):
        boundary = {edge: colour % 3 for edge, colour in grid.pins().items() if edge in board.boundary}
        assert not faults(board, brick_tiles(), solve(board, brick_tiles(), boundary))
        with pytest.raises(ValueError, match="always solvable"):
            defeating_boundary(board)
    else:
        with pytest.raises(NoTiling):
            solve(board, brick_tiles(), defeating_boundary(board))


@pytest.mark.parametrize("rows", [["11"], ["010", "111", "010"], ["0100", "1111", "0100", "1111"]])
def test_straight_rings_can_be_defeated(rows):
    board = region_board([[int(c) for c in row] for row in rows], wrap_x=True, wrap_y=len(rows) > 1)
    assert count_tilings(board, brick_tiles(), defeating_boundary(board)) == 0


@pytest.mark.parametrize(
    "attempt, cause",
    [
        (lambda: Board({0: "aa", 1: "a"}), "more than two ends"),
        (lambda: square_board(1, 1).restrict([(5, 5)]), "no cell"),
        (lambda: square_board(-1, 1), "cannot be"),
        (lambda: TileSet(2, [(0, 2)]), "outside 0 to 1"),
        (lambda: brick_tiles(2), "at least 3"),
        (lambda: solve(square_board(1, 1), brick_tiles(), {"edge": 0}), "no edge"),
        (lambda: tilings(square_board(1, 1), brick_tiles(), {("vertical", 0, 0): 3}), "no colour"),
        (lambda: is_always_solvable(hexagonal_board(2, 2)), "square grid"),
    ],
)
def test_bad_arguments_are_named(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()


def test_the_manual_runs_and_lists_every_public_name():
    result = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed
    text = MANUAL.read_text(encoding="utf-8")
    assert [name for name in solver.__all__ + wang.__all__ if f"`{name}" not in text] == []
