"""Where a change to the wall shows in its picture, as regions of pixels."""

from math import ceil

from PySide6.QtCore import QRect
from PySide6.QtGui import QRegion

from brickwall_gui.editor.view.regions import united
from brickwall_gui.render.damage import damaged_windows
from brickwall_gui.sampling.frame import PixelBox, Size
from brickwall_gui.wall.damage import Damage
from brickwall_gui.wall.model import Wall


def extent_of(damage: Damage, wall: Wall, size: Size) -> QRegion:
    """All that can have changed."""
    return _region(damaged_windows(wall, size, damage))


def core_of(damage: Damage, wall: Wall, size: Size) -> QRegion:
    """What a draft must show: the changed stones, which overhang their cells, without their shadows."""
    overhang = ceil(size[0] / wall.width / 2), ceil(size[1] / wall.height / 2)
    return _region(damaged_windows(wall, size, damage, overhang))


def _region(windows: list[PixelBox]) -> QRegion:
    return united(QRegion(QRect(x0, y0, x1 - x0, y1 - y0)) for x0, y0, x1, y1 in windows)
