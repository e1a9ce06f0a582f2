"""The artist's photo as the face of bricks."""

import io
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.sampling.sheets import Probe, Sheet


class Photo(NamedTuple):
    channels: list[Sheet]  # squeezed into a square
    side: int
    aspect: float  # height over width
    mean: Floats  # RGB


@lru_cache(MAX_MATERIALS)
def load_photo(png: bytes) -> Photo:
    from PIL import Image  # slow to import, and few walls need it

    with Image.open(io.BytesIO(png), formats=["PNG"]) as image:
        side = 1 << (max(*image.size, 4) - 1).bit_length()
        square = image.convert("RGB").resize((side, side), Image.Resampling.BICUBIC)
        planes = np.asarray(square).transpose(2, 0, 1) / np.float32(255)
        return Photo(
            [Sheet(plane) for plane in planes], side, image.height / image.width, planes.mean((1, 2))
        )


def crop(patch: Patch, png: bytes) -> Floats:
    """Three planes: each brick's own part of the photo, over the photo's mean colour."""
    photo = load_photo(png)
    width_mm = patch.material.photo_width
    height_mm = width_mm * photo.aspect
    u = _crop_axis(patch, patch.x / width_mm, patch.cell_mm[0] / width_mm, patch.dice.u, photo.side)
    v = _crop_axis(patch, patch.y / height_mm, patch.cell_mm[1] / height_mm, patch.dice.v, photo.side)
    probe = Probe(u, v, (patch.pixel_mm[0] / width_mm, patch.pixel_mm[1] / height_mm), photo.side)
    pairs = zip(photo.channels, photo.mean, strict=True)
    return np.array([probe.read(sheet) / max(mean, 0.004) for sheet, mean in pairs])


def _crop_axis(patch: Patch, offset: Floats, cell: float, die: Floats, side: int) -> Floats:
    """Positions in the photo, 0..1. A brick that overhangs it is mirrored back in."""
    leeway = max(0.5 - cell / 2, 0.25)
    position = patch.gather(0.5 + leeway * die) + offset
    mirrored: Floats = np.abs(position - 2 * np.rint(position / 2))
    return mirrored.clip(0.5 / side, 1 - 0.5 / side)
