"""Variants and panels as whole pictures, which the repeat view shows in place of equal copies."""

from concurrent.futures import Future
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QImage

from brickwall_gui.editor.view.compose import Display, compose
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.masonry.variants import variant_of
from brickwall_gui.render import picture_size
from brickwall_gui.wall.kits.panels import opened_on
from brickwall_gui.wall.kits.rows import panel_at
from brickwall_gui.wall.model import Wall

_ORDER = (2, 3, 4, 4, 1, 2, 3, 2, 3)  # for the 3 x 3 copies: the first in the middle, and no two alike touch
_MOST_PIXELS = 1536  # a side
_DELAY_MS = 300  # while the wall keeps changing, nothing is drawn again


class _Copy(NamedTuple):
    panel: int  # its `Wall.variant`; 0 if there is no kit
    variant: int


class _Drawn(NamedTuple):
    image: QImage
    source: object  # the panel that it shows, or the ticket of the wall
    look: tuple[int, Display]


class Shuffle(QObject):
    arrived = Signal()

    def __init__(self, viewport: Viewport, parent: QObject) -> None:
        super().__init__(parent)
        self.on = False  # variants
        self._viewport, self._display = viewport, Display()
        self._drawn: dict[_Copy, _Drawn] = {}
        self._ticket = object()  # stands for the wall as it is now
        self._workers = Workers(self, patient=True)
        self._later = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._later.timeout.connect(self._request)

    def pictures(self, display: Display) -> list[QImage | None]:
        """One for each of the viewport's copies; None where the wall itself shows, or must for now."""
        self._display = display
        if (outdated := self._outdated()) and not self._later.isActive():
            lacks_panel = any(copy.panel and copy not in self._drawn for copy in outdated)
            self._later.start(0 if lacks_panel else _DELAY_MS)
        return [self._drawn[copy].image if copy in self._drawn else None for copy in self._copies()]

    def forget(self) -> None:
        """The wall has changed. Other panels stay as they were until they are drawn again."""
        self._ticket, kit = object(), self._viewport.wall.kit
        panels = {panel.wall.variant for panel in kit.panels} if kit else ()
        if self._drawn:
            self._drawn = {copy: drawn for copy, drawn in self._drawn.items() if copy.panel in panels}
            self.arrived.emit()
        self._later.stop()

    def _copies(self) -> list[_Copy | None]:
        wall, steps = self._viewport.wall, self._viewport.steps
        copies: list[_Copy | None] = [None] * len(steps)
        for index, (x, y) in enumerate(steps if len(steps) > 1 else ()):
            across, down = (x, y) if self._viewport.copies[0] else (y, 0)
            variant = _ORDER[3 * ((down + 1) % 3) + (across + 1) % 3] if self.on else 1
            if not wall.kit:
                copies[index] = _Copy(0, variant) if self.on else None
            elif (place := panel_at(wall, x, y)) is not None and (place != wall.kit.open or variant > 1):
                copies[index] = _Copy(wall.kit.panels[place].wall.variant, variant)
        return copies

    def _outdated(self) -> dict[_Copy, object]:
        """The copies to draw, each with its source."""
        kit, outdated = self._viewport.wall.kit, {}
        panels = {panel.wall.variant: panel.wall for panel in kit.panels} if kit else {}
        for copy in filter(None, self._copies()):
            source, drawn = panels.get(copy.panel, self._ticket), self._drawn.get(copy)
            fresh = drawn and drawn.source is source and drawn.look[1] == self._display
            if not (drawn and fresh and drawn.look[0] >= self._side):
                outdated[copy] = source
        return outdated

    @property
    def _side(self) -> int:
        return min(max(self._viewport.size), _MOST_PIXELS)

    def _request(self) -> None:
        if self._workers.jobs:
            return
        wall, look = self._viewport.wall.copy(), (self._side, self._display)
        for copy, source in self._outdated().items():
            self._workers.submit(
                partial(_draw, wall, copy, *look), partial(self._receive, copy, source, look)
            )

    def _receive(
        self, copy: _Copy, source: object, look: tuple[int, Display], future: Future[QImage]
    ) -> None:
        if copy.panel or source is self._ticket:
            self._drawn[copy] = _Drawn(future.result(), source, look)
        self.arrived.emit()


def _draw(wall: Wall, copy: _Copy, side: int, display: Display) -> QImage:
    if wall.kit:
        wall = opened_on(wall, [panel.wall.variant for panel in wall.kit.panels].index(copy.panel))
    size = picture_size(wall, side)
    return compose(variant_of(wall, copy.variant), size, (0, 0, *size), display)
