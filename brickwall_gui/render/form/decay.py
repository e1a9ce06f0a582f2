"""What age takes from stones, in zones that cross them: the skin, then the face, then the whole stone."""

import math
from typing import NamedTuple

import numpy as np

from brickwall_gui.render.form.outline import Edge
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.sampling.arrays import Floats, fade_in, saturate, smoothstep
from brickwall_gui.wall.materials.material import Material

_ERODED_MM = 36.0  # the most that erosion takes off a face
_JOINT_SHARE = 0.85  # of that, off the mortar
_WEAK_EDGE_MM = 14.0
_MISSING_MM = 58.0  # the deepest cavity
_NEVER = -9  # a propensity that no noise lifts above 0


class Decay(NamedTuple):
    depth: Floats  # millimetres taken off the face
    bared: Floats  # 0..1 where the skin is gone
    gone: Floats  # 0..1 where the stone is
    joints: Floats  # millimetres taken off the mortar, which is left standing here and there


def deepest_decay_mm(material: Material) -> float:
    return _ERODED_MM * math.sqrt(material.erosion) + _MISSING_MM * bool(material.missing)


def decay(patch: Patch, edge: Edge) -> Decay:
    depth, bared, gone, joints = (np.zeros_like(patch.weather.decay) for _ in range(4))
    if patch.material.erosion:
        depth, bared, joints = _erosion(patch, edge)
    if patch.material.missing:
        gone = _fallen(patch, edge)
        depth += gone * _cavity_mm(patch, edge)
    return Decay(depth, bared, gone, joints)


def _erosion(patch: Patch, edge: Edge) -> tuple[Floats, Floats, Floats]:
    """The `depth`, `bared` and `joints` of a `Decay`."""
    amount, zone, softness = patch.material.erosion, patch.weather.decay, patch.dice.softness
    # Frost attacks soft stones in the bad zones, beginning in their scoops and along their edges.
    attack = patch.gather(1.1 * softness + (3.2 * amount - 2.3))
    attack += 1.1 * zone - 0.35 * patch.rock + 0.1 * patch.marks
    attack += 0.7 * saturate(1 - edge.inside * (1 / _WEAK_EDGE_MM))
    bared = saturate(attack * (1 / (0.25 + 0.05 * patch.blur_mm))) * fade_in(amount)
    # As shares of the greatest depth: the skin breaks off in a rough step, and a scoop deepens behind it.
    depth = bared * (0.06 + 0.012 * patch.marks - 0.07 * patch.rock) + 0.2 * saturate(attack * 0.5)
    # In the worst zones the joints crumble back, and take their stones with them, the soft ones furthest.
    crumbled = saturate(0.4 * zone - 0.1 * patch.weather.swell + (1.3 * amount - 0.65))
    depth += crumbled * patch.gather(0.6 + 0.7 * softness)
    joints = crumbled * (_JOINT_SHARE * _ERODED_MM * amount**0.5)
    return saturate(depth) * (_ERODED_MM * amount**0.5), bared, joints


def _fallen(patch: Patch, edge: Edge) -> Floats:
    """0..1. Up to a quarter of the stones are loose. They fall in bad zones, and at their fringe in part."""
    dice = patch.dice
    is_loose = dice.looseness > 1 - 0.5 * patch.material.missing
    loose = patch.gather(np.where(is_loose, 1.5 + dice.wear, _NEVER).astype(np.float32))
    one_end_first = edge.along * patch.gather(0.6 * dice.crack_slant)
    loose += 1.3 * patch.weather.decay + 0.15 * patch.rock + one_end_first - 1.2
    return smoothstep((loose + 0.06 * patch.marks) * 3)


def _cavity_mm(patch: Patch, edge: Edge) -> Floats:
    """Deepest under its roof, as debris lies on its floor, and shallower along its lining of mortar."""
    back = saturate(0.68 - 0.25 * edge.down - 0.09 * patch.rock + 0.04 * patch.weather.trowel)
    return np.asarray(_MISSING_MM * back * saturate(0.6 + edge.inside * 0.07))
