"""Array types, and the small operations that all shading is written in."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Shading runs in float32; numpy's stubs cannot follow that through arithmetic with Python floats.
Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Hashes = NDArray[np.uint32]
Image = NDArray[np.unsignedinteger[Any]]


def saturate(values: Floats) -> Floats:
    """Clamp a temporary array to 0..1, in place."""
    return values.clip(0, 1, out=values)


def positive(values: Floats) -> Floats:
    """Clamp a temporary array to 0 and above, in place. Three times as fast as `np.maximum` with a scalar."""
    return values.clip(0, np.inf, out=values)


def smoothstep(values: Floats) -> Floats:
    """An S-curve from 0 to 1. Overwrites its argument."""
    saturate(values)
    return values * values * (3 - 2 * values)


def step(field: Floats, level: float, sharpness: float) -> Floats:
    """From 0 to 1 as the field passes a level."""
    passed = field * sharpness
    passed += 0.5 - level * sharpness
    return saturate(passed)


def fade_in(amount: float) -> float:
    """0..1 over the first tenth of a control, so that what a threshold switches on starts from nothing."""
    return min(1, 10 * amount)


def blend(base: Floats, other: Floats | float, share: Floats | float) -> None:
    """Move `base` towards `other`, in place."""
    step = other - base
    step *= share
    base += step


def rgb(colour: str) -> Floats:
    """The three sRGB values, 0..1, of "#rrggbb"."""
    return np.frombuffer(bytes.fromhex(colour[1:]), np.uint8) / np.float32(255)


def tint(planes: Floats, colour: Floats, share: Floats) -> None:
    """Move three colour planes towards one colour, in place."""
    for plane, value in zip(planes, colour, strict=True):
        blend(plane, value, share)


def to_bytes(*planes: Floats | float) -> Image:
    """Planes of 0..1 as one uint8 image, H x W for a single plane and H x W x channels for more."""
    image = np.empty((*np.shape(planes[0]), len(planes)), np.uint8)
    for channel, plane in enumerate(planes):
        scaled = np.asarray(plane * 255 + 0.5)
        image[..., channel] = scaled.clip(0, 255, out=scaled).astype(np.uint8)
    return image[..., 0] if len(planes) == 1 else image
