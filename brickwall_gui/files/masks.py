"""Which cells a picture selects."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from brickwall_gui.limits import MAX_CELLS
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.shapes import cover

HALF = 128
_LONGER_SIDE_IN_BRICKS = 32


@dataclass(frozen=True)
class MaskImage:
    levels: NDArray[np.uint8]  # high is opaque or bright
    by_alpha: bool

    @classmethod
    def of(cls, image: Image.Image) -> "MaskImage":
        """Alpha decides if any pixel is less than half opaque; otherwise Rec. 601 brightness."""
        if "A" in image.getbands() and (alpha := np.asarray(image.getchannel("A"))).min() < HALF:
            return cls(alpha, by_alpha=True)
        return cls(np.asarray(image.convert("L")), by_alpha=False)

    def cells(self, width: int, height: int, *, threshold: int = HALF, invert: bool = False) -> Mask:
        """The picture stretched over a grid. Inverting selects exactly the other cells."""
        return cover(self.levels >= threshold, width, height) ^ invert

    def on_wall(self, wall: Wall, *, threshold: int, invert: bool, stretch: bool) -> Mask:
        """The picture over a wall: stretched, or as large as its proportions allow, in the middle."""
        (rows, columns), (width_mm, height_mm) = self.levels.shape, wall.size_mm
        mm_per_pixel = min(width_mm / columns, height_mm / rows)
        width = wall.width if stretch else max(round(wall.width * columns * mm_per_pixel / width_mm), 1)
        height = wall.height if stretch else max(round(wall.height * rows * mm_per_pixel / height_mm), 1)
        x, y = (wall.width - width) // 2, (wall.height - height) // 2
        selected = np.zeros_like(wall.region)
        selected[y : y + height, x : x + width] = self.cells(
            width, height, threshold=threshold, invert=invert
        )
        return selected

    def natural_cells(self, cell_width_mm: float, cell_height_mm: float) -> tuple[int, int]:
        """A grid on which the picture keeps its proportions."""
        rows, columns = self.levels.shape
        mm_per_pixel = _LONGER_SIDE_IN_BRICKS * max(cell_width_mm, cell_height_mm) / max(rows, columns)
        width = max(round(columns * mm_per_pixel / cell_width_mm), 2)
        height = round(rows / columns * width * cell_width_mm / cell_height_mm)
        return min(width, MAX_CELLS), min(max(height, 2), MAX_CELLS)

    def why_empty(self, invert: bool) -> str:
        kind = ("transparent", "opaque") if self.by_alpha else ("dark", "bright")
        return f"the mask selects nothing, because every cell is mostly {kind[invert]}"
