from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.solver_boards import smiley
from solver import Look
from tests.solver.oracle import check_answer, free_grid, pinned_grid
from tests.solver.walls import APP_LOOK, blank_site, check_site, longest_run, offsets, paint, solved

LIMITS = st.sampled_from([2, 2, 3, 4, 7, 20, None])


def wall(look, side=200, wraps=False, seed=0):
    return free_grid(side, side, 11, wraps, wraps).solve(look=look, seed=seed)


def lying(answer):
    return answer.vertical[:, :-1] == answer.vertical[:, 1:]


def sizes(answer):
    """Widths and heights of the bricks, in twelfths of a cell."""
    return 12 + np.diff(answer.horizontal, axis=1), 12 + np.diff(answer.vertical, axis=0)


def correlation(field, dx, dy):
    return np.corrcoef(field.ravel(), np.roll(field, (dy, dx), (0, 1)).ravel())[0, 1]


@pytest.mark.parametrize(
    "field, value",
    [
        ("coursing", -0.1),
        ("coursing", "1"),
        ("variation", float("nan")),
        ("max_run_x", 0),
        ("least_offset", 1.5),
    ],
)
def test_a_bad_setting_is_named(field, value):
    with pytest.raises(ValueError, match=field):
        Look(**{field: value})


@pytest.mark.parametrize("coursing", [0, 0.2, 0.5, 0.75, 0.95, 1])
def test_coursing_is_the_share_of_lying_tiles(coursing):
    assert lying(wall(Look(coursing))).mean() == pytest.approx(coursing, abs=0.01)


def test_full_coursing_without_variation_is_running_bond():
    answer = wall(Look(1, variation=0), side=20)
    assert all((size == 12).all() for size in sizes(answer))
    assert (offsets(answer.horizontal, answer.vertical) == 6).all()


@settings(max_examples=250, derandomize=True)
@given(
    st.tuples(st.integers(8, 13), st.integers(8, 13), st.sampled_from([3, 11]), st.booleans(), st.booleans()),
    st.builds(Look, st.sampled_from([0, 0.3, 0.75, 1]), LIMITS, LIMITS, least_offset=st.integers(1, 5)),
    st.integers(),
)
def test_run_limits_are_exact_on_a_full_canvas(canvas, look, seed):
    grid = free_grid(*canvas)
    answer = grid.solve(look=look, seed=seed)
    check_answer(grid, answer)
    assert longest_run(lying(answer), grid.wrap_x) <= (look.max_run_x or np.inf)
    assert longest_run(~lying(answer).T, grid.wrap_y) <= (look.max_run_y or np.inf)


@pytest.mark.parametrize("coursing", [0, 0.5, 1])
@pytest.mark.parametrize("limits", [(2, 2), (4, 2), (3, 30)])
def test_run_limits_are_exact_on_a_large_torus(coursing, limits):
    lies = lying(wall(Look(coursing, *limits), side=151, wraps=True))
    assert longest_run(lies, True) <= limits[0] and longest_run(~lies.T, True) <= limits[1]


def test_a_limit_costs_little_more_coursing_than_it_must():
    assert 0.76 < lying(wall(Look(1, 4, 2))).mean() <= 0.81


def test_limits_of_one_give_a_chequerboard_where_there_is_one():
    lies = lying(wall(Look(0.75, 1, 1), side=20, wraps=True))
    assert longest_run(lies, True) == longest_run(~lies.T, True) == 1


@pytest.mark.parametrize("look", [Look(0.75, 4, 2), Look(1, 2, 2)])
def test_excess_stays_within_three_cells_of_the_pins(look):
    region = smiley(90)
    far = np.lib.stride_tricks.sliding_window_view(np.pad(region, 3), (7, 7)).all(axis=(2, 3))
    for seed in range(5):
        lies = lying(pinned_grid(region, np.random.default_rng(seed), 11).solve(look=look, seed=seed))
        assert longest_run(lies & far) <= look.max_run_x and longest_run((~lies & far).T) <= look.max_run_y


@pytest.mark.parametrize("offset", range(1, 6))
@pytest.mark.parametrize("wraps", [False, True])
def test_the_least_offset_is_kept_and_there_are_no_slivers(offset, wraps):
    for variation in (0, 0.5, 1):
        answer = wall(replace(APP_LOOK, variation=variation, least_offset=offset), side=60, wraps=wraps)
        assert offsets(answer.horizontal, answer.vertical).min() == offset
        assert min(size.min() for size in sizes(answer)) >= 4


@pytest.mark.parametrize("colours, offset", [(7, 2), (12, 3), (23, 6), (1000, 250)])
def test_the_offset_is_a_quarter_of_a_cell_unless_given(colours, offset):
    answer = free_grid(40, 40, colours, True, True).solve()
    assert offsets(answer.horizontal, answer.vertical).min() >= offset


@pytest.mark.parametrize("pattern", ["running", "flemish", "upright"])
def test_no_near_crosses_or_slivers_beside_hand_tiles(pattern):
    site = blank_site(80, 80)
    paint(site, ~smiley(80), pattern)
    check_site(solved(site))
    assert offsets(site.horizontal, site.vertical).min() >= 3
    assert min(size.min() for size in sizes(site)) >= 4


@pytest.mark.parametrize("coursing", [0.5, 0.75, 1])
def test_sizes_differ_more_as_variation_grows(coursing):
    spreads = [sizes(wall(Look(coursing, variation=share), side=80))[0].std() for share in (0, 0.35, 0.6, 1)]
    assert all(more > 1.1 * less for less, more in pairwise(spreads))


def test_orientations_have_no_grain():
    lies = lying(wall(Look(0.5)))
    assert max(abs(correlation(lies, dx, dy)) for dx in range(1, 6) for dy in range(-5, 6)) < 0.02
    assert max(abs(correlation(lies, 0, dy)) for dy in range(1, 6)) < 0.02


@pytest.mark.parametrize("look", [Look(0.5, 2, 2), Look(0.75, 4, 2), Look(1, 4, 2)])
def test_run_limits_leave_no_streaks_or_lattice(look):
    lies = lying(wall(look))
    for shares in (lies.mean(axis=0)[6:-6], lies.mean(axis=1)[6:-6]):
        assert abs(shares - lies.mean()).max() < 0.14  # four standard deviations of a fair draw
    assert abs(correlation(lies, 1, 1) - correlation(lies, 1, -1)) < 0.03
    assert max(abs(correlation(lies, dx, dy)) for dx in range(8, 14) for dy in range(8, 14)) < 0.025


@pytest.mark.parametrize("look", [APP_LOOK, Look(0.75, 4, 2, 0.5, 3)])
def test_the_wrapped_border_is_a_place_like_any_other(look):
    walls = [wall(look, side=40, wraps=True, seed=seed) for seed in range(60)]
    for measure in (lying, lambda w: offsets(w.horizontal, w.vertical), lambda w: abs(w.vertical[:, 1:] - 5)):
        values = np.array([measure(answer) for answer in walls], float)
        for by_line in (values.mean(axis=(0, 1)), values.mean(axis=(0, 2))):
            inner = by_line[4:-4]
            assert abs(by_line[[-2, -1, 0, 1]] - inner.mean()).max() < 4 * inner.std()
