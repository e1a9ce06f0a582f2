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
    QLabel,
    QLayout,
    QLineEdit,
    QWidget,
)

from brickwall_gui.editor.features.export.blender import offer_addon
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
_FOLDED = ("maps", "svg", "variants", "tileset", "compression", "pixels_per_metre", "height_range")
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
        self._make_target(last, beside)
        self._make_engine(last, engine if unchosen and engine in PRESETS else last.preset)
        self._make_size(last)
        self._make_model(last)
        self._make_rarities(last)
        self._lay_out()
        self._watch_fields()
        usual = ExportSettings()
        self.more.setChecked(
            self.rounding.currentData() != self._engines_sides
            or any(getattr(last, key) != getattr(usual, key) for key in _FOLDED)
        )
        self._refresh()

    def _make_target(self, last: ExportSettings, beside: Path) -> None:
        self.folder = QLineEdit(last.folder or paths.spell(beside), maxLength=4096)
        self.folder.setMinimumWidth(380)
        self.folder.setAccessibleName("Folder")
        self.name = QLineEdit(last.name or self._stem, maxLength=MAX_NAME, placeholderText=self._stem)
        self.name.setAccessibleName("Name")
        self._files, self.advice = _note(lines=3), _note(lines=2)

    def _make_engine(self, last: ExportSettings, chosen: str) -> None:
        self.preset = fields.combo([(preset.label, name) for name, preset in PRESETS.items()], "For")
        self.preset.setCurrentIndex(self.preset.findData(chosen))
        self._preset_hint = _note(lines=1)
        self._addon = fields.button("Install Add-on…", "It builds the wall in Blender", self._offer_addon)
        self.material_file = _tick(
            "Material file (.tres)",
            last.material_file or last.preset != "godot",
            "A Godot 4 material with normal map, occlusion and holes switched on",
        )

    def _make_size(self, last: ExportSettings) -> None:
        sides = sorted({*_COMMON_SIDES, last.size} if isinstance(last.size, int) else _COMMON_SIDES)
        self.side = fields.combo([*((f"{side} px", side) for side in sides), ("Custom", 0)], "Size")
        self.side.setCurrentIndex(self.side.findData(last.size if isinstance(last.size, int) else 0))
        self.rounding = fields.combo(_ROUNDINGS, "Sides")
        self.scales, self.figures = Scales(self._wall, self), QLabel()
        self._engines_sides: Sides = "multiple-of-4"
        self._follow_preset()
        if last.folder and isinstance(last.size, int):  # else none was chosen yet
            self.rounding.setCurrentIndex(self.rounding.findData(last.sides))
        width, height = export_size(self._wall, last)
        self.pixels_x = fields.spin(1, MAX_PIXELS, width, "Width in pixels")
        self.pixels_y = fields.spin(1, MAX_PIXELS, height, "Height in pixels")
        self._custom_size = fields.row(self.pixels_x, "×", self.pixels_y)

    def _make_model(self, last: ExportSettings) -> None:
        tip = "The wall with its thickness, openings and corners, and its textures inside"
        is_building = not last.folder and bool(self._wall.settings.folds or self._wall.settings.curve)
        self.model = _tick("Solid wall (.glb)", last.model or is_building, tip)
        spacings = sorted({*_COMMON_RELIEFS_MM, last.relief or _COMMON_RELIEFS_MM[0]}, reverse=True)
        reliefs = [("Flat faces", 0.0), *((f"Relief every {mm:g} mm", float(mm)) for mm in spacings)]
        self.relief = fields.combo(reliefs, "Relief")
        self.relief.setToolTip("True relief gives rubble a rough silhouette, and takes many more triangles")
        self.relief.setCurrentIndex(self.relief.findData(float(last.relief or 0)))

    def _make_rarities(self, last: ExportSettings) -> None:
        labels = {**VIEWS, "lit": "Lit picture", "coats": "Coat masks"}
        offered = [name for name in get_args(MapName) if name != "coats" or self._wall.all_coats]
        self.maps = {name: _tick(labels[name], name in last.maps) for name in offered}
        self.maps["height"].setToolTip("16-bit. From black to white is the height range")
        self.svg = _tick("SVG of the bricks", last.svg)
        self.small = _tick("Smaller files (slower)", last.compression == "small")
        seamless = self._wall.settings.seamless_x or self._wall.settings.seamless_y
        self.variants = fields.spin(0, MAX_VARIANTS, last.variants if seamless else 0, "Variants")
        self.variants.setSpecialValueText("None")
        self.variants.setToolTip("Sets of maps that differ inside and fit one another, to hide the repeat")
        self.variants.setEnabled(seamless)
        self.tileset = _tick("Tileset for Tiled", last.tileset and seamless)

    def _lay_out(self) -> None:
        """What every export decides comes first, and the rest is folded away."""
        maps = QGridLayout()
        for index, box in enumerate(self.maps.values()):
            maps.addWidget(box, *divmod(index, 4))
        rare = QWidget(self)
        more = QFormLayout(rare)
        more.setContentsMargins(0, 0, 0, 0)
        more.addRow("Maps", maps)
        more.addRow("Files", fields.row(self.svg, " ", self.small, None))
        more.addRow("Sides", fields.row(self.rounding, None))
        match = fields.button("Match…", "Take both from a map of another export", self._match)
        more.addRow("Fix", self.scales.row(match))
        seamless = self.variants.isEnabled()
        more.addRow(
            "Variants",
            fields.row(self.variants, self.tileset if seamless else "Only for a seamless wall", None),
        )
        self.more, self._buttons = fields.Fold("Maps and more", rare), prompts.buttons(self, "Export")

        form = QFormLayout(self)
        form.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)  # so that it shrinks with the fold
        browse = fields.button("Choose…", "Choose the folder", self._browse)
        form.addRow("Folder", fields.row(self.folder, browse))
        form.addRow("Name", self.name)
        form.addRow("For", fields.row(self.preset, self._addon, self.material_file, None))
        form.addRow("", self._preset_hint)
        form.addRow("Size", fields.row(self.side, self._custom_size, self.figures, None))
        form.addRow("Model", fields.row(self.model, self.relief, None))
        form.addRow(self.more)
        form.addRow(rare)
        form.addRow("Writes", self._files)
        form.addRow("", self.advice)
        form.addRow(self._buttons)
        form.labelForField(self.name).setMinimumWidth(QLabel("Variants").sizeHint().width())  # one column

    def _watch_fields(self) -> None:
        self.preset.currentIndexChanged.connect(self._follow_preset)
        self.scales.fix_density.toggled.connect(self._follow_preset)
        for signal in (
            *(line.textChanged for line in (self.folder, self.name)),
            *(combo.currentIndexChanged for combo in (self.preset, self.side, self.rounding, self.relief)),
            *(spin.valueChanged for spin in (self.variants, self.pixels_x, self.pixels_y)),
            *(
                tick.toggled
                for tick in (*self.maps.values(), self.material_file, self.model, self.svg, self.tileset)
            ),
            self.scales.changed,
        ):
            signal.connect(self._refresh)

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
        """Round the sides as the engine needs. A choice of the artist's own yields only to Unreal.

        Powers of two would undo a fixed density.
        """
        by_powers = self.preset.currentData() == "unreal" and not self.scales.pixels_per_metre
        sides: Sides = "power-of-two" if by_powers else "multiple-of-4"
        if sides != self._engines_sides:
            self._engines_sides = sides
            self.rounding.setCurrentIndex(self.rounding.findData(sides))

    def _browse(self) -> None:
        if folder := prompts.choose_folder(self, "Export to", paths.unspell(self.folder.text())):
            self.folder.setText(paths.spell(folder))

    def _match(self) -> None:
        start = paths.unspell(self.folder.text())
        if exported := prompts.choose_file(self, "Match an exported map", start, "Maps (*.png)"):
            with prompts.reporting(self):
                self.scales.match(exported)

    def _offer_addon(self) -> None:
        if news := offer_addon(self, Path(paths.unspell(self.folder.text()))):
            self._preset_hint.setText(news)

    def _show_size(self, size: tuple[int, int]) -> None:
        custom = self._is_custom
        self.side.setVisible(not self.scales.pixels_per_metre)
        self.rounding.setEnabled(not custom)
        self._custom_size.setVisible(custom)
        for box, pixels in zip((self.pixels_x, self.pixels_y), size, strict=True):
            fields.show_value(box, pixels)
        self.scales.show(size)
        figures = self.scales.figures(size)
        self.figures.setText(figures if custom else f"{size[0]} × {size[1]}, {figures}")

    def _refresh(self) -> None:
        settings = self.settings()
        size, stem = export_size(self._wall, settings), settings.name or self._stem
        self._show_size(size)
        self.relief.setEnabled(settings.model)
        self._addon.setVisible(settings.preset == "blender")
        self.material_file.setVisible(settings.preset == "godot")
        self._preset_hint.setText(PRESETS[settings.preset].hint)
        try:
            check_export(self._wall, paths.unspell(stem), settings)
        except BadInput as error:
            names = []
            self._files.setText(str(error) if settings.maps else "Nothing: choose a map.")
        else:
            names = [file.name for file in planned_files(Path(), stem, settings, self._wall)]
            names.sort(key=lambda name: name.endswith(".png"))  # or many maps would hide a model
            self._files.setText(", ".join(first_few(names, 7)))
        self.advice.setText(" ".join([*self.scales.advice(size), *_advice(stem, size, settings)]))
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(names and settings.folder))


def _tick(label: str, checked: bool, tip: str = "") -> QCheckBox:
    box = QCheckBox(label)
    box.setToolTip(tip)
    box.setChecked(checked)
    return box


def _note(lines: int) -> QLabel:
    """With room for some lines, so that the dialog keeps still as its text changes."""
    label = fields.note()
    label.setMinimumHeight(lines * label.fontMetrics().lineSpacing())
    label.setAlignment(Qt.AlignmentFlag.AlignTop)
    return label


def first_few(names: list[str], most: int) -> list[str]:
    return names if len(names) <= most else [*names[: most - 1], f"and {len(names) - most + 1} more"]


def _advice(stem: str, size: tuple[int, int], settings: ExportSettings) -> Iterator[str]:
    if word := misleading_word(stem, settings.preset):
        yield f"Older versions of Node Wrangler take “{word}” for a kind of map: choose another name."
    if settings.preset == "unreal" and not suits(size, "power-of-two"):
        yield f"Unreal makes no mipmaps for {size[0]} × {size[1]}: make both sides powers of two."
    elif settings.preset != "blender" and not suits(size, "multiple-of-4"):
        yield f"Engines may not compress {size[0]} × {size[1]}: make both sides multiples of 4."
