"""Pieces lie where their outlines say, and the wall is cut to them as a mason would."""

from io import BytesIO
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.files.export.svg import write_svg
from brickwall_gui.masonry.plan import plan_of
from brickwall_gui.render import VIEWS, height_range_mm, render
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.pieces.parts import footprint, parts_of
from brickwall_gui.wall.pieces.piece import Piece, Ring
from brickwall_gui.wall.pieces.placing import set_pieces
from tests.masonry.examples import BONDS, BOX, PIECES, STAR, D, any_piece, wall_with
from tests.render.walls import brick_numbers, draw

SIZE, PIXEL_MM = (450, 400), 3
Y, X = (np.mgrid[: SIZE[1], : SIZE[0]] + 0.5) * PIXEL_MM


def svg_of(wall):
    file = BytesIO()
    write_svg(file, wall, "w", lambda _: None)
    return ElementTree.fromstring(file.getvalue())


def test_an_arch_is_upright_sides_under_a_half_circle():
    wall, (left, top, width, height) = wall_with(PIECES["door"]), BOX
    radius = width / 2
    round_head = radius - np.hypot(X - left - radius, np.minimum(Y - top - radius, 0))
    inside = np.minimum(round_head, top + height - Y)
    alpha, holes = draw(wall, SIZE, "basecolor")[..., 3], brick_numbers(wall, SIZE) == 0
    assert holes[inside > 0.5].all() and not holes[inside < -0.5].any()
    assert (alpha[inside > PIXEL_MM] == 0).all() and (alpha[inside < -PIXEL_MM] == 255).all()


@pytest.mark.parametrize("bond", [None, "running", "herringbone-45"])
@pytest.mark.parametrize("name", PIECES)
def test_no_stone_crosses_an_outline_and_none_is_a_sliver(name, bond):
    wall = wall_with(PIECES[name], bond=bond)
    numbers, covered = brick_numbers(wall, SIZE), footprint(PIECES[name])
    inside, outside = (shapely.contains_xy(covered.buffer(mm), X, Y) for mm in (-0.5, 0.5))
    assert set(np.unique(numbers[inside])).isdisjoint(set(np.unique(numbers[~outside])))
    assert np.unique(numbers[numbers > 0], return_counts=True)[1].min() * PIXEL_MM**2 >= 600


@pytest.mark.parametrize("name", PIECES)
def test_the_drawing_has_the_stones_of_the_id_map(name):
    wall = wall_with(PIECES[name], bond="english")
    names = [shape.get("id") for shape in svg_of(wall).find("*[@id='bricks']")]
    numbers = brick_numbers(wall, SIZE)
    assert len(names) == len(set(names)) == len(np.unique(numbers[numbers > 0]))


def test_a_cut_has_a_joint_of_the_usual_width_but_a_hole_has_none():
    disc = Piece(box=(375, 300, 600, 600), shape="ellipse", fill="stone", material=D)
    from_edge = np.hypot(X - 675, Y - 600) - 300
    mortar = draw(wall_with(disc, bond="running"), SIZE, "mortar")
    assert mortar[np.abs(from_edge) < 3].min() > 240 and mortar[(from_edge < -7)].max() == 0
    assert np.median(mortar[np.abs(from_edge - 9) < 1]) == 0
    ringed = draw(wall_with(replace(disc, fill="hole", ring=Ring(material=D))), SIZE, "mortar")
    assert np.median(ringed[np.abs(from_edge - 3) < 1]) == 0


