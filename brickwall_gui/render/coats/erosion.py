"""Erosion: edges round off and faces spall, the mortar washes out, and at last whole stones are lost."""

import numpy as np

from brickwall_gui.masonry.stones import Stones, Table
from brickwall_gui.render.coats.sample import CoatSample
from brickwall_gui.render.coats.substrate import Substrate, brightness
from brickwall_gui.sampling.arrays import Floats, blend, positive, rgb, saturate, smoothstep
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.coats.coat import stone_reach_mm
from brickwall_gui.wall.model import Mask, Wall

_FIRST_LOSS, _LOSS_SPAN = 0.72, 0.6  # a stone falls at an amount between this and that much more
_CAVITY_MM = 33.0  # behind the mortar
_CORE_COLOUR = rgb("#675d50")[:, None, None]  # the earth and rubble behind the face
_WARMTH = rgb("#18120c")[:, None, None]


def erosion(substrate: Substrate, coat: CoatSample) -> Floats:
    spalled, washed = _wear_faces(substrate, coat), _wash_joints(substrate, coat)
    if substrate.stones is None:
        # From afar, the share of the stones that are lost.
        lost = saturate((coat.amount - _FIRST_LOSS) / _LOSS_SPAN) * substrate.bare
        blend(substrate.colour, _CORE_COLOUR, lost)
        blend(substrate.sunken, 0.6, lost)
        substrate.height -= lost * _CAVITY_MM
    else:
        lost = _lose_stones(substrate, coat, substrate.stones)
    # Holes sink with the wall, or they would stand above its worn edge and shade it.
    sunk = coat.amount * (-_CAVITY_MM)
    substrate.hole_height = sunk if substrate.hole_height is None else np.minimum(sunk, substrate.hole_height)
    return np.asarray(np.maximum(np.maximum(spalled, washed), lost))


def _wear_faces(substrate: Substrate, coat: CoatSample) -> Floats:
    """Edges round off, and the skin spalls. Returns the share that has spalled."""
    noise, amount, soft, face = coat.noise, coat.amount, coat.stone_random(), substrate.face * coat.onset
    # Edges wear unevenly, and further on soft stones.
    rounding = substrate.near_joint(26) * positive(1 + 0.4 * soft + 0.4 * noise.fine + 0.3 * noise.slabs)
    # Spalling takes soft stones and worn edges first, and has an angular rim.
    decay = 4.0 * amount - 3.1 + 1.25 * soft + 0.6 * noise.broad + 0.9 * rounding
    decay += 0.25 * noise.slabs + 0.2 * noise.fine + 0.14 * noise.flakes
    spalled, scooped = substrate.step(decay * 1.6) * face, saturate(decay * 0.45)
    # Under its fired or weathered skin a stone is paler, warmer and coarser.
    core = (substrate.colour + 0.04 * (substrate.colour - brightness(substrate.colour))) * 0.94 + _WARMTH
    blend(substrate.colour, core * (1 + 0.075 * noise.grit + 0.04 * noise.fine - 0.12 * scooped), spalled)
    blend(substrate.roughness, 0.97, np.maximum(spalled, amount * face))
    # The skin is 1.8 mm thick, and the pitted scoop behind it up to 6 mm deep. Edges lose some 6 mm.
    pitting = 0.22 * noise.grit + 0.5 * noise.fine - 0.45 * noise.cushions + 0.3 * noise.flakes
    substrate.height -= spalled * (1.8 + 6 * scooped + pitting)
    substrate.height -= amount * face * (6.5 * rounding + 0.12 * noise.grit)
    return spalled


