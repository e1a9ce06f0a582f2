"""The first steps of an import, which the dialog and the command share."""

from pathlib import Path
from typing import NamedTuple

from brickwall_gui.errors import BadInput
from brickwall_gui.files.scans.loading import Decoder, Source
from brickwall_gui.files.scans.matching import MapSet, find_walls, listed, match, with_file
from brickwall_gui.files.scans.sets import open_download
from brickwall_gui.scanning import perspective
from brickwall_gui.scanning.framing import framed
from brickwall_gui.scanning.joints import Cues
from brickwall_gui.scanning.maps import Maps, Report, part_of
from brickwall_gui.scanning.outlines import Points
from brickwall_gui.scanning.survey import Survey
from brickwall_gui.scanning.surveying import first_survey, has_joints

_READING = 0.25  # its share of the work


class Opened(NamedTuple):
    files: MapSet
    photo: Maps  # as decoded. The survey's maps are the part of it between the corners, seen squarely
    corners: Points  # in its pixels, clockwise from the top left
    cues: Cues
    stone: float  # the short side that was looked for, in pixels of the cues
    survey: Survey
    has_joints: bool
    reduction: float = 1.0  # pixels of the file for each of `photo`, as `open_scan` read it


def open_scan(path: Path, report: Report, *, any_wall: bool = False, corners: Points | None = None) -> Opened:
    """Read a picture, folder or zip, and find its stones. With `any_wall`, the first of several will do.

    These corners are pixels of the upright colour picture at its full size.
    """
    decoder = Decoder(open_download(path), part_of(report, 0, _READING))
    files, photo = read_set(decoder, any_wall=any_wall)
    size = decoder.full_sizes[files.sources["colour"].file]
    if corners is not None:
        _check(corners, size, files)
        corners = perspective.resized(corners, size, photo.colour.size)
    opened = _surveyed(files, photo, corners, part_of(report, _READING, 1))
    return opened._replace(reduction=size[0] / photo.colour.width)


def read_set(decoder: Decoder, *, any_wall: bool = False) -> tuple[MapSet, Maps]:
    walls, path = find_walls(decoder), decoder.download.path
    if len(walls) > 1 and not any_wall:
        raise BadInput(f"{path}: holds {len(walls)} walls; choose the colour picture of one: {listed(walls)}")
    files = match(decoder, walls[0])
    return files, decoder.maps(files.name, files.sources)


def reopen(
    files: MapSet, role: str, choice: Source | str | None, report: Report, corners: Points | None = None
) -> Opened:
    """Find the stones again with one map changed. Of a bare file, the pixels say how to read it.

    The corners are those of `Opened`. They do not hold for another colour picture.
    """
    decoder = Decoder(files.download, part_of(report, 0, _READING))
    if isinstance(choice, str):
        files = with_file(files, role, choice, decoder)
    else:
        others = {each: source for each, source in files.sources.items() if each != role}
        files = MapSet(files.download, others | ({role: choice} if choice else {}))
    photo = decoder.maps(files.name, files.sources)
    return _surveyed(files, photo, None if role == "colour" else corners, part_of(report, _READING, 1))


def with_corners(opened: Opened, corners: Points, report: Report) -> Opened:
    """Find the stones afresh between other corners."""
    return _surveyed(opened.files, opened.photo, corners, report)


def _check(corners: Points, size: tuple[int, int], files: MapSet) -> None:
    if fault := perspective.fault(corners, size):
        raise BadInput(f"{files.download.path}: {fault}")


def _surveyed(files: MapSet, photo: Maps, corners: Points | None, report: Report) -> Opened:
    size = photo.colour.size
    if corners is not None:
        _check(corners, size, files)
    if photo.is_photo:
        corners, maps, seen = framed(photo, corners, part_of(report, 0, 0.4))
    else:
        corners = perspective.whole(size) if corners is None else corners
        maps, seen = perspective.rectified(photo, corners), None
    cues = Cues.of(maps)
    stone, survey = first_survey(maps, cues, seen, part_of(report, 0.4 if seen else 0.1, 1))
    return Opened(files, photo, corners, cues, stone, survey, has_joints(survey))
