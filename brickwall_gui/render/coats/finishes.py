"""Coats that people put on: paint, plaster, and the colours of a mosaic."""

import numpy as np

from brickwall_gui.render.coats.sample import CoatSample
from brickwall_gui.render.coats.substrate import Substrate, brightness
from brickwall_gui.sampling.arrays import Floats, blend, positive, rgb, saturate, smoothstep

_PAINT_ROUGHNESS = 0.62
_SKIM_MM, _BASE_MM = 2.5, 7.5  # plaster's smooth top coat, and the sandy one under it
_BASE_COLOUR = rgb("#a39a88")[:, None, None]


def paint(substrate: Substrate, coat: CoatSample) -> Floats:
    """Thin paint shows the stone, and lets go first of edges, mortar and the stones that took it worst."""
    noise, amount, hollow = coat.noise, coat.amount, substrate.hollow()
    wear = 0.5 * noise.broad + 0.35 * noise.zones + 0.25 * noise.streaks + 0.4 * noise.fine
    wear += (
        1.5 * substrate.near_joint(9)
        - 0.7 * substrate.mortar
        + (0.55 * coat.stone_random() - 0.5 * hollow) * substrate.face
    )
    wear += 2.6 - (3.6 + 2.6 * amount) * amount
    held = substrate.step(-wear - 0.45 * noise.flakes - 0.16 * noise.grit)
    in_pores = saturate(0.42 - 0.13 * wear + 0.17 * noise.grit) * saturate(1.4 * amount)
    body = saturate(0.2 + 0.8 * amount + (1.02 - amount) * (0.16 * noise.grit - 0.1 * wear))
    # The edge of a letter is a film that falls off within a pixel, and must stay smooth.
    edge = saturate(coat.painted * 1.6) * min(1.0, 7 * coat.strength)
    cover: Floats = np.maximum(held * body, in_pores) * edge
    light = 1 + 0.018 * noise.broad + 0.012 * noise.fine + 0.012 * noise.grit - 0.05 * positive(hollow)
    blend(substrate.colour, coat.colour * light, cover)
    blend(substrate.roughness, _PAINT_ROUGHNESS + 0.3 * (1 - amount), cover)
    substrate.height += held * edge * amount * 0.35
    return cover


def plaster(substrate: Substrate, coat: CoatSample) -> Floats:
    """Two layers that break at different places, and what stays in the joints where both have fallen."""
    noise, amount = coat.noise, coat.inset_amount()
    hold = (amount - 0.5) * 7.5 + 0.6 * noise.swells + 0.5 * noise.zones + 0.1 * noise.broad
    hold += 20 * positive(amount - 0.85) - 2 * (1 - coat.onset)  # at both ends, the film has the last word
    # Where the film falls steeply, noise in the amount hardly moves the rim, so it is moved by millimetres.
    per_mm = 7.5 * np.minimum(coat.steepness(), 0.009)
    hold += per_mm * (20 * noise.swells + 11 * noise.slabs + 7 * noise.broad - 8)
    base_hold = hold + 0.17 * noise.slabs + 0.04 * noise.flakes + 0.03 * noise.fine
    base_hold += 0.22 * substrate.near_joint(14) + 0.012 * noise.grit
    skim_hold = hold - 0.55 + 0.24 * noise.slabs + 0.02 * noise.flakes - 0.2 * noise.broad
    skim_hold -= per_mm * positive(14 - 12 * noise.broad - 6 * noise.slabs)
    base = substrate.step(base_hold * 5, 0.05) * coat.onset
    skim = substrate.step(skim_hold * 5, 0.05) * base

    sand = _BASE_COLOUR * (1 + 0.1 * noise.grit + 0.05 * noise.fine + 0.03 * noise.broad)
    remains = hold + 1.3 * substrate.near_joint(20) + 0.6 * noise.fine + 0.45 * noise.grit
    blend(substrate.colour, sand * 1.12, smoothstep(remains * 0.3 + 0.42) * coat.onset * 0.62)
    blend(substrate.colour, sand, base)

    weak = saturate(1.15 - 0.28 * skim_hold)  # near the rim it is stained and cracked
    width = 0.012 + 0.008 * substrate.blur_mm
    cracks = saturate(1 - np.abs(noise.swells + 0.035 * noise.fine + 0.08 * noise.broad) / width)
    cracks *= saturate(weak - 0.45 * noise.zones + 0.1) * (0.022 / (0.01 + width))
    top = coat.colour * (1 + 0.02 * noise.grit + 0.014 * noise.fine + 0.02 * noise.zones - 0.5 * cracks)
    pits = substrate.step(-noise.fine - 0.6 * noise.grit + 0.3 * noise.broad - 2.6, 0.6)
    top *= 1 + 0.012 * noise.broad + 0.008 * noise.slabs - 0.25 * pits
    stain = saturate(0.1 + 0.22 * weak + 0.035 * noise.streaks - 0.07 * noise.broad + 0.04 * noise.fine)
    stain += 0.16 * substrate.step(noise.broad + 0.4 * noise.fine - 0.7, 0.5)
    blend(top, top * _BASE_COLOUR * 1.15, stain)
    blend(substrate.colour, top, skim)
    blend(substrate.roughness, 0.97 - 0.13 * skim, base)

    # A trowel leaves a plane, through which only the highest stones show.
    plane = substrate.plane + 0.35 * noise.zones + 0.4 * noise.broad + 0.7 * noise.swells
    rough = (0.3 * noise.grit + 0.45 * noise.fine) * (1 - skim) + (0.08 * noise.grit + 0.1 * noise.fine)
    surface = (
        plane + _BASE_MM * saturate(0.45 + base_hold * 3) + rough + skim * (_SKIM_MM - 1.2 * cracks - pits)
    )
    blend(substrate.height, np.maximum(surface, substrate.height + 0.6), base)
    substrate.sunken *= 1 - base
    substrate.mortar *= 1 - base
    substrate.bare = substrate.bare * (1 - base)
    return base


def mosaic(substrate: Substrate, coat: CoatSample) -> Floats:
    """Each stone takes the colour at its middle, and keeps its own light and shade."""
    planes, taken = coat.planes, coat.painted
    if substrate.stones is not None:
        middles, small = coat.by_stone(substrate.stones)
        planes = middles + planes * (1 - small)
        taken = saturate(planes[-1] * 8 - 3.5)
    shade = 0.3 + 0.7 * brightness(substrate.colour) / np.maximum(substrate.usual.brightness, 0.05)
    cover: Floats = taken * coat.strength * substrate.face
    blend(substrate.colour, coat.colour_of(planes) * shade, cover)
    return cover
