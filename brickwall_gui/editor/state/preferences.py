"""What the editor remembers between runs, apart from any project."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from brickwall_gui.editor.widgets import paths
from brickwall_gui.files.library import home
from brickwall_gui.wall.output import ExportSettings

_MOST_RECENT = 10
_MOST_TRUSTED = 200
_MOST_EXPORTED = 1000


class Preferences:
    """A value of the wrong type in the file counts as not set."""

    def __init__(self) -> None:
        self._settings = QSettings(paths.for_qt(home() / "preferences.ini"), QSettings.Format.IniFormat)

    def text(self, key: str, default: str = "") -> str:
        value = self._settings.value(key)
        return value if isinstance(value, str) else default

    def blob(self, key: str) -> QByteArray:
        value = self._settings.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def set(self, key: str, value: str | list[str] | QByteArray) -> None:
        self._settings.setValue(key, value)
        self._settings.sync()

    @property
    def recent(self) -> list[Path]:
        return [Path(paths.unspell(name)) for name in self._list("recent")]

    def note_recent(self, path: Path) -> None:
        self._push("recent", [paths.spell(path)], _MOST_RECENT)

    def note_folder(self, folder: Path) -> None:
        self.set("folder", paths.spell(folder))

    def folder_beside(self, project: Path | None) -> Path:
        """Where file dialogs start: at the project or, for one not yet saved, where the last one lay."""
        return project.parent if project else Path(paths.unspell(self.text("folder")) or Path.home())

    def folder_of(self, key: str, project: Path | None) -> str:
        """Where the dialog for one kind of picture starts: where it was last, or else beside the project."""
        return paths.unspell(self.text(key)) or str(self.folder_beside(project))

    def trusts_export(self, project: Path, settings: ExportSettings) -> bool:
        """Did the artist, on this computer, choose this folder and name for this project?"""
        return _target_key(project, settings) in self._list("exports")

    def trust_export(self, project: Path, settings: ExportSettings) -> None:
        self._push("exports", [_target_key(project, settings)], _MOST_TRUSTED)

    def has_exported(self, project: Path | None, file: Path) -> bool:
        """Is this file just as an export of this project left it?"""
        return _file_key(project, file) in self._list("exported")

    def note_exported(self, project: Path | None, files: Iterable[Path]) -> None:
        keys = [key for file in files if (key := _file_key(project, file))]
        self._push("exported", keys, _MOST_EXPORTED)

    def _list(self, key: str) -> list[str]:
        value = self._settings.value(key)
        return [item for item in (value if isinstance(value, list) else [value]) if isinstance(item, str)]

    def _push(self, key: str, items: list[str], most: int) -> None:
        self.set(key, list(dict.fromkeys([*items, *self._list(key)]))[:most])


def _target_key(project: Path, settings: ExportSettings) -> str:
    return json.dumps([str(project), settings.folder, *filter(None, [settings.name])])


def _file_key(project: Path | None, file: Path) -> str | None:
    try:
        status = file.lstat()
    except OSError:
        return None
    facts = json.dumps([str(project), str(file), status.st_size, status.st_mtime_ns])
    return hashlib.sha256(facts.encode()).hexdigest()[:16]
