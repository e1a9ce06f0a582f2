"""Every bond that a brush or a piece can lay: patterns of Wang tiles, and weaves, which are none.

Four bricks may meet in a weave, or a cell hold two, so the solver never sees one. It is laid over the cells
and cut where they end.
"""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import gcd
from typing import NamedTuple

from brickwall_gui.wall.bonding.patterns import Pattern, builtin_patterns

Rectangle = tuple[int, int, int, int]  # left, top, width and height, in units


@dataclass(frozen=True)
class Weave:
    key: str  # in projects, recipes and on the command line
    name: str
    angle: float = 0  # degrees clockwise

    @property
    def number(self) -> int:
        """Its value in the wall's `weave` layer, where 0 is none."""
        return WEAVES.index(self) + 1


# Projects store a weave's place in this list, so a new one goes at the end.
WEAVES = (
    Weave("english", "English bond"),
    Weave("english-cross", "English cross"),
    Weave("header", "Header bond"),
    Weave("stack", "Stack bond"),
    Weave("soldier", "Soldier bond"),
    Weave("herringbone", "Herringbone"),
    Weave("herringbone-45", "Herringbone 45°", 45),
    Weave("basket-weave", "Basket weave"),
    FAN := Weave("fan", "Fan setts"),
    Weave("true-flemish", "True Flemish bond"),
    Weave("true-monk", "True monk bond"),
)

Bond = Pattern | Weave

# The patterns of these names have stretchers longer than the wall's brick, since a cell holds one brick.
# They keep that meaning in scripts and projects, and the editor offers the true ones in their place.
SUPERSEDED = {"flemish": "true-flemish", "monk": "true-monk"}

# Each course as where its first brick starts and the lengths of its bricks, in quarters of a brick.
_COURSES: dict[str, tuple[tuple[int, ...], ...]] = {
    "english": ((0, 4), (1, 2, 2)),
    "english-cross": ((0, 4), (1, 2, 2), (2, 4), (1, 2, 2)),
    "header": ((0, 2, 2), (1, 2, 2)),
    "stack": ((0, 4),),
    "true-flemish": ((0, 4, 2), (3, 4, 2)),
    "true-monk": ((0, 4, 4, 2), (5, 4, 4, 2)),
}


class Repeat(NamedTuple):
    """One repeat of a bond of rectangles. They may overhang it."""

    cell: tuple[int, int]  # units in a brick's length and in its height
    size: tuple[int, int]  # units
    stones: list[Rectangle]


def builtin_bonds() -> dict[str, Bond]:
    """The shipped bonds by the names that `--bond` takes; running bond first."""
    return {**builtin_patterns(), **{weave.key: weave for weave in WEAVES}}


def offered_bonds() -> dict[str, Bond]:
    """The shipped bonds that the editor offers."""
    return {name: bond for name, bond in builtin_bonds().items() if name not in SUPERSEDED}


def repeat_of(weave: Weave, brick_mm: tuple[float, float]) -> Repeat:
    """The bricks of any weave but the fan. Those that stand on end are a whole number of widths long."""
    if courses := _COURSES.get(weave.key):
        stones = [
            (x, y, end - x, 1) for y, course in enumerate(courses) for x, end in pairwise(accumulate(course))
        ]
        return Repeat((4, 1), (sum(courses[0][1:]), len(courses)), stones)
    long = min(max(2, round(brick_mm[0] / brick_mm[1])), 12)
    cell = long, max(1, round(brick_mm[1] * long / brick_mm[0]))
    if weave.key == "soldier":
        return Repeat(cell, (1, long), [(0, 0, 1, long)])
    if weave.key == "basket-weave":
        lying = [(start, start + step, long, 1) for start in (0, long) for step in range(long)]
        standing = [(start + step, long - start, 1, long) for start in (0, long) for step in range(long)]
    else:
        lying = [(step, step, long, 1) for step in range(2 * long)]
        standing = [(step, step + 1, 1, long) for step in range(2 * long)]
    return Repeat(cell, (2 * long, 2 * long), lying + standing)


def repeat_cells(bond: Bond, brick_mm: tuple[float, float]) -> tuple[int, int]:
    """The cells across and down that a seamless wall must be a multiple of, for the bond to meet itself."""
    if isinstance(bond, Pattern):
        return len(bond.horizontal[0]), len(bond.horizontal)
    if bond == FAN or bond.angle:
        return 1, 1  # these follow no cells, and are stretched to fit
    (across, down), (width, height), _ = repeat_of(bond, brick_mm)
    return width // gcd(width, across), height // gcd(height, down)
