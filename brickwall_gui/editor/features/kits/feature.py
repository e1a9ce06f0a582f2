"""The Kit menu, the tabs, and the names of the panels that the repeat view shows."""

from collections.abc import Callable
from functools import partial
from math import floor
from typing import get_args

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from brickwall_gui.editor.features.kits.breaks import BreakBar
from brickwall_gui.editor.features.kits.managing import Managing
from brickwall_gui.editor.features.kits.tabs import COMMON, PanelTabs
from brickwall_gui.editor.plugs import Context, Feature
from brickwall_gui.editor.view.canvas import WallView
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.wall.kits.rows import panel_at
from brickwall_gui.wall.kits.starting import Ready
from brickwall_gui.wall.shapes import Point

_LABEL_MARGIN = 4


def feature(context: Context) -> Feature:
    managing, canvas = Managing(context), context.canvas

    def on_panel(name: str, label: str, run: Callable[[], None]) -> Command:
        return Command(f"{name}-panel", label, "", run, enabled=lambda: managing.open_name)

    start = Command(
        "make-kit",
        "Make a &Kit",
        "",
        managing.start,
        hint="A plain, a window and a door panel that fit side by side in any order",
        enabled=lambda: not managing.kit,
    )
    adding = [
        Command(
            f"add-{ready.replace(' ', '-')}-panel",
            ready.title(),
            "",
            partial(managing.add, ready),
            enabled=lambda: any(context.session.wall.periods_mm),
        )
        for ready in get_args(Ready)
    ]
    changing = [
        on_panel("rename", "&Rename…", managing.rename),
        on_panel("duplicate", "&Duplicate", managing.duplicate),
        on_panel("move-left", "Move L&eft", partial(managing.move, -1)),
        on_panel("move-right", "Move R&ight", partial(managing.move, 1)),
        on_panel("remove", "Re&move", managing.remove),
    ]
    stepping = [
        Command(f"{name}-panel", label, keys, partial(managing.step, step), enabled=lambda: managing.kit)
        for name, label, keys, step in (
            ("next", "&Next Panel", "Ctrl+PgDown", 1),
            ("previous", "&Previous Panel", "Ctrl+PgUp", -1),
        )
    ]
    in_all = Command(
        "in-all-panels",
        "Picked Is in A&ll Panels",
        "",
        managing.toggle_common,
        enabled=lambda: managing.open_name and managing.chosen,
        checked=lambda: managing.chosen_is_common,
    )
    tabs, bar = PanelTabs(context, managing, adding, changing), BreakBar(context, managing)
    bar.found.connect(tabs.mark_broken)

    def open_neighbour(point: Point) -> bool:
        wall, (across, down) = context.session.wall, canvas.viewport.copies
        x, y = floor(point[0] / wall.width), floor(point[1] / wall.height)
        if not (wall.kit and abs(x) <= across and abs(y) <= down) or panel_at(wall, x, y) == wall.kit.open:
            return False
        managing.open(panel_at(wall, x, y))
        return True

    canvas.takes_press = open_neighbour
    return Feature(
        menus={
            "&Wall": [[start]],
            "&Wall/Kit Pane&ls": [changing, stepping, [in_all]],
            "&Wall/Kit Pane&ls/&Add": [adding],
        },
        headers=[tabs],
        bars=[bar],
        marks=[bar.draw, partial(_name_panels, canvas)],
    )


def _name_panels(canvas: WallView, marker: Marker) -> None:
    view, wall = canvas.viewport, canvas.viewport.wall
    if not (wall.kit and any(view.copies)):
        return
    font = canvas.font()
    font.setPointSizeF(font.pointSizeF() * marker.pixel_ratio)

    def paint(area: QRectF, name: str, is_open: bool, painter: QPainter) -> None:
        painter.fillRect(area, canvas.palette().highlight() if is_open else QColor(0, 0, 0, 160))
        painter.setFont(font)
        painter.setPen(QColor("white"))
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter, name)

    for (x, y), origin in zip(view.steps, view.origins, strict=True):
        place = panel_at(wall, x, y)
        name = COMMON if place is None else wall.kit.panels[place].name
        size = QFontMetricsF(font).size(0, name)
        area = QRectF(0, 0, size.width() + 2 * _LABEL_MARGIN, size.height())
        # Over the row where there is room, so that it hides no stone.
        above = -size.height() if not view.copies[1] else size.height()
        area.moveCenter(QPointF(origin[0] + view.size[0] / 2, origin[1] + above))
        marker.drawing(area, partial(paint, area, name, x == y == 0))
