"""A wall's maps for the 3D view, shaded by workers and kept in step with the wall's edits."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from math import ceil, log, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from PySide6.QtCore import QObject, QPoint, QRect, QRectF, Signal
from PySide6.QtGui import QRegion

from brickwall_gui.editor.view.damage import core_of, extent_of
from brickwall_gui.editor.view.finishing import Finishing
from brickwall_gui.editor.view.regions import Coarse, box_of, rects_of, united
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.render import picture_size, render
from brickwall_gui.render.maps import height_span_mm
from brickwall_gui.sampling.frame import PixelBox, Size
from brickwall_gui.wall.damage import Damage
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.shapes import Point

WHOLE_PIXELS = 2_500_000

_LONGEST_SIDE = 8192
_FINEST_WHOLE, _FINEST_CLOSE = 0.8, 4.0  # pixels per mm
_CLOSE_STEP = sqrt(2)  # between the scales of close-ups, so that a small zoom keeps the one there is
_CLOSE_ROOM = 1.5  # times what is seen, so that a small pan or an orbit stays within a close-up
_CLOSE_REACH = 1100  # the most pixels from its focus that count as seen
_DRAFT_PIXELS = 70_000
_MAPS = ("basecolor", "normal", "roughness", "ao", "height")


class Texels(NamedTuple):
    """A block of the export's maps, packed as the shaders read them."""

    colour: NDArray[np.uint8]  # H x W x 4: base colour and alpha
    finish: NDArray[np.uint8]  # H x W x 4: the normal's x and y, roughness and occlusion
    height: NDArray[np.float32]  # H x W, in millimetres


def shade(wall: Wall, size: Size, window: PixelBox) -> Texels:
    maps = render(wall, size, window, _MAPS)
    floor, span = height_span_mm(wall)
    finish = np.dstack([maps["normal"][..., :2], maps["roughness"], maps["ao"]]).astype(np.uint8, copy=False)
    height = maps["height"].astype(np.float32) * np.float32(span / 65535) + np.float32(floor)
    return Texels(np.asarray(maps["basecolor"], np.uint8), finish, height)


class Sheet:
    """The maps of an area of a picture of the wall. Past a seamless border the area goes on round."""

    def __init__(self, wall: Wall, size: Size, area: QRect | None = None) -> None:
        self.size, self.area = size, area or QRect(0, 0, *size)
        self.seamless = wall.settings.seamless_x, wall.settings.seamless_y
        self.on_wall = self._in_area(QRegion(0, 0, *size))
        self.final, self.undrafted = QRegion(), QRegion()
        self.waiting: list[tuple[QPoint, Texels]] = []  # to be uploaded, each at its place in the area

    @property
    def done(self) -> bool:
        return self.on_wall.subtracted(self.final).isEmpty()

    def reached(self, damage: Damage, wall: Wall) -> tuple[QRegion, QRegion]:
        """All that a change can have altered, and the part of it that a draft must show."""
        extent, core = (self._in_area(part(damage, wall, self.size)) for part in (extent_of, core_of))
        return extent, core

    def put(self, texels: Texels, place: QRectF, region: QRegion) -> None:
        """Lay texels over the pixels of a region that are not final."""
        for rect in rects_of(region.subtracted(self.final)):
            x0, y0, x1, y1 = box_of(rect.translated(-place.topLeft().toPoint()))
            colour, finish, height = texels
            part = np.s_[y0:y1, x0:x1]
            self.waiting.append(
                (rect.topLeft() - self.area.topLeft(), Texels(colour[part], finish[part], height[part]))
            )

    def laps(self, size: Size) -> list[QPoint]:
        """The moves that take a picture of the wall onto itself, and across its seamless borders."""
        across, down = (
            (-side, 0, side) if on else (0,) for side, on in zip(size, self.seamless, strict=True)
        )
        return [QPoint(x, y) for x in across for y in down]

    def _in_area(self, region: QRegion) -> QRegion:
        return united(region.translated(lap) for lap in self.laps(self.size)).intersected(self.area)


