"""Finding, moving, resizing, mirroring, repeating and ordering pieces and decals, in millimetres."""

from collections.abc import Collection, Iterable, Sequence
from itertools import count, product
from math import ceil, floor
from typing import Protocol, Self, TypeVar

import numpy as np
from msgspec.structs import replace
from numpy.typing import ArrayLike, NDArray

from brickwall_gui.limits import MAX_LENGTH_MM
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import BoxMm, Piece, Placement, exceeded_limit
from brickwall_gui.wall.shapes import Point

Pieces = tuple[Piece, ...]
Loop = NDArray[np.float64]  # N x 2: the corners of a closed line

LEAST_SIDE_MM = 10.0

_PLACES_TRIED = 16  # in each direction, for a copy


class Movable(Protocol):
    """A piece, or a coat with a decal."""

    @property
    def box(self) -> Placement: ...
    @property
    def bounds(self) -> BoxMm: ...
    @property
    def text(self) -> str: ...
    def boxed(self, box: Placement) -> Self: ...
    def flipped(self) -> Self: ...


M = TypeVar("M", bound=Movable)


def box_round(pieces: Iterable[Movable]) -> BoxMm:
    """The box of some pieces' outlines, without their rings, lintels and sills."""
    x, y, width, height = np.array([piece.box for piece in pieces], float).T
    return float(x.min()), float(y.min()), float((x + width).max()), float((y + height).max())


def loop_round(box: BoxMm) -> Loop:
    """Closed: it ends where it began."""
    left, top, right, bottom = box
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])


def shifts_onto(wall: Wall, box: BoxMm, target: BoxMm) -> list[Point]:
    """The moves by whole seamless walls, none included, after which a box meets a target."""
    seamless = wall.settings.seamless_x, wall.settings.seamless_y

    def along(axis: int) -> list[float]:
        least, most, period = target[axis] - box[axis + 2], target[axis + 2] - box[axis], wall.size_mm[axis]
        if not seamless[axis]:
            return [0.0] if least <= 0 <= most else []
        first = ceil(least / period)
        return [turn * period for turn in range(first, min(floor(most / period), first + 4) + 1)]

    return list(product(along(0), along(1)))


def pieces_meeting(wall: Wall, box: BoxMm, *, loosely: bool = False) -> list[int]:
    """The places in the wall's list of the pieces that touch a box or a point, uppermost first.

    Taken `loosely`, the gaps between a text's letters belong to it.
    """
    near = [
        (index, piece, shifts)
        for index, piece in enumerate(wall.settings.pieces)
        if (shifts := shifts_onto(wall, box, piece.bounds))
    ]
    if not near:
        return []
    import shapely  # slow to import, and many walls have no pieces

    from brickwall_gui.wall.pieces.parts import footprint

    corners = np.reshape(box, (2, 2))
    return [
        index
        for index, piece, shifts in reversed(near)
        if (loosely and piece.text)
        or any(
            shapely.intersects(footprint(piece), shapely.MultiPoint(corners + shift).envelope)
            for shift in shifts
        )
    ]


def piece_at(wall: Wall, point: Point, *, loosely: bool = False) -> int | None:
    return next(iter(pieces_meeting(wall, (*point, *point), loosely=loosely)), None)


def moved(pieces: Iterable[M], x: float, y: float) -> tuple[M, ...]:
    return tuple(_boxed(piece, piece.box[0] + x, piece.box[1] + y, *piece.box[2:]) for piece in pieces)


def fitted(pieces: Sequence[M], box: BoxMm) -> tuple[M, ...]:
    """Pieces stretched together into a box. Their stones, rings, lintels and sills keep their sizes."""
    left, top, right, bottom = box_round(pieces)
    across, down = (box[2] - box[0]) / (right - left), (box[3] - box[1]) / (bottom - top)
    return tuple(
        _boxed(piece, box[0] + (x - left) * across, box[1] + (y - top) * down, width * across, height * down)
        for piece in pieces
        for x, y, width, height in [piece.box]
    )


