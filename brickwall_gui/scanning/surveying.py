"""Taking the survey of a scan: outlining all its stones of one size, and judging which are sound."""

from dataclasses import replace

import numpy as np

from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.scanning import finding, outlines, picking, sighting
from brickwall_gui.scanning.joints import Cues, Evidence, Mask, blurred
from brickwall_gui.scanning.lighting import are_burnt
from brickwall_gui.scanning.maps import Maps, Report, part_of
from brickwall_gui.scanning.outlines import Points
from brickwall_gui.scanning.regions import Faces, Sizes, grown
from brickwall_gui.scanning.straightening import pixels_at
from brickwall_gui.scanning.survey import Grid, Survey

_LEAST_CLARITY = 0.72  # noise, gravel and the face of one stone come to 0.6 at most
_MANY_BRICKS, _EVEN_COURSES = 24, 1.25  # and the ratio of their heights, which chance does not reach
_BY_CHANCE = 8  # stones
_STONE_PIXELS = 24  # enough to find a stone by
_LEAST_SCALE = 0.5  # of the cues: thin joints between large stones need more
_LESSON_STONES = 22
_ENOUGH = 40  # stones to tell usual sizes from
_SNAP = 0.25  # of a stone: how far a side may move to its joint


def first_survey(maps: Maps, cues: Cues, seen: float | None, report: Report) -> tuple[float, Survey]:
    """The usual stone's short side in pixels of the cues, and the stones of that size.

    Of a photo, a glance has `seen` that side already, in its own pixels.
    """
    if seen is None:
        stone = finding.usual_stone(cues, part_of(report, 0, 0.4))
        return stone, _learnt_survey(maps, cues, stone, part_of(report, 0.4, 1))
    stone = seen * cues.shape[1] / maps.colour.width
    stone = float(np.clip(stone, finding.SMALLEST_STONE, finding.largest_stone(cues)))
    survey = _photo_survey(maps, cues, stone, part_of(report, 0, 0.7))
    if has_joints(survey):
        return stone, survey
    other_stone = finding.usual_stone(cues, part_of(report, 0.7, 0.85))
    other = _learnt_survey(maps, cues, other_stone, part_of(report, 0.85, 1))
    return (other_stone, other) if _is_better(other, survey) else (stone, survey)


def take_survey(maps: Maps, cues: Cues, stone: float, report: Report) -> Survey:
    """Find the stones whose short side is about `stone` pixels of the cues.

    A photo that is unlike all that the network knows may still teach what its own joints look like.
    """
    if not maps.is_photo:
        return _learnt_survey(maps, cues, stone, report)
    survey = _photo_survey(maps, cues, stone, part_of(report, 0, 0.7))
    if has_joints(survey):
        return survey
    other = _learnt_survey(maps, cues, stone, part_of(report, 0.7, 1))
    return other if _is_better(other, survey) else survey


def has_joints(survey: Survey) -> bool:
    """Whether clear stones cover much of the picture, or else many of one height lie level."""
    if survey.clarity >= _LEAST_CLARITY:
        return True
    corners = survey.corners[survey.kept]
    if len(corners) < _MANY_BRICKS:
        return False
    low, high = np.percentile(outlines.sizes(corners)[1], [15, 85])
    return bool(high < _EVEN_COURSES * low and np.median(np.abs(np.angle(corners @ [-1, 1, 1, -1]))) < 0.05)


def _is_better(learnt: Survey, seen: Survey) -> bool:
    """By far, for learning alone does not tell a door's panels from stones."""
    return has_joints(learnt) and bool(learnt.kept.sum() > 2 * seen.kept.sum() + _BY_CHANCE)


def _learnt_survey(maps: Maps, cues: Cues, stone: float, report: Report) -> Survey:
    shrink = min(1.0, max(_STONE_PIXELS / stone, _LEAST_SCALE))
    height, width = (max(8, round(length * shrink)) for length in cues.shape)
    stone *= shrink
    grid, (x, y) = _grid(maps, (width, height), stone)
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


def _grid(maps: Maps, size: tuple[int, int], stone: float) -> tuple[Grid, tuple[int, int]]:
    """A grid of this size, and its margins across and down."""
    width, height = size
    x, y = round(min(2.5 * stone, width / 2)) * maps.tiles[0], round(min(stone, height / 2)) * maps.tiles[1]
    return Grid(complex(width / maps.colour.width, height / maps.colour.height), complex(x, y), stone), (x, y)


