"""The 3D view, on the pixels that OpenGL draws. Without it those tests are skipped, but not in CI."""

import json
import os
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QEvent, QPointF, QRect, Qt
from PySide6.QtGui import QMouseEvent, QRegion
from PySide6.QtWidgets import QApplication

from brickwall_gui import jsontext
from brickwall_gui.editor.features.solid import gl, photograph, sheets, staging, view
from brickwall_gui.editor.features.solid.camera import Camera
from brickwall_gui.editor.features.solid.feature import Viewer
from brickwall_gui.editor.features.solid.stands import STANDS
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.render import render
from brickwall_gui.wall.damage import Damage
from brickwall_gui.wall.folding.edits import set_plan
from brickwall_gui.wall.output import Light
from brickwall_gui.wall.recipes import Recipe
from brickwall_gui.wall.reshape import configure
from brickwall_gui.wall.starters import follow, plain_wall
from tests.editor.artist import LEFT, MIDDLE, OK, PATIENCE_MS, PLAIN, pixels_of, typed

WINDOW = 600, 300, 600, 600  # of the wall below, in millimetres
PIXELS = 40_000


def wall_with_window(**more):
    text = {"wall": [1800, 1500], "bond": "running", "pieces": [{"box": WINDOW}], **more}
    return follow(jsontext.load(json.dumps(text).encode(), Recipe, "test"))


def box():
    folds = [[x, 90] for x in (0, 1800, 2700, 4500)]
    return wall_with_window(wall=[5400, 1500], seamless="x", folds=folds, thickness=200)


@cache
def lacking():
    try:
        gl.Context()
    except gl.NoOpenGL as error:
        return f"no OpenGL: {error}"


class Sculptor:
    """An artist at the 3D view. Points are in metres, in the model's space."""

    def __init__(self, artist):
        self.artist = artist
        artist.keys("Z")
        self.pane = artist.window.part(Viewer).pane
        self.view = self.pane.view
        self.view.setFixedSize(280, 220)
        self.pane.light_dial.hide()
        self.view.steered.emit()  # which takes the hint away
        self.wait()

    def wait(self):
        self.artist.session.settle()
        self.artist.qtbot.waitUntil(lambda: self.view.finished, timeout=PATIENCE_MS)

    def turn_to(self, yaw, pitch=10):
        self.view.camera = replace(self.view.camera, yaw=yaw, pitch=pitch)
        self.view.fit()

    def place(self, point):
        x, y = self.view.camera.place_of(np.array(point))
        return QPointF((x + 1) / 2 * self.view.width(), (1 - y) / 2 * self.view.height())

    def picture(self):
        self.wait()
        return pixels_of(self.view.grab().toImage())[..., :3].astype(float)

    def colour_at(self, point):
        x, y = (self.place(point) * self.view.devicePixelRatioF()).toPoint().toTuple()
        return self.picture()[y - 2 : y + 3, x - 2 : x + 3].mean((0, 1))

    def sees_brick_at(self, point):
        red, _, blue = self.colour_at(point)
        return red > 1.35 * blue

    def send(self, kind, place, button=Qt.MouseButton.NoButton, held=Qt.MouseButton.NoButton):
        QApplication.sendEvent(self.view, QMouseEvent(kind, place, place, button, held, PLAIN))

    def drag(self, *points, button=LEFT):
        places = [each if isinstance(each, QPointF) else self.place(each) for each in points]
        self.send(QEvent.Type.MouseButtonPress, places[0], button, button)
        for place in places[1:]:
            self.send(QEvent.Type.MouseMove, place, held=button)
            self.artist.qtbot.waitUntil(lambda: not self.view.staging.building, timeout=PATIENCE_MS)
        self.send(QEvent.Type.MouseButtonRelease, places[-1], button)
        self.send(QEvent.Type.MouseMove, QPointF())


@pytest.fixture
def sculpt(hire, monkeypatch):
    if lacking():
        (pytest.fail if os.environ.get("BRICKWALL_TEST_OPENGL") else pytest.skip)(lacking())
    monkeypatch.setattr(view, "SAMPLES", 3)
    monkeypatch.setattr(view, "_STILL_MS", 10)
    monkeypatch.setattr(staging, "WallMaps", lambda wall, workers, _: sheets.WallMaps(wall, workers, PIXELS))
    return lambda wall: Sculptor(hire(wall))


@pytest.fixture
def shaded(monkeypatch):
    """The size and the window of each block that the view shades."""
    blocks = []
    monkeypatch.setattr(
        sheets, "render", lambda wall, *block: blocks.append(block[:2]) or render(wall, *block)
    )
    return blocks


def test_it_shows_a_lit_solid_with_an_opening_a_reveal_and_a_shadow(sculpt):
    sculptor = sculpt(wall_with_window())
    face, reveal, opening = (0.3, 0.7, 0), (0.6, 0.9, -0.17), (1.05, 0.9, 0)
    assert sculptor.sees_brick_at(face) and sculptor.sees_brick_at(reveal)
    assert not sculptor.sees_brick_at(opening)
    assert sculptor.colour_at(reveal).sum() < 0.8 * sculptor.colour_at(face).sum()
    sculptor.turn_to(75, 30)
    behind, before = (1.5, 0, -0.7), (1.5, 0, 0.4)
    assert sculptor.colour_at(behind).sum() < 0.75 * sculptor.colour_at(before).sum()


