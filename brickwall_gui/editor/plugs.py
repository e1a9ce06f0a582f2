"""How a feature plugs into the window: the `Context` that it gets, and the `Feature` that it gives back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QFormLayout, QWidget

from brickwall_gui.editor.state.brush import BrushHolder
from brickwall_gui.editor.state.kinds import Kind
from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.state.picked import Picked
from brickwall_gui.editor.state.preferences import Preferences
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.tools.base import Tool, Workbench
from brickwall_gui.editor.tools.toolbox import Toolbox
from brickwall_gui.editor.view.canvas import WallView
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.editor.view.stage import Stage
from brickwall_gui.editor.view.status import Status
from brickwall_gui.editor.widgets.command import Command, Menus
from brickwall_gui.wall.shapes import Point

# Given what is dragged and where it is, in cells: what a drop would do, or None if it is not ours.
# It is also asked while the drag hovers, so the work belongs in what it returns.
DropHandler = Callable[[QMimeData, Point], Callable[[], object] | None]
# What a drop returns when, on a closer look, it leaves the thing to the next feature.
DECLINED = object()


@dataclass(frozen=True)
class Context:
    parent: QWidget  # for dialogs, and to own QObjects
    session: Session
    brushes: BrushHolder
    library: Library
    preferences: Preferences
    units: Units
    bench: Workbench  # what a tool is made with
    toolbox: Toolbox
    picked: Picked
    canvas: WallView
    stage: Stage
    status: Status
    run: Callable[[str], None]  # a command by its name, whichever feature has it

    def let_go(self) -> None:
        """Before another panel shows: what is picked or in hand would be another thing there."""
        self.canvas.finish()
        self.picked.select(())
        self.brushes.set(coat_seed=None)

    def open_panel(self, place: int | None) -> None:
        self.let_go()
        self.session.open_panel(place)


@dataclass(frozen=True)
class ToolEntry:
    name: str  # of its icon too, and `Brush.tool` while it is in use
    tool: Tool
    keys: str = ""
    options: QWidget | None = None  # in the bar above the canvas


@dataclass(frozen=True)
class Dock:
    """A panel, as a tab on the left beside "Bonds" or on the right beside "Materials"."""

    title: str
    panel: QWidget
    keys: str = ""
    beside: str = "Materials"


class Form(QWidget):
    """A part of the inspector."""

    def __init__(self) -> None:
        super().__init__()
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(6, 0, 6, 3)
        self.rows.setVerticalSpacing(3)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def refresh(self) -> None:
        """Show what is picked, of which some is of its kind."""


@dataclass(frozen=True)
class Feature:
    menus: Menus = field(default_factory=dict)
    # While it is enabled, each runs in place of the editor's command of the same name.
    overrides: Sequence[Command] = ()
    tools: Sequence[ToolEntry] = ()
    docks: Sequence[Dock] = ()
    # What makes the inspector's form for a kind of thing. A new kind is then picked too, over the others.
    forms: Mapping[Kind[Any], Callable[[], Form]] = field(default_factory=dict)
    marks: Sequence[Callable[[Marker], None]] = ()  # drawn over the wall, whatever the tool
    headers: Sequence[QWidget] = ()  # lie above the canvas and the 3D view
    bars: Sequence[QWidget] = ()  # float over the bottom of the wall
    drops: Sequence[DropHandler] = ()  # a later feature is asked before an earlier
    may_close: Callable[[], bool] = lambda: True
    closed: Callable[[], None] = lambda: None
