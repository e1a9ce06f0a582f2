"""`brickwall scan`: a material from a scanned wall, with the stones as they are found."""

import sys
from argparse import Namespace

import numpy as np

from brickwall_gui.errors import BadInput, one_line
from brickwall_gui.files.scans import storing
from brickwall_gui.files.scans.importing import open_scan
from brickwall_gui.files.scans.matching import listed
from brickwall_gui.scanning import measures
from brickwall_gui.scanning.atlas import make_material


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
        # Someone who brings a whole set of maps knows that it shows a wall, even if its joints are buried.
        if survey.maps.height is None or not survey.kept.any():
            raise BadInput(
                f"{options.picture}: found no joints; the editor offers it as a photo of brick faces"
            )
        print(
            one_line(f"brickwall: {options.picture}: its joints are unclear; check the stones in the editor"),
            file=sys.stderr,
        )
    width_mm = options.width or measures.guessed_width_mm(survey)
    material = make_material(survey, options.out.stem[:80], width_mm, lambda share: None)
    storing.save(material, options.out)
    scan, laying = material.scan, material.laying
    assert scan and laying
    files = opened.files
    print(one_line(f"{options.out}: {len(scan.donors)} stones from {', '.join(files.sources)}"))
    width = f"{width_mm:g} mm wide" + ("" if options.width else " (a guess; see --width)")
    brick = f"{laying.cell_width_mm:g}x{laying.cell_height_mm:g}"
    manner = f"--coursing {laying.coursing:g} --variation {laying.variation:g}"
    print(f"{width}; suits --brick {brick} {manner}" + (f" --bond {scan.bond}" if scan.bond else ""))
    for role in files.sources:
        print(one_line(f"{role}: {files.describe(role)}"))
    if files.left_out:
        print(one_line(f"left out: {listed(files.left_out)}"))