def _photo_survey(maps: Maps, cues: Cues, stone: float, report: Report) -> Survey:
    scan_stone = stone * maps.colour.width / cues.shape[1]
    stone = sighting.grid_stone(scan_stone, maps.colour.size)
    colour = sighting.scaled(maps.colour, stone / scan_stone)
    grid, margin = _grid(maps, colour.size, stone)
    report(0.1)
    sight = sighting.study(colour, margin, stone, part_of(report, 0.1, 0.8))
    report(0.8)
    corners, cells, faces, odds = picking.stones_in(sight, stone)
    report(0.9)
    jointness, none = 3.5 * np.maximum(sight.joint, sight.mortar) - 1, np.zeros(len(corners), np.bool_)
    survey = Survey(maps, grid, jointness, cells, faces > 0, grid.to_scan(corners), none, none)
    if not len(corners):
        return survey
    shown = _are_shown(survey, corners) & picking.are_on_masonry(sight, corners)
    whole = shown & _are_whole(survey, faces, corners)
    # In rough stone few are beyond doubt, and there it is enough to be likelier true than false.
    least = np.clip(np.quantile(odds[whole], 0.2), picking.EVEN_ODDS, 0) if whole.any() else 0
    return replace(survey, kept=whole & (odds >= least), shown=shown)


def _are_shown(survey: Survey, corners: Points) -> Mask:
    """Not a second copy in the margin."""
    middles, (width, height) = survey.grid.to_scan(corners.mean(1)), survey.maps.colour.size
    shown: Mask = (middles.real // width == 0) & (middles.imag // height == 0)
    return shown


def _outlined(survey: Survey, faces: Faces) -> Survey:
    grid = survey.grid
    corners = outlines.corners_of(outlines.boxes_of(survey.cells, len(faces.area)))
    smooth = blurred(survey.jointness, max(3, grid.stone / 12))
    corners, sides = outlines.snapped(corners, smooth, _SNAP * grid.stone)
    if grid.stone > 1.2 * _STONE_PIXELS:  # then those steps were wider than a thin joint
        corners = outlines.snapped(corners, survey.jointness, _SNAP * grid.stone / 4)[0]
    joint = max(float(np.median(sides)), 0.1)
    shown = _are_shown(survey, corners)
    sound = _are_sound(faces, corners, sides / joint, outlines.clearest_lines(corners, smooth)[0] / joint)
    survey = replace(
        survey,
        corners=grid.to_scan(corners),
        kept=shown & sound & _are_whole(survey, faces.labels, corners),
        shown=shown,
    )
    # Among a few large blocks no size is usual, so two with a thin joint may have run together.
    for _ in range(2 * (0 < survey.kept.sum() < _ENOUGH and joint > 1.2)):
        stones = np.flatnonzero(survey.kept)
        clearness, ends = outlines.clearest_lines(grid.from_scan(survey.corners[stones]), survey.jointness)
        clear = clearness > 0.38 * joint + 0.62 * max(float(np.median(clearness)), 0)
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
        is_large = (area > np.median(area)) & (weakest > 0.6)  # with clear joints, it need not be usual
        odds += 1.5 * np.log(usual / np.minimum(area / np.median(area), 1)) * ~is_large
    sound: Mask = odds >= min(-1.2, float(np.quantile(odds, 0.35)))  # in rubble, few stones are beyond doubt
    sound &= (area > 0.15 * finding.median(area, area)) & (turn < 0.15 + 3 * np.median(turn))
    return sound


def _are_whole(survey: Survey, faces: Integers, corners: Points) -> Mask:
    """Not cut off by the picture's border, nor by a transparent part, nor burnt out."""
    height, width = survey.cells.shape
    sides = (corners + np.roll(corners, 1, 1)) / 2
    room = np.minimum(np.minimum(sides.real, width - sides.real), np.minimum(sides.imag, height - sides.imag))
    whole: Mask = room.min(1) > max(1.5, 0.06 * survey.grid.stone)
    edge = np.concatenate([faces[0], faces[-1], faces[:, 0], faces[:, -1]])
    whole[edge[edge > 0] - 1] = False
    if survey.maps.alpha is not None:
        shares = np.linspace(0.03, 0.97, 7)
        points = survey.grid.to_scan(outlines.inside(corners, shares, shares[:, None]))
        whole &= pixels_at(np.asarray(survey.maps.alpha), points).min((1, 2)) > 127
    if survey.maps.is_photo:
        whole &= ~are_burnt(survey.maps.colour, survey.grid.to_scan(corners))
    return whole
