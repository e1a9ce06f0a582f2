"""The gestures that place text or a picture: a click gives its middle, and a drag a box for it to fit."""

from dataclasses import replace

from PySide6.QtCore import Qt

from brickwall_gui.editor.state.brush import LONGEST_TEXT
from brickwall_gui.editor.tools.areas import LETTER_GAP_CELLS, Area, Drawing, Text
from brickwall_gui.editor.tools.base import Workbench
from brickwall_gui.editor.tools.painting import ENTER, PaintingTool
from brickwall_gui.editor.view.input import Key, Pointer
from brickwall_gui.editor.view.marks import PIN, Marker
from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_CELLS
from brickwall_gui.wall.lettering import typeset
from brickwall_gui.wall.shapes import Point

_ERASING = (Qt.Key.Key_Backspace, Qt.Key.Key_Delete)
_USUAL_PICTURE_MM = 1500  # its longer side
_MOST_OF_THE_WALL = 0.7
_LEAST_LEGIBLE_COURSES = 12
_LONGEST_LINE = 0.9  # of the wall's width, for text that is placed by a click


class StampTool(PaintingTool):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.end: Point = (0, 0)  # of the box that is dragged from `start`

    def footprint(self, point: Point) -> Text | Drawing | None:
        """At its usual size."""
        raise NotImplementedError

    def drag(self, pointer: Pointer) -> None:
        self.end = self.point_of(pointer)
        self.show_in_box()

    def show_in_box(self) -> None:
        area = self.footprint(self.middle)
        (x0, y0), (x1, y1) = corners = (
            self.millimetres(Pointer(self.start)),
            self.millimetres(Pointer(self.end)),
        )
        if area and self.medium and self.is_drag(*corners):
            left, top, right, bottom = self.medium.box_mm(area)
            across, down = abs(x1 - x0) / (right - left), abs(y1 - y0) / (bottom - top)
            is_level = not self.is_drag((0, 0), (0, y1 - y0))  # then it gives only a length
            is_upright = not self.is_drag((0, 0), (x1 - x0, 0))
            scale = across if is_level else down if is_upright else min(across, down)
            area = replace(area, courses=min(area.courses * scale, MAX_CELLS))
        elif isinstance(area, Text):
            area = self._on_wall(area)
        self.show(area)

    def _on_wall(self, text: Text) -> Text:
        """Made smaller, and moved in from the sides, as far as its letters would be lost."""
        wall, settings = self.wall, self.wall.settings
        left, _, right, _ = text.box_mm((settings.cell_width_mm, settings.cell_height_mm))
        ink = (right - left) / settings.cell_width_mm
        longest_line = max(map(len, text.lettering.text.split("\n")))
        gaps = min(LETTER_GAP_CELLS * longest_line, wall.width / 2) if self.brush.keeps_to_cells else 0
        scale = min((_LONGEST_LINE * wall.width - gaps) / ink, 1)
        (x, y), half = text.middle, (ink * scale + gaps) / 2
        if not settings.seamless_x and 0 <= x <= wall.width:
            x = min(max(x, half), wall.width - half)
        return replace(text, middle=(x, y), courses=text.courses * scale)

    @property
    def middle(self) -> Point:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2


class PictureTool(StampTool):
    label = "Picture"
    hint = "Click to place the picture, or drag a box for it to fit. Or drop a file on the wall."

    def footprint(self, point: Point) -> Drawing | None:
        if not self.brush.picture:
            return None
        name, picture = self.brush.picture
        width, height = (min(_MOST_OF_THE_WALL * side, _USUAL_PICTURE_MM) for side in self.wall.size_mm)
        height = min(height, width * picture.height / picture.width)
        return Drawing(name, picture, point, height / self.wall.settings.cell_height_mm)

    def release(self) -> None:
        if not self.brush.picture:
            self.session.refused.emit("Choose a picture first, in the bar above the wall.")
        self.commit(pick=True)


