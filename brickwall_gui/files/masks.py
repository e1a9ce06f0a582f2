"""Which cells a picture selects, and what to try when that loses much of the drawing."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_CELLS
from brickwall_gui.wall.badges import is_flat, stencil
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.shapes import cover
from brickwall_gui.wall.strokes import stroke_cells, strokes_are_lost

Channel = Literal["alpha", "brightness"]

HALF = 128
_LONGER_SIDE_IN_BRICKS = 32


@dataclass(frozen=True)
class Reading:
    """How a picture is read as a mask."""

    by: Channel | None = None  # None is alpha if any pixel is less than half opaque
    threshold: int = HALF
    invert: bool = False
    keep_thin: bool = False


class Advice(NamedTuple):
    problem: str
    reading: Reading  # one that mends it


USUAL = Reading()


@dataclass(frozen=True)
class MaskImage:
    brightness: NDArray[np.uint8]  # Rec. 601; 0 where the picture is clear
    alpha: NDArray[np.uint8] | None  # None if the picture is wholly opaque
    usual: Channel
    badge: NDArray[np.uint8] | None = None  # the alpha less what is drawn on it, which then is the usual

    @classmethod
    def of(cls, image: Image.Image, *, logo: bool = False) -> "MaskImage":
        """What is drawn on a badge is cut out of it in an SVG, and with `logo` in any flat artwork."""
        brightness = np.asarray(image.convert("L"))
        alpha = np.asarray(image.getchannel("A")) if "A" in image.getbands() else None
        if alpha is None or alpha.min() == 255:
            return cls(brightness, None, "brightness")
        if alpha.max() >= HALF:  # the colour under clear pixels is an accident, unless there is no other
            brightness = brightness * (alpha >= HALF)
        if alpha.min() >= HALF:
            return cls(brightness, alpha, "brightness")
        is_artwork = image.format == "SVG" or (logo and is_flat(image.convert("RGBA")))
        badge = np.asarray(stencil(image)) if is_artwork else None
        return cls(brightness, alpha, "alpha", badge)

    @property
    def size(self) -> tuple[int, int]:
        return self.brightness.shape[1], self.brightness.shape[0]

    @property
    def levels(self) -> NDArray[np.uint8]:
        """The channel that selects unless another is chosen."""
        return self.channel(None)

    def channel(self, by: Channel | None) -> NDArray[np.uint8]:
        if (by or self.usual) == "brightness":
            return self.brightness
        if self.alpha is None:
            raise BadInput("the picture has no transparency to select by")
        return self.alpha if by or self.badge is None else self.badge

    def cells(self, width: int, height: int, reading: Reading = USUAL) -> Mask:
        """The picture stretched over a grid. Inverting selects the other cells, thin lines aside."""
        high = self.channel(reading.by) >= reading.threshold
        selected = cover(high, width, height) ^ reading.invert
        return stroke_cells(high ^ reading.invert, selected) if reading.keep_thin else selected

    def advice(self, selected: Mask, reading: Reading = USUAL) -> Advice | None:
        """Another way to read the picture, if the cells that this one selected miss much of it."""
        by = reading.by or self.usual
        if reading.by is None and by == "alpha" and self._is_drawn_in_brightness():
            problem = "the picture is selected by its transparency, but most of its drawing is light and dark"
            return Advice(problem, replace(reading, by="brightness"))
        pixels = (self.channel(reading.by) >= reading.threshold) ^ reading.invert
        if not reading.keep_thin and strokes_are_lost(pixels, selected):
            lost = "lines thinner than half a brick are lost"
            problem = lost if selected.any() else f"the mask selects nothing, because {lost}"
            return Advice(problem, replace(reading, keep_thin=True))
        inverted = replace(reading, invert=not reading.invert)
        if not selected.any():
            kind = (("transparent", "opaque") if by == "alpha" else ("dark", "bright"))[reading.invert]
            return Advice(f"the mask selects nothing, because every cell is mostly {kind}", inverted)
        if selected.mean() > 0.98 and strokes_are_lost(~pixels, ~selected):
            problem = "the mask selects the background, and the thin lines on it are lost"
            return Advice(problem, replace(inverted, keep_thin=True))
        return None

    def fitted_cells(self, wall: Wall) -> tuple[float, float]:
        """The picture's size in cells when it is as large on the wall as its proportions allow."""
        (columns, rows), (width_mm, height_mm) = self.size, wall.size_mm
        mm_per_pixel = min(width_mm / columns, height_mm / rows)
        return wall.width * columns * mm_per_pixel / width_mm, wall.height * rows * mm_per_pixel / height_mm

    def natural_cells(self, cell_width_mm: float, cell_height_mm: float) -> tuple[int, int]:
        """A grid on which the picture keeps its proportions."""
        columns, rows = self.size
        mm_per_pixel = _LONGER_SIDE_IN_BRICKS * max(cell_width_mm, cell_height_mm) / max(rows, columns)
        width = max(round(columns * mm_per_pixel / cell_width_mm), 2)
        height = round(rows / columns * width * cell_width_mm / cell_height_mm)
        return min(width, MAX_CELLS), min(max(height, 2), MAX_CELLS)

    def _is_drawn_in_brightness(self) -> bool:
        """Whether the lesser of the light and the dark part is larger than the clear part."""
        opaque, bright = (
            np.count_nonzero(levels >= HALF) for levels in (self.channel("alpha"), self.brightness)
        )
        return bool((min(bright, opaque - bright) > self.brightness.size - opaque) or (bright and not opaque))
