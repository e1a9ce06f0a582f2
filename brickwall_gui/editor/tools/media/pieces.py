"""Masonry or a hole with an exact edge: an area becomes a piece."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np
from msgspec.structs import replace

from brickwall_gui.editor.tools.areas import Area, Drawing, Polygon, Rectangle, Stroke, Text
from brickwall_gui.editor.tools.base import Workbench
from brickwall_gui.editor.tools.media.base import OUTSIDE_SELECTION, Medium
from brickwall_gui.editor.tools.media.objects import show_objects, with_mirror_images
from brickwall_gui.editor.tools.overlay import Overlay
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.errors import BadInput
from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.coats.pictures import Use, as_mask
from brickwall_gui.wall.pieces import arranging, restyling
from brickwall_gui.wall.pieces.arranging import LEAST_SIDE_MM, Loop
from brickwall_gui.wall.pieces.lettered import lettered
from brickwall_gui.wall.pieces.piece import AUTOMATIC, HOLE, STONE, Piece
from brickwall_gui.wall.pieces.snapping import Snapper
from brickwall_gui.wall.shapes import Point

if TYPE_CHECKING:
    from shapely import Geometry

_LETTER_LIFT_MM = 20.0
_TOLERANCE_MM = 1.0  # between a curve and its polygon


class PieceMedium(Medium):
    """shapely is imported late: it is slow to import, and many walls have no pieces."""

    def __init__(self, bench: Workbench, erase: bool) -> None:
        super().__init__(bench, erase)
        self._swept: Geometry | None = None  # by the stroke so far

    @cached_property
    def _snapper(self) -> Snapper:
        return Snapper(self.wall, self.wall.settings.pieces)

    def add(self, stroke: Stroke) -> None:
        import shapely

        swept = self._sweep(stroke)
        self._swept = swept if self._swept is None else shapely.union(self._swept, swept)
        self._show_shape(self._swept, "Stroke")

    def show(self, area: Area | None) -> None:
        import shapely

        match area:
            case Stroke():
                self._show_shape(self._sweep(area), "Line")
            case Polygon():
                shape = shapely.make_valid(shapely.Polygon(np.multiply(area.corners, self.cell_mm)))
                self._show_shape(shape, "Polygon")
            case Rectangle():
                [piece] = arranging.fitted([self._blank()], self.box_mm(area))
                self._show_plain(replace(piece, shape="ellipse" if area.rounded else "rectangle"))
            case Text():
                piece = self._blank()
                if piece.fill == AUTOMATIC:  # a letter is too thin to hold stones, so it is one
                    piece = replace(piece, fill=STONE, lift=_LETTER_LIFT_MM)
                piece = lettered(piece, area.lettering, self.box_mm(area))
                show_objects(self, with_mirror_images(self, piece))
            case Drawing():
                self._show_drawing(area)
            case _:
                show_objects(self, ())

    def commit(self, label: str, *, pick: bool = False) -> None:
        self.bench.picked.commit(label, select=pick)

    def cancel(self) -> None:
        self.bench.picked.cancel()

    def snapped(self, point: Point, reach_mm: float) -> Point:
        x, y = self._snapper.point(self.millimetres(point), reach_mm)
        return x / self.cell_mm[0], y / self.cell_mm[1]

    def outline(self, marker: Marker, area: Area) -> None:
        super().outline(marker, area)
        if isinstance(area, Rectangle | Polygon):
            Overlay(marker).guides(self._snapper.guides)

    def _blank(self, name: str = "") -> Piece:
        """What is in hand, in stones of the material's own size if it has one."""
        what, settings = self.brush.hole() if self.erase else self.brush.paint(), self.wall.settings
        filling = restyling.filling_of(what) or HOLE
        laying = (filling == AUTOMATIC and self.brush.material.laying) or settings
        return Piece(
            name=name,
            box=(0, 0, 1, 1),
            material=what.material.name if what.material and filling != HOLE else "",
            brick=(laying.cell_width_mm, laying.cell_height_mm),
            coursing=laying.coursing,
        ).filled(filling)

    def _sweep(self, stroke: Stroke) -> "Geometry":
        import shapely

        tips = [
            shapely.Point(self.millimetres(end)).buffer(
                courses * self.cell_mm[1] / 2, quad_segs=8, cap_style="square" if stroke.square else "round"
            )
            for end, courses in zip((stroke.start, stroke.end), stroke.diameters, strict=True)
        ]
        return shapely.GeometryCollection(tips).convex_hull

    def _show_plain(self, piece: Piece) -> None:
        """A rectangle or an ellipse stays one, unless the selection cuts it."""
        from brickwall_gui.wall.pieces.parts import footprint

        pieces = with_mirror_images(self, piece) if min(piece.box[2:]) >= LEAST_SIDE_MM else []
        inside = ((np.subtract(each.bounds, self.bounds_mm) * (1, 1, -1, -1)).min() > -1 for each in pieces)
        if self.session.selection and not all(inside):
            self._show_shape(footprint(piece), piece.shape.title())
        else:
            show_objects(self, pieces)

    def _show_shape(self, shape: "Geometry", name: str) -> None:
        """With its mirror images, of which those that meet become one piece."""
        import shapely
        from shapely.affinity import scale

        from brickwall_gui.wall.pieces.outlines import polygons_of

        middle = self.wall.size_mm[0] / 2, self.wall.size_mm[1] / 2
        for mirrored, factors in ((self.brush.mirror_x, (-1, 1)), (self.brush.mirror_y, (1, -1))):
            shape = shapely.union(shape, scale(shape, *factors, origin=middle)) if mirrored else shape
        if (
            self.session.selection
            and (shape := shapely.intersection(shape, shapely.box(*self.bounds_mm))).is_empty
        ):
            self.session.refused.emit(OUTSIDE_SELECTION)
        pieces = [
            arranging.with_loops(
                self._blank(name), [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(part)]
            )
            for part in polygons_of(shapely.simplify(shape, _TOLERANCE_MM))
            if not part.is_empty
        ]
        show_objects(self, [piece for piece in pieces if min(piece.box[2:]) >= LEAST_SIDE_MM])

    def _show_drawing(self, area: Drawing) -> None:
        try:
            loops = _traced(area.picture, self.brush.picture_use)
        except BadInput as error:
            self.session.refused.emit(f"{area.name}: {error}.")
            return
        box = self.box_mm(area)
        placed = [loop * np.subtract(box[2:], box[:2]) + box[:2] for loop in loops]
        show_objects(self, with_mirror_images(self, arranging.with_loops(self._blank(area.name), placed)))


@lru_cache(2)
def _traced(picture: Picture, use: Use) -> Sequence[Loop]:
    """The outline of what is drawn, in shares of the whole picture."""
    from PIL import Image

    from brickwall_gui.files.contours import trace
    from brickwall_gui.files.masks import HALF, MaskImage

    levels = as_mask(picture, use).pixels[..., 0]
    contours = trace(MaskImage.of(Image.fromarray(levels)), invert=False).contours
    columns, rows = (np.flatnonzero((levels >= HALF).any(axis)) for axis in (0, 1))
    corner, size = np.array([columns[0], rows[0]]), np.array([np.ptp(columns), np.ptp(rows)]) + 1
    return [(np.reshape(each, (-1, 2)) * size + corner) / levels.shape[::-1] for each in contours]
