"""Single stones under the pick tool, the eraser that takes a brick, and the top edge."""

import numpy as np
import pytest
from PySide6.QtGui import QColor

from brickwall_gui.editor.features.pieces.hidden import HiddenBar
from brickwall_gui.editor.features.stones.feature import StoneForm
from brickwall_gui.masonry.retouching import touch_at
from brickwall_gui.render import render
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.folding.folds import house
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.pieces.piece import Piece, Ring
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.starters import plain_wall
from brickwall_gui.wall.top import dragging, shapes
from tests.editor.artist import RIGHT, SHIFT

RUNNING = builtin_patterns()["running"]
ON_THE_ARCH = 1300, 560


def cells(*points):
    return [(x / 225, y / 75) for x, y in points]


def arched_wall():
    wall = plain_wall((12, 28), bond=RUNNING)
    ring = Ring(material=wall.settings.materials[0].name, depth=220, pitch=110)
    set_pieces(Draft(wall), [Piece(name="Door", box=(900, 675, 900, 1425), shape="arch", ring=ring)])
    return wall


def test_stones_are_picked_added_to_and_touched(hire):
    artist = hire(arched_wall())
    artist.keys("V")
    artist.drag(*cells((300, 260)))
    artist.drag(*cells((2300, 260)), modifiers=SHIFT)
    form = artist.window.part(StoneForm)
    form.lift.setValue(25)
    artist.material(builtin_materials()["granite"])

    def choose_blue(dialog):
        dialog.setCurrentColor(QColor("#203040"))
        dialog.accept()

    artist.expect(choose_blue)
    form.tint.click()
    artist.keys("R")
    wanted = {"colour": "#203040", "material": "Granite", "lift": 25, "seed": 1}
    assert [touch.changes for touch in artist.wall.settings.stones] == [wanted] * 2
    assert len(artist.window.picked.refs) == 2
    form.restore.click()
    assert artist.wall.settings.stones == ()
    artist.keys("Del")
    assert touch_at(artist.wall, (300, 260)).lost and artist.wall.region.all()


def test_a_drag_picks_a_row_unless_its_box_holds_a_piece(hire):
    artist = hire(arched_wall())
    artist.keys("V")
    artist.drag(*cells((100, 110), (700, 90), (1220, 160)))
    artist.keys("Del")
    places = np.array([touch.at for touch in artist.wall.settings.stones])
    assert len(places) == 6 and np.ptp(places[:, 1]) < 1
    artist.drag(*cells((100, 410), (1200, 1200)))
    assert [thing.name for thing in artist.window.picked.things] == ["Door"]


def test_a_second_click_goes_into_an_arch_and_stays_there(hire):
    artist, titles = hire(arched_wall()), []
    artist.keys("V")
    for point in (ON_THE_ARCH, ON_THE_ARCH, (1700, 700), (300, 260), ON_THE_ARCH):
        artist.drag(*cells(point))
        titles += map(artist.window.picked.title, artist.window.picked.refs)
    assert titles == ["Door", "Stone", "Stone", "Stone", "Door"]
    artist.drag(*cells((1350, 668)))  # on the handle at its crown
    assert artist.window.picked.has_parts


@pytest.mark.parametrize("point", [(330, 260), (440, 335), (460, 335)])
def test_the_smallest_eraser_takes_one_whole_brick(hire, point):
    artist = hire(plain_wall((8, 16), bond=RUNNING))
    before = render(artist.wall, (360, 240), maps=["id"])["id"]
    artist.window.brushes.resize(1)
    artist.drag(*cells(point), button=RIGHT)
    gone = ~render(artist.wall, (360, 240), maps=["id"])["id"].any(-1)
    assert np.array_equal(gone, (before == before[point[1] // 5, point[0] // 5]).all(-1))


def test_a_gable_is_dragged_out_and_its_eaves_move_together(hire):
    artist = hire(plain_wall((12, 40)))
    artist.keys("Shift+T")
    artist.drag(*cells((0, 0), (0, 500), (10, 890)))
    assert artist.wall.top_line == ((0, 900), (2700, 900))
    artist.drag(*cells((1350, 900), (1350, 400), (1360, 70)))
    assert artist.wall.top_line == ((0, 900), (1350, 75), (2700, 900))
    artist.drag(*cells((2700, 900), (2700, 1200)), modifiers=SHIFT)
    assert artist.wall.top_line == ((0, 900), (1350, 75), (2700, 1200))
    artist.drag(*cells((1350, 75)), button=RIGHT)
    assert len(artist.wall.top_line) == 2
    artist.keys(*["Ctrl+Z"] * 4)
    assert artist.wall.settings.top == ()


def test_an_edge_is_drawn_and_gets_a_chimney_and_a_coping(hire):
    artist = hire(plain_wall((12, 40)))
    artist.keys("Shift+T")
    artist.drag(*cells((300, 1000), (900, 1300), (1500, 900), (2700, 1400)))
    assert max(y for _, y in artist.wall.top_line) == pytest.approx(1400, abs=10)
    for name in ("top-gable", "coping", "chimney"):
        artist.window.context.run(name)
    artist.drag(*cells((2000, 1500)))
    line, [coping] = artist.wall.top_line, artist.wall.settings.pieces
    assert sum(dragging.is_upright(line, side) for side in range(len(line) - 1)) == 2
    assert coping.shape == "coping" and coping.points == len(line) + 2


def test_the_side_of_a_chimney_slides_along_the_slope():
    line = (0, 1000), (500, 500), (500, 0), (900, 0), (900, 400), (1500, 1000)
    assert dragging.with_side_moved(line, 1, (-200, 70))[1:3] == ((300, 700), (300, 0))


@pytest.mark.parametrize("shape", [shapes.gable, shapes.stepped])
def test_a_house_gets_gables_on_its_ends(shape):
    wall = plain_wall((80, 56), **house(5400, 3600).settings)
    x, y = np.array(shape(wall)).T
    eaves = np.interp([2700, 11700], x, y)
    assert np.interp([7200, 16200], x, y).tolist() == [0, 0] and eaves[0] == eaves[1] > 1000


def test_a_ready_gable_clears_the_windows():
    wall = plain_wall((12, 40))
    set_pieces(Draft(wall), [Piece(box=(300, 600, 600, 900))])
    x, y = np.array(shapes.gable(wall)).T
    assert 450 < np.interp(300, x, y) < 600


def test_a_hidden_piece_is_spoken_of(hire):
    artist = hire(plain_wall((12, 40)))
    bar = artist.window.part(HiddenBar)
    artist.window.picked.add("Add", [Piece(name="Vent", box=(50, 50, 200, 200))])
    assert bar.isHidden()
    artist.window.context.run("top-gable")
    assert bar.isVisible() and bar.message.text() == "Vent is hidden above the top edge."
    artist.keys("Ctrl+Z")
    assert bar.isHidden()


@pytest.mark.parametrize("plan", [{}, house(1800, 900).settings])
def test_a_building_is_first_offered_with_its_model(hire, plan):
    ticked = []

    def look(dialog):
        ticked.append(dialog.model.isChecked())
        dialog.reject()

    hire(plain_wall((24, 12), **plan)).keys("Ctrl+E", answers=[look])
    assert ticked == [bool(plan)]
