"""Work off the GUI thread, with its result delivered on it."""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from threading import Condition, Event
from time import monotonic
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from brickwall_gui.sampling.stages import between_stages, checkpoint

T = TypeVar("T")

_LONGEST_CLAIM_SECONDS = 0.2  # the claimant may be in a menu, or need a lock that a waiting worker holds


class _RightOfWay:
    """Threads share the interpreter evenly, so a busy worker would double the time that a frame takes."""

    def __init__(self) -> None:
        self._claims = 0
        self._expiry = 0.0
        self._freed = Condition()

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Patient workers wait while any thread is in here."""
        with self._freed:
            self._claims += 1
            self._expiry = monotonic() + _LONGEST_CLAIM_SECONDS
        try:
            yield
        finally:
            with self._freed:
                self._claims -= 1
                self._freed.notify_all()

    def give_way(self) -> None:
        if self._claims:
            with self._freed:
                self._freed.wait_for(lambda: not self._claims, self._expiry - monotonic())


_RIGHT_OF_WAY = _RightOfWay()
urgently = _RIGHT_OF_WAY.claimed


def hurry_frame() -> None:
    """Act `urgently` until the GUI thread is next idle, which is when the frame is on the screen."""
    claim = ExitStack()
    claim.enter_context(urgently())
    QTimer.singleShot(0, claim.close)


class Workers(QObject):
    """With one thread, jobs run in the order given. Call only from the GUI thread.

    `patient` ones pause, between the stages of their work, while anything is done `urgently`.
    """

    _finished = Signal(object, object)

    def __init__(self, parent: QObject, threads: int = 1, *, patient: bool = False) -> None:
        super().__init__(parent)
        self.threads, self.patient = threads, patient
        self.jobs = 0  # submitted and not yet delivered
        self._closed = False
        self._pool = ThreadPoolExecutor(threads)
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def submit(self, work: Callable[[], T], done: Callable[[Future[T]], object]) -> Callable[[], None]:
        """Returns what cancels the job. If that ends it early, its future holds a `CancelledError`."""
        cancelled = Event()

        def check() -> None:
            if self.patient:
                _RIGHT_OF_WAY.give_way()
            if cancelled.is_set():
                raise CancelledError

        def job() -> T:
            with between_stages(check):
                checkpoint()
                return work()

        if not self._closed:
            self.jobs += 1
            self._pool.submit(job).add_done_callback(lambda future: self._finished.emit(done, future))
        return cancelled.set

    def close(self) -> None:
        """Wait for the running jobs and drop the waiting ones. Nothing more is delivered."""
        self._closed = True
        self._pool.shutdown(cancel_futures=True)

    def _deliver(self, done: Callable[[Future[Any]], object], future: Future[Any]) -> None:
        self.jobs -= 1
        if not self._closed:
            done(future)


def at_once(work: Callable[[], T], done: Callable[[Future[T]], object]) -> None:
    """As `Workers.submit`, but here and now."""
    future: Future[T] = Future()
    try:
        future.set_result(work())
    except Exception as error:
        future.set_exception(error)
    done(future)


def close_all(owner: QObject) -> None:
    """Stop every worker below an object, so that none outlives the widgets that it reports to."""
    for workers in owner.findChildren(Workers):
        workers.close()
