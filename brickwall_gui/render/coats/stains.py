"""Coats that soak in or lie thin: dirt, salt and wet. Each shader returns the share that it covers."""

import numpy as np

from brickwall_gui.render.coats.ground import Ground, brightness
from brickwall_gui.render.coats.spread import Spread
from brickwall_gui.sampling.arrays import Floats, blend, saturate, smoothstep


def dirt(ground: Ground, coat: Spread) -> Floats:
    """A veil that runs down in streaks, lodges in hollows and, where it is thick, turns to crust."""
    grains, amount = coat.grains, coat.amount
    uneven = 0.24 * grains.streaks + 0.15 * grains.broad + 0.1 * grains.zones + 0.1 * grains.fine
    uneven += 0.22 * coat.luck() * ground.face + 0.3 * ground.hollow() + 0.2 * grains.grit
    depth = (uneven + np.sqrt(uneven * uneven + 0.6)) * amount * (1.1 + 1.6 * amount)
    depth *= 1 + 0.35 * depth
    cover: Floats = depth / (depth + 1)
    # The dirt keeps a little of the light and shade under it, as a stain does and paint does not.
    stained = coat.colour * (0.55 + 1.1 * brightness(ground.colour) + 0.12 * grains.grit + 0.08 * grains.fine)
    blend(ground.colour, stained, cover)
    blend(ground.roughness, 0.96, cover)
    return cover


def salt(ground: Ground, coat: Spread) -> Floats:
    """A haze on the stones that drink most, a powder along their edges, and crust at the tide lines."""
    grains = coat.grains
    supply = 3.4 * coat.amount - 2.7 + 0.75 * coat.luck() * ground.face + 0.55 * grains.broad
    supply += 0.4 * grains.zones + 0.3 * grains.streaks + 0.9 * ground.near_joint(22) - 1.1 * ground.mortar
    haze = smoothstep(supply * 0.27 + 0.42) * saturate(0.42 + 0.07 * grains.fine + 0.07 * grains.grit)
    tide = saturate(1 - np.abs(supply + 0.22 * grains.fine - 0.1) * 3.5) * (0.2 / (1 + ground.blur_mm / 12))
    crust = ground.step(supply + 0.55 * grains.fine + 0.6 * grains.grit - 1.5, 2.0) * coat.onset
    cover = saturate((haze + tide) * coat.onset)
    blend(cover, 0.93, crust)
    blend(ground.colour, coat.colour * (1 + 0.025 * grains.grit), cover)
    blend(ground.roughness, 1.0, cover)
    ground.height += crust * (0.45 + 0.12 * grains.grit)
    return cover


def wet(ground: Ground, coat: Spread) -> Floats:
    """Soaked pores darken and deepen the colour. More water stands on the surface, and shines."""
    grains = coat.grains
    water = 6.5 * coat.inset_amount() - 2.3 + 0.55 * grains.streaks + 0.35 * grains.broad + 0.13 * grains.fine
    water += 0.6 * coat.luck() * ground.face + 0.9 * ground.near_joint(16) + 0.08 * grains.grit
    soaked = (0.6 * ground.step(water, 0.5) + 0.4 * smoothstep(water * 0.25 + 0.25)) * coat.onset
    shining = smoothstep(water * 0.35 - 0.15) * coat.onset
    blend(ground.colour, ground.colour * (0.44 + 0.4 * ground.colour), soaked)
    blend(ground.roughness, 0.62 * ground.roughness, soaked)
    blend(ground.roughness, np.minimum(0.16 + 0.22 * ground.mortar, ground.roughness), shining)
    return soaked
