"""Colour that follows the finished relief: rain washes ledges pale, and grime stays under overhangs."""

import numpy as np

from brickwall_gui.sampling.arrays import Floats, saturate


def with_patina(
    colour: Floats, amount: Floats | float, upward: Floats, sheltered: Floats, blur_mm: float
) -> Floats:
    """Three new planes. `upward` is the normal's y; `sheltered` is the depth behind the wall above."""
    shelter = sheltered / (np.abs(sheltered) + (6 + 0.3 * blur_mm))
    light = np.minimum(-0.45 * shelter, -0.05 * shelter)
    light -= saturate((sheltered - 5) * (1 / 16)) * 0.3  # a real overhang is nearly black
    light += np.minimum(0.27 * upward, 0.1 * upward)
    light += 0.04
    light *= amount
    light.clip(-0.75, 1, out=light)
    aged = colour.copy()
    for plane, share in zip(aged, (0.93, 1.0, 1.15), strict=True):  # grime is brown
        plane *= 1 + share * light
    return aged
