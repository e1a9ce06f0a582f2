from functools import partial

import numpy as np
import pytest
from msgspec.structs import replace

from brickwall_gui.limits import MAX_UNDO_STEPS
from brickwall_gui.wall.damage import damaged_boxes
from brickwall_gui.wall.document import Document, record
from brickwall_gui.wall.paint import Mode, Paint, paint, set_material
from brickwall_gui.wall.reshape import configure
from brickwall_gui.wall.starters import plain_wall
from tests.walls import CLAY, HOLE, STONE, lay, photo


def step(document, edit):
    document.extend(edit)
    document.commit("Step")


def undo_all(document):
    steps = 0
    while document.undo_label:
        document.undo()
        steps += 1
    return steps


def test_modified_follows_the_history():
    document = Document(plain_wall((4, 4)))
    step(document, partial(configure, seed=1))
    document.mark_saved()
    document.undo()
    assert document.modified
    document.redo()
    assert not document.modified
    document.undo()
    step(document, partial(configure, seed=2))
    assert document.modified


def test_an_edit_that_fails_halfway_leaves_the_wall_as_it_was():
    document = Document(plain_wall((4, 4)))
    before = document.wall.copy()

    def edit(draft):
        paint(draft, np.arange(4), HOLE)
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        document.extend(edit)
    assert document.wall == before and not document.modified


def test_the_history_keeps_within_its_memory_bound():
    document = Document(plain_wall((100, 100)), max_undo_bytes=200_000)
    for seed in range(1, 20):
        step(document, partial(configure, seed=seed))
    assert 100_000 < document.undo_bytes <= 200_000
    assert undo_all(document) == 4 and document.wall.settings.seed == 15 and document.modified


def test_the_history_keeps_within_its_step_bound():
    document = Document(plain_wall((2, 2)))
    for n in range(MAX_UNDO_STEPS + 5):
        step(document, partial(configure, cell_width_mm=300.0 + n))
    assert undo_all(document) == MAX_UNDO_STEPS


def test_photos_count_towards_the_bound():
    with_photo = replace(CLAY, photo=photo())
    change = record(partial(set_material, material=with_photo), plain_wall((2, 2)))
    assert change.nbytes > len(with_photo.photo)


def test_damage_is_local_even_with_a_new_material_and_distant_dabs_stay_apart():
    wall = plain_wall((60, 60))
    what = Paint(Mode.RECOLOUR, STONE)
    change = lay(wall, (2, 3, 4, 5), what) + lay(wall, (50, 3, 51, 4), what)
    assert damaged_boxes(wall, change) == [(2, 3, 4, 5), (50, 3, 51, 4)]
    assert damaged_boxes(wall, record(partial(configure, hole_edges="toothed"), wall)) == [(0, 0, 60, 60)]
