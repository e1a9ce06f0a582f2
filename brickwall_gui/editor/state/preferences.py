"""What the editor remembers between runs, apart from any project."""

import json
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from brickwall_gui.files.library import home

_MOST_RECENT = 10
_MOST_TRUSTED = 200


class Preferences:
    """A value of the wrong type in the file counts as not set."""

    def __init__(self) -> None:
        self._settings = QSettings(str(home() / "preferences.ini"), QSettings.Format.IniFormat)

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
        return [Path(name) for name in self._list("recent")]

    def note_recent(self, path: Path) -> None:
        self._push("recent", str(path), _MOST_RECENT)

    def folder_beside(self, project: Path | None) -> Path:
        """Where file dialogs start: at the project or, for one not yet saved, where the last one lay."""
        return project.parent if project else Path(self.text("folder", str(Path.home())))

    def trusts_export(self, project: Path, folder: str) -> bool:
        """Did the artist, on this computer, choose this folder for this project?"""
        return _pair_key(project, folder) in self._list("exports")

    def trust_export(self, project: Path, folder: str) -> None:
        self._push("exports", _pair_key(project, folder), _MOST_TRUSTED)

    def _list(self, key: str) -> list[str]:
        value = self._settings.value(key)
        return [item for item in (value if isinstance(value, list) else [value]) if isinstance(item, str)]

    def _push(self, key: str, item: str, most: int) -> None:
        self.set(key, list(dict.fromkeys([item, *self._list(key)]))[:most])


def _pair_key(project: Path, folder: str) -> str:
    return json.dumps([str(project), folder])
