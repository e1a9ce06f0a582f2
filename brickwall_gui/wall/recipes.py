"""A recipe: a wall described as JSON, in millimetres. docs/recipes.md gives the format.

This file checks its keys and turns its names into materials, bonds and pieces. `starters.follow` builds it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, NamedTuple, get_args

import msgspec
import numpy as np
from msgspec import Meta

from brickwall_gui import jsontext, limits, names
from brickwall_gui.errors import BadInput, blaming
from brickwall_gui.wall import typed, units
from brickwall_gui.wall.bonding.bonds import Bond, builtin_bonds
from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.coats.recipes import MAX_ENTRIES, CoatEntry, without_files
from brickwall_gui.wall.folding.folds import Curve, Folds, Thickness, folds_fault
from brickwall_gui.wall.materials.material import (
    DEFAULT_MATERIAL,
    Laying,
    Material,
    builtin_materials,
    own_bond,
)
from brickwall_gui.wall.pieces.piece import (
    AUTOMATIC,
    HOLE,
    STONE,
    ArchName,
    Extent,
    Piece,
    Place,
    ShapeName,
    Share,
    StoneSize,
    exceeded_limit,
)
from brickwall_gui.wall.top.line import UNLAID_COPING, Line, Top, top_fault
from brickwall_gui.wall.touches import Touch

Size = tuple[float, float]
Entry = dict[str, Any]  # a piece as it is written

_USUAL_BRICK = (225.0, 75.0)
_MOST_AREAS = 64
_RunLimit = Annotated[int, Meta(ge=1, le=limits.MAX_CELLS)]
_Points = Annotated[list[tuple[Place, Place]], Meta(min_length=3, max_length=limits.MAX_PIECE_POINTS)]
_OUTLINE_KEYS = ("points", "contours", "picture", "text")


class Area(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """Whole cells, painted as the editor's brushes paint them."""

    fill: str = AUTOMATIC
    material: str | None = None
    shape: str = "rectangle"
    rows: tuple[str, ...] = ()  # a drawing in place of the shape: "#" where it paints
    box: tuple[Place, Place, Extent, Extent] | None = None
    edges: str | None = None

    def __post_init__(self) -> None:
        if self.rows and (
            len(set(map(len, self.rows))) != 1 or not 0 < len(self.rows[0]) <= limits.MAX_CELLS
        ):
            raise ValueError(f"all `rows` need the same length, from 1 to {limits.MAX_CELLS}")


