"""The range of bricks that one material comes in: a colour for each shade."""

from functools import cache, lru_cache

import numpy as np
from msgspec.structs import replace

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.masonry.stones import SHADES
from brickwall_gui.render.colour.photo import load_photo
from brickwall_gui.render.form.patch import shade_dice
from brickwall_gui.sampling.arrays import Floats, Integers, blend, rgb, to_bytes
from brickwall_gui.wall.materials.material import Material

_MOST_STRAYS = 0.3


def tinted(colours: Floats, tint: Floats, like: Floats | None = None) -> Floats:
    """3 x N colours moved so that their mean, or that of `like`, is the tint. They keep their differences."""
    mean = (colours if like is None else like).mean(1, keepdims=True)
    # Each keeps its brightness against the mean, and half of its difference in hue.
    brightness = (colours.mean(0) + 0.01) / (mean.mean() + 0.01)
    moved: Floats = tint[:, None] * brightness + 0.5 * (colours - mean * brightness)
    return moved


@lru_cache(2 * MAX_MATERIALS)
def with_tint_applied(material: Material) -> Material:
    """The material with its stones' colours moved to its tint, which stays only for a photo or scan."""
    if not material.tint or material.scan:
        return material
    tint, usual = rgb(material.tint), _palette(material)

    def moved(*colours: str) -> tuple[str, ...]:
        planes = tinted(np.array([rgb(each) for each in colours]).T, tint, usual)
        return tuple("#" + each.tobytes().hex() for each in to_bytes(*planes))

    blotch, crust = moved(material.blotch_colour, material.crust_colour)
    core = material.core_colour and moved(material.core_colour)[0]
    return replace(
        material,
        palette=moved(*material.palette),
        stray_palette=moved(*material.stray_palette),
        blotch_colour=blotch,
        crust_colour=crust,
        core_colour=core,
        tint=material.tint if material.photo else None,
    )


def _palette(material: Material) -> Floats:
    """3 x N, before any tint."""
    photo = material.photo
    return np.array([load_photo(photo).mean] if photo else [rgb(colour) for colour in material.palette]).T


def face_colours(material: Material) -> Floats:
    """3 x SHADES: the flat colour of each shade, as a drawing shows it."""
    bare = shades(material)
    # About the share of a face that keeps its paint.
    painted = material.paint * (1 - material.peeling**2)
    colours: Floats = bare + (rgb(material.paint_colour)[:, None] - bare) * painted
    return colours


@cache
def ordinary() -> Integers:
    """For each shade, one that is a stray in no material: itself if it can be."""
    *_, stray, _ = shade_dice()
    usual = np.flatnonzero(stray <= 1 - 2 * _MOST_STRAYS)
    return usual.take(usual.searchsorted(np.arange(SHADES)), mode="wrap")


@lru_cache(2 * MAX_MATERIALS)
def shades(material: Material) -> Floats:
    """3 x SHADES, sRGB."""
    first, second, mixing, light, dark, warmth, _, stray, which = shade_dice()
    palette = _palette(material)
    if material.tint:
        palette = tinted(palette, rgb(material.tint))

    # Each shade is a colour of the palette, up to halfway towards another.
    choices = ((np.array([first, second]) + 1) * (palette.shape[1] / 2)).astype(np.intp)
    colour, other = (palette.take(choice, 1, mode="clip") for choice in choices)
    blend(colour, other, 0.25 * (mixing + 1))
    if material.strays:
        # A few are mostly a stray colour instead.
        strays = np.array([rgb(each) for each in with_tint_applied(material).stray_palette]).T
        chosen = strays.take(((which + 1) * (strays.shape[1] / 2)).astype(np.intp), 1, mode="clip")
        blend(colour, chosen, (stray > 1 - 2 * _MOST_STRAYS * material.strays) * (0.8 + 0.2 * mixing))
    # Then lighter or darker, by two draws so that extremes are rare, and warmer or cooler.
    colour *= 1 + material.variation * 0.2 * (light + dark)
    colour *= 1 + material.variation * 0.05 * warmth * np.array([[1], [0], [-1]], np.float32)
    return np.asarray(colour.clip(0, 1))
