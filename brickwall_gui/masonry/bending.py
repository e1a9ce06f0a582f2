"""Stones that taper, lean and nest: each point is moved by noise before its stone is looked up."""

import math

import numpy as np

from brickwall_gui.masonry.grid.cells import Cells, spread_cells
from brickwall_gui.sampling import filters
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.sampling.noise import over_wall
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import BoxMm

FADING_CELLS = 2  # over which the bend dies out towards a cell that has none

_LEAST_CELL_PIXELS = 4
_DRIFT_MM = (1300.0, 520.0)


def shows_outlines(frame: Frame) -> bool:
    """Whether stones are large enough for a bent or slanting side to show."""
    return all(axis.pixels >= _LEAST_CELL_PIXELS * axis.cells for axis in (frame.x, frame.y))


def bends(wall: Wall, frame: Frame) -> bool:
    return shows_outlines(frame) and any(
        material.bend or material.drift for material in wall.settings.materials
    )


@reach("bricks", "stones")
def _displacement_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    return bends(wall, frame) * 2 * max(each.bend + each.drift for each in wall.settings.materials)


def displacement(
    frame: Frame, seed: int, stone_mm: tuple[float, float], bend: Floats | float, drift: Floats | float
) -> tuple[Floats, Floats]:
    """Millimetres across and down for each pixel. Small stones bend less, or they would fold."""
    size = math.sqrt(stone_mm[0] * stone_mm[1])
    if np.any(bend):
        strength = np.minimum(bend, np.float32(0.13 * size))
        # Each kind of joint bends along its own length, which is what makes a stone lean or taper.
        across = over_wall(frame, seed, "lean", {(1.0 * size, 0.62 * size): 0.62}, kinked=True) * strength
        down = over_wall(frame, seed, "taper", {(1.5 * size, 0.7 * size): 0.62}, kinked=True) * strength
    else:
        across, down = np.zeros((2, *frame.shape), np.float32)
    if np.any(drift):
        down += over_wall(frame, seed, "drift", {_DRIFT_MM: 0.7}) * np.minimum(drift, np.float32(0.3 * size))
    return across, down


@reach("cells", "stones")
def _fading_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    return bends(wall, frame) * FADING_CELLS * axis.cell_mm


@reach("pieces", "cells")
def _straightening_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    """No cell that a piece's box touches bends."""
    return bends(wall, frame) * axis.cell_mm


def grid_displacement(wall: Wall, frame: Frame, straight: list[BoxMm]) -> tuple[Floats, Floats] | None:
    """The same for the tiling, by each cell's material. It dies out towards holes, borders and some boxes."""
    x, y = (filters.spline(axis, axis.cells) for axis in (frame.x, frame.y))
    cells = Cells(wall, frame, *(np.arange(taps.points[0] - 1, taps.points[-1] + 2) for taps in (x, y)))
    free, cell_mm = cells.bricked(), (frame.x.cell_mm, frame.y.cell_mm)
    for left, top, right, bottom in straight:
        across = (cells.x + 1 > left / cell_mm[0]) & (cells.x < right / cell_mm[0])
        free &= ~(across & ((cells.y + 1 > top / cell_mm[1]) & (cells.y < bottom / cell_mm[1]))[:, None])
    amounts = np.array([(each.bend, each.drift) for each in wall.settings.materials], np.float32)
    bend, drift = (-spread_cells(-(each[cells[wall.material]] * free)) for each in amounts.T)
    if wall.kit:  # or an opening that straightens the stones beside it would move those at the shared border
        inside = ~(frame.x.shared(x.points, frame.x.cells) | frame.y.shared(y.points, frame.y.cells)[:, None])
        bend, drift = bend * inside, drift * inside
    if not (bend.any() or drift.any()):
        return None
    drifting = filters.resample(drift, x, y) if drift.any() else 0.0
    bending = filters.resample(bend, x, y) if bend.any() else 0.0
    return displacement(frame, wall.settings.seed, cell_mm, bending, drifting)
