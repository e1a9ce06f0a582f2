"""Text that has been set, as contours or as pixels."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

import numpy as np
from numpy.typing import NDArray

Ring = NDArray[np.float64]  # points, (x, y)
Glyph = list[Ring]  # filled by the non-zero rule
Box = tuple[float, float, float, float]  # left, top, right, bottom

_TOLERANCE = 0.002  # between a curve and its contour
_SCANLINES = 16  # in a row of pixels


@dataclass(frozen=True, eq=False)
class Letters:
    """Lengths are in heights of a capital. y runs down from the first baseline; lines centre on x = 0."""

    glyphs: list[Glyph]
    family: str
    em: float

    @property
    def is_blank(self) -> bool:
        return not self.glyphs

    @cached_property
    def box(self) -> Box:
        """Round the ink."""
        points = np.vstack([ring for glyph in self.glyphs for ring in glyph] or [np.zeros((1, 2))])
        (left, top), (right, bottom) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        return left, top, right, bottom

    def contours(self, tolerance: float = _TOLERANCE) -> list[Ring]:
        """Outlines and holes, which do not cross: letters that overlap become one."""
        import shapely  # slow to import, and many walls have no pieces

        shapes = []
        for glyph in self.glyphs:
            # The rings cut the plane into cells, and a cell is inked if they wind round it.
            rings = [shapely.LinearRing(ring) for ring in glyph]
            cells = shapely.get_parts(shapely.polygonize([shapely.union_all(rings)]))
            inside = shapely.get_coordinates(shapely.point_on_surface(cells))
            shapes += [cell for cell, point in zip(cells, inside, strict=True) if _winding(glyph, point)]
        outlines = shapely.get_rings(shapely.get_parts(shapely.union_all(shapes).simplify(tolerance)))
        return [shapely.get_coordinates(ring)[:-1] for ring in outlines]

    def coverage(
        self, scale_x: float, scale_y: float | None = None, box: Box | None = None
    ) -> NDArray[np.uint8]:
        """The ink in each pixel of a box, by default the ink's own, at so many pixels to a capital."""
        left, top, right, bottom = box or self.box
        scale = np.array([scale_x, scale_y or scale_x])
        width, height = (max(ceil(side - 1e-6), 1) for side in scale * (right - left, bottom - top))
        rings = [(ring - (left, top)) * scale for glyph in self.glyphs for ring in glyph]
        return _filled(rings, width, height) if rings else np.zeros((height, width), np.uint8)


def _filled(rings: list[Ring], width: int, height: int) -> NDArray[np.uint8]:
    """Each crossing of an edge and a scanline changes the winding number of all that is right of it."""
    x0, y0 = (np.vstack(rings) * (1, _SCANLINES)).T
    x1, y1 = (np.vstack([np.roll(ring, -1, axis=0) for ring in rings]) * (1, _SCANLINES)).T
    first, last = np.ceil(np.sort([y0, y1], axis=0) - 0.5).clip(0, height * _SCANLINES).astype(np.intp)
    counts = last - first
    edge = np.repeat(np.arange(len(counts)), counts)
    line = np.arange(len(edge)) + (last - counts.cumsum())[edge]
    rise = (y1 - y0)[edge]
    x = (x0[edge] + (line + 0.5 - y0[edge]) * (x1 - x0)[edge] / rise).clip(0, width)
    # A crossing is shared between the pixel that it is in and the next.
    changes = np.zeros((height, width + 2), np.float32)
    pixel, step = line // _SCANLINES * (width + 2) + x.astype(np.intp), np.sign(rise) * 255 / _SCANLINES
    np.add.at(changes.ravel(), pixel, (step * (1 - x % 1)).astype(np.float32))
    np.add.at(changes.ravel(), pixel + 1, (step * (x % 1)).astype(np.float32))
    ink = np.abs(changes.cumsum(axis=1, out=changes), out=changes)
    return (ink[:, :width] + 0.5).clip(0, 255).astype(np.uint8)


def _winding(glyph: Glyph, point: NDArray[np.float64]) -> int:
    """How many times the rings go round a point."""
    turns = 0.0
    for ring in glyph:
        spokes = (ring - point) @ np.array([1, 1j])
        turns += np.angle(np.roll(spokes, -1) * spokes.conj()).sum() / (2 * np.pi)
    return round(turns)
