"""Wall > Resize."""

from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QWidget

from brickwall_gui.editor.features.project.size import SizeFields
from brickwall_gui.editor.state.session import LARGE_EDIT_CELLS, Session
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.document import Edit
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.reshape import configure, resize


class ResizeDialog(QDialog):
    def __init__(self, parent: QWidget, wall: Wall) -> None:
        super().__init__(parent)
        self.setWindowTitle("Resize canvas")
        form = QFormLayout(self)
        self.sizes = SizeFields(form)
        self.sizes.start(
            (wall.width, wall.height), (wall.settings.cell_width_mm, wall.settings.cell_height_mm)
        )
        self.columns, self.courses = self.sizes.columns, self.sizes.courses
        self.exact = QCheckBox("Stretch the bricks a little to make the size exact")
        self.exact.setChecked(True)
        self.exact.toggled.connect(self.sizes.allow_stretch)
        self.exact.setChecked(not wall.settings.pieces)  # the joints would shift under them
        self.side = fields.combo(
            [("Left", 0.0), ("Centre", 0.5), ("Right", 1.0)], "Keep the work at the side"
        )
        self.level = fields.combo(
            [("Top", 0.0), ("Middle", 0.5), ("Bottom", 1.0)], "Keep the work at the level"
        )
        if wall.settings.pieces or wall.settings.top:  # a building grows upwards
            self.level.setCurrentIndex(self.level.findData(1.0))
        self.fill = fields.combo([("Automatic wall", True), ("Holes", False)], "New cells")
        form.addRow("", self.exact)
        form.addRow("Keep the work at", fields.row(self.level, self.side))
        form.addRow("New cells are", self.fill)
        form.addRow(fields.note("The work keeps its bricks. A smaller canvas crops it."))
        if wall.settings.folds and not wall.kit:
            form.addRow(
                fields.note("To make one face longer, click its length with the Plan tool (Shift+F).")
            )
        form.addRow(prompts.buttons(self, "Resize"))

    def edit(self) -> Edit:
        cells, (length, height) = self.sizes.cells, self.sizes.brick_mm
        anchor, fill = (self.side.currentData(), self.level.currentData()), self.fill.currentData()

        def change_canvas(draft: Draft) -> None:
            resize(draft, *cells, anchor, fill=fill)
            configure(draft, cell_width_mm=length, cell_height_mm=height)

        return change_canvas


def ask_resize(parent: QWidget, session: Session) -> None:
    session.settle()
    dialog = ResizeDialog(parent, session.wall)
    if prompts.run(dialog):
        session.apply("Resize", dialog.edit(), LARGE_EDIT_CELLS + 1)
        session.settle()
        if any(coat.name.startswith("Weather:") for coat in session.wall.coats):
            session.refused.emit("The weather stayed on its bricks. Ctrl+Alt+W weathers the new shape.")
