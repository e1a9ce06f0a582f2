"""Looking at the wall, and the canvas staying true to it."""

import random
from functools import partial
from threading import Event

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from brickwall_gui.editor.state.session import LARGE_EDIT_CELLS
from brickwall_gui.editor.view.compose import VIEWS
from brickwall_gui.render import render
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.reshape import configure
from brickwall_gui.wall.starters import example_wall, plain_wall
from tests.editor.artist import LEFT, MIDDLE, PATIENCE_MS, PLAIN, RIGHT, pixels_of
from tests.walls import STONE, by_hand


def wheel(artist, point, notches):
    place, phase = artist.place(point), Qt.ScrollPhase.NoScrollPhase
    turn = QWheelEvent(
        place, place, QPoint(), QPoint(0, 120 * notches), Qt.MouseButton.NoButton, PLAIN, phase, False
    )
    QApplication.sendEvent(artist.canvas, turn)


def test_the_wheel_zooms_at_the_pointer_and_fit_and_actual_size_follow_the_export(artist):
    view, place, fitted = artist.canvas.viewport, artist.place((3, 5)), artist.canvas.viewport.size
    wheel(artist, (3, 5), 4)
    assert view.size[0] > 2 * fitted[0] and (artist.place((3, 5)) - place).manhattanLength() < 3
    artist.keys("Ctrl+1")
    assert view.size[0] == 2048 and artist.window.status.zoom.text() == "100 %"
    assert artist.sees_the_renderers_pixels()
    artist.keys("Ctrl+0")
    assert view.size == fitted


def test_a_long_zoom_shows_bricks_before_it_ends(hire):
    artist = hire(plain_wall((400, 400)))
    artist.screen()
    artist.qtbot.wait(600)  # for the overview
    artist.canvas.picture._zooming.setInterval(PATIENCE_MS)

    def shows_joints():
        wheel(artist, (200, 200), 1 if artist.canvas.viewport.cell_pixels[1] < 40 else -1)
        red = pixels_of(artist.canvas.grab().toImage())[100:, :, 0].astype(int)
        return artist.canvas.viewport.cell_pixels[1] > 30 and (np.abs(red[8:] - red[:-8]) > 20).mean() > 0.05

    artist.qtbot.waitUntil(shows_joints, timeout=PATIENCE_MS)


@pytest.mark.parametrize("way", ["middle", "space"])
def test_panning_moves_the_view_and_paints_nothing(artist, way):
    target = artist.place((9, 12))
    artist.material(STONE)
    if way == "space":
        QTest.keyPress(artist.canvas, Qt.Key.Key_Space)
    artist.drag((4, 4), (9, 12), button=MIDDLE if way == "middle" else LEFT)
    assert (artist.place((4, 4)) - target).manhattanLength() < 3 and not artist.window.isWindowModified()


def test_the_canvas_is_true_after_strokes_among_zooms_pans_and_undos(hire):
    artist = hire(example_wall("floor"))
    chance = random.Random(1)
    for _ in range(2):
        for _ in range(10):
            start, end = ((chance.uniform(0, 24), chance.uniform(0, 24)) for _ in range(2))
            artist.keys(
                chance.choice(["1", "2", "3", "5", "]", "[", "[", "Left", "Down", "Ctrl+Z", "U", "B"])
            )
            artist.drag(start, end)
            wheel(artist, end, chance.choice([-1, 0, 0, 1]))
            artist.qtbot.wait(chance.choice([0, 50]))
        assert artist.sees_the_renderers_pixels()


@pytest.mark.parametrize("view", VIEWS)
def test_each_view_shows_that_map(hire, view):
    artist = hire(plain_wall((4, 3)))
    artist.keys(f"Alt+{(list(VIEWS).index(view) + 1) % 10}")
    shown, window = artist.screen()
    true = np.atleast_3d(render(artist.wall, artist.canvas.viewport.size, window, (view,))[view])
    assert (shown[..., :3] == (true >> 8 if view == "height" else true[..., :3])).all()
    assert artist.window.chrome.views.currentText() == VIEWS[view]


def test_the_height_view_is_rescaled_when_a_deeper_material_arrives(artist):
    artist.keys("Alt+6")
    artist.screen()
    artist.material(builtin_materials()["cobbles"])
    artist.drag((2, 2))
    shown, window = artist.screen()
    true = render(artist.wall, artist.canvas.viewport.size, window, ("height",))["height"]
    assert np.array_equal(shown[..., 0], true >> 8)


