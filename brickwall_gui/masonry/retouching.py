"""Edits of single stones, each given by any point on it. Only masonry knows where stones lie."""

from collections.abc import Callable, Iterable
from copy import copy
from typing import Any

from msgspec.structs import replace

from brickwall_gui import jsontext
from brickwall_gui.masonry.packing import PART_COLUMNS
from brickwall_gui.masonry.probing import Probe, points_along
from brickwall_gui.masonry.stones import Table
from brickwall_gui.masonry.touches import touches_by_identity
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.paint import use_material
from brickwall_gui.wall.pieces.arranging import piece_at
from brickwall_gui.wall.shapes import Point
from brickwall_gui.wall.touches import Touch, checked, merged


def touch_at(wall: Wall, point: Point) -> Touch | None:
    """All that has been done to the stone at a point; None if there is no stone."""
    if (stone := Probe(wall).stone(point)) is None:
        return None
    return merged(_touches_on(wall, stone), point)


def touch_stones(draft: Draft, points: Iterable[Point], **changes: Any) -> None:
    """Set `colour`, `material` (a `Material`), `lift`, `seed` or `lost`. None, 0 or False takes one back."""
    if isinstance(material := changes.get("material"), Material):
        use_material(draft, material)
        changes["material"] = material.name
    jsontext.convert({"at": (0, 0), **changes}, Touch)  # what cannot be saved is refused now
    _retouch(draft, points, lambda touch: replace(touch, **changes))


def brick_cell(wall: Wall, point: Point) -> tuple[int, int] | None:
    """The cell that the brick at a point belongs to, which need not be the one under the point."""
    settings = wall.settings
    size = settings.cell_width_mm, settings.cell_height_mm
    under = wall.cell_at(point[0] / size[0], point[1] / size[1])
    painted = copy(wall)
    painted.settings = replace(settings, pieces=(), top=())
    if under is None or (stone := Probe(painted).stone(point)) is None:
        return None
    if wall.weave[under[::-1]] or (not wall.region[under[::-1]] and _is_woven_near(wall, under)):
        x, y = stone.x[0] / size[0] + 1e-4, stone.y[0] / size[1] + 1e-4
    else:
        x, y = stone.column[0] % PART_COLUMNS, stone.row[0]
    cell = wall.cell_at(x, y)
    return cell if cell and wall.region[cell[::-1]] else under


def shares_its_cell(wall: Wall, point: Point) -> bool:
    """Whether the brick at a point is of a weave and its cell has another, as Flemish bond has."""
    cell = brick_cell(wall, point)
    if cell is None or not wall.weave[cell[::-1]] or piece_at(wall, point) is not None:
        return False
    left, top, right, bottom = wall.box_mm((*cell, cell[0] + 1, cell[1] + 1))
    levels = (top + share * (bottom - top) for share in (0.1, 0.5, 0.9))
    near = [each for y in levels for each in points_along(wall, (left, y), (right, y))]
    return len({Probe(wall).identity(each) for each in near if brick_cell(wall, each) == cell}) > 1


def _is_woven_near(wall: Wall, cell: tuple[int, int]) -> bool:
    """A weave runs on into the holes next to it."""
    x, y = cell
    return bool(wall.weave[max(y - 1, 0) : y + 2, max(x - 1, 0) : x + 2].any())


def _touches_on(wall: Wall, stone: Table) -> list[Touch]:
    return touches_by_identity(wall, stone).get(int(stone.identity[0]), [])


def _retouch(draft: Draft, points: Iterable[Point], change: Callable[[Touch], Touch]) -> None:
    """Each stone ends with one touch or none, however often it is among the points."""
    wall, probe = draft.wall, Probe(draft.wall)
    stones = {int(stone.identity[0]): (stone, point) for point in points if (stone := probe.stone(point))}
    gone: set[Touch] = set()
    new = []
    for identity, (stone, point) in stones.items():
        own = _touches_on(wall, stone)
        gone.update(own)
        # At its middle, a touch stays on its stone when a joint moves a little.
        middle = _on_canvas(wall, (float(stone.x[0]), float(stone.y[0])))
        at = own[0].at if own else middle if probe.identity(middle) == identity else _on_canvas(wall, point)
        new.append(change(merged(own, at)))
    kept = (touch for touch in wall.settings.stones if touch not in gone)
    touches = checked([*kept, *(touch for touch in new if touch.changes)])
    if set(touches) != set(wall.settings.stones):
        draft.configure(replace(wall.settings, stones=touches))


def _on_canvas(wall: Wall, point: Point) -> Point:
    x, y = (
        round(place % lap if lap else place, 3) for place, lap in zip(point, wall.periods_mm, strict=True)
    )
    return x, y
