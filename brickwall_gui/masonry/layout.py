"""The stones under each pixel of a frame."""

from brickwall_gui.masonry import holes
from brickwall_gui.masonry.bricks import BrickMap
from brickwall_gui.masonry.lattice import distant_reach
from brickwall_gui.masonry.stones import Spots, Stones
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.sampling.frame import TWELFTHS, Axis, Frame
from brickwall_gui.wall.model import Wall


class Layout:
    def __init__(self, wall: Wall, frame: Frame) -> None:
        self._map = BrickMap(wall, frame)
        self._holed = holes.near_hole(wall, frame)
        table, spread = self._map.bricks.table, self._map.spread
        to_hole = holes.to_flush_hole_mm(wall, frame) if self._holed and not holes.is_toothed(wall) else None
        spots = Spots.in_rectangles(table, spread, *self._map.from_vertex_mm())
        self.stones = Stones(table, spread, spots, to_hole=to_hole)

    def opacity(self, cover: Floats, lumps: Floats | float = 0.0) -> Floats | None:
        """The share of each pixel that is wall; None if all. `cover` is its share of stone."""
        return holes.opacity(self._map, cover, lumps) if self._holed else None


def layout_reach_mm(wall: Wall, frame: Frame, axis: Axis, pixel_mm: float) -> float:
    """How far along an axis, beyond a changed cell, a stone or its outline can change."""
    bricks_mm = (TWELFTHS - 1) * axis.twelfth_mm
    if frame.is_distant:
        return bricks_mm + distant_reach(axis) * axis.pixel_mm
    return bricks_mm + holes.is_toothed(wall) * (holes.TOOTH_BLUR_MM + pixel_mm) / 2
