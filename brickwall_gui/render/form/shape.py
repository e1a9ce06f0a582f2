"""The form of bricks and joints: outline and height. Heights are millimetres above the mortar."""

import math
from typing import NamedTuple

import numpy as np

from brickwall_gui.render.colour.shades import shades
from brickwall_gui.render.form import textures
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.sampling.arrays import Floats, positive, saturate
from brickwall_gui.wall.materials import Material

FLOOR_MM = -3.0  # the deepest hollow in any mortar


class Edge(NamedTuple):
    along: Floats  # -1..1 from the brick's left to its right
    down: Floats
    inside: Floats  # millimetres in from the brick's edge; negative in the joint
    rim: Floats  # 1 at the edge, 0 where the bevel ends; see `bevel_share`
    chip: Floats  # millimetres that a chip has taken off
    cover: Floats  # the share of the pixel that is brick
    waviness: Floats  # the noise that bends the edge


class Shape(NamedTuple):
    outline: Edge
    face: Floats  # the height of the brick, never below the mortar
    mortar: Floats  # the height of the mortar
    bumps: Floats  # the relief, with a deviation of about 1
    hollow: Floats  # 0..1 in pits and cracks
    gap: Floats  # 0..1 where the mortar has come away from the brick


def ceiling_mm(material: Material) -> float:
    """The height that nothing of this material passes."""
    bumps = 0.8 * material.relief + 0.5 * material.grain * material.grain_size
    return material.mortar_depth + 0.7 * material.height_variation + 0.6 * material.tilt + bumps + 2


def joint_mm(material: Material) -> float:
    """The mean width of a joint."""
    return material.mortar_width + 0.6 * material.wobble


def bevel_share(patch: Patch) -> float:
    """A bevel finer than a pixel is drawn wider, and what it does must be weakened by this much."""
    return patch.material.bevel / math.hypot(patch.material.bevel, 0.7 * patch.blur_mm)


def shape(patch: Patch) -> Shape:
    material = patch.material
    outline = _outline(patch)
    bumps = patch.features(textures.relief, material.facets, material.layers, max(0, 1 - 5 * material.grain))
    hollow = _hollows(patch, outline)

    face = patch.spread(shades(material).level[patch.stones.table.shade])
    face += outline.along * patch.spread(patch.dice.tilt_x * (0.4 * material.tilt))
    face += outline.down * patch.spread(patch.dice.tilt_y * (0.2 * material.tilt))
    face += bumps * patch.spread((0.3 + 0.08 * patch.dice.wear) * material.relief)
    face -= outline.chip
    _round_off(face, outline.rim, patch)
    face -= hollow * (0.6 + 0.9 * material.grain_size)
    if material.grain:
        face += patch.grit * (0.22 * material.grain * material.grain_size)

    mortar, gap = _mortar(patch, outline)
    return Shape(outline, np.maximum(face, mortar, out=face), mortar, bumps, hollow, gap)


def _outline(patch: Patch) -> Edge:
    material, dice, spread = patch.material, patch.dice, patch.spread
    table, to_cut, to_hole = patch.stones.table, patch.stones.to_cut, patch.stones.to_hole
    half_x, half_y = (table.right - table.left) / 2, (table.bottom - table.top) / 2
    _, _, along, down, to_head, to_bed = patch.stones.spots

    waviness = patch.features(textures.wobble)
    inset_x, inset_y = _insets(patch, waviness, along, down)
    inside_x, inside_y = to_head - inset_x, to_bed - inset_y
    room = np.maximum(np.minimum(half_x, half_y) - joint_mm(material) / 2, 0.1)
    radius = np.minimum(material.corner_radius * (1 + 0.4 * dice.rounding), room)
    corner = _corner(inside_x, inside_y, spread(radius))
    inside = np.minimum(inside_x, inside_y) - corner
    if to_cut is not None:
        inside_cut = to_cut - 0.5 * (inset_x + inset_y)
        np.minimum(inside, inside_cut, out=inside)
    chip = patch.features(textures.chips, material.chips)
    chip *= spread((1 + 0.5 * dice.wear) * (material.feature_size * min(1, 8 * material.chips)))
    chip *= 1 + saturate(1 - np.abs(inside_x - inside_y) * (4 / material.feature_size))  # corners suffer most
    scar = positive(chip - inside.clip(0, np.inf))
    corner += 0.3 * scar
    inside -= 0.3 * scar

    corner -= patch.grit * (0.5 * material.grain * material.grain_size * material.chips**0.5)  # crumbs
    cover = _cover(inside_x - corner, to_head, patch.pixel_mm[0], material)
    cover *= _cover(inside_y - corner, to_bed, patch.pixel_mm[1], material)
    if to_cut is not None:
        np.minimum(cover, _cover(inside_cut - 0.3 * scar, to_cut, patch.blur_mm, material), out=cover)

    bevel = spread(1 / np.hypot(np.minimum(material.bevel, room), 0.7 * patch.blur_mm))
    rim = _rim(inside_x, inside_y, inside, bevel, material)
    if to_hole is not None:
        np.maximum(rim, 1 - to_hole * np.maximum(bevel, 2 / min(patch.cell_mm)), out=rim)
    return Edge(along, down, inside, rim, scar * (0.55 / (1 + (patch.blur_mm / 9) ** 2)), cover, waviness)


