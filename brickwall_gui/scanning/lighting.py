"""The light that falls on a photographed wall: whatever varies more slowly than a stone."""

import numpy as np
from PIL import Image
from scipy import ndimage

from brickwall_gui.sampling.arrays import Floats, Integers, smoothstep
from brickwall_gui.scanning import outlines
from brickwall_gui.scanning.joints import Mask, blurred, resized
from brickwall_gui.scanning.outlines import Points
from brickwall_gui.scanning.straightening import pixels_at
from brickwall_gui.scanning.survey import Survey

_BLACK = 4  # levels added before a logarithm, so that noise in the dark counts for little
_STONE_PIXELS = 8  # enough to tell a face from its joints
_REACH = 1.0  # of the side of a square as large as a stone
_MOST_REACH = 0.08  # of the picture: among a few large blocks, a lamp lights only one
_ROUNDS = 4
_OWN_SHARE = 0.8  # of what sets a stone apart from the light round it
_STRAY = 3  # median differences, beyond which all of it is the stone's own
_EVEN = 0.08  # a deviation of tone that a wall has in even light, and that says nothing of lamps
_MOST_WARMTH = 0.3
_UNKEPT = 0.03  # the weight of what may be no wall
_NEARLY_BURNT, _BURNT = 232, 250  # levels
_GLARE = 0.15  # the logarithm of a light in which white is more likely burnt out than the stone's own
_MOST_BURNT = 0.06  # of a stone's face
_MOST_SPARED = 1 / 3  # of the stones: where more are white, so is the wall


def logarithm(picture: Image.Image) -> Floats:
    tone: Floats = np.log(np.asarray(picture, np.float32) + _BLACK)
    return tone


def light_on(survey: Survey, colour: Image.Image, share: Floats) -> Floats:
    """Logarithms of red, green and blue, on a few pixels for each stone. They are 0 in the usual light.

    `colour` is the survey's at any size, and `share` that of mortar on its grid.
    """
    grid = survey.grid
    share, cells = grid.without_margin(share), grid.without_margin(survey.cells)
    scale = min(_STONE_PIXELS / grid.stone, 1)
    size = max(round(share.shape[1] * scale), 2), max(round(share.shape[0] * scale), 2)
    colour = colour.resize(size, Image.Resampling.BOX)
    cells = np.asarray(Image.fromarray(cells.astype(np.int32)).resize(size, Image.Resampling.NEAREST))
    is_kept = np.append(False, survey.kept)[cells]
    weights = np.where(is_kept, 1, _UNKEPT).astype(np.float32)
    face = (1 - resized(share, size)) * is_kept
    side = np.sqrt(np.median(np.multiply(*outlines.sizes(grid.from_scan(survey.corners[survey.kept])))))
    grey = logarithm(colour.convert("L"))
    light = _slow_part(grey, cells, face, weights, min(_REACH * side * scale, _MOST_REACH * max(size)))
    light -= np.quantile(light, 0.5, weights=weights, method="inverted_cdf")
    # Lamps and sun are warmer than the shade, so a hue that goes with brightness is the light's too.
    level = _less_the_usual(light, face, weights)
    hues = logarithm(colour).transpose(2, 0, 1) - grey
    warmth = (hues * weights * level).sum((1, 2)) / ((weights * level**2).sum() + _EVEN**2 * weights.sum())
    planes: Floats = np.multiply.outer(1 + warmth.clip(-_MOST_WARMTH, _MOST_WARMTH), light)
    return planes.astype(np.float32)


def false_hue(colour: Image.Image, light: Floats, stone: float) -> Floats:
    """Logarithms by which red, green and blue are off where a light has burnt one of them out.

    The hue is lost there, and would come out green or grey, so that of the wall round about stands in.
    """
    brightest = np.maximum.reduce([np.asarray(band) for band in colour.split()]).astype(np.float32)
    burnt = smoothstep((brightest - _NEARLY_BURNT) / (_BURNT - _NEARLY_BURNT)) * smoothstep(light[1] / _GLARE)
    if not burnt.any():
        return np.zeros_like(light)
    hues = logarithm(colour).transpose(2, 0, 1) - light
    hues -= hues[1].copy()
    known = 1.001 - burnt
    weight = blurred(known, 2 * stone)
    usual = np.array([blurred(hue * known, 2 * stone) / weight for hue in hues])
    return (hues - usual) * burnt


def are_burnt(colour: Image.Image, corners: Points) -> Mask:
    """The stones of a photo of which much is plain white, so that no grain is left."""
    shares = np.linspace(0.05, 0.95, 16)
    pixels = pixels_at(np.asarray(colour), outlines.inside(corners, shares, shares[:, None]))
    burnt: Mask = ((pixels >= _BURNT).sum(-1) >= 2).mean((1, 2)) > _MOST_BURNT
    return burnt if burnt.sum() <= _MOST_SPARED * len(burnt) else np.zeros_like(burnt)


def _slow_part(tone: Floats, cells: Integers, face: Floats, weights: Floats, reach: float) -> Floats:
    """Tone is taken for light, plus that of mortar or the usual face, plus each stone's own.

    Light and stones are fitted by turns, so that a white brick does not darken its neighbours.
    """
    total = ndimage.gaussian_filter(weights, reach, mode="constant")
    areas = np.bincount(cells.ravel(), (face * face).ravel())
    light, own = np.zeros_like(tone), np.zeros_like(tone)
    for _ in range(_ROUNDS):
        rest = _less_the_usual(tone - light - own, face, weights)
        step = ndimage.gaussian_filter(rest * weights, reach, mode="constant") / total
        light += step
        apart = np.bincount(cells.ravel(), ((rest - step + own) * face).ravel()) / (areas + 1)
        limit = _STRAY * np.median(np.abs(apart[areas >= areas.max() / 4]))
        own = (apart - (1 - _OWN_SHARE) * apart.clip(-limit, limit))[cells] * face
    return light


def _less_the_usual(tone: Floats, face: Floats, weights: Floats) -> Floats:
    """Less the mix of one tone for faces and one for mortar that fits best."""
    tone, face = (each - np.average(each, weights=weights) for each in (tone, face))
    rest: Floats = tone - face * ((weights * face * tone).sum() / ((weights * face * face).sum() + 1e-6))
    return rest
