"""Scans made from our own walls, whose id map says where every stone is."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image
from scipy import ndimage

from brickwall_gui.files.scans.importing import open_scan
from brickwall_gui.render import render
from brickwall_gui.sampling.frame import picture_size
from brickwall_gui.scanning import outlines
from brickwall_gui.scanning.atlas import make_material
from brickwall_gui.wall.bonding.patterns import builtin_patterns
from brickwall_gui.wall.materials.material import builtin_materials
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.starters import build

MAPS = ("basecolor", "normal", "height", "roughness", "ao")


def quietly(share):
    pass


def wall_of(material, cells, bond=None, **settings):
    what = Paint(Mode.HAND, material, builtin_patterns()[bond]) if bond else Paint(Mode.AUTOMATIC, material)
    return build(cells, [(None, what)], **settings)


@cache
def maps_of(material="red-clay", bond="running", cells=(6, 18), side=400, seamless=True):
    wall = wall_of(builtin_materials()[material], cells, bond, seamless_x=seamless, seamless_y=seamless)
    return render(wall, picture_size(wall, side), None, (*MAPS, "id"))


def write_set(folder, maps, names=MAPS, stem="wall"):
    """Returns the colour picture."""
    folder.mkdir(exist_ok=True)
    for name in names:
        Image.fromarray(maps[name]).save(folder / f"{stem}_{name}.png", compress_level=1)
    return folder / f"{stem}_basecolor.png"


@cache
def clay():
    """The survey of a small wall in running bond, and the material made of it."""
    with TemporaryDirectory() as folder:
        survey = open_scan(write_set(Path(folder), maps_of()), quietly).survey
    return survey, make_material(survey, "Scanned clay", 1350, quietly)


def score(survey, ids, seamless=True):
    """The share of whole stones that were found, and that of the found which are none.

    An outline is a stone if the two have 70 % of their joint area in common.
    """
    number = ids.astype(int) @ [65536, 256, 1]
    stones, number, areas = np.unique(number, return_inverse=True, return_counts=True)
    whole = stones > 0
    if not seamless:
        whole[number[~ndimage.binary_erosion(np.ones(number.shape, bool))]] = False
    corners, shares = survey.corners[survey.kept], (np.arange(12) + 0.5) / 12
    points = outlines.inside(corners, shares, shares[:, None]).reshape(len(corners), -1)
    under = number[
        np.floor(points.imag).astype(int) % len(number), np.floor(points.real).astype(int) % number.shape[1]
    ]
    found, false = np.zeros_like(whole), 0
    for samples, area in zip(under, np.multiply(*outlines.sizes(corners)), strict=True):
        stone = np.bincount(samples).argmax()
        common = area * (samples == stone).mean()
        if common > 0.7 * (area + areas[stone] - common):
            found[stone] = True
        else:
            false += 1
    return found[whole].mean(), false / max(len(corners), 1)