def test_overlays_mark_hand_laid_cells_and_the_grid_and_holes_show_a_checkerboard(artist):
    artist.keys("2", "U")
    artist.drag((0.5, 0.5), (7.5, 15.5))
    artist.drag((8.5, 16.5), (15.5, 31.5), button=RIGHT)
    plain = artist.screen()[0]
    rows, columns = plain.shape[0] // 2, plain.shape[1] // 2
    assert len(np.unique(plain[-40:, -40:, :3])) == 2
    artist.keys("H")
    tinted = (artist.screen()[0] != plain).any(axis=-1)
    assert tinted[: rows - 1, : columns - 1].all() and not tinted[rows + 1 :].any()
    artist.keys("H", "G")
    lines = (artist.screen()[0] != plain).any(axis=-1)
    assert (lines.all(axis=0).sum(), lines.all(axis=1).sum()) == (16, 32)


def test_the_brush_outline_follows_the_pointer(artist):
    artist.screen()
    before = pixels_of(artist.canvas.grab().toImage())
    artist.move((8.5, 16.5))
    y, x = np.nonzero((pixels_of(artist.canvas.grab().toImage()) != before).any(axis=-1))
    corners = [artist.canvas.viewport.to_cells(*pixel) for pixel in ((x.min(), y.min()), (x.max(), y.max()))]
    assert np.round(corners).tolist() == [[7, 12], [10, 21]]


@pytest.mark.parametrize("tool", "BLOTSPJ")
def test_partial_repaints_leave_no_trails(artist, tool):
    artist.material(STONE)
    artist.keys(tool, "2", "M")
    artist.screen()
    artist.drag((3.2, 4.2), (7, 9), (5.5, 20))
    artist.move((9.3, 25))
    artist.keys("[", "Ctrl+Z")
    artist.move((11.6, 12.1))
    artist.qtbot.waitUntil(lambda: artist.canvas.picture.sharp, timeout=PATIENCE_MS)
    QApplication.processEvents()
    # Both of the whole window: alone, the canvas would round its labels' edges to other pixels.
    window, canvas = artist.window, artist.canvas
    place = QRect(
        canvas.mapTo(window, QPoint()) * window.devicePixelRatio(), canvas.size() * window.devicePixelRatio()
    )
    on_screen = window.screen().grabWindow(window.winId()).copy(place)
    afresh = pixels_of(window.grab().copy(place).toImage()).astype(int)
    # An antialiased outline may round differently where a repaint's edge clips it.
    assert (np.abs(pixels_of(on_screen.toImage()) - afresh).max(axis=-1) > 60).sum() == 0


def test_the_light_is_dragged_as_one_undo_step(artist):
    dial, before = artist.canvas.light_dial, artist.wall.settings.light
    middle = dial.rect().center()
    QTest.mousePress(dial, LEFT, pos=middle + QPoint(0, 10))
    QTest.mouseMove(dial, middle + QPoint(20, 1))
    QTest.mouseRelease(dial, LEFT, pos=middle + QPoint(20, 1))
    assert artist.wall.settings.light.azimuth == 0 and artist.sees_the_renderers_pixels()
    artist.keys("Ctrl+Z")
    assert artist.wall.settings.light == before


def test_a_large_edit_leaves_the_window_alive_and_later_strokes_wait_their_turn(artist):
    go_on = Event()
    artist.session.apply(
        "Slow", lambda draft: go_on.wait(30) and configure(draft, seed=5), LARGE_EDIT_CELLS + 1
    )
    artist.keys("2")
    artist.drag((8, 16))
    wheel(artist, (8, 16), 1)
    assert artist.session.busy and not by_hand(artist.session.wall).any()
    go_on.set()
    assert artist.wall.settings.seed == 5 and by_hand(artist.wall).any()
    artist.keys("Ctrl+Z")
    assert artist.wall.settings.seed == 5 and not by_hand(artist.wall).any()


def test_stale_previews_of_a_large_edit_are_dropped(artist):
    ran = []

    def edit(seed, draft):
        ran.append(seed)
        configure(draft, seed=seed)

    for seed in range(1, 6):
        artist.session.preview(partial(edit, seed), LARGE_EDIT_CELLS + 1)
    artist.session.commit("Seed")
    assert artist.wall == plain_wall((16, 32), seed=5) and ran == [1, 5]
    artist.keys("Ctrl+Z")
    assert artist.wall == plain_wall((16, 32))
