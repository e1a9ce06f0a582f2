"""The stones under each pixel of a frame: the tiling's bricks, with weaves and pieces over them."""

from typing import TYPE_CHECKING

import numpy as np

from brickwall_gui.masonry.bending import FADING_CELLS, bends, grid_displacement
from brickwall_gui.masonry.coarse import cut_boxes, parts_near
from brickwall_gui.masonry.distance import REACH_MM
from brickwall_gui.masonry.grid import holes
from brickwall_gui.masonry.grid.bricks import BrickMap
from brickwall_gui.masonry.grid.cells import Cells, cells_near
from brickwall_gui.masonry.packing import Split, packing_of
from brickwall_gui.masonry.stones import Gather, Spots, Stones, compacted, gatherer
from brickwall_gui.sampling.arrays import Floats, Integers, saturate
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.model import Wall

if TYPE_CHECKING:
    from brickwall_gui.masonry.overlay import Overlay


class Layout:
    def __init__(self, wall: Wall, frame: Frame, *, exact: bool = True) -> None:
        """If not `exact`, remnants are left as they are cut, which saves a third of the time."""
        self._wall, self._frame = wall, frame
        bend = None
        if bends(wall, frame):
            margin = (FADING_CELLS + 1) * max(frame.x.cell_mm, frame.y.cell_mm)
            bend = grid_displacement(wall, frame, cut_boxes(wall, frame, margin))
        self._map = BrickMap(wall, frame, bend)
        self._flush, self._toothed = holes.holes_near(wall, frame)
        self.stones = self._bricks(bend)
        self._overlay: Overlay | None = None
        placements = parts_near(wall, frame, REACH_MM)
        if placements or Cells(wall, frame, cells_near(frame.x, 2), cells_near(frame.y, 2))[wall.weave].any():
            from brickwall_gui.masonry import overlay  # it needs shapely, which is slow to import

            self._overlay = overlay.Overlay(wall, frame, self.stones, placements, self._toothed, exact)
            self.stones = self._overlay.stones

    def _bricks(self, bend: tuple[Floats, Floats] | None) -> Stones:
        table, (x, y) = self._map.bricks.table, self._map.from_vertex_mm()
        gather: Gather = self._map.gather
        if (packing := packing_of(self._wall, table, self._map.bricks)) is not None:
            split = Split(table, packing)
            across, down = split.wedging(self._wall, gather, x, y)
            x, y, bend = x + across, y + down, (across + bend[0], down + bend[1]) if bend else (across, down)
            used, index = compacted(split.index(gather, x, y))
            table, gather = split.table.picked(used), gatherer(index)
        to_hole = holes.to_flush_hole_mm(self._wall, self._frame) if self._flush else None
        spots = Spots.in_rectangles(table, gather, x, y)
        if bend:  # the outline bends, but not the grain of the face
            spots = spots._replace(x=x - bend[0], y=y - bend[1])
        return Stones(table, gather, spots, to_hole=to_hole)

    def opacity(self, cover: Floats, lumps: Floats | float = 0.0) -> Floats | None:
        """The share of each pixel that is wall; None if all of every one is.

        `cover` is its share of stone, and `lumps` roughens the broken mortar round toothed holes.
        """
        over, alpha = self._overlay, None
        if self._toothed:
            alpha = holes.toothed_opacity(self._map, cover, lumps)
            if over and over.woven is not None:
                np.copyto(alpha, np.maximum(over.woven_present * cover, over.woven_mortar), where=over.woven)
        if self._flush:
            flush = holes.cell_opacity(self._wall, self._frame)
            alpha = flush if alpha is None else alpha * flush
        for area, distance, is_hole in over.pieces if over else ():
            if alpha is None and is_hole:
                alpha = np.ones(self._frame.shape, np.float32)
            if alpha is not None:
                # Added, not blended: two pieces that share an edge then leave no hairline.
                share = saturate(distance * (1 / max(self._frame.pixel_mm)) + 0.5)
                alpha[area] = saturate(alpha[area] - share if is_hole else alpha[area] + share)
        return alpha

    def identities(self) -> Integers:
        """That of the stone under each pixel's centre, joints included, and 0 in holes."""
        frame, over = self._frame, self._overlay
        identity = self.stones.gather(self.stones.table.identity)
        solid = self._map.gather(self._map.bricks.present)
        if over and over.woven is not None:
            np.copyto(solid, over.woven_present, where=over.woven)
        if self._flush:
            cells = Cells(
                self._wall, frame, frame.x.locate(frame.x.cells)[0], frame.y.locate(frame.y.cells)[0]
            )
            solid &= ~cells.holes(toothed=False)
        if over:
            over.give_remnants_away(identity)
            for area, distance, is_hole in over.pieces:
                solid[area][distance > 0] = not is_hole
        return np.asarray(identity * solid)
