"""Giving a wall a plan in New, and changing it with the plan tool."""

from math import pi

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from brickwall_gui.editor.features.solid.plan_bar import PlanBar
from brickwall_gui.solid import solid_of
from brickwall_gui.solid.path import Path
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.folding.folds import house
from brickwall_gui.wall.starters import plain_wall
from brickwall_gui.wall.top.edits import set_top
from brickwall_gui.wall.top.shapes import gable
from tests.editor.artist import LEFT, RIGHT


def is_ring(wall):
    return Path(wall, -wall.settings.thickness, 0).closed


def new(kind, *lengths, gables=False):
    def answer(dialog):
        plan = dialog.plan
        plan.kind.setCurrentText(kind)
        for box, mm in zip((plan.height, plan.first, plan.second), lengths, strict=False):
            box.setValue(mm)
        plan.gables.setChecked(gables)
        dialog.accept()

    return answer


@pytest.mark.parametrize(
    ("answer", "metres"),
    [
        (new("Corner", 900, 2000, 1100), (2, 0.9, 1.1)),
        (new("House", 900, 2500, 1500), (2.5, 0.9, 1.5)),
        (new("House", 900, 2500, 1430, gables=True), (2.5, 1.5, 1.43)),
        (new("Round tower", 1200, 1700), (1.7, 1.2, 1.7)),
    ],
)
def test_new_makes_a_solid_of_the_real_sizes_given(artist, answer, metres):
    artist.keys("Ctrl+N", answers=[answer])
    assert np.ptp(solid_of(artist.wall).positions, axis=0) == pytest.approx(metres, abs=0.005)
    assert is_ring(artist.wall) == artist.wall.settings.seamless_x == (len(artist.wall.settings.folds) != 1)


def test_new_stays_open_and_says_why_a_tower_is_too_thin_for_its_wall(artist):
    def answer(dialog):
        new("Round tower", 900, 600)(dialog)
        assert dialog.isVisible() and "radius" in dialog.sizes.note.text()
        dialog.plan.thickness.setValue(100)
        dialog.accept()

    artist.keys("Ctrl+N", answers=[answer])
    assert (artist.wall.size_mm[0], artist.wall.settings.thickness) == (pytest.approx(600 * pi, abs=0.1), 100)


def test_folds_are_added_dragged_turned_and_removed_each_in_one_undo_step(artist):
    bar, start = artist.window.part(PlanBar), artist.wall.copy()
    artist.keys("Shift+F")
    steps = [
        (lambda: artist.drag((4.1, 9)), ((900, 90),)),
        (lambda: artist.drag((10, 9), (11, 9)), ((900, 90), (2475, 90))),
        (lambda: bar.angle.setValue(-45), ((900, 90), (2475, -45))),
        (lambda: artist.drag((4, 9), (6, 9), (14, 9)), ((2362.5, 90), (2475, -45))),
        (lambda: artist.keys("Del"), ((2475, -45),)),
        (lambda: artist.drag((11, 9), button=RIGHT), ()),
    ]
    for step, folds in steps:
        step()
        assert artist.wall.settings.folds == folds
    bar.thickness.setValue(500)
    bar.curve.setValue(30)
    assert (artist.wall.settings.thickness, artist.wall.settings.curve) == (500, 30)
    artist.keys(*["Ctrl+Z"] * (len(steps) + 2))
    assert artist.wall == start


def test_a_tab_drags_a_houses_corner_with_any_tool_and_the_house_stays_closed_under_its_gables(hire):
    wall = plain_wall((24, 24), **house(1800, 900).settings)
    set_top(Draft(wall), gable(wall, 450))
    artist = hire(wall)
    tabs = [label for label in artist.canvas.findChildren(QLabel) if label.text() == "90°"]
    tab, window = sorted(tabs, key=QLabel.x)[1], artist.window.windowHandle()
    start = tab.mapTo(artist.window, tab.rect().center())
    end = start - QPoint(
        round(2 * artist.canvas.viewport.cell_pixels[0] / artist.canvas.devicePixelRatioF()), 0
    )
    QTest.mousePress(window, LEFT, pos=start)
    QTest.mouseMove(window, end)
    QTest.mouseRelease(window, LEFT, pos=end)
    assert artist.wall.settings.folds == house(1350, 1350).folds and is_ring(artist.wall)
    assert {(1350, 450), (2025, 0), (4050, 450)} <= set(artist.wall.top_line)
    assert artist.brush.tool == "brush" and artist.wall.region.all()


def test_a_flat_wall_becomes_a_seamless_tower_and_flat_again(artist):
    artist.window.context.run("plan-tower")
    assert is_ring(artist.wall) and artist.wall.settings.seamless_x
    artist.window.context.run("plan-flat")
    assert (artist.wall.settings.curve, artist.wall.settings.folds) == (0, ())


def test_a_click_on_a_length_folds_nothing_and_what_is_typed_sizes_that_face(hire):
    artist = hire(plain_wall((24, 24), **house(1800, 900).settings))
    artist.keys("Shift+F")
    bar, below = artist.window.part(PlanBar), 29 / artist.canvas.viewport.cell_pixels[1]
    artist.drag((10, 12 + below))
    assert bar.length.value() == 900 and not artist.session.document.undo_label
    bar.length.setValue(1300)
    artist.session.settle()
    assert artist.wall.settings.folds == house(1800, 1300).folds and is_ring(artist.wall)


def test_new_calls_no_folded_example_flat(artist):
    def answer(dialog):
        titles = [dialog.gallery.item(row).text() for row in range(dialog.gallery.count())]
        for title, plan in (("Cottage", ""), ("Plain wall", "Flat")):
            dialog.gallery.chosen.emit(titles.index(title))
            assert dialog.plan.kind.currentText() == plan
        dialog.reject()

    artist.keys("Ctrl+N", answers=[answer])
