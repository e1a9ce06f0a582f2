"""Small questions and messages. All text is shown as it is, never as markup."""

import html
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QInputDialog,
    QMessageBox,
    QWidget,
)

from brickwall_gui.editor.widgets import paths
from brickwall_gui.editor.widgets.typed_paths import keep_typed_paths
from brickwall_gui.editor.widgets.workers import close_all
from brickwall_gui.errors import BadInput, one_line

CANCEL = "Cancel"
_LONGEST_NAME = 80


def ask(parent: QWidget, question: str, detail: str, *answers: str, wary: bool = False) -> str:
    """The answer chosen. Esc means the last; Enter means the first, or if `wary` the last too."""
    box = _box(parent, QMessageBox.Icon.Question, f"{question}\n\n{detail}")
    roles = [QMessageBox.ButtonRole.AcceptRole] * (len(answers) - 1) + [QMessageBox.ButtonRole.RejectRole]
    buttons = [box.addButton(answer, role) for answer, role in zip(answers, roles, strict=True)]
    box.setDefaultButton(buttons[-1 if wary else 0])
    box.setEscapeButton(buttons[-1])
    run(box)
    return next(
        (a for a, button in zip(answers, buttons, strict=True) if button is box.clickedButton()), answers[-1]
    )


def warn(parent: QWidget, message: str, details: str = "") -> None:
    box = _box(parent, QMessageBox.Icon.Warning, message)
    box.addButton(QMessageBox.StandardButton.Ok)
    box.setDetailedText(details)
    run(box)


@contextmanager
def reporting(parent: QWidget) -> Iterator[None]:
    """Show bad input as a message, and go on after the block."""
    try:
        yield
    except BadInput as error:
        warn(parent, one_line(str(error)))


def ask_name(parent: QWidget, title: str, suggestion: str) -> str | None:
    name, accepted = QInputDialog.getText(parent, title, "Name:", text=suggestion)
    return " ".join(name.split())[:_LONGEST_NAME] or None if accepted else None


def choose_file(parent: QWidget, title: str, start: str, kinds: str) -> Path | None:
    dialog = QFileDialog(parent, title, paths.for_qt(start), f"{kinds};;All files (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen_in(dialog)


def choose_image(parent: QWidget, title: str, start: str) -> Path | None:
    from brickwall_gui.files.images import SUFFIXES

    return choose_file(parent, title, start, f"Images ({' '.join(f'*.{suffix}' for suffix in SUFFIXES)})")


def choose_target(parent: QWidget, title: str, start: Path, kinds: str, *suffixes: str) -> Path | None:
    """A name that has none of the `suffixes` gets the first."""
    dialog = QFileDialog(parent, title, paths.for_qt(start), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    path = _chosen_in(dialog)
    if path and suffixes and path.suffix.lower() not in suffixes:
        path = path.with_name(path.name + suffixes[0])
        question = f"Replace {path.name}?", "A file of that name exists."
        # The file dialog asked only about the name as typed.
        if os.path.lexists(path) and ask(parent, *question, "Replace", CANCEL) != "Replace":
            return None
    return path


def _chosen_in(dialog: QFileDialog) -> Path | None:
    keep_typed_paths(dialog)
    return paths.from_qt(dialog.selectedFiles()[0]) if run(dialog) else None


def choose_folder(parent: QWidget, title: str, start: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, paths.for_qt(start))
    return paths.from_qt(name) if name else None


def run(dialog: QDialog) -> bool:
    """Show a dialog until it closes. It can still be read until control returns to the event loop."""
    for box in dialog.findChildren(QDialogButtonBox):
        for button in box.buttons():
            button.setIcon(QIcon())  # Qt's stock pictures match neither theme
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    close_all(dialog)
    dialog.deleteLater()
    return accepted


def buttons(dialog: QDialog, verb: str) -> QDialogButtonBox:
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    box.button(QDialogButtonBox.StandardButton.Ok).setText(verb)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box


def tooltip(text: str) -> str:
    return f"<qt>{html.escape(text)}</qt>"


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Brickwall", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box
