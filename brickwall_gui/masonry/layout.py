"""The stones under each pixel of a frame: the tiling's bricks, with weaves and pieces over them."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from brickwall_gui.masonry.bending import FADING_CELLS, bends, grid_displacement, shows_outlines
from brickwall_gui.masonry.coarse import box_round, cut_boxes, parts_near
from brickwall_gui.masonry.distance import REACH_MM
from brickwall_gui.masonry.grid import holes
from brickwall_gui.masonry.grid.bricks import BrickMap
from brickwall_gui.masonry.grid.cells import Cells, cells_near
from brickwall_gui.masonry.packing import Split, packing_of
from brickwall_gui.masonry.polygons.laying import has_polygons, missing_polygons, painted_polygons
from brickwall_gui.masonry.polygons.lookup import Bend, box_of, polygon_index, stones_at
from brickwall_gui.masonry.polygons.stones import Polygons
from brickwall_gui.masonry.stones import Gather, Spots, Stones, compacted, gatherer
from brickwall_gui.sampling.arrays import Floats, Integers, saturate
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.sampling.lazy import lazy
from brickwall_gui.wall.model import Mask, Wall

if TYPE_CHECKING:
    from brickwall_gui.masonry.overlay import Overlay


class _Polygonal(NamedTuple):
    polygons: Polygons
    entry: Integers  # each pixel's entry among them
    where: Mask  # the pixels whose stones are not square

    @classmethod
    def under(cls, wall: Wall, frame: Frame, bend: Bend) -> "_Polygonal | None":
        if (
            not shows_outlines(frame)
            or not has_polygons(wall)
            or not (polygons := painted_polygons(wall, box_of(frame, bend)))
        ):
            return None
        index = polygon_index(polygons, frame, bend)
        return cls(polygons, index, (~polygons.is_square).take(index))


class Layout:
    def __init__(self, wall: Wall, frame: Frame, *, exact: bool = True) -> None:
        """If not `exact`, remnants are left as they are cut, which saves a third of the time."""
        self._wall, self._frame = wall, frame
        bend = None
        if bends(wall, frame):
            margin = (FADING_CELLS + 1) * max(frame.x.cell_mm, frame.y.cell_mm)
            bend = grid_displacement(wall, frame, cut_boxes(wall, box_round(frame, margin)))
        self._bend = bend
        self._flush, self._toothed = holes.holes_near(wall, frame)
        self._polygonal = _Polygonal.under(wall, frame, bend)
        self.stones = self._painted_stones()
        self._overlay: Overlay | None = None
        placements = parts_near(wall, frame, REACH_MM)
        if placements or Cells(wall, frame, cells_near(frame.x, 2), cells_near(frame.y, 2))[wall.weave].any():
            from brickwall_gui.masonry import overlay  # it needs shapely, which is slow to import

            self._overlay = overlay.Overlay(wall, frame, self.stones, placements, self._toothed, exact)
            self.stones = self._overlay.stones

    @lazy
    def _map(self) -> BrickMap:
        return BrickMap(self._wall, self._frame, self._bend)

    def _painted_stones(self) -> Stones:
        if self._polygonal is None:
            stones = self._bricks()
        else:
            polygons, index, where = self._polygonal
            x, y = self._frame.x.centres_mm, self._frame.y.centres_mm[:, None]
            stones = stones_at(self._wall, polygons, index, x, y, self._bend)
            if not where.all():
                stones = stones.over(self._bricks(), where)
        return (
            replace(stones, to_hole=holes.to_flush_hole_mm(self._wall, self._frame))
            if self._flush
            else stones
        )

    def _present(self) -> Mask:
        """False for the pixels of stones that toothed holes take out."""
        if self._polygonal is None:
            return self._map.gather(self._map.bricks.present)
        polygons, index, where = self._polygonal
        present = polygons.present[index]
        return (
            present if where.all() else np.where(where, present, self._map.gather(self._map.bricks.present))
        )

    def _bricks(self) -> Stones:
        table, (x, y), bend = self._map.bricks.table, self._map.from_vertex_mm(), self._bend
        gather: Gather = self._map.gather
        if (packing := packing_of(self._wall, table, self._map.bricks)) is not None:
            split = Split(table, packing)
            across, down = split.wedging(self._wall, gather, x, y)
            x, y, bend = x + across, y + down, (across + bend[0], down + bend[1]) if bend else (across, down)
            used, index = compacted(split.index(gather, x, y))
            table, gather = split.table.picked(used), gatherer(index)
        spots = Spots.in_rectangles(table, gather, x, y)
        if bend:  # the outline bends, but not the grain of the face
            spots = spots._replace(x=x - bend[0], y=y - bend[1])
        return Stones(table, gather, spots)

    def opacity(self, cover: Floats, lumps: Floats | float = 0.0) -> Floats | None:
        """The share of each pixel that is wall; None if all of every one is.

        `cover` is its share of stone, and `lumps` roughens the broken mortar round toothed holes.
        """
        over, alpha = self._overlay, None
        if self._toothed:
            alpha = holes.toothed_opacity(self._missing(), self._present(), self._frame, cover, lumps)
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

    def _missing(self) -> Floats:
        """The share of the wall round each pixel that toothed holes take out."""
        missing = holes.missing_bricks(self._wall, self._frame)
        if self._polygonal:
            np.copyto(missing, missing_polygons(self._wall, self._frame), where=self._polygonal.where)
        return missing

    def identities(self) -> Integers:
        """That of the stone under each pixel's centre, joints included, and 0 in holes."""
        frame, over = self._frame, self._overlay
        identity = self.stones.gather(self.stones.table.identity)
        solid = self._present()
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
