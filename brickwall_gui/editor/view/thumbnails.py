"""Small pictures of walls, for galleries."""

from math import ceil

from PySide6.QtGui import QImage

from brickwall_gui.editor.view.compose import Display, compose
from brickwall_gui.wall.model import Wall


def thumbnail(wall: Wall, width: int, height: int, view: str = "lit", *, crop: bool = True) -> QImage:
    """The wall true to scale: its top left corner filling a box, or all of it in the box's middle."""
    width_mm, height_mm = wall.size_mm
    scale = (max if crop else min)(width / width_mm, height / height_mm)
    size = ceil(width_mm * scale), ceil(height_mm * scale)
    image = compose(wall, size, (0, 0, min(width, size[0]), min(height, size[1])), Display(view))
    clear_around = image.convertToFormat(QImage.Format.Format_ARGB32)
    return clear_around.copy((image.width() - width) // 2, (image.height() - height) // 2, width, height)
