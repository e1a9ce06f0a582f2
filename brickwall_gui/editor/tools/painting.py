"""The gestures that lay what is in hand, and the eyedropper that takes it up.

A gesture turns the pointer into areas and hands them to a medium. It does not know what that lays.
"""

from math import atan2, cos, hypot, pi, sin

from PySide6.QtCore import Qt

from brickwall_gui.editor.tools import media
from brickwall_gui.editor.tools.areas import Area, Flood, Gradient, Polygon, Rectangle, Stroke
from brickwall_gui.editor.tools.base import Tool, Workbench, near_wall
from brickwall_gui.editor.tools.media.base import Medium
from brickwall_gui.editor.tools.overlay import Overlay
from brickwall_gui.editor.view.input import Key, Pointer
from brickwall_gui.editor.view.marks import PIN, Marker
from brickwall_gui.wall.bonding.bonds import Bond
from brickwall_gui.wall.coats.texture import TexelBox
from brickwall_gui.wall.picking import paint_at
from brickwall_gui.wall.pieces.restyling import paint_on_piece
from brickwall_gui.wall.shapes import Point

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)

_SNAP_ANGLE = pi / 12
_SAMPLE_LEVEL = 4  # of a coat's texture, where the eyedropper looks


class PaintingTool(Tool):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.medium: Medium | None = None  # of the gesture under way
        self.area: Area | None = None  # that it shows
        self.start: Point = (0, 0)
        bench.brushes.taken_up.connect(self._follow_hand)

    def _follow_hand(self, _taken: object) -> None:
        """An unfinished text or polygon goes on in what is now in hand."""
        if self.unfinished and self.medium and self.medium.brush.tool == self.brush.tool:
            with self.session.gesturing():
                self.medium.cancel()
                area, self.area = self.area, None
                self.medium = media.in_hand(self.bench, erase=self.medium.erase)
                self.show_again(area)

    def show_again(self, area: Area | None) -> None:
        self.show(area)

    def medium_for(self, pointer: Pointer) -> Medium:
        return media.in_hand(self.bench, erase=pointer.erase)

    def footprint(self, point: Point) -> Area | None:
        """What shows under the pointer before a press."""
        return self.stroke(point, point) if self.has_tip else Rectangle(point, point)

    def stroke(self, start: Point, end: Point, pressures: Point = (1, 1)) -> Stroke:
        return Stroke(start, end, self.brush.size, self.brush.square, pressures)

    def point_of(self, pointer: Pointer) -> Point:
        return near_wall(self.wall, pointer.point)

    def press(self, pointer: Pointer) -> None:
        self.medium = self.medium_for(pointer)
        self.start = self.point_of(pointer)
        self.drag(pointer)

    def show(self, area: Area | None) -> None:
        if self.medium and area != self.area:
            self.area = area
            self.medium.show(area)

    def release(self) -> None:
        self.commit()

    def commit(self, *, pick: bool = False) -> None:
        medium, self.medium, self.area, self.unfinished = self.medium, None, None, False
        if medium:
            medium.commit(self.label, pick=pick)

    def cancel(self) -> None:
        medium, self.medium, self.area, self.unfinished = self.medium, None, None, False
        if medium:
            medium.cancel()

    def extent_mm(self) -> Point | None:
        return self.medium.extent_mm(self.area) if self.medium and self.area else None

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        if self.medium and self.area:
            self.medium.outline(marker, self.area)
        elif pointer and (area := self.footprint(pointer.point)):
            (self.medium or self.medium_for(pointer)).outline(marker, area)
        if pointer and self.has_tip and not self.brush.square:
            marker.circle(pointer.point, self.brush.size)

    def at_even_angle(self, start: Point, end: Point) -> Point:
        aspect = self.wall.settings.cell_width_mm / self.wall.settings.cell_height_mm
        run_x, run_y = (end[0] - start[0]) * aspect, end[1] - start[1]
        angle, length = round(atan2(run_y, run_x) / _SNAP_ANGLE) * _SNAP_ANGLE, hypot(run_x, run_y)
        return start[0] + length * cos(angle) / aspect, start[1] + length * sin(angle)


class BrushTool(PaintingTool):
    has_tip = True
    label = "Brush"
    hint = "Drag to paint. Right button erases, [ and ] change the size, Shift+click draws on."

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._last: Point | None = None
        self._pressure = 0.0

    def press(self, pointer: Pointer) -> None:
        self._last, self._pressure = self._last if pointer.shift else None, 0
        super().press(pointer)

    def drag(self, pointer: Pointer) -> None:
        point, pressures = self.point_of(pointer), (self._pressure or pointer.pressure, pointer.pressure)
        if self.medium and (point != self._last or pointer.pressure > self._pressure):
            self.medium.add(self.stroke(self._last or point, point, pressures))
            self._last, self._pressure = point, pointer.pressure


class EraserTool(BrushTool):
    label = "Eraser"
    hint = "Drag to rub out the coat in hand, or else to make a hole. B returns to the brush."

    def medium_for(self, pointer: Pointer) -> Medium:
        return media.in_hand(self.bench, erase=True)


class LineTool(PaintingTool):
    has_tip = True
    label = "Line"
    hint = "Drag a line as thick as the brush. Shift snaps the angle; right button erases."

    def drag(self, pointer: Pointer) -> None:
        end = self.point_of(pointer)
        self.show(self.stroke(self.start, self.at_even_angle(self.start, end) if pointer.shift else end))


