"""What each point of a material is like: the colour and roughness of brick and mortar, put together."""

from typing import NamedTuple

import numpy as np

from brickwall_gui.render.colour import ageing, photo
from brickwall_gui.render.colour.shades import shades, with_tint_applied
from brickwall_gui.render.colour.weathering import MATT, Component, add_weathering, near_joint
from brickwall_gui.render.form import textures
from brickwall_gui.render.form.outline import bevel_share, joint_mm
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.render.form.shape import Shape, ceiling_mm, floor_mm, shape
from brickwall_gui.sampling.arrays import Floats, blend, positive, rgb, saturate, smoothstep, tint
from brickwall_gui.sampling.sheets import Probe

PLANES = 7  # of a `Finish`
SUNKEN_SHADE = 0.7  # the share of the sky that is hidden where `Finish.sunken` is 1
_KILN_PITCH_MM = 105  # between the bricks that were stacked across another


class Finish(NamedTuple):
    """What a point of the wall is like."""

    colour: Floats  # three planes, sRGB 0..1
    height: Floats  # millimetres above the mortar
    roughness: Floats
    mortar: Floats  # the share of the pixel that is joint
    sunken: Floats  # 0..1: shade from hollows that are too fine, or too wide, for occlusion to find


def procedural_finish(patch: Patch) -> Finish:
    """Stone and mortar are each shaded at every point, and then mixed by the share that shows of each."""
    form = shape(patch)
    brick, mortar = _brick(patch, form), _mortar(patch, form)
    ageing.age_stone(brick, patch, form)
    if patch.material.mortar_smear:
        smear = _smear(patch, form)
        blend(brick.colour, mortar.colour, smear)
        blend(brick.roughness, MATT, smear)
    # A gap beside the stone is dark.
    mortar.colour[...] *= 1 - 0.55 * form.mortar.gap
    ageing.age_mortar(mortar, patch, form)
    add_weathering(patch, (brick, mortar))

    joint = 1 - form.outline.cover
    blend(brick.colour, mortar.colour, joint)
    blend(brick.roughness, mortar.roughness, joint)
    blend(brick.height, mortar.height, joint)
    if patch.material.stains:
        ageing.add_stains(brick.colour, patch)
    if patch.material.patina:  # washed paler, but for the grime under ledges that are finer than a pixel
        brick.colour[...] *= 1 + patch.material.patina * (0.1 - 0.18 * _unseen_relief(patch))
    height = brick.height.clip(floor_mm(patch.material), ceiling_mm(patch.material), out=brick.height)
    return Finish(
        saturate(brick.colour), height, saturate(brick.roughness), joint, _sunken(patch, form, joint, height)
    )


def _unseen_relief(patch: Patch) -> float:
    """0..1: how rough a material is, times the share of that which pixels of this size cannot show."""
    material, squared_mm = patch.material, patch.blur_mm**2
    depth = material.mortar_depth + 0.5 * (material.height_variation + material.fracture + material.bulge)
    return depth / (depth + 16) * squared_mm / (squared_mm + 80)


def _sunken(patch: Patch, form: Shape, joint: Floats, height: Floats) -> Floats:
    """The constants are fitted so that a small picture is as dark as a large one scaled down."""
    material, blur_mm = patch.material, patch.blur_mm
    width = joint_mm(material) + material.bevel + 0.01
    depth = material.mortar_depth + 0.2 * material.height_variation
    # A joint and its bevels are shaded by how deep they are for their width.
    steepness = depth / (depth + 0.45 * width)
    sunken = form.outline.rim * (0.6 * bevel_share(patch))
    blend(sunken, 1.0, joint)
    # Occlusion finds that by itself, unless the joint is wider than it looks or finer than a pixel.
    too_wide = min(0.5, (width - 14) / 60)
    sunken *= steepness * max(too_wide, blur_mm**2 / (blur_mm**2 + (0.8 * width) ** 2))
    # Grains and bumps shade themselves once they are finer than a pixel.
    sunken += (0.05 * material.grain + 0.003 * material.relief) * max(0, 1 - 1.2 / blur_mm)
    if material.occlusion:
        # Broad shade by depth takes the place of those dark lines.
        sunken *= 1 - 0.85 * material.occlusion
        # What is round a point lies, on the whole, at the level of the faces.
        below = positive(
            material.mortar_depth
            + 0.4 * material.bulge
            + 0.15 * (material.height_variation + material.fracture)
            - height
        )
        # Half of it comes at a depth of 30 mm, or more among bulging stones.
        below /= below + (30 + 0.4 * material.bulge)
        blend(sunken, 1.4, below * material.occlusion)
        sunken += 0.16 * material.occlusion * _unseen_relief(patch)
    return sunken


