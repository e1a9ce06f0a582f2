"""The fields for a font, for the text tool and for the inspector."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QWidget

from brickwall_gui.editor.widgets import fields
from brickwall_gui.wall.lettering import Lettering, families

_USUAL = "Usual font"
_WEIGHTS = (("Light", 300), ("Regular", 400), ("Medium", 500), ("Bold", 700), ("Black", 900))


class _Families(QComboBox):
    """Lists the system's fonts only when it is used, as that is slow."""

    def __init__(self) -> None:
        super().__init__()
        self._listed = False
        self.addItem(_USUAL, "")
        self.setAccessibleName("Font")
        self.setMaxVisibleItems(24)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        fields.guard_wheel(self)

    def show_family(self, family: str) -> None:
        if self.findData(family) < 0:
            self.addItem(family, family)
        self.setCurrentIndex(self.findData(family))

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._list()
        super().focusInEvent(event)

    def showPopup(self) -> None:
        self._list()
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()

    def _list(self) -> None:
        if not self._listed:
            self._listed, shown = True, self.currentData()
            self.clear()
            for family in ("", *families()):
                self.addItem(family or _USUAL, family)
            self.show_family(shown)


class FontFields(QWidget):
    chosen = Signal(object)  # some fields of a `Lettering`, by name

    def __init__(self) -> None:
        super().__init__()
        self.family, self.weight = _Families(), fields.combo(_WEIGHTS, "Weight")
        self.italic = QCheckBox("Italic")
        self.italic.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.family, 1)
        layout.addWidget(self.weight)
        layout.addWidget(self.italic)
        self.family.activated.connect(lambda: self.chosen.emit({"family": self.family.currentData()}))
        self.weight.activated.connect(lambda: self.chosen.emit({"weight": self.weight.currentData()}))
        self.italic.clicked.connect(lambda: self.chosen.emit({"italic": self.italic.isChecked()}))

    def show_font(self, lettering: Lettering) -> None:
        self.family.show_family(lettering.family)
        self.weight.setCurrentIndex(self.weight.findData(lettering.weight))
        self.italic.setChecked(lettering.italic)
