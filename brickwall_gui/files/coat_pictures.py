"""Pictures in files, read to be painted into a coat."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image, ImageChops

from brickwall_gui.files.images import decode_colour
from brickwall_gui.files.reading import opened
from brickwall_gui.limits import MAX_COAT_PICTURE_PIXELS
from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.coats.recipes import CoatEntry, lettering


def read_coat_picture(path: Path) -> Image.Image:
    """In RGBA, scaled down to the limit."""
    with opened(path) as file:
        return decode_colour(file, str(path), MAX_COAT_PICTURE_PIXELS).convert("RGBA")


def in_own_colours(image: Image.Image) -> Picture:
    return Picture(np.asarray(image.convert("RGBa")))


def _as_mask(image: Image.Image) -> Picture:
    """White is all of the coat; black, and what is transparent, none."""
    return Picture(np.asarray(ImageChops.multiply(image.convert("L"), image.getchannel("A")))[..., None])


def recipe_picture(
    entry: CoatEntry, path_of: Callable[[str], Path], font_of: Callable[[str], str]
) -> Picture:
    """The mask, picture or text of a recipe's coat."""
    if entry.mask is not None:
        return _as_mask(read_coat_picture(path_of(entry.mask)))
    if entry.picture is not None:
        return in_own_colours(read_coat_picture(path_of(entry.picture)))
    return lettering(entry.text or "", entry.font and font_of(entry.font))
