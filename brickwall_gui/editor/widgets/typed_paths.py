"""A typed path and Enter opens that file, in the dialog that Qt draws where the system has none."""

import os

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, QUrl
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFileDialog, QLineEdit, QListView


def keep_typed_paths(dialog: QFileDialog) -> None:
    field, files = dialog.findChild(QLineEdit, "fileNameEdit"), dialog.findChild(QListView, "listView")
    if field and files:
        _TypedPath(field, files)


class _TypedPath(QObject):
    """Keeps the text as it was typed, and nothing selected.

    While its completions have the focus, Qt selects every folder along a typed path, writes the name of the
    last over the text, and at Enter opens the first.
    """

    def __init__(self, field: QLineEdit, files: QListView) -> None:
        super().__init__(field)
        self._field, self._files = field, files
        self._typed: tuple[str, int] | None = None  # the text and the caret's place
        field.textEdited.connect(self._note)
        field.textChanged.connect(self._restore)
        for widget in filter(None, (field, field.completer().popup())):
            widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        pressed = event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key()
        if pressed in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._keep(_plain(self._field.text()))
        return False

    def _keep(self, text: str) -> None:
        if text != self._field.text():
            self._field.setText(text)  # for the dialog to hear, which enables its button
        self._files.clearSelection()
        if text != self._field.text():
            with QSignalBlocker(self._field):
                self._field.setText(text)

    def _note(self, text: str) -> None:
        self._typed = text, self._field.cursorPosition()

    def _restore(self) -> None:
        typed, self._typed = self._typed, None
        if typed:
            self._keep(typed[0])
            self._field.setCursorPosition(typed[1])


def _plain(typed: str) -> str:
    """Paths are pasted with quotes or spaces around them, or as the address that a file manager gives."""
    name = typed.strip().strip('"')
    return QUrl(name).toLocalFile() if name.startswith("file:") else os.path.expanduser(name)  # noqa: PTH111
