"""The tools, and the gesture under way."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from brickwall_gui.editor.state.brush import PICK
from brickwall_gui.editor.tools import media, painting, stamping, tiling
from brickwall_gui.editor.tools.areas import Rectangle
from brickwall_gui.editor.tools.base import Tool, Workbench
from brickwall_gui.editor.tools.picking import PickTool
from brickwall_gui.editor.tools.selecting import SelectTool
from brickwall_gui.editor.view.input import Pointer
from brickwall_gui.editor.view.marks import PIN, Marker
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.shapes import Box

TOOLS: dict[str, tuple[type[Tool], str]] = {  # by icon name, with the shortcut
    PICK: (PickTool, "V"),
    "select": (SelectTool, "S"),
    "brush": (painting.BrushTool, "B"),
    "eraser": (painting.EraserTool, "E"),
    "line": (painting.LineTool, "L"),
    "rectangle": (painting.RectangleTool, "U"),
    "ellipse": (painting.EllipseTool, "O"),
    "polygon": (painting.PolygonTool, "Y"),
    "text": (stamping.TextTool, "T"),
    "picture": (stamping.PictureTool, "K"),
    "bucket": (painting.BucketTool, "F"),
    "gradient": (painting.GradientTool, "D"),
    "eyedropper": (painting.EyedropperTool, "I"),
    "tile": (tiling.TileTool, "P"),
    "joint": (tiling.JointTool, "J"),
}


class Toolbox(QObject):
    marks_changed = Signal()
    selection_changed = Signal()
    hovered = Signal(object)  # the cell under the pointer, or None

    def __init__(self, bench: Workbench, parent: QObject) -> None:
        super().__init__(parent)
        self._bench, self._session = bench, bench.session
        self._select = SelectTool(bench)
        self._tools = {name: kind(bench) for name, (kind, _) in TOOLS.items()} | {"select": self._select}
        self._dragging: Tool | None = None
        self._pointer: Pointer | None = None
        bench.brushes.changed.connect(self._on_brush)
        bench.session.opened.connect(self._forget)
        bench.session.changed.connect(self._on_wall)
        bench.session.interrupted.connect(self._make_way)
        bench.session.reselected.connect(self._changed)
        bench.picked.changed.connect(self._changed)
        self._shape = bench.session.wall.region.shape

    @property
    def tool(self) -> Tool:
        return self._dragging or self._tools[self._bench.brushes.now.tool]

    @property
    def selection(self) -> Box | None:
        return self._session.selection

    @property
    def pasting(self) -> bool:
        return self._select.floating is not None

    def named(self, name: str) -> Tool:
        return self._tools[name]

    def add(self, name: str, tool: Tool) -> None:
        """Take in a feature's tool."""
        self._tools[name] = tool

    def select(self, box: Box | None) -> None:
        self._land_nudges()
        self._session.marquee = box
        self._changed()

    def coat(self, box: Box) -> None:
        """Lay the coat in hand evenly over a box."""
        medium = media.CoatMedium(self._bench, erase=False)
        medium.brush = replace(medium.brush, softness=0)
        medium.show(Rectangle(box[:2], box[2:]))
        medium.commit("Fill")

    def paste(self, clip: Wall) -> None:
        self.finish()
        self._bench.brushes.set(tool="select")
        self._select.floating, self._session.marquee = clip, None
        self._hover(self._pointer)
        self._changed()

    def press(self, pointer: Pointer) -> None:
        self.release()
        self._land_nudges()
        picks = pointer.control and isinstance(self.tool, painting.PaintingTool) and not self.tool.unfinished
        self._dragging, self._pointer = self._tools["eyedropper"] if picks else self.tool, pointer
        with self._session.gesturing():
            self._dragging.press(pointer)
        self.marks_changed.emit()

    def move(self, pointer: Pointer) -> None:
        self._pointer = pointer
        if self._dragging:
            with self._session.gesturing():
                self._dragging.drag(pointer)
        else:
            self._hover(pointer)
        self.hovered.emit(self.tool.cell_under(pointer))
        self.marks_changed.emit()

    def release(self) -> None:
        tool, self._dragging = self._dragging, None
        if tool:
            with self._session.gesturing():
                tool.release()
        self._changed()

    def leave(self) -> None:
        if not self._dragging:
            self._pointer = None
            self._hover(None)
            self.hovered.emit(None)
            self.marks_changed.emit()

    def escape(self) -> None:
        """Cancel the gesture under way; if there is none, drop the selection."""
        if self._dragging or self._select.floating or self._select.nudging:
            tool, self._dragging = self._dragging or self._select, None
            with self._session.gesturing():
                tool.cancel()
            self._changed()
        else:
            self.select(None)

    def finish(self) -> None:
        """Make way for a command: a drag or nudges end where they are; an unplaced paste is dropped."""
        self.release()
        self._land_nudges()
        if self._select.floating:
            self.escape()

    def nudge(self, step_x: int, step_y: int) -> bool:
        """Move the selection by a cell, if that is what arrow keys now mean."""
        in_hand = self.tool is self._select or isinstance(self.tool, painting.PaintingTool)
        if self._dragging or self._select.floating or not (in_hand and self.selection):
            return False
        with self._session.gesturing():
            self._select.nudge(step_x, step_y)
        self._changed()
        return True

    def draw(self, marker: Marker) -> None:
        brush, wall = self._bench.brushes.now, self._bench.session.wall
        if brush.mirror_x:
            marker.lines([((wall.width / 2, 0), (wall.width / 2, wall.height))], PIN, dashed=True)
        if brush.mirror_y:
            marker.lines([((0, wall.height / 2), (wall.width, wall.height / 2))], PIN, dashed=True)
        if self.selection:
            marker.box(self.selection, dashed=True)
        self.tool.draw(marker, self._pointer)

    def _hover(self, pointer: Pointer | None) -> None:
        with self._session.gesturing():
            self.tool.hover(pointer)

    def _land_nudges(self) -> None:
        if self._select.nudging:
            with self._session.gesturing():
                self._select.release()

    def _make_way(self) -> None:
        if self._dragging or self._select.floating or self._select.nudging:
            self.finish()

    def _on_brush(self) -> None:
        if self.tool is not self._select and not self._dragging:
            self._make_way()
        if not self._dragging:
            self._hover(self._pointer)
        self.marks_changed.emit()

    def _on_wall(self) -> None:
        if self._shape != self._bench.session.wall.region.shape:
            self._forget()
        elif not self._dragging:
            self.marks_changed.emit()

    def _forget(self) -> None:
        """What the tools remember names cells of a wall that is gone."""
        self._shape = self._bench.session.wall.region.shape
        self._dragging = self._pointer = None
        self._select.forget()
        self._tools["joint"].hover(None)
        self.select(None)

    def _changed(self) -> None:
        self.selection_changed.emit()
        self.marks_changed.emit()
