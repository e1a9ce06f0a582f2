"""Randomness addressed by position, so that no value depends on what was drawn before it."""

import zlib

import numpy as np

from brickwall_gui.sampling.arrays import Floats, Hashes, Integers


def scramble(values: Hashes) -> Hashes:
    """Spread every bit of a temporary array over all 32, in place."""
    values ^= values >> 16
    values *= 0x9E3779B1
    values ^= values >> 15
    values *= 0x85EBCA77
    values ^= values >> 16
    return values


def hash_grid(seed: int, purpose: str, columns: Integers, rows: Integers) -> Hashes:
    """One hash for each row and column."""
    key = zlib.crc32(f"{seed} {purpose}".encode())
    by_row = scramble(rows.astype(np.uint32) + np.uint32(key))
    return scramble(by_row[:, None] + columns.astype(np.uint32) * np.uint32(0x2C9277B5))


def signed(hashes: Hashes) -> Floats:
    """Hashes as numbers spread evenly over -1..1."""
    values = hashes.view(np.int32).astype(np.float32)
    values *= 2.0**-31
    return values


def white_noise(purpose: str, rows: int, columns: int) -> Floats:
    return signed(hash_grid(0, purpose, np.arange(columns), np.arange(rows)))


def draws(hashes: Hashes, count: int) -> Floats:
    """`count` independent numbers in -1..1 for each of N hashes: count x N."""
    salts = np.arange(1, count + 1, dtype=np.uint32) * np.uint32(0x632BE5AB)
    return signed(scramble(salts[:, None] + hashes))
