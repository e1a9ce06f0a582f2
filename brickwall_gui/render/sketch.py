"""A quick likeness of the lit wall: the true stones in their mean colours, with no texture and no shadow.

It costs a fraction of a render, so the canvas can show a stroke or a dragged piece within the frame.
"""

import numpy as np

from brickwall_gui.masonry.coarse import Area
from brickwall_gui.masonry.layout import Layout
from brickwall_gui.render.colour.finish import PLANES, Finish
from brickwall_gui.render.distant import mean_looks
from brickwall_gui.render.form.outline import joint_mm
from brickwall_gui.render.surface import Surface
from brickwall_gui.render.zoom import bare_surface, with_coats
from brickwall_gui.sampling.arrays import Image, Integers, blend, saturate, to_bytes
from brickwall_gui.sampling.frame import Frame, PixelBox, Size
from brickwall_gui.sampling.lazy import lazy
from brickwall_gui.wall.model import Wall

_HOLLOW_SHADE = 0.6


class Sketch:
    """The bare stones of a window. Kept, they make a change to the coats quick to show."""

    def __init__(self, wall: Wall, size: Size, window: PixelBox) -> None:
        self._size, self.window = size, window
        self._bare = bare_surface(wall, Frame.of(wall, size, window), _flat_surface)

    def area(self, part: PixelBox) -> Area:
        """The rows and columns of a part of the window."""
        x, y = self.window[:2]
        return slice(part[1] - y, part[3] - y), slice(part[0] - x, part[2] - x)

    def coated(self, wall: Wall, part: PixelBox) -> Image:
        """RGBA of a part of the window, under the coats of this wall."""
        bare, area = self._bare, self.area(part)
        finish = Finish._make(field[..., *area].copy() for field in bare.finish)
        if wall.coats:
            stones = bare.stones and bare.stones.part(self._points[area], self._index)
            with_coats(wall, Frame.of(wall, self._size, part), Surface(finish, None, stones))
        planes = finish.colour * (1 - _HOLLOW_SHADE * saturate(finish.sunken))
        return to_bytes(*planes, 1.0 if bare.alpha is None else bare.alpha[area])

    @lazy
    def _index(self) -> Integers:
        assert self._bare.stones
        return self._bare.stones.index

    @lazy
    def _points(self) -> Integers:
        return np.arange(self._index.size).reshape(self._index.shape)


def _flat_surface(wall: Wall, frame: Frame) -> Surface:
    layout = Layout(wall, frame, exact=False)
    stones, table, pixel_mm = layout.stones, layout.stones.table, max(frame.pixel_mm)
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
