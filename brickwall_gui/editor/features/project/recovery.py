"""Unsaved work, written in the background and offered back after a crash."""

import os
import secrets
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path

import msgspec
from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from brickwall_gui import jsontext
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.widgets import paths, prompts
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.errors import BadInput
from brickwall_gui.files import atomic, project
from brickwall_gui.files.library import home
from brickwall_gui.files.reading import read
from brickwall_gui.limits import MAX_JSON_BYTES
from brickwall_gui.wall.model import Wall

DELAY_MS = 5000


class _Origin(msgspec.Struct):
    path: bytes | None = None  # bytes, as not every file name is text
    digest: str | None = None


class Recovery(QObject):
    """Each editor holds a lock on its own copy. A copy whose lock can be taken has lost its editor."""

    failed = Signal(str)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._folder = home() / "recovery"
        self._copy = self._folder / f"{secrets.token_hex(8)}{project.SUFFIX}"
        self._lock = _lock_for(self._copy)
        self._written = False
        self._worker = Workers(self)
        self.timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self.timer.timeout.connect(self.write)
        session.changed.connect(self._schedule)
        session.opened.connect(self._schedule)
        session.state_changed.connect(self._drop_if_saved)

    def write(self) -> None:
        if self._session.document.modified:
            self._written = True
            self._worker.submit(partial(self._store, self._session.wall.copy(), self._origin()), self._report)

    def close(self) -> None:
        """The artist has saved or discarded the work."""
        self.timer.stop()
        self._worker.close()
        _remove(self._copy)
        self._lock.unlock()

    def offer(self, parent: QWidget, may_discard: Callable[[], bool]) -> bool:
        """Ask about each orphaned copy, newest first, until one is restored. False if there is none."""
        found = False
        for copy in sorted(self._folder.glob(f"*{project.SUFFIX}"), key=_modified, reverse=True):
            lock = _lock_for(copy)
            if copy == self._copy or not _take(lock):
                continue
            try:
                found = found or copy.exists()
                if copy.exists() and self._offer_one(parent, copy, may_discard):
                    break
            finally:
                lock.unlock()
        return found

    def _offer_one(self, parent: QWidget, copy: Path, may_discard: Callable[[], bool]) -> bool:
        origin = _Origin()
        with suppress(BadInput):
            origin = jsontext.load(read(copy.with_suffix(".json"), MAX_JSON_BYTES), _Origin, "")
        path = Path(os.fsdecode(origin.path)) if origin.path else None
        answer = prompts.ask(
            parent,
            f"Restore your unsaved work on “{path.stem if path else 'Untitled'}”?",
            f"Brickwall did not close normally. It kept a copy at {_modified(copy):%H:%M on %d %B}.",
            "Restore",
            "Discard",
            "Later",
        )
        if answer == "Discard":
            _remove(copy)
        if answer == "Restore":
            with prompts.reporting(parent):
                wall = project.load(copy)
                if may_discard():
                    self._session.open(wall, path, origin.digest, saved=False)
                    self._written = True
                    self._worker.submit(
                        partial(self._store, wall.copy(), origin, replaces=copy), self._report
                    )
                return True
        return False

    def _origin(self) -> _Origin:
        path = self._session.path
        return _Origin(os.fsencode(path) if path else None, self._session.digest)

    def _store(self, wall: Wall, origin: _Origin, replaces: Path | None = None) -> None:
        atomic.make_folder(self._folder)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        atomic.write(self._copy.with_suffix(".json"), jsontext.dump(origin))
        project.save(wall, self._copy)
        if replaces:
            _remove(replaces)

    def _report(self, future: Future[None]) -> None:
        try:
            future.result()
        except BadInput as error:
            self.failed.emit(f"No recovery copy could be kept, so save soon. {error}")

    def _schedule(self) -> None:
        if not self.timer.isActive():  # restarting it would let steady painting put the copy off for ever
            self.timer.start()

    def _drop_if_saved(self) -> None:
        if self._written and not self._session.document.modified:
            self._written = False
            self._worker.submit(partial(_remove, self._copy), self._report)


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(paths.for_qt(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process is gone, never by age
    return lock


def _take(lock: QLockFile) -> bool:
    """Take a lock whose editor is gone.

    Qt judges that by the process named in the file, which fails if a power cut left the file empty or the
    computer has been renamed. The system still knows: it lets the file be removed only if nobody holds it.
    """
    return lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))


def _modified(copy: Path) -> datetime:
    with suppress(OSError):
        return datetime.fromtimestamp(copy.stat().st_mtime)
    return datetime.now()


def _remove(copy: Path) -> None:
    for path in (copy, copy.with_suffix(".json")):
        with suppress(OSError):
            path.unlink()
