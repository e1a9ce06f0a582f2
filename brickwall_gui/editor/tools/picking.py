"""The pick tool: it picks things of any kind, and moves, resizes and reshapes those that allow it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import Qt

from brickwall_gui.editor.state.picked import Ref, Refs
from brickwall_gui.editor.tools.base import Tool, Workbench
from brickwall_gui.editor.tools.handles import Handle, handle_point, handles_of, resized
from brickwall_gui.editor.tools.overlay import Overlay, shown_shifts
from brickwall_gui.editor.view.input import Key, Pointer
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.wall.pieces import arranging
from brickwall_gui.wall.pieces.arranging import Loop, Pieces, box_round
from brickwall_gui.wall.pieces.piece import BoxMm, Piece
from brickwall_gui.wall.pieces.presets import is_coursed
from brickwall_gui.wall.pieces.snapping import Snapper, seat_of
from brickwall_gui.wall.shapes import Point

_MOST_CORNERS = 64  # with more, a polygon's corners get no handles
_OUTSET_PIXELS = 14  # keeps the box's handles off a polygon's corners
_LONG_NUDGE = 4
_Cursor = Qt.CursorShape


class Corner(NamedTuple):
    loop: int
    number: int


class PickTool(Tool):
    label = "Pick"
    hint = "Click a piece, a sign or a stone to pick it. Drag round pieces, or along a row of stones."

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.picked = bench.picked
        self._under: Ref | None = None  # the thing under the pointer
        self._grip: Corner | Handle | None = None  # the handle under the pointer
        self._hovered_on: object = None
        # The gesture under way.
        self._follow: Callable[[Pointer], None] | None = None
        self._click: Callable[[], None] | None = None  # what it does if the pointer never moves
        self._pressed_on: Refs = ()  # the picked thing that the last press was on
        self._step = ""  # its name in the history
        self._start: Point = (0, 0)
        self._moving = False
        self._originals: tuple[Any, ...] = ()
        self._in_proportion = False  # do they usually keep it?
        self._snapper = Snapper(self.wall, ())
        self._band: BoxMm | None = None
        self._readout = ""

    @property
    def advice(self) -> str:
        if not self.picked.refs:
            return self.hint
        if self.picked.has_parts:
            return "Shift adds stones; a drag does a row. Choose a material, R to re-roll, Del to knock out."
        if self._loops():
            return (
                "Drag a round handle to move a corner. Double-click a side to add one, a corner to remove it."
            )
        fills = (
            " A bond or material fills it. Click again for a stone."
            if self.picked.of(self.picked.pieces)
            else ""
        )
        return f"Drag to move or resize; Ctrl suspends snapping. Arrows nudge.{fills}"

    def cursor(self) -> Qt.CursorShape:
        if isinstance(self._grip, Corner):
            return _Cursor.CrossCursor
        if self._grip:
            x, y = self._grip
            slanted = _Cursor.SizeFDiagCursor if x == y else _Cursor.SizeBDiagCursor
            return slanted if x and y else _Cursor.SizeHorCursor if x else _Cursor.SizeVerCursor
        return _Cursor.SizeAllCursor if self._under and self._under.kind.movable else _Cursor.ArrowCursor

    def hover(self, pointer: Pointer | None) -> None:
        self._grip = self._under = None
        self._hovered_on = self._scene
        if pointer:
            point = self.millimetres(pointer)
            self._grip = next((grip for grip, at in self._grips() if self.grabs(point, at)), None)
            self._under = self._thing_at(point, pointer.shift) if self.cell_under(pointer) else None

    def press(self, pointer: Pointer) -> None:
        self.finish()
        self.session.settle()
        self.hover(pointer)
        self._start, self._moving, self._follow, self._click = self.millimetres(pointer), False, None, None
        picked, under, before = self.picked, self._under, self.picked.refs
        self._pressed_on = before if before == (under,) else ()
        if under in before and not pointer.erase and not isinstance(self._grip, Corner):
            within = [ref for ref in picked.meeting(self._start * 2) if ref.kind.is_part]
            alone = within if before == (under,) and within else [under]
            self._click = partial(picked.select, set(before) - {under} if pointer.shift else alone)
        elif under not in before and (pointer.erase or not self._grip):
            picked.select([*before * pointer.shift, *([] if under is None else [under])])
        if pointer.erase:
            self._click = partial(picked.menu_wanted.emit, self._start)
        elif isinstance(self._grip, Corner):
            self._step, self._follow = "Move corner", partial(self._move_corner, self._grip)
        elif self._grip:
            self._step, self._follow = "Resize {}", partial(self._resize, self._grip)
        elif under is not None and picked.movable:
            self._step, self._follow = "Move {}", self._move
        else:
            self._follow = partial(self._gather, before * pointer.shift, picked.has_parts and under in before)
        own = {ref.id for ref in picked.refs if ref.kind is picked.pieces}
        others = (piece for place, piece in enumerate(self.wall.settings.pieces) if place not in own)
        self._originals, self._snapper = picked.things, Snapper(self.wall, others)
        self._in_proportion = picked.keeps_proportions

    def drag(self, pointer: Pointer) -> None:
        if self._follow and (self._moving or self.is_drag(self._start, self.millimetres(pointer))):
            self._moving = True
            self._follow(pointer)

    def release(self) -> None:
        click = None if self._moving else self._click
        self.picked.commit(self._step)
        self._rest()
        if click:
            click()

    def cancel(self) -> None:
        self.picked.cancel()
        self._rest()

    def finish(self) -> None:
        if self.unfinished:
            with self.session.gesturing():
                self.release()

    def double_click(self, pointer: Pointer) -> bool:
        self.finish()
        if self._pressed_on and self.picked.has_parts:  # the first click went on to one of its stones
            self.picked.select(self._pressed_on)
        self.hover(pointer)
        if pointer.shift or not self.picked.refs:
            return False
        if self._add_or_remove_corner(self.millimetres(pointer)):
            return True
        if self._under in self.picked.refs and self._under.kind.lettering(self.picked.find(self._under)):
            self.picked.typing_wanted.emit()
            return True
        return False

    def wants(self, key: Key) -> bool:
        idle = bool(self.picked.refs) and not self._follow
        return idle and (bool(key.step and self.picked.movable) or key.code == Qt.Key.Key_Escape)

    def type_key(self, key: Key) -> None:
        with self.session.gesturing():
            if key.step:
                self._nudge(key.step, key)
            elif self.unfinished:
                self.cancel()
            else:
                self.picked.select(())

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        overlay, things = Overlay(marker), self.picked.things
        if not self._follow and self._hovered_on != self._scene:
            self.hover(pointer)  # a command has changed what lies under the pointer
        if not self._follow and self._under is not None and self._under not in self.picked.refs:
            overlay.outlines([self._under], "white")
        if self._band:
            overlay.box(self._band)
        overlay.outlines(self.picked.refs)
        if not self.picked.movable or None in things:
            return
        box = box_round(things)
        overlay.guides(self._snapper.guides)
        if len(things) > 1 or any(piece.shape != "rectangle" for piece in _pieces(things)):
            for x, y in shown_shifts(self.bench.viewport, box):
                overlay.box((box[0] + x, box[1] + y, box[2] + x, box[3] + y))
        for corners in (False, True):
            points = [at for grip, at in self._grips() if isinstance(grip, Corner) == corners]
            overlay.handles(points, round_ones=corners)
        if self._readout:
            overlay.readout(
                self._readout, self.millimetres(pointer) if pointer else handle_point(box, (0, 1))
            )

    @property
    def _scene(self) -> object:
        return self.wall.settings.pieces, id(self.wall.coats), self.picked.refs

    def _thing_at(self, point: Point, adding: bool) -> Ref | None:
        """The uppermost thing. Its part instead, if parts are being added or one of its own is picked."""
        picked = self.picked
        there = picked.meeting(point * 2)
        if adding and picked.refs and not picked.has_parts:
            there = [ref for ref in there if not ref.kind.is_part]
        if len(there) > 1 and there[-1].kind.is_part and picked.has_parts:
            kind, which = picked.refs[-1]
            if adding or there[-1] in picked.refs or there[0] in picked.meeting(kind.point_of(which) * 2):
                return there[-1]
        return next(iter(there), None)

    def _rest(self) -> None:
        self._follow = self._click = self._band = None
        self._readout, self._snapper.guides, self._moving = "", [], False
        if self.unfinished:
            self.unfinished, self.session.document.resting_label = False, None

    def _loops(self) -> list[Loop]:
        """The contours of the one selected polygon, if it has few enough corners to drag."""
        pieces = _pieces(self.picked.things) if len(self.picked.refs) == 1 else ()
        simple = len(pieces) == 1 and pieces[0].shape == "polygon" and pieces[0].points <= _MOST_CORNERS
        return arranging.loops_of(pieces[0]) if simple and not pieces[0].text else []

    def _grips(self) -> list[tuple[Corner | Handle, Point]]:
        """Every handle, at each place where it is shown."""
        if not self.picked.movable or None in self.picked.things:
            return []
        box, loops, pixel_mm = box_round(self.picked.things), self._loops(), self.bench.pixel_mm()
        grips: list[tuple[Corner | Handle, Point]] = [
            (Corner(loop, number), (x, y))
            for loop, corners in enumerate(loops)
            for number, (x, y) in enumerate(corners.tolist())
        ]
        grips += handles_of(box, pixel_mm, _OUTSET_PIXELS * pixel_mm * bool(loops)).items()
        shifts = shown_shifts(self.bench.viewport, box)
        return [(grip, (x + across, y + down)) for grip, (x, y) in grips for across, down in shifts]

    def _dragged(self, point: Point, pointer: Pointer) -> Point:
        """Where the drag so far takes a point."""
        x, y = self.millimetres(pointer)
        return point[0] + x - self._start[0], point[1] + y - self._start[1]

    def _move(self, pointer: Pointer) -> None:
        shift, box = self._dragged((0, 0), pointer), box_round(self._originals)
        axes = [int(abs(shift[1]) > abs(shift[0]))] if pointer.shift else [0, 1]
        if not pointer.control:  # what spans the wall goes on spanning it
            sides = self.wall.size_mm
            axes = [axis for axis in axes if abs(box[axis + 2] - box[axis] - sides[axis]) > 1] or axes
        things = arranging.moved(self._originals, shift[0] * (0 in axes), shift[1] * (1 in axes))
        coursed = any(map(is_coursed, _pieces(things)))
        pull = self._snapper.shift(_seat(things), self.reach(pointer), axes, coursed=coursed)
        self._show(arranging.moved(things, *pull), self.place_of)

    def _resize(self, handle: Handle, pointer: Pointer) -> None:
        box = box_round(self._originals)
        axes = [axis for axis in (0, 1) if handle[axis]]
        rise = _seat(self._originals)[1] - box[1] if handle == (0, -1) else 0
        x, y = self._dragged(handle_point(box, handle), pointer)
        x, y = self._snapper.point((x, y + rise), self.reach(pointer), axes)
        point = x, y - rise
        usually = all(handle) and self._in_proportion
        box = resized(box, handle, point, in_proportion=usually != pointer.shift)
        self._show(arranging.fitted(self._originals, box), self.size_of)

    def _move_corner(self, corner: Corner, pointer: Pointer) -> None:
        [piece] = self._originals
        loops = arranging.loops_of(piece)
        x, y = loops[corner.loop][corner.number].tolist()
        point = self._snapper.point(self._dragged((x, y), pointer), self.reach(pointer))
        loops[corner.loop][corner.number] = point
        self._show((arranging.with_loops(piece, loops),), self.size_of)

    def _add_or_remove_corner(self, point: Point) -> bool:
        if not (loops := self._loops()):
            return False
        [piece] = self.picked.things
        if isinstance(self._grip, Corner):
            loop, number = self._grip
            if len(loops[loop]) > 3:
                loops[loop] = np.delete(loops[loop], number, axis=0)
                self.picked.alter("Remove corner", [arranging.with_loops(piece, loops)])
            return True
        for x, y in shown_shifts(self.bench.viewport, piece.bounds):
            here = point[0] - x, point[1] - y
            for loop, corners in enumerate(loops):
                number, nearest = arranging.nearest_on(corners, here)
                if self.grabs(here, nearest):
                    loops[loop] = np.insert(corners, number + 1, nearest, axis=0)
                    self.picked.alter("Add corner", [arranging.with_loops(piece, loops)])
                    return True
        return False

    def _gather(self, kept: Refs, only_parts: bool, pointer: Pointer) -> None:
        """Whole things in the box that is dragged out; if there are none, the parts along its diagonal."""
        end = self.millimetres(pointer)
        (x0, x1), (y0, y1) = map(sorted, zip(self._start, end, strict=True))
        only_parts |= any(ref.kind.is_part for ref in kept)
        wholes = [] if only_parts else [*kept, *self.picked.meeting((x0, y0, x1, y1))]
        self._band = None if only_parts else (x0, y0, x1, y1)
        self.picked.select(wholes or [*kept, *self.picked.along(self._start, end)])

    def _nudge(self, step: tuple[int, int], key: Key) -> None:
        """A run of nudges is one step of the history."""
        settings = self.wall.settings
        x, y = (1.0, 1.0) if key.control else (settings.cell_width_mm / 2, settings.cell_height_mm)
        times = _LONG_NUDGE if key.shift else 1
        self.unfinished, self._step = True, "Nudge"
        self.session.document.resting_label = self._step
        self._show(
            arranging.moved(self.picked.things, step[0] * x * times, step[1] * y * times), self.place_of
        )

    def _show(self, things: Sequence[Any], describe: Callable[[BoxMm], str]) -> None:
        things = arranging.kept_on(self.wall, things)
        self._readout = describe(box_round(things))
        if _geometry(things) != _geometry(self.picked.things):
            self.picked.preview(things)


def _pieces(things: Sequence[object]) -> Pieces:
    return tuple(thing for thing in things if isinstance(thing, Piece))


def _seat(things: Sequence[Any]) -> BoxMm:
    """The box by which things snap."""
    return seat_of(things) if len(_pieces(things)) == len(things) else box_round(things)


def _geometry(things: Sequence[Any]) -> object:
    return [thing.box for thing in things], [piece.contours for piece in _pieces(things)]
