"""The parts of a wall's pieces, stacked over its cells, each at its place and with its filling."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from math import ceil, floor
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from brickwall_gui.limits import MAX_LENGTH_MM, MAX_PIECES
from brickwall_gui.masonry.corners import corners_in_cells, corners_in_part, folds_of
from brickwall_gui.masonry.distance import to_box, to_polygon
from brickwall_gui.masonry.fillings.base import Filling, Pair, Shapes
from brickwall_gui.masonry.fillings.choosing import FIRST_PART_NUMBER, part_filling
from brickwall_gui.masonry.stones import Table
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.wall.bonding.bonds import WEAVES
from brickwall_gui.wall.folding.corners import corner_reach_mm
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.outlines import edges_of
from brickwall_gui.wall.pieces.parts import Part, Periods, endless_axes, parts_of
from brickwall_gui.wall.pieces.piece import AUTOMATIC, HOLE, BoxMm, Piece

_FIRST_LEVEL = len(WEAVES) + 2  # the cells and each part leave the next level to their corner stones
_NO_PIECE = -3
_MOST_PARTS = 5
_STRETCH_MM = 300.0
_UNBOUNDED_MM = 1e8
# A piece far larger than a seamless wall would lie over itself hundreds of times. It ends this many
# repeats before and after the start of the repeat that holds its corner.
_LAPS_BEFORE, _LAPS_AFTER = 2, 4


class _Border(NamedTuple):
    bounds: BoxMm
    sides: NDArray[np.float64] | None  # None for a plain box


@dataclass(frozen=True)
class PlacedPart:
    """One part of a piece. A piece that crosses a seamless border has its parts on both sides."""

    level: int  # the tiling is 0, and the weaves are their numbers
    piece: int  # its place among the wall's
    part: Part
    filling: Filling | None  # None for a hole
    material: int
    offset: Pair  # of the part's frame on the wall
    is_body: bool  # the piece's own outline, which its other parts are already cut to

    @property
    def bounds(self) -> BoxMm:
        (left, top, right, bottom), (x, y) = _border(self.part).bounds, self.offset
        return left + x, top + y, right + x, bottom + y

    @property
    def side_boxes(self) -> NDArray[np.float64]:
        """N x 4: boxes on the wall that hold its outline, a short stretch each."""
        return _side_boxes(self.part) + self.offset * 2

    @property
    def is_solved(self) -> bool:
        return self.part.like.fill == AUTOMATIC

    def distance(self, x: Floats, y: Floats) -> Floats:
        """For ascending rows and columns on the wall; positive inside."""
        (bounds, sides), x, y = _border(self.part), x - self.offset[0], y - self.offset[1]
        return to_box(bounds, x, y) if sides is None else to_polygon(sides, x, y)

    def on_wall(self, table: Table) -> Table:
        material = np.full(len(table.x), self.material, np.uint8)
        return table._replace(material=material, x=table.x + self.offset[0], y=table.y + self.offset[1])


def parts_in(wall: Wall, box: BoxMm) -> list[PlacedPart]:
    """The parts that may touch a box on the wall, from the lowest: those of pieces, and corner stones."""
    return sorted([*piece_parts_in(wall, box), *_corners_in(wall, box)], key=lambda placed: placed.level)


def _corners_in(wall: Wall, box: BoxMm) -> Iterator[PlacedPart]:
    if not wall.settings.folds:
        return
    reach = corner_reach_mm(wall.settings.pieces, wall.settings.cell_width_mm)
    for fold, lap in product(folds_of(wall), _laps(box[0], box[2], wall.periods_mm[0]).tolist()):
        x = fold.x + lap
        if not box[0] - reach < x < box[2] + reach:
            continue
        layers = [(corners_in_cells(wall, fold), _FIRST_LEVEL - 1, 0.0, wall.periods_mm[1])]
        for under in piece_parts_in(wall, (x, box[1] - reach, x, box[3] + reach)):
            if under.filling and under.bounds[0] < x < under.bounds[2]:
                number = fold.number + MAX_LENGTH_MM * (1 + wall.laid_pieces[under.piece].seed)
                own = fold._replace(x=round(x - under.offset[0], 6), number=number)
                corners = corners_in_part(under.part, under.filling, under.material, own)
                layers.append((corners, under.level + 1, under.offset[1], under.part.endless[1]))
        for corners, level, top, period in layers:
            for (part, filling, material), y in product(
                corners, (top + _laps(box[1], box[3], period)).tolist()
            ):
                placed = PlacedPart(level, _NO_PIECE, part, filling, material, (x, y), is_body=False)
                if (np.less(placed.bounds[:2], box[2:]) & np.greater(placed.bounds[2:], box[:2])).all():
                    yield placed


def piece_parts_in(wall: Wall, box: BoxMm) -> list[PlacedPart]:
    """The parts of pieces that may touch a box on the wall, from the lowest."""
    settings, periods = wall.settings, wall.periods_mm
    pieces = wall.laid_pieces
    bounds = _bounds(pieces, periods)
    laps = [_laps(box[axis], box[axis + 2], periods[axis]) for axis in (0, 1)]
    near = [
        (bounds[:, axis] + shifts[:, None] < box[axis + 2])
        & (bounds[:, axis + 2] + shifts[:, None] > box[axis])
        for axis, shifts in enumerate(laps)
    ]
    names, placements = tuple(material.name for material in settings.materials), []
    for number, lap_x, lap_y in np.argwhere(near[0].T[:, :, None] & near[1].T[:, None]).tolist():
        shift = float(laps[0][lap_x]), float(laps[1][lap_y])
        placements += _placed_parts(pieces[number], number, shift, periods, settings.seed, names)
    return sorted(placements, key=lambda placed: placed.level)


@lru_cache(2 * MAX_PIECES)
def _placed_parts(
    piece: Piece, number: int, shift: Pair, periods: Periods, seed: int, materials: tuple[str, ...]
) -> list[PlacedPart]:
    corner, endless = _corner(piece, periods), endless_axes(piece, periods)
    if (endless[0] and shift[0]) or (endless[1] and shift[1]):
        return []
    parts, offset, placements = parts_of(piece, periods), (corner[0] + shift[0], corner[1] + shift[1]), []
    for place, whole in enumerate(parts):
        if (part := _cropped(whole, corner, periods)) is None:
            continue
        level = _FIRST_LEVEL + 2 * (_MOST_PARTS * number + place)
        name = FIRST_PART_NUMBER + _MOST_PARTS * piece.seed + place
        filling = None if part.like.fill == HOLE else part_filling(part, name, seed)
        material = materials.index(part.like.material) if part.like.material in materials else 0
        placements.append(PlacedPart(level, number, part, filling, material, offset, whole is parts[-1]))
    return placements


def _extent(periods: Periods) -> NDArray[np.float64]:
    """Left, top, right and bottom of where a piece can lie, before it is wrapped."""
    lengths = np.array([period or _UNBOUNDED_MM for period in periods])
    return np.concatenate([-_LAPS_BEFORE * lengths, _LAPS_AFTER * lengths])


@lru_cache(4 * MAX_PIECES)
def _cropped(part: Part, corner: Pair, periods: Periods) -> Part | None:
    """What lies within `_extent` of a part whose piece has this corner."""
    extent = _extent(periods) - np.tile(corner, 2)
    box = shapely.box(*np.where(np.tile(part.endless, 2) > 0, _extent((0, 0)), extent))
    if shapely.covers(box, shapely.envelope(part.bed)):
        return part
    shape, bed = shapely.buffer(shapely.intersection([part.shape, part.bed], box), 0)
    if shapely.is_empty(shape):
        return None
    return replace(part, shape=shape, bed=bed, ring=part.ring and part.ring._replace(band=shape))


def moved(shapes: Shapes, offsets: Floats) -> Shapes:
    """Each shape moved by its own x and y."""
    points, owner = shapely.get_coordinates(shapes, return_index=True)
    shapes = np.asarray(shapely.set_coordinates(shapes.copy(), (points + offsets[owner]).round(2)))
    crossed = ~shapely.is_valid(shapes)  # rounding can push a corner through the side that it touched
    shapes[crossed] = shapely.make_valid(shapes[crossed], method="structure", keep_collapsed=False)
    return shapes


def _laps(start: float, end: float, period: float) -> Floats:
    if not period:
        return np.zeros(1)
    return (
        np.arange(min(floor(start / period) - _LAPS_AFTER, 0), max(ceil(end / period) + _LAPS_BEFORE, 1))
        * period
    )


def _corner(piece: Piece, periods: Periods) -> Pair:
    x, y = (place % period if period else place for place, period in zip(piece.box[:2], periods, strict=True))
    return x, y


@lru_cache(4)
def _bounds(pieces: tuple[Piece, ...], periods: Periods) -> NDArray[np.float64]:
    return np.array([_piece_bounds(piece, periods) for piece in pieces]).reshape(-1, 4)


@lru_cache(2 * MAX_PIECES)
def _piece_bounds(piece: Piece, periods: Periods) -> NDArray[np.float64]:
    shift = np.tile(np.subtract(_corner(piece, periods), piece.box[:2]), 2)
    endless = np.tile(endless_axes(piece, periods), 2) > 0
    extent = _extent(periods)
    bounds = (piece.bounds + shift).clip(np.tile(extent[:2], 2), np.tile(extent[2:], 2))
    return np.where(endless, (-np.inf, -np.inf, np.inf, np.inf), bounds)


@lru_cache(8)
def _side_boxes(part: Part) -> NDArray[np.float64]:
    ends = edges_of(shapely.segmentize(part.shape, _STRETCH_MM)).reshape(-1, 2, 2)
    return np.hstack([ends.min(1) - 1, ends.max(1) + 1])


@lru_cache(4 * MAX_PIECES)
def _border(part: Part) -> _Border:
    left, top, right, bottom = shapely.bounds(part.bed).tolist()
    is_box = shapely.area(part.bed) > (right - left) * (bottom - top) * (1 - 1e-9)
    return _Border((left, top, right, bottom), None if is_box else edges_of(part.bed))
