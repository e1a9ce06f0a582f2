"""File > Export: what to write, and where."""

from collections.abc import Iterator
from pathlib import Path
from typing import get_args

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLayout,
    QLineEdit,
    QWidget,
)

from brickwall_gui.editor.features.export.scales import Scales
from brickwall_gui.editor.view.compose import VIEWS
from brickwall_gui.editor.widgets import fields, paths, prompts
from brickwall_gui.errors import BadInput
from brickwall_gui.files.export import PRESETS, check_export, export_size, planned_files
from brickwall_gui.files.export.presets import misleading_word
from brickwall_gui.files.export.sizes import suits
from brickwall_gui.limits import MAX_PIXELS
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import MAX_NAME, MAX_VARIANTS, ExportSettings, MapName, Sides

_COMMON_SIDES = (512, 1024, 2048, 4096, 8192, 16384)
_COMMON_RELIEFS_MM = (100, 50, 30, 20, 10, 5)
_FOLDED = ("maps", "svg", "variants", "tileset", "compression")
_ROUNDINGS = (
    ("Multiples of 4, which engines can compress", "multiple-of-4"),
    ("Powers of two", "power-of-two"),
    ("The wall's proportions, to the pixel", "exact"),
)


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, wall: Wall, stem: str, beside: Path, engine: str = "") -> None:
        """The project's name and folder, and the `engine` last used, serve until others are chosen."""
        super().__init__(parent)
        self.setWindowTitle("Export")
        self._wall, self._stem = wall, paths.spell(stem)
        last = wall.settings.export
        unchosen = not last.folder and last.preset == ExportSettings().preset
        self.folder = QLineEdit(last.folder or paths.spell(beside), maxLength=4096)
        self.folder.setMinimumWidth(330)
        self.folder.setAccessibleName("Folder")
        self.name = QLineEdit(last.name or self._stem, maxLength=MAX_NAME, placeholderText=self._stem)
        self.name.setAccessibleName("Name")
        self.preset = fields.combo([(preset.label, name) for name, preset in PRESETS.items()], "For")
        self.preset.setCurrentIndex(
            self.preset.findData(engine if unchosen and engine in PRESETS else last.preset)
        )
        sides = sorted({*_COMMON_SIDES, last.size} if isinstance(last.size, int) else _COMMON_SIDES)
        self.side = fields.combo([*((f"{side} px", side) for side in sides), ("Custom", 0)], "Size")
        self.side.setCurrentIndex(self.side.findData(last.size if isinstance(last.size, int) else 0))
        self.rounding = fields.combo(_ROUNDINGS, "Sides")
        self._engines_sides: Sides = "multiple-of-4"
        self._follow_preset()
        if last.folder and isinstance(last.size, int):  # else none was chosen yet
            self.rounding.setCurrentIndex(self.rounding.findData(last.sides))
        width, height = export_size(wall, last)
        self.pixels_x = fields.spin(1, MAX_PIXELS, width, "Width in pixels")
        self.pixels_y = fields.spin(1, MAX_PIXELS, height, "Height in pixels")
        labels = {**VIEWS, "lit": "Lit picture", "coats": "Coat masks"}
        self.maps = {
            name: QCheckBox(labels[name]) for name in get_args(MapName) if name != "coats" or wall.all_coats
        }
        self.maps["height"].setToolTip("16-bit. From black to white is the height range")
        self.scales = Scales(wall, self)
        self.material_file = QCheckBox("Material file (.tres)")
        self.material_file.setToolTip("A Godot 4 material with normal map, occlusion and holes switched on")
        self.material_file.setChecked(last.material_file or last.preset != "godot")
        self.model = QCheckBox("Solid model (.glb)")
        self.model.setToolTip("The wall with its thickness, openings and corners, and its textures inside")
        self.model.setChecked(last.model)
        spacings = sorted({*_COMMON_RELIEFS_MM, last.relief or _COMMON_RELIEFS_MM[0]}, reverse=True)
        reliefs = [("Flat faces", 0.0), *((f"Relief every {mm:g} mm", float(mm)) for mm in spacings)]
        self.relief = fields.combo(reliefs, "Relief")
        self.relief.setToolTip("True relief gives rubble a rough silhouette, and takes many more triangles")
        self.relief.setCurrentIndex(self.relief.findData(float(last.relief or 0)))
        self.svg = QCheckBox("SVG of the bricks")
        self.svg.setChecked(last.svg)
        seamless = wall.settings.seamless_x or wall.settings.seamless_y
        self.variants = fields.spin(0, MAX_VARIANTS, last.variants if seamless else 0, "Variants")
        self.variants.setSpecialValueText("None")
        self.variants.setToolTip("Sets of maps that differ inside and fit one another, to hide the repeat")
        self.tileset = QCheckBox("Tileset for Tiled")
        self.tileset.setChecked(last.tileset and seamless)
        self.small = QCheckBox("Smaller files (slower)")
        self.small.setChecked(last.compression == "small")
        self._preset_hint, self._files, self.advice = fields.note(), fields.note(), fields.note()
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
        form.addRow("Name", self.name)
        form.addRow("For", fields.row(self.preset, self.material_file, None))
        form.addRow("", self._preset_hint)
        form.addRow("Size", fields.row(self.side, self.pixels_x, "×", self.pixels_y, None))
        self.scales.add_rows(form)
        form.addRow("3D", fields.row(self.model, self.relief, None))
        rare = QWidget(self)
        more = QFormLayout(rare)
        more.setContentsMargins(0, 0, 0, 0)
        more.addRow("Maps", grid)
        more.addRow("Sides", self.rounding)
        more.addRow("", self.small)
        reason = [] if seamless else ["Only for a seamless wall"]
        more.addRow("Variants", fields.row(self.variants, self.tileset, *reason, None))
        self.more = fields.Fold("Maps and more", rare)
        form.addRow(self.more)
        form.addRow(rare)
        form.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)  # so that it shrinks with the fold
        self.variants.setEnabled(seamless)
        self.tileset.setVisible(seamless)
        form.addRow("Writes", self._files)
        form.addRow("", self.advice)
        form.addRow(self._buttons)
        for label, lines in ((self._preset_hint, 2), (self._files, 3), (self.advice, 2)):
            label.setMinimumHeight(lines * self.fontMetrics().lineSpacing())
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.preset.currentIndexChanged.connect(self._follow_preset)
        for signal in (
            self.folder.textChanged,
            self.preset.currentIndexChanged,
            self.side.currentIndexChanged,
            self.rounding.currentIndexChanged,
            self.relief.currentIndexChanged,
            self.model.toggled,
            self.name.textChanged,
            self.variants.valueChanged,
            self.pixels_x.valueChanged,
            self.pixels_y.valueChanged,
            self.scales.changed,
        ):
            signal.connect(self._refresh)
        for box in (*self.maps.values(), self.material_file, self.svg, self.tileset):
            box.toggled.connect(self._refresh)
        usual = ExportSettings()
        self.more.setChecked(
            self.rounding.currentData() != self._engines_sides
            or any(getattr(last, key) != getattr(usual, key) for key in _FOLDED)
        )
        self._refresh()

    def settings(self) -> ExportSettings:
        name = self.name.text().strip()
        return ExportSettings(
            size=self.side.currentData() or (self.pixels_x.value(), self.pixels_y.value()),
            pixels_per_metre=self.scales.pixels_per_metre,
            height_range=self.scales.height_range,
            sides="exact" if self._is_custom else self.rounding.currentData(),
            maps=tuple(name for name, box in self.maps.items() if box.isChecked()),
            preset=self.preset.currentData(),
            svg=self.svg.isChecked(),
            variants=self.variants.value(),
            tileset=self.tileset.isChecked(),
            material_file=self.material_file.isChecked() and self.preset.currentData() == "godot",
            model=self.model.isChecked(),
            relief=self.relief.currentData() or None,
            compression="small" if self.small.isChecked() else "fast",
            name="" if name == self._stem else name,  # so that it follows the project through Save As
            folder=self.folder.text().strip(),
        )

    @property
    def _is_custom(self) -> bool:
        return not (self.side.currentData() or self.scales.pixels_per_metre)

    def _follow_preset(self) -> None:
        """Round the sides as the engine needs. A choice of the artist's own yields only to Unreal."""
        sides: Sides = "power-of-two" if self.preset.currentData() == "unreal" else "multiple-of-4"
        if sides != self._engines_sides:
            self._engines_sides = sides
            self.rounding.setCurrentIndex(self.rounding.findData(sides))

    def _browse(self) -> None:
        if folder := prompts.choose_folder(self, "Export to", paths.unspell(self.folder.text())):
            self.folder.setText(paths.spell(folder))

    def _refresh(self) -> None:
        settings = self.settings()
        size, stem = export_size(self._wall, settings), settings.name or self._stem
        custom = self._is_custom
        self.side.setEnabled(not settings.pixels_per_metre)
        self.scales.show(size)
        self.rounding.setEnabled(not custom)
        self.relief.setEnabled(settings.model)
        for box, pixels in zip((self.pixels_x, self.pixels_y), size, strict=True):
            box.setEnabled(custom)
            fields.show_value(box, pixels)
        self.material_file.setVisible(settings.preset == "godot")
        self._preset_hint.setText(PRESETS[settings.preset].hint)
        try:
            check_export(self._wall, paths.unspell(stem), settings)
        except BadInput as error:
            names = []
            self._files.setText(str(error) if settings.maps else "Nothing: choose a map.")
        else:
            names = [file.name for file in planned_files(Path(), stem, settings, self._wall)]
            self._files.setText(", ".join(first_few(names, 7)))
        self.advice.setText(" ".join([*self.scales.advice(size), *_advice(stem, size, settings)]))
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(names and settings.folder))


def first_few(names: list[str], most: int) -> list[str]:
    return names if len(names) <= most else [*names[: most - 1], f"and {len(names) - most + 1} more"]


def _advice(stem: str, size: tuple[int, int], settings: ExportSettings) -> Iterator[str]:
    if word := misleading_word(stem, settings.preset):
        yield f"Older versions of Node Wrangler take “{word}” for a kind of map: choose another name."
    if settings.preset == "unreal" and not suits(size, "power-of-two"):
        yield f"Unreal makes no mipmaps for {size[0]} × {size[1]}: make both sides powers of two."
    elif settings.preset != "blender" and not suits(size, "multiple-of-4"):
        yield f"Engines may not compress {size[0]} × {size[1]}: make both sides multiples of 4."
