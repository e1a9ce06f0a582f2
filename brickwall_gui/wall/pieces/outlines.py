"""A piece's outline as a polygon, in millimetres from the corner of its box."""

from math import acos, asin, atan2, ceil, pi

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from brickwall_gui.wall.pieces.piece import Piece

Points = NDArray[np.float64]  # N x 2

SHORT_QUOIN = 2 / 3  # of a long one

_TOLERANCE_MM = 0.25  # between a curve and its polygon
_MOST_STEPS = 512
USUAL_RISE = {"segmental": 1 / 7, "pointed": 0.866}  # the pointed one is equilateral


def outline(piece: Piece) -> Geometry:
    _, _, width, height = piece.box
    if piece.shape == "rectangle":
        return shapely.box(0, 0, width, height)
    if piece.shape == "ellipse":
        steps = 4 * _steps(max(width, height) / 2, pi / 2)
        turns = np.arange(steps) * (2 * pi / steps)
        return shapely.Polygon(
            (np.column_stack([np.sin(turns), -np.cos(turns)]) + 1) * (width / 2, height / 2)
        )
    if piece.shape == "arch":
        return _valid(shapely.Polygon([*arch_curve(piece), (width, height), (0, height)]))
    contours = (
        [_teeth(piece)] if piece.shape == "quoins" else [np.reshape(c, (-1, 2)) for c in piece.contours]
    )
    shape: Geometry = shapely.Polygon()
    for shares in contours:
        points = ((1, 0) + shares * (-1, 1) if piece.mirrored else shares) * (width, height)
        shape = shapely.symmetric_difference(shape, _valid(shapely.Polygon(points)))
    return shape


def arch_curve(piece: Piece, outwards: float = 0) -> Points:
    """The head of an arch from the left springing to the right, or a curve that runs outside it."""
    _, _, width, height = piece.box
    half = width / 2
    if piece.arch == "flat":
        return np.array([(-outwards * 0.4, -outwards), (width + outwards * 0.4, -outwards)])
    rise = min(half if piece.arch == "round" else (piece.rise or USUAL_RISE[piece.arch]) * width, height)
    if piece.arch == "pointed" and rise > half:
        radius = (half * half + rise * rise) / width
        centre, first = (radius, rise), -pi / 2
        last = -asin(min((radius - half) / max(radius + outwards, 1e-6), 1))
    else:
        rise = min(rise, half)
        radius = (half * half + rise * rise) / (2 * rise)
        centre, first, last = (half, radius), -atan2(half, radius - rise), 0
    turns = np.linspace(first, last, _steps(radius + outwards, last - first) + 1)
    left = centre + (radius + outwards) * np.column_stack([np.sin(turns), -np.cos(turns)])
    return np.vstack([left, (width, 0) + left[-2::-1] * (-1, 1)])


def quoin_height(piece: Piece) -> float:
    """Whole courses, and then the topmost is cut short; or else an equal share of the piece."""
    if piece.course:
        return max(piece.course * max(1, round(piece.brick[1] / piece.course)), piece.brick[1] / 2)
    return piece.box[3] / max(1, round(piece.box[3] / piece.brick[1]))


def quoin_count(piece: Piece) -> int:
    return max(1, ceil(piece.box[3] / quoin_height(piece) - 1e-3))


def edges_of(shape: Geometry) -> NDArray[np.float64]:
    """N x 4: x and y of both ends of each side. Seen on the screen, the inside lies to a side's right."""
    points, ring = shapely.get_coordinates(shapely.get_rings(polygons_of(shape)), return_index=True)
    sides: NDArray[np.float64] = np.hstack([points[:-1], points[1:]])[ring[:-1] == ring[1:]]
    return np.asarray(sides[(sides[:, :2] != sides[:, 2:]).any(1)])


def polygons_of(shape: Geometry) -> NDArray[np.object_]:
    """The polygons in the result of any operation, each turned the same way round."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return np.asarray(shapely.orient_polygons(parts[shapely.area(parts) > 0]))


def within(shape: Geometry, frame: Geometry) -> Geometry:
    """The area of a shape that lies in a frame, even if moving the shape has made it cross itself."""
    return shapely.MultiPolygon(polygons_of(shapely.intersection(_valid(shape), frame)).tolist())


def _teeth(piece: Piece) -> Points:
    """Quoins: long and short stones in turn from the bottom, flush on the left."""
    count = quoin_count(piece)
    lengths = np.where((count - np.arange(count)) % 2, 1, SHORT_QUOIN).repeat(2)
    levels = np.append(0, 1 - np.arange(count)[::-1] * (quoin_height(piece) / piece.box[3])).repeat(2)[1:-1]
    return np.vstack([(0, 0), np.column_stack([lengths, levels]), (0, 1)])


def _steps(radius: float, angle: float) -> int:
    step = 2 * acos(1 - _TOLERANCE_MM / max(radius, 1))
    return min(max(ceil(angle / step), 2), _MOST_STEPS)


def _valid(polygon: Geometry) -> Geometry:
    mended = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    # Where a side runs back along another, GEOS can leave rings that still overlap by a rounding error.
    return mended if shapely.is_valid(mended) else shapely.buffer(mended, 0)