class CorneredTool(PaintingTool):
    """Its points come to rest where the medium wants them."""

    def point_of(self, pointer: Pointer) -> Point:
        point = super().point_of(pointer)
        return self.medium.snapped(point, self.reach(pointer)) if self.medium else point


class RectangleTool(CorneredTool):
    label = "Rectangle"
    hint = "Drag from corner to corner. Shift makes a square; right button erases."
    rounded = False

    def drag(self, pointer: Pointer) -> None:
        self.show(Rectangle(self.start, self.point_of(pointer), self.rounded, pointer.shift))


class EllipseTool(RectangleTool):
    label = "Ellipse"
    hint = "Drag from corner to corner. Shift makes a circle; right button erases."
    rounded = True


class PolygonTool(CorneredTool):
    label = "Polygon"
    hint = "Click each corner, then the first again or Enter. Backspace takes one back; Esc cancels."

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._corners: list[Point] = []

    def point_of(self, pointer: Pointer) -> Point:
        if pointer.shift and self.unfinished:
            return self.at_even_angle(self._corners[-1], near_wall(self.wall, pointer.point))
        return super().point_of(pointer)

    def press(self, pointer: Pointer) -> None:
        if not self.unfinished:
            self.medium, self._corners = self.medium_for(pointer), []
        corner = self.point_of(pointer)
        if len(self._corners) >= 3 and self.grabs(self.millimetres(pointer), self._corners_mm()[0]):
            self.finish()
        elif corner not in self._corners[-1:]:
            self._show_corners([*self._corners, corner])

    def release(self) -> None:
        """It goes on."""

    def finish(self) -> None:
        self.commit()

    def double_click(self, pointer: Pointer) -> bool:
        if self.unfinished and len(self._corners) >= 3:
            self.finish()
        return True

    def wants(self, key: Key) -> bool:
        undoes = key.control and key.code == Qt.Key.Key_Z
        return self.unfinished and (undoes or key.code in (*ENTER, Qt.Key.Key_Backspace, Qt.Key.Key_Escape))

    def type_key(self, key: Key) -> None:
        if key.code in ENTER:
            self.finish()
        elif key.code == Qt.Key.Key_Escape or len(self._corners) == 1:
            self.cancel()
        else:
            self._show_corners(self._corners[:-1])

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        following = [self.millimetres(Pointer(self.point_of(pointer)))] if pointer else []
        super().draw(marker, pointer)
        if self.unfinished:
            Overlay(marker).lines([self._corners_mm() + following], PIN)
            Overlay(marker).handles(self._corners_mm() + following, round_ones=True)

    def _corners_mm(self) -> list[Point]:
        return [self.millimetres(Pointer(corner)) for corner in self._corners]

    def _show_corners(self, corners: list[Point]) -> None:
        self._corners, self.unfinished = corners, True
        self.show(Polygon(tuple(corners)) if len(corners) >= 3 else None)


class BucketTool(PaintingTool):
    label = "Bucket fill"
    hint = "Click to fill a piece, or a connected area of one material and bond. Right button erases it."

    def press(self, pointer: Pointer) -> None:
        if self.cell_under(pointer):
            super().press(pointer)
            self.show(Flood(pointer.point))


class GradientTool(PaintingTool):
    label = "Gradient"
    hint = "Drag from where it is full to where it ends. Shift snaps the angle; a selection bounds it."

    def drag(self, pointer: Pointer) -> None:
        end = self.at_even_angle(self.start, pointer.point) if pointer.shift else pointer.point
        is_drag = self.is_drag(self.millimetres(Pointer(self.start)), self.millimetres(pointer))
        self.show(Gradient(self.start, end) if is_drag else None)

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        if isinstance(area := self.area, Gradient):
            Overlay(marker).lines([[self.millimetres(Pointer(end)) for end in (area.start, area.end)]])


class EyedropperTool(Tool):
    label = "Eyedropper"
    hint = "Click to take up a material and bond or, with a coat in hand, a coat. So does Ctrl+click."

    def drag(self, pointer: Pointer) -> None:
        cell = self.cell_under(pointer)
        if cell is None or (self.brush.coating and self._take_coat(pointer)):
            return
        on_piece = paint_on_piece(self.wall, self.millimetres(pointer))
        found = on_piece or paint_at(self.wall, *cell, self.bench.patterns())
        self.bench.brushes.set(
            mode=found.mode,
            coating=False,
            toothed=self.brush.toothed if found.toothed is None else found.toothed,
            material=found.material or self.brush.material,
            bond=found.bond if isinstance(found.bond, Bond) else self.brush.bond,
            tile=found.bond if isinstance(found.bond, tuple) else self.brush.tile,
        )

    def _take_coat(self, pointer: Pointer) -> bool:
        """The outermost one under the pointer."""
        x, y = (at % side for at, side in zip(self.millimetres(pointer), self.wall.size_mm, strict=True))
        spot = TexelBox.over(_SAMPLE_LEVEL, (x, y, x + 1, y + 1))
        for coat in self.wall.coats[::-1]:
            if coat.visible and not coat.decal and coat.texture.find(spot) is not None:
                self.bench.brushes.take_up_coat(coat.kind, coat.seed)
                return True
        return False
