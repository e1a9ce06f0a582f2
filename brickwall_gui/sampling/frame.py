"""Where pixels lie on the wall. Positions are in pixels, cells, twelfths of a cell or millimetres."""

from dataclasses import dataclass, replace

import numpy as np

from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.lazy import lazy
from brickwall_gui.wall.model import COLOURS, SHARED_MM, Mask, Wall

TWELFTHS = COLOURS + 1  # joints lie on this many steps a cell

Size = tuple[int, int]
PixelBox = tuple[int, int, int, int]


@dataclass(frozen=True)
class Axis:
    """A run of pixels across or down the wall. Past the border it wraps, or repeats the last pixel."""

    cells: int
    cell_mm: float
    seamless: bool
    pixels: int  # over the whole wall
    start: int
    stop: int
    variant: int = 0  # the wall's

    @property
    def wall_mm(self) -> float:
        return self.cells * self.cell_mm

    @property
    def pixel_mm(self) -> float:
        return self.wall_mm / self.pixels

    @property
    def twelfth_mm(self) -> float:
        return self.cell_mm / TWELFTHS

    def padded(self, pixels: int) -> "Axis":
        return replace(self, start=self.start - pixels, stop=self.stop + pixels)

    def locate(self, steps: int) -> tuple[Integers, Floats]:
        """With the wall cut into equal steps: the step that holds each pixel's centre, and how far in.

        The division is in integers, so the fractions repeat exactly on the far side of a seamless border.
        """
        whole, rest = np.divmod(self._half_pixels * steps, 2 * self.pixels)
        return whole, (rest / (2 * self.pixels)).astype(np.float32)

    def on_wall(self, positions: Integers, steps: int) -> Integers:
        """Positions among `steps` equal steps, brought back from beyond the border."""
        return positions % steps if self.seamless else np.minimum(np.maximum(positions, 0), steps - 1)

    def cell(self, positions: Integers) -> Integers:
        return self.on_wall(positions, self.cells)

    def vertex(self, positions: Integers) -> Integers:
        return self.on_wall(positions, self.cells + (not self.seamless))

    def shared(self, points: Integers, steps: int) -> Mask:
        """Which of `steps` points over the wall are the same in all variants."""
        depth = 1 + round(SHARED_MM * steps / self.wall_mm)
        return np.asarray(self.seamless & ((points + depth) % steps < 2 * depth))

    @lazy
    def centres_mm(self) -> Floats:
        """Of each pixel, as float64. They never fall, and past a seamless border they count on."""
        return self._half_pixels * (self.pixel_mm / 2)

    @lazy
    def _half_pixels(self) -> Integers:
        index = np.arange(self.start, self.stop, dtype=np.int64)
        return 2 * (index if self.seamless else self.on_wall(index, self.pixels)) + 1


@dataclass(frozen=True)
class Frame:
    """A window of pixels."""

    x: Axis
    y: Axis

    @classmethod
    def of(cls, wall: Wall, size: Size, window: PixelBox | None = None) -> "Frame":
        x0, y0, x1, y1 = (int(edge) for edge in window or (0, 0, *size))
        settings = wall.settings
        return cls(
            Axis(
                wall.width,
                float(settings.cell_width_mm),
                settings.seamless_x,
                int(size[0]),
                x0,
                x1,
                wall.variant,
            ),
            Axis(
                wall.height,
                float(settings.cell_height_mm),
                settings.seamless_y,
                int(size[1]),
                y0,
                y1,
                wall.variant,
            ),
        )

    @property
    def shape(self) -> tuple[int, int]:
        return self.y.stop - self.y.start, self.x.stop - self.x.start

    @property
    def pixel_mm(self) -> tuple[float, float]:
        return self.x.pixel_mm, self.y.pixel_mm

    @property
    def is_distant(self) -> bool:
        """Whether bricks are so small that one pixel may hold several."""
        return any(axis.pixels < 2.5 * axis.cells for axis in (self.x, self.y))

    def unvaried(self) -> "Frame":
        """For noise that is the same in every variant."""
        return Frame(replace(self.x, variant=0), replace(self.y, variant=0))

    def padded(self, x: int, y: int) -> "Frame":
        return Frame(self.x.padded(x), self.y.padded(y))


def picture_size(wall: Wall, size: int | tuple[int, ...]) -> Size:
    """Width and height in pixels. One number is the longer side, in the wall's real proportions."""
    if not isinstance(size, int):
        return size[0], size[1]
    width_mm, height_mm = wall.size_mm
    scale = size / max(width_mm, height_mm)
    return max(1, round(width_mm * scale)), max(1, round(height_mm * scale))
