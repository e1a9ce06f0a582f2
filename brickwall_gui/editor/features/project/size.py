"""The fields in which a wall's size is given, as a real size or in bricks. Each follows the other."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFormLayout

from brickwall_gui.editor.state.preferences import Preferences
from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.widgets import fields
from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_CELLS
from brickwall_gui.wall.bonding.bonds import Bond, repeat_cells
from brickwall_gui.wall.bonding.repeats import whole_repeats
from brickwall_gui.wall.sizing import Millimetres, fit_cells
from brickwall_gui.wall.units import show_size

_LEAST_CELLS = 2


class SizeFields(QObject):
    def __init__(self, form: QFormLayout) -> None:
        super().__init__(form)
        self.units = Units(Preferences(), self)
        self.brick_mm: Millimetres = (0, 0)  # as it will be laid
        self._asked_mm: Millimetres = (0, 0)  # the brick before stretching
        self._seamless = (False, False)
        self._bond: Bond | None = None
        self._may_stretch = True
        self._fixed_mm: Millimetres | None = None
        self.width, self.height = (
            fields.length(0, 0, 0, name, self.units.now) for name in ("Width", "Height")
        )
        self.columns = fields.spin(_LEAST_CELLS, MAX_CELLS, _LEAST_CELLS, "Bricks across", " bricks")
        self.courses = fields.spin(_LEAST_CELLS, MAX_CELLS, _LEAST_CELLS, "Courses high", " courses")
        self.note = fields.note()
        self.note.setMinimumHeight(self.note.fontMetrics().lineSpacing())
        self._form = form
        self._rows = (
            fields.row(self.width, "×", self.height, None),
            fields.row(self.columns, "×", self.courses, None),
        )
        form.addRow("Size", self._rows[0])
        form.addRow("In bricks", self._rows[1])
        form.addRow("", self.note)
        for length in (self.width, self.height):
            length.setToolTip("In any unit: 6 m, 450 cm or 19 ft 8 in")
            length.valueChanged.connect(self._from_size)
        for count in (self.columns, self.courses):
            count.valueChanged.connect(self._from_cells)

    @property
    def cells(self) -> tuple[int, int]:
        return self.columns.value(), self.courses.value()

    def start(self, cells: tuple[int, int], brick_mm: Millimetres) -> None:
        self._asked_mm = brick_mm
        for length, brick in zip((self.width, self.height), brick_mm, strict=True):
            length.blockSignals(True)
            length.setRange(_LEAST_CELLS * brick, MAX_CELLS * brick)
            length.blockSignals(False)
        self._show(cells, brick_mm)

    def set_brick(self, brick_mm: Millimetres) -> None:
        self.start(self.cells, brick_mm)
        self._from_cells()

    def set_repeats(self, seamless: tuple[bool, bool], bond: Bond | None) -> None:
        """From now on a seamless side holds whole repeats of this bond."""
        self._seamless, self._bond = seamless, bond
        if self.brick_mm == self._asked_mm:
            self._from_cells()
        else:
            self._from_size()

    def fix(self, size_mm: Millimetres | None) -> None:
        """Take the size from elsewhere, whatever the brick and the bond; with None, from the fields again."""
        self._fixed_mm = size_mm
        for row in self._rows:
            self._form.setRowVisible(row, size_mm is None)
        self._from_cells()

    def allow_stretch(self, allowed: bool) -> None:
        self._may_stretch = allowed
        self._from_size()

    def _steps(self) -> tuple[int, int]:
        across, down = repeat_cells(self._bond, self._asked_mm) if self._bond else (1, 1)
        return across if self._seamless[0] else 1, down if self._seamless[1] else 1

    def _from_cells(self) -> None:
        if self._fixed_mm:
            self._from_size()
            return
        columns, courses = map(whole_repeats, self.cells, self._steps())
        rounded = (columns, courses) != self.cells
        self._show((columns, courses), self.brick_mm)
        if rounded:
            self.note.setText("Rounded to whole repeats of the bond.")

    def _from_size(self) -> None:
        try:
            size = self._fixed_mm or (self.width.value(), self.height.value())
            cells, brick_mm = fit_cells(size, self._asked_mm, self._seamless, self._bond)
        except BadInput as error:
            if not self._fixed_mm:
                self._from_cells()
            self.note.setText(f"{error}.")
        else:
            same = all(abs(a - b) < 1e-4 for a, b in zip(brick_mm, self._asked_mm, strict=True))
            self._show(cells, brick_mm if self._may_stretch and not same else self._asked_mm)

    def _show(self, cells: tuple[int, int], brick_mm: Millimetres) -> None:
        self.brick_mm = brick_mm
        sides = zip(
            (self.columns, self.courses),
            (self.width, self.height),
            cells,
            brick_mm,
            self._steps(),
            strict=True,
        )
        for count, length, number, brick, step in sides:
            fields.show_value(count, number)
            fields.show_value(length, number * brick)
            count.setSingleStep(step)
            length.setSingleStep(step * brick)
        stretched = f"To fit exactly, a brick becomes {show_size(*brick_mm, self.units.fine)}."
        self.note.setText("" if brick_mm == self._asked_mm else stretched)
