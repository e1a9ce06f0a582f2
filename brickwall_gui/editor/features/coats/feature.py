"""How coats plug into the window. The panel is built when it is first needed, which keeps the start quick."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from brickwall_gui.editor.features.coats.kit import TOOL, Kit, Way
from brickwall_gui.editor.features.coats.options import BarOptions
from brickwall_gui.editor.features.coats.tool import CoatTool
from brickwall_gui.editor.features.pieces.panel import Tab
from brickwall_gui.editor.plugs import Context, Dock, Feature, ToolEntry
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.command import Command

if TYPE_CHECKING:
    from brickwall_gui.editor.features.coats.panel import CoatPanel


class Coats(QWidget):
    """What the dock holds."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._tool = context, context.brushes.now.tool
        self.kit, self.bar = Kit(context.session, context.parent), BarOptions()
        self._tab = Tab(self)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        context.brushes.changed.connect(self._follow_tool)
        self.kit.changed.connect(context.toolbox.marks_changed)
        self.kit.changed.connect(context.canvas.tool_acted)

    @cached_property
    def panel(self) -> "CoatPanel":
        from brickwall_gui.editor.features.coats.panel import CoatPanel

        panel = CoatPanel(self._context, self.kit, self.weather)
        self._layout.addWidget(fields.scrolling(panel))
        self.bar.fill(self._context, self.kit)
        self.setFocusProxy(panel.kinds["moss"])
        return panel

    def paintEvent(self, _event: QPaintEvent) -> None:
        # A tab behind another is shown, but never painted.
        if self._layout.isEmpty():
            QTimer.singleShot(0, self, lambda: self.panel)

    def weather(self) -> None:
        from brickwall_gui.editor.features.coats.weathering import ask_weather

        ask_weather(self._context.parent, self._context.session)

    def sign(self) -> None:
        self.panel.take_up("paint")
        self.panel.choose_way("text")

    def mosaic(self) -> None:
        self.panel.take_up("mosaic")
        self.kit.set(way="picture")
        self.panel.picture.use.setCurrentIndex(0)
        self.panel.picture.browse()

    def _follow_tool(self) -> None:
        before, self._tool = self._tool, self._context.brushes.now.tool
        if self._tool == TOOL != before:
            self.panel.show()
            self._tab.come_forward()
        elif before == TOOL != self._tool:
            self._tab.step_back()
            if self.kit.now.way == "eraser":  # whoever comes back expects to paint
                self.kit.set(way="brush")


def _way_in_place_of(tool: str, way: Way, coats: Coats, context: Context) -> Command:
    """While a coat is in hand, a tool's button and key choose a way to paint it."""
    return Command(
        f"tool-{tool}",
        "",
        "",
        lambda: coats.panel.choose_way(way),
        enabled=lambda: context.brushes.now.tool == TOOL,
    )


def feature(context: Context) -> Feature:
    coats = Coats(context)
    commands = [
        Command(
            "weather",
            "&Weather This Wall…",
            "Ctrl+Alt+W",
            coats.weather,
            hint="Damp, streaks, grime and wear",
        ),
        Command("sign", "Paint a Si&gn", "", coats.sign, hint="Lettering in paint, finer than the bricks"),
        Command("mosaic", "&Mosaic from Picture…", "", coats.mosaic, hint="A picture colours whole bricks"),
    ]
    return Feature(
        overrides=[
            _way_in_place_of("eraser", "eraser", coats, context),
            _way_in_place_of(TOOL, "brush", coats, context),
        ],
        menus={"&Wall": [commands]},
        tools=[ToolEntry(TOOL, CoatTool(context.bench, coats.kit), "C", coats.bar, yields=True)],
        docks=[Dock("Coats", coats, "Shift+C")],
    )
