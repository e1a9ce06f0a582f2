"""The outline of each stone within its joints, and the bevel along it."""

import math
from typing import NamedTuple

import numpy as np

from brickwall_gui.masonry.stones import FAR
from brickwall_gui.render.form import textures
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.sampling.arrays import Floats, positive, saturate
from brickwall_gui.sampling.hashing import draws
from brickwall_gui.wall.materials.material import Material

_LARGEST_CUT_MM = 110.0  # so that a lintel loses no more of a corner than a boulder does
_LEAST_GAP_MM = 0.7


class Edge(NamedTuple):
    along: Floats  # -1..1 from the brick's left to its right
    down: Floats
    inside: Floats  # millimetres in from the brick's edge; negative in the joint
    rim: Floats  # 1 at the edge, 0 where the bevel ends; see `bevel_share`
    chip: Floats  # millimetres that a chip has taken off
    cover: Floats  # the share of the pixel that is brick
    waviness: Floats  # the noise that bends the edge


def joint_mm(material: Material) -> float:
    """The mean width of a joint."""
    return material.mortar_width + 0.6 * material.wobble


def bevel_share(patch: Patch) -> float:
    """A bevel finer than a pixel is drawn wider, and what it does must be weakened by this much."""
    return patch.material.bevel / math.hypot(patch.material.bevel, 0.7 * patch.blur_mm)


def outline(patch: Patch) -> Edge:
    material, dice, gather = patch.material, patch.dice, patch.gather
    to_cut, to_hole = patch.stones.to_cut, patch.stones.to_hole
    _, _, along, down, to_head, to_bed = patch.stones.spots

    # Distances inside the stone's four sides, which lie back from the middles of the joints.
    waviness = -patch.rock if material.texture else patch.features(textures.wobble)
    inset_x, inset_y = _insets(patch, waviness, along, down)
    inside_x, inside_y = to_head - inset_x, to_bed - inset_y
    # Corners are rounded, and on angular stone also cut across.
    room = np.maximum(patch.room - joint_mm(material) / 2, 0.1)
    radius = gather(np.minimum(material.corner_radius * (1 + 0.4 * dice.rounding), room))
    corner = _corner(inside_x, inside_y, radius)
    square = np.minimum(inside_x, inside_y)
    is_polygon = None
    if (to_outline := patch.stones.to_outline) is not None:  # masonry has rounded these
        is_polygon = to_outline < FAR
        # Sides at any slant share one inset, or it would step where upright turns into level.
        inset = 0.5 * (inset_x + inset_y)
        inset_x, inset_y = np.where(is_polygon, inset, inset_x), np.where(is_polygon, inset, inset_y)
        inside_x, inside_y = to_head - inset_x, to_bed - inset_y
        square = np.minimum(inside_x, inside_y)
        np.copyto(corner, square - (to_outline - inset), where=is_polygon)
    if material.angular:
        corner = square - _cut_corners(square - corner, patch, radius, inset_y)
    inside = square - corner
    if to_cut is not None:
        inside_cut = to_cut - 0.5 * (inset_x + inset_y)
        np.minimum(inside, inside_cut, out=inside)
    # Chips and breaks eat into that outline.
    chip, loss = _breaks(patch, inside, inside_x - inside_y)
    if material.ragged:  # a frayed edge that reached the middle of its joint would be cut into fins there
        np.maximum(loss, inside - 2 * (patch.to_middle - _LEAST_GAP_MM), out=loss)
    corner += loss
    inside -= loss

    if material.chips:
        corner -= patch.grit * (0.5 * material.grain * material.grain_size * material.chips**0.5)  # crumbs
    # The share of the pixel that the upright joint, the level one and any cut leave.
    cover = _cover(inside_x - corner, to_head, patch.pixel_mm[0], material)
    cover *= _cover(inside_y - corner, to_bed, patch.pixel_mm[1], material)
    if to_cut is not None:
        np.minimum(cover, _cover(inside_cut - loss, to_cut, patch.blur_mm, material), out=cover)
        cover *= saturate(to_cut * (1 / patch.blur_mm) + 1)  # beyond the cut no stone mirrors this one

    # One over the bevel's width, which is never much less than a pixel.
    bevel = gather(1 / np.hypot(np.minimum(material.bevel, room), 0.7 * patch.blur_mm))
    if material.ragged:  # sharp along one stretch and worn along the next
        bevel *= (1.15 + patch.stains * min(0.7, 0.3 * material.ragged)).clip(0.45, 2)
    rim = _rim(inside_x, inside_y, inside, bevel, material)
    if is_polygon is not None:
        np.copyto(rim, saturate(1 - inside * bevel), where=is_polygon)
    if to_hole is not None:
        np.maximum(rim, 1 - to_hole * np.maximum(bevel, 2 / min(patch.cell_mm)), out=rim)
    return Edge(along, down, inside, rim, chip, cover, waviness)


