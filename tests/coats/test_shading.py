"""How coats look: within their masks, more with more, and the same in any window."""

from functools import partial

import numpy as np
import pytest

from brickwall_gui.render import reach, render
from brickwall_gui.render.coats.substrate import brightness
from brickwall_gui.render.damage import damaged_windows
from brickwall_gui.render.zoom import surface_of
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.coat import KINDS, height_added_mm
from brickwall_gui.wall.coats.edits import change_coat, paint_coat
from brickwall_gui.wall.damage import Damage
from brickwall_gui.wall.document import record
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.paint import use_material
from tests.coats.coated import bare_wall, lay

SIZE = (240, 160)  # 7.5 mm a pixel
ALL_OVER = figures.gradient((0, 5000), (0, 9000), (0, 0, 1800, 1200))
MAPS = ("lit", "height", "roughness", "coat 2", "coat 6")


def surface(wall, size=SIZE):
    return surface_of(wall, Frame.of(wall, size))


def every_kind(**settings):
    wall = bare_wall(**settings)
    for number, kind in enumerate(KINDS):
        y = 170 * number
        lay(wall, kind, figures.stroke((-200, y), (1500, y + 300), (420, 260), (1, 0.7), 0.6))
    return wall


@pytest.mark.parametrize("kind", KINDS)
def test_a_coat_changes_nothing_outside_its_mask(kind):
    before = surface(bare_wall()).finish
    after = surface(lay(bare_wall(), kind, figures.rectangle((600, 450, 1200, 750)))).finish
    x, y = (30, 15) if KINDS[kind].by_stone else (2, 2)  # a stone is coloured or lost whole
    outside = np.ones(SIZE[::-1], bool)
    outside[60 - y : 100 + y, 80 - x : 160 + x] = False
    for old, new in zip(before, after, strict=True):
        assert np.array_equal(old[..., outside], new[..., outside])
    assert np.abs(before.colour - after.colour)[:, 65:95, 85:155].mean() > 0.03


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [(120, 80), (12, 8)], ids=["close", "from afar"])
def test_a_coat_grows_with_its_mask(kind, size):
    walls = (lay(bare_wall(), kind, ALL_OVER, amount) for amount in (0.2, 0.5, 1))
    little, some, most = (surface(wall, size).covers[0].mean() for wall in walls)
    assert little < some < most
    assert most > 0.35


def test_each_kind_changes_the_maps_that_it_should():
    bare = surface(bare_wall()).finish
    coated = {kind: surface(lay(bare_wall(), kind, ALL_OVER)).finish for kind in KINDS}
    light = {
        kind: brightness(finish.colour).mean() / brightness(bare.colour).mean()
        for kind, finish in coated.items()
    }
    assert light["wet"] < 0.8 and light["dirt"] < 0.6 and light["salt"] > 1.3
    assert coated["wet"].roughness.mean() < 0.4
    # Even at full strength a third of the red brick shows between the cushions, so only they are judged.
    cushions = surface(lay(bare_wall(), "moss", ALL_OVER)).covers[0] > 0.9
    red, green, _ = coated["moss"].colour
    assert cushions.mean() > 0.5 and (green > red)[cushions].mean() > 0.5
    assert coated["plaster"].height.min() > np.median(bare.height) + 6
    assert coated["plaster"].mortar.max() == 0
    assert 0.2 < (coated["erosion"].height < -25).mean() < 0.7
    assert np.abs(coated["paint"].height - bare.height).max() < 1


def test_thin_paint_wears_off_the_edges_first():
    worn = surface(lay(bare_wall(), "paint", ALL_OVER, strength=0.55), (450, 300))
    to_joint = np.minimum(worn.stones.spots.to_head, worn.stones.spots.to_bed)
    on_stone, cover = worn.finish.mortar < 0.5, worn.covers[0]
    assert cover[on_stone & (to_joint < 8)].mean() < 0.9 * cover[to_joint > 20].mean()


def test_heights_stay_within_what_the_height_map_allows_for():
    wall = bare_wall()
    for kind in ("erosion", "erosion", "moss", "moss", "moss"):
        lay(wall, kind, ALL_OVER)
    bare, coated, (below, above) = (
        surface(bare_wall()).finish,
        surface(wall).finish,
        height_added_mm(wall.coats),
    )
    assert (
        bare.height.min() - below <= coated.height.min() and coated.height.max() <= bare.height.max() + above
    )


def test_a_hidden_coat_leaves_every_map_as_it_was():
    hidden = lay(bare_wall(), "plaster", ALL_OVER, visible=False)
    for name, image in render(bare_wall(), (90, 60), None, ("lit", "height")).items():
        assert np.array_equal(image, render(hidden, (90, 60), None, [name])[name])


