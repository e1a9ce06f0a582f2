from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from brickwall_gui.wall import shapes
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.picking import flood
from brickwall_gui.wall.starters import build, plain_wall
from tests.walls import CLAY

points = st.tuples(st.floats(0, 29.9), st.floats(0, 29.9))


@given(points, points, st.integers(1, 4), st.booleans())
def test_a_stroke_is_connected_from_end_to_end(start, end, courses, square):
    canvas = plain_wall((30, 30))
    cells = shapes.cells_of(canvas, [shapes.stroke(start, end, courses, 3.0, square=square)])
    mask = np.isin(np.arange(900), cells).reshape(30, 30)
    wall = build((30, 30), [(mask, Paint(Mode.AUTOMATIC, CLAY))])
    assert mask[int(start[1]), int(start[0])]
    assert int(end[1]) * 30 + int(end[0]) in flood(wall, int(start[0]), int(start[1]), [])


def test_a_round_brush_is_round_in_millimetres():
    mask = shapes.stroke((0.5, 0.5), (0.5, 0.5), 63, 3.0).mask
    assert (mask.any(axis=0).sum(), mask.any(axis=1).sum()) == (21, 63)
    assert mask.sum() / (21 * 63) == pytest.approx(np.pi / 4, abs=0.02)


def test_a_square_brush_fills_its_square():
    assert shapes.stroke((0.5, 0.5), (0.5, 0.5), 9, 3.0, square=True).mask.sum() == 3 * 9


@given(st.integers(1, 40), st.integers(1, 40))
def test_an_ellipse_is_symmetric_and_touches_its_whole_box(width, height):
    mask = shapes.ellipse((0, 0, width, height)).mask
    assert mask.any(axis=0).all() and mask.any(axis=1).all()
    assert np.array_equal(mask, mask[::-1, ::-1])


def test_only_seamless_axes_wrap():
    wall = plain_wall((4, 4), seamless_x=True)
    corner = [shapes.rectangle((-1, -1, 1, 1))]
    assert shapes.cells_of(wall, corner, wrap=True).tolist() == [0, 3]
    assert shapes.cells_of(wall, corner).tolist() == [0]


def test_mirroring_gives_all_four_images():
    wall = plain_wall((5, 4))
    assert shapes.cells_of(wall, shapes.rectangle((1, 0, 2, 1)).mirrored(wall, True, True)).tolist() == [
        1,
        3,
        16,
        18,
    ]


@given(arrays(bool, st.tuples(st.integers(1, 7), st.integers(1, 7))), st.integers(1, 9), st.integers(1, 9))
def test_cover_selects_cells_that_are_at_least_half_selected(picture, width, height):
    rows, columns = picture.shape
    fine = picture.repeat(height, axis=0).repeat(width, axis=1).reshape(height, rows, width, columns)
    shares = [[Fraction(int(n), rows * columns) for n in row] for row in fine.sum(axis=(1, 3))]
    assert shapes.cover(picture, width, height).tolist() == [[s >= 0.5 for s in row] for row in shares]
