"""The height of stones and joints, in millimetres above the mortar of a recessed joint."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.render.form import joints, textures
from brickwall_gui.render.form.boss import boss
from brickwall_gui.render.form.decay import Decay, decay, deepest_decay_mm
from brickwall_gui.render.form.outline import Edge, bevel_share, outline
from brickwall_gui.render.form.patch import Patch, shade_dice
from brickwall_gui.sampling.arrays import Floats, blend, positive, saturate, smoothstep
from brickwall_gui.wall.materials.material import Material

FLOOR_MM = -3.0  # the deepest hollow in sound mortar
_SIDE_SLOPE = 4.0


class Shape(NamedTuple):
    outline: Edge
    face: Floats  # the height of the stone
    mortar: joints.Mortar
    bumps: Floats  # the relief, with a deviation of about 1
    hollow: Floats  # 0..1 in pits and cracks
    decay: Decay | None


def ceiling_mm(material: Material) -> float:
    """The height that nothing of this material passes."""
    if material.scan:
        return material.scan.heights_mm(material.mortar_depth)[1]
    bumps = 0.8 * material.relief + 0.5 * material.grain * material.grain_size
    bumps += material.bulge + 2 * material.fracture + 0.06 * material.texture * material.feature_size
    bumps += 1.6 * material.mortar_uneven + 12 * (material.joint == "squeezed")
    return material.mortar_depth + 0.7 * material.height_variation + 0.6 * material.tilt + bumps + 2


def floor_mm(material: Material) -> float:
    """The height that nothing of this material lies below."""
    if material.scan:
        return material.scan.heights_mm(material.mortar_depth)[0]
    mortar = max(joints.OPEN_MM * joints.can_open(material), 1.6 * material.mortar_uneven)
    mortar += 2 * material.mortar_uneven * material.mortar_loss  # pockets
    return FLOOR_MM - max(mortar + 16 * material.erosion, deepest_decay_mm(material)) - material.sag


def shape(patch: Patch) -> Shape:
    material, edge = patch.material, outline(patch)
    if material.relief or not (material.fracture or material.texture):
        bumps = patch.features(
            textures.relief, material.facets, material.layers, max(0, 1 - 5 * material.grain)
        )
    else:
        bumps = patch.rock
    hollow = _hollows(patch, edge)
    face = _face(patch, edge, bumps, hollow)

    mortar, cover = joints.mortar(patch, edge), edge.cover
    over = mortar.height
    if material.ragged:  # a broken side slopes, here more and there less
        slope = (4 + 2.2 * patch.rock).clip(0.7, 12)
        side = positive(edge.inside + 0.5 * patch.blur_mm) * slope + 0.4 * material.mortar_depth
        np.minimum(face, side, out=face)
    if joints.buries(material):
        haunch = joints.haunch(patch, edge, face - over)
        over += haunch if mortar.void is None else haunch * (1 - mortar.void)
        depth = edge.inside.clip(0, np.inf)
        over = over - depth * (0.12 + 0.012 * depth)  # it thins out over the face
        # A pixel far wider than a joint has its share of mortar from the outline alone.
        buried = saturate((over - face) * (1 / (0.35 + 0.4 * patch.blur_mm)) + 0.3)
        cover = cover * (1 - buried * (1 / (1 + (patch.blur_mm / 22) ** 2)))
        blend(mortar.height, over, saturate(depth))
    if mortar.void is not None:
        # Where no mortar hides it, a stone's side is seen running back into the joint.
        face += edge.inside.clip(-np.inf, 0) * (_SIDE_SLOPE * mortar.void)
        side = saturate((face - over) * (1 / (1 + _SIDE_SLOPE * patch.blur_mm)))
        cover = np.maximum(cover, side * saturate(3 * mortar.void) * saturate(patch.to_middle * 0.5 - 0.4))
    np.maximum(face, over, out=face)
    if material.daubs:
        daub = joints.daubs(patch, edge)
        cover = cover * (1 - daub)
        smooth = face - patch.texture[0] * (0.8 * saturate(edge.inside * 0.25)) if material.texture else face
        blend(mortar.height, face, saturate(edge.inside * 0.5))  # or a daub's rim would be a row of pits
        blend(mortar.height, np.maximum(mortar.height, smooth + 2.2 + 0.8 * patch.weather.trowel), daub)
    aged = decay(patch, edge) if material.erosion or material.missing else None
    if aged:
        face -= aged.depth
        # Mortar that lay over the face goes with it.
        held = saturate(0.55 + edge.inside * 0.13) * saturate(patch.to_middle * 0.3)
        mortar.height[...] -= np.maximum(aged.depth * held, aged.joints)
        cover = np.maximum(cover, edge.cover * np.maximum(aged.bared, aged.gone))
    if material.sag:
        sunk = sagging(patch.weather.decay - 0.3 * patch.weather.swell) * material.sag
        face -= sunk
        mortar.height[...] -= sunk
    return Shape(edge._replace(cover=cover), face, mortar, bumps, hollow, aged)


def sagging(decay: Floats) -> Floats:
    """The share of its material's sag by which a point has sunk."""
    return smoothstep(0.27 * decay + 0.4)


