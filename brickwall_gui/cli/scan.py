"""`brickwall scan`: a material from a scanned wall, with the stones as they are found."""

import sys
from argparse import Namespace

import numpy as np

from brickwall_gui.errors import BadInput, one_line
from brickwall_gui.files.scans import storing
from brickwall_gui.files.scans.importing import open_scan
from brickwall_gui.files.scans.matching import listed
from brickwall_gui.files.scans.origins import correctable_material
from brickwall_gui.scanning import gridding, measures, perspective
from brickwall_gui.scanning.survey import Box, Survey

_FEW_STONES = 4


def write_material(options: Namespace) -> None:
    if options.out.suffix.lower() != storing.SUFFIX:
        raise BadInput(f"--out: a material's name ends in {storing.SUFFIX}")
    low, high = measures.WIDTH_RANGE_MM
    if options.width is not None and not low <= options.width <= high:
        raise BadInput(f"--width: a scan is {low:g} to {high:g} mm wide; a bare number is millimetres")
    corners = np.array(options.corners) if options.corners else None
    opened = open_scan(options.picture, lambda share: None, corners=corners)
    survey = opened.survey
    if not opened.has_joints:
        survey, trouble = _best_effort(survey)
        advice = "correct the stones in the editor"
        print(one_line(f"brickwall: {options.picture}: {trouble}; {advice}"), file=sys.stderr)
    width_mm = options.width or measures.guessed_width_mm(survey)
    size = opened.photo.colour.size
    is_cropped_unasked = corners is None and not perspective.is_whole(opened.corners, size)
    if options.width and is_cropped_unasked:  # then the width given is the whole picture's
        width_mm = max(round(width_mm * perspective.flat_size(opened.corners, size)[0] / size[0]), low)
    material = correctable_material(survey, options.out.stem[:80], width_mm, lambda share: None)
    storing.save(material, options.out)
    scan, laying = material.scan, material.laying
    assert scan and laying
    files = opened.files
    print(one_line(f"{options.out}: {len(scan.donors)} stones from {', '.join(files.sources)}"))
    width = f"{width_mm:g} mm wide" + ("" if options.width else " (a guess; see --width)")
    brick = f"{laying.cell_width_mm:g}x{laying.cell_height_mm:g}"
    manner = f"--coursing {laying.coursing:g} --variation {laying.variation:g}"
    print(f"{width}; suits --brick {brick} {manner}" + (f" --bond {scan.bond}" if scan.bond else ""))
    if is_cropped_unasked:
        pixels = ",".join(f"{at.real:.0f},{at.imag:.0f}" for at in opened.corners * opened.reduction)
        print(f"cropped to the wall: --corners {pixels}")
    for role in files.sources:
        print(one_line(f"{role}: {files.describe(role)}"))
    if files.left_out:
        print(one_line(f"left out: {listed(files.left_out)}"))


def _best_effort(survey: Survey) -> tuple[Survey, str]:
    """The stones to take from a picture without clear joints, and what to say of them."""
    if survey.kept.sum() >= _FEW_STONES:
        return survey, "its joints are unclear"
    whole = Box(0, 0, *survey.maps.colour.size)
    grid = gridding.gridded(survey.maps, whole, *gridding.guessed_counts(survey.maps, whole))
    return grid, "found no joints, so it is cut by a grid"
