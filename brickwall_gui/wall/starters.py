"""New walls: plain, from a mask, or from one of the example recipes."""

from functools import cache
from typing import Any, Literal

import msgspec
import numpy as np

from brickwall_gui import jsontext
from brickwall_gui.resources import ASSETS
from brickwall_gui.wall import shapes
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials import DEFAULT_MATERIAL, Material, builtin_materials
from brickwall_gui.wall.model import Mask, Wall
from brickwall_gui.wall.paint import Mode, Paint, mark
from brickwall_gui.wall.patterns import builtin_patterns
from brickwall_gui.wall.reshape import check_size
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.solving import solve

DEFAULT_CELLS = (16, 48)
_EMPTY_CELLS = (32, 96)  # room to draw in


class Figure(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    paint: str  # "automatic", "hole" or a pattern
    material: str = DEFAULT_MATERIAL
    shape: Literal["rectangle", "ellipse"] | tuple[str, ...] = "rectangle"  # or rows, "#" where painted
    box: tuple[float, float, float, float] = (0, 0, 1, 1)  # in shares of the canvas


class Example(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Figures painted one over another, so that an example can be built at any size."""

    title: str
    cells: tuple[int, int]
    figures: tuple[Figure, ...]
    settings: dict[str, Any] = {}


@cache
def examples() -> dict[str, Example]:
    paths = sorted((ASSETS / "examples").glob("*.json"), key=lambda path: (path.stem != "smiley", path.stem))
    return {path.stem: jsontext.load(path.read_bytes(), Example, path.name) for path in paths}


def build(cells: tuple[int, int], coats: list[tuple[Mask | None, Paint]], **settings: Any) -> Wall:
    """A solved wall from coats of paint, each over the cells of a mask or, with None, over all."""
    materials = {what.material.name: what.material for _, what in coats if what.material}
    chosen = Settings(
        materials=tuple(materials.values()) or (builtin_materials()[DEFAULT_MATERIAL],),
        centred=True,
        **settings,
    )
    check_size(*cells, chosen)
    draft = Draft(Wall.blank(*cells, chosen))
    for mask, what in coats:
        mark(draft, np.arange(draft.wall.region.size) if mask is None else np.flatnonzero(mask), what)
        draft.change.steps.clear()
    return solve(draft.wall)


def plain_wall(
    cells: tuple[int, int] = DEFAULT_CELLS, material: Material | None = None, **settings: Any
) -> Wall:
    what = Paint(Mode.AUTOMATIC, material or builtin_materials()[DEFAULT_MATERIAL])
    return build(cells, [(None, what)], **settings)


def empty_wall(cells: tuple[int, int] = _EMPTY_CELLS, **settings: Any) -> Wall:
    return build(cells, [], **settings)


def example_wall(
    name: str, cells: tuple[int, int] | None = None, material: Material | None = None, **settings: Any
) -> Wall:
    return follow(examples()[name], cells, material, **settings)


def follow(
    example: Example, cells: tuple[int, int] | None = None, material: Material | None = None, **settings: Any
) -> Wall:
    """Build a recipe. `material` replaces that of its automatic parts, and `settings` its own."""
    cells = cells or example.cells
    coats: list[tuple[Mask | None, Paint]] = [
        (_mask_of(figure, *cells), _paint_of(figure, material)) for figure in example.figures
    ]
    return build(cells, coats, **example.settings | settings)


def _paint_of(figure: Figure, automatic_material: Material | None) -> Paint:
    material = builtin_materials()[figure.material]
    if figure.paint == "hole":
        return Paint(Mode.HOLE)
    if figure.paint == "automatic":
        return Paint(Mode.AUTOMATIC, automatic_material or material)
    return Paint(Mode.HAND, material, builtin_patterns()[figure.paint])


def _mask_of(figure: Figure, width: int, height: int) -> Mask:
    x0, y0, x1, y1 = (
        round(share * side) for share, side in zip(figure.box, (width, height) * 2, strict=True)
    )
    mask = np.zeros((height, width), np.bool_)
    if x0 == x1 or y0 == y1:
        return mask
    if isinstance(figure.shape, tuple):
        drawn = np.array([[sign == "#" for sign in row] for row in figure.shape])
        mask[y0:y1, x0:x1] = shapes.cover(drawn, x1 - x0, y1 - y0)
    else:
        draw = shapes.ellipse if figure.shape == "ellipse" else shapes.rectangle
        mask[y0:y1, x0:x1] = draw((x0, y0, x1, y1)).mask
    return mask