def test_its_bricks_are_the_exports_the_right_way_round(sculpt):
    sculptor = sculpt(wall_with_window())
    sculptor.turn_to(0, 0)
    corners = (
        sculptor.place(point) * sculptor.view.devicePixelRatioF() for point in ((0, 1.5, 0), (1.8, 0, 0))
    )
    area = [number for corner in corners for number in corner.toTuple()]
    shown = Image.fromarray(sculptor.picture().astype(np.uint8)).resize((90, 75), Image.Resampling.BOX, area)
    true = np.asarray(Image.fromarray(render(sculptor.artist.wall, (270, 225))["lit"]).reduce(3))
    on_wall = true[..., 3] == 255

    def likeness(picture):
        return np.corrcoef(picture[on_wall, 1], true[on_wall, 1])[0, 1]

    assert likeness(np.asarray(shown)) > 0.7 > 0.5 > likeness(np.asarray(shown)[:, ::-1])


def test_orbiting_and_moving_the_light_shade_nothing_but_coming_close_sharpens(sculpt, shaded):
    sculptor = sculpt(wall_with_window())
    before, camera = sculptor.picture(), sculptor.view.camera
    shaded.clear()
    sculptor.drag(QPointF(5, 5), QPointF(60, 15))
    sculptor.drag((0.3, 0.7, 0), (0.5, 0.7, 0), button=MIDDLE)
    orbited = sculptor.picture()
    assert sculptor.view.camera.yaw < camera.yaw - 15 and abs(orbited - before).mean() > 3
    assert not sculptor.artist.session.document.modified
    sculptor.artist.session.apply("Light", partial(configure, light=Light(azimuth=10, elevation=10)))
    assert abs(sculptor.picture() - orbited).mean() > 3 and not shaded

    sculptor.view.zoom_by(8, sculptor.place((0.3, 0.7, 0)))
    blurred = pixels_of(sculptor.view.grab().toImage())[..., :3].astype(float)
    assert (
        np.square(np.diff(sculptor.picture(), axis=1)).mean() > 2 * np.square(np.diff(blurred, axis=1)).mean()
    )


def test_an_orbit_from_close_sharpens_what_it_brings_into_view(sculpt, monkeypatch):
    sculptor, looks = sculpt(wall_with_window()), []
    sculptor.view.zoom_by(8, sculptor.place((0.3, 0.7, 0)))
    sculptor.wait()
    monkeypatch.setattr(sculptor.view.staging.maps, "look_at", lambda *view: looks.append(view))
    sculptor.view.look_from(sculptor.view.camera.orbited(20, 0))
    sculptor.wait()
    assert len(looks) == 1


def test_a_stroke_on_the_model_goes_round_the_seams_corner_and_undoes(sculpt, shaded):
    sculptor = sculpt(box())
    artist, start = sculptor.artist, sculptor.artist.wall.copy()
    sculptor.turn_to(-45)
    before = sculptor.picture()
    artist.keys("3")
    artist.window.brushes.set(courses=3)
    sculptor.drag((0.35, 0.4, 0), (0.2, 0.4, 0), (0.22, 0.4, 0), (0, 0.4, -0.3))
    rows, columns = np.nonzero(artist.wall.region != start.region)
    assert {0, 1, 23} <= set(columns) <= {0, 1, 2, 21, 22, 23} and abs(rows.mean() - 1100 / 75) < 1
    assert abs(sculptor.picture() - before).max() > 60
    artist.keys("Ctrl+Z")
    assert artist.wall == start and abs(sculptor.picture() - before).max() < 3


def test_the_pick_tool_takes_a_window_by_its_opening_and_outlines_it_on_the_model(sculpt):
    sculptor = sculpt(box())
    artist = sculptor.artist
    artist.keys("V")
    sculptor.drag((0.9, 0.9, 0))
    red, _, blue = sculptor.picture().transpose(2, 0, 1)
    rows, columns = np.nonzero(blue > red + 90)
    middle = sculptor.place((0.9, 0.9, 0)) * sculptor.view.devicePixelRatioF()
    assert len(rows) > 50 and np.allclose((columns.mean(), rows.mean()), middle.toTuple(), atol=12)
    sculptor.drag((0.9, 0.9, 0), (1.0, 0.9, 0), (1.125, 0.9, 0))
    assert artist.wall.settings.pieces[0].box[0] == pytest.approx(WINDOW[0] + 225, abs=60)


def test_a_click_on_another_panel_of_a_kit_opens_it_but_a_drag_orbits(sculpt):
    sculptor = sculpt(wall_with_window(seamless="x", panels=[{"name": "left"}, {"name": "right"}]))
    sculptor.drag((2.1, 0.3, 0), (2.7, 0.3, 0))
    assert sculptor.artist.wall.kit.open == 0
    sculptor.drag((2.7, 0.3, 0))
    assert sculptor.artist.wall.kit.open == 1 and sculptor.artist.session.document.undo_label is None


