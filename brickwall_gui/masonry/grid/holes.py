"""Where the wall ends at painted holes: flush along its cells, or toothed along its bricks."""

import numpy as np

from brickwall_gui.masonry.grid.bricks import Bricks, find_bricks
from brickwall_gui.masonry.grid.cells import Cells, cells_near
from brickwall_gui.sampling import filters
from brickwall_gui.sampling.arrays import Floats, Integers, saturate
from brickwall_gui.sampling.frame import TWELFTHS, Axis, Frame
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.model import Mask, Wall

CRUMBLE_MM = 8.0  # how far mortar falls back from a toothed edge, so that the bricks make the outline
TOOTH_BLUR_MM = 3 * CRUMBLE_MM


def holes_near(wall: Wall, frame: Frame) -> tuple[bool, bool]:
    """Whether a flush hole, and a toothed one, may touch the frame."""
    x, y = (cells_near(axis, 3 + int(TOOTH_BLUR_MM / axis.cell_mm)) for axis in (frame.x, frame.y))
    cells = Cells(wall, frame, x, y)
    return bool(cells.holes(toothed=False).any()), bool(cells.holes(toothed=True).any())


def standing(bricks: Bricks, index: Integers, frame: Frame, twelfth_x: Integers, twelfth_y: Integers) -> Mask:
    """Whether there is wall at each row and column of positions, given their bricks."""
    walled = ~Cells(bricks.wall, frame, twelfth_x // TWELFTHS, twelfth_y // TWELFTHS).holes(toothed=False)
    return walled if bricks.present.all() else walled & bricks.present[index]


def cell_opacity(wall: Wall, frame: Frame, *, flush_only: bool = True) -> Floats:
    """The share of each pixel that is not in a cell of a flush hole, or of any hole."""
    x, y = (filters.box(axis, axis.cells, axis.cells / axis.pixels) for axis in (frame.x, frame.y))
    cells = Cells(wall, frame, x.points, y.points)
    holes = cells.holes(toothed=False) if flush_only else ~cells[wall.region]
    return 1 - filters.resample(holes.astype(np.float32), x, y)


@reach("bricks", "surface")
def _crumbling_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    return tooth_blur_mm(frame) / 2 * (not frame.is_distant)


def tooth_blur_mm(frame: Frame) -> float:
    return TOOTH_BLUR_MM + max(frame.pixel_mm)


def missing_bricks(wall: Wall, frame: Frame) -> Floats:
    """The share of the bricks within the blur round each pixel that toothed holes take out."""
    width_mm = tooth_blur_mm(frame)
    x, y = (
        filters.box(axis, axis.cells * TWELFTHS, width_mm / axis.twelfth_mm) for axis in (frame.x, frame.y)
    )
    twelfth_x, twelfth_y = (
        taps.points if axis.seamless else axis.on_wall(taps.points, axis.cells * TWELFTHS)
        for axis, taps in ((frame.x, x), (frame.y, y))
    )
    bricks, index = find_bricks(wall, frame, twelfth_x, twelfth_y)
    return filters.resample((~bricks.present[index]).astype(np.float32), x, y)


def toothed_opacity(
    missing: Floats, present: Mask, frame: Frame, cover: Floats, lumps: Floats | float
) -> Floats:
    """The share of each pixel that toothed holes leave.

    `present` is its own stone's, `cover` is its share of stone, and `lumps` roughens broken mortar.
    """
    # Blurring the missing bricks gives the distance to them, up to half the blur's width.
    pixel_mm, width_mm = max(frame.pixel_mm), tooth_blur_mm(frame)
    fringe = missing * (width_mm / pixel_mm)
    mortar = saturate(1 + 0.5 * CRUMBLE_MM / pixel_mm - fringe * np.clip(1 + 0.25 * lumps, 0.7, 2))
    own = present * saturate(0.25 + 0.75 * width_mm / pixel_mm - fringe)
    np.maximum(mortar, own * cover, out=mortar)
    return mortar


def to_flush_hole_mm(wall: Wall, frame: Frame) -> Floats:
    """The distance to the nearest flush hole: true up to half a cell, and at least that much beyond."""
    (column, next_column, x), (row, next_row, y) = _nearest_side(frame.x), _nearest_side(frame.y)

    def walled(columns: Integers, rows: Integers) -> Mask:
        return ~Cells(wall, frame, columns, rows).holes(toothed=False)

    far = np.float32(1e12)
    squared = walled(next_column, row) * far + x * x
    np.minimum(squared, walled(column, next_row) * far + (y * y)[:, None], out=squared)
    np.minimum(squared, walled(next_column, next_row) * far + x * x + (y * y)[:, None], out=squared)
    # In a hole the bricks go on without an edge, to give transparent pixels a plain colour.
    distance: Floats = np.sqrt(squared + ~walled(column, row) * far)
    return distance


def _nearest_side(axis: Axis) -> tuple[Integers, Integers, Floats]:
    """Each pixel's cell, the cell that it is nearest to, and the millimetres to that."""
    cell, inside = axis.locate(axis.cells)
    return cell, cell + np.where(inside < 0.5, -1, 1), np.minimum(inside, 1 - inside) * axis.cell_mm
