"""The three conditions on a leg, and what a brick tile makes of them.

A condition is an int: the colour c itself for (c), `other_than(c)` for (not c), ANY for (*).
"""

from collections.abc import Sequence

from solver.canvas import FREE

ANY = FREE


def other_than(colour: int) -> int:
    return -2 - colour


def allows(condition: int, colour: int) -> bool:
    return condition == colour if condition >= 0 else condition != -2 - colour


def infer(opposite: int, first: int, second: int) -> int:
    """The weakest condition on a cell's last leg, given those on the leg opposite and on the two
    that cross it. Every colour it allows can be completed to a brick tile, and no other.

    >>> infer(1, 0, 2), infer(1, 0, 0) == other_than(1), infer(1, 0, other_than(2)) == ANY
    (1, True, True)
    """
    if first >= 0 and second >= 0:
        if first != second:
            return opposite
        return -2 - opposite if opposite >= 0 else ANY
    # The crossing legs can differ. They can also match, unless they are (c) and (not c).
    return opposite if first + second == -2 and first != ANY else ANY


def spare_colour(first: int, second: int = FREE) -> int:
    """The lowest colour that is neither of two."""
    if first != 0 and second != 0:
        return 0
    return 1 if first != 1 and second != 1 else 2


def _matching(first: int, second: int) -> tuple[int, int] | None:
    if first < 0 and second < 0:
        colour = spare_colour(-2 - first, -2 - second)
        return colour, colour
    colour = max(first, second)
    return (colour, colour) if allows(min(first, second), colour) else None


def _differing(first: int, second: int) -> tuple[int, int] | None:
    if first < 0:
        first = spare_colour(-2 - first, second)
    if second < 0:
        second = spare_colour(-2 - second, first)
    return (first, second) if first != second else None


def matching_tile(conditions: Sequence[int], standing: bool = False) -> list[int] | None:
    """A brick tile that meets four conditions, or None. If there is a choice, `standing` makes it."""
    top, bottom, left, right = conditions
    for stands in (standing, not standing):
        upright = _matching(top, bottom) if stands else _differing(top, bottom)
        level = upright and (_differing(left, right) if stands else _matching(left, right))
        if upright and level:
            return [*upright, *level]
    return None
