"""Finding the wall in a phone's photo, and its stones from colour alone."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from PIL import ExifTags, Image

from brickwall_gui.cli import main
from brickwall_gui.files.scans import loading, storing
from brickwall_gui.files.scans.importing import open_scan, with_corners
from brickwall_gui.render import render
from brickwall_gui.sampling.frame import picture_size
from brickwall_gui.scanning import courses, outlines, perspective
from brickwall_gui.scanning.maps import make_maps
from brickwall_gui.scanning.straightening import pixels_at
from brickwall_gui.wall.materials.material import builtin_materials
from tests.scans import photographing
from tests.scans.made import maps_of, quietly, score, wall_of

SIZE = 400, 300
RECTANGLE = 110 + 130j + perspective.whole((180, 135))  # on the wall of `maps_of`


def photo_of(colour, degrees):
    to_wall = photographing.camera(colour.shape[1::-1], SIZE, degrees)
    picture = photographing.shot(photographing.exposed(colour), to_wall, SIZE)
    return photographing.compressed(picture, np.random.default_rng(0)), to_wall


@cache
def tilted():
    """A photo of a brick wall, and the corners of `RECTANGLE` in it."""
    picture, to_wall = photo_of(photographing.linear(maps_of()["basecolor"]), (6, 18, 2))
    return picture, perspective.projected(np.linalg.inv(to_wall), RECTANGLE)


def on_wall(opened, to_wall):
    """The survey, with its stones in pixels of the wall that was photographed."""
    matrix = to_wall @ perspective.homography(opened.corners) / [*opened.survey.maps.colour.size, 1]
    return replace(opened.survey, corners=perspective.projected(matrix, opened.survey.corners))


@pytest.mark.parametrize(
    ("degrees", "lens"), [((0, 35, 0), 0.65), ((20, 25, 5), 0.65), ((-20, 30, 0), 0.4), ((25, -30, 3), 1.6)]
)
def test_four_corners_give_a_rectangle_its_true_shape(degrees, lens):
    to_wall = photographing.camera((400, 400), SIZE, degrees, lens)
    corners = perspective.projected(np.linalg.inv(to_wall), RECTANGLE)
    maps = make_maps("", {"colour": Image.new("RGB", SIZE)}, green_up=True)
    width, height = perspective.rectified(maps, corners).colour.size
    assert width / height == pytest.approx(180 / 135, rel=0.03)


@pytest.mark.parametrize("degrees", [(10, 25, 3), (-15, -12, -5)])
def test_the_corners_set_themselves_and_clutter_is_no_stone(degrees, tmp_path):
    maps, chance = maps_of("old-brick"), np.random.default_rng(3)
    scene, shows = photographing.cluttered(photographing.linear(maps["basecolor"]), chance)
    picture, to_wall = photo_of(photographing.unevenly_lit(scene, chance), degrees)
    picture.save(tmp_path / "a.png")
    opened = open_scan(tmp_path / "a.png", quietly)
    rectangle = perspective.projected(to_wall, opened.corners)
    askew = np.angle((np.roll(rectangle, -1) - rectangle) / [1, 1j, -1, -1j], deg=True)
    assert np.abs(askew).max() < 3
    survey, shares = on_wall(opened, to_wall), np.linspace(0.15, 0.85, 8)
    assert opened.has_joints
    assert survey.kept.sum() >= 10
    assert score(survey, maps["id"])[1] <= 0.1
    assert pixels_at(shows, outlines.inside(survey.corners[survey.kept], shares, shares[:, None])).all()


def test_ground_is_cropped_away_and_a_square_view_is_left_alone(tmp_path):
    colour = photographing.linear(maps_of()["basecolor"])[7:307, 9:380]
    photographing.exposed(colour).save(tmp_path / "a.png")
    opened = open_scan(tmp_path / "a.png", quietly)
    assert opened.survey.maps is opened.photo
    colour[200:] = photographing.litter(np.random.default_rng(1), colour[200:].shape[:2])
    photographing.exposed(colour).save(tmp_path / "a.png")
    corners = open_scan(tmp_path / "a.png", quietly).corners
    assert np.abs(corners - perspective.whole((371, 200))).max() < 12


def test_corners_are_pixels_of_the_upright_photo_at_its_full_size(tmp_path, monkeypatch):
    picture, corners = tilted()
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    picture.resize((1200, 900)).rotate(90, expand=True).save(tmp_path / "a.jpg", exif=exif)
    monkeypatch.setattr(loading, "MAX_SCAN_PIXELS", 600)
    typed, out = ",".join(f"{number:.0f}" for number in 3 * corners.view(float)), tmp_path / "a.brickmaterial"
    assert (
        main(["scan", str(tmp_path / "a.jpg"), "--out", str(out), "--corners", typed, "--width", "607"]) == 0
    )
    laying = storing.load(out).laying
    assert (laying.cell_width_mm, laying.cell_height_mm) == pytest.approx((225, 75), rel=0.04)


def test_a_width_is_that_of_the_whole_photo_unless_corners_are_given(tmp_path, capsys):
    colour = photographing.linear(maps_of()["basecolor"])[7:307]
    colour[:, :140] = 0.4
    photographing.exposed(colour).save(tmp_path / "a.png")
    out = tmp_path / "a.brickmaterial"
    assert main(["scan", str(tmp_path / "a.png"), "--out", str(out), "--width", "1350"]) == 0
    assert storing.load(out).laying.cell_width_mm == pytest.approx(225, rel=0.03)
    assert "--corners 1" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1,2,3", "eight numbers"),
        ("0,0,300,0,300,nan,0,200", "eight numbers"),
        ("0,0,0,200,300,200,300,0", "clockwise"),
        ("0,0,300,0,0,200,300,200", "clockwise"),
        ("0,0,100,0,200,0,300,0", "clockwise"),
        ("0,0,300,0,300,400,0,400", "400x300 pixels"),
        ("0,0,20,0,20,20,0,20", "too close"),
    ],
)
def test_bad_corners_are_explained(typed, cause, tmp_path, capsys):
    tilted()[0].save(tmp_path / "a.jpg")
    out = tmp_path / "a.brickmaterial"
    assert main(["scan", str(tmp_path / "a.jpg"), "--out", str(out), "--corners", typed]) == 2
    assert cause in capsys.readouterr().err
    assert not out.exists()


def test_progress_only_rises_and_other_corners_find_other_stones(tmp_path):
    picture, corners = tilted()
    picture.save(tmp_path / "a.png")
    shares = []
    opened = open_scan(tmp_path / "a.png", shares.append)
    assert shares == sorted(shares)
    assert np.diff([0, *shares, 1]).max() <= 0.35
    assert 4 <= with_corners(opened, corners, quietly).survey.kept.sum() < opened.survey.kept.sum()


def test_mortar_may_be_now_lighter_and_now_darker_than_the_faces(tmp_path):
    wall = wall_of(builtin_materials()["old-brick"], (6, 18), "running")
    maps, chance = render(wall, (400, 400), None, ("basecolor", "id", "mortar")), np.random.default_rng(2)
    colour = photographing.linear(maps["basecolor"])
    mortar = colour.mean((0, 1)) * np.exp(0.7 * photographing.clouds(chance, (400, 400), 40))[..., None]
    colour = photographing.stained(photographing.mixed(colour, mortar, maps["mortar"] / 255), chance, 22)
    photographing.exposed(colour).save(tmp_path / "a.png")
    opened = open_scan(tmp_path / "a.png", quietly)
    found, false = score(on_wall(opened, np.eye(3)), maps["id"], seamless=False)
    assert found >= 0.8
    assert false <= 0.05


def test_rough_stone_is_found_by_its_shadows_alone(tmp_path):
    wall = wall_of(
        builtin_materials()["rock-faced"], (6, 9), cell_width_mm=270, cell_height_mm=175, seed=5001
    )
    maps = render(wall, picture_size(wall, 320), None, ("normal", "ao", "id"))
    sun = ((maps["normal"] / 127.5 - 1) @ [-0.45, 0.55, 0.7]).clip(0)
    photographing.exposed(0.25 * (sun + 0.45) * maps["ao"] / 255).save(tmp_path / "a.png")
    opened = open_scan(tmp_path / "a.png", quietly)
    found, false = score(on_wall(opened, np.eye(3)), maps["id"], seamless=False)
    assert opened.has_joints
    assert found >= 0.6
    assert false <= 0.15


def test_courses_carry_a_joint_over_where_it_is_worn_away_and_pass_over_a_crack():
    y, x = np.indices((200, 400))
    is_head = (x + 30 * (y // 20)) % 60 < 2
    joint = np.where(is_head | (y % 20 < 2), 0.9, 0.02).astype(np.float32)
    joint[82:100, 100:200] *= 0.15
    joint[122:140, 150:152] = 0.5
    height = courses.course_height(joint, 24)
    assert height == pytest.approx(20, abs=0.2)
    widths, heights = outlines.sizes(courses.bricks(joint, height))
    assert len(widths) >= 40
    assert widths == pytest.approx(60, abs=1.5)
    assert heights == pytest.approx(20, abs=1.5)
