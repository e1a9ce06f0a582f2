from PySide6.QtGui import QFileOpenEvent

from brickwall_gui.editor.app import FileOpener
from brickwall_gui.files import project
from brickwall_gui.wall.starters import plain_wall


def test_a_project_handed_over_by_the_system_opens_once_the_window_is_ready(artist, qapp, qtbot, tmp_path):
    path, wall = tmp_path / "small.brickwall", plain_wall((3, 4))
    project.save(wall, path)
    artist.window.started = False
    opener = FileOpener(artist.window)
    for handed in (tmp_path / "script.py", path):
        opener.eventFilter(qapp, QFileOpenEvent(str(handed)))
    qtbot.wait(20)
    assert artist.session.path is None
    artist.window.started = True
    qtbot.waitUntil(lambda: artist.session.path == path)
    assert artist.wall == wall