def sized(wall: Wall, pieces: Sequence[M], size: Point) -> tuple[M, ...]:
    """Pieces at another size. Their top left corner stays, unless they stand on the ground, are flush with
    the wall's right edge or are centred on it: then that holds.
    """
    box = box_round(pieces)

    def start(axis: int) -> float:
        before, after = box[axis], wall.size_mm[axis] - box[axis + 2]
        growth = size[axis] - (box[axis + 2] - before)
        if axis == 0 and abs(before) < 0.5:
            return before
        if abs(after) < 0.5:
            return before - growth
        return before - growth / 2 if axis == 0 and abs(before - after) < 0.5 else before

    left, top = start(0), start(1)
    return fitted(pieces, (left, top, left + size[0], top + size[1]))


def on_resized_wall(pieces: Pieces, old_width: float, width: float, step: Point) -> Pieces:
    """Pieces after the canvas has changed its width and its bricks have moved a step.

    Courses still span it, unless the wall could not hold them so long.
    """

    def carried(piece: Piece) -> Piece:
        x, y, across, down = piece.box
        spans = piece.shape == "rectangle" and abs(x) < 1 and abs(across - old_width) < 1
        return (
            _boxed(piece, 0, y + step[1], width, down) if spans and width != old_width else piece.moved(*step)
        )

    spanning = tuple(map(carried, pieces))
    return tuple(piece.moved(*step) for piece in pieces) if exceeded_limit(spanning) else spanning


def kept_on(wall: Wall, pieces: Sequence[M]) -> tuple[M, ...]:
    """Pieces wrapped together round a seamless wall, or held back where they would leave any other."""
    box, settings = box_round(pieces), wall.settings

    def shift(start: float, end: float, side: float, cell: float, seamless: bool) -> float:
        if seamless:
            return -floor((start + end) / 2 / side) * side
        overlap = min(cell, end - start)
        return max(overlap - end, 0) + min(side - overlap - start, 0)

    width, height = wall.size_mm
    return moved(
        pieces,
        shift(box[0], box[2], width, settings.cell_width_mm, settings.seamless_x),
        shift(box[1], box[3], height, settings.cell_height_mm, settings.seamless_y),
    )


def between_ends(wall: Wall, piece: M, before: M) -> M:
    """A piece moved in, and made smaller if need be, to reach no further past the wall's ends than it did."""
    left, top, right, bottom = piece.bounds
    start, end = min(before.bounds[0], 0), max(before.bounds[2], wall.size_mm[0])
    if wall.settings.seamless_x or (start <= left and right <= end):
        return piece
    width = min(right - left, end - start)
    height, x = (bottom - top) * width / (right - left), min(max(left, start), end - width)
    return fitted([piece], (x, bottom - height, x + width, bottom))[0]


def mirrored(pieces: Sequence[M], axis: float | None = None) -> tuple[M, ...]:
    """Pieces turned left to right about an upright line; by default about their own middle.

    Text that crosses to the other side of a given line stays readable.
    """
    left, _, right, _ = box_round(pieces)
    twice = left + right if axis is None else 2 * axis
    across = (_boxed(piece, twice - piece.box[0] - piece.box[2], *piece.box[1:]) for piece in pieces)
    return tuple(piece if piece.text and axis is not None else piece.flipped() for piece in across)


def repeated(wall: Wall, pieces: Sequence[M], total: int, step: Point) -> tuple[M, ...]:
    """The copies that make a row of `total`, but for any that would miss the wall."""
    rows = (moved(pieces, step[0] * n, step[1] * n) for n in range(1, total))
    whole = 0, 0, *wall.size_mm
    return tuple(p for row in rows if shifts_onto(wall, box_round(row), whole) for p in kept_on(wall, row))


def even_spacing(wall: Wall, box: BoxMm, total: int, axis: int) -> float:
    """The step that spreads a row evenly: all round a seamless wall, else to the first one's mirror image.

    Where that is too tight, the row is close set. Rows that run down keep to the courses.
    """
    settings, side, size = wall.settings, wall.size_mm[axis], box[axis + 2] - box[axis]
    seamless = (settings.seamless_x, settings.seamless_y)[axis]
    step = side / total if seamless else (side - box[axis] - box[axis + 2]) / max(total - 1, 1)
    cell = (settings.cell_width_mm, settings.cell_height_mm)[axis]
    if abs(step) < size and not seamless:
        step = (ceil(size / cell) + 2) * cell * (1 if step >= 0 else -1)
    return round(step / cell) * cell if axis and not seamless else step


