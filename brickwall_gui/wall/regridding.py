"""Laying a wall in bricks of another size, at the same real size."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from msgspec.structs import replace

from brickwall_gui.wall.bonding.patterns import Pattern
from brickwall_gui.wall.bonding.repeats import crossing_repeats
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.model import FREE, TOP, Wall
from brickwall_gui.wall.picking import patterns_laid
from brickwall_gui.wall.reshape import configure
from brickwall_gui.wall.sizing import Millimetres, fit_repeating_cells
from brickwall_gui.wall.solving import solve


def fitted_grid(
    wall: Wall, brick_mm: Millimetres, patterns: Sequence[Pattern] = ()
) -> tuple[tuple[int, int], Millimetres]:
    """The cells that fill the wall with bricks nearest this size, and the size that they get."""
    settings = wall.settings
    seamless = settings.seamless_x, settings.seamless_y
    return fit_repeating_cells(wall.size_mm, brick_mm, seamless, crossing_repeats(wall, patterns, brick_mm))


def regrid(draft: Draft, brick_mm: Millimetres, patterns: Sequence[Pattern] = (), **settings: Any) -> None:
    """Holes, materials, weaves and these patterns stay in place to the nearest brick, and all else exactly.

    Other hand-laid tiles and dragged joints fit no other grid, so they become automatic wall.
    """
    old = draft.wall
    (width, height), (length, course) = fitted_grid(old, brick_mm, patterns)
    if (width, height) == (old.width, old.height) and patterns:
        configure(draft, **settings)
        return
    new = Wall.blank(
        width, height, replace(old.settings, cell_width_mm=length, cell_height_mm=course, **settings)
    )
    nearest = np.ix_(
        *(
            (2 * np.arange(count) + 1) * before // (2 * count)
            for count, before in ((height, old.height), (width, old.width))
        )
    )
    for name in ("region", "material", "weave", "toothed"):
        getattr(new, name)[:] = getattr(old, name)[nearest]
    laid = patterns_laid(old, patterns)[nearest]
    for index, pattern in enumerate(patterns):
        y, x = np.nonzero(laid == index)
        new.hand[y, x] = pattern.tiles_at(x, y)
    new.coats = old.coats
    draft.become(solve(new))


def has_loose_handwork(wall: Wall, patterns: Sequence[Pattern]) -> bool:
    """Whether the wall has dragged joints or hand-laid tiles of no pattern, which `regrid` cannot keep."""
    pinned = (wall.pinned_horizontal != FREE).any() or (wall.pinned_vertical != FREE).any()
    return bool(pinned or ((wall.hand[..., TOP] != FREE) & (patterns_laid(wall, patterns) < 0)).any())
