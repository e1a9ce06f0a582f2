"""Drafts of the whole view while a material or the light is being tuned.

A sketch would not show what most sliders do. So a worker renders a small picture, of the latest settings each
time, and its difference from the picture before the tuning goes over the sharp pixels as a veil.
"""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import lru_cache, partial

from msgspec import structs
from PySide6.QtCore import QObject, QRect, Signal
from PySide6.QtGui import QImage, QRegion

from brickwall_gui.editor.view.damage import footprints, pieces_in
from brickwall_gui.editor.view.regions import Coarse
from brickwall_gui.editor.view.tiles import Tiles
from brickwall_gui.editor.view.veils import veil
from brickwall_gui.editor.widgets.workers import Workers, urgently
from brickwall_gui.render import render
from brickwall_gui.sampling.arrays import Image
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.shapes import Box

_PIXELS = 20_000
_LIGHT_PIXELS = 100_000  # the light shows in fine relief alone


class Redrafts(QObject):
    shown = Signal(QRect)
    freed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._workers = Workers(self)
        self._waiting = self._shading = 0  # requests
        self._due: Callable[[], None] | None = None
        self._base: tuple[Tiles, Settings] | None = None  # what lies under the veil
        self._shade: Callable[[Settings, tuple[int, int], Box], Image] | None = None

    @property
    def busy(self) -> bool:
        return bool(self._workers.jobs)

    @property
    def behind(self) -> int:
        """How many requests do not show yet."""
        return self._waiting + self._shading * self.busy

    def request(self, tiles: Tiles, sight: QRect, wall: Wall, before: Settings, view: str) -> None:
        """`before` are the settings of the last request, or those that the tiles show."""
        if self._shade is None:

            @lru_cache(2)  # the base, and the latest, which is the next base
            def shade(settings: Settings, size: tuple[int, int], window: Box) -> Image:
                return render(replace(wall, settings=settings), size, window, (view,))[view]

            self._shade = shade
        self._base = self._base or (tiles.copy(), before)
        self._due = partial(self._start, tiles, sight, wall)
        self._waiting += 1
        self._go_on()

    def settle(self) -> None:
        """Final pixels have come, so the next veil goes over the picture as it is then."""
        if not self.busy:
            self._base = None

    def void(self) -> None:
        """Anything else has changed."""
        self._due = self._base = self._shade = None
        self._waiting = self._shading = 0

    def _go_on(self) -> None:
        if self._due and not self.busy:
            start, self._due, self._shading, self._waiting = self._due, None, self._waiting, 0
            start()

    def _start(self, tiles: Tiles, sight: QRect, wall: Wall) -> None:
        base, shade = self._base, self._shade
        assert base and shade
        before, region, kept = base[1], QRegion(sight), wall.settings.pieces
        relit = wall.settings.light != before.light
        coarse = Coarse.of(sight, tiles.size, _LIGHT_PIXELS if relit else _PIXELS)
        if not relit and (pieces := pieces_in(wall, tiles.size, sight)):
            # Pieces of other materials stay as they are, and would take most of the time.
            tuned = {material.name for material in set(wall.settings.materials) - set(before.materials)}
            kept = tuple(piece for piece in pieces if piece.material_names & tuned)
            region -= footprints(wall, tiles.size, pieces).subtracted(footprints(wall, tiles.size, kept))

        @urgently()
        def work() -> QImage:
            sides = (structs.replace(settings, pieces=kept) for settings in (before, wall.settings))
            return veil(*(shade(settings, coarse.size, coarse.window) for settings in sides))

        def receive(future: Future[QImage]) -> None:
            if base is self._base:
                tiles.take(base[0], QRegion(sight))
                tiles.put(future.result(), coarse.place, region)
                self.shown.emit(sight)
            self._go_on()
            self.freed.emit()

        self._workers.submit(work, receive)
