"""Masonry or a hole with its edge along the bricks: an area paints the cells whose middles it holds."""

from dataclasses import replace
from functools import lru_cache, partial
from math import ceil, copysign, floor

import numpy as np

from brickwall_gui.editor.state.session import LARGE_EDIT_CELLS
from brickwall_gui.editor.tools.areas import (
    LETTER_GAP_CELLS,
    Area,
    Drawing,
    Flood,
    Gradient,
    Polygon,
    Rectangle,
    Stroke,
    Text,
)
from brickwall_gui.editor.tools.base import Workbench, near_wall
from brickwall_gui.editor.tools.media.base import OUTSIDE_SELECTION, Medium
from brickwall_gui.editor.view.footprints import brick_outline
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.limits import MAX_CELLS
from brickwall_gui.masonry.probing import outline_at, points_along
from brickwall_gui.masonry.retouching import brick_cell, shares_its_cell
from brickwall_gui.wall import shapes
from brickwall_gui.wall.bonding.bonds import Weave
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.figures import Figure
from brickwall_gui.wall.coats.pictures import as_mask
from brickwall_gui.wall.lettering import Lettering, typeset
from brickwall_gui.wall.model import Indices, Mask
from brickwall_gui.wall.paint import Mode, paint
from brickwall_gui.wall.picking import flood
from brickwall_gui.wall.pieces.arranging import piece_at, with_loops
from brickwall_gui.wall.pieces.piece import HOLE, Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.pieces.restyling import pour
from brickwall_gui.wall.shapes import Box, Point, Stencil

_MOST_BRICKS_OUTLINED = 4000  # past this a brick is a few pixels, and its cell serves as well


