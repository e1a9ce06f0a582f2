"""Scans of round and polygonal stone, and of stone in many sizes."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest
import shapely
from msgspec.structs import asdict, replace

from brickwall_gui.files.scans.importing import open_scan
from brickwall_gui.masonry.plan import plan_of
from brickwall_gui.render import picture_size, render
from brickwall_gui.scanning.atlas import make_material
from brickwall_gui.wall.materials.material import builtin_materials
from tests.render.test_random_windows import assert_quarters_are_crops
from tests.scans.made import MAPS, clay, quietly, wall_of, write_set

SEAMLESS = {"seamless_x": True, "seamless_y": True}


def laid(material, side_mm=1800):
    laying = material.laying
    cells = round(side_mm / laying.cell_width_mm), round(side_mm / laying.cell_height_mm)
    return wall_of(material, cells, **asdict(laying), **SEAMLESS)


@cache
def scan_of(material, side_mm=1800):
    wall = laid(material, side_mm)
    size = picture_size(wall, 480)
    with TemporaryDirectory() as folder:
        survey = open_scan(write_set(Path(folder), render(wall, size, None, MAPS)), quietly).survey
    return make_material(survey, "Scanned", wall.size_mm[0], quietly)


def stone_areas(material):
    wall = laid(material, 6000)
    return shapely.area(plan_of(wall, (0, 0, *wall.size_mm)).shapes)


def test_pebbles_are_laid_as_polygons_and_in_less_mortar_than_as_squares():
    scanned = scan_of(builtin_materials()["river-stone"])
    assert scanned.polygonal > 0.7
    polygons, squares = (
        render(laid(each), (300, 300), None, ("mortar",))["mortar"].mean()
        for each in (scanned, replace(scanned, polygonal=0))
    )
    assert polygons < 0.95 * squares


def test_bricks_stay_square_and_whole():
    material = clay()[1]
    assert (material.polygonal, material.packing) == (0, 0)


def test_a_few_large_stones_among_small_ones_are_kept():
    granite = builtin_materials()["granite"]
    laying = replace(granite.laying, cell_width_mm=380, cell_height_mm=300, coursing=0.6)
    source = replace(granite, packing=0.6, polygonal=0.3, laying=laying)
    before, after = (np.percentile(stone_areas(each), [50, 98]) for each in (source, scan_of(source, 2800)))
    assert after[1] == pytest.approx(before[1], rel=0.25) and after[1] > 2.5 * after[0]


def test_windows_of_scanned_polygons_agree_with_the_whole():
    assert_quarters_are_crops(laid(replace(scan_of(builtin_materials()["river-stone"]), packing=0.5)), 1)
