"""File > New."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QWidget

from brickwall_gui.editor.features.project.new_plan import PlanFields
from brickwall_gui.editor.features.project.size import SizeFields
from brickwall_gui.editor.state.preferences import Preferences
from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.view.thumbnails import thumbnail
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.gallery import Gallery
from brickwall_gui.errors import BadInput
from brickwall_gui.limits import CELL_MM_RANGE
from brickwall_gui.wall import starters
from brickwall_gui.wall.bonding.bonds import Bond, builtin_bonds
from brickwall_gui.wall.model import Wall

_PLAIN_ROW, _EMPTY_ROW = 0, 1


def _plain_wall(cells: tuple[int, int] = starters.ROOMY_CELLS, **options: Any) -> Wall:
    return starters.plain_wall(cells, **options)


def _starts() -> dict[str, Callable[..., Wall]]:
    examples = {
        each.title: partial(starters.example_wall, name) for name, each in starters.examples().items()
    }
    return {"Plain wall": _plain_wall, "Empty canvas": starters.empty_wall, **examples}


def _thumbnail(title: str, width: int, height: int) -> QImage:
    return thumbnail(_starts()[title](), width, height, crop=False)


class NewWallDialog(QDialog):
    def __init__(self, parent: QWidget, bonds: Sequence[Bond]) -> None:
        super().__init__(parent)
        self.setWindowTitle("New wall")
        self._starts = _starts()
        self.gallery = Gallery("Start from", QSize(150, 120), _thumbnail)
        grid = self.gallery.gridSize()
        self.gallery.setMinimumSize(5 * grid.width() + 24, 2 * grid.height() + 8)
        self.gallery.offer([(title, title) for title in self._starts], 0)
        form = QFormLayout(self)
        form.addRow(self.gallery)
        self.plan = PlanFields(form, Units(Preferences(), self))
        self.sizes = SizeFields(form)
        self.columns, self.courses = self.sizes.columns, self.sizes.courses
        self.brick_length, self.course_height = (
            fields.length(*CELL_MM_RANGE, 0, name, self.sizes.units.fine)
            for name in ("Brick length", "Course height")
        )
        self._bonds = [None, *bonds]
        self.bond = fields.combo([(bond.name if bond else "Automatic", None) for bond in self._bonds], "Bond")
        self.seamless_x, self.seamless_y = QCheckBox("Left to right"), QCheckBox("Top to bottom")
        form.addRow("Brick with joint", fields.row(self.brick_length, "×", self.course_height, None))
        form.addRow("Bond", fields.row(self.bond, None))
        form.addRow("Seamless", fields.row(self.seamless_x, self.seamless_y, None))
        form.addRow(prompts.buttons(self, "Create"))
        for box in (self.brick_length, self.course_height):
            box.valueChanged.connect(
                lambda: self.sizes.set_brick((self.brick_length.value(), self.course_height.value()))
            )
        for signal in (self.bond.currentIndexChanged, self.seamless_x.toggled, self.seamless_y.toggled):
            signal.connect(self._fit_repeats)
        self.plan.changed.connect(self._follow_plan)
        self._row = -1
        self.gallery.chosen.connect(self._take_defaults)
        self.gallery.itemDoubleClicked.connect(self.accept)
        self._take_defaults(0)

    def maker(self) -> Callable[[], Wall]:
        """What builds the chosen wall; any thread may call it."""
        start = list(self._starts.values())[self._row]
        if bond := self._bonds[self.bond.currentIndex()]:
            start = partial(start, bond=bond)
        return self._maker(start)

    def accept(self) -> None:
        """A plan that makes no solid is refused here, where its sizes can still be changed."""
        try:
            if self.plan.plan:
                self._maker(starters.empty_wall)()
        except BadInput as error:
            self.sizes.note.setText(f"No solid: {error}.")
        else:
            super().accept()

    def _maker(self, start: Callable[..., Wall]) -> Callable[[], Wall]:
        flat = partial(
            start,
            self.sizes.cells,
            cell_width_mm=self.sizes.brick_mm[0],
            cell_height_mm=self.sizes.brick_mm[1],
            seamless_x=self.seamless_x.isChecked(),
            seamless_y=self.seamless_y.isChecked(),
        )
        fold = self.plan.folder()
        return lambda: fold(flat())

    def _take_defaults(self, row: int) -> None:
        if row == self._row:
            return
        self._row = row
        wall = list(self._starts.values())[row]()
        brick_mm = wall.settings.cell_width_mm, wall.settings.cell_height_mm
        self.bond.setCurrentIndex(
            self.bond.findText(builtin_bonds()["running"].name) if row == _PLAIN_ROW else 0
        )
        self.bond.setEnabled(row == _PLAIN_ROW)
        self.plan.start(wall, may_fold=row in (_PLAIN_ROW, _EMPTY_ROW))
        self.sizes.start((wall.width, wall.height), brick_mm)
        fields.show_value(self.brick_length, brick_mm[0])
        fields.show_value(self.course_height, brick_mm[1])
        self.seamless_x.setChecked(wall.settings.seamless_x)
        self.seamless_y.setChecked(wall.settings.seamless_y)
        self._follow_plan()

    def _follow_plan(self) -> None:
        """A plan decides the size, and a ring is seamless."""
        plan, was_ring = self.plan.plan, not self.seamless_x.isEnabled()
        is_ring = bool(plan and plan.closed)
        self.seamless_x.setEnabled(not is_ring)
        if is_ring or was_ring:
            self.seamless_x.setChecked(is_ring)
        course = self.course_height.value()
        rise = round(self.plan.rise_mm / course) * course
        self.sizes.fix(plan and (plan.length_mm, self.plan.height.value() + rise))

    def _fit_repeats(self) -> None:
        seamless = self.seamless_x.isChecked(), self.seamless_y.isChecked()
        self.sizes.set_repeats(seamless, self._bonds[self.bond.currentIndex()])
