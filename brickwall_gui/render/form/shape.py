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
from brickwall_gui.sampling.arrays import Floats, blend, fade_in, positive, saturate, smoothstep
from brickwall_gui.wall.materials.material import Material

FLOOR_MM = -3.0  # the deepest hollow in sound mortar
_SIDE_SLOPE = 4.0  # of a stone's side: millimetres up for each one across
_DAUB_MM = 2.2  # the thickness of mortar spread over a face
_WIDE_PIXEL_MM = 22.0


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
    # The most that each control adds to a face, then to mortar.
    bumps = 0.8 * material.relief + 0.5 * material.grain * material.grain_size
    bumps += material.bulge + 2 * material.fracture + 0.06 * material.texture * material.feature_size
    bumps += 1.6 * material.mortar_uneven + 12 * (material.joint == "squeezed")
    return material.mortar_depth + 0.7 * material.height_variation + 0.6 * material.tilt + bumps + 2


def floor_mm(material: Material) -> float:
    """The height that nothing of this material lies below."""
    if material.scan:
        return material.scan.heights_mm(material.mortar_depth)[0]
    # The most that each control takes from the mortar.
    mortar = max(joints.OPEN_MM * joints.can_open(material), 1.6 * material.mortar_uneven)
    mortar += 2 * material.mortar_uneven * material.mortar_loss  # pockets
    return FLOOR_MM - max(mortar + 16 * material.erosion, deepest_decay_mm(material)) - material.sag


def shape(patch: Patch) -> Shape:
    """The stone and the mortar as two surfaces, and the share of each pixel where the stone shows.

    Each step changes the two heights in place, and may return a new share.
    """
    material, edge = patch.material, outline(patch)
    bumps, hollow = _bumps(patch), _hollows(patch, edge)
    face, mortar = _face(patch, edge, bumps, hollow), joints.mortar(patch, edge)
    cover, mortar_top = edge.cover, mortar.height
    if material.ragged:
        _slope_broken_sides(face, patch, edge)
    if joints.buries(material):
        cover, mortar_top = _bury_edges(face, mortar, patch, edge)
    if mortar.void is not None:
        cover = np.maximum(cover, _bare_sides(face, mortar_top, mortar.void, patch, edge))
    np.maximum(face, mortar_top, out=face)
    if material.daubs:
        cover = cover * (1 - _daub(face, mortar, patch, edge))
    aged = decay(patch, edge) if material.erosion or material.missing else None
    if aged:
        _wear_back(face, mortar, aged, patch, edge)
        cover = np.maximum(cover, edge.cover * np.maximum(aged.bared, aged.gone))
    if material.sag:  # whole zones sink, stone and mortar alike
        sunk = sagging(patch.weather.decay - 0.3 * patch.weather.swell) * material.sag
        face -= sunk
        mortar.height[...] -= sunk
    return Shape(edge._replace(cover=cover), face, mortar, bumps, hollow, aged)


def _bumps(patch: Patch) -> Floats:
    """The material's own relief, or for a rough stone that has none, the rock that it was broken from."""
    material = patch.material
    if not material.relief and (material.fracture or material.texture):
        return patch.rock
    polish = max(0, 1 - 5 * material.grain)
    return patch.features(textures.relief, material.facets, material.layers, polish)


def _slope_broken_sides(face: Floats, patch: Patch, edge: Edge) -> None:
    """A broken side rises from partway up the joint, steeply where the rock stands out."""
    slope = (_SIDE_SLOPE + 2.2 * patch.rock).clip(0.7, 12)
    foot_mm = 0.4 * patch.material.mortar_depth
    np.minimum(face, positive(edge.inside + 0.5 * patch.blur_mm) * slope + foot_mm, out=face)


def _bury_edges(face: Floats, mortar: joints.Mortar, patch: Patch, edge: Edge) -> tuple[Floats, Floats]:
    """Full mortar runs onto low edges. Returns the share of stone that is left, and the mortar's top."""
    haunch = joints.haunch(patch, edge, face - mortar.height)
    mortar.height[...] += haunch if mortar.void is None else haunch * (1 - mortar.void)
    # It thins out over the face, ever faster.
    inside_mm = edge.inside.clip(0, np.inf)
    top = mortar.height - inside_mm * (0.12 + 0.012 * inside_mm)
    buried = saturate((top - face) * (1 / (0.35 + 0.4 * patch.blur_mm)) + 0.3)
    # A pixel far wider than a joint has its share of mortar from the outline alone.
    resolved = 1 / (1 + (patch.blur_mm / _WIDE_PIXEL_MM) ** 2)
    blend(mortar.height, top, saturate(inside_mm))
    return edge.cover * (1 - buried * resolved), top


