"""Workers that shade the final pixels of whatever is not final, block by block."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise, product
from math import ceil

from PySide6.QtCore import QObject, QPoint, QRect, QRectF, Signal
from PySide6.QtGui import QImage, QRegion

from brickwall_gui.editor.view.regions import clusters, united
from brickwall_gui.editor.view.tiles import Tiles
from brickwall_gui.editor.widgets.workers import Workers

Shader = Callable[[QRect], Callable[[], QImage]]  # gives the work for a worker, on the wall as it is now

_BLOCK = (512, 256)  # less than an export's, so that an edit seldom waits long for a worker
_GAP_PIXELS = 48  # cheaper to shade than to leave out


@dataclass(eq=False)
class _Job:
    tiles: Tiles
    rect: QRect
    outdated: QRegion = field(default_factory=QRegion)  # by edits since it began
    drafted: QRegion = field(default_factory=QRegion)  # the part of that which shows them already
    overtaken: bool = False  # by any edit


class Finishing(QObject):
    """Workers read the live wall. What an edit may have torn under them does not count as final."""

    shown = Signal(QRect)
    freed = Signal()

    def __init__(self, workers: Workers, shader: Shader) -> None:
        super().__init__(workers)
        self._workers, self._shader = workers, shader
        self._jobs: list[_Job] = []

    def overtake(self, outdated: QRegion, drafted: QRegion) -> None:
        for job in self._jobs:
            job.outdated, job.drafted = job.outdated.united(outdated), job.drafted.united(drafted)
            job.overtaken = True

    def start(self, tiles: Tiles, wanted: QRegion, focus: QPoint) -> None:
        """Give each idle worker the block nearest to a point."""
        while self._workers.jobs < self._workers.threads:
            running = united(job.rect for job in self._jobs if job.tiles is tiles)
            blocks = list(_blocks(wanted.subtracted(tiles.final).subtracted(running)))
            if not blocks:
                return
            job = _Job(tiles, min(blocks, key=lambda block: (block.center() - focus).manhattanLength()))
            self._jobs.append(job)
            self._workers.submit(self._shader(job.rect), partial(self._receive, job))

    def _receive(self, job: _Job, future: Future[QImage]) -> None:
        self._jobs.remove(job)
        tiles, region = job.tiles, QRegion(job.rect)
        if job.overtaken and future.exception():  # a torn read; the block is still to do
            self.freed.emit()
            return
        try:
            if not (unspoilt := region.subtracted(job.drafted)).isEmpty():
                tiles.put(future.result(), QRectF(job.rect), unspoilt)
                self.shown.emit(job.rect)
        finally:  # after a fault too, or it would be met again and again
            tiles.final = tiles.final.united(region.subtracted(job.outdated))
            self.freed.emit()


def _blocks(region: QRegion) -> Iterator[QRect]:
    """Few rectangles that cover a region, none larger than a block."""
    for rect in clusters(region, _GAP_PIXELS):
        columns = ceil(rect.width() / _BLOCK[0])
        rows = ceil(rect.height() * ceil(rect.width() / columns) / (_BLOCK[0] * _BLOCK[1]))
        xs = [rect.x() + rect.width() * step // columns for step in range(columns + 1)]
        ys = [rect.y() + rect.height() * step // rows for step in range(rows + 1)]
        for (left, right), (top, bottom) in product(pairwise(xs), pairwise(ys)):
            part = region.intersected(QRect(left, top, right - left, bottom - top))
            if not part.isEmpty():
                yield part.boundingRect()
