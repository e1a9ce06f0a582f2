"""What bricks and mortar are made of. These fields are the project format; lengths are in millimetres."""

from functools import cache
from typing import Annotated, Literal, NamedTuple

import msgspec
from msgspec import Meta

from brickwall_gui import jsontext
from brickwall_gui.limits import CELL_MM_RANGE, MAX_PHOTO_PIXELS
from brickwall_gui.resources import ASSETS
from brickwall_gui.wall.bonding.bonds import Bond, builtin_bonds
from brickwall_gui.wall.materials.scans import Scan
from brickwall_gui.wall.units import LENGTH

DEFAULT_MATERIAL = "red-clay"

Colour = Annotated[str, Meta(pattern=r"^#[0-9a-fA-F]{6}\Z")]
Palette = Annotated[tuple[Colour, ...], Meta(min_length=1, max_length=8)]
CellSize = Annotated[float, Meta(ge=CELL_MM_RANGE[0], le=CELL_MM_RANGE[1], extra=LENGTH)]
Share = Annotated[float, Meta(ge=0, le=1)]
Face = Literal["smooth", "creased", "dragged", "pitted", "crusted", "tooled", "split", "bedded"]
Joint = Literal["recessed", "flush", "concave", "weathered", "squeezed", "dry"]


class Control(NamedTuple):
    """A number of a material, as a slider shows it."""

    field: str
    label: str
    group: str
    low: float
    high: float
    unit: str  # "mm", or "" for an amount from 0 to 1
    hint: str


def _amount(group: str, label: str, hint: str) -> Meta:
    return Meta(ge=0, le=1, title=label, description=hint, extra={"group": group, "unit": ""})


def _length(group: str, label: str, low: float, high: float, hint: str) -> Meta:
    return Meta(ge=low, le=high, title=label, description=hint, extra={"group": group, **LENGTH})


