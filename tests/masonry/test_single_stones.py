"""Touches to single stones, and the eraser that takes one brick."""

import io

import numpy as np
import pytest
import shapely

from brickwall_gui.cli import main
from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.files.export.svg import write_svg
from brickwall_gui.masonry.probing import Probe, outline_at, points_along
from brickwall_gui.masonry.retouching import brick_cell, touch_at, touch_stones
from brickwall_gui.render import render
from brickwall_gui.render.maps import height_span_mm
from brickwall_gui.wall import selection
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.damage import Damage
from brickwall_gui.wall.document import record
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.reshape import relay, resize
from tests.render.recipes import built
from tests.render.test_damage import assert_damage_holds
from tests.render.test_random_windows import assert_window_is_crop

SIZE, PIXEL_MM = (270, 180), 5
ARCH = {"shape": "arch", "box": [375, 375, 600, 525], "ring": True}
PLACES = {
    "field": ({}, (500, 420)),
    "rubble": ({"material": "rubble", "brick": [270, 150]}, (500, 380)),
    "weave": ({"bond": "herringbone-45"}, (500, 420)),
    "arch": ({"pieces": [ARCH]}, (400, 400)),
    "seam": ({"bond": "running", "seamless": "xy"}, (1340, 420)),
}


def small(folder, **keys):
    return built(folder, {"wall": [1350, 900]} | keys)


def maps_of(wall):
    maps = render(wall, SIZE, None, ("basecolor", "height", "mortar", "id"))
    floor, span = height_span_mm(wall)
    return maps | {"height": floor + maps["height"] * (span / 65535), "basecolor": maps["basecolor"][..., :3]}


