"""The coat tool: it paints into the chosen coat, in the way that the Coats panel says."""

from dataclasses import replace
from functools import partial
from math import atan2, cos, dist, pi, sin
from typing import Any

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from brickwall_gui.editor.features.coats import placing, stamps
from brickwall_gui.editor.features.coats.kit import SIZED_WAYS, Kit, Way
from brickwall_gui.editor.tools.base import Tool, Workbench
from brickwall_gui.editor.view.input import Key, Pointer
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.coat import KINDS, Coat
from brickwall_gui.wall.coats.edits import add_coat, change_coat, find_coat, paint_coat
from brickwall_gui.wall.coats.figures import Figure
from brickwall_gui.wall.coats.mosaic import lay_mosaic
from brickwall_gui.wall.coats.texture import TOP_LEVEL, SparseTexture
from brickwall_gui.wall.document import Edit
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.shapes import Point

_PLACING = "Click to place it, or drag a box. It can be dragged until your next edit."
_HINTS: dict[Way, str] = {
    "brush": "Drag to paint; Shift+click draws on in a line. [ and ] change the size.",
    "eraser": "Drag to rub it out. C paints it again, and B returns to the bricks.",
    "gradient": "Drag from where it is full to where it ends. Shift keeps it level; a selection bounds it.",
    "line": "Drag a line. Shift keeps it level, upright or diagonal.",
    "rectangle": "Drag a rectangle. Shift makes it square.",
    "ellipse": "Drag an ellipse. Shift makes it round.",
    "text": f"Type in the Coats panel. {_PLACING}",
    "picture": f"{_PLACING} The Coats panel chooses the picture.",
}
_LACKING = {"text": "Type in the Coats panel first.", "picture": "Choose a picture first."}
_TIPPED: tuple[Way, ...] = ("brush", "eraser")
_GROW: dict[int, int] = {Qt.Key.Key_BracketLeft: -1, Qt.Key.Key_BracketRight: 1}
_CLICK_PIXELS = 5  # a shorter drag is a click
_RESTING_PIXELS = 40  # round where a stamp was let go, the next one's ghost would look like a double
_DRAFT_LEVELS = 2  # by which a shape is coarser while it is being dragged
_LIGHTEST_RADIUS = 0.35  # of the full one, under a pen that barely touches


