"""A surveyed scan as a material: its donors packed into three pictures, and its measures."""

from io import BytesIO
from typing import Any

import numpy as np
from PIL import Image

from brickwall_gui.errors import BadInput
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.scanning import measures
from brickwall_gui.scanning.bonding import brickwork_of
from brickwall_gui.scanning.deriving import open_sky
from brickwall_gui.scanning.donors import COLOUR, HEIGHT, MORTAR, OCCLUSION, ROUGHNESS, Cutter
from brickwall_gui.scanning.maps import Report
from brickwall_gui.scanning.shaping import COURSED
from brickwall_gui.scanning.survey import Survey
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.materials.scans import (
    GUTTER,
    HEIGHT_STEPS,
    HEIGHT_ZERO,
    MAX_ATLAS_PIXELS,
    MAX_DONORS,
    Scan,
)

_PALETTE = 8


def make_material(
    survey: Survey, name: str, width_mm: float, report: Report, most: int = MAX_DONORS
) -> Material:
    """Of at most so many stones. `width_mm` is the real width of the whole picture."""
    stones = np.flatnonzero(survey.kept)
    if not len(stones):
        raise BadInput(f"{name}: a scan needs at least one stone")
    stones = stones[np.linspace(0, len(stones) - 1, min(len(stones), most)).astype(int)]
    cutter = Cutter(survey, stones)
    sizes = cutter.sizes()
    places, shape = _shelved(sizes + 2 * GUTTER)
    if max(shape) > MAX_ATLAS_PIXELS:
        raise BadInput(f"{name}: the stones overlap too much to fit in one material; drop some")

    planes = np.empty((MORTAR + 1, *shape), np.uint8)
    planes[...] = np.append(cutter.mortar.bed, 255).clip(0, 255)[:, None, None]
    height = np.full(shape, HEIGHT_ZERO, np.uint16)
    faces = []
    for number, (donor, (x, y)) in enumerate(zip(cutter, places, strict=True)):
        report(0.1 + 0.7 * number / len(stones))
        window = np.s_[..., y : y + donor.shape[1], x : x + donor.shape[2]]
        rows, columns = (slice(length // 3, length - length // 3, 2) for length in donor.shape[1:])
        faces.append(donor[:, rows, columns].mean((1, 2)))
        height[window] = (donor[HEIGHT] * HEIGHT_STEPS + (HEIGHT_ZERO + 0.5)).clip(0, 65535)
        donor += 0.5
        planes[window] = donor.clip(0, 255, out=donor)

    boxes = tuple(map(tuple, np.hstack([places + GUTTER, sizes]).tolist()))
    face, texel_mm = np.array(faces[:-1]), width_mm / survey.maps.colour.width
    below, above = np.abs(np.percentile(height[::3, ::3], [0.02, 100]) - HEIGHT_ZERO) * (
        texel_mm / HEIGHT_STEPS
    )
    laying = measures.laying(survey, width_mm)
    # Donors are cut straight, so a wall that was not coursed gets its bends back, unless polygons do that.
    polygonal, packing, _ = measures.shaping(survey)
    taper_mm = measures.taper(survey) * texel_mm * (laying.coursing < COURSED)
    bend = round(min(taper_mm * (1 - 0.6 * polygonal), 40), 1)
    joint_mm = round(min(2 * cutter.mortar.half_joint * texel_mm, 40), 1)
    brickwork = brickwork_of(survey.corners[survey.kept])
    report(0.8)
    scan = Scan(
        texel_mm=texel_mm,
        donors=boxes[:-1],
        mortar=boxes[-1],
        zones=(_drifts(cutter.zones[0]), _drifts(cutter.zones[1])),
        unevenness=_drifts(cutter.mortar.unevenness),
        mortar_colour=_hex((cutter.mortar.bed + cutter.mortar.head)[COLOUR] / 2),
        mortar_depth=round(float(np.clip(np.median(face[:, HEIGHT]) * texel_mm, 0, 40)), 1),
        roughness=round(float(np.clip(face[:, ROUGHNESS].mean() / 255, 0, 1)), 2),
        below_mm=min(round(float(below), 1), 1000),
        above_mm=min(round(float(above), 1), 1000),
        bond=brickwork.bond if brickwork else None,
        keeps_slopes=True,
        open_sky=round(open_sky(survey.maps), 2),
        colour=_jpeg(planes[COLOUR], 96),
        surface=_jpeg(planes[[OCCLUSION, ROUGHNESS, MORTAR]], 92),
        height=_encoded(Image.fromarray(height), "PNG", compress_level=1, compress_type=3),
    )
    by_light = face[face[:, COLOUR].sum(1).argsort(), COLOUR]
    palette = [_hex(part.mean(0)) for part in np.array_split(by_light, min(_PALETTE, len(face)))]
    return Material(
        name=name,
        scan=scan,
        laying=laying,
        polygonal=polygonal,
        corner_radius=round(3 + polygonal * joint_mm, 1),  # the rounder the stones, the wider their joints
        packing=packing,
        bend=bend,
        drift=bend,
        # Drawings, and the wall from afar, go by these.
        palette=tuple(palette[len(palette) // 2 :] + palette[: len(palette) // 2]),  # a usual one first
        mortar_width=joint_mm,
        wobble=0,
        mortar_colour=scan.mortar_colour,
        mortar_depth=scan.mortar_depth,
        roughness=scan.roughness,
        variation=0.1,
        dirt=0,
    )


def _shelved(sizes: Integers) -> tuple[Integers, tuple[int, int]]:
    """The top left corners of rectangles set in rows, tallest first, and the shape that they fill."""
    width = max(int(sizes[:, 0].max()), int(1.1 * np.sqrt(sizes.prod(1).sum())))
    places = np.empty_like(sizes)
    x = top = bottom = 0
    for index in np.argsort(-sizes[:, 1], kind="stable"):
        if x + sizes[index, 0] > width:
            x, top = 0, bottom
        places[index] = x, top
        x, bottom = x + sizes[index, 0], max(bottom, top + int(sizes[index, 1]))
    return places, (bottom, width)


def _drifts(values: Floats) -> Any:
    return tuple(round(value, 3) for value in values.clip(-1, 1).tolist())


def _hex(colour: Floats) -> str:
    return "#" + np.rint(colour).clip(0, 255).astype(np.uint8).tobytes().hex()


def _jpeg(planes: Integers, quality: int) -> bytes:
    picture = Image.merge("RGB", [Image.fromarray(plane) for plane in planes])
    return _encoded(picture, "JPEG", quality=quality, subsampling=0)


def _encoded(picture: Image.Image, kind: str, **options: int) -> bytes:
    buffer = BytesIO()
    picture.save(buffer, kind, **options)
    return buffer.getvalue()