@pytest.mark.parametrize("size", [(13, 11), (300, 200), (400, 90), (9000, 6000)], ids=str)
@pytest.mark.parametrize("seamless", [False, True])
def test_any_window_is_that_crop_of_a_larger_one(size, seamless):
    wall, random = every_kind(seamless_x=seamless, seamless_y=seamless), np.random.default_rng(size)
    width, height = min(size[0], 130), min(size[1], 90)
    y = (size[1] - height) // 3
    whole = render(wall, size, (0, y, width, y + height), MAPS)
    for _ in range(2):
        (x0, x1), (y0, y1) = (np.sort(random.choice(side + 1, 2, replace=False)) for side in (width, height))
        for name, part in render(wall, size, (x0, y + y0, x1, y + y1), MAPS).items():
            assert np.array_equal(part, whole[name][y0:y1, x0:x1]), name


def test_a_seamless_wall_stays_seamless():
    wall = every_kind(seamless_x=True, seamless_y=True)
    near, far = (render(wall, SIZE, (x - 30, y - 30, x + 30, y + 30), MAPS) for x, y in [(0, 0), SIZE])
    assert all(np.array_equal(near[name], far[name]) for name in MAPS)
    dirt = surface(lay(bare_wall(seamless_x=True), "dirt", figures.ellipse((-500, 0, 700, 1200), 1))).covers[
        0
    ]
    assert np.abs(dirt[:, 0] - dirt[:, -1]).mean() < 2 * np.abs(np.diff(dirt[:, :20])).mean()


@pytest.mark.parametrize("size", [(288, 192), (66, 44)])
@pytest.mark.parametrize("kind", ["mosaic", "erosion", "plaster", "moss"])
def test_a_dab_is_repainted_wherever_it_shows(kind, size):
    wall = lay(bare_wall((16, 32)), kind, figures.ellipse((0, 0, 3600, 2400), 0.3), 0.4)
    before = render(wall, size)["lit"]
    dab = figures.stroke((1800, 1200), (1900, 1200), (150, 150), (1, 1), 0.3)
    change = record(partial(paint_coat, seed=0, figure=dab), wall)
    differs = (render(wall, size)["lit"] != before).any(2)
    [(x0, y0, x1, y1)] = damaged_windows(wall, size, Damage.of(wall, change))
    assert differs.any() and x1 - x0 < size[0] * 2 / 3
    differs[y0:y1, x0:x1] = False
    assert not differs.any()


def test_a_picture_keeps_its_colours_and_a_mosaic_gives_each_stone_one():
    pixels = np.array([[(255, 0, 0, 255), (0, 0, 255, 255)]], np.uint8).repeat(200, 1)
    figure = figures.Picture(pixels).figure((0, 0, 1800, 1200))
    red, _, blue = surface(lay(bare_wall(), "paint", figure)).finish.colour
    assert (red - blue)[:, :118].mean() > 0.8 and (blue - red)[:, 122:].mean() > 0.8
    tiled = surface(lay(bare_wall(), "mosaic", figure))
    face, is_red = tiled.finish.mortar == 0, tiled.finish.colour[0] > tiled.finish.colour[2]
    reds, blues = (set(tiled.stones.index[face & side].tolist()) for side in (is_red, ~is_red))
    assert reds and blues and not reds & blues


def test_weakening_a_coat_is_like_painting_less():
    wall = lay(bare_wall(), "moss", ALL_OVER)
    change_coat(Draft(wall), 0, strength=0.6)
    thin = lay(bare_wall(), "moss", ALL_OVER, 0.6)
    assert np.allclose(surface(wall).covers[0], surface(thin).covers[0], atol=0.01)


def test_plaster_has_no_step_where_two_materials_meet_under_it():
    wall = bare_wall()
    use_material(Draft(wall), builtin_materials()["sandstone"])
    before = render(lay(wall, "plaster", ALL_OVER), SIZE)["lit"]
    wall.material[8, 4] = 1  # 30 x 10 pixels a cell
    rows, columns = np.nonzero((render(wall, SIZE)["lit"] != before).any(2))
    x, y = reach(wall, SIZE)
    assert 120 - x <= columns.min() < columns.max() < 150 + x and 80 - y <= rows.min() < rows.max() < 90 + y
    wall.material[4:12, 2:6] = 1
    height = surface(wall).finish.height
    assert height[60:100, 90:150].mean() > height[:10].mean() + 6
    assert (np.abs(np.diff(height, axis=0)) > 5).mean() < 0.002
