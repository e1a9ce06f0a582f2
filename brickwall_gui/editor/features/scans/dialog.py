"""Importing a scan: its maps and stones to check, its real width, and a sample of a wall laid with them."""

import math
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
from msgspec.structs import asdict
from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QImage, QKeySequence, QPixmap, QShortcut
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from brickwall_gui.editor.features.scans.maps import MapsPanel
from brickwall_gui.editor.features.scans.stones import StonesView
from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.view.thumbnails import thumbnail
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.progress import Cancelled, Progress, wait_for, watch
from brickwall_gui.editor.widgets.slider import Slider
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.files.scans.importing import Opened, reopen
from brickwall_gui.files.scans.loading import Source
from brickwall_gui.scanning import finding, measures
from brickwall_gui.scanning.atlas import make_material
from brickwall_gui.scanning.maps import Report
from brickwall_gui.scanning.survey import Survey
from brickwall_gui.scanning.surveying import take_survey
from brickwall_gui.wall.materials.material import Laying
from brickwall_gui.wall.materials.scans import MAX_DONORS
from brickwall_gui.wall.starters import plain_wall
from brickwall_gui.wall.units import show_size

_STEPS = 8  # of the slider, in a doubling of the stones' size
_SAMPLE = QSize(300, 170)
_SAMPLE_STONES = 60
_MAPS_WIDTH = 220
_HELP = (
    "Click a stone to drop or restore it. Drag across one to split it, or from the middle of one to the next "
    "to join them. Shift-drag a box to add one. The wheel zooms; the right button pans."
)


class ScanDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        opened: Opened,
        free_name: Callable[[str], str],
        units: Units,
        suiting: Callable[[Laying], Laying],
        replaceable: str | None,
        *,
        fresh: bool,
    ) -> None:
        """`suiting` says what the wall would make of a laying. On a fresh wall, replacing is the default."""
        super().__init__(parent)
        self.setWindowTitle("Import Scan")
        self._free_name, self._units, self._suiting = free_name, units, suiting
        self._history, self._shown = [opened], opened
        self._undone: list[Opened] = []
        self._workers, self._sampling = Workers(self), Progress()

        self.maps = MapsPanel(opened.files)
        self.maps.chosen.connect(self._change_map)
        self.stones = StonesView(opened.survey)
        self.stones.corrected.connect(self._correct)
        self._guess_name = free_name(opened.files.name)
        self.name_field = QLineEdit(self._guess_name, maxLength=80)
        self.size_slider = Slider()
        self.size_slider.setTracking(False)
        self.size_slider.setPageStep(2)
        self.size_slider.setToolTip(
            "Look again for smaller or larger stones. This starts your corrections afresh"
        )
        self.size_slider.valueChanged.connect(self._look_again)
        self._guess_mm = measures.guessed_width_mm(opened.survey)
        self.width_field = fields.length(*measures.WIDTH_RANGE_MM, self._guess_mm, "Real width", units.now)
        self.width_field.setToolTip(
            "Of the whole picture. This is a guess; a download's page gives the true one"
        )
        self.width_field.valueChanged.connect(self._show_measures)
        self.suit = QCheckBox()
        shown = self.fontMetrics().elidedText(replaceable or "", Qt.TextElideMode.ElideRight, 140)
        self.instead = QCheckBox(f"Use in place of “{shown.replace('&', '&&')}”", self)
        self.instead.setChecked(fresh)
        self.instead.setVisible(replaceable is not None)
        self.count, self._pixels = fields.note(), fields.note()
        self.sample = QLabel()
        self.sample.setFixedSize(_SAMPLE)
        self._undo = fields.button("Undo", "Take back the last correction", self.undo)
        self._buttons = prompts.buttons(self, "Import")
        self.name_field.textChanged.connect(self._show_measures)
        QShortcut(QKeySequence.StandardKey.Undo, self, self.undo)
        QShortcut(QKeySequence.StandardKey.Redo, self, self.redo)
        self._lay_out()
        self.resize(QSize(1240, 860).boundedTo(self.screen().availableSize() * 0.92))
        self._show()

    @property
    def opened(self) -> Opened:
        return self._history[-1]

    @property
    def survey(self) -> Survey:
        return self.opened.survey

    @property
    def name(self) -> str:
        return " ".join(self.name_field.text().split())

    def undo(self) -> None:
        if len(self._history) > 1:
            self._undone.append(self._history.pop())
            self._show()

    def redo(self) -> None:
        if self._undone:
            self._history.append(self._undone.pop())
            self._show()

    def done(self, result: int) -> None:
        self._sampling.stop.set()
        self._workers.close()
        super().done(result)

    def _lay_out(self) -> None:
        box = QPushButton("Draw boxes", autoDefault=False)
        box.setCheckable(True)
        box.setToolTip("A drag adds a stone, as it does with Shift")
        box.toggled.connect(partial(setattr, self.stones, "boxing"))
        form = QFormLayout()
        form.addRow("&Name", self.name_field)
        form.addRow("&Stone size", self.size_slider)
        form.addRow("Real &width", self.width_field)
        side = QVBoxLayout()
        side.setContentsMargins(0, 0, 0, 0)
        side.addLayout(form)
        side.addWidget(self.count)
        side.addWidget(self._pixels)
        for part in (fields.row(box, self._undo, None), fields.note(_HELP)):
            side.addWidget(part)
        side.addStretch()
        for part in (self.sample, self.suit, self.instead, self._buttons):
            side.addWidget(part)
        holder = QWidget()
        holder.setLayout(side)
        holder.setFixedWidth(_SAMPLE.width())
        self.maps.setFixedWidth(_MAPS_WIDTH)
        layout = QHBoxLayout(self)
        layout.addWidget(self.maps, alignment=Qt.AlignmentFlag.AlignTop)
        layout.addWidget(self.stones, 1)
        layout.addWidget(holder)

    def _change_map(self, role: str, choice: Source | str | None) -> None:
        with prompts.reporting(self), suppress(Cancelled):
            self._take(watch(self, "Finding the stones…", partial(reopen, self.opened.files, role, choice)))
        self.maps.show_files(self.opened.files)

    def _look_again(self, step: int) -> None:
        stone = 2 ** (step / _STEPS)
        find = partial(take_survey, self.survey.maps, self.opened.cues, stone, lambda share: None)
        self._take(self.opened._replace(stone=stone, survey=wait_for(self, "Finding the stones…", find)))

    def _correct(self, survey: Survey) -> None:
        self._take(self.opened._replace(survey=survey))

    def _take(self, opened: Opened) -> None:
        self._history.append(opened)
        self._undone.clear()
        self._show()

    def _guess_again(self) -> None:
        """The name and the width follow what was found, until they are the artist's own."""
        opened = self.opened
        if self.name_field.text() == self._guess_name:
            self._guess_name = self._free_name(opened.files.name)
            self.name_field.setText(self._guess_name)
        if self.width_field.value() == self._guess_mm:
            self._guess_mm = measures.guessed_width_mm(opened.survey)
            fields.show_value(self.width_field, self._guess_mm)

    def _show(self) -> None:
        opened, survey = self.opened, self.survey
        if opened.cues is not self._shown.cues or opened.stone != self._shown.stone:
            self._guess_again()
        self._shown = opened
        with QSignalBlocker(self.size_slider):
            self.size_slider.setRange(
                _step(finding.SMALLEST_STONE), _step(finding.largest_stone(opened.cues))
            )
            self.size_slider.setValue(_step(opened.stone))
        self.maps.show_files(opened.files)
        self._pixels.setText("Read at {} × {} pixels.".format(*survey.maps.colour.size))
        self.stones.show_survey(survey)
        self._undo.setEnabled(len(self._history) > 1)
        self._show_measures()
        self._sampling.stop.set()
        self._sampling = Progress()
        if survey.kept.any():
            draw = partial(
                _sample, survey, self.width_field.value(), self.devicePixelRatioF(), self._sampling.report
            )
            self._workers.submit(draw, partial(self._show_sample, survey))
        else:
            self.sample.clear()

    def _show_measures(self) -> None:
        survey = self.survey
        kept, dropped = int(survey.kept.sum()), int((survey.shown & ~survey.kept).sum())
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(kept and self.name))
        self.suit.setVisible(bool(kept))
        size = ""
        if kept:
            own = measures.laying(survey, self.width_field.value())
            suited = self._suiting(own)
            size = f" of about {self._size(own)}"
            self.suit.setText(
                f"Lay the wall in their size, {self._size(own)}"
                if suited == own
                else f"Make the wall’s bricks as large, in the\nshape of its bonds: {self._size(suited)}"
            )
            self.suit.setToolTip(f"Also sets the wall’s coursing to {suited.coursing * 100:.0f} %")
        most = f" A material keeps {MAX_DONORS} of them." if kept > MAX_DONORS else ""
        self.count.setText(f"{kept} stone{'s' * (kept != 1)}{size}, and {dropped} dropped.{most}")

    def _size(self, laying: Laying) -> str:
        return show_size(laying.cell_width_mm, laying.cell_height_mm, self._units.fine)

    def _show_sample(self, survey: Survey, future: Future[QImage]) -> None:
        if survey is self.survey and not isinstance(future.exception(), Cancelled):
            picture = QPixmap.fromImage(future.result())
            picture.setDevicePixelRatio(self.devicePixelRatioF())
            self.sample.setPixmap(picture)


def _step(stone: float) -> int:
    return round(_STEPS * math.log2(stone))


def _sample(survey: Survey, width_mm: float, pixel_ratio: float, report: Report) -> QImage:
    """A patch of automatic wall. A few of the stones are enough for it, and quick to cut."""
    report(0)
    stride = -(-int(survey.kept.sum()) // _SAMPLE_STONES)
    few = replace(survey, kept=survey.kept & (np.cumsum(survey.kept) % stride == 0))
    material = make_material(few, "Sample", width_mm, report)
    laying = measures.laying(survey, width_mm)
    shape = math.sqrt(laying.cell_width_mm / laying.cell_height_mm)
    cells = math.ceil(8 / shape), math.ceil(8 * shape * _SAMPLE.height() / _SAMPLE.width())
    wall = plain_wall(cells, material, **asdict(laying))
    size = _SAMPLE * pixel_ratio
    return thumbnail(wall, size.width(), size.height())
