"""Drafts of the whole view while a material is being tuned.

A draft that fits in a frame is too blurred to judge a material by. So a worker draws a finer one, of the
latest settings each time, and the picture before it stays until it is there.
"""

from collections.abc import Callable
from concurrent.futures import Future

from PySide6.QtCore import QObject
from PySide6.QtGui import QImage

from brickwall_gui.editor.state.workers import Workers

REDRAFT_PIXELS = 130_000

Job = tuple[Callable[[], QImage], Callable[[QImage], None]]  # the work, and what shows its result


class Redrafts(QObject):
    def __init__(self, parent: QObject, job: Callable[[], Job], rested: Callable[[], None]) -> None:
        super().__init__(parent)
        self._job, self._rested = job, rested
        self._due = False
        self._show: Callable[[QImage], None] | None = None
        self._workers = Workers(self)

    @property
    def busy(self) -> bool:
        return bool(self._workers.jobs)

    def request(self) -> None:
        self._due = self.busy
        if not self.busy:
            work, self._show = self._job()
            self._workers.submit(work, self._receive)

    def void(self) -> None:
        """Cells or the zoom have changed under the job."""
        self._show, self._due = None, self.busy

    def _receive(self, future: Future[QImage]) -> None:
        if self._show:
            self._show(future.result())
        if self._due:
            self.request()
        else:
            self._rested()
