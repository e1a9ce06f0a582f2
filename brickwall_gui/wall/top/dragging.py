"""What dragging a corner or a side does to a top edge that spans its wall."""

import numpy as np

from brickwall_gui.wall.top.line import Line, Point

_SAME_MM = 0.01


def with_corner_at(line: Line, corner: int, point: Point, *, alone: bool = True) -> Line:
    """A corner moved, as far as its neighbours allow. The two ends only slide.

    Unless it goes `alone`, the corners at its height go up or down with it: eaves, ridges, crenels.
    """
    is_end = corner in (0, len(line) - 1)
    x = line[corner][0] if is_end else min(max(point[0], line[corner - 1][0]), line[corner + 1][0])
    moved = line if alone else _with_level_at(line, line[corner][1], point[1])
    return *moved[:corner], (x, point[1]), *moved[corner + 1 :]


def with_side_moved(line: Line, side: int, shift: Point, *, alone: bool = True) -> Line:
    """An upright side slides along the sides that it joins. Any other goes up or down."""
    (x0, y0), (x1, y1) = line[side : side + 2]
    if is_upright(line, side):
        before, after = line[side - 1], line[side + 2]
        x = min(max(x0 + shift[0], before[0]), after[0])
        ends = (x, _height_on(before, (x0, y0), x)), (x, _height_on(after, (x1, y1), x))
    elif abs(y1 - y0) < _SAME_MM and not alone:
        return _with_level_at(line, y0, y0 + shift[1])
    else:
        ends = (x0, y0 + shift[1]), (x1, y1 + shift[1])
    return *line[:side], *ends, *line[side + 2 :]


def with_corner_added(line: Line, side: int) -> Line:
    """With a corner in the middle of a side. Its number is `side + 1`."""
    x, y = np.mean(line[side : side + 2], axis=0).tolist()
    return *line[: side + 1], (x, y), *line[side + 1 :]


def without_corner(line: Line, corner: int) -> Line:
    """The two ends stay."""
    return line if corner in (0, len(line) - 1) else (*line[:corner], *line[corner + 1 :])


def is_upright(line: Line, side: int) -> bool:
    return 0 < side < len(line) - 2 and line[side + 1][0] - line[side][0] < _SAME_MM


def _with_level_at(line: Line, old: float, new: float) -> Line:
    return tuple((x, new if abs(y - old) < _SAME_MM else y) for x, y in line)


def _height_on(far: Point, near: Point, x: float) -> float:
    """Of the straight line through two points."""
    run = near[0] - far[0]
    return near[1] if abs(run) < _SAME_MM else near[1] + (x - near[0]) * (near[1] - far[1]) / run
