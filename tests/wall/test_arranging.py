"""Ready pieces, snapping and arranging, without a window."""

import random

import msgspec
import pytest
from msgspec.structs import replace

from brickwall_gui.wall.bonding.bonds import builtin_bonds
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.pieces import arranging, presets, restyling
from brickwall_gui.wall.pieces.outlines import arch_curve
from brickwall_gui.wall.pieces.piece import Bar, Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.pieces.snapping import Guide, Snapper, bed_joint, head_joint, seat_of
from brickwall_gui.wall.starters import build, plain_wall

PRESETS = presets.builtin_presets()


def wall_with(*pieces, **settings):
    wall = plain_wall((20, 40), **settings)
    set_pieces(Draft(wall), pieces, builtin_materials().values())
    return wall


@pytest.mark.parametrize(
    ("cells", "brick"),
    [
        ((20, 40), (225, 75)),
        ((1, 1), (225, 75)),
        ((3, 3), (2000, 2000)),
        ((30, 30), (20, 20)),
        ((9, 4), (60, 400)),
    ],
)
def test_every_preset_suits_any_wall(cells, brick):
    wall = plain_wall(cells, cell_width_mm=brick[0], cell_height_mm=brick[1])
    width, height = wall.size_mm
    for preset in PRESETS.values():
        for point in ((1, 1), (width / 2, height / 2), (width - 1, height - 1)):
            box = presets.usual_box(preset, wall, point)
            assert -0.01 <= box[0] < box[2] <= width + 0.01, preset.title
            assert -0.01 <= box[1] < box[3] <= height + 0.01, preset.title
            piece = presets.in_box(preset, wall, box)
            assert msgspec.json.decode(msgspec.json.encode(piece), type=Piece) == piece
            assert piece.material_names <= {material.name for material in builtin_materials().values()}


def test_a_ready_window_is_whole_courses_of_the_walls_brick():
    wall = plain_wall((20, 40), cell_width_mm=300.0, cell_height_mm=110.0)
    window = presets.in_box(PRESETS["Window"], wall, presets.usual_box(PRESETS["Window"], wall, (2000, 2000)))
    assert (*window.box[2:], window.lintel.height, window.sill.height) == (900, 1210, 220, 110)


@pytest.mark.parametrize("title", ["Arched door", "Arched window", "Gothic window"])
def test_a_ready_arch_springs_from_a_bed_joint(title):
    wall, preset = plain_wall((27, 53), cell_width_mm=222.0), PRESETS[title]
    piece = presets.in_box(preset, wall, presets.usual_box(preset, wall, (2000, 1300)))
    _, shift = Snapper(wall, []).shift(seat_of([piece]), 30)
    springing = piece.box[1] + shift + arch_curve(piece)[0, 1]
    assert springing / 75 == pytest.approx(round(springing / 75), abs=1e-3)


@pytest.mark.parametrize(
    ("bond", "near", "joint"), [("running", 500, 506.25), ("running", 440, 393.75), ("stack", 530, 450)]
)
def test_head_joints_are_those_of_the_bond(bond, near, joint):
    wall = build((8, 8), [(None, Paint(Mode.HAND, bond=builtin_bonds()[bond]))])
    assert head_joint(wall, near, 75) == pytest.approx(joint)


def test_bed_joints_of_a_released_wall_lie_half_a_course_down():
    wall = plain_wall((4, 8))
    assert bed_joint(wall, 160) == 150
    wall.settings = replace(wall.settings, centred=False)
    assert bed_joint(wall, 160) == 187.5


def test_a_guide_wins_over_a_joint_and_pulls_across_a_seamless_border():
    other = Piece(box=(130, 1010, 500, 500))
    snapper = Snapper(wall_with(other, seamless_x=True), [other])
    assert snapper.point((4500 + 118, 985), 30) == (4630, 1010)
    assert snapper.guides == [Guide(0, 4630), Guide(1, 1010)]
    assert snapper.point((118, 985), 0) == (118, 985)


def test_a_step_in_the_order_passes_the_next_piece_that_overlaps():
    here, far = (0, 0, 100, 100), (900, 0, 100, 100)
    pieces = tuple(Piece(box=box) for box in (here, far, here, here))
    assert arranging.reordered(pieces, {0}, 1, fully=False) == [1, 2, 0, 3]
    assert arranging.reordered(pieces, {3}, -1, fully=False) == [0, 1, 3, 2]
    assert arranging.reordered(pieces, {0, 1}, 1, fully=True) == [2, 3, 0, 1]


def test_reordering_loses_no_piece_and_keeps_the_order_within_each_side():
    dice = random.Random(1)
    for _ in range(200):
        pieces = tuple(Piece(box=(dice.randrange(500), 0, 150, 100)) for _ in range(7))
        chosen = set(dice.sample(range(7), dice.randint(1, 7)))
        order = arranging.reordered(pieces, chosen, dice.choice((1, -1)), fully=dice.random() < 0.3)
        assert [n for n in order if n in chosen] == sorted(chosen)
        assert [n for n in order if n not in chosen] == sorted(set(range(7)) - chosen)


def test_a_row_goes_evenly_round_a_seamless_wall_and_stops_at_the_edge_of_another():
    piece = Piece(box=(3500, 300, 400, 400))
    seamless = wall_with(seamless_x=True)
    step = arranging.even_spacing(seamless, arranging.box_round([piece]), 3, 0)
    assert [copy.box[0] for copy in arranging.repeated(seamless, [piece], 3, (step, 0))] == [500, 2000]
    assert [copy.box[0] for copy in arranging.repeated(wall_with(), [piece], 9, (600, 0))] == [4100]


def test_courses_still_span_a_resized_wall():
    course, window = Piece(box=(0, 300, 4500, 150)), Piece(box=(0, 600, 900, 900))
    after = arranging.on_resized_wall((course, window), 4500, 5400, (450, 75))
    assert [piece.box for piece in after] == [(0, 375, 5400, 150), (450, 675, 900, 900)]


def test_the_eyedropper_tells_a_lintel_from_its_opening():
    wall = wall_with(Piece(box=(4200, 900, 900, 900), lintel=Bar(material="Granite")), seamless_x=True)
    assert restyling.paint_on_piece(wall, (300, 850)).material.name == "Granite"
    assert restyling.paint_on_piece(wall, (300, 1000)).mode is Mode.HOLE
    assert restyling.paint_on_piece(wall, (2000, 1000)) is None
