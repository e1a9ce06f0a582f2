"""Which cells a shape covers. Points are in cells, with fractions; shapes are true to scale."""

from dataclasses import dataclass
from math import ceil, floor

import numpy as np

from brickwall_gui.wall.model import Indices, Mask, Wall

Point = tuple[float, float]
Box = tuple[int, int, int, int]  # x0, y0, x1, y1; the ends are not included


@dataclass(frozen=True)
class Stencil:
    """A mask of cells whose corner lies at (x, y), on the canvas or off it."""

    x: int
    y: int
    mask: Mask

    @property
    def box(self) -> Box:
        return self.x, self.y, self.x + self.mask.shape[1], self.y + self.mask.shape[0]

    def mirrored(self, wall: Wall, mirror_x: bool, mirror_y: bool) -> list["Stencil"]:
        """This stencil and its images in the canvas's middle lines."""
        copies = [self]
        if mirror_x:
            copies += [Stencil(wall.width - s.box[2], s.y, s.mask[:, ::-1]) for s in copies]
        if mirror_y:
            copies += [Stencil(s.x, wall.height - s.box[3], s.mask[::-1]) for s in copies]
        return copies


def cells_of(wall: Wall, stencils: list[Stencil], *, wrap: bool = False) -> Indices:
    """Sorted flat indices. With `wrap`, what crosses a seamless border comes in on the other side."""
    found = []
    for stencil in stencils:
        y, x = np.nonzero(stencil.mask)
        x, y = x + stencil.x, y + stencil.y
        if wrap and wall.settings.seamless_x:
            x %= wall.width
        if wrap and wall.settings.seamless_y:
            y %= wall.height
        found.append((y * wall.width + x)[(x >= 0) & (x < wall.width) & (y >= 0) & (y < wall.height)])
    return wall.canvas.distinct(*found)


def box_between(start: Point, end: Point) -> Box:
    (x0, x1), (y0, y1) = (sorted((floor(a), floor(b))) for a, b in zip(start, end, strict=True))
    return x0, y0, x1 + 1, y1 + 1


def rectangle(box: Box) -> Stencil:
    x0, y0, x1, y1 = box
    return Stencil(x0, y0, np.ones((y1 - y0, x1 - x0), np.bool_))


def ellipse(box: Box) -> Stencil:
    x0, y0, x1, y1 = box
    x, y = ((np.arange(1 - side, side, 2) / side) ** 2 for side in (x1 - x0, y1 - y0))
    # Measured from the middle row and column, so that even a narrow ellipse touches its whole box.
    return Stencil(x0, y0, x - x.min() <= 1 - (y - y.min())[:, None])


def stroke(start: Point, end: Point, courses: float, aspect: float, *, square: bool = False) -> Stencil:
    """A brush `courses` cells high, swept along a line. `aspect` is a cell's width over its height.

    Every cell that the line itself passes is included, so the thinnest brush leaves no gap.
    """
    radius_y = courses / 2
    radius_x = radius_y / aspect
    x0, y0, x1, y1 = box_between(start, end)
    x0, y0 = x0 - ceil(radius_x), y0 - ceil(radius_y)
    x = np.arange(x0, x1 + ceil(radius_x)) + 0.5 - start[0]
    y = np.arange(y0, y1 + ceil(radius_y))[:, None] + 0.5 - start[1]
    run_x, run_y = end[0] - start[0], end[1] - start[1]

    def swept_box(half_x: float, half_y: float) -> Mask:
        within_x = (x > min(run_x, 0) - half_x) & (x <= max(run_x, 0) + half_x)
        within_y = (y > min(run_y, 0) - half_y) & (y <= max(run_y, 0) + half_y)
        near = np.abs(x * run_y - y * run_x) <= half_x * abs(run_y) + half_y * abs(run_x) + 1e-9
        return np.asarray(within_x & within_y & near)

    if courses <= 1:
        return Stencil(x0, y0, swept_box(0.5, 0.5))
    if square:
        return Stencil(x0, y0, swept_box(max(radius_x, 0.5), radius_y))
    length_squared = (run_x * aspect) ** 2 + run_y**2
    along = np.clip((x * run_x * aspect**2 + y * run_y) / max(length_squared, 1e-12), 0, 1)
    disc = ((x - along * run_x) * aspect) ** 2 + (y - along * run_y) ** 2 <= radius_y**2
    return Stencil(x0, y0, disc | swept_box(0.5, 0.5))


def cover(selected: Mask, width: int, height: int) -> Mask:
    """Stretch a picture over a grid: the cells of which at least half is selected, by exact area."""
    rows, columns = selected.shape
    band = max(1, 2**22 // max(columns, width))
    by_row = np.vstack([_spans(selected[y : y + band], width).astype(np.int32) for y in range(0, rows, band)])
    return np.ascontiguousarray(rows * columns <= 2 * _spans(by_row.T, height).T)


def _spans(values: Mask | np.ndarray[tuple[int, ...], np.dtype[np.int32]], count: int) -> Indices:
    """Sum each row over `count` equal spans, in units of 1 / count of an entry."""
    length = values.shape[1]
    whole, part = np.divmod(np.arange(count + 1) * length, count)
    running = np.zeros((len(values), length + 1), np.int32)
    np.cumsum(values, axis=1, out=running[:, 1:])
    upto = running[:, whole].astype(np.intp) * count + values[:, np.minimum(whole, length - 1)] * part
    return np.diff(upto, axis=1)
