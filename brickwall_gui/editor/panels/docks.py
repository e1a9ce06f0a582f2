"""The docks around the canvas. Their panels are built only once the wall is on screen."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from brickwall_gui.editor.panels import fields
from brickwall_gui.editor.state.brush import BrushHolder
from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.state.session import Session

_LEFT, _RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
_DOCKS = {"Bonds": (_LEFT, 228), "Materials": (_RIGHT, 304), "Wall": (_RIGHT, 304)}


class Panels:
    def __init__(self, window: QMainWindow, session: Session, brushes: BrushHolder, library: Library) -> None:
        self._session, self._brushes, self._library = session, brushes, library
        self.docks: dict[str, QDockWidget] = {}
        for title, (area, width) in _DOCKS.items():
            dock = self.docks[title] = QDockWidget(title, window)
            dock.setObjectName(title)
            dock.setWidget(QWidget())
            dock.setTitleBarWidget(QWidget())  # its tab names it
            dock.setMinimumWidth(width)
            window.addDockWidget(area, dock)
        window.setTabPosition(_RIGHT, QTabWidget.TabPosition.North)
        window.tabifyDockWidget(self.docks["Materials"], self.docks["Wall"])
        self.docks["Materials"].raise_()
        window.resizeDocks(
            list(self.docks.values()), [width for _, width in _DOCKS.values()], Qt.Orientation.Horizontal
        )

    def fill(self, reroll: Callable[[], None], resize: Callable[[], None]) -> None:
        from brickwall_gui.editor.panels.bonds import BondPanel
        from brickwall_gui.editor.panels.materials import MaterialPanel
        from brickwall_gui.editor.panels.wall import WallPanel

        self.bonds = BondPanel(self._session, self._brushes, self._library)
        self.materials = MaterialPanel(self._session, self._brushes, self._library)
        self.wall = WallPanel(self._session, reroll, resize)
        for dock, panel in zip(
            self.docks.values(), (self.bonds, self.materials, fields.scrolling(self.wall)), strict=True
        ):
            empty = dock.widget()
            dock.setWidget(panel)
            if empty:
                empty.deleteLater()

    def go_to(self, title: str) -> None:
        """Bring a dock into sight, also a closed one, and give it the keyboard."""
        self.docks[title].show()
        self.docks[title].raise_()
        first = {"Bonds": self.bonds.gallery, "Materials": self.materials.gallery}
        first.get(title, self.wall.sliders["coursing"].slider).setFocus()
