"""The maps of a scan, decoded and brought to one size, with height in place of normals."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PIL import Image
from scipy import fft

from brickwall_gui.sampling.arrays import Floats

Report = Callable[[float], None]  # takes the share that is done, and may raise to stop the work

_LONGEST_WAVE = 1 / 3  # of the picture: normals say little about swells that are longer
_USUAL_SLOPE = 0.3  # of scanned masonry, for a height map that comes without normals or a scale


@dataclass(frozen=True)
class Maps:
    """Pictures of one size. A map that the set lacks is None."""

    name: str
    colour: Image.Image  # RGB
    alpha: Image.Image | None
    height: Image.Image | None  # floats, in widths of a pixel
    occlusion: Image.Image | None
    roughness: Image.Image | None
    tiles: tuple[bool, bool]  # whether it repeats without a seam, across and down
    found: tuple[str, ...]  # the maps that were read, in words for the artist


def slopes(normal: Image.Image) -> tuple[Floats, Floats]:
    """The rise for a step to the right, and for a step down if green is up. Less any overall lean."""
    x, y, z = (np.asarray(band) - np.float32(127.5) for band in normal.convert("RGB").split())
    if z[::8, ::8].mean() < 10:  # engines leave blue out, as the other two imply it
        z = np.sqrt((127.5**2 - x * x - y * y).clip(0))
    z.clip(16, None, out=z)
    x /= z
    y /= z
    return x.mean() - x, y - y.mean()


def is_green_up(across: Floats, down: Floats) -> bool:
    """The slopes of a real surface have no curl: the two mixed derivatives agree, or green is turned over."""
    first = across[2::4, 1:-1] - across[:-2:4, 1:-1]
    second = down[1:-1:4, 2:] - down[1:-1:4, :-2]
    return bool((first * second).sum(dtype=np.float64) >= 0)


def integrated(across: Floats, down: Floats, given: Floats | None) -> Floats:
    """The height that has these slopes (Frankot and Chellappa), with its long swells from any given one."""
    rows, columns = across.shape
    x = (2 * np.pi * fft.rfftfreq(columns)).astype(np.float32)
    y = (2 * np.pi * fft.fftfreq(rows)).astype(np.float32)[:, None]
    squared = x * x + y * y
    damping = (2 * np.pi / (_LONGEST_WAVE * max(rows, columns))) ** 2
    spectrum = fft.rfft2(across) * x
    spectrum += fft.rfft2(down) * y
    spectrum *= -1j
    if given is not None and (agreement := _agreement(given, across, down)):
        spectrum += fft.rfft2(given - given.mean()) * (damping * agreement)
    # The renderer takes slopes between the pixels on either side, which weakens the finest waves.
    spectrum *= (1 + 0.2 * np.minimum(squared, 5)) / (squared + damping)
    height: Floats = fft.irfft2(spectrum, (rows, columns)).astype(np.float32)
    return height


def _gradients(height: Floats) -> Floats:
    """Across and down, on every fourth row."""
    return np.array([height[1:-1:4, 2:] - height[1:-1:4, :-2], height[2::4, 1:-1] - height[:-2:4, 1:-1]]) / 2


def _agreement(height: Floats, across: Floats, down: Floats) -> float:
    """The factor that gives a height map these slopes."""
    own, wanted = _gradients(height), np.array([across[1:-1:4, 1:-1], down[1:-1:4, 1:-1]])
    return float((own * wanted).mean() / max(float((own * own).mean()), 1e-12))


def scaled(height: Floats) -> Floats:
    result: Floats = (height - height.mean()) * (_USUAL_SLOPE / max(float(_gradients(height).std()), 1e-6))
    return result


def tiles(colour: Image.Image) -> tuple[bool, bool]:
    """Opposite borders of a tiling picture differ no more than neighbouring lines of pixels do."""

    def closes(lines: Floats) -> bool:
        def step(first: Floats, second: Floats) -> float:
            return float(np.abs(first.astype(np.int16) - second).mean())

        return (
            step(lines[0], lines[-1])
            < 1.2 * (step(lines[0], lines[2]) + step(lines[-1], lines[-3])) / 2 + 0.3
        )

    pixels = np.asarray(colour)
    return closes(pixels.swapaxes(0, 1)), closes(pixels)
