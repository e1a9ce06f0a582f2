"""Polygonal masonry: the shapes of its stones, and how they meet all else."""

import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from msgspec.structs import replace
from scipy import ndimage

from brickwall_gui.files.export.svg import write_svg
from brickwall_gui.masonry.layout import Layout
from brickwall_gui.masonry.plan import plan_of
from brickwall_gui.masonry.probing import Probe
from brickwall_gui.masonry.retouching import brick_cell, touch_stones
from brickwall_gui.render import render
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.starters import plain_wall
from tests.masonry.examples import DRESSING, PIECES
from tests.render.walls import plain
from tests.walls import HOLE, bond, lay

SIZE = (450, 400)
SEAMLESS = {"seamless_x": True, "seamless_y": True}


def wall_of(polygonal=1.0, cells=(12, 16), settings=None, **controls):
    """1800 x 1600 mm, unless other cells are given."""
    material = plain("#a04030", name="Field", polygonal=polygonal, **controls)
    laying = {"cell_width_mm": 150, "cell_height_mm": 100, "coursing": 0.5}
    return plain_wall(cells, material, **laying | (settings or {}))


def identities(wall, size=SIZE):
    return Layout(wall, Frame.of(wall, size)).identities()


def whole_plan(wall):
    return plan_of(wall, (0, 0, *wall.size_mm))


def box_fill(numbers):
    """The share of its box that the usual stone fills, with its joints. Those at the border are left out."""
    labels = np.unique(numbers, return_inverse=True)[1].reshape(numbers.shape) + 1
    cut = {*labels[[0, -1]].ravel(), *labels[:, [0, -1]].ravel()}
    boxes = enumerate(ndimage.find_objects(labels), 1)
    return np.median([(labels[box] == label).mean() for label, box in boxes if label not in cut])


def test_the_control_runs_from_squared_stones_to_polygons():
    square, *others = (identities(wall_of(share)) for share in (0, 0.01, 0.3, 0.6, 1))
    fills = [box_fill(each) for each in (square, *others)]
    assert fills[0] == 1 and fills == sorted(fills, reverse=True) and fills[-1] < 0.75
    assert (square != others[0]).mean() < 0.02


@pytest.mark.parametrize("name", ["rubble", "fieldstone", "polygonal", "river-stone", "crazy-paving"])
def test_rough_stones_fill_under_85_per_cent_of_their_boxes(name):
    material = builtin_materials()[name]
    laying = {field: getattr(material.laying, field) for field in material.laying.__struct_fields__}
    assert box_fill(identities(plain_wall((14, 20), material, **laying), (840, 600))) < 0.85


@pytest.mark.parametrize("look", [{}, {"variation": 1, "least_offset": 1}, {"coursing": 1}])
def test_polygons_cover_the_wall_once_and_have_six_sides_on_average(look):
    wall = wall_of(cells=(30, 30), settings=SEAMLESS | look)
    shapes, canvas = whole_plan(wall).shapes, shapely.box(0, 0, *wall.size_mm)
    assert shapely.area(shapely.intersection(shapes, canvas)).sum() == pytest.approx(canvas.area, rel=1e-6)
    assert shapely.union_all(shapes).covers(canvas)
    assert (shapely.get_num_coordinates(shapes) - 1).mean() == pytest.approx(6, abs=0.1)


def mixed_wall():
    wall = wall_of(packing=0.5, settings={"seamless_x": True})
    lay(wall, (0, 11, 4, 15), bond("running"))
    lay(wall, (9, 1, 11, 3), HOLE)
    lay(wall, (8, 12, 10, 14), Paint(Mode.HOLE, toothed=True))
    lay(wall, (0, 0, 2, 4), Paint(Mode.AUTOMATIC, DRESSING))
    inlay = Piece(box=(1400, 500, 600, 500), fill="automatic", brick=(120, 90), material="Field", angle=25)
    set_pieces(Draft(wall), [PIECES["door"], replace(inlay, seed=1)], [DRESSING])
    return wall


