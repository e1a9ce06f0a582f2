"""The wall's pixels as tiles: small damage is repainted at once, the rest drafted and then sharpened."""

import os
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import partial, reduce
from math import ceil, sqrt
from time import perf_counter

from PySide6.QtCore import QObject, QPoint, QRect, QRectF, QTimer, Signal
from PySide6.QtGui import QImage, QPainter, QRegion, QTransform

from brickwall_gui.editor.state.workers import Workers
from brickwall_gui.editor.view.compose import Display, compose
from brickwall_gui.editor.view.damage import Damage
from brickwall_gui.editor.view.redrafts import REDRAFT_PIXELS, Job, Redrafts
from brickwall_gui.editor.view.shuffle import Shuffle
from brickwall_gui.editor.view.stand_ins import StandIns
from brickwall_gui.editor.view.touchups import Budget, Touchups, merged
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.render import picture_size
from brickwall_gui.render.sketch import can_sketch
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.shapes import Box

Key = tuple[int, int]

TILE = 256
_DRAFT_PIXELS = 24_000  # in the draft of a change to most of the view
_SKETCH_PIXELS = 30_000
_TOUCHUP_PIXELS = 1_200_000  # a larger change is drafted whole
_OVERVIEW_PIXELS = 384
_ZOOM_DRAFT_COARSENESS = 4
_SPARE_TILES = 48
_SHARPEN_DELAY_MS = 40  # while a zoom or a slider keeps moving, tiles would only be thrown away
_TUNING_PAUSE_MS = 250  # a shorter pause of a slider sharpens nothing, or tiles would pop in and out
_OVERVIEW_DELAY_MS = 400


