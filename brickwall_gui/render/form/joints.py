"""The mortar's own height: the joint's profile, and where it is full, fallen out, repointed or cracked."""

from typing import NamedTuple

import numpy as np

from brickwall_gui.render.form.outline import Edge, joint_mm
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.sampling.arrays import Floats, blend, fade_in, saturate, step
from brickwall_gui.wall.materials.material import Material

OPEN_MM = 14.0  # how much deeper a joint is without its mortar


class Mortar(NamedTuple):
    height: Floats
    gap: Floats  # 0..1 where it has come away from the stone
    void: Floats | None  # 0..1 where it is missing
    fresh: Floats | None  # 0..1 where it has been repointed


def buries(material: Material) -> bool:
    """Whether mortar can rise over the edges of stones."""
    return bool(material.mortar_uneven or material.repointing or material.joint != "recessed")


def can_open(material: Material) -> bool:
    return bool(material.mortar_loss or material.settling or material.joint == "dry")


def mortar(patch: Patch, edge: Edge) -> Mortar:
    """Mortar climbs the stones in a fillet, except where it has shrunk away from them."""
    material, weather = patch.material, patch.weather
    # Sand, and the lumps that it sets in.
    height = weather.sand * (0.32 * material.mortar_grain)
    height += weather.lumps * (0.08 + 0.5 * material.mortar_grain)
    # The fillet curves up over the last two fifths of the joint's width.
    fillet = saturate(edge.inside * (1 / (0.4 * material.mortar_width + 0.5 * patch.blur_mm)) + 1)
    fillet *= fillet
    height += fillet * min(0.12 * material.mortar_width, 0.3 * material.mortar_depth)
    # At its top, where the lumps are lowest, it has shrunk away.
    gap = saturate(fillet - 0.5 * weather.lumps - 1.05) * material.mortar_grain
    height -= 2.5 * gap
    if material.joint not in ("recessed", "dry"):
        height += _profile(patch, edge)
    if material.mortar_uneven:
        # Hand pointing: fuller by the trowelful, leaner in decayed zones, with pockets and trowel marks.
        height += (0.5 * weather.swell - 0.4 * weather.decay).clip(-1.6, 1.6) * material.mortar_uneven
        if material.mortar_loss:
            height -= _pockets(patch) * (4.5 * min(material.mortar_uneven, 2) * material.mortar_loss)
        height += weather.trowel * (0.55 * min(material.mortar_uneven, 2.5) ** 0.5)
    void, fresh = _void(patch) if can_open(material) else None, None
    if material.repointing and material.joint != "dry":
        # Dry zones have been repointed, smoother and nearly flush.
        patches = 0.25 * weather.swell + 0.12 * weather.lumps - weather.damp
        fresh = step(patches, 2.2 - 2.6 * material.repointing, 7) * fade_in(material.repointing)
        blend(height, 0.3 * height + 0.8 * material.mortar_depth, fresh)
    if void is not None:
        if fresh is not None:
            void *= 1 - fresh
        if material.settling:
            np.maximum(void, _crack(patch), out=void)
        # An open joint ends in the rough mortar behind.
        blend(height, 2.5 * weather.trowel.clip(-1.2, 2) + 1 - OPEN_MM, void)
    return Mortar(height, gap, void, fresh)


def _pockets(patch: Patch) -> Floats:
    """0..2 in the hollows that thumbs left and frost has widened."""
    weather = patch.weather
    return np.asarray((0.3 * weather.decay - 0.75 * weather.trowel - 0.5 * weather.swell - 0.6).clip(0, 2))


def haunch(patch: Patch, edge: Edge, rise: Floats) -> Floats:
    """What mortar gains along the stretches where it was worked up to a stone that rises this far."""
    weather = patch.weather
    # It climbs over the last 11 mm before the stone, and is level in the middle of the joint.
    reach = saturate(edge.inside * (1 / (11 + patch.blur_mm)) + 1) * saturate(patch.to_middle * 0.16)
    # Only some stretches were worked so.
    reach *= saturate(0.7 + 0.4 * weather.swell - 0.25 * weather.decay + 0.2 * weather.trowel)
    return np.asarray(reach * rise.clip(0, 4 * patch.material.mortar_uneven))


