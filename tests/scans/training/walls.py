"""Walls of every kind, with each stone known: our own materials at random, and rough sketches.

The two ways differ in all that does not matter, so what holds for both may hold for real walls.
"""

from typing import NamedTuple

import msgspec
import numpy as np
from PIL import Image
from scipy import ndimage
from scipy.spatial import KDTree

from brickwall_gui.render import render
from brickwall_gui.sampling.frame import picture_size
from brickwall_gui.scanning.maps import make_maps
from brickwall_gui.scanning.regions import borders, grown
from brickwall_gui.wall.materials.material import CONTROLS, Laying, builtin_materials
from tests.scans.made import wall_of
from tests.scans.photographing import any_colour, between, clouds, linear, mixed

SIDE = 320
SHAPE = SIDE, SIDE


class Sample(NamedTuple):
    colour: np.ndarray  # linear, without light
    height: np.ndarray  # in pixels
    cells: np.ndarray  # a number for each stone, with its half of the joints
    mortar: np.ndarray  # 0..1
    stone: float  # pixels on the short side of the usual one


def rendered(chance, stone):
    """A shipped material, with some of its controls moved."""
    material = chance.choice([each for each in builtin_materials().values() if each.scan is None])
    changes = {}
    for control in CONTROLS:
        value = getattr(material, control.field) * chance.lognormal(0, 0.35)
        if not control.unit and control.field not in ("missing", "brushwork") and chance.random() < 0.12:
            value = chance.random()
        changes[control.field] = float(np.clip(value, control.low, control.high))
    joint = material.joint if chance.random() < 0.6 else str(chance.choice(["recessed", "flush", "concave"]))
    material = msgspec.structs.replace(material, joint=joint, **changes)
    laying = msgspec.structs.asdict(material.laying or Laying())
    pixel_mm = laying["cell_height_mm"] / stone
    cells = [int(SIDE * pixel_mm / laying[side]) + 2 for side in ("cell_width_mm", "cell_height_mm")]
    bond = chance.choice(["running", "flemish", "third"]) if chance.random() < 0.3 else None
    wall = wall_of(material, tuple(cells), bond, seed=int(chance.integers(1000)), **laying)
    size = picture_size(wall, round(max(wall.size_mm) / pixel_mm))
    maps = render(wall, size, (0, 0, SIDE, SIDE), ("basecolor", "normal", "id", "mortar"))
    pictures = {"colour": Image.fromarray(maps["basecolor"]), "normal": Image.fromarray(maps["normal"])}
    height = make_maps("", pictures, green_up=True).height or np.zeros(SHAPE, np.float32)
    cells = grown(maps["id"].astype(int) @ [65536, 256, 1], SIDE)
    return Sample(linear(maps["basecolor"]), np.asarray(height), cells, maps["mortar"] / 255, stone)


def sketched(chance, stone):
    """Cushions with broken faces, in a bed of mortar."""
    layout = chance.choice([_brickwork, _coursed, _snecked, _polygonal], p=[0.3, 0.2, 0.38, 0.12])
    rough = chance.uniform(0, 0.5) if layout is _brickwork else chance.uniform(0.15, 1)
    y, x = np.indices(SHAPE, np.float32)

    def noise(size, stretch=1.0, octaves=3):
        return clouds(chance, SHAPE, size * stone, stretch, octaves)

    bent = [(along + 0.07 * stone * rough * noise(1.5)).clip(0, SIDE - 1).astype(int) for along in (y, x)]
    cells = layout(chance, stone)[*bent]

    def each():
        return chance.standard_normal(cells.max() + 1, np.float32)[cells]

    inward = ndimage.distance_transform_edt(~borders(cells)).astype(np.float32) + 0.5
    inward = ndimage.gaussian_filter(inward, 0.06 * stone * chance.uniform(0, rough)) / stone
    inward -= between(chance, 0.015, 0.11) * np.exp(0.5 * rough * each()).clip(0, 1.8)
    inward += 0.025 * rough * noise(0.4)
    bevel = between(chance, 0.03, 0.2) * (0.5 + 2 * rough)
    cushion = np.tanh(inward / bevel).clip(0) ** chance.uniform(0.5, 1)
    proud = chance.uniform(-0.01, 0.1 + 0.45 * rough) * np.exp(0.4 * each())
    bedding = between(chance, 1, 2) if chance.random() < 0.55 else between(chance, 2, 6)
    breaks = _shuffled(chance, _facets(chance, stone * between(chance, 0.2, 0.7), bedding), cells) / stone
    breaks = breaks * chance.uniform(0, 0.7) * rough + 0.03 * rough * chance.random() * noise(0.3, bedding)
    face = cushion * proud + breaks * (inward / 0.08).clip(0, 1)
    face += (inward / 0.03).clip(0, 1) * rough * chance.uniform(0, 0.08) * each()
    gaps = (noise(1.5) - chance.uniform(-0.7, 2.5)).clip(0, 1)
    bed = 0.02 * rough * noise(1) - 0.2 * gaps
    mortar = (0.5 - inward * stone).clip(0, 1)
    height = face + (bed - face) * mortar + between(chance, 0.001, 0.01) * noise(0.08, octaves=2)

    tone, variety = any_colour(chance, 0.3), between(chance, 0.04, 0.55)
    mottle = between(chance, 0.04, 0.45) * _shuffled(chance, noise(between(chance, 0.1, 0.8), bedding), cells)
    tints = variety * each()[..., None] + chance.normal(0, variety / 3, 3) * each()[..., None]
    tints += mottle[..., None] * chance.normal(1, 0.25, 3)
    tints += between(chance, 0.02, 0.3) * noise(0.06, octaves=2)[..., None]
    tints += (chance.uniform(0, 1) * (breaks - ndimage.uniform_filter(breaks, 9)) * 8).clip(-1, 1)[..., None]
    lime = (tone + (tone.mean() - tone) * chance.random()) * np.exp(chance.normal(0.3, 0.55))
    lime = (
        lime * np.exp(chance.uniform(0, 0.7) * noise(2, octaves=5) - gaps * chance.uniform(0, 2))[..., None]
    )
    colour = mixed(tone * np.exp(tints), lime, mortar).astype(np.float32)
    return Sample(colour, (height * stone).astype(np.float32), cells, mortar, stone)


