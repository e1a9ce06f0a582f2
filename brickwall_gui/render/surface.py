"""The wall's surface before any light falls on it, where each brick covers several pixels."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from brickwall_gui.masonry.layout import Layout
from brickwall_gui.masonry.stones import Gather, Stones
from brickwall_gui.masonry.touches import touched
from brickwall_gui.masonry.varying import near_border
from brickwall_gui.render.colour.finish import PLANES, Finish, procedural_finish
from brickwall_gui.render.colour.shades import ordinary
from brickwall_gui.render.form.patch import Dice, Patch
from brickwall_gui.render.form.weather import Weather
from brickwall_gui.sampling.arrays import Floats, Integers, blend, smoothstep
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Wall

_BEDDING_MM = 11.0  # at most, from the middle of the joint round a piece


class Surface(NamedTuple):
    finish: Finish  # each array is rows x columns
    alpha: Floats | None  # None where there is no hole
    stones: Stones | None = None  # None from afar
    covers: Mapping[int, Floats] = {}  # by a coat's seed, the share of each pixel that it covers
    patina: Floats | float = 0.0  # the materials' amounts, for what needs the heights round a point
    occlusion: Floats | float = 0.0
    hole_height: Floats | None = None  # where holes lie, if not level with the mortar


def finish(patch: Patch) -> Finish:
    """Shade the points of one material, scanned or procedural."""
    if scan := patch.material.scan:
        from brickwall_gui.render.scans.finish import scan_finish  # few walls need it, and it needs Pillow

        return scan_finish(patch, scan)
    return procedural_finish(patch)


def close_surface(wall: Wall, frame: Frame) -> Surface:
    layout, weather = Layout(wall, frame), Weather.over(wall, frame)
    stones, materials = touched(wall, layout.stones), wall.settings.materials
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
    done = _finish_each(whole, materials, used)
    if stones.lift is not None:
        done.height[...] += stones.lift
    patina, occlusion = _amounts(
        materials, used, lambda values: stones.gather(values.take(stones.table.material))
    )
    return Surface(done, layout.opacity(1 - done.mortar, weather.lumps), stones, {}, patina, occlusion)


def _amounts(materials: tuple[Material, ...], used: list[int], gather: Gather) -> Iterator[Floats | float]:
    """Patina and occlusion: a number if the used materials agree. `gather` takes one value a material."""
    for values in np.array([(each.patina, each.occlusion) for each in materials], np.float32).T:
        yield gather(values) if np.ptp(values[used]) else values[used[0]]


def _finish_each(whole: Patch, materials: tuple[Material, ...], used: list[int]) -> Finish:
    """Shade each material at its own pixels only.

    Pieces are bedded in the wall's mortar, since two mortars would meet in a ruled line.
    """
    stones, shape = whole.stones, whole.x.shape
    if len(used) == 1 and stones.beneath is None:
        return finish(whole)
    index, material_at = stones.index, whole.gather(stones.table.material).ravel()
    bedded, bed_material, bed_share = _bedding(whole, material_at)
    if len(used) == 1 and not len(bedded):
        return finish(whole)
    planes, bed = (np.empty((PLANES, size), np.float32) for size in (index.size, len(bedded)))
    for number in {*used, *np.bincount(bed_material).nonzero()[0].tolist()}:
        own, in_bed = (material_at == number).nonzero()[0], bed_material == number
        patch = whole.part(materials[number], np.concatenate([own, bedded[in_bed]]), index)
        if patch.stones.to_cut is not None:
            patch.stones.to_cut[len(own) :] *= -1  # past the middle of a joint there is only mortar
        if len(patch.x):
            colour, *others = finish(patch)
            for plane, bed_plane, values in zip(planes, bed, [*colour, *others], strict=True):
                plane[own], bed_plane[in_bed] = values[: len(own)], values[len(own) :]
    done = Finish(planes[:3].reshape(3, *shape), *planes[3:].reshape(-1, *shape))
    near, joint = planes[:, bedded], done.mortar.take(bedded)
    blend(near, bed, bed_share * joint * joint)  # squared, so that a pixel which is partly stone keeps that
    planes[:, bedded] = near
    done.mortar.put(bedded, joint)
    return done


def _bedding(whole: Patch, material_at: Integers) -> tuple[Integers, Integers, Floats]:
    """The points along the edges of pieces, the wall's material at each, and its share of the mortar."""
    to_cut, beneath = whole.stones.to_cut, whole.stones.beneath
    if to_cut is None or beneath is None:
        return np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0, np.float32)
    points = np.flatnonzero(
        (to_cut >= 0) & (to_cut < _BEDDING_MM) & (beneath != material_at.reshape(beneath.shape))
    )
    width = (0.75 + 0.2 * whole.weather.lumps.take(points)).clip(0.4, 1) * _BEDDING_MM
    return points, beneath.take(points), smoothstep(2 - 2 * to_cut.take(points) / width)
