"""Weaves and pieces laid over the tiling's bricks, pixel by pixel.

A stone under an edge ends there, with a joint, by taking the lesser of two distances.
"""

from dataclasses import replace

import numpy as np
import shapely

from brickwall_gui.masonry import weaves
from brickwall_gui.masonry.bending import bends, displacement, shows_outlines
from brickwall_gui.masonry.closing import JOINING_MM, spots_on
from brickwall_gui.masonry.coarse import Area, area_of
from brickwall_gui.masonry.distance import REACH_MM
from brickwall_gui.masonry.fillings.base import Found
from brickwall_gui.masonry.grid.holes import CRUMBLE_MM
from brickwall_gui.masonry.packing import Split, packing_of
from brickwall_gui.masonry.placed import PlacedPart
from brickwall_gui.masonry.plan import Plan, heirs_of, plan_of, stone_keys
from brickwall_gui.masonry.polygons.laying import piece_polygons
from brickwall_gui.masonry.polygons.lookup import box_of, polygon_index, stones_at
from brickwall_gui.masonry.stones import FAR, Spots, Stones, Table, compacted, gatherer
from brickwall_gui.masonry.varying import varied
from brickwall_gui.sampling.arrays import Floats, Integers, blend, saturate
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.sampling.stages import checkpoint
from brickwall_gui.wall.bonding.bonds import WEAVES
from brickwall_gui.wall.model import Mask, Wall

_WHOLE: Area = (slice(None), slice(None))
_IN_MORTAR = -5.0  # as a distance to a cut
_COARSEST_REMNANTS_MM = 16.0  # in larger pixels none would show
_STEP_MM = 4.0  # a proud piece rises within the joint round it


