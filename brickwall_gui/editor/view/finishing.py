"""Workers that shade the final pixels of whatever is not final, block by block."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise, product
from math import ceil
from typing import Any, Generic, Protocol, TypeVar

from PySide6.QtCore import QObject, QPoint, QRect, QRectF, Signal
from PySide6.QtGui import QRegion

from brickwall_gui.editor.view.regions import area_of, clusters, rects_of, united
from brickwall_gui.editor.widgets.workers import Workers

_BLOCK_WIDTH = 640
_BLOCK_PIXELS = (30_000, 160_000)  # a smaller one is mostly margins and Python; a larger one shows too late
_GAP_PIXELS = 48  # cheaper to shade than to leave out


class Target(Protocol):
    """Where shaded pixels are kept."""

    final: QRegion

    def put(self, pixels: Any, place: QRectF, region: QRegion, /) -> None: ...


Tiles = TypeVar("Tiles", bound=Target)


@dataclass(eq=False)
class _Job:
    tiles: Target
    rect: QRect
    cancel: Callable[[], None] = field(init=False)
    outdated: QRegion | None = None  # by edits since it began; None if there were none


class Finishing(QObject, Generic[Tiles]):
    """Workers read the live wall. What an edit may have torn under them is thrown away."""

    shown = Signal(object, QRect)  # in which tiles, and where
    freed = Signal()

    def __init__(self, workers: Workers, shader: Callable[[Tiles, QRect], Callable[[], object]]) -> None:
        """`shader` gives a worker's work, on the wall as it is now."""
        super().__init__(workers)
        self._workers, self._shader = workers, shader
        self._jobs: list[_Job] = []

    def outdate(self, tiles: Tiles, region: QRegion) -> None:
        """These pixels must be shaded anew. A job of which less than half is left is given up."""
        tiles.final = tiles.final.subtracted(region)
        for job in self._jobs:
            if job.tiles is tiles:
                job.outdated = region.united(job.outdated or QRegion())
                if 2 * _area(job.outdated.intersected(job.rect)) > area_of(job.rect):
                    job.cancel()

    def start(self, tiles: Tiles, wanted: QRegion, focus: QPoint) -> None:
        """Give each idle worker the block nearest to a point."""
        while (idle := self._workers.threads - self._workers.jobs) > 0:
            running = united(job.rect for job in self._jobs if job.tiles is tiles)
            blocks = list(_blocks(wanted.subtracted(tiles.final).subtracted(running), idle))
            if not blocks:
                return
            job = _Job(tiles, min(blocks, key=lambda block: (block.center() - focus).manhattanLength()))
            self._jobs.append(job)
            job.cancel = self._workers.submit(self._shader(tiles, job.rect), partial(self._receive, job))

    def _receive(self, job: _Job, future: Future[object]) -> None:
        self._jobs.remove(job)
        if job.outdated is not None and future.exception():  # cancelled or torn; the block is still to do
            self.freed.emit()
            return
        tiles, region = job.tiles, QRegion(job.rect).subtracted(job.outdated or QRegion())
        try:
            tiles.put(future.result(), QRectF(job.rect), region)
            self.shown.emit(tiles, job.rect)
        finally:  # after a fault too, or it would be met again and again
            tiles.final = tiles.final.united(region)
            self.freed.emit()


def _area(region: QRegion) -> int:
    return sum(map(area_of, rects_of(region)))


def _blocks(region: QRegion, workers: int) -> Iterator[QRect]:
    """Few rectangles that cover a region, but enough for the workers to share."""
    most = min(max(_area(region) / workers, _BLOCK_PIXELS[0]), _BLOCK_PIXELS[1])
    for rect in clusters(region, _GAP_PIXELS):
        columns = ceil(rect.width() / _BLOCK_WIDTH)
        rows = ceil(area_of(rect) / columns / most)
        xs = [rect.x() + rect.width() * step // columns for step in range(columns + 1)]
        ys = [rect.y() + rect.height() * step // rows for step in range(rows + 1)]
        for (left, right), (top, bottom) in product(pairwise(xs), pairwise(ys)):
            part = region.intersected(QRect(left, top, right - left, bottom - top))
            if not part.isEmpty():
                yield part.boundingRect()
