"""The maps agree with each other, across a seamless border, and between sizes."""

import numpy as np
import pytest
from msgspec.structs import replace

from brickwall_gui.render import VIEWS, height_range_mm, render
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.output import Light
from tests.render.walls import draw, patchy_wall, plain, random_wall

# A split or a daub on one line of vertices would outweigh all the other lines.
WHOLE_BRICKS = replace(builtin_materials()["old-brick"], packing=0, daubs=0)


@pytest.mark.parametrize("green_up", [True, False])
@pytest.mark.parametrize("size", [(600, 400), (300, 500), (12, 20)])
def test_normals_are_the_slopes_of_the_height_map(green_up, size):
    wall = patchy_wall()
    height_mm = draw(wall, size, "height") / 65535 * height_range_mm(wall)
    down, across = np.gradient(height_mm, wall.size_mm[1] / size[1], wall.size_mm[0] / size[0])
    expected = np.dstack([-across, down if green_up else -down, np.ones_like(down)])
    expected /= np.linalg.norm(expected, axis=2, keepdims=True)
    found = draw(wall, size, "normal", green_up=green_up) / 127.5 - 1
    assert np.abs(found - expected)[1:-1, 1:-1].max() < 0.006
    assert np.abs(expected[..., :2]).max() > 0.03


def test_joints_are_low_dark_and_rough():
    maps = render(random_wall(materials=["glazed-tile"]), (900, 600), None, VIEWS)
    joint, face = maps["mortar"] == 255, maps["mortar"] == 0
    assert maps["height"][joint].mean() < 0.7 * maps["height"][face].mean()
    assert maps["ao"][joint].mean() < 0.8 * maps["ao"][face].mean()
    assert maps["roughness"][joint].min() > 4 * np.median(maps["roughness"][face])


@pytest.mark.parametrize("size", [(450, 300), (1800, 1200)])
@pytest.mark.parametrize(("azimuth", "step"), [(0, (0, 1)), (90, (-1, 0)), (180, (0, -1)), (270, (1, 0))])
def test_shadows_fall_away_from_the_light(size, azimuth, step):
    wall = random_wall(materials=[plain(mortar_width=24, mortar_depth=9)], light=Light(azimuth=azimuth))
    joint = draw(wall, size, "mortar", (0, 0, 450, 300)) == 255
    lit = draw(wall, size, "lit", (0, 0, 450, 300))[..., 0]
    offset = np.array(step) * size[0] // 225  # 6 mm
    behind_brick, before_brick = (joint & ~np.roll(joint, sign * offset, (0, 1)) for sign in (-1, 1))
    assert lit[behind_brick].mean() < 0.7 * lit[before_brick].mean()


@pytest.mark.parametrize("size", [(7, 9), (61, 47), (500, 333), (2600, 1900)])
@pytest.mark.parametrize("seed", range(3))
def test_a_seamless_wall_goes_on_past_its_border_as_it_began(size, seed):
    wall = patchy_wall(seed=seed, seamless_x=True, seamless_y=True, hole_edges=("flush", "toothed")[seed % 2])
    (width, height), side = size, min(*size, 40)
    across_corner = render(wall, size, (width - side, height - side, width + side, height + side), VIEWS)
    first = render(wall, size, (0, 0, side, side), VIEWS)
    for name in VIEWS:
        assert np.array_equal(across_corner[name][side:, side:], first[name]), name


def _wrap_roughness(name, axis, **settings):
    """The step over the border against that at the other lines of vertices, which are alike in all else."""
    over, within = [], []
    for seed in range(14):
        wall = random_wall(6, 6, [WHOLE_BRICKS], 0.6, seed=seed, cell_width_mm=100, **settings)
        image = np.moveaxis(draw(wall, (180, 180), name), axis, 0)
        over.append(np.abs(image[0] - image[-1]).mean())
        within.append(np.abs(image[30::30] - image[29:-1:30]).mean())
    return np.mean(over) / max(np.mean(within), 0.1)


@pytest.mark.parametrize("name", ["basecolor", "normal", "height", "roughness", "ao", "id", "mortar", "lit"])
@pytest.mark.parametrize(("axis", "setting"), [(1, "seamless_x"), (0, "seamless_y")])
def test_the_wrap_is_no_rougher_than_the_interior(name, axis, setting):
    assert _wrap_roughness(name, axis, **{setting: True}) < 1.3


def test_a_border_that_is_not_seamless_is_rougher():
    assert _wrap_roughness("basecolor", 1, seamless_y=True) > 2


@pytest.mark.parametrize("material", builtin_materials())
def test_a_small_picture_is_the_large_one_scaled_down(material):
    wall, names = random_wall(4, 12, [material]), ("basecolor", "height", "roughness", "ao", "mortar", "lit")
    large = render(wall, (640, 640), None, names)
    for side, tolerance in ((160, 0.045), (64, 0.05), (8, 0.09)):
        for name, small in render(wall, (side, side), None, names).items():
            reduced = large[name].reshape(side, 640 // side, side, 640 // side, -1).mean((1, 3))[..., :3]
            error = (np.atleast_3d(small)[..., :3] - reduced) / np.iinfo(small.dtype).max
            assert abs(error.mean()) < (0.1 if name == "mortar" else 0.045) / (1 + side / 160), (name, side)
            # A small picture samples rough stone only once a pixel, which shows most in the mask.
            chosen = builtin_materials()[material]
            roughness = chosen.ragged / 10 if name == "mortar" else 0.55 * chosen.patina
            roughness += 0.25 * chosen.polygonal * (name == "mortar")  # from afar, junctions are not moved
            assert np.abs(error).mean() < tolerance * (1 + roughness), (name, side)


@pytest.mark.parametrize("pixels", [29, 61, 67, 101, 125])
def test_courses_finer_than_a_pixel_make_no_bands(pixels):
    wall = random_wall(16, 128, [plain("#000000", mortar_colour="#ffffff")])
    wall.vertical[:], wall.horizontal[::2], wall.horizontal[1::2] = 5, 2, 8
    rows = draw(wall, (48, pixels), "basecolor")[2:-2, :, 0].mean(1)
    assert rows.mean() == pytest.approx(255 * (1 - 65 / 75 * 215 / 225), abs=4)
    assert np.abs(rows - rows.mean()).max() < 4


def test_the_light_changes_only_the_lit_picture():
    wall, moved = random_wall(), random_wall()
    moved.settings = replace(wall.settings, light=Light(azimuth=10, elevation=20))
    before, after = (render(each, (200, 150), None, VIEWS) for each in (wall, moved))
    assert [name for name in VIEWS if not np.array_equal(before[name], after[name])] == ["lit"]