def _brick(patch: Patch, form: Shape) -> Component:
    """The stone before it ages: its shade's colour, marked, and matt where it is pitted or chipped."""
    material, outline = patch.material, form.outline
    roughness = patch.clouds * (0.02 + 0.03 * material.mottle) + material.roughness
    blend(roughness, MATT, saturate(form.hollow + outline.chip))
    exposure: Floats | float = 0.0
    if material.paint:
        # Paint wears off bevels and chips, in patches, and more off some bricks.
        edges = outline.rim * (0.9 * bevel_share(patch)) + 0.4 * outline.chip
        exposure = edges + 0.5 * patch.stains + 0.45 * patch.clouds + patch.gather(0.5 * patch.dice.wear)
    colour = np.array([patch.gather(plane[patch.stones.table.shade]) for plane in shades(material)])
    if material.photo:
        picture = photo.crop(patch, material.photo)
        colour *= picture
        form.face[...] += (picture[1] - 1).clip(-1, 1) * material.grain  # dark specks are taken for hollows
    _mark(colour, patch, form)
    return Component(colour, roughness, form.face, outline.inside, form.hollow, exposure)


def _mortar(patch: Patch, form: Shape) -> Component:
    """One colour, lighter and darker with its sand and lumps."""
    material, weather = patch.material, patch.weather
    light = weather.sand * (0.11 * material.mortar_grain) + 1
    light += weather.lumps * (0.015 + 0.05 * material.mortar_grain)
    colour = np.multiply.outer(rgb(material.mortar_colour), light)
    return Component(colour, np.full_like(light, MATT), form.mortar.height, None, form.mortar.gap, 0.0)


def _mark(colour: Floats, patch: Patch, form: Shape) -> None:
    """Break up the flat colour of the faces, in place."""
    material, outline = patch.material, form.outline
    if material.blotches:
        tint(colour, rgb(with_tint_applied(material).blotch_colour), _blotches(patch, form))

    # Each control adds to the brightness and the warmth, which are applied once.
    light, warmth = _mottling(patch, form)
    if material.streaks:
        # Pale beds are greyer, and dark ones browner.
        bands = _bands(patch, outline.waviness)
        light += bands * (0.07 * material.streaks)
        warmth -= bands * (0.05 * material.streaks)
    if material.flashing:
        flash = _flashing(patch, form)
        light += 0.2 * flash
        warmth += 0.09 * flash
    if material.edge_light:
        # Edges and chips are rubbed pale.
        rubbed = saturate(outline.rim * (1 + 0.4 * patch.clouds) * bevel_share(patch) + outline.chip)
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


def _mottling(patch: Patch, form: Shape) -> tuple[Floats, Floats]:
    """What every face has: a factor of brightness round 1, and a shift from blue to red round 0."""
    material = patch.material
    # Grains: flecks, or the face's own tone.
    if material.speckle or not material.texture:
        light = patch.grains(textures.flecks, material.grain, material.speckle)
        light += 1 + patch.texture[1] if material.texture else 1
    else:
        light = patch.texture[1] + 1
        if patch.grain:
            light += patch.grit * (0.1 * patch.grain)
    # Then clouds, paler bumps and darker hollows.
    light += patch.clouds * (0.11 * material.mottle)
    if not material.texture:
        light += form.bumps * (0.05 * material.mottle)
    if material.pits or material.cracks:
        light -= form.hollow * 0.36
    warmth = patch.stains * (0.045 * material.mottle)
    if material.texture:  # what is dark in a face is also browner
        warmth -= 0.2 * patch.texture[1]
        # Minerals lie in the stone's own beds and pores, with a definite edge.
        vein = saturate(patch.marks * 2.2 + 1.6 * patch.stains - 1.2)
        # Veins are pale on some stones and dark on others, and rusty on all.
        vein *= patch.gather(material.mottle * patch.dice.lichen)
        light += 0.2 * vein
        warmth += 0.1 * np.abs(vein)
        warmth += positive(patch.marks * patch.gather((0.02 + 0.1 * material.mottle) * patch.dice.porosity))
    return light, warmth


