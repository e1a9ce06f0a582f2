"""What the controls of a material do."""

import io

import numpy as np
import pytest
from msgspec.structs import replace
from PIL import Image

from brickwall_gui.render import VIEWS, render
from brickwall_gui.wall.materials.material import CONTROLS, Material
from brickwall_gui.wall.output import Light
from tests.render.walls import brick_numbers, draw, plain, random_wall


def png(pixels):
    file = io.BytesIO()
    Image.fromarray(np.asarray(pixels, np.uint8)).save(file, "PNG")
    return file.getvalue()


def ramp_photo():
    y, x = np.mgrid[:200, :256]
    return png(np.dstack([x, y, np.full_like(x, 90)]))


@pytest.mark.parametrize("control", CONTROLS, ids=lambda control: control.field)
def test_every_control_changes_the_picture(control):
    base = Material(name="M", paint=0.3, photo=ramp_photo() if control.field == "photo_width" else None)
    cells = (8, 24) if control.field in ("missing", "settling") else (2, 4)  # these are rare
    walls = (
        random_wall(*cells, [replace(base, **{control.field: value})], seamless_x=True, seamless_y=True)
        for value in (control.low, control.high)
    )
    low, high = (draw(wall, (225, 150), "lit") for wall in walls)
    assert (np.abs(high - low).max(2) > 6).mean() > 0.002


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(40))
def test_any_allowed_values_render_without_a_bad_number(seed):
    """numpy warns when it divides by zero, overflows, or casts NaN to a pixel."""
    random = np.random.default_rng(seed)
    bias = (0.0, 1.0, 0.5, 0.5, 0.2)[seed % 5]
    values = {control.field: control.high if random.random() < bias else control.low for control in CONTROLS}
    photo = (None, None, png(np.zeros((1, 1, 3))), ramp_photo())[seed % 4]
    wall = random_wall(
        3,
        4,
        [Material(name="M", palette=(("#000000",), ("#ffffff", "#ff0000"))[seed % 2], photo=photo, **values)],
        cell_width_mm=float(random.choice([20, 225, 2000])),
        cell_height_mm=float(random.choice([20, 75, 2000])),
        hole_edges=str(random.choice(["flush", "toothed"])),
        light=Light(azimuth=float(random.integers(360)), elevation=float(random.choice([0, 30, 90]))),
        seed=2**32 - 1 - seed,
    )
    wall.region[1, 1] = False
    wall.horizontal[2], wall.vertical[:, 2] = (10, 0, 10), (10, 0, 10, 0)
    for size in ((1, 1), (5, 700), (700, 9), (40, 40), (30_000, 30_000)):
        width, height = min(size[0], 24), min(size[1], 24)
        assert render(wall, size, (0, 0, width, height), VIEWS)["lit"].shape == (height, width, 4)


@pytest.mark.parametrize("cell", [(225, 75), (400, 200), (140, 110)])
def test_joints_are_as_wide_as_asked_both_ways(cell):
    wall = random_wall(4, 4, [plain(mortar_width=12)], cell_width_mm=cell[0], cell_height_mm=cell[1])
    wall.vertical[:], wall.horizontal[::2], wall.horizontal[1::2] = 5, 2, 8
    mortar = draw(wall, (333, 211), "mortar") / 255
    assert mortar[0].mean() * cell[0] == pytest.approx(12, abs=0.1)
    assert mortar[:, 0].mean() * cell[1] == pytest.approx(12, abs=0.1)


@pytest.mark.parametrize("coat", ["dirt", "moss"])
def test_dirt_and_moss_gather_in_the_joints(coat):
    wall = random_wall(materials=[plain("#ffffff", **{coat: 0.4})])
    stain, mortar = 255 - draw(wall, (450, 300), "basecolor")[..., 2], draw(wall, (450, 300), "mortar")
    assert stain[mortar == 255].mean() > 2 * stain[mortar == 0].mean() > 0


def test_the_face_of_a_brick_is_its_own():
    wall = random_wall(materials=[plain(mottle=1, grain=1, pits=1, grain_size=2, feature_size=60)])
    wall.vertical[:], wall.horizontal[::2], wall.horizontal[1::2] = 5, 2, 8
    grey = draw(wall, (675, 444), "basecolor")[..., 1]
    faces = [grey[y - 12 : y + 12, x - 20 : x + 20].ravel() for y in (74, 148, 222) for x in (225, 450)]
    assert np.abs(np.triu(np.corrcoef(faces), 1)).max() < 0.5


def test_each_brick_shows_its_own_crop_of_the_photo():
    wall, size = random_wall(materials=[plain(photo=ramp_photo(), photo_width=900)]), (432, 288)
    colour, numbers = draw(wall, size, "basecolor"), brick_numbers(wall, size)
    face = draw(wall, size, "mortar") == 0
    assert np.abs(colour[face][:, 2] - 90).max() <= 1
    assert len(np.unique(colour[::24, ::72, :2].reshape(-1, 2), axis=0)) > 65  # of 72 bricks
    along = face[:, 1:] & face[:, :-1] & (np.diff(numbers) == 0)
    assert np.abs(np.diff(colour[..., 0]))[along].mean() == pytest.approx(256 / 900 * 1350 / 432, rel=0.05)
