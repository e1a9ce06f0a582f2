"""Whatever an edit leaves can be saved; an edit that would leave anything else is refused."""

import numpy as np
import pytest
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.files import project
from brickwall_gui.wall import storable
from brickwall_gui.wall.bonding.patterns import Pattern
from brickwall_gui.wall.coats.edits import add_coat, new_coat
from brickwall_gui.wall.document import Document
from brickwall_gui.wall.pieces.piece import Piece, Ring
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.reference import Reference
from brickwall_gui.wall.starters import plain_wall
from tests.walls import CLAY, photo

PIECE = Piece(box=(0, 0, 450, 300), fill="stone", material=CLAY.name)


def large_bond(name, columns=64, rows=128):
    joints = ((2,) * columns, (8,) * columns) * (rows // 2)
    return Pattern(name=name, horizontal=joints, vertical=((5,) * columns,) * rows)


def reopened(wall):
    return project.decode(project.encode(wall), "wall")


def with_piece(**values):
    return lambda draft: set_pieces(draft, [replace(PIECE, **values)])


def with_settings(**values):
    return lambda draft: draft.configure(replace(draft.wall.settings, **values))


def with_coat(**values):
    return lambda draft: add_coat(draft, new_coat([], "moss", **values))


def test_pieces_share_one_stored_bond():
    document = Document(plain_wall((8, 8)))
    pieces = [PIECE.filled(large_bond("Mine")).moved(n, 0) for n in range(30)]
    document.extend(lambda draft: set_pieces(draft, pieces))
    wall = reopened(document.wall)
    assert wall == document.wall and len({id(piece.pattern) for piece in wall.settings.pieces}) == 1


def test_a_picture_in_the_settings_counts_towards_the_file_and_not_the_manifest(monkeypatch):
    reference = Reference(box=(0, 0, 10, 10), picture=bytes(9 << 20))
    assert Document(plain_wall((4, 4))).extend(with_settings(reference=reference))
    monkeypatch.setattr(storable, "MAX_UNPACKED_BYTES", 16 << 20)
    with pytest.raises(BadInput, match="holds at most 16 MiB"):
        Document(plain_wall((4, 4))).extend(with_settings(reference=reference))


def test_numbers_from_numpy_are_saved():
    document = Document(plain_wall((4, 4)))
    document.extend(with_piece(lift=np.float64(12.5), seed=np.int64(7)))
    assert reopened(document.wall) == document.wall


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (with_piece(lift=301), "A piece’s lift can be at most 300."),
        (with_piece(text="a" * 1001), "A piece’s text can have at most 1000 characters."),
        (with_piece(text="\ud83d"), "broken character"),
        (with_piece(angle=float("nan"), fill="hole"), "cannot be saved with this angle"),
        (with_piece(ring=Ring(material=CLAY.name, depth=5)), "A piece’s ring depth must be at least 20."),
        (with_piece(shape="polygon", contours=((0, 0, 1.5, 0, 0, 1),)), "contours can be at most 1."),
        (with_piece(fill="pattern", pattern=large_bond("Wide", 257, 2)), "A bond’s .* 256 entries"),
        (with_settings(seed=2**32), "The wall’s seed can be at most 4294967295."),
        (with_settings(materials=(replace(CLAY, name=""),)), "A material’s name cannot be empty."),
        (with_settings(materials=(CLAY, CLAY)), "two materials have the same name"),
        (with_settings(materials=tuple(replace(CLAY, name=f"{n}") for n in range(33))), "at most 32 entries"),
        (with_settings(pieces=(replace(PIECE, material="None"),)), "a material that the wall lacks"),
        (with_coat(name="a" * 81), "A coat’s name can have at most 80 characters."),
        (with_coat(strength=1.5), "A coat’s strength can be at most 1."),
    ],
)
def test_an_edit_past_a_limit_is_refused_and_changes_nothing(edit, message):
    document = Document(plain_wall((4, 4)))
    before = document.copy_wall()
    with pytest.raises(BadInput, match=message):
        document.extend(edit)
    assert document.wall == before and not document.modified


def test_the_fullest_manifest_that_is_accepted_opens_again(monkeypatch):
    monkeypatch.setattr(project, "MAX_JSON_BYTES", 150_000)
    monkeypatch.setattr(storable, "_SETTINGS_BYTES", 149_000)
    document = Document(plain_wall((4, 4)))
    pieces = [PIECE.filled(large_bond(f"{n}")) for n in range(5)]
    document.extend(lambda draft: set_pieces(draft, pieces[:4]))
    with pytest.raises(BadInput, match="Remove a piece"):
        document.extend(lambda draft: set_pieces(draft, pieces))
    assert len(reopened(document.wall).settings.pieces) == 4


def test_pictures_cannot_outgrow_the_file_but_can_be_taken_out(monkeypatch):
    wall = plain_wall((4, 4))
    empty = storable._file_bytes(wall.settings, (), wall.region.size)
    monkeypatch.setattr(storable, "MAX_UNPACKED_BYTES", empty + 2 * len(photo()))
    materials = tuple(replace(CLAY, name=f"{n}", photo=photo()) for n in range(4))
    Document(wall).extend(with_settings(materials=materials[:2]))
    with pytest.raises(BadInput, match="Remove a scan, a photo or a coat"):
        Document(wall).extend(with_settings(materials=materials[:3]))
    wall.settings = replace(wall.settings, materials=materials)
    assert Document(wall).extend(with_settings(materials=materials[:3]))
