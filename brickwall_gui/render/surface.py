"""The wall's surface before any light falls on it, where each brick covers several pixels."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from brickwall_gui.masonry.layout import Layout
from brickwall_gui.masonry.stones import Spread, Stones
from brickwall_gui.masonry.varying import near_border
from brickwall_gui.render.colour.finish import Finish, finish
from brickwall_gui.render.colour.shades import ordinary
from brickwall_gui.render.form.patch import Dice, Patch
from brickwall_gui.render.form.weather import Weather
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Wall


class Surface(NamedTuple):
    finish: Finish  # each array is rows x columns
    alpha: Floats | None  # None where there is no hole
    stones: Stones | None = None  # None from afar
    covers: Mapping[int, Floats] = {}  # by a coat's seed, the share of each pixel that it covers
    patina: Floats | float = 0.0  # the materials' amounts, for what needs the heights round a point
    occlusion: Floats | float = 0.0
    hole_height: Floats | None = None  # where holes lie, if not level with the mortar


def close_surface(wall: Wall, frame: Frame) -> Surface:
    layout, weather = Layout(wall, frame), Weather.over(wall, frame)
    stones, materials = layout.stones, wall.settings.materials
    used = np.bincount(stones.table.material).nonzero()[0].tolist()
    dice = Dice.roll(stones.table.hashes, stones.table.shade)
    if wall.variant:
        # A stone at the border comes again in every tile, so it must not catch the eye.
        shared, shade = near_border(wall, stones.table), stones.table.shade
        stones = replace(
            stones, table=stones.table._replace(shade=np.where(shared, ordinary()[shade], shade))
        )
        dice.softness[shared] = dice.looseness[shared] = -1
    cell_mm = frame.x.cell_mm, frame.y.cell_mm
    period = frame.x.cells * frame.x.seamless, frame.y.cells * frame.y.seamless
    whole = Patch(materials[used[0]], cell_mm, frame.pixel_mm, stones, dice, weather, period)
    done = finish(whole) if len(used) == 1 else _finish_each(whole, {n: materials[n] for n in used})
    if stones.lift is not None:
        done.height[...] += stones.lift
    patina, occlusion = _amounts(
        materials, used, lambda values: stones.spread(values.take(stones.table.material))
    )
    return Surface(done, layout.opacity(1 - done.mortar, weather.lumps), stones, {}, patina, occlusion)


def _amounts(materials: tuple[Material, ...], used: list[int], spread: Spread) -> Iterator[Floats | float]:
    """Patina and occlusion: a number if the used materials agree. `spread` takes one value a material."""
    for values in np.array([(each.patina, each.occlusion) for each in materials], np.float32).T:
        yield spread(values) if np.ptp(values[used]) else values[used[0]]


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
