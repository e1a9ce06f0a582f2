"""Weaves in the palette, the outline under the brush, and how holes end."""

import numpy as np
import pytest
from msgspec.structs import replace

from brickwall_gui.editor.view.compose import Display, compose
from brickwall_gui.editor.view.footprints import brick_outline
from brickwall_gui.masonry.grid.bricks import BrickMap
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.shapes import ellipse
from brickwall_gui.wall.starters import plain_wall
from tests.editor.artist import CONTROL, RIGHT, button, pixels_of
from tests.walls import STONE, box_mask


def test_a_weave_is_painted_picked_and_shown_as_hand_laid(artist):
    gallery = artist.bonds.gallery
    assert [gallery.item(n).text() for n in range(3)] == ["Running bond", "True Flemish bond", "English bond"]
    artist.bond("Herringbone")
    artist.keys("U")
    artist.drag((2.5, 2.5), (5.5, 7.5))
    woven = box_mask(artist.wall, (2, 2, 6, 8))
    assert np.array_equal(artist.wall.weave != 0, woven)
    artist.bond("True monk bond")
    artist.drag((3.5, 3.5), modifiers=CONTROL)
    assert [item.text() for item in gallery.selectedItems()] == ["Herringbone"]
    plain, tinted = (
        pixels_of(compose(artist.wall, (16, 32), (0, 0, 16, 32), Display(hand=hand)))
        for hand in (False, True)
    )
    assert np.array_equal((plain != tinted).any(axis=-1), woven)


def test_each_hole_is_flush_or_toothed_and_the_bucket_changes_one(artist):
    artist.keys("U")
    artist.drag((2.5, 2.5), (5.5, 7.5), button=RIGHT)
    artist.window.brushes.set(toothed=True)
    artist.drag((9.5, 2.5), (12.5, 7.5), button=RIGHT)
    assert np.array_equal(artist.wall.toothed, box_mask(artist.wall, (9, 2, 13, 8)))
    artist.keys("F", "3")
    artist.drag((3.5, 3.5))
    assert np.array_equal(artist.wall.toothed, ~artist.wall.region) and artist.wall.toothed.sum() == 48


def test_text_that_is_being_typed_outlasts_a_panels_edit(artist):
    artist.keys("T")
    artist.drag((8, 16), button=RIGHT)
    artist.keys("H")
    holes = ~artist.wall.region
    artist.materials.sliders["moss"].slider.setValue(100)
    assert holes.any() and np.array_equal(~artist.wall.region, holes)
    artist.keys("Ctrl+Z")
    assert np.array_equal(~artist.wall.region, holes) and artist.session.document.undo_label == "Text"


def test_shapes_and_the_marquee_know_their_real_size_while_dragged(artist):
    for key in "US":
        artist.keys(key)
        artist.press((2.5, 2.5))
        artist.move((5.5, 7.5))
        assert artist.window.toolbox.tool.extent_mm() == (900, 450)
        artist.release()
        assert artist.window.toolbox.tool.extent_mm() is None


@pytest.mark.parametrize("centred", [True, False])
def test_the_outline_runs_round_the_very_bricks_of_its_cells(centred):
    wall, stencil = plain_wall((12, 16)), ellipse((2, 3, 9, 12))
    wall.settings = replace(wall.settings, centred=centred)
    found = BrickMap(wall, Frame.of(wall, (12 * 12, 16 * 12)))
    chosen = np.zeros((17, 13), np.bool_)
    chosen[3:12, 2:9] = stencil.mask
    expected = found.gather(chosen[found.bricks.table.row, found.bricks.table.column])
    inside = np.zeros_like(expected)
    for (x0, y0), (x1, y1) in np.rint(brick_outline(wall, stencil) * 12).astype(int):
        assert x0 == x1 or y0 == y1
        inside[y0:y1, x0:] ^= True
    assert np.array_equal(inside, expected)


def test_a_bond_on_the_whole_wall_keeps_its_materials_and_holes(hire):
    artist = hire()
    artist.material(STONE)
    artist.drag((10, 20))
    artist.keys("E")
    artist.drag((3, 3))
    before = artist.wall.copy()
    artist.bond("Herringbone")
    artist.run("everywhere", button("Keep"))
    artist.window.session.settle()
    wall = artist.wall
    assert wall.weave[wall.region].all() and not before.region.all()
    assert (wall.region == before.region).all() and (wall.material == before.material).all()
