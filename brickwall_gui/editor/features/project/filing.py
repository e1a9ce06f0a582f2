"""New, Open and Save: no step here replaces unsaved work or a changed file without asking."""

import os
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from brickwall_gui.editor.features.project.new_wall import NewWallDialog
from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.state.preferences import Preferences
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.widgets import prompts
from brickwall_gui.editor.widgets.progress import wait_for
from brickwall_gui.files import project
from brickwall_gui.wall.model import Wall

_KINDS = f"Brickwall projects (*{project.SUFFIX})"


class Filing(QObject):
    def __init__(self, parent: QWidget, session: Session, preferences: Preferences, library: Library) -> None:
        super().__init__(parent)
        self._parent, self._session, self._preferences = parent, session, preferences
        self._library = library

    def new(self) -> None:
        dialog = NewWallDialog(self._parent, self._library.bonds)
        if prompts.run(dialog):
            make = dialog.maker()
            if self.may_discard():
                self._session.open(wait_for(self._parent, "Laying bricks…", make))

    def open(self, path: Path | None = None) -> None:
        path = path or prompts.choose_file(self._parent, "Open", str(self._folder), _KINDS)
        if path is None:
            return
        path = path.absolute()
        with prompts.reporting(self._parent):
            wall, found = self._read(path)
            before = self._session.path, self._session.digest
            if self.may_discard():
                if (self._session.path, self._session.digest) != before:  # just saved, perhaps over it
                    wall, found = self._read(path)
                self._session.open(wall, path, found)
                self._remember(path)

    def save(self) -> bool:
        path = self._session.path
        if path is None:
            return self.save_as()
        if os.path.lexists(path) and project.digest(path) != self._session.digest:
            question = (
                f"{path.name} has changed on disk.",
                "Saving over it would lose what was changed there.",
            )
            answer = prompts.ask(self._parent, *question, "Save As…", "Overwrite", prompts.CANCEL)
            if answer != "Overwrite":
                return answer != prompts.CANCEL and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        suggestion = self._folder / f"{self._session.name}{project.SUFFIX}"
        path = prompts.choose_target(self._parent, "Save As", suggestion, _KINDS, project.SUFFIX)
        return path is not None and self._write(path.absolute())

    def may_discard(self) -> bool:
        """Offer to save. False if the artist wants to keep the document open, or saving failed."""
        self._session.settle()
        if not self._session.document.modified:
            return True
        question = f"Save the changes to “{self._session.name}”?", "Otherwise they are lost."
        answer = prompts.ask(self._parent, *question, "Save", "Discard", prompts.CANCEL)
        return answer == "Discard" or (answer == "Save" and self.save() and self.may_discard())

    @property
    def _folder(self) -> Path:
        return self._preferences.folder_beside(self._session.path)

    def _read(self, path: Path) -> tuple[Wall, str]:
        return wait_for(self._parent, f"Opening {path.name}…", partial(project.load_with_digest, path))

    def _write(self, path: Path) -> bool:
        self._session.settle()
        snapshot = self._session.wall.copy()
        with prompts.reporting(self._parent):
            wait_for(self._parent, f"Saving {path.name}…", partial(project.save, snapshot, path))
            self._session.mark_saved(path, project.digest(path))
            if self._session.wall != snapshot:  # an edit landed meanwhile
                self._session.document.mark_unsaved()
                self._session.state_changed.emit()
            self._remember(path)
            return True
        return False

    def _remember(self, path: Path) -> None:
        self._preferences.note_recent(path)
        self._preferences.note_folder(path.parent)
