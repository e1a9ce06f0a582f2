"""The edit that sets a wall's thickness, folds and curve."""

from collections.abc import Iterable

import numpy as np
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.folding.folds import folds_fault
from brickwall_gui.wall.pieces.fitting import cells_along, cells_at_folds
from brickwall_gui.wall.solving import fit_joints


def set_plan(
    draft: Draft,
    *,
    thickness: float | None = None,
    folds: Iterable[tuple[float, float]] | None = None,
    curve: float | None = None,
) -> None:
    """What is not given stays. A plan that makes no solid is kept, as it may be on its way to one."""
    before = draft.wall.settings
    ordered = before.folds if folds is None else tuple(sorted((float(x), float(turn)) for x, turn in folds))
    if fault := folds_fault(ordered):
        raise BadInput(f"{fault.capitalize()}.")
    thickness = before.thickness if thickness is None else float(thickness)
    curve = before.curve if curve is None else float(curve)
    draft.configure(replace(before, thickness=thickness, folds=ordered, curve=curve))
    if [x for x, _ in ordered] != [x for x, _ in before.folds]:
        wall = draft.wall
        fit_joints(draft, np.append(cells_at_folds(wall), cells_along(wall, wall.laid_pieces)))
