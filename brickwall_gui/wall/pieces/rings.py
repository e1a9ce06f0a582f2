"""The ring of radial stones round a piece, in millimetres from the corner of its box.

Each stone is the part of a band that is nearest to one point on the band's middle line. On a curve that
makes radial joints, on a straight square ones, and at a corner a mitre.
"""

from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from brickwall_gui.wall.pieces.outlines import Points, arch_curve, polygons_of
from brickwall_gui.wall.pieces.piece import RING_REACH, Piece, Ring

CORNER_COSINE = 0.85  # a sharper turn than this is mitred
_KEYSTONE_DEPTHS = 4 / 3  # a course more than a ring of bricks on end
_FLAT_ARCH_SPANS = 1.25  # how far below a flat arch its joints meet, which matches its skewbacks


class RingStones(NamedTuple):
    band: Geometry
    middles: Points  # one for each stone
    directions: Points  # along the band there
    keystone: Geometry | None


def ring_stones(piece: Piece, ring: Ring, outline: Geometry) -> RingStones:
    band: Geometry
    if piece.shape == "arch":
        band = shapely.Polygon(np.vstack([arch_curve(piece, ring.depth), arch_curve(piece)[::-1]]))
        line = _middle_of_arch(piece, ring.depth)
        length = _lengths(arch_curve(piece))[-1]
        runs, scale = [line], _lengths(line)[-1] / length
    else:
        # Round the outside only: the gaps in a shape stay as they are.
        outline = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(polygons_of(outline))))
        band, middle = (
            shapely.buffer(outline, ring.depth * share, join_style="mitre", mitre_limit=RING_REACH - 0.1)
            for share in (1, 0.5)
        )
        band = shapely.difference(band, outline)
        loops = [shapely.get_coordinates(loop) for loop in shapely.get_rings(polygons_of(middle))]
        runs = [run for loop in loops for run in _between_corners(loop)]
        scale = float(shapely.length(middle) / shapely.length(outline)) if len(runs) == len(loops) else 1
    pitch = ring.pitch * scale
    half_key = 0.0 if ring.keystone is None else max(0.6 * pitch, 0.36 * ring.depth)
    centre = piece.box[2] / 2
    crown = min(runs, key=lambda run: _crown(run, centre)[0])
    stations = [_stations(run, pitch, centre, half_key if run is crown else 0) for run in runs]
    if piece.shape == "arch" and piece.arch == "pointed" and not half_key:
        stations = [stones_along(run, pitch) for run in np.split(runs[0].repeat(2, 0), 2)]
    middles, directions = (np.vstack(column) for column in zip(*stations, strict=True))
    _, distinct = np.unique(middles.round(1), axis=0, return_index=True)
    band = shapely.make_valid(band, method="structure", keep_collapsed=False)
    keystone = _keystone(piece, crown, half_key, ring.depth, outline) if half_key else None
    return RingStones(band, middles[np.sort(distinct)], directions[np.sort(distinct)], keystone)


def _middle_of_arch(piece: Piece, depth: float) -> Points:
    if piece.arch != "flat":
        return arch_curve(piece, depth / 2)
    half = piece.box[2] / 2
    below = 2 * half * _FLAT_ARCH_SPANS
    turns = np.linspace(-1, 1, 129) * np.arctan2(half, below)
    return np.asarray((half, below) + (below + depth / 2) * np.column_stack([np.sin(turns), -np.cos(turns)]))


def _between_corners(loop: Points) -> list[Points]:
    """A closed line, cut at its corners. One that has none starts at its lowest point."""
    steps = np.diff(loop, axis=0)
    steps /= np.maximum(np.hypot(*steps.T), 1e-9)[:, None]
    corners = np.flatnonzero((steps * np.roll(steps, 1, 0)).sum(1) < CORNER_COSINE)
    if not len(corners):
        corners = np.array([loop[:-1, 1].argmax()])
    twice = np.vstack([loop[:-1], loop])
    ends = np.append(corners[1:], corners[0] + len(steps))
    return [twice[start : end + 1] for start, end in zip(corners, ends, strict=True)]


def _lengths(line: Points) -> np.typing.NDArray[np.float64]:
    return np.append(0, np.hypot(*np.diff(line, axis=0).T).cumsum())


def _at(line: Points, distances: np.typing.NDArray[np.float64], spread: float) -> tuple[Points, Points]:
    """Points along a line, and its direction over `spread` before and after each."""
    lengths = _lengths(line)
    here, before, after = (
        np.column_stack([np.interp(distances + step, lengths, side) for side in line.T])
        for step in (0, -spread, spread)
    )
    return here, (after - before) / np.maximum(np.hypot(*(after - before).T), 1e-9)[:, None]


def _crown(line: Points, centre: float) -> tuple[float, float]:
    """The height at which a line passes highest over the middle of its piece, and how far along that is."""
    off = line[:, 0] - centre
    passing = np.flatnonzero((off[:-1] * off[1:] <= 0) & (off[:-1] != off[1:]))
    if not len(passing):
        return np.inf, float(_lengths(line)[-1] / 2)
    at = passing + off[passing] / (off[passing] - off[passing + 1])
    heights, distances = (np.interp(at, np.arange(len(line)), each) for each in (line[:, 1], _lengths(line)))
    return float(heights.min()), float(distances[heights.argmin()])


def stones_along(line: Points, pitch: float) -> tuple[Points, Points]:
    """The middles of equal stones along a line, and its direction at each."""
    return _stations(line, pitch, 0, 0)


def _stations(line: Points, pitch: float, centre: float, half_key: float) -> tuple[Points, Points]:
    """The middles of equal stones along a line, leaving room at its crown for a keystone."""
    length = float(_lengths(line)[-1])
    crown = _crown(line, centre)[1]
    stretches = [(0.0, crown - half_key), (crown + half_key, length)] if half_key else [(0.0, length)]
    distances = []
    for start, end in stretches:
        count = max(1, round((end - start) / pitch))
        distances.append(start + (np.arange(count) + 0.5) * (end - start) / count)
    return _at(line, np.concatenate(distances), 0.4 * pitch)


def _keystone(piece: Piece, line: Points, half: float, depth: float, outline: Geometry) -> Geometry:
    """A wedge with radial sides and a level top, which is on a bed joint if one is within reach."""
    centre, foot = piece.box[2] / 2, piece.box[3]
    top, crown = _crown(line, centre)
    sides, directions = _at(line, crown + np.array([-half, half]), 0.3 * half)
    outwards = directions[:, ::-1] * (1, -1)
    wedge = shapely.MultiPoint(
        [*(sides - 0.62 * depth * outwards), *(sides + 2 * depth * outwards)]
    ).convex_hull
    extrados = min(top, float(sides[:, 1].min())) - depth / 2
    top = extrados - (_KEYSTONE_DEPTHS - 1) * depth
    if piece.course:
        joints = foot - (np.floor((foot - top) / piece.course) + np.arange(2)) * piece.course
        joints = joints[(joints < extrados + 0.5) & (joints > piece.bounds[1] - piece.box[1])]
        top = min(joints.tolist(), key=lambda joint: abs(joint - top), default=top)
    room = shapely.box(centre - 4 * depth - half, top, centre + 4 * depth + half, top + 4 * depth + 2 * half)
    return shapely.difference(shapely.intersection(wedge, room), outline)
