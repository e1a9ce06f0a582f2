"""File > New."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLabel, QWidget

from brickwall_gui.editor.dialogs import prompts
from brickwall_gui.editor.panels import fields
from brickwall_gui.editor.panels.gallery import Gallery, thumbnail
from brickwall_gui.limits import CELL_MM_RANGE, MAX_CELLS
from brickwall_gui.wall import starters
from brickwall_gui.wall.model import Wall


class NewWallDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("New wall")
        self._starts: dict[str, Callable[..., Wall]] = {
            "Plain wall": starters.plain_wall,
            "Empty canvas": starters.empty_wall,
            **{
                example.title: partial(starters.example_wall, name)
                for name, example in starters.examples().items()
            },
        }
        self.gallery = Gallery("Start from", QSize(150, 120), self._thumbnail)
        grid = self.gallery.gridSize()
        self.gallery.setMinimumSize(3 * grid.width() + 24, 2 * grid.height() + 8)
        self.gallery.offer([(title, title) for title in self._starts], 0)
        self.columns = fields.spin(2, MAX_CELLS, 2, "Bricks across", " bricks")
        self.courses = fields.spin(2, MAX_CELLS, 2, "Courses high", " courses")
        self.brick_length = fields.spin(*CELL_MM_RANGE, 0, "Brick length", " mm")
        self.course_height = fields.spin(*CELL_MM_RANGE, 0, "Course height", " mm")
        self.seamless_x, self.seamless_y = QCheckBox("Left to right"), QCheckBox("Top to bottom")
        self.real_size = QLabel()
        form = QFormLayout(self)
        form.addRow(self.gallery)
        form.addRow("Size", fields.row(self.columns, "×", self.courses, None))
        form.addRow("Brick with joint", fields.row(self.brick_length, "×", self.course_height, None))
        form.addRow("Real size", self.real_size)
        form.addRow("Seamless", fields.row(self.seamless_x, self.seamless_y, None))
        form.addRow(prompts.buttons(self, "Create"))
        for box in (self.columns, self.courses, self.brick_length, self.course_height):
            box.setKeyboardTracking(True)
            box.valueChanged.connect(self._show_real_size)
        self._row = -1
        self.gallery.chosen.connect(self._take_defaults)
        self.gallery.itemDoubleClicked.connect(self.accept)
        self._take_defaults(0)

    def maker(self) -> Callable[[], Wall]:
        """What builds the chosen wall; any thread may call it."""
        return partial(
            list(self._starts.values())[self._row],
            (self.columns.value(), self.courses.value()),
            cell_width_mm=float(self.brick_length.value()),
            cell_height_mm=float(self.course_height.value()),
            seamless_x=self.seamless_x.isChecked(),
            seamless_y=self.seamless_y.isChecked(),
        )

    def _thumbnail(self, title: str, width: int, height: int) -> QImage:
        return thumbnail(self._starts[title](), width, height, crop=False)

    def _take_defaults(self, row: int) -> None:
        if row == self._row:
            return
        self._row = row
        wall = list(self._starts.values())[row]()
        self.columns.setValue(wall.width)
        self.courses.setValue(wall.height)
        self.brick_length.setValue(round(wall.settings.cell_width_mm))
        self.course_height.setValue(round(wall.settings.cell_height_mm))
        self.seamless_x.setChecked(wall.settings.seamless_x)
        self.seamless_y.setChecked(wall.settings.seamless_y)

    def _show_real_size(self) -> None:
        width, height = (
            self.columns.value() * self.brick_length.value(),
            self.courses.value() * self.course_height.value(),
        )
        self.real_size.setText(f"{width / 1000:.2f} × {height / 1000:.2f} m")