class TextTool(StampTool):
    """It lays the last text, and the gesture stays open for typing another in its place."""

    label = "Text"
    hint = "Click, or drag a box for it to fit, then type. [ and ] change the height."

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._earlier_text = self._typed = ""
        self._retypes = False  # the press picked lettering that is on the wall

    @property
    def advice(self) -> str:
        if (
            isinstance(self.area, Text)
            and self.brush.keeps_to_cells
            and self.area.courses < _LEAST_LEGIBLE_COURSES
        ):
            return "Letters this small are lost among the bricks. Click the Paint coat, or Esc and Exact."
        if self.unfinished:
            return "Type the text. Shift+Enter starts a line, arrow keys move it, Enter lays it, Esc cancels."
        return self.hint

    @property
    def takes_text(self) -> bool:  # type: ignore[override]
        return self.unfinished

    def footprint(self, point: Point) -> Text | None:
        try:
            blank = typeset(self.brush.lettering).is_blank
        except BadInput:
            blank = True
        return None if blank else Text(self.brush.lettering, point, self.brush.size)

    def press(self, pointer: Pointer) -> None:
        """On lettering that is still an object, it retypes that."""
        self._retypes = False
        if self.unfinished:
            self._lay(pick=True)
        if self.brush.tool != "text":
            return
        picked, point = self.bench.picked, self.millimetres(pointer)
        lettered = [ref for ref in picked.meeting(point * 2) if ref.kind.lettering(picked.find(ref))]
        if lettered and not pointer.erase:
            self._retypes = True
            picked.select(lettered[:1])
        else:
            super().press(pointer)

    def release(self) -> None:
        if self._retypes:
            self.bench.picked.typing_wanted.emit()
        if not self.medium:
            return
        self._earlier_text, self._typed, self.unfinished = self.brush.lettering.text, "", True

    def finish(self) -> None:
        self._lay(pick=False)

    def show_again(self, area: Area | None) -> None:
        self.show_in_box()

    def cancel(self) -> None:
        if self.unfinished:
            self._set_text(self._earlier_text)
        super().cancel()

    def wants(self, key: Key) -> bool:
        edits = key.code in (*ENTER, *_ERASING, Qt.Key.Key_Escape)
        return self.unfinished and bool(edits or key.text or key.step)

    def type_key(self, key: Key) -> None:
        if key.code in ENTER and not key.shift:
            self._lay(pick=True)
        elif key.code == Qt.Key.Key_Escape:
            self.cancel()
        elif key.step:
            self.start, self.end = ((x + key.step[0], y + key.step[1]) for x, y in (self.start, self.end))
        else:
            self._type(self._typed[:-1] if key.code in _ERASING else self._typed + (key.text or "\n"))
        if self.unfinished:
            self.show_in_box()

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        super().draw(marker, None if self.unfinished else pointer)
        if self.unfinished:
            text = (
                self.area
                if isinstance(self.area, Text)
                else Text(self.brush.lettering, self.middle, self.brush.size)
            )
            (x, y), courses, extent = text.middle, text.courses, self.extent_mm() or (0, 0)
            caret = x + extent[0] / 2 / self.wall.settings.cell_width_mm + 0.2
            marker.lines([((caret, y - courses / 2), (caret, y + courses / 2))], PIN, 2)

    def _type(self, text: str) -> None:
        try:
            typeset(replace(self.brush.lettering, text=text))
        except BadInput as error:
            self.session.refused.emit(str(error))
            return
        self._typed = text[:LONGEST_TEXT]
        self._set_text(self._typed)

    def _lay(self, *, pick: bool) -> None:
        self.commit(pick=pick)
        self._set_text(self.brush.lettering.text.strip() or self._earlier_text)

    def _set_text(self, text: str) -> None:
        self.bench.brushes.set(lettering=replace(self.brush.lettering, text=text))
