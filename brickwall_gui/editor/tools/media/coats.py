"""A coat: an area is painted into it, except that text and pictures become decals, which stay editable."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from brickwall_gui.editor.tools.areas import Area, Drawing, Flood, Gradient, Polygon, Rectangle, Stroke, Text
from brickwall_gui.editor.tools.base import Workbench
from brickwall_gui.editor.tools.media.base import OUTSIDE_SELECTION, Medium
from brickwall_gui.editor.tools.media.objects import show_objects, with_mirror_images
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.coat import KINDS, Coat
from brickwall_gui.wall.coats.decal import Decal
from brickwall_gui.wall.coats.edits import add_coat, change_coat, find_coat, paint_coat
from brickwall_gui.wall.coats.figures import Figure, Picture
from brickwall_gui.wall.coats.pictures import usual_use
from brickwall_gui.wall.coats.texture import TOP_LEVEL, SparseTexture
from brickwall_gui.wall.document import Edit
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.picking import flood
from brickwall_gui.wall.pieces.arranging import piece_at, shifts_onto

_ROUGH_LEVELS = 2  # by which a figure is coarser while it is being dragged
_FLOOD_PIXELS = 2048  # a side, of the picture of flooded cells


class CoatMedium(Medium):
    def __init__(self, bench: Workbench, erase: bool) -> None:
        super().__init__(bench, erase)
        self._coat = self.brush.coat(self.wall)
        if erase and not self._coat.texture:  # then it is the weather's that is meant
            alike = (
                c for c in self.wall.coats[::-1] if c.kind == self._coat.kind and c.texture and not c.decal
            )
            self._coat = next(alike, self._coat)
        self._base: SparseTexture | None = None  # from before the gesture, once an edit has seen it
        self._finish: Callable[[], None] | None = None  # lays in full what is shown roughly
        self._last: Figure | None = None

    def add(self, stroke: Stroke) -> None:
        self.session.extend(self._edit(self._figure(stroke)))

    def show(self, area: Area | None) -> None:
        self._finish = None
        if area is None:
            self.cancel()
        elif isinstance(area, Text | Drawing) and not self.erase:
            show_objects(self, with_mirror_images(self, self._with_decal(area)))
        else:
            figure, wrap = self._figure(area), not isinstance(area, Gradient | Flood)
            self._finish = partial(self.session.preview, self._edit(figure, wrap))
            self.session.preview(self._edit(figure, wrap, _ROUGH_LEVELS))

    def commit(self, label: str, *, pick: bool = False) -> None:
        if self.bench.picked.editing:
            self.bench.picked.commit(label, select=pick)
            return
        if self._finish:
            self._finish()
        self.session.then(self._explain_no_change)
        self.session.commit(f"{'Remove ' * self.erase}{KINDS[self._coat.kind].label}")

    def cancel(self) -> None:
        self.bench.picked.cancel()
        super().cancel()

    def _with_decal(self, area: Text | Drawing) -> Coat:
        decal = self._decal(area)
        return Coat(
            kind=self._coat.kind,
            name="Sign" if isinstance(area, Text) else area.name,
            colour=self._coat.colour,
            strength=self.brush.strength,
            palette=decal.palette,
            decal=decal,
        )

    def _decal(self, area: Text | Drawing) -> Decal:
        if isinstance(area, Text):
            return Decal.of_lettering(area.lettering, self.box_mm(area))
        shows_colours = KINDS[self._coat.kind].shows_pictures and not self.erase
        use = self.brush.picture_use
        use = usual_use(area.picture) if use == "colours" and not shows_colours else use
        return Decal.of_picture(area.picture, self.box_mm(area), use)

    def _figure(self, area: Area) -> Figure:
        softness = self.brush.softness
        match area:
            case Stroke():
                first, last = (courses * self.cell_mm[1] / 2 for courses in area.diameters)
                ends = self.millimetres(area.start), self.millimetres(area.end)
                return figures.stroke(*ends, (first, last), area.pressures, softness, square=area.square)
            case Rectangle():
                return (figures.ellipse if area.rounded else figures.rectangle)(self.box_mm(area), softness)
            case Polygon():
                return figures.polygon([np.multiply(area.corners, self.cell_mm)], softness)
            case Gradient():
                return figures.gradient(
                    self.millimetres(area.start), self.millimetres(area.end), self.bounds_mm
                )
            case Flood():
                return self._flooded(area)
            case _:
                return self._decal(area).figure(())

    def _flooded(self, area: Flood) -> Figure:
        wall, cell = self.wall, self.wall.cell_at(*area.point)
        if (place := piece_at(wall, self.millimetres(area.point))) is not None:
            return figures.polygon(self.bench.picked.pieces.outline(wall.settings.pieces[place]))
        assert cell
        cells = np.zeros(wall.region.shape, np.uint8)
        cells.flat[flood(wall, *cell, self.bench.patterns())] = 255
        down, across = (max(_FLOOD_PIXELS // side, 1) for side in (wall.height, wall.width))
        cells = cells.repeat(down, 0).repeat(across, 1)
        cells[_under_pieces(wall, wall.width * across, wall.height * down)] = 0
        return Picture(cells[..., None]).figure((0, 0, *wall.size_mm))

    def _edit(self, figure: Figure, wrap: bool = True, coarser: int = 0) -> Edit:
        (width, height), copies = self.wall.size_mm, [figure]
        self._last = figure
        if self.brush.mirror_x:
            copies += [copy.mirrored(width, None) for copy in copies]
        if self.brush.mirror_y:
            copies += [copy.mirrored(None, height) for copy in copies]
        if self.session.selection:
            copies = [copy.within(self.bounds_mm) for copy in copies]
        copies = [replace(copy, level=min(copy.level + coarser, TOP_LEVEL)) for copy in copies]
        return partial(self._paint, copies=copies, wrap=wrap)

    def _paint(self, draft: Draft, copies: list[Figure], wrap: bool) -> None:
        copies = [copy for copy in copies if copy.box[0] < copy.box[2] and copy.box[1] < copy.box[3]]
        coat = find_coat(draft.wall, self._coat.seed)
        if not copies or (coat is None and self.erase):
            return
        if coat is None:
            add_coat(draft, coat := self._coat)
        elif not coat.visible:  # else the stroke would seem to do nothing
            change_coat(draft, coat.seed, visible=True)
        self._base = coat.texture if self._base is None else self._base
        for figure in copies:
            paint_coat(
                draft, coat.seed, figure, self.brush.strength, erase=self.erase, base=self._base, wrap=wrap
            )

    def _explain_no_change(self) -> None:
        if not self._last or self.session.document.gesture_changed_wall:
            return
        if not shifts_onto(self.wall, self._last.box, self.bounds_mm):
            if self.session.selection:
                self.session.refused.emit(OUTSIDE_SELECTION)
        elif self.erase and self.bench.picked.decals.meeting(self.wall, self._last.box):
            self.session.refused.emit("To rub at a sign or a picture, pick it (V) and choose Flatten.")
        elif self.erase:
            self.session.refused.emit(
                f"There is no {self._coat.name} there. The eraser takes what is in hand."
            )


def _under_pieces(wall: Wall, width: int, height: int) -> Mask:
    """The pixels of a picture of the whole wall that pieces cover. A flood stops at them."""
    import shapely  # slow to import
    from PIL import Image, ImageDraw

    from brickwall_gui.wall.pieces.outlines import polygons_of
    from brickwall_gui.wall.pieces.parts import footprint

    image, scale = Image.new("1", (width, height)), np.divide((width, height), wall.size_mm)
    shapes = [
        shapely.transform(footprint(piece), partial(np.add, shift))
        for piece in wall.settings.pieces
        for shift in shifts_onto(wall, piece.bounds, (0, 0, *wall.size_mm))
    ]
    # The widest first, as another may lie in its hole.
    for part in sorted(polygons_of(shapely.union_all(shapes)), key=lambda part: -part.envelope.area):
        for number, ring in enumerate(shapely.get_rings(part)):
            corners = shapely.get_coordinates(ring) * scale
            ImageDraw.Draw(image).polygon(corners.ravel().tolist(), fill=int(number == 0))
    return np.asarray(image)
