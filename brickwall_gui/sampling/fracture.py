"""Repeating fields with edges in them, to bake broken surfaces from. Lengths are in full-detail texels."""

from functools import cache

import numpy as np

from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.sampling.hashing import white_noise
from brickwall_gui.sampling.noise import fractal
from brickwall_gui.sampling.sheets import SIDE


def shifted(field: Floats, number: int) -> Floats:
    """The same field from another corner, which serves as an unrelated one and costs no new noise."""
    side = len(field)
    return np.roll(field, (number * 37 % 64 * side // 64, number * 23 % 64 * side // 64), (0, 1))


def softened(field: Floats, step: int = 1) -> Floats:
    """Blurred by 1, 2, 1 each way, over neighbours `step` apart."""
    for axis in (0, 1):
        field = np.roll(field, step, axis) + np.roll(field, -step, axis) + 2 * field
    return field * np.float32(1 / 16)


@cache
def _tremor(side: int) -> Floats:
    return fractal("tremor", side, 120, 4, 2.0)


@cache
def _jitter(side: int) -> Floats:
    return fractal("jitter", side, 16, 4, 1.3) * (0.8 / SIDE)


def shaken(side: int, amount: float, number: int) -> tuple[Floats, Floats]:
    """Each texel's place, 0..1 across and down, moved by noise so that straight lines come out ragged."""
    straight = (np.arange(side, dtype=np.float32) + 0.5) / side
    across, down = (shifted(_tremor(side), 2 * number + axis) * (amount / SIDE) for axis in (1, 2))
    return across + straight, down + straight[:, None]


def shards(side: int, columns: int, rows: int, number: int, slant: int = 0, step: float = 0.5) -> Floats:
    """Plates that each lean their own way, with heights of about 1. `step` is how far they stand apart.

    `slant` shears them by whole sheets, which keeps the repeat.
    """
    u, v = shaken(side, min(0.08 * SIDE / rows + 0.9, 4), number)
    v += slant * u + shifted(_jitter(side), number)
    v *= rows
    row = np.floor(v)
    v -= row + 0.5
    row_index = row.astype(np.intp) % rows
    random = white_noise(f"shards {number}", 4, columns * rows)
    u *= columns
    u += random[3].take(row_index) * 3 + v * random[2].take(row_index)
    column = np.floor(u)
    u -= column + 0.5
    plate = row_index * columns + column.astype(np.intp) % columns
    height: Floats = random[0].take(plate) * step + random[1].take(plate) * u + random[2].take(plate) * v
    return height


def crumples(side: int, count: int, number: int, slant: int = 0) -> Floats:
    """Flat triangles between random heights of about 1, which meet in ridges and valleys."""
    u, v = shaken(side, min(0.07 * SIDE / count + 0.8, 2), number)
    u, v = (u + slant * v) * count, (v - slant * u) * count
    column, row = np.floor(u), np.floor(v)
    u -= column
    v -= row
    heights = np.pad(white_noise(f"crumples {number}", count, count), (0, 1), "wrap").ravel()
    first = row.astype(np.intp) % count * (count + 1) + column.astype(np.intp) % count
    start, end = heights.take(first), heights.take(first + (count + 2))
    corner = heights.take(first + np.where(u > v, 1, count + 1))
    height: Floats = start + (corner - start) * np.maximum(u, v) + (end - corner) * np.minimum(u, v)
    return height


def knapped(side: int, blows: int, radius: float, number: int, stretch: float = 1) -> Floats:
    """What is left of a level at 0 when each blow has taken a shell-like flake, up to about 1 deep."""
    height = np.zeros((side, side), np.float32)
    u, v = shaken(side, 0.025 * radius + 0.8, number)
    u -= (np.arange(side, dtype=np.float32) + 0.5) / side
    v -= (np.arange(side, dtype=np.float32)[:, None] + 0.5) / side
    for x, y, size, turn, depth, length in white_noise(f"blows {number}", blows, 6).tolist():
        reach = radius / SIDE * 2**size
        columns, rows = (
            np.arange(int((middle - half) * side), int((middle + half) * side) + 1)
            for middle, half in ((x / 2 + 2, 1.5 * reach * stretch), (y / 2 + 2, 1.5 * reach))
        )
        box = np.ix_(rows % side, columns % side)
        across = (u[box] + ((columns + 0.5) / side - x / 2 - 2).astype(np.float32)) / (reach * stretch)
        down = (v[box] + ((rows + 0.5) / side - y / 2 - 2).astype(np.float32)[:, None]) / reach
        cosine, sine = float(np.cos(np.pi * turn)), float(np.sin(np.pi * turn))
        along, aside = across * cosine + down * sine, (down * cosine - across * sine) * (1.15 + 0.3 * length)
        # A flake is deepest where it was struck, and feathers out from there.
        flake = np.maximum(0.75 * (along * along + aside * aside) - 1, -0.5 * along - 0.7)
        np.maximum(flake, 2.2 * along - 2 + 0.9 * np.abs(aside), out=flake)
        height[box] = np.minimum(height[box], flake * (2**size * (0.8 + 0.3 * depth)))
    return height
