"""The sheets of mortar pressed in by hand: smears with a lip, shrinkage cracks, grit and pinholes."""

import numpy as np

from brickwall_gui.render.form.grounds import broken, coarse, fine, ledges, patchy, pinholes, zones
from brickwall_gui.sampling.arrays import positive, step
from brickwall_gui.sampling.fracture import softened
from brickwall_gui.sampling.sheets import SIDE, Sheet, baked


@baked
def trowelled(side: int) -> tuple[Sheet, Sheet]:
    """The height, with a deviation of about 1, and the change of brightness."""
    smears = broken(side, 24, {22: 0.22, 38: 0.17})
    crumbs = broken(side, 25, {5: 1.2, 10: 0.6}) * patchy(side, 25, 0.35)
    pebbles = step(fine(side, 27) + 0.4 * coarse(side, 27), 2.4, 2)
    height = smears + crumbs + 0.5 * pebbles - 0.8 * pinholes(side, 26)
    crevices = positive(softened(softened(height), max(1, 3 * side // SIDE)) - height)
    height += 1.5 * ledges(side, 24)  # the lips of smears
    tone = 0.018 * fine(side, 28) + 0.025 * coarse(side, 28) + 0.03 * smears + 0.13 * pebbles
    tone += 0.08 * step(zones(side, 24) + 0.25 * coarse(side, 24), 0.3, 3) - 0.2 * crevices.clip(0, 1.5)
    return Sheet(height), Sheet(tone - np.mean(tone))
