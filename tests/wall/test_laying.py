"""A material's own laying, and the traits that turn its numbers."""

import numpy as np
import pytest
from msgspec.structs import asdict

from brickwall_gui.masonry.layout import Layout
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall import starters
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.laying import awaits_laying, is_laid_as, lay_as
from brickwall_gui.wall.materials.material import CONTROLS, Laying, builtin_materials
from brickwall_gui.wall.materials.traits import TRAITS
from brickwall_gui.wall.paint import Mode, Paint, paint
from brickwall_gui.wall.picking import paint_at
from brickwall_gui.wall.regridding import has_loose_handwork, regrid

MATERIALS = builtin_materials()


def test_a_wall_laid_afresh_keeps_its_real_size_and_its_holes():
    wall, laying = (
        starters.plain_wall((16, 48), seamless_x=True),
        Laying(cell_width_mm=430, cell_height_mm=205),
    )
    wall.region[:24, :8] = False
    lay_as(Draft(wall), laying)
    assert (wall.width, wall.height) == (8, 18) and wall.size_mm == pytest.approx((3600, 3600))
    assert not wall.region[:9, :4].any() and wall.region.sum() == 8 * 18 - 36
    assert is_laid_as(wall, laying) and not wall.conflict.any()


def test_a_size_that_the_artist_chose_is_not_overridden():
    assert awaits_laying(starters.empty_wall((8, 8)), MATERIALS.values())
    assert not awaits_laying(starters.empty_wall((8, 8), cell_width_mm=240), MATERIALS.values())
    assert not awaits_laying(starters.plain_wall((8, 8)), MATERIALS.values())


@pytest.mark.parametrize("stem", ["red-clay", "old-brick", "ruined-brick", "yellow-stock", "whitewash"])
def test_clay_bricks_keep_one_height(stem):
    wall = starters.plain_wall((8, 16), MATERIALS[stem], seamless_y=True, **asdict(MATERIALS[stem].laying))
    table = Layout(wall, Frame.of(wall, (160, 160))).stones.table
    assert np.ptp(table.bottom - table.top) < 0.01


@pytest.mark.parametrize("trait", TRAITS.values(), ids=TRAITS)
def test_a_trait_reads_back_as_set_and_finds_its_way_home(trait):
    highest = {control.field: control.high for control in CONTROLS}
    assert all(most <= highest[field] for field, most in trait.utmost.items())
    for original in MATERIALS.values():
        material = original
        for level in (0.9, 0, 1, 0.2, trait.level(original)):
            material = trait.turned(material, level, original)
            assert trait.level(material) == pytest.approx(level, abs=0.002)
        assert material == original


@pytest.mark.parametrize("brick", [(250, 75), (160, 60), (430, 205)])
def test_another_brick_keeps_the_real_size_and_every_painted_bond(brick):
    patterns = builtin_patterns()
    wall = starters.plain_wall((16, 40), seamless_y=True)
    cells = np.arange(16 * 40).reshape(40, 16)
    for name, columns in (("running", cells[:, :5]), ("third", cells[:, 11:])):
        paint(Draft(wall), np.sort(columns.ravel()), Paint(Mode.HAND, bond=patterns[name]))
    before, draft = wall.copy(), Draft(wall)
    regrid(draft, brick, list(patterns.values()))
    assert wall.size_mm == pytest.approx((3600, 3000)) and wall.height % 6 == 0
    assert wall.settings.cell_width_mm == pytest.approx(brick[0], rel=0.06)
    bonds = [paint_at(wall, x, 3, patterns.values()).bond for x in (0, wall.width // 2, wall.width - 1)]
    assert bonds == [patterns["running"], None, patterns["third"]] and not wall.conflict.any()
    draft.change.inverse().apply(wall)
    assert wall == before


def test_frozen_bricks_are_told_from_a_bond():
    patterns = list(builtin_patterns().values())
    wall = starters.plain_wall((8, 8))
    paint(Draft(wall), np.arange(16), Paint(Mode.HAND, bond=patterns[0]))
    assert not has_loose_handwork(wall, patterns)
    paint(Draft(wall), np.arange(32, 64), Paint(Mode.FREEZE))
    assert has_loose_handwork(wall, patterns)
