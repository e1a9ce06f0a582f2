"""The widget that shows the wall in 3D, and hands the pointer to the tool in use."""

from dataclasses import replace
from itertools import product
from math import hypot

import numpy as np
from PySide6.QtCore import QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QImage, QMouseEvent, QPainter, QPaintEvent

from brickwall_gui.editor.features.solid.camera import Camera, Vector
from brickwall_gui.editor.features.solid.daylight import sun_of
from brickwall_gui.editor.features.solid.exposure import Exposure
from brickwall_gui.editor.features.solid.marking import marks_on
from brickwall_gui.editor.features.solid.renderer import Renderer, Shot
from brickwall_gui.editor.features.solid.scene import Scene, Spot
from brickwall_gui.editor.features.solid.staging import Staging
from brickwall_gui.editor.features.solid.stands import FLOOR
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.view.input import InputReceiver
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.editor.view.tool_view import ToolView
from brickwall_gui.editor.widgets.workers import close_all, hurry_frame
from brickwall_gui.sampling.frame import Size
from brickwall_gui.wall.shapes import Point

SAMPLES = 12

_DEGREES_PER_PIXEL = 0.35
_CLICK_PIXELS = 4
_FARTHEST_RADII = 12
_FLOOR_PITCH = 35.0
_FARTHEST_SHARP = 2.5  # times the depth of the view's middle
# Places in the picture at which to see what it shows, from its middle outwards.
_PROBES = np.array(sorted(product((0, -0.5, 0.5, -1, 1), repeat=2), key=lambda place: hypot(*place)))
_BARE_SHARE = 0.25  # of the canvas
_STILL_MS = 200  # without news or input for this long, the picture is refined
_NEWS_MS = 30  # texels that arrive within this time share a frame
_Button, _Modifier = Qt.MouseButton, Qt.KeyboardModifier


