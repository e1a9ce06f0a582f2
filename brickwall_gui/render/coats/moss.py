"""Moss: a film of algae first, then cushions that start in the joints and creep over the faces."""

import numpy as np

from brickwall_gui.render.coats.sample import CoatSample
from brickwall_gui.render.coats.substrate import Substrate, brightness
from brickwall_gui.sampling.arrays import Floats, blend, positive, saturate, smoothstep

# Each times the coat's colour: old brown growth, young shoots, and the film round the cushions.
_DRY, _TIPS, _ALGAE = np.array([(1.0, 0.76, 0.85), (1.36, 1.34, 0.98), (0.84, 0.88, 1.15)], np.float32)[
    ..., None, None
]


def moss(substrate: Substrate, coat: CoatSample) -> Floats:
    noise, colour = coat.noise, coat.colour
    # Vigour comes in patches, and on open faces passes 0 only near the full amount. Shelter adds to it.
    vigour = 4.9 * coat.inset_amount() - 4.7 + 0.7 * noise.broad + 0.5 * noise.zones
    shelter = 2.2 * substrate.near_joint(26) + 0.5 * substrate.hollow()
    if substrate.stones is not None:  # water lingers on a stone's upper edge
        down = substrate.stones.spots.down.clip(-1, 1)
        shelter += (0.45 * coat.stone_random() - 0.3 * down) * substrate.face

    # Algae spread further, in streaks, and let the stone's light and shade through.
    film = vigour + 0.45 * shelter + 0.35 * noise.streaks + 0.3 * noise.fine + 0.4 * noise.grit
    algae = smoothstep(film * 0.21 + 0.8) * coat.onset * 0.8
    blend(substrate.colour, colour * _ALGAE * (0.3 + 1.35 * brightness(substrate.colour)), algae)

    # Cushions stand where growth is positive, frayed by single shoots. Thickness levels off at 1.
    growth = vigour + shelter + 0.42 * noise.fine + 0.36 * noise.cushions
    cover = substrate.step(growth + 0.36 * noise.grit, 0.25) * coat.onset
    thickness = positive(growth + 0.15)
    thickness /= thickness + 1.3
    # Their crowns are pale young shoots, their creases dark, and some patches have dried brown.
    crown = saturate(thickness * (0.8 + 0.3 * noise.cushions) + 0.16 * noise.fine + 0.13 * noise.zones)
    shoots = colour * (1 + (_TIPS - 1) * crown)
    blend(shoots, colour * _DRY, smoothstep(0.3 * noise.fine - 0.35 * noise.broad + 0.4) * 0.8)
    shoots *= positive(0.58 + 0.38 * crown + 0.2 * noise.grit + 0.05 * noise.cushions)
    blend(substrate.colour, shoots, cover)
    blend(substrate.roughness, 1.0, np.maximum(cover, 0.5 * algae))

    # Cushions fill the joint before they rise above the faces.
    filling = (substrate.usual.face - substrate.height).clip(0, 14) * 0.8
    substrate.height += cover * (0.5 + 0.42 * noise.grit + thickness * (filling + 4.5 + 1.5 * noise.cushions))
    substrate.sunken *= 1 - 0.5 * cover
    substrate.mortar *= 1 - cover
    return np.maximum(cover, 0.35 * algae)
