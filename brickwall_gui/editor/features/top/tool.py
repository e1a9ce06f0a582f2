"""The tool that drags and draws the wall's top edge."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from math import dist
from typing import Literal, NamedTuple

import numpy as np
from PySide6.QtCore import Qt

from brickwall_gui.editor.tools.base import Tool, Workbench
from brickwall_gui.editor.tools.overlay import Overlay
from brickwall_gui.editor.view.input import Key, Pointer
from brickwall_gui.editor.view.marks import PIN, Marker
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.arranging import nearest_on
from brickwall_gui.wall.pieces.snapping import bed_joint
from brickwall_gui.wall.shapes import Point
from brickwall_gui.wall.top import dragging, shapes
from brickwall_gui.wall.top.edits import add_chimney, set_top
from brickwall_gui.wall.top.line import Line, spanning

TOP = "top"

_SHORTEST_SPLIT_PIXELS = 60  # a shorter side gets no handle in its middle
_MOST_HANDLES = 200  # a line drawn by hand has more corners, and is drawn again instead
_Cursor = Qt.CursorShape


class _Grip(NamedTuple):
    part: Literal["corner", "middle", "side"]
    number: int


class TopTool(Tool):
    label = "Top edge"
    hint = "Drag a corner or a side, or draw a new edge. Shift moves one alone; right-click removes it."

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.placing_chimney = False
        self._grip: _Grip | None = None
        self._line: Line = ()  # as the gesture began
        self._stroke: list[Point] = []
        self._shape: Callable[[Pointer], Line] | None = None  # of the gesture under way
        self._moving = False
        bench.brushes.changed.connect(self._follow_tool)

    @property
    def advice(self) -> str:
        if self.placing_chimney:
            return "Click where the chimney is to stand."
        return self.hint

    def cursor(self) -> Qt.CursorShape:
        if self._grip is None:
            return _Cursor.CrossCursor
        if self._grip.part != "side":
            return _Cursor.SizeAllCursor
        upright = dragging.is_upright(self.wall.top_line, self._grip.number)
        return _Cursor.SizeHorCursor if upright else _Cursor.SizeVerCursor

    def hover(self, pointer: Pointer | None) -> None:
        self._grip = self._grip_at(self._point(pointer)) if pointer and not self.placing_chimney else None

    def press(self, pointer: Pointer) -> None:
        self.session.settle()
        self.hover(pointer)
        grip, line = self._grip, self.wall.top_line
        self._line, self._stroke, self._moving, self._shape = line, [self._point(pointer)], False, None
        if pointer.erase:
            if grip and grip.part == "corner":
                self._show(dragging.without_corner(line, grip.number))
        elif self.placing_chimney:
            self.session.extend(partial(add_chimney, middle=self._stroke[0][0]), self.wall.region.size)
        elif grip is None:
            self._shape = partial(self._drawn, self.wall.copy())
        elif grip.part == "side":
            self._shape = partial(self._side_moved, grip.number)
        elif grip.part == "middle":
            self._line = dragging.with_corner_added(line, grip.number)
            self._shape = partial(self._corner_moved, grip.number + 1, True)
        else:
            self._shape = partial(self._corner_moved, grip.number, pointer.shift)
        self.placing_chimney = False

    def drag(self, pointer: Pointer) -> None:
        if self._shape and (self._moving or self.is_drag(self._stroke[0], self._point(pointer))):
            self._moving = True
            self._show(self._shape(pointer))

    def release(self) -> None:
        self._shape, self._grip, self._moving = None, None, False
        super().release()

    def cancel(self) -> None:
        self._shape, self._grip, self._moving = None, None, False
        super().cancel()

    def wants(self, key: Key) -> bool:
        return self.placing_chimney and key.code == Qt.Key.Key_Escape

    def type_key(self, key: Key) -> None:
        self.placing_chimney = False

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        overlay, line = Overlay(marker), self.wall.top_line
        if self.placing_chimney and pointer:
            courses, line = shapes.with_chimney(self.wall, self._point(pointer)[0])
            room = courses * self.wall.settings.cell_height_mm
            overlay.lines([[(x, y - room) for x, y in line]])
            if room:
                width, height = self.wall.size_mm
                size = self.bench.units.show_size(width, height + room)
                overlay.readout(f"To make room, this resizes the wall to {size}", self.millimetres(pointer))
            return
        overlay.lines([line], PIN)
        if len(line) <= _MOST_HANDLES:
            overlay.handles(line)
            overlay.handles(self._middles().values(), round_ones=True)
        if self._moving and pointer:
            x, y = self._snapped(self._point(pointer), pointer)
            overlay.readout(self.place_of((x, y, x, y)), self.millimetres(pointer))

    def _point(self, pointer: Pointer) -> Point:
        """On the wall itself, also when the pointer is on a repeat of it. A drag does not wrap."""
        (x, y), width = self.millimetres(pointer), self.wall.size_mm[0]
        wraps = self.bench.wraps() and self.wall.settings.seamless_x
        return (x % width if wraps and not self._shape else x), y

    def _middles(self) -> dict[int, Point]:
        shortest = _SHORTEST_SPLIT_PIXELS * self.bench.pixel_mm()
        return {
            side: ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
            for side, (start, end) in enumerate(pairwise(self.wall.top_line))
            if dist(start, end) > shortest and end[0] > start[0]
        }

    def _grip_at(self, point: Point) -> _Grip | None:
        line = self.wall.top_line
        if len(line) > _MOST_HANDLES:
            return None
        handles = [(_Grip("corner", number), corner) for number, corner in enumerate(line)]
        handles += [(_Grip("middle", side), middle) for side, middle in self._middles().items()]
        grip, handle = min(handles, key=lambda each: dist(point, each[1]))
        if self.grabs(point, handle):
            return grip
        side, nearest = nearest_on(np.array([*line, *line[-2:0:-1]]), point)  # there and back: a closed loop
        return _Grip("side", min(side, 2 * len(line) - 3 - side)) if self.grabs(point, nearest) else None

    def _snapped(self, point: Point, pointer: Pointer) -> Point:
        """To bed joints and half bricks, and to the middle of the wall."""
        if pointer.control:
            return point
        half, middle = self.wall.settings.cell_width_mm / 2, self.wall.size_mm[0] / 2
        x = middle if abs(point[0] - middle) <= self.reach(pointer) else round(point[0] / half) * half
        return x, bed_joint(self.wall, point[1])

    def _dragged(self, point: Point, pointer: Pointer) -> Point:
        """Where the drag so far takes a point."""
        x, y = np.add(point, np.subtract(self._point(pointer), self._stroke[0])).tolist()
        x, y = self._snapped((x, y), pointer)
        return x, min(max(y, 0), self.wall.size_mm[1])

    def _corner_moved(self, corner: int, alone: bool, pointer: Pointer) -> Line:
        point = self._dragged(self._line[corner], pointer)
        return dragging.with_corner_at(self._line, corner, point, alone=alone)

    def _side_moved(self, side: int, pointer: Pointer) -> Line:
        start = self._line[side]
        x, y = self._dragged(start, pointer)
        return dragging.with_side_moved(self._line, side, (x - start[0], y - start[1]), alone=pointer.shift)

    def _drawn(self, before: Wall, pointer: Pointer) -> Line:
        self._stroke.append(self._point(pointer))
        return shapes.free(before, self._stroke)

    def _show(self, line: Line) -> None:
        line = spanning(line, self.wall.size_mm)
        if line != self.wall.top_line:
            self.session.preview(partial(set_top, top=line if any(y for _, y in line) else ()))

    def _follow_tool(self) -> None:
        self.placing_chimney &= self.brush.tool == TOP
