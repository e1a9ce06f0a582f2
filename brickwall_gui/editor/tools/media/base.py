"""What all media share."""

from math import copysign

from brickwall_gui.editor.tools.areas import Area, Drawing, Rectangle, Stroke, Text
from brickwall_gui.editor.tools.base import Workbench
from brickwall_gui.editor.tools.overlay import Overlay
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.shapes import Point

OUTSIDE_SELECTION = "Only the selection takes paint. Esc deselects."


class Medium:
    """Serves one gesture: any number of `add`s or of `show`s, then `commit` or `cancel`.

    It obeys the mirrors and the selection, and with `erase` it takes away.
    """

    def __init__(self, bench: Workbench, erase: bool) -> None:
        self.bench, self.session, self.brush, self.erase = bench, bench.session, bench.brushes.now, erase

    @property
    def wall(self) -> Wall:
        return self.session.wall

    @property
    def cell_mm(self) -> Point:
        return self.wall.settings.cell_width_mm, self.wall.settings.cell_height_mm

    @property
    def bounds_mm(self) -> BoxMm:
        """The selection, or else the wall."""
        return self.wall.box_mm(self.session.selection or (0, 0, self.wall.width, self.wall.height))

    def add(self, stroke: Stroke) -> None:
        """Go on with a stroke."""
        raise NotImplementedError

    def show(self, area: Area | None) -> None:
        """Make this the whole gesture so far. It may stay rough until `commit`."""
        raise NotImplementedError

    def commit(self, label: str, *, pick: bool = False) -> None:
        """With `pick`, an object that the gesture made is picked."""
        raise NotImplementedError

    def cancel(self) -> None:
        self.session.cancel()

    def snapped(self, point: Point, reach_mm: float) -> Point:
        """Where a corner comes to rest."""
        return point

    def outline(self, marker: Marker, area: Area) -> None:
        """Show where an area lies, beyond what the tool draws."""
        if isinstance(area, Stroke) and area.square:
            (x, y), half = self.millimetres(area.end), area.courses * self.cell_mm[1] / 2
            Overlay(marker).box((x - half, y - half, x + half, y + half))
        elif isinstance(area, Rectangle | Text | Drawing):
            Overlay(marker).box(self.box_mm(area))

    def extent_mm(self, area: Area) -> Point | None:
        if not isinstance(area, Rectangle | Text | Drawing):
            return None
        left, top, right, bottom = self.box_mm(area)
        return right - left, bottom - top

    def millimetres(self, point: Point) -> Point:
        return point[0] * self.cell_mm[0], point[1] * self.cell_mm[1]

    def box_mm(self, area: Rectangle | Text | Drawing) -> BoxMm:
        if not isinstance(area, Rectangle):
            return area.box_mm(self.cell_mm)
        (x0, y0), (x1, y1) = self.millimetres(area.start), self.millimetres(area.end)
        if area.regular:
            side = max(abs(x1 - x0), abs(y1 - y0))
            x1, y1 = x0 + copysign(side, x1 - x0), y0 + copysign(side, y1 - y0)
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
