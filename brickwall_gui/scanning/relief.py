"""The maps of a photo: its colour without light and shade, and the relief that the shade shows.

The weights are fits to scans that were lit from one side, and whose true maps are known.
"""

from dataclasses import replace

import numpy as np
from PIL import Image
from scipy import fft

from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.scanning.joints import blurred, resized
from brickwall_gui.scanning.lighting import false_hue, light_on, logarithm
from brickwall_gui.scanning.maps import Maps
from brickwall_gui.scanning.survey import Survey

_WORK_PIXELS, _WORK_STONE = 1024, 24  # the least side, and stone, at which shade and relief are worked out
_FROM_ABOVE = 0.01j  # light that is assumed, in the units of `_raking`
_SHARPNESS = (0.02, 0.1), (0.6, 0.1)  # strengths of raking, and the share of a step that is not rounded
_STRAY = 2.5  # deviations of a face's tone; the rest is paint or a stain
_DARK_DEPTH, _GRAIN_DEPTH = 2.4, 1.5  # pixels that a spot or a grain sinks, by the logarithm of its tone
_JOINT_SHADE = 0.1  # logarithm by which mortar is darker than in the open
_DARKEST_MORTAR, _GLOOM_SHARE = 0.5, 0.4  # logarithm below the wall's tone, and the shade in what is darker
_IN_THE_OPEN = 85  # the percentile of shade at which a photo shows the true colour
_CROSS_STIFFNESS = 0.4  # against slopes across the light, which shade cannot show
_FACE_ROUGHNESS, _MORTAR_ROUGHNESS, _DARK_ROUGHNESS = 212, 226, 35  # levels; hollows hold dust
_GAIN_ONE = 64  # a gain of 1, as a byte


def maps_of_photo(survey: Survey, share: Floats, half_joint: float) -> Maps:
    """`share` is that of mortar, on the survey's grid. `half_joint` is in its pixels."""
    maps, grid = survey.maps, survey.grid
    scale = min(1, max(_WORK_PIXELS / max(maps.colour.size), _WORK_STONE * grid.scale.real / grid.stone))
    size = max(round(maps.colour.width * scale), 2), max(round(maps.colour.height * scale), 2)
    stone, half_joint = (length * scale / grid.scale.real for length in (grid.stone, half_joint))
    colour = maps.colour.resize(size, Image.Resampling.BOX)
    light = np.array([resized(plane, size) for plane in light_on(survey, colour, share)])
    light += false_hue(colour, light, stone)
    mortar = resized(grid.without_margin(share), size)
    tone = logarithm(colour.convert("L")) - light[1]
    detail = _detail(tone, mortar, stone)

    # Joints are sunk and edges rounded. How their two sides differ tells the light's direction and strength.
    rounding = 1.7 * half_joint + 2
    pillows = -blurred(blurred(mortar, rounding), rounding)
    raking, on_edges = _raking(detail, pillows)
    strength, rest = abs(raking), detail - on_edges
    limit = _STRAY * float(rest[::3, ::3].std())
    rest = rest.clip(-limit, limit)
    depth = max((0.8 + 5 * strength) * half_joint, 0.04 * stone)
    # Edges that catch little light are sharp, as a brick's are.
    sharpness = float(np.interp(strength, *_SHARPNESS))
    height = depth * (pillows - sharpness * (blurred(mortar, 0.4 * half_joint + 2) + pillows))
    height += _DARK_DEPTH * blurred(blurred(rest, 3), 3)
    height += (1.4 + 5 * strength) * _from_shading(rest, raking + _FROM_ABOVE, stone)

    # The more the light rakes, the more of a face's mottling is shade.
    shade = on_edges + min(0.1 + 4 * strength, 0.35) * rest
    gloom = (tone - np.median(tone[::4, ::4]) + _DARKEST_MORTAR).clip(None, 0)
    shade += mortar * (_GLOOM_SHARE * gloom - _JOINT_SHADE)
    occlusion = 255 * np.exp(blurred(shade, 3).clip(None, 0))
    shade -= np.percentile(shade[::4, ::4], _IN_THE_OPEN)
    roughness = _FACE_ROUGHNESS + (_MORTAR_ROUGHNESS - _FACE_ROUGHNESS) * mortar - _DARK_ROUGHNESS * rest
    return replace(
        maps,
        colour=_brightened(maps.colour, np.exp(-light - shade)),
        height=_enlarged(height / np.float32(scale), colour, maps.colour),
        occlusion=maps.occlusion or _grey(occlusion, maps.colour.size),
        roughness=maps.roughness or _grey(roughness, maps.colour.size),
    )


def _detail(tone: Floats, mortar: Floats, stone: float) -> Floats:
    """A tone less that of the face, or of the mortar, round about."""
    reach = 0.8 * stone + 2
    detail = tone.copy()
    for part in (mortar, 1 - mortar):
        detail -= part * blurred(tone * part, reach) / (blurred(part, reach) + 1e-3)
    return detail


def _raking(detail: Floats, height: Floats) -> tuple[complex, Floats]:
    """The way that light travels over a height, as long as the deviation of tone it causes; and that tone."""
    down, across = np.array(np.gradient(height))
    samples = np.array([across[::2, ::2].ravel(), down[::2, ::2].ravel()]).T
    x, y = np.linalg.lstsq(samples, detail[::2, ::2].ravel())[0].tolist()
    return complex(x, y) * float(np.hypot(*samples.T).std()), x * across + y * down


def _from_shading(shade: Floats, direction: complex, stone: float) -> Floats:
    """The height whose slope along a direction is the shade (Pentland), up to the size of a stone."""
    rows, columns = shape = [fft.next_fast_len(side, real=True) for side in shade.shape]
    x = (2 * np.pi * fft.rfftfreq(columns)).astype(np.float32)
    y = (2 * np.pi * fft.fftfreq(rows)).astype(np.float32)[:, None]
    along = (direction.real * x + direction.imag * y) / max(abs(direction), 1e-9)
    response = -1j * along / (along**2 + _CROSS_STIFFNESS * (x * x + y * y) + np.float32(3 / stone) ** 2)
    height: Floats = fft.irfft2(fft.rfft2(shade, shape) * response, shape)[: len(shade), : shade.shape[1]]
    return height


def _enlarged(height: Floats, small: Image.Image, colour: Image.Image) -> Image.Image:
    """A height at the size of the colour, with the grain that a small copy of that lacks."""
    if small.size == colour.size:
        return Image.fromarray(height)
    grey = np.asarray(small.convert("L"), np.float32)
    depth = np.float32(_GRAIN_DEPTH / (grey.mean() + 10))
    smooth = Image.fromarray(height - depth * grey).resize(colour.size, Image.Resampling.BICUBIC)
    return Image.fromarray(np.asarray(colour.convert("L")) * depth + np.asarray(smooth))


def _brightened(colour: Image.Image, gains: Floats) -> Image.Image:
    bands = []
    for band, gain in zip(colour.split(), gains, strict=True):
        levels = np.asarray(band).astype(np.uint16)
        levels *= np.asarray(_grey(gain * _GAIN_ONE, colour.size))
        levels += _GAIN_ONE // 2
        levels //= _GAIN_ONE
        bands.append(Image.fromarray(np.minimum(levels, 255, out=levels).astype(np.uint8)))
    return Image.merge("RGB", bands)


def _grey(levels: Floats, size: tuple[int, int]) -> Image.Image:
    return Image.fromarray((levels + 0.5).clip(0, 255).astype(np.uint8)).resize(
        size, Image.Resampling.BILINEAR
    )
