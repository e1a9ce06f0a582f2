"""The stones in a box as exact polygons, cut to all that lies over them, and the remnants too small to lay.

Shapes run to the middle of the joints, and leave out the bend of rough stone, which dies out towards a cut.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from brickwall_gui.masonry import weaves
from brickwall_gui.masonry.closing import CLOSING_REACH_MM, STRIP_MM, grown, takers_of
from brickwall_gui.masonry.fillings.base import Shapes, polygons, rectangles
from brickwall_gui.masonry.grid.bricks import Bricks
from brickwall_gui.masonry.grid.cells import cells_in
from brickwall_gui.masonry.offcuts import OFFCUT_MM, neighbours_of, slivers
from brickwall_gui.masonry.packing import Split, packing_of
from brickwall_gui.masonry.placed import PlacedPart, moved, parts_in
from brickwall_gui.masonry.polygons.laying import painted_polygons, piece_polygons, shares_of
from brickwall_gui.masonry.polygons.stones import Polygons
from brickwall_gui.masonry.stones import Table
from brickwall_gui.masonry.varying import varied
from brickwall_gui.sampling.arrays import Integers
from brickwall_gui.wall.bonding.bonds import WEAVES
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.pieces.piece import BoxMm

_LEAST_FACE_MM2 = 700.0  # of a cut stone, inside its joints
_LEAST_FACE_MM = 13.0  # across it
_HEIR_REACH_MM = 120.0
_ENDLESS = 1e8
_MOST_ROUNDS = 32


class Plan(NamedTuple):
    """One entry for each fragment: a stone that a cut parts in two has two."""

    table: Table
    level: Integers  # of the stone's part
    shapes: Shapes
    remnant: Mask  # too small to lay, so it is mortar
    uncut: Shapes  # the stone before any cut
    jointed: Mask  # its cuts have joints; else they are at holes or the border
    stone: Integers  # the same for the fragments of one stone, and ascending
    keys: Integers  # its stone's, from `stone_keys`
    source: Integers  # the key of the stone that it was cut from: for a strip, not the one that took it

    def picked(self, which: Integers) -> "Plan":
        return Plan._make([self.table.picked(which), *(column[which] for column in self[1:])])


class _Stones(NamedTuple):
    table: Table
    level: int
    shapes: Shapes
    placed: PlacedPart | None = None
    is_square: Mask | bool = True  # so that it lies in a course, and can take a strip or offcut


def stone_keys(wall: Wall, level: Integers, table: Table) -> Integers:
    """A number that is the same for a stone in a plan and under pixels.

    It differs in each repeat of a seamless wall, as a window may hold one repeat of a stone or several.
    """
    keys = level << 24 | table.identity
    for middle, period in zip((table.x, table.y), wall.periods_mm, strict=True):
        if period:  # the odd offset keeps middles off the borders
            keys = keys << 12 | np.floor((middle + 0.137) / period).astype(np.intp) & 0xFFF
    return keys


def plan_of(wall: Wall, box: BoxMm, *, cut_only: bool = False) -> Plan:
    """The stones that touch a box. With `cut_only`, just those that a piece or a weave's end may have cut."""
    margin = CLOSING_REACH_MM + wall.settings.lays_offcuts * (OFFCUT_MM - STRIP_MM)
    box = box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin
    groups = [*_painted_stones(wall, box), *_piece_stones(wall, box, cut_only)]
    table, shapes = (
        Table.joined([each.table for each in groups]),
        np.concatenate([each.shapes for each in groups]),
    )
    group = np.arange(len(groups)).repeat([len(each.shapes) for each in groups])
    level = np.array([each.level for each in groups])[group]
    is_square = np.concatenate([np.broadcast_to(each.is_square, len(each.shapes)) for each in groups])
    bounds = shapely.bounds(shapes)
    near = np.flatnonzero((bounds[:, :2] < box[2:]).all(1) & (bounds[:, 2:] > box[:2]).all(1))
    table, shapes, group, level = table.picked(near), shapes[near], group[near], level[near]
    if not len(near):
        return Plan(table, level, shapes, level > 0, shapes, level > 0, level, level, level)
    reach = (*bounds[near, :2].min(0).tolist(), *bounds[near, 2:].max(0).tolist())

    uncut, over = shapes.copy(), parts_in(wall, reach)
    cutters = _shapes_of(over)
    cutter, stone = shapely.STRtree(shapes).query(cutters, "intersects")
    own_piece = np.array([each.placed.piece if each.placed else -1 for each in groups])[group]
    cutter_level, body_of = (
        np.array([(each.level, each.piece if each.is_body else -2) for each in over], int).reshape(-1, 2).T
    )
    above = (cutter_level[cutter] > level[stone]) & (body_of[cutter] != own_piece[stone])
    if not cut_only and any(wall.periods_mm):
        above |= _lies_over_itself(groups, over)[group[stone], cutter]
    cutter, stone = cutter[above], stone[above]
    # The tiling's own ends leave whole bricks or closers, as do those of a weave that follows the cells.
    # Only a piece makes remnants of these.
    judged = np.array([_ends_anywhere(wall, each) for each in groups])[group]
    judged[stone] = True
    trimmed = judged if cut_only else np.ones_like(judged)
    rooms = np.array(_rooms(wall, reach, groups, over, cutters, set(group[trimmed].tolist())), object)[group]
    shapely.prepare(rooms[trimmed])
    ending = np.flatnonzero(trimmed)[~shapely.covers(rooms[trimmed], shapes[trimmed])]
    shapes[ending] = shapely.intersection(shapes[ending], rooms[ending])
    shapely.prepare(cutters)
    hidden = np.zeros_like(judged)
    hidden[stone[shapely.covers(cutters[cutter], shapes[stone])]] = True
    _subtract(shapes, stone[~hidden[stone]], cutters[cutter[~hidden[stone]]])

    cut = shapely.area(shapes) < shapely.area(uncut) - 1
    kept = np.flatnonzero((cut & judged if cut_only else trimmed) & ~hidden)
    fragments, owner = _fragments(shapes[kept])
    owner = kept[owner]
    keys = stone_keys(wall, level, table)
    source, takers = keys[owner], np.full(len(owner), -1)
    remnant = (cut & judged)[owner]
    joints = np.array([material.mortar_width for material in wall.settings.materials])[table.material[owner]]
    bond = np.where(is_square[near], group, -1 - near)  # a polygon is in one of its own
    takers[remnant] = takers_of(fragments[remnant], owner[remnant], uncut, bond)
    remnant &= takers < 0
    remnant[remnant] = _too_small(fragments[remnant], joints[remnant])
    if wall.settings.lays_offcuts and remnant.any():
        giving = owner[remnant | (takers >= 0)]
        takers[remnant] = neighbours_of(fragments[remnant], owner[remnant], uncut, bond, giving)
        remnant &= takers < 0
        remnant[remnant] = slivers(fragments[remnant], joints[remnant])
    jointed = (level > 0) | (level == 0) & any(each.level and not each.placed for each in groups)
    jointed[stone[np.array([each.filling is not None for each in over], np.bool_)[cutter]]] = True
    if (taken := takers >= 0).any():
        uncut = grown(uncut, fragments[taken], takers[taken])
        jointed[takers[taken]] |= jointed[owner[taken]]
        owner = np.where(taken, takers, owner)
    table, level, uncut, jointed = table.picked(owner), level[owner], uncut[owner], jointed[owner]
    plan = Plan(table, level, fragments, remnant, uncut, jointed, owner, keys[owner], source)
    return plan.picked(np.argsort(owner, kind="stable"))


