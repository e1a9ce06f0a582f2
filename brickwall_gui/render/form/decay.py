"""What age takes from stones, in zones that cross them: the skin, then the face, then the whole stone."""

import math
from typing import NamedTuple

import numpy as np

from brickwall_gui.render.form.outline import Edge
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.sampling.arrays import Floats, saturate, smoothstep
from brickwall_gui.wall.materials.material import Material

_ERODED_MM = 26.0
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
        attack = patch.spread(0.8 * dice.softness + (3.2 * material.erosion - 2.4))
        attack += 1.0 * zone - 0.4 * patch.rock + 0.06 * patch.spots
        bared = saturate(attack * (1 / (0.12 + 0.03 * patch.blur_mm))) * min(1, 10 * material.erosion)
        # The skin breaks off in a step; under it the stone crumbles into a rough hollow.
        hollow = saturate(attack * 0.55)
        depth = bared * (0.12 + 0.03 * patch.spots - 0.13 * patch.rock) + 0.8 * hollow
        depth += (
            patch.spread(saturate(1.6 * dice.tilt_y - 0.3))
            * saturate(0.4 * zone + material.erosion - 0.2)
            * 0.6
        )  # sunk whole
        saturate(depth)
        depth *= _ERODED_MM * material.erosion**0.5
        joints = saturate(0.45 * zone - 0.2 * patch.weather.swell + (1.3 * material.erosion - 0.6))
        joints *= 1.1 * _ERODED_MM * material.erosion
    if material.missing:
        loose = patch.spread(
            np.where(dice.looseness > 1 - 0.5 * material.missing, 2 + dice.wear, -9).astype(np.float32)
        )
        loose += 1.1 * zone + 0.3 * patch.rock + edge.along * patch.spread(1.1 * dice.crack_slant) - 0.9
        gone = smoothstep(loose * 2.5)
        depth += gone * (
            _MISSING_MM
            * saturate(0.68 - 0.2 * edge.down - 0.18 * patch.rock)
            * saturate(0.35 + edge.inside * 0.07)
        )
    return Decay(depth, bared, gone, joints)
