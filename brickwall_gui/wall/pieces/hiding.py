"""Whether a piece can be seen, so that the artist is told of one that cannot."""

from functools import lru_cache

import numpy as np
import shapely
from shapely import Geometry

from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.arranging import shifts_onto
from brickwall_gui.wall.pieces.parts import footprint
from brickwall_gui.wall.pieces.piece import Piece

_MOSTLY, _WHOLLY = 0.7, 0.995  # shares of a piece that do not show


def why_hidden(wall: Wall, place: int) -> str | None:
    """Words such as "is hidden above the top edge" for the piece at a place in the list, or None."""
    pieces = wall.laid_pieces
    piece = pieces[place]
    shape, (width, height), settings = footprint(piece), wall.size_mm, wall.settings
    if not (whole := shapely.area(shape)):
        return None
    left, top, right, bottom = piece.bounds
    (left, right), (top, bottom) = (
        (left, right) if settings.seamless_x else (0, width),
        (top, bottom) if settings.seamless_y else (0, height),
    )
    shown = shapely.intersection(shape, shapely.box(left, top, right, bottom))
    losses = {"off the wall": whole - shapely.area(shown)}
    for other in (pieces[later] for later in _near(wall, piece)[::-1] if later > place):
        if shapely.is_empty(shown):
            break
        for cover in _copies_over(wall, other, piece):
            before, shown = shapely.area(shown), shapely.difference(shapely.buffer(shown, 0), cover)
            where = "above the top edge" if other == wall.sky else f"behind {_called(other)}"
            losses[where] = losses.get(where, 0) + before - shapely.area(shown)
    hidden = 1 - shapely.area(shown) / whole
    if hidden < _MOSTLY:
        return None
    return f"is {'' if hidden > _WHOLLY else 'mostly '}hidden {max(losses, key=losses.__getitem__)}"


def _near(wall: Wall, piece: Piece) -> list[int]:
    """The places of the pieces whose bounds meet this one's, in any repeat of the wall."""
    bounds, own, periods = _bounds(wall.laid_pieces), np.array(piece.bounds), np.array(wall.periods_mm)
    past = bounds[:, 2:] - own[:2]
    np.mod(past, periods, out=past, where=periods > 0)
    meets = (past >= 0) & (past <= bounds[:, 2:] - bounds[:, :2] + own[2:] - own[:2])
    return list(np.flatnonzero(meets.all(1)).tolist())


@lru_cache(1)
def _bounds(pieces: tuple[Piece, ...]) -> np.typing.NDArray[np.float64]:
    return np.array([piece.bounds for piece in pieces], float)


def _copies_over(wall: Wall, piece: Piece, under: Piece) -> list[Geometry]:
    shifts = np.array(shifts_onto(wall, piece.bounds, under.bounds))
    return [shapely.transform(footprint(piece), shift.__add__) for shift in shifts]


def _called(piece: Piece) -> str:
    return repr(piece.name) if piece.name else "a later piece"
