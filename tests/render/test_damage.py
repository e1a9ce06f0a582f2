"""What an edit changes in the picture lies within the windows that the declared reaches give."""

import random
from functools import partial

import numpy as np
import pytest

from brickwall_gui.render import picture_size, render
from brickwall_gui.render.damage import damaged_windows
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.coat import KINDS
from brickwall_gui.wall.coats.edits import paint_coat
from brickwall_gui.wall.damage import Damage
from brickwall_gui.wall.document import record
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from tests import walls
from tests.coats import coated
from tests.render.recipes import ROUGH, built, random_recipe


def assert_damage_holds(wall, size, edit):
    """Both ways, since an undo takes away what made an effect reach far."""

    def picture():
        return np.dstack(list(render(wall, size, None, ("lit", "normal")).values()))

    before, change = picture(), edit()
    changed = (picture() != before).any(2)
    for step in (change, change.inverse()):
        step.apply(wall)
        missed = changed.copy()
        for left, top, right, bottom in damaged_windows(wall, size, Damage.of(wall, step)):
            missed[top:bottom, left:right] = False
        assert not missed.any()
    return changed


@pytest.mark.parametrize("seed", range(12))
def test_a_random_edit_shows_only_within_its_damage(tmp_path, seed):
    dice = random.Random(seed)
    wall = built(tmp_path, random_recipe(seed) | {"pieces": [{"box": [300, 300, 200, 200], "lift": 20}]})
    x, y = dice.randrange(wall.width), dice.randrange(wall.height)
    left, top, _, _ = wall.box_mm((x, y, x, y))
    coated.lay(wall, dice.choice(list(KINDS)), figures.ellipse((-900, -900, 3700, 3300), 0.3), 0.85)
    dab = figures.stroke((left, top), (left + 50, top), (120, 120), (1, 1), 0.3)
    rough = Paint(Mode.RECOLOUR, builtin_materials()[dice.choice(ROUGH)])
    piece = Piece(box=(left, top, 260, 170), shape=dice.choice(("ellipse", "rectangle")))
    edits = [
        partial(walls.lay, wall, (x, y, x + 2, y + 2), rough),
        partial(walls.lay, wall, (x, y, x + 1, y + 1), walls.HOLE),
        partial(record, partial(set_pieces, pieces=[*wall.settings.pieces, piece]), wall),
        partial(record, partial(paint_coat, seed=0, figure=dab, amount=0.1), wall),
    ]
    assert_damage_holds(wall, picture_size(wall, dice.choice((40, 160, 220))), edits[seed % 4])


@pytest.mark.parametrize("kind", ["mosaic", "erosion"])
def test_a_dab_on_the_middle_of_a_long_stone_repaints_its_ends(tmp_path, kind):
    recipe = {
        "wall": [1800, 600],
        "pieces": [{"box": [570, 230, 660, 140], "material": "granite", "seed": 2}],
    }
    wall = coated.lay(built(tmp_path, recipe), kind, figures.ellipse((0, 0, 20, 20), 0.3))
    dab = figures.stroke((900, 300), (901, 300), (100, 100), (1, 1), 1)
    edit = partial(record, partial(paint_coat, seed=0, figure=dab), wall)
    assert assert_damage_holds(wall, (360, 120), edit)[60, 120]


def test_damage_wraps_over_a_seamless_border_and_ends_at_any_other():
    wall = coated.bare_wall(seamless_x=True)
    damage = Damage([("pieces", (-3700, -100, -3500, 100))])
    assert damaged_windows(wall, (180, 120), damage, (2, 2)) == [(168, 0, 180, 12), (0, 0, 12, 12)]
