"""The skeleton of a drawing: lines one pixel wide along the middles of its strokes."""

import numpy as np

from brickwall_gui.wall.model import Mask

# Rows and columns to a pixel's neighbours, clockwise from the one above. Neighbour n is bit n of a code.
_AROUND = np.array([(-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1)])


def _removable() -> tuple[Mask, Mask]:
    """For each code, whether the pixel goes in the first and in the second half of a pass."""
    ring = np.unpackbits(np.arange(256, dtype=np.uint8)[None], axis=0, bitorder="little").astype(bool)
    neighbours, runs = ring.sum(axis=0), (ring & ~np.roll(ring, 1, axis=0)).sum(axis=0)
    spare = (runs == 1) & (neighbours >= 3) & (neighbours <= 6)  # with fewer it ends a line
    up, right, down, left = ring[::2]
    is_corner = neighbours == 3  # each half keeps one corner, or a dot of four pixels would vanish
    return (
        spare & ~(right & down & (up | left | is_corner)),
        spare & ~(up & left & (right | down | is_corner)),
    )


def skeleton(drawing: Mask) -> Mask:
    """Zhang and Suen's thinning, amended to keep every part, hole and line's end."""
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
