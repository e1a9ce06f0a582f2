"""Coats that people put on: paint, and the colours of a mosaic."""

import numpy as np

from brickwall_gui.render.coats.sample import CoatSample
from brickwall_gui.render.coats.substrate import Substrate, brightness
from brickwall_gui.sampling.arrays import Floats, blend, positive, saturate

_PAINT_ROUGHNESS = 0.62


def paint(substrate: Substrate, coat: CoatSample) -> Floats:
    """Thin paint shows the stone, and lets go first of edges, mortar and the stones that took it worst."""
    noise, amount, hollow = coat.noise, coat.amount, substrate.hollow()
    # Wear comes in patches and streaks, along edges, and on what stands proud of some stones.
    wear = 0.5 * noise.broad + 0.35 * noise.zones + 0.25 * noise.streaks + 0.4 * noise.fine
    on_face = (0.55 * coat.stone_random() - 0.5 * hollow) * substrate.face
    wear += 1.5 * substrate.near_joint(9) - 0.7 * substrate.mortar + on_face
    # The amount takes it from worn nearly everywhere (2.6) to nowhere (-3.6).
    wear += 2.6 - (3.6 + 2.6 * amount) * amount
    # Paint holds in angular flakes. Where they have gone, some stays in the pores.
    held = substrate.step(-wear - 0.45 * noise.flakes - 0.16 * noise.grit)
    in_pores = saturate(0.42 - 0.13 * wear + 0.17 * noise.grit) * saturate(1.4 * amount)
    # How opaque it is where it holds: a thin coat is grainy.
    body = saturate(0.2 + 0.8 * amount + (1.02 - amount) * (0.16 * noise.grit - 0.1 * wear))
    # The edge of a letter is a texture that falls off within a pixel, and must stay smooth.
    edge = saturate(coat.painted * 1.6) * min(1.0, 7 * coat.strength)
    cover: Floats = np.maximum(held * body, in_pores) * edge
    # Faintly mottled, darker in hollows, duller when thin, and up to 0.35 mm thick.
    light = 1 + 0.018 * noise.broad + 0.012 * noise.fine + 0.012 * noise.grit - 0.05 * positive(hollow)
    blend(substrate.colour, coat.colour * light, cover)
    blend(substrate.roughness, _PAINT_ROUGHNESS + 0.3 * (1 - amount), cover)
    substrate.height += held * edge * amount * 0.35
    return cover


def mosaic(substrate: Substrate, coat: CoatSample) -> Floats:
    """Each stone takes the colour at its middle, and keeps its own light and shade."""
    planes, taken = coat.planes, coat.painted
    if substrate.stones is not None:
        middles, small = coat.by_stone(substrate.stones)
        planes = middles + planes * (1 - small)
        # A stone is taken whole once about half is painted at its middle.
        taken = saturate(planes[-1] * 8 - 3.5)
    # Its brightness against the material's usual one, softened.
    shade = 0.3 + 0.7 * brightness(substrate.colour) / np.maximum(substrate.usual.brightness, 0.05)
    cover: Floats = taken * coat.strength * substrate.face
    blend(substrate.colour, coat.colour_of(planes) * shade, cover)
    return cover
