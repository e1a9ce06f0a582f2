"""Variants of a seamless wall as whole pictures, which the repeat view shows in place of equal copies."""

from concurrent.futures import Future
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QImage

from brickwall_gui.editor.view.compose import Display, compose
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.masonry.variants import variant_of
from brickwall_gui.render import picture_size
from brickwall_gui.wall.model import Wall

_ORDER = (2, 3, 4, 4, 1, 2, 3, 2, 3)  # for the 3 x 3 copies: the first in the middle, and no two alike touch
_MOST_PIXELS = 1536  # a side
_DELAY_MS = 300  # while the wall keeps changing, it is shown plainly repeated


class Shuffle(QObject):
    arrived = Signal()

    def __init__(self, viewport: Viewport, parent: QObject) -> None:
        super().__init__(parent)
        self.on = False
        self._viewport, self._display = viewport, Display()
        self._pictures: dict[int, QImage] = {}
        self._ticket: object | None = None  # of the pictures that are there or on their way
        self._side = 0
        self._workers = Workers(self)
        self._later = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._later.timeout.connect(self._request)

    def pictures(self, display: Display) -> list[QImage]:
        """One for each of the viewport's copies, or none until they are ready."""
        across, down = self._viewport.copies
        if not (self.on and (across or down)):
            return []
        if self._ticket is None or self._side < min(max(self._viewport.size), _MOST_PIXELS):
            self._display = display
            if not self._later.isActive():
                self._later.start()
        order = _ORDER if across and down else _ORDER[3:6]
        return [self._pictures[number] for number in order] if self._pictures else []

    def forget(self) -> None:
        """The wall has changed."""
        if self._pictures:
            self.arrived.emit()
        self._pictures, self._ticket = {}, None
        self._later.stop()

    def _request(self) -> None:
        if not any(self._viewport.copies) or self._workers.jobs:
            return
        self._ticket, self._side = object(), min(max(self._viewport.size), _MOST_PIXELS)
        work = partial(_draw, self._viewport.wall.copy(), self._side, self._display)
        self._workers.submit(work, partial(self._receive, self._ticket))

    def _receive(self, ticket: object, future: Future[dict[int, QImage]]) -> None:
        if ticket is self._ticket:
            self._pictures = future.result()
        self.arrived.emit()


def _draw(wall: Wall, side: int, display: Display) -> dict[int, QImage]:
    size = picture_size(wall, side)
    return {number: compose(variant_of(wall, number), size, (0, 0, *size), display) for number in set(_ORDER)}
