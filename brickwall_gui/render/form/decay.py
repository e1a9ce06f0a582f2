"""What age takes from stones, in zones that cross them: the skin, then the face, then the whole stone."""

import math
from typing import NamedTuple

import numpy as np

from brickwall_gui.render.form.outline import Edge
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.sampling.arrays import Floats, saturate, smoothstep
from brickwall_gui.wall.materials.material import Material

_ERODED_MM = 36.0
_MISSING_MM = 58.0


class Decay(NamedTuple):
    depth: Floats  # millimetres taken off the face
    bared: Floats  # 0..1 where the skin is gone
    gone: Floats  # 0..1 where the stone is
    joints: Floats  # millimetres taken off the mortar, which is left standing here and there


def deepest_decay_mm(material: Material) -> float:
    return _ERODED_MM * math.sqrt(material.erosion) + _MISSING_MM * bool(material.missing)


def decay(patch: Patch, edge: Edge) -> Decay:
    material, zone, dice = patch.material, patch.weather.decay, patch.dice
    depth, bared, gone, joints = (np.zeros_like(zone) for _ in range(4))
    if material.erosion:
        attack = patch.gather(1.1 * dice.softness + (3.2 * material.erosion - 2.3))
        attack += 1.1 * zone - 0.35 * patch.rock + 0.1 * patch.marks
        attack += 0.7 * saturate(1 - edge.inside * (1 / 14))  # it begins at the edges
        bared = saturate(attack * (1 / (0.25 + 0.05 * patch.blur_mm))) * min(1, 10 * material.erosion)
        # The skin breaks off in a step. Under it the stone crumbles back, and its joints go with it.
        joints = saturate(0.4 * zone - 0.1 * patch.weather.swell + (1.3 * material.erosion - 0.65))
        depth = bared * (0.06 + 0.012 * patch.marks - 0.07 * patch.rock) + 0.2 * saturate(attack * 0.5)
        depth += joints * patch.gather(0.6 + 0.7 * dice.softness)
        depth = saturate(depth) * (_ERODED_MM * material.erosion**0.5)
        joints *= 0.85 * _ERODED_MM * material.erosion**0.5
    if material.missing:
        loose = patch.gather(
            np.where(dice.looseness > 1 - 0.5 * material.missing, 1.5 + dice.wear, -9).astype(np.float32)
        )
        loose += 1.3 * zone + 0.15 * patch.rock + edge.along * patch.gather(0.6 * dice.crack_slant) - 1.2
        gone = smoothstep((loose + 0.06 * patch.marks) * 3)
        depth += gone * (
            _MISSING_MM
            * saturate(0.68 - 0.25 * edge.down - 0.09 * patch.rock + 0.04 * patch.weather.trowel)
            * saturate(0.6 + edge.inside * 0.07)
        )
    return Decay(depth, bared, gone, joints)