def _blotches(patch: Patch, form: Shape) -> Floats:
    """Some bricks escape, some are marked at one end and some all over."""
    amount, dice = patch.material.blotches, patch.dice
    # How hard the kiln burnt it: by the brick, from end to end, and in clouds.
    heat = patch.gather(1.2 * dice.scorch + (3 * amount - 1.9))
    heat += form.outline.along * patch.gather(0.9 * dice.bedding)
    heat += 0.65 * patch.stains
    heat += 0.25 * patch.clouds
    if patch.material.texture:  # iron follows the beds and the pores
        heart = saturate(form.outline.inside * (1 / 16)) - 0.6  # most are darker there than round the edge
        heat += heart * patch.gather(1 + 1.4 * dice.rounding)
        heat += 0.3 * patch.marks - (0.5 * patch.texture[0]).clip(-1, 1)
    return smoothstep(heat * 0.4 + 0.35) * min(0.8, 4 * amount)


def _flashing(patch: Patch, form: Shape) -> Floats:
    """-1 between the bricks that lay across this one in the kiln, and 1 under them."""
    dice, edge = patch.dice, form.outline
    phase = (
        patch.x * (1 / _KILN_PITCH_MM)
        + patch.gather(dice.crack_place)
        + 0.03 * patch.clouds
        + 0.04 * edge.waviness
    )
    # A triangle wave, clipped to stripes with soft sides. Only the more scorched bricks have them.
    wave = (np.abs(phase - np.floor(phase) - 0.5) * 7 - 1.5).clip(-1, 1)
    return np.asarray(wave * patch.gather(saturate(2 * dice.scorch + (4 * patch.material.flashing - 2))))


def _bands(patch: Patch, waviness: Floats) -> Floats:
    """Beds of sediment: clouds drawn out along the brick, each brick's at its own slant."""
    sheet_mm = 0.7 * patch.material.feature_size * textures.FEATURES_PER_SHEET
    # The sheet is read twenty times more slowly along a bed than across it.
    depth = patch.y + patch.x * patch.gather(0.22 * patch.dice.bedding) + waviness * (0.003 * sheet_mm)
    u = patch.x * (0.05 / sheet_mm) + patch.place[1]
    v = depth * (1 / sheet_mm) + patch.place[0]
    probe = Probe(u, v, (patch.blur_mm / sheet_mm, patch.blur_mm / sheet_mm))
    bands = probe.read(textures.clouds(probe.detail))
    bands *= patch.gather(1 + 0.6 * patch.dice.porosity)
    return bands


def _brushwork(patch: Patch, form: Shape) -> Floats:
    """Light as a painter puts it in: dabs, a fade down the face, a bright top edge and a dark lower one."""
    outline = form.outline
    dabs = patch.features(textures.dabs)
    # The bevel as one hard stroke, whose rim follows the dabs.
    edge = saturate((outline.rim + 0.12 * dabs) * 5 - 0.7) * bevel_share(patch)
    return 0.13 * dabs - outline.down * (0.1 + 0.2 * edge) - outline.along * (0.06 * edge)


def _smear(patch: Patch, form: Shape) -> Floats:
    """The share of a face that mortar and lime have clouded, most of all along its edges."""
    amount = patch.material.mortar_smear
    # It lies in clouds and hollows, near joints, and more on porous bricks.
    film = 0.6 * (patch.clouds - patch.stains) + 0.5 * patch.weather.sand - 0.35 * form.bumps
    film += 1.6 * near_joint(form.outline.inside, 14, patch.blur_mm)
    film += patch.gather(0.7 * patch.dice.porosity + (2.2 * amount - 1.5))
    if patch.material.mortar_uneven:  # where the joint is full, its mortar fades out over the face
        film += near_joint(form.outline.inside, 16, patch.blur_mm) * positive(1.6 + 1.6 * patch.weather.swell)
    if form.decay:
        # It goes with the skin.
        film -= 2 * form.decay.bared
    return smoothstep(film * 0.3) * min(0.75, 4 * amount)
