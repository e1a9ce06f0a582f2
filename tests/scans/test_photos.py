"""What is made of a photo: colour without its light, relief, and stones from the artist's marks."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from brickwall_gui.cli import main
from brickwall_gui.errors import BadInput
from brickwall_gui.files.scans import origins, storing
from brickwall_gui.render import render
from brickwall_gui.scanning import gridding
from brickwall_gui.scanning.atlas import make_material
from brickwall_gui.scanning.deriving import mortar_share
from brickwall_gui.scanning.lighting import are_burnt
from brickwall_gui.scanning.maps import make_maps
from brickwall_gui.scanning.recognising import correlation
from brickwall_gui.scanning.relief import maps_of_photo
from brickwall_gui.scanning.survey import Box
from tests.scans.made import clay, maps_of, quietly, score, wall_of


def spotlit(towards=(-0.45, 0.55, 0.7)):
    """The wall of `clay`, lit from one side and by a warm spotlight."""
    maps, (y, x) = maps_of(), np.mgrid[:400, :400]
    spot = np.exp(-((x - 130) ** 2 + (y - 150) ** 2) / 70**2)[..., None] * [0.6, 0.5, 0.35]
    sun = ((maps["normal"] / 127.5 - 1) @ towards).clip(0)[..., None]
    colour = maps["basecolor"][..., :3] * (sun + 0.35) ** 0.45 * (0.75 + spot + x[..., None] / 1500)
    return make_maps(
        "Photo", {"colour": Image.fromarray(colour.clip(0, 255).astype(np.uint8))}, green_up=True
    )


def worked_out(photo):
    survey = replace(clay()[0], maps=replace(photo, tiles=(True, True)))
    return maps_of_photo(survey, *mortar_share(survey, survey.grid.from_scan(survey.corners[survey.kept])))


def test_the_light_is_taken_out_and_each_brick_keeps_its_tone():
    def tones(colour):
        corners = clay()[0].corners[clay()[0].kept]
        middles = np.array([corners.mean(1).imag, corners.mean(1).real], int).T.clip(8, 392)
        return np.log([np.asarray(colour)[y - 6 : y + 6, x - 8 : x + 8, :3].mean() for y, x in middles])

    photo, true = spotlit(), tones(maps_of()["basecolor"])
    found = tones(worked_out(photo).colour)
    assert (found - true).std() < 0.5 * (tones(photo.colour) - true).std()
    assert correlation(found, true) > 0.8


def glaring():
    """The wall of `clay` under a lamp that burns it out, to white in the middle."""
    y, x = np.mgrid[:400, :400]
    lamp = 1 + 4 * np.exp(-((x - 200) ** 2 + (y - 200) ** 2) / 70**2)[..., None]
    colour = (maps_of()["basecolor"][..., :3] * lamp).clip(0, 255).astype(np.uint8)
    return make_maps("Photo", {"colour": Image.fromarray(colour)}, green_up=True)


def test_what_a_lamp_burnt_out_takes_the_hue_of_the_wall():
    def redness(colour, where):
        red, green, _ = np.asarray(colour)[where].mean(0)
        return red / green

    photo = glaring()
    burnt, found = np.asarray(photo.colour)[..., 0] == 255, worked_out(photo).colour
    assert redness(found, burnt) == pytest.approx(redness(found, ~burnt), rel=0.12)


def test_burnt_out_stones_are_dropped_unless_the_wall_is_white():
    corners = clay()[0].corners[clay()[0].kept]
    burnt, from_lamp = are_burnt(glaring().colour, corners), np.abs(corners.mean(1) - (200 + 200j))
    assert burnt[from_lamp < 30].all()
    assert not burnt[from_lamp > 130].any()
    assert not are_burnt(Image.new("RGB", (400, 400), "white"), corners).any()


def test_a_spotlight_is_not_painted_over_the_new_wall():
    def blotchiness(survey):
        wall = wall_of(make_material(survey, "Photo", 1350, quietly), (18, 54), "running")
        light = render(wall, (324, 324), None, ("basecolor",))["basecolor"][..., :3].mean(2)
        return np.log(light.reshape(6, 54, 6, 54).mean((1, 3))).std()

    assert blotchiness(replace(clay()[0], maps=replace(spotlit(), tiles=(True, True)))) < 0.035


@pytest.mark.parametrize("towards", [(-0.45, 0.55, 0.7), (0.7, 0, 0.7)])
def test_the_relief_of_a_photo_slopes_as_the_wall_did(towards):
    found, true = (
        np.array(np.gradient(maps.height)) for maps in (worked_out(spotlit(towards)), clay()[0].maps)
    )
    assert correlation(found, true) > 0.6
    assert found.std() == pytest.approx(true.std(), rel=0.5)


def test_one_stone_or_a_grid_leads_to_the_others():
    survey, photo, whole = clay()[0], spotlit(), Box(0, 0, 400, 400)
    stone = Box.between(*survey.corners[survey.stone_at(205 + 210j)][::2])
    assert gridding.guessed_counts(photo, whole) == (18, 6)
    for marked in (gridding.from_one_stone(photo, stone), gridding.gridded(photo, whole, 17, 6)):
        found, false = score(marked, maps_of()["id"], seamless=False)
        assert found > 0.85
        assert false < 0.15


def test_courses_are_followed_where_the_corners_left_them_a_slant():
    def slanted(pixels):
        return Image.fromarray(pixels).transform((400, 400), Image.Transform.AFFINE, (1, 0, 0, 0.08, 1, -16))

    photo = replace(spotlit(), colour=slanted(np.asarray(spotlit().colour)))
    stone = Box.between(*clay()[0].corners[clay()[0].stone_at(205 + 210j)][::2])
    found, false = score(gridding.from_one_stone(photo, stone), np.asarray(slanted(maps_of()["id"])), False)
    assert found > 0.8
    assert false < 0.15


@pytest.mark.parametrize("box", [Box(0, 0, 6, 6), Box(0, 0, 64, 40), Box(58, 34, 64, 40), Box(9, 0, 16, 40)])
def test_any_marks_on_a_blank_picture_make_a_material(box):
    blank = make_maps("Blank", {"colour": Image.new("RGB", (64, 40), "black")}, green_up=True)
    grids = (gridding.gridded(blank, box, n, n, snap=snap) for n in (1, 200) for snap in (False, True))
    for survey in (gridding.from_one_stone(blank, box), *grids):
        assert make_material(survey, "Blank", 500, quietly).scan.donors


def test_the_command_cuts_a_picture_without_joints_by_a_grid_and_says_so(tmp_path, capsys):
    Image.new("RGB", (128, 128), "tan").save(tmp_path / "plain.png")
    assert main(["scan", str(tmp_path / "plain.png"), "--out", str(tmp_path / "a.brickmaterial")]) == 0
    [line] = capsys.readouterr().err.splitlines()
    assert "cut by a grid" in line
    assert len(storing.load(tmp_path / "a.brickmaterial").scan.donors) > 20


def test_a_saved_material_gives_back_its_survey(tmp_path):
    survey = clay()[0].struck_out(0j, 100 + 200j).toggled(205 + 210j)
    storing.save(origins.correctable_material(survey, "Clay", 1350, quietly), tmp_path / "a.brickmaterial")
    origin = storing.load(tmp_path / "a.brickmaterial").scan.origin
    again = origins.resumed(origin, "Clay").survey
    assert again.corners == pytest.approx(survey.corners, abs=0.01)
    assert np.array_equal(again.kept, survey.kept)
    assert np.array_equal(again.cells, survey.cells)
    assert np.array_equal(again.maps.alpha, survey.maps.alpha)
    assert np.abs(np.subtract(again.maps.height, survey.maps.height)).max() < 0.01
    with pytest.raises(BadInput, match="Clay: the picture of its stones: truncated"):
        origins.resumed(origin[:-100], "Clay")
