"""The unit in which the editor shows lengths."""

from PySide6.QtCore import QLocale, QObject, Signal

from brickwall_gui.editor.state.preferences import Preferences
from brickwall_gui.wall.units import Unit, show_size

UNIT_NAMES: dict[Unit, str] = {
    "m": "Metres",
    "cm": "Centimetres",
    "mm": "Millimetres",
    "ft": "Feet and Inches",
    "in": "Inches",
}


class Units(QObject):
    changed = Signal()

    def __init__(self, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self._preferences = preferences
        self.now: Unit = next((unit for unit in UNIT_NAMES if unit == preferences.text("unit")), "m")

    @property
    def fine(self) -> Unit:
        """The unit for things as small as a brick."""
        return "in" if self.now in ("ft", "in") else "mm"

    def choose(self, unit: Unit) -> None:
        self.now = unit
        self._preferences.set("unit", unit)
        self.changed.emit()

    def show_size(self, width_mm: float, height_mm: float) -> str:
        return show_size(round(width_mm), round(height_mm), self.now, QLocale().decimalPoint())
