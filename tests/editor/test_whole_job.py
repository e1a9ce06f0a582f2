import numpy as np
from PIL import Image

from brickwall_gui.files import project
from brickwall_gui.wall.conflicts import find_fault
from tests.editor.artist import RIGHT, export_to, typed
from tests.walls import CLAY, STONE, by_hand, made_of


def test_a_smiley_is_drawn_exported_saved_and_reopened_to_identical_pixels(hire, tmp_path):
    artist = hire()

    def empty_canvas(dialog):
        artist.choose(dialog.gallery, "Empty canvas")
        dialog.accept()

    artist.keys("Ctrl+N", answers=[empty_canvas])
    assert artist.wall.region.shape == (96, 32) and not artist.wall.region.any()
    artist.bond("Running bond")
    artist.keys("F")
    artist.drag((5, 5))
    artist.material(STONE)
    artist.keys("1", "O")
    artist.drag((2.5, 6.5), (20, 40), (29.5, 89.5))
    artist.material(CLAY)
    artist.keys("2", "M")
    artist.drag((10.5, 27.5), (13.5, 44.5))
    artist.keys("B")
    artist.drag((8, 60), (11, 69), (16, 72))
    artist.drag((0.5, 1), button=RIGHT)

    wall = artist.wall.copy()
    assert find_fault(wall) is None and not wall.conflict.any()
    for x, y in ((12, 36), (19, 36), (16, 72), (22, 64), (1, 90)):
        assert by_hand(wall)[y, x] and made_of(wall, CLAY)[y, x]
    assert made_of(wall, STONE)[50, 16] and not by_hand(wall)[50, 16] and not wall.region[0, 31]
    artist.keys("M")
    assert artist.sees_the_renderers_pixels()

    artist.keys("Ctrl+S", answers=[typed(tmp_path / "smiley")])
    artist.keys("Ctrl+E", answers=[export_to(tmp_path / "first", 256)])
    artist.keys("Ctrl+S")
    assert not artist.window.isWindowModified()

    other = hire()
    other.keys("Ctrl+O", answers=[typed(tmp_path / "smiley.brickwall")])
    assert other.wall == artist.wall == project.load(tmp_path / "smiley.brickwall")
    assert np.array_equal(other.screen()[0], artist.screen()[0])
    other.keys("Ctrl+E", answers=[export_to(tmp_path / "second", 256)])
    first, second = ({p.name: p.read_bytes() for p in (tmp_path / n).iterdir()} for n in ("first", "second"))
    assert len(first) == 5 and first == second
    colour = np.asarray(Image.open(tmp_path / "first" / "smiley_basecolor.png")).astype(int)
    assert colour[0, 0, 3] == 0 and colour[128, 128, 3] == 255
    assert colour[125:145, 118:138, 1].mean() > colour[86:106, 90:102, 1].mean() + 40
