"""Colour and roughness: the bare brick, its mortar, and the paint, dirt and moss that come over both."""

from typing import NamedTuple

import numpy as np

from brickwall_gui.render import photo, textures
from brickwall_gui.render.arrays import Floats, blend, positive, rgb, saturate, smoothstep, tint
from brickwall_gui.render.patch import Patch
from brickwall_gui.render.shades import shades
from brickwall_gui.render.shape import FLOOR_MM, Shape, ceiling_mm, joint_mm, shape
from brickwall_gui.render.sheets import Probe
from brickwall_gui.wall.materials import Material

_MORTAR_ROUGHNESS = 0.95
_PAINT_ROUGHNESS = 0.72


class Finish(NamedTuple):
    """What a point of the wall is like."""

    colour: Floats  # three planes, sRGB 0..1
    height: Floats  # millimetres above the mortar
    roughness: Floats
    mortar: Floats  # the share of the pixel that is joint
    sunken: Floats  # shade from joints too fine for the heights to show; see `unseen_depth`


def unseen_depth(material: Material, blur_mm: float) -> float:
    """0..1: how deep a joint is for its width, as far as pixels of this size lose it."""
    width = joint_mm(material) + 0.5 * material.bevel + 0.01
    depth = material.mortar_depth + 0.2 * material.height_variation
    return depth / (depth + 0.6 * width) * blur_mm**2 / (blur_mm**2 + (0.7 * width) ** 2)


def finish(patch: Patch) -> Finish:
    material = patch.material
    form = shape(patch)
    colour = _brick_colour(patch, form)
    roughness = patch.clouds * (0.02 + 0.03 * material.mottle) + material.roughness
    blend(roughness, _MORTAR_ROUGHNESS, saturate(form.hollow + form.outline.chip))
    mortar = 1 - form.outline.cover
    done = Finish(colour, form.height, roughness, mortar, mortar * unseen_depth(material, patch.blur_mm))
    _add_mortar(done, patch, form)
    if material.paint:
        _add_paint(done, patch, form)
    if material.dirt:
        _add_dirt(done, patch, form)
    if material.moss:
        _add_moss(done, patch, form)
    done.height.clip(FLOOR_MM, ceiling_mm(material), out=done.height)
    saturate(colour)
    saturate(roughness)
    return done


def _brick_colour(patch: Patch, form: Shape) -> Floats:
    material, outline = patch.material, form.outline
    colour = np.array([patch.spread(plane[patch.shade]) for plane in shades(material).colour])
    if material.photo:
        colour *= photo.crop(patch, material.photo)
    if material.blotches:
        tint(colour, rgb(material.blotch_colour), _blotches(patch, form))

    light = patch.grains.read(textures.flecks(material.grain, material.speckle))
    light += 1
    light += patch.clouds * (0.11 * material.mottle)
    light += form.bumps * (0.05 * material.mottle)
    light -= form.hollow * 0.36
    warmth = patch.stains * (0.045 * material.mottle)
    if material.streaks:
        bands = _bands(patch, outline.waviness)
        light += bands * (0.07 * material.streaks)
        warmth -= bands * (0.05 * material.streaks)
    if material.edge_light:
        rubbed = saturate(outline.rim * (1 + 0.4 * patch.clouds) + outline.chip)
        light += rubbed * (0.45 * material.edge_light)
    if material.brushwork:
        painted = _brushwork(patch, form) * material.brushwork
        light += painted
        warmth += 0.35 * painted
    colour[0] *= light + 0.5 * warmth
    colour[1] *= light
    colour[2] *= light - warmth
    pale = positive(light - 1.05)  # what is much paler than the brick is also greyer: quartz, lime, dust
    blend(colour[1], colour[0], 0.4 * pale)
    blend(colour[2], colour[0], 0.4 * pale)
    return colour


def _blotches(patch: Patch, form: Shape) -> Floats:
    """Some bricks escape, some are marked at one end and some all over."""
    amount, dice = patch.material.blotches, patch.dice
    heat = patch.spread(1.2 * dice.scorch + (3 * amount - 1.9))
    heat += form.outline.along * patch.spread(0.9 * dice.bedding)
    heat += 0.65 * patch.stains
    heat += 0.25 * patch.clouds
    return smoothstep(heat * 0.4 + 0.35) * min(0.8, 4 * amount)


def _bands(patch: Patch, waviness: Floats) -> Floats:
    """Beds of sediment: clouds drawn out along the brick, each brick's at its own slant."""
    sheet_mm = 0.7 * patch.material.feature_size * textures.FEATURES_PER_SHEET
    depth = patch.y + patch.x * patch.spread(0.22 * patch.dice.bedding) + waviness * (0.003 * sheet_mm)
    u = patch.x * (0.05 / sheet_mm) + patch.place[1]
    v = depth * (1 / sheet_mm) + patch.place[0]
    footprint = (0.05 * patch.pixel_mm[0] / sheet_mm, patch.blur_mm / sheet_mm)
    return Probe(u, v, footprint).read(textures.clouds()) * patch.spread(1 + 0.6 * patch.dice.porosity)


