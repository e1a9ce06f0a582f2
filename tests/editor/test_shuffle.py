"""The repeat view with variants."""

import numpy as np

from brickwall_gui.wall.starters import plain_wall
from tests.editor.artist import PATIENCE_MS, pixels_of
from tests.walls import STONE, made_of


def test_copies_differ_while_variants_are_shuffled_and_follow_an_edit(hire):
    artist = hire(plain_wall((6, 18), seamless_x=True, seamless_y=True))

    def copies():
        (width, height), canvas = artist.canvas.viewport.size, pixels_of(artist.canvas.grab().toImage())
        return [
            canvas[y + 9 : y + height - 9, x + 9 : x + width - 9, :3]
            for x, y in artist.canvas.viewport.origins[6:8]
        ]

    artist.keys("Shift+W")
    artist.qtbot.waitUntil(lambda: not np.array_equal(*copies()), timeout=PATIENCE_MS)
    red = copies()[0][..., 1].mean()
    artist.material(STONE)
    artist.keys("F")
    artist.drag((3, 9))
    artist.canvas.leaveEvent(None)
    assert made_of(artist.wall, STONE).all()
    artist.qtbot.waitUntil(
        lambda: not np.array_equal(*copies()) and copies()[0][..., 1].mean() > red + 15, timeout=PATIENCE_MS
    )
    artist.keys("Shift+W")
    artist.qtbot.waitUntil(lambda: np.array_equal(*copies()), timeout=PATIENCE_MS)
