"""A grid of named thumbnails, rendered in the background."""

from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import Future
from functools import lru_cache, partial
from math import ceil

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFont, QFontInfo, QFontMetrics, QIcon, QImage, QPixmap, QShowEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyledItemDelegate, QStyleOptionViewItem

from brickwall_gui.editor.widgets.prompts import tooltip
from brickwall_gui.editor.widgets.workers import Workers

_TEXT_MARGINS = 7  # pixels that Qt keeps free beside a label
_SMALLEST_TYPE = 0.75
_SETTLE_MS = 120  # lets a slider come to rest


@lru_cache(128)
def _drawn(draw: Callable[..., QImage], value: Hashable, width: int, height: int) -> QImage:
    """Undo, and each new window or dialog, asks for the same pictures again."""
    return draw(value, width, height)


def on_choice(items: QListWidget, choose: Callable[[int], object]) -> None:
    """Follow what the artist picks. The current row will not do: a list that gains the focus sets it."""

    def selected() -> None:
        for item in items.selectedItems():
            choose(items.row(item))

    items.itemSelectionChanged.connect(selected)
    items.itemClicked.connect(lambda item: choose(items.row(item)))


class _Labels(QStyledItemDelegate):
    """Sets a label that is a little too long in smaller type, where Qt would cut letters out of it."""

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        if option.features & QStyleOptionViewItem.ViewItemFeature.WrapText:
            return
        room, font = index.data(Qt.ItemDataRole.SizeHintRole).width() - _TEXT_MARGINS, QFont(option.font)
        usual = QFontInfo(font).pixelSize()
        for pixels in range(usual, ceil(_SMALLEST_TYPE * usual) - 1, -1):
            font.setPixelSize(pixels)
            if QFontMetrics(font).horizontalAdvance(option.text) <= room:
                option.font = font
                return


class Gallery(QListWidget):
    """`draw(value, width, height)` runs on a worker thread."""

    chosen = Signal(int)

    def __init__(self, name: str, picture: QSize, draw: Callable[..., QImage]) -> None:
        super().__init__()
        self._draw = draw
        self._values: list[Hashable] = []
        self._marks: tuple[list[bool], list[str]] | None = None
        self._icons: dict[Hashable, QIcon] = {}
        self._workers = Workers(self, patient=True)
        self._later = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._later.timeout.connect(self._draw_next)
        self.setAccessibleName(name)
        self.setViewMode(QListWidget.ViewMode.IconMode)
        self.setMovement(QListWidget.Movement.Static)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # variants differ at the end of their names
        self.setItemDelegate(_Labels(self))
        self.setIconSize(picture)
        self.setGridSize(picture + QSize(8, self.fontMetrics().height() + 10))
        on_choice(self, self.chosen.emit)

    def offer(self, entries: Sequence[tuple[str, Hashable]], current: int) -> None:
        """Show these labels and values, without it counting as a choice."""
        self.blockSignals(True)
        while self.count() > len(entries):
            self.takeItem(self.count() - 1)
        for index, (label, _) in enumerate(entries):
            if index == self.count():
                self.addItem(self._blank_item())
            if (item := self.item(index)).text() != label:
                item.setText(label)
                item.setToolTip(tooltip(label))
        self.setCurrentRow(current)
        self.blockSignals(False)
        values = [value for _, value in entries]
        if values != self._values:
            self._values = values
            self._icons = {value: self._icons[value] for value in values if value in self._icons}
            self._show_icons()
            self._later.start()

    def mark(self, marked: Sequence[bool], meaning: str) -> None:
        """Set some labels in bold, and say why in their tooltips."""
        if self._marks == (marks := (list(marked), [self.item(n).text() for n in range(self.count())])):
            return
        self._marks = marks
        for index, is_marked in enumerate(marked[: self.count()]):
            item, font = self.item(index), self.font()
            font.setBold(is_marked)
            item.setFont(font)
            item.setToolTip(tooltip(f"{item.text()}: {meaning}" if is_marked else item.text()))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._later.start()

    def _blank_item(self) -> QListWidgetItem:
        blank = QPixmap(self.iconSize())
        blank.fill(self.palette().mid().color())
        item = QListWidgetItem(QIcon(blank), "")
        item.setSizeHint(self.gridSize() - QSize(2, 2))
        item.setTextAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        return item

    def _draw_next(self) -> None:
        waiting = [value for value in self._values if value not in self._icons]
        if not waiting or not self.isVisible() or self._workers.jobs or self._later.isActive():
            return
        if (canvas := getattr(self.window(), "canvas", None)) and not canvas.picture.sharp:
            self._later.start()  # the wall goes first
        else:
            size = self.iconSize() * self.devicePixelRatioF()
            work = partial(_drawn, self._draw, waiting[0], size.width(), size.height())
            self._workers.submit(work, partial(self._receive, waiting[0]))

    def _receive(self, value: Hashable, future: Future[QImage]) -> None:
        pixmap = QPixmap.fromImage(future.result())
        self._icons[value] = icon = QIcon(pixmap)
        icon.addPixmap(pixmap, QIcon.Mode.Selected)  # untinted, as its colour is what is being chosen
        self._show_icons()
        self._draw_next()

    def _show_icons(self) -> None:
        for index, value in enumerate(self._values):
            if value in self._icons:
                self.item(index).setIcon(self._icons[value])