def test_the_id_map_shows_the_polygons_of_the_plan():
    wall = mixed_wall()
    plan, numbers = whole_plan(wall), identities(wall)
    x, y = np.meshgrid(*((np.arange(side) + 0.5) * 4 for side in SIZE))
    point, stone = shapely.STRtree(plan.shapes).query(shapely.points(x, y)[::3, ::3].ravel(), "within")
    shown = numbers[::3, ::3].ravel()
    assert len(point) == pytest.approx(np.count_nonzero(shown), rel=0.002)
    assert (shown[point] != plan.table.identity[stone])[~plan.remnant[stone]].mean() < 0.002


def test_a_piece_that_the_solver_fills_has_polygons_too():
    wall = wall_of(0)
    stone = plain("#808080", name="Stone", polygonal=1)
    piece = Piece(box=(0, 0, 1800, 1600), fill="automatic", brick=(150, 100), material=stone.name)
    set_pieces(Draft(wall), [piece], [stone])
    assert box_fill(identities(wall)) < 0.8


def test_a_bond_keeps_its_bricks_and_the_polygons_meet_it():
    square, polygonal = wall_of(0), wall_of(1)
    for wall in (square, polygonal):
        lay(wall, (3, 4, 9, 12), bond("running"))
    before, after = identities(square), identities(polygonal)
    bricks = np.unique(before[np.ix_(np.arange(4, 12) * 25 + 12, np.arange(3, 9) * 75 // 2 + 18)])
    assert len(bricks) > 40
    assert np.array_equal(before * np.isin(before, bricks), after * np.isin(after, bricks))
    assert after.all() and (before != after).mean() > 0.05


def test_corners_round_up_to_pebbles():
    def roundness(radius):
        """Of the faces: 1 for circles."""
        wall = wall_of(corner_radius=radius, settings={"cell_width_mm": 100})
        faces, _ = ndimage.label(render(wall, (600, 800), None, ("mortar",))["mortar"] < 128)
        points = [np.argwhere(faces[box] == n) for n, box in enumerate(ndimage.find_objects(faces), 1)]
        hulls = shapely.convex_hull([shapely.multipoints(each[::3]) for each in points])
        return np.median(4 * np.pi * shapely.area(hulls) / (shapely.length(hulls) + 1) ** 2)

    assert roundness(0) + 0.04 < roundness(60) > 0.88


def test_the_svg_has_the_polygons_with_their_corners_rounded():
    wall = wall_of(corner_radius=30)
    write_svg(file := io.BytesIO(), wall, "w", lambda share: None)
    paths = ElementTree.fromstring(file.getvalue()).find("{*}g[@id='bricks']").findall("{*}path")
    faces = [
        shapely.Polygon(np.reshape(re.findall(r"[\d.]+", each.get("d")), (-1, 2)).astype(float))
        for each in paths
        if each.get("d")  # the border leaves a few nothing but mortar
    ]
    assert len(faces) > 0.9 * wall.region.size and np.median(shapely.get_num_coordinates(faces)) > 20
    numbers = identities(wall)
    for face in faces:
        x, y = (shapely.get_coordinates(face) / 4).astype(int).clip(0, (449, 399)).T
        assert len(set(numbers[y, x])) == 1


def test_a_touch_and_the_eraser_take_the_whole_polygon_and_no_more():
    wall, point = wall_of(), (900, 800)
    own = identities(wall) == Probe(wall).identity(point)
    before = render(wall, SIZE, None, ("basecolor",))["basecolor"]
    touch_stones(Draft(wall), [point], colour="#2040c0")
    changed = (render(wall, SIZE, None, ("basecolor",))["basecolor"] != before).any(-1)
    assert not (changed & ~own).any() and changed[ndimage.binary_erosion(own, iterations=3)].all()
    x, y = brick_cell(wall, point)
    lay(wall, (x, y, x + 1, y + 1), Paint(Mode.HOLE, toothed=True))
    gone = render(wall, SIZE, None, ("basecolor",))["basecolor"][..., 3] < 128
    assert gone[own].mean() > 0.9 and not gone[~ndimage.binary_dilation(own, iterations=3)].any()


def test_the_seam_is_like_any_other_line():
    wall = wall_of(packing=0.4, bend=10, settings=SEAMLESS)
    whole, shifted = (render(wall, SIZE, box, ("id",))["id"] for box in (None, (225, 200, 675, 600)))
    assert np.array_equal(np.roll(whole, (-200, -225), (0, 1)), shifted)
