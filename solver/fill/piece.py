"""The cells to be tiled together."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.canvas import Canvas, Colours, Indices
from solver.fill.palette import Palette, aim_table, palette_for
from solver.look import Look


@dataclass(frozen=True)
class Style:
    """All that decides which of its tilings a piece gets."""

    colours: int
    look: Look
    seed: int

    @cached_property
    def palette(self) -> Palette:
        return palette_for(self.colours, self.look)

    @cached_property
    def aims(self) -> NDArray[np.uint8]:
        """[axis, parity of the edge's place, random byte], along rows and along columns."""
        shares = 1 - self.look.coursing, self.look.coursing
        return np.array([aim_table(self.palette.count, share, self.look.variation) for share in shares])


@dataclass(frozen=True)
class Piece:
    """n cells of a canvas. A FREE leg is shared with the neighbour if that is in the piece too."""

    canvas: Canvas
    cells: Indices  # n, ascending
    legs: Colours  # 4 x n
    former: Colours | None = None  # 4 x n: tiles to keep as far as possible; FREE for cells drawn afresh
