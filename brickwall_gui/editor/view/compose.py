"""The renderer's pixels as the canvas shows them: over a checkerboard, under the overlays."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QImage

from brickwall_gui.render import render
from brickwall_gui.sampling.arrays import Image
from brickwall_gui.wall.model import FREE, TOP, Indices, Mask, Wall
from brickwall_gui.wall.shapes import Box

Pixels = NDArray[np.uint8]

VIEWS = {
    "lit": "Finished",
    "lines": "Line drawing",
    "tiles": "Coloured tiles",
    "basecolor": "Base colour",
    "normal": "Normal",
    "height": "Height",
    "roughness": "Roughness",
    "ao": "Ambient occlusion",
    "id": "Brick ID",
    "mortar": "Mortar mask",
}

_CHECKER_PIXELS = 10
_CHECKER_GREYS = np.array([150, 180], np.uint8)
_LEAST_GRID_PIXELS = 4
HAND_TINT, STITCH_TINT, CONFLICT_TINT, _GRID_TINT = (
    (40, 140, 255),
    (255, 205, 40),
    (255, 20, 70),
    (0, 235, 255),
)


@dataclass(frozen=True)
class Display:
    view: str = "lit"
    grid: bool = False
    hand: bool = False


def compose(
    wall: Wall, size: tuple[int, int], window: Box, display: Display, coarseness: float = 1
) -> QImage:
    """An opaque image of a window. `coarseness` is how far it will be enlarged. Any thread may call."""
    pixels = overlaid(shaded(wall, size, window, display.view), wall, size, window, display, coarseness)
    return to_image(pixels).convertToFormat(QImage.Format.Format_RGB32)


def shaded(wall: Wall, size: tuple[int, int], window: Box, view: str) -> Image:
    return render(wall, size, window, (view,))[view]


def overlaid(
    values: Image, wall: Wall, size: tuple[int, int], window: Box, display: Display, coarseness: float
) -> Pixels:
    """A shaded window made opaque, with the display's overlays and the conflicts."""
    x, y = np.arange(window[0], window[2]), np.arange(window[1], window[3])
    pixels = _opaque(values, *(((each + 0.5) * coarseness).astype(np.intp) for each in (x, y)))
    cell_x, cell_y = (2 * x + 1) * wall.width // (2 * size[0]), (2 * y + 1) * wall.height // (2 * size[1])
    rows, columns = slice(cell_y[0], cell_y[-1] + 1), slice(cell_x[0], cell_x[-1] + 1)

    def per_pixel(cells: Mask) -> Mask:
        return np.asarray(cells[cell_y - cell_y[0]][:, cell_x - cell_x[0]])

    if display.hand:
        by_hand = (wall.hand[rows, columns, TOP] != FREE) | (wall.weave[rows, columns] != 0)
        _tint(pixels, per_pixel(by_hand & ~wall.released[rows, columns]), HAND_TINT)
        _tint(pixels, per_pixel(wall.released[rows, columns]), STITCH_TINT)
    if display.grid and min(size[0] / wall.width, size[1] / wall.height) >= _LEAST_GRID_PIXELS:
        starts_x = (2 * x - 1) * wall.width // (2 * size[0]) != cell_x
        starts_y = (2 * y - 1) * wall.height // (2 * size[1]) != cell_y
        _tint(pixels, starts_x | starts_y[:, None], _GRID_TINT)
    if wall.conflict[rows, columns].any():
        marked = per_pixel(wall.conflict[rows, columns] != 0)
        _tint(pixels, marked, CONFLICT_TINT, 0.6)
        _tint(pixels, marked & ((x + y[:, None]) * coarseness % 8 < 2), (255, 255, 255), 0.6)
    return pixels


def to_image(pixels: Pixels) -> QImage:
    """An image with its own copy of H x W x 3 or 4 pixels."""
    height, width, channels = pixels.shape
    kind = QImage.Format.Format_RGBA8888 if channels == 4 else QImage.Format.Format_RGB888
    pixels = np.ascontiguousarray(pixels)
    return QImage(pixels.data, width, height, width * channels, kind).copy()


def _opaque(values: NDArray[np.uint8] | NDArray[np.uint16], x: Indices, y: Indices) -> Pixels:
    pixels = np.asarray(values >> 8 if values.dtype == np.uint16 else values, np.uint8)
    if pixels.ndim == 2:
        return np.stack([pixels] * 3, axis=-1)
    if pixels.shape[2] == 4 and pixels[..., 3].min() < 255:
        squares = (x // _CHECKER_PIXELS & 1).astype(np.uint8) ^ (y // _CHECKER_PIXELS & 1).astype(np.uint8)[
            :, None
        ]
        alpha = pixels[..., 3].astype(np.uint16)
        behind = _CHECKER_GREYS[squares] * (255 - alpha) + 127
        for channel in range(3):
            pixels[..., channel] = (pixels[..., channel] * alpha + behind) // 255
        pixels[..., 3] = 255
    return pixels


def _tint(pixels: Pixels, where: Mask, colour: tuple[int, int, int], share: float = 0.4) -> None:
    weight = where * np.uint16(share * 256)
    for channel, level in enumerate(colour):
        pixels[..., channel] = (pixels[..., channel] * (256 - weight) + level * weight) >> 8
