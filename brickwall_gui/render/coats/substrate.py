"""What a coat is laid on: the finished surface, and what can be told of its form whatever its material."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.masonry.grid.cells import Cells, spread_cells
from brickwall_gui.render.colour.finish import Finish
from brickwall_gui.render.surface import Surface, close_surface
from brickwall_gui.sampling import filters
from brickwall_gui.sampling.arrays import Floats, saturate
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.sampling.lazy import lazy
from brickwall_gui.sampling.reach import reach
from brickwall_gui.wall.coats.coat import has_plaster
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.starters import plain_wall

_SAMPLE_CELLS, _SAMPLE_PIXELS = (4, 6), (200, 120)


class Measures(NamedTuple):
    """What is usual for each pixel's material. Heights are millimetres, with what a piece stands proud."""

    face: Floats  # the height of its faces
    peak: Floats  # that of their highest parts
    bed: Floats  # that of its mortar
    half_joint: Floats
    brightness: Floats  # of its faces


@reach("cells", "surface")
def _trowel_mm(wall: Wall, frame: Frame, axis: Axis) -> float:
    """`Substrate.plane` rises over two cells towards a cell of a deeper material."""
    return has_plaster(wall.all_coats) * 2 * axis.cell_mm


class Substrate:
    """The surface's arrays, which each coat changes in place. From afar there are no stones."""

    def __init__(self, wall: Wall, frame: Frame, surface: Surface) -> None:
        self.wall, self.frame, self.stones = wall, frame, surface.stones
        finish = surface.finish
        self.colour, self.height, self.roughness = finish.colour, finish.height, finish.roughness
        self.mortar, self.sunken = finish.mortar, finish.sunken
        self.bare: Floats | float = 1.0  # the share of a pixel where no plaster hides the stones
        self.hole_height: Floats | None = None  # where holes lie, once a coat has worn the wall back
        self.blur_mm = max(frame.pixel_mm)

    @property
    def face(self) -> Floats:
        """The share of a pixel that shows a stone."""
        return (1 - self.mortar) * self.bare

    def step(self, field: Floats, width: float = 0.1) -> Floats:
        """The share of each pixel where noise is positive. Large pixels hide more, and step softly."""
        return saturate(field * (1 / (width + 0.1 * min(self.blur_mm, 32))) + 0.5)

    def near_joint(self, width_mm: float) -> Floats:
        """1 in an open joint, fading to 0 at `width_mm` into the stone."""
        if self.stones is None:
            # From afar, about its mean over a face.
            usual = min(width_mm / self.frame.x.cell_mm + width_mm / self.frame.y.cell_mm, 1) / 1.5
            return self.mortar + self.face * usual
        spread_mm = width_mm + 0.5 * self.blur_mm
        near = saturate(1 - (self.to_joint - self.usual.half_joint) * (1 / spread_mm))
        return np.maximum(near * near * (width_mm / spread_mm) * self.bare, self.mortar)

    def hollow(self) -> Floats:
        """-1 on what stands proud of the usual face, to 1 at the depth of the mortar."""
        if self.stones is None:
            return self.mortar.copy()
        depth: Floats = (self.usual.face - self.height) / (self.usual.face - self.usual.bed + 2)
        return np.asarray(depth.clip(-1, 1) * self.bare)

    @lazy
    def to_joint(self) -> Floats:
        """Millimetres to the middle of the nearest joint."""
        assert self.stones
        distance = np.minimum(self.stones.spots.to_head, self.stones.spots.to_bed)
        return distance if self.stones.to_cut is None else np.minimum(distance, self.stones.to_cut)

    @lazy
    def usual(self) -> Measures:
        stones, materials = self.stones, self.wall.settings.materials
        if stones is None:
            height = self.height.copy()
            return Measures(height, height, height, 0 * height, brightness(self.colour))
        used, places = np.unique(stones.table.material, return_inverse=True)
        cell_mm = self.frame.x.cell_mm, self.frame.y.cell_mm
        table = np.array([_measure(materials[number], cell_mm) for number in used], np.float32).T
        face, peak, bed, *others = (row if len(used) == 1 else stones.gather(row[places]) for row in table)
        lift = 0 if stones.lift is None else stones.lift
        return Measures(face + lift, peak + lift, bed + lift, *others)

    @lazy
    def plane(self) -> Floats:
        """The height that a trowel passes at: over the peaks, and gently from one material to the next."""
        stones, frame, wall = self.stones, self.frame, self.wall
        if stones is None or len(wall.settings.materials) == 1:
            return self.usual.peak
        x, y = (filters.spline(axis, axis.cells) for axis in (frame.x, frame.y))
        cells = Cells(wall, frame, *(np.arange(taps.points[0] - 1, taps.points[-1] + 2) for taps in (x, y)))
        material, peaks = cells[wall.material], np.zeros(len(wall.settings.materials), np.float32)
        for number in np.flatnonzero(np.bincount(material.ravel())):
            peaks[number] = _measure(wall.settings.materials[number], (frame.x.cell_mm, frame.y.cell_mm))[1]
        around = filters.resample(spread_cells(peaks[material] * cells[wall.region]), x, y)
        return np.maximum(around if stones.lift is None else around + stones.lift, self.usual.peak)


def brightness(colour: Floats) -> Floats:
    """Luma, near enough."""
    value: Floats = 0.3 * colour[0] + 0.55 * colour[1] + 0.15 * colour[2]
    return value


def face_colour(material: Material, cell_mm: tuple[float, float]) -> list[float]:
    """The mean red, green and blue of a material's stones."""
    finish = _sample(material, cell_mm)
    weights = 1.001 - finish.mortar
    return [float(np.average(plane, weights=weights)) for plane in finish.colour]


def _sample(material: Material, cell_mm: tuple[float, float]) -> Finish:
    wall = plain_wall(_SAMPLE_CELLS, material, cell_width_mm=cell_mm[0], cell_height_mm=cell_mm[1])
    return close_surface(wall, Frame.of(wall, _SAMPLE_PIXELS)).finish


@lru_cache(2 * MAX_MATERIALS)
def _measure(material: Material, cell_mm: tuple[float, float]) -> tuple[float, ...]:
    """The `Measures` of a small wall of the material, so that they hold for made and scanned ones alike."""
    finish = _sample(material, cell_mm)
    order, joint_share = np.argsort(finish.mortar, axis=None, kind="stable"), float(finish.mortar.mean())
    on_face = finish.mortar <= max(float(np.median(finish.mortar)), 0.1)
    face, peak = np.percentile(finish.height[on_face], (50, 97)).tolist()
    # The mortar's height is taken from the two fifths of the joints that are most purely mortar.
    bed = float(finish.height.take(order[-max(int(0.4 * joint_share * len(order)), 8) :]).mean())
    half_joint = joint_share / (1 / cell_mm[0] + 1 / cell_mm[1]) / 2
    return face, peak, min(bed, face), half_joint, float(brightness(finish.colour)[on_face].mean())
