"""The ways of marking stones on a scan, and the bar that chooses one."""

from enum import Enum

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QCheckBox, QToolButton, QVBoxLayout, QWidget

from brickwall_gui.editor.widgets import fields

_MOST_LINES = 110  # of a grid, each way
_HINT_LINES = 2


class Marking(Enum):
    """The value is the label, and what to do."""

    CORRECT = (
        "Correct",
        "Put the yellow corners on a rectangle of wall. Click a stone to drop or restore it. Drag across one "
        "to split it, or from its middle to the next one’s to join them.",
    )
    ADD = "Add a Stone", "Drag a box along the middle of its joints. The wheel zooms; the right button pans."
    STRIKE = "Strike Out", "Drag a box over a door, a pipe or the ground. No stone is taken from there."
    ONE_STONE = (
        "From One Stone",
        "Drag a box round one whole stone, along the middle of its joints. The others are found from it.",
    )
    GRID = "Lay a Grid", "Drag a box over whole courses. Then make the counts match."


class MarkingBar(QWidget):
    chosen = Signal(Marking)
    grid_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.marking = Marking.CORRECT
        self.buttons = {marking: QToolButton(autoRaise=True) for marking in Marking}
        group = QButtonGroup(self)
        for marking, button in self.buttons.items():
            button.setText(marking.value[0])
            button.setCheckable(True)
            button.setToolTip(marking.value[1])
            button.clicked.connect(lambda _, marking=marking: self.choose(marking))
            group.addButton(button)
        self.courses = fields.spin(1, _MOST_LINES, 1, "Courses")
        self.across = fields.spin(1, _MOST_LINES, 1, "Stones in a course")
        self.snap = QCheckBox("Snap to joints")
        self.snap.setChecked(True)
        for signal in (self.courses.valueChanged, self.across.valueChanged, self.snap.toggled):
            signal.connect(self.grid_changed)
        self._counts = fields.row("Courses", self.courses, "Stones in each", self.across, self.snap, None)
        self.hint = fields.note()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(fields.row(*self.buttons.values(), None))
        for part in (self.hint, self._counts):  # one at a time, and the picture below stays put
            part.setFixedHeight(_HINT_LINES * self.fontMetrics().lineSpacing() + 2)
            layout.addWidget(part)
        self.choose(Marking.CORRECT)

    def choose(self, marking: Marking, news: str = "") -> None:
        self.marking = marking
        self.buttons[marking].setChecked(True)
        self.hint.setText(f"{news} {marking.value[1]}".strip())
        self._counts.hide()
        self.hint.show()
        self.chosen.emit(marking)

    def show_counts(self, courses: int, across: int) -> None:
        fields.show_value(self.courses, courses)
        fields.show_value(self.across, across)
        self.hint.hide()
        self._counts.show()
