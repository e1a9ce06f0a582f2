"""Erosion: edges round off and faces spall, the mortar washes out, and at last whole stones are lost."""

import numpy as np

from brickwall_gui.masonry.stones import Stones, Table
from brickwall_gui.render.coats.ground import Ground, brightness
from brickwall_gui.render.coats.spread import Spread
from brickwall_gui.sampling.arrays import Floats, blend, positive, rgb, saturate, smoothstep
from brickwall_gui.wall.model import Mask

_FIRST_LOSS, _LOSS_SPAN = 0.72, 0.6  # a stone falls at an amount between this and that much more
_CAVITY_MM = 33.0  # behind the mortar
_CORE_COLOUR = rgb("#675d50")[:, None, None]  # the earth and rubble behind the face
_WARMTH = rgb("#18120c")[:, None, None]


def erosion(ground: Ground, coat: Spread) -> Floats:
    spalled, washed = _wear_faces(ground, coat), _wash_joints(ground, coat)
    if ground.stones is None:
        lost = saturate((coat.amount - _FIRST_LOSS) / _LOSS_SPAN) * ground.bare
        blend(ground.colour, _CORE_COLOUR, lost)
        blend(ground.sunken, 0.6, lost)
        ground.height -= lost * _CAVITY_MM
    else:
        lost = _lose_stones(ground, coat, ground.stones)
    # Holes sink with the wall, or they would stand above its worn edge and shade it.
    sunk = coat.amount * (-_CAVITY_MM)
    ground.hole_height = sunk if ground.hole_height is None else np.minimum(sunk, ground.hole_height)
    return np.asarray(np.maximum(np.maximum(spalled, washed), lost))


def _wear_faces(ground: Ground, coat: Spread) -> Floats:
    grains, amount, soft, face = coat.grains, coat.amount, coat.luck(), ground.face * coat.onset
    rounding = ground.near_joint(26) * positive(1 + 0.4 * soft + 0.4 * grains.fine + 0.3 * grains.slabs)
    decay = 4.0 * amount - 3.1 + 1.25 * soft + 0.6 * grains.broad + 0.9 * rounding
    decay += 0.25 * grains.slabs + 0.2 * grains.fine + 0.14 * grains.flakes
    spalled, scooped = ground.step(decay * 1.6) * face, saturate(decay * 0.45)
    # Under its fired or weathered skin a stone is paler, warmer and coarser.
    core = (ground.colour + 0.04 * (ground.colour - brightness(ground.colour))) * 0.94 + _WARMTH
    blend(ground.colour, core * (1 + 0.075 * grains.grit + 0.04 * grains.fine - 0.12 * scooped), spalled)
    blend(ground.roughness, 0.97, np.maximum(spalled, amount * face))
    pitting = 0.22 * grains.grit + 0.5 * grains.fine - 0.45 * grains.cushions + 0.3 * grains.flakes
    ground.height -= spalled * (1.8 + 6 * scooped + pitting)
    ground.height -= amount * face * (6.5 * rounding + 0.12 * grains.grit)
    return spalled


def _wash_joints(ground: Ground, coat: Spread) -> Floats:
    grains, amount = coat.grains, coat.amount
    washing = 4.4 * amount - 1.7 + 0.8 * grains.broad + 0.4 * grains.zones + 0.35 * grains.slabs
    washed = smoothstep(washing * 0.4 + 0.1 * grains.fine) * ground.mortar * coat.onset
    blend(ground.colour, _CORE_COLOUR * (1 + 0.14 * grains.grit + 0.12 * grains.fine), 0.8 * washed)
    ground.height -= washed * (8 + 12 * amount + 1.4 * grains.fine) + ground.mortar * amount * 5
    blend(ground.sunken, 0.6, 0.4 * washed)
    return washed


def _roofed(ground: Ground, table: Table) -> Mask:
    """The stones with wall above them. A cavity in any other would stand black against the sky."""
    x, y, region = ground.frame.x, ground.frame.y, ground.wall.region
    column = x.cell(np.floor(table.x / x.cell_mm + 1e-4).astype(np.intp))
    row = np.floor(table.y / y.cell_mm + 1e-4).astype(np.intp)
    in_hole = ~region[y.cell(row), column]  # then it is a piece's
    return np.asarray(in_hole | (region[y.cell(row - 1), column] & (y.seamless | (row > 0))))


def _lose_stones(ground: Ground, coat: Spread, stones: Stones) -> Floats:
    """A cavity, in a ragged lining of the mortar that held the stone."""
    grains, blur_mm = coat.grains, ground.blur_mm
    gone = coat.by_stone(stones)[0][-1] * coat.strength > _FIRST_LOSS + _LOSS_SPAN * (
        0.5 + 0.5 * coat.luck(1)
    )
    gone &= stones.spread(_roofed(ground, stones.table))
    inside_mm = ground.to_joint + 2.2 * grains.fine + 2.6 * grains.slabs + 2
    lost: Floats = saturate(inside_mm / (1 + blur_mm) + 0.5) * gone * ground.bare
    depth = smoothstep(inside_mm / (7 + blur_mm))
    lumps = (
        3.2 * grains.broad
        + 2.8 * grains.slabs
        + 1.2 * grains.cushions
        + 0.5 * grains.fine
        + 0.2 * grains.grit
    )
    floor = ground.usual.bed - _CAVITY_MM / 2 + (lumps - _CAVITY_MM / 2) * depth
    blend(ground.height, np.minimum(floor, ground.height), lost)
    rubble = _CORE_COLOUR * (1.15 + 0.1 * grains.grit + 0.08 * grains.fine + 0.02 * lumps)
    blend(rubble, ground.colour * 0.8, ground.step(grains.slabs + 0.5 * grains.fine - 0.8) * 0.6)  # crumbs
    # A cavity is deeper than occlusion and shadows look, so its shade is put in: most under its roof.
    down = stones.spots.down.clip(-1, 1)
    shade = saturate(1.25 - inside_mm / (55 - 40 * down))
    blend(ground.colour, rubble * (1.15 - 0.2 * shade), lost)
    blend(ground.roughness, 1.0, lost)
    blend(ground.sunken, saturate(0.2 + shade * (0.35 - 0.3 * down)), lost)
    blend(ground.mortar, 1.0, lost)
    return lost