class WallMaps(QObject):
    """A sheet of the whole wall and, from close, a finer one of the part that is looked at.

    An edit is first drafted and then finished. The light is no part of the maps.
    """

    changed = Signal()  # texels are waiting, or the sheets are others
    idle = Signal()  # a job has ended, so other maps may have its worker

    def __init__(self, wall: Wall, workers: Workers, pixels: int = WHOLE_PIXELS) -> None:
        super().__init__(workers)
        self.wall = wall
        self.face_mm = 0.0  # the height at which most of the wall's face lies
        self.close: Sheet | None = None
        self._coming: Sheet | None = None  # the next close-up, until it has enough to show
        self._workers, self._pixels = workers, pixels
        self._focus: Point = 0.5, 0.5  # in shares of the wall
        self._drafting = self._is_closed = False
        self._finishing = Finishing(workers, self._shader)
        self._finishing.shown.connect(self._on_final)
        self._finishing.freed.connect(self.idle)
        self.idle.connect(self.go_on)
        self.whole = self._new_whole()

    @property
    def sheets(self) -> list[Sheet]:
        return [sheet for sheet in (self._coming, self.close, self.whole) if sheet]

    @property
    def done(self) -> bool:
        return all(sheet.done for sheet in self.sheets)

    @property
    def share_done(self) -> float:
        def area(region: QRegion) -> int:
            return sum(rect.width() * rect.height() for rect in rects_of(region))

        left = sum(area(sheet.on_wall.subtracted(sheet.final)) for sheet in self.sheets)
        return 1 - left / sum(area(sheet.on_wall) for sheet in self.sheets)

    def follow(self, damage: Damage) -> None:
        """Shade again what a change to the wall has touched."""
        settings, old = self.wall.settings, self.whole
        if (self._whole_size(), (settings.seamless_x, settings.seamless_y)) != (old.size, old.seamless):
            self._drop(*self.sheets)
            self.whole = self._new_whole()
        elif damage.boxes:
            if self._coming:
                self._show_coming()
            for sheet in self.sheets:
                extent, core = sheet.reached(damage, self.wall)
                self._finishing.outdate(sheet, extent)
                sheet.undrafted = sheet.undrafted.united(core)
        self.go_on()

    def look_at(self, seen_mm: Sequence[Point], pixels_per_mm: float, view: Size) -> None:
        """Be sharp at some points of the wall, in a view that shows the first of them at this scale."""
        seen = np.divide(seen_mm, self.wall.size_mm)
        seen -= np.floor(seen[0]) * self.whole.seamless
        seen -= np.round(seen - seen[0]) * self.whole.seamless
        self._focus, latest = (float(seen[0, 0]), float(seen[0, 1])), self._coming or self.close
        coarsest = max(self.whole.size) / max(self.wall.size_mm)
        steps = round(log(min(pixels_per_mm, _FINEST_CLOSE) / coarsest, _CLOSE_STEP))
        if steps < 1:
            self._drop(self._coming, self.close)
            return
        size = picture_size(self.wall, round(max(self.whole.size) * _CLOSE_STEP**steps))
        if latest and latest.size == size and latest.area.contains(_around(seen, size, view, 1)):
            return
        self._drop(self._coming)
        self._coming = Sheet(self.wall, size, _around(seen, size, view, _CLOSE_ROOM))
        if not self.close:
            self._show_coming()
        self.go_on()

    def go_on(self) -> None:
        """Give idle workers what is most needed: a draft, then final pixels of the finest sheet."""
        if self._is_closed:
            return
        undrafted = [sheet for sheet in self.sheets if not sheet.undrafted.isEmpty()]
        if undrafted and not self._drafting:
            self._draft(undrafted)
        for sheet in () if self._drafting else self.sheets:
            self._finishing.start(sheet, sheet.on_wall, self._focus_in(sheet.size))

    def close_down(self) -> None:
        """Give up the work under way, and let go of the texels."""
        self._is_closed = True
        self.blockSignals(True)
        self._drop(*self.sheets)
        self.whole.waiting.clear()

    def _whole_size(self) -> Size:
        width, height = self.wall.size_mm
        scale = min(sqrt(self._pixels / (width * height)), _FINEST_WHOLE)
        return picture_size(self.wall, min(ceil(scale * max(width, height)), _LONGEST_SIDE))

    def _new_whole(self) -> Sheet:
        sheet = Sheet(self.wall, self._whole_size())
        sheet.undrafted = sheet.on_wall
        return sheet

    def _focus_in(self, size: Size) -> QPoint:
        return QPoint(round(self._focus[0] * size[0]), round(self._focus[1] * size[1]))

    def _drop(self, *sheets: Sheet | None) -> None:
        for sheet in filter(None, sheets):
            self._finishing.outdate(sheet, sheet.on_wall)
            if sheet is self._coming:
                self._coming = None
            elif sheet is self.close:
                self.close = None
                self.changed.emit()

    def _show_coming(self) -> None:
        self._drop(self.close)
        self.close, self._coming = self._coming, None

    def _shader(self, sheet: Sheet, rect: QRect) -> Callable[[], Texels]:
        return partial(shade, replace(self.wall), sheet.size, box_of(rect))

    def _on_final(self, sheet: Sheet, rect: QRect) -> None:
        if sheet is self._coming:
            middle = QRect(QPoint(), sheet.area.size() / _CLOSE_ROOM)
            middle.moveCenter(sheet.area.center())
            if sheet.on_wall.intersected(middle).subtracted(sheet.final.united(rect)).isEmpty():
                self._show_coming()
        if sheet is not self._coming:
            self.changed.emit()

    def _draft(self, sheets: list[Sheet]) -> None:
        wall, parts = replace(self.wall), [(sheet, sheet.undrafted) for sheet in sheets]
        for sheet in sheets:
            sheet.undrafted = QRegion()
        self._drafting = True
        self._workers.submit(
            lambda: [_drafted(wall, sheet.size, region.boundingRect()) for sheet, region in parts],
            partial(self._on_draft, parts),
        )

    def _on_draft(self, parts: list[tuple[Sheet, QRegion]], future: Future[list[Texels]]) -> None:
        self._drafting = False
        if not future.exception():  # else an edit tore the wall under it; final pixels follow anyway
            for (sheet, region), texels in zip(parts, future.result(), strict=True):
                sheet.put(texels, QRectF(region.boundingRect()), region)
                if sheet is self.whole and region == sheet.on_wall:
                    self.face_mm = _face_mm(texels)
            self.changed.emit()
        self.idle.emit()


