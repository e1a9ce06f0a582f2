"""What the stones of a survey say about the wall: its real width, its brick size and its coursing."""

import numpy as np

from brickwall_gui.limits import CELL_MM_RANGE
from brickwall_gui.scanning.bonding import brickwork_of
from brickwall_gui.scanning.outlines import sizes
from brickwall_gui.scanning.shaping import Shaping, shaping_of
from brickwall_gui.scanning.survey import Survey
from brickwall_gui.wall.bonding.bonds import Bond, builtin_bonds
from brickwall_gui.wall.materials.material import Laying

WIDTH_RANGE_MM = (50.0, 50_000.0)
_COURSE_MM = 75.0  # of brickwork nearly everywhere
_SETT_MM = 110.0
_STONE_MM = 230.0  # the side of a square as large as a stone that a mason lifts
_BLOCK_MM = 380.0
_ENOUGH = 800  # stones to judge by


def guessed_width_mm(survey: Survey) -> float:
    """From the kind of masonry: even courses of long stones are bricks, many small squares are setts."""
    if not survey.kept.any():
        return 2000.0
    width, height = sizes(survey.corners[survey.kept])
    low, course, high = np.percentile(height, [20, 50, 80])
    aspect, side, even = (
        np.percentile(width / height, 75),
        np.median(np.sqrt(width * height)),
        high < 1.3 * low,
    )
    if (even and aspect > 1.7 and len(width) >= 40) or (even and aspect > 2.6):
        pixel_mm = _COURSE_MM / course
    elif aspect < 1.4 and len(width) > 150:
        pixel_mm = _SETT_MM / side
    else:
        pixel_mm = (_BLOCK_MM if len(width) < 40 and coursing(survey) > 0.7 else _STONE_MM) / side
    return float(np.clip(float(f"{pixel_mm * survey.maps.colour.width:.2g}"), *WIDTH_RANGE_MM))


def laying(survey: Survey, width_mm: float) -> Laying:
    """The usual stone, or a bond's stretcher, with its joints in whole millimetres; and how stones lie."""
    corners, pixel_mm = survey.corners[survey.kept], width_mm / survey.maps.colour.width
    sides = np.array(sizes(corners))
    usual = np.median(sides, 1)
    if brickwork := brickwork_of(corners):
        usual[0] = brickwork.stretcher
    usual *= shaping(survey).growth
    width, height = np.rint(usual * pixel_mm).clip(*CELL_MM_RANGE).tolist()
    low, high = np.percentile(np.log(sides[1]), [15, 85])
    variation = round(float(np.interp(high - low, [0.15, 0.6], [0.15, 0.7])) * 20) / 20
    return Laying(cell_width_mm=width, cell_height_mm=height, coursing=coursing(survey), variation=variation)


def shaping(survey: Survey) -> Shaping:
    corners = survey.corners[survey.kept]
    return Shaping() if brickwork_of(corners) else shaping_of(corners, coursing(survey))


def bond(survey: Survey) -> Bond | None:
    brickwork = brickwork_of(survey.corners[survey.kept])
    return builtin_bonds()[brickwork.bond] if brickwork else None


def taper(survey: Survey) -> float:
    """By how many pixels the two ends of the usual stone differ in height."""
    corners = survey.corners[survey.kept]
    return float(np.abs(np.abs(corners[:, 3] - corners[:, 0]) - np.abs(corners[:, 2] - corners[:, 1])).mean())


def coursing(survey: Survey) -> float:
    """The wall's setting that lays stones as these lie: 1 if each is level with the next along its course."""
    corners = survey.corners[survey.kept]
    some = corners[:: len(corners) // _ENOUGH + 1]
    height = sizes(some)[1][:, None]
    top, bottom = (np.abs(some[:, end, None] - corners[:, start]) for end, start in ((1, 0), (2, 3)))
    touching = np.minimum(top, bottom) < 0.3 * height
    level = np.maximum(top, bottom) < 0.3 * height
    share = level.any(1).sum() / max(touching.any(1).sum(), 1)
    return round(float(np.interp(share, [0.3, 0.9], [0.5, 1])) * 20) / 20
