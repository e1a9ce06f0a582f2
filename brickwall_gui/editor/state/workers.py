"""Work off the GUI thread, with its result delivered on it."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

T = TypeVar("T")


class Workers(QObject):
    """With one thread, jobs run in the order given. Call only from the GUI thread."""

    _finished = Signal(object, object)

    def __init__(self, parent: QObject, threads: int = 1) -> None:
        super().__init__(parent)
        self.threads = threads
        self.jobs = 0  # submitted and not yet delivered
        self._closed = False
        self._pool = ThreadPoolExecutor(threads)
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def submit(self, work: Callable[[], T], done: Callable[[Future[T]], object]) -> None:
        if not self._closed:
            self.jobs += 1
            self._pool.submit(work).add_done_callback(lambda future: self._finished.emit(done, future))

    def close(self) -> None:
        """Wait for the running jobs and drop the waiting ones. Nothing more is delivered."""
        self._closed = True
        self._pool.shutdown(cancel_futures=True)

    def _deliver(self, done: Callable[[Future[Any]], object], future: Future[Any]) -> None:
        self.jobs -= 1
        if not self._closed:
            done(future)


def close_all(owner: QObject) -> None:
    """Stop every worker below an object, so that none outlives the widgets that it reports to."""
    for workers in owner.findChildren(Workers):
        workers.close()