class Laying(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """The stone size and laying that suit a material. The fields are those of a wall's settings."""

    cell_width_mm: CellSize = 225.0
    cell_height_mm: CellSize = 75.0
    coursing: Share = 0.75
    variation: Share = 0.5


class Material(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    name: Annotated[str, Meta(min_length=1, max_length=80)]

    palette: Palette = ("#a04a32",)
    tint: Colour | None = None  # the stones' overall colour, in place of the palette's or photo's mean
    blotch_colour: Colour = "#4a3430"
    mortar_colour: Colour = "#b8b0a0"
    paint_colour: Colour = "#ebe8e0"
    dirt_colour: Colour = "#3a332b"
    moss_colour: Colour = "#59632c"
    stray_palette: Palette = ("#d8cdb4", "#3a3634")
    crust_colour: Colour = "#34322f"
    lichen_colour: Colour = "#c9c8b8"
    core_colour: Colour | None = None  # of eroded faces; None keeps each stone's own
    # Each stone takes one; a kind that is listed twice comes twice as often.
    faces: Annotated[tuple[Face, ...], Meta(min_length=1, max_length=24)] = ("smooth", "pitted", "split")
    joint: Joint = "recessed"
    laying: Laying | None = None
    photo: Annotated[bytes, Meta(max_length=4 * MAX_PHOTO_PIXELS**2)] | None = None  # an RGB PNG
    scan: Scan | None = None  # the stones of a scanned wall, in place of generated ones

    variation: Annotated[float, _amount("Colour", "Variation", "Lighter and darker bricks")] = 0.4
    strays: Annotated[float, _amount("Colour", "Strays", "Rare stones from far outside the palette")] = 0.0
    mottle: Annotated[float, _amount("Colour", "Mottle", "Clouds of light and dark on each face")] = 0.4
    blotches: Annotated[float, _amount("Colour", "Blotches", "Kiln marks or stains in the blotch colour")] = (
        0.2
    )
    flashing: Annotated[
        float, _amount("Colour", "Flashing", "Bands across a brick, where others lay on it in the kiln")
    ] = 0.0
    streaks: Annotated[float, _amount("Colour", "Streaks", "Bands along the brick, as in sandstone")] = 0.0
    speckle: Annotated[float, _amount("Colour", "Speckle", "Dark and pale flecks, as in granite")] = 0.15
    edge_light: Annotated[float, _amount("Colour", "Pale edges", "Edges and chips rubbed lighter")] = 0.2
    patina: Annotated[
        float, _amount("Colour", "Patina", "Colour that follows the relief: grime under ledges, pale tops")
    ] = 0.0
    brushwork: Annotated[float, _amount("Colour", "Brushwork", "Painted dabs and painted-in light")] = 0.0
    photo_width: Annotated[float, _length("Colour", "Photo width", 50, 3000, "Real width of your photo")] = (
        600.0
    )

    polygonal: Annotated[
        float, _amount("Shape", "Polygonal", "From squared stones to polygons, in automatic wall")
    ] = 0.0
    bevel: Annotated[float, _length("Shape", "Bevel", 0, 80, "Width of the rounded edge")] = 3.0
    corner_radius: Annotated[
        float, _length("Shape", "Corners", 0, 100, "Rounding of the outline, up to pebbles")
    ] = 3.0
    wobble: Annotated[float, _length("Shape", "Wobble", 0, 15, "How far edges stray from straight")] = 1.0
    chips: Annotated[float, _amount("Shape", "Chips", "Flakes knocked off edges and corners")] = 0.3
    ragged: Annotated[
        float, _length("Shape", "Ragged", 0, 30, "Broken edges, with a few large bites and an uneven bevel")
    ] = 0.0
    angular: Annotated[float, _amount("Shape", "Angular", "Corners and sides cut off at a slant")] = 0.0
    bulge: Annotated[
        float, _length("Shape", "Bulge", 0, 60, "How far the middle of a face stands before its edges")
    ] = 0.0
    height_variation: Annotated[float, _length("Shape", "Height", 0, 40, "Bricks set proud or sunk")] = 1.5
    tilt: Annotated[float, _length("Shape", "Tilt", 0, 20, "One end of a brick above the other")] = 1.5

    sag: Annotated[float, _length("Shape", "Sag", 0, 30, "Zones where the wall has sunk back")] = 0.0
    bend: Annotated[float, _length("Shape", "Bend", 0, 40, "Stones taper, lean and nest")] = 0.0
    drift: Annotated[float, _length("Shape", "Drift", 0, 40, "Courses rise and fall over metres")] = 0.0
    packing: Annotated[float, _amount("Shape", "Packing", "Share of stones split into small ones")] = 0.0

    texture: Annotated[
        float,
        _amount("Surface", "Texture", "Strength of the kinds of face, which differ from stone to stone"),
    ] = 0.0
    fracture: Annotated[float, _length("Surface", "Fracture", 0, 30, "Depth of large scoops and ridges")] = (
        0.0
    )
    relief: Annotated[float, _length("Surface", "Bumps", 0, 20, "Depth of the face's bumps and dips")] = 1.0
    feature_size: Annotated[
        float, _length("Surface", "Feature size", 20, 400, "Size of the bumps, clouds and chips")
    ] = 80.0
    facets: Annotated[float, _amount("Surface", "Facets", "Turns the relief into chisel scars")] = 0.0
    layers: Annotated[float, _amount("Surface", "Layers", "Splits the relief into sheets, as in slate")] = 0.0
    grain: Annotated[float, _amount("Surface", "Grain", "Sandy texture of the face")] = 0.5
    grain_size: Annotated[
        float, _length("Surface", "Grain size", 0.4, 8, "Size of grains, flecks and pits")
    ] = 1.2
    pits: Annotated[float, _amount("Surface", "Pits", "Small holes and creases")] = 0.3
    cracks: Annotated[float, _amount("Surface", "Cracks", "Share of the bricks that are cracked")] = 0.05
    roughness: Annotated[float, _amount("Surface", "Roughness", "From glossy glaze to matt")] = 0.85
    occlusion: Annotated[
        float, _amount("Surface", "Occlusion", "Broad shade and longer shadows for deep relief")
    ] = 0.0

    mortar_width: Annotated[float, _length("Mortar", "Width", 0, 40, "The gap between bricks")] = 10.0
    mortar_depth: Annotated[float, _length("Mortar", "Depth", 0, 40, "How far it lies behind the faces")] = (
        5.0
    )
    mortar_grain: Annotated[float, _amount("Mortar", "Grain", "From smooth grout to coarse sand")] = 0.5
    mortar_smear: Annotated[float, _amount("Mortar", "Smear", "Mortar and lime left on the faces")] = 0.1
    mortar_uneven: Annotated[
        float, _length("Mortar", "Uneven", 0, 15, "Mortar that buries edges here and lies deep there")
    ] = 0.0
    daubs: Annotated[float, _amount("Mortar", "Daubs", "Patches of mortar spread over the faces")] = 0.0
    mortar_loss: Annotated[float, _amount("Mortar", "Fallen out", "Stretches of open joint")] = 0.0
    repointing: Annotated[float, _amount("Mortar", "Repointed", "Patches of newer, fuller mortar")] = 0.0

    dirt: Annotated[float, _amount("Weather", "Dirt", "Grime that gathers in the joints")] = 0.15
    stains: Annotated[float, _amount("Weather", "Stains", "Zones and runs of colour that cross stones")] = 0.0
    crust: Annotated[float, _amount("Weather", "Crust", "Specks and patches of soot or slag")] = 0.0
    lichen: Annotated[float, _amount("Weather", "Lichen", "Specks and patches of lichen or lime")] = 0.0
    erosion: Annotated[float, _amount("Weather", "Erosion", "Zones where faces have spalled and sunk")] = 0.0
    missing: Annotated[float, _amount("Weather", "Missing", "Stones broken or fallen out")] = 0.0
    settling: Annotated[float, _amount("Weather", "Settling", "Cracks that step along the joints")] = 0.0
    moss: Annotated[float, _amount("Weather", "Moss", "Moss that grows out of the joints")] = 0.0
    paint: Annotated[float, _amount("Weather", "Paint", "A coat over bricks and mortar: thin to solid")] = 0.0
    peeling: Annotated[float, _amount("Weather", "Peeling", "How much of the paint has come off")] = 0.3


def own_bond(material: Material) -> Bond | None:
    """The bond that a scan's bricks lay in."""
    return builtin_bonds()[material.scan.bond] if material.scan and material.scan.bond else None


def _controls() -> tuple[Control, ...]:
    found = []
    for field, annotation in Material.__annotations__.items():
        for meta in getattr(annotation, "__metadata__", ()):
            if meta.extra:
                group, unit = meta.extra["group"], meta.extra["unit"]
                found.append(Control(field, meta.title, group, meta.ge, meta.le, unit, meta.description))
    return tuple(found)


CONTROLS = _controls()


@cache
def builtin_materials() -> dict[str, Material]:
    """The shipped materials by file stem, which is the name that `--material` takes. The default is first."""
    paths = (ASSETS / "materials").glob("*.json")
    ordered = sorted(paths, key=lambda path: (path.stem != DEFAULT_MATERIAL, path.stem))
    return {path.stem: jsontext.load(path.read_bytes(), Material, path.name) for path in ordered}
