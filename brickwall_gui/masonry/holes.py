"""Where the wall ends: flush along its cells, or toothed along its bricks."""

import numpy as np

from brickwall_gui.masonry.bricks import BrickMap, Bricks, find_bricks, pick
from brickwall_gui.sampling import filters
from brickwall_gui.sampling.arrays import Floats, Integers, saturate
from brickwall_gui.sampling.frame import TWELFTHS, Axis, Frame
from brickwall_gui.wall.model import Mask, Wall

CRUMBLE_MM = 8.0  # how far mortar falls back from a toothed edge, so that the bricks make the outline
TOOTH_BLUR_MM = 3 * CRUMBLE_MM


def is_toothed(wall: Wall) -> bool:
    return wall.settings.hole_edges == "toothed"


def near_hole(wall: Wall, frame: Frame) -> bool:
    """Whether a hole may touch the frame."""

    def cells(axis: Axis) -> Integers:
        cell, margin = axis.locate(axis.cells)[0], 2 + int(TOOTH_BLUR_MM / axis.cell_mm)
        return axis.cell(np.arange(cell[0] - margin, cell[-1] + margin + 1))

    return not pick(wall.region, cells(frame.y), cells(frame.x)).all()


def standing(bricks: Bricks, index: Integers, frame: Frame, twelfth_x: Integers, twelfth_y: Integers) -> Mask:
    """Whether there is wall at each row and column of positions, given their bricks."""
    if is_toothed(bricks.wall):
        return bricks.present[index]
    return pick(bricks.wall.region, frame.y.cell(twelfth_y // TWELFTHS), frame.x.cell(twelfth_x // TWELFTHS))


def flush_opacity(wall: Wall, frame: Frame) -> Floats:
    x, y = (filters.box(axis, axis.cells, axis.cells / axis.pixels) for axis in (frame.x, frame.y))
    region = pick(wall.region, frame.y.cell(y.points), frame.x.cell(x.points))
    return 1 - filters.resample((~region).astype(np.float32), x, y)


def opacity(brick_map: BrickMap, cover: Floats, lumps: Floats | float = 0.0) -> Floats:
    """The share of each pixel that is wall. `cover` is its share of brick; `lumps` roughens broken mortar."""
    wall, frame = brick_map.bricks.wall, brick_map.frame
    if not is_toothed(wall):
        return flush_opacity(wall, frame)

    # Blurring the missing bricks gives the distance to them, up to half the blur's width.
    pixel_mm = max(frame.pixel_mm)
    width_mm = TOOTH_BLUR_MM + pixel_mm
    x, y = (
        filters.box(axis, axis.cells * TWELFTHS, width_mm / axis.twelfth_mm) for axis in (frame.x, frame.y)
    )
    twelfth_x, twelfth_y = (
        taps.points if axis.seamless else axis.on_wall(taps.points, axis.cells * TWELFTHS)
        for axis, taps in ((frame.x, x), (frame.y, y))
    )
    bricks, index = find_bricks(wall, frame, twelfth_x, twelfth_y)
    missing = filters.resample((~bricks.present[index]).astype(np.float32), x, y)
    fringe = missing * (width_mm / pixel_mm)
    mortar = saturate(1 + 0.5 * CRUMBLE_MM / pixel_mm - fringe * np.clip(1 + 0.25 * lumps, 0.7, 2))
    own = brick_map.spread(brick_map.bricks.present) * saturate(0.25 + 0.75 * width_mm / pixel_mm - fringe)
    np.maximum(mortar, own * cover, out=mortar)
    return mortar


def to_flush_hole_mm(wall: Wall, frame: Frame) -> Floats:
    """The distance to the nearest hole: true up to half a cell, and at least that much beyond."""
    (column, next_column, x), (row, next_row, y) = _nearest_side(frame.x), _nearest_side(frame.y)
    far = np.float32(1e12)
    squared = pick(wall.region, row, next_column) * far + x * x
    np.minimum(squared, pick(wall.region, next_row, column) * far + (y * y)[:, None], out=squared)
    np.minimum(
        squared, pick(wall.region, next_row, next_column) * far + x * x + (y * y)[:, None], out=squared
    )
    # In a hole the bricks go on without an edge, to give transparent pixels a plain colour.
    distance: Floats = np.sqrt(squared + ~pick(wall.region, row, column) * far)
    return distance


def _nearest_side(axis: Axis) -> tuple[Integers, Integers, Floats]:
    """Each pixel's cell, the cell that it is nearest to, and the millimetres to that."""
    cell, inside = axis.locate(axis.cells)
    nearest = cell + np.where(inside < 0.5, -1, 1)
    return axis.cell(cell), axis.cell(nearest), np.minimum(inside, 1 - inside) * axis.cell_mm