class Overlay:
    """Starts from the tiling's stones, whose arrays it takes over."""

    def __init__(
        self,
        wall: Wall,
        frame: Frame,
        under: Stones,
        placements: list[PlacedPart],
        toothed: bool,
        exact: bool,
    ) -> None:
        self._wall, self._frame = wall, frame
        self._x, self._y = frame.x.centres_mm, frame.y.centres_mm
        self._tables, self._levels, self._count = [under.table], [0], len(under.table.x)
        self._index, self._spots = under.index, under.spots
        self._to_cut = np.full(frame.shape, FAR, np.float32)
        self._to_hole, self._lift = under.to_hole, under.lift
        self._to_outline = under.to_outline
        self._may_leave_remnants = bool(placements)
        self._remnants: list[tuple[Area, Mask, Integers]] = []
        self._dropped: Plan | None = None

        self.woven: Mask | None = None
        self.woven_present = np.ones(frame.shape, np.bool_)
        self.woven_mortar = np.ones(frame.shape, np.float32)  # the share that toothed holes leave
        self.pieces: list[tuple[Area, Floats, bool]] = []  # each one's distances, and whether it is a hole

        self._lay_weaves(toothed)
        beneath = (
            np.concatenate([each.material for each in self._tables]).take(self._index) if placements else None
        )
        for placed in placements:
            self._lay(placed)
            checkpoint()
        used, self._index = compacted(self._index)
        table = Table.joined(self._tables).picked(used)
        if exact and self._may_leave_remnants and min(frame.pixel_mm) <= _COARSEST_REMNANTS_MM:
            levels = np.repeat(self._levels, [len(each.x) for each in self._tables])[used]
            box = float(self._x[0]), float(self._y[0]), float(self._x[-1]), float(self._y[-1])
            plan, keys = plan_of(wall, box, cut_only=True), stone_keys(wall, levels, table)
            self._drop_remnants(plan, keys)
            table = self._close_courses(plan.picked(np.flatnonzero(plan.source != plan.keys)), table, keys)
        self.stones = Stones(
            table,
            gatherer(self._index),
            self._spots,
            self._to_cut,
            self._to_hole,
            self._lift,
            beneath,
            self._to_outline,
        )

    def give_remnants_away(self, identity: Integers) -> None:
        """In an id map, make each remnant part of the stone next to it."""
        if self._dropped is not None:
            heirs = heirs_of(self._wall, self._dropped)
            for area, where, remnant in self._remnants:
                identity[area][where] = heirs[remnant]

    def _put(
        self, area: Area, where: Mask, found: Found, level: int, to_outline: Floats | None = None
    ) -> None:
        if to_outline is not None and self._to_outline is None:
            self._to_outline = np.full(self._frame.shape, FAR, np.float32)
        if self._to_outline is not None:
            self._to_outline[area][where] = FAR if to_outline is None else to_outline
        self._index[area][where] = found.entry + self._count
        for field, values in zip(self._spots, found.spots, strict=True):
            field[area][where] = values
        self._tables.append(varied(self._wall, found.table))
        self._levels.append(level)
        self._count += len(found.table.x)

    def _points(self, area: Area, where: Mask) -> tuple[Floats, Floats]:
        x, y = self._x[area[1]], self._y[area[0], None]
        return np.broadcast_to(x, where.shape)[where], np.broadcast_to(y, where.shape)[where]

    def _lay_weaves(self, toothed: bool) -> None:
        labels, to_end = weaves.weave_map(self._wall, self._frame)
        if to_end is not None:
            self._to_cut = to_end
        for number in np.flatnonzero(np.bincount(labels.ravel())).tolist():
            if not number:
                continue
            self.woven = labels > 0
            where, filling = labels == number, weaves.filling_of(self._wall, number)
            x, y = self._points(_WHOLE, where)
            found = filling.at(x, y, x)
            table, present = weaves.painted(self._wall, number, found.table)
            self._put(_WHOLE, where, found._replace(table=table), number)
            self._may_leave_remnants |= not weaves.follows_cells(self._wall, WEAVES[number - 1])
            if toothed:
                self.woven_present[where] = mortar = present[found.entry]
                for step_x, step_y in 0.6 * CRUMBLE_MM * np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)]):
                    beside = filling.at(x + step_x, y + step_y, x)
                    mortar = mortar & weaves.painted(self._wall, number, beside.table)[1][beside.entry]
                self.woven_mortar[where] = mortar

    def _lay(self, placed: PlacedPart) -> None:
        area = area_of(self._frame, placed.bounds, REACH_MM)
        x, y = self._x[area[1]], self._y[area[0]]
        if not (len(x) and len(y)):
            return
        distance = placed.distance(x, y)
        inside = distance > 0
        self.pieces.append((area, distance, placed.filling is None))
        if placed.filling is None:
            if self._to_hole is None:
                self._to_hole = np.full(self._frame.shape, FAR, np.float32)
            self._to_hole[area] = np.where(inside, FAR, np.minimum(self._to_hole[area], -distance))
            return
        self._to_cut[area] = np.where(inside, distance, np.minimum(self._to_cut[area], -distance))
        self._raise(area, distance, placed.part.like.lift)
        if not inside.any():
            return
        if self._to_hole is not None:
            self._to_hole[area][inside] = FAR
        if placed.is_solved:
            self._lay_rough_stones(placed, area, inside, distance)
            return
        x, y = self._points(area, inside)
        found = placed.filling.at(x - placed.offset[0], y - placed.offset[1], distance[inside])
        self._put(area, inside, found._replace(table=placed.on_wall(found.table)), placed.level)

    def _lay_rough_stones(self, placed: PlacedPart, area: Area, inside: Mask, to_edge: Floats) -> None:
        """The solver's stones in a piece: bent, opened into polygons and split as their material says."""
        wall, material, bend = self._wall, self._wall.settings.materials[placed.material], None
        frame = Frame(
            *(
                replace(axis, start=axis.start + span.start, stop=axis.start + span.stop)
                for axis, span in ((self._frame.x, area[1]), (self._frame.y, area[0]))
            )
        )
        if material.bend and bends(wall, frame):
            steps = displacement(frame, wall.settings.seed, placed.part.like.brick, material.bend, 0)
            freedom = saturate(to_edge * (1 / REACH_MM))
            bend = steps[0] * freedom, steps[1] * freedom
        (x, y), moves = self._points(area, inside), (bend[0][inside], bend[1][inside]) if bend else None
        if shows_outlines(frame) and (polygons := piece_polygons(wall, placed, box_of(frame, bend))):
            stones = stones_at(wall, polygons, polygon_index(polygons, frame, bend)[inside], x, y, moves)
            self._put(
                area, inside, Found(stones.table, stones.index, stones.spots), placed.level, stones.to_outline
            )
            return
        x, y = x - placed.offset[0], y - placed.offset[1]
        if moves:
            x, y = x + moves[0], y + moves[1]
        self._put(area, inside, self._split_stones(placed, x, y, to_edge[inside]), placed.level)

    def _split_stones(self, placed: PlacedPart, x: Floats, y: Floats, to_edge: Floats) -> Found:
        assert placed.filling
        table, entry, spots = placed.filling.at(x, y, to_edge)
        table = placed.on_wall(table)
        if (packing := packing_of(self._wall, table)) is None:
            return Found(table, entry, spots)
        split = Split(table, packing)
        entry = split.index(gatherer(entry), spots.x, spots.y)
        return Found(split.table, entry, Spots.in_rectangles(split.table, gatherer(entry), spots.x, spots.y))

    def _raise(self, area: Area, distance: Floats, lift: float) -> None:
        if self._lift is None and not lift:
            return
        if self._lift is None:
            self._lift = np.zeros(self._frame.shape, np.float32)
        below, width = self._lift[area], max(_STEP_MM, *self._frame.pixel_mm)
        # The step is at the foot of the higher stones, so the joint lies level with the lower.
        middle = np.sign(lift - below) * (_STEP_MM - 1)
        blend(below, lift, saturate((distance - middle) * (1 / width) + 0.5))

    def _close_courses(self, strips: Plan, table: Table, keys: Integers) -> Table:
        """Join each strip to the stone that took it. Returns the table with those stones."""
        pixels, owners = [np.empty(0, np.intp)], [np.empty(0, np.intp)]
        places = zip(shapely.bounds(strips.shapes).tolist(), strips.source, strips.keys, strict=True)
        for strip, (box, source, taker) in enumerate(places):
            for key, margin in ((source, 0.5), (taker, JOINING_MM)):
                rows, columns = area = area_of(self._frame, box, margin)
                y, x = np.nonzero(keys[self._index[area]] == key)
                pixels.append((y + rows.start) * len(self._x) + x + columns.start)
                owners.append(np.full(len(x), strip))
        pixel, owner = np.concatenate(pixels), np.concatenate(owners)
        if not len(pixel):
            return table
        y, x = np.divmod(pixel, len(self._x))
        spots = spots_on(
            strips.table.picked(owner), shapely.bounds(strips.uncut)[owner], self._x[x], self._y[y]
        )
        # On the stone itself only the distances to its joints change.
        on_strip = keys[self._index.take(pixel)] != strips.keys[owner]
        for name, field, values in zip(Spots._fields, self._spots, spots, strict=True):
            which = slice(None) if name in ("to_head", "to_bed") else on_strip
            field.put(pixel[which], values[which])
        self._index.put(pixel[on_strip], len(keys) + owner[on_strip])
        return Table.joined([table, strips.table])

    def _drop_remnants(self, plan: Plan, keys: Integers) -> None:
        if not plan.remnant.any():
            return
        self._dropped = plan.picked(np.flatnonzero(plan.remnant))
        # A stone that is one remnant and no more is dropped without looking where each pixel lies.
        all_keys, own = plan.source, self._dropped.keys
        single = np.sort(all_keys).searchsorted(own, "right") - np.sort(all_keys).searchsorted(own) == 1
        order = np.argsort(own[single])
        if single.any():
            place = own[single][order].searchsorted(keys).clip(0, len(order) - 1)
            remnant_of = np.flatnonzero(single)[order][place]
            where = (own[remnant_of] == keys)[self._index]
            self._remnants.append((_WHOLE, where, remnant_of[self._index[where]]))
        for remnant in np.flatnonzero(~single):
            shape = self._dropped.shapes[remnant]
            area = area_of(self._frame, shape.bounds, 1)
            where = keys[self._index[area]] == own[remnant]
            where[where] = shapely.dwithin(shape, shapely.points(*self._points(area, where)), 0.5)
            self._remnants.append((area, where, np.array(remnant)))
        for area, where, _ in self._remnants:
            self._to_cut[area][where] = _IN_MORTAR
