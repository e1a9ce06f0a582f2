import tracemalloc

import numpy as np
import pytest

from benchmarks.solver_boards import smiley
from solver import Look
from solver.local import DISAGREE, NO_TILING, repair
from solver.local.cover import smallest_cover
from tests.solver.walls import (
    APP_LOOK,
    LAYERS,
    altered_cells,
    blank_site,
    check_site,
    copied,
    disc,
    expected_conflicts,
    longest_run,
    mend,
    offsets,
    paint,
    random_edit,
    solved,
)

LIMITED = Look(0.75, 4, 2, 0.5, 3)
LOOKS = [APP_LOOK, Look(1, 2, 2, 0, 5), Look(0.5, 4, 1, 1, 1), Look(1, variation=0)]


def lying(site):
    return site.vertical[:, :-1] == site.vertical[:, 1:]


def covered(width, height, pattern, **wraps):
    site = blank_site(width, height, **wraps)
    paint(site, site.region, pattern)
    return site


def two_patterns(first, second, stitch=True):
    site = covered(16, 16, first)
    paint(site, disc(site, 8, 8, 4), second)
    return solved(site, stitch=stitch)


def stuck_strip(length=60):
    """A row of automatic cells in running bond, which must all lie, between ends that differ."""
    site = covered(length + 2, 5, "running")
    strip = 2 * (length + 2) + np.arange(1, length + 1)
    paint(site, strip, "auto")
    site.pinned_vertical[2, 4] = 8
    return solved(site, stitch=False), strip


def each_release_is_needed(site):
    for cell in np.flatnonzero(site.released):
        trial = copied(site)
        trial.released.put(cell, False)
        if not expected_conflicts(trial).any():
            return False
    return True


