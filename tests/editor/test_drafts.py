"""What the canvas shows between an edit and its final pixels."""

from concurrent.futures import CancelledError
from functools import partial
from threading import Event

import numpy as np
import pytest
from msgspec.structs import replace
from PySide6.QtCore import QObject

from brickwall_gui.editor.view import picture
from brickwall_gui.editor.widgets.workers import Workers, urgently
from brickwall_gui.render import render
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.edits import add_coat, new_coat, paint_coat
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.reshape import configure
from brickwall_gui.wall.starters import plain_wall
from tests.editor.artist import PATIENCE_MS, pixels_of
from tests.walls import CLAY, STONE


@pytest.fixture
def draft_of(monkeypatch):
    """The wall's red before an edit, as drafted, and as it should end up."""

    def watch(artist, edit):
        before, (x0, y0, x1, y1) = artist.screen()
        view = artist.canvas.viewport
        with monkeypatch.context() as patch:
            patch.setattr(artist.canvas.picture._finishing, "start", lambda *_: None)
            edit()
            artist.canvas.grab()
            artist.qtbot.waitUntil(lambda: not artist.canvas.picture.behind, timeout=PATIENCE_MS)
            x, y = view.origin
            drafted = pixels_of(artist.canvas.grab().toImage())[y + y0 : y + y1, x + x0 : x + x1]
        final = render(artist.wall, view.size, (x0, y0, x1, y1))["lit"]
        assert np.array_equal(artist.screen()[0], final)
        return [each[..., 0].astype(int) for each in (before, drafted, final)]

    return watch


def small(hire, cells=(8, 16), **settings):
    artist = hire(plain_wall(cells, **settings))
    artist.canvas.zoom_by(420 / artist.canvas.viewport.size[0])
    return artist


def detail(red):
    return np.abs(np.diff(red)).mean()


def test_a_dab_repaints_only_its_surroundings_and_drafts_only_its_own_cells(hire, monkeypatch, draft_of):
    artist = small(hire, (64, 128))
    artist.material(STONE)
    artist.keys("2")
    artist.screen()
    windows, compose = [], picture.compose
    monkeypatch.setattr(picture, "compose", lambda *given: windows.append(given[1:3]) or compose(*given))
    before, drafted, final = draft_of(artist, lambda: (artist.drag((30, 60)), artist.canvas.leaveEvent(None)))
    windows = [window for size, window in windows if size == artist.canvas.viewport.size]
    assert 0 < sum((x1 - x0) * (y1 - y0) for x0, y0, x1, y1 in windows) < before.size / 20
    touched, changed = (np.argwhere(each != before) for each in (drafted, final))
    cell = artist.canvas.viewport.cell_pixels[::-1]
    assert (changed.min(0) - touched.min(0) <= cell).all() and (touched.max(0) - changed.max(0) <= cell).all()
    assert np.abs(drafted - final).sum() < 0.5 * np.abs(before - final).sum()


def test_a_tuned_material_shows_without_a_blur_and_comes_back_exactly(hire, draft_of):
    artist = small(hire)

    def tint(*colours):
        for colour in colours:
            artist.session.preview(partial(configure, materials=(replace(CLAY, tint=colour),)))
            artist.canvas.grab()
            artist.qtbot.waitUntil(lambda: not artist.canvas.picture.behind, timeout=PATIENCE_MS)

    before, drafted, _ = draft_of(artist, partial(tint, "#4060a0", "#e0e0a0", CLAY.tint))
    assert np.array_equal(drafted, before)
    before, drafted, final = draft_of(artist, partial(tint, "#785038"))
    assert np.abs(drafted - final).mean() < 0.5 * np.abs(before - final).mean()
    assert detail(drafted) > 0.6 * detail(final)


def test_a_coats_dab_leaves_the_detail_round_it_alone(hire, draft_of):
    artist = small(hire)
    artist.session.apply("Coat", lambda draft: add_coat(draft, new_coat([], "dirt")))
    dab = figures.stroke((800, 600), (900, 600), (200, 200), (1, 1), 0.3)
    before, drafted, final = draft_of(
        artist, partial(artist.session.apply, "Dab", partial(paint_coat, seed=0, figure=dab))
    )
    assert np.abs(drafted - final).sum() < 0.4 * np.abs(before - final).sum()
    assert np.abs(drafted - before)[before == final].mean() < 0.05


@pytest.mark.parametrize("seamless", [False, True])
def test_a_dragged_piece_shows_where_it_is_and_leaves_no_trail(hire, draft_of, seamless):
    artist = small(hire, seamless_x=seamless)
    panel = Piece(box=(150, 300, 300, 300), fill="herringbone", material=STONE.name, brick=(120, 40))
    artist.session.apply("Panel", partial(set_pieces, pieces=[panel], materials=[STONE]))

    def drag():
        for step in range(1, 8):
            artist.session.preview(partial(set_pieces, pieces=[panel.moved(150 * step, 0)]))
            artist.qtbot.waitUntil(lambda: not artist.canvas.picture.behind, timeout=PATIENCE_MS)

    before, drafted, final = draft_of(artist, drag)  # 35 pixels a step
    contrast = before[72:138, 37:103].mean() - final[72:138, 37:103].mean()
    for left in range(37, 283, 35):
        place = np.s_[72:138, left : left + 66]
        assert abs(drafted[place].mean() - final[place].mean()) < 0.4 * contrast
    assert np.array_equal(drafted[200:], before[200:])


def test_a_cancelled_render_ends_at_its_next_stage(qtbot):
    owner, began, cancelled, futures = QObject(), Event(), Event(), []
    workers = Workers(owner)

    def work():
        began.set()
        cancelled.wait(30)
        return render(plain_wall((2, 2)), (32, 32))

    cancel = workers.submit(work, futures.append)
    assert began.wait(30)
    cancel()
    cancelled.set()
    qtbot.waitUntil(lambda: bool(futures), timeout=PATIENCE_MS)
    assert isinstance(futures[0].exception(), CancelledError)
    workers.close()


def test_a_patient_worker_waits_for_urgent_work_but_not_for_ever(qtbot):
    owner, began, ended = QObject(), Event(), Event()
    workers = Workers(owner, patient=True)

    def work():
        began.set()
        ended.set()

    with urgently():
        workers.submit(work, lambda _: None)
        assert not began.wait(0.03)
        assert ended.wait(30)
    workers.close()