class CoatTool(Tool):
    """Its points are in millimetres."""

    label = "Coat Brush"

    def __init__(self, bench: Workbench, kit: Kit) -> None:
        super().__init__(bench)
        self._kit = kit
        self._start: Point | None = None  # None between gestures
        self._end: Point = (0, 0)
        self._stroked = False  # is `_end` where a stroke ended?
        self._pressure, self._erase = 1.0, False
        self._target = kit.target
        # By seed, the texture from before the gesture, once an edit has seen it.
        self._base: dict[int, SparseTexture] = {}
        self._last = placing.LastStamp(kit.session)
        self._moving: placing.Placed | None = None
        self._lifted = False  # what is being moved has been taken off the wall

    @property
    def hint(self) -> str:  # type: ignore[override]
        if not self._kit.session.wall.coats:
            return "Drag to grow moss. The Coats panel has dirt, paint, plaster, signs and more."
        way = self._kit.now.way
        return f"{self._kit.target.name}: {_HINTS[way]}" + " The right button removes." * (way != "eraser")

    def wants(self, key: Key) -> bool:
        return key.code in _GROW and not key.control

    def type_key(self, key: Key) -> None:
        self._kit.grow(_GROW[key.code])

    def press(self, pointer: Pointer) -> None:
        way = self._kit.now.way
        if way in ("text", "picture"):
            self.session.settle()  # the last one may still be on its way to the wall
        joins = pointer.shift and self._stroked and way in _TIPPED
        self._start = self._millimetres(pointer)
        self._end = self._end if joins else self._start
        self._target, self._base = self._kit.target, {}
        self._pressure, self._erase = pointer.pressure, pointer.erase or way == "eraser"
        self._moving, self._lifted = None if self._erase else self._placed_at(self._start), False
        if self._moving:
            self._target = self._moving.target
        if way in _TIPPED:
            self._dab(self._start, pointer.pressure)

    def drag(self, pointer: Pointer) -> None:
        point, way = self._millimetres(pointer), self._kit.now.way
        if self._start is None:
            return
        if way in _TIPPED:
            if point != self._end or pointer.pressure > self._pressure:
                self._dab(point, pointer.pressure)
            return
        self._end = _constrained(self._start, point, way) if pointer.shift else point
        if self._moving and self._is_drag and not self._lifted:
            self._lifted = True
            self._last.lift()
        elif way not in ("text", "picture") and self._is_drag:
            figure = self._shape(self._start)
            self.session.preview(
                self._edit(replace(figure, level=min(figure.level + _DRAFT_LEVELS, TOP_LEVEL)))
            )

    def release(self) -> None:
        now, label = self._kit.now, f"{'Remove ' * self._erase}{KINDS[self._target.kind].label}"
        if self._start is None:
            return
        if now.way in ("text", "picture"):
            if not (stamp := self._stamp):
                self.session.refused.emit(_LACKING[now.way])
            elif self._lifted or not self._moving:
                self._place(stamp, self._stamp_box(stamp, self._start), label)
        elif now.way not in _TIPPED:
            if self._is_drag:
                self.session.preview(self._edit(self._shape(self._start)))
            else:
                self.session.cancel()
        self._start, self._stroked = None, now.way in _TIPPED
        self._lifted = False
        self.session.commit(label)

    def cancel(self) -> None:
        self._start, self._lifted = None, False
        super().cancel()

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        now, start = self._kit.now, self._start
        if pointer is None:
            return
        if now.way in SIZED_WAYS:
            marker.circle(pointer.point, now.size_mm / self.wall.settings.cell_height_mm)
        elif now.way == "gradient" and start:
            line = QLineF(self._pixels(start), self._pixels(self._end))
            marker.drawing(QRectF(line.p1(), line.p2()).normalized(), partial(_draw_line, line))
        elif now.way in ("text", "picture") and (stamp := self._stamp):
            point = start or self._millimetres(pointer)
            if not (start and self._lifted) and (placed := self._placed_at(point)):
                self._outline(marker, placed.box)
                return
            if not start and QLineF(self._pixels(point), self._pixels(self._end)).length() < _RESTING_PIXELS:
                return
            box = self._stamp_box(stamp, point)
            area = QRectF(self._pixels(box[:2]), self._pixels(box[2:]))
            image = stamps.ghost(stamp, self._kit.target.rgb)

            def show(painter: QPainter) -> None:
                painter.setOpacity(0.7)
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(area, image)

            marker.drawing(area, show)
        elif start:
            self._outline(marker, (*start, *self._end))

    def _outline(self, marker: Marker, box: BoxMm) -> None:
        x, y = self.wall.settings.cell_width_mm, self.wall.settings.cell_height_mm
        marker.box((box[0] / x, box[1] / y, box[2] / x, box[3] / y), dashed=True)

    def _placed_at(self, point: Point) -> placing.Placed | None:
        if self._kit.now.way not in ("text", "picture"):
            return None
        return self._last.at(point, self._stamp, self._kit.target)

    def _place(self, stamp: stamps.Stamp, box: BoxMm, label: str) -> None:
        now, figure = self._kit.now, stamp.picture.figure(box)
        edit = self._edit(figure, mirror=False)
        if now.way == "picture" and now.materials and not self._erase:
            edit, label = partial(_lay_materials, figure=figure, materials=now.materials), "Mosaic"
        self._last.place(label, edit, None if self._erase else placing.Placed(stamp, box, self._target))

    @property
    def _is_drag(self) -> bool:
        moved = self._start and QLineF(self._pixels(self._start), self._pixels(self._end)).length()
        return (moved or 0) >= _CLICK_PIXELS

    @property
    def _stamp(self) -> stamps.Stamp | None:
        now = self._kit.now
        return stamps.lettered(now.lettering) if now.way == "text" else now.picture

    def _millimetres(self, pointer: Pointer) -> Point:
        return self.wall.box_mm(pointer.point * 2)[:2]

    def _pixels(self, point: Point) -> QPointF:
        settings = self.wall.settings
        cells = point[0] / settings.cell_width_mm, point[1] / settings.cell_height_mm
        return QPointF(*self.bench.viewport.to_pixels(*cells))

    def _dab(self, point: Point, pressure: float) -> None:
        now, pressures = self._kit.now, (self._pressure, pressure)
        first, last = (now.size_mm / 2 * (_LIGHTEST_RADIUS + (1 - _LIGHTEST_RADIUS) * p) for p in pressures)
        self.session.extend(
            self._edit(figures.stroke(self._end, point, (first, last), pressures, now.softness))
        )
        self._end, self._pressure = point, pressure

    def _shape(self, start: Point) -> Figure:
        now, end, wall = self._kit.now, self._end, self.wall
        if now.way == "gradient":
            return figures.gradient(
                start, end, wall.box_mm(self.session.selection or (0, 0, wall.width, wall.height))
            )
        if now.way == "line":
            return figures.stroke(start, end, (now.size_mm / 2,) * 2, (1, 1), now.softness)
        box = min(start[0], end[0]), min(start[1], end[1]), max(start[0], end[0]), max(start[1], end[1])
        return (figures.ellipse if now.way == "ellipse" else figures.rectangle)(box, now.softness)

    def _stamp_box(self, stamp: stamps.Stamp, start: Point) -> BoxMm:
        now = self._kit.now
        size = stamp.size_mm(now.letter_mm if now.way == "text" else now.picture_mm)
        if self._moving and self._lifted:
            return self._moving.moved(start, self._end)
        return placing.box_within(start, self._end, size) if self._is_drag else placing.box_round(start, size)

    def _edit(self, figure: Figure, *, mirror: bool = True) -> Edit:
        (width, height), copies, now = self.wall.size_mm, [figure], self._kit.now
        if mirror and self.brush.mirror_x:
            copies += [copy.mirrored(width, None) for copy in copies]
        if mirror and self.brush.mirror_y:
            copies += [copy.mirrored(None, height) for copy in copies]
        how: dict[str, Any] = {"amount": now.strength, "erase": self._erase, "wrap": now.way != "gradient"}
        return partial(_paint, target=self._target, copies=copies, bases=self._base, **how)


