"""How masonry turns a fold: in each course one stone lies round it, long on alternate sides.

`masonry.corners` lays those stones. Here are their proportions, and the quoins that stand in for them.
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from brickwall_gui.wall.folding.folds import Folds, folds_on
from brickwall_gui.wall.pieces.piece import HOLE, STONE, Piece

STRETCHER, HEADER = 1.0, 0.5  # the two faces of a corner stone, in the lengths of its course's stones
CORNER_REACH = 1.3  # no face is longer
LOOKING = 2.0  # the stones to each side of a fold whose joints decide where its corner stones end

_QUOIN_SLACK = 0.25  # of their width: quoins this near a fold are meant to be on it


@lru_cache(8)
def fold_places(folds: Folds, width_mm: float, seamless: bool) -> tuple[float, ...]:
    """The x of each fold that has wall on both sides. One on a seam is there twice."""
    places = [x for x, _ in folds_on(folds, width_mm)]
    return (*places, width_mm) if seamless and places[:1] == [0] else tuple(x for x in places if x)


@lru_cache(8)
def corner_reach_mm(pieces: tuple[Piece, ...], cell_width_mm: float) -> float:
    """No corner stone, nor any quoin, goes further from its fold."""
    laid = [piece for piece in pieces if piece.fill != HOLE or piece.dressings]
    return CORNER_REACH * max(
        [cell_width_mm, *(piece.box[2] if piece.shape == "quoins" else max(piece.brick) for piece in laid)]
    )


@lru_cache(8)
def with_quoins_turned(pieces: tuple[Piece, ...], places: tuple[float, ...]) -> tuple[Piece, ...]:
    return tuple(next(_turned(piece, places), piece) for piece in pieces)


def is_on_fold(piece: Piece, fold: float) -> bool:
    """Is it quoins that turn a fold at this place?"""
    left, _, width, _ = piece.box
    return piece.shape == "quoins" and max(fold - left, left + width - fold) <= width * (1 + _QUOIN_SLACK)


def _turned(piece: Piece, places: tuple[float, ...]) -> Iterator[Piece]:
    """Quoins on a fold show on both sides of it. Two that stand back to back become the same shape."""
    left, top, width, height = piece.box
    if piece.shape != "quoins":
        return
    from brickwall_gui.wall.pieces.outlines import SHORT_QUOIN, quoin_count, quoin_height  # needs shapely

    for fold in sorted(places, key=lambda x: abs(x - left - width * piece.mirrored)):
        if not is_on_fold(piece, fold):
            continue
        long = max(fold - left, left + width - fold)
        each, count = quoin_height(piece), quoin_count(piece)
        whole = count * each  # the topmost stone may be cut short
        levels = (1 - np.minimum(np.arange(count + 1) * each, height) / whole).clip(0, 1).repeat(2)[1:-1]
        right = np.where(np.arange(count) % 2, SHORT_QUOIN, 1).repeat(2)
        sides = np.column_stack([1 + right, 2 * levels]), np.column_stack([right - SHORT_QUOIN, 2 * levels])
        contour = tuple((np.vstack([sides[0], sides[1][::-1]]) / 2).ravel().tolist())
        box = fold - long, top + height - whole, 2 * long, whole
        turned = replace(piece, box=box, shape="polygon", contours=(contour,), mirrored=False)
        if piece.fill == STONE:
            turned = replace(turned, fill="stack", brick=(2 * long, each), angle=0, whole=False)
        yield turned
