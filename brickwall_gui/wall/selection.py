"""A rectangle of wall: copied, pasted, moved, or turned into a pattern."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
from msgspec.structs import replace

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_PATTERN_CELLS
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.joints import unpin_cells
from brickwall_gui.wall.model import FREE, TOP, Wall
from brickwall_gui.wall.paint import Mode, Paint, adopt_material, paint
from brickwall_gui.wall.patterns import Pattern
from brickwall_gui.wall.picking import paint_at
from brickwall_gui.wall.shapes import Box, cells_of, rectangle
from brickwall_gui.wall.solving import mend, solve
from brickwall_gui.wall.tiles import tile_grid


def clipped(wall: Wall, box: Box) -> Box | None:
    """The part of a box that lies on the canvas."""
    x0, y0, x1, y1 = max(box[0], 0), max(box[1], 0), min(box[2], wall.width), min(box[3], wall.height)
    return (x0, y0, x1, y1) if x0 < x1 and y0 < y1 else None


def copy(wall: Wall, box: Box) -> Wall:
    """The cells of a box on the canvas, as a wall of their own."""
    x0, y0, x1, y1 = box
    layers = {
        name: layer[y0 : y1 + layer.shape[0] - wall.height, x0 : x1 + layer.shape[1] - wall.width].copy()
        for name, layer in wall.layers.items()
    }
    return Wall(replace(wall.settings, seamless_x=False, seamless_y=False), **layers)


def paste(draft: Draft, clip: Wall, x: int, y: int) -> None:
    """Lay a copy with its corner at (x, y). It keeps its bricks, except where its rim must adapt."""
    wall = draft.wall
    box = clipped(wall, (x, y, x + clip.width, y + clip.height))
    if box is None:
        return
    clip = copy(clip, (box[0] - x, box[1] - y, box[2] - x, box[3] - y))
    cells = cells_of(wall, [rectangle(box)])
    freed = unpin_cells(draft, cells)
    for name in ("region", "hand", "released"):
        layer = getattr(clip, name)
        draft.write(name, cells, layer.reshape(-1, *layer.shape[2:]))
    draft.write("conflict", cells[~clip.region.ravel()], 0)
    for index in np.unique(clip.material[clip.region]):
        painted = cells[(clip.region & (clip.material == index)).ravel()]
        draft.write("material", painted, adopt_material(draft, clip.settings.materials[index]))
    grid = cells.reshape(clip.region.shape)
    tops, lefts = grid[1:].ravel(), (grid + grid // wall.width)[:, 1:].ravel()
    for prefix in ("", "pinned_"):
        draft.write(f"{prefix}horizontal", tops, getattr(clip, f"{prefix}horizontal")[1:-1].ravel())
        draft.write(f"{prefix}vertical", lefts, getattr(clip, f"{prefix}vertical")[:, 1:-1].ravel())
    mend(draft, np.append(cells, freed))


def move(
    draft: Draft, box: Box, step: tuple[int, int], patterns: Iterable[Pattern], *, keep: bool = False
) -> None:
    """Move a box, or with `keep` a copy of it. Whatever mostly surrounded it closes the gap."""
    if not any(step):
        return
    clip = copy(draft.wall, box)
    if not keep:
        paint(draft, cells_of(draft.wall, [rectangle(box)]), _surroundings(draft.wall, box, patterns))
    paste(draft, clip, box[0] + step[0], box[1] + step[1])


def as_pattern(wall: Wall, box: Box, name: str) -> Pattern:
    """The bricks in a box as a repeat. Its rim is stitched where it does not meet itself."""
    clip = copy(wall, box)
    if max(clip.width, clip.height) > MAX_PATTERN_CELLS:
        raise BadInput(f"A pattern is at most {MAX_PATTERN_CELLS} cells a side. Select less.")
    if min(clip.width, clip.height) < 2 or not clip.region.any():
        raise BadInput("A pattern needs a selection of wall that is at least 2 × 2 cells.")
    settings = replace(wall.settings, seamless_x=True, seamless_y=True, stitch=True)
    torus = Wall.blank(clip.width, clip.height, settings)
    torus.region[:] = True
    sound = clip.region & (clip.conflict == 0)
    torus.hand[sound] = tile_grid(clip.horizontal, clip.vertical)[sound]
    solve(torus)
    tops, lefts = torus.horizontal[:-1].tolist(), torus.vertical[:, :-1].tolist()
    return Pattern(name=name, horizontal=tuple(map(tuple, tops)), vertical=tuple(map(tuple, lefts)))


def _surroundings(wall: Wall, box: Box, patterns: Iterable[Pattern]) -> Paint:
    ring = rectangle((box[0] - 1, box[1] - 1, box[2] + 1, box[3] + 1))
    ring.mask[1:-1, 1:-1] = False
    y, x = np.divmod(cells_of(wall, [ring]), wall.width)
    if not len(x):
        return Paint(Mode.HOLE)
    kinds = (wall.region[y, x] * (2 + 2 * wall.material[y, x] + (wall.hand[y, x, TOP] != FREE))).tolist()
    typical = kinds.index(Counter(kinds).most_common(1)[0][0])
    found = paint_at(wall, x[typical], y[typical], patterns)
    return Paint(Mode.AUTOMATIC, found.material) if isinstance(found.bond, tuple) else found
