"""Coats that people put on: paint, plaster, and the colours of a mosaic."""

import numpy as np

from brickwall_gui.render.coats.ground import Ground, brightness
from brickwall_gui.render.coats.spread import Spread
from brickwall_gui.sampling.arrays import Floats, blend, positive, rgb, saturate, smoothstep

_PAINT_ROUGHNESS = 0.62
_SKIM_MM, _BASE_MM = 2.5, 7.5  # plaster's smooth top coat, and the sandy one under it
_BASE_COLOUR = rgb("#a39a88")[:, None, None]


def paint(ground: Ground, coat: Spread) -> Floats:
    """Thin paint shows the stone, and lets go first of edges, mortar and the stones that took it worst."""
    grains, amount, hollow = coat.grains, coat.amount, ground.hollow()
    wear = 0.5 * grains.broad + 0.35 * grains.zones + 0.25 * grains.streaks + 0.4 * grains.fine
    wear += (
        1.5 * ground.near_joint(9) - 0.7 * ground.mortar + (0.55 * coat.luck() - 0.5 * hollow) * ground.face
    )
    wear += 2.6 - (3.6 + 2.6 * amount) * amount
    held = ground.step(-wear - 0.45 * grains.flakes - 0.16 * grains.grit)
    in_pores = saturate(0.42 - 0.13 * wear + 0.17 * grains.grit) * saturate(1.4 * amount)
    body = saturate(0.2 + 0.8 * amount + (1.02 - amount) * (0.16 * grains.grit - 0.1 * wear))
    # The edge of a letter is a film that falls off within a pixel, and must stay smooth.
    edge = saturate(coat.painted * 1.6) * min(1.0, 7 * coat.strength)
    cover: Floats = np.maximum(held * body, in_pores) * edge
    light = 1 + 0.018 * grains.broad + 0.012 * grains.fine + 0.012 * grains.grit - 0.05 * positive(hollow)
    blend(ground.colour, coat.colour * light, cover)
    blend(ground.roughness, _PAINT_ROUGHNESS + 0.3 * (1 - amount), cover)
    ground.height += held * edge * amount * 0.35
    return cover


def plaster(ground: Ground, coat: Spread) -> Floats:
    """Two layers that break at different places, and what stays in the joints where both have fallen."""
    grains, amount = coat.grains, coat.inset_amount()
    hold = (amount - 0.5) * 7.5 + 0.6 * grains.swells + 0.5 * grains.zones + 0.1 * grains.broad
    hold += 20 * positive(amount - 0.85) - 2 * (1 - coat.onset)  # at both ends, the film has the last word
    # Where the film falls steeply, noise in the amount hardly moves the rim, so it is moved by millimetres.
    per_mm = 7.5 * np.minimum(coat.steepness(), 0.009)
    hold += per_mm * (20 * grains.swells + 11 * grains.slabs + 7 * grains.broad - 8)
    base_hold = hold + 0.17 * grains.slabs + 0.04 * grains.flakes + 0.03 * grains.fine
    base_hold += 0.22 * ground.near_joint(14) + 0.012 * grains.grit
    skim_hold = hold - 0.55 + 0.24 * grains.slabs + 0.02 * grains.flakes - 0.2 * grains.broad
    skim_hold -= per_mm * positive(14 - 12 * grains.broad - 6 * grains.slabs)
    base = ground.step(base_hold * 5, 0.05) * coat.onset
    skim = ground.step(skim_hold * 5, 0.05) * base

    sand = _BASE_COLOUR * (1 + 0.1 * grains.grit + 0.05 * grains.fine + 0.03 * grains.broad)
    remains = hold + 1.3 * ground.near_joint(20) + 0.6 * grains.fine + 0.45 * grains.grit
    blend(ground.colour, sand * 1.12, smoothstep(remains * 0.3 + 0.42) * coat.onset * 0.62)
    blend(ground.colour, sand, base)

    weak = saturate(1.15 - 0.28 * skim_hold)  # near the rim it is stained and cracked
    width = 0.012 + 0.008 * ground.blur_mm
    cracks = saturate(1 - np.abs(grains.swells + 0.035 * grains.fine + 0.08 * grains.broad) / width)
    cracks *= saturate(weak - 0.45 * grains.zones + 0.1) * (0.022 / (0.01 + width))
    top = coat.colour * (1 + 0.02 * grains.grit + 0.014 * grains.fine + 0.02 * grains.zones - 0.5 * cracks)
    pits = ground.step(-grains.fine - 0.6 * grains.grit + 0.3 * grains.broad - 2.6, 0.6)
    top *= 1 + 0.012 * grains.broad + 0.008 * grains.slabs - 0.25 * pits
    stain = saturate(0.1 + 0.22 * weak + 0.035 * grains.streaks - 0.07 * grains.broad + 0.04 * grains.fine)
    stain += 0.16 * ground.step(grains.broad + 0.4 * grains.fine - 0.7, 0.5)
    blend(top, top * _BASE_COLOUR * 1.15, stain)
    blend(ground.colour, top, skim)
    blend(ground.roughness, 0.97 - 0.13 * skim, base)

    # A trowel leaves a plane, through which only the highest stones show.
    plane = ground.plane + 0.35 * grains.zones + 0.4 * grains.broad + 0.7 * grains.swells
    rough = (0.3 * grains.grit + 0.45 * grains.fine) * (1 - skim) + (0.08 * grains.grit + 0.1 * grains.fine)
    surface = (
        plane + _BASE_MM * saturate(0.45 + base_hold * 3) + rough + skim * (_SKIM_MM - 1.2 * cracks - pits)
    )
    blend(ground.height, np.maximum(surface, ground.height + 0.6), base)
    ground.sunken *= 1 - base
    ground.mortar *= 1 - base
    ground.bare = ground.bare * (1 - base)
    return base


def mosaic(ground: Ground, coat: Spread) -> Floats:
    """Each stone takes the colour at its middle, and keeps its own light and shade."""
    planes, taken = coat.planes, coat.painted
    if ground.stones is not None:
        middles, small = coat.by_stone(ground.stones)
        planes = middles + planes * (1 - small)
        taken = saturate(planes[-1] * 8 - 3.5)
    shade = 0.3 + 0.7 * brightness(ground.colour) / np.maximum(ground.usual.brightness, 0.05)
    cover: Floats = taken * coat.strength * ground.face
    blend(ground.colour, coat.colour_of(planes) * shade, cover)
    return cover
