"""The polygon under each pixel, and the pixel's distances to its sides."""

from typing import NamedTuple

import numpy as np

from brickwall_gui.masonry.coarse import box_round
from brickwall_gui.masonry.polygons.junctions import Points
from brickwall_gui.masonry.polygons.stones import Polygons, origins
from brickwall_gui.masonry.stones import FAR, Gather, Spots, Stones, compacted, gatherer
from brickwall_gui.sampling.arrays import Floats, Integers, positive
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.sampling.hashing import draws
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import BoxMm

Bend = tuple[Floats, Floats] | None  # millimetres across and down that each pixel moves first

_OFF_CENTRE = 1e-5  # of a pixel, so that a joint through its very centre is on one side however it is rounded
_SOFTNESS = 0.42  # of a radius: a square corner then loses as much as it would to that circle
_LEAST_SOFTNESS_MM = 0.05
_NEGLIGIBLE = 30.0  # as an exponent; smaller numbers than that gives are slow


def box_of(frame: Frame, bend: Bend) -> BoxMm:
    """Holds every point that is looked up."""
    return box_round(
        frame, max(frame.pixel_mm) + max((float(np.abs(each).max()) for each in bend or ()), default=0)
    )


def polygon_index(polygons: Polygons, frame: Frame, bend: Bend = None) -> Integers:
    """Each pixel's entry among polygons that cover the frame. A bend is taken to the nearest pixel."""
    column, row = (axis.locate(axis.pixels)[0] for axis in (frame.x, frame.y))
    row = row[:, None]
    if bend:
        column, row = (
            place + np.rint(step * (1 / size)).astype(np.intp)
            for place, step, size in zip((column, row), bend, frame.pixel_mm, strict=True)
        )
    left, top = int(column.min()), int(row.min())
    shape = int(row.max()) + 1 - top, int(column.max()) + 1 - left
    points = polygons.on_wall
    x, y = (
        part / size + (_OFF_CENTRE - 0.5)
        for part, size in zip((points.real, points.imag), frame.pixel_mm, strict=True)
    )
    filled = _filled(x, y, (left, top), shape)
    return (
        filled if not bend and shape == frame.shape else filled.take((row - top) * shape[1] + (column - left))
    )


