"""Fitting donors to stones: stretched a little, and beyond that spliced, so that the grain keeps its scale.

A stone that is too short for its donor shows the donor's two ends, faded into each other. A longer one starts
with its donor and goes on with lengths of similar ones, matched in tone. The same goes for its height,
up to a point: a stone of quite another height shows its donor enlarged or reduced.
"""

from typing import NamedTuple

import numpy as np

from brickwall_gui.masonry.distance import REACH_MM
from brickwall_gui.masonry.stones import FAR
from brickwall_gui.render.form.patch import Patch
from brickwall_gui.render.scans import texels
from brickwall_gui.render.scans.choice import Choice, quarry_of
from brickwall_gui.render.scans.outlines import on_donors
from brickwall_gui.sampling.arrays import Floats, Integers, saturate, smoothstep
from brickwall_gui.sampling.hashing import draws, scramble
from brickwall_gui.wall.materials.scans import MOST_DEEPENED, Scan

MOST_STRETCH = 1.3
_SPLICED_HEIGHTS = (0.7, 1.5)  # of the donor's; past these, strips would repeat or only joints remain
_END = 0.68  # the most of a donor that an end shows
_MIDDLE = 0.35  # and a length between the ends
_FADE = 0.13


class _Run(NamedTuple):
    """How stones are made up along one axis. Lengths are in those of their donors."""

    length: Floats
    end: Floats
    middle: Floats
    seams: Floats

    @classmethod
    def of(cls, ratio: Floats) -> "_Run":
        """`ratio` is the stone's length over its donor's. What is spliced anyway is stretched less."""
        spliced = np.abs(np.log(ratio)) > np.log(MOST_STRETCH)
        length = np.where(ratio > 1, ratio - np.minimum(ratio / 6, 0.27), 1.1 * ratio)
        length = np.where(spliced, length, 1).astype(np.float32)
        end = np.minimum(length / 2, _END)
        middles = np.ceil((length - 2 * end) / _MIDDLE)
        middle = np.where(middles > 0, (length - 2 * end) / np.maximum(middles, 1), 1)
        return cls(length, end, middle.astype(np.float32), (middles + 1) * spliced)


class _Place(NamedTuple):
    """Where points are along such an axis."""

    run: _Run
    at: Floats
    part: Floats  # the length that shows most; the first end is 0
    other: Floats  # the one beyond the nearest seam
    share: Floats  # of that other, up to a half

    @classmethod
    def on(cls, run: _Run, place: Floats, waver: Floats) -> "_Place":
        at = place * run.length
        seam = np.minimum(np.rint((at - run.end) / run.middle), run.seams - 1).clip(0)
        fade = np.minimum(_FADE, 0.22 * run.length)
        after = smoothstep((at - run.end - seam * run.middle) / fade + waver + 0.5) * (run.seams > 0)
        past = after > 0.5
        return cls(run, at, seam + past, seam + ~past, np.minimum(after, 1 - after))

    def on_donor(self, points: Integers | slice, other: bool) -> tuple[Floats, Floats, Floats]:
        """The part, the share of the way along its donor, and 1 where it is not an end."""
        part, at = (self.other if other else self.part)[points], self.at[points]
        length, end, middle, seams = (field[points] for field in self.run)
        inner = ((part > 0) & (part < seams)).astype(np.float32)
        start = np.minimum(part, 1) * (length - 1)
        start += inner * (end + (part - 0.5) * middle - 0.5 - start)
        return part, at - start, inner


def fitted(patch: Patch, scan: Scan, choice: Choice) -> Floats:
    """The planes of `texels`, flat, for the patch's points."""
    table, spots, boxes = patch.stones.table, patch.stones.spots, quarry_of(scan).boxes[:, choice.donor]

    def gather(values: Floats) -> Floats:
        return patch.gather(values).ravel()

    along, down = spots.along.ravel().clip(-1, 1), spots.down.ravel().clip(-1, 1)
    size = np.maximum([table.right - table.left, table.bottom - table.top], 1e-3)
    if table.turn.any():
        is_square = True if patch.stones.to_outline is None else patch.stones.to_outline.ravel() == FAR
        np.copyto(along, _to_joints(along, gather(size[0] / 2), spots.to_head.ravel()), where=is_square)
        np.copyto(down, _to_joints(down, gather(size[1] / 2), spots.to_bed.ravel()), where=is_square)
    if choice.quarters.any():
        cosine, sine = (
            gather(np.array(turns, np.float32)[choice.quarters]) for turns in ([1, 0, -1, 0], [0, 1, 0, -1])
        )
        along, down = along * cosine + down * sine, down * cosine - along * sine
        size = np.where(choice.quarters & 1, size[::-1], size)
    along, down = (place.clip(-1, 1) for place in on_donors(patch, scan, choice.donor, along, down))
    u, v = along * 0.5 + 0.5, down * 0.5 + 0.5
    ratios = size / (boxes[2:] * scan.texel_mm)
    # A splice would crease a domed stone, so polygons stretch further first.
    spliced = (ratios * (ratios[1].clip(*_SPLICED_HEIGHTS) / ratios[1])) ** (
        1 - 0.45 * patch.material.polygonal
    )
    runs = [_Run.of(ratio) for ratio in spliced]
    x, y = gather(boxes[0]) + u * gather(boxes[2]), gather(boxes[1]) + v * gather(boxes[3])

    points = np.flatnonzero(gather(runs[0].seams + runs[1].seams) > 0)
    if len(points):
        splice = _Splice(patch, scan, choice, points, runs, u[points], v[points])
        x[points], y[points], shift = splice.places(slice(None), False, False)
        planes = texels.read(scan, x, y, patch.blur_mm)
        if shift is not None:
            planes[:, points] += shift
        splice.fade(planes, points)
    else:
        planes = texels.read(scan, x, y, patch.blur_mm)
    if scan.keeps_slopes:
        growth = np.sqrt(ratios.prod(0) / (runs[0].length * runs[1].length))
        planes[texels.HEIGHT] *= gather(np.minimum(growth, MOST_DEEPENED).astype(np.float32))
    return planes


