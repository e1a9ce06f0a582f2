"""What the canvas shows of an edit until its final pixels come.

A small picture of the changed place is drawn twice, before the edit and after it. Their difference is
laid over the sharp pixels, so whatever did not change stays sharp. Nothing here knows kinds of edits.
"""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from math import inf
from time import thread_time
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QMargins, QObject, QRect, Signal
from PySide6.QtGui import QImage, QRegion

from brickwall_gui.editor.view.compose import Display, Pixels, overlaid, shaded, to_image
from brickwall_gui.editor.view.regions import Coarse, area_of, clusters, united
from brickwall_gui.editor.view.tiles import Tiles
from brickwall_gui.editor.widgets.workers import Workers, at_once, urgently
from brickwall_gui.render.sketch import sketch
from brickwall_gui.sampling.arrays import Image
from brickwall_gui.wall.change import Change
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.shapes import Box

_SLACK_PIXELS = 24  # round a draft, so that the next few steps of a drag fall within it
# Up to this, a draft is made on the GUI thread: sharing the interpreter with a worker would triple its time.
_QUICK_SECONDS = 0.06
_GAP_PIXELS = 64  # changes further apart than this are drafted separately


class _Quality(NamedTuple):
    draw: Callable[[Wall, tuple[int, int], Box], Image]
    pixels: int  # in all of a draft's small pictures
    hiding: float  # see `_difference`


def _quality(view: str, everywhere: bool) -> _Quality:
    """A local edit lays other stones or coats, which flat colours show, and the old ones must go.

    An edit of the whole wall may be as slight as a roughness, which takes the real renderer to show.
    """
    if view == "lit" and not everywhere:
        return _Quality(sketch, 14_000, 6.0)
    return _Quality(partial(shaded, view=view), 12_000, 1.5)


@dataclass
class _Baseline:
    """What a difference is taken from. Steps that stay within its region share it, which halves their cost.

    Nor do their errors pile up then.
    """

    region: QRegion
    everywhere: bool
    tiles: Tiles
    windows: list[Coarse]
    pictures: list[Pixels] | None = None  # of those; the worker fills them in

    def serves(self, tiles: Tiles, region: QRegion, everywhere: bool) -> bool:
        is_alike = (self.tiles.size, self.everywhere) == (tiles.size, everywhere)
        return is_alike and region.subtracted(self.region).isEmpty()


class Drafts(QObject):
    """One draft is under way at a time. The edits that come meanwhile share the next."""

    shown = Signal(QRect)
    freed = Signal()

    def __init__(self, wall: Wall, parent: QObject) -> None:
        super().__init__(parent)
        self._workers = Workers(self)
        self.start_over(wall)

    @property
    def behind(self) -> int:
        """How many edits do not show yet."""
        return len(self._waiting) + self._under_way

    def start_over(self, wall: Wall) -> None:
        """Drop every draft to come, and go on from this wall."""
        self._wall = wall.copy()  # the worker's own, as it was at the last draft
        self._waiting: list[Change] = []
        self._under_way = 0
        self._seconds: dict[tuple[str, bool], float] = {}  # for a picture of the last draft of each kind
        self._baseline: _Baseline | None = None

    def add(self, change: Change) -> None:
        self._waiting.append(change)

    def finished(self, rect: QRect) -> None:
        """Final pixels have come there, so the next difference goes over those."""
        if self._baseline and self._baseline.region.intersects(rect):
            self._baseline = None

    @property
    def due(self) -> bool:
        return bool(self._waiting) and not self._workers.jobs

    def start(self, tiles: Tiles, region: QRegion, display: Display, *, everywhere: bool) -> None:
        """Draft the waiting edits in a region."""
        changes, self._waiting, self._under_way = self._waiting, [], len(self._waiting)
        base, wall = self._baseline, self._wall
        quality = _quality(display.view, everywhere)
        if not (base and base.serves(tiles, region, everywhere)):
            slack = QMargins() + (0 if everywhere else _SLACK_PIXELS)
            rects = [(rect + slack) & tiles.whole for rect in clusters(region, _GAP_PIXELS)]
            share = quality.pixels / max(sum(map(area_of, rects)), 1)
            windows = [Coarse.of(rect, tiles.size, area_of(rect) * share) for rect in rects]
            base = self._baseline = _Baseline(united(rects), everywhere, tiles.copy(), windows)
        kind = display.view, everywhere

        def timed() -> list[tuple[QImage, QImage]]:
            pictures, start = 1 + (base.pictures is None), thread_time()
            drafted = _draft(wall, changes, base, quality, display)
            self._seconds[kind] = (thread_time() - start) / pictures
            return drafted

        is_quick = self._seconds.get(kind, inf if everywhere else 0) < _QUICK_SECONDS
        (at_once if is_quick else self._workers.submit)(timed, partial(self._receive, wall, tiles, base))

    def _receive(
        self, wall: Wall, tiles: Tiles, base: _Baseline, future: Future[list[tuple[QImage, QImage]]]
    ) -> None:
        try:
            if wall is self._wall:
                self._under_way, known = 0, base.region.intersected(base.tiles.known)
                tiles.restore(base.tiles, base.region)
                for coarse, (picture, difference) in zip(base.windows, future.result(), strict=True):
                    tiles.put(difference, coarse.place, known.intersected(coarse.rect))
                    tiles.put(picture, coarse.place, base.region.subtracted(known).intersected(coarse.rect))
                    self.shown.emit(coarse.rect)
        finally:
            self.freed.emit()


@urgently()
def _draft(
    wall: Wall, changes: list[Change], base: _Baseline, quality: _Quality, display: Display
) -> list[tuple[QImage, QImage]]:
    """Bring the wall up to date. For each window: its new picture, and that as a difference from the old."""

    def pictures() -> list[Pixels]:
        return [
            overlaid(quality.draw(wall, size, window), wall, size, window, display, enlargement)
            for size, window, enlargement, *_ in base.windows
        ]

    try:
        if base.pictures is None and base.region.intersects(base.tiles.known):
            base.pictures = pictures()
    finally:
        for change in changes:
            change.apply(wall)
    afters = pictures()
    return [
        (to_image(after), _difference(before, after, quality.hiding))
        for before, after in zip(base.pictures or afters, afters, strict=True)
    ]


def _difference(before: Pixels, after: Pixels, hiding: float) -> QImage:
    """A translucent picture that, laid over one picture, gives the other. It is clear where they agree.

    It is `hiding` times as opaque as it has to be, which hides as much more of the old detail.
    """
    old, new = (each[..., :3].transpose(2, 0, 1).astype(np.float32, order="C") for each in (before, after))
    step = new - old
    least = np.pad(np.maximum(step / (255.01 - old), -step / (old + 0.01)).max(0), 1)
    # A small picture places an edge only to within a pixel, so each takes its neighbours' opacity too.
    least = np.maximum.reduce([least[:-2], least[1:-1], least[2:]])
    least = np.maximum.reduce([least[:, :-2], least[:, 1:-1], least[:, 2:]])
    opacity = np.ceil(np.minimum(least * hiding, 1) * 255)
    premultiplied = np.clip(step + old * (opacity * (1 / 255)) + 0.5, 0, opacity)
    pixels = np.stack([*premultiplied, opacity], axis=-1).astype(np.uint8, order="C")
    height, width = opacity.shape
    image = QImage(pixels.data, width, height, QImage.Format.Format_RGBA8888_Premultiplied)
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)
