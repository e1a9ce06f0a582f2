"""Joints that the artist drags: finding one under the pointer, pinning it and letting it go."""

from dataclasses import dataclass, field
from math import floor, hypot

import numpy as np

from brickwall_gui.wall.bonding.tiles import position
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.model import COLOURS, FREE, Indices, Wall
from brickwall_gui.wall.shapes import Point, Stencil, cells_of
from brickwall_gui.wall.solving import mend


@dataclass(frozen=True)
class Joint:
    """The joint that crosses the top edge (if `upright`) or the left edge of cell (x, y)."""

    upright: bool
    x: int
    y: int
    offset: float = field(default=0, compare=False)  # the wall's `tile_offset`

    def colour_towards(self, point: Point) -> int:
        """The colour that brings the joint nearest to a point, short of making a sliver."""
        share = point[0] - self.x if self.upright else point[1] - self.y
        share -= self.offset
        return min(max(round(share * (COLOURS + 1)) - 1, 1), COLOURS - 2)

    def ends(self, wall: Wall) -> tuple[Point, Point]:
        """The stretch of the joint between the middles of the two tiles that it connects."""
        across, along = (
            (wall.horizontal, wall.vertical) if self.upright else (wall.vertical.T, wall.horizontal.T)
        )
        row, column = (self.y, self.x) if self.upright else (self.x, self.y)
        offset = wall.tile_offset + column + position(int(across[row, column]))
        first, last = (
            wall.tile_offset + (side + position(int(along[side, column])) if 0 <= side < len(along) else row)
            for side in (row - 1, row)
        )
        return ((offset, first), (offset, last)) if self.upright else ((first, offset), (last, offset))


def nearest_joint(wall: Wall, point: Point) -> Joint | None:
    """Of the four joints in the tile under a point, the nearest. None over a hole or a weave."""
    x, y = floor(point[0]), floor(point[1])
    if not (0 <= x < wall.width and 0 <= y < wall.height and wall.region[y, x]) or wall.weave[y, x]:
        return None
    shift = wall.tile_offset
    x, y = max(floor(point[0] - shift), 0), max(floor(point[1] - shift), 0)

    def distance(joint: Joint) -> float:
        (x0, y0), (x1, y1) = joint.ends(wall)
        gap_x, gap_y = max(x0 - point[0], 0, point[0] - x1), max(y0 - point[1], 0, point[1] - y1)
        return hypot(gap_x * wall.settings.cell_width_mm, gap_y * wall.settings.cell_height_mm)

    around = (True, x, y), (True, x, y + 1), (False, x, y), (False, x + 1, y)
    return min((Joint(*place, shift) for place in around), key=distance)


def pin(draft: Draft, joint: Joint, colour: int) -> None:
    """Hold a joint at a colour, or let it go with FREE, and make its surroundings fit."""
    mend(draft, _write_pins(draft, joint.upright, np.array([joint.x]), np.array([joint.y]), colour))


def unpin_cells(draft: Draft, cells: Indices) -> Indices:
    """Let go of the joints around cells, without solving. Returns the cells that this frees."""
    wall = draft.wall
    y, x = np.divmod(cells, wall.width)
    freed = [cells[:0]]
    for upright, pins in ((True, wall.pinned_horizontal), (False, wall.pinned_vertical)):
        for edge_x, edge_y in ((x, y), (x, y + 1) if upright else (x + 1, y)):
            held = pins[edge_y, edge_x] != FREE
            if held.any():
                freed.append(_write_pins(draft, upright, edge_x[held], edge_y[held], FREE))
    return np.concatenate(freed)


def _write_pins(draft: Draft, upright: bool, x: Indices, y: Indices, colour: int) -> Indices:
    """Write edges, with their twins across a seamless border. Returns the cells on both sides."""
    wall = draft.wall
    if upright and wall.settings.seamless_y:
        border = y % wall.height == 0
        x, y = np.append(x, x[border]), np.append(y, wall.height - y[border])
    if not upright and wall.settings.seamless_x:
        border = x % wall.width == 0
        x, y = np.append(x, wall.width - x[border]), np.append(y, y[border])
    layer, stride = ("pinned_horizontal", wall.width) if upright else ("pinned_vertical", wall.width + 1)
    y, x = np.divmod(draft.write(layer, np.unique(y * stride + x), colour), stride)
    both_sides = np.ones((2, 1) if upright else (1, 2), np.bool_)
    stencils = [Stencil(i - (not upright), j - upright, both_sides) for i, j in zip(x, y, strict=True)]
    return cells_of(wall, stencils) if stencils else x
