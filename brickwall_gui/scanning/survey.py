"""The stones of a scan, as found and as the artist has corrected them. A correction makes a new survey."""

from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.scanning import outlines
from brickwall_gui.scanning.joints import Mask
from brickwall_gui.scanning.maps import Maps
from brickwall_gui.scanning.outlines import Points
from brickwall_gui.scanning.straightening import pixels_at

_Value = TypeVar("_Value", bound=np.generic)

_BY_EYE = 0.4  # of a stone: how far off an artist may put its corners
_HIDDEN_SAMPLES = np.linspace(0.03, 0.97, 13)  # close enough to catch a pipe


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def between(cls, corner: complex, opposite: complex) -> "Box":
        (left, right), (top, bottom) = (
            sorted([corner.real, opposite.real]),
            sorted([corner.imag, opposite.imag]),
        )
        return cls(left, top, right, bottom)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def corners(self) -> Points:
        left, top, right, bottom = self
        return np.array([left + 1j * top, right + 1j * top, right + 1j * bottom, left + 1j * bottom])

    def within(self, size: tuple[int, int]) -> "Box":
        """The part that lies on a picture."""
        return Box(*np.clip(self, 0, size * 2).tolist())


class Grid(NamedTuple):
    """The pixels that stones are found on: a smaller picture, with a margin where the scan tiles."""

    scale: complex  # its pixels for one of the scan's, across and down
    margin: complex
    stone: float  # the short side of the usual stone

    def from_scan(self, points: Points) -> Points:
        return points.real * self.scale.real + points.imag * (1j * self.scale.imag) + self.margin

    def to_scan(self, points: Points) -> Points:
        moved = points - self.margin
        return moved.real / self.scale.real + moved.imag * (1j / self.scale.imag)

    def without_margin(self, plane: NDArray[_Value]) -> NDArray[_Value]:
        x, y = int(self.margin.real), int(self.margin.imag)
        return plane[y : len(plane) - y, x : plane.shape[1] - x]


