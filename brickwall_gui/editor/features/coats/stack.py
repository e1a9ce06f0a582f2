"""The list of a wall's coats, outermost first, and what can be done to the chosen one."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import (
    QColorDialog,
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from brickwall_gui.editor.features.coats.kit import Kit
from brickwall_gui.editor.view.live_slider import LiveSlider
from brickwall_gui.editor.widgets import fields, prompts, theme
from brickwall_gui.limits import MAX_COAT_NAME
from brickwall_gui.wall.coats.coat import KINDS
from brickwall_gui.wall.coats.edits import change_coat, delete_coat, restack_coat
from brickwall_gui.wall.document import Edit

_SEED = Qt.ItemDataRole.UserRole


class _Rows(QStyledItemDelegate):
    """Draws a coat's box as the theme draws check boxes, and greys the name of a hidden coat."""

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        palette = QPalette(option.palette)
        palette.setBrush(QPalette.ColorRole.Base, theme.check_box_colour())
        if option.checkState == Qt.CheckState.Unchecked:
            palette.setBrush(QPalette.ColorRole.Text, palette.placeholderText())
        option.palette = palette


class CoatStack(QWidget):
    picked = Signal()  # the artist clicked a coat

    def __init__(self, kit: Kit) -> None:
        super().__init__()
        self._kit, self._session = kit, kit.session
        self.list = QListWidget()
        self.list.setItemDelegate(_Rows(self.list))
        self.list.setAccessibleName("Coats")
        self.list.setToolTip("Untick a coat to hide it; double-click to rename it")
        self.list.setMinimumHeight(3 * self.fontMetrics().lineSpacing() + 14)
        self.strength = LiveSlider(
            kit.session,
            "Amount",
            "Weakens the whole coat: moss draws back to the joints, and paint fades and flakes",
            (0, 1),
            "",
            lambda: kit.target.strength,
            lambda value: self._changing(strength=value),
        )
        self.colour = fields.Swatch("Colour of the coat")
        self.colour.clicked.connect(self._choose_colour)
        self.buttons = {
            "new": _button(
                "New", "Another coat of this kind, for another colour", lambda: kit.add(kit.target.kind)
            ),
            "raise": _button("Raise", "Lay it over the next coat", partial(self._restack, 1)),
            "lower": _button("Lower", "Lay it under the next coat", partial(self._restack, -1)),
            "delete": _button("Delete", "Delete this coat", self._delete),
        }
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        for widget in (self.list, self.strength, fields.row(self.colour, None, *self.buttons.values())):
            layout.addWidget(widget)
        self.list.currentItemChanged.connect(lambda item: kit.set(seed=item.data(_SEED)) if item else None)
        self.list.itemClicked.connect(self.picked)
        self.list.itemChanged.connect(self._on_item)
        kit.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        coats, chosen = self._session.wall.coats[::-1], self._kit.coat
        self.list.blockSignals(True)
        while self.list.count() > len(coats):
            self.list.takeItem(len(coats))
        for row, coat in enumerate(coats):  # items are kept, as one may be in the middle of a signal
            if row == self.list.count():
                self.list.addItem("")
            item = self.list.item(row)
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            item.setText(coat.name)
            item.setData(_SEED, coat.seed)
            item.setIcon(fields.colour_icon(coat.colour if KINDS[coat.kind].colour else "#00000000"))
            item.setCheckState(Qt.CheckState.Checked if coat.visible else Qt.CheckState.Unchecked)
            if coat is chosen:
                self.list.setCurrentRow(row)
        self.list.blockSignals(False)
        for widget in (self.strength, *self.buttons.values()):
            widget.setEnabled(chosen is not None)
        self.buttons["raise"].setEnabled(bool(coats) and chosen is not coats[0])
        self.buttons["lower"].setEnabled(bool(coats) and chosen is not coats[-1])
        self.colour.setEnabled(bool(chosen and KINDS[chosen.kind].colour))
        self.colour.show_colour(self._kit.target.colour)
        self.strength.refresh()

    def _changing(self, **values: Any) -> Edit:
        return partial(change_coat, seed=self._kit.target.seed, **values)

    def _on_item(self, item: QListWidgetItem) -> None:
        coat = next(coat for coat in self._session.wall.coats if coat.seed == item.data(_SEED))
        name, visible = (
            " ".join(item.text().split())[:MAX_COAT_NAME],
            item.checkState() == Qt.CheckState.Checked,
        )
        if visible != coat.visible:
            self._session.apply(
                "Show Coat" if visible else "Hide Coat", partial(change_coat, seed=coat.seed, visible=visible)
            )
        elif name:
            self._session.apply("Rename Coat", partial(change_coat, seed=coat.seed, damage=(), name=name))
        self._refresh()

    def _restack(self, step: int) -> None:
        seed = self._kit.target.seed
        self._kit.set(seed=seed)
        self._session.apply("Reorder Coats", partial(restack_coat, seed=seed, step=step))

    def _delete(self) -> None:
        self._session.apply("Delete Coat", partial(delete_coat, seed=self._kit.target.seed))

    def _choose_colour(self) -> None:
        dialog = QColorDialog(QColor(self._kit.target.colour), self)
        dialog.setWindowTitle("Colour of the coat")
        dialog.currentColorChanged.connect(
            lambda colour: self._session.preview(self._changing(colour=colour.name()))
        )
        if prompts.run(dialog):
            self._session.preview(self._changing(colour=dialog.selectedColor().name()))
            self._session.commit("Coat Colour")
        else:
            self._session.cancel()


def _button(label: str, hint: str, clicked: Callable[[], object]) -> QToolButton:
    button = QToolButton()
    button.setText(label)
    button.setToolTip(hint)
    button.clicked.connect(lambda: clicked())
    return button
