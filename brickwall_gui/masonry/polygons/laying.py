"""The polygons of a wall's painted cells, and of a piece that the solver fills."""

from math import ceil
from typing import TYPE_CHECKING

import numpy as np

from brickwall_gui.masonry.bending import shows_outlines
from brickwall_gui.masonry.coarse import cut_boxes
from brickwall_gui.masonry.grid.bricks import Bricks
from brickwall_gui.masonry.grid.cells import Cells, cells_in
from brickwall_gui.masonry.grid.holes import tooth_blur_mm
from brickwall_gui.masonry.polygons.junctions import MOST_MOVE, RIM, Points, opened
from brickwall_gui.masonry.polygons.lookup import box_of, polygon_index
from brickwall_gui.masonry.polygons.stones import Polygons
from brickwall_gui.masonry.stones import shade_of
from brickwall_gui.masonry.varying import varied
from brickwall_gui.sampling import filters
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.frame import TWELFTHS, Axis, Frame
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.model import FREE, Mask, Wall
from brickwall_gui.wall.pieces.piece import BoxMm

if TYPE_CHECKING:
    from brickwall_gui.masonry.placed import PlacedPart

_OVERHANG = 2  # cells: no stone reaches as far from its own
_ON_A_CUT_MM = 1.5137  # more than the margin of a side's box, and odd, so that no junction lies just that far
_TOOTH_STEP_MM = 2.0


def has_polygons(wall: Wall) -> bool:
    return any(material.polygonal for material in wall.settings.materials)


@reach("bricks", "stones")
def _opening_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    """A junction that moves pulls those of the next tiles, which changes the whole of their stones."""
    return (has_polygons(wall) and shows_outlines(frame)) * (RIM + MOST_MOVE) * axis.cell_mm


def shares_of(wall: Wall, cells: Cells, bricks: Bricks) -> Floats:
    """How polygonal the brick of each cell is. One that was laid by hand stays square."""
    by_solver = (cells[wall.hand] == FREE).all(-1)
    shares = np.array([material.polygonal for material in wall.settings.materials])[bricks.material]
    return np.asarray(shares.reshape(by_solver.shape) * by_solver)


def painted_polygons(wall: Wall, box: BoxMm) -> Polygons | None:
    """The tiling's stones that touch a box; None if they are all square."""
    if not has_polygons(wall):
        return None
    cells = cells_in(wall, box, _OVERHANG)
    polygons = whole_polygons(wall, cells.frame, cells.x, cells.y).touching(box)
    return (
        None
        if polygons.is_square.all()
        else polygons.packed(wall, (cells.frame.x.cell_mm, cells.frame.y.cell_mm))
    )


def whole_polygons(wall: Wall, frame: Frame, x: Integers, y: Integers) -> Polygons:
    """The stones on consecutive columns and rows of vertices, row after row, before any is split."""
    cells = Cells(wall, frame, *(np.arange(each[0] - RIM, each[-1] + RIM + 1) for each in (x, y)))
    bricks, shape = Bricks(wall, frame, cells.x, cells.y), (len(cells.y), len(cells.x))
    shares = shares_of(wall, cells, bricks)
    heads, beds = ((side + 1.0) / TWELFTHS for side in bricks.sides[2:])
    cell_mm = frame.x.cell_mm, frame.y.cell_mm
    first = complex(cells.x[0], cells.y[0])
    offset = wall.tile_offset * (1 + 1j)

    def is_held(junctions: Points) -> Mask:
        """Where the tiling is cut off straight, stones are dressed to the edge."""
        return _touch(junctions + offset, ~cells.tiled()) | _on_cuts(
            wall, _scaled(junctions + offset + first, cell_mm)
        )

    corners = opened(heads, beds, shares, bricks.hashes.reshape(shape), is_held)
    inner = _within_rim(shape)
    # A variant goes by where the polygon lies, and not the rectangle.
    table = bricks.table._replace(hashes=bricks.hashes).picked(inner)
    table = table._replace(shade=shade_of(table.hashes, table.column, table.row))
    corners = _scaled(corners.reshape(len(inner), -1), cell_mm)
    polygons = Polygons.of(table, corners, bricks.present[inner], shares.ravel()[inner] == 0)
    return polygons._replace(table=varied(wall, polygons.table))


