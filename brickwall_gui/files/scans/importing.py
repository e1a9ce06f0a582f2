"""The first steps of an import, which the dialog and the command share."""

from pathlib import Path
from typing import NamedTuple

from brickwall_gui.errors import BadInput
from brickwall_gui.files.scans.loading import Decoder, Source
from brickwall_gui.files.scans.matching import MapSet, find_walls, listed, match, with_file
from brickwall_gui.files.scans.sets import open_download
from brickwall_gui.scanning import finding
from brickwall_gui.scanning.joints import Cues
from brickwall_gui.scanning.maps import Maps, Report
from brickwall_gui.scanning.survey import Survey
from brickwall_gui.scanning.surveying import take_survey

_LEAST_CLARITY = 0.72  # noise, gravel and the face of one stone come to 0.6 at most
_READING = 0.3  # its share of the work


class Opened(NamedTuple):
    files: MapSet
    cues: Cues
    stone: float  # the short side that was looked for, in pixels of the cues
    survey: Survey
    has_joints: bool


def open_scan(path: Path, report: Report, *, any_wall: bool = False) -> Opened:
    """Read a picture, folder or zip, and find its stones. With `any_wall`, the first of several will do."""
    return _surveyed(*read_set(path, part_of(report, 0, _READING), any_wall=any_wall), report)


def read_set(path: Path, report: Report, *, any_wall: bool = False) -> tuple[MapSet, Maps]:
    decoder = Decoder(open_download(path), report)
    walls = find_walls(decoder)
    if len(walls) > 1 and not any_wall:
        raise BadInput(f"{path}: holds {len(walls)} walls; choose the colour picture of one: {listed(walls)}")
    files = match(decoder, walls[0])
    return files, decoder.maps(files.name, files.sources)


def reopen(files: MapSet, role: str, choice: Source | str | None, report: Report) -> Opened:
    """Find the stones again with one map changed. Of a bare file, the pixels say how to read it."""
    decoder = Decoder(files.download, part_of(report, 0, _READING))
    if isinstance(choice, str):
        files = with_file(files, role, choice, decoder)
    else:
        others = {each: source for each, source in files.sources.items() if each != role}
        files = MapSet(files.download, others | ({role: choice} if choice else {}))
    return _surveyed(files, decoder.maps(files.name, files.sources), report)


def part_of(report: Report, start: float, end: float) -> Report:
    return lambda share: report(start + (end - start) * share)


def _surveyed(files: MapSet, maps: Maps, report: Report) -> Opened:
    cues = Cues.of(maps)
    stone = finding.usual_stone(cues, part_of(report, 0.35, 0.6))
    survey = take_survey(maps, cues, stone, part_of(report, 0.6, 1))
    return Opened(files, cues, stone, survey, survey.clarity >= _LEAST_CLARITY)
