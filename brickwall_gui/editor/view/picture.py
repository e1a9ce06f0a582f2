"""The wall's pixels on the canvas. An edit is drafted within its frame, and then finished by workers."""

import os
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QPoint, QRect, QRectF, QTimer, Signal
from PySide6.QtGui import QImage, QPainter, QRegion

from brickwall_gui.editor.view.compose import Display, compose
from brickwall_gui.editor.view.damage import Damage
from brickwall_gui.editor.view.drafting import Drafting
from brickwall_gui.editor.view.finishing import Finishing
from brickwall_gui.editor.view.redrafts import Redrafts
from brickwall_gui.editor.view.regions import Coarse, area_of, box_of, clusters, rects_of, united
from brickwall_gui.editor.view.shuffle import Shuffle
from brickwall_gui.editor.view.stand_ins import StandIns
from brickwall_gui.editor.view.tiles import TILE, Tiles, to_whole_tiles
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.render import picture_size
from brickwall_gui.wall.model import Wall

_OVERVIEW_PIXELS = 384
_ZOOM_DRAFT_COARSENESS = 4
_SPARE_TILES = 48
_MOVING_MS = 40  # after a step of a zoom, a pan or a quick gesture, another is likely for this long
_IDLE_MS = 400  # after an edit; until then no worker is tied up with what is out of sight


