"""Every tool lays whatever is in hand, and obeys the mirror, the selection, Esc and undo."""

import numpy as np
import pytest

from brickwall_gui.editor.state.brush import AREA_TOOLS, NamedPicture
from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.lettering import Lettering
from brickwall_gui.wall.paint import Mode
from brickwall_gui.wall.pieces.arranging import piece_at
from tests.coats.coated import amount_at
from tests.walls import STONE

IN_HAND = {
    "masonry": {"material": STONE},
    "exact hole": {"mode": Mode.HOLE, "exact": True},
    "coat": {"coating": True, "coat_kind": "paint", "strength": 1, "softness": 0},
}
BLOCK = NamedPicture("Block", Picture(np.full((8, 8, 1), 255, np.uint8)))
SPOT, MIRRORED = (3.5, 12.5), (12.5, 12.5)  # in cells; each gesture below covers the first


def begin(artist, tool):
    """All of a gesture but its end."""
    if tool == "polygon":
        for corner in ((1, 4), (7, 4), (3.5, 24)):
            artist.drag(corner)
    else:
        artist.press((5.5, 20.5) if tool == "gradient" else (1.5, 4.5))
        artist.move((15, 20.5) if tool == "gradient" else (5.5, 20.5))


def end(artist, tool):
    if tool != "polygon":
        artist.release()
    artist.keys("Return")


def is_laid(wall, point):
    (x, y), (x_mm, y_mm) = map(int, point), np.multiply(point, (225, 75))
    in_cells = not wall.region[y, x] or wall.settings.materials[wall.material[y, x]] == STONE
    coated = any(amount_at(coat, x_mm, y_mm) > 0.5 for coat in wall.coats)
    return bool(in_cells or coated or piece_at(wall, (x_mm, y_mm)) is not None)


@pytest.mark.parametrize("what", IN_HAND)
def test_every_tool_works_alike(artist, what):
    artist.canvas.setUpdatesEnabled(False)  # rendering would take most of the time
    bare = artist.wall.copy()

    def lay(tool, **options):
        artist.window.brushes.set(
            tool=tool, picture=BLOCK, lettering=Lettering("I"), **IN_HAND[what] | options
        )
        begin(artist, tool)
        end(artist, tool)
        laid = is_laid(artist.wall, SPOT), is_laid(artist.wall, MIRRORED)
        artist.keys("Ctrl+Z")
        assert artist.wall == bare, tool
        return laid

    for tool in AREA_TOOLS:
        assert lay(tool, mirror_x=True) == (True, True), tool
        artist.window.toolbox.select((0, 0, 8, 32))
        assert lay(tool, mirror_x=True) == (True, False), tool
        artist.window.toolbox.select(None)
        artist.window.brushes.set(tool=tool)
        begin(artist, tool)
        artist.keys("Esc")
        if tool != "polygon":
            artist.release()
        assert artist.wall == bare, tool


def test_a_command_for_picked_things_ends_a_shape_that_is_being_drawn(artist):
    artist.keys("U", "X")
    begin(artist, "rectangle")
    artist.window.chrome.refresh()
    artist.keys("Ctrl+J")
    artist.release()
    assert len(artist.wall.settings.pieces) == 1
