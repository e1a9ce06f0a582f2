"""The open document as the editor sees it: edits in order, the large ones off the GUI thread."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEventLoop, QObject, Signal

from brickwall_gui.editor.widgets.workers import Workers, hurry_frame
from brickwall_gui.errors import BadInput
from brickwall_gui.wall.change import Change
from brickwall_gui.wall.document import Document, Edit, Marquee, record
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings
from brickwall_gui.wall.selection import clipped
from brickwall_gui.wall.shapes import Box

LARGE_EDIT_CELLS = 20_000


@dataclass(frozen=True)
class _Request:
    edit: Edit
    cells: int
    replaces_gesture: bool
    shape: tuple[int, ...]  # of the wall that the artist saw


@dataclass(frozen=True)
class _Look:
    look: Callable[[], None]

    def __call__(self) -> None:
        self.look()


class Session(QObject):
    """`cells` is how many cells an edit may solve. Whatever follows a large edit waits its turn."""

    changed = Signal(object)  # a Change, already applied
    opened = Signal()
    state_changed = Signal()  # history, path, modified, busy, settings or size
    refused = Signal(str)  # why an edit did not do all that was asked
    interrupted = Signal()  # an edit that is no tool's comes next, so a tool's gesture must end now
    reselected = Signal()  # undo or redo moved the selection

    def __init__(self, wall: Wall, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document(wall)
        self.path: Path | None = None
        self.digest: str | None = None  # of the file when it was last read or written
        self.export_folder: str | None = None  # where the artist last sent this document
        self.busy = False
        self.marquee: Box | None = None  # as drawn or moved, so it may overhang the canvas
        self._gesturing = False
        self._waiting: deque[_Request | Callable[[], Change | None]] = deque()
        self._state: object = None
        self._worker = Workers(self)

    @property
    def wall(self) -> Wall:
        return self.document.wall

    @property
    def name(self) -> str:
        return self.path.stem if self.path else "Untitled"

    @property
    def selection(self) -> Box | None:
        return self.marquee and clipped(self.wall, self.marquee)

    @contextmanager
    def gesturing(self) -> Iterator[None]:
        """Edits made in here belong to a tool's gesture. Any other edit interrupts that gesture."""
        before, self._gesturing = self._gesturing, True
        try:
            yield
        finally:
            self._gesturing = before

    def open(
        self, wall: Wall, path: Path | None = None, digest: str | None = None, *, saved: bool = True
    ) -> None:
        self.settle()
        self.document, self.path, self.digest = Document(wall), path, digest
        self.export_folder = None
        if not saved:
            self.document.mark_unsaved()
        self.opened.emit()
        self._report_state(always=True)

    def mark_saved(self, path: Path, digest: str | None) -> None:
        self.path, self.digest = path, digest
        self.document.mark_saved()
        self._report_state(always=True)

    def remember_export(self, settings: ExportSettings) -> None:
        """Keep export settings in the wall, to be saved with it. Undo and redo leave them alone."""
        self.document.remember_export(settings)
        self._report_state()

    def extend(self, edit: Edit, cells: int = 0) -> None:
        """Add an edit to the gesture under way."""
        self._enqueue(_Request(edit, cells, False, self.wall.region.shape))

    def preview(self, edit: Edit, cells: int = 0) -> None:
        """Make this edit the whole gesture so far. A preview that has not started yet is dropped."""
        self._interrupt()
        self._drop_waiting_edits()
        self._enqueue(_Request(edit, cells, True, self.wall.region.shape))

    def commit(self, label: str, marquee: Marquee | None = None) -> None:
        self._enqueue(lambda: self.document.commit(label, marquee))

    def apply(self, label: str, edit: Edit, cells: int = 0) -> None:
        """A gesture of one edit."""
        self.extend(edit, cells)
        self.commit(label)

    def cancel(self) -> None:
        self._interrupt()
        self._drop_waiting_edits()
        self._enqueue(lambda: self.document.cancel())

    def undo(self) -> None:
        self._enqueue(lambda: self._travel(self.document.undo_marquee, 0, self.document.undo))

    def redo(self) -> None:
        self._enqueue(lambda: self._travel(self.document.redo_marquee, 1, self.document.redo))

    def open_panel(self, place: int | None) -> None:
        self._enqueue(lambda: self.document.open_panel(place))

    def then(self, look: Callable[[], None]) -> None:
        """Call back once every edit so far is in the wall, and before any later one."""
        self._enqueue(_Look(look))

    def settle(self) -> None:
        """Return once every edit so far is in the wall. The window keeps painting meanwhile."""
        flags = QEventLoop.ProcessEventsFlag
        while self.busy:
            QCoreApplication.processEvents(flags.ExcludeUserInputEvents | flags.WaitForMoreEvents)

    def _travel(self, marquee: Marquee | None, side: int, move: Callable[[], Change]) -> None:
        self._announce(move())
        if marquee:
            self.marquee = marquee[side]
            self.reselected.emit()

    def _interrupt(self) -> None:
        if not self._gesturing:
            with self.gesturing():
                self.interrupted.emit()

    def _drop_waiting_edits(self) -> None:
        while self._waiting and isinstance(self._waiting[-1], _Request | _Look):
            self._waiting.pop()

    def _enqueue(self, job: _Request | Callable[[], Change | None]) -> None:
        self._interrupt()
        self._waiting.append(job)
        self._advance()

    def _advance(self) -> None:
        hurry_frame()
        try:
            while self._waiting and not self.busy:
                job = self._waiting.popleft()
                if not isinstance(job, _Request):
                    self._announce(job())
                elif job.shape == self.wall.region.shape:  # else it names cells of a wall since resized
                    self._start(job)
        finally:
            self._report_state()

    def _report_state(self, *, always: bool = False) -> None:
        """Most dabs change none of this, and menus and panels would refresh for nothing."""
        document, wall = self.document, self.wall
        state = (
            document.undo_label,
            document.redo_label,
            document.modified,
            self.busy,
            wall.settings,
            wall.variant,
            wall.region.shape,
        )
        if always or state != self._state:
            self._state = state
            self.state_changed.emit()

    def _start(self, request: _Request) -> None:
        if request.cells <= LARGE_EDIT_CELLS:
            self._take(request, lambda: self.document.extend(request.edit))
            return
        self.busy = True
        wall = self.document.copy_wall(before_gesture=request.replaces_gesture)
        self._worker.submit(lambda: record(request.edit, wall), lambda future: self._finish(request, future))

    def _finish(self, request: _Request, future: Future[Change]) -> None:
        self.busy = False
        try:
            self._take(request, lambda: self.document.adopt(future.result()))
        finally:
            self._advance()

    def _take(self, request: _Request, make: Callable[[], Change]) -> None:
        change = self.document.cancel() if request.replaces_gesture else Change()
        try:
            change += make()
        except BadInput as error:
            self.refused.emit(str(error))
        finally:
            self._announce(change)

    def _announce(self, change: Change | None) -> None:
        if change:
            self.changed.emit(change)