@lru_cache(2 * MAX_MATERIALS)
def _face_levels(material: Material) -> Floats:
    """For each shade, the millimetres of its face above the mortar."""
    return np.asarray(material.mortar_depth + material.height_variation * 0.5 * (shade_dice()[6] + 0.4))


def _face(patch: Patch, edge: Edge, bumps: Floats, hollow: Floats) -> Floats:
    material, dice, gather = patch.material, patch.dice, patch.gather
    face = gather(_face_levels(material)[patch.stones.table.shade])
    face += edge.along * gather(dice.tilt_x * (0.4 * material.tilt))
    face += edge.down * gather(dice.tilt_y * (0.2 * material.tilt))
    if material.relief:
        face += bumps * gather((0.3 + 0.08 * dice.wear) * material.relief)
    if material.bulge or material.fracture:
        face += boss(patch, edge)
    face -= edge.chip
    _round_off(face, edge.rim, patch)
    if material.pits or material.cracks:
        face -= hollow * (0.6 + 0.9 * material.grain_size)
    if material.texture:
        face += patch.texture[0]
    if patch.grain:
        face += patch.grit * (0.22 * patch.grain * material.grain_size)
    return face


def _round_off(face: Floats, rim: Floats, patch: Patch) -> None:
    """Bring the face down over the bevel."""
    material = patch.material
    drop = min(1.0, 0.85 * material.bevel / max(material.mortar_depth, 0.5))
    drop *= bevel_share(patch)
    squared = rim * rim
    face *= 1 - squared * (0.6 * drop + (0.4 * drop) * squared)


def _hollows(patch: Patch, edge: Edge) -> Floats:
    material, dice = patch.material, patch.dice
    if material.pits:
        hollow = patch.grains(textures.pits, material.pits, mean=0.04 * material.pits)
        hollow *= patch.gather((0.7 + 0.3 * dice.porosity) * min(1, 10 * material.pits))
    else:
        hollow = np.zeros_like(patch.x)
    if material.cracks:
        _crack(hollow, patch, edge)
    return hollow


def _crack(hollow: Floats, patch: Patch, edge: Edge) -> None:
    """Add, to some bricks, a jagged line from the top or bottom that thins as it goes, and may die out."""
    material, dice = patch.material, patch.dice
    cracked = dice.cracked < 2 * material.cracks - 1
    if not cracked.any():
        return
    points = np.flatnonzero(patch.gather(cracked))
    brick = patch.stones.index.take(points)
    x, y, down, waviness, clouds, stains = (
        field.take(points)
        for field in (patch.x, patch.y, edge.down, edge.waviness, patch.clouds, patch.stains)
    )
    left, right = patch.stones.table.left, patch.stones.table.right
    across = x - ((left + right) / 2 + (right - left) * 0.3 * dice.crack_place).take(brick)
    across += y * (0.7 * dice.crack_slant).take(brick)
    across += (0.035 * waviness + 0.012 * clouds) * material.feature_size
    half_width = ((0.45 + 0.2 * dice.wear) * (0.5 + material.grain_size / 3)).take(brick)
    half_width *= saturate(0.6 + down * dice.tilt_y.take(brick) + 0.2 * stains)
    soft = max(patch.blur_mm, 0.4)
    depth = saturate((half_width - np.abs(across)) / soft + 0.5) * saturate(half_width * (2 / soft))
    hollow.put(points, np.maximum(hollow.take(points), depth))
