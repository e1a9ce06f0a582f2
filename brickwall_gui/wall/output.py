"""What a project remembers about its export and its light."""

from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from brickwall_gui.limits import MAX_PIXELS, RELIEF_MM_RANGE

MAX_NAME = 1024
MAX_VARIANTS = 64
DENSITY_RANGE = (1, 100_000)  # pixels per metre
HEIGHT_RANGE_MM = (1, 10_000)

MapName = Literal["basecolor", "normal", "height", "roughness", "ao", "id", "mortar", "lit", "coats"]
PresetName = Literal["blender", "godot", "unity", "unreal", "gltf"]
Compression = Literal["fast", "small"]
Sides = Literal["exact", "multiple-of-4", "power-of-two"]
Pixels = Annotated[int, Meta(ge=1, le=MAX_PIXELS)]
Spacing = Annotated[float, Meta(ge=RELIEF_MM_RANGE[0], le=RELIEF_MM_RANGE[1])]
Density = Annotated[float, Meta(ge=DENSITY_RANGE[0], le=DENSITY_RANGE[1])]
HeightRange = Annotated[float, Meta(ge=HEIGHT_RANGE_MM[0], le=HEIGHT_RANGE_MM[1])]
# Not tuple[Pixels, Pixels]: in a union with a bounded int, that crashes msgspec 0.23.
ExactSize = Annotated[tuple[Pixels, ...], Meta(min_length=2, max_length=2)]


class Light(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """Where the light comes from, in degrees: anticlockwise from the right, and above the wall's plane."""

    azimuth: Annotated[float, Meta(ge=-360, le=360)] = 125.0
    elevation: Annotated[float, Meta(ge=0, le=90)] = 38.0


class ExportSettings(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    size: Pixels | ExactSize = 2048  # the longer side, or exact width and height
    pixels_per_metre: Density | None = None  # in place of `size`
    height_range: HeightRange | None = (
        None  # mm from black to white, round the mortar's plane; None fits the wall
    )
    sides: Sides = "exact"  # how width and height are then rounded
    maps: Annotated[tuple[MapName, ...], Meta(max_length=9)] = (
        "basecolor",
        "normal",
        "height",
        "roughness",
        "ao",
    )
    preset: PresetName = "blender"
    svg: bool = False
    variants: Annotated[int, Meta(ge=0, le=MAX_VARIANTS)] = 0  # numbered sets of files; 0 is the wall itself
    tileset: bool = False
    material_file: bool = False  # the preset's own kind of material
    model: bool = False  # the solid
    relief: Spacing | None = None  # millimetres between its vertices
    compression: Compression = "fast"
    name: Annotated[str, Meta(max_length=MAX_NAME)] = ""  # starts the files' names; empty is the project's
    folder: Annotated[str, Meta(max_length=4096)] = ""  # only offered to the artist, never written to unasked
