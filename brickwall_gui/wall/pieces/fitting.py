"""The joints that let automatic wall end in whole stones at pieces, at folds and at the corners of holes."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from brickwall_gui.limits import MAX_PIECES
from brickwall_gui.wall.folding.corners import HEADER, STRETCHER
from brickwall_gui.wall.model import COLOURS, FREE, MIDDLE, TOP, Indices, Mask, Wall
from brickwall_gui.wall.pieces.piece import BoxMm, Piece

Pair = tuple[float, float]

_TWELFTHS = COLOURS + 1
_NEAR = 4  # cells round an edit whose joints the solver may have moved
_MANY_CELLS = 4000


class Wishes(NamedTuple):
    """Colours for some edges of one layer, `horizontal` or `vertical`."""

    layer: str
    edges: Indices  # flat
    colours: Indices
    cells: Indices  # 2 x N: on both sides of each edge


def wishes_near(wall: Wall, cells: Indices) -> list[Wishes]:
    """What is wanted round some cells. Hand tiles, dragged joints and conflicts are left alone."""
    level: list[Indices] = [*_hole_corners(wall, cells)]
    upright: list[Indices] = []
    if wall.has_parts and len(cells):
        y, x = np.divmod(cells, wall.width)
        near = x.min() - _NEAR, y.min() - _NEAR, x.max() + _NEAR, y.max() + _NEAR
        for fold in wall.fold_places:
            if _overlaps(
                wall,
                (
                    fold - _NEAR * wall.settings.cell_width_mm,
                    0,
                    fold + _NEAR * wall.settings.cell_width_mm,
                    wall.size_mm[1],
                ),
                near,
            ):
                beds, heads = _round_corner(wall, fold)
                level.append(beds)
                upright.append(heads)
        for piece in wall.laid_pieces:
            if _overlaps(wall, piece.bounds, near):
                for is_level, joints in _straight_sides(wall, piece):
                    (level if is_level else upright).append(joints)
    pairs = (("vertical", level), ("horizontal", upright))
    return [_free(wall, layer, *np.hstack(joints)) for layer, joints in pairs if joints]


def cells_along(wall: Wall, pieces: Sequence[Piece]) -> Indices:
    """The cells at the straight sides of pieces."""
    sides = [joints for piece in pieces for _, joints in _straight_sides(wall, piece)]
    x, y, _ = np.hstack([np.empty((3, 0), np.intp), *sides])
    cells = wall.cells_at(x, y)
    return cells[cells >= 0]


def cells_at_folds(wall: Wall) -> Indices:
    beds = [_round_corner(wall, fold)[0] for fold in wall.fold_places]
    cells = wall.cells_at(*np.hstack([np.empty((3, 0), np.intp), *beds])[:2])
    return cells[cells >= 0]


def _round_corner(wall: Wall, fold: float) -> tuple[Indices, Indices]:
    """The x, y and colours of level courses at a fold, and of the ends of the stones that turn it."""
    place, rows = fold / wall.settings.cell_width_mm - wall.tile_offset, np.arange(wall.height)
    x, y = np.meshgrid(np.arange(floor(place - STRETCHER), ceil(place + STRETCHER) + 1), rows)
    beds = np.array([x.ravel(), y.ravel(), np.full(x.size, MIDDLE)])
    ends = place + np.array([(-STRETCHER, HEADER), (-HEADER, STRETCHER)])[rows % 2].ravel()
    line, step = np.divmod(np.rint(ends * _TWELFTHS).astype(np.intp), _TWELFTHS)
    return beds, np.array([line, rows.repeat(2), np.maximum(step, 1) - 1])


def _overlaps(wall: Wall, bounds: BoxMm, box: tuple[int, int, int, int]) -> bool:
    settings = wall.settings
    width, height = settings.cell_width_mm, settings.cell_height_mm
    return (settings.seamless_x or (bounds[0] < box[2] * width and bounds[2] > box[0] * width)) and (
        settings.seamless_y or (bounds[1] < box[3] * height and bounds[3] > box[1] * height)
    )


def _hole_corners(wall: Wall, cells: Indices) -> Iterator[Indices]:
    """The bed joints of a flush hole run on past its corners, or the stones there would be notched."""
    if not wall.settings.centred:
        return
    if len(cells) > _MANY_CELLS:
        tiled = wall.tiled_at(slice(None))
        y, x = np.nonzero(tiled != np.roll(tiled, -1, 0))
    else:
        y, x = np.divmod(wall.canvas.within(cells, _NEAR), wall.width)

    def is_tiled(x: Indices, y: Indices) -> tuple[Mask, Mask]:
        pair = wall.cells_at(x, y), wall.cells_at(x, y + 1)
        above, below = (
            wall.tiled_at(np.divmod(each, wall.width)) & (pair[0] >= 0) & (pair[1] >= 0) for each in pair
        )
        return above, below

    ends = np.not_equal(*is_tiled(x, y))
    if ends.any():
        x, y = np.append(x[ends] - 1, x[ends] + 1), np.tile(y[ends], 2)
        beside = np.logical_and(*is_tiled(x, y))
        yield np.array([x[beside], y[beside], np.full(beside.sum(), MIDDLE)])


def _straight_sides(wall: Wall, piece: Piece) -> list[tuple[bool, Indices]]:
    """For each side along an axis: whether it is level, and the x, y and colour of the edges on it."""
    cell_mm = wall.settings.cell_width_mm, wall.settings.cell_height_mm
    return _sides_among(piece, wall.periods_mm, (wall.width, wall.height), cell_mm, wall.tile_offset)


@lru_cache(MAX_PIECES)
def _sides_among(
    piece: Piece, periods: Pair, cells: tuple[int, int], cell_mm: Pair, offset: float
) -> list[tuple[bool, Indices]]:
    # shapely is slow to import, and many walls have no pieces
    from brickwall_gui.wall.pieces.outlines import edges_of
    from brickwall_gui.wall.pieces.parts import footprint

    sides, found = edges_of(footprint(piece, periods)) / (cell_mm * 2) - offset, []
    runs = np.abs(sides[:, 2:] - sides[:, :2])
    for x0, y0, x1, y1 in sides[(runs.min(1) < 1e-3) & (runs.max(1) > 0.3)].tolist():
        is_level = abs(y1 - y0) < abs(x1 - x0)
        # A level joint runs on past the corner; an upright one ends under it.
        start, end, place, past = (x0, x1, y0, 0.3) if is_level else (y0, y1, x0, -0.01)
        count = cells[0] if is_level else cells[1]
        along = np.arange(
            max(ceil(min(start, end) - past), -count), min(floor(max(start, end) + past), 2 * count) + 1
        )
        # Rounded into the piece, which then trims the stones instead of leaving a sliver.
        inwards = 1 if (end > start) == is_level else -1
        twelfth = inwards * ceil(inwards * place * _TWELFTHS - 0.2)
        line, step = divmod(twelfth + inwards * (twelfth % _TWELFTHS == 0), _TWELFTHS)
        across, colour = np.full_like(along, line), np.full_like(along, step - 1)
        found.append((is_level, np.array([along, across, colour] if is_level else [across, along, colour])))
    return found


def _free(wall: Wall, layer: str, x: Indices, y: Indices, colours: Indices) -> Wishes:
    """Those top or left edges of these cells that the solver may choose. The last wish for one wins."""
    is_left = layer == "vertical"
    cells = np.array([wall.cells_at(x, y), wall.cells_at(x - is_left, y - (not is_left))])
    edges = cells[0] + is_left * (cells[0] // wall.width)
    taken = (wall.hand.reshape(-1, 4)[cells, TOP] != FREE) | (wall.conflict.take(cells) != 0)
    free = ~(taken & (cells >= 0)).any(0) & (cells[0] >= 0) & wall.region.take(cells[0])
    free &= getattr(wall, f"pinned_{layer}").take(edges) == FREE
    chosen = np.flatnonzero(free)[::-1]
    chosen = chosen[np.unique(edges[chosen], return_index=True)[1]]
    return Wishes(layer, edges[chosen], colours[chosen], cells[:, chosen])
