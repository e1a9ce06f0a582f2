"""Selecting a rectangle of wall, and moving, copying and pasting it."""

from functools import partial

from PySide6.QtCore import Qt

from brickwall_gui.editor.tools.base import Pointer, Tool, Workbench
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.wall import selection, shapes
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.shapes import Box


class SelectTool(Tool):
    label = "Select"
    hint = "Drag to select. Drag the selection, or use the arrow keys, to move it; Ctrl+drag copies it."

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._box: Box | None = None
        self._box_before: Box | None = None
        self._grab = Pointer((0, 0))
        self._moving = False
        self._over_selection = False
        self.floating: Wall | None = None  # pasted, and following the pointer until a click

    @property
    def box(self) -> Box | None:
        return self._box and selection.clipped(self.wall, self._box)

    @box.setter
    def box(self, box: Box | None) -> None:
        self._box = box

    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.SizeAllCursor if self.floating or self._over_selection else super().cursor()

    def hover(self, pointer: Pointer | None) -> None:
        if self.floating and pointer:
            self._float_to(self.floating, pointer)
        elif self.floating:
            self._box = None
            self.session.cancel()
        box = self.box
        self._over_selection = bool(
            box and pointer and box[0] <= pointer.cell[0] < box[2] and box[1] <= pointer.cell[1] < box[3]
        )

    def press(self, pointer: Pointer) -> None:
        if pointer.erase and self.floating:
            self.cancel()
        self.hover(pointer)
        self._grab, self._box_before = pointer, self.box
        self._moving = self._over_selection and not pointer.erase
        if not (self._moving or self.floating):
            self._box = None

    def drag(self, pointer: Pointer) -> None:
        if self.floating:
            self._float_to(self.floating, pointer)
        elif self._moving and self._box_before:
            (x, y), (from_x, from_y) = pointer.cell, self._grab.cell
            self._move(self._box_before, x - from_x, y - from_y, keep_original=self._grab.control)
        elif pointer.point != self._grab.point and not pointer.erase:
            self._box = shapes.box_between(self._grab.point, pointer.point)

    def release(self) -> None:
        self.session.commit("Paste" if self.floating else "Copy" if self._grab.control else "Move")
        self.floating = None

    def cancel(self) -> None:
        self._box, self.floating = None if self.floating else self._box_before, None
        super().cancel()

    def nudge(self, step_x: int, step_y: int) -> None:
        if box := self.box:
            self._move(box, step_x, step_y, keep_original=False)
            self.session.commit("Move")

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        """The toolbox draws the selection, since it stays in sight under every tool."""

    def _move(self, box: Box, step_x: int, step_y: int, *, keep_original: bool) -> None:
        moved = box[0] + step_x, box[1] + step_y, box[2] + step_x, box[3] + step_y
        if moved == self._box:
            return
        self._box = moved
        patterns = self.bench.patterns()
        edit = partial(selection.move, box=box, step=(step_x, step_y), patterns=patterns, keep=keep_original)
        self.session.preview(edit, 2 * (box[2] - box[0]) * (box[3] - box[1]))

    def _float_to(self, clip: Wall, pointer: Pointer) -> None:
        x, y = pointer.cell[0] - clip.width // 2, pointer.cell[1] - clip.height // 2
        if (box := (x, y, x + clip.width, y + clip.height)) != self._box:
            self._box = box
            self.session.preview(partial(selection.paste, clip=clip, x=x, y=y), clip.region.size)
