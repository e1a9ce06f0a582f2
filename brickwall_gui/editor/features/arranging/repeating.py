"""The dialog that repeats the picked things in a row, and shows the row on the wall meanwhile."""

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QWidget

from brickwall_gui.editor.state.picked import Picked
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.limits import MAX_LENGTH_MM, MAX_PIECES
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.arranging import box_round, even_spacing, repeated
from brickwall_gui.wall.units import Unit

_MOST_IN_A_ROW = 200


class RepeatDialog(QDialog):
    def __init__(self, parent: QWidget, wall: Wall, picked: Picked, unit: Unit) -> None:
        super().__init__(parent)
        self.setWindowTitle("Repeat in a Row")
        self._wall, self._picked, self._things = wall, picked, picked.things
        self._box = box_round(self._things)
        room = (MAX_PIECES - len(wall.settings.pieces)) // len(self._things) + 1
        self.total = fields.spin(2, min(max(room, 2), _MOST_IN_A_ROW), 3, "How many")
        self.total.setKeyboardTracking(True)
        self.direction = fields.combo([("Across", 0), ("Up or down", 1)], "Direction")
        self.direction.setCurrentIndex(self._box[2] - self._box[0] > wall.size_mm[0] / 2)
        self.even = QCheckBox("Spread evenly over the wall")
        self.even.setChecked(True)
        self.spacing = fields.length(-MAX_LENGTH_MM, MAX_LENGTH_MM, 0, "Spacing", unit)
        self.spacing.setToolTip("From middle to middle. Negative goes left or up.")
        self.outcome = fields.note()
        form = QFormLayout(self)
        form.addRow("How many", self.total)
        form.addRow("Direction", self.direction)
        form.addRow("Spacing", self.spacing)
        form.addRow("", self.even)
        form.addRow(self.outcome)
        form.addRow(prompts.buttons(self, "Repeat"))
        for signal in (self.total.valueChanged, self.direction.currentIndexChanged, self.even.toggled):
            signal.connect(self._preview)
        self.spacing.valueChanged.connect(self._space)
        self.total.selectAll()
        self._preview()
        corner = parent.mapToGlobal(parent.rect().bottomRight())
        self.move(
            corner - QPoint(*(self.sizeHint() * 1.3).toTuple())
        )  # off the wall, to leave the row in sight

    def _space(self) -> None:
        self.even.setChecked(False)
        self._preview()

    def _preview(self) -> None:
        axis, total = self.direction.currentData(), self.total.value()
        if self.even.isChecked():
            fields.show_value(self.spacing, even_spacing(self._wall, self._box, total, axis))
        step = self.spacing.value()
        copies = repeated(self._wall, self._things, total if step else 1, (0, step) if axis else (step, 0))
        self._picked.preview_added(copies, keep=True)
        made = len(self._picked.refs) // len(self._things)
        gap = abs(step) - (self._box[axis + 2] - self._box[axis])
        self.outcome.setText(
            f"Only {made} of them fit on the wall." if made < total else "They overlap." if gap < -0.5 else ""
        )