def _brushwork(patch: Patch, form: Shape) -> Floats:
    """Light as a painter puts it in: dabs, a fade down the face, a bright top edge and a dark lower one."""
    outline = form.outline
    dabs = patch.features.read(textures.dabs())
    edge = saturate((outline.rim + 0.12 * dabs) * 5 - 0.7)
    return 0.13 * dabs - outline.down * (0.1 + 0.2 * edge) - outline.along * (0.06 * edge)


def _near_joint(patch: Patch, form: Shape, width_mm: float) -> Floats:
    """1 in the joint, fading to 0 at `width_mm` into the brick; spread wider and thinner by large pixels."""
    spread_mm = width_mm + 0.5 * patch.blur_mm
    near = saturate(1 - form.outline.inside * (1 / spread_mm))
    near *= near * (width_mm / spread_mm)
    return np.maximum(near, 1 - form.outline.cover)


def _add_mortar(done: Finish, patch: Patch, form: Shape) -> None:
    material, weather = patch.material, patch.weather
    share = done.mortar
    if material.mortar_smear:
        film = 0.6 * patch.clouds - 0.6 * patch.stains + 0.5 * weather.sand - 0.35 * form.bumps
        film += 1.6 * _near_joint(patch, form, 14) + patch.spread(0.7 * patch.dice.porosity)
        film = smoothstep((film + (2.2 * material.mortar_smear - 1.5)) * 0.3)
        share = share + film * form.outline.cover * min(0.75, 4 * material.mortar_smear)
    light = weather.sand * (0.11 * material.mortar_grain) + 1
    light += weather.lumps * (0.015 + 0.05 * material.mortar_grain)
    light -= 0.6 * form.gap
    for plane, value in zip(done.colour, rgb(material.mortar_colour), strict=True):
        blend(plane, light * value, share)
    blend(done.roughness, _MORTAR_ROUGHNESS, share)


def _add_paint(done: Finish, patch: Patch, form: Shape) -> None:
    """Paint lets go in flakes, first on edges and in the damp; a thin coat also shows what is under it."""
    material, weather = patch.material, patch.weather
    wear = 0.5 * patch.stains + 0.45 * patch.clouds + 0.9 * form.outline.rim + 0.4 * form.outline.chip
    wear += patch.spread(0.5 * patch.dice.wear)
    wear *= form.outline.cover
    wear += 0.5 * weather.damp + 0.3 * weather.lumps + 0.15 * weather.sand
    wear += 4.5 * material.peeling - 3 if material.peeling else -100
    held = saturate(0.5 - wear * (1 / (0.1 + 0.12 * min(patch.blur_mm, 12))))
    thinness = saturate(0.3 * wear + 0.6) * (0.3 * form.outline.cover) + (1 - material.paint) * (
        0.2 * patch.clouds + 1
    )
    residue = saturate(0.4 - 0.3 * wear - 0.16 * patch.grit + 0.6 * form.hollow)  # left in the pores
    coat = np.maximum(held, residue) * saturate(1 - thinness) * min(1, 10 * material.paint)
    light = 1 + 0.012 * weather.lumps - 0.25 * form.hollow
    for plane, value in zip(done.colour, rgb(material.paint_colour), strict=True):
        blend(plane, light * value, coat)
    blend(done.roughness, _PAINT_ROUGHNESS, coat)
    done.height[...] += held * (0.35 * material.paint)


def damp_stain(damp: Floats) -> Floats:
    """The share of dirt, at full strength, that damp spreads over bricks and joints alike."""
    return smoothstep(damp * 0.3 + 0.35) * 0.5


def _add_dirt(done: Finish, patch: Patch, form: Shape) -> None:
    material, weather = patch.material, patch.weather
    grime: Floats = _near_joint(patch, form, 10) * saturate(0.55 + 0.16 * weather.lumps + 0.2 * weather.damp)
    grime += 0.6 * form.hollow * form.outline.cover
    grime += damp_stain(weather.damp) * (1 + 0.25 * weather.lumps - 0.25 * form.bumps * form.outline.cover)
    grime = saturate(grime * material.dirt)
    tint(done.colour, rgb(material.dirt_colour), grime)
    blend(done.roughness, _MORTAR_ROUGHNESS, grime)


def _add_moss(done: Finish, patch: Patch, form: Shape) -> None:
    material, weather = patch.material, patch.weather
    growth = (
        2.2 * _near_joint(patch, form, 2 + 24 * material.moss**2) + 0.8 * form.hollow * form.outline.cover
    )
    growth += 0.7 * weather.damp + 0.65 * weather.lumps + (3.6 * material.moss - 4.0)
    film = smoothstep(growth * 0.4 + 0.85) * min(0.4, 3 * material.moss)  # algae round the cushions
    thickness = saturate(0.55 * growth)
    growth += 0.35 * weather.sand
    cushion = saturate(growth * (1 / (0.7 + 0.05 * min(patch.blur_mm, 20))) + 0.2) * min(
        1, 10 * material.moss
    )
    light = 0.75 + 0.17 * weather.sand + 0.4 * thickness
    share = np.maximum(film, cushion)
    red, green, blue = rgb(material.moss_colour)
    for plane, value in zip(done.colour, (red * (1.2 - 0.25 * thickness), green, blue), strict=True):
        blend(plane, light * value, share)
    blend(done.roughness, 1.0, share)
    done.height[...] += cushion * (0.3 + 0.25 * weather.sand + 2 * thickness)