def _cut_corners(inside: Floats, patch: Patch, radius: Floats, inset: Floats) -> Floats:
    """The distance inside the outline once a straight cut has gone across each corner.

    A cut that runs far along one side and little along the other makes the stone taper.
    """
    table, (_, _, along, down, _, _) = patch.stones.table, patch.stones.spots
    half_x, half_y = (
        np.maximum(side / 2, 1) for side in (table.right - table.left, table.bottom - table.top)
    )
    dice = 0.5 + 0.5 * draws(table.hashes ^ np.uint32(0x68E31DA4), 8).reshape(4, 2, -1)
    rounding = radius + 0.01
    for (sign_x, sign_y), (slant, size) in zip(((1, 1), (-1, 1), (1, -1), (-1, -1)), dice, strict=True):
        # The cut's two legs, as shares of the half sides. Most cuts are small.
        reach = patch.material.angular * (0.4 + 1.4 * size * size)
        run = np.minimum(half_x, 2 * _LARGEST_CUT_MM) * reach * (0.12 + slant * slant)
        rise = np.minimum(half_y, _LARGEST_CUT_MM) * reach * (0.12 + (1 - slant) ** 2)
        length = np.hypot(run, rise) + 1e-6
        # The distance inside the cut's line.
        cut = patch.gather((half_x * rise + half_y * run - run * rise) / length) - inset
        cut -= along * patch.gather(sign_x * half_x * rise / length)
        cut -= down * patch.gather(sign_y * half_y * run / length)
        # A smooth minimum rounds the two new corners.
        shared = positive(rounding - np.abs(inside - cut))
        np.minimum(inside, cut, out=inside)
        inside -= shared * shared / (4 * rounding)
    return inside


def _breaks(patch: Patch, inside: Floats, off_corner: Floats) -> tuple[Floats, Floats]:
    """The millimetres that chips have taken off the face, and off the outline."""
    material, wear = patch.material, patch.dice.wear
    if not (material.chips or material.ragged):
        return np.zeros_like(inside), np.zeros_like(inside)
    chip: Floats | float = 0.0
    loss: Floats | float = 0.0
    cornered = 1 + saturate(1 - np.abs(off_corner) * (4 / material.feature_size))  # corners suffer most
    # A chip's floor slopes up from the edge. Large pixels average that away.
    depth, slope = inside.clip(0, np.inf), 0.55 / (1 + (patch.blur_mm / 9) ** 2)
    if material.chips:
        # A chip scars the face as far in as it reaches, and takes 0.3 of that off the outline.
        reach = patch.features(textures.chips, material.chips)
        reach *= patch.gather((1 + 0.5 * wear) * (material.feature_size * min(1, 8 * material.chips)))
        scar = positive(reach * cornered - depth)
        chip, loss = scar * slope, 0.3 * scar
    if material.ragged:
        # Bites out of a rough edge, less on small stones.
        ragged = np.minimum(material.ragged * (1 + 0.5 * wear), 0.25 * patch.room)
        bite = (-0.25 - patch.rock).clip(0, 1.3)  # the edge breaks where the rock is scooped
        bite *= 1 + (cornered - 1) * saturate(1 - depth * (1 / 18))  # or it would cut a cross in the face
        bite *= patch.gather(ragged)
        chip += positive(2.3 * bite - depth) * (1.1 * slope)
        loss += 0.55 * bite
        # Fine fraying, and mortar that laps over the edge.
        fray = patch.marks * 0.1 - (0.3 + 0.3 * patch.weather.trowel).clip(0, 3)
        if material.texture:  # beds and pits run out to the edge
            fray += patch.texture[0] * 0.6
        loss -= fray * patch.gather(np.sqrt(ragged))
    return np.asarray(chip), np.asarray(loss)


