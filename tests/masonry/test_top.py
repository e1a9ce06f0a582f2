"""The top edge: what it cuts, what follows it, and its ready shapes."""

import io
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.files.export.svg import write_svg
from brickwall_gui.masonry.plan import plan_of
from brickwall_gui.masonry.variants import variant_of
from brickwall_gui.render import render
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.weather import weather
from brickwall_gui.wall.document import Document, record
from brickwall_gui.wall.pieces.hiding import why_hidden
from brickwall_gui.wall.pieces.parts import footprint
from brickwall_gui.wall.reshape import resize
from brickwall_gui.wall.starters import plain_wall
from brickwall_gui.wall.top import shapes
from brickwall_gui.wall.top.dragging import with_corner_at
from brickwall_gui.wall.top.edits import set_top
from brickwall_gui.wall.top.line import spanning, top_fault
from tests.render.recipes import built
from tests.render.test_damage import assert_damage_holds
from tests.render.test_random_windows import assert_window_is_crop

GABLE = [[0, 900], [900, 0], [1800, 900]]
COPING = {"shape": "coping", "material": "limestone", "brick": [450, 150], "lift": 30}
QUOINS = {"shape": "quoins", "box": [0, 0, 450, 1500], "fill": "stone", "brick": [450, 225]}


def gabled(folder, **keys):
    return built(folder, {"wall": [1800, 1500], "top": GABLE, "pieces": [QUOINS, COPING]} | keys)


@pytest.mark.parametrize("size", [(180, 150), (18, 15)])
def test_there_is_no_wall_and_no_piece_above_it(tmp_path, size):
    maps = render(gabled(tmp_path), size, None, ("basecolor", "id"))
    pixel = 1800 / size[0]
    y, x = (np.indices(size[::-1]) + 0.5) * pixel
    below = y - np.abs(x - 900)
    assert not maps["basecolor"][below < -pixel, 3].any() and not maps["id"][below < -1].any()
    assert (maps["basecolor"][below > pixel, 3] == 255).all() and maps["id"][below > 1].any(1).all()


def test_the_drawing_has_exactly_the_wall_under_it(tmp_path):
    wall = gabled(tmp_path)
    assert shapely.area(plan_of(wall, (0, 0, 1800, 1500)).shapes).sum() == pytest.approx(
        1800 * 1050, rel=1e-4
    )
    write_svg(file := io.BytesIO(), wall, "w", lambda share: None)
    for brick in ElementTree.fromstring(file.getvalue()).findall(".//{*}rect"):
        assert float(brick.get("y")) >= abs(float(brick.get("x")) - 900)


def test_a_coping_follows_it_through_edits_undo_and_saving(tmp_path):
    document = Document(wall := gabled(tmp_path))
    before = wall.copy()
    document.extend(lambda draft: set_top(draft, ((0, 300), (900, 300), (900, 600))))
    document.extend(lambda draft: resize(draft, 10, 22, (0, 1), fill=True))
    assert wall.top_line == ((0, 450), (900, 450), (900, 750), (2250, 750))
    caps = shapely.union(shapely.box(0, 450, 900, 600), shapely.box(900, 750, 2250, 900))
    assert shapely.symmetric_difference(footprint(wall.settings.pieces[1]), caps).area < 100
    assert project.decode(project.encode(wall), "saved") == wall
    document.undo()
    assert wall == before


def test_it_closes_over_a_seam_in_every_variant(tmp_path):
    wall = gabled(tmp_path, seamless="x", top=[[0, 0], [900, 700], [1800, 0]])
    assert_window_is_crop(wall, (180, 150), [(0, 0, 70, 40), (70, 40, 180, 150)])
    first, second = (
        render(variant_of(wall, number), (180, 150), window, ("basecolor",))["basecolor"]
        for number, window in ((1, (-1, 0, 1, 150)), (2, (179, 0, 181, 150)))
    )
    assert np.abs(first.astype(int) - second).max() <= 1


