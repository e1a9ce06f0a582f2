"""What comes over bricks and mortar alike: paint, then dirt, then moss."""

from typing import NamedTuple

import numpy as np

from brickwall_gui.render.form.patch import Patch
from brickwall_gui.sampling.arrays import Floats, blend, fade_in, rgb, saturate, smoothstep, tint

MATT = 0.95  # the roughness of mortar, dust and broken brick
_PAINT_ROUGHNESS = 0.72


class Component(NamedTuple):
    """The bricks or the mortar, at every point. They are mixed last, as a pixel may hold some of each."""

    colour: Floats  # three planes
    roughness: Floats
    height: Floats
    inside: Floats | None  # millimetres in from the brick's edge; None for mortar
    hollow: Floats  # 0..1 in pits, cracks and gaps
    exposure: Floats | float  # how much more a point has been worn than most; a deviation of about 1


def near_joint(inside: Floats | None, width_mm: float, blur_mm: float) -> Floats | float:
    """1 in the joint, fading to 0 at `width_mm` into the brick; spread wider and thinner by large pixels."""
    if inside is None:
        return 1.0
    spread_mm = width_mm + 0.5 * blur_mm
    near = saturate(1 - inside * (1 / spread_mm))
    near *= near
    near *= (width_mm / spread_mm) ** 1.3
    return near


def damp_stain(damp: Floats) -> Floats:
    """The share of dirt, at full strength, that damp spreads over bricks and joints alike."""
    return smoothstep(damp * 0.3 + 0.35) * 0.5


def add_weathering(patch: Patch, components: tuple[Component, ...]) -> None:
    """Change the components' colour, roughness and height in place."""
    material = patch.material
    for amount, add in ((material.paint, _add_paint), (material.dirt, _add_dirt), (material.moss, _add_moss)):
        if amount:
            add(patch, components)


def _add_paint(patch: Patch, components: tuple[Component, ...]) -> None:
    """Paint lets go in flakes, first on edges and in the damp; a thin coat also shows what is under it."""
    material, weather = patch.material, patch.weather
    peeling = 0.45 * weather.damp + 0.3 * weather.lumps + 0.15 * weather.sand
    peeling += 4.5 * material.peeling - 3 if material.peeling else -100
    # A thin coat is uneven.
    opacity = saturate(1 - (1 - material.paint) * (0.2 * weather.lumps + 1)) * fade_in(material.paint)
    for component in components:
        wear = peeling + component.exposure
        # A flake has a sharp edge, which large pixels soften.
        held = saturate(0.5 - wear * (1 / (0.1 + 0.1 * min(patch.blur_mm, 12))))
        residue = saturate(
            0.4 - 0.3 * wear - 0.16 * weather.sand + 0.6 * component.hollow
        )  # left in the pores
        # It also thins, by up to 0.3, before it lets go.
        coat = np.maximum(held, residue) * opacity * (1 - saturate(0.3 * wear + 0.6) * 0.3)
        light = 1 + 0.012 * weather.lumps - 0.25 * component.hollow
        for plane, value in zip(component.colour, rgb(material.paint_colour), strict=True):
            blend(plane, light * value, coat)
        blend(component.roughness, _PAINT_ROUGHNESS, coat)
        # A full coat is 0.35 mm thick.
        component.height[...] += held * (0.35 * material.paint)


def _add_dirt(patch: Patch, components: tuple[Component, ...]) -> None:
    """Dirt gathers within 10 mm of joints, over damp zones, and in hollows."""
    material, weather = patch.material, patch.weather
    in_joints = saturate(0.5 + 0.16 * weather.lumps + 0.2 * weather.damp)
    everywhere = damp_stain(weather.damp) * (1 + 0.3 * weather.lumps)
    for component in components:
        grime: Floats = in_joints * near_joint(component.inside, 10, patch.blur_mm)
        grime += everywhere
        grime += 0.6 * component.hollow
        grime *= material.dirt
        tint(component.colour, rgb(material.dirt_colour), saturate(grime))
        blend(component.roughness, MATT, grime)


def _add_moss(patch: Patch, components: tuple[Component, ...]) -> None:
    """Cushions start in damp joints and hollows, and creep further over the faces as the amount grows."""
    material, weather = patch.material, patch.weather
    vigour = 0.7 * weather.damp + 0.65 * weather.lumps + (3.6 * material.moss - 4.0)
    onset = fade_in(material.moss)
    red, green, blue = rgb(material.moss_colour)
    for component in components:
        growth = vigour + 2.2 * near_joint(component.inside, 2 + 24 * material.moss**2, patch.blur_mm)
        growth += 0.8 * component.hollow
        film = smoothstep(growth * 0.4 + 0.85) * (0.4 * onset)  # algae round the cushions
        thickness = saturate(0.55 * growth)
        # Single shoots fray a cushion's rim.
        growth += 0.35 * weather.sand
        cushion = saturate(growth * (1 / (0.7 + 0.05 * min(patch.blur_mm, 20))) + 0.2) * onset
        # Thick moss is brighter and greener, and stands some 2 mm high.
        light = 0.75 + 0.17 * weather.sand + 0.4 * thickness
        share = np.maximum(film, cushion)
        for plane, value in zip(component.colour, (red * (1.2 - 0.25 * thickness), green, blue), strict=True):
            blend(plane, light * value, share)
        blend(component.roughness, 1.0, share)
        component.height[...] += cushion * (0.3 + 0.25 * weather.sand + 2 * thickness)
