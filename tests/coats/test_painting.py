"""What strokes, shapes, selections and history do to a coat's texture."""

from functools import partial

import numpy as np
import pytest

from brickwall_gui import limits
from brickwall_gui.errors import BadInput
from brickwall_gui.wall import reshape, selection
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.coat import mask_files
from brickwall_gui.wall.coats.edits import add_coat, new_coat, paint_coat
from brickwall_gui.wall.coats.mosaic import lay_mosaic
from brickwall_gui.wall.coats.texture import TexelBox
from brickwall_gui.wall.coats.weather import weather
from brickwall_gui.wall.document import Document
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import Bar, Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from tests.coats.coated import amount_at, bare_wall, lay, named


def dab(x, y, radius=200, softness=0.5):
    return figures.stroke((x, y), (x, y), (radius, radius), (1, 1), softness)


def test_fine_work_stays_crisp_under_a_later_coarse_wash():
    wall = lay(bare_wall(), "paint", figures.rectangle((500, 500, 506, 600)))
    paint_coat(Draft(wall), 0, figures.gradient((0, 5000), (0, 9000), (0, 0, 1800, 1200)), 0.2)
    across = [amount_at(wall.coats[0], x, 550) for x in (300, 497, 503, 509)]
    assert across == pytest.approx([0.2, 0.2, 1, 0.2], abs=0.01)


