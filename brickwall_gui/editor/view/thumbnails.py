"""Small pictures of walls, for galleries."""

from math import ceil

from PySide6.QtGui import QImage, QPainter

from brickwall_gui.editor.view.compose import Display, compose
from brickwall_gui.wall.kits.panels import panel_walls
from brickwall_gui.wall.model import Wall

_MOST_PANELS = 4


def thumbnail(wall: Wall, width: int, height: int, view: str = "lit", *, crop: bool = True) -> QImage:
    """The wall true to scale: its top left corner filling a box, or all of it in the box's middle.

    A kit shows its first panels side by side.
    """
    if panels := list(panel_walls(wall).values())[:_MOST_PANELS]:
        row, each = QImage(width, height, QImage.Format.Format_ARGB32), width // len(panels)
        row.fill(0)
        with QPainter(row) as painter:
            for place, panel in enumerate(panels):
                painter.drawImage(place * each, 0, _thumbnail(panel, each, height, view, crop))
        return row
    return _thumbnail(wall, width, height, view, crop)


def _thumbnail(wall: Wall, width: int, height: int, view: str, crop: bool) -> QImage:
    width_mm, height_mm = wall.size_mm
    scale = (max if crop else min)(width / width_mm, height / height_mm)
    size = ceil(width_mm * scale), ceil(height_mm * scale)
    image = compose(wall, size, (0, 0, min(width, size[0]), min(height, size[1])), Display(view))
    clear_around = image.convertToFormat(QImage.Format.Format_ARGB32)
    return clear_around.copy((image.width() - width) // 2, (image.height() - height) // 2, width, height)
