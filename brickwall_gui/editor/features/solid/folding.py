"""The tool that adds, drags and removes folds, and how folds show on the canvas."""

from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QLabel

from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.tools.base import Tool, Workbench
from brickwall_gui.editor.tools.overlay import Overlay
from brickwall_gui.editor.view.input import Key, Pointer
from brickwall_gui.editor.view.marks import PIN, WARNING, Marker
from brickwall_gui.wall.folding import refolding
from brickwall_gui.wall.folding.refolding import faces_of, folds_of
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.units import show_length

FOLD = "fold"

_USUAL_DEGREES = 90.0
_LABEL_DROP, _LABEL_REACH = 29, (34, 16)  # pixels: a length's label from its face's middle, and half its size
_REMOVING_KEYS = (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
_TAB_STYLE = f"background: {WARNING}; color: black; border-radius: 3px; padding: 0 3px"


class Choice(QObject):
    """The fold that the bar's angle is for, named by its place, and the face that its length is for."""

    changed, face_picked = Signal(), Signal()
    x: float | None = None
    face = 0

    def set(self, x: float | None) -> None:
        self.x = x
        self.changed.emit()


class FoldTool(Tool):
    label = "Plan"
    hint = (
        "Click a length to change it, or the wall to fold it. Drag a fold to move it; right-click removes it."
    )

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.choice = Choice()
        self.by_tab: tuple[float, str] | None = None  # the fold whose tab is pressed, and the tool before
        self._hovered: float | None = None
        self._label: int | None = None  # the face whose length is under the pointer
        self._grip: tuple[float, float] | None = None  # the fold's place and the pointer's, at the press
        self._room = 0.0, 0.0
        self._is_new = self._is_moving = False
        self._step_name = ""

    @property
    def chosen(self) -> float | None:
        return self.choice.x if self.choice.x in folds_of(self.wall) else None

    @property
    def face(self) -> int:
        return min(self.choice.face, len(faces_of(self.wall)) - 1)

    def cursor(self) -> Qt.CursorShape:
        if self._label is not None:
            return Qt.CursorShape.PointingHandCursor
        return Qt.CursorShape.CrossCursor if self._hovered is None else Qt.CursorShape.SizeHorCursor

    def hover(self, pointer: Pointer | None) -> None:
        self._hovered = self._fold_at(pointer) if pointer else None
        self._label = self._label_at(pointer) if pointer and self._hovered is None else None

    def press(self, pointer: Pointer) -> None:
        self.session.settle()
        fold = self.by_tab[0] if self.by_tab else self._fold_at(pointer)
        self._grip, self._is_moving, self._is_new = None, False, fold is None
        if pointer.erase:
            if fold is not None:
                self._step_name = "Remove fold"
                self.session.preview(partial(refolding.turn_at, x=fold, degrees=0))
            return
        if fold is None and (face := self._label_at(pointer)) is not None:
            self.choice.face = face
            self.choice.set(None)
            self.choice.face_picked.emit()
            return
        if fold is None and self.cell_under(pointer):
            fold = refolding.on_wall(self.wall, self._snapped(self.millimetres(pointer)[0], pointer))
            self._is_new = fold not in folds_of(self.wall)
        self.choice.set(fold)
        if fold is not None:
            self._grip, self._room = (fold, self.millimetres(pointer)[0]), refolding.room_of(self.wall, fold)
            self._step_name = "Add fold" if self._is_new else "Move fold"
            if self._is_new:
                self._show(fold, 0, pointer)

    def drag(self, pointer: Pointer) -> None:
        if not self._grip:
            return
        (fold, start), x = self._grip, self.millimetres(pointer)[0]
        self._is_moving |= self.is_drag((start, 0), (x, 0))
        if self._is_moving:
            step = self._snapped(fold + x - start, pointer) - fold
            self._show(fold, min(max(step, self._room[0]), self._room[1]), pointer)

    def release(self) -> None:
        self.session.commit(self._step_name)
        self._let_go()

    def cancel(self) -> None:
        super().cancel()
        self._let_go()

    def wants(self, key: Key) -> bool:
        return key.code in _REMOVING_KEYS and self.chosen is not None and not self._grip

    def type_key(self, key: Key) -> None:
        self.turn(0)

    def turn(self, degrees: float) -> None:
        """Give the chosen fold an angle."""
        if (x := self.chosen) is not None:
            name = "Turn fold" if degrees else "Remove fold"
            self.session.apply(name, partial(refolding.turn_at, x=x, degrees=degrees))

    def set_length(self, mm: float) -> None:
        """Of the chosen face."""
        edit = partial(refolding.set_face_length, face=self.face, length=mm)
        self.session.apply("Length of face", edit, self.wall.region.size)

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        wall, overlay = self.wall, Overlay(marker)
        height, folds, faces = wall.size_mm[1], folds_of(wall), faces_of(wall)
        for x in folds:
            _draw_fold(marker, wall, x, PIN if x in (self.chosen, self._hovered) else WARNING, dashed=False)
        is_free = self._hovered is None and self._label is None and not self._grip
        if pointer and is_free and self.cell_under(pointer):
            _draw_fold(marker, wall, self._snapped(self.millimetres(pointer)[0], pointer), "white")
        if folds:
            overlay.lines([[(x, height) for x in faces[self.face]]], PIN)
        for left, right in faces if folds else ():
            overlay.readout(
                show_length(round(right - left), self.bench.units.now), ((left + right) / 2, height / 2)
            )

    def _label_at(self, pointer: Pointer) -> int | None:
        (x, y), wall, pixel = self.millimetres(pointer), self.wall, self.bench.pixel_mm()
        if folds_of(wall) and abs((y - wall.size_mm[1] / 2) / pixel - _LABEL_DROP) < _LABEL_REACH[1]:
            for face, (left, right) in enumerate(faces_of(wall)):
                if abs(x - (left + right) / 2) / pixel < _LABEL_REACH[0]:
                    return face
        return None

    def _fold_at(self, pointer: Pointer) -> float | None:
        x, wall = self.millimetres(pointer)[0], self.wall
        width, shown = wall.size_mm[0], x % wall.size_mm[0] if wall.settings.seamless_x else x
        places = [(fold, place) for fold in folds_of(wall) for place in ((fold,) if fold else (0, width))]
        fold, place = min(places, key=lambda each: abs(each[1] - shown), default=(None, 0))
        return fold if self.grabs((shown, 0), (place, 0)) else None

    def _snapped(self, x: float, pointer: Pointer) -> float:
        return round(x) if pointer.control else refolding.in_half_bricks(self.wall, x)

    def _show(self, fold: float, step: float, pointer: Pointer) -> None:
        x = refolding.on_wall(self.wall, fold + step)
        if self._is_new:
            self.session.preview(partial(refolding.turn_at, x=x, degrees=_USUAL_DEGREES))
        elif x != self.choice.x:
            self.session.preview(partial(refolding.move_fold, x=fold, step=step, alone=pointer.shift))
        self._hovered = x
        self.choice.set(x)

    def _let_go(self) -> None:
        """After a drag by a tab, the artist goes on with the tool that they had."""
        by_tab, self.by_tab, self._grip = self.by_tab, None, None
        if by_tab and self._is_moving:
            self.bench.brushes.set(tool=by_tab[1])
        self.choice.changed.emit()


def _draw_fold(marker: Marker, wall: Wall, x_mm: float, colour: str, *, dashed: bool = True) -> None:
    for x in (x_mm / wall.settings.cell_width_mm,) if x_mm else (0, wall.width):
        marker.lines([((x, 0), (x, wall.height))], colour, 1 if dashed else 2, dashed=dashed)


class FoldTabs(QObject):
    """Whatever the tool, each fold shows on the canvas as a line, with a tab to drag it by."""

    def __init__(self, context: Context, tool: FoldTool) -> None:
        super().__init__(context.canvas)
        self._context, self._tool = context, tool
        self._tabs: list[_Tab] = []
        for signal in (context.session.state_changed, context.canvas.view_changed):
            signal.connect(self._place)

    def draw(self, marker: Marker) -> None:
        wall = self._context.session.wall
        for x in folds_of(wall):
            _draw_fold(marker, wall, x, WARNING)

    def _place(self) -> None:
        canvas, wall = self._context.canvas, self._context.session.wall
        folds = folds_of(wall)
        self._tabs += [_Tab(self._context, self._tool) for _ in range(len(folds) - len(self._tabs))]
        for tab in self._tabs[len(folds) :]:
            tab.hide()
        for tab, (tab.fold, degrees) in zip(self._tabs, folds.items(), strict=False):
            pixel = canvas.viewport.to_pixels(tab.fold / wall.settings.cell_width_mm, 0)
            x, y = (round(each / canvas.devicePixelRatioF()) for each in pixel)
            tab.setText(f"{degrees:g}°")
            tab.adjustSize()
            tab.move(x - tab.width() // 2, max(y - tab.height(), 0))
            tab.show()


class _Tab(QLabel):
    def __init__(self, context: Context, tool: FoldTool) -> None:
        super().__init__(context.canvas)
        self.setStyleSheet(f"QLabel {{ {_TAB_STYLE} }}")
        self.fold = 0.0
        self._brushes, self._tool = context.brushes, tool
        self.setToolTip("Drag to move this fold. Click to give it an angle, or right-click to remove it")
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        self.lower()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.MiddleButton:
            self._tool.by_tab = self.fold, self._brushes.now.tool
            self._brushes.set(tool=FOLD)
        event.ignore()  # so that the canvas hands it to the tool
