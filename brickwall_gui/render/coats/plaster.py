"""Plaster: a sandy base coat and a smooth skim over it, which break away at different places."""

import numpy as np

from brickwall_gui.render.coats.sample import CoatSample
from brickwall_gui.render.coats.substrate import Substrate
from brickwall_gui.sampling.arrays import Floats, blend, positive, rgb, saturate, smoothstep

_SKIM_MM, _BASE_MM = 2.5, 7.5
_LEAST_MM = 0.6  # over a stone that stands out of the trowel's plane
_BASE_COLOUR = rgb("#a39a88")[:, None, None]
_HOLD_PER_AMOUNT = 7.5


def plaster(substrate: Substrate, coat: CoatSample) -> Floats:
    hold, base_hold, skim_hold = _holds(substrate, coat)
    base = substrate.step(base_hold * 5, 0.05) * coat.onset
    skim = substrate.step(skim_hold * 5, 0.05) * base
    near_rim = saturate(1.15 - 0.28 * skim_hold)
    cracks, pits = _cracks(substrate, coat, near_rim), _pits(substrate, coat)

    _colour_base(substrate, coat, hold, base)
    blend(substrate.colour, _skim_colour(substrate, coat, near_rim, cracks, pits), skim)
    blend(substrate.roughness, 0.97 - 0.13 * skim, base)
    top = _base_height(substrate, coat, base_hold, skim) + skim * (_SKIM_MM - 1.2 * cracks - pits)
    blend(substrate.height, np.maximum(top, substrate.height + _LEAST_MM), base)
    # Later coats find no joints under it.
    substrate.sunken *= 1 - base
    substrate.mortar *= 1 - base
    substrate.bare = substrate.bare * (1 - base)
    return base


def _holds(substrate: Substrate, coat: CoatSample) -> tuple[Floats, Floats, Floats]:
    """How well plaster holds in general, then its base and its skim: each has fallen below 0."""
    noise, amount = coat.noise, coat.inset_amount()
    # At half the amount, half of it holds, in large patches. Near all or none, no noise can turn it.
    hold = (amount - 0.5) * _HOLD_PER_AMOUNT + 0.6 * noise.swells + 0.5 * noise.zones + 0.1 * noise.broad
    hold += 20 * positive(amount - 0.85) - 2 * (1 - coat.onset)
    # Where the amount falls steeply, noise in it hardly moves the rim, so that is moved by millimetres.
    per_mm = _HOLD_PER_AMOUNT * np.minimum(coat.steepness(), 0.009)
    hold += per_mm * (20 * noise.swells + 11 * noise.slabs + 7 * noise.broad - 8)
    # The base breaks in angular slabs, and is keyed into the joints.
    base = hold + 0.17 * noise.slabs + 0.04 * noise.flakes + 0.03 * noise.fine
    base += 0.22 * substrate.near_joint(14) + 0.012 * noise.grit
    # The skim lets go sooner, and leaves a margin of base some 14 mm wide.
    skim = hold - 0.55 + 0.24 * noise.slabs + 0.02 * noise.flakes - 0.2 * noise.broad
    skim -= per_mm * positive(14 - 12 * noise.broad - 6 * noise.slabs)
    return hold, base, skim


def _cracks(substrate: Substrate, coat: CoatSample, near_rim: Floats) -> Floats:
    """Hairlines where a smooth noise passes 0, mostly near the rim. Large pixels widen and weaken them."""
    noise, width = coat.noise, 0.012 + 0.008 * substrate.blur_mm
    cracks = saturate(1 - np.abs(noise.swells + 0.035 * noise.fine + 0.08 * noise.broad) / width)
    cracks *= saturate(near_rim - 0.45 * noise.zones + 0.1) * (0.022 / (0.01 + width))
    return cracks


def _pits(substrate: Substrate, coat: CoatSample) -> Floats:
    """The rare deepest lows of fine noise."""
    noise = coat.noise
    return substrate.step(-noise.fine - 0.6 * noise.grit + 0.3 * noise.broad - 2.6, 0.6)


def _colour_base(substrate: Substrate, coat: CoatSample, hold: Floats, base: Floats) -> None:
    noise = coat.noise
    sand = _BASE_COLOUR * (1 + 0.1 * noise.grit + 0.05 * noise.fine + 0.03 * noise.broad)
    # Beyond the rim, pale crumbs of it stay along the joints.
    remains = hold + 1.3 * substrate.near_joint(20) + 0.6 * noise.fine + 0.45 * noise.grit
    blend(substrate.colour, sand * 1.12, smoothstep(remains * 0.3 + 0.42) * coat.onset * 0.62)
    blend(substrate.colour, sand, base)


def _skim_colour(
    substrate: Substrate, coat: CoatSample, near_rim: Floats, cracks: Floats, pits: Floats
) -> Floats:
    noise = coat.noise
    # Faintly mottled at every size, and dark in cracks and pits.
    colour: Floats = coat.colour * (
        1 + 0.02 * noise.grit + 0.014 * noise.fine + 0.02 * noise.zones - 0.5 * cracks
    )
    colour *= 1 + 0.012 * noise.broad + 0.008 * noise.slabs - 0.25 * pits
    # Damp draws the base's colour through: near the rim, in streaks, and in blots with a definite edge.
    stain = saturate(0.1 + 0.22 * near_rim + 0.035 * noise.streaks - 0.07 * noise.broad + 0.04 * noise.fine)
    stain += 0.16 * substrate.step(noise.broad + 0.4 * noise.fine - 0.7, 0.5)
    blend(colour, colour * _BASE_COLOUR * 1.15, stain)
    return colour


def _base_height(substrate: Substrate, coat: CoatSample, base_hold: Floats, skim: Floats) -> Floats:
    """A trowel leaves a gently waving plane. The base thins towards its rim, and is coarse where bare."""
    noise = coat.noise
    plane = substrate.plane + 0.35 * noise.zones + 0.4 * noise.broad + 0.7 * noise.swells
    rough = (0.3 * noise.grit + 0.45 * noise.fine) * (1 - skim) + (0.08 * noise.grit + 0.1 * noise.fine)
    return np.asarray(plane + _BASE_MM * saturate(0.45 + base_hold * 3) + rough)
