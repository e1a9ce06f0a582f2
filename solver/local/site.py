"""A wall as the solver sees it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.canvas import Canvas, Colours, Mask

DISAGREE = 1  # a hand tile disagrees with a neighbouring hand tile or with a pinned joint
NO_TILING = 2  # a cell is in a component that has no tiling


@dataclass(eq=False, kw_only=True)
class Site:
    """H x W cells, borrowed and not copied. On a wrapped axis the last edge repeats the first.

    A hand cell is *held* unless it is released; every other cell of the region is *loose*. Once
    solved, every edge has a colour, and every cell of the region without a conflict is a brick
    tile that shows its pins and, if held, equals its hand tile.
    """

    region: Mask  # H x W
    hand: Colours  # H x W x 4 (top, bottom, left, right); FREE where not hand-tiled
    pinned_horizontal: Colours  # H+1 x W; FREE where not pinned
    pinned_vertical: Colours  # H x W+1
    horizontal: Colours  # H+1 x W
    vertical: Colours  # H x W+1
    released: Mask  # H x W
    conflict: NDArray[np.uint8]  # H x W: 0, DISAGREE or NO_TILING
    colours: int
    wrap_x: bool = False
    wrap_y: bool = False

    @property
    def canvas(self) -> Canvas:
        return Canvas(self.region.shape[1], self.region.shape[0], self.wrap_x, self.wrap_y)