class CellMedium(Medium):
    """A very large area shows as an outline until it is committed."""

    def __init__(self, bench: Workbench, erase: bool) -> None:
        super().__init__(bench, erase)
        self.what = self.brush.hole() if erase else self.brush.paint()
        self._painted: Mask | None = None  # by the stroke so far
        self._shown: Stencil | None = None
        self._waits = False  # what is shown is yet to be laid
        self._met_wall = self._met_selection = False
        self._erases = self._has_cut = False  # has the smallest eraser begun, and did it make a piece?

    @property
    def aspect(self) -> float:
        return self.cell_mm[0] / self.cell_mm[1]

    def add(self, stroke: Stroke) -> None:
        if self._painted is None:
            self._painted = np.zeros(self.wall.region.size, np.bool_)
        if self._takes_bricks(stroke):
            self._erase_bricks(stroke)
            return
        cells = self._cells(self.stencil(stroke))
        # Once a stroke for each cell: a re-roll would otherwise flicker under a resting brush.
        cells = cells[~self._painted[cells]]
        self._painted[cells] = True
        if len(cells):
            self.dab(cells)

    def dab(self, cells: Indices) -> None:
        self.session.extend(partial(paint, cells=cells, what=self.what), len(cells))

    def show(self, area: Area | None) -> None:
        if isinstance(area, Flood):
            self._flood(area)
            return
        before, self._shown = self._shown, self.stencil(area) if area else None
        shown = self._shown
        if before and shown and before.box == shown.box and np.array_equal(before.mask, shown.mask):
            return
        self._waits = shown is not None and int(np.count_nonzero(shown.mask)) > LARGE_EDIT_CELLS
        if shown and not self._waits:
            self._lay(shown)
        else:
            self.session.cancel()

    def commit(self, label: str, *, pick: bool = False) -> None:
        if self._shown and self._waits:
            self._lay(self._shown)
        self.session.then(self._explain_no_change)
        self.session.commit(label)

    def outline(self, marker: Marker, area: Area) -> None:
        """Round what will change: whole bricks, unless the paint cuts them along the cells."""
        if isinstance(area, Gradient):
            return
        if isinstance(area, Stroke) and area.start == area.end and self._takes_bricks(area):
            if cell := brick_cell(self.wall, self.millimetres(area.end)):
                for image in self.images(shapes.rectangle(shapes.box_between(cell, cell))):
                    marker.lines(brick_outline(self.wall, self._paintable(image)))
            return
        what = self.what
        toothed = self.wall.settings.hole_edges == "toothed" if what.toothed is None else what.toothed
        cuts = (
            not toothed if what.mode is Mode.HOLE else what.mode is Mode.HAND and isinstance(what.bond, Weave)
        )
        for image in self.images(self.stencil(area)):
            if image.mask.size > _MOST_BRICKS_OUTLINED:
                marker.outline(image)
            elif not (part := self._paintable(image)).mask.any():
                continue
            elif cuts:
                marker.outline(part)
            else:
                marker.lines(brick_outline(self.wall, part))

    def extent_mm(self, area: Area) -> Point | None:
        if not self._shown or isinstance(area, Gradient):
            return None
        return self.millimetres((self._shown.mask.shape[1], self._shown.mask.shape[0]))

    def stencil(self, area: Area) -> Stencil:
        match area:
            case Stroke():
                courses = max(round(max(area.diameters)), 1)
                return shapes.stroke(area.start, area.end, courses, self.aspect, square=area.square)
            case Rectangle():
                return (shapes.ellipse if area.rounded else shapes.rectangle)(self._box(area))
            case Polygon():
                return self._sampled(figures.polygon([np.multiply(area.corners, self.cell_mm)]))
            case Text():
                mask, (x, y) = _letters(area.lettering, max(round(area.courses), 1), self.aspect), area.middle
                return Stencil(round(x - mask.shape[1] / 2), round(y - mask.shape[0] / 2), mask)
            case Drawing():
                return self._sampled(as_mask(area.picture, self.brush.picture_use).figure(self.box_mm(area)))
            case Gradient():
                ends = self.millimetres(area.start), self.millimetres(area.end)
                return self._sampled(figures.gradient(*ends, self.bounds_mm), scattered=True)
            case Flood():
                return shapes.rectangle(shapes.box_between(area.point, area.point))

    def images(self, stencil: Stencil) -> list[Stencil]:
        return stencil.mirrored(self.wall, self.brush.mirror_x, self.brush.mirror_y)

    def _takes_bricks(self, stroke: Stroke) -> bool:
        return self.erase and round(stroke.courses) <= 1

    def _erase_bricks(self, stroke: Stroke) -> None:
        """A cell holds parts of several bricks. The smallest eraser takes the one that it touches, whole."""
        self.session.settle()
        points = points_along(self.wall, self.millimetres(stroke.start), self.millimetres(stroke.end))
        if not self._erases and len(points) == 1 and shares_its_cell(self.wall, points[0]):
            self._cut_out(points[0])
        self._erases = True
        points = [point for point in points if not (self._has_cut and piece_at(self.wall, point) is not None)]
        bricks = filter(None, (brick_cell(self.wall, point) for point in points))
        cells = [self._cells(shapes.rectangle(shapes.box_between(cell, cell))) for cell in bricks]
        if cells:
            hole = replace(self.what, toothed=True)
            self.session.extend(partial(paint, cells=np.unique(np.concatenate(cells)), what=hole))

    def _cut_out(self, point: Point) -> None:
        """A hole in the cell would take two bricks, so the hole of one alone is a piece."""
        if self.session.selection or self.brush.mirror_x or self.brush.mirror_y:
            return
        hole = with_loops(Piece(name="Erased brick", box=(0, 0, 1, 1)), outline_at(self.wall, point)).filled(
            HOLE
        )
        self.session.extend(lambda draft: set_pieces(draft, (hole, *draft.wall.settings.pieces)))
        self._has_cut = True
        self.session.refused.emit("In this bond the hole of one brick is a piece. Pick it (V) to delete it.")

    def _box(self, area: Rectangle) -> Box:
        (x, y), end = area.start, area.end
        if area.regular:
            run_x, run_y = end[0] - x, end[1] - y
            # The height follows the width in whole cells, which are the coarser steps.
            bricks = round(max(abs(run_x), abs(run_y) / self.aspect)) + 1
            courses = max(round(bricks * self.aspect), 1)
            end = x + copysign(bricks - 1, run_x), y + copysign(courses - 1, run_y)
        return shapes.box_between(area.start, near_wall(self.wall, end))

    def _sampled(self, figure: Figure, *, scattered: bool = False) -> Stencil:
        """The cells that a figure covers by half. Or `scattered`, as many as the share that it covers."""
        left, top, right, bottom = np.divide(figure.box, self.cell_mm * 2).clip(-MAX_CELLS, 2 * MAX_CELLS)
        x0, y0 = round(left), round(top)
        x, y = np.arange(x0, max(round(right), x0 + 1)), np.arange(y0, max(round(bottom), y0 + 1))[:, None]
        cover = figure.shade((x + 0.5) * self.cell_mm[0], (y + 0.5) * self.cell_mm[1], min(self.cell_mm))
        least = np.random.default_rng(self.what.seed).random(cover.shape[:2]) if scattered else 0.5
        return Stencil(x0, y0, cover[..., -1] > least)

    def _cells(self, stencil: Stencil) -> Indices:
        """What a stencil paints: with its mirror images, and only in the selection if there is one."""
        cells = shapes.cells_of(self.wall, self.images(stencil), wrap=self.bench.wraps())
        selected = _within(self.session.selection, cells, self.wall.width)
        self._met_wall |= bool(len(cells))
        self._met_selection |= bool(len(selected))
        return selected

    def _lay(self, stencil: Stencil) -> None:
        cells = self._cells(stencil)
        self.session.preview(partial(paint, cells=cells, what=self.what), len(cells))

    def _flood(self, area: Flood) -> None:
        what, patterns, box = self.what, self.bench.patterns(), self.session.selection
        if (place := piece_at(self.wall, self.millimetres(area.point))) is not None:
            self.session.extend(partial(pour, places=[place], what=what))
            return
        starts = self._cells(self.stencil(area))

        def fill(draft: Draft) -> None:
            filled = np.zeros(draft.wall.region.size, np.bool_)
            for y, x in zip(*np.divmod(starts, draft.wall.width), strict=True):
                filled[flood(draft.wall, x, y, patterns)] = True
            paint(draft, _within(box, np.flatnonzero(filled), draft.wall.width), what)

        self.session.extend(fill, self.wall.region.size)

    def _explain_no_change(self) -> None:
        """A forgotten selection, or red clay painted on red clay, would make the tool seem broken."""
        what = self.what
        if not self._met_wall or self.session.document.gesture_changed_wall:
            return
        if not self._met_selection:
            self.session.refused.emit(OUTSIDE_SELECTION)
        elif what.material:
            self.session.refused.emit(
                f"That is {what.material.name} in this bond already. Choose another material or bond."
                if what.mode in (Mode.AUTOMATIC, Mode.HAND)
                else "Nothing there to change."
            )

    def _paintable(self, stencil: Stencil) -> Stencil:
        """The part of a stencil that is on the wall and in the selection."""
        wall, (x0, y0, x1, y1) = self.wall, stencil.box
        x, y = np.arange(x0, x1), np.arange(y0, y1)[:, None]
        if self.bench.wraps():
            x = x % wall.width if wall.settings.seamless_x else x
            y = y % wall.height if wall.settings.seamless_y else y
        box = self.session.selection or (0, 0, wall.width, wall.height)
        return Stencil(x0, y0, stencil.mask & _inside(box, x, y))


@lru_cache(4)
def _letters(lettering: Lettering, courses: int, aspect: float) -> Mask:
    """Letters whose capitals are `courses` cells high, true to their shape on cells of this aspect."""
    letters = typeset(replace(lettering, spacing=LETTER_GAP_CELLS * aspect / courses))
    left, top, right, bottom = letters.box
    right = min(right, left + MAX_CELLS * aspect / courses)
    first = floor(top * courses + 0.25)  # in whole courses from the baseline
    last = min(ceil(bottom * courses - 0.25), first + MAX_CELLS)
    mask = letters.coverage(courses / aspect, courses, (left, first / courses, right, last / courses)) >= 128
    inked = np.flatnonzero(mask.any(0))
    return mask[:, inked[0] : inked[-1] + 1] if len(inked) else mask


def _inside(box: Box, x: Indices, y: Indices) -> Mask:
    return (box[0] <= x) & (x < box[2]) & (box[1] <= y) & (y < box[3])


def _within(box: Box | None, cells: Indices, width: int) -> Indices:
    if box is None:
        return cells
    y, x = np.divmod(cells, width)
    return cells[_inside(box, x, y)]