def heirs_of(wall: Wall, remnants: Plan) -> Integers:
    """For each remnant, the identity of the nearest stone, of its own part if there is one."""
    middles = shapely.centroid(remnants.shapes)
    left, top, right, bottom = shapely.total_bounds(middles) + _HEIR_REACH_MM * np.array([-1, -1, 1, 1])
    around = plan_of(wall, (left, top, right, bottom))
    laid = around.picked(np.flatnonzero(~around.remnant))
    remnant, stone = shapely.STRtree(laid.shapes).query(middles, "dwithin", _HEIR_REACH_MM)
    distances = shapely.distance(middles[remnant], laid.shapes[stone]).round(2)
    order = np.lexsort(
        (laid.table.identity[stone], distances, laid.level[stone] != remnants.level[remnant], remnant)
    )
    found, first = np.unique(remnant[order], return_index=True)
    heirs = remnants.table.identity.copy()
    heirs[found] = laid.table.identity[stone[order][first]]
    return heirs


def _ends_anywhere(wall: Wall, stones: _Stones) -> bool:
    is_weave = stones.level and not stones.placed
    return not weaves.follows_cells(wall, WEAVES[stones.level - 1]) if is_weave else stones.level > 0


def _painted_stones(wall: Wall, box: BoxMm) -> list[_Stones]:
    cells = cells_in(wall, box, 2)
    bricks = Bricks(wall, cells.frame, cells.x, cells.y)
    table = bricks.table
    standing: Integers = np.flatnonzero(bricks.present)
    if (packing := packing_of(wall, table, bricks)) is not None:
        split = Split(table, packing)
        table, standing = split.table, split.existing[bricks.present[split.existing % len(packing)]]
    table = table.picked(standing)
    groups = [_Stones(table, 0, rectangles(table))]
    if found := painted_polygons(wall, box):
        found = found.picked(np.flatnonzero(found.present & ~found.is_square))
        square = table.picked(
            np.flatnonzero(shares_of(wall, cells, bricks).ravel()[standing % len(bricks.present)] == 0)
        )
        shapes = np.concatenate([rectangles(square), _polygon_shapes(found)])
        groups = [
            _Stones(
                Table.joined([square, found.table]), 0, shapes, None, np.arange(len(shapes)) < len(square.x)
            )
        ]
    for number in np.unique(cells[wall.weave]).tolist():
        if number:
            table, shapes = weaves.filling_of(wall, number).shapes(box)
            table, present = weaves.painted(wall, number, table)
            groups.append(
                _Stones(varied(wall, table.picked(np.flatnonzero(present))), number, shapes[present])
            )
    return groups