def test_weather_starts_at_it(tmp_path):
    def grime(wall):
        weather(Draft(wall), 1)
        coat = next(each for each in wall.coats if each.kind == "dirt")
        [cover] = render(wall, (90, 150), None, (f"coat {coat.seed}",)).values()
        return cover[77:90].mean()

    tall = {"wall": [1800, 3000], "pieces": []}
    assert grime(gabled(tmp_path, **tall, top=[[0, 1500]])) > 2 * grime(gabled(tmp_path, **tall, top=[]))


@pytest.mark.parametrize(
    ("cells", "brick"), [((27, 53), (222, 75)), ((2, 2), (225, 75)), ((900, 3), (20, 400))]
)
@pytest.mark.parametrize("seamless", [False, True])
def test_every_ready_shape_suits_any_wall(cells, brick, seamless):
    wall = plain_wall(cells, cell_width_mm=brick[0], cell_height_mm=brick[1], seamless_x=seamless)
    for name, shape in shapes.SHAPES.items():
        set_top(Draft(wall), shape(wall))
        for line in (wall.top_line, shapes.with_chimney(wall).line):
            assert top_fault(line) is None and min(y for _, y in line) == 0, name
        courses = np.array(wall.top_line)[:, 1] / brick[1]
        assert courses == pytest.approx(courses.round()) and courses.max() < cells[1], name
        assert bool(courses.max()) == (name != "Level")


def test_a_chimney_stands_clear_of_the_ridge():
    wall = plain_wall((20, 60), top=((0, 1500), (2250, 0), (4500, 1500)))
    stack = ((1912.5, 900), (1912.5, 0), (2587.5, 0), (2587.5, 900))
    assert shapes.with_chimney(wall) == (9, ((0, 2175), *stack, (4500, 2175)))


def test_a_free_stroke_replaces_what_it_spans_and_never_doubles_back():
    wall = plain_wall((8, 20))
    line = shapes.free(wall, [(900, 300), (500, 100), (600, 200), (300, 300)])
    assert line == ((0, 0), (300, 0), (300, 300), (600, 200), (600, 100), (900, 300), (900, 0), (1800, 0))
    set_top(Draft(wall), line)
    assert with_corner_at(wall.top_line, 3, (5000, 0))[3] == (600, 0)


def test_a_line_is_cut_to_the_canvas():
    assert spanning(((-100, -100), (300, 300)), (1000, 200)) == ((0, 0), (200, 200), (1000, 200))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"top": [[900, 0], [0, 900]]}, "`top`.*left to right"),
        ({"top": [[0, 1500]]}, "`top`.*no wall"),
        ({"pieces": [COPING | {"box": [0, 0, 9, 9]}]}, r"pieces\[0\].box.*follows `top`"),
    ],
)
def test_a_recipe_is_told_what_is_wrong(tmp_path, keys, words):
    with pytest.raises(BadInput, match=words):
        gabled(tmp_path, **keys)


def test_a_hidden_piece_is_explained(tmp_path):
    boxes = [0, 0, 300, 300], [0, 0, 450, 700], [800, 1200, 200, 200], [2000, 0, 99, 99], [600, 900, 600, 600]
    wall = gabled(tmp_path, pieces=[{"name": "Door", "box": box, "fill": "stone"} for box in boxes])
    assert [why_hidden(wall, place) for place in range(5)] == [
        "is hidden above the top edge",
        "is mostly hidden above the top edge",
        "is hidden behind 'Door'",
        "is hidden off the wall",
        None,
    ]


def test_rubble_in_a_gable_bends_as_it_does_below(tmp_path):
    def stones(**keys):
        wall = built(tmp_path, {"wall": [6000, 3000], "material": "rubble"} | keys)
        return render(wall, (600, 300), (270, 130, 330, 170), ("id",))["id"]

    assert np.array_equal(stones(top=[[0, 2900], [3000, 0], [6000, 2900]]), stones())


@pytest.mark.parametrize("top", [(), ((0, 900), (900, 0), (1300, 400), (1500, 1200), (1800, 900))])
def test_a_change_shows_only_within_its_damage(tmp_path, top):
    wall = gabled(tmp_path, wall=[3600, 2400], material="rubble", pieces=[QUOINS | {"lift": 40}])
    assert assert_damage_holds(
        wall, (210, 140), lambda: record(lambda draft: set_top(draft, top), wall)
    ).any()
