"""Moss: a film of algae first, then cushions that start in the joints and creep over the faces."""

import numpy as np

from brickwall_gui.render.coats.ground import Ground, brightness
from brickwall_gui.render.coats.spread import Spread
from brickwall_gui.sampling.arrays import Floats, blend, positive, saturate, smoothstep

# Each times the coat's colour: old brown growth, young shoots, and the film round the cushions.
_DRY, _TIPS, _ALGAE = np.array([(1.0, 0.76, 0.85), (1.36, 1.34, 0.98), (0.84, 0.88, 1.15)], np.float32)[
    ..., None, None
]


def moss(ground: Ground, coat: Spread) -> Floats:
    grains, colour = coat.grains, coat.colour
    vigour = 4.9 * coat.inset_amount() - 4.7 + 0.7 * grains.broad + 0.5 * grains.zones
    shelter = 2.2 * ground.near_joint(26) + 0.5 * ground.hollow()
    if ground.stones is not None:  # water lingers on a stone's upper edge
        shelter += (0.45 * coat.luck() - 0.3 * ground.stones.spots.down.clip(-1, 1)) * ground.face

    film = vigour + 0.45 * shelter + 0.35 * grains.streaks + 0.3 * grains.fine + 0.4 * grains.grit
    algae = smoothstep(film * 0.21 + 0.8) * coat.onset * 0.8
    blend(ground.colour, colour * _ALGAE * (0.3 + 1.35 * brightness(ground.colour)), algae)

    growth = vigour + shelter + 0.42 * grains.fine + 0.36 * grains.cushions
    cover = ground.step(growth + 0.36 * grains.grit, 0.25) * coat.onset
    thickness = positive(growth + 0.15)
    thickness /= thickness + 1.3
    crown = saturate(thickness * (0.8 + 0.3 * grains.cushions) + 0.16 * grains.fine + 0.13 * grains.zones)
    shoots = colour * (1 + (_TIPS - 1) * crown)
    blend(shoots, colour * _DRY, smoothstep(0.3 * grains.fine - 0.35 * grains.broad + 0.4) * 0.8)
    shoots *= positive(0.58 + 0.38 * crown + 0.2 * grains.grit + 0.05 * grains.cushions)
    blend(ground.colour, shoots, cover)
    blend(ground.roughness, 1.0, np.maximum(cover, 0.5 * algae))

    # Cushions fill the joint before they rise above the faces.
    filling = (ground.usual.face - ground.height).clip(0, 14) * 0.8
    ground.height += cover * (0.5 + 0.42 * grains.grit + thickness * (filling + 4.5 + 1.5 * grains.cushions))
    ground.sunken *= 1 - 0.5 * cover
    ground.mortar *= 1 - cover
    return np.maximum(cover, 0.35 * algae)
