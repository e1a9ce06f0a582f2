"""Importing a picture as wall, hole or bond, placed and scaled on a preview of the cells that it selects."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from brickwall_gui.editor.features.masonry.mask_preview import MaskPreview
from brickwall_gui.editor.state.brush import Brush
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.slider import Slider
from brickwall_gui.files.masks import HALF, Advice, MaskImage, Reading
from brickwall_gui.limits import MAX_CELLS
from brickwall_gui.wall.bonding.bonds import Bond
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.document import Edit
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Indices, Mask, Wall
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.shapes import Stencil, cells_of

_LARGEST_PER_CENT = 400
_WHEEL_PER_CENT = 5
_AT_ONCE_PIXELS = 1 << 20  # a larger picture is read again only when the controls rest
_REST_MS = 120


class MaskDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        image: MaskImage,
        wall: Wall,
        brush: Brush,
        bonds: Iterable[Bond],
        materials: Iterable[Material],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import mask")
        self._image, self._wall = image, wall
        self._read: tuple[tuple[int, int], Reading] | None = None  # what the next two were made from
        self._cells: Mask = np.zeros((1, 1), np.bool_)
        self._advice: Advice | None = None
        self._paints = {
            "Automatic wall": Paint(Mode.AUTOMATIC),
            "Hole": Paint(Mode.HOLE),
            **{f"Bond: {bond.name}": Paint(Mode.HAND, bond=bond) for bond in bonds},
        }
        self._materials = {each.name: each for each in (brush.material, *materials, *wall.settings.materials)}
        self.material = fields.combo([(name, name) for name in self._materials], "Material")
        self.material.setPlaceholderText("Choose a material…")
        if wall.region.all() and [each.name for each in wall.materials_in_use] == [brush.material.name]:
            self.material.setCurrentIndex(-1)  # the one in hand would not show
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._refresh)
        self._make_controls()
        in_hand = {Mode.HOLE: "Hole", Mode.HAND: f"Bond: {brush.bond.name}"}
        self.paint.setCurrentText(in_hand.get(brush.mode, "Automatic wall"))
        self._lay_out()
        for toggled in (self.invert, self.keep_thin, self.stretch, self.clear_rest):
            toggled.toggled.connect(self._refresh)
        for dragged in (self.threshold, self.scale):
            dragged.valueChanged.connect(self._refresh_soon)
        for moved in (self.across, self.down):
            moved.valueChanged.connect(self._refresh)
        for chosen in (self.by, self.paint, self.material):
            chosen.currentIndexChanged.connect(self._refresh)
        self.preview.moved.connect(self._move)
        self.preview.zoomed.connect(
            lambda steps: self.scale.setValue(self.scale.value() + steps * _WHEEL_PER_CENT)
        )
        self._refresh()
        self._follow_advice()

    def edit(self) -> Edit:
        selected, what = self._selected(), self._paints[self.paint.currentData()]
        what = replace(what, material=self._materials.get(self.material.currentData()))
        clear_rest = self.clear_rest.isChecked() and what.mode is not Mode.HOLE

        def lay(draft: Draft) -> None:
            if clear_rest:
                paint(draft, np.delete(np.arange(draft.wall.region.size), selected), Paint(Mode.HOLE))
            paint(draft, selected, what)

        return lay

    def _make_controls(self) -> None:
        wall = self._wall
        self.preview = MaskPreview(wall)
        self.summary = fields.note()
        self.summary.setSizePolicy(
            QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred
        )  # or the buttons would move
        self.mend = fields.button("Try It", "Change the controls as suggested", self._follow_advice)
        channels = [("Brightness", "brightness"), ("Opacity", "alpha")]
        self.by = fields.combo(channels[: 1 if self._image.alpha is None else 2], "Select by")
        self.by.setCurrentIndex(self.by.findData(self._image.usual))
        self.threshold = Slider()
        self.threshold.setRange(1, 255)
        self.threshold.setValue(HALF)
        self.threshold.setAccessibleName("Threshold")
        self.invert = QCheckBox("Invert")
        self.keep_thin = QCheckBox("Keep thin lines")
        self.keep_thin.setToolTip("Every stroke becomes an unbroken line of bricks, however thin it is")
        self.stretch = QCheckBox("Stretch over the canvas")
        self.scale = fields.spin(1, _LARGEST_PER_CENT, 100, "Size", " %")
        self.across = fields.spin(-2 * wall.width, 2 * wall.width, 0, "Move right", " bricks")
        self.down = fields.spin(-2 * wall.height, 2 * wall.height, 0, "Move down", " courses")
        self.paint = fields.combo([(label, label) for label in self._paints], "The picture becomes")
        self.clear_rest = QCheckBox("Make all other cells holes")
        self._buttons = prompts.buttons(self, "Import")

    def _lay_out(self) -> None:
        form = QFormLayout()
        for choice in (self.paint, self.material):
            form.addRow(choice.accessibleName(), choice)
        form.addRow("", self.clear_rest)
        for field in (self.by, self.threshold):
            form.addRow(field.accessibleName(), field)
        form.addRow("", fields.row(self.invert, self.keep_thin, None))
        for number in (self.scale, self.across, self.down):
            form.addRow(number.accessibleName(), number)
        form.addRow("", self.stretch)
        right = QVBoxLayout()
        right.addLayout(form)
        right.addWidget(self.summary)
        right.addWidget(self.mend, alignment=Qt.AlignmentFlag.AlignLeft)
        right.addStretch()
        right.addWidget(self._buttons)
        left = QVBoxLayout()
        left.addWidget(self.preview, 1)
        left.addWidget(
            fields.note(
                "Drag to move it, and scroll to scale it. For an exact outline, use the Picture tool."
            )
        )
        whole = QHBoxLayout(self)
        whole.addLayout(left, 1)
        whole.addLayout(right)

    @property
    def _reading(self) -> Reading:
        by = self.by.currentData()
        return Reading(
            None if by == self._image.usual else by,
            self.threshold.value(),
            self.invert.isChecked(),
            self.keep_thin.isChecked(),
        )

    def _stencil(self) -> Stencil:
        """The picture's cells where they lie. Moving them does not read the picture again."""
        wall = self._wall
        full = (wall.width, wall.height) if self.stretch.isChecked() else self._image.fitted_cells(wall)
        scale = min(self.scale.value() / 100, MAX_CELLS / max(full))
        width, height = (max(round(side * scale), 1) for side in full)
        if self._read != ((width, height), self._reading):
            self._read = (width, height), self._reading
            self._cells = self._image.cells(width, height, self._reading)
            self._advice = self._image.advice(self._cells, self._reading)
        x, y = (
            (wall.width - width) // 2 + self.across.value(),
            (wall.height - height) // 2 + self.down.value(),
        )
        return Stencil(x, y, self._cells)

    def _selected(self) -> Indices:
        stencil = self._stencil()
        # A picture that is larger than a seamless wall would wrap over itself.
        fits = stencil.mask.shape[0] <= self._wall.height and stencil.mask.shape[1] <= self._wall.width
        return cells_of(self._wall, [stencil], wrap=fits)

    def _move(self, across: int, down: int) -> None:
        self.across.setValue(self.across.value() + across)
        self.down.setValue(self.down.value() + down)

    def _follow_advice(self) -> None:
        if self._advice:
            reading = self._advice.reading
            self.by.setCurrentIndex(self.by.findData(reading.by or self._image.usual))
            self.invert.setChecked(reading.invert)
            self.keep_thin.setChecked(reading.keep_thin)

    def _refresh_soon(self) -> None:
        if self._image.brightness.size > _AT_ONCE_PIXELS:
            self._rest.start()
        else:
            self._refresh()

    def _refresh(self) -> None:
        selected, mode = self._selected(), self._paints[self.paint.currentData()].mode
        shows = self.material.currentIndex() >= 0 or mode is not Mode.AUTOMATIC or self.clear_rest.isChecked()
        self.preview.show_cells(selected, self._stencil().box)
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(len(selected)) and shows)
        self.material.setEnabled(mode is not Mode.HOLE)
        self.mend.setVisible(self._advice is not None)
        summary = f"{len(selected)} of {self._wall.region.size} cells are selected (orange)."
        if not shows:
            summary += "\n\nChoose the material to lay there, or a bond or a hole."
        if self._advice:
            now, better = self._reading, self._advice.reading
            steps = {
                "selecting by brightness": better.by != now.by,
                "inverting it": better.invert != now.invert,
                "keeping thin lines": better.keep_thin != now.keep_thin,
            }
            remedy = " and ".join(step for step in steps if steps[step])
            summary += f"\n\n{self._advice.problem.capitalize()}. Try {remedy}."
        self.summary.setText(summary)
