"""The wall's surface from so far that a pixel holds several bricks: their mean looks, filtered together."""

import math
from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from brickwall_gui.limits import MAX_MATERIALS
from brickwall_gui.masonry.lattice import Lattice, joint_spacing_mm
from brickwall_gui.masonry.stones import SHADES, Spots, Stones, Table, gatherer
from brickwall_gui.render.colour.ageing import zone_light
from brickwall_gui.render.colour.finish import Finish
from brickwall_gui.render.colour.weathering import damp_stain
from brickwall_gui.render.form.outline import joint_mm
from brickwall_gui.render.form.patch import Dice, Patch
from brickwall_gui.render.form.shape import sagging
from brickwall_gui.render.form.weather import Weather, damp_zones, decay_zones
from brickwall_gui.render.surface import Surface, finish
from brickwall_gui.sampling.arrays import Floats, positive, rgb, saturate
from brickwall_gui.sampling.frame import Frame
from brickwall_gui.sampling.hashing import white_noise
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Wall

_DEPTHS = np.array([0, 0, 0, 1, 0, 0, 1, 0], np.bool_)  # of a look: height and `sunken`
_MEAN_STAIN = 0.17  # of `damp_stain`, which the measured looks already hold
_MEAN_SAG = 0.38  # of `sagging`, likewise


def distant_surface(wall: Wall, frame: Frame) -> Surface:
    lattice = Lattice(wall, frame)
    bricks = lattice.bricks
    upright, level = lattice.joints()
    shade, stone_pixels = bricks.shade, frame.x.cell_mm * frame.y.cell_mm / math.prod(frame.pixel_mm)
    if stone_pixels > 3 and any(material.scan for material in wall.settings.materials):
        from brickwall_gui.render.scans.choice import shades_or_donors  # few walls need it

        shade = shades_or_donors(wall, bricks.table)  # so that a pale donor stays put as the view zooms out
    row = (bricks.material.astype(np.intp) * SHADES + shade).take(lattice.index) * 4
    row += upright + level * np.uint8(2)
    cell_mm, spacing_mm = (
        (frame.x.cell_mm, frame.y.cell_mm),
        (joint_spacing_mm(frame.x), joint_spacing_mm(frame.y)),
    )
    looks = _table(wall.settings.materials, cell_mm, spacing_mm).take(row, 0, mode="clip")
    planes = np.ascontiguousarray(lattice.mean(looks).transpose(2, 0, 1))
    colour, (height, roughness, mortar, sunken, dirt) = planes[:3], planes[3:]
    dampness = damp_zones(wall, frame)
    colour *= 1 - dirt * (damp_stain(dampness) - _MEAN_STAIN)
    zoned = np.array(
        [(each.stains, each.sag, each.occlusion) for each in wall.settings.materials], np.float32
    )
    if zoned.any():  # the zones stay where they are seen from close
        stains, sag, occlusion = lattice.mean(zoned[bricks.material.take(lattice.index)]).transpose(2, 0, 1)
        zone = decay_zones(wall, frame)
        colour *= 1 + stains * zone_light(dampness, zone)
        sunk = sag * (sagging(zone) - _MEAN_SAG)
        height -= sunk
        sunken += sunk * occlusion * 0.02
    return Surface(
        Finish(saturate(colour), height, saturate(roughness), saturate(mortar), positive(sunken)),
        lattice.alpha(),
    )


@lru_cache(8)
def _table(
    materials: tuple[Material, ...], cell_mm: tuple[float, float], spacing_mm: tuple[float, float]
) -> Floats:
    """A row for each material, shade, and which joints follow the point: none, upright, level or both."""
    tables = []
    for material in materials:
        faces, joint = mean_looks(material, cell_mm)
        radius = min(material.corner_radius, min(cell_mm) / 2)
        width = joint_mm(material) + (4 - np.pi) * radius * radius / sum(cell_mm)  # with what corners add
        width += 0.7 * material.ragged + 0.05 * material.angular**2 * min(cell_mm)
        width += (
            1.5 * material.mortar_uneven + 8 * material.daubs + 6 * (material.joint in ("flush", "squeezed"))
        )
        width += 0.1 * material.bulge * bool(material.mortar_uneven)  # mortar climbs a low edge
        width += material.polygonal * material.wobble  # it widens every side of a polygon alike
        width *= 1 + 0.3 * material.packing
        upright, level = (
            min(width, 0.8 * cell) / spacing for cell, spacing in zip(cell_mm, spacing_mm, strict=True)
        )
        shares = np.array([0, upright, level, upright + level - upright * level], np.float32)[:, None]
        tables.append((faces[:, None] + (joint - faces[:, None]) * shares).reshape(-1, faces.shape[1]))
    return np.concatenate(tables)


@lru_cache(2 * MAX_MATERIALS)
def mean_looks(material: Material, cell_mm: tuple[float, float]) -> tuple[Floats, Floats]:
    """The mean look of the face of each shade, and of the joint, from shading a few points of each.

    A look is a `Finish` in a row, then the darkening by dirt.
    """
    blur_mm = min(cell_mm) / 2.5
    # In a hairline joint between domed polygons, the dip of their flanks would be taken for the joint's.
    material = replace(material, mortar_width=max(material.mortar_width, 0.4 * material.polygonal * blur_mm))
    half_x, half_y = (np.full(SHADES, cell / 2, np.float32) for cell in cell_mm)
    x, y = np.array([(-0.7, -0.15), (0, 0.62), (0.5, -0.45), (0, 1)], np.float32).T[
        :, :, None
    ]  # the last on a joint
    damp, lumps = white_noise("weather", 6 * len(x), SHADES).reshape(3, 2, len(x), SHADES).sum(0)
    table = Table.samples(cell_mm)
    gather = gatherer(np.tile(table.shade, (len(x), 1)))
    stones = Stones(table, gather, Spots.in_rectangles(table, gather, x * half_x, y * half_y))
    weather = Weather.sampled(0.6 * lumps, damp)
    patch = Patch(
        material, cell_mm, (blur_mm, blur_mm), stones, Dice.roll(table.hashes, table.shade), weather
    )
    colour, *others = done = finish(patch)
    # From afar, wide bevels cast no shade of their own; on polygons the wider joint makes up for that.
    done.sunken[...] *= 1 + min(0.3, material.bevel / 50) * (1 - material.polygonal)
    darkening = material.dirt * (1 - rgb(material.dirt_colour).mean() / max(float(colour.mean()), 0.2))
    looks = np.array([*colour, *others, np.full_like(damp, darkening)]).transpose(1, 2, 0)
    faces, face, across_joint = looks[:-1].mean(0), looks[:-1].mean((0, 1)), looks[-1].mean(0)
    on_face, on_joint = done.mortar[:-1].mean(), done.mortar[-1].mean()
    joint = face + (across_joint - face) * (1 - on_face) / max(on_joint - on_face, 0.05)
    # What ragged edges add to a joint is mortar over stone, and neither as deep nor as dark as its middle.
    joint = face + (joint - face) * np.where(_DEPTHS, 1 / (1 + 0.12 * material.ragged), 1).astype(np.float32)
    return faces - (joint - face) * on_face / max(1 - on_face, 0.05), joint
