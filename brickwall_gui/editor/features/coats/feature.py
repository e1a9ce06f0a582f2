"""Plugs coats into the window. The panel is built when it is first seen, which keeps the start quick."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from brickwall_gui.editor.plugs import Context, Dock, Feature, Form
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.command import Command

if TYPE_CHECKING:
    from brickwall_gui.editor.features.coats.panel import CoatPanel


class Coats(QWidget):
    """What the dock holds."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)

    @cached_property
    def panel(self) -> "CoatPanel":
        from brickwall_gui.editor.features.coats.panel import CoatPanel

        panel = CoatPanel(self._context, self.weather)
        self._layout.addWidget(fields.scrolling(panel))
        self.setFocusProxy(panel.kinds["moss"])
        return panel

    def paintEvent(self, _event: QPaintEvent) -> None:
        # A tab behind another is shown, but never painted.
        if self._layout.isEmpty():
            QTimer.singleShot(0, self, lambda: self.panel)

    def weather(self) -> None:
        from brickwall_gui.editor.features.coats.weathering import ask_weather

        ask_weather(self._context.parent, self._context.session)


def feature(context: Context) -> Feature:
    coats = Coats(context)

    def sign() -> None:
        context.brushes.set(tool="text")
        context.brushes.take_up_coat("paint")
        context.canvas.setFocus()

    def form() -> Form:
        from brickwall_gui.editor.features.coats.form import DecalForm

        return DecalForm(context)

    commands = [
        Command(
            "weather",
            "&Weather This Wall…",
            "Ctrl+Alt+W",
            coats.weather,
            hint="Damp, streaks, grime and wear",
        ),
        Command("sign", "Paint a Si&gn", "", sign, hint="The text tool, with paint in hand"),
    ]
    return Feature(
        menus={"&Wall": [commands]},
        docks=[Dock("Coats", coats, "Shift+C", beside="Bonds")],
        forms={context.picked.decals: form},
    )
