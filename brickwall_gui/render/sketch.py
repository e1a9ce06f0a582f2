"""A quick likeness of the lit wall: the true stones in their mean colours, with no texture and no shadow.

It costs a fraction of a render, so the canvas can show a stroke or a dragged piece within the frame.
"""

import numpy as np

from brickwall_gui.masonry.layout import Layout
from brickwall_gui.render.distant import mean_looks
from brickwall_gui.render.form.outline import joint_mm
from brickwall_gui.sampling.arrays import Image, blend, saturate, to_bytes
from brickwall_gui.sampling.frame import Frame, PixelBox, Size
from brickwall_gui.wall.model import Wall

_SUNKEN = 6  # the column of a look that says how much a hollow shades it


def can_sketch(wall: Wall, size: Size) -> bool:
    """A sketch has no coats, and from afar a render is as quick."""
    return not wall.coats and not Frame.of(wall, size).is_distant


def sketch(wall: Wall, size: Size, window: PixelBox) -> Image:
    """RGBA."""
    frame = Frame.of(wall, size, window)
    layout = Layout(wall, frame, exact=False)
    stones, table, pixel_mm = layout.stones, layout.stones.table, max(frame.pixel_mm)
    face, joint = np.empty((2, 3, len(table.shade)), np.float32)
    half_joint = np.empty(len(table.shade), np.float32)
    for number in np.unique(table.material).tolist():
        material, own = wall.settings.materials[number], table.material == number
        faces, mortar = mean_looks(material, (frame.x.cell_mm, frame.y.cell_mm))
        face[:, own] = faces[table.shade[own], :3].T
        joint[:, own] = (mortar[:3] * (1 - 0.6 * min(max(mortar[_SUNKEN], 0), 1)))[:, None]
        half_joint[own] = joint_mm(material) / 2
    to_joint, half = np.minimum(stones.spots.to_head, stones.spots.to_bed), stones.spread(half_joint)
    if stones.to_cut is not None:
        np.minimum(to_joint, stones.to_cut, out=to_joint)
    in_joint = saturate((half - to_joint) * (1 / pixel_mm) + 0.5) * saturate(half * (2 / pixel_mm))
    planes = [stones.spread(plane) for plane in face]
    for plane, mortar in zip(planes, joint, strict=True):
        blend(plane, stones.spread(mortar), in_joint)
    alpha = layout.opacity(1 - in_joint)
    return to_bytes(*planes, 1.0 if alpha is None else alpha)
