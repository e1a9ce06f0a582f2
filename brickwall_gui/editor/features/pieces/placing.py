"""The tool that puts a ready piece from the palette on the wall."""

import numpy as np
from PySide6.QtCore import Qt

from brickwall_gui.editor.state.brush import PICK
from brickwall_gui.editor.state.picked import Ref
from brickwall_gui.editor.tools.base import Tool, Workbench
from brickwall_gui.editor.tools.handles import resized
from brickwall_gui.editor.tools.overlay import Overlay
from brickwall_gui.editor.view.input import Key, Pointer
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.wall.pieces import arranging, presets
from brickwall_gui.wall.pieces.arranging import box_round
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.pieces.presets import Preset
from brickwall_gui.wall.pieces.snapping import Snapper, seat_of
from brickwall_gui.wall.shapes import Point

PLACE = "piece"

_NEARLY_ROUND = 0.06


class PlaceTool(Tool):
    """The new piece is picked, and the pick tool takes over, unless Shift is held to place more."""

    label = "Ready piece"
    hint = "Place a window, a door, quoins or another piece from the Pieces tab."

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.picked = bench.picked
        self.preset = next(iter(presets.builtin_presets().values()))
        self._piece: Piece | None = None  # as it would be placed now
        self._shown = False  # in the wall, rather than as an outline
        self._snapper = Snapper(self.wall, ())
        self._snaps_to: object = None
        self._start: Point | None = None
        self._dragged = self._again = False
        self._over: list[Ref] = []  # the piece that the new one goes just over
        bench.brushes.changed.connect(self._follow_tool)
        self.session.opened.connect(self._rest)

    @property
    def advice(self) -> str:
        return f"{self._title}: click to place it, or drag its box. Shift places several."

    @property
    def _title(self) -> str:
        return self.preset.piece.name or self.preset.title

    def take_up(self, preset: Preset) -> None:
        self._rest()
        self.preset = preset
        self.bench.brushes.set(tool=PLACE)

    def hover(self, pointer: Pointer | None) -> None:
        pieces = self.wall.settings.pieces
        if self._snaps_to != (present := (pieces, self.wall.size_mm, id(self.wall))):
            self._snaps_to, self._snapper = present, Snapper(self.wall, pieces)
        self._piece, self._snapper.guides = None, []
        if pointer and self.cell_under(pointer):
            self._piece = self._at_usual_size(pointer)

    def press(self, pointer: Pointer) -> None:
        self.session.settle()
        self.hover(pointer)
        if pointer.erase:
            self._give_up()
        else:
            self._start, self._dragged, self._again = self.millimetres(pointer), False, pointer.shift
            self._over = [Ref(self.picked.pieces, presets.place_in_order(self.preset, self.wall) - 1)]

    def drag(self, pointer: Pointer) -> None:
        if self._start is None:
            self.hover(pointer)
        elif self._dragged or self.is_drag(self._start, self.millimetres(pointer)):
            self._dragged, self._again = True, False
            before, self._piece = self._piece, self._in_dragged_box(self._start, pointer)
            if self._piece != before or not self._shown:
                self._shown = True
                self.picked.preview_added([self._piece], self._over)

    def release(self) -> None:
        if self._start is not None:
            self._place(self._piece)

    def cancel(self) -> None:
        self.picked.cancel()
        self._rest()

    def wants(self, key: Key) -> bool:
        return key.code == Qt.Key.Key_Escape and self._start is None

    def type_key(self, key: Key) -> None:
        self._give_up()

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        overlay = Overlay(marker)
        overlay.guides(self._snapper.guides)
        if self._piece and pointer:
            overlay.loops(self.picked.pieces.outline(self._piece))
            overlay.readout(self.size_of(box_round([self._piece])), self.millimetres(pointer))

    def _at_usual_size(self, pointer: Pointer) -> Piece:
        preset, wall = self.preset, self.wall
        box = presets.usual_box(preset, wall, self.millimetres(pointer))
        axes = {"corner": [], "foot": [], "top": [], "across": [1]}.get(preset.place, [0, 1])
        seat = seat_of(arranging.fitted([preset.piece], box))
        x, y = self._snapper.shift(seat, self.reach(pointer), axes, coursed=presets.is_coursed(preset.piece))
        piece = presets.in_box(preset, wall, (box[0] + x, box[1] + y, box[2] + x, box[3] + y))
        return arranging.kept_on(wall, [piece])[0]

    def _in_dragged_box(self, start: Point, pointer: Pointer) -> Piece:
        x, y = self._snapper.point(start, self.reach(pointer))
        guides = self._snapper.guides
        end = self._snapper.point(self.millimetres(pointer), self.reach(pointer))
        self._snapper.guides += guides
        usual = self.preset.piece
        handle = (1 if end[0] >= x else -1), (1 if end[1] >= y else -1)
        (x0, x1), (y0, y1) = (
            sorted([x, x + handle[0] * usual.box[2]]),
            sorted([y, y + handle[1] * usual.box[3]]),
        )
        box = resized(
            (x0, y0, x1, y1), handle, end, in_proportion=presets.keeps_proportions(usual) != pointer.shift
        )
        (drag_x, drag_y), side = np.abs(np.subtract(self.millimetres(pointer), start)), box[2] - box[0]
        if usual.shape == "ellipse" and abs(drag_x - drag_y) < _NEARLY_ROUND * drag_x and not pointer.shift:
            top = box[1] if handle[1] > 0 else box[3] - side  # snapping must not make an oval of it
            box = box[0], top, box[2], top + side
        if self.preset.is_course and box[3] - box[1] < self.wall.settings.cell_height_mm:
            _, top, _, bottom = presets.usual_box(
                self.preset, self.wall, (x, y)
            )  # a level stroke gave no height
            box = box[0], y, box[2], y + bottom - top
        return arranging.kept_on(self.wall, [presets.in_box(self.preset, self.wall, box)])[0]

    def _place(self, piece: Piece | None) -> None:
        if piece and not self._shown:
            self.picked.preview_added([piece], self._over)
        self._rest()
        self.picked.commit("Add piece", select=not self._again)

    def _give_up(self) -> None:
        self.bench.brushes.set(tool=PICK)
        self._rest()

    def _follow_tool(self) -> None:
        if self.brush.tool != PLACE and self._start is None:
            self._rest()

    def _rest(self) -> None:
        self._piece = self._start = None
        self._shown, self._snapper.guides = False, []
