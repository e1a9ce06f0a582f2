"""How far each effect reads round a pixel, declared once, beside the effect, with `@reach`.

An effect reads one stage of the picture and writes a later one:

    pieces -> cells -> bricks -> stones -> surface -> each map, by its name
    a coat, by its kind -> texels -> surface

The longest path between two stages gives both the margin that a window must be rendered with, and how far
round an edit the picture must be repainted.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from functools import cache

from brickwall_gui.sampling.frame import Axis, Frame
from brickwall_gui.wall.model import Wall

Distance = Callable[[Wall, Frame, Axis], float]  # millimetres along the axis; the same for every window

_EFFECTS: defaultdict[str, list[tuple[Distance, str]]] = defaultdict(list)  # by the stage that they read


def reach(reads: str | Iterable[str], *writes: str) -> Callable[[Distance], Distance]:
    """Declare an effect. Its function gives 0 for a wall on which it does nothing."""

    def declare(distance: Distance) -> Distance:
        for stage in [reads] if isinstance(reads, str) else reads:
            _EFFECTS[stage] += [(distance, written) for written in writes]
        return distance

    return declare


def reach_mm(wall: Wall, frame: Frame, axis: Axis, start: str, maps: Collection[str]) -> float:
    """How far along an axis a change at one stage can show in any of some maps."""

    @cache
    def measured(distance: Distance) -> float:
        return distance(wall, frame, axis)

    @cache
    def longest(stage: str) -> float:
        effects = [each for each in _EFFECTS.get(stage, ()) if each[1] in maps or each[1] in _EFFECTS]
        return max((measured(distance) + longest(written) for distance, written in effects), default=0)

    return longest(start)


def whole_pixels(length_mm: float, axis: Axis) -> int:
    """Rounded up, unless it is a whole number of pixels but for rounding."""
    return math.ceil(length_mm / axis.pixel_mm - 1e-6)
