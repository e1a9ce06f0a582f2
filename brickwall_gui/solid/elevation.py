"""The elevation as exact shapes, one over another: where there is wall, and how proud it stands."""

from math import ceil
from typing import NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace
from shapely import Geometry

from brickwall_gui.masonry.grid.cells import spread_cells
from brickwall_gui.masonry.placed import piece_parts_in
from brickwall_gui.masonry.plan import plan_of
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.pieces.outlines import within

OPEN = -np.inf  # the lift of a hole

_CRACK_MM = 1.0  # between two stones, narrower gaps come from rounding


class Slab(NamedTuple):
    """An area that stands at one lift."""

    shape: Geometry
    lift: float


class Elevation:
    """Slabs from the lowest. Number 0 is the emptiness behind them all."""

    def __init__(self, slabs: list[Slab], size_mm: tuple[float, float], wraps: bool) -> None:
        self.slabs, self.size_mm, self.wraps = slabs, size_mm, wraps
        self.shapes = np.array([slab.shape for slab in slabs], object)
        self.lifts = np.array([slab.lift for slab in slabs])
        shapely.prepare(self.shapes)

    @classmethod
    def of(cls, wall: Wall, deepest: float) -> "Elevation":
        """No piece is sunk below the lift `deepest`."""
        canvas = shapely.box(0, 0, *wall.size_mm)
        slabs = [Slab(canvas, OPEN), Slab(_painted(wall), 0.0)]
        for placed in piece_parts_in(wall, (0, 0, *wall.size_mm)):
            shape = within(shapely.affinity.translate(placed.part.shape, *placed.offset), canvas)
            if shapely.area(shape):
                lift = max(round(placed.part.like.lift, 1), deepest) if placed.filling else OPEN
                slabs.append(Slab(shape, lift))
        return cls(slabs, wall.size_mm, wall.settings.seamless_x)

    def with_slabs(self, more: list[Slab]) -> "Elevation":
        return Elevation(self.slabs + more, self.size_mm, self.wraps)

    def slab_at(self, points: Floats) -> Integers:
        """The uppermost at each of N x 2 points."""
        x, y = points[:, 0] % self.size_mm[0] if self.wraps else points[:, 0], points[:, 1]
        found, order = np.zeros(len(x), np.intp), np.argsort(x)
        ascending = x[order]
        for number, (left, top, right, bottom) in enumerate(shapely.bounds(self.shapes).tolist()[1:], 1):
            near = order[ascending.searchsorted(left) : ascending.searchsorted(right, "right")]
            near = near[(y[near] >= top) & (y[near] <= bottom)]
            found[near[shapely.intersects_xy(self.shapes[number], x[near], y[near])]] = number
        return found


def _painted(wall: Wall) -> Geometry:
    """Where the cells have wall: up to a flush hole's cells, and to the stones that a toothed one leaves."""
    toothed = ~wall.region & wall.toothed
    if not (toothed.any() and wall.region.any()):
        return _area_of(wall, wall.region)
    cell = wall.settings.cell_width_mm, wall.settings.cell_height_mm
    reach = 1 + ceil(max(cell) / min(cell) * wall.weave.any())  # cells: a weave's stone may stand on end
    fringe = _spread(wall, toothed, reach) & _spread(wall, wall.region, reach) & (wall.region | toothed)
    if not fringe.any():
        return _area_of(wall, wall.region)
    ragged, bare = _area_of(wall, fringe), wall.copy()
    bare.settings = replace(wall.settings, pieces=(), top=())
    stones = plan_of(bare, shapely.bounds(ragged).tolist()).shapes
    shapely.prepare(ragged)
    stones = stones[shapely.intersects(ragged, stones)]
    gaps = shapely.difference(ragged, shapely.union_all(stones))
    gaps = gaps.buffer(-_CRACK_MM, join_style="mitre").buffer(_CRACK_MM, join_style="mitre")
    return shapely.difference(_area_of(wall, wall.region | fringe), gaps.buffer(0.01, join_style="mitre"))


def _spread(wall: Wall, cells: Mask, reach: int) -> Mask:
    for axis, seamless in enumerate((wall.settings.seamless_y, wall.settings.seamless_x)):
        margins = [(reach, reach) if each == axis else (0, 0) for each in (0, 1)]
        cells = np.pad(cells, margins, "wrap") if seamless else np.pad(cells, margins)
    for _ in range(reach):
        cells = spread_cells(cells)
    return cells


def _area_of(wall: Wall, cells: Mask) -> Geometry:
    # Rows that are alike go together, which leaves few boxes to unite.
    starts = np.flatnonzero(np.append(True, (cells[1:] != cells[:-1]).any(1)))
    row, column = np.nonzero(np.diff(cells[starts], axis=1, prepend=False, append=False))
    x, y = column * wall.settings.cell_width_mm, np.append(starts, len(cells)) * wall.settings.cell_height_mm
    boxes = shapely.box(x[::2], y[row[::2]], x[1::2], y[row[::2] + 1])
    return shapely.simplify(shapely.union_all([shapely.Polygon(), *boxes]), 0)