@pytest.mark.parametrize("left", [1000, 1023, 2040])
def test_a_sharp_shape_leaks_nowhere_and_coarser_levels_hold_its_mean(left):
    texture = (
        lay(bare_wall((16, 32)), "paint", figures.rectangle((left - 400, 624, left, 1024))).coats[0].texture
    )
    around = texture.read(TexelBox.over(1, (0, 0, 3000, 2000)))[..., 0]
    around[310:514, (left - 404) // 2 : (left + 6) // 2] = 0
    assert not around.any()
    for level in (3, 5, 7):
        area = texture.read(TexelBox.over(level, (0, 0, 3000, 2000))).sum() / 255 * 4**level
        assert area == pytest.approx(400 * 400, rel=0.02)


def test_one_stroke_does_not_build_up_but_a_second_does():
    wall = lay(bare_wall(), "dirt", dab(1500, 1000))
    draft, base = Draft(wall), wall.coats[0].texture
    for x in (400, 420, 440):
        paint_coat(draft, 0, dab(x, 400), 0.5, base=base)
    assert amount_at(wall.coats[0], 420, 400) == pytest.approx(0.5, abs=0.01)
    paint_coat(draft, 0, dab(420, 400), 0.5)
    assert amount_at(wall.coats[0], 420, 400) == pytest.approx(0.75, abs=0.01)


def test_rubbing_everything_out_frees_the_memory():
    wall = lay(bare_wall(), "moss", dab(900, 600))
    paint_coat(Draft(wall), 0, figures.rectangle((0, 0, 1800, 1200)), erase=True)
    assert wall.coats[0].texture.nbytes == 0


@pytest.mark.parametrize("seamless", [False, True])
def test_a_dab_crosses_a_seamless_border_only(seamless):
    wall = lay(bare_wall(seamless_x=seamless), "moss", dab(10, 600))
    assert amount_at(wall.coats[0], 1770, 600) == seamless


def test_memory_and_undo_follow_the_paint_not_the_wall():
    def costs(side):
        document = Document(lay(Wall.blank(side, side, bare_wall().settings), "moss", dab(1000, 1000)))
        for x in range(1000, 1600, 30):
            document.extend(partial(paint_coat, seed=0, figure=dab(x, 1500)))
        document.commit("Moss")
        return document.wall.coats[0].texture.nbytes, document.undo_bytes

    assert costs(64) == costs(limits.MAX_CELLS)
    assert max(costs(64)) < 150_000


def test_undo_and_redo_restore_the_coats():
    document = Document(lay(bare_wall(), "moss", dab(900, 600)))
    before = document.wall.copy()
    for x in (300, 400):
        document.extend(partial(paint_coat, seed=0, figure=dab(x, 600)))
    document.commit("Moss")
    after = document.wall.copy()
    document.undo()
    assert document.wall == before != after
    document.redo()
    assert document.wall == after


def test_a_coat_follows_a_moved_selection():
    wall = lay(bare_wall(), "paint", figures.rectangle((300, 200, 700, 300)))
    selection.move(Draft(wall), (0, 0, 2, 6), (4, 8), [])
    seen = [amount_at(wall.coats[0], x, y) for x, y in [(400, 250), (500, 250), (1300, 850), (1360, 850)]]
    assert seen == [0, 1, 1, 0]


def test_a_paste_brings_its_coats_to_another_wall():
    clip = selection.copy(lay(bare_wall(), "paint", dab(450, 300), colour="#123456"), (1, 2, 4, 8))
    wall = lay(bare_wall(), "moss", dab(1125, 750))
    selection.paste(Draft(wall), clip, 4, 8)
    assert named(wall, "Paint").colour == "#123456"
    assert [amount_at(named(wall, name), 1125, 750) for name in ("Paint", "Moss")] == [1, 0]


def test_a_coat_stays_on_its_bricks_through_a_resize():
    wall = lay(bare_wall(), "moss", figures.rectangle((0, 900, 1800, 1200)))
    reshape.resize(Draft(wall), 10, 20, (1, 1), fill=True)
    assert [amount_at(wall.coats[0], x, y) for x, y in [(400, 1400), (500, 1400), (500, 1150)]] == [0, 1, 0]


def test_limits_refuse_the_edit_and_keep_the_wall(monkeypatch):
    document = Document(lay(bare_wall(), "moss", dab(900, 600)))
    before = document.wall.copy()
    monkeypatch.setattr(limits, "MAX_COAT_BYTES", before.coats[0].texture.nbytes + 1000)
    with pytest.raises(BadInput, match="MiB together"):
        document.extend(partial(paint_coat, seed=0, figure=figures.ellipse((0, 0, 900, 900))))
    monkeypatch.setattr(limits, "MAX_COATS", 1)
    with pytest.raises(BadInput, match="at most 1 coats"):
        document.extend(partial(add_coat, coat=new_coat(before.coats, "wet")))
    assert document.wall == before


def test_masks_get_safe_and_distinct_file_names():
    coats = []
    for name in ("../Moss", "moss", "Café: 2"):
        coats.append(new_coat(coats, "moss", name))
    assert list(mask_files(coats).values()) == ["coat-moss", "coat-moss-2", "coat-café-2"]


def test_a_mosaic_takes_the_nearest_material_and_leaves_the_clear_parts():
    wall, red, blue = bare_wall(), Material(name="Red"), Material(name="Blue")
    pixels = np.array([[(200, 30, 30, 255), (20, 60, 220, 255), (0, 0, 0, 0)]], np.uint8).repeat(32, 1)
    figure = figures.Picture(pixels).figure((0, 0, 1350, 150))
    lay_mosaic(Draft(wall), figure, {red: (0.6, 0.2, 0.1), blue: (0.2, 0.3, 0.6)})
    assert wall.material[:3].tolist() == [[1, 1, 2, 2, 0, 0, 0, 0]] * 2 + [[0] * 8]


def test_weather_follows_the_form_of_the_wall_and_replaces_itself():
    draft = Draft(wall := bare_wall((24, 56)))
    sill = Bar(material=wall.settings.materials[0].name, height=75, lift=30)
    set_pieces(draft, [Piece(box=(900, 1100, 1100, 1000), sill=sill)])
    weather(draft, 0.2)
    weather(draft, 0.8)
    assert len(wall.coats) == 5

    def mean(name, box):
        return named(wall, f"Weather: {name}").texture.read(TexelBox.over(4, box)).mean()

    open_wall = 2800, 1500, 4800, 2400
    assert mean("moss", (0, 4000, 5400, 4200)) > 100 > 4 * mean("moss", open_wall)
    assert mean("grime", (900, 2200, 2000, 2400)) > 3 * mean("grime", open_wall)
    assert mean("grime", (0, 0, 5400, 150)) > 3 * mean("grime", open_wall)
    assert mean("wear", (2000, 1200, 2060, 2000)) > 2 * mean("wear", open_wall)


def test_a_wall_that_repeats_downwards_has_no_foot_to_be_damp():
    weather(Draft(wall := bare_wall(seamless_x=True, seamless_y=True)), 1)
    assert not named(wall, "Weather: damp").texture
    assert named(wall, "Weather: grime").texture
