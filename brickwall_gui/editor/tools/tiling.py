"""Tools for one junction at a time: placing a tile, and dragging a joint."""

from functools import partial
from math import floor

import numpy as np
from PySide6.QtCore import Qt

from brickwall_gui.editor.tools.areas import Stroke
from brickwall_gui.editor.tools.base import Tool, Workbench
from brickwall_gui.editor.tools.media.cells import CellMedium
from brickwall_gui.editor.tools.painting import BrushTool
from brickwall_gui.editor.view.input import Pointer
from brickwall_gui.editor.view.marks import GOOD, PIN, WARNING, Marker
from brickwall_gui.wall.bonding.joints import Joint, nearest_joint, pin
from brickwall_gui.wall.bonding.tiles import fits, fixed_sides, joint_lines
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.model import FREE, Indices
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.shapes import Point, Stencil

_MOST_PINS_SHOWN = 2000


class _TileMedium(CellMedium):
    def __init__(self, bench: Workbench, erase: bool) -> None:
        super().__init__(bench, erase)
        self.what = Paint(Mode.AUTOMATIC) if erase else Paint(Mode.HAND, self.brush.material, self.brush.tile)

    def images(self, stencil: Stencil) -> list[Stencil]:
        """Tiles lie half a cell over in a centred wall, so their mirror images lie a whole one back."""
        first, *mirrored = super().images(stencil)
        back = round(2 * self.wall.tile_offset)
        axes = [(1, 0)] * self.brush.mirror_x + [(0, 1)] * self.brush.mirror_y + [(1, 1)]
        pairs = zip(mirrored, axes, strict=False)
        return [first, *(Stencil(each.x - back * x, each.y - back * y, each.mask) for each, (x, y) in pairs)]

    def dab(self, cells: Indices) -> None:
        what, news = self.what, list[str]()

        def lay(draft: Draft) -> None:
            wall = draft.wall
            if what.mode is Mode.AUTOMATIC:
                paint(draft, cells[wall.region.flat[cells]], what)
                return
            released = wall.released.copy()
            paint(draft, cells, what)
            if wall.released.flat[cells].any():
                news.append("That tile does not fit here, so other bricks were laid. N picks one that fits.")
            elif (wall.released & ~released).any():
                news.append("Hand-laid bricks beside that tile were re-laid to meet it. H shows them.")

        def report() -> None:
            for words in news:
                self.session.refused.emit(words)

        self.session.extend(lay, len(cells))
        self.session.then(report)


class TileTool(BrushTool):
    has_tip = False
    label = "Single tile"
    hint = "Click to lay the chosen tile. N picks the next one that fits; right button frees the cell."

    def medium_for(self, pointer: Pointer) -> CellMedium:
        return _TileMedium(self.bench, pointer.erase)

    def stroke(self, start: Point, end: Point, pressures: Point = (1, 1)) -> Stroke:
        return Stroke(self._among_tiles(start), self._among_tiles(end), 1)

    def cell_under(self, pointer: Pointer) -> tuple[int, int] | None:
        return super().cell_under(Pointer(self._among_tiles(pointer.point)))

    def _among_tiles(self, point: Point) -> Point:
        return point[0] - self.wall.tile_offset, point[1] - self.wall.tile_offset

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        if pointer is None or (cell := self.cell_under(pointer)) is None:
            return
        x, y = (floor(each) + self.wall.tile_offset for each in self._among_tiles(pointer.point))
        colour = GOOD if fits(self.brush.tile, fixed_sides(self.wall, *cell)) else WARNING
        marker.box((x, y, x + 1, y + 1))
        lines = joint_lines(self.brush.tile)
        marker.lines([((x + a[0], y + a[1]), (x + b[0], y + b[1])) for a, b in lines], colour, 2)


class JointTool(Tool):
    label = "Drag joint"
    hint = (
        "Drag a joint: it stays pinned there (blue) and the bricks around it adapt. Right button lets it go."
    )

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._joint: Joint | None = None
        self._shift: Point = (0, 0)  # from the original to the repeat under the pointer
        self._grip: Point = (0, 0)
        self._colour: int | None = None

    def cursor(self) -> Qt.CursorShape:
        if self._joint is None:
            return super().cursor()
        return Qt.CursorShape.SplitHCursor if self._joint.upright else Qt.CursorShape.SplitVCursor

    def hover(self, pointer: Pointer | None) -> None:
        self._joint = None
        if pointer is not None and (cell := self.cell_under(pointer)):
            self._shift = pointer.cell[0] - cell[0], pointer.cell[1] - cell[1]
            self._joint = nearest_joint(
                self.wall, (pointer.point[0] - self._shift[0], pointer.point[1] - self._shift[1])
            )

    def press(self, pointer: Pointer) -> None:
        self._colour = None
        self.hover(pointer)
        if self._joint:
            # Take hold of the joint where it is, so that it does not jump to the pointer.
            (x, y), _ = self._joint.ends(self.wall)
            self._grip = pointer.point[0] - x, pointer.point[1] - y
        self.drag(pointer)

    def drag(self, pointer: Pointer) -> None:
        if self._joint is None:
            return
        target = pointer.point[0] - self._grip[0], pointer.point[1] - self._grip[1]
        colour = FREE if pointer.erase else self._joint.colour_towards(target)
        if colour != self._colour:
            self._colour = colour
            self.session.preview(partial(pin, joint=self._joint, colour=colour))

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        wall, viewport = self.wall, marker.viewport
        left, top = (max(int(value), 0) for value in viewport.to_cells(0, 0))
        right, bottom = (
            max(int(value) + 2, 0) for value in viewport.to_cells(viewport.width, viewport.height)
        )
        for upright, pins in ((True, wall.pinned_horizontal), (False, wall.pinned_vertical)):
            held = np.flatnonzero((seen := pins[top:bottom, left:right]) != FREE)[:_MOST_PINS_SHOWN].tolist()
            joints = (Joint(upright, left + at % seen.shape[1], top + at // seen.shape[1]) for at in held)
            marker.lines([joint.ends(wall) for joint in joints], PIN, 2)
        if self._joint is not None:
            (x0, y0), (x1, y1), (x, y) = *self._joint.ends(wall), self._shift
            marker.lines([((x0 + x, y0 + y), (x1 + x, y1 + y))], width=3)
