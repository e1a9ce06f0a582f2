"""Final pixels for a dab or a drag that is too costly to shade within a frame.

The canvas drafts just what changed, so that nothing else blurs. A worker then shades that and its
surroundings, again and again while the gesture lasts.
"""

from collections.abc import Callable
from concurrent.futures import Future

from PySide6.QtCore import QObject, QRect
from PySide6.QtGui import QImage, QRegion

from brickwall_gui.editor.state.workers import Workers

Shader = Callable[[QRect], Callable[[], QImage]]  # gives the work for a worker, on the wall as it is now

_MOST_PIXELS = 60_000
_SHADING_SECONDS = 0.009  # of a frame; the edit and the painting need the rest


class Budget:
    """How many pixels the GUI thread can shade in a frame. It follows the wall in view and the machine."""

    def __init__(self) -> None:
        self.pixels = _MOST_PIXELS // 4

    def spent(self, pixels: int, seconds: float) -> None:
        """Much of the cost is the same for any number of pixels, so a quick small dab lowers nothing."""
        fitting = round(pixels * _SHADING_SECONDS / max(seconds, 1e-4))
        self.pixels = min(
            max(fitting, self.pixels) if seconds < _SHADING_SECONDS else fitting // 2, _MOST_PIXELS
        )

    def rested(self) -> None:
        """Creep up again, in case the wall or the machine has become quicker."""
        self.pixels = min(self.pixels + 20, _MOST_PIXELS)


class Touchups(QObject):
    def __init__(
        self, parent: QObject, shader: Shader, show: Callable[[QImage, QRect, QRegion], None]
    ) -> None:
        super().__init__(parent)
        self._shader, self._show = shader, show
        self._waiting: list[QRect] = []
        self._drafted_since: QRegion | None = None  # since the job under way began; None if it is void
        self._running = QRect()
        self.overtaken = False  # by an edit, since the job under way began
        self._workers = Workers(self)

    @property
    def busy(self) -> bool:
        return bool(self._waiting or self._workers.jobs)

    def add(self, rects: list[QRect], drafted: QRegion) -> None:
        self._waiting = merged(self._waiting + rects)
        if self._drafted_since is not None:
            self._drafted_since += drafted

    def clear(self) -> None:
        self._waiting, self._drafted_since = [], None

    def void(self) -> None:
        """So much has changed that the job under way must be done again."""
        if self._drafted_since is not None and self._workers.jobs:
            self._drafted_since, self._waiting = None, merged([*self._waiting, self._running])

    def start(self) -> None:
        if self._waiting and not self._workers.jobs:
            self._running, self._drafted_since = self._waiting.pop(0), QRegion()
            self.overtaken = False
            self._workers.submit(self._shader(self._running), self._receive)

    def _receive(self, future: Future[QImage]) -> None:
        rect, newer = self._running, self._drafted_since
        # The worker read the live wall. What an edit tore meanwhile is waiting again, with its surroundings.
        if newer is not None and self.overtaken and future.exception():
            self.add([rect], QRegion())
        elif newer is not None:
            self._show(future.result(), rect, QRegion(rect).subtracted(newer))
        self.start()


def merged(rects: list[QRect]) -> list[QRect]:
    """Overlapping rectangles joined, so that no pixel is rendered twice."""
    apart: list[QRect] = []
    for rect in rects:
        while touching := [other for other in apart if other.intersects(rect)]:
            for other in touching:
                apart.remove(other)
                rect = rect | other
        apart.append(rect)
    return apart