def _insets(patch: Patch, waviness: Floats, along: Floats, down: Floats) -> list[Floats]:
    """Millimetres from the middle of the nearest upright joint, and level one, to the brick's edge.

    Every brick is a little short, thin and askew, which is what makes joints uneven.
    """
    material, dice, wobble = patch.material, patch.dice, patch.material.wobble
    # Half the joint, on a wavy line, with crumbs where the brick chips.
    shared = waviness * (0.5 * wobble) + (material.mortar_width / 2 + 0.2 * wobble)
    if material.chips:
        shared += patch.clouds * (0.5 * material.grain * material.chips)
    # Skew moves two opposite corners in, and the other two out.
    skew = patch.gather(dice.skew * (0.6 * wobble)) * along * down
    insets = [
        shared + skew + patch.gather(dice.shrink_x * (0.7 * wobble)),
        shared - skew + patch.gather(dice.shrink_y * (0.3 * wobble)),
    ]
    if material.ragged:  # and is set a little high or low
        insets[1] += down * patch.gather(dice.crack_place * (0.7 * wobble))
    if material.angular:  # each side leans its own way
        lean = draws(patch.stones.table.hashes ^ np.uint32(0x2F6B3A1D), 4)
        # Squared, so that most lean little. Opposite sides lean together, and a little apart.
        lean *= np.abs(lean) * (material.angular * np.minimum(patch.room, _LARGEST_CUT_MM))
        for inset, (both, apart), side, length in zip(
            insets, (0.3 * lean[:2], 0.13 * lean[2:]), (along, down), (down, along), strict=True
        ):
            slant = patch.gather(both) + patch.gather(apart) * side
            inset += 0.8 * np.abs(slant) - slant * length
    # An edge bends away as it nears the middle of the joint, where it would be cut off flat.
    return [0.5 * (inset + np.sqrt(inset * inset + 0.8 * wobble * wobble)) for inset in insets]


def _corner(inside_x: Floats, inside_y: Floats, radius: Floats) -> Floats:
    """How much nearer the edge a point is for the corner being round."""
    x, y = positive(radius - inside_x), positive(radius - inside_y)
    nearer: Floats = np.sqrt(x * x + y * y) - np.maximum(x, y)
    return nearer


def _cover(inside: Floats, to_middle: Floats, pixel_mm: float, material: Material) -> Floats:
    """The share of a pixel that the joint on one axis leaves, taking the next brick as this one's mirror."""
    # However far the stone strays, some of the joint is left.
    half_joint = (to_middle - inside).clip(0.15 * material.mortar_width, np.inf)
    own = saturate((to_middle - half_joint) * (1 / pixel_mm) + 0.5)
    if pixel_mm > 0.3 * material.mortar_width:
        # A large pixel sees over the joint to the next brick.
        own += saturate(0.5 - (np.maximum(to_middle, 0) + half_joint) * (1 / pixel_mm))
    return own


def _rim(inside_x: Floats, inside_y: Floats, inside: Floats, per_bevel: Floats, material: Material) -> Floats:
    """The two bevels meet in a curve as round as the corner, which leaves no crease running in from it."""
    squareness = 1 - min(1, material.corner_radius / max(material.bevel, 0.1)) ** 3
    x, y = saturate(1 - inside_x * per_bevel), saturate(1 - inside_y * per_bevel)
    x *= x
    x += y * y * (1 - squareness * x)
    return saturate(np.maximum(np.sqrt(x), 1 - inside * per_bevel))
