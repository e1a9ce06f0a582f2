import numpy as np
import pytest
from scipy import ndimage

from brickwall_gui.wall.thinning import skeleton


def parts_and_holes(mask):
    return ndimage.label(mask, np.ones((3, 3)))[1], ndimage.label(~np.pad(mask, 1))[1]


@pytest.mark.parametrize("seed", range(6))
def test_thinning_keeps_parts_and_holes(seed):
    drawing = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=(60, 70)), seed / 2) > 0
    lines = skeleton(drawing)
    assert parts_and_holes(lines) == parts_and_holes(drawing)
    assert not (lines & ~drawing).any() and not ndimage.binary_erosion(lines, np.ones((3, 3))).any()


def test_a_bar_thins_to_its_middle_line():
    rows, columns = np.nonzero(skeleton(np.ones((7, 40), bool)))
    assert set(rows) == {3} and columns.tolist() == list(range(3, 37))


def test_a_dot_survives():
    assert skeleton(np.ones((2, 2), bool)).sum() == 1
