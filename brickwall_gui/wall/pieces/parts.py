"""A piece taken apart into its ring, keystone, lintel, sill and body, as shapes on the wall."""

from dataclasses import dataclass, field
from functools import lru_cache

import shapely
from msgspec.structs import replace
from shapely import Geometry

from brickwall_gui.limits import MAX_PIECES
from brickwall_gui.wall.pieces.coping import Run, coping_runs
from brickwall_gui.wall.pieces.outlines import outline, quoin_count, quoin_height
from brickwall_gui.wall.pieces.piece import KEYSTONE_LIFT_MM, STONE, Bar, Piece
from brickwall_gui.wall.pieces.rings import RingStones, ring_stones

Periods = tuple[float, float]  # the wall's width and height where it is seamless, else 0

_UNDERLAP_MM = 30.0


@dataclass(frozen=True, eq=False)
class Part:
    """Lengths are millimetres from the corner of the piece's box."""

    like: Piece  # says how the part is filled, and in what box
    shape: Geometry
    bed: Geometry  # the same, but reaching under the body, so that against a hole it ends with no joint
    ring: RingStones | None = None
    endless: Periods = (0, 0)  # on an axis where it runs all round a seamless wall
    runs: list[Run] = field(default_factory=list)  # of a coping's stones


def endless_axes(piece: Piece, periods: Periods) -> Periods:
    """The periods along which a plain rectangle spans a whole seamless wall, and so has no ends."""
    if piece.shape != "rectangle" or piece.dressings or (piece.angle % 45 and piece.fill != STONE):
        return 0, 0
    _, _, width, height = piece.box
    return periods[0] * (width >= periods[0] - 0.5), periods[1] * (height >= periods[1] - 0.5)


def parts_of(piece: Piece, periods: Periods) -> tuple[Part, ...]:
    """From the lowest to the uppermost, which is the body. Copies of a piece share their parts."""
    return _parts(replace(piece, box=(0, 0, *piece.box[2:]), seed=0), endless_axes(piece, periods))


def footprint(piece: Piece, periods: Periods = (0, 0)) -> Geometry:
    """All that a piece covers, in millimetres on the wall."""
    return shapely.transform(_union(parts_of(piece, periods)), lambda points: points + piece.box[:2])


@lru_cache(MAX_PIECES)
def _union(parts: tuple[Part, ...]) -> Geometry:
    if len(parts) == 1:
        return parts[0].shape
    return shapely.simplify(shapely.union_all([part.bed for part in parts], grid_size=0.01), 0.02)


@lru_cache(MAX_PIECES)
def _parts(piece: Piece, endless: Periods) -> tuple[Part, ...]:
    _, _, width, height = piece.box
    if any(endless):
        x, y = (4 * period + 4000 * (period > 0) for period in endless)
        band = shapely.box(-x, -y, width + x, height + y)
        like = replace(piece, box=(0, 0, endless[0] or width, endless[1] or height))
        return (Part(like, band, band, endless=endless),)
    body = outline(piece)
    if shapely.is_empty(body):
        return ()
    if piece.shape == "coping":
        return _coping(piece, body)
    parts = []

    def dress(shape: Geometry, material: str, lift: float, ring: RingStones | None = None) -> None:
        shape = shapely.buffer(shapely.intersection(shape, shapely.box(*piece.bounds)), 0)
        if shapely.is_empty(shape):
            return
        left, top, right, bottom = shapely.bounds(shape).tolist()
        box = left, top, right - left, bottom - top
        like = Piece(box=box, fill=STONE, material=material, lift=lift, ring=piece.ring)
        under = shapely.intersection(_lapping(shape), body)
        closed = shapely.union_all([shape, under], grid_size=0.01)
        parts.append(Part(like, shape, shapely.simplify(closed, 0.05), ring and ring._replace(band=shape)))

    if piece.ring:
        stones = ring_stones(piece, piece.ring, body)
        dress(stones.band, piece.ring.material, piece.ring.lift, stones)
        if stones.keystone is not None and piece.ring.keystone is not None:
            dress(stones.keystone, piece.ring.keystone, piece.ring.lift + KEYSTONE_LIFT_MM)
    if piece.lintel:
        parts.append(_bar(piece, piece.lintel, -piece.lintel.height))
    if piece.sill:
        parts.append(_bar(piece, piece.sill, height))
    if piece.shape == "quoins" and piece.fill == STONE:
        each, count = quoin_height(piece), quoin_count(piece)
        box = 0, height - count * each if piece.course else 0, width, height
        piece = replace(piece, box=box, fill="stack", brick=(width, each), angle=0, whole=False)
    return (*parts, Part(piece, body, body))


def _lapping(shape: Geometry) -> Geometry:
    """Grown to reach under its neighbours. The mitres of a sliver may cross, which is mended."""
    grown = shapely.buffer(shape, _UNDERLAP_MM, join_style="mitre")
    return shapely.make_valid(grown, method="structure", keep_collapsed=False)


def _coping(piece: Piece, under_the_line: Geometry) -> tuple[Part, ...]:
    if not (runs := coping_runs(piece)):
        return ()
    shape = shapely.union_all([run.stones.band for run in runs], grid_size=0.01)
    sky = shapely.difference(shapely.box(0, 0, *piece.box[2:]), under_the_line)
    over = shapely.intersection(_lapping(shape), sky)
    bed = shapely.union_all([shape, shapely.buffer(over, 0.05, join_style="mitre")], grid_size=0.01)
    return (Part(piece, shape, shapely.simplify(bed, 0.1), runs=runs if piece.fill == STONE else []),)


def _bar(piece: Piece, bar: Bar, top: float) -> Part:
    box = -bar.overhang, top, piece.box[2] + 2 * bar.overhang, bar.height
    shape = shapely.box(box[0], top, box[0] + box[2], top + bar.height)
    like = Piece(box=box, fill=STONE, material=bar.material, lift=bar.lift)
    if bar.soldiers:
        like = replace(like, fill="soldier", brick=(bar.height, piece.brick[1]), whole=True)
    return Part(like, shape, shape)
