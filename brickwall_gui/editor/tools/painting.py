"""The tools that lay the brush's paint, and the eyedropper that takes it up."""

from functools import partial
from math import atan2, copysign, cos, hypot, pi, sin

import numpy as np

from brickwall_gui.editor.state.session import LARGE_EDIT_CELLS
from brickwall_gui.editor.tools.base import Tool, Workbench
from brickwall_gui.editor.view.footprints import brick_outline
from brickwall_gui.editor.view.input import Pointer
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.limits import MAX_CELLS
from brickwall_gui.wall import shapes
from brickwall_gui.wall.bonding.bonds import Bond, Weave
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.model import Indices, Mask, Wall
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.picking import flood, paint_at
from brickwall_gui.wall.pieces.arranging import piece_at
from brickwall_gui.wall.pieces.restyling import paint_on_piece, pour
from brickwall_gui.wall.shapes import Point, Stencil

_SNAP_ANGLE = pi / 12
_MOST_BRICKS_OUTLINED = 4000  # past this a brick is a few pixels, and its cell serves as well


def size_mm(wall: Wall, box: shapes.Box) -> tuple[float, float]:
    left, top, right, bottom = wall.box_mm(box)
    return right - left, bottom - top


def _inside(box: shapes.Box, x: Indices, y: Indices) -> Mask:
    return (box[0] <= x) & (x < box[2]) & (box[1] <= y) & (y < box[3])


def _within(box: shapes.Box | None, cells: Indices, width: int) -> Indices:
    if box is None:
        return cells
    y, x = np.divmod(cells, width)
    return cells[_inside(box, x, y)]


class PaintingTool(Tool):
    has_tip = False  # does the brush's size and shape apply?

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.what = Paint(Mode.HOLE)
        self.start: Point = (0, 0)

    @property
    def aspect(self) -> float:
        return self.wall.settings.cell_width_mm / self.wall.settings.cell_height_mm

    def press(self, pointer: Pointer) -> None:
        self.what, self.start = self.paint_for(pointer), self.near_wall(pointer.point)
        self.explain_miss(pointer)
        self.drag(pointer)

    def release(self) -> None:
        self.session.then(self._explain_no_change)
        super().release()

    def _explain_no_change(self) -> None:
        """Red clay painted on red clay would make the tool seem broken."""
        what, on_wall = self.what, self.wall.cell_at(*self.start)
        if (
            what.material
            and on_wall
            and not (self.session.document.gesture_changed_wall or self.session.selection)
        ):
            self.session.refused.emit(
                f"That is {what.material.name} in this bond already. Choose another material or bond."
                if what.mode in (Mode.AUTOMATIC, Mode.HAND)
                else "Nothing there to change."
            )

    def explain_miss(self, pointer: Pointer) -> None:
        """A forgotten selection, perhaps out of sight, would make the tool seem broken."""
        if self.session.selection and not len(self.cells(self.footprint(pointer.point))):
            self.session.refused.emit("Only the selection takes paint. Esc deselects.")

    def paint_for(self, pointer: Pointer) -> Paint:
        return self.brush.hole() if pointer.erase else self.brush.paint()

    def near_wall(self, point: Point) -> Point:
        """Zoomed far out, a drag can span millions of cells that are nowhere near the wall."""
        reach_x, reach_y = (min(side + 256, MAX_CELLS) for side in (self.wall.width, self.wall.height))
        x, y = point
        return min(max(x, -reach_x), self.wall.width + reach_x), min(
            max(y, -reach_y), self.wall.height + reach_y
        )

    def images(self, stencil: Stencil) -> list[Stencil]:
        return stencil.mirrored(self.wall, self.brush.mirror_x, self.brush.mirror_y)

    def cells(self, stencil: Stencil) -> Indices:
        """What a stencil paints: with its mirror images, and only in the selection if there is one."""
        cells = shapes.cells_of(self.wall, self.images(stencil), wrap=self.bench.viewport.repeat)
        return _within(self.session.selection, cells, self.wall.width)

    def stroke(self, start: Point, end: Point) -> Stencil:
        return shapes.stroke(start, end, self.brush.courses, self.aspect, square=self.brush.square)

    def footprint(self, point: Point) -> Stencil:
        """What a click would paint."""
        if self.has_tip:
            return self.stroke(point, point)
        return shapes.rectangle(shapes.box_between(point, point))

    def outline(self, marker: Marker, stencil: Stencil, what: Paint) -> None:
        """Show what will change: whole bricks, unless the paint cuts them along the cells."""
        toothed = self.wall.settings.hole_edges == "toothed" if what.toothed is None else what.toothed
        cuts = (
            not toothed if what.mode is Mode.HOLE else what.mode is Mode.HAND and isinstance(what.bond, Weave)
        )
        for image in self.images(stencil):
            if image.mask.size > _MOST_BRICKS_OUTLINED:
                marker.outline(image)
            elif not (part := self._paintable(image)).mask.any():
                continue
            elif cuts:
                marker.outline(part)
            else:
                marker.lines(brick_outline(self.wall, part))

    def _paintable(self, stencil: Stencil) -> Stencil:
        """The part of a stencil that is on the wall and in the selection."""
        wall, (x0, y0, x1, y1) = self.wall, stencil.box
        x, y = np.arange(x0, x1), np.arange(y0, y1)[:, None]
        if self.bench.viewport.repeat:
            x = x % wall.width if wall.settings.seamless_x else x
            y = y % wall.height if wall.settings.seamless_y else y
        box = self.session.selection or (0, 0, wall.width, wall.height)
        return Stencil(x0, y0, stencil.mask & _inside(box, x, y))

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        if pointer is not None:
            self.outline(marker, self.footprint(pointer.point), self.paint_for(pointer))
            if self.has_tip and not self.brush.square:
                marker.circle(pointer.point, self.brush.courses)