def _piece_stones(wall: Wall, box: BoxMm, cut_only: bool) -> list[_Stones]:
    groups = []
    placements = parts_in(wall, box)
    for placed in _exposed_to_cuts(wall, placements) if cut_only and placements else placements:
        bounds, (x, y) = placed.bounds, placed.offset
        left, top = max(box[0], bounds[0]) - x, max(box[1], bounds[1]) - y
        right, bottom = min(box[2], bounds[2]) - x, min(box[3], bounds[3]) - y
        if placed.filling is None or left >= right or top >= bottom:
            continue
        if found := piece_polygons(wall, placed, (left + x, top + y, right + x, bottom + y)):
            groups.append(
                _Stones(varied(wall, found.table), placed.level, _polygon_shapes(found), placed, False)
            )
            continue
        table, shapes = placed.filling.shapes((left, top, right, bottom))
        table = placed.on_wall(table)
        if placed.is_solved and (packing := packing_of(wall, table)) is not None:
            split = Split(table, packing)
            table = split.table.picked(split.existing)
            shapes = rectangles(table)
        else:
            shapes = moved(shapes, np.tile(placed.offset, (len(shapes), 1)))
        groups.append(_Stones(varied(wall, table), placed.level, shapes, placed))
    return groups


def _polygon_shapes(found: Polygons) -> Shapes:
    corners = found.on_wall
    shapes = shapely.remove_repeated_points(polygons(corners.real, corners.imag))
    crossed = ~shapely.is_valid(shapes)  # a hollow stone that was split, or a sliver between dragged joints
    shapes[crossed] = shapely.buffer(shapes[crossed], 0)
    return np.asarray(shapes)


def _exposed_to_cuts(wall: Wall, placements: list[PlacedPart]) -> list[PlacedPart]:
    """Without the rings and single stones that lie on the canvas with nothing over them."""
    bounds = np.array([placed.bounds for placed in placements])
    low, high = bounds[:, :2].clip(-_ENDLESS), bounds[:, 2:].clip(None, _ENDLESS)
    over = parts_in(
        wall, (*low.min(0).clip(-max(wall.size_mm)), *high.max(0).clip(None, 2 * max(wall.size_mm)))
    )
    under, upper = shapely.STRtree([shapely.box(*each.bounds) for each in over]).query(shapely.box(*bounds.T))
    cut = np.array((low < 0).any(1) | (high > wall.size_mm).any(1))
    for lower, higher in zip(under.tolist(), upper.tolist(), strict=True):
        cut[lower] |= _cuts(over[higher], placements[lower])
    return [
        placed
        for placed, is_cut in zip(placements, cut, strict=True)
        if is_cut or not (placed.filling and placed.filling.trimmed)
    ]


def _cuts(upper: PlacedPart, lower: PlacedPart) -> bool:
    return upper.level > lower.level and not (upper.is_body and upper.piece == lower.piece)


def _lies_over_itself(groups: list[_Stones], over: list[PlacedPart]) -> Mask:
    """Groups x parts: where a piece that is longer than a seamless wall covers its own other repeats."""
    repeats = defaultdict(list)
    for number, upper in enumerate(over):
        repeats[upper.piece].append((number, upper))
    covers = np.zeros((len(groups), len(over)), np.bool_)
    for row, group in zip(covers, groups, strict=True):
        if lower := group.placed:
            for number, upper in repeats[lower.piece]:
                is_later = (upper.level, upper.offset) > (lower.level, lower.offset)
                row[number] = is_later and upper.offset != lower.offset
    return covers