def _bare_sides(face: Floats, mortar_top: Floats, void: Floats, patch: Patch, edge: Edge) -> Floats:
    """Where no mortar hides it, a stone's side runs back into the joint. Returns the share that shows it."""
    face += edge.inside.clip(-np.inf, 0) * (_SIDE_SLOPE * void)
    above_mortar = saturate((face - mortar_top) * (1 / (1 + _SIDE_SLOPE * patch.blur_mm)))
    short_of_middle = saturate(patch.to_middle * 0.5 - 0.4)  # so that two stones never meet
    return np.asarray(above_mortar * saturate(3 * void) * short_of_middle)


def _daub(face: Floats, mortar: joints.Mortar, patch: Patch, edge: Edge) -> Floats:
    """Mortar spread over the face, which evens out most of its texture. Returns the share that it covers."""
    daub, smooth = joints.daubs(patch, edge), face
    if patch.material.texture:
        smooth = face - patch.texture[0] * (0.8 * saturate(edge.inside * 0.25))
    blend(mortar.height, face, saturate(edge.inside * 0.5))  # or a daub's rim would be a row of pits
    blend(mortar.height, np.maximum(mortar.height, smooth + _DAUB_MM + 0.8 * patch.weather.trowel), daub)
    return daub


def _wear_back(face: Floats, mortar: joints.Mortar, aged: Decay, patch: Patch, edge: Edge) -> None:
    """Mortar that lay on or against the face goes with it; the middle of a joint wears by itself."""
    face -= aged.depth
    on_stone = saturate(0.55 + edge.inside * 0.13) * saturate(patch.to_middle * 0.3)
    mortar.height[...] -= np.maximum(aged.depth * on_stone, aged.joints)


def sagging(decay: Floats) -> Floats:
    """The share of its material's sag by which a point has sunk."""
    return smoothstep(0.27 * decay + 0.4)


@lru_cache(2 * MAX_MATERIALS)
def _face_levels(material: Material) -> Floats:
    """For each shade, the millimetres of its face above the mortar."""
    return np.asarray(material.mortar_depth + material.height_variation * 0.5 * (shade_dice()[6] + 0.4))


def _face(patch: Patch, edge: Edge, bumps: Floats, hollow: Floats) -> Floats:
    """Its shade's level, tilted, with the large shapes before the bevel and the fine ones after it."""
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
        # Coarser stone has deeper pits.
        face -= hollow * (0.6 + 0.9 * material.grain_size)
    if material.texture:
        face += patch.texture[0]
    if patch.grain:
        face += patch.grit * (0.22 * patch.grain * material.grain_size)
    return face


def _round_off(face: Floats, rim: Floats, patch: Patch) -> None:
    """Bring the face down over the bevel."""
    material = patch.material
    # A wide bevel comes all the way down to the mortar, and a narrow one part of the way.
    drop = min(1.0, 0.85 * material.bevel / max(material.mortar_depth, 0.5))
    drop *= bevel_share(patch)
    # Nearly a quarter circle: flat on the face, and steepest at the edge.
    squared = rim * rim
    face *= 1 - squared * (0.6 * drop + (0.4 * drop) * squared)


def _hollows(patch: Patch, edge: Edge) -> Floats:
    """0..1 in pits, of which some bricks have more than others, and in cracks."""
    material, dice = patch.material, patch.dice
    if material.pits:
        hollow = patch.grains(textures.pits, material.pits, mean=0.04 * material.pits)
        hollow *= patch.gather((0.7 + 0.3 * dice.porosity) * fade_in(material.pits))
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
    # Millimetres from the crack: a slanted line in the middle three fifths of the brick, made jagged.
    across = x - ((left + right) / 2 + (right - left) * 0.3 * dice.crack_place).take(brick)
    across += y * (0.7 * dice.crack_slant).take(brick)
    across += (0.035 * waviness + 0.012 * clouds) * material.feature_size
    # It is wider in coarse stone, and tapers up or down the face.
    half_width = ((0.45 + 0.2 * dice.wear) * (0.5 + material.grain_size / 3)).take(brick)
    half_width *= saturate(0.6 + down * dice.tilt_y.take(brick) + 0.2 * stains)
    # One that is finer than a pixel is drawn fainter.
    soft = max(patch.blur_mm, 0.4)
    depth = saturate((half_width - np.abs(across)) / soft + 0.5) * saturate(half_width * (2 / soft))
    hollow.put(points, np.maximum(hollow.take(points), depth))
