"""The large shape of a rough stone: what stands before its edges, and the few breaks that cross it."""

import numpy as np

from brickwall_gui.render.form import faces
from brickwall_gui.render.form.outline import Edge
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.sampling.arrays import Floats, saturate
from brickwall_gui.sampling.hashing import draws

_LEAST_CLEFT_MM = 3.0


def boss(patch: Patch, edge: Edge) -> Floats:
    """In millimetres: a broken top, and flanks where flakes were struck off round it."""
    material, dice, gather = patch.material, patch.dice, patch.gather
    # The top is broken rock, shallower on a small stone.
    depth = np.minimum(material.fracture * (0.36 + 0.12 * dice.coarseness), 0.13 * patch.room)
    top = patch.rock * gather(depth)
    if material.fracture > _LEAST_CLEFT_MM:
        top -= _clefts(patch, edge)
    if not material.bulge:
        return top
    # Each stone bulges by its own amount, and at most by about a quarter of its shorter side.
    top += gather((0.65 + 0.35 * dice.bulge) * np.minimum(material.bulge, 0.55 * patch.room))
    to_hole = patch.stones.to_hole
    inside = edge.inside if to_hole is None else np.minimum(edge.inside, to_hole)
    inside = inside.clip(0, np.inf)
    # The flanks rise from the edge, more steeply on one side, with shell-like scars in their first 22 mm.
    slope = edge.along * gather(0.2 * dice.crack_place) + edge.down * gather(0.1 + 0.2 * dice.crack_slant)
    scars = (0.36 * patch.features(faces.scars) + 0.22 * patch.rock).clip(-0.6, 1.2)
    flank = inside * (slope + 0.72) + np.minimum(inside, 22) * scars
    # The higher the bulge, the steeper the flanks that lead up to it.
    return np.asarray(np.minimum(top, flank * (0.42 + material.bulge / 75)))


def _clefts(patch: Patch, edge: Edge) -> Floats:
    """What a few large flat breaks have taken off. Each begins at a scarp that crosses part of the face."""
    depth = np.minimum(patch.material.fracture - _LEAST_CLEFT_MM, 0.25 * patch.room)
    depth *= 0.75 + 0.25 * patch.dice.coarseness
    # Three lines cut across the face; `taken` is how far a point lies beyond the furthest.
    taken, crooked = np.zeros_like(edge.along), 0.1 * patch.rock
    dice = draws(patch.stones.table.hashes ^ np.uint32(0x1B873593), 4)
    for number, place in enumerate(dice[1:]):
        angle = dice[0] + 0.67 * number + 0.2 * dice[number - 1]  # round the stone, a third of a turn apart
        past = edge.along * patch.gather(np.cos(np.pi * angle))
        past += edge.down * patch.gather(0.8 * np.sin(np.pi * angle))
        past -= patch.gather(0.3 + 0.4 * place)
        np.maximum(taken, past + crooked, out=taken)
    # A sharp step just beyond the line, which dies out towards one end of the stone.
    scarp = saturate(taken * (30 / (1 + 0.25 * patch.blur_mm)) + 0.25 * patch.marks)
    scarp *= saturate(taken * 60) * saturate(0.25 + edge.along * patch.gather(dice[2]) + 0.2 * patch.rock)
    # From there the break slopes away.
    taken *= 1.3
    taken += 0.35 * scarp - 0.6  # or the mortar would bury what is left
    return np.asarray(taken * patch.gather(depth))
