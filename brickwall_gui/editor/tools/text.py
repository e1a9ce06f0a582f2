"""The tool that lays words."""

from PySide6.QtCore import Qt

from brickwall_gui.editor.state.brush import LONGEST_TEXT
from brickwall_gui.editor.tools.base import Workbench
from brickwall_gui.editor.tools.lettering import lettering
from brickwall_gui.editor.tools.painting import ShapeTool
from brickwall_gui.editor.view.input import Key, Pointer
from brickwall_gui.editor.view.marks import PIN, Marker
from brickwall_gui.wall.shapes import Point, Stencil

_HINT = (
    "Click, then type, in whole bricks. [ and ] change the height. For crisp letters: Wall > Paint a Sign."
)
_TYPING_HINT = "Type the text. Arrow keys move it, Enter lays it, Esc cancels."
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_ERASING = (Qt.Key.Key_Backspace, Qt.Key.Key_Delete)


class TextTool(ShapeTool):
    """A click lays the last text, and the gesture stays open for typing another in its place."""

    label = "Text"
    hint = _HINT

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._middle: Point = (0, 0)
        self._earlier_text = ""
        self._typed = ""

    def footprint(self, point: Point) -> Stencil:
        mask = lettering(self.brush.text, self.brush.font, self.brush.text_courses, self.aspect)
        return Stencil(round(point[0] - mask.shape[1] / 2), round(point[1] - mask.shape[0] / 2), mask)

    def shape(self, end: Point, constrain: bool) -> Stencil:
        return self.footprint(end)

    def press(self, pointer: Pointer) -> None:
        self.finish()
        super().press(pointer)

    def drag(self, pointer: Pointer) -> None:
        self._middle = pointer.point
        super().drag(pointer)

    def release(self) -> None:
        self._earlier_text, self._typed = self.brush.text, ""
        self._set_typing(True)

    def finish(self) -> None:
        if self.unfinished:
            self._set_typing(False)
            super().release()
            self.bench.brushes.set(text=self.brush.text or self._earlier_text)

    def cancel(self) -> None:
        if self.unfinished:
            self._set_typing(False)
            self.bench.brushes.set(text=self._earlier_text)
        super().cancel()

    def wants(self, key: Key) -> bool:
        edits = key.code in (*_ENTER, *_ERASING, Qt.Key.Key_Escape)
        return self.unfinished and bool(edits or key.text or key.step)

    def type_key(self, key: Key) -> None:
        if key.code in _ENTER:
            self.finish()
        elif key.code == Qt.Key.Key_Escape:
            self.cancel()
        elif key.step:
            self.drag(Pointer((self._middle[0] + key.step[0], self._middle[1] + key.step[1])))
        else:
            self._typed = self._typed[:-1] if key.code in _ERASING else self._typed + key.text
            self._typed = self._typed[:LONGEST_TEXT]
            self.bench.brushes.set(text=self._typed)
            self.drag(Pointer(self._middle))

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        super().draw(marker, pointer)
        if self.unfinished:
            caret = self.footprint(self._middle).box[2] + 0.5
            top = self._middle[1] - self.brush.text_courses / 2
            marker.lines([((caret, top), (caret, top + self.brush.text_courses))], PIN)

    def _set_typing(self, typing: bool) -> None:
        self.unfinished = self.takes_text = typing
        self.hint = _TYPING_HINT if typing else _HINT
