"""The stones of a scan, as found and as the artist has corrected them. A correction makes a new survey."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw

from brickwall_gui.files.scans import finding, outlines
from brickwall_gui.files.scans.joints import Cues, Evidence, Mask, blurred
from brickwall_gui.files.scans.maps import Maps, Report
from brickwall_gui.files.scans.outlines import Points
from brickwall_gui.files.scans.regions import Faces, Sizes, grown
from brickwall_gui.sampling.arrays import Floats, Integers

_STONE_PIXELS = 18  # enough to find a stone by
_LEAST_SCALE = 0.5  # of the cues: thin joints between large stones need more
_LESSON_STONES = 22
_ENOUGH = 40  # stones to tell usual sizes from
_SNAP = 0.25  # of a stone: how far a side may move to its joint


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
        area = np.prod(self.maps.colour.size) if alpha is None else np.count_nonzero(alpha)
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
        box = np.array([left + 1j * top, right + 1j * top, right + 1j * bottom, left + 1j * bottom])
        return self._replaced(np.flatnonzero(covered).tolist(), [box])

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
        left, right, top, bottom = points.real.min(), points.real.max(), points.imag.min(), points.imag.max()
        box = np.array([left + 1j * top, right + 1j * top, right + 1j * bottom, left + 1j * bottom])
        return self._replaced(stones, [box * axis])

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


def take_survey(maps: Maps, cues: Cues, stone: float, report: Report) -> Survey:
    """Find the stones whose short side is about `stone` pixels of the cues."""
    shrink = min(1.0, max(_STONE_PIXELS / stone, _LEAST_SCALE))
    height, width = (max(8, round(length * shrink)) for length in cues.shape)
    stone *= shrink
    x, y = round(min(2.5 * stone, width / 2)) * maps.tiles[0], round(min(stone, height / 2)) * maps.tiles[1]
    grid = Grid(complex(width / maps.colour.width, height / maps.colour.height), complex(x, y), stone)
    evidence = Evidence(cues.resized((width, height)).wrapped(x, y), stone)
    report(0.2)
    _, judge, _, faces = finding.learn(evidence.middle(_LESSON_STONES), 2)
    sizes = Sizes(faces.short, faces.long, faces.area * faces.lasting) if len(faces.area) >= _ENOUGH else None
    report(0.6)
    _, _, jointness, faces = finding.attempt(evidence, judge, sizes)
    report(0.8)
    cells, none = grown(faces.labels, 0.3 * stone), np.empty(0, np.bool_)
    survey = Survey(
        maps, grid, jointness.clip(-1, 2.5), cells, faces.labels > 0, np.empty((0, 4), complex), none, none
    )
    return _outlined(survey, faces) if len(faces.area) else survey


def _outlined(survey: Survey, faces: Faces) -> Survey:
    grid, (width, height) = survey.grid, survey.maps.colour.size
    corners = outlines.corners_of(outlines.boxes_of(survey.cells, len(faces.area)))
    smooth = blurred(survey.jointness, max(3, grid.stone / 12))
    corners, sides = outlines.snapped(corners, smooth, _SNAP * grid.stone)
    if grid.stone > 1.5 * _STONE_PIXELS:  # then those steps were wider than a thin joint
        corners = outlines.snapped(corners, survey.jointness, _SNAP * grid.stone / 4)[0]
    joint = max(float(np.median(sides)), 0.1)
    middles = grid.to_scan(corners.mean(1))
    shown = (middles.real // width == 0) & (middles.imag // height == 0)
    sound = _are_sound(faces, corners, sides / joint, outlines.clearest_lines(corners, smooth)[0] / joint)
    survey = replace(
        survey,
        corners=grid.to_scan(corners),
        kept=shown & sound & _are_whole(survey, faces, corners),
        shown=shown,
    )
    # Among a few large blocks no size is usual, so nothing has kept two with a thin joint from running together.
    for _ in range(2 * (0 < survey.kept.sum() < _ENOUGH and joint > 1.2)):
        stones = np.flatnonzero(survey.kept)
        clearness, ends = outlines.clearest_lines(grid.from_scan(survey.corners[stones]), survey.jointness)
        clear = clearness > 0.38 * joint + 0.62 * max(np.median(clearness), 0)
        clear &= np.abs((ends @ [-1, 1]).imag) > np.abs((ends @ [-1, 1]).real)  # level lines are bedding
        for stone, (start, end) in zip(stones[clear], grid.to_scan(ends[clear]), strict=True):
            survey = survey.split(int(stone), start, end)
    return survey


def _are_sound(faces: Faces, corners: Points, sides: Floats, across: Floats) -> Mask:
    """With a joint on every side and none across, of a usual size, and not askew.

    Jointness is in that of the usual joint. The weights are a logistic fit to which outlines were true stones
    in exports of the shipped materials.
    """
    weakest, next_weakest = np.minimum(np.sort(sides, 1).T[:2], 1)
    width, height = outlines.sizes(corners)
    area, turn = width * height, np.abs(np.angle(corners @ [-1, 1, 1, -1]))
    odds = 4.6 * weakest + 2.7 * next_weakest - 2.2 * across + 2.9 * np.log(np.median(faces.lasting))
    if len(area) >= 1.5 * _ENOUGH:
        usual = Sizes(width, height, area * faces.lasting).usualness(width, height).clip(0.01, 1)
        odds += 1.5 * np.log(usual / np.minimum(area / np.median(area), 1))
    sound: Mask = odds >= min(-1.2, float(np.quantile(odds, 0.35)))  # in rubble, few stones are beyond doubt
    return sound & (area > 0.15 * finding.median(area, area)) & (turn < 0.15 + 3 * np.median(turn))


def _are_whole(survey: Survey, faces: Faces, corners: Points) -> Mask:
    """Not cut off by the picture's border, nor by a transparent part."""
    height, width = survey.cells.shape
    sides = (corners + np.roll(corners, 1, 1)) / 2
    room = np.minimum(np.minimum(sides.real, width - sides.real), np.minimum(sides.imag, height - sides.imag))
    whole: Mask = room.min(1) > max(1.5, 0.06 * survey.grid.stone)
    edge = np.concatenate([faces.labels[0], faces.labels[-1], faces.labels[:, 0], faces.labels[:, -1]])
    whole[edge[edge > 0] - 1] = False
    if survey.maps.alpha is not None:
        shares = np.linspace(0.03, 0.97, 7)
        points = survey.grid.to_scan(outlines.inside(corners, shares, shares[:, None]))
        alpha = np.asarray(survey.maps.alpha)
        whole &= (
            alpha[points.imag.astype(int) % len(alpha), points.real.astype(int) % alpha.shape[1]].min((1, 2))
            > 127
        )
    return whole