def _to_joints(place: Floats, half: Floats, to_joint: Floats) -> Floats:
    """Places from -1 to 1 on stones that are not quite their rectangles, such as the wedges of an arch."""
    wider = (to_joint - half * (1 - np.abs(place))) * saturate(1 - to_joint * (1 / REACH_MM))
    moved: Floats = place * half / np.maximum(half + wider, 0.1 * half)
    return moved.clip(-1, 1)


class _Splice:
    """The points of a patch whose stones are made of several lengths."""

    def __init__(
        self,
        patch: Patch,
        scan: Scan,
        choice: Choice,
        points: Integers,
        runs: list[_Run],
        u: Floats,
        v: Floats,
    ) -> None:
        stone = patch.stones.index.take(points)
        self._scan, self._quarry, self._pixel_mm = scan, quarry_of(scan), patch.blur_mm
        self._donor, self._hashes = choice.donor.take(stone), patch.stones.table.hashes.take(stone)
        # No seam is a straight line.
        phase = 3 * patch.dice.v.take(stone)
        wavers = (
            0.35 * np.sin(6 * run.length.take(stone) * across + phase)
            for run, across in zip(runs[::-1], (v, u), strict=True)
        )
        self._x, self._y = (
            _Place.on(_Run(*(field.take(stone) for field in run)), place, waver)
            for run, place, waver in zip(runs, (u, v), wavers, strict=True)
        )

    def places(
        self, points: Integers | slice, other_x: bool, other_y: bool
    ) -> tuple[Floats, Floats, Floats | None]:
        """Places on the atlas, and what to add to the planes there to make a borrowed length match."""
        (column, u, inner_x), (row, v, inner_y) = (
            self._x.on_donor(points, other_x),
            self._y.on_donor(points, other_y),
        )
        own, quarry, shift = self._donor[points], self._quarry, None
        donor = own
        # Both ends of one donor would overlap on a longer stone, and its marks show twice.
        borrowed = (column > 0) & (self._x.run.length[points] > 1) | (row > 0) & (
            self._y.run.length[points] > 1
        )
        if borrowed.any():
            hashes = scramble(
                self._hashes[points] + (column + 64 * row).astype(np.uint32) * np.uint32(0x9E3779B9)
            )
            slide_x, slide_y = draws(hashes, 2) * 0.05
            u, v = u + slide_x * inner_x, v + slide_y * inner_y
            kin = quarry.kin.shape[1]
            turn = (self._hashes[points] % kin + (column + 3 * row).astype(np.uint32)) % kin
            donor = np.where(borrowed, quarry.kin[own, turn], own)
            shift = quarry.face[:, own] - quarry.face[:, donor]
            shift *= smoothstep(
                np.minimum(np.minimum(u, 1 - u), np.minimum(v, 1 - v)) * 8
            )  # not in the joints
            shift[texels.MORTAR] = 0
        left, top, width, height = quarry.boxes.take(donor, 1)
        return left + u.clip(0, 1) * width, top + v.clip(0, 1) * height, shift

    def fade(self, planes: Floats, points: Integers) -> None:
        """Mix in what lies beyond each seam, in place."""
        x, y = self._x.share, self._y.share
        steps = []
        for other_x, other_y, share in (
            (True, False, x * (1 - y)),
            (False, True, y * (1 - x)),
            (True, True, x * y),
        ):
            if len(near := np.flatnonzero(share)):
                across, down, shift = self.places(near, other_x, other_y)
                beyond = texels.read(self._scan, across, down, self._pixel_mm)
                if shift is not None:
                    beyond += shift
                steps.append((points[near], (beyond - planes[:, points[near]]) * share[near]))
        for mixed, step in steps:
            planes[:, mixed] += step
