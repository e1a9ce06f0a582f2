"""Which file became which map of a scan, for the artist to check and change."""

from pathlib import PurePosixPath

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QStyle,
    QStyleOptionComboBox,
    QVBoxLayout,
    QWidget,
)

from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.files.scans.loading import CHANNELS, MAPS, Source
from brickwall_gui.files.scans.matching import MapSet, listed
from brickwall_gui.files.scans.names import COLOUR

_INVERTED = {
    "normal": ("Green is down (DirectX)", "Measured from the slopes"),
    "height": ("Depth", "White is low"),
    "occlusion": ("Inverted", "White is shaded"),
    "roughness": ("Gloss", "White is smooth"),
}
_MOST_SHOWN = 5  # of the files that are left out


class MapsPanel(QWidget):
    chosen = Signal(str, object)  # a map, and the choice that `importing.reopen` takes

    def __init__(self, files: MapSet) -> None:
        super().__init__()
        self.rows = {role: _MapRow(role, files) for role in MAPS}
        self.left_out = fields.note()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for row in self.rows.values():
            row.chosen.connect(self.chosen)
            layout.addWidget(row)
        walls = {each.wall for each in files.download.pictures.values() if each.content == COLOUR}
        if len(walls) > 1:
            layout.insertWidget(
                1, fields.note(f"There are {len(walls)} walls here. Each brings its own maps.")
            )
        layout.addSpacing(8)
        layout.addWidget(self.left_out)

    def show_files(self, files: MapSet) -> None:
        for role, row in self.rows.items():
            row.show_source(files.sources.get(role))
        unused = files.left_out
        width, elide = self.width(), self.fontMetrics().elidedText
        lines = [
            elide(PurePosixPath(file).name, Qt.TextElideMode.ElideLeft, width)
            for file in unused[:_MOST_SHOWN]
        ]
        lines += [f"and {len(unused) - len(lines)} more"] * (len(unused) > len(lines))
        self.left_out.setText("\n".join(["Left out:", *lines]) if unused else "")
        self.left_out.setToolTip(prompts.tooltip(listed(unused)))


class _MapRow(QWidget):
    chosen = Signal(str, object)

    def __init__(self, role: str, files: MapSet) -> None:
        super().__init__()
        self._role, title = role, role.capitalize()
        self.file = _FileBox(self)
        self.file.setAccessibleName(f"{title} map")
        if role != "colour":
            self.file.addItem("None")
        for file in files.download.pictures:
            self.file.addItem(file, file)
        self.file.activated.connect(self._choose_file)
        channels = [("Grey", None), *((name.capitalize(), index) for index, name in enumerate(CHANNELS))]
        self.channel = fields.combo(channels, f"{title} channel")
        self.channel.activated.connect(self._choose_reading)
        label, hint = _INVERTED.get(role, ("", ""))
        self.inverted = QCheckBox(label)
        self.inverted.setToolTip(hint)
        self.inverted.clicked.connect(self._choose_reading)
        self._reading = fields.row(self.channel, self.inverted, None)
        self.channel.setVisible(role != "normal")
        self._shown: Source | None = None
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        for part in (fields.heading(title), self.file, self._reading):
            layout.addWidget(part)

    def show_source(self, source: Source | None) -> None:
        self._shown = source
        self.file.setCurrentIndex(self.file.findData(source.file) if source else 0)
        self.file.setToolTip(prompts.tooltip(source.file) if source else "")
        self._reading.setVisible(source is not None and self._role != "colour")
        if source:
            self.channel.setCurrentIndex(0 if source.channel is None else source.channel + 1)
            self.inverted.setChecked(source.inverted)

    def _choose_file(self) -> None:
        if self.file.currentData() != (self._shown and self._shown.file):
            self.chosen.emit(self._role, self.file.currentData())

    def _choose_reading(self) -> None:
        source = Source(self.file.currentData(), self.channel.currentData(), self.inverted.isChecked())
        if source != self._shown:
            self.chosen.emit(self._role, source)


class _FileBox(QComboBox):
    """Shows the end of a long name, which is where maps differ."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.view().setTextElideMode(Qt.TextElideMode.ElideLeft)
        fields.guard_wheel(self)

    def paintEvent(self, event: QPaintEvent) -> None:
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        box, field = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
        room = self.style().subControlRect(box, option, field, self).width() - 4
        option.currentText = self.fontMetrics().elidedText(
            self.currentText(), Qt.TextElideMode.ElideLeft, room
        )
        with QPainter(self) as painter:
            self.style().drawComplexControl(box, option, painter, self)
            self.style().drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option, painter, self)
