"""Colour that follows the finished relief: rain washes ledges and ridges pale, and grime stays under them."""

from brickwall_gui.render.light.lighting import Normals
from brickwall_gui.sampling.arrays import Floats


def with_patina(
    colour: Floats, amount: Floats | float, normal: Normals, proud: Floats, blur_mm: float
) -> Floats:
    """Three new planes. `proud` is the millimetres that a point stands above what is round it."""
    light = proud * (1 / (5 + blur_mm))
    light.clip(-0.6, 0.5, out=light)
    light *= 0.3
    light += normal.y * 0.2
    light += (normal.z - 0.93) * 0.22
    light *= amount
    aged = colour.copy()
    for plane, share in zip(aged, (0.9, 1.0, 1.2), strict=True):  # grime is brown
        plane *= 1 + share * light
    return aged
