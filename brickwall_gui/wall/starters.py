"""New walls: plain, painted through masks, or built from a recipe, as the examples are."""

from functools import cache
from typing import Any

import numpy as np
from msgspec.structs import replace

from brickwall_gui import jsontext, names
from brickwall_gui.errors import blaming
from brickwall_gui.resources import ASSETS
from brickwall_gui.wall import shapes
from brickwall_gui.wall.bonding.bonds import Bond
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.recipes import follow_coats
from brickwall_gui.wall.kits.recipes import follow_panels
from brickwall_gui.wall.materials.material import DEFAULT_MATERIAL, Material, builtin_materials
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.paint import Mode, Paint, mark, use_material
from brickwall_gui.wall.pieces.piece import AUTOMATIC, HOLE, Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.pieces.snapping import on_courses
from brickwall_gui.wall.recipes import (
    Area,
    Pantry,
    Recipe,
    Size,
    folds_of,
    pieces_of,
    top_of,
    touches_of,
    usual_brick,
    usual_filling,
    usual_settings,
)
from brickwall_gui.wall.reshape import check_size
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.sizing import fit_cells
from brickwall_gui.wall.solving import solve
from brickwall_gui.wall.touches import checked

Cells = tuple[int, int]

DEFAULT_CELLS = (16, 48)
ROOMY_CELLS = (32, 96)  # room to draw in
_EXAMPLES = (
    "smiley",
    "house",
    "cottage",
    "tower",
    "courtyard",
    "facade",
    "floor",
    "kit",
    "lettering",
    "ruin",
    "shop-sign",
)


@cache
def examples() -> dict[str, Recipe]:
    paths = (ASSETS / "examples" / f"{name}.json" for name in _EXAMPLES)
    return {path.stem: jsontext.load(path.read_bytes(), Recipe, path.name) for path in paths}


def build(cells: Cells, coats: list[tuple[Mask | None, Paint]], **settings: Any) -> Wall:
    """A solved wall from coats of paint, each over the cells of a mask or, with None, over all."""
    materials = {what.material.name: what.material for _, what in coats if what.material}
    chosen = Settings(
        materials=tuple(materials.values()) or (builtin_materials()[DEFAULT_MATERIAL],),
        centred=True,
        lays_offcuts=True,
        **settings,
    )
    check_size(*cells, chosen)
    draft = Draft(Wall.blank(*cells, chosen))
    for mask, what in coats:
        mark(draft, np.arange(draft.wall.region.size) if mask is None else np.flatnonzero(mask), what)
        draft.change.steps.clear()
    return solve(draft.wall)


def plain_wall(
    cells: Cells = DEFAULT_CELLS, material: Material | None = None, bond: Bond | None = None, **settings: Any
) -> Wall:
    what = paint_of(bond or AUTOMATIC, material or builtin_materials()[DEFAULT_MATERIAL])
    return build(cells, [(None, what)], **settings)


def empty_wall(cells: Cells = ROOMY_CELLS, **settings: Any) -> Wall:
    return build(cells, [], **settings)


def example_wall(
    name: str, cells: Cells | None = None, material: Material | None = None, **settings: Any
) -> Wall:
    return follow(examples()[name], cells, material, **settings)


