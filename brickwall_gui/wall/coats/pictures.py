"""What a picture is made of: the part that is drawn, and its flat colours."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.wall.coats.figures import Picture

Use = Literal["colours", "light", "dark", "opaque"]  # its own colours, or which parts make a mask
Palette = tuple[str, ...]  # each #rrggbb

USES: dict[Use, str] = {
    "colours": "As it is",
    "light": "Its light parts",
    "dark": "Its dark parts",
    "opaque": "All that is opaque",
}
MOST_FLAT_COLOURS = 8

_LUMA = np.array([0.299, 0.587, 0.114], np.float32)
_SAMPLES = 384  # a side, at most
# Distances between colours, whose channels run to 255.
_SAME = 14  # as far as JPEG noise takes a flat colour
_SHADE_OF = 48  # nearer than this, two colours are shades of one, which a flat drawing lacks
_LEAST_SHARE = 0.003  # of a picture, for a colour to count
_FLAT_SHARE = 0.93  # of a drawing, that its flat colours make up


@lru_cache(2)
def usual_use(picture: Picture) -> Use:
    """What is drawn in a picture: its opaque part, else the dark on a light page, else the light."""
    if picture.pixels[..., -1].min() < 128:
        return "opaque"
    light = as_mask(picture, "light").pixels[..., 0]
    border = np.concatenate([light[0], light[-1], light[:, 0], light[:, -1]])
    return "dark" if np.mean(border >= 128) > 0.75 and light.min() < 128 else "light"


@lru_cache(2)
def as_mask(picture: Picture, use: Use) -> Picture:
    """One channel. For "colours" it is what is drawn."""
    if picture.channels == 1:
        return picture
    use, alpha = usual_use(picture) if use == "colours" else use, picture.pixels[..., 3]
    if use == "opaque":
        return Picture(alpha[..., None].copy())
    light = np.minimum(picture.pixels[..., :3] @ _LUMA + 0.5, alpha).astype(np.uint8)
    return Picture((alpha - light if use == "dark" else light)[..., None])


def flat_colours(picture: Picture) -> Palette:
    """The colours of a logo or a flag, commonest first, without the blends at its edges. None for a photo."""
    if picture.channels == 1:
        return ()
    stride = max(picture.width, picture.height) // _SAMPLES + 1
    pixels = picture.pixels[::stride, ::stride].astype(np.float32)
    opaque = pixels[..., 3] > 250
    level = np.ones_like(opaque)  # like the next pixel each way, so on no edge
    level[:, :-1] &= np.abs(np.diff(pixels, axis=1)).max(2) < _SAME
    level[:-1] &= np.abs(np.diff(pixels, axis=0)).max(2) < _SAME
    has_areas = (level & opaque).sum() > 0.3 * opaque.sum()  # pixel art has few
    left = pixels[level & opaque if has_areas else opaque, :3]
    total, flat, found = len(left), 0, list[str]()
    while len(left) > _LEAST_SHARE * total and len(found) < MOST_FLAT_COLOURS:
        bins = (left // 8).astype(np.intp) @ (1 << 10, 1 << 5, 1)
        colour = np.median(left[bins == np.bincount(bins).argmax()], axis=0)
        distance = np.linalg.norm(left - colour, axis=1)
        if (count := int((distance < _SAME).sum())) < _LEAST_SHARE * total:
            break
        found.append("#" + bytes(colour.astype(np.uint8)).hex())
        flat, left = flat + count, left[distance >= _SHADE_OF]
    return tuple(found) if flat >= _FLAT_SHARE * total else ()


def levels_of(palette: Sequence[str]) -> NDArray[np.float32]:
    """Colours x 3, 0..1."""
    return np.array([list(bytes.fromhex(colour[1:])) for colour in palette], np.float32) / np.float32(255)


def nearest_in(palette: Sequence[str], colours: NDArray[np.floating]) -> NDArray[np.intp]:
    """For colours of 0..1, red, green and blue along the last axis: their places in a palette."""
    levels = levels_of(palette)
    return np.asarray((colours @ (2 * levels.T) - (levels**2).sum(1)).argmax(-1))


def recoloured(picture: Picture, old: Palette, new: Palette) -> Picture:
    """A picture of flat colours in others."""
    alpha = picture.pixels[..., 3:].astype(np.float32)
    colours = levels_of(new)[nearest_in(old, picture.pixels[..., :3] / np.maximum(alpha, 1))]
    return Picture((np.dstack([colours * alpha, alpha]) + 0.5).astype(np.uint8))
