"""The export's pixels per metre and its height range: shown, or fixed so that separate projects match."""

from collections.abc import Iterator
from math import ceil, isclose
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from brickwall_gui.editor.widgets import fields
from brickwall_gui.files.export.notes import read_scales
from brickwall_gui.files.export.sizes import pixels_per_metre, unclipped_range_mm
from brickwall_gui.render import height_range_mm
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import DENSITY_RANGE, HEIGHT_RANGE_MM

_ALIKE = 0.01  # two densities this near each other show no difference


class Scales(QObject):
    changed = Signal()

    def __init__(self, wall: Wall, parent: QObject) -> None:
        super().__init__(parent)
        self._wall, last = wall, wall.settings.export
        self._unmatched = False  # the export to match has no fixed range, so its mortar is another grey
        self.density = fields.spin(*DENSITY_RANGE, last.pixels_per_metre or 1, "Pixels per metre", " px/m")
        self.range = fields.decimal(*HEIGHT_RANGE_MM, last.height_range or 1, "Height range", " mm")
        self.fix_density, self.fix_range = QCheckBox("Density"), QCheckBox("Height range")
        self.fix_density.setAccessibleName("Fixed pixels per metre")
        self.fix_density.setToolTip(
            "The size follows the wall's, so that walls of all sizes are equally sharp"
        )
        self.fix_density.setChecked(last.pixels_per_metre is not None)
        self.fix_range.setAccessibleName("Fixed height range")
        self.fix_range.setToolTip(
            "The mortar's plane is mid grey, so that displaced walls meet without a step"
        )
        self.fix_range.setChecked(last.height_range is not None)
        self.fix_range.toggled.connect(lambda: fields.show_value(self.range, unclipped_range_mm(wall)))
        for box, tick in ((self.density, self.fix_density), (self.range, self.fix_range)):
            box.valueChanged.connect(self.changed)
            tick.toggled.connect(self.changed)

    @property
    def pixels_per_metre(self) -> float | None:
        return self.density.value() if self.fix_density.isChecked() else None

    @property
    def height_range(self) -> float | None:
        return self.range.value() if self.fix_range.isChecked() else None

    def figures(self, size: tuple[int, int]) -> str:
        """Those of a picture of this size, whatever was asked for."""
        across, down = pixels_per_metre(self._wall, size)
        density = f"{across:.0f}" if isclose(across, down, rel_tol=_ALIKE) else f"{across:.0f} × {down:.0f}"
        return f"{density} px/m, height range {self.range.value():g} mm"

    def row(self, match: QWidget) -> QWidget:
        return fields.row(self.fix_density, self.density, " ", self.fix_range, self.range, match, None)

    def match(self, exported: Path) -> None:
        """Fix both as they are in a map of another export."""
        density, black, white = read_scales(exported)
        holding = ceil(2 * max(-black, white))
        is_fixed = isclose(-black, white, abs_tol=0.01)
        self._unmatched = not is_fixed
        self.fix_density.setChecked(True)
        self.fix_range.setChecked(True)
        self.density.setValue(round(density))
        self.range.setValue(white - black if is_fixed else max(holding, unclipped_range_mm(self._wall)))
        self.changed.emit()

    def show(self, size: tuple[int, int]) -> None:
        """What is not fixed follows the wall, and a picture of this size."""
        self.density.setEnabled(self.pixels_per_metre is not None)
        self.range.setEnabled(self.height_range is not None)
        if self.pixels_per_metre is None:
            fields.show_value(self.density, pixels_per_metre(self._wall, size)[0])
        if self.height_range is None:
            fields.show_value(self.range, height_range_mm(self._wall))

    def advice(self, size: tuple[int, int]) -> Iterator[str]:
        if self._unmatched and self.height_range:
            yield f"Export that wall again too, with its height range fixed at {self.height_range:g} mm."
        across, down = pixels_per_metre(self._wall, size)
        asked = self.pixels_per_metre
        if asked and not all(isclose(each, asked, rel_tol=_ALIKE) for each in (across, down)):
            yield f"These sides give {across:.0f} px/m across and {down:.0f} down."
        if self.height_range and self.height_range < (needed := unclipped_range_mm(self._wall)):
            yield f"This height range may clip the wall: {needed} mm is sure to hold it."