def _wash_joints(substrate: Substrate, coat: CoatSample) -> Floats:
    """Mortar goes in stretches, down to the dark core. Returns the share that is washed out."""
    noise, amount = coat.noise, coat.amount
    washing = 4.4 * amount - 1.7 + 0.8 * noise.broad + 0.4 * noise.zones + 0.35 * noise.slabs
    washed = smoothstep(washing * 0.4 + 0.1 * noise.fine) * substrate.mortar * coat.onset
    blend(substrate.colour, _CORE_COLOUR * (1 + 0.14 * noise.grit + 0.12 * noise.fine), 0.8 * washed)
    # Those stretches lie 8 to 20 mm deeper, and all other mortar up to 5 mm.
    substrate.height -= washed * (8 + 12 * amount + 1.4 * noise.fine) + substrate.mortar * amount * 5
    blend(substrate.sunken, 0.6, 0.4 * washed)
    return washed


@reach("cells", "surface")
def _roof_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    """A whole stone goes or stays by the cell above its middle."""
    eroded = any(coat.kind == "erosion" for coat in wall.coats)
    return eroded * (stone_reach_mm((frame.x.cell_mm, frame.y.cell_mm)) + (axis is frame.y) * axis.cell_mm)


def _roofed(substrate: Substrate, table: Table) -> Mask:
    """The stones with wall above them. A cavity in any other would stand black against the sky."""
    x, y, region = substrate.frame.x, substrate.frame.y, substrate.wall.region
    column = x.cell(np.floor(table.x / x.cell_mm + 1e-4).astype(np.intp))
    row = np.floor(table.y / y.cell_mm + 1e-4).astype(np.intp)
    in_hole = ~region[y.cell(row), column]  # then it is a piece's
    roofed: Mask = in_hole | (region[y.cell(row - 1), column] & (y.seamless | (row > 0)))
    if substrate.wall.settings.top:
        across, down = (
            at % axis.wall_mm if axis.seamless else at for at, axis in ((table.x, x), (table.y, y))
        )
        places, heights = np.array(substrate.wall.top_line).T
        half = (table.right - table.left) / 2
        edge = np.maximum(*(np.interp(across + side, places, heights) for side in (-half, half)))
        roofed &= down - y.cell_mm > edge
    return roofed


def _lose_stones(substrate: Substrate, coat: CoatSample, stones: Stones) -> Floats:
    """A cavity, in a ragged lining of the mortar that held the stone."""
    noise, blur_mm = coat.noise, substrate.blur_mm
    falls_at = _FIRST_LOSS + _LOSS_SPAN * (0.5 + 0.5 * coat.stone_random(1))
    gone = coat.by_stone(stones)[0][-1] * coat.strength > falls_at
    gone &= stones.gather(_roofed(substrate, stones.table))
    # Millimetres inside the cavity's ragged rim.
    inside_mm = substrate.to_joint + 2.2 * noise.fine + 2.6 * noise.slabs + 2
    lost: Floats = saturate(inside_mm / (1 + blur_mm) + 0.5) * gone * substrate.bare
    # From a ledge at half its depth, it falls within 7 mm to a lumpy back.
    depth = smoothstep(inside_mm / (7 + blur_mm))
    lumps = 3.2 * noise.broad + 2.8 * noise.slabs + 1.2 * noise.cushions + 0.5 * noise.fine + 0.2 * noise.grit
    floor = substrate.usual.bed - _CAVITY_MM / 2 + (lumps - _CAVITY_MM / 2) * depth
    blend(substrate.height, np.minimum(floor, substrate.height), lost)
    # The back is earth, with crumbs of the lost stone.
    rubble = _CORE_COLOUR * (1.15 + 0.1 * noise.grit + 0.08 * noise.fine + 0.02 * lumps)
    crumbs = substrate.step(noise.slabs + 0.5 * noise.fine - 0.8) * 0.6
    blend(rubble, substrate.colour * 0.8, crumbs)
    # A cavity is deeper than occlusion and shadows look, so its shade is put in: most under its roof.
    down = stones.spots.down.clip(-1, 1)
    shade = saturate(1.25 - inside_mm / (55 - 40 * down))
    blend(substrate.colour, rubble * (1.15 - 0.2 * shade), lost)
    blend(substrate.roughness, 1.0, lost)
    blend(substrate.sunken, saturate(0.2 + shade * (0.35 - 0.3 * down)), lost)
    blend(substrate.mortar, 1.0, lost)
    return lost
