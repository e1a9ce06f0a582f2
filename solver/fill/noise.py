"""Randomness addressed by seed, purpose and position, so that it does not depend on the order of work."""

from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from solver.canvas import Indices

Noise = NDArray[np.uint32]


def key(seed: int, purpose: str) -> int:
    return crc32(f"{purpose} {seed:x}".encode())


def noise(seed: int, purpose: str, positions: Indices) -> Noise:
    """32 well-mixed bits for each position."""
    bits = positions.astype(np.uint32)
    bits ^= np.uint32(key(seed, purpose))
    bits *= np.uint32(0x9E3779B1)
    bits ^= bits >> 16
    bits += np.uint32(key(~seed, purpose))
    bits *= np.uint32(0x85EBCA6B)
    bits ^= bits >> 13
    bits *= np.uint32(0xC2B2AE35)
    bits ^= bits >> 16
    return bits
