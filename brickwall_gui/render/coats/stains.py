"""Coats that soak in or lie thin: dirt, salt and wet. Each shader returns the share that it covers."""

import numpy as np

from brickwall_gui.render.coats.sample import CoatSample
from brickwall_gui.render.coats.substrate import Substrate, brightness
from brickwall_gui.sampling.arrays import Floats, blend, saturate, smoothstep


def dirt(substrate: Substrate, coat: CoatSample) -> Floats:
    """A film that runs down in streaks, lodges in hollows and, where it is thick, turns to crust."""
    noise, amount = coat.noise, coat.amount
    # More lies in streaks and patches, on some stones and in hollows.
    uneven = 0.24 * noise.streaks + 0.15 * noise.broad + 0.1 * noise.zones + 0.1 * noise.fine
    uneven += 0.22 * coat.stone_random() * substrate.face + 0.3 * substrate.hollow() + 0.2 * noise.grit
    # Optical depth: a soft maximum keeps it positive, and it grows faster than the amount.
    depth = (uneven + np.sqrt(uneven * uneven + 0.6)) * amount * (1.1 + 1.6 * amount)
    depth *= 1 + 0.35 * depth
    cover: Floats = depth / (depth + 1)
    # The dirt keeps a little of the light and shade under it, as a stain does and paint does not.
    stained = coat.colour * (
        0.55 + 1.1 * brightness(substrate.colour) + 0.12 * noise.grit + 0.08 * noise.fine
    )
    blend(substrate.colour, stained, cover)
    blend(substrate.roughness, 0.96, cover)
    return cover


def salt(substrate: Substrate, coat: CoatSample) -> Floats:
    """A haze on the stones that drink most, a powder along their edges, and crust at the tide lines."""
    noise = coat.noise
    # The salt that water brings: in patches and streaks, by the stone, beside joints but not in them.
    supply = 3.4 * coat.amount - 2.7 + 0.75 * coat.stone_random() * substrate.face + 0.55 * noise.broad
    supply += (
        0.4 * noise.zones + 0.3 * noise.streaks + 0.9 * substrate.near_joint(22) - 1.1 * substrate.mortar
    )
    # Haze where there is some, a thin tide line where it passes 0, and grainy crust where there is much.
    haze = smoothstep(supply * 0.27 + 0.42) * saturate(0.42 + 0.07 * noise.fine + 0.07 * noise.grit)
    tide = saturate(1 - np.abs(supply + 0.22 * noise.fine - 0.1) * 3.5) * (0.2 / (1 + substrate.blur_mm / 12))
    crust = substrate.step(supply + 0.55 * noise.fine + 0.6 * noise.grit - 1.5, 2.0) * coat.onset
    cover = saturate((haze + tide) * coat.onset)
    blend(cover, 0.93, crust)
    blend(substrate.colour, coat.colour * (1 + 0.025 * noise.grit), cover)
    blend(substrate.roughness, 1.0, cover)
    # Crust is half a millimetre thick.
    substrate.height += crust * (0.45 + 0.12 * noise.grit)
    return cover


def wet(substrate: Substrate, coat: CoatSample) -> Floats:
    """Soaked pores darken and deepen the colour. More water stands on the surface, and shines."""
    noise = coat.noise
    # Water runs in streaks, and is held by porous stones and along joints.
    water = 6.5 * coat.inset_amount() - 2.3 + 0.55 * noise.streaks + 0.35 * noise.broad + 0.13 * noise.fine
    water += 0.6 * coat.stone_random() * substrate.face + 0.9 * substrate.near_joint(16) + 0.08 * noise.grit
    # A wet patch has a definite edge within a soft halo. It shines only well inside.
    soaked = (0.6 * substrate.step(water, 0.5) + 0.4 * smoothstep(water * 0.25 + 0.25)) * coat.onset
    shining = smoothstep(water * 0.35 - 0.15) * coat.onset
    # Dark channels lose most, which deepens the colour. Mortar never shines as stone does.
    blend(substrate.colour, substrate.colour * (0.44 + 0.4 * substrate.colour), soaked)
    blend(substrate.roughness, 0.62 * substrate.roughness, soaked)
    blend(substrate.roughness, np.minimum(0.16 + 0.22 * substrate.mortar, substrate.roughness), shining)
    return soaked
