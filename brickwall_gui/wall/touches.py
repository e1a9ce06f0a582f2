"""Touches to single stones. Each is a point, and whichever stone lies under it takes it.

So the file names no stones, and a touch survives a re-roll. `masonry.touches` finds the stones.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import Annotated

import msgspec
import numpy as np
from msgspec import Meta
from msgspec.structs import replace
from numpy.typing import ArrayLike, NDArray

from brickwall_gui import limits
from brickwall_gui.errors import BadInput
from brickwall_gui.wall.materials.material import Colour
from brickwall_gui.wall.pieces.piece import BoxMm, Lift, Name, Place

CAVITY_MM = 80.0  # the deepest that a lost stone leaves
_APART_MM = 0.001


class Touch(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, cache_hash=True):
    at: tuple[Place, Place]
    colour: Colour | None = None
    material: Name | None = None
    lift: Lift = 0.0  # out of the wall or piece that it lies in; negative is in
    seed: Annotated[int, Meta(ge=0, le=limits.MAX_SEED)] = 0  # any but 0 gives it another face and shade
    lost: bool = False

    @property
    def changes(self) -> dict[str, object]:
        """The fields that do something."""
        return {name: value for name in self.__struct_fields__[1:] if (value := getattr(self, name))}

    def moved(self, x: float, y: float) -> "Touch":
        most = limits.MAX_LENGTH_MM
        return replace(
            self, at=(min(max(self.at[0] + x, -most), most), min(max(self.at[1] + y, -most), most))
        )

    def is_in(self, box: BoxMm) -> bool:
        return box[0] <= self.at[0] < box[2] and box[1] <= self.at[1] < box[3]


Touches = Annotated[tuple[Touch, ...], Meta(max_length=limits.MAX_TOUCHES)]


def checked(touches: list[Touch]) -> tuple[Touch, ...]:
    """A kit tells touches by their points, so one on an earlier one's point moves aside by a hair."""
    if len(touches) > limits.MAX_TOUCHES:
        raise BadInput(f"A wall holds at most {limits.MAX_TOUCHES} touched stones. A coat does many at once.")
    apart: dict[tuple[float, float], Touch] = {}
    for touch in touches:
        x, y = touch.at
        # A point on a joint belongs to the stone on its right.
        step = _APART_MM if x + len(touches) * _APART_MM < limits.MAX_LENGTH_MM else -_APART_MM
        while (x, y) in apart:
            x += step
        apart[x, y] = replace(touch, at=(x, y))
    return tuple(apart.values())


def merged(touches: Iterable[Touch], at: tuple[float, float]) -> Touch:
    """What several touches do to one stone. Where they disagree, the later wins."""
    whole = Touch(at=at)
    for touch in touches:
        whole = replace(whole, **touch.changes)
    return whole


def points_in(points: ArrayLike, box: BoxMm, periods: tuple[float, float]) -> NDArray[np.bool_]:
    """Which of N x 2 points lie in a box, or in a repeat of it along an axis that has a period."""
    past = np.reshape(points, (-1, 2)) - np.array(box[:2], float)
    np.mod(past, periods, out=past, where=np.array(periods) > 0)
    return np.asarray(((past >= 0) & (past <= np.subtract(box[2:], box[:2]))).all(1))


def painted_stone_mm(cell_width_mm: float, cell_height_mm: float) -> float:
    """A length that no stone of the painted wall passes, in any bond, with its bend and any offcut."""
    return 2.3 * max(cell_width_mm, cell_height_mm) + 100


@lru_cache(4)
def touched_span_mm(touches: tuple[Touch, ...]) -> tuple[float, float]:
    """How much further in, and further out, they can put a stone."""
    lifts = [0.0, *(-CAVITY_MM if touch.lost else touch.lift for touch in touches)]
    return -min(lifts), max(lifts)