def _around(seen: NDArray[np.float64], size: Size, view: Size, room: float) -> QRect:
    """Round a view at the first of some points, and the others. Where the wall is no longer, all of it."""
    focus, away = seen[0] * size, (seen - seen[0]) * size
    away = room * np.vstack([away, np.multiply(view, [[-0.5], [0.5]])]).clip(-_CLOSE_REACH, _CLOSE_REACH)
    corner, sides = np.round(focus + away.min(0)), np.round(np.ptp(away, axis=0))
    return QRect(*np.append(corner * (sides < size), np.minimum(sides, size)).astype(int).tolist())


def _drafted(wall: Wall, size: Size, rect: QRect) -> Texels:
    """Texels for a rectangle, enlarged from a small picture if there are many."""
    coarse = Coarse.of(rect, size, _DRAFT_PIXELS)
    small = shade(wall, coarse.size, coarse.window)
    part = QRectF(rect).translated(-coarse.place.topLeft())
    scale = np.divide(coarse.size, size)
    box = (
        np.clip(
            np.array([(part.left(), part.top()), (part.right(), part.bottom())]) * scale,
            0,
            small.height.shape[::-1],
        )
        .ravel()
        .tolist()
    )

    def enlarged(image: Image.Image) -> Image.Image:
        return image.resize((rect.width(), rect.height()), Image.Resampling.BILINEAR, tuple(box))

    # As CMYK, so that Pillow does not weigh the first three channels by the fourth.
    colour, finish = (
        np.asarray(enlarged(Image.frombytes("CMYK", each.shape[1::-1], each.tobytes()))) for each in small[:2]
    )
    return Texels(colour, finish, np.asarray(enlarged(Image.fromarray(small.height))))


def _face_mm(texels: Texels) -> float:
    heights = texels.height[::4, ::4][texels.colour[::4, ::4, 3] > 0]
    return float(np.median(heights)) if heights.size else 0.0
