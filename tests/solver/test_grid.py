import subprocess
import sys
from copy import deepcopy
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from benchmarks.solver_boards import islands, maze, rigid_boundary, smiley, spiral
from solver import Look, solve_grid
from solver.wang import brick_tiles, count_tilings, defeating_boundary, region_board
from tests.solver.oracle import Grid, check_answer, free_grid, pinned_grid, small_grids, unsolvable_cells

LOOKS = [None, Look(1, 2, 2, 0, 5), Look(0, 1, 1), Look(0.9, 3, None, 0.5, 1)]


@settings(max_examples=500, derandomize=True)
@given(small_grids(), st.integers(), st.sampled_from(LOOKS))
def test_decides_as_brute_force_does(grid, seed, look):
    answer = grid.solve(seed=seed, look=look)
    check_answer(grid, answer)
    assert {(x, y) for y, x in np.argwhere(answer.unsolved).tolist()} == unsolvable_cells(grid)


@pytest.mark.parametrize("colours", [5, 11, 12, 13, 128, 129, 40_000, 2**40, 2**62])
def test_more_colours_decide_alike_and_tile(colours):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        grid = pinned_grid(rng.random((9, 9)) < 0.7, rng, colours, seed % 2 == 0, seed % 3 == 0, inner=0.1)
        answer = grid.solve(seed=seed, look=LOOKS[seed % 4])
        check_answer(grid, answer)
        # Only whether two pins are equal matters, so renaming them changes no verdict.
        used = np.unique(np.concatenate(([-1], grid.horizontal.ravel(), grid.vertical.ravel())))
        renamed = [used.searchsorted(edges) - 1 for edges in (grid.horizontal, grid.vertical)]
        assert (
            solve_grid(grid.region, *renamed, 11, grid.wrap_x, grid.wrap_y).unsolved == answer.unsolved
        ).all()


def test_a_number_of_colours_beyond_any_integer_type():
    grid = free_grid(5, 5, colours=10**30)
    grid.horizontal[0, 0] = 2**63 - 1
    check_answer(grid, grid.solve())


@pytest.mark.parametrize("shape", [smiley, spiral, maze, islands])
@pytest.mark.parametrize("colours, look", [(3, None), (11, Look(0.75, 4, 2, 0.5, 3))])
def test_large_pinned_shapes(shape, colours, look):
    grid = pinned_grid(shape(120), np.random.default_rng(1), colours)
    answer = grid.solve(look=look)
    check_answer(grid, answer)
    assert answer.unsolved.any() == (shape is islands)


@pytest.mark.parametrize("shape", [spiral, maze])
def test_a_rigid_boundary_leaves_one_tiling(shape):
    grid = Grid(shape(8), *rigid_boundary(shape(8), 3))
    assert count_tilings(region_board(grid.region), brick_tiles(), grid.pins()) == 1


@pytest.mark.parametrize("shape", [spiral, maze])
@pytest.mark.parametrize("root", ["pinned", "open", "on a cycle"])
def test_large_rigid_trees_are_tiled(shape, root):
    grid = Grid(shape(70), *rigid_boundary(shape(70), 11), 11)
    if root == "open":
        grid.horizontal[0, 0] = -1
    if root == "on a cycle":
        grid.region[:2, :2] = True
        grid.horizontal[1, :2] = grid.vertical[:2, 1] = -1
        grid.horizontal[2, :2] = np.where(
            grid.region[2, :2] & shape(70)[1, :2], -1, grid.horizontal[2, :2].clip(0)
        )
        grid.vertical[1, [0, 2]] = grid.vertical[1, [0, 2]].clip(0)
    answer = grid.solve()
    check_answer(grid, answer)
    assert not answer.unsolved.any()


