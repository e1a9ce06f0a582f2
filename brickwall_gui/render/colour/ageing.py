"""Colour that comes with age, and follows the form: patina, crusts, bared cores, stains and old mortar."""

import numpy as np

from brickwall_gui.render.colour.shades import with_tint_applied
from brickwall_gui.render.colour.weathering import MATT, Component
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.render.form.shape import Shape
from brickwall_gui.sampling.arrays import Floats, blend, rgb, saturate, tint

_GRIME, _LIME = np.array([[0.24, 0.23, 0.17], [0.74, 0.72, 0.67]], np.float32)
_USUAL_CORE = np.array([1.13, 1.07, 1.0], np.float32)  # times the colour of the skin: paler and warmer
_FRESH_MORTAR = np.array([0.66, 0.65, 0.61], np.float32)


def age_stone(stone: Component, patch: Patch, form: Shape) -> None:
    """Change the component in place."""
    material, dice, colour = with_tint_applied(patch.material), patch.dice, stone.colour
    skin = 1 - form.decay.bared if form.decay else 1.0
    if form.decay and material.erosion:
        core = _USUAL_CORE
        if material.core_colour:
            mean = np.mean([rgb(each) for each in material.palette], 0)
            core = rgb(material.core_colour) / np.maximum(mean, 0.1)
        # The core shows where the skin or the stone is gone, and in the deeper chips.
        chipped = saturate(form.outline.chip * 0.5 + 0.25 * patch.marks - 0.25) * min(1, 2 * material.erosion)
        fresh = np.maximum(np.maximum(form.decay.bared, form.decay.gone), chipped)
        for plane, gain in zip(colour, core.tolist(), strict=True):
            plane *= 1 + fresh * (gain - 1)
        blend(stone.roughness, MATT, form.decay.bared)
    for amount, shade, die, sign in (
        (material.crust, material.crust_colour, dice.crust, 1),
        (material.lichen, material.lichen_colour, dice.lichen, -1),
    ):
        if amount:
            growth = _growth(patch, amount, die, sign) * skin
            tint(colour, rgb(shade), growth)
            blend(stone.roughness, MATT, growth)
    if form.decay and material.missing:
        # Old mortar sticks to the back of a cavity.
        tint(colour, 0.6 * rgb(material.mortar_colour), form.decay.gone * saturate(0.1 + 0.3 * patch.stains))


def _growth(patch: Patch, amount: float, die: Floats, sign: int) -> Floats:
    """Specks that run together into patches, on some stones. Crust and lichen take opposite zones."""
    # By the stone, in patches on it, and by how damp the zone is.
    vigour = patch.gather(0.8 * die + (3.4 * amount - 3.1))
    vigour += patch.stains * (0.7 * sign)
    vigour += patch.weather.damp * (0.9 * sign)
    # A faint film comes before the specks.
    film = saturate(vigour * 0.14 + 0.16)
    # Even where it thrives it leaves gaps, or it would read as flat paint.
    np.minimum(vigour, 0.6 * vigour + 0.1, out=vigour)
    vigour += patch.marks * (sign * 0.85)
    if patch.material.texture:
        vigour -= patch.texture[1] * (4 * sign)  # soot lodges in hollows, and lichen sits on top
    # Specks and film together never quite hide the stone.
    specks = saturate(vigour * (1 / (1.6 + 0.05 * patch.blur_mm)) + 0.3)
    specks *= 0.78
    specks += 0.45 * film
    return saturate(specks) * min(0.92, 10 * amount)


def age_mortar(mortar: Component, patch: Patch, form: Shape) -> None:
    """Change the component in place."""
    material, weather, colour = patch.material, patch.weather, mortar.colour
    if form.mortar.fresh is not None:
        # New mortar is about halfway to cement grey.
        fresh = 0.45 * rgb(material.mortar_colour) + 0.55 * _FRESH_MORTAR
        tint(colour, fresh, 0.75 * form.mortar.fresh)
    if material.mortar_uneven:
        # Trowel marks, whose dark parts are also browner.
        light = weather.trowel_tone + 0.035 * weather.swell
        light *= min(1.2, material.mortar_uneven / 1.5)
        for plane, share in zip(colour, (0.92, 1.0, 1.1), strict=True):
            plane *= 1 + share * light
    if form.decay and material.erosion:  # the dust of crumbling stones
        dust = 0.8 * rgb(material.tint or material.palette[0])
        tint(colour, dust, saturate(form.decay.joints * (0.06 + 0.02 * weather.lumps)) * 0.6)
    if form.mortar.void is not None:  # a slit is black, and a wide gap shows the rough mortar behind
        narrow = saturate((form.outline.inside + patch.to_middle * -0.5) * (1 / 9) + 1.2)
        grime = saturate(0.4 + 0.45 * narrow - 0.25 * weather.trowel) * form.mortar.void
        tint(colour, rgb(material.dirt_colour), grime)


def wetness(damp: Floats) -> Floats:
    """0..1: dry on over a third of the wall."""
    return saturate(0.5 * damp + 0.15)


def zone_light(damp: Floats, decay: Floats) -> Floats:
    """The part of stains that is broad enough to show from afar: a change of brightness round 0."""
    return np.asarray(0.04 - 0.15 * wetness(damp) - 0.02 * decay)


def add_stains(colour: Floats, patch: Patch) -> None:
    """Zones that are warmer or greyer, darker or paler, and runs of water down the damp ones. In place."""
    material, weather, amount = patch.material, patch.weather, patch.material.stains
    # Dust of the wall's own stone and mortar settles on everything, and draws their colours together.
    dust = 0.5 * rgb(material.mortar_colour) + 0.4 * rgb(material.tint or material.palette[0])
    tint(
        colour,
        dust,
        saturate(0.24 - 0.13 * weather.damp + 0.07 * weather.lumps - 0.06 * weather.decay) * amount,
    )
    # Runs and lumps show only where it is wet.
    light = wetness(weather.damp) * (0.04 * weather.runs + 0.06 * weather.lumps)
    light += zone_light(weather.damp, weather.decay)
    light *= amount
    light += 1
    # Soot and algae take the damp zones, stone and joint alike, and lime runs down from their edges.
    grit = 0.16 * weather.lumps + 0.14 * weather.sand
    tint(colour, _GRIME, saturate(0.3 * weather.damp + 0.14 * weather.runs + grit - 0.3) * (0.5 * amount))
    tint(colour, _LIME, saturate(0.3 * (weather.decay - weather.runs) + 1.6 * grit - 0.85) * (0.7 * amount))
    # Decayed zones are browner; no zone is much bluer.
    warmth = (0.035 * weather.decay + 0.015 * weather.swell).clip(-0.015, 1) * amount
    colour[0] *= light + 0.6 * warmth
    colour[1] *= light
    colour[2] *= light - 1.3 * warmth
