"""Corner stones: what is laid over the cells, and over each piece of many stones, where they cross a fold.

Merely folded, a bond has a joint up the corner in every other course. So each course gets one stone that
turns it. The stone ends on a joint that is there if it can, and else cuts its neighbour where that leaves
neither a sliver nor one joint above another.
"""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from brickwall_gui.masonry import weaves
from brickwall_gui.masonry.fillings.base import Filling, Found, Names, Pair, Shapes, on_stones, rectangles
from brickwall_gui.masonry.fillings.dressed import OneStone
from brickwall_gui.masonry.grid.bricks import Bricks
from brickwall_gui.masonry.grid.cells import Cells, cells_in
from brickwall_gui.masonry.stones import Spots, Table, gatherer
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.wall.folding.corners import CORNER_REACH, HEADER, LOOKING, STRETCHER
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.outlines import within
from brickwall_gui.wall.pieces.parts import Part
from brickwall_gui.wall.pieces.piece import STONE, BoxMm, Piece

# Lengths in stones. For each face: its least and most, and where it may cut.
_LONG = 0.72, CORNER_REACH, (STRETCHER, 0.75, 1.25)
_SHORT = 0.3, 0.55, (HEADER, 1 / 3)
_SOUND_OFFCUT = 0.45
_SOUND_LAP = 0.24
# What a flaw costs, against a length that is off by one stone.
_CUTTING, _SLIVER, _STRAIGHT_JOINT = 0.15, 3.0, 8.0

_DECIDING_CELLS = 7  # to each side of a fold: those further off do not change its stones
_BESIDE_MM = 0.05
_HAIR_MM = 1.0
_LEAST_COURSE_MM = 10.0
_FIRST_NUMBER = 1 << 30  # of the fillings, far from those of pieces
_CACHED = 512


class CornerStones:
    """A filling of one stone in each course, from the top."""

    trimmed = True

    def __init__(self, table: Table, shapes: Shapes) -> None:
        self._table, self._shapes = table, shapes

    def at(self, x: Floats, y: Floats, to_edge: Floats) -> Found:
        table = self._table
        entry = ((table.y + table.top).searchsorted(y, "right") - 1).clip(0)
        return Found(
            table, entry, Spots.in_rectangles(table, gatherer(entry), *on_stones(table, entry, x, y))
        )

    def shapes(self, box: BoxMm) -> tuple[Table, Shapes]:
        return self._table, self._shapes


class Corner(NamedTuple):
    """The corner stones of one material. Their x is from the fold."""

    part: Part
    filling: Filling
    material: int


class Fold(NamedTuple):
    """A fold as its stones know it."""

    x: float
    span: Pair  # from x, where they must end: half way to the folds on each side
    seed: int  # the wall's
    number: int  # gives them their looks


def folds_of(wall: Wall) -> list[Fold]:
    width, period = wall.size_mm[0], wall.periods_mm[0]
    places = [x for x in wall.fold_places if x < width]
    if not places:
        return []
    halves = (
        np.diff([places[-1] - (period or np.inf), *places, places[0] + (period or np.inf)]) / 2
    ).tolist()
    return [
        Fold(x, (-before, after), wall.settings.seed, _FIRST_NUMBER + round(x))
        for x, (before, after) in zip(places, pairwise(halves), strict=True)
    ]


_KNOWN: dict[object, list[Corner]] = {}


def corners_in_cells(wall: Wall, fold: Fold) -> list[Corner]:
    """An answer is kept for as long as the cells round the fold stay the same."""
    around = _surroundings(wall, fold)
    if (corners := _KNOWN.get(around)) is None:
        corners = _cell_corners(wall, fold)
        if len(_KNOWN) > _CACHED:
            _KNOWN.clear()
        if around == _surroundings(wall, fold):  # or another thread has edited the wall meanwhile
            _KNOWN[around] = corners
    return corners


