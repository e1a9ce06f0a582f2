"""The maps of a scan, decoded and brought to one size, with height in place of normals."""

from collections.abc import Callable
from dataclasses import dataclass
from io import BytesIO

import numpy as np
from PIL import Image
from scipy import fft

from brickwall_gui.errors import BadInput
from brickwall_gui.files import images
from brickwall_gui.files.scans.sets import MapSet
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.wall.materials.scans import MAX_SCAN_PIXELS

Report = Callable[[float], None]  # takes the share that is done, and may raise to stop the work

LEAST_PIXELS = 32  # a side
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


def read_maps(files: MapSet, report: Report) -> Maps:
    def picture(role: str) -> Image.Image:
        report(len(done) / (len(files.files) + 1))
        done.append(role)
        name = files.files[role]
        file, source = BytesIO(files.read(name)), files.source(name)
        if role == "colour":
            return _colour(file, source)
        if role == "height":
            levels = np.nan_to_num(images.decode_levels(file, source)[..., 0], posinf=0, neginf=0)
            return _fitted(Image.fromarray(levels.astype(np.float32)), colour.size)
        return _fitted(images.decode_image(file, source), colour.size)

    def first(*roles: str) -> str | None:
        return next((role for role in roles if role in files.files), None)

    done: list[str] = []
    colour = picture("colour")
    alpha = colour.getchannel("A") if "A" in colour.getbands() else None
    colour = colour.convert("RGB")
    found = ["colour"]

    height = np.asarray(picture("height")) if first("height") else None
    if role := first("normal-up", "normal-down", "normal"):
        across, down = _slopes(picture(role))
        green_up = _is_green_up(across, down) if role == "normal" else role == "normal-up"
        found += [f"normal (green {'up' if green_up else 'down'})"] + ["height"] * (height is not None)
        height = _integrated(across, down if green_up else -down, height)
    elif height is not None:
        found.append("height")
        height = _scaled(height)

    occlusion = roughness = None
    if not (first("occlusion") and first("roughness")) and (role := first("orm", "maskmap")):
        red, green, _, smoothness = picture(role).convert("RGBA").split()
        occlusion, roughness = (red, green) if role == "orm" else (green, smoothness.point(lambda v: 255 - v))
    if first("occlusion"):
        occlusion = picture("occlusion").convert("L")
    if first("roughness"):
        roughness = picture("roughness").convert("L")
    found += ["occlusion"] * (occlusion is not None) + ["roughness"] * (roughness is not None)
    return Maps(
        files.name or "Scan",
        colour,
        alpha if alpha is not None and np.asarray(alpha).min() < 128 else None,
        None if height is None or np.ptp(height) < 0.05 else Image.fromarray(height),
        occlusion,
        roughness,
        _tiles(colour),
        tuple(found),
    )


def _colour(file: BytesIO, source: str) -> Image.Image:
    colour = images.decode_colour(file, source, MAX_SCAN_PIXELS)
    if min(colour.size) < LEAST_PIXELS:
        raise BadInput(f"{source}: too small for a scan, which needs {LEAST_PIXELS} pixels a side")
    return colour


def _fitted(picture: Image.Image, size: tuple[int, int]) -> Image.Image:
    return picture if picture.size == size else picture.resize(size, Image.Resampling.BICUBIC)


def _slopes(normal: Image.Image) -> tuple[Floats, Floats]:
    """The rise for a step to the right, and for a step down if green is up. Less any overall lean."""
    x, y, z = (np.asarray(band) - np.float32(127.5) for band in normal.convert("RGB").split())
    if z[::8, ::8].mean() < 10:  # engines leave blue out, as the other two imply it
        z = np.sqrt((127.5**2 - x * x - y * y).clip(0))
    z.clip(16, None, out=z)
    x /= z
    y /= z
    return x.mean() - x, y - y.mean()


def _is_green_up(across: Floats, down: Floats) -> bool:
    """The slopes of a real surface have no curl: the two mixed derivatives agree, or green is turned over."""
    first = across[2::4, 1:-1] - across[:-2:4, 1:-1]
    second = down[1:-1:4, 2:] - down[1:-1:4, :-2]
    return bool((first * second).sum(dtype=np.float64) >= 0)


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


def _scaled(height: Floats) -> Floats:
    scaled: Floats = (height - height.mean()) * (_USUAL_SLOPE / max(float(_gradients(height).std()), 1e-6))
    return scaled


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