@pytest.mark.parametrize("seed", range(36))
def test_the_invariants_survive_any_edits(seed):
    rng = np.random.default_rng(seed)
    width, height = rng.integers(2, 30 if seed % 4 == 0 else 11, 2).tolist()
    look = LOOKS[seed // 3 % 4]
    site = solved(blank_site(width, height, *(rng.random(2) < 0.5).tolist()), look)
    for step in range(30):
        stitch = [True, False, rng.random() < 0.5][seed % 3]
        changed, reroll = random_edit(site, rng)
        before = copied(site)
        mend(site, changed, reroll, look, step, stitch)
        check_site(site)
        assert stitch or not (site.released & ~before.released).any()
        assert seed % 3 or not site.conflict.any()
    check_site(solved(site, look, seed, stitch))


def test_repair_touches_nothing_and_an_empty_edit_changes_nothing():
    site = two_patterns("running", "upright")
    changed, reroll = paint(site, disc(site, 4, 8, 2), "auto")
    for layer in vars(site).values():
        if isinstance(layer, np.ndarray):
            layer.flags.writeable = False
    assert len(repair(site, changed, reroll, look=APP_LOOK, seed=0, stitch=True)["horizontal"][0])
    site = two_patterns("running", "upright")
    for cells in ([], np.arange(256)):
        patch = mend(site, cells)
        assert tuple(patch) == LAYERS and not any(len(indices) for indices, _ in patch.values())


@pytest.mark.parametrize("look", [APP_LOOK, LIMITED])
def test_an_edit_in_open_wall_reaches_two_cells_at_most(look):
    rng = np.random.default_rng(0)
    wall, counts = solved(blank_site(21, 21), look), []
    for step in range(60):
        site, (x, y) = copied(wall), rng.integers(7, 14, 2)
        cells = disc(site, x, y, step % 3)
        mend(site, *paint(site, cells, rng.choice(["running", "flemish", "upright"])), look, step)
        check_site(site)
        altered = np.argwhere(altered_cells(wall, site))
        distance = abs(altered[:, None] - np.transpose(np.divmod(cells, 21))).max(axis=2).min(axis=1)
        assert distance.max(initial=0) <= 2
        counts += [len(altered)] * (len(cells) == 1)
    assert np.mean(counts) < 14  # of the 25 within reach


def test_erasing_and_painting_into_holes_leave_the_rest_alone():
    wall = solved(blank_site(20, 20))
    site, left = copied(wall), np.arange(400) % 20 < 10
    mend(site, *paint(site, left, "hole"))
    assert not altered_cells(wall, site).any()
    mend(site, *paint(site, disc(site, 7, 10, 3), "auto"), seed=1)
    assert not altered_cells(wall, site)[:, 12:].any()


@pytest.mark.parametrize("look", [APP_LOOK, LIMITED])
def test_a_reroll_changes_its_cells_and_no_others(look):
    site = solved(blank_site(24, 24, True, True), look)
    for seed in range(1, 30):
        before, cells = copied(site), disc(site, 5 * seed, 7 * seed, 4)
        mend(site, [], cells, look, seed)
        altered = np.flatnonzero(altered_cells(before, site))
        assert np.isin(altered, cells).all() and len(altered) > len(cells) // 4
    check_site(site)
    assert offsets(site.horizontal, site.vertical).min() >= 3
    assert longest_run(lying(site), True) <= (look.max_run_x or np.inf)
    assert longest_run(~lying(site).T, True) <= (look.max_run_y or np.inf)


@pytest.mark.parametrize("ground", ["hole", "running", "upright"])
@pytest.mark.parametrize("look", [APP_LOOK, LIMITED, Look(1, variation=0)])
def test_a_wall_painted_dab_by_dab_looks_like_one_solved_at_once(ground, look):
    site, at_once = solved(covered(36, 30, ground), look), solved(blank_site(36, 30), look)
    for y in (0, 12, 24, 6, 18, 30):
        for x in range(37):
            mend(site, *paint(site, disc(site, x, y, 4), "auto"), look)
    check_site(site)
    assert lying(site).mean() == pytest.approx(lying(at_once).mean(), abs=0.06)
    assert (offsets(site.horizontal, site.vertical) < 3).mean() < 0.003
    assert longest_run(lying(site)) <= (look.max_run_x or np.inf)
    assert longest_run(~lying(site).T) <= (look.max_run_y or np.inf)


def test_a_dab_on_a_long_seam_of_a_large_canvas_takes_little_memory():
    site = covered(2000, 100, "running")
    paint(site, np.arange(2000 * 50), "shifted")
    solved(site, LIMITED)
    edit = paint(site, disc(site, 1000, 50, 3), "auto")
    tracemalloc.start()
    mend(site, *edit, LIMITED)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < site.region.nbytes


@pytest.mark.parametrize("second", ["flemish", "shifted", "upright", "raking"])
def test_stitching_releases_only_what_is_needed(second):
    site = two_patterns("running", second)
    check_site(site)
    assert site.released.any() and not site.conflict.any() and each_release_is_needed(site)


def test_a_straight_seam_costs_one_row():
    site = covered(12, 8, "running")
    paint(site, np.arange(48), "shifted")
    assert sorted(solved(site).released.sum(axis=1)) == [0] * 7 + [12]


@pytest.mark.parametrize("stitch", [True, False])
@pytest.mark.parametrize("eraser", ["hole", "auto", "running"])
def test_erasing_one_side_of_a_seam_restores_the_other(stitch, eraser):
    site = two_patterns("running", "upright")
    for cell in np.random.default_rng(0).permutation(disc(site, 8, 8, 4)):
        mend(site, *paint(site, [cell], eraser), stitch=stitch)
    check_site(site)
    assert not site.conflict.any()
    assert not site.released.any()


def test_without_stitching_conflicts_are_marked_and_a_fix_lasts():
    site = two_patterns("running", "upright", stitch=False)
    check_site(site)
    assert (site.conflict == DISAGREE).any() and not site.released.any()
    mend(site, np.flatnonzero(site.conflict), stitch=True)
    mend(site, *paint(site, disc(site, 8, 8, 2), "auto"), stitch=False)
    assert not site.conflict.any()
    released = site.released.copy()
    check_site(solved(site, seed=5, stitch=False))
    assert (site.released == released).all() and not site.conflict.any()


def test_a_pattern_that_does_not_fit_the_wrap_is_stitched_to_itself():
    site = solved(covered(6, 7, "running", wrap_y=True))
    check_site(site)
    assert site.released.sum() == 6 and not site.conflict.any()


def test_a_dragged_joint_wins_over_hand_tiles():
    site = solved(covered(9, 9, "running"))
    site.pinned_vertical[4, 4] = 8
    mend(site, [40])
    check_site(site)
    assert site.vertical[4, 4] == 8 and not site.conflict.any() and 2 <= site.released.sum() <= 6
    site.pinned_vertical[4, 4] = -1
    mend(site, [40])
    assert not site.released.any()


def test_pins_alone_can_leave_a_conflict():
    site = covered(5, 5, "running")
    site.pinned_horizontal[2:4, 2] = site.pinned_vertical[2, 2:4] = 5
    check_site(solved(site))
    assert np.argwhere(site.conflict).tolist() == [[2, 2]]


def test_an_edit_far_along_a_strip_cures_or_spoils_all_of_it():
    site, strip = stuck_strip()
    assert (site.conflict.take(strip) == NO_TILING).all()
    mend(site, *paint(site, strip[-1:], "hole"), stitch=False)
    check_site(site)
    assert np.flatnonzero(site.conflict).tolist() == strip[:3].tolist()
    mend(site, *paint(site, strip[-1:], "running"), stitch=False)
    check_site(site)
    assert (site.conflict.take(strip[:-1]) == NO_TILING).all()


@pytest.mark.parametrize("size", [(1, 1), (1, 3), (3, 1)])
def test_solving_leaves_what_was_painted(size):
    site = covered(*size, "running")
    site.pinned_horizontal[0, 0] = 8
    hand = site.hand.copy()
    check_site(solved(site))
    assert site.released.any() and np.array_equal(site.hand, hand)


def test_the_edges_in_holes_are_varied_and_clear_of_the_corners():
    site = blank_site(30, 30)
    paint(site, ~smiley(30), "hole")
    check_site(solved(site, Look(1, variation=0)))
    assert set(site.horizontal[:4, 0].tolist()) == {2, 8}


def test_the_cover_of_a_path_and_of_a_grid_is_smallest():
    path = {cell: [other for other in (cell - 1, cell + 1) if 0 <= other < 7] for cell in range(7)}
    assert smallest_cover(path, lambda _: 0) == [1, 3, 5]
    canvas = blank_site(6, 6).canvas
    grid = {cell: [other for other in canvas.around(cell) if other >= 0] for cell in range(36)}
    cover = smallest_cover(grid, lambda _: 0)
    assert len(cover) == 18 and all(
        cell in cover or set(others) <= set(cover) for cell, others in grid.items()
    )