def _profile(patch: Patch, edge: Edge) -> Floats | float:
    """The height over that of a recessed joint."""
    material, spots, weather = patch.material, patch.stones.spots, patch.weather
    depth = material.mortar_depth
    half: Floats | float = joint_mm(material) / 2 + 0.5 + 0.5 * patch.blur_mm
    if material.joint == "flush":
        return 0.85 * depth
    middle, towards_bed = patch.to_middle, spots.to_head - spots.to_bed
    if material.ragged:  # the tool follows the stones, so its track is as wide and as crooked as the gap
        half = np.maximum(middle - edge.inside, half)
        towards_bed += weather.trowel * material.ragged
    # 0 in the middle of the joint, and 1 at the stone.
    across = saturate(middle * (1 / half))
    if material.joint == "weathered":  # struck back under each stone, so that rain runs off
        bed = saturate(towards_bed * (1 / half) + 0.5)
        return np.asarray(depth * (0.4 - 0.45 * np.copysign(across, edge.down) * bed))
    if material.joint == "concave":
        # A parabolic groove, as deep as the joint's width and depth allow.
        return np.asarray(0.7 * depth - (1 - across * across) * np.minimum(0.6 * half, 0.7 * depth + 1))
    # Squeezed: a roll of uneven thickness, wider than the joint.
    roll = (0.75 + 0.3 * weather.swell + 0.15 * weather.lumps).clip(0.35, 1.5)
    across = saturate(middle * (0.6 / half))
    squeezed: Floats = 0.8 * depth + roll * (1 - across * across) * np.minimum(half, 8)
    return squeezed


def _void(patch: Patch) -> Floats:
    """0..1 where the joint has no mortar: nearly all of a dry wall, else lean stretches in decayed zones."""
    material, weather, spots = patch.material, patch.weather, patch.stones.spots
    if material.joint == "dry":
        return saturate(0.85 + 0.15 * weather.swell)
    if not material.mortar_loss:
        return np.zeros_like(weather.lumps)
    looseness = 0.75 * weather.decay - 0.55 * weather.swell + (3.6 * material.mortar_loss - 2.3)
    upright = saturate((spots.to_bed - spots.to_head) * 0.1)  # these empty first
    # What is left ends in a broken edge.
    fallen = step(looseness + 0.35 * weather.trowel + 0.4 * upright, 0.7, 1.1 / (1 + 0.15 * patch.blur_mm))
    return fallen * saturate(0.6 + 0.4 * looseness) * fade_in(material.mortar_loss)


def daubs(patch: Patch, edge: Edge) -> Floats:
    """0..1 where mortar has been spread from the joints over the faces, and still holds."""
    weather, amount = patch.weather, patch.material.daubs
    # It stays by the trowelful, away from decayed zones, and best within 28 mm of a joint.
    hold = 0.55 * weather.swell - 0.6 * weather.decay + 0.16 * weather.trowel + 0.04 * patch.marks
    hold -= saturate(edge.inside * (1 / 28)) * 1.1
    return step(hold, 1.7 - 2.2 * amount, 4 / (1 + 0.15 * patch.blur_mm)) * fade_in(amount)


def _crack(patch: Patch) -> Floats:
    """Cracks open in some zones and die out in others."""
    weather, soft = patch.weather, max(patch.blur_mm, 0.5)
    # Up to 2.2 mm where it is damp, and uneven along its length.
    half_width = saturate(0.3 * weather.damp + (1.3 * patch.material.settling - 0.3)) * 2.2
    half_width *= fade_in(patch.material.settling)
    half_width *= (1 + 0.45 * weather.swell).clip(0.2, 1.6)
    if not half_width.any():
        return half_width
    # Millimetres from the crack, which wanders within its joint and has rough sides.
    off = np.abs(weather.to_crack + 1.2 * weather.trowel) + 0.7 * weather.lumps.clip(-2, 2)
    return saturate((half_width - off) * (1 / soft) + 0.7) * saturate(half_width * (2 / soft))