@dataclass(frozen=True)
class Survey:
    maps: Maps
    grid: Grid
    jointness: Floats  # on the grid, like the next two
    cells: Integers  # one more than the index of the stone that is nearest; 0 far from all
    faces: Mask  # surely stone
    corners: Points  # stones x 4, in pixels of the scan
    kept: Mask  # the stones to lay
    shown: Mask  # not a second copy in the margin, nor replaced by a correction

    @property
    def clarity(self) -> float:
        """The jointness of the outlines, by the root of the share that they cover: 1 and up for a wall."""
        if not self.kept.any():
            return 0.0
        corners = self.corners[self.kept]
        sides = corners + (np.roll(corners, 1, 1) - corners) * np.linspace(0.1, 0.9, 7)[:, None, None]
        alpha = self.maps.alpha
        area = np.prod(self.maps.colour.size) if alpha is None else np.count_nonzero(np.asarray(alpha))
        share = np.multiply(*outlines.sizes(corners)).sum() / area
        return float(outlines.read(self.jointness, self.grid.from_scan(sides)).mean() * np.sqrt(share))

    def stone_at(self, point: complex) -> int | None:
        """The smallest stone whose outline holds a point, also across a border that tiles."""
        for place in self._copies(point):
            sides = np.roll(self.corners, -1, 1) - self.corners
            holding = np.flatnonzero((((place - self.corners) * sides.conj()).imag >= 0).all(1) & self.shown)
            if len(holding):
                return int(holding[np.multiply(*outlines.sizes(self.corners[holding])).argmin()])
        return None

    def has_stone(self, box: Box) -> bool:
        """Whether a stone is kept that fills about this box."""
        astray = np.abs(self.corners[self.kept] - box.corners).mean(1)
        return bool((astray < _BY_EYE * min(box.width, box.height)).any())

    def toggled(self, point: complex) -> "Survey":
        """With the stone at a point dropped, or restored."""
        if (stone := self.stone_at(point)) is None:
            return self
        return replace(self, kept=self.kept ^ (np.arange(len(self.kept)) == stone))

    def stroked(self, start: complex, end: complex) -> "Survey":
        """A stroke from well inside one stone to well inside another joins them. Any other splits."""
        first, last = self._deep_in(start), self._deep_in(end)
        if first is not None and last is not None and first != last:
            crossed = {self._deep_in(point) for point in np.linspace(start, end, 40)} - {None}
            return self._joined([stone for stone in crossed if stone is not None])
        survey = self
        for stone in np.flatnonzero(self.shown):
            survey = survey.split(int(stone), start, end)
        return survey

    def boxed(self, corner: complex, opposite: complex) -> "Survey":
        """With a new stone, in place of those whose middles it covers."""
        size = np.array(self.maps.colour.size)[:, None]
        beyond = size * np.array(self.maps.tiles)[:, None] / 4
        ends = np.sort([[corner.real, opposite.real], [corner.imag, opposite.imag]])
        (left, right), (top, bottom) = ends.clip(-beyond, size + beyond)
        if min(right - left, bottom - top) < 6:
            return self
        middles = self.corners.mean(1)
        covered = (
            (left < middles.real) & (middles.real < right) & (top < middles.imag) & (middles.imag < bottom)
        )
        return self._replaced(np.flatnonzero(covered).tolist(), [Box(left, top, right, bottom).corners])

    def struck_out(self, corner: complex, opposite: complex) -> "Survey":
        """With a box made transparent, so that no stone is found there again either."""
        alpha = self.maps.alpha.copy() if self.maps.alpha else Image.new("L", self.maps.colour.size, 255)
        ImageDraw.Draw(alpha).rectangle(Box.between(corner, opposite), 0)
        return replace(self, maps=replace(self.maps, alpha=alpha)).without_hidden()

    def without_hidden(self) -> "Survey":
        """With the stones dropped that reach into a transparent part."""
        if self.maps.alpha is None:
            return self
        points = outlines.inside(self.corners, _HIDDEN_SAMPLES, _HIDDEN_SAMPLES[:, None])
        return replace(
            self, kept=self.kept & (pixels_at(np.asarray(self.maps.alpha), points) > 127).all((1, 2))
        )

    def _copies(self, point: complex) -> list[complex]:
        (width, height), (across, down) = self.maps.colour.size, self.maps.tiles
        steps = [(x, y) for x in (0, -1, 1)[: 1 + 2 * across] for y in (0, -1, 1)[: 1 + 2 * down]]
        return [point + complex(x * width, y * height) for x, y in steps]

    def _deep_in(self, point: complex) -> int | None:
        middles = self.corners.mean(1, keepdims=True)
        return replace(self, corners=middles + 0.7 * (self.corners - middles)).stone_at(point)

    def _joined(self, stones: list[int]) -> "Survey":
        corners = self.corners[stones]
        nearest = [
            min(self._copies(middle), key=lambda copy: abs(copy - corners[0, 0]))
            for middle in corners.mean(1)
        ]
        corners = corners + (np.array(nearest) - corners.mean(1))[:, None]
        axis = np.exp(1j * np.angle((corners[:, 1] - corners[:, 0] + corners[:, 2] - corners[:, 3]).sum()))
        points = corners.ravel() / axis
        box = Box(points.real.min(), points.imag.min(), points.real.max(), points.imag.max())
        return self._replaced(stones, [box.corners * axis])

    def split(self, stone: int, start: complex, end: complex) -> "Survey":
        """In two, if the stroke runs over most of the way between two opposite sides."""
        for turn in (0, 1):
            a, b, c, d = np.roll(self.corners[stone], -turn)
            (first, begins), (second, ends) = _crossing(a, b, start, end), _crossing(d, c, start, end)
            covered = min(max(begins, ends), 1) - max(min(begins, ends), 0)
            if 0.08 < first < 0.92 and 0.08 < second < 0.92 and covered > 0.6 * abs(ends - begins):
                upper, lower = a + (b - a) * first, d + (c - d) * second
                halves = [np.roll([a, upper, lower, d], turn), np.roll([upper, b, c, lower], turn)]
                return self._replaced([stone], halves)
        return self

    def _replaced(self, old: list[int], new: list[Points]) -> "Survey":
        cells = Image.fromarray(np.where(np.isin(self.cells - 1, old), 0, self.cells).astype(np.int32))
        for number, corners in enumerate(new, len(self.kept) + 1):
            ImageDraw.Draw(cells).polygon([(at.real, at.imag) for at in self.grid.from_scan(corners)], number)
        stays, added = ~np.isin(np.arange(len(self.kept)), old), np.ones(len(new), np.bool_)
        return replace(
            self,
            cells=np.asarray(cells),
            corners=np.concatenate([self.corners, new]),
            kept=np.concatenate([self.kept & stays, added]),
            shown=np.concatenate([self.shown & stays, added]),
        )


def _crossing(a: complex, b: complex, start: complex, end: complex) -> tuple[float, float]:
    """Where two lines meet, as a share of the way from a to b, and from start to end."""
    side, stroke = b - a, end - start
    cross = (side * stroke.conjugate()).imag
    if abs(cross) < 1e-9:
        return -1, -1
    return ((start - a) * stroke.conjugate()).imag / cross, ((start - a) * side.conjugate()).imag / cross
