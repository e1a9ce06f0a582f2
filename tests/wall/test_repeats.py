import pytest

from brickwall_gui.wall.bonding.bonds import builtin_bonds, repeat_cells
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.bonding.repeats import fit_repeats, fitting_cells, whole_repeats
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.starters import build, plain_wall
from tests.walls import STONE

PATTERNS = list(builtin_patterns().values())


def laid(bond, cells, seamless=True):
    return build(cells, [(None, Paint(Mode.HAND, STONE, bond))], seamless_x=seamless, seamless_y=seamless)


@pytest.mark.parametrize("name", builtin_bonds())
def test_fitting_continues_the_bond_and_leaves_no_scar(name):
    bond = builtin_bonds()[name]
    wall = laid(bond, (11, 25))
    cells = tuple(map(whole_repeats, (11, 25), repeat_cells(bond, (225, 75))))
    assert fitting_cells(wall, PATTERNS) == cells
    fit_repeats(Draft(wall), PATTERNS)
    fresh = laid(bond, cells)
    assert fitting_cells(wall, PATTERNS) == cells and not wall.released.any() and not wall.conflict.any()
    assert (wall.hand == fresh.hand).all() and (wall.weave == fresh.weave).all()
    assert name not in builtin_patterns() or (wall.horizontal == fresh.horizontal).all()


def test_automatic_wall_and_open_borders_fit_at_any_size():
    assert fitting_cells(plain_wall((11, 25), seamless_x=True, seamless_y=True), PATTERNS) == (11, 25)
    assert fitting_cells(laid(PATTERNS[0], (11, 25), seamless=False), PATTERNS) == (11, 25)


def test_at_the_limit_the_wall_shrinks():
    assert whole_repeats(2047, 3) == 2046
