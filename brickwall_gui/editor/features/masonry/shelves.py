"""Questions about the artist's own materials and patterns."""

from PySide6.QtWidgets import QWidget

from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.widgets import prompts
from brickwall_gui.files.library import Item, Shelf


def may_replace(parent: QWidget, shelf: Shelf[Item], name: str) -> bool:
    question = f"Replace your {shelf.kind} “{name}”?", "Walls that use it keep their own copy."
    return not shelf.path_of(name) or prompts.ask(parent, *question, "Replace", prompts.CANCEL) == "Replace"


def add_file(parent: QWidget, library: Library, shelf: Shelf[Item]) -> None:
    if path := prompts.choose_file(
        parent, f"Add a {shelf.kind} to your library", "", "Materials and bonds (*.json *.brickmaterial)"
    ):
        with prompts.reporting(parent):
            item = shelf.load(path)
            if may_replace(parent, shelf, item.name):
                library.keep(shelf, item)


def delete(parent: QWidget, library: Library, shelf: Shelf[Item], name: str) -> None:
    question = f"Delete your {shelf.kind} “{name}”?", "Walls that use it keep their own copy."
    if not shelf.path_of(name):
        prompts.warn(parent, f"“{name}” is not a {shelf.kind} that you saved, so there is nothing to delete.")
    elif prompts.ask(parent, *question, "Delete", prompts.CANCEL) == "Delete":
        with prompts.reporting(parent):
            library.drop(shelf, name)