class Picture(QObject):
    outdated = Signal(object)  # the areas of the canvas, in pixels, that need painting

    def __init__(self, viewport: Viewport, parent: QObject) -> None:
        super().__init__(parent)
        self.viewport = viewport
        self.display = Display()
        self._tiles = Tiles((0, 0))
        self._drafting = Drafting(self._tiles)
        self._damage: list[Damage] = []  # not yet drafted
        self._core = QRegion()  # of that
        self._drafted = QRegion()  # last, in this view
        self._view: object = None
        self._around = QRegion()  # the tiles in sight and just outside
        self._edits = 0  # a stand-in that was begun before the last one may be torn
        self._overview_of = -1
        self._stand_ins = StandIns()
        self.shuffle = Shuffle(viewport, self)
        self.shuffle.arrived.connect(lambda: self._outdate(self._tiles.whole))
        self._workers = Workers(self, min(os.cpu_count() or 1, 4))
        self._finishing = Finishing(self._workers, self._shader)
        self._redrafts = Redrafts(self)
        self._finishing.shown.connect(self._redrafts.settle)
        for source in (self._finishing, self._redrafts):
            source.shown.connect(self._outdate)
            source.freed.connect(self._sharpen)
        self._zooming, self._panning, self._hurrying, self._editing = (
            QTimer(self, singleShot=True, interval=ms) for ms in (*[_MOVING_MS] * 3, _IDLE_MS)
        )
        for timer in (self._zooming, self._panning, self._hurrying, self._editing):
            timer.timeout.connect(self._sharpen)

    @property
    def sharp(self) -> bool:
        """Is everything in sight final?"""
        settled = not self.behind and self._tiles.size == self.viewport.size
        return settled and self._sight().subtracted(self._tiles.final).isEmpty()

    @property
    def behind(self) -> int:
        """How many edits do not show yet, even as a draft. Those between two frames may count as one."""
        return len(self._damage) + self._redrafts.behind

    def damage(self, damage: Damage) -> None:
        """Note what changed. It is drafted when the canvas next draws."""
        if not (damage.boxes or damage.coated):
            return
        wall, tiles = self.viewport.wall, self._tiles
        if tiles.size == self.viewport.size:
            extent, core = damage.extent(wall, tiles.size), damage.core(wall, tiles.size)
        else:  # the tiles are about to be dropped
            extent = core = QRegion(tiles.whole)
        if self._editing.isActive() and not self.sharp:
            self._hurrying.start()
        tiles.final = tiles.final.subtracted(extent)
        self._finishing.overtake(extent, core)
        self._damage.append(damage)
        self._core += core
        self._edits += 1
        if not damage.old_settings:
            self._redrafts.void()
        self.shuffle.forget()
        self._editing.start()
        self._outdate(*([] if self._can_redraft() else clusters(core, TILE // 4)))

    def damage_all(self) -> None:
        self.damage(Damage.whole(self.viewport.wall))

    def draw(self, painter: QPainter, area: QRect) -> None:
        """Paint an area of the canvas, in pixels."""
        if self._tiles.size != self.viewport.size:
            self._rescale()
        view = self._tiles.size, self.viewport.origins, self.viewport.width, self.viewport.height
        if view != self._view:
            if not self._tiles.known.isEmpty():
                self._panning.start()
            self._view, self._drafted, self._around = view, QRegion(), self._in_tiles(TILE // 2)
            self._tiles.keep_near(self._around, _SPARE_TILES)
        self._draft()
        if variants := self.shuffle.pictures(self.display):
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            for origin, variant in zip(self.viewport.origins, variants, strict=True):
                painter.drawImage(QRect(*origin, *self._tiles.size), variant)
        for x, y in () if variants else self.viewport.origins:
            painter.save()
            painter.translate(x, y)
            missing = self._tiles.paint(painter, self._seen_from(x, y) & area.translated(-x, -y))
            if not missing.isEmpty():
                self._stand_ins.draw(painter, missing, self._tiles.size)
            painter.restore()
        self._sharpen()

    def _outdate(self, *rects: QRect) -> None:
        areas = [QRectF(rect.translated(*origin)) for rect in rects for origin in self.viewport.origins]
        canvas = QRectF(0, 0, self.viewport.width, self.viewport.height)
        # Damage that is all out of sight needs a `draw` too, which one pixel brings about.
        self.outdated.emit([area for area in areas if area.intersects(canvas)] or [QRectF(0, 0, 1, 1)])

    def _rescale(self) -> None:
        old, self._tiles = self._tiles, Tiles(self.viewport.size)
        for image, place in old.images(self._around.boundingRect()):
            self._stand_ins.add(image, place, old.size)
        self._drafting = Drafting(self._tiles)
        self._redrafts.void()
        if self._damage:
            self._damage, self._core = [Damage.whole(self.viewport.wall)], QRegion(self._tiles.whole)
        elif not self._stand_ins.is_empty:
            self._zooming.start()  # while it goes on, final pixels would only be thrown away
        seen = self._seen_from(*self.viewport.origin)
        if self._stand_ins.too_coarse_for(self._tiles.size) and not (self._workers.jobs or seen.isEmpty()):
            coarse = Coarse.of(seen, self._tiles.size, area_of(seen) / _ZOOM_DRAFT_COARSENESS**2)
            work = partial(
                compose, self._frozen_wall(), coarse.size, coarse.window, self.display, coarse.enlargement
            )
            self._workers.submit(work, partial(self._receive_stand_in, self._edits, coarse))

    def _receive_stand_in(self, edits: int, coarse: Coarse, future: Future[QImage]) -> None:
        """A draft from the middle of a long zoom, which would otherwise end in a blur."""
        if edits == self._edits:
            image = future.result()
            self._stand_ins.add(image, image.rect().translated(*coarse.window[:2]), coarse.size)
            self._outdate(self._tiles.whole)
        self._sharpen()

    def _can_redraft(self) -> bool:
        tuned = all(damage.old_settings for damage in self._damage)
        return tuned and self._sight().subtracted(self._tiles.known).isEmpty()

    def _draft(self) -> None:
        if not self._damage:
            return
        can_redraft, sight = self._can_redraft(), self._sight()
        damages, core, self._damage, self._core = self._damage, self._core, [], QRegion()
        if can_redraft and (before := damages[0].old_settings) and not sight.isEmpty():
            self._drafting.forget()
            self._redrafts.request(
                self._tiles, sight.boundingRect(), self._frozen_wall(), before, self.display.view
            )
        else:
            self._redrafts.void()
            self._drafting.show(self.viewport.wall, damages, core, sight, self.display)
        self._tiles.forget(core.subtracted(sight))
        self._stand_ins.drop_tiles()
        self._drafted = core.intersected(sight)

    def _sharpen(self) -> None:
        if self._zooming.isActive() or self.behind or self._tiles.size != self.viewport.size:
            return
        tiles, (x, y) = self._tiles, self.viewport.centre
        middle = QPoint(round(x * tiles.size[0]), round(y * tiles.size[1]))
        focus = middle if self._drafted.isEmpty() else self._drafted.boundingRect().center()
        # A pan bares thin strips, each of which would cost nearly as much as a tile.
        wanted = self._in_tiles(0) if self._panning.isActive() else self._sight()
        if self._hurrying.isActive():  # the next step would void it
            wanted = wanted.subtracted(self._drafted)
        self._finishing.start(tiles, wanted, focus)
        self._workers.patient |= self.sharp or bool(self._edits)  # the first picture waits for nothing
        if self._editing.isActive() or not self.sharp:
            return
        if self._overview_of != self._edits:
            self._request_overview()
        self._finishing.start(tiles, self._around, focus)

    def _shader(self, rect: QRect) -> Callable[[], QImage]:
        return partial(compose, self._frozen_wall(), self._tiles.size, box_of(rect), self.display)

    def _request_overview(self) -> None:
        wall, self._overview_of = self._frozen_wall(), self._edits
        size = picture_size(wall, _OVERVIEW_PIXELS)
        self._workers.submit(
            partial(compose, wall, size, (0, 0, *size), self.display, 4),
            partial(self._receive_overview, self._edits),
        )

    def _receive_overview(self, edits: int, future: Future[QImage]) -> None:
        if edits == self._edits:
            self._stand_ins.overview = future.result()
        self._sharpen()

    def _frozen_wall(self) -> Wall:
        """The same arrays in a wall whose size and settings cannot change under a worker."""
        return replace(self.viewport.wall)

    def _seen_from(self, x: int, y: int, margin: int = 0) -> QRect:
        """The part of a copy of the wall at (x, y) that lies on the canvas, or within a margin of it."""
        view = QRect(-x, -y, self.viewport.width, self.viewport.height)
        return view.adjusted(-margin, -margin, margin, margin) & self._tiles.whole

    def _sight(self, margin: int = 0) -> QRegion:
        return united(self._seen_from(x, y, margin) for x, y in self.viewport.origins)

    def _in_tiles(self, margin: int) -> QRegion:
        return united(map(to_whole_tiles, rects_of(self._sight(margin)))).intersected(self._tiles.whole)
