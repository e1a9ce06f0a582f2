"""Wall > Resize."""

from functools import partial

from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from brickwall_gui.editor.dialogs import prompts
from brickwall_gui.editor.panels import fields
from brickwall_gui.limits import MAX_CELLS
from brickwall_gui.wall.document import Edit
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.reshape import resize


class ResizeDialog(QDialog):
    def __init__(self, parent: QWidget, wall: Wall) -> None:
        super().__init__(parent)
        self.setWindowTitle("Resize canvas")
        self.columns = fields.spin(2, MAX_CELLS, wall.width, "Bricks across", " bricks")
        self.courses = fields.spin(2, MAX_CELLS, wall.height, "Courses high", " courses")
        self.side = fields.combo(
            [("Left", 0.0), ("Centre", 0.5), ("Right", 1.0)], "Keep the work at the side"
        )
        self.level = fields.combo(
            [("Top", 0.0), ("Middle", 0.5), ("Bottom", 1.0)], "Keep the work at the level"
        )
        self.fill = fields.combo([("Automatic wall", True), ("Holes", False)], "New cells")
        form = QFormLayout(self)
        form.addRow("Size", fields.row(self.columns, "×", self.courses))
        form.addRow("Keep the work at", fields.row(self.level, self.side))
        form.addRow("New cells are", self.fill)
        form.addRow(fields.note("The work keeps its bricks. A smaller canvas crops it."))
        form.addRow(prompts.buttons(self, "Resize"))

    def edit(self) -> Edit:
        return partial(
            resize,
            width=self.columns.value(),
            height=self.courses.value(),
            anchor=(self.side.currentData(), self.level.currentData()),
            fill=self.fill.currentData(),
        )