def _surroundings(wall: Wall, fold: Fold) -> object:
    settings = wall.settings
    steps = np.arange(-_DECIDING_CELLS, _DECIDING_CELLS + 1)
    columns = (int(fold.x // settings.cell_width_mm) + steps) % wall.width
    cells = hash(b"".join(layer[:, columns].tobytes() for layer in wall.layers.values()))
    return cells, fold, wall.region.shape, wall.size_mm, wall.periods_mm, settings.centred


def _cell_corners(wall: Wall, fold: Fold) -> list[Corner]:
    """Where materials meet at the fold, a stone is of that on its long side."""
    width, course = wall.settings.cell_width_mm, wall.settings.cell_height_mm
    box = fold.x - LOOKING * width, 0, fold.x + LOOKING * width, wall.size_mm[1]
    cells, from_fold = cells_in(wall, box, 1), (fold.x, 0, fold.x, 0)
    walled = np.argwhere(~cells.holes(toothed=False) & cells.on_canvas())[:, ::-1] + (cells.x[0], cells.y[0])
    rooms = np.hstack([walled, walled + 1]) * (width, course, width, course) - from_fold
    room = shapely.coverage_union_all(shapely.box(*rooms.round(2).T))
    stones = _turning(_painted_boxes(wall, cells, box) - from_fold, width, room, wall.periods_mm[1])

    columns = np.floor(fold.x / width + np.array([-HEADER, HEADER])).astype(np.intp)
    beside = Cells(wall, cells.frame, columns, (stones[:, 1::2].mean(1) // course).astype(np.intp))
    materials = np.where(beside[wall.region], beside[wall.material], beside[wall.material][:, ::-1])
    material = np.where(stones[:, 2] > -stones[:, 0], materials[:, 1], materials[:, 0])
    table, shapes = _laid(stones, room, fold)
    groups = {each: np.flatnonzero(material == each) for each in np.unique(material).tolist()}
    return [_corner(table.picked(own), shapes[own], each, 0.0) for each, own in groups.items()]


def _painted_boxes(wall: Wall, cells: Cells, box: BoxMm) -> Floats:
    bricks, cell_mm = (
        Bricks(wall, cells.frame, cells.x, cells.y),
        (cells.frame.x.cell_mm, cells.frame.y.cell_mm),
    )
    boxes = [shapely.bounds(rectangles(bricks.table))[bricks.present & (cells[wall.weave] == 0).ravel()]]
    for number in np.unique(cells[wall.weave]).tolist():
        if number:
            found = _boxes(weaves.filling_of(wall, number), box, cell_mm[1])
            middles = np.floor((found[:, :2] + found[:, 2:]) / 2 / cell_mm).astype(np.intp)
            under = wall.cells_at(*middles.T)
            boxes.append(found[(under >= 0) & (wall.weave.take(under) == number)])
    return np.vstack(boxes)


@lru_cache(_CACHED)
def corners_in_part(part: Part, filling: Filling, material: int, fold: Fold) -> list[Corner]:
    """The fold is in the part's frame. A part with no joints across its length turns as it is."""
    like = part.like
    if part.runs:
        return _kneeler(part, filling, material, fold)
    if like.fill == STONE or (like.fill == "stack" and like.brick[0] >= like.box[2]):
        return []
    (length, course), period = like.brick, part.endless[1]
    _, top, _, bottom = shapely.bounds(part.shape).tolist()
    box = fold.x - LOOKING * length, 0 if period else top, fold.x + LOOKING * length, period or bottom
    strip = shapely.box(-LOOKING * length, top, LOOKING * length, bottom)
    room = within(shapely.affinity.translate(part.shape, -fold.x), strip)
    stones = _turning(_boxes(filling, box, course) - (fold.x, 0, fold.x, 0), length, room, period)
    return [_corner(*_laid(stones, room, fold), material, like.lift)] if len(stones) else []


def _kneeler(part: Part, filling: Filling, material: int, fold: Fold) -> list[Corner]:
    """The stones of a coping that meet at a fold, as one. A gable's slope leaves no course to cut."""
    (_, top, _, bottom), near = shapely.bounds(part.bed).tolist(), _SHORT[0] * part.like.brick[0] / 2
    box = fold.x - near, top, fold.x + near, bottom
    stones = filling.shapes(box)[1]
    stones = stones[shapely.intersects(stones, shapely.box(*box))]
    shape = shapely.union_all(stones, grid_size=0.01)
    if len(stones) < 2 or shapely.get_num_geometries(shape) > 1:
        return []
    # Like the coping, it runs on under the sky, and so ends there with no joint.
    left, _, right, _ = shape.bounds
    sky = shapely.difference(part.bed, shapely.buffer(part.shape, -_BESIDE_MM))
    over = shapely.intersection_all([sky, shape.buffer(near), shapely.box(left, top, right, bottom)])
    bed = (
        shapely.union(shape, over).buffer(-_HAIR_MM, join_style="mitre").buffer(_HAIR_MM, join_style="mitre")
    )
    own, under = (shapely.affinity.translate(each, -fold.x) for each in (shape, bed))
    stone = OneStone(own, fold.seed, fold.number)
    return [Corner(Part(_like(own, part.like.lift), own, under), stone, material)]


def _boxes(filling: Filling, box: BoxMm, course: float) -> Floats:
    """N x 4: its stones in a box or, if they are not square to the wall, plain courses with no joints."""
    shapes = filling.shapes(box)[1]
    if np.allclose(shapely.area(shapes), shapely.area(shapely.envelope(shapes)), rtol=1e-3):
        return np.asarray(shapely.bounds(shapes)).reshape(-1, 4)
    tops = np.arange(box[1], box[3], course)
    return np.column_stack([np.full(len(tops), box[0]), tops, np.full(len(tops), box[2]), tops + course])


def _turning(boxes: Floats, length: float, room: Geometry, period: float) -> Floats:
    """The boxes of the stones that turn x = 0, given those of the stones that lie there."""
    courses = boxes[(boxes[:, 0] <= _BESIDE_MM) & (boxes[:, 2] > _BESIDE_MM)]
    tops, bottoms = courses[np.argsort(courses[:, 1])][:, 1::2].T
    tops[1:] = np.maximum(tops[1:], np.maximum.accumulate(bottoms)[:-1])  # where two bonds meet
    middles = (tops + bottoms) / 2
    kept = (bottoms - tops > _LEAST_COURSE_MM) & ((middles >= 0) & (middles < period) | (not period))
    if not kept.any():
        return np.empty((0, 4))
    tops, bottoms, middles = tops[kept], bottoms[kept], middles[kept]
    length = min(length, float((boxes[:, 2] - boxes[:, 0]).max()))  # headers and soldiers are shorter
    joints = [np.unique(boxes[(boxes[:, 1] <= y) & (boxes[:, 3] > y), ::2]) / length for y in middles]
    # Courses x (left, right) x (long, short) x (cost, end)
    options = np.array([_faces(joints, course) for course in range(len(joints))])
    course, ways = np.arange(len(joints)), []
    for parity in (0, 1):
        is_left_short = (len(course) - course + parity) % 2
        ways.append(np.array([options[course, 0, is_left_short], options[course, 1, 1 - is_left_short]]))
    left, right = min(ways, key=lambda way: way[..., 0].sum())[..., 1] * length
    stones = np.column_stack([-left, tops, right, bottoms]).round(2)
    # Wall on both sides of the fold, or there is no corner to turn.
    least, heights = _SHORT[0] * length / 2, np.linspace(tops, bottoms, 5)[1:-1]
    turns = shapely.intersects_xy(room, -least, heights) & shapely.intersects_xy(room, least, heights)
    return np.asarray(stones[turns.any(0)])


def _faces(joints: list[Floats], course: int) -> list[list[tuple[float, float]]]:
    """The best long and short face on each side, as a cost and a length."""
    around = np.concatenate([[], *joints[max(course - 1, 0) : course], *joints[course + 1 : course + 2]])
    sides = [((joints[course] * sign).tolist(), (around * sign).tolist()) for sign in (-1, 1)]
    # The joints above and below a short face are under long ones.
    return [[_face(own, others, *_LONG), _face(own, [], *_SHORT)] for own, others in sides]


def _face(
    own: list[float], others: list[float], least: float, most: float, cuts: tuple[float, ...]
) -> tuple[float, float]:
    def cost(end: float) -> float:
        offcut = min((joint - end for joint in own if joint > end), default=1)
        lap = min((abs(joint - end) for joint in others if joint > _SHORT[1]), default=1)
        cutting = 0 if end in own else _CUTTING + _SLIVER * max(_SOUND_OFFCUT - offcut, 0)
        return abs(end - cuts[0]) + cutting + _STRAIGHT_JOINT * max(_SOUND_LAP - lap, 0)

    return min((cost(end), end) for end in (*cuts, *own) if least <= end <= most)


def _laid(stones: Floats, room: Geometry, fold: Fold) -> tuple[Table, Shapes]:
    stones[:, ::2] = stones[:, ::2].clip(*fold.span)
    (x, y), (half_x, half_y) = (stones[:, 2:] + stones[:, :2]).T / 2, (stones[:, 2:] - stones[:, :2]).T / 2
    row = np.arange(len(stones))
    table = Names(fold.seed, fold.number, 1).table(0 * row, row, half_x, half_y, 0 * x, x, y)
    return table, np.asarray(shapely.buffer(shapely.intersection(shapely.box(*stones.T), room), 0))


def _corner(table: Table, shapes: Shapes, material: int, lift: float) -> Corner:
    shape = shapely.simplify(shapely.union_all(shapes, grid_size=0.01), 0.02)
    return Corner(Part(_like(shape, lift), shape, shape), CornerStones(table, shapes), material)


def _like(shape: Geometry, lift: float) -> Piece:
    left, top, right, bottom = shapely.bounds(shape).tolist()
    return Piece(box=(left, top, right - left, bottom - top), fill=STONE, lift=lift)
