"""Waiting for slow work while the window keeps painting."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from threading import Event
from typing import Any, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QPushButton, QVBoxLayout, QWidget

from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.notices import collecting

T = TypeVar("T")

_UNNOTICED_SECONDS = 0.1
_POLL_MS = 30


class Cancelled(Exception):
    """The artist stopped the work."""


def wait_for(parent: QWidget, label: str, work: Callable[[], T]) -> T:
    """Run work on a thread and return its result. If it takes long enough to notice, say what it is.

    What it reports having left out is shown afterwards.
    """
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(collecting, work)
        if not wait([future], _UNNOTICED_SECONDS).done:
            prompts.run(ProgressDialog(parent, label, future))
        result, notices = future.result()
    if notices:
        prompts.warn(parent, "\n\n".join(notices))
    return result


def watch(parent: QWidget, label: str, work: Callable[[Callable[[float], None]], T]) -> T:
    """Like `wait_for`, for work that reports its progress. Raises `Cancelled` if the artist stops it."""
    progress = Progress()
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work, progress.report)
        prompts.run(ProgressDialog(parent, label, future, progress))
        return future.result()


class Progress:
    def __init__(self) -> None:
        self.share = 0.0
        self.stop = Event()

    def report(self, share: float) -> None:
        self.share = share
        if self.stop.is_set():
            raise Cancelled


class ProgressDialog(QDialog):
    """Stays until the work has ended, also after Cancel, so that nothing is edited under it."""

    def __init__(
        self, parent: QWidget, label: str, future: Future[Any], progress: Progress | None = None
    ) -> None:
        super().__init__(parent)
        self._future, self._progress = future, progress
        self._bar = QProgressBar(maximum=100 if progress else 0)
        self._bar.setMinimumWidth(320)
        self.setWindowTitle("Brickwall")
        layout = QVBoxLayout(self)
        layout.addWidget(fields.note(label))
        layout.addWidget(self._bar)
        if progress:
            cancel = QPushButton(prompts.CANCEL)
            cancel.clicked.connect(self.reject)
            layout.addWidget(cancel, alignment=Qt.AlignmentFlag.AlignRight)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._timer.start()

    def reject(self) -> None:
        if self._progress:
            self._progress.stop.set()

    def _poll(self) -> None:
        if self._future.done():
            self._timer.stop()
            self.accept()
        elif self._progress:
            self._bar.setValue(round(self._progress.share * 100))
