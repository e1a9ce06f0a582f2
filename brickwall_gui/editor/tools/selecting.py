"""Selecting a rectangle of wall, and moving, copying and pasting it."""

from functools import partial

from PySide6.QtCore import Qt

from brickwall_gui.editor.tools.base import Tool, Workbench
from brickwall_gui.editor.view.input import Pointer
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.wall import selection, shapes
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.shapes import Box


class SelectTool(Tool):
    label = "Select"
    hint = "Drag to select. Drag the selection, or use the arrow keys, to move it; Ctrl+drag copies it."

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._box_before: Box | None = None
        self._grab = Pointer((0, 0))
        self._moving = self._marking = False
        self._nudged: tuple[int, int] | None = None
        self._over_selection = False
        self.floating: Wall | None = None  # pasted, and following the pointer until a click

    @property
    def nudging(self) -> bool:
        """Whether a run of arrow keys holds the selection above the wall."""
        return self._nudged is not None

    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.SizeAllCursor if self.floating or self._over_selection else super().cursor()

    def hover(self, pointer: Pointer | None) -> None:
        if self.floating and pointer:
            self._float_to(self.floating, pointer)
        elif self.floating:
            self.session.marquee = None
            self.session.cancel()
        box = self.session.selection
        self._over_selection = bool(
            box and pointer and box[0] <= pointer.cell[0] < box[2] and box[1] <= pointer.cell[1] < box[3]
        )

    def press(self, pointer: Pointer) -> None:
        if pointer.erase and self.floating:
            self.cancel()
        self.hover(pointer)
        self._grab, self._box_before = pointer, self.session.selection
        self._moving = self._over_selection and not pointer.erase
        if not (self._moving or self.floating):
            self.session.marquee = None

    def drag(self, pointer: Pointer) -> None:
        if self.floating:
            self._float_to(self.floating, pointer)
        elif self._moving and self._box_before:
            (x, y), (from_x, from_y) = pointer.cell, self._grab.cell
            self._move(self._box_before, x - from_x, y - from_y, keep_original=self._grab.control)
        elif pointer.point != self._grab.point and not pointer.erase:
            self._marking = True
            self.session.marquee = shapes.box_between(self._grab.point, pointer.point)

    def release(self) -> None:
        label = "Paste" if self.floating else "Copy" if self._grab.control and not self.nudging else "Move"
        marquee = None if self.floating else self._box_before, self.session.marquee
        self.forget()
        self.session.commit(label, marquee)

    def cancel(self) -> None:
        self.session.marquee = None if self.floating else self._box_before
        self.forget()
        super().cancel()

    def forget(self) -> None:
        self.floating = self._nudged = self.session.document.resting_label = None
        self._marking = False

    def extent_mm(self) -> tuple[float, float] | None:
        box = self.session.selection
        return (
            self.millimetres(Pointer((box[2] - box[0], box[3] - box[1]))) if box and self._marking else None
        )

    def nudge(self, step_x: int, step_y: int) -> None:
        """Each nudge moves afresh from where the run began, so what it passes over comes back."""
        if self._nudged is None:
            self._box_before, self._nudged = self.session.selection, (0, 0)
            self.session.document.resting_label = "Move"
        x, y = self._nudged[0] + step_x, self._nudged[1] + step_y
        if (box := self._box_before) and selection.clipped(self.wall, _shifted(box, x, y)):
            self._nudged = x, y
            self._move(box, x, y, keep_original=False)

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        """The toolbox draws the selection, since it stays in sight under every tool."""

    def _move(self, box: Box, step_x: int, step_y: int, *, keep_original: bool) -> None:
        moved = _shifted(box, step_x, step_y)
        if moved == self.session.marquee:
            return
        self.session.marquee = moved
        patterns = self.bench.patterns()
        edit = partial(selection.move, box=box, step=(step_x, step_y), patterns=patterns, keep=keep_original)
        self.session.preview(edit, 2 * (box[2] - box[0]) * (box[3] - box[1]))

    def _float_to(self, clip: Wall, pointer: Pointer) -> None:
        x, y = pointer.cell[0] - clip.width // 2, pointer.cell[1] - clip.height // 2
        if (box := (x, y, x + clip.width, y + clip.height)) != self.session.marquee:
            self.session.marquee = box
            self.session.preview(partial(selection.paste, clip=clip, x=x, y=y), clip.region.size)


def _shifted(box: Box, x: int, y: int) -> Box:
    return box[0] + x, box[1] + y, box[2] + x, box[3] + y
