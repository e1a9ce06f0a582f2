"""The skeleton of a drawing: lines one pixel wide along the middles of its strokes."""

import numpy as np

from brickwall_gui.wall.model import Mask

# Rows and columns to a pixel's neighbours, clockwise from the one above. Neighbour n is bit n of a code.
_AROUND = np.array([(-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1)])


def _removable() -> tuple[Mask, Mask]:
    """For each code, whether the pixel goes in the first and in the second half of a pass."""
    ring = np.unpackbits(np.arange(256, dtype=np.uint8)[None], axis=0, bitorder="little").astype(bool)
    sides, corners = ring[::2], ring[1::2]
    following = np.roll(sides, -1, axis=0)
    joins_nothing = (~sides & (corners | following)).sum(axis=0) == 1
    pairs = np.minimum((sides | corners).sum(axis=0), (corners | following).sum(axis=0))
    spare = joins_nothing & (pairs >= 2) & (pairs <= 3)  # with fewer it ends a line
    up, up_right, right, down_right, down, down_left, left, up_left = ring
    return (
        spare & ~(right & (up | up_right | ~down_right)),
        spare & ~(left & (down | down_left | ~up_left)),
    )


def skeleton(drawing: Mask) -> Mask:
    """Guo and Hall's thinning in two sub-iterations, which keeps every part, hole and line's end."""
    padded = np.pad(drawing, 1)
    pixels = padded.flatten()
    steps = _AROUND @ (padded.shape[1], 1)
    halves, drawn = _removable(), np.flatnonzero(pixels)
    while True:
        before = len(drawn)
        for removable in halves:
            codes = sum(pixels[drawn + step].view(np.uint8) << bit for bit, step in enumerate(steps))
            gone = removable[codes]
            pixels[drawn[gone]] = False
            drawn = drawn[~gone]
        if len(drawn) == before:
            return pixels.reshape(padded.shape)[1:-1, 1:-1]
