"""Colour that follows the finished relief: rain washes ledges pale, and grime stays under overhangs."""

from brickwall_gui.sampling.arrays import Floats, positive, saturate


def with_patina(
    colour: Floats, amount: Floats | float, upward: Floats, sheltered: Floats, blur_mm: float
) -> Floats:
    """Three new planes. `upward` is the normal's y; `sheltered` is the depth behind the wall above."""
    # 1 at 11 mm behind the wall above.
    overhang = positive(sheltered * (1 / (11 + 0.6 * blur_mm)))
    # Ledges pale by up to a twelfth; undersides darken by up to a third.
    light = 1 + upward / (2.3 + upward * (4.2 + 6 * upward))
    # Grime sets in slowly under a slight overhang, then in proportion.
    light /= 1 + overhang * (0.25 + 0.75 * saturate(overhang.copy()))
    # The change is scaled by the material's amount, and never takes more than half the light.
    light -= 1
    light *= amount
    light.clip(-0.48, 1, out=light)
    aged = colour.copy()
    for plane, share in zip(aged, (0.9, 0.98, 1.14), strict=True):  # grime is brown
        plane *= 1 + share * light
    return aged
