"""The wall's surface before any light falls on it, where each brick covers several pixels."""

from typing import NamedTuple

import numpy as np

from brickwall_gui.masonry.layout import Layout
from brickwall_gui.render.colour.finish import Finish, finish
from brickwall_gui.render.form import textures
from brickwall_gui.render.form.patch import Dice, Patch, Weather
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.sampling.noise import over_wall
from brickwall_gui.sampling.sheets import Probe
from brickwall_gui.wall.materials import Material
from brickwall_gui.wall.model import Wall

_SAND_SHEET_MM = 190.0
_LUMPS_SHEET_MM = 410.0
_DAMP_OCTAVES = {(420.0, 700.0): 0.7, (150.0, 300.0): 0.55, (55.0, 130.0): 0.4}  # tall, as water runs down


class Surface(NamedTuple):
    finish: Finish  # each array is rows x columns
    alpha: Floats | None  # None where there is no hole


def damp(wall: Wall, frame: Frame) -> Floats:
    return over_wall(frame, wall.settings.seed, "damp", _DAMP_OCTAVES)


def close_surface(wall: Wall, frame: Frame) -> Surface:
    layout, weather = Layout(wall, frame), _weather(wall, frame)
    stones, materials = layout.stones, wall.settings.materials
    used = np.bincount(stones.table.material).nonzero()[0].tolist()
    dice = Dice.roll(stones.table.hashes, stones.table.shade)
    whole = Patch(
        materials[used[0]], (frame.x.cell_mm, frame.y.cell_mm), frame.pixel_mm, stones, dice, weather
    )
    done = finish(whole) if len(used) == 1 else _finish_each(whole, {n: materials[n] for n in used})
    if stones.lift is not None:
        done.height[...] += stones.lift
    return Surface(done, layout.opacity(1 - done.mortar, weather.lumps))


def _finish_each(whole: Patch, materials: dict[int, Material]) -> Finish:
    """Shade each material at its own pixels only."""
    shape, size = whole.x.shape, whole.x.size
    planes = np.empty((3 + len(Finish._fields) - 1, size), np.float32)
    material_at, index = whole.spread(whole.stones.table.material).ravel(), whole.stones.index
    for number, material in materials.items():
        points = (material_at == number).nonzero()[0]
        if len(points):
            colour, *others = finish(whole.part(material, points, index))
            for plane, values in zip(planes, [*colour, *others], strict=True):
                plane[points] = values
    return Finish(planes[:3].reshape(3, *shape), *planes[3:].reshape(-1, *shape))


def _weather(wall: Wall, frame: Frame) -> Weather:
    if max(frame.pixel_mm) > textures.GRAINS_IN_SIGHT * _SAND_SHEET_MM / textures.GRAINS_PER_SHEET:
        sand: Floats = np.zeros(frame.shape, np.float32)
    else:
        sand = _over_wall(frame, _SAND_SHEET_MM).read(textures.sand())
    lumps = _over_wall(frame, _LUMPS_SHEET_MM)
    return Weather(sand, lumps.read(textures.clouds(lumps.detail)), damp(wall, frame))


def _over_wall(frame: Frame, sheet_mm: float) -> Probe:
    """Lays a sheet over the wall a whole number of times, so that it closes over a seamless border."""

    def lay(axis: Axis) -> tuple[Floats, float]:
        repeats = max(1, round(axis.wall_mm / sheet_mm))
        return axis.locate(repeats)[1], repeats / axis.pixels

    (u, footprint_x), (v, footprint_y) = lay(frame.x), lay(frame.y)
    return Probe(u, v[:, None], (footprint_x, footprint_y))
