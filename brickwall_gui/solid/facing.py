"""The elevation cut into triangles that share their corners, each on one slab."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry
from shapely.errors import GEOSException

from brickwall_gui.errors import BadInput
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.solid.elevation import OPEN, Elevation, Slab
from brickwall_gui.solid.path import Path
from brickwall_gui.wall.pieces.outlines import within

_GRID_MM = 0.25  # all corners are snapped to it, so shapes that nearly touch do touch
_BRIDGE_MM = 1.0
_MOST_BRIDGINGS = 8


class Edges(NamedTuple):
    """Sides of triangles, each with its triangle to its right on the screen."""

    start: Integers
    end: Integers
    triangle: Integers
    beyond: Floats  # the lift on its other side

    def picked(self, which: NDArray[np.bool_] | Integers) -> "Edges":
        return Edges._make(column[which] for column in self)


@dataclass(frozen=True)
class Facing:
    elevation: Elevation
    points: Floats  # N x 2
    welded: Integers  # N: the same for the two points that are one where a ring closes
    triangles: Integers  # M x 3, clockwise on the screen; none is in a hole
    slabs: Integers  # M

    @cached_property
    def lifts(self) -> Floats:
        return self.elevation.lifts[self.slabs]

    @cached_property
    def steps(self) -> Edges:
        """Where a triangle stands above the next, or above nothing."""
        start, end = self.triangles.ravel(), np.roll(self.triangles, -1, 1).ravel()
        keys, twins = (
            self.welded[a] * len(self.points) + self.welded[b] for a, b in ((start, end), (end, start))
        )
        order = np.argsort(keys)
        twin = order[keys.searchsorted(twins, sorter=order).clip(None, len(keys) - 1)]
        beyond = np.where(keys[twin] == twins, self.lifts[twin // 3], OPEN)
        return Edges(start, end, np.arange(len(start)) // 3, beyond).picked(beyond < self.lifts.repeat(3))

    def patches(self, reach_mm: float) -> list[Slab]:
        """Bridges for where two steps touch corner to corner, so that four faces would share an edge.

        Each is a square that reaches this far from the point, at the lift of the highest step there.
        """
        steps = self.steps
        steps = steps.picked(np.lexsort((steps.beyond, self.welded[steps.start])))
        point, low, high = self.welded[steps.start], steps.beyond, self.lifts[steps.triangle]
        patches = []
        for pinch in np.unique(point[1:][(point[1:] == point[:-1]) & (low[1:] < high[:-1])]):
            lift = float(high[point == pinch].max())
            for place in self.points[self.welded == pinch]:
                patch = shapely.box(*place - reach_mm, *place + reach_mm)
                patches.append(Slab(within(patch, self.elevation.shapes[0]), lift))
        return patches


def facing_of(elevation: Elevation, path: Path, stations: Floats, spacing_mm: float | None = None) -> Facing:
    """Cut upright at some x's and, with `spacing_mm`, along a grid about that fine."""
    # Along a thin wedge a pinch only moves to the end of its bridge, so each reaches further than the last.
    for attempt in range(_MOST_BRIDGINGS):
        facing = _triangulated(elevation, path, stations, spacing_mm)
        if not (patches := facing.patches(_BRIDGE_MM * 2**attempt)):
            return facing
        elevation = elevation.with_slabs(patches)
    x, y = shapely.union_all([patch.shape for patch in patches]).bounds[:2]
    raise BadInput(f"the outlines near {x:.0f}, {y:.0f} mm are too fine to make a closed solid of")


def _triangulated(elevation: Elevation, path: Path, stations: Floats, spacing_mm: float | None) -> Facing:
    height = elevation.size_mm[1]
    columns = _snapped(stations)
    rows = _snapped(np.array([0, height]))
    borders = _visible_borders(elevation)
    if spacing_mm:
        columns, rows = _divided(columns, spacing_mm), _divided(rows, spacing_mm)
    # Only the cells of the grid that an outline passes need shapely. The others are two triangles each.
    crossed = _crossed_cells(borders, columns, rows, spacing_mm)
    lines: Geometry = shapely.union_all([borders, *_sides_of(crossed, columns, rows)], grid_size=_GRID_MM)
    if path.closed:
        lines = _with_both_seams(lines, columns[-1])
    faces = shapely.get_parts(shapely.polygonize([lines]))
    inside = shapely.get_coordinates(shapely.point_on_surface(faces))
    own = crossed[rows.searchsorted(inside[:, 1]) - 1, columns.searchsorted(inside[:, 0]) - 1]
    slabs = elevation.slab_at(inside) * own
    walled = elevation.lifts[slabs] > OPEN
    faces, slabs = faces[walled], slabs[walled]
    try:
        shapes, face = shapely.get_parts(shapely.constrained_delaunay_triangles(faces), return_index=True)
    except GEOSException:
        # GEOS can fail to join a face's holes to its outline. Cut through them, they are none.
        holes = shapely.polygons([ring for each in faces for ring in each.interiors] or [None])
        cuts = np.setdiff1d(_snapped(shapely.get_coordinates(shapely.point_on_surface(holes))[:, 0]), columns)
        if not len(cuts):
            raise BadInput("the outlines are too fine to make a closed solid of") from None
        return _triangulated(elevation, path, np.append(stations, cuts), spacing_mm)
    corners = shapely.get_coordinates(shapely.orient_polygons(shapes)).reshape(-1, 4, 2)[:, :3]
    plain = _halves_of(~crossed, columns, rows)
    slabs = np.append(slabs[face], elevation.slab_at(plain.mean(1)))
    corners, slabs = (each[elevation.lifts[slabs] > OPEN] for each in (np.vstack([corners, plain]), slabs))

    places, triangles = np.unique(corners[..., 0] + 1j * corners[..., 1], return_inverse=True)
    welded = np.arange(len(places))
    if path.closed:
        ends = places - columns[-1]
        welded[np.isin(ends, places)] = np.flatnonzero(np.isin(places, ends))
    # Folds and borders go back from the grid to exactly where they are.
    x = np.interp(places.real, _snapped(path.ends), path.ends)
    y = np.interp(places.imag, rows[[0, -1]], (0, height))
    return Facing(elevation, np.column_stack([x, y]), welded, triangles.reshape(-1, 3), slabs)


