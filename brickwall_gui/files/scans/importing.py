"""The first steps of an import, which the dialog and the command share."""

from pathlib import Path
from typing import NamedTuple

from brickwall_gui.files.scans.loading import read_maps
from brickwall_gui.files.scans.sets import find_set
from brickwall_gui.scanning import finding
from brickwall_gui.scanning.joints import Cues
from brickwall_gui.scanning.maps import Report
from brickwall_gui.scanning.survey import Survey
from brickwall_gui.scanning.surveying import take_survey

_LEAST_CLARITY = 0.72  # noise, gravel and the face of one stone come to 0.6 at most


class Opened(NamedTuple):
    cues: Cues
    stone: float  # the short side that was looked for, in pixels of the cues
    survey: Survey
    has_joints: bool


def open_scan(path: Path, report: Report) -> Opened:
    """Read a picture, folder or zip, and find its stones."""
    maps = read_maps(find_set(path), part_of(report, 0, 0.3))
    cues = Cues.of(maps)
    stone = finding.usual_stone(cues, part_of(report, 0.35, 0.6))
    survey = take_survey(maps, cues, stone, part_of(report, 0.6, 1))
    return Opened(cues, stone, survey, survey.clarity >= _LEAST_CLARITY)


def part_of(report: Report, start: float, end: float) -> Report:
    return lambda share: report(start + (end - start) * share)
