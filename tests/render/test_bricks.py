"""Whole bricks: their rectangles, identities and materials, and how they end at holes."""

import numpy as np
import pytest

from brickwall_gui.render import VIEWS, render
from tests.render.walls import brick_numbers, draw, patchy_wall, plain, random_wall

SIZE = (6 * 36, 12 * 12)  # a whole number of pixels to each twelfth


def test_each_vertex_has_one_brick_and_its_edges_give_the_rectangle():
    wall = random_wall(lying=0.5)
    numbers = brick_numbers(wall, (6 * 12, 12 * 12))
    assert len(np.unique(numbers)) == 7 * 13
    for y, x in np.ndindex(11, 5):
        left, right = wall.horizontal[y + 1, x : x + 2] + np.array([1, 13]) + 12 * x
        top, bottom = wall.vertical[y : y + 2, x + 1] + np.array([1, 13]) + 12 * y
        rectangle = np.zeros(numbers.shape, bool)
        rectangle[top:bottom, left:right] = True
        assert np.array_equal(numbers == numbers[12 * y + 12, 12 * x + 12], rectangle)


@pytest.mark.parametrize("seamless", [False, True])
def test_no_brick_has_two_materials(seamless):
    wall = patchy_wall(seamless_x=seamless, seamless_y=seamless)
    wall.settings = random_wall(
        materials=map(plain, ("#ff0000", "#00ff00", "#0000ff")), seamless_x=seamless, seamless_y=seamless
    ).settings
    numbers, material = brick_numbers(wall, SIZE), draw(wall, SIZE, "basecolor")[..., :3].argmax(2)
    assert len(np.unique(material)) == 3
    assert all(len(np.unique(material[numbers == number])) == 1 for number in np.unique(numbers[numbers > 0]))


def test_a_brick_is_itself_on_both_sides_of_a_seamless_border():
    numbers = brick_numbers(random_wall(seamless_x=True, seamless_y=True), SIZE)
    assert np.array_equal(numbers[0], numbers[-1])
    assert np.array_equal(numbers[:, 0], numbers[:, -1])
    assert len(np.unique(numbers)) == 6 * 12


@pytest.mark.parametrize("cells", [np.s_[2:9, 3], np.s_[4, 1:5], np.s_[5, 2], (np.arange(1, 5),) * 2])
@pytest.mark.parametrize("painted", [0, 1])
def test_the_thinnest_stroke_gets_one_brick_for_each_cell(cells, painted):
    wall = random_wall(materials=[plain("#ff0000"), plain("#00ff00")])
    wall.material[:] = 1 - painted
    wall.material[cells] = painted
    shows = draw(wall, SIZE, "basecolor")[..., painted] > 128
    assert len(np.unique(brick_numbers(wall, SIZE)[shows])) == wall.material[cells].size


def test_a_brick_cut_by_a_hole_keeps_the_material_of_the_wall():
    wall = random_wall(materials=[plain("#ff0000"), plain("#00ff00")])
    wall.region[4:8, 2:4] = False
    wall.material[wall.region] = 1
    colour = draw(wall, SIZE, "basecolor")
    assert colour[colour[..., 3] > 0][:, 0].max() == 0


def test_neighbours_differ_in_colour():
    at_vertices = draw(random_wall(12, 24, [plain("#a06040", variation=0.5)]), (144, 288), "basecolor")[
        ::12, ::12
    ]
    for axis in (0, 1):
        assert (np.abs(np.diff(at_vertices, axis=axis)).sum(2) > 3).mean() > 0.9


def test_flush_holes_are_their_cells_with_a_bevelled_edge():
    wall = random_wall(materials=[plain(bevel=30)])
    whole = draw(wall, SIZE, "height")
    wall.region[4:8, 2:4] = False
    assert np.array_equal(draw(wall, SIZE, "basecolor")[..., 3], np.kron(wall.region, np.full((12, 36), 255)))
    cut = draw(wall, SIZE, "height")
    assert cut[48:96, 71].mean() < 0.8 * whole[48:96, 71].mean()
    assert np.array_equal(cut[:, :60], whole[:, :60])


@pytest.mark.parametrize("hole_edges_are_tiles", [True, False])
def test_toothed_holes_leave_whole_bricks(hole_edges_are_tiles):
    wall, size = random_wall(materials=[plain()], lying=0.5, hole_edges="toothed"), (432, 288)
    if not hole_edges_are_tiles:
        wall.horizontal[4:9, 2:5], wall.vertical[3:9, 3:5] = 5, 5
    wall.region[3:9, 2:5] = False
    numbers, alpha = brick_numbers(wall, size), draw(wall, size, "basecolor")[..., 3]
    assert alpha[numbers == 0].max() < 128  # mortar may round off a notch
    assert alpha[numbers == 0].mean() < 1
    assert alpha[(numbers > 0) & (draw(wall, size, "mortar") == 0)].mean() > 240
    assert len(np.unique(numbers)) == 1 + 7 * 13 - 6 * 3
    for number in np.unique(numbers)[1:]:
        rows, columns = (numbers == number).nonzero()
        assert len(rows) == (np.ptp(rows) + 1) * (np.ptp(columns) + 1)


@pytest.mark.parametrize("edges", ["flush", "toothed"])
@pytest.mark.parametrize("size", [(11, 17), (301, 203)])
def test_no_dark_fringe_at_alpha_edges(edges, size):
    wall = random_wall(materials=[plain("#c8c8c8", bevel=4)], hole_edges=edges)
    wall.region[3:9, 2:5] = False
    basecolor, lit = draw(wall, size, "basecolor"), draw(wall, size, "lit")
    alpha = basecolor[..., 3]
    assert ((alpha > 0) & (alpha < 255)).any()
    assert basecolor[..., :3].min() >= 185
    assert lit[alpha == 0][:, :3].min() >= 185


@pytest.mark.parametrize("edges", ["flush", "toothed"])
def test_edges_that_make_no_tiles_still_draw_as_masonry(edges):
    wall, random = random_wall(hole_edges=edges), np.random.default_rng(0)
    for colours in (wall.horizontal, wall.vertical):
        colours[:] = random.integers(11, size=colours.shape)
    maps = render(wall, SIZE, None, VIEWS)
    assert 0.1 < maps["mortar"].mean() / 255 < 0.4
    assert maps["lit"][..., 3].min() == 255


def test_the_tile_view_colours_each_triangle_by_its_edge():
    wall = random_wall(lying=0.5)
    tiles = draw(wall, (6 * 60, 12 * 60), "tiles")[..., :3] @ [1 << 16, 1 << 8, 1]
    shown = [tiles[8::60, 30::60], tiles[52::60, 30::60], tiles[30::60, 8::60], tiles[30::60, 52::60]]
    edges = [wall.horizontal[:-1], wall.horizontal[1:], wall.vertical[:, :-1], wall.vertical[:, 1:]]
    pairs = set(zip(np.ravel(edges), np.ravel(shown), strict=True))
    assert len(pairs) == len(np.unique(edges)) == len(np.unique(shown))


def test_the_line_view_is_dark_just_where_bricks_meet():
    wall, size = random_wall(), (6 * 108, 12 * 36)
    numbers, dark = brick_numbers(wall, size), draw(wall, size, "lines")[..., 0] < 128
    meets = np.zeros_like(dark)
    for axis in (0, 1):
        meets |= np.gradient(numbers, axis=axis) != 0
    assert np.array_equal(dark, meets)
