"""In a new wall paint lands where it is shown, in every bond."""

import numpy as np
import pytest

from brickwall_gui.wall.bonding.bonds import WEAVES, repeat_cells
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.picking import flood, paint_at
from brickwall_gui.wall.sizing import fit_cells
from tests.masonry.examples import BONDS, DRESSING, wall_with
from tests.render.walls import brick_numbers, draw
from tests.walls import lay

CELL = 24  # pixels a side
SIZE = (8 * CELL, 16 * CELL)


def boxes(numbers):
    """Left, top, right, bottom and area of each stone, in pixels."""
    places = (np.nonzero(numbers == number) for number in np.unique(numbers[numbers > 0]))
    return np.array([(x.min(), y.min(), x.max() + 1, y.max() + 1, len(x)) for y, x in places])


@pytest.mark.parametrize("bond", ["running", "flemish", "english"])
def test_mirrored_strokes_are_equally_wide(bond):
    wall = wall_with(bond=bond, cells=(8, 16))
    for x in (0, 7):
        lay(wall, (x, 0, x + 1, 16), Paint(Mode.RECOLOUR, DRESSING))
    dressed = draw(wall, SIZE, "basecolor")[..., 1] > 128
    left, right = (half.sum() / SIZE[1] / CELL for half in np.split(dressed, 2, 1))
    assert left == pytest.approx(1, abs=0.15) and right == pytest.approx(
        left, abs=0.27 * (bond == "english") + 0.01
    )


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("bond", [None, "running"])
def test_holes_and_borders_leave_whole_courses_and_no_notch(bond, seed):
    wall = wall_with(bond=bond, cells=(8, 16), seed=seed)
    lay(wall, (2, 5, 6, 10), Paint(Mode.HOLE))
    numbers = brick_numbers(wall, SIZE)
    assert np.array_equal(numbers == 0, ~wall.region.repeat(CELL, 0).repeat(CELL, 1))
    left, top, right, bottom, area = boxes(numbers).T
    ending = np.isin(top, (0, 10 * CELL)) | np.isin(bottom, (5 * CELL, 16 * CELL))
    assert (bottom - top)[ending].min() >= (CELL if bond else CELL // 2)
    assert (right - left).min() >= CELL // 4 and (area == (right - left) * (bottom - top)).all()


@pytest.mark.parametrize("bond", ["running", "english"])
def test_each_hole_is_flush_or_toothed(bond):
    wall = wall_with(bond=bond, cells=(8, 16))
    lay(wall, (1, 4, 3, 12), Paint(Mode.HOLE))
    lay(wall, (5, 4, 7, 12), Paint(Mode.HOLE, toothed=True))
    for holes in (brick_numbers(wall, SIZE) == 0, draw(wall, SIZE, "basecolor")[..., 3] < 128):
        flush, toothed = (half.argmax(1) for half in np.split(holes[4 * CELL + 12 : 12 * CELL : CELL], 2, 1))
        assert set(flush) == {CELL} and np.ptp(toothed) >= CELL // 6


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("english", {(24, 24), (12, 24)}),
        ("english-cross", {(24, 24), (12, 24)}),
        ("header", {(12, 24)}),
        ("stack", {(24, 24)}),
        ("soldier", {(8, 72)}),
        ("herringbone", {(24, 24), (8, 72)}),
        ("basket-weave", {(24, 24), (8, 72)}),
    ],
)
def test_a_weave_is_made_of_its_whole_bricks_and_meets_itself(name, sizes):
    cells, _ = fit_cells((1300, 930), (225, 75), (True, True), BONDS[name])
    assert cells == (6, 12) and not np.mod(cells, repeat_cells(BONDS[name], (225, 75))).any()
    numbers = brick_numbers(wall_with(bond=name, cells=cells, seamless_x=True, seamless_y=True), (144, 288))
    assert set(np.unique(numbers, return_counts=True)[1]) == {width * height for width, height in sizes}
    left, top, right, bottom, area = boxes(numbers).T
    inner = area == (right - left) * (bottom - top)
    assert set(zip((right - left)[inner], (bottom - top)[inner], strict=True)) == sizes


@pytest.mark.parametrize("weave", WEAVES, ids=lambda weave: weave.key)
def test_a_weave_stays_in_its_cells_and_is_picked_up_again(weave):
    wall, what = wall_with(cells=(8, 16)), Paint(Mode.HAND, DRESSING, weave)
    lay(wall, (2, 4, 6, 13), what)
    woven = (wall.weave > 0).repeat(CELL, 0).repeat(CELL, 1)
    assert np.array_equal(draw(wall, SIZE, "basecolor")[..., 1] > 128, woven)
    assert paint_at(wall, 3, 5, []) == what and len(flood(wall, 3, 5, [])) == 36


def test_a_real_size_is_met_exactly():
    cells, brick = fit_cells((2250, 1875), (225, 75), (True, True), BONDS["running"])
    assert cells == (10, 24) and np.multiply(cells, brick) == pytest.approx((2250, 1875))
