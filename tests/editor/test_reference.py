"""The reference picture: shown over the wall and its holes, placed, kept, and never exported."""

import zipfile
from functools import partial
from io import BytesIO

import numpy as np
import pytest
from PIL import Image
from PySide6.QtTest import QTest

from brickwall_gui.editor.widgets.fields import Notice
from brickwall_gui.editor.widgets.numbers import LengthField
from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.files.reference import read_reference
from brickwall_gui.render import VIEWS, render
from brickwall_gui.wall import selection
from brickwall_gui.wall.damage import Damage
from brickwall_gui.wall.document import record
from brickwall_gui.wall.reshape import configure, resize
from brickwall_gui.wall.starters import plain_wall
from tests import walls
from tests.editor.artist import LEFT, OK, typed

BLUE = (0, 0, 255)


@pytest.fixture
def plan(tmp_path):
    Image.new("RGB", (60, 20), BLUE).save(tmp_path / "plan.png")
    return tmp_path / "plan.png"


def run(artist, name, *answers):
    artist.expect(*answers)
    artist.window.chrome.actions[name].trigger()


def bar_of(artist):
    return next(each for each in artist.window.findChildren(Notice) if type(each).__name__ == "ReferenceBar")


def test_it_shows_over_stones_and_holes_and_can_be_faded_hidden_and_removed(hire, plan):
    wall = plain_wall((16, 32))
    walls.lay(wall, (0, 0, 8, 32), walls.HOLE)
    artist = hire(wall)
    artist.canvas.zoom_by(0.5)
    bare, tool = artist.screen()[0][..., :3], artist.brush.tool
    run(artist, "reference", typed(plan))
    assert artist.wall.settings.reference.box == (0, 1200, 3600, 1200)
    bar_of(artist).opacity.setValue(80)
    artist.keys("Escape")
    assert artist.brush.tool == tool and bar_of(artist).isHidden()
    shown, middle = artist.screen()[0][..., :3], len(bare) // 2
    assert np.array_equal(shown[: middle - 1], bare[: middle - 1])
    assert np.abs(shown - (0.2 * bare + 0.8 * np.array(BLUE)))[middle + 2 : -1, 1:-1].max() < 4
    for name in ("reference-show", "reference-remove"):
        run(artist, name)
        assert np.array_equal(artist.screen()[0][..., :3], bare)
        artist.keys("Ctrl+Z")
        assert np.array_equal(artist.screen()[0][..., :3], shown)


def test_it_is_dragged_and_then_scaled_by_two_points_and_a_length(artist, plan):
    def answer(dialog):
        field = dialog.findChild(LengthField)
        field.selectAll()
        QTest.keyClicks(field, "1.8 m")
        dialog.accept()

    run(artist, "reference", typed(plan))
    artist.drag((4, 20), (5, 19), (6, 16))
    assert artist.wall.settings.reference.box == pytest.approx((450, 900, 3600, 1200))
    QTest.mouseClick(bar_of(artist).scale, LEFT)
    artist.expect(answer)
    artist.drag((4, 20))
    artist.drag((8, 20))  # 900 mm further
    artist.wait_for_dialogs()
    assert artist.wall.settings.reference.box == pytest.approx((0, 300, 7200, 2400), abs=0.01)
    artist.keys("Ctrl+Z", "Ctrl+Z")
    assert artist.wall.settings.reference.box == (0, 1200, 3600, 1200)
    QTest.mouseClick(bar_of(artist).stretch, LEFT)
    assert artist.wall.settings.reference.box == (0, 0, 3600, 2400)
    artist.keys("Ctrl+Z", "Ctrl+Z")
    assert artist.wall == plain_wall((16, 32)) and bar_of(artist).isHidden()


def test_a_file_that_is_no_picture_is_refused(artist, tmp_path):
    (tmp_path / "plan.png").write_text("words")
    run(artist, "reference", typed(tmp_path / "plan.png"), OK)
    assert "plan.png: not an image" in artist.messages[-1] and not artist.window.isWindowModified()


def test_it_is_saved_and_follows_a_resize_but_is_in_no_map_and_no_copy(plan):
    wall = plain_wall((4, 8))
    bare = render(wall, (40, 24), None, VIEWS)
    reference = read_reference(plan, wall.size_mm)
    assert not Damage.of(wall, record(partial(configure, reference=reference), wall)).boxes
    assert project.decode(project.encode(wall), "copy").settings.reference == reference
    assert all(
        np.array_equal(bare[name], image) for name, image in render(wall, (40, 24), None, VIEWS).items()
    )
    assert selection.copy(wall, (0, 0, 2, 2)).settings.reference is None
    record(partial(resize, width=6, height=10, anchor=(1, 1), fill=True), wall)
    assert wall.settings.reference == reference.moved(450, 150)


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_any_scale_can_be_saved(plan, factor):
    wall = plain_wall((4, 8))
    record(partial(configure, reference=read_reference(plan, wall.size_mm).scaled(factor, (-5e4, 9e4))), wall)
    assert project.decode(project.encode(wall), "copy") == wall


def test_a_damaged_picture_is_named(plan):
    wall, damaged = plain_wall((4, 8)), BytesIO()
    record(partial(configure, reference=read_reference(plan, wall.size_mm)), wall)
    with zipfile.ZipFile(BytesIO(project.encode(wall))) as sound, zipfile.ZipFile(damaged, "w") as copy:
        for name in sound.namelist():
            copy.writestr(name, sound.read(name)[: 24 if name == "reference.webp" else None])
    with pytest.raises(BadInput, match=r"damaged: reference\.webp"):
        project.decode(damaged.getvalue(), "copy")
