"""The survey that a scan was cut from, packed so that its stones can be corrected later."""

from io import BytesIO
from pathlib import Path
from typing import Annotated

import msgspec
import numpy as np
from msgspec import Meta
from msgspec.structs import replace
from PIL import Image

from brickwall_gui import jsontext
from brickwall_gui.files import images
from brickwall_gui.files.archive import MANIFEST, Archive, pack
from brickwall_gui.files.scans.importing import Opened
from brickwall_gui.files.scans.matching import MapSet
from brickwall_gui.files.scans.sets import Download
from brickwall_gui.limits import MAX_JSON_BYTES
from brickwall_gui.scanning import perspective
from brickwall_gui.scanning.atlas import make_material
from brickwall_gui.scanning.joints import Cues
from brickwall_gui.scanning.maps import LEAST_PIXELS, Maps, Report
from brickwall_gui.scanning.survey import Grid, Survey
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.materials.scans import HEIGHT_STEPS, HEIGHT_ZERO, MAX_SCAN_PIXELS

_JOINTNESS_ZERO, _JOINTNESS_STEPS = 80, 40  # in a byte
_MODES = {
    "colour.jpg": "RGB",
    "alpha.png": "L",
    "height.png": "I;16",
    "occlusion.jpg": "L",
    "roughness.jpg": "L",
    # These are on the survey's grid.
    "jointness.png": "L",
    "cells.png": "I;16",
    "faces.png": "1",
}

_Place = Annotated[float, Meta(ge=-2 * MAX_SCAN_PIXELS, le=2 * MAX_SCAN_PIXELS)]
_Scale = Annotated[float, Meta(ge=1 / MAX_SCAN_PIXELS, le=4)]


class _Stone(msgspec.Struct, array_like=True):
    corners: Annotated[tuple[_Place, ...], Meta(min_length=8, max_length=8)]  # x and y of each
    kept: bool
    shown: bool


class _Manifest(msgspec.Struct, forbid_unknown_fields=True):
    pictures: tuple[str, ...]
    tiles: tuple[bool, bool]
    scale: tuple[_Scale, _Scale]
    margin: tuple[_Place, _Place]
    stone: Annotated[float, Meta(ge=1, le=MAX_SCAN_PIXELS)]
    stones: Annotated[tuple[_Stone, ...], Meta(min_length=1)]


def correctable_material(survey: Survey, name: str, width_mm: float, report: Report) -> Material:
    """As `make_material`, with the survey in it."""
    material = make_material(survey, name, width_mm, report)
    assert material.scan
    return replace(material, scan=replace(material.scan, origin=_packed(survey)))


def resumed(origin: bytes, name: str) -> Opened:
    """The import that a material of this name came from, with the cropped picture in place of its files."""
    survey = _unpacked(origin, name)
    maps, cues = survey.maps, Cues.of(survey.maps)
    stone = survey.grid.stone / survey.grid.scale.imag * cues.shape[0] / maps.colour.height
    no_files = MapSet(Download(Path(name), {}, None, lambda file: b"", str), {})
    return Opened(no_files, maps, perspective.whole(maps.colour.size), cues, stone, survey, has_joints=True)


def _unpacked(origin: bytes, name: str) -> Survey:
    source = f"{name}: the picture of its stones"
    archive = Archive(BytesIO(origin), source)
    manifest = jsontext.load(archive.read(MANIFEST, MAX_JSON_BYTES), _Manifest, source)

    def picture(member: str) -> Image.Image:
        data = archive.read(member)
        with images.decoding(data, source, "JPEG" if member.endswith(".jpg") else "PNG") as image:
            if image.mode != _MODES[member]:
                raise archive.damaged(f"{member} has the wrong channels")
            return image.copy()

    colour = picture("colour.jpg")
    alpha, height, occlusion, roughness = others = [
        picture(member) if member in manifest.pictures else None
        for member in ("alpha.png", "height.png", "occlusion.jpg", "roughness.jpg")
    ]
    jointness, cells, faces = (np.asarray(picture(f"{each}.png")) for each in ("jointness", "cells", "faces"))
    if (
        min(colour.size) < LEAST_PIXELS
        or any(each and each.size != colour.size for each in others)
        or not jointness.shape == cells.shape == faces.shape
        or cells.max() > len(manifest.stones)
    ):
        raise archive.damaged("its pictures do not match")
    if height:
        height = Image.fromarray((np.asarray(height, np.float32) - HEIGHT_ZERO) / HEIGHT_STEPS)
    return Survey(
        Maps(name, colour, alpha, height, occlusion, roughness, manifest.tiles),
        Grid(complex(*manifest.scale), complex(*manifest.margin), manifest.stone),
        (jointness.astype(np.float32) - _JOINTNESS_ZERO) / _JOINTNESS_STEPS,
        cells.astype(np.int32),
        faces,
        np.array([stone.corners for stone in manifest.stones]).view(complex),
        np.array([stone.kept for stone in manifest.stones]),
        np.array([stone.shown for stone in manifest.stones]),
    )


def _packed(survey: Survey) -> bytes:
    maps, grid = survey.maps, survey.grid
    height = None if maps.height is None else np.asarray(maps.height) * HEIGHT_STEPS + (HEIGHT_ZERO + 0.5)
    jointness = survey.jointness * _JOINTNESS_STEPS + (_JOINTNESS_ZERO + 0.5)
    pictures = {
        "colour.jpg": maps.colour,
        "alpha.png": maps.alpha,
        "height.png": None if height is None else Image.fromarray(height.clip(0, 65535).astype(np.uint16)),
        "occlusion.jpg": maps.occlusion,
        "roughness.jpg": maps.roughness,
        "jointness.png": Image.fromarray(jointness.clip(0, 255).astype(np.uint8)),
        "cells.png": Image.fromarray(survey.cells.astype(np.uint16)),
        "faces.png": Image.fromarray(survey.faces),
    }
    members = {member: _encoded(picture, member) for member, picture in pictures.items() if picture}
    corners = np.ascontiguousarray(survey.corners, complex).view(float).round(2).tolist()
    manifest = _Manifest(
        tuple(members),
        maps.tiles,
        (grid.scale.real, grid.scale.imag),
        (grid.margin.real, grid.margin.imag),
        float(grid.stone),
        tuple(map(_Stone, corners, survey.kept.tolist(), survey.shown.tolist())),
    )
    return pack({MANIFEST: jsontext.dump_compact(manifest)} | members)


def _encoded(picture: Image.Image, member: str) -> bytes:
    buffer = BytesIO()
    if member.endswith(".jpg"):
        picture.save(buffer, "JPEG", quality=94, subsampling=0)
    else:
        picture.save(buffer, "PNG", compress_level=1)
    return buffer.getvalue()