def missing_polygons(wall: Wall, frame: Frame) -> Floats:
    """The share of the polygons within the blur round each pixel that toothed holes take out."""
    # On a lattice of its own, since pixels may be far finer than the blur.
    steps = [min(axis.pixels, ceil(axis.wall_mm / _TOOTH_STEP_MM)) for axis in (frame.x, frame.y)]
    x, y = (
        filters.box(axis, count, tooth_blur_mm(frame) * count / axis.wall_mm)
        for axis, count in zip((frame.x, frame.y), steps, strict=True)
    )
    lattice = Frame.of(
        wall, (steps[0], steps[1]), (x.points[0], y.points[0], x.points[-1] + 1, y.points[-1] + 1)
    )
    cells = cells_in(wall, box_of(lattice, None), _OVERHANG)
    polygons = whole_polygons(wall, cells.frame, cells.x, cells.y)
    missing = (~polygons.present).astype(np.float32).take(polygon_index(polygons, lattice))
    return filters.resample(missing[np.ix_(y.points - y.points[0], x.points - x.points[0])], x, y)


def piece_polygons(wall: Wall, placed: "PlacedPart", box: BoxMm) -> Polygons | None:
    """The stones of a part that touch a box on the wall; None if they are square."""
    from brickwall_gui.masonry.fillings.repeats import Repeats  # it needs shapely, which is slow to import

    share = wall.settings.materials[placed.material].polygonal
    if not (share and placed.is_solved and isinstance(placed.filling, Repeats)):
        return None
    x, y = placed.offset
    tiles = placed.filling.tiles((box[0] - x, box[1] - y, box[2] - x, box[3] - y), _OVERHANG + RIM)
    shape, table = tiles.heads.shape, placed.on_wall(tiles.table)
    corners = opened(
        tiles.heads, tiles.beds, np.full(shape, share), table.hashes.reshape(shape), tiles.is_on_border
    )
    inner = _within_rim(shape)
    corners = _scaled(corners.reshape(len(inner), -1) - tiles.middles[inner, None], tiles.cell_mm)
    everywhere = np.ones(len(inner), np.bool_)
    return (
        Polygons.of(table.picked(inner), corners, everywhere, ~everywhere)
        .touching(box)
        .packed(wall, tiles.cell_mm)
    )


def _touch(points: Points, cells: Mask) -> Mask:
    """Whether each point is in one of some cells, or on its border."""
    columns, rows = (
        np.floor([part - 1e-6, part + 1e-6]).astype(np.intp) for part in (points.real, points.imag)
    )
    return np.asarray(cells[rows[:, None], columns].any((0, 1)))


def _on_cuts(wall: Wall, junctions: Points) -> Mask:
    """The junctions that the solver has put on the straight sides of pieces."""
    x, y = junctions.real, junctions.imag
    held = np.zeros(junctions.shape, np.bool_)
    for left, top, right, bottom in cut_boxes(wall, (x.min() - 1, y.min() - 1, x.max() + 1, y.max() + 1)):
        inside = np.minimum(np.minimum(x - left, right - x), np.minimum(y - top, bottom - y))
        held |= np.abs(inside) < _ON_A_CUT_MM
    return held


def _within_rim(shape: tuple[int, ...]) -> Integers:
    return np.arange(shape[0] * shape[1]).reshape(shape)[RIM:-RIM, RIM:-RIM].ravel()


def _scaled(points: Points, cell_mm: tuple[float, float]) -> Points:
    return np.asarray(points.real * cell_mm[0] + 1j * points.imag * cell_mm[1])
