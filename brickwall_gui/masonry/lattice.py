"""The bricks of a wall seen from so far that a pixel holds several, sampled a few points a pixel.

The points are fixed to the wall. So the cost follows the pixels, and nearby zooms average the same points,
which keeps the picture from shimmering.
"""

import numpy as np

from brickwall_gui.masonry.grid import holes
from brickwall_gui.masonry.grid.bricks import find_bricks
from brickwall_gui.sampling import filters
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.frame import TWELFTHS, Axis, Frame
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.model import Mask, Wall


def _pitch(axis: Axis) -> int:
    """Twelfths between lattice points: a part of a cell that divides it, or a power of two of cells."""
    wanted = axis.cells * TWELFTHS / axis.pixels / 1.5
    if wanted < TWELFTHS:
        return max(pitch for pitch in (1, 2, 3, 4, 6) if pitch <= max(wanted, 1))
    return TWELFTHS << int(wanted / TWELFTHS).bit_length() - 1


def joint_spacing_mm(axis: Axis) -> float:
    """The stretch of wall over which one joint found by `Lattice.joints` is spread."""
    return min(_pitch(axis), TWELFTHS) * axis.twelfth_mm


def _steps(axis: Axis) -> tuple[int, float]:
    """Lattice points over the wall, and the filter's radius in those steps."""
    steps = -(-axis.cells * TWELFTHS // _pitch(axis))
    return steps, max(1.0, steps / axis.pixels)


@reach("bricks", "surface")
def _filter_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    steps, radius = _steps(axis)
    return frame.is_distant * (radius + 1.5) * axis.wall_mm / steps


class Lattice:
    """The bricks at the lattice points that a frame needs."""

    def __init__(self, wall: Wall, frame: Frame) -> None:
        self._frame = frame
        self._x, self._y = filters.tent(frame.x, *_steps(frame.x)), filters.tent(frame.y, *_steps(frame.y))
        self.twelfth_x, self.twelfth_y = _twelfths(wall, frame.x, self._x), _twelfths(wall, frame.y, self._y)
        self.bricks, self.index = find_bricks(wall, frame, self.twelfth_x, self.twelfth_y)

    def mean(self, values: Floats) -> Floats:
        """Values at the points, as pixels."""
        return filters.resample(values, self._x, self._y)

    def alpha(self) -> Floats:
        standing = holes.standing(self.bricks, self.index, self._frame, self.twelfth_x, self.twelfth_y)
        if standing.all():
            return np.ones(self._frame.shape, np.float32)
        return 1 - self.mean((~standing).astype(np.float32))

    def joints(self) -> tuple[Mask, Mask]:
        """Whether an upright joint, and a level one, lies between each point and the next."""
        index = self.index
        upright, level = np.zeros(index.shape, np.bool_), np.zeros(index.shape, np.bool_)
        upright[:, :-1] = index[:, 1:] != index[:, :-1]
        level[:-1] = index[1:] != index[:-1]
        return upright, level


def _twelfths(wall: Wall, axis: Axis, taps: filters.Taps) -> Integers:
    steps, _ = _steps(axis)
    points = np.append(taps.points, taps.points[-1] + 1)  # one more, to see the joints after the last
    turns = points // steps if axis.seamless else 0
    start = round(wall.tile_offset * TWELFTHS) * (
        _pitch(axis) >= TWELFTHS
    )  # on the vertices, which is quickest
    return start + axis.on_wall(points, steps) * _pitch(axis) + turns * axis.cells * TWELFTHS
