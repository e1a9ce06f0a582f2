"""What touches do to finished stones, of any material: another colour, a lift, or a cavity."""

import numpy as np

from brickwall_gui.masonry.stones import Stones
from brickwall_gui.render.colour.finish import Finish
from brickwall_gui.render.distant import mean_looks
from brickwall_gui.render.form.outline import joint_mm
from brickwall_gui.sampling.arrays import Floats, blend, rgb, saturate, smoothstep
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.sampling.noise import over_wall
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.touches import CAVITY_MM

_OWN_LIGHT = 0.8  # the share of a face's light and shade that shows in its new colour
_RISE_MM = 8.0  # past the joint, within which mortar smeared on a face goes with its stone
_CAVITY_SIDE_MM = 9.0  # across which a cavity falls to its floor
_LUMPS_MM = {(42.0, 34.0): 3.4, (15.0, 13.0): 2.2, (5.0, 5.0): 0.9}  # of broken mortar, by their size
_MOST_LUMP_MM = 12.0


def retouch(wall: Wall, frame: Frame, finish: Finish, stones: Stones) -> None:
    """Changes the finish in place."""
    materials, count = wall.settings.materials, len(stones.table.x)
    lift, tinted, lost = np.zeros((3, count), np.float32)
    for entry, touch in stones.touches.items():
        lift[entry], tinted[entry], lost[entry] = (
            touch.lift * (not touch.lost),
            bool(touch.colour),
            touch.lost,
        )
    to_joint = np.minimum(stones.spots.to_head, stones.spots.to_bed)
    if stones.to_cut is not None:
        np.minimum(to_joint, stones.to_cut, out=to_joint)
    face = 1 - finish.mortar
    if tinted.any():
        blend(finish.colour, _new_colours(wall, finish, stones), face * stones.gather(tinted))
        saturate(finish.colour)
    if lift.any():
        joints = np.array([joint_mm(each) for each in materials], np.float32)[stones.table.material]
        inner = smoothstep((to_joint - stones.gather(joints)) * (1 / _RISE_MM))
        finish.height[...] += stones.gather(lift) * np.maximum(face, inner)
    if lost.any():
        _hollow_out(wall, frame, finish, stones, stones.gather(lost), to_joint)


def touched_pixels(stones: Stones) -> Mask:
    return np.isin(stones.index, list(stones.touches))


def _new_colours(wall: Wall, finish: Finish, stones: Stones) -> Floats:
    """Each stone's new colour, times how much lighter a point is than that stone is on the whole."""
    table, settings = stones.table, wall.settings
    colour, usual = np.zeros((3, len(table.x)), np.float32), np.ones(len(table.x), np.float32)
    shade = table.shade
    if any(material.scan for material in settings.materials):
        from brickwall_gui.render.scans.choice import shades_or_donors  # few walls need it

        shade = shades_or_donors(wall, table)
    for entry, touch in stones.touches.items():
        if touch.colour:
            material = settings.materials[table.material[entry]]
            faces, _ = mean_looks(material, (settings.cell_width_mm, settings.cell_height_mm))
            colour[:, entry], usual[entry] = rgb(touch.colour), max(faces[shade[entry], :3].mean(), 0.05)
    light = 1 + _OWN_LIGHT * (finish.colour.mean(0) / stones.gather(usual) - 1)
    return np.array([stones.gather(plane) * light for plane in colour])


def _hollow_out(
    wall: Wall, frame: Frame, finish: Finish, stones: Stones, lost: Floats, to_joint: Floats
) -> None:
    """A cavity, lined with the broken mortar that held the stone."""
    blur_mm = max(frame.pixel_mm)
    lumps = over_wall(frame, wall.settings.seed, "cavity", _LUMPS_MM).clip(-_MOST_LUMP_MM, _MOST_LUMP_MM)
    # Some of the joint breaks away with the stone, but never past its middle.
    inside_mm = to_joint - (2 + 0.5 * lumps).clip(0, 5)
    gone = lost * saturate(inside_mm * (1 / (1 + blur_mm)) + 0.5)
    depth = (CAVITY_MM - _MOST_LUMP_MM - lumps) * smoothstep(inside_mm * (1 / (_CAVITY_SIDE_MM + blur_mm)))
    blend(finish.height, (0 if stones.lift is None else stones.lift) - depth, gone)

    # It is deeper than occlusion looks, so its shade is put in: most along its sides and under its roof.
    turn = stones.gather(stones.table.turn)
    down = (stones.spots.down * np.cos(turn) + stones.spots.along * np.sin(turn)).clip(-1, 1)
    shade = saturate(1.25 - inside_mm / (55 - 40 * down))
    mortars = np.array([rgb(each.mortar_colour) for each in wall.settings.materials])[stones.table.material]
    light = 0.8 + 0.022 * lumps - 0.14 * shade
    lining = np.array([stones.gather(plane) for plane in mortars.T])
    blend(lining, finish.colour, saturate(0.45 - 0.2 * lumps) * 0.8)  # crumbs of the stone stay in it
    blend(finish.colour, lining * light, gone)
    blend(finish.sunken, saturate(0.16 + shade * (0.3 - 0.3 * down)), gone)
    blend(finish.roughness, 1.0, gone)
    blend(finish.mortar, 1.0, gone)
