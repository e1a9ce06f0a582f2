"""Walls laid with the stones of a scan."""

import dataclasses

import numpy as np
import pytest
from msgspec.structs import replace

from brickwall_gui.masonry.layout import Layout
from brickwall_gui.masonry.stones import Table
from brickwall_gui.render import render
from brickwall_gui.render.scans.choice import choose
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.scanning.atlas import make_material
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import CONTROLS
from brickwall_gui.wall.materials.scans import SCAN_FIELDS
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.pieces.piece import Piece, Ring
from brickwall_gui.wall.pieces.placing import set_pieces
from tests.scans.made import MAPS, clay, maps_of, quietly, wall_of
from tests.walls import STONE, lay

SEAMLESS = {"seamless_x": True, "seamless_y": True}


@pytest.fixture
def material():
    return clay()[1]


def detail(image, axis):
    return np.abs(np.diff(image[..., :3].astype(float), axis=axis)).mean()


def test_a_wall_laid_as_the_scan_was_looks_like_it(material):
    scan, laid = maps_of(), render(wall_of(material, (6, 18), "running", seed=5), (400, 400), None, MAPS)
    assert laid["basecolor"].mean((0, 1)) == pytest.approx(scan["basecolor"].mean((0, 1)), abs=6)
    assert laid["roughness"].mean() == pytest.approx(scan["roughness"].mean(), abs=4)
    assert laid["ao"].mean() == pytest.approx(scan["ao"].mean(), rel=0.1)
    for name in ("basecolor", "normal"):
        assert detail(laid[name], 0) == pytest.approx(detail(scan[name], 0), rel=0.25)
    courses = (maps["height"].mean(1) for maps in (laid, scan))
    assert np.corrcoef(*courses)[0, 1] > 0.8


@pytest.mark.parametrize("cells", [(24, 24), (9, 13), (10, 22)])
def test_no_donor_recurs_within_three_stones_even_over_a_seamless_border(material, cells):
    wall = wall_of(material, cells, **SEAMLESS)
    table = Layout(wall, Frame.of(wall, (12 * cells[0], 12 * cells[1]))).stones.table
    grid = np.empty(cells[::-1], int)
    grid[table.row, table.column] = choose(material.scan, table, cells).donor
    for steps in [(y, x) for y in range(4) for x in range(-3, 4) if (y, x) != (0, 0)]:
        assert (grid != np.roll(grid, steps, (0, 1))).all()
    assert len(np.unique(grid)) > 0.5 * len(material.scan.donors)


def test_donors_stay_the_right_way_up_however_the_stone_is_turned(material):
    turn = np.linspace(-7, 7, 1024, dtype=np.float32)
    choice = choose(material.scan, Table.samples((225, 75))._replace(turn=turn), (0, 0))
    assert np.cos(turn + choice.quarters * np.pi / 2).min() > -0.02
    assert (choose(material.scan, Table.samples((75, 225)), (0, 0)).quarters == 1).all()


def test_an_edit_leaves_other_stones_alone(material):
    wall = wall_of(material, (12, 12))
    before = render(wall, (300, 100), None, ("basecolor",))["basecolor"]
    lay(wall, (0, 0, 3, 12), Paint(Mode.AUTOMATIC, STONE, seed=9))
    after = render(wall, (300, 100), None, ("basecolor",))["basecolor"]
    assert (before[:, :60] != after[:, :60]).mean() > 0.5
    assert (before[:, 175:] == after[:, 175:]).all()


def test_windows_agree_with_the_whole_and_a_seamless_wall_repeats(material):
    wall = wall_of(material, (5, 10), **SEAMLESS)
    arch = Piece(box=(400, 300, 300, 350), shape="arch", ring=Ring(material=material.name))
    set_pieces(Draft(wall), [arch], [material])
    whole = render(wall, (240, 160), None, MAPS)
    window = render(wall, (240, 160), (100, 60, 300, 200), MAPS)
    for name in MAPS:
        tiled = np.roll(whole[name], (-60, -100), (0, 1))[:140, :200]
        assert np.abs(window[name].astype(int) - tiled).max() <= (40 if name == "height" else 1), name


