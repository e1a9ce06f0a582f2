"""The docks around the canvas."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from brickwall_gui.editor.features.masonry.bonds import BondPanel
from brickwall_gui.editor.features.masonry.editing import Editing
from brickwall_gui.editor.features.masonry.materials import MaterialPanel
from brickwall_gui.editor.features.masonry.wall import WallPanel
from brickwall_gui.editor.state.brush import BrushHolder
from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.widgets import fields

_LEFT, _RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
_DOCKS = {"Bonds": (_LEFT, 228), "Materials": (_RIGHT, 304), "Wall": (_RIGHT, 304)}


class Panels:
    def __init__(
        self,
        window: QMainWindow,
        session: Session,
        brushes: BrushHolder,
        library: Library,
        units: Units,
        editing: Editing,
        resize: Callable[[], None],
    ) -> None:
        self.bonds = BondPanel(session, brushes, library)
        self.materials = MaterialPanel(session, brushes, library, units)
        self.wall = WallPanel(session, units, editing.reroll_wall, resize)
        panels = self.bonds, self.materials, fields.scrolling(self.wall)
        self.docks: dict[str, QDockWidget] = {}
        for (title, (area, width)), panel in zip(_DOCKS.items(), panels, strict=True):
            dock = self.docks[title] = QDockWidget(title, window)
            dock.setObjectName(title)
            dock.setWidget(panel)
            dock.setTitleBarWidget(QWidget())  # its tab names it
            dock.setMinimumWidth(width)
            window.addDockWidget(area, dock)
        window.setTabPosition(_RIGHT, QTabWidget.TabPosition.North)
        window.tabifyDockWidget(self.docks["Materials"], self.docks["Wall"])
        self.docks["Materials"].raise_()
        window.resizeDocks(
            list(self.docks.values()), [width for _, width in _DOCKS.values()], Qt.Orientation.Horizontal
        )

    def go_to(self, title: str) -> None:
        """Bring a dock into sight, also a closed one, and give it the keyboard."""
        self.docks[title].show()
        self.docks[title].raise_()
        first = {"Bonds": self.bonds.gallery, "Materials": self.materials.gallery}
        first.get(title, self.wall.sliders["coursing"].slider).setFocus()
