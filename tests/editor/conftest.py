import pytest

from brickwall_gui.wall.starters import plain_wall
from tests.editor.artist import Artist


@pytest.fixture(scope="session")
def qapp_args():
    return ["brickwall", "-style", "fusion"]


@pytest.fixture
def hire(qtbot):
    """Opens a window on a wall, with an artist at it."""
    hired = []

    def hire(wall=None):
        hired.append(Artist(qtbot, wall or plain_wall((16, 32))))
        return hired[-1]

    yield hire
    for artist in hired:
        artist.leave()


@pytest.fixture
def artist(hire):
    return hire()