class SolidView(ToolView):
    """Raises `NoOpenGL` where it cannot be drawn. Call `close_down` when done with it."""

    steered = Signal()
    panel_clicked = Signal(int)  # the place in the kit of one that is not open

    def __init__(self, session: Session, receiver: InputReceiver) -> None:
        renderer = Renderer()
        super().__init__(session, receiver)
        self.renderer, self.staging = renderer, Staging(session, self)
        self.camera = Camera()
        self._fitted = True  # then the scene follows the window's size
        self._light, self._sun_yaw = session.wall.settings.light, 0.0
        self._exposure: Exposure | None = None
        self._plan: object = None  # that the camera was last fitted to
        self._has_news = False
        self._marks: QImage | None = None
        self._marks_are_stale = True
        self._spot: Spot | None = None  # where the tool is
        self._dragged_on: Scene | None = None  # the scene as it was at the press, so that no edit moves it
        self._steering_depth = self.camera.distance
        self._pressed_at = QPointF()
        self._looking, self._refining, self._news = (
            QTimer(self, singleShot=True, interval=ms) for ms in (_STILL_MS // 2, _STILL_MS, _NEWS_MS)
        )
        self._looking.timeout.connect(self.look_closely)
        self._refining.timeout.connect(self._refine)
        self._news.timeout.connect(self._show_news)
        self.staging.changed.connect(self._on_news)
        self.staging.reshaped.connect(self._on_reshaped)
        self.staging.rebuilt.connect(self._follow_plan)
        self.staging.rebuilt.connect(self._looking.start)
        session.changed.connect(self._follow_light)
        session.opened.connect(self._on_open)
        self.setMinimumSize(240, 200)
        self.setAccessibleName("3D view")

    @property
    def finished(self) -> bool:
        """Is the picture final?"""
        waiting = self._has_news or self._news.isActive() or self._looking.isActive()
        return self.staging.done and not waiting and bool(self._exposure and not self._exposure.next_sample)

    @property
    def pixel_mm(self) -> float:
        depth = self._spot.depth if self._spot else self.camera.distance
        return self.devicePixelRatioF() / self._pixels_per_mm(depth)

    @property
    def pixels(self) -> Size:
        ratio = self.devicePixelRatioF()
        return max(round(self.width() * ratio), 1), max(round(self.height() * ratio), 1)

    def shot(self) -> Shot | None:
        scene, sun = self.staging.scene, sun_of(self._light, self._sun_yaw, lying=self.staging.shape == FLOOR)
        return Shot(scene, self.camera, sun, self.pixels) if scene else None

    def to_cells(self, position: QPointF) -> Point | None:
        """A drag goes on past the model's edge, and across a seamless border without a jump."""
        wall, last = self._session.wall, self._spot if self._dragged_on else None
        spot = self._spot_at(position)
        if spot and spot.model.maps is not self.staging.maps:
            spot = None
        if last and not spot:
            spot = last.extended(self.camera.eye, self._ray(position)) or last
        if spot:
            near = last.wall_mm if last else np.divide(wall.size_mm, 2).tolist()
            x, y = map(_nearest_lap, spot.wall_mm, near, wall.periods_mm)
            spot = spot._replace(wall_mm=(x, y))
        self._spot = spot
        return spot and (x / wall.settings.cell_width_mm, y / wall.settings.cell_height_mm)

    def fit(self) -> None:
        if self.staging.scene:
            self.look_from(self.camera.fitted(self.staging.scene.points), fitted=True)

    def zoom_by(self, factor: float, around: QPointF | None = None) -> None:
        if scene := self.staging.scene:
            around = self.rect().toRectF().center() if around is None else around
            point = self.camera.eye + self._ray(around) * self._depth_at(around)
            self.look_from(self.camera.zoomed(factor, point, _FARTHEST_RADII * scene.radius))

    def look_from(self, camera: Camera, *, fitted: bool = False) -> None:
        """An orbit keeps the maps as they are, from close until it is let go. Other moves sharpen them."""
        orbits = (camera.target, camera.distance) == (self.camera.target, self.camera.distance)
        if not orbits or (self.staging.maps.close and self._steered_from is None):
            self._looking.start()
        self.camera, self._fitted = camera, fitted
        self._start_again()

    def look_closely(self, enlargement: float = 1) -> None:
        """Have the maps sharp at what is in the middle of the view, or nearest to it."""
        scene, camera = self.staging.scene, self.camera
        spots = [spot for place in _PROBES if scene and (spot := scene.spot(camera.eye, camera.ray(place)))]
        if not spots:
            return
        first, (width, height) = spots[0], (round(side * enlargement) for side in self.pixels)
        maps, farthest = first.model.maps, _FARTHEST_SHARP * first.depth
        seen = [spot.wall_mm for spot in spots if spot.model.maps is maps and spot.depth < farthest]
        maps.look_at(seen, enlargement * self._pixels_per_mm(first.depth), (width, height))

    def close_down(self) -> None:
        self._receiver.marks_changed.disconnect(self.redraw_marks)
        for timer in (self._looking, self._refining, self._news):
            timer.stop()
        self.staging.close_down()
        close_all(self)
        self.renderer.close()

    def paintEvent(self, event: QPaintEvent) -> None:
        hurry_frame()
        shot = self.shot()
        if shot and (self._has_news or not self._exposure):
            self._has_news = False
            self._exposure = Exposure(self.renderer.draw(shot), SAMPLES, self._exposure)
            self._refining.start(_STILL_MS)
        if shot and self._marks_are_stale:
            self._marks, self._marks_are_stale = self._marks_in(shot), False
        with QPainter(self) as painter:
            if shot and self._exposure:
                for image in filter(None, (self._exposure.image, self._marks)):
                    painter.drawImage(self.rect(), image)
            else:
                painter.fillRect(self.rect(), self.palette().dark())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._steering_depth, self._pressed_at = self._depth_at(event.position()), event.position()
        super().mousePressEvent(event)
        if self._steered_from is None:
            self._dragged_on = self._dragged_on or self.staging.scene

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        steered, moved = self._steered_from is not None, event.position() - self._pressed_at
        super().mouseReleaseEvent(event)
        if steered and self.staging.maps.close:
            self._looking.start()
        if steered and event.button() == _Button.LeftButton and moved.manhattanLength() < _CLICK_PIXELS:
            self._open_panel_at(event.position())
        if self._button == _Button.NoButton:
            self._dragged_on, self._steering_depth = None, self.camera.distance
            self._follow_plan()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._dragged_on = None
        super().focusOutEvent(event)

    def _open_panel_at(self, position: QPointF) -> None:
        spot, kit = self._spot_at(position), self._session.wall.kit
        if spot and kit and spot.model.maps is not self.staging.maps:
            for place, panel in enumerate(kit.panels):
                if panel.wall.variant == spot.model.maps.wall.variant:
                    self.panel_clicked.emit(place)

    def _steers(self, press: QMouseEvent) -> bool:
        held = press.modifiers() & _Modifier.AltModifier
        return super()._steers(press) or bool(held) or self.to_cells(press.position()) is None

    def _steer(self, step: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self.steered.emit()
        if modifiers & _Modifier.ShiftModifier or self._space_held or self._button == _Button.RightButton:
            in_picture = self._place(step) - self._place(QPointF())
            depth = self.camera.distance if self._button == _Button.NoButton else self._steering_depth
            self.look_from(self.camera.panned(in_picture, depth))
        else:
            turn = step * _DEGREES_PER_PIXEL
            self.look_from(self.camera.orbited(-turn.x(), turn.y()), fitted=self._fitted)

    def _tool_cursor(self) -> Qt.CursorShape:
        return super()._tool_cursor() if self._spot else Qt.CursorShape.OpenHandCursor

    def _draw_marks(self) -> None:
        self._marks_are_stale = True
        self._refining.start(_STILL_MS)  # a sample would hold up the pointer
        self.update()

    def _marks_in(self, shot: Shot) -> QImage | None:
        maps, ratio = self.staging.maps, self.devicePixelRatioF()
        spot = (
            self._spot if self.underMouse() and self._spot else self._spot_at(self.rect().toRectF().center())
        )
        focus, depth = (spot.wall_mm, spot.depth) if spot else ((0, 0), self.camera.distance)
        marks = marks_on(
            maps, [_outline_if_bare, self._receiver.draw], focus, self._pixels_per_mm(depth), ratio
        )
        return marks and self.renderer.draw_marks(shot, marks)

    def _place(self, position: QPointF) -> Vector:
        return np.array([2 * position.x() / self.width() - 1, 1 - 2 * position.y() / self.height()])

    def _ray(self, position: QPointF) -> Vector:
        return self.camera.ray(self._place(position))

    def _spot_at(self, position: QPointF) -> Spot | None:
        scene = self._dragged_on or self.staging.scene
        return scene.spot(self.camera.eye, self._ray(position)) if scene else None

    def _depth_at(self, position: QPointF) -> float:
        spot = self._spot_at(position)
        return spot.depth if spot else self.camera.distance

    def _pixels_per_mm(self, depth: float) -> float:
        return float(self.pixels[1] / (2000 * self.camera.spread[1] * depth))

    def _measure(self) -> None:
        self.camera = replace(self.camera, aspect=self.pixels[0] / self.pixels[1])
        if self._fitted:
            self.fit()
        self._start_again()

    def _start_again(self) -> None:
        self._exposure, self._marks_are_stale = None, True
        self.update()

    def _on_news(self) -> None:
        if not self._news.isActive():
            self._news.start()

    def _show_news(self) -> None:
        self._has_news = self._marks_are_stale = True
        self.update()

    def _refine(self) -> None:
        shot, exposure = self.shot(), self._exposure
        if not (shot and exposure and exposure.next_sample and self.isVisible()) or self._has_news:
            return
        if self.staging.done and self._button == _Button.NoButton:
            exposure.add(self.renderer.draw(shot, exposure.next_sample))
            self.update()
            self._refining.start(0)
        else:
            self._refining.start(_STILL_MS)

    def _follow_light(self) -> None:
        """The dial sets the light as seen from where the artist now stands."""
        if self._light != self._session.wall.settings.light:
            self._light, self._sun_yaw = self._session.wall.settings.light, self.camera.yaw
            self._start_again()

    def _follow_plan(self) -> None:
        """A wall that is folded anew stays in the frame, but it never moves under a tool."""
        settings = self._session.wall.settings
        if self._plan != (settings.folds, settings.curve) and not self._dragged_on:
            self._plan = None if self.staging.building else (settings.folds, settings.curve)
            if self._fitted:
                self.fit()

    def _on_open(self) -> None:
        self._light, self._sun_yaw = self._session.wall.settings.light, 0.0
        self._spot = self._dragged_on = None
        self.camera = Camera(aspect=self.camera.aspect)

    def _on_reshaped(self) -> None:
        if self.staging.shape == FLOOR:
            self.camera = replace(self.camera, pitch=max(self.camera.pitch, _FLOOR_PITCH))
        self.fit()


def _outline_if_bare(marker: Marker) -> None:
    """Where there is little wall yet, show where there can be some."""
    wall = marker.viewport.wall
    if np.count_nonzero(wall.region) < _BARE_SHARE * wall.region.size:
        marker.box((0, 0, wall.width, wall.height), width=3, dashed=True)


def _nearest_lap(place: float, near: float, period: float) -> float:
    """Of the places that a seamless wall takes for the same, the nearest to another."""
    return place - period * round((place - near) / period) if period else place
