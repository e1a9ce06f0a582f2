"""Finding the stones of our own walls, and correcting them."""

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from brickwall_gui.files.scans import storing
from brickwall_gui.files.scans.importing import open_scan
from brickwall_gui.render import render
from brickwall_gui.render.scans.choice import quarry_of
from brickwall_gui.scanning import measures, outlines
from brickwall_gui.scanning.atlas import make_material
from brickwall_gui.scanning.surveying import take_survey
from tests.scans.made import MAPS, clay, maps_of, quietly, score, wall_of, write_set


@pytest.mark.parametrize("names", [MAPS, ("basecolor",)], ids=["all maps", "colour alone"])
@pytest.mark.parametrize(("material", "bond"), [("red-clay", None), ("old-brick", "running")])
def test_most_stones_are_found_and_few_are_false(material, bond, names, tmp_path):
    maps = maps_of(material, bond)
    opened = open_scan(write_set(tmp_path, maps, names), quietly)
    found, false = score(opened.survey, maps["id"])
    assert opened.has_joints
    assert found >= 0.8
    assert false <= 0.02


def test_the_measures_are_those_of_the_wall():
    survey, _ = clay()
    laying = measures.laying(survey, 1350)
    assert measures.guessed_width_mm(survey) == pytest.approx(1350, rel=0.05)
    assert (laying.cell_width_mm, laying.cell_height_mm) == pytest.approx((225, 75), abs=3)
    assert laying.coursing == 1


def test_a_photo_loses_its_uneven_light_and_its_cut_stones_and_gains_relief(tmp_path):
    pixels = maps_of()["basecolor"][10:-3, 15:-25, :3]
    Image.fromarray(
        (pixels * np.linspace(0.45, 1.1, pixels.shape[1])[:, None]).clip(0, 255).astype(np.uint8)
    ).save(tmp_path / "a.jpg")
    survey = open_scan(tmp_path / "a.jpg", quietly).survey
    assert outlines.sizes(survey.corners[survey.kept])[0].min() > 58  # a whole brick is 67 pixels
    material = make_material(survey, "Photo", 1200, quietly)
    light, x = quarry_of(material.scan).face[:3].mean(0), survey.corners[survey.kept].mean(1).real
    assert light[x < 130].mean() == pytest.approx(light[x > 230].mean(), rel=0.12)
    assert 2 < material.mortar_depth < 12


@pytest.mark.parametrize("blur", [0, 2, 8, 1000])
def test_a_picture_without_joints_is_told(blur, tmp_path):
    noise = np.random.default_rng(1).normal(size=(160, 200, 3))
    noise = ndimage.gaussian_filter(noise, (blur, blur, 1)) if blur < 1000 else 0 * noise
    Image.fromarray((128 + 25 * noise / (noise.std() or 1)).clip(0, 255).astype(np.uint8)).save(
        tmp_path / "a.png"
    )
    assert not open_scan(tmp_path / "a.png", quietly).has_joints


def test_corrections():
    survey, _ = clay()
    count, stone = survey.kept.sum(), survey.stone_at(205 + 210j)
    middle = survey.corners[stone].mean()

    def size_at(survey, point):
        return np.ravel(outlines.sizes(survey.corners[[survey.stone_at(point)]]))

    dropped = survey.toggled(middle)
    assert np.flatnonzero(dropped.kept != survey.kept).tolist() == [stone]
    assert (dropped.toggled(middle).kept == survey.kept).all()

    split = survey.stroked(middle - 13j, middle + 13j)
    assert split.kept.sum() == count + 1
    assert size_at(split, middle - 10) == pytest.approx((33, 22), abs=2)
    assert survey.stroked(middle - 3j, middle + 3j) is survey

    joined = survey.stroked(middle, middle + 67)
    assert joined.kept.sum() == count - 1
    assert size_at(joined, middle) == pytest.approx((133, 22), abs=3)

    boxed = joined.boxed(middle + 110 + 15j, middle - 40 - 15j)
    assert size_at(boxed, middle) == pytest.approx((150, 30))
    assert (150, 30) in [donor[2:] for donor in make_material(boxed, "Boxed", 1350, quietly).scan.donors]


@pytest.mark.parametrize(("shape", "stone"), [((32, 120), 9), ((70, 60), 24)])
def test_any_corrections_of_any_picture_make_a_material(shape, stone, tmp_path):
    Image.fromarray(maps_of()["basecolor"][: shape[0], : shape[1]]).save(tmp_path / "a.png")
    opened, chance = open_scan(tmp_path / "a.png", quietly), np.random.default_rng(stone)
    survey = take_survey(opened.survey.maps, opened.cues, stone, quietly)
    for _ in range(8):
        start, end, other = chance.uniform(-0.2, 1.2, (3, 2)) @ [shape[1], 1j * shape[0]]
        survey = survey.toggled(other).boxed(start, end).stroked(end, other)
    material = make_material(survey, "Any", 500, quietly)
    storing.save(material, tmp_path / "a.brickmaterial")
    assert len(storing.load(tmp_path / "a.brickmaterial").scan.donors) == survey.kept.sum()
    assert render(wall_of(material, (3, 3)), (48, 48))["lit"].std() > 0
