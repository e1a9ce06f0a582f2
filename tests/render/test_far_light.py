"""Shadows and occlusion reach as far as the wall is deep."""

import numpy as np
import pytest

from brickwall_gui.render import maps, reach, render
from brickwall_gui.render.light import far
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import Light
from tests.render.walls import draw, plain, random_wall


@pytest.fixture
def with_block(monkeypatch):
    """Makes a flat wall of 1800 mm a side, whose middle third stands proud by some millimetres."""

    def make(lift, **light):
        def block(frame):
            x, y = (axis.locate(3)[0] == 1 for axis in (frame.x, frame.y))
            return np.float32(lift) * (x & y[:, None])

        def lifted(wall, frame):
            surface = flat(wall, frame)
            surface.finish.height[...] += block(frame)
            return surface._replace(stones=None)

        monkeypatch.setattr(maps, "surface_of", lifted)
        monkeypatch.setattr(far, "piece_heights", lambda wall, frame: block(frame))
        monkeypatch.setattr(Wall, "lifts_mm", [0, lift])
        return random_wall(8, 24, [plain(mortar_depth=0, mortar_width=0)], light=Light(**light))

    flat = maps.surface_of
    return make


@pytest.mark.parametrize("pixels", [300, 3000])
@pytest.mark.parametrize(("lift", "elevation", "length"), [(300, 45, 300), (60, 20, 165)])
def test_a_shadow_is_as_long_as_the_sun_makes_it(with_block, pixels, lift, elevation, length):
    wall = with_block(lift, azimuth=180, elevation=elevation)
    row = draw(wall, (pixels, pixels), "lit", (0, pixels // 2, pixels, pixels // 2 + 1))[0, :, 1]
    shaded = row < 0.85 * row[0]
    assert shaded[pixels * 2 // 3 :].sum() * 1800 / pixels == pytest.approx(length, abs=50)
    assert not shaded[: pixels // 5].any()


def test_a_deep_recess_is_darkest_in_its_corners(with_block):
    sky = draw(with_block(-200), (180, 180), "ao")
    assert sky[65, 65] < sky[90, 65] < 0.8 * sky[90, 90]
    assert sky[90, 20] == 255


@pytest.mark.parametrize("azimuth", [20, 110, 225, 301])
@pytest.mark.parametrize("size", [(40, 30), (240, 200), (4000, 4000)])
def test_any_window_is_that_crop_of_a_larger_one(with_block, size, azimuth):
    wall = with_block(-150, azimuth=azimuth, elevation=25)
    x, y = (side // 3 - 10 if azimuth > 100 else side * 2 // 3 - 30 for side in size)
    whole = render(wall, size, (x, y, x + 60, y + 60), ("lit", "ao"))
    for name, image in whole.items():
        assert np.array_equal(draw(wall, size, name, (x + 17, y + 21, x + 28, y + 29)), image[21:29, 17:28])


def test_reach_holds_the_longest_shadow(with_block):
    assert min(reach(with_block(300, elevation=45), (1800, 1800), "pieces")) > 300


def test_a_deep_material_takes_longer_shadows():
    def shaded(occlusion):
        material = plain(mortar_width=40, mortar_depth=30, occlusion=occlusion)
        lights = (
            Light(azimuth=azimuth, elevation=30) for azimuth in (180, 90)
        )  # across the joint, and along
        walls = [random_wall(2, 2, [material], cell_height_mm=450, light=light) for light in lights]
        across, along = (draw(wall, (450, 900), "lit", (0, 70, 450, 71))[..., 1] for wall in walls)
        return (across < 0.9 * along)[draw(walls[0], (450, 900), "mortar", (0, 70, 450, 71)) == 255].mean()

    assert shaded(0.7) < 0.65 and shaded(1) > 0.9
