"""The range of bricks that one material comes in: a colour and a height for each shade."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.masonry.bricks import SHADES
from brickwall_gui.render.colour.photo import load_photo
from brickwall_gui.sampling.arrays import Floats, blend, rgb
from brickwall_gui.sampling.hashing import white_noise
from brickwall_gui.wall.materials import Material


class Shades(NamedTuple):
    colour: Floats  # 3 x SHADES, sRGB
    level: Floats  # millimetres of the face above the mortar


@lru_cache(2 * MAX_MATERIALS)
def shades(material: Material) -> Shades:
    first, second, mixing, light, dark, warmth, level = white_noise("shades", 7, SHADES)
    photo = material.photo
    palette = np.array([load_photo(photo).mean] if photo else [rgb(colour) for colour in material.palette]).T

    choices = ((np.array([first, second]) + 1) * (palette.shape[1] / 2)).astype(np.intp)
    colour, other = (palette.take(choice, 1, mode="clip") for choice in choices)
    blend(colour, other, 0.25 * (mixing + 1))
    colour *= 1 + material.variation * 0.2 * (light + dark)
    colour *= 1 + material.variation * 0.05 * warmth * np.array([[1], [0], [-1]], np.float32)
    return Shades(colour.clip(0, 1), material.mortar_depth + material.height_variation * 0.5 * (level + 0.4))
