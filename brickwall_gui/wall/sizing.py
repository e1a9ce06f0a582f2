"""From a wall's real size to its cells."""

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import CELL_MM_RANGE, MAX_CELLS
from brickwall_gui.wall.bonding.bonds import Bond, repeat_cells

Millimetres = tuple[float, float]


def fit_cells(
    size_mm: Millimetres,
    brick_mm: Millimetres,
    seamless: tuple[bool, bool] = (False, False),
    bond: Bond | None = None,
) -> tuple[tuple[int, int], Millimetres]:
    """The cells of a wall of exactly this size, and the brick stretched a little to make it so.

    A seamless side holds whole repeats of the bond.
    """
    return fit_repeating_cells(size_mm, brick_mm, seamless, repeat_cells(bond, brick_mm) if bond else (1, 1))


def fit_repeating_cells(
    size_mm: Millimetres, brick_mm: Millimetres, seamless: tuple[bool, bool], repeat: tuple[int, int]
) -> tuple[tuple[int, int], Millimetres]:
    """As `fit_cells`, where a seamless side holds a multiple of `repeat` cells."""
    columns, rows = map(_count, size_mm, brick_mm, seamless, repeat)
    return (columns, rows), (size_mm[0] / columns, size_mm[1] / rows)


def _count(length: float, brick: float, seamless: bool, repeat: int) -> int:
    step = repeat if seamless else 1
    least = max(step, 1 + seamless)
    if not length / brick <= MAX_CELLS + 0.5:
        raise BadInput(f"{length:g} mm is more than {MAX_CELLS} bricks of {brick:g} mm")
    nearest = max(least, round(length / brick / step) * step)
    for count in (nearest, nearest - step, nearest + step):
        if least <= count <= MAX_CELLS and CELL_MM_RANGE[0] <= length / count <= CELL_MM_RANGE[1]:
            return count
    raise BadInput(f"{length:g} mm is too short: this side needs {least * CELL_MM_RANGE[0]} mm or more")
