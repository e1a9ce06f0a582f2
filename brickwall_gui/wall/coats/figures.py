"""What can be painted into a coat: strokes, gradients, shapes and pictures. Lengths are millimetres."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil, dist, log2, sqrt

import numpy as np
from numpy.typing import ArrayLike, NDArray

from brickwall_gui.wall.coats.texture import Texels, level_for
from brickwall_gui.wall.pieces.piece import BoxMm

Point = tuple[float, float]
Places = NDArray[np.float64]

MOST_TEXELS = 1 << 22  # that one picture is laid in

_EDGE_TEXELS = 1024  # along a shape with a sharp edge
_FINEST_SHAPE_MM = 2


@dataclass(frozen=True)
class Figure:
    """`shade` takes a row of x, a column of y and the texel's size, and gives rows x columns x channels,
    0..1: the cover, after red, green and blue times the cover if the figure has colours of its own.
    """

    box: BoxMm
    level: int  # of a texture, that is fine enough for it
    shade: Callable[[Places, Places, float], Texels]
    coloured: bool = False

    def mirrored(self, across_mm: float | None, down_mm: float | None) -> "Figure":
        """Its image in the middle line of a wall this wide, of one this high, or in both."""
        left, top, right, bottom = self.box
        if across_mm is not None:
            left, right = across_mm - right, across_mm - left
        if down_mm is not None:
            top, bottom = down_mm - bottom, down_mm - top

        def shade(x: Places, y: Places, texel_mm: float) -> Texels:
            x, y = x if across_mm is None else across_mm - x, y if down_mm is None else down_mm - y
            return self.shade(x, y, texel_mm)

        return Figure((left, top, right, bottom), self.level, shade, self.coloured)

    def within(self, box: BoxMm) -> "Figure":
        """What lies in a box, cut off sharply."""
        (left, top), (right, bottom) = np.maximum(self.box, box)[:2], np.minimum(self.box, box)[2:]
        part, frame = (left, top, max(left, right), max(top, bottom)), rectangle(box)
        if part == self.box:
            return self

        def shade(x: Places, y: Places, texel_mm: float) -> Texels:
            return self.shade(x, y, texel_mm) * frame.shade(x, y, texel_mm)

        return Figure(part, min(self.level, frame.level), shade, self.coloured)


def stroke(
    start: Point, end: Point, radii: Point, amounts: Point, softness: float, *, square: bool = False
) -> Figure:
    """A round or square brush swept along a line. Its radius and its amount are given for both ends."""
    run_x, run_y, widest = end[0] - start[0], end[1] - start[1], max(radii)

    def shade(x: Places, y: Places, texel_mm: float) -> Texels:
        x, y = x - start[0], y - start[1]
        # A square tip meets a point first with a corner, so it is nearest along a diagonal.
        way_x, way_y = (np.sign(run_x), np.sign(run_y)) if square else (run_x, run_y)
        along = ((x * way_x + y * way_y) / max(run_x * way_x + run_y * way_y, 1e-9)).clip(0, 1)
        radius = radii[0] + (radii[1] - radii[0]) * along
        x, y = np.abs(x - along * run_x), np.abs(y - along * run_y)
        inside = radius - (np.maximum(x, y) if square else np.hypot(x, y))
        cover = _eased(inside / np.maximum(softness * radius, texel_mm))
        return np.asarray(cover * (amounts[0] + (amounts[1] - amounts[0]) * along))[..., None]

    (left, right), (top, bottom) = sorted((start[0], end[0])), sorted((start[1], end[1]))
    texel_mm = max(min(radii) * max(softness, 0.25) / 8, widest / 48, dist(start, end) / _EDGE_TEXELS)
    return Figure((left - widest, top - widest, right + widest, bottom + widest), level_for(texel_mm), shade)


def gradient(start: Point, end: Point, box: BoxMm) -> Figure:
    """Full at `start` and behind it, fading to nothing at `end`, over a box."""
    run_x, run_y, length = end[0] - start[0], end[1] - start[1], max(dist(start, end), 1e-3)

    def shade(x: Places, y: Places, _texel_mm: float) -> Texels:
        return (((end[0] - x) * run_x + (end[1] - y) * run_y) / length**2).clip(0, 1)[..., None]

    return Figure(box, level_for(max(length / 24, _longer_side(box) / _EDGE_TEXELS)), shade)


def rectangle(box: BoxMm, softness: float = 0) -> Figure:
    left, top, right, bottom = box
    fade_mm = softness * min(right - left, bottom - top) / 2

    def shade(x: Places, y: Places, texel_mm: float) -> Texels:
        across, down = (
            _faded(np.minimum(at - low, high - at), fade_mm, texel_mm)
            for at, low, high in ((x, left, right), (y, top, bottom))
        )
        return (across * down)[..., None]

    return Figure(box, _shape_level(box, fade_mm), shade)


def ellipse(box: BoxMm, softness: float = 0) -> Figure:
    left, top, right, bottom = box
    half_x, half_y = max((right - left) / 2, 0.1), max((bottom - top) / 2, 0.1)
    fade_mm = softness * min(half_x, half_y)

    def shade(x: Places, y: Places, texel_mm: float) -> Texels:
        u, v = (x - left) / half_x - 1, (y - top) / half_y - 1
        out = np.hypot(u, v) + 1e-9
        slope = (np.hypot(u / half_x, v / half_y) + 1e-9 / min(half_x, half_y)) / out
        share = (1 - out) * min(half_x, half_y) if fade_mm > texel_mm else (1 - out) / slope
        return _faded(share, fade_mm, texel_mm)[..., None]

    return Figure(box, _shape_level(box, fade_mm), shade)


def polygon(loops: Sequence[ArrayLike], softness: float = 0) -> Figure:
    """The inside of closed lines. Inner ones are gaps."""
    from PIL import Image, ImageDraw

    corners = [np.asarray(loop, float) for loop in loops]
    low, high = np.vstack(corners).min(0), np.vstack(corners).max(0)
    pixel_mm = max((high - low).max(), 1) / (_EDGE_TEXELS * (0.5 if softness > 0.2 else 2))
    low -= pixel_mm
    width, height = (ceil(side / pixel_mm) + 1 for side in high - low)
    inside = np.zeros((height, width), np.bool_)
    for loop in corners:
        page = Image.new("1", (width, height))
        ImageDraw.Draw(page).polygon(((loop - low) / pixel_mm).ravel().tolist(), 1)
        inside ^= np.asarray(page)
    cover = inside.astype(np.float64)
    if softness and inside.any():
        from scipy import ndimage  # slow to import

        depth = np.asarray(ndimage.distance_transform_edt(inside))
        cover = _eased(depth / (softness * depth.max()))
    box = low[0], low[1], low[0] + width * pixel_mm, low[1] + height * pixel_mm
    return Picture((cover * 255).astype(np.uint8)[..., None]).figure(box)


class Picture:
    """Pixels that can be laid in any box: rows x columns x channels of uint8, as a figure's `shade` gives."""

    def __init__(self, pixels: NDArray[np.uint8]) -> None:
        self.height, self.width, self.channels = pixels.shape
        self.pixels, self._reduced = pixels, [pixels]

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Picture) and np.array_equal(self.pixels, other.pixels))

    def __hash__(self) -> int:
        return hash(self.pixels.shape)

    def fitted(self, box: BoxMm) -> BoxMm:
        """The largest box of its own proportions in the middle of another."""
        left, top, right, bottom = box
        scale = min((right - left) / self.width, (bottom - top) / self.height) / 2
        x, y = (left + right) / 2, (top + bottom) / 2
        return (
            x - self.width * scale,
            y - self.height * scale,
            x + self.width * scale,
            y + self.height * scale,
        )

    def figure(self, box: BoxMm, most_texels: int = MOST_TEXELS) -> Figure:
        left, top, right, bottom = box
        width, height = max(right - left, 1e-3), max(bottom - top, 1e-3)

        def shade(x: Places, y: Places, texel_mm: float) -> Texels:
            pixels = self.halved(int(log2(max(texel_mm / max(width / self.width, height / self.height), 1))))
            columns, next_columns, across = _between((x - left) / width, pixels.shape[1])
            rows, next_rows, down = _between((y - top) / height, pixels.shape[0])
            upper, lower = (
                pixels[row, columns] * (1 - across) + pixels[row, next_columns] * across
                for row in (rows, next_rows)
            )
            return np.asarray((upper + (lower - upper) * down) * np.float32(1 / 255))

        pixel_mm = min(width / self.width, height / self.height)
        least_mm = 2 * max(sqrt(width * height / most_texels), _longer_side(box) / sqrt(16 * most_texels))
        texel_mm = max(min(pixel_mm, _longer_side(box) / 256), least_mm)
        return Figure(box, level_for(texel_mm), shade, self.channels > 1)

    def halved(self, times: int) -> NDArray[np.uint8]:
        from PIL import Image

        while len(self._reduced) <= times:
            last = self._reduced[-1]
            size = max(last.shape[1] // 2, 1), max(last.shape[0] // 2, 1)
            planes = [Image.fromarray(p).resize(size, Image.Resampling.BOX) for p in last.transpose(2, 0, 1)]
            self._reduced.append(np.dstack([np.asarray(plane) for plane in planes]))
        return self._reduced[times]


def _between(shares: Places, count: int) -> tuple[NDArray[np.intp], NDArray[np.intp], Texels]:
    """The pixels on either side of each place, and how far it is on to the second."""
    place = (shares * count - 0.5).clip(0, count - 1)
    first = place.astype(np.intp)
    return first, np.minimum(first + 1, count - 1), (place - first).astype(np.float32)[..., None]


def _eased(share: Places) -> Places:
    share = share.clip(0, 1)
    return share * share * (3 - 2 * share)


def _faded(inside_mm: Places, fade_mm: float, texel_mm: float) -> Places:
    return _eased(inside_mm / fade_mm) if fade_mm > texel_mm else (inside_mm / texel_mm + 0.5).clip(0, 1)


def _longer_side(box: BoxMm) -> float:
    return max(box[2] - box[0], box[3] - box[1])


def _shape_level(box: BoxMm, fade_mm: float) -> int:
    return level_for(max(fade_mm / 8, 2 * _longer_side(box) / _EDGE_TEXELS, _FINEST_SHAPE_MM))
