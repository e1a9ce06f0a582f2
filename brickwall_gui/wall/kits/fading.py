"""Rubbing a panel's own coat or patch out along the border that all panels share."""

import numpy as np

from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats.coat import KINDS, Coat, stone_reach_mm
from brickwall_gui.wall.coats.edits import paint_coat
from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.kits.border import border_cells
from brickwall_gui.wall.kits.patches import copy_patches
from brickwall_gui.wall.kits.sharing import share

_CLEAR_MM = 150  # past the blur of a coat's rim, and its shadow
_FADE_MM = 200
_TEXEL_MM = 20
_MOST_TEXELS = 1024  # a side


def fade_at_border(draft: Draft, coat: Coat) -> None:
    wall, settings = draft.wall, draft.wall.settings
    stone_mm = stone_reach_mm((settings.cell_width_mm, settings.cell_height_mm))
    clear_mm = _CLEAR_MM + KINDS[coat.kind].by_stone * stone_mm
    across, down = (
        _rubbed(side, clear_mm) * bool(period)
        for side, period in zip(wall.size_mm, wall.periods_mm, strict=True)
    )
    mask = Picture((np.maximum(across, down[:, None]) * 255).round().astype(np.uint8)[..., None])
    paint_coat(draft, coat.seed, mask.figure((0, 0, *wall.size_mm)), erase=True, wrap=False)


def trim_patches(draft: Draft) -> None:
    wall = draft.wall
    assert wall.kit
    copy_patches(draft, wall.kit.common, border_cells(wall) & wall.region)
    share(draft, wall.kit.common)


def _rubbed(side_mm: float, clear_mm: float) -> np.typing.NDArray[np.float64]:
    """Along one side: 1 near its ends, and 0 further in."""
    places = np.linspace(0, side_mm, min(round(side_mm / _TEXEL_MM) + 2, _MOST_TEXELS))
    return np.asarray((1 - (np.minimum(places, side_mm - places) - clear_mm) / _FADE_MM).clip(0, 1))