def _insets(patch: Patch, waviness: Floats, along: Floats, down: Floats) -> list[Floats]:
    """Millimetres from the middle of the nearest upright joint, and level one, to the brick's edge.

    Every brick is a little short, thin and askew, which is what makes joints uneven.
    """
    material, dice, wobble = patch.material, patch.dice, patch.material.wobble
    shared = waviness * (0.5 * wobble) + (material.mortar_width / 2 + 0.2 * wobble)
    shared += patch.clouds * (0.5 * material.grain * material.chips)
    skew = patch.spread(dice.skew * (0.6 * wobble)) * along * down
    insets = [
        shared + skew + patch.spread(dice.shrink_x * (0.7 * wobble)),
        shared - skew + patch.spread(dice.shrink_y * (0.3 * wobble)),
    ]
    # An edge bends away as it nears the middle of the joint, where it would be cut off flat.
    return [0.5 * (inset + np.sqrt(inset * inset + 0.8 * wobble * wobble)) for inset in insets]


def _corner(inside_x: Floats, inside_y: Floats, radius: Floats) -> Floats:
    """How much nearer the edge a point is for the corner being round."""
    x, y = positive(radius - inside_x), positive(radius - inside_y)
    nearer: Floats = np.sqrt(x * x + y * y) - np.maximum(x, y)
    return nearer


def _cover(inside: Floats, to_middle: Floats, pixel_mm: float, material: Material) -> Floats:
    """The share of a pixel that the joint on one axis leaves, taking the next brick as this one's mirror."""
    half_joint = (to_middle - inside).clip(0.15 * material.mortar_width, np.inf)
    own = saturate((to_middle - half_joint) * (1 / pixel_mm) + 0.5)
    if pixel_mm > 0.3 * material.mortar_width:
        own += saturate(0.5 - (np.maximum(to_middle, 0) + half_joint) * (1 / pixel_mm))
    return own


def _rim(inside_x: Floats, inside_y: Floats, inside: Floats, per_bevel: Floats, material: Material) -> Floats:
    """The two bevels meet in a curve as round as the corner, which leaves no crease running in from it."""
    squareness = 1 - min(1, material.corner_radius / max(material.bevel, 0.1)) ** 3
    x, y = saturate(1 - inside_x * per_bevel), saturate(1 - inside_y * per_bevel)
    x *= x
    x += y * y * (1 - squareness * x)
    return saturate(np.maximum(np.sqrt(x), 1 - inside * per_bevel))


def _round_off(face: Floats, rim: Floats, patch: Patch) -> None:
    """Bring the face down over the bevel."""
    material = patch.material
    drop = min(1.0, 0.85 * material.bevel / max(material.mortar_depth, 0.5))
    drop *= bevel_share(patch)
    squared = rim * rim
    face *= 1 - squared * (0.6 * drop + (0.4 * drop) * squared)


def _hollows(patch: Patch, outline: Edge) -> Floats:
    material, dice = patch.material, patch.dice
    hollow = patch.grains(textures.pits, material.pits, mean=0.04 * material.pits)
    hollow *= patch.spread((0.7 + 0.3 * dice.porosity) * min(1, 10 * material.pits))
    if material.cracks:
        _crack(hollow, patch, outline)
    return hollow


def _crack(hollow: Floats, patch: Patch, outline: Edge) -> None:
    """Add, to some bricks, a jagged line from the top or bottom that thins as it goes, and may die out."""
    material, dice = patch.material, patch.dice
    cracked = dice.cracked < 2 * material.cracks - 1
    if not cracked.any():
        return
    points = np.flatnonzero(patch.spread(cracked))
    brick = patch.stones.index.take(points)
    x, y, down, waviness, clouds, stains = (
        field.take(points)
        for field in (patch.x, patch.y, outline.down, outline.waviness, patch.clouds, patch.stains)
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


def _mortar(patch: Patch, outline: Edge) -> tuple[Floats, Floats]:
    """Height and gaps. Mortar climbs the bricks in a fillet, except where it has shrunk away from them."""
    material, weather = patch.material, patch.weather
    height = weather.sand * (0.32 * material.mortar_grain)
    height += weather.lumps * (0.08 + 0.5 * material.mortar_grain)
    fillet = saturate(outline.inside * (1 / (0.4 * material.mortar_width + 0.5 * patch.blur_mm)) + 1)
    fillet *= fillet
    height += fillet * min(0.12 * material.mortar_width, 0.3 * material.mortar_depth)
    gap = saturate(fillet - 0.5 * weather.lumps - 1.05) * material.mortar_grain
    height -= 2.5 * gap
    return height, gap
