"""Erosion where the wall meets the sky."""

import numpy as np

from brickwall_gui.render import render
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.edits import add_coat, new_coat, paint_coat
from tests.masonry.examples import wall_with
from tests.walls import HOLE, lay


def test_the_sky_stays_flat_and_no_cavity_stands_against_it():
    wall = wall_with(bond="running", cells=(12, 12))
    lay(wall, (0, 0, 12, 4), HOLE)
    add_coat(Draft(wall), new_coat([], "erosion"))
    paint_coat(Draft(wall), 0, figures.rectangle((300, 100, 2400, 900)), 1.0)
    maps = render(wall, (360, 120), None, ("height", "normal", "mortar"))
    assert (
        np.ptp(maps["height"][:38].astype(int)) <= 1 and np.ptp(maps["normal"][:38, :, :2].astype(int)) <= 1
    )
    top, lower = ((maps["mortar"][rows] > 200).mean() for rows in (45, np.s_[55::10]))
    assert top < 0.15 and lower > 0.3
