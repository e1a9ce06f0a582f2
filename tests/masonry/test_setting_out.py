"""Ready pieces on the courses, offcuts, and bonds whose stretcher is the wall's brick."""

import numpy as np
import pytest
import shapely
from msgspec.structs import replace

from brickwall_gui.masonry.plan import plan_of
from brickwall_gui.wall.bonding.bonds import builtin_bonds, offered_bonds
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.pieces import presets
from brickwall_gui.wall.pieces.outlines import edges_of
from brickwall_gui.wall.pieces.parts import footprint
from brickwall_gui.wall.pieces.placing import set_pieces
from tests.render.recipes import built

COURSED = [title for title, preset in presets.builtin_presets().items() if presets.is_coursed(preset.piece)]


def with_ready(wall, title, point):
    preset = presets.builtin_presets()[title]
    piece = presets.in_box(preset, wall, presets.usual_box(preset, wall, point))
    set_pieces(Draft(wall), [piece], builtin_materials().values())
    return wall.settings.pieces[0]


@pytest.mark.parametrize("title", [title for title in COURSED if title != "Text"])
def test_every_level_side_of_a_ready_piece_is_on_a_bed_joint(tmp_path, title):
    wall = built(tmp_path, {"wall": [6000, 4000], "bond": "running"})
    sides = edges_of(footprint(with_ready(wall, title, (2013, 2531))))
    level = sides[(np.abs(sides[:, 1] - sides[:, 3]) < 0.02) & (np.abs(sides[:, 0] - sides[:, 2]) > 50)]
    courses = level[:, 1] / wall.settings.cell_height_mm
    assert len(courses) and courses == pytest.approx(courses.round(), abs=0.005)


@pytest.mark.parametrize("bond", ["running", "automatic", "true-flemish"])
def test_quoins_leave_no_l_shaped_bricks(tmp_path, bond):
    wall = built(tmp_path, {"wall": [6000, 4000], "bond": bond})
    with_ready(wall, "Quoins", (0, 0))
    shapes = plan_of(wall, (0, 0, 600, 4000)).shapes
    assert (shapely.area(shapes) > 0.99 * shapely.area(shapely.envelope(shapes))).all()


def test_no_offcut_with_room_for_a_face_is_mortar(tmp_path):
    wall = built(
        tmp_path, {"wall": [6000, 4000], "bond": "running", "top": [[0, 1300], [3000, 0], [6000, 900]]}
    )
    with_ready(wall, "Arched door", (2013, 2900))

    def widest_lump():
        plan = plan_of(wall, (0, 0, 6000, 4000))
        return 2 * shapely.length(shapely.maximum_inscribed_circle(plan.shapes[plan.remnant])).max(initial=0)

    assert widest_lump() <= wall.settings.materials[0].mortar_width + 4.5
    wall.settings = replace(wall.settings, lays_offcuts=False)
    assert widest_lump() > 25


@pytest.mark.parametrize(("bond", "stretchers"), [("true-flemish", 1), ("true-monk", 2)])
def test_a_true_bond_has_the_walls_brick_for_its_stretcher(tmp_path, bond, stretchers):
    wall = built(tmp_path, {"wall": [3375, 300], "bond": bond, "seamless": "xy"})
    table = plan_of(wall, (0, 0, 3375, 300)).table
    lengths = (table.right - table.left)[(table.x > 1) & (table.x < 3376) & (table.y > 0) & (table.y < 300)]
    assert set(lengths) == {225, 112.5}
    assert (lengths == 225).sum() == stretchers * (lengths == 112.5).sum()
    assert bond in offered_bonds()
    assert bond.removeprefix("true-") in builtin_bonds().keys() - offered_bonds().keys()