def test_one_pin_at_the_far_end_decides_a_long_spiral():
    grid = free_grid(90, 90)
    grid.region = spiral(90)
    for (kind, x, y), colour in defeating_boundary(region_board(grid.region)).items():
        getattr(grid, kind)[y, x] = colour
    assert (grid.solve().unsolved == grid.region).all()
    grid.vertical[0, 0] = 2
    answer = grid.solve()
    check_answer(grid, answer)
    assert not answer.unsolved.any()


def test_a_straight_ring_with_one_change_has_no_tiling():
    grid = free_grid(5, 1, wrap_x=True)
    grid.horizontal[:] = [[0, 0, 0, 0, 0], [0, 1, 1, 1, 1]]
    assert grid.solve().unsolved.all()
    grid.horizontal[1, 3] = 0
    assert not grid.solve().unsolved.any()


def test_a_pin_on_one_copy_of_a_wrapped_edge_holds_for_both():
    grid = free_grid(3, 3, wrap_x=True, wrap_y=True)
    grid.horizontal[-1, 1], grid.vertical[2, 0] = 2, 1
    answer = grid.solve()
    check_answer(grid, answer)
    assert answer.horizontal[0, 1] == 2 and answer.vertical[2, -1] == 1


def test_edges_of_no_tiled_cell_stay_free():
    answer = solve_grid([[1, 1, 0]], [[0, 0, -1], [1, 1, -1]], [[0, -1, 1, -1]])
    assert answer.unsolved.tolist() == [[True, True, False]]
    assert answer.vertical.tolist() == [[0, -1, 1, -1]] and answer.horizontal[0, 2] == -1


@pytest.mark.parametrize("width, height", [(0, 0), (3, 0), (0, 3)])
def test_a_canvas_without_cells(width, height):
    assert free_grid(width, height).solve().unsolved.shape == (height, width)


def test_same_seed_same_answer_and_arguments_unchanged():
    grid = pinned_grid(smiley(30), np.random.default_rng(0))
    original = deepcopy(grid)
    walls = [
        grid.solve(seed=seed).horizontal.tobytes() for seed in (7, np.int64(7), -7, 0, 2**32 + 7, 10**5000)
    ]
    assert walls[0] == walls[1] and len(set(walls)) == 5
    assert all(np.array_equal(value, getattr(original, name)) for name, value in vars(grid).items())


def test_layout_and_type_of_the_arrays_do_not_matter():
    grid = pinned_grid(smiley(20), np.random.default_rng(0))
    other = solve_grid(
        np.asfortranarray(grid.region, np.uint8), grid.horizontal.astype(float), grid.vertical.tolist()
    )
    assert (other.vertical == grid.solve().vertical).all()


@pytest.mark.parametrize(
    "changes, cause",
    [
        ({"colours": 2}, "colours must be"),
        ({"colours": 3.0}, "colours must be"),
        ({"seed": "1"}, "seed must be"),
        ({"look": 0.5}, "look must be"),
        ({"region": [1, 1]}, "2 dimensions"),
        ({"region": [[1, 2]]}, "only 0 and 1"),
        ({"horizontal": [[0, 0], [0]]}, "equal length"),
        ({"horizontal": [[0, 0]]}, r"shape \(2, 2\)"),
        ({"vertical": [[0, 3, 0]]}, "holds 3"),
        ({"vertical": [[0, -2, 0]]}, "holds -2"),
        ({"vertical": [[0, 0.5, 0]]}, "whole numbers"),
        ({"vertical": [[0, None, 0]]}, "whole numbers"),
        ({"vertical": [[0, -1, 1]], "wrap_x": True}, "row 0 to both 0 and 1"),
        ({"wrap_y": True}, "wrap_y needs 2 cells"),
    ],
)
def test_bad_arguments_are_named(changes, cause):
    with pytest.raises(ValueError, match=cause):
        solve_grid(**vars(free_grid(2, 1)) | changes)


def test_importing_loads_neither_the_framework_nor_local_repair():
    code = "import solver, sys; print(sorted({'solver.wang', 'solver.local'} & set(sys.modules)))"
    root = Path(solver.__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True).strip() == "[]"
