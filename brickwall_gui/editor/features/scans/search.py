"""Looking for stones while the dialog stays in use."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.progress import Progress
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.files.scans.importing import Opened
from brickwall_gui.scanning.maps import Report

_POLL_MS = 50


class Search(QWidget):
    """Its progress bar and Stop button, which show while it runs. A new search ends the one before."""

    ended = Signal(object)  # what was found, or None if it was stopped or failed

    def __init__(self) -> None:
        super().__init__()
        self._workers = Workers(self)
        self._progress: Progress | None = None
        self._bar = QProgressBar(format="Finding the stones…")
        self.stop_button = fields.button("Stop", "Go back to the stones as they were", self.stop)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._bar)
        layout.addWidget(self.stop_button)
        policy = self.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.setSizePolicy(policy)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._show_progress)
        self.hide()

    @property
    def is_running(self) -> bool:
        return self._progress is not None

    def start(self, find: Callable[[Report], Opened]) -> None:
        self._end()
        self._progress = progress = Progress()
        self._workers.submit(partial(find, progress.report), partial(self._deliver, progress))
        self._show_progress()
        self._timer.start()
        self.show()

    def stop(self) -> None:
        if self.is_running:
            self._end()
            self.ended.emit(None)

    def _end(self) -> None:
        if self._progress:
            self._progress.stop.set()
        self._progress = None
        self._timer.stop()
        self.hide()

    def _show_progress(self) -> None:
        self._bar.setValue(round(100 * self._progress.share) if self._progress else 0)

    def _deliver(self, progress: Progress, future: Future[Opened]) -> None:
        if progress is self._progress:
            self._end()
            self.ended.emit(None if future.exception() else future.result())
            with prompts.reporting(self):
                future.result()
