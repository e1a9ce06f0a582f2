"""The wall: layers of cells and edges, and its settings."""

from dataclasses import dataclass
from math import floor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from brickwall_gui.wall.materials import Material
from brickwall_gui.wall.settings import Settings
from solver.canvas import BOTTOM, FREE, LEFT, RIGHT, TOP, Canvas, Indices, Mask

# The solver works on the wall's own arrays, so the wall takes over its conventions.
__all__ = ["BOTTOM", "COLOURS", "FREE", "LEFT", "RIGHT", "TOP", "Colours", "Indices", "Mask", "Wall"]

COLOURS = 11  # colour c is a joint that crosses its edge at (c + 1) / 12

Colours = NDArray[np.int8]

LAYERS = (
    "region",
    "material",
    "hand",
    "pinned_horizontal",
    "pinned_vertical",
    "horizontal",
    "vertical",
    "released",
    "conflict",
)


@dataclass(eq=False)
class Wall:
    """H x W cells. On a seamless axis the last row or column of edges repeats the first."""

    settings: Settings

    # What the artist painted.
    region: Mask  # H x W; False is a hole
    material: NDArray[np.uint8]  # H x W, into settings.materials
    hand: Colours  # H x W x 4 (top, bottom, left, right); FREE where the cell is not hand-tiled
    pinned_horizontal: Colours  # H+1 x W; dragged joints, else FREE
    pinned_vertical: Colours  # H x W+1

    # What the solver made of it. Every edge has a colour, also inside holes and conflicts.
    horizontal: Colours  # H+1 x W: the top edge of each cell, which an upright joint crosses
    vertical: Colours  # H x W+1: the left edge of each cell, which a level joint crosses
    released: Mask  # H x W; hand-tiled cells given to the solver to stitch a seam
    conflict: NDArray[np.uint8]  # H x W; 0, or why the cell has no tile

    @classmethod
    def blank(cls, width: int, height: int, settings: Settings) -> "Wall":
        """A wall that is all hole."""
        cells, across, upright = (height, width), (height + 1, width), (height, width + 1)
        return cls(
            settings,
            region=np.zeros(cells, np.bool_),
            material=np.zeros(cells, np.uint8),
            hand=np.full((*cells, 4), FREE, np.int8),
            pinned_horizontal=np.full(across, FREE, np.int8),
            pinned_vertical=np.full(upright, FREE, np.int8),
            horizontal=np.full(across, COLOURS // 2, np.int8),
            vertical=np.full(upright, COLOURS // 2, np.int8),
            released=np.zeros(cells, np.bool_),
            conflict=np.zeros(cells, np.uint8),
        )

    @property
    def width(self) -> int:
        return int(self.region.shape[1])

    @property
    def height(self) -> int:
        return int(self.region.shape[0])

    @property
    def canvas(self) -> Canvas:
        return Canvas(self.width, self.height, self.settings.seamless_x, self.settings.seamless_y)

    @property
    def size_mm(self) -> tuple[float, float]:
        return self.width * self.settings.cell_width_mm, self.height * self.settings.cell_height_mm

    @property
    def layers(self) -> dict[str, NDArray[Any]]:
        return {name: getattr(self, name) for name in LAYERS}

    @property
    def materials_in_use(self) -> list[Material]:
        """Those that a cell of wall is painted with."""
        materials = self.settings.materials
        if len(materials) == 1:
            return list(materials) if self.region.any() else []
        return [
            each for index, each in enumerate(materials) if (self.region & (self.material == index)).any()
        ]

    @property
    def lifts_mm(self) -> list[float]:
        """How far each part of the wall stands proud; negative where it is sunk."""
        return [0.0]

    def cell_at(self, x: float, y: float) -> tuple[int, int] | None:
        """The cell under a point given in cells, wrapped on seamless axes; None off the canvas."""
        cell_x, cell_y = floor(x), floor(y)
        if self.settings.seamless_x:
            cell_x %= self.width
        if self.settings.seamless_y:
            cell_y %= self.height
        return (cell_x, cell_y) if 0 <= cell_x < self.width and 0 <= cell_y < self.height else None

    def copy(self) -> "Wall":
        return Wall(self.settings, **{name: layer.copy() for name, layer in self.layers.items()})

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Wall)
            and self.settings == other.settings
            and all(np.array_equal(layer, getattr(other, name)) for name, layer in self.layers.items())
        )