def _brickwork(chance, stone):
    """Even courses of stretchers, headers or both."""
    length, kind = stone * chance.uniform(2, 4), chance.choice(["running", "english", "flemish", "wild"])
    cells, exact = np.zeros(SHAPE, int), chance.uniform(0, 0.1)
    for course, top in enumerate(np.arange(-chance.random() * stone, SIDE, stone)):
        units = {"running": [1], "english": [1 - course % 2 / 2], "flemish": [1, 0.5]}.get(kind)
        steps = np.resize(units or chance.choice([1, 1, 0.5, 0.75], 50), 200)
        start = course % 2 * {"english": 0.25, "flemish": 0.75}.get(kind, 0.5) + chance.normal(1, exact)
        heads = (np.cumsum(steps * chance.normal(1, exact / 3, 200)) - start) * length
        cells[max(round(top), 0) :] = np.searchsorted(heads, np.arange(SIDE)) + cells.max() + 1
    return cells


def _coursed(chance, stone):
    """Courses of their own heights, in stones of any length."""
    cells, top, aspect = np.zeros(SHAPE, int), -chance.random() * stone, between(chance, 1.1, 3)
    while top < SIDE:
        heads = np.cumsum(stone * aspect * chance.lognormal(0, 0.35, 200)) - 2 * stone * chance.random()
        cells[max(round(top), 0) :] = np.searchsorted(heads, np.arange(SIDE)) + cells.max() + 1
        top += stone * chance.lognormal(0, 0.25)
    return cells


def _snecked(chance, stone):
    """Stones of all sizes, each laid in the lowest gap, and often brought level with a neighbour."""
    cells, skyline, number = np.zeros(SHAPE, int), np.zeros(SIDE, int), 0
    aspect, spread = between(chance, 1.2, 3.2), chance.uniform(0.2, 0.5)
    while (level := skyline.min()) < SIDE:
        left = skyline.argmin()
        room = np.append(skyline[left:] > level, True).argmax()
        width, height = (
            stone * chance.lognormal(0, spread) * np.array([aspect, 1]) * chance.lognormal(0, 0.25, 2)
        )
        width = room if room < width + 0.6 * stone else int(width) + 1
        top = level + int(max(min(height, 1.6 * width), 0.35 * stone)) + 1
        for beside in skyline[[max(left - 1, 0), min(left + width, SIDE - 1)]]:
            top = beside if beside > level and abs(beside - top) < 0.3 * stone else top
        number += 1
        cells[level:top, left : left + width], skyline[left : left + width] = number, top
    return cells


def _polygonal(chance, stone):
    return _nearest(chance, 1.15 * stone, between(chance, 1, 2))[0] + 1


def _nearest(chance, size, stretch):
    """Voronoi cells about so many pixels high: each pixel's cell, and the way to it from the cell's seed."""
    points = np.indices(SHAPE, np.float32)[:, ::2, ::2].transpose(1, 2, 0) / [1, stretch]
    seeds = np.mgrid[0 : SIDE + size : size, 0 : SIDE / stretch + size : size].reshape(2, -1).T
    seeds += chance.uniform(-0.55, 0.55, seeds.shape) * size
    cell = KDTree(seeds).query(points)[1].repeat(2, 0).repeat(2, 1)
    return cell, np.indices(SHAPE).transpose(1, 2, 0) / [1, stretch] - seeds[cell]


def _facets(chance, size, stretch):
    """The height of planes that meet in ridges and scarps."""
    cell, offsets = _nearest(chance, max(size, 4), stretch)
    slopes = chance.normal(0, 0.7, (cell.max() + 1, 2))
    height = (offsets * slopes[cell]).sum(2) + chance.normal(0, 0.7) * np.linalg.norm(offsets, axis=2)
    return ndimage.gaussian_filter(
        (height - height.mean()).astype(np.float32), size * chance.uniform(0.03, 0.15)
    )


def _shuffled(chance, plane, cells):
    """A plane of which each stone shows another part."""
    shifts = chance.integers(0, SIDE, (2, cells.max() + 1))
    places = np.indices(SHAPE) + shifts[:, cells]
    return np.pad(plane, (0, SIDE), "symmetric")[*places]
