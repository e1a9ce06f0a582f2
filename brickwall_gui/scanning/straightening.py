"""Reading a scan at points and between four corners, also round a border that tiles."""

import numpy as np
from PIL import Image

from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.scanning.outlines import Points


def pixels_at(pixels: Floats, points: Points) -> Floats:
    """The pixels under points, which may lie round the border."""
    rows, columns = (np.floor(part).astype(int) for part in (points.imag, points.real))
    under: Floats = pixels[rows % len(pixels), columns % pixels.shape[1]]
    return under


def straightened(
    picture: Image.Image,
    corners: Points,
    size: tuple[int, int],
    tiles: tuple[bool, bool] = (False, False),
    resample: Image.Resampling = Image.Resampling.BICUBIC,
) -> Floats:
    """A rectangle from what lies between four points: top left, top right, bottom left, bottom right."""
    left, top = int(np.floor(corners.real.min())) - 2, int(np.floor(corners.imag.min())) - 2
    right, bottom = int(corners.real.max()) + 3, int(corners.imag.max()) + 3
    if left < 0 or top < 0 or right > picture.width or bottom > picture.height:
        picture, corners = (
            _beyond_border(picture, (left, top, right, bottom), tiles),
            corners - complex(left, top),
        )
    quad = [part for corner in corners[[0, 2, 3, 1]].tolist() for part in (corner.real, corner.imag)]
    return np.asarray(picture.transform(size, Image.Transform.QUAD, quad, resample))


def _beyond_border(
    picture: Image.Image, box: tuple[int, int, int, int], tiles: tuple[bool, bool]
) -> Image.Image:
    """A crop that goes on round a border that tiles, and repeats the last pixels at any other."""
    part = Image.new(picture.mode, (box[2] - box[0], box[3] - box[1]))
    if not any(tiles):
        inner = picture.crop(
            (*np.clip(box[:2], 0, np.subtract(picture.size, 1)), *np.clip(box[2:], 1, picture.size))
        )
        pixels = np.asarray(inner)
        rows, columns = (np.arange(box[at], box[at + 2]) - max(box[at], 0) for at in (1, 0))
        return Image.fromarray(pixels.take(rows, 0, mode="clip").take(columns, 1, mode="clip"))
    for x in (-picture.width, 0, picture.width):
        for y in (-picture.height, 0, picture.height):
            part.paste(picture, (x - box[0], y - box[1]))
    return part
