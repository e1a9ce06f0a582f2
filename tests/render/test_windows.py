"""Pixels depend on where they are in the whole picture, and on nothing far from there."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from msgspec.structs import replace

from brickwall_gui.render import VIEWS, picture_size, reach, render
from brickwall_gui.wall.output import Light
from tests.render.walls import draw, patchy_wall, plain, random_wall

# For 6 x 12 cells: many cells a pixel, distant, barely close, usual, stretched, and finer than the shadows.
SIZES = [(2, 3), (13, 11), (50, 33), (420, 280), (700, 40), (90, 1500), (3000, 2000), (900_000, 600_000)]


@pytest.mark.parametrize("size", SIZES, ids=str)
@pytest.mark.parametrize("seed", range(4))
def test_any_window_is_that_crop_of_a_larger_one(size, seed):
    edges = ("flush", "toothed")[seed % 2]
    wall = patchy_wall(seed=seed, seamless_x=seed > 1, seamless_y=seed in (1, 2), hole_edges=edges)
    wall.settings = replace(wall.settings, light=Light(azimuth=72 + 95 * seed, elevation=12))
    random = np.random.default_rng(seed)
    width, height = min(size[0], 160), min(size[1], 120)
    x, y = (size[0] - width) * seed // 3, (size[1] - height) * seed // 3
    whole = render(wall, size, (x, y, x + width, y + height), VIEWS)
    for name in VIEWS:
        (x0, x1), (y0, y1) = (np.sort(random.choice(side + 1, 2, replace=False)) for side in (width, height))
        part = draw(wall, size, name, (x + x0, y + y0, x + x1, y + y1))
        assert np.array_equal(part, whole[name][y0:y1, x0:x1]), name


@pytest.mark.parametrize(("rows", "threads"), [(7, 4), (100, 2)])
def test_strips_on_threads_make_the_whole(rows, threads):
    wall, size = patchy_wall(), (600, 280)
    windows = [(0, top, size[0], min(top + rows, size[1])) for top in range(0, size[1], rows)]
    with ThreadPoolExecutor(threads) as pool:
        strips = list(pool.map(lambda window: render(wall, size, window, VIEWS), windows))
    for name, whole in render(wall, size, None, VIEWS).items():
        assert np.array_equal(np.concatenate([strip[name] for strip in strips]), whole), name


def test_maps_have_the_types_of_their_files_and_leave_the_wall_alone():
    wall = patchy_wall()
    maps = render(wall, (30, 40), None, VIEWS)
    channels = {"basecolor": (4,), "lit": (4,), "lines": (4,), "tiles": (4,), "normal": (3,), "id": (3,)}
    for name, image in maps.items():
        assert image.shape == (40, 30, *channels.get(name, ()))
        assert image.dtype == (np.uint16 if name == "height" else np.uint8)
    assert wall == patchy_wall()


@pytest.mark.parametrize("size", [(64, 64), (100_000, 100_000)])
def test_memory_follows_the_window_not_the_wall(size):
    def peak(cells):
        wall = random_wall(2, 2)
        wall = wall.blank(cells, cells, wall.settings)
        wall.region[:] = True
        scaled = size if size[0] == 64 else (cells * 50, cells * 50)
        render(wall, scaled, (0, 0, 64, 64), VIEWS)
        tracemalloc.start()
        render(wall, scaled, (0, 0, 64, 64), VIEWS)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(2048) < 1.5 * peak(256)


def _overreach(wall, size, random):
    """How far past one cell, across and down, the picture changes when everything about the cell does."""
    x, y = wall.width // 2, wall.height // 2
    wall.horizontal[y : y + 2, x - 1], wall.vertical[y - 1, x : x + 2] = 0, 0
    wall.horizontal[y : y + 2, x + 1], wall.vertical[y + 1, x : x + 2] = 10, 10
    edited = wall.copy()
    edited.horizontal[y : y + 2, x], edited.vertical[y, x : x + 2] = random.integers(11, size=(2, 2))
    edited.material[y, x] += 1
    edited.region[y, x] = random.random() < 0.5
    before, after = (render(each, size, None, ("lit", "ao", "normal", "id")) for each in (wall, edited))
    changed = np.dstack([before[name] != after[name] for name in before]).any(2)
    return [
        max(cell * pixels // cells - hits.min(), hits.max() + 1 + (cell + 1) * pixels // -cells, 0)
        for hits, cell, cells, pixels in zip(changed.nonzero()[::-1], (x, y), (8, 8), size, strict=True)
    ]


@pytest.mark.parametrize("edges", ["flush", "toothed"])
@pytest.mark.parametrize("pixels", [9, 19, 30, 131, 400, 660])
def test_reach_holds_every_change_and_little_more(edges, pixels):
    random, size = np.random.default_rng(pixels), (pixels, pixels)
    options = {"hole_edges": edges, "cell_width_mm": 60, "cell_height_mm": 60}
    materials = (plain(mortar_depth=30, bevel=8, mottle=1), plain("#ff0000", mortar_depth=0))
    walls = [random_wall(8, 8, materials, seed=seed, **options) for seed in range(2)]
    furthest = np.max([_overreach(wall, size, random) for wall in walls], 0)
    assert (furthest <= reach(walls[0], size)).all()
    assert (reach(walls[0], size) <= 1.5 * furthest + 3).all()


def test_a_material_that_no_cell_has_changes_no_map():
    wall, more = patchy_wall(hole_edges="toothed"), patchy_wall(hole_edges="toothed")
    deep = plain(mortar_width=40, mortar_depth=40, relief=20)
    more.settings = replace(wall.settings, materials=(*wall.settings.materials, deep))
    before, after = (render(each, (200, 150), None, VIEWS) for each in (wall, more))
    assert [name for name in VIEWS if not np.array_equal(before[name], after[name])] == []


def test_one_size_is_the_longer_side_in_real_proportions():
    assert picture_size(random_wall(8, 12), 1000) == (1000, 500)
    assert picture_size(random_wall(2, 24), 1000) == (250, 1000)
    assert picture_size(random_wall(400, 2), 10) == (10, 1)
    assert picture_size(random_wall(), (30, 70)) == (30, 70)
