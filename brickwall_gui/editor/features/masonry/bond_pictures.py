"""Thumbnails of bonds. Short bricks are dark and long ones light, since lines alone look much alike."""

from math import ceil

import numpy as np
from PySide6.QtGui import QImage

from brickwall_gui.editor.view.compose import to_image
from brickwall_gui.render import render
from brickwall_gui.wall.bonding.bonds import Bond
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.starters import build

_CELLS = (8, 20)  # twice what is shown, so that the bricks at the picture's edge are measured whole
_SIZES = (0.5, 0.75, 1.0, 1.6)  # of a brick, in cells
_TONES = np.array([(92, 52, 48), (150, 78, 56), (204, 122, 84), (226, 184, 136)])
_MORTAR = (244, 236, 222)


def bond_picture(bond: Bond, width: int, height: int) -> QImage:
    wall = build(_CELLS, [(None, Paint(Mode.HAND, bond=bond))])
    size = 2 * width, ceil(2 * width * wall.size_mm[1] / wall.size_mm[0])
    ids = render(wall, size, maps=("id",))["id"].astype(np.int32) @ np.array([1 << 16, 1 << 8, 1])
    _, stone, areas = np.unique(ids, return_inverse=True, return_counts=True)
    cells = areas * wall.region.size / ids.size
    tones = np.stack([np.interp(cells, _SIZES, channel) for channel in _TONES.T], axis=-1)
    pixels = tones.astype(np.uint8)[stone.reshape(ids.shape)]
    pixels[(ids != np.roll(ids, 1, axis=0)) | (ids != np.roll(ids, 1, axis=1))] = _MORTAR
    return to_image(pixels).copy(width // 2, (size[1] - height) // 2, width, height)