def pixels_of(maps, point):
    return (maps["id"] == maps["id"][point[1] // PIXEL_MM, point[0] // PIXEL_MM]).all(-1)


@pytest.mark.parametrize("place", PLACES)
def test_a_touch_changes_the_stone_under_it_and_no_other(tmp_path, place):
    keys, point = PLACES[place]
    plain = maps_of(small(tmp_path, **keys))
    own = pixels_of(plain, point)
    others = ~own & plain["id"].any(-1)
    face = own & (plain["mortar"] < 8)

    def touched(**touch):
        maps = maps_of(small(tmp_path, **keys, stones=[{"at": point, **touch}]))
        assert np.abs(maps["height"] - plain["height"])[others].max() < 0.01
        return maps, np.median((maps["height"] - plain["height"])[face])

    tinted, _ = touched(colour="#203040")
    assert np.array_equal(tinted["basecolor"][others], plain["basecolor"][others])
    assert tinted["basecolor"][face].mean(0) == pytest.approx([0x20, 0x30, 0x40], abs=10)
    assert touched(lift=30)[1] == pytest.approx(30, abs=0.5)
    cavity, rise = touched(lost=True)
    assert rise < -55 and np.median(cavity["mortar"][face]) == 255


def test_edits_keep_one_touch_for_each_stone(tmp_path):
    wall = small(tmp_path, bond="running")
    before, draft = maps_of(wall), Draft(wall)
    row = points_along(wall, (100, 420), (700, 420))
    assert len(row) == len(np.unique(before["id"][84, 20:141], axis=0))
    touch_stones(draft, row + row, lift=-20)
    touch_stones(draft, [(500, 420)], material=builtin_materials()["granite"])
    assert len(wall.settings.stones) == len(row)
    assert touch_at(wall, (505, 425)).changes == {"lift": -20, "material": "Granite"}
    assert "Granite" in [each.name for each in wall.materials_in_use]
    assert project.decode(project.encode(wall), "saved") == wall
    with pytest.raises(BadInput, match="lift"):
        touch_stones(draft, row, lift=9999)
    touch_stones(draft, row, colour=None, material=None, lift=0, seed=0, lost=False)
    assert wall.settings.stones == ()

    looks = {before["basecolor"].tobytes()}
    for seed in (1, 2):
        touch_stones(draft, [(500, 420)], seed=seed)
        after = maps_of(wall)
        assert np.array_equal(
            *(each["basecolor"][~pixels_of(before, (500, 420))] for each in (before, after))
        )
        looks.add(after["basecolor"].tobytes())
    assert len(looks) == 3


def test_a_touch_stays_at_its_place_on_the_wall(tmp_path):
    wall = small(tmp_path, stones=[{"at": [500, 420], "colour": "#0000ff"}])
    draft = Draft(wall)
    resize(draft, 8, 12, (1, 0), fill=True)
    selection.move(draft, (3, 3, 6, 8), (0, 2), ())
    relay(draft)
    assert [touch.at for touch in wall.settings.stones] == [(950, 570)]
    write_svg(file := io.BytesIO(), wall, "w", lambda share: None)
    assert file.getvalue().count(b"#0000ff") == 1


def test_windows_and_far_views_show_the_same_touches(tmp_path):
    stones = [
        {"at": [400, 400], "lift": 60},
        {"at": [1340, 100], "lost": True},
        {"at": [110, 800], "colour": "#00f"},
    ]
    wall = small(tmp_path, seamless="x", pieces=[ARCH], stones=stones)
    assert_window_is_crop(wall, SIZE, [(0, 0, 12, 180), (12, 0, 90, 70), (90, 70, 270, 180)])
    far = render(wall, (14, 12), None, ("basecolor",))["basecolor"].astype(int)
    assert (far[..., 2] - far[..., 0]).max() > 100


@pytest.mark.parametrize("place", ["field", "rubble", "arch"])
def test_the_outline_is_that_of_the_stone_in_the_picture(tmp_path, place):
    keys, point = PLACES[place]
    wall = small(tmp_path, **keys)
    [loop] = outline_at(wall, point)
    y, x = (np.indices(SIZE[::-1]) + 0.5) * PIXEL_MM
    traced, own = shapely.contains_xy(shapely.Polygon(loop), x, y), pixels_of(maps_of(wall), point)
    assert (traced & own).sum() > 0.9 * (traced | own).sum()
    assert outline_at(wall, (-5, 5)) == []


@pytest.mark.parametrize("bond", ["automatic", "running", "flemish", "stack"])
def test_the_eraser_takes_one_whole_brick(tmp_path, bond):
    for point in ((460, 420), (660, 490), (690, 320)):
        wall = small(tmp_path, bond=bond)
        before = maps_of(wall)
        x, y = brick_cell(wall, point)
        paint(Draft(wall), np.array([y * wall.width + x]), Paint(Mode.HOLE, toothed=True))
        assert np.array_equal(~maps_of(wall)["id"].any(-1), pixels_of(before, point))
        assert Probe(wall).stone(point) is None


def test_new_names_what_does_not_show(tmp_path, capsys):
    recipe = tmp_path / "wall.json"
    recipe.write_text(
        '{"wall": [900, 900], "top": [[0, 600]], "pieces": [{"box": [0, 0, 300, 300]}], '
        '"stones": [{"at": [400, 800], "lost": true}, {"at": [400, 100], "lost": true}]}'
    )
    assert main(["new", str(tmp_path / "wall.brickwall"), "--recipe", str(recipe)]) == 0
    first, second = capsys.readouterr().err.splitlines()
    assert "`pieces[0]` is hidden above the top edge" in first and "`stones[1]`" in second


@pytest.mark.parametrize(
    "edit",
    [
        lambda draft: touch_stones(draft, [(3000, 200)], colour="#ffffff"),
        lambda draft: touch_stones(
            draft, [(900, 1200)], colour=None, material=None, lift=0, seed=0, lost=False
        ),
        lambda draft: set_pieces(draft, [*draft.wall.settings.pieces, Piece(box=(250, 1150, 100, 100))]),
    ],
    ids=["a brick", "a slab", "a hole takes the point of a slab"],
)
def test_only_the_stones_concerned_are_repainted(tmp_path, edit):
    slab = {"box": [100, 1100, 2600, 300], "fill": "stone"}
    wall = built(
        tmp_path, {"wall": [4500, 1500], "pieces": [slab], "stones": [{"at": [300, 1200], "colour": "#00f"}]}
    )
    copy = wall.copy()
    assert Damage.of(copy, record(edit, copy)).boxes != Damage.whole(wall).boxes
    assert assert_damage_holds(wall, (300, 100), lambda: record(edit, wall)).any()
