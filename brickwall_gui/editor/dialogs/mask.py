"""Importing a picture as wall, hole or bond, with a preview of the cells that it selects."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QLabel, QSlider, QWidget

from brickwall_gui.editor.dialogs import prompts
from brickwall_gui.editor.panels import fields
from brickwall_gui.editor.state.brush import Brush
from brickwall_gui.editor.view.compose import to_image
from brickwall_gui.files.masks import HALF, MaskImage
from brickwall_gui.render import picture_size
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.document import Edit
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.patterns import Pattern

_PREVIEW_PIXELS = 340
_PREVIEW_SAMPLES = 1536  # a side; a larger picture is thinned out while the slider moves
_PREVIEW_COLOURS = np.array([(58, 58, 62), (232, 138, 72)], np.uint8)


class MaskDialog(QDialog):
    def __init__(
        self, parent: QWidget, image: MaskImage, wall: Wall, brush: Brush, patterns: list[Pattern]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import mask")
        self._image, self._wall = image, wall
        step = -(-max(image.levels.shape) // _PREVIEW_SAMPLES)
        self._thinned = replace(image, levels=image.levels[::step, ::step])
        self._paints = {
            "Automatic wall": Paint(Mode.AUTOMATIC, brush.material),
            "Hole": Paint(Mode.HOLE),
            **{f"Bond: {pattern.name}": Paint(Mode.HAND, brush.material, pattern) for pattern in patterns},
        }
        self.preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.summary = fields.note()
        self.threshold = QSlider(Qt.Orientation.Horizontal)
        self.threshold.setRange(1, 255)
        self.threshold.setValue(HALF)
        self.invert = QCheckBox("Invert")
        self.stretch = QCheckBox("Stretch over the canvas")
        self.paint = fields.combo([(label, label) for label in self._paints], "Selected cells become")
        self.clear_rest = QCheckBox("Make all other cells holes")
        self._buttons = prompts.buttons(self, "Import")
        form = QFormLayout(self)
        form.addRow(self.preview)
        form.addRow(self.summary)
        form.addRow("Least opacity" if image.by_alpha else "Least brightness", self.threshold)
        form.addRow("", fields.row(self.invert, self.stretch, None))
        form.addRow("Selected cells become", self.paint)
        form.addRow("", self.clear_rest)
        form.addRow(self._buttons)
        for signal in (self.threshold.valueChanged, self.invert.toggled, self.stretch.toggled):
            signal.connect(self._refresh)
        self._refresh()

    def edit(self) -> Edit:
        select, what = self._selector(self._image), self._paints[self.paint.currentData()]
        clear_rest = self.clear_rest.isChecked() and what.mode is not Mode.HOLE

        def lay(draft: Draft) -> None:
            selected = select()
            if clear_rest:
                paint(draft, np.flatnonzero(~selected), Paint(Mode.HOLE))
            paint(draft, np.flatnonzero(selected), what)

        return lay

    def _selector(self, image: MaskImage) -> Callable[[], Mask]:
        return partial(
            image.on_wall,
            self._wall,
            threshold=self.threshold.value(),
            invert=self.invert.isChecked(),
            stretch=self.stretch.isChecked(),
        )

    def _refresh(self) -> None:
        selected = self._selector(self._thinned)()
        picture = to_image(_PREVIEW_COLOURS[selected.view(np.uint8)]).scaled(
            *picture_size(self._wall, _PREVIEW_PIXELS)
        )
        self.preview.setPixmap(QPixmap.fromImage(picture))
        count = np.count_nonzero(selected)
        nothing = f"{self._image.why_empty(self.invert.isChecked()).capitalize()}. Try inverting it."
        self.summary.setText(f"{count} of {selected.size} cells are selected (orange)." if count else nothing)
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(count))