def follow(
    recipe: Recipe,
    cells: Cells | None = None,
    material: Material | None = None,
    *,
    bond: Bond | str | None = None,
    pantry: Pantry | None = None,
    **settings: Any,
) -> Wall:
    """Build a recipe, at its own size or stretched over `cells`.

    `bond` and `settings` replace the recipe's. `material` replaces that of its automatic areas or, if it
    has none, the wall's.
    """
    pantry = pantry or Pantry()
    if not bond and recipe.bond is not None:
        bond = pantry.filling(recipe.bond, "bond", AUTOMATIC)
    fills = [pantry.filling(a.fill, f"areas[{n}].fill", HOLE, AUTOMATIC) for n, a in enumerate(recipe.areas)]
    with blaming("`material`"):
        is_replaced = material and (bond in (None, AUTOMATIC) or AUTOMATIC not in fills)
        ground = pantry.take(material if material and is_replaced else pantry.find_material(recipe.material))
    bond = bond or usual_filling(ground)
    settings = usual_settings(ground) | recipe.settings | settings
    own_size, own_brick = recipe.size_mm, recipe.brick or usual_brick(ground)
    if cells is None:
        with blaming("`wall`"):
            cells, own_brick = fitted(own_size, brick_of(settings, own_brick), bond, settings)
        settings |= brick_settings(own_brick)
    brick = brick_of(settings, own_brick)
    coats: list[tuple[Mask | None, Paint]] = [(None, paint_of(bond, ground))]
    for number, (area, fill) in enumerate(zip(recipe.areas, fills, strict=True)):
        key = f"areas[{number}]"
        if material and fill == AUTOMATIC:
            own = pantry.take(material)
        else:
            own = ground if area.material is None else pantry.material(area.material, f"{key}.material")
        with blaming(f"`{key}.edges`"):
            toothed = (
                None if area.edges is None else names.choose(area.edges, ("flush", "toothed")) == "toothed"
            )
        with blaming(f"`{key}.shape`"):
            coats.append((_cells_of(area, own_size, cells), paint_of(fill, own, toothed)))
    scale_x, scale_y = (round(n * side / own, 9) for n, side, own in zip(cells, brick, own_size, strict=True))
    scale = scale_x, scale_y

    def furnish(draft: Draft, part: Recipe) -> None:
        _add_things(draft, part, pieces_of(part, pantry, ground, brick, scale), pantry, scale)

    pieces = pieces_of(recipe, pantry, ground, brick, scale)
    settings.setdefault("folds", folds_of(recipe, scale))
    wall = build(cells, coats, **settings | brick_settings(brick), top=top_of(recipe, scale))
    _add_things(Draft(wall), recipe, pieces, pantry, scale)
    if recipe.panels:
        follow_panels(wall, recipe, furnish, scale)
    return wall


def _add_things(draft: Draft, recipe: Recipe, pieces: list[Piece], pantry: Pantry, scale: Size) -> None:
    """Lay a recipe's pieces, touches and coats over those that the wall has."""
    wall = draft.wall
    if pieces:
        laid = (on_courses(piece, wall) for piece in pieces)
        set_pieces(draft, (*wall.settings.pieces, *laid), pantry.materials.values())
    touches = touches_of(recipe, pantry, scale)
    for name in dict.fromkeys(touch.material for touch in touches if touch.material):
        use_material(draft, pantry.materials[name])
    draft.configure(replace(wall.settings, stones=checked([*wall.settings.stones, *touches])))
    follow_coats(wall, recipe.coats, pantry.find_picture, scale)


def paint_of(filling: Bond | str, material: Material, toothed: bool | None = None) -> Paint:
    """The paint that lays a bond, HOLE or AUTOMATIC."""
    if isinstance(filling, str):
        return Paint(Mode.HOLE, toothed=toothed) if filling == HOLE else Paint(Mode.AUTOMATIC, material)
    return Paint(Mode.HAND, material, filling)


def fitted(size_mm: Size, brick: Size, filling: Bond | str, settings: dict[str, Any]) -> tuple[Cells, Size]:
    """The cells and the stretched brick of a wall of exactly this size, with these settings."""
    seamless = bool(settings.get("seamless_x")), bool(settings.get("seamless_y"))
    return fit_cells(size_mm, brick, seamless, None if isinstance(filling, str) else filling)


def brick_of(settings: dict[str, Any], usual: Size) -> Size:
    return settings.get("cell_width_mm", usual[0]), settings.get("cell_height_mm", usual[1])


def brick_settings(brick: Size) -> dict[str, Any]:
    return {"cell_width_mm": brick[0], "cell_height_mm": brick[1]}


def _cells_of(area: Area, size_mm: Size, cells: Cells) -> Mask:
    """The cells that an area paints. What lies off the wall is cut away."""
    is_round = names.choose(area.shape, ("rectangle", "ellipse")) == "ellipse"
    left, top, width, height = area.box or (0, 0, *size_mm)
    corners = np.divide((left, top, left + width, top + height), size_mm * 2)
    x0, y0, x1, y1 = (round(side) for side in (corners.clip(-1, 2) * (cells * 2)).tolist())
    mask = np.zeros(cells[::-1], np.bool_)
    if max(x0, 0) >= min(x1, cells[0]) or max(y0, 0) >= min(y1, cells[1]):
        return mask
    if area.rows:
        drawn = shapes.cover(np.array([[sign == "#" for sign in row] for row in area.rows]), x1 - x0, y1 - y0)
    else:
        drawn = (shapes.ellipse if is_round else shapes.rectangle)((x0, y0, x1, y1)).mask
    target = mask[max(y0, 0) : y1, max(x0, 0) : x1]
    target[:] = drawn[max(-y0, 0) :, max(-x0, 0) :][: target.shape[0], : target.shape[1]]
    return mask