class BrushTool(PaintingTool):
    has_tip = True
    label = "Brush"
    hint = "Drag to paint. Right button makes a hole, [ and ] change the size, Shift+click draws on."

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._last: Point | None = None
        self._painted = np.zeros(0, np.bool_)

    def press(self, pointer: Pointer) -> None:
        self._last = self._last if pointer.shift else None
        self._painted = np.zeros(self.wall.region.size, np.bool_)
        super().press(pointer)

    def drag(self, pointer: Pointer) -> None:
        point = self.near_wall(pointer.point)
        cells = self.cells(self.stroke(self._last or point, point))
        # Once a stroke for each cell: a re-roll would otherwise flicker under a resting brush.
        cells = cells[~self._painted[cells]]
        self._last, self._painted[cells] = point, True
        if len(cells):
            self.dab(cells)

    def dab(self, cells: Indices) -> None:
        self.session.extend(partial(paint, cells=cells, what=self.what), len(cells))


class ShapeTool(PaintingTool):
    """Lays its shape live while it is dragged. A very large one shows as an outline until it is let go."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._shape: Stencil | None = None
        self._laid = False

    def shape(self, end: Point, constrain: bool) -> Stencil:
        raise NotImplementedError

    def drag(self, pointer: Pointer) -> None:
        before, shape = self._shape, self.shape(self.near_wall(pointer.point), pointer.shift)
        if before is not None and before.box == shape.box and np.array_equal(before.mask, shape.mask):
            return
        self._shape, self._laid = shape, int(np.count_nonzero(shape.mask)) <= LARGE_EDIT_CELLS
        if self._laid:
            self._lay(shape)
        else:
            self.session.cancel()

    def release(self) -> None:
        if self._shape is not None and not self._laid:
            self._lay(self._shape)
        self._shape = None
        super().release()

    def cancel(self) -> None:
        self._shape = None
        super().cancel()

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        if self._shape is None:
            super().draw(marker, pointer)
        else:
            self.outline(marker, self._shape, self.what)

    def extent_mm(self) -> tuple[float, float] | None:
        return None if self._shape is None else size_mm(self.wall, self._shape.box)

    def _lay(self, shape: Stencil) -> None:
        cells = self.cells(shape)
        self.session.preview(partial(paint, cells=cells, what=self.what), len(cells))


class LineTool(ShapeTool):
    has_tip = True
    label = "Line"
    hint = "Drag a line as thick as the brush. Shift snaps the angle; right button makes a hole."

    def shape(self, end: Point, constrain: bool) -> Stencil:
        if constrain:
            run_x, run_y = (end[0] - self.start[0]) * self.aspect, end[1] - self.start[1]
            angle, length = round(atan2(run_y, run_x) / _SNAP_ANGLE) * _SNAP_ANGLE, hypot(run_x, run_y)
            end = self.start[0] + length * cos(angle) / self.aspect, self.start[1] + length * sin(angle)
        return self.stroke(self.start, end)


class RectangleTool(ShapeTool):
    label = "Rectangle"
    hint = "Drag from corner to corner. Shift makes a square; right button makes a hole."

    def box(self, end: Point, constrain: bool) -> shapes.Box:
        if constrain:
            run_x, run_y = end[0] - self.start[0], end[1] - self.start[1]
            # The height follows the width in whole cells, which are the coarser steps.
            bricks = round(max(abs(run_x), abs(run_y) / self.aspect)) + 1
            courses = max(round(bricks * self.aspect), 1)
            end = self.start[0] + copysign(bricks - 1, run_x), self.start[1] + copysign(courses - 1, run_y)
        return shapes.box_between(self.start, self.near_wall(end))

    def shape(self, end: Point, constrain: bool) -> Stencil:
        return shapes.rectangle(self.box(end, constrain))


class EllipseTool(RectangleTool):
    label = "Ellipse"
    hint = "Drag from corner to corner. Shift makes a circle; right button makes a hole."

    def shape(self, end: Point, constrain: bool) -> Stencil:
        return shapes.ellipse(self.box(end, constrain))


class BucketTool(PaintingTool):
    label = "Bucket fill"
    hint = "Click to fill a connected area of one material and bond. Right button makes it a hole."

    def press(self, pointer: Pointer) -> None:
        if not self.cell_under(pointer):
            return
        self.explain_miss(pointer)
        what, patterns, box = self.paint_for(pointer), self.bench.patterns(), self.session.selection
        if (place := piece_at(self.wall, self.millimetres(pointer))) is not None:
            self.session.extend(partial(pour, places=[place], what=what))
            return
        starts = self.cells(self.footprint(pointer.point))

        def fill(draft: Draft) -> None:
            filled = np.zeros(draft.wall.region.size, np.bool_)
            for y, x in zip(*np.divmod(starts, draft.wall.width), strict=True):
                filled[flood(draft.wall, x, y, patterns)] = True
            paint(draft, _within(box, np.flatnonzero(filled), draft.wall.width), what)

        self.session.extend(fill, self.wall.region.size)


class EyedropperTool(Tool):
    label = "Eyedropper"
    hint = "Click to take up a material and bond. Ctrl+click does this with any painting tool."

    def drag(self, pointer: Pointer) -> None:
        cell = self.cell_under(pointer)
        if cell is None:
            return
        on_piece = paint_on_piece(self.wall, self.millimetres(pointer))
        found = on_piece or paint_at(self.wall, *cell, self.bench.patterns())
        self.bench.brushes.set(
            mode=found.mode,
            toothed=self.brush.toothed if found.toothed is None else found.toothed,
            material=found.material or self.brush.material,
            bond=found.bond if isinstance(found.bond, Bond) else self.brush.bond,
            tile=found.bond if isinstance(found.bond, tuple) else self.brush.tile,
        )