class PanelEntry(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A panel of a kit: what it has over the recipe's own pieces, stones and coats."""

    name: str
    folds: Folds | None = None  # in place of the recipe's, and likewise the curve
    curve: Curve | None = None
    stones: Annotated[tuple[Entry, ...], Meta(max_length=limits.MAX_TOUCHES)] = ()
    pieces: Annotated[tuple[Entry, ...], Meta(max_length=limits.MAX_PIECES)] = ()
    coats: Annotated[tuple[CoatEntry, ...], Meta(max_length=MAX_ENTRIES)] = ()


class Recipe(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    title: str = ""
    wall: tuple[Extent, Extent] | str
    brick: tuple[StoneSize, StoneSize] | None = None
    bond: str | None = None  # `usual_filling`
    material: str = DEFAULT_MATERIAL
    seamless: str = ""
    seed: Annotated[int, Meta(ge=0, le=limits.MAX_SEED)] = 0
    coursing: Share | None = None
    variation: Share | None = None
    least_offset: Annotated[int, Meta(ge=limits.OFFSET_RANGE[0], le=limits.OFFSET_RANGE[1])] | None = None
    max_run: tuple[_RunLimit, _RunLimit] | None = None
    top: Top = ()
    thickness: Thickness | None = None
    folds: Folds = ()
    curve: Curve | None = None
    stones: Annotated[tuple[Entry, ...], Meta(max_length=limits.MAX_TOUCHES)] = ()
    areas: Annotated[tuple[Area, ...], Meta(max_length=_MOST_AREAS)] = ()
    pieces: Annotated[tuple[Entry, ...], Meta(max_length=limits.MAX_PIECES)] = ()
    coats: Annotated[tuple[CoatEntry, ...], Meta(max_length=MAX_ENTRIES)] = ()
    panels: Annotated[tuple[PanelEntry, ...], Meta(max_length=limits.MAX_PANELS)] = ()

    @property
    def size_mm(self) -> Size:
        if not isinstance(self.wall, str):
            return self.wall
        with blaming("`wall`"):
            return units.parse_size(self.wall)

    @property
    def settings(self) -> dict[str, Any]:
        """Those of the wall's settings that it gives, but for the size of a cell."""
        with blaming("`seamless`"):
            axes = self.seamless and names.choose(self.seamless, ("x", "y", "xy"))
        keys = "seed", "coursing", "variation", "least_offset", "thickness", "curve"
        looks = {key: getattr(self, key) for key in keys}
        looks["max_run_x"], looks["max_run_y"] = self.max_run or (None, None)
        given = {key: value for key, value in looks.items() if value is not None}
        return {"seamless_x": "x" in axes, "seamless_y": "y" in axes, **given}


class Drawing(msgspec.Struct, frozen=True, kw_only=True):
    """The keys of a piece that say where its outline comes from."""

    points: _Points | None = None
    picture: str | None = None
    by: Literal["alpha", "brightness"] | None = None
    invert: bool | None = None
    text: Annotated[str, Meta(max_length=1000)] | None = None
    font: str | None = None


class Traced(NamedTuple):
    """The outline of a picture or of lettering."""

    contours: tuple[tuple[float, ...], ...]  # as a piece keeps them
    aspect: float  # its true width over its height
    font: str = ""  # the family of the lettering


def _shipped_material(name: str) -> Material:
    return builtin_materials()[names.choose(name, builtin_materials())]


def _shipped_bond(name: str) -> Bond:
    return builtin_bonds()[names.choose(name, builtin_bonds())]


def _no_files(drawing: Drawing) -> Traced:
    raise BadInput("only a recipe in a file can use pictures and fonts")


@dataclass
class Pantry:
    """Where a recipe's names are looked up. It remembers the materials that were taken."""

    find_material: Callable[[str], Material] = _shipped_material
    find_bond: Callable[[str], Bond] = _shipped_bond
    trace: Callable[[Drawing], Traced] = _no_files
    find_picture: Callable[[CoatEntry], Picture] = without_files
    materials: dict[str, Material] = field(default_factory=dict)

    def material(self, name: object, key: str) -> Material:
        with blaming(f"`{key}`"):
            return self.take(self.find_material(_text(name)))

    def take(self, material: Material) -> Material:
        if self.materials.setdefault(material.name, material) != material:
            raise BadInput(f"two different materials are called {material.name!r}")
        if len(self.materials) > limits.MAX_MATERIALS:
            raise BadInput(f"a wall holds at most {limits.MAX_MATERIALS} materials")
        return material

    def filling(self, name: object, key: str, *others: str) -> Bond | str:
        """A bond, or one of the other fillings that this key takes."""
        with blaming(f"`{key}`"):
            return names.match(_text(name), others) or self.find_bond(_text(name))


def usual_brick(material: Material | None) -> Size:
    """The brick where none is given: a scan's own, so that its stones keep their size."""
    laying = _scanned_laying(material)
    return (laying.cell_width_mm, laying.cell_height_mm) if laying else _USUAL_BRICK


def usual_settings(material: Material | None) -> dict[str, Any]:
    """The settings that suit a scanned material, where none are given."""
    laying = _scanned_laying(material)
    return {"coursing": laying.coursing, "variation": laying.variation} if laying else {}


def usual_filling(material: Material | None) -> Bond | str:
    """The bond where none is given: that of scanned brickwork, or else automatic wall."""
    return (material and own_bond(material)) or AUTOMATIC


def _scanned_laying(material: Material | None) -> Laying | None:
    """Generated stones take any size, so their materials leave the documented defaults alone."""
    return material.laying if material and material.scan else None


def top_of(recipe: Recipe, scale: Size) -> Line:
    """A recipe's top edge on a wall that is `scale` times the recipe's size."""
    if fault := top_fault(recipe.top):
        raise BadInput(f"`top`: {fault}")
    if recipe.top and min(y for _, y in recipe.top) >= recipe.size_mm[1]:
        raise BadInput("`top`: it leaves no wall. Its heights count down from the wall's top left corner")
    return tuple(_scaled_point(point, scale) for point in recipe.top)


def folds_of(recipe: Recipe, scale: Size) -> Folds:
    """A recipe's folds, likewise. It may give them in any order."""
    folds, width = tuple(sorted(recipe.folds)), recipe.size_mm[0]
    if fault := folds_fault(folds):
        raise BadInput(f"`folds`: {fault}")
    if outside := [x for x, _ in folds if not 0 <= x <= width]:
        raise BadInput(f"`folds`: {outside[0]:g} mm is not on the wall, which is {width:g} mm long")
    return tuple((_scaled_point((x, 0), scale)[0], degrees) for x, degrees in folds)


def touches_of(recipe: Recipe, pantry: Pantry, scale: Size) -> tuple[Touch, ...]:
    """A recipe's touches to single stones, likewise."""
    touches = []
    for number, entry in enumerate(recipe.stones):
        key = f"stones[{number}]"
        entry = typed.tidy(entry, Touch, key)
        if "material" in entry:
            entry["material"] = pantry.material(entry["material"], f"{key}.material").name
        touch = jsontext.convert(entry, Touch, within=key, lax=True)
        touches.append(msgspec.structs.replace(touch, at=_scaled_point(touch.at, scale)))
    return tuple(touches)


def _scaled_point(point: Size, scale: Size) -> Size:
    x, y = np.multiply(point, scale).clip(-limits.MAX_LENGTH_MM, limits.MAX_LENGTH_MM).tolist()
    return x, y


def pieces_of(recipe: Recipe, pantry: Pantry, material: Material, brick: Size, scale: Size) -> list[Piece]:
    """A recipe's pieces on a wall of this material and brick, which is `scale` times the recipe's size."""
    pieces: list[Piece] = []
    points = 0
    for number, entry in enumerate(recipe.pieces):
        key = f"pieces[{number}]"
        entry = typed.tidy(typed.tidy(entry, Piece, key), Drawing, key)
        piece = _piece({"seed": number, "brick": brick} | entry, key, pantry, material)
        if scale != (1, 1):
            piece = _scaled(piece, scale)
        pieces.append(piece)
        points += piece.points
        # Tracing is slow, so the count of points is not left to the end.
        if reason := exceeded_limit(tuple(pieces) if points > limits.MAX_WALL_POINTS else (piece,)):
            raise BadInput(f"`{key}`: {reason}")
    if reason := exceeded_limit(tuple(pieces)):
        raise BadInput(f"`pieces`: {reason}")
    return pieces


def _piece(entry: Entry, key: str, pantry: Pantry, wall_material: Material) -> Piece:
    """An entry has the keys of `Piece`, so that checks them. Only names and outlines are worked out here."""
    for inner in ("pattern", "tiling"):
        if inner in entry:
            raise BadInput(f"`{key}.{inner}`: a recipe says this with `fill`")
    filling = pantry.filling(
        entry.pop("fill", STONE if "material" in entry or entry.get("shape") == "coping" else HOLE),
        f"{key}.fill",
        HOLE,
        STONE,
        AUTOMATIC,
    )
    own = pantry.material(entry["material"], f"{key}.material") if "material" in entry else wall_material
    entry["material"] = own.name
    for part in ("ring", "lintel", "sill"):
        if part in entry:
            entry[part] = _dressing(entry[part], f"{key}.{part}", pantry, own)
    for word, known in (("shape", (*get_args(ShapeName), "picture", "text")), ("arch", get_args(ArchName))):
        if word in entry:
            with blaming(f"`{key}.{word}`"):
                entry[word] = names.choose(_text(entry[word]), known)
    if entry.get("shape") == "coping":
        if stray := [word for word in ("box", "ring", "lintel", "sill", *_OUTLINE_KEYS) if word in entry]:
            raise BadInput(f"`{key}.{stray[0]}`: a coping follows `top`, so it cannot have it")
        return jsontext.convert(entry | UNLAID_COPING, Piece, within=key, lax=True).filled(filling)
    if "arch" in entry:
        entry.setdefault("shape", "arch")
    elif entry.get("shape") == "arch" and "rise" in entry:
        entry["arch"] = "segmental"
    return jsontext.convert(_outlined(entry, key, pantry), Piece, within=key, lax=True).filled(filling)


def _dressing(entry: object, key: str, pantry: Pantry, usual: Material) -> object:
    """A ring, lintel or sill. `true` is one with every default."""
    if isinstance(entry, bool):
        return {"material": usual.name} if entry else None
    if not isinstance(entry, dict):
        return entry
    own = pantry.material(entry["material"], f"{key}.material") if "material" in entry else usual
    if isinstance(keystone := entry.get("keystone"), bool):
        entry["keystone"] = own.name if keystone else None
    elif keystone is not None:
        entry["keystone"] = pantry.material(keystone, f"{key}.keystone").name
    return entry | {"material": own.name}


def _outlined(entry: Entry, key: str, pantry: Pantry) -> Entry:
    """An entry whose points, picture or text have become a box and contours."""
    sources = [word for word in _OUTLINE_KEYS if word in entry]
    shape = entry.get("shape", "polygon" if sources else "rectangle")
    if shape not in ("polygon", "picture", "text"):
        if sources:
            raise BadInput(f"`{key}.{sources[0]}`: the shape `{shape}` cannot have it")
        return entry
    if len(sources) != 1:
        raise BadInput(f"`{key}`: this shape needs exactly one of `{'`, `'.join(_OUTLINE_KEYS)}`")
    drawing = jsontext.convert(entry, Drawing, within=key, lax=True)
    entry = {word: value for word, value in entry.items() if word not in Drawing.__struct_fields__}
    entry["shape"] = "polygon"
    if drawing.points:
        points = np.array(drawing.points)
        corner, sides = points.min(axis=0), np.ptp(points, axis=0)
        if sides.min() < 1:
            raise BadInput(f"`{key}.points`: they enclose nothing")
        contour = ((points - corner) / sides).ravel().tolist()
        return {"box": [*corner.tolist(), *sides.tolist()], **entry, "contours": [contour]}
    if sources == ["contours"]:
        return entry
    with blaming(f"`{key}.{sources[0]}`"):
        traced = pantry.trace(drawing)
    match entry.get("box"):
        case [_, _, None, None]:
            raise BadInput(f"`{key}.box`: only one of the width and the height can be `null`")
        case [x, y, int() | float() as width, None]:
            entry["box"] = [x, y, width, min(width, limits.MAX_LENGTH_MM) / traced.aspect]
        case [x, y, None, int() | float() as height]:
            entry["box"] = [x, y, min(height, limits.MAX_LENGTH_MM) * traced.aspect, height]
    return entry | {"contours": traced.contours, "text": drawing.text or "", "font": traced.font}


def _scaled(piece: Piece, scale: Size) -> Piece:
    box = np.multiply(piece.box, scale * 2).clip(-limits.MAX_LENGTH_MM, limits.MAX_LENGTH_MM)
    left, top, width, height = box.tolist()
    return msgspec.structs.replace(piece, box=(left, top, max(width, 1.0), max(height, 1.0)))


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise BadInput("expected a name in quotes")
    return value