class Picture(QObject):
    """Workers read the live wall. An edit to a tile voids its ticket, so a torn read is never shown."""

    outdated = Signal(object)  # the areas of the canvas, in pixels, that need painting

    def __init__(self, viewport: Viewport, parent: QObject) -> None:
        super().__init__(parent)
        self.viewport = viewport
        self.display = Display()
        self._size = (0, 0)
        self._tiles: dict[Key, QImage] = {}
        self._drafted: set[Key] = set()
        self._tickets: dict[Key, object] = {}
        self._budget = Budget()
        self._touchups = Touchups(self, self._shader, self._show_touchup)
        self._redrafts = Redrafts(self, self._redraft, lambda: self._sharpen())
        self._view: object = None
        self._in_sight: list[Key] = []
        self._wanted: list[Key] = []  # in sight first, then just outside
        self._damage: list[Damage] = []
        self._edits = 0  # a draft that was begun before the last one may be torn
        self._stand_ins = StandIns()
        self.shuffle = Shuffle(viewport, self)
        self.shuffle.arrived.connect(lambda: self._outdate([QRect(0, 0, *self._size)]))
        self._workers = Workers(self, min(os.cpu_count() or 1, 4))
        self._sharpen_later = QTimer(self, singleShot=True, interval=_SHARPEN_DELAY_MS)
        self._sharpen_later.timeout.connect(self._sharpen)
        self._moving = QTimer(self, singleShot=True, interval=_SHARPEN_DELAY_MS)
        self._moving.timeout.connect(self._sharpen)
        self._overview_later = QTimer(self, singleShot=True, interval=_OVERVIEW_DELAY_MS)
        self._overview_later.timeout.connect(self._request_overview)

    @property
    def sharp(self) -> bool:
        """Is everything in sight final?"""
        settled = (
            not (self._damage or self._touchups.busy or self.drafting) and self._size == self.viewport.size
        )
        return settled and not any(map(self._lacks, self._keys(0)))

    @property
    def drafting(self) -> bool:
        """Is the last change to a material still on its way to the screen?"""
        return self._redrafts.busy

    def damage(self, damage: Damage) -> None:
        """Note what changed. It is repainted when the canvas next draws."""
        if damage.boxes:
            self._damage.append(damage)
            self._edits += 1
            self._touchups.overtaken = True
            if not damage.tuning:
                self._redrafts.void()
            self.shuffle.forget()
            self._overview_later.start()
            self._outdate(damage.rects(self.viewport.wall, self.viewport.size))

    def damage_all(self) -> None:
        self._damage = []
        self.damage(Damage.whole(self.viewport.wall))

    def draw(self, painter: QPainter, area: QRect) -> None:
        """Paint an area of the canvas, in pixels."""
        if self._size != self.viewport.size:
            self._rescale()
        view = self._size, self.viewport.origins, self.viewport.width, self.viewport.height
        if view != self._view:
            self._view, self._in_sight = view, self._keys(0)
            self._wanted = list(dict.fromkeys(self._in_sight + self._keys(TILE // 2)))
            self._moving.start()
        self._repaint_damage()
        if variants := self.shuffle.pictures(self.display):
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            for origin, variant in zip(self.viewport.origins, variants, strict=True):
                painter.drawImage(QRect(*origin, *self._size), variant)
        for x, y in () if variants else self.viewport.origins:
            painter.save()
            painter.translate(x, y)
            missing = QRegion()
            for key in _keys_in(self._seen_from(x, y, 0) & area.translated(-x, -y)):
                if key in self._tiles:
                    painter.drawImage(QPoint(key[0] * TILE, key[1] * TILE), self._tiles[key])
                else:
                    missing += self._rect(key)
            if not missing.isEmpty():
                self._stand_ins.draw(painter, missing, self._size)
            painter.restore()
        self._sharpen()

    def _outdate(self, rects: list[QRect]) -> None:
        areas = [QRectF(rect.translated(*origin)) for rect in rects for origin in self.viewport.origins]
        canvas = QRectF(0, 0, self.viewport.width, self.viewport.height)
        # Damage that is all out of sight needs a `draw` too, which one pixel brings about.
        self.outdated.emit([area for area in areas if area.intersects(canvas)] or [QRectF(0, 0, 1, 1)])

    def _rescale(self) -> None:
        for key in reversed(self._wanted):
            if key in self._tiles:
                self._stand_ins.add(self._tiles[key], self._rect(key), self._size)
        self._size = self.viewport.size
        self._tiles, self._drafted, self._tickets = {}, set(), {}
        self._touchups.clear()
        self._redrafts.void()
        self._sharpen_later.start(_SHARPEN_DELAY_MS)
        seen = self._seen_from(*self.viewport.origin, 0)
        if self._stand_ins.too_coarse_for(self._size) and not (self._workers.jobs or seen.isEmpty()):
            size, window = self._coarser(seen, _ZOOM_DRAFT_COARSENESS)
            work = partial(
                compose, self._frozen_wall(), size, _box(window), self.display, _ZOOM_DRAFT_COARSENESS
            )
            self._workers.submit(work, partial(self._receive_stand_in, self._edits, window, size))

    def _receive_stand_in(
        self, edits: int, window: QRect, size: tuple[int, int], future: Future[QImage]
    ) -> None:
        """A draft from the middle of a long zoom, which would otherwise end in a blur."""
        if edits == self._edits:
            self._stand_ins.add(future.result(), window, size)
            self._outdate([QRect(0, 0, *self._size)])
        self._sharpen()

    def _repaint_damage(self) -> None:
        damages, self._damage, wall = self._damage, [], self.viewport.wall
        rects = merged([rect for damage in damages for rect in damage.rects(wall, self._size)])
        if not rects:
            return
        sight = QRect()
        for x, y in self.viewport.origins:
            sight |= self._seen_from(x, y, 0)
        is_local = _area(rects) <= _TOUCHUP_PIXELS and rects != [QRect(0, 0, *self._size)]
        if is_local:  # then the tiles at the canvas's rim can be kept final too
            sight = reduce(QRect.united, map(self._rect, self._in_sight), sight)
        for key in {*self._tiles, *self._tickets}:
            touched = [part for rect in rects if not (part := rect & self._rect(key)).isEmpty()]
            if touched:
                self._tickets.pop(key, None)
                if key not in self._in_sight:
                    self._tiles.pop(key, None)
                elif not all(map(sight.contains, touched)):
                    self._drafted.add(key)
        rects = [rect & sight for rect in rects if rect.intersects(sight)]
        if is_local:
            self._touch_up(rects, reduce(QRegion.united, (each.core(wall, self._size) for each in damages)))
            return
        self._touchups.void()
        if all(each.tuning for each in damages) and self._tiles.keys() >= set(self._in_sight):
            self._drafted.update(self._in_sight)
            self._stand_ins.drop_tiles()
            self._redrafts.request()
            self._sharpen_later.start(_TUNING_PAUSE_MS)
            return
        coarseness = ceil(sqrt(_area(rects) / _DRAFT_PIXELS))
        for rect in rects:
            self._repaint(QRegion(rect), coarseness)
        if coarseness > 1:
            self._drafted.update(key for rect in rects for key in _keys_in(rect))
            self._stand_ins.drop_tiles()
            self._sharpen_later.start(_SHARPEN_DELAY_MS)

    def _touch_up(self, rects: list[QRect], core: QRegion) -> None:
        """Final pixels at once if they fit in the frame; else a draft of the core, and final ones soon."""
        if _area(rects) <= self._budget.pixels and not self._touchups.busy:
            start = perf_counter()
            for rect in rects:
                self._repaint(QRegion(rect), 1)
            self._budget.spent(_area(rects), perf_counter() - start)
            return
        self._budget.rested()
        regions = [region for rect in rects if not (region := core.intersected(rect)).isEmpty()]
        sketched = self.display.view == "lit" and can_sketch(self.viewport.wall, self._size)
        most = _SKETCH_PIXELS if sketched else _DRAFT_PIXELS // 2
        coarseness = max(1, sqrt(_area([region.boundingRect() for region in regions]) / most))
        for region in regions:
            self._repaint(region, coarseness, quick=True)
        self._stand_ins.drop_tiles()
        self._touchups.add(rects, core)
        QTimer.singleShot(0, self._touchups, self._touchups.start)  # once this frame is on the screen

    def _repaint(self, region: QRegion, coarseness: float, *, quick: bool = False) -> None:
        size, window = self._coarser(region.boundingRect(), coarseness)
        image = compose(self.viewport.wall, size, _box(window), self.display, round(coarseness), quick=quick)
        for key in _keys_in(region.boundingRect()):
            if key not in self._tiles:
                area = self._rect(key)
                self._tiles[key] = QImage(area.size(), QImage.Format.Format_RGB32)
                self._drafted.add(key)
                with QPainter(self._tiles[key]) as painter:
                    painter.translate(-area.topLeft())
                    self._stand_ins.draw(painter, QRegion(area).subtracted(region), self._size)
        self._put(image, self._place_of(size, window), region)

    def _put(self, image: QImage, place: QRectF, region: QRegion) -> None:
        for key in self._tiles.keys() & _keys_in(region.boundingRect()):
            with QPainter(self._tiles[key]) as painter:
                painter.translate(-self._rect(key).topLeft())
                painter.setClipRegion(region)
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                painter.drawImage(place, image)

    def _redraft(self) -> Job:
        sight = reduce(QRect.united, map(self._rect, self._in_sight or [(0, 0)]))
        coarseness = max(1, sqrt(_area([sight]) / REDRAFT_PIXELS))
        size, window = self._coarser(sight, coarseness)

        def show(image: QImage) -> None:
            self._put(image, self._place_of(size, window), QRegion(sight))
            self._drafted.update(self._tiles.keys() & _keys_in(sight))
            self._outdate([sight])

        return partial(
            compose, self._frozen_wall(), size, _box(window), self.display, round(coarseness)
        ), show

    def _place_of(self, size: tuple[int, int], window: QRect) -> QRectF:
        """Where a window of a smaller picture lies in this one."""
        return QTransform.fromScale(self._size[0] / size[0], self._size[1] / size[1]).mapRect(QRectF(window))

    def _shader(self, rect: QRect) -> Callable[[], QImage]:
        return partial(compose, self._frozen_wall(), self._size, _box(rect), self.display)

    def _show_touchup(self, image: QImage, rect: QRect, region: QRegion) -> None:
        self._put(image, QRectF(rect), region)
        self._outdate([rect])

    def _coarser(self, rect: QRect, coarseness: float) -> tuple[tuple[int, int], QRect]:
        """The size of a smaller picture of the wall, and its window that covers `rect`."""
        size = ceil(self._size[0] / coarseness), ceil(self._size[1] / coarseness)
        shrunk = QTransform.fromScale(size[0] / self._size[0], size[1] / self._size[1]).mapRect(QRectF(rect))
        return size, shrunk.toAlignedRect() & QRect(0, 0, *size)

    def _sharpen(self) -> None:
        if (
            self._sharpen_later.isActive()
            or self.drafting
            or self._damage
            or self._size != self.viewport.size
        ):
            return
        if len(self._tiles) > len(self._wanted) + _SPARE_TILES:
            self._tiles = {key: self._tiles[key] for key in self._wanted if key in self._tiles}
            self._drafted &= self._tiles.keys()
        threads = max(self._workers.threads - self._moving.isActive(), 1)  # a pan keeps one core for itself
        for key in self._wanted:
            if self._workers.jobs >= threads:
                break
            if self._lacks(key) and key not in self._tickets:
                ticket = self._tickets[key] = object()
                self._workers.submit(self._shader(self._rect(key)), partial(self._receive, key, ticket))

    def _receive(self, key: Key, ticket: object, future: Future[QImage]) -> None:
        # Damage not yet drawn has not voided its tickets, so it voids them all.
        if self._tickets.get(key) is ticket:
            if not self._damage:
                self._tiles[key] = future.result()
                self._drafted.discard(key)
                self._outdate([self._rect(key)])
            del self._tickets[key]
        self._sharpen()

    def _request_overview(self) -> None:
        wall = self._frozen_wall()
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

    def _lacks(self, key: Key) -> bool:
        return key not in self._tiles or key in self._drafted

    def _rect(self, key: Key) -> QRect:
        return QRect(key[0] * TILE, key[1] * TILE, TILE, TILE) & QRect(0, 0, *self._size)

    def _seen_from(self, x: int, y: int, margin: int) -> QRect:
        """The part of a copy of the wall at (x, y) that lies on the canvas."""
        view = QRect(-x, -y, self.viewport.width, self.viewport.height)
        return view.adjusted(-margin, -margin, margin, margin) & QRect(0, 0, *self._size)

    def _keys(self, margin: int) -> list[Key]:
        """The tiles on the canvas or within a margin of it, from its middle outwards."""
        keys = {key for x, y in self.viewport.origins for key in _keys_in(self._seen_from(x, y, margin))}
        x, y = (
            share * side / TILE - 0.5 for share, side in zip(self.viewport.centre, self._size, strict=True)
        )
        return sorted(keys, key=lambda key: (key[0] - x) ** 2 + (key[1] - y) ** 2)


def _keys_in(rect: QRect) -> list[Key]:
    if rect.isEmpty():
        return []
    columns = range(rect.left() // TILE, rect.right() // TILE + 1)
    return [(x, y) for y in range(rect.top() // TILE, rect.bottom() // TILE + 1) for x in columns]


def _area(rects: list[QRect]) -> int:
    return sum(rect.width() * rect.height() for rect in rects)


def _box(rect: QRect) -> Box:
    return rect.x(), rect.y(), rect.x() + rect.width(), rect.y() + rect.height()
