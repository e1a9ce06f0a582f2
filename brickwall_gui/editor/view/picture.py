"""The wall's pixels on the canvas. An edit is first drafted, and then finished by workers."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QPoint, QRect, QRectF, QTimer, Signal
from PySide6.QtGui import QImage, QPainter, QRegion

from brickwall_gui.editor.view.compose import Display, compose
from brickwall_gui.editor.view.damage import core_of, extent_of
from brickwall_gui.editor.view.drafts import Drafts
from brickwall_gui.editor.view.finishing import Finishing
from brickwall_gui.editor.view.regions import box_of, rects_of, scaling, united
from brickwall_gui.editor.view.shuffle import Shuffle
from brickwall_gui.editor.view.tiles import TILE, Tiles, to_whole_tiles
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.render import picture_size
from brickwall_gui.wall.change import Change
from brickwall_gui.wall.damage import Damage

THREADS = min(os.cpu_count() or 1, 4)

_OVERVIEW_PIXELS = 384
_EARLIER_ZOOMS = 3
_BLURRED = 6  # enlarged more than this, an earlier zoom gives way to one of `_COARSENESS`
_COARSENESS = 4
_SPARE_TILES = 48
_MOVING_MS = 40  # after a step of a zoom, a pan or a quick gesture, another is likely for this long
_IDLE_MS = 400  # after an edit; until then no worker is tied up with what is out of sight


class Picture(QObject):
    """Where the present zoom has no pixels yet, it shows those of earlier zooms, or else of the overview."""

    outdated = Signal(object)  # the areas of the canvas, in pixels, that need painting

    def __init__(self, viewport: Viewport, parent: QObject) -> None:
        super().__init__(parent)
        self.viewport = viewport
        self.display = Display()
        self.hidden = False  # then it keeps up in drafts alone
        self._tiles = Tiles((0, 0))
        self._earlier: list[Tiles] = []  # the newest first
        self._overview = Tiles(picture_size(viewport.wall, _OVERVIEW_PIXELS))
        self._undrafted: list[Damage] = []
        self._in_flux = QRegion()  # what the latest edits reach: no final pixels until they are drafted
        self._view: object = None
        self._around = QRegion()  # the tiles in sight and just outside
        self.shuffle = Shuffle(viewport, self)
        self.shuffle.arrived.connect(lambda: self._repaint(self._tiles.whole))
        self._drafts = Drafts(viewport.wall, self)
        self._drafts.shown.connect(self._repaint)
        self._workers = Workers(self, THREADS)
        self._finishing = Finishing(self._workers, self._shader)
        self._finishing.shown.connect(self._on_final)
        self._zooming, self._panning, self._hurrying, self._editing = timers = [
            QTimer(self, singleShot=True, interval=ms) for ms in (*[_MOVING_MS] * 3, _IDLE_MS)
        ]
        for signal in (self._drafts.freed, self._finishing.freed, *(timer.timeout for timer in timers)):
            signal.connect(self._go_on)

    @property
    def sharp(self) -> bool:
        """Is everything in sight final?"""
        settled = not self.behind and self._tiles.size == self.viewport.size
        return settled and self._sight().subtracted(self._tiles.final).isEmpty()

    @property
    def behind(self) -> int:
        """How many edits do not show yet, even as a draft."""
        return self._drafts.behind

    def follow(self, change: Change, *, everywhere: bool = False) -> None:
        """Show a change that has just been made to the wall. It must be told of every one."""
        wall = self.viewport.wall
        self._add(change, Damage.whole(wall) if everywhere else Damage.of(wall, change))
        self._go_on()

    def start_over(self) -> None:
        """The wall is another one, or is to be shown in another way: no pixel so far is of any use."""
        wall = self.viewport.wall
        self._drafts.start_over(wall)
        self._undrafted = []
        self._add(Change(), Damage.whole(wall))
        self._remember(self._tiles)  # just until the draft comes
        self._tiles = Tiles(self._tiles.size)
        self._overview = Tiles(picture_size(wall, _OVERVIEW_PIXELS))
        self._repaint(self._tiles.whole)

    def draw(self, painter: QPainter, area: QRect) -> None:
        """Paint an area of the canvas, in pixels."""
        self._follow_view()
        for (x, y), image in zip(self.viewport.origins, self.shuffle.pictures(self.display), strict=True):
            painter.save()
            painter.translate(x, y)
            if image is None:
                missing = self._tiles.paint(painter, self._seen_from(x, y) & area.translated(-x, -y))
                for other in (*self._earlier, self._overview):
                    missing = other.paint_scaled(painter, missing, self._tiles.size)
            else:
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(self._tiles.whole, image)
            painter.restore()
        self._go_on()

    def _add(self, change: Change, damage: Damage) -> None:
        wall, tiles = self.viewport.wall, self._tiles
        extent = (
            extent_of(damage, wall, tiles.size) if tiles.size == self.viewport.size else QRegion(tiles.whole)
        )
        if self.sharp:
            self._earlier = []
        elif self._editing.isActive():
            self._hurrying.start()
        self._in_flux = extent.united(self._in_flux) if self.behind else extent
        self._drafts.add(change)
        self._undrafted.append(damage)
        if damage.boxes:
            self._finishing.outdate(tiles, extent)
            for other in (*self._earlier, self._overview):
                self._finishing.outdate(other, QRegion(other.whole))
            self.shuffle.forget()
            self._editing.start()

    def _follow_view(self) -> None:
        if self._tiles.size != self.viewport.size:
            self._rescale()
        view = self._tiles.size, self.viewport.origins, self.viewport.width, self.viewport.height
        if view != self._view:
            if not self._tiles.known.isEmpty():
                self._panning.start()
            self._view, self._around = view, self._in_tiles(TILE // 2)
            self._tiles.keep_near(self._around, _SPARE_TILES)

    def _rescale(self) -> None:
        old, self._tiles = self._tiles, Tiles(self.viewport.size)
        self._finishing.outdate(old, QRegion(old.whole))
        self._in_flux = QRegion(self._tiles.whole) if self.behind else QRegion()
        if not old.known.isEmpty():
            self._remember(old)
        if not self._earlier or self.behind:
            return
        self._zooming.start()  # while it goes on, final pixels would only be thrown away
        size = self._tiles.size
        if size[0] > _BLURRED * self._earlier[0].size[0] and not self._workers.jobs:
            coarse = Tiles((size[0] // _COARSENESS + 1, size[1] // _COARSENESS + 1))
            self._remember(coarse)
            seen = scaling(size, coarse.size).map(self._sight()).intersected(coarse.whole)
            self._finishing.start(coarse, seen, QPoint())

    def _remember(self, tiles: Tiles) -> None:
        self._earlier = [tiles, *self._earlier[: _EARLIER_ZOOMS - 1]]

    def _go_on(self) -> None:
        """Give idle workers what is most needed: a draft, final pixels in sight, then those out of sight."""
        if self._tiles.size != self.viewport.size:  # `draw` comes next
            return
        if self._drafts.due:
            self._draft()
        if self._zooming.isActive() or self.hidden:
            return
        tiles, (x, y) = self._tiles, self.viewport.centre
        middle = QPoint(round(x * tiles.size[0]), round(y * tiles.size[1]))
        focus = self._in_flux.boundingRect().center() if self._editing.isActive() else middle
        # A pan bares thin strips, each of which would cost nearly as much as a tile.
        wanted = self._in_tiles(0) if self._panning.isActive() else self._sight()
        if self.behind or self._hurrying.isActive():  # the next step would void them
            wanted = wanted.subtracted(self._in_flux)
        self._finishing.start(tiles, wanted, focus)
        self._workers.patient |= self.sharp or self._editing.isActive()  # the first picture waits for nothing
        if self.sharp and not self._editing.isActive():
            self._finishing.start(self._overview, QRegion(self._overview.whole), QPoint())
            self._finishing.start(tiles, self._around, focus)

    def _draft(self) -> None:
        wall, tiles, sight = self.viewport.wall, self._tiles, self._sight()
        core = united(core_of(damage, wall, tiles.size) for damage in self._undrafted)
        self._undrafted = []
        tiles.forget(core.subtracted(sight))
        self._drafts.start(
            tiles, core.intersected(sight), self.display, everywhere=core == QRegion(tiles.whole)
        )

    def _shader(self, tiles: Tiles, rect: QRect) -> Callable[[], QImage]:
        wall = replace(self.viewport.wall)  # the same arrays, but its size and settings cannot change
        coarseness = 1 if tiles is self._tiles else _COARSENESS
        return partial(compose, wall, tiles.size, box_of(rect), self.display, coarseness)

    def _on_final(self, tiles: Tiles, rect: QRect) -> None:
        if tiles is self._tiles:
            self._drafts.finished(rect)
            self._repaint(rect)
        elif tiles is not self._overview:
            self._repaint(self._tiles.whole)

    def _repaint(self, rect: QRect) -> None:
        self.outdated.emit([QRectF(rect.translated(*origin)) for origin in self.viewport.origins])

    def _seen_from(self, x: int, y: int, margin: int = 0) -> QRect:
        """The part of a copy of the wall at (x, y) that lies on the canvas, or within a margin of it."""
        view = QRect(-x, -y, self.viewport.width, self.viewport.height)
        return view.adjusted(-margin, -margin, margin, margin) & self._tiles.whole

    def _sight(self, margin: int = 0) -> QRegion:
        return united(self._seen_from(x, y, margin) for x, y in self.viewport.origins)

    def _in_tiles(self, margin: int) -> QRegion:
        return united(map(to_whole_tiles, rects_of(self._sight(margin)))).intersected(self._tiles.whole)