def _paint(
    draft: Draft,
    target: Coat,
    copies: list[Figure],
    bases: dict[int, SparseTexture],
    amount: float,
    erase: bool,
    wrap: bool,
) -> None:
    coat = find_coat(draft.wall, target.seed)
    if coat is None:
        if erase:
            return
        add_coat(draft, coat := target)
    elif not coat.visible:  # else the stroke would seem to do nothing
        change_coat(draft, coat.seed, visible=True)
    base = bases.setdefault(coat.seed, coat.texture)
    for figure in copies:
        paint_coat(draft, coat.seed, figure, amount, erase=erase, base=base, wrap=wrap)


def _lay_materials(draft: Draft, figure: Figure, materials: tuple[Material, ...]) -> None:
    from brickwall_gui.render.coats.substrate import face_colour

    cell_mm = draft.wall.settings.cell_width_mm, draft.wall.settings.cell_height_mm
    lay_mosaic(draft, figure, {material: face_colour(material, cell_mm) for material in materials})


def _constrained(start: Point, end: Point, way: Way) -> Point:
    """On the nearest diagonal for a box; for a line, also level or upright."""
    angle = atan2(end[1] - start[1], end[0] - start[0]) / (pi / 4)
    angle = (angle // 2 * 2 + 1 if way in ("rectangle", "ellipse") else round(angle)) * pi / 4
    return start[0] + dist(start, end) * cos(angle), start[1] + dist(start, end) * sin(angle)


def _draw_line(line: QLineF, painter: QPainter) -> None:
    for pen in (QPen(QColor(0, 0, 0, 150), 3), QPen(QColor("white"), 1)):
        painter.setPen(pen)
        painter.drawLine(line)
