"""The maps of a scan at one size, with height in place of normals."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from PIL import Image
from scipy import fft

from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.scanning.recognising import slopes

Report = Callable[[float], None]  # takes the share that is done, and may raise to stop the work

LEAST_PIXELS = 32  # a side
_LONGEST_WAVE = 1 / 3  # of the picture: normals say little about swells that are longer
_GAMMA_LEAN = 15  # levels by which both red and green must lie off the middle, to be taken for a gamma curve
_RESAMPLING_LOSS = 0.9  # the share of its slope that a stone keeps on its way into a wall of fewer pixels
_MOST_STEEPENED = 1.6  # normals that would need more are those of no surface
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

    @property
    def is_photo(self) -> bool:
        """Whether only its colour says where the joints are."""
        return self.height is None and self.occlusion is None


def part_of(report: Report, start: float, end: float) -> Report:
    return lambda share: report(start + (end - start) * share)


def make_maps(name: str, pictures: Mapping[str, Image.Image], *, green_up: bool) -> Maps:
    """From a "colour" picture, and any "normal", "height", "occlusion" and "roughness" of its size."""
    colour = pictures["colour"]
    alpha = colour.getchannel("A") if "A" in colour.getbands() else None
    colour = colour.convert("RGB")
    height = np.asarray(pictures["height"]) if "height" in pictures else None
    if "normal" in pictures:
        across, down = slopes(_without_gamma(pictures["normal"]))
        height = _as_steep(_integrated(across, down if green_up else -down, height), across, down)
    elif height is not None:
        height = _scaled(height)
    return Maps(
        name,
        colour,
        alpha if alpha is not None and np.asarray(alpha).min() < 128 else None,
        None if height is None or np.ptp(height) < 0.05 else Image.fromarray(height),
        pictures.get("occlusion"),
        pictures.get("roughness"),
        _tiles(colour),
    )


def _without_gamma(normal: Image.Image) -> Image.Image:
    """Some normal maps come through a gamma curve, which moves red and green alike off the middle."""
    normal = normal.convert("RGB")
    middles = np.median(np.asarray(normal)[::4, ::4, :2], (0, 1)).clip(32, 224)
    if middles.min() < 128 + _GAMMA_LEAN and middles.max() > 128 - _GAMMA_LEAN:
        return normal
    gamma = np.log(0.5) / np.log(middles.mean() / 255)
    return normal.point(lambda level: round(255 * (level / 255) ** gamma))


def _as_steep(height: Floats, across: Floats, down: Floats) -> Floats:
    """Scaled to the median of these slopes. Integrating loses what in them belongs to no surface."""
    own = float(np.median(np.hypot(*_gradients(height)[..., ::4])))
    wanted = float(np.median(np.hypot(across[::4, ::4], down[::4, ::4]))) / _RESAMPLING_LOSS
    height *= min(max(wanted / max(own, 1e-6), 1), _MOST_STEEPENED)
    return height


def _integrated(across: Floats, down: Floats, given: Floats | None) -> Floats:
    """The height that has these slopes (Frankot and Chellappa), with its long swells from any given one."""
    rows, columns = across.shape
    x = (2 * np.pi * fft.rfftfreq(columns)).astype(np.float32)
    y = (2 * np.pi * fft.fftfreq(rows)).astype(np.float32)[:, None]
    squared = x * x + y * y
    damping = (2 * np.pi / (_LONGEST_WAVE * max(rows, columns))) ** 2
    spectrum = fft.rfft2(across) * x
    spectrum += fft.rfft2(down) * y
    spectrum *= -1j
    if given is not None and (agreement := _agreement(given, across, down)) > 0:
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


def _scaled(height: Floats) -> Floats:
    result: Floats = (height - height.mean()) * (_USUAL_SLOPE / max(float(_gradients(height).std()), 1e-6))
    return result


def _tiles(colour: Image.Image) -> tuple[bool, bool]:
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