def _shapes_of(placements: list[PlacedPart]) -> Shapes:
    shapes = _areas_only(np.array([placed.part.shape for placed in placements], object))
    return moved(shapes, np.array([placed.offset for placed in placements]).reshape(-1, 2))


def _rooms(
    wall: Wall,
    reach: BoxMm,
    groups: list[_Stones],
    over: list[PlacedPart],
    outlines: Shapes,
    needed: set[int],
) -> list[Geometry]:
    """For each group of stones, where they may lie: on the canvas, and in their own cells or outline."""
    (width, height), settings = wall.size_mm, wall.settings
    x, y = _ENDLESS * settings.seamless_x, _ENDLESS * settings.seamless_y
    canvas = shapely.box(-x, -y, round(width, 2) + x, round(height, 2) + y)
    outline_of = {
        (placed.level, placed.offset): outline for placed, outline in zip(over, outlines, strict=True)
    }
    rooms: list[Geometry] = []
    for number, (_, level, _, placed, _) in enumerate(groups):
        if number not in needed or (placed and placed.filling and placed.filling.trimmed):
            rooms.append(canvas)
        elif placed:
            rooms.append(outline_of[level, placed.offset])
        else:
            rooms.append(_painted_room(wall, reach, level))
    outside = np.flatnonzero(~shapely.covers(canvas, rooms)).tolist()
    for number, room in zip(
        outside, shapely.intersection([rooms[each] for each in outside], canvas), strict=True
    ):
        rooms[number] = room
    return rooms


def _painted_room(wall: Wall, reach: BoxMm, weave: int) -> Geometry:
    cells = cells_in(wall, reach, 2)
    own = (weaves.labels_of(cells) == weave) & ~cells.holes(toothed=False)[1:-1, 1:-1]
    # Rows that are alike go together, which leaves few boxes to unite.
    starts = np.flatnonzero(np.append(True, (own[1:] != own[:-1]).any(1)))
    row, column = np.nonzero(np.diff(own[starts], axis=1, prepend=False, append=False))
    x = ((cells.x[1] + column) * cells.frame.x.cell_mm).round(2)
    y = ((cells.y[1] + np.append(starts, len(own))) * cells.frame.y.cell_mm).round(2)
    return shapely.union_all(shapely.box(x[::2], y[row[::2]], x[1::2], y[row[::2] + 1]))


def _subtract(shapes: Shapes, stone: Integers, cutters: Shapes) -> None:
    """Take each cutter from its stone, in rounds in which no stone comes twice."""
    largest_first = np.argsort(-shapely.area(cutters), kind="stable")  # they leave least for the others
    stone, cutters = stone[largest_first], cutters[largest_first]
    for _ in range(_MOST_ROUNDS):
        _, first = np.unique(stone, return_index=True)
        shapes[stone[first]] = shapely.difference(_areas_only(shapes[stone[first]]), cutters[first])
        waiting = np.delete(np.arange(len(stone)), first)
        waiting = waiting[~shapely.is_empty(shapes[stone[waiting]])]
        stone, cutters = stone[waiting], cutters[waiting]
        if not len(stone):
            return
    # A round goes over all that is left of a stone, so one with very many cutters takes the rest at once.
    for each in np.unique(stone).tolist():
        union = shapely.union_all(cutters[stone == each])
        shapes[each] = shapely.difference(_areas_only(shapes[[each]]), union)[0]


def _areas_only(shapes: Shapes) -> Shapes:
    """Where shapes only touched, an overlay leaves lines, which the next one would refuse."""
    mixed = shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    shapes[mixed] = shapely.buffer(shapes[mixed], 0)
    return shapes


def _fragments(shapes: Shapes) -> tuple[Shapes, Integers]:
    parts, owner = shapely.get_parts(_areas_only(shapes), return_index=True)
    real = shapely.area(parts) > 0.5
    return parts[real], owner[real]


def _too_small(shapes: Shapes, joint: np.typing.NDArray[np.float64]) -> Mask:
    """Judged by the rectangle of the same area and girth, which is near enough for triangles too."""
    area, half_girth = shapely.area(shapes), shapely.length(shapes) / 2
    gap = np.sqrt(np.maximum(half_girth * half_girth - 4 * area, 0))
    long, short = (half_girth + gap) / 2 - joint, (half_girth - gap) / 2 - joint
    return np.asarray((short < _LEAST_FACE_MM) | (long * short < _LEAST_FACE_MM2))
