"""File > Export: what to write, and where."""

from pathlib import Path
from typing import get_args

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QWidget,
)

from brickwall_gui.editor.dialogs import prompts
from brickwall_gui.editor.panels import fields
from brickwall_gui.editor.view.compose import VIEWS
from brickwall_gui.files.export import PRESETS, planned_files
from brickwall_gui.limits import MAX_PIXELS
from brickwall_gui.render import height_range_mm, picture_size
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings, MapName

_COMMON_SIDES = (512, 1024, 2048, 4096, 8192, 16384)


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, wall: Wall, stem: str, folder: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self._wall, self._stem = wall, stem
        last = wall.settings.export
        self.folder = QLineEdit(folder, maxLength=4096)
        self.folder.setMinimumWidth(300)
        self.folder.setAccessibleName("Folder")
        self.preset = fields.combo([(preset.label, name) for name, preset in PRESETS.items()], "For")
        self.preset.setCurrentIndex(self.preset.findData(last.preset))
        sides = sorted({*_COMMON_SIDES, last.size} if isinstance(last.size, int) else _COMMON_SIDES)
        self.side = fields.combo([*((f"{side} px", side) for side in sides), ("Custom", 0)], "Size")
        self.side.setCurrentIndex(self.side.findData(last.size if isinstance(last.size, int) else 0))
        width, height = picture_size(wall, last.size)
        self.pixels_x = fields.spin(1, MAX_PIXELS, width, "Width in pixels")
        self.pixels_y = fields.spin(1, MAX_PIXELS, height, "Height in pixels")
        self.maps = {
            name: QCheckBox("Lit picture" if name == "lit" else VIEWS[name]) for name in get_args(MapName)
        }
        self.maps["height"].setToolTip(f"16-bit. Black to white is {height_range_mm(wall):g} mm")
        self.svg = QCheckBox("SVG of the bricks")
        self.svg.setChecked(last.svg)
        self.small = QCheckBox("Smaller files (slower)")
        self.small.setChecked(last.compression == "small")
        self._preset_hint, self._files = fields.note(), fields.note()
        self._buttons = prompts.buttons(self, "Export")
        grid = QGridLayout()
        for index, (name, box) in enumerate(self.maps.items()):
            box.setChecked(name in last.maps)
            grid.addWidget(box, *divmod(index, 3))
        grid.addWidget(self.svg, *divmod(len(self.maps), 3))

        form = QFormLayout(self)
        form.addRow(
            "Folder", fields.row(self.folder, fields.button("Choose…", "Choose the folder", self._browse))
        )
        form.addRow("For", self.preset)
        form.addRow("", self._preset_hint)
        form.addRow("Size", fields.row(self.side, self.pixels_x, "×", self.pixels_y, None))
        form.addRow("Maps", grid)
        form.addRow("", self.small)
        form.addRow("Writes", self._files)
        form.addRow(self._buttons)
        for label, lines in ((self._preset_hint, 2), (self._files, 4)):
            label.setMinimumHeight(lines * self.fontMetrics().lineSpacing())
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
        for signal in (
            self.folder.textChanged,
            self.preset.currentIndexChanged,
            self.side.currentIndexChanged,
        ):
            signal.connect(self._refresh)
        for box in (*self.maps.values(), self.svg):
            box.toggled.connect(self._refresh)
        self._refresh()

    def settings(self) -> ExportSettings:
        return ExportSettings(
            size=self.side.currentData() or (self.pixels_x.value(), self.pixels_y.value()),
            maps=tuple(name for name, box in self.maps.items() if box.isChecked()),
            preset=self.preset.currentData(),
            svg=self.svg.isChecked(),
            compression="small" if self.small.isChecked() else "fast",
            folder=self.folder.text().strip(),
        )

    def _browse(self) -> None:
        if folder := prompts.choose_folder(self, "Export to", self.folder.text()):
            self.folder.setText(str(folder))

    def _refresh(self) -> None:
        settings = self.settings()
        for box, pixels in zip(
            (self.pixels_x, self.pixels_y), picture_size(self._wall, settings.size), strict=True
        ):
            box.setEnabled(not isinstance(settings.size, int))
            box.setValue(pixels)
        names = [file.name for file in planned_files(Path(), self._stem, settings)]
        self._preset_hint.setText(PRESETS[settings.preset].hint)
        self._files.setText(", ".join(names) or "Nothing: choose a map.")
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(names and settings.folder))
