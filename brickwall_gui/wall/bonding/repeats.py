"""Bonds that cross a seamless border: they meet themselves only if the wall holds whole repeats."""

from collections import defaultdict
from collections.abc import Sequence
from math import lcm

import numpy as np

from brickwall_gui.limits import MAX_CELLS
from brickwall_gui.wall.bonding.bonds import WEAVES, Bond, repeat_cells
from brickwall_gui.wall.bonding.patterns import Pattern
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.paint import Paint, paint
from brickwall_gui.wall.picking import paint_at
from brickwall_gui.wall.reshape import resize
from brickwall_gui.wall.solving import mend


def whole_repeats(cells: int, repeat: int) -> int:
    """The next multiple of `repeat`, so that no work is cropped; at the limit, the one before."""
    return min(-(-cells // repeat), MAX_CELLS // repeat) * repeat or cells


def fitting_cells(wall: Wall, patterns: Sequence[Pattern]) -> tuple[int, int]:
    """The size at which the bonds that cross the wall's seamless borders fit. Its own, if they do.

    A folded wall keeps its length, as a longer last face would open a house.
    """
    brick_mm = wall.settings.cell_width_mm, wall.settings.cell_height_mm
    across, down = crossing_repeats(wall, patterns, brick_mm)
    return wall.width if wall.settings.folds else whole_repeats(wall.width, across), whole_repeats(
        wall.height, down
    )


def crossing_repeats(
    wall: Wall, patterns: Sequence[Pattern], brick_mm: tuple[float, float]
) -> tuple[int, int]:
    """The cells across and down after which all bonds that cross a seamless border repeat, in this brick."""
    across, down = (
        lcm(*(repeat_cells(bond, brick_mm)[axis] for bond in _crossing(wall, patterns, axis)))
        if seamless
        else 1
        for axis, seamless in enumerate((wall.settings.seamless_x, wall.settings.seamless_y))
    )
    return across, down


def fit_repeats(draft: Draft, patterns: Sequence[Pattern]) -> None:
    """Resize to `fitting_cells`. Each row and column goes on in the paint that it ended in."""
    old = draft.wall.copy()
    width, height = fitting_cells(old, patterns)
    resize(draft, width, height, (0, 0), fill=False)
    added: dict[Paint, list[int]] = defaultdict(list)
    cells = np.arange(width * height).reshape(height, width)
    for y in range(min(old.height, height) if width > old.width else 0):
        added[paint_at(old, old.width - 1, y, patterns)].extend(cells[y, old.width :])
    for x in range(width if height > old.height else 0):
        added[paint_at(old, min(x, old.width - 1), old.height - 1, patterns)].extend(cells[old.height :, x])
    for what, where in added.items():
        paint(draft, np.sort(where), what)
    # The bricks that were re-laid to stitch the old wrap can return to their bond.
    mend(draft, draft.write("released", np.flatnonzero(draft.wall.released), False))


def _crossing(wall: Wall, patterns: Sequence[Pattern], axis: int) -> list[Bond]:
    """The bonds that lie on both sides of the border that ends the rows (axis 0) or the columns."""
    weave, hand = (wall.weave.T, wall.hand.swapaxes(0, 1)) if axis else (wall.weave, wall.hand)
    found: list[Bond] = [WEAVES[n - 1] for n in np.unique(weave[weave[:, 0] == weave[:, -1], 0]) if n]
    lines, length = np.arange(len(hand))[:, None], hand.shape[1]
    explained = np.zeros(len(hand), np.bool_)
    # Bonds share tiles, so a line belongs to the one with the shortest repeat that matches both its ends.
    for pattern in sorted(patterns, key=lambda each: each.tiles().shape[1 - axis]):
        reach = np.arange(min(2, length))
        ends = np.concatenate([reach, length - 1 - reach])
        tiles = pattern.tiles_at(lines, ends) if axis else pattern.tiles_at(ends, lines)
        laid = (hand[:, ends] == tiles).all(axis=(1, 2))
        if (laid & ~explained).any():
            found.append(pattern)
        explained |= laid
    return found
