"""The sheets of mortar pressed in by hand: smears with a lip, shrinkage cracks, grit and pinholes."""

import numpy as np

from brickwall_gui.render.form.fields import broken, coarse, fine, ledges, patchy, pinholes, zones
from brickwall_gui.sampling.arrays import positive, step
from brickwall_gui.sampling.fracture import bowls, softened
from brickwall_gui.sampling.sheets import Sheet, baked


@baked
def trowelled(side: int) -> tuple[Sheet, Sheet]:
    """The height, with a deviation of about 1, and the change of brightness."""
    # The parts: thumb-sized smears, patches of crumbs, and the odd pebble.
    lumps = bowls(side, 8, 24, 2.2) * patchy(side, 23, 0.7)
    crumbs = broken(side, 25, {5: 0.8, 10: 0.35}) * patchy(side, 25, 0.25)
    pebbles = step(fine(side, 27) + 0.4 * coarse(side, 27), 2.4, 2)
    # Large facets and lips, less the smears; then all that is fine.
    height = broken(side, 24, {22: 0.15, 76: 0.1}) + 1.2 * ledges(side, 24) + 1.2 - 9 * lumps
    height += crumbs + 0.5 * pebbles - 0.8 * pinholes(side, 26) + 0.07 * fine(side, 26)
    # Crevices are what lies well below its blurred surroundings.
    crevices = positive(softened(softened(height)) - height - 0.08)
    older = step(zones(side, 24) + 0.25 * coarse(side, 24), 0.3, 4)  # another day's mix, a little lower
    # Grainy, with pale pebbles, and darker in old mortar and in crevices.
    tone = 0.05 * fine(side, 28) + 0.018 * coarse(side, 28) + 0.13 * pebbles - 0.13 * older
    tone -= 0.8 * crevices.clip(0, 0.6)
    return Sheet(height - 0.7 * older), Sheet(tone - np.mean(tone))
