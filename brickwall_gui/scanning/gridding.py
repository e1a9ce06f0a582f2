"""Stones from what the artist marks, where none are found: a grid over the courses, or one stone.

Both give level courses. Those teach what a joint looks like, and each course is then cut where it looks so.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.scanning import network, outlines, sighting
from brickwall_gui.scanning.joints import Mask, blurred, resized
from brickwall_gui.scanning.maps import Maps
from brickwall_gui.scanning.outlines import Points
from brickwall_gui.scanning.slanting import Slant, slant_of
from brickwall_gui.scanning.survey import Box, Grid, Survey

_LEAST_STONE = 6  # pixels of the scan
_MOST_STONES = 110  # along its longer side
_COURSE = 24  # pixels that a course is reduced to
_LEAST_PIXELS, _MOST_PIXELS = 512, 1536  # a side; thin joints between large stones need that many
_USUAL_COURSES = 12  # where the picture shows no rhythm
_BRICK_ASPECT = 3
_RIM = 2  # pixels: what is taken for joint, on either side of a line
_SNAP = 0.2  # of a course: how far a side may move to its joint
_SURELY_WALL = 0.6  # a chance
_SHARES = np.linspace(0.1, 0.9, 5)  # where a stone is sampled
_SAMPLES = 20000


class _Spacing(NamedTuple):
    """How far apart joints may be, in the usual distance."""

    least: float
    most: float
    stiffness: float  # the cost of a squared logarithm, in standard deviations of the evidence


_BEDS = _Spacing(0.7, 1.4, 25)
_HEADS = _Spacing(0.35, 1.8, 1.2)
_GRID_PULL = 0.4  # the evidence that a line of the grid is by itself
_JOINT_COST = 1.0  # in those standard deviations, so that no joint is made of nothing


def least_stone(maps: Maps) -> float:
    """The shortest side that a stone can have, in pixels."""
    return max(_LEAST_STONE, max(maps.colour.size) / _MOST_STONES)


def gridded(maps: Maps, box: Box, courses: int, across: int, *, snap: bool = True) -> Survey:
    """An even running bond over a box. With `snap`, its lines move to the joints that are there."""
    courses, across = _possible(maps, box, courses, across)
    canvas = _Canvas(maps, box.height / courses, levelled=snap)
    box = canvas.reduced(box)
    beds, length = np.linspace(box.top, box.bottom, courses + 1), box.width / across
    if snap:
        course, rows = box.height / courses, np.arange(canvas.shape[0])
        near = rows[(rows > box.top - course / 3) & (rows < box.bottom + course / 3)]
        evidence = _standard(canvas.level_lines()[near]) + _GRID_PULL * np.cos(
            2 * np.pi * (near - box.top) / course
        )
        lines = near[_chain(evidence + _JOINT_COST, course, _BEDS)] + 0.5
        return canvas.coursed(lines if len(lines) > 1 else beds, box, length)
    heads = [
        box.left + length * np.arange(row % 2 / 2 * (across > 1), across + 0.25) for row in range(courses)
    ]
    return canvas.survey(_boxes(beds, heads))


def from_one_stone(maps: Maps, stone: Box) -> Survey:
    """The courses above and below a stone, cut into stones of about its length."""
    canvas = _Canvas(maps, stone.height, levelled=True)
    stone, (rows, columns) = canvas.reduced(stone), canvas.shape
    like_its_rim = canvas.jointness(stone.corners[None]).mean(1)
    evidence = _standard(like_its_rim) + _standard(canvas.level_lines())
    top, bottom = int(stone.top), min(int(stone.bottom), rows - 1)
    above = top - _chain(evidence[top::-1], stone.height, _BEDS, anchored=True)
    below = bottom + _chain(evidence[bottom:], stone.height, _BEDS, anchored=True)
    beds = np.concatenate([above[::-1], below]) + 0.5
    return canvas.coursed(beds, Box(0, 0, columns, rows), stone.width)


def outlined(maps: Maps, corners: Points) -> Survey:
    """The survey of just these stones."""
    canvas = _Canvas(maps, float(np.median(outlines.sizes(corners)[1])))
    return canvas.survey(canvas.grid.from_scan(corners))


def guessed_counts(maps: Maps, box: Box) -> tuple[int, int]:
    """The courses in a box, by the rhythm of its level lines, and the bricks along one."""
    part = maps.colour.convert("L").crop(box)
    size = min(part.width, 256), min(part.height, _MOST_PIXELS)
    lines = np.abs(np.diff(np.asarray(part.resize(size, Image.Resampling.BOX), np.float32), axis=0)).mean(1)
    lines -= ndimage.uniform_filter1d(lines, max(len(lines) // 4, 1))
    lines = ndimage.gaussian_filter1d(lines, max(len(lines) / 400, 1))
    echo = np.correlate(lines, lines, "full")[len(lines) - 1 :][: len(lines) * 2 // 3]
    peaks = np.flatnonzero(
        (echo[1:-1] > echo[:-2]) & (echo[1:-1] >= echo[2:]) & (echo[1:-1] > 0.15 * echo[0])
    )
    courses = _USUAL_COURSES
    if len(peaks):  # every multiple of a course echoes too, so the first strong one is taken
        courses = round(len(lines) / (1 + peaks[(echo[1 + peaks] > 0.6 * echo[1 + peaks].max()).argmax()]))
    return _possible(maps, box, courses, round(box.width * courses / box.height / _BRICK_ASPECT))


def _possible(maps: Maps, box: Box, courses: int, across: int) -> tuple[int, int]:
    least = least_stone(maps)
    return max(min(courses, int(box.height // least)), 1), max(min(across, int(box.width // least)), 1)


class _Canvas:
    """A scan reduced to suit its courses. Places are in its pixels, less any slant if `levelled`."""

    def __init__(self, maps: Maps, course: float, *, levelled: bool = False) -> None:
        side = max(maps.colour.size)
        scale = min(1, max(_COURSE / course, _LEAST_PIXELS / side), _MOST_PIXELS / side)
        width, height = (max(round(side * scale), 8) for side in maps.colour.size)
        self._maps, self._course, self.shape = maps, course * scale, (height, width)
        self.grid = Grid(complex(width / maps.colour.width, height / maps.colour.height), 0j, self._course)
        colour = np.asarray(maps.colour.resize((width, height), Image.Resampling.BOX), np.float32)
        planes = [*np.log(colour.transpose(2, 0, 1) + 12)]
        if maps.height is not None:
            planes.append(np.asarray(maps.height.resize((width, height), Image.Resampling.BOX)))
        details = [plane - blurred(plane, self._course + 2) for plane in planes]
        sight = network.look(sighting.scaled(maps.colour, min(sighting.STONE_PIXELS / course, scale)))
        *seen, self._masonry = (resized(plane, (width, height)) for plane in sight)
        details += seen
        self._slant = Slant(0, 0, self.shape)
        if levelled:
            self._slant = slant_of(details[1], self._course)
            details = [self._slant.levelled(plane) for plane in details]
        self._light = details[1]
        # Mortar may be paler here and darker there, so the size of the difference counts too.
        thin = blurred(self._light, 3) - blurred(self._light, 4 * _RIM + 1)
        self._features = np.array([*details, np.abs(self._light), thin, blurred(np.abs(thin), 3)])

    def reduced(self, box: Box) -> Box:
        ends = self.grid.from_scan(box.corners[::2])
        box = Box.between(*(ends - 1j * self._slant.drop(ends.mean(keepdims=True))))
        top = min(max(box.top, 0), max(self.shape[0] - box.height, 0))
        return box._replace(top=top, bottom=top + box.height)

    def level_lines(self) -> Floats:
        """For each row, how much edge runs along it."""
        edges = np.abs(np.gradient(blurred(self._light, (1, self._course)), axis=0)).mean(1)
        lines: Floats = ndimage.gaussian_filter1d(edges, 0.1 * min(self._course, _COURSE))
        return lines

    def jointness(self, corners: Points, rims: Mask | None = None) -> Floats:
        """0 on faces and 1 in joints: the mix of features that best tells the rims of these outlines."""
        cells = self._cells(corners)
        rims = self._rims(cells) if rims is None else rims
        known = np.flatnonzero((cells > 0) | rims)
        known = known[:: len(known) // _SAMPLES | 1]
        samples, is_rim = self._features.reshape(len(self._features), -1)[:, known], rims.flat[known]
        if is_rim.all() or not is_rim.any():
            return np.zeros(self.shape, np.float32)
        face = samples[:, ~is_rim].mean(1)
        contrast, spread = samples[:, is_rim].mean(1) - face, np.cov(samples)
        weights = np.linalg.solve(spread + np.diag(0.02 * spread.diagonal() + 1e-6), contrast)
        weights /= max(float(weights @ contrast), 1e-6)
        jointness: Floats = np.tensordot(weights, self._features, 1) - weights @ face
        return jointness.clip(-1, 2.5).astype(np.float32)

    def coursed(self, beds: Floats, box: Box, length: float) -> Survey:
        """Stones of about this length between these lines, within a box."""
        strips = _boxes(beds, [np.array([box.left, box.right])] * (len(beds) - 1))
        from_bed = np.abs(np.arange(self.shape[0])[:, None] + 0.5 - beds).min(1)
        in_beds = (from_bed < _RIM)[:, None] & (self._cells(strips) > 0)
        jointness, heads, left = self.jointness(strips, in_beds), [], int(box.left)
        for top, bottom in pairwise(beds):
            clear = 0.2 * (bottom - top)  # of the bed joints
            face = jointness[int(top + clear) : int(bottom - clear) + 1, left : int(box.right) + 1]
            evidence = _standard(ndimage.gaussian_filter1d(face.mean(0), _RIM / 2))
            joints = left + 0.5 + _chain(evidence - _JOINT_COST, length, _HEADS)
            heads.append(joints if len(joints) > 1 and box.width > 1.5 * length else np.array(box[::2]))
        corners = outlines.snapped(_boxes(beds, heads), blurred(jointness, 3), _SNAP * self._course)[0]
        return outlined(self._maps, self.grid.to_scan(corners + 1j * self._slant.drop(corners)))

    def survey(self, corners: Points) -> Survey:
        jointness = self.jointness(corners)
        cells, every = self._cells(corners), np.ones(len(corners), np.bool_)
        faces = (cells > 0) & ~self._rims(cells)
        beyond = np.maximum(-corners.imag, corners.imag - self.shape[0])  # a slant may lead off the picture
        whole = beyond.max(1) < _SNAP * self._course + 1
        masonry = outlines.read(self._masonry, outlines.inside(corners, _SHARES, _SHARES[:, None])).min(
            (1, 2)
        )
        if np.quantile(masonry, 0.6) > _SURELY_WALL:  # or this wall is unlike any that the network knows
            whole &= masonry > 1 - _SURELY_WALL
        survey = Survey(
            self._maps, self.grid, jointness, cells, faces, self.grid.to_scan(corners), whole, every
        )
        return survey.without_hidden()

    def _cells(self, corners: Points) -> Integers:
        cells = Image.new("I", self.shape[::-1])
        for number, outline in enumerate(corners.tolist(), 1):
            ImageDraw.Draw(cells).polygon([(at.real, at.imag) for at in outline], number)
        return np.asarray(cells)

    def _rims(self, cells: Integers) -> Mask:
        side = 2 * _RIM + 1
        rims: Mask = ndimage.minimum_filter(cells, side) != ndimage.maximum_filter(cells, side)
        return rims


def _boxes(beds: Floats, heads: Sequence[Floats]) -> Points:
    """The outlines between level lines, and in each course between its own upright ones."""
    return np.array(
        [
            Box(left, top, right, bottom).corners
            for (top, bottom), joints in zip(pairwise(beds), heads, strict=True)
            for left, right in pairwise(joints)
        ]
    )


def _standard(values: Floats) -> Floats:
    standard: Floats = (values - values.mean()) / (values.std() + 1e-6)
    return standard


def _chain(evidence: Floats, usual: float, spacing: _Spacing, *, anchored: bool = False) -> Integers:
    """The joints along a line that have the most evidence, at about the usual distance (Viterbi).

    An `anchored` chain starts at 0. Otherwise it may start, as it may end, within a distance of the border.
    """
    steps = np.arange(max(int(spacing.least * usual), 1), int(spacing.most * usual) + 2)
    costs = spacing.stiffness * np.log(steps / usual) ** 2
    best, before = np.full(len(evidence), -np.inf), np.full(len(evidence), -1)
    starts = 1 if anchored else int(usual) + 1
    best[:starts] = evidence[:starts]
    for place in range(steps[0], len(evidence)):
        reachable = place + 1 - steps[0]
        scores = best[place - steps[:reachable]] - costs[:reachable] + evidence[place]
        if scores.max() > best[place]:
            best[place], before[place] = scores.max(), place - steps[scores.argmax()]
    first_end = max(len(evidence) - int(usual) - 1, 0)
    chain = [first_end + int(best[first_end:].argmax())]
    while before[chain[-1]] >= 0:
        chain.append(int(before[chain[-1]]))
    return np.array(chain[::-1])
