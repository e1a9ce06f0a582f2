"""Raw noise: repeating fields to bake sheets from, and endless noise over the whole wall."""

from functools import cache

import numpy as np

from brickwall_gui.render import filters
from brickwall_gui.render.arrays import Floats
from brickwall_gui.render.frame import Frame
from brickwall_gui.render.hashing import hash_grid, signed, white_noise
from brickwall_gui.render.sheets import SIDE


def standardised(field: Floats) -> Floats:
    """With mean 0 and deviation 1."""
    centred: Floats = field - field.mean()
    centred /= np.sqrt((centred * centred).mean())
    return centred


@cache
def fractal(purpose: str, largest: float, smallest: float, slope: float, stretch: float = 1.0) -> Floats:
    """A standardised sheet of waves between two lengths in texels, `stretch` times as long across.

    At slope 1 every octave is as strong as the next; steeper is smoother.
    """
    columns = min(SIDE // 2 + 1, int(2 * SIDE / (smallest * stretch)) + 2)
    across = np.arange(columns, dtype=np.float32) * (stretch / SIDE)
    down = np.fft.fftfreq(SIDE).astype(np.float32)[:, None]
    squared = across * across + down * down
    amplitude = np.exp(np.log(squared + largest**-2) * (-slope / 2) - squared * smallest**2)
    spectrum = white_noise(purpose, SIDE, 2 * columns).view(np.complex64) * amplitude
    return standardised(np.fft.irfft2(spectrum, (SIDE, SIDE)))


def scoops(purpose: str, count: int, unevenness: float) -> Floats:
    """A sheet of `count` x `count` bowls that meet in sharp ridges: the squared distance to the nearest
    of some scattered points, in their spacings. `unevenness` sinks some bowls further than others.
    """
    span = SIDE // count
    random = white_noise(purpose, 3 * count, count).reshape(3, count, 1, count, 1)
    around = np.pad(random, ((0, 0), (1, 1), (0, 0), (1, 1), (0, 0)), "wrap")
    inside = (np.arange(span, dtype=np.float32) + 0.5) / span - 0.5
    lowest = np.full((count, span, SIDE), np.inf, np.float32)
    for row, column in np.ndindex(3, 3):
        x, y, depth = around[:, row : row + count, :, column : column + count]
        across = inside - (0.42 * x + (column - 1))
        down = inside[:, None, None] - (0.42 * y + (row - 1))
        bowl = across * across + unevenness * depth + down * down
        np.minimum(lowest, bowl.reshape(lowest.shape), out=lowest)
    return lowest.reshape(SIDE, SIDE)


def over_wall(frame: Frame, seed: int, purpose: str, octaves: dict[tuple[float, float], float]) -> Floats:
    """Smooth noise that never repeats, but closes over a seamless border.

    `octaves` gives a deviation for each width and height of feature in millimetres.
    """
    total = np.zeros(frame.shape, np.float32)
    for (width, height), deviation in octaves.items():
        visible = min(1.0, width / frame.x.pixel_mm - 1, height / frame.y.pixel_mm - 1)
        if visible <= 0:
            continue
        steps_x, steps_y = max(2, round(frame.x.wall_mm / width)), max(2, round(frame.y.wall_mm / height))
        x, y = filters.spline(frame.x, steps_x), filters.spline(frame.y, steps_y)
        columns, rows = frame.x.on_wall(x.points, steps_x), frame.y.on_wall(y.points, steps_y)
        lattice = signed(hash_grid(seed, f"{purpose} {width}", columns, rows))
        total += filters.resample(lattice * (3.1 * deviation * visible), x, y)
    return total
