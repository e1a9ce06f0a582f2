"""The sheets of mortar pressed in by hand: smears with a lip, shrinkage cracks, grit and pinholes."""

from functools import cache

import numpy as np

from brickwall_gui.render.form.grounds import coarse, fine, knobs, vesicles, zones
from brickwall_gui.sampling.arrays import Floats, positive, saturate, step
from brickwall_gui.sampling.fracture import crumples, shards, softened
from brickwall_gui.sampling.sheets import SIDE, Sheet


@cache
def trowelled(side: int) -> tuple[Sheet, Sheet]:
    """The height, with a deviation of about 1, and the change of brightness."""
    smears = shards(side, 11, 13, 24, 1, 0.5)
    lips = step(zones(side, 24) + 0.25 * coarse(side, 24), 0.3, 6)
    pebbles, holes = step(fine(side, 27) + 0.4 * coarse(side, 27), 2.4, 2), vesicles(side, 26, 2.9)
    height = 1.3 * smears + 0.9 * lips + 0.8 * crumples(side, 23, 25, 1) + 0.5 * pebbles - 2 * holes - 0.4
    height += knobs(side, 25) * positive(-0.06 + 0.24 * zones(side, 25))
    crevices: Floats = saturate((softened(softened(height), max(1, 2 * side // SIDE)) - height) * 0.9)
    tone = 0.014 * fine(side, 28) + 0.02 * coarse(side, 28) + 0.07 * smears + 0.08 * lips + 0.13 * pebbles
    tone -= 0.22 * crevices
    return Sheet(height), Sheet(tone - np.mean(tone))
