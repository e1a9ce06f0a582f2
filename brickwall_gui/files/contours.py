"""The outline of an SVG, a picture or lettering, as the contours of a piece."""

from pathlib import Path

import numpy as np
import shapely
from contourpy import contour_generator
from numpy.typing import NDArray
from PIL import Image

from brickwall_gui.errors import BadInput, blaming
from brickwall_gui.files.images import read_image
from brickwall_gui.files.masks import HALF, Channel, MaskImage
from brickwall_gui.limits import MAX_PIECE_POINTS
from brickwall_gui.wall.lettering import recipe_letters
from brickwall_gui.wall.recipes import Traced

_PIXELS = 2048  # a side, at most, are traced
_PIXEL_ART = 128  # a side, at most: its squares are the drawing, and keep their corners
_MOST_CROSSINGS = 40 * MAX_PIECE_POINTS  # of the outline between pixels; more would take seconds
_SPECK = 1e-5  # of the outline's box


def read_contours(path: Path, *, by: Channel | None = None, invert: bool | None = None) -> Traced:
    image = MaskImage.of(read_image(path), logo=by is None)
    with blaming(path):
        return trace(image, by=by, invert=invert)


def trace(image: MaskImage, *, by: Channel | None = None, invert: bool | None = None) -> Traced:
    """The outline of a picture's opaque or bright part or, inverted, of the rest.

    Unless `invert` says which, a bright page with something dark on it is taken for the background.
    """
    levels = image.channel(by)
    if invert is None:
        border = np.concatenate([levels[0], levels[-1], levels[:, 0], levels[:, -1]])
        is_page = (by or image.usual) == "brightness" and np.mean(border >= HALF) > 0.75
        invert = bool(is_page and levels.min() < HALF)
    return _trace_levels(Image.fromarray(~levels if invert else levels))


def trace_text(text: str, font: str | None = None) -> Traced:
    """The outline of centred lines of text. `font` is a font file's path, or an installed one's name."""
    letters, pixels = recipe_letters(text, font)
    return _fitted(letters.contours(0), 0.3 / pixels)._replace(font=letters.family)


def _trace_levels(image: Image.Image) -> Traced:
    box = image.point(lambda level: 255 * (level >= HALF)).getbbox()
    if box is None:
        raise BadInput("there is nothing to outline: all of it is dark or clear")
    is_hard = image.getcolors(2) is not None
    if is_hard and max(image.size) <= _PIXEL_ART:
        zoom = _PIXELS // 2 // max(image.size)
        image = image.resize((image.width * zoom, image.height * zoom), Image.Resampling.NEAREST)
    else:
        image = image.crop((box[0] - 1, box[1] - 1, box[2] + 1, box[3] + 1))
    while max(image.size) > _PIXELS + 2 or _crossings(image) > _MOST_CROSSINGS:
        image, is_hard = image.reduce(2), False
    found = _rings(np.pad(np.asarray(image), 1))
    if not found:
        raise BadInput("its lines are too fine to outline")
    # Hard edges are stairs, whose steps are no part of the shape.
    return _fitted(found, 0.95 if is_hard else 0.3)


def _fitted(rings: list[NDArray[np.float64]], tolerance: float) -> Traced:
    rings = _simplified(rings, tolerance)
    points = np.concatenate(rings)
    corner, sides = points.min(axis=0), np.ptp(points, axis=0)
    contours = tuple(tuple(((ring - corner) / sides).round(5).ravel().tolist()) for ring in rings)
    return Traced(contours, float(sides[0] / sides[1]))


def _rings(levels: NDArray[np.uint8]) -> list[NDArray[np.float64]]:
    """Rings of x and y at half brightness. Bright pixels that meet at a corner are joined."""
    # Tracing which pixels are bright, below the mean of a saddle, joins them however faint they are.
    lines = contour_generator(z=levels >= HALF, line_type="Separate").lines(0.25)
    rings = []
    for line in map(np.asarray, lines):
        dark = np.rint(line[:-1]).astype(int)
        step = np.rint(4 * (line[:-1] - dark)).astype(int)
        low, high = (levels[y, x].astype(float) for x, y in (dark.T, (dark + step).T))
        ring = dark + step * ((HALF - 0.5 - low) / (high - low))[:, None]
        # Simplifying keeps a ring's first point, so take one where it turns: in its last square of pixels.
        squares = (ring + np.roll(ring, 1, axis=0)) // 2
        rings.append(np.roll(ring, -np.lexsort(squares.T)[-1], axis=0))
    return rings


def _crossings(image: Image.Image) -> int:
    inside = np.asarray(image) >= HALF
    return int(np.count_nonzero(np.diff(inside, axis=0)) + np.count_nonzero(np.diff(inside, axis=1)))


def _simplified(rings: list[NDArray[np.float64]], tolerance: float) -> list[NDArray[np.float64]]:
    """Rings without their specks and closing points, and coarse enough for the limit on points."""
    shapes = np.array([shapely.Polygon(ring) for ring in rings])
    left, top, right, bottom = shapely.total_bounds(shapes)
    areas, speck = shapely.area(shapes), _SPECK * (right - left) * (bottom - top)
    while True:
        kept = shapely.simplify(shapes[areas >= min(speck, areas.max())], tolerance)
        if shapely.get_num_coordinates(kept).sum() - len(kept) <= MAX_PIECE_POINTS:
            return [shapely.get_coordinates(shape)[:-1] for shape in kept]
        tolerance, speck = 1.5 * tolerance, 2 * speck
