"""What the editor accepts is saved and recovered, and what it refuses it explains."""

from PySide6.QtCore import Qt

from brickwall_gui.editor.features.project.recovery import Recovery
from brickwall_gui.editor.widgets import fields
from brickwall_gui.files import project
from brickwall_gui.wall.pieces.placing import set_pieces
from tests.editor.artist import PATIENCE_MS
from tests.files.test_storable import PIECE, large_bond, with_piece


def test_thirty_pieces_of_a_large_bond_are_recovered_and_a_lift_too_high_is_refused(artist, home):
    pieces = [PIECE.filled(large_bond("Mine")).moved(10 * n, 0) for n in range(30)]
    artist.session.apply("Duplicate", lambda draft: set_pieces(draft, pieces))
    with artist.qtbot.waitSignal(artist.session.refused) as refusal:
        artist.session.apply("Lift", with_piece(lift=400))
    assert refusal.args == ["A piece’s lift can be at most 300."]
    artist.window.findChild(Recovery).timer.start(0)
    artist.qtbot.waitUntil(lambda: any(home.rglob("*.brickwall")), timeout=PATIENCE_MS)
    assert project.load(*home.rglob("*.brickwall")) == artist.wall and len(artist.wall.settings.pieces) == 30


def test_a_sliders_millimetres_take_any_unit(qtbot):
    qtbot.addWidget(field := fields.decimal(0, 40, 5, "Width", " mm"))
    field.selectAll()
    qtbot.keyClicks(field, "3/8 in")
    qtbot.keyClick(field, Qt.Key.Key_Return)
    assert field.value() == 9.5
