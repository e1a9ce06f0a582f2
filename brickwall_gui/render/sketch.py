"""A quick likeness of the lit wall: the true stones in their mean colours, with no texture and no shadow.

It costs a fraction of a render, so the canvas can show a stroke or a dragged piece at once.
"""

import numpy as np

from brickwall_gui.masonry.layout import Layout
from brickwall_gui.masonry.touches import touched
from brickwall_gui.render.colour.finish import PLANES, Finish
from brickwall_gui.render.distant import mean_looks
from brickwall_gui.render.form.outline import joint_mm
from brickwall_gui.render.surface import Surface
from brickwall_gui.render.zoom import bare_surface, with_coats
from brickwall_gui.sampling.arrays import Image, blend, saturate, to_bytes
from brickwall_gui.sampling.frame import Frame, PixelBox, Size
from brickwall_gui.wall.model import Wall

_HOLLOW_SHADE = 0.6


def sketch(wall: Wall, size: Size, window: PixelBox) -> Image:
    """RGBA of a window, as `render` takes it."""
    frame = Frame.of(wall, size, window)
    bare = bare_surface(wall, frame, _flat_surface)
    finish = with_coats(wall, frame, Surface(bare.finish, None, bare.stones)).finish
    planes = finish.colour * (1 - _HOLLOW_SHADE * saturate(finish.sunken))
    return to_bytes(*planes, 1.0 if bare.alpha is None else bare.alpha)


def _flat_surface(wall: Wall, frame: Frame) -> Surface:
    layout = Layout(wall, frame, exact=False)
    stones = touched(wall, layout.stones)
    table, pixel_mm = stones.table, max(frame.pixel_mm)
    face, joint = np.empty((2, PLANES, len(table.shade)), np.float32)
    half_joint = np.empty(len(table.shade), np.float32)
    for number in np.flatnonzero(np.bincount(table.material)).tolist():
        material, own = wall.settings.materials[number], table.material == number
        faces, mortar = mean_looks(material, (frame.x.cell_mm, frame.y.cell_mm))
        face[:, own], joint[:, own] = faces[table.shade[own], :PLANES].T, mortar[:PLANES, None]
        half_joint[own] = joint_mm(material) / 2
    index = stones.index
    to_joint, half = np.minimum(stones.spots.to_head, stones.spots.to_bed), half_joint.take(index)
    if stones.to_cut is not None:
        np.minimum(to_joint, stones.to_cut, out=to_joint)
    in_joint = saturate((half - to_joint) * (1 / pixel_mm) + 0.5) * saturate(half * (2 / pixel_mm))
    planes = face.take(index, 1, mode="wrap")
    blend(planes, joint.take(index, 1, mode="wrap"), in_joint)
    finish = Finish(planes[:3], *planes[3:])
    finish.mortar[...] = in_joint
    if stones.lift is not None:
        finish.height[...] += stones.lift
    return Surface(finish, layout.opacity(1 - in_joint), stones)
