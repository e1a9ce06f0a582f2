"""Importing a scan or correcting one: its maps and stones, its real width, and a sample of a wall of them."""

import math
from collections.abc import Callable

from PIL.Image import Image
from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from brickwall_gui.editor.features.scans.maps import MapsPanel
from brickwall_gui.editor.features.scans.sample import Sample
from brickwall_gui.editor.features.scans.surveyor import Surveyor
from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.slider import Slider
from brickwall_gui.files.scans.importing import Opened
from brickwall_gui.scanning import finding, measures
from brickwall_gui.scanning.survey import Survey
from brickwall_gui.wall.materials.material import Laying
from brickwall_gui.wall.materials.scans import MAX_DONORS
from brickwall_gui.wall.units import show_size

SIZE = QSize(1240, 860)
_STEPS = 8  # of the slider, in a doubling of the stones' size
_MAPS_WIDTH, _NAME_WIDTH = 220, 140


class StonesDialog(QDialog):
    """What importing and correcting have in common."""

    def __init__(
        self, parent: QWidget, title: str, verb: str, opened: Opened, units: Units, width_mm: float | None
    ) -> None:
        """Without a real width, one is guessed. Call `refresh` before it is shown."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self._units, self._is_measured = units, width_mm is not None
        self._shown: Opened | None = None
        self.surveyor = Surveyor(opened)
        self.surveyor.changed.connect(self.refresh)
        self.size_slider = Slider()
        self.size_slider.setTracking(False)
        self.size_slider.setPageStep(2)
        self.size_slider.setToolTip(
            "Look again for smaller or larger stones. This starts your corrections afresh"
        )
        self.size_slider.valueChanged.connect(lambda step: self.surveyor.look_for(2 ** (step / _STEPS)))
        self._guess_mm = width_mm or measures.guessed_width_mm(opened.survey)
        self.width_field = fields.length(*measures.WIDTH_RANGE_MM, self._guess_mm, "Real width", units.now)
        self.width_field.setToolTip("Between the corners. A guess, until you give the true one")
        self.width_field.valueChanged.connect(self._show_measures)
        self.count, self._pixels, self.sample = fields.note(), fields.note(), Sample()
        self._buttons = prompts.buttons(self, verb)
        # Or Enter would cancel while the stones are being looked for.
        self._buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)

        self._form, self._offers = QFormLayout(), QVBoxLayout()
        self._form.addRow("&Stone size", self.size_slider)
        self._form.addRow("Real &width", self.width_field)
        holder = QWidget()
        holder.setFixedWidth(self.sample.width())
        side = QVBoxLayout(holder)
        side.setContentsMargins(0, 0, 0, 0)
        side.addLayout(self._form)
        for part in (self.count, self._pixels, self.sample):
            side.addWidget(part)
        side.addStretch()
        side.addLayout(self._offers)
        side.addWidget(self._buttons)
        self._columns = QHBoxLayout(self)
        self._columns.addWidget(self.surveyor, 1)
        self._columns.addWidget(holder)
        self.resize(SIZE.boundedTo(self.screen().availableSize() * 0.92))

    @property
    def survey(self) -> Survey:
        return self.surveyor.survey

    def done(self, result: int) -> None:
        self.surveyor.search.stop()
        self.sample.stop()
        super().done(result)

    def refresh(self) -> None:
        opened, shown = self.surveyor.opened, self._shown
        if not self.surveyor.search.is_running:
            with QSignalBlocker(self.size_slider):
                self.size_slider.setRange(
                    _step(finding.SMALLEST_STONE), _step(finding.largest_stone(opened.cues))
                )
                self.size_slider.setValue(_step(opened.stone))
        if opened is not shown:
            self._shown = opened
            if shown and opened.survey.grid is not shown.survey.grid:
                self._guess_width(shown)
            self._pixels.setText("Read at {} × {} pixels.".format(*self.survey.maps.colour.size))
            self.sample.show_survey(self.survey, self.width_field.value())
        self._show_measures()

    def _guess_width(self, before: Opened) -> None:
        """It follows what is found. One that is known keeps the size of a pixel."""
        self._is_measured |= self.width_field.value() != self._guess_mm
        width_mm = measures.guessed_width_mm(self.survey)
        if self._is_measured:
            width_mm = self.width_field.value()
            if before.photo is self.surveyor.opened.photo:
                width_mm *= _width_on_photo(self.surveyor.opened) / _width_on_photo(before)
        fields.show_value(self.width_field, width_mm)
        self._guess_mm = self.width_field.value()

    def _is_ready(self) -> bool:
        return bool(self.survey.kept.any()) and not self.surveyor.search.is_running

    def _show_measures(self) -> None:
        survey = self.survey
        kept, dropped = int(survey.kept.sum()), int((survey.shown & ~survey.kept).sum())
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(self._is_ready())
        size = f" of about {self._size(measures.laying(survey, self.width_field.value()))}" if kept else ""
        if bond := measures.bond(survey):
            size += f" ({bond.name})"
        most = f" A material keeps {MAX_DONORS} of them." if kept > MAX_DONORS else ""
        self.count.setText(f"{kept} stone{'s' * (kept != 1)}{size}, and {dropped} dropped.{most}")

    def _size(self, laying: Laying) -> str:
        return show_size(laying.cell_width_mm, laying.cell_height_mm, self._units.fine)


class ScanDialog(StonesDialog):
    def __init__(
        self,
        parent: QWidget,
        opened: Opened,
        free_name: Callable[[str], str],
        units: Units,
        replaceable: str | None,
        *,
        fresh: bool,
    ) -> None:
        """A `fresh` wall has no work to lose, so by default all of it is laid in the scan."""
        super().__init__(parent, "Import Scan or Photo", "Import", opened, units, None)
        self._free_name = free_name
        self.face: Image | None = None  # the picture, if it is wanted for brick faces and not for its stones
        self.maps = MapsPanel(opened.files)
        self.maps.chosen.connect(self.surveyor.change_map)
        self.maps.setFixedWidth(_MAPS_WIDTH)
        self._columns.insertWidget(0, self.maps, alignment=Qt.AlignmentFlag.AlignTop)
        download = opened.files.download
        is_lone_photo = len(opened.files.sources) == 1 and download.given is not None
        self.maps.setVisible(not is_lone_photo)
        if is_lone_photo and len(download.pictures) > 1:
            others = QCheckBox("Take maps from other files")
            others.toggled.connect(self.maps.setVisible)
            self._form.addRow(others)
        self._guess_name = free_name(opened.photo.name)
        self.name_field = QLineEdit(self._guess_name, maxLength=80)
        self.name_field.textChanged.connect(self._show_measures)
        self._form.insertRow(0, "&Name", self.name_field)
        self.face_button = fields.button(
            "Use as Brick Face",
            "If this is no wall: each brick shows a part of the picture",
            self._take_as_face,
        )
        old = self.fontMetrics().elidedText(replaceable or "", Qt.TextElideMode.ElideRight, _NAME_WIDTH)
        self.everywhere = QRadioButton("Lay the whole wall like this one")
        self.everywhere.setToolTip("In its stone size and bond. Real size, holes and pieces stay")
        self.instead = QRadioButton(f"Use in place of “{old.replace('&', '&&')}”")
        self.in_hand = QRadioButton("Only take it in hand")
        for part in (self.face_button, self.everywhere, self.instead, self.in_hand):
            self._offers.addWidget(part)
        self.instead.setVisible(replaceable is not None)
        (self.everywhere if fresh else self.in_hand).setChecked(True)
        self.refresh()

    @property
    def name(self) -> str:
        return " ".join(self.name_field.text().split())

    def refresh(self) -> None:
        opened = self.surveyor.opened
        self.maps.show_files(opened.files)
        self.face_button.setVisible(not opened.has_joints)
        if self.name_field.text() == self._guess_name:  # until it is the artist's own
            self._guess_name = self._free_name(opened.photo.name)
            self.name_field.setText(self._guess_name)
        super().refresh()

    def _take_as_face(self) -> None:
        self.face = self.surveyor.between_corners()
        self.accept()

    def _is_ready(self) -> bool:
        return super()._is_ready() and bool(self.name)


def _width_on_photo(opened: Opened) -> float:
    """Of what lies between the corners, if it were straightened and kept its area."""
    corners, (width, height) = opened.corners, opened.survey.maps.colour.size
    area = ((corners[2] - corners[0]).conjugate() * (corners[3] - corners[1])).imag / 2
    return math.sqrt(area * width / height)


def _step(stone: float) -> int:
    return round(_STEPS * math.log2(stone))