def test_it_stands_alone_shows_every_shape_saves_a_picture_and_closes(sculpt, monkeypatch, tmp_path):
    monkeypatch.setattr(photograph, "LONGER_SIDE", 420)
    monkeypatch.setattr(photograph, "SAMPLES", 2)
    monkeypatch.setattr(staging, "_RELIEF_TRIANGLES", 4000)
    sculptor = sculpt(plain_wall((4, 12), seamless_x=True, seamless_y=True))
    artist = sculptor.artist
    artist.keys("Shift+Z")
    assert not artist.canvas.isVisible()
    for index in range(1, len(staging.SHAPES)):
        sculptor.pane.shape.setCurrentIndex(index)
        sculptor.pane.shape.activated.emit(index)
        sculptor.wait()
        assert sculptor.sees_brick_at(sculptor.view.camera.target)
    artist.expect(typed(tmp_path / "my view"))
    artist.window.context.run("solid-picture")
    with Image.open(tmp_path / "my view.png") as saved:
        red, _, blue = np.asarray(saved)[155:175, 200:220].mean((0, 1))
        assert saved.size == (420, 330) and red > 1.35 * blue
    artist.keys("Z")
    assert artist.canvas.isVisible() and artist.sees_the_renderers_pixels()


def test_a_plan_that_makes_no_solid_is_shown_flat_with_the_reason(sculpt):
    sculptor = sculpt(wall_with_window())
    sculptor.artist.session.apply("Curve", partial(set_plan, curve=360))
    sculptor.wait()
    assert sculptor.pane.problem.isVisible() and "radius" in sculptor.pane.problem.message.text()
    sculptor.pane.problem.hide()
    assert sculptor.sees_brick_at((0.3, 0.7, 0)) and not sculptor.sees_brick_at((0.9, 0.9, 0))


def test_without_opengl_it_says_so_and_the_canvas_goes_on(artist, monkeypatch):
    monkeypatch.setattr(gl.QOpenGLContext, "create", lambda _: False)
    artist.keys("Shift+Z", answers=[OK])
    assert "needs OpenGL 3.3" in artist.messages[-1]
    assert artist.canvas.isVisible() and not artist.window.chrome.actions["solid"].isChecked()


def test_after_an_edit_only_its_surroundings_are_shaded_and_every_sheet_is_the_exports(hire, qtbot, shaded):
    artist = hire(plain_wall((24, 24), seamless_x=True))
    maps = sheets.WallMaps(artist.wall, Workers(artist.window, 2), PIXELS)
    artist.session.changed.connect(lambda change: maps.follow(Damage.of(artist.wall, change)))
    maps.look_at([(10, 600)], 0.3, (120, 80))
    qtbot.waitUntil(lambda: maps.done, timeout=PATIENCE_MS)
    assert maps.close.area.left() < 0
    shaded.clear()
    artist.keys("3")
    artist.window.brushes.set(courses=1)
    artist.drag((23.5, 8.5))
    qtbot.waitUntil(lambda: maps.done, timeout=PATIENCE_MS)
    again = QRegion()
    for x0, y0, x1, y1 in (window for size, window in shaded if size == maps.whole.size):
        again += QRect(x0, y0, x1 - x0, y1 - y0)
    assert 0 < sum(rect.width() * rect.height() for rect in again) < PIXELS / 2
    for sheet in (maps.whole, maps.close):
        x, y, width, height = sheet.area.getRect()
        held = np.zeros((height, width, 4), np.uint8)
        for corner, texels in sheet.waiting:
            rows, columns = texels.height.shape
            held[corner.y() :, corner.x() :][:rows, :columns] = texels.colour
        true = render(artist.wall, sheet.size, maps=["basecolor"])["basecolor"]
        assert np.array_equal(held, np.roll(true, -x, 1)[y : y + height, :width])


@pytest.mark.parametrize("stand", STANDS.values())
@pytest.mark.parametrize("seamless", [False, True])
def test_a_stand_faces_outward_and_repeats_only_what_is_seamless(stand, seamless):
    mesh = stand(plain_wall((4, 6), seamless_x=seamless, seamless_y=seamless))
    a, b, c = mesh.positions[mesh.triangles.T]
    assert ((np.cross(b - a, c - a) * mesh.normals[mesh.triangles[:, 0]]).sum(1) > 0).all()
    assert mesh.uvs.min() > -1e-6 and (mesh.uvs.max() > 1.001) == seamless


def test_the_camera_fits_any_shape_of_view_and_zooms_at_a_point_that_it_never_passes():
    points = np.random.default_rng(0).uniform(-1, 1, (50, 3)) * (9, 2, 0.2)
    for aspect in (0.4, 3):
        camera = Camera(aspect=aspect).fitted(points)
        assert 0.8 < max(abs(camera.place_of(point)).max() for point in points) < 1
        place = camera.place_of(points[0])
        for _ in range(40):
            camera = camera.zoomed(1.5, points[0], 100)
        assert np.allclose(camera.place_of(points[0]), place)
        assert 0.1 < np.linalg.norm(camera.eye - points[0]) < 0.2
