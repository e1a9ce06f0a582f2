"""Coloured artwork as a shape of one colour, in which what is drawn on a badge is not lost."""

import numpy as np
from PIL import Image, ImageChops

_HALF = 128
_CONTRAST = 80  # of brightness, between a badge and what is drawn on it
_RIM_PIXELS = 3
_MOST_CUT = 0.6  # of a badge. More is the filling of an outlined shape
_FLAT_COLOURS, _FLAT_SHARE = 8, 0.9


def is_flat(picture: Image.Image) -> bool:
    """Whether a few colours make up nearly all that an RGBA picture shows, as in a logo and in no photo."""
    pixels = np.asarray(picture)[::2, ::2].reshape(-1, 4)
    counts = np.unique(pixels[pixels[:, 3] >= _HALF].view(np.uint32), return_counts=True)[1]
    return bool(np.sort(counts)[-_FLAT_COLOURS:].sum() > _FLAT_SHARE * counts.sum())


def stencil(picture: Image.Image) -> Image.Image:
    """The alpha of an RGBA picture, less what is much lighter or darker than the rim that encloses it.

    So a white cross on a dark disc is a hole, and a white cross beside the disc is not.
    """
    alpha, brightness = picture.getchannel("A"), np.asarray(picture.convert("L"), np.int16)
    opaque = np.asarray(alpha) >= _HALF
    if not opaque.any() or np.ptp(brightness[opaque]) <= _CONTRAST:
        return alpha
    from scipy import ndimage  # slow to import

    rim = opaque & ~ndimage.minimum_filter(opaque, 2 * _RIM_PIXELS + 1, mode="constant")
    parts, count = ndimage.label(opaque)
    tones = ndimage.median(brightness[rim], parts[rim], np.arange(1, count + 1))
    grounds = np.concatenate([[0], tones]).astype(np.int16)[parts]
    marks, count = ndimage.label(opaque & (np.abs(brightness - grounds) > _CONTRAST))
    is_enclosed = np.bincount(marks[rim], minlength=count + 1) == 0
    is_enclosed[0] = False
    cut = is_enclosed[marks]
    areas = np.bincount(parts.ravel())
    is_badge = np.bincount(parts[cut], minlength=len(areas)) < _MOST_CUT * areas
    return ImageChops.subtract(alpha, Image.fromarray(cut & is_badge[parts]).convert("L"))
