"""The baked sheets of rock, faces and mortar."""

import time
from concurrent.futures import ThreadPoolExecutor
from typing import get_args

import numpy as np
import pytest

from brickwall_gui.render.form import faces
from brickwall_gui.render.form.trowelling import trowelled
from brickwall_gui.sampling.fracture import chunks, pores
from brickwall_gui.sampling.sheets import baked
from brickwall_gui.wall.materials.material import Face

HEIGHTS = {kind: lambda side, kind=kind: faces.faces(side, (kind,)).height for kind in get_args(Face)} | {
    "rock": faces.rock,
    "scars": faces.scars,
    "mortar": lambda side: trowelled(side)[0],
}


def texels(sheet, side):
    return sheet.level(side, side).squeeze()[:-1, :-1]


@pytest.mark.parametrize("name", HEIGHTS)
@pytest.mark.parametrize("axis", [0, 1])
def test_no_line_of_a_sheet_is_a_seam(name, axis):
    field = texels(HEIGHTS[name](256), 256)
    steps = np.abs(field - np.roll(field, 1, axis)).mean(1 - axis)
    assert steps.max() < 2.2 * np.median(steps)


@pytest.mark.parametrize("name", ["rock", "scars", "split", "bedded", "mortar"])
def test_a_small_sheet_is_the_large_one_reduced(name):
    small, large = (texels(HEIGHTS[name](side), 64) for side in (128, 256))
    assert np.corrcoef(small.ravel(), large.ravel())[0, 1] > 0.85


def test_chunks_have_scarps_that_noise_lacks():
    slopes = np.diff(chunks(256, 76, bedded=False))
    assert (slopes**4).mean() / slopes.var() ** 2 > 5  # 3 for any smooth noise


def test_pores_come_only_where_the_odds_allow():
    odds = np.tile(np.where(np.arange(128) < 64, 1.0, -1.0), (128, 1))
    holes = pores(128, 8, 400, odds) > 0
    assert holes[:, :64].mean() > 0.05 and not holes[:, 68:124].any()


def test_threads_that_need_one_sheet_bake_it_once():
    @baked
    def bake(side):
        time.sleep(0.02)
        return object()

    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(bake, [8, 8, 8]))) == 1
