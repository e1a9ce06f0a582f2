"""Coloured artwork as a shape of one colour, in which what is drawn on a badge is not lost."""

import numpy as np
from PIL import Image, ImageChops

_HALF = 128
_CONTRAST = 80  # of brightness, between a badge and what is drawn on it
_RIM_PIXELS = 3


def stencil(picture: Image.Image) -> Image.Image:
    """The alpha of an RGBA picture, less what is much lighter or darker than the rim that encloses it.

    So a white cross on a dark disc is a hole, and a white cross beside the disc is not.
    """
    from scipy import ndimage  # slow to import

    alpha, brightness = picture.getchannel("A"), np.asarray(picture.convert("L"), np.int16)
    opaque = np.asarray(alpha) >= _HALF
    rim = opaque & ~ndimage.minimum_filter(opaque, 2 * _RIM_PIXELS + 1, mode="constant")
    parts, count = ndimage.label(opaque)
    if not count:
        return alpha
    tones = ndimage.median(brightness[rim], parts[rim], np.arange(1, count + 1))
    grounds = np.concatenate([[0], tones]).astype(np.int16)[parts]
    marks, count = ndimage.label(opaque & (np.abs(brightness - grounds) > _CONTRAST))
    is_enclosed = np.bincount(marks[rim], minlength=count + 1) == 0
    is_enclosed[0] = False
    return ImageChops.subtract(alpha, Image.fromarray(is_enclosed[marks]).convert("L"))
