"""Raw noise: repeating fields to bake sheets from, and endless noise over the whole wall."""

import math
from functools import cache

import numpy as np

from brickwall_gui.sampling import filters
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.sampling.hashing import hash_grid, signed, white_noise
from brickwall_gui.sampling.sheets import SIDE


@cache
def fractal(
    purpose: str, side: int, largest: float, smallest: float, slope: float, stretch: float = 1
) -> Floats:
    """A sheet of waves between two lengths in full-detail texels, `stretch` times as long across.

    At slope 1 every octave is as strong as the next; steeper is smoother. At full detail the deviation is
    about 1, and a smaller `side` gives the same field without its short waves.
    """

    def amplitude(squared_frequency: Floats) -> Floats:
        power: Floats = (squared_frequency + largest**-2) ** (-slope / 2)
        power *= np.exp(-squared_frequency * smallest**2)
        return power

    rings = (np.arange(SIDE) + 0.5) / SIDE
    variance = 2 / 3 * float((amplitude(rings * rings) ** 2 * rings).sum()) * 2 * math.pi * SIDE / stretch
    columns = min(side // 2, int(2 * SIDE / (smallest * stretch)) + 2)
    rows = np.roll(np.arange(-side // 2, side // 2), side // 2)
    across = np.arange(columns, dtype=np.float32) * (stretch / SIDE)
    down = rows.astype(np.float32)[:, None] / SIDE
    spectrum = signed(hash_grid(0, purpose, np.arange(2 * columns), rows)).view(np.complex64)
    spectrum *= amplitude(across * across + down * down) * (side * side / math.sqrt(variance))
    spectrum[0, 0] = 0
    return np.fft.irfft2(spectrum, (side, side))


def scoops(purpose: str, side: int, count: int, unevenness: float) -> Floats:
    """A sheet of `count` x `count` bowls that meet in sharp ridges: the squared distance to the nearest
    of some scattered points, in their spacings. `unevenness` sinks some bowls further than others.
    """
    span = side // count
    random = white_noise(purpose, 3 * count, count).reshape(3, count, 1, count, 1)
    around = np.pad(random, ((0, 0), (1, 1), (0, 0), (1, 1), (0, 0)), "wrap")
    inside = (np.arange(span, dtype=np.float32) + 0.5) / span - 0.5
    lowest = np.full((count, span, side), np.inf, np.float32)
    for row, column in np.ndindex(3, 3):
        x, y, depth = around[:, row : row + count, :, column : column + count]
        across = inside - (0.42 * x + (column - 1))
        down = inside[:, None, None] - (0.42 * y + (row - 1))
        bowl = across * across + unevenness * depth + down * down
        np.minimum(lowest, bowl.reshape(lowest.shape), out=lowest)
    return lowest.reshape(side, side)


def over_wall(
    frame: Frame, seed: int, purpose: str, octaves: dict[tuple[float, float], float], *, kinked: bool = False
) -> Floats:
    """Smooth noise that never repeats, but closes over a seamless border.

    `octaves` gives a deviation for each width and height of feature in millimetres. `kinked` noise runs
    straight between its points.
    """
    total = np.zeros(frame.shape, np.float32)
    for (width, height), deviation in octaves.items():
        visible = min(1.0, width / frame.x.pixel_mm - 1, height / frame.y.pixel_mm - 1)
        if visible <= 0:
            continue
        steps_x, steps_y = max(2, round(frame.x.wall_mm / width)), max(2, round(frame.y.wall_mm / height))
        x, y = (
            filters.tent(axis, steps, 1) if kinked else filters.spline(axis, steps)
            for axis, steps in ((frame.x, steps_x), (frame.y, steps_y))
        )
        columns, rows = frame.x.on_wall(x.points, steps_x), frame.y.on_wall(y.points, steps_y)
        lattice = signed(hash_grid(seed, f"{purpose} {width}", columns, rows))
        if frame.x.variant:
            # Variants share the points at a seamless border, weakened so that no stain marks it.
            own = signed(hash_grid(seed, f"{purpose} {width} {frame.x.variant}", columns, rows))
            shared = frame.x.shared(columns, steps_x) | frame.y.shared(rows, steps_y)[:, None]
            lattice = np.where(shared, 0.5 * lattice, own)
        total += filters.resample(lattice * (3.1 * deviation * visible), x, y)
    return total
