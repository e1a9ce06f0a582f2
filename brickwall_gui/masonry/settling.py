"""Cracks that step along the joints: the borders between stones whose middles lie either side of a curve."""

import math

import numpy as np

from brickwall_gui.masonry.layout import Layout
from brickwall_gui.masonry.stones import FAR
from brickwall_gui.sampling import filters
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.sampling.hashing import hash_grid, signed
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.model import Wall

_STEP_MM = 5.0  # between the points at which stones are looked up
_APART_MM = 1300.0


@reach("stones", "surface")
def _crack_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    return 2.5 * axis.wall_mm / _steps(axis) * any(material.settling for material in wall.settings.materials)


def to_crack_mm(wall: Wall, frame: Frame) -> Floats:
    """The distance to the nearest crack, with the sign of its side: FAR beyond a step or so."""
    coarse, to_pixels = filters.coarser(frame, (_steps(frame.x), _steps(frame.y)))
    stones = Layout(wall, coarse.padded(1, 1)).stones
    phase, other = (
        signed(hash_grid(wall.settings.seed, "settling", np.arange(2), np.arange(1)))[0] * 3
    ).tolist()
    x, y = _angle(frame.x, stones.table.x), _angle(frame.y, stones.table.y)
    sides = np.where(np.sin(x + 1.9 * np.sin(y + other) + phase) > 0, np.float32(1), np.float32(-1))
    side = to_pixels(filters.blur(stones.gather(sides), [1], [1]))
    return np.where(np.abs(side) < 0.98, side * (1.5 * max(coarse.pixel_mm)), FAR)


def _steps(axis: Axis) -> int:
    return min(axis.pixels, math.ceil(axis.wall_mm / _STEP_MM))


def _angle(axis: Axis, position_mm: Floats) -> Floats:
    """Whole turns over the wall, so that cracks close over a seamless border."""
    return position_mm * (2 * math.pi * max(1, round(axis.wall_mm / (2 * _APART_MM))) / axis.wall_mm)
