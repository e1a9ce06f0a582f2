"""The list of a wall's coats, outermost first, and what can be done to the chosen one."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.state.picked import Ref
from brickwall_gui.editor.view.live_slider import LiveSlider
from brickwall_gui.editor.widgets import fields, theme
from brickwall_gui.editor.widgets.colours import choose_colour
from brickwall_gui.editor.widgets.gallery import on_choice
from brickwall_gui.limits import MAX_COAT_NAME
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.coat import KINDS, Coat
from brickwall_gui.wall.coats.edits import (
    add_coat,
    change_coat,
    delete_coat,
    find_coat,
    new_coat,
    restack_coat,
)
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
    """A click takes a coat in hand, or picks it if it is a sign or a picture."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._session, self._brushes, self._picked = context.session, context.brushes, context.picked
        self._shown: object = None
        self.list = QListWidget()
        self.list.setItemDelegate(_Rows(self.list))
        self.list.setAccessibleName("Coats")
        self.list.setToolTip("Untick a coat to hide it; double-click to rename it")
        self.list.setMinimumHeight(3 * self.fontMetrics().lineSpacing() + 14)
        self.strength = LiveSlider(
            context.session,
            "Amount",
            "Weakens the whole coat: moss draws back to the joints, and paint fades and flakes",
            (0, 1),
            "",
            lambda: self._chosen.strength,
            lambda value: self._changing(strength=value),
        )
        self.colour = fields.Swatch("Colour of the coat")
        self.colour.clicked.connect(self._choose_colour)
        self.buttons = {
            "new": _button("New", "Another coat of this kind, for another colour", self._add),
            "raise": _button("Raise", "Lay it over the next coat", partial(self._restack, 1)),
            "lower": _button("Lower", "Lay it under the next coat", partial(self._restack, -1)),
            "delete": _button("Delete", "Delete this coat", self._delete),
        }
        self.buttons["raise"].setArrowType(Qt.ArrowType.UpArrow)
        self.buttons["lower"].setArrowType(Qt.ArrowType.DownArrow)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        buttons = fields.row(self.colour, *self.buttons.values(), None)
        for widget in (self.list, self.strength, buttons):
            layout.addWidget(widget)
        on_choice(self.list, self._choose)
        self.list.itemChanged.connect(self._on_item)
        for signal in (
            self._session.changed,
            self._session.opened,
            self._brushes.changed,
            self._picked.changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    @property
    def _chosen(self) -> Coat:
        """The picked one, or else the one for the brush, which the wall may lack."""
        return next(filter(None, self._picked.of(self._picked.decals)), None) or self._brushes.now.coat(
            self._session.wall
        )

    def _choose(self, row: int) -> None:
        coat = self._session.wall.coats[-1 - row]
        if coat.decal:
            self._picked.select([Ref(self._picked.decals, coat.seed)])
        else:
            self._brushes.take_up_coat(coat.kind, coat.seed)

    def _add(self) -> None:
        self._session.settle()
        coat = new_coat(self._session.wall.coats, self._chosen.kind)
        self._session.apply(f"Add {KINDS[coat.kind].label}", partial(add_coat, coat=coat))
        self._brushes.take_up_coat(coat.kind, coat.seed)

    def _refresh(self) -> None:
        """A dab changes only a texture, and the list would refresh for nothing."""
        coats, target = self._session.wall.coats[::-1], self._chosen
        chosen = find_coat(self._session.wall, target.seed)
        shown = [(c.seed, c.kind, c.name, c.colour, c.strength, c.visible) for c in (target, *coats)]
        if shown == self._shown:
            return
        self._shown = shown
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
        self.list.setCurrentRow(next((row for row, coat in enumerate(coats) if coat is chosen), -1))
        self.list.blockSignals(False)
        for widget in (self.strength, *self.buttons.values()):
            widget.setEnabled(chosen is not None)
        self.buttons["raise"].setEnabled(chosen is not None and chosen is not coats[0])
        self.buttons["lower"].setEnabled(chosen is not None and chosen is not coats[-1])
        self.colour.setEnabled(
            bool(KINDS[target.kind].colour) and not (target.decal and target.decal.coloured)
        )
        self.colour.show_colour(target.colour)
        self.strength.refresh()

    def _changing(self, **values: Any) -> Edit:
        coat = self._chosen

        def change(draft: Draft) -> None:
            if not find_coat(draft.wall, coat.seed):  # its colour is chosen before its first stroke
                add_coat(draft, coat)
            change_coat(draft, coat.seed, **values)

        return change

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
            self._brushes.set(coat_seed=self._brushes.now.coat(self._session.wall).seed)  # it stays in hand
            self._session.apply("Rename Coat", partial(change_coat, seed=coat.seed, damage=(), name=name))
        self._shown = None
        self._refresh()

    def _restack(self, step: int) -> None:
        seed = self._chosen.seed
        self._brushes.set(coat_seed=seed)
        self._session.apply("Reorder Coats", partial(restack_coat, seed=seed, step=step))

    def _delete(self) -> None:
        self._session.apply("Delete Coat", partial(delete_coat, seed=self._chosen.seed))

    def _choose_colour(self) -> None:
        if choose_colour(
            self, self._chosen.colour, lambda new: self._session.preview(self._changing(colour=new))
        ):
            self._session.commit("Coat Colour")
        else:
            self._session.cancel()


def _button(label: str, hint: str, clicked: Callable[[], object]) -> QToolButton:
    button = QToolButton()
    button.setText(label)
    button.setToolTip(hint)
    button.clicked.connect(lambda: clicked())
    return button
