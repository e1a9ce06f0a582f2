"""The polygon under each pixel, and where on it the pixel is."""

import numpy as np

from brickwall_gui.masonry.coarse import box_round
from brickwall_gui.masonry.polygons.discs import on_disc
from brickwall_gui.masonry.polygons.sides import distances
from brickwall_gui.masonry.polygons.stones import Polygons, origins
from brickwall_gui.masonry.stones import Spots, Stones, compacted, gatherer
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.sampling.hashing import draws
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import BoxMm

Bend = tuple[Floats, Floats] | None  # millimetres across and down that each pixel moves first

_OFF_CENTRE = 1e-5  # of a pixel, so that a joint through its very centre is on one side however it is rounded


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
    places: list[tuple[Floats, Floats]] = [(x, y), (x + bend[0], y + bend[1])] if bend else [(x, y)]
    if table.turn.any():
        cosine, sine = gather(np.cos(table.turn)), gather(np.sin(table.turn))
        places = [(x * cosine + y * sine, y * cosine - x * sine) for x, y in places]
    (x, y), bent = places[0], places[-1]  # the outline bends, but not the grain of the face
    half_x, half_y = (table.right - table.left) / 2, (table.bottom - table.top) / 2
    along = (bent[0] - gather(table.left + half_x)) * gather(1 / half_x.clip(1))
    down = (bent[1] - gather(table.top + half_y)) * gather(1 / half_y.clip(1))

    radius = np.array([each.corner_radius for each in wall.settings.materials], float)[table.material]
    radius *= 1 + 0.4 * draws(table.hashes ^ np.uint32(0x2545F491), 1)[0]
    radius = np.minimum(radius, np.minimum(half_x, half_y))
    to_head, to_bed, to_outline = distances(polygons.corners, radius, index, *bent)
    along, down = along.clip(-1, 1), down.clip(-1, 1)
    if (scanned := np.array([bool(each.scan) for each in wall.settings.materials])[table.material]).any():
        along, down = np.where(gather(scanned), on_disc(polygons, radius, index, *bent), (along, down))
    spots = Spots(x, y, along, down, to_head, to_bed)
    return Stones(table, gather, spots, to_outline=to_outline)