@pytest.mark.parametrize("brick", [(900, 75), (90, 75), (450, 110), (450, 300)])
def test_the_grain_keeps_its_scale_on_stones_of_any_length(material, brick):
    def grain(width, height):
        wall = wall_of(
            material, (1800 // width, 600 // height), "running", cell_width_mm=width, cell_height_mm=height
        )
        maps = render(wall, (534, 178), None, ("basecolor", "mortar"))
        light, face = maps["basecolor"][..., 0].astype(float), maps["mortar"] < 10
        return np.abs(np.diff(light, 2))[face[:, :-2] & face[:, 2:]].mean(), maps["mortar"].mean() / 255

    (usual, usual_mortar), (odd, mortar) = grain(225, 75), grain(*brick)
    if brick[1] > 1.5 * 75:  # a much taller stone shows its donor enlarged, instead of in repeated strips
        assert odd < 0.5 * usual
        return
    assert odd == pytest.approx(usual, rel=0.3)
    assert mortar == pytest.approx(usual_mortar * (1 / brick[0] + 1 / brick[1]) / (1 / 225 + 1 / 75), rel=0.4)


def test_a_reduced_donor_keeps_its_slopes_unless_a_release_cut_it(material):
    def slope(material, scale):
        size = {"cell_width_mm": 225 * scale, "cell_height_mm": 75 * scale}
        maps = render(wall_of(material, (4, 12), "running", **size), (270, 270), None, ("normal", "mortar"))
        return np.abs(maps["normal"][..., 1] - 127.5)[maps["mortar"] < 10].mean()

    as_before = replace(material, scan=replace(material.scan, keeps_slopes=False))
    assert 1 < slope(material, 0.3) / slope(material, 1) < 1.4  # the joints' noise keeps its size
    assert slope(as_before, 0.3) / slope(as_before, 1) > 2


def test_a_scan_whose_faces_are_all_shaded_is_laid_as_dark(material):
    def sky(material):
        return render(wall_of(material, (3, 9), "running"), (200, 200), None, ("ao",))["ao"].mean()

    survey = clay()[0]
    maps = dataclasses.replace(survey.maps, occlusion=survey.maps.occlusion.point(lambda level: level * 0.6))
    shaded = make_material(dataclasses.replace(survey, maps=maps), "Shaded", 1350, quietly)
    assert sky(shaded) / sky(material) == pytest.approx(0.6, abs=0.06)


def test_there_is_no_step_where_two_donors_meet(material):
    maps = render(wall_of(material, (3, 6), "running"), (675, 450), None, ("basecolor", "height", "id"))
    seam = (maps["id"][1:] != maps["id"][:-1]).any(2)
    beside = np.roll(seam, 3, 0) | np.roll(seam, -3, 0)
    for plane in (maps["basecolor"][..., 1], maps["height"]):
        steps = np.abs(np.diff(plane.astype(float), axis=0))
        assert steps[seam].mean() < steps[beside].mean()


def test_from_afar_each_stone_keeps_its_donors_colour(material):
    wall = wall_of(material, (24, 72), "running")
    far, close = (
        render(wall, (side, side), None, ("basecolor",))["basecolor"][..., 0] for side in (120, 360)
    )
    assert far.mean() == pytest.approx(close.mean(), abs=6)
    means = (
        image.reshape(24, side, 24, side).mean((1, 3)).ravel() for image, side in ((far, 5), (close, 15))
    )
    assert np.corrcoef(*means)[0, 1] > 0.7


def test_just_the_controls_that_a_scan_shows_do_something(material):
    material = replace(material, dirt=0.3, moss=0.6, paint=0.3, peeling=0.6)

    def look(**values):
        maps = render(wall_of(replace(material, **values), (4, 8)), (72, 48), None, ("lit", "roughness"))
        return b"".join(image.tobytes() for image in maps.values())

    changes = {
        each.field: (each.low + 0.37 * (each.high - each.low))
        for each in CONTROLS
        if each.field in SCAN_FIELDS
    }
    changes |= dict.fromkeys(SCAN_FIELDS - changes.keys(), "#2060c0")
    plain = look()
    assert [field for field, value in changes.items() if look(**{field: value}) == plain] == []