def in_a_free_place(wall: Wall, pieces: Sequence[M]) -> tuple[M, ...]:
    """Copies where they are, unless pieces lie just there: then beside those, or else a little askew."""
    settings, taken = wall.settings, {piece.box for piece in wall.settings.pieces}
    taken |= {coat.box for coat in wall.coats if coat.decal}
    (left, top, right, bottom), (width, height) = box_round(pieces), wall.size_mm
    brick, course = settings.cell_width_mm, settings.cell_height_mm
    across, down = (ceil((right - left) / brick) + 2) * brick, (ceil((bottom - top) / course) + 6) * course
    steps = [*range(1, _PLACES_TRIED), *range(-1, -_PLACES_TRIED, -1)]
    shifts = [
        (0.0, 0.0),
        *((n * across, 0) for n in steps if -left <= n * across <= width - right),
        *((0, n * down) for n in steps if -top <= n * down <= height - bottom),
        *((n * brick / 2, n * course) for n in steps),
    ]
    tries = (kept_on(wall, moved(pieces, *shift)) for shift in shifts)
    return next((copies for copies in tries if taken.isdisjoint(copy.box for copy in copies)), tuple(pieces))


def with_own_seeds(new: Iterable[Piece], present: Iterable[Piece]) -> Pieces:
    """New pieces, each with stones that no other has."""
    taken = {piece.seed for piece in present}
    free = (seed for seed in count(1) if seed not in taken)
    return tuple(replace(piece, seed=next(free), tiling=None) for piece in new)


def reordered(pieces: Pieces, chosen: Collection[int], direction: int, *, fully: bool) -> list[int]:
    """The old places in their new order, with the chosen raised (+1) or lowered (-1).

    One step passes the next piece that they overlap, as passing any other would not show.
    """
    order = list(range(len(pieces)))[::direction]
    rest = [index for index in order if index not in chosen]
    ours = [index for index in order if index in chosen]
    ahead = [index for index in rest if (index - ours[0]) * direction > 0]
    passed = (index for index in ahead if any(_overlap(pieces[index], pieces[own]) for own in ours))
    last = None if fully else next(passed, None)
    if last is None:
        return [*rest, *ours][::direction]
    behind = order[: order.index(last) + 1]
    return sorted(order, key=lambda i: 2 if i not in behind else i in chosen)[::direction]


def loops_of(piece: Piece) -> list[Loop]:
    """A polygon's contours as they lie on the wall."""
    shares = (np.reshape(contour, (-1, 2)) for contour in piece.contours)
    return [
        ((1, 0) + each * (-1, 1) if piece.mirrored else each) * piece.box[2:] + piece.box[:2]
        for each in shares
    ]


def with_loops(piece: Piece, loops: Iterable[ArrayLike]) -> Piece:
    """A piece as the polygon with these contours, in the box that just holds them."""
    arrays = [np.asarray(loop, float) for loop in loops]
    corner, size = np.vstack(arrays).min(0), np.maximum(np.ptp(np.vstack(arrays), axis=0), 1)
    contours = tuple(tuple(((loop - corner) / size).clip(0, 1).round(6).ravel().tolist()) for loop in arrays)
    polygon = replace(piece, shape="polygon", contours=contours, mirrored=False)
    return _boxed(polygon, *corner.tolist(), *size.tolist())


def nearest_on(loop: Loop, point: Point) -> tuple[int, Point]:
    """The point of a loop that is nearest to another, and the corner at which its side starts."""
    sides = np.roll(loop, -1, axis=0) - loop
    shares = ((point - loop) * sides).sum(1) / np.maximum((sides * sides).sum(1), 1e-9)
    feet = loop + shares.clip(0, 1)[:, None] * sides
    corner = int(np.hypot(*(feet - point).T).argmin())
    return corner, (float(feet[corner, 0]), float(feet[corner, 1]))


def _boxed(piece: M, x: float, y: float, width: float, height: float) -> M:
    """Within what a project can hold, and rounded, so that a move there and back is no change."""
    x, y = (round(min(max(place, -MAX_LENGTH_MM), MAX_LENGTH_MM), 3) + 0.0 for place in (x, y))
    width, height = (round(min(max(side, 1.0), MAX_LENGTH_MM), 3) for side in (width, height))
    return piece.boxed((x, y, width, height))


def _overlap(first: Piece, second: Piece) -> bool:
    a, b = first.bounds, second.bounds
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