def _visible_borders(elevation: Elevation) -> Geometry:
    """The lines inside the canvas with a different slab on each side, but for those between two holes."""
    lines = shapely.union_all(
        shapely.boundary(elevation.shapes[~shapely.is_empty(elevation.shapes)]), grid_size=_GRID_MM
    )
    faces = shapely.get_parts(shapely.polygonize([lines]))
    slabs = elevation.slab_at(shapely.get_coordinates(shapely.point_on_surface(faces)))
    shown = np.unique(slabs[elevation.lifts[slabs] > OPEN])
    areas = [shapely.coverage_union_all(faces[slabs == slab]) for slab in shown]
    lines = shapely.union_all([shapely.LineString(), *shapely.boundary(areas)])
    # The grid draws the canvas's own edge. Simplified with the rest, it could leave the seam.
    edge = shapely.set_precision(shapely.boundary(elevation.shapes[0]), _GRID_MM)
    inner: Geometry = shapely.line_merge(shapely.difference(lines, edge))
    return shapely.simplify(inner, _GRID_MM)


def _snapped(lengths: Floats) -> Floats:
    return np.asarray(np.unique(np.floor(lengths / _GRID_MM + 0.5)) * _GRID_MM)


def _divided(lines: Floats, spacing_mm: float) -> Floats:
    """With more lines evenly between them."""
    counts = np.append(0, np.maximum(np.round(np.diff(lines) / spacing_mm), 1).cumsum())
    return _snapped(np.interp(np.arange(counts[-1] + 1), counts, lines))


def _crossed_cells(
    borders: Geometry, columns: Floats, rows: Floats, spacing_mm: float | None
) -> NDArray[np.bool_]:
    """Rows x columns: at least those that a line touches, and the two outermost columns."""
    crossed = np.full((len(rows) - 1, len(columns) - 1), not spacing_mm)
    if spacing_mm:
        crossed[:, [0, -1]] = True
        x, y = shapely.get_coordinates(shapely.segmentize(borders, spacing_mm / 2)).T
        reach = spacing_mm / 4 + 2 * _GRID_MM
        (left, right), (top, bottom) = (
            (lines.searchsorted([at - reach, at + reach]) - 1).clip(0, len(lines) - 2)
            for lines, at in ((columns, x), (rows, y))
        )
        for down, across in np.ndindex((bottom - top).max(initial=0) + 1, (right - left).max(initial=0) + 1):
            crossed[np.minimum(top + down, bottom), np.minimum(left + across, right)] = True
    return crossed


def _sides_of(cells: NDArray[np.bool_], columns: Floats, rows: Floats) -> NDArray[np.object_]:
    padded, sides = np.pad(cells, 1), []
    for across, down, beside in (
        (1, 0, padded[:-1, 1:-1] | padded[1:, 1:-1]),
        (0, 1, padded[1:-1, :-1] | padded[1:-1, 1:]),
    ):
        y, x = np.nonzero(beside)
        sides.append(np.column_stack([columns[x], rows[y], columns[x + across], rows[y + down]]))
    return np.asarray(shapely.linestrings(np.vstack(sides).reshape(-1, 2, 2)))


def _halves_of(cells: NDArray[np.bool_], columns: Floats, rows: Floats) -> Floats:
    """N x 3 x 2."""
    y, x = np.nonzero(cells)
    across, down = np.array([(0, 1, 1), (0, 1, 0)]), np.array([(0, 0, 1), (0, 1, 1)])
    return np.stack([columns[x[:, None, None] + across], rows[y[:, None, None] + down]], -1).reshape(-1, 3, 2)


def _with_both_seams(lines: Geometry, width: float) -> Geometry:
    """With a corner on each end of a ring wherever the other has one. Stubs outside the canvas make them."""
    x, y = shapely.get_coordinates(lines).T
    levels = np.unique(y[(x == 0) | (x == width)]).tolist()
    stubs = [[(end, level), (end + step, level)] for level in levels for end, step in ((0, -1), (width, 1))]
    return shapely.union_all([lines, shapely.multilinestrings(stubs)], grid_size=_GRID_MM)
