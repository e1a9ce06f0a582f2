"""Choosing a colour while the wall shows it."""

from collections.abc import Callable

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QColorDialog, QWidget

from brickwall_gui.editor.widgets import prompts


def choose_colour(parent: QWidget, colour: str, preview: Callable[[str], object]) -> bool:
    """True if the colour that was previewed last is to stay."""
    dialog = QColorDialog(QColor(colour), parent)
    dialog.setWindowTitle("Colour")
    dialog.currentColorChanged.connect(lambda shown: preview(shown.name()))
    if accepted := prompts.run(dialog):
        preview(dialog.selectedColor().name())
    return accepted
