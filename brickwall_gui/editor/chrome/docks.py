"""The panels on both sides of the canvas. A tab comes to the front only when the artist asks for it."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from brickwall_gui.editor.plugs import Dock
from brickwall_gui.editor.widgets.command import Command

_LEFT, _RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
_SIDES = {"Bonds": (_LEFT, 228), "Materials": (_RIGHT, 304)}  # by first tab, with the width
_INSPECTOR_SHARE = 0.55  # of the window’s height; the materials stay in sight above it
_HIGHEST_INSPECTOR = 520


class Docks:
    def __init__(self, window: QMainWindow, docks: list[Dock], inspector: QWidget) -> None:
        self._window, self._docks = window, docks
        self.named = {dock.title: self._holder(dock.title, dock.panel) for dock in docks}
        for dock in docks:
            (area, width), holder, first = (
                _SIDES[dock.beside],
                self.named[dock.title],
                self.named[dock.beside],
            )
            holder.setMinimumWidth(width)
            window.addDockWidget(area, holder)
            window.setTabPosition(area, QTabWidget.TabPosition.North)
            if holder is not first:
                window.tabifyDockWidget(first, holder)
            first.raise_()
            window.resizeDocks([first], [width], Qt.Orientation.Horizontal)
        self._inspector = self._holder("Inspector", inspector)
        window.addDockWidget(_RIGHT, self._inspector, Qt.Orientation.Vertical)

    def commands(self) -> list[Command]:
        return [
            Command(
                f"panel-{dock.title.lower()}",
                f"{dock.title} Panel",
                dock.keys,
                partial(self._go_to, dock),
                mid_stroke=True,
            )
            for dock in self._docks
        ]

    def show_inspector(self, shown: bool) -> None:
        """Under the right-hand tabs, so that no tab has to give way to it."""
        if self._inspector.isHidden() == shown:
            self._inspector.setVisible(shown)
            height = min(round(_INSPECTOR_SHARE * self._window.height()), _HIGHEST_INSPECTOR)
            self._window.resizeDocks([self._inspector], [height], Qt.Orientation.Vertical)

    def _holder(self, title: str, panel: QWidget) -> QDockWidget:
        holder = QDockWidget(title, self._window)
        holder.setObjectName(title)
        holder.setWidget(panel)
        holder.setTitleBarWidget(QWidget())  # its tab names it
        return holder

    def _go_to(self, dock: Dock) -> None:
        """Bring a dock into sight, also a closed one, and give it the keyboard."""
        self.named[dock.title].show()
        self.named[dock.title].raise_()
        dock.panel.setFocus()