def test_a_ring_has_radial_stones_of_its_pitch():
    ring = Ring(material=D, depth=200, pitch=80)
    numbers = brick_numbers(wall_with(Piece(box=(375, 300, 600, 600), shape="ellipse", ring=ring)), SIZE)
    turns = np.linspace(0, 2 * np.pi, 500, endpoint=False)
    inner, outer = (
        numbers[
            ((600 + radius * np.sin(turns)) // 3).astype(int),
            ((675 + radius * np.cos(turns)) // 3).astype(int),
        ]
        for radius in (310, 490)
    )
    assert len(set(inner)) == round(600 * np.pi / 80) and (inner == outer).mean() > 0.95


@pytest.mark.parametrize("lift", [40, -40])
def test_a_piece_stands_proud_or_sunk_by_its_lift(lift):
    wall = wall_with(Piece(box=BOX, fill="stone", material=D, lift=lift), bond="running")
    heights = draw(wall, SIZE, "height") / 65535 * height_range_mm(wall)
    assert heights[200, 240] - np.median(heights[:60]) == pytest.approx(lift, abs=0.1)


@pytest.mark.parametrize("seed", range(4))
def test_automatic_wall_ends_in_whole_stones_at_straight_sides(seed):
    wall = wall_with(Piece(box=(560, 610, 1010, 730)), cells=(10, 26), seed=seed)
    plan = plan_of(wall, (600, 0, 1530, 1950))
    cut = shapely.area(plan.shapes) < shapely.area(plan.uncut) - 1
    middles = shapely.get_coordinates(shapely.centroid(plan.shapes))
    above_or_below = cut & (np.abs(middles[:, 0] - 1065) < 350)
    lost = 1 - shapely.area(plan.shapes) / shapely.area(plan.uncut)
    assert above_or_below.sum() >= 4 and lost[above_or_below].max() < 0.25


def test_moving_a_piece_restores_the_bond_behind_it():
    bare, wall = wall_with(bond="running"), wall_with(PIECES["door"], bond="running")
    set_pieces(Draft(wall), [PIECES["door"].moved(5000, 0)])
    assert np.array_equal(draw(wall, SIZE, "basecolor"), draw(bare, SIZE, "basecolor"))


def test_a_piece_comes_back_in_over_a_seamless_border():
    seamless = {"bond": "stack", "seamless_x": True, "seamless_y": True}
    middle, corner = (wall_with(PIECES["inlay"].moved(*step), **seamless) for step in ((0, 0), (675, -600)))
    rolled = np.roll(draw(middle, SIZE, "mortar"), (200, 225), (0, 1))
    assert np.abs(rolled - draw(corner, SIZE, "mortar")).max() <= 1


@pytest.mark.parametrize("fill", ["automatic", "english", "herringbone-45", "fan"])
def test_a_course_round_a_seamless_wall_has_no_end(fill):
    course = Piece(box=(0, 300, 1350, 600), fill=fill, brick=(140, 70), material=D)
    numbers = brick_numbers(wall_with(course, seamless_x=True), SIZE)[105:295]
    assert (numbers[:, 0] == numbers[:, -1]).mean() > 0.3


@pytest.mark.parametrize("size", [(13, 11), (150, 130), (700, 90), (9000, 8000)], ids=str)
@pytest.mark.parametrize("seamless", [False, True])
def test_any_window_is_that_crop_of_a_larger_one(size, seamless):
    pieces = [PIECES["door"], PIECES["star"].moved(500, -200), PIECES["setts"].moved(-500, 400)]
    wall = wall_with(*pieces, bond="herringbone-45", seamless_x=seamless, seamless_y=seamless)
    rough = tuple(replace(each, bend=15, packing=0.5, bevel=8, chips=0.5) for each in wall.settings.materials)
    wall.settings = replace(wall.settings, materials=rough)
    wall.weave[8:] = 0
    random, (width, height) = np.random.default_rng(size), np.minimum(size, (160, 130))
    x, y = (size[0] - width) * 3 // 4, (size[1] - height) // 2
    whole = render(wall, size, (x, y, x + width, y + height), VIEWS)
    for _ in range(3):
        (x0, x1), (y0, y1) = (np.sort(random.choice(side + 1, 2, replace=False)) for side in (width, height))
        for name, part in render(wall, size, (x + x0, y + y0, x + x1, y + y1), VIEWS).items():
            assert np.array_equal(part, whole[name][y0:y1, x0:x1]), name


@pytest.mark.filterwarnings("error")
@settings(max_examples=40)
@given(st.lists(any_piece(D), min_size=1, max_size=2), st.booleans())
def test_any_pieces_are_drawn_saved_and_kept_in_their_bounds(pieces, seamless):
    wall = wall_with(*pieces, cells=(3, 8), seamless_x=seamless)
    assert project.decode(project.encode(wall), "w") == wall
    maps = render(wall, (68, 60), None, ("basecolor", "id"))
    assert ((maps["basecolor"][..., 3] > 0) | (maps["id"].max(2) == 0)).mean() > 0.97
    assert svg_of(wall).get("width") == "675mm"
    for piece in pieces:
        room = shapely.box(*piece.moved(-piece.box[0], -piece.box[1]).bounds).buffer(1)
        assert all(room.covers(part.shape) for part in parts_of(piece, (0, 0)))


@pytest.mark.parametrize(
    ("pieces", "message"),
    [
        ([Piece(box=BOX)] * 2001, "at most 2000 pieces"),
        ([Piece(box=BOX, shape="polygon", contours=(STAR * 1001,))], "at most 10000 points"),
        ([Piece(box=BOX, shape="polygon", contours=(STAR * 900,))] * 6, "50000 points together"),
        ([Piece(box=(0, 0, 1e6, 100), fill="automatic", material=D)], "256 stones a side"),
        ([Piece(box=(0, 0, 1e6, 100), ring=Ring(material=D))], "ring has at most 2000"),
        ([Piece(box=BOX, fill="stone", material="Cheese")], "No material is called 'Cheese'"),
    ],
)
def test_pieces_past_a_limit_are_refused(pieces, message):
    with pytest.raises(BadInput, match=message):
        wall_with(*pieces)


def test_no_path_of_the_drawing_is_longer_than_qt_reads():
    paths = [path.get("d") for path in svg_of(wall_with(cells=(48, 160))).find("*[@id='mortar']")]
    assert sum(path.count("M") for path in paths) >= 48 * 160
    assert max(path.count(",") + path.count("z") for path in paths) < 32767


@pytest.mark.parametrize("bond", ["running", "english", "soldier"])
@pytest.mark.parametrize("left", [480, 530, 590])
def test_a_strip_at_a_jamb_goes_to_the_brick_beside_it(bond, left):
    wall = wall_with(Piece(box=(left, 225, 450, 675)), bond=bond)
    numbers, mortar = (each[75:300] for each in (brick_numbers(wall, SIZE), draw(wall, SIZE, "mortar")))
    widths = [np.ptp(np.nonzero(numbers == number)[1]) + 1 for number in np.unique(numbers[numbers > 0])]
    assert min(widths) * PIXEL_MM >= 42
    row, faces = numbers[37], mortar[37] < 128
    assert all(np.diff(np.flatnonzero(faces & (row == number))).max() == 1 for number in set(row) - {0})
    assert len(svg_of(wall).find("*[@id='bricks']")) == len(np.unique(brick_numbers(wall, SIZE))) - 1


def test_a_copy_of_a_piece_has_stones_of_its_own():
    stone = Piece(box=(150, 150, 300, 300), fill="stone", material=D)
    numbers = brick_numbers(wall_with(stone, stone.moved(600, 0)), SIZE)
    assert numbers[100, 100] != numbers[100, 300]


@pytest.mark.parametrize("bond", ["running", "english"])
def test_whole_stones_keep_about_their_height(bond):
    course = Piece(box=(0, 300, 1350, 240), material=D, whole=True).filled(BONDS[bond])
    assert len(set(brick_numbers(wall_with(course), SIZE)[101:179, 200])) == 3