def _filled(x: Floats, y: Floats, start: tuple[int, int], shape: tuple[int, int]) -> Integers:
    """Scan lines: a row of pixels is in a polygon from one of its left sides to the next polygon's."""
    (left, top), (rows, columns), corners = start, shape, x.shape[1]
    low_x, low_y, high_x, high_y = (each.ravel() for each in (x, y, np.roll(x, -1, 1), np.roll(y, -1, 1)))
    first, stop = (np.ceil(each).astype(np.intp).clip(top, top + rows) for each in (high_y, low_y))
    crossings = (stop - first).clip(0)  # clockwise, only left sides rise
    side = np.arange(len(first)).repeat(crossings)
    row = np.arange(len(side)) + (first + crossings - crossings.cumsum())[side]
    at = low_x[side] + (row - low_y[side]) * ((high_x - low_x)[side] / (high_y - low_y)[side])
    order = np.lexsort((at, row))
    starts = ((row - top) * columns + (np.ceil(at).astype(np.intp) - left).clip(0, columns))[order]
    runs = np.diff(starts, prepend=0, append=rows * columns)
    return np.append(0, side[order] // corners).repeat(runs).reshape(shape)


def stones_at(
    wall: Wall, polygons: Polygons, index: Integers, x: Floats, y: Floats, bend: Bend = None
) -> Stones:
    """The stones under points of the wall, given each point's entry among the polygons."""
    used, index = compacted(index)
    polygons, gather = polygons.picked(used), gatherer(index)
    table, origin = polygons.table, origins(polygons.table)
    x, y = (x - gather(origin.real)).astype(np.float32), (y - gather(origin.imag)).astype(np.float32)
    places = [(x, y), (x + bend[0], y + bend[1])] if bend else [(x, y)]
    if table.turn.any():
        cosine, sine = gather(np.cos(table.turn)), gather(np.sin(table.turn))
        places = [(x * cosine + y * sine, y * cosine - x * sine) for x, y in places]
    (x, y), bent = places[0], places[-1]  # the outline bends, but not the grain of the face
    half_x, half_y = (table.right - table.left) / 2, (table.bottom - table.top) / 2
    along = (bent[0] - gather(table.left + half_x)) * gather(1 / half_x.clip(1))
    down = (bent[1] - gather(table.top + half_y)) * gather(1 / half_y.clip(1))

    radius = np.array([each.corner_radius for each in wall.settings.materials], float)[table.material]
    radius *= 1 + 0.4 * draws(table.hashes ^ np.uint32(0x2545F491), 1)[0]
    softness = (_SOFTNESS * np.minimum(radius, np.minimum(half_x, half_y))).clip(_LEAST_SOFTNESS_MM)
    to_head, to_bed, to_outline = _distances(_Sides.of(polygons.corners, softness), softness, gather, *bent)
    return Stones(
        table,
        gather,
        Spots(x, y, along.clip(-1, 1), down.clip(-1, 1), to_head, to_bed),
        to_outline=to_outline,
    )


class _Sides(NamedTuple):
    """K x N: the sides of N polygons, in millimetres. One of no length lies far away."""

    run: Floats  # its direction
    rise: Floats
    offset: Floats  # of its line from the origin
    middle: Floats  # along that line
    half: Floats  # of its length
    is_level: Floats
    weight: Floats  # the logarithm of its part in rounding the corners

    @classmethod
    def of(cls, corners: Points, softness: Floats) -> "_Sides":
        corners = corners.T
        step = np.roll(corners, -1, 0) - corners
        length = np.abs(step)
        real, middle = length > 0, corners + step / 2
        direction = np.where(real, step, 1) / np.where(real, length, 1)
        seen = middle * direction.conj()
        # Sides x corners x N. Only the convex hull is rounded, so a side is moved out to the furthest corner.
        hull = (corners * direction.conj()[:, None]).imag.min(1)
        # Sides that are nearly in line share one side's weight, or they would eat into the stone together.
        depth = (middle * direction.conj()[:, None]).imag - seen.imag[:, None]
        alike = (direction * direction.conj()[:, None]).real.clip(0) ** 2 * real[:, None]
        sharing = (alike * np.exp(-np.abs(depth) / softness)).sum(0).clip(1)
        weight = (hull - seen.imag) / softness - np.log(sharing)
        # The stone grows back until it touches the middle of a side.
        crowding = (np.exp((weight[:, None] - depth / softness).clip(None, _NEGLIGIBLE)) * real[:, None]).sum(
            0
        )
        weight -= np.log(np.where(real, crowding, np.inf).min(0).clip(1))
        is_level = np.abs(direction.real) >= np.abs(direction.imag)
        fields = (
            direction.real,
            direction.imag,
            np.where(real, seen.imag, -FAR),
            seen.real,
            length / 2,
            is_level,
        )
        return cls._make(
            np.ascontiguousarray(each, np.float32) for each in (*fields, np.where(real, weight, -FAR))
        )


def _distances(
    sides: _Sides, softness: Floats, gather: Gather, x: Floats, y: Floats
) -> tuple[Floats, Floats, Floats]:
    """To the nearest upright side, to the nearest level one, and to the outline with its corners rounded."""
    far = np.float32(FAR * FAR)
    to_head, to_bed = np.full((2, *x.shape), far)
    depths = []
    for run, rise, offset, middle, half, is_level, _ in zip(*sides, strict=True):
        run, rise = gather(run), gather(rise)
        depths.append(y * run - x * rise - gather(offset))
        beyond = positive(np.abs(x * run + y * rise - gather(middle)) - gather(half))
        squared, not_head = beyond * beyond + depths[-1] * depths[-1], gather(is_level * far)
        np.minimum(to_head, squared + not_head, out=to_head)
        np.minimum(to_bed, squared + (far - not_head), out=to_bed)
    nearest = np.minimum(np.sqrt(to_head, out=to_head), np.sqrt(to_bed, out=to_bed))

    # A soft minimum of the distances to the sides' lines: minus the logarithm of a sum of exponentials.
    soft, total = gather(softness.astype(np.float32)), np.zeros_like(x)
    for depth, weight in zip(depths, sides.weight, strict=True):
        exponent = (nearest - depth) / soft + gather(weight)
        total += np.exp(exponent.clip(-_NEGLIGIBLE, _NEGLIGIBLE, out=exponent), out=exponent)
    return to_head, to_bed, nearest - soft * np.log(total.clip(1, np.inf, out=total))
