"""What the pixels of a picture say about the kind of map it is."""

import numpy as np
from PIL import Image

from brickwall_gui.sampling.arrays import Floats

_SAMPLE = (96, 96)
_SAME_EDGES = 0.15  # a correlation
_CLEAR_CURL = 0.05  # the correlation from which the pixels overrule a name


def is_photo(picture: Image.Image) -> bool:
    """Whether a picture is opaque and has detail all over, as a drawn mask has not."""
    pixels = _sample(picture)
    steps = np.abs(np.diff(pixels, 2, axis=0)).max(2)
    return bool(pixels[..., 3].min() > 127 and np.median(steps) > 4)


def is_grey(picture: Image.Image, tint: float = 4) -> bool:
    """`tint` is how many levels the channels may differ by."""
    return bool(np.ptp(_sample(picture)[..., :3], axis=2).mean() < tint)


def black_channels(picture: Image.Image) -> list[int]:
    """Which of red, green and blue hold nothing, as the metal of masonry does."""
    return [int(index) for index in np.flatnonzero(_sample(picture)[..., :3].mean((0, 1)) < 6)]


def is_normal_map(picture: Image.Image) -> bool:
    """Whether the pixels are unit vectors that on the whole face the viewer. Blue may be left out."""
    vectors = _sample(picture)[..., :3].reshape(-1, 3) / 127.5 - 1
    lean = np.abs(vectors[:, :2].mean(0)).max()
    if black_channels(picture) == [2]:
        return bool(lean < 0.04) and may_be_normal_map(picture)
    length, facing = np.median(np.linalg.norm(vectors, axis=1)), vectors[:, 2].mean()
    if lean < 0.15:
        return bool(facing > 0.5 and 0.85 < length < 1.2)
    # Some are published with a lean, or through a gamma curve.
    return bool(lean < 0.5 and facing > 0.8 and 0.85 < length < 1.3) and may_be_normal_map(picture)


def may_be_normal_map(picture: Image.Image) -> bool:
    """Blue leads or is left out. Red and green rise and fall together in a photo, but not in normals."""
    pixels = _sample(picture)
    blue = pixels.mean((0, 1))[:3].argmax() == 2 or black_channels(picture) == [2]
    return blue and not is_grey(picture) and correlation(pixels[..., 0], pixels[..., 1]) < 0.85


def slopes(normal: Image.Image) -> tuple[Floats, Floats]:
    """The rise for a step to the right, and for a step down if green is up. Less any overall lean."""
    x, y, z = (np.asarray(band) - np.float32(127.5) for band in normal.convert("RGB").split())
    if z[::8, ::8].mean() < 10:  # engines leave blue out, as the other two imply it
        z = np.sqrt((127.5**2 - x * x - y * y).clip(0))
    z.clip(16, None, out=z)
    x /= z
    y /= z
    return x.mean() - x, y - y.mean()


def is_green_up(normal: Image.Image, *, presumed: bool) -> bool:
    """The slopes of a real surface have no curl: the two mixed derivatives agree, or green is turned over."""
    across, down = slopes(_reduced(normal))
    agreement = correlation(across[2:, 1:-1] - across[:-2, 1:-1], down[1:-1, 2:] - down[1:-1, :-2])
    return agreement > 0 if abs(agreement) > _CLEAR_CURL else presumed


def follows_normals(height: Image.Image, normal: Image.Image) -> float:
    """From 1 for the height map of these normals to -1 for their depth map. Green plays no part."""
    across, _ = slopes(normal := _reduced(normal))
    levels = np.asarray(height.resize(normal.size, Image.Resampling.BOX).convert("F"))
    return correlation(levels[:, 2:] - levels[:, :-2], across[:, 1:-1])


def follows_occlusion(height: Image.Image, occlusion: Image.Image) -> float:
    """Above 0 where what is low is dark, as it should be."""
    first, second = (
        np.asarray(each.convert("F").resize(_SAMPLE, Image.Resampling.BOX)) for each in (height, occlusion)
    )
    return correlation(np.diff(first, axis=0), np.diff(second, axis=0))


def share_edges(first: Image.Image, second: Image.Image) -> bool:
    """Whether two pictures change in the same places, as the maps of one wall do."""

    def edges(picture: Image.Image) -> Floats:
        levels = np.asarray(picture.convert("F").resize(_SAMPLE, Image.Resampling.BOX))
        steepness: Floats = np.hypot(*np.gradient(levels))
        steepness -= steepness.mean(1, keepdims=True)  # any two walls may have courses in common
        return steepness

    return correlation(edges(first), edges(second)) > _SAME_EDGES


def correlation(first: Floats, second: Floats) -> float:
    """Pearson's, and 0 if either is flat."""
    first, second = first - first.mean(), second - second.mean()
    spread = float(first.std()) * float(second.std())
    return float((first * second).mean()) / spread if spread > 1e-12 else 0.0


def _sample(picture: Image.Image) -> Floats:
    return np.asarray(picture.resize(_SAMPLE, Image.Resampling.NEAREST).convert("RGBA"), np.float32)


def _reduced(normal: Image.Image) -> Image.Image:
    return normal.reduce(max(min(normal.size) // 512, 1))
