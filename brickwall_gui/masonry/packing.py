"""Packing stones: some stones split in two or three, so that whole ones span two of their courses."""

import numpy as np

from brickwall_gui.masonry.grid.bricks import Bricks
from brickwall_gui.masonry.stones import SHADES, Gather, Spots, Table
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.hashing import draws, scramble
from brickwall_gui.wall.model import Mask, Wall

PART_COLUMNS = 4099  # a part's column is its whole stone's, plus a multiple of this

_LEAST_MM = (55.0, 34.0)  # the smallest part, along and across
_SLIVER = 4.5
_MOST_SLANT = 0.45  # of half a stone; at a half, the moved points would fold over
_NEVER = np.float32(1e6)


def packing_of(wall: Wall, table: Table, bricks: Bricks | None = None) -> Floats | None:
    """Each stone's chance to be split, or None if none has any. `bricks` stay whole in a bond."""
    amounts = np.array([material.packing for material in wall.settings.materials], np.float32)
    if not (amounts.any() and (packing := amounts[table.material]).any()):
        return None
    return np.asarray(packing if bricks is None else packing * ~bricks.in_bond)


class Split:
    """Each stone as three parts: the rest, then the left and right of its upper or lower share.

    A stone that stays whole is its second part. Parts that do not exist have no area.
    """

    def __init__(self, table: Table, packing: Floats) -> None:
        chance, height, width, side, twice = draws(table.hashes ^ np.uint32(0x5BD1E995), 5)
        left, top, right, bottom = table.left, table.top, table.right, table.bottom
        sliver = right - left > _SLIVER * (bottom - top)  # it would have snapped
        chosen = (chance < 2 * packing * (1 + sliver) - 1) & (packing > 0)
        level = chosen & (bottom - top > 2.3 * _LEAST_MM[1])
        upright = chosen & (right - left > 2.3 * _LEAST_MM[0]) & (~level | (twice > -0.7))
        y = _cut(top, bottom, height, _LEAST_MM[1])
        # A cut near the middle would line up with the joints above and below.
        self.cut_x = np.where(
            upright, _cut(left, right, np.copysign(0.45 + 0.55 * np.abs(width), width), _LEAST_MM[0]), _NEVER
        )
        self.cut_y, self.upper = np.where(level, y, _NEVER), (side < 0) | ~level

        self._whole, self._cuts = table, np.array([upright, level])

        x, y = np.minimum(self.cut_x, right), np.minimum(self.cut_y, bottom)
        first, last = np.where(self.upper, top, y), np.where(self.upper, y, bottom)
        rest = left, np.where(self.upper, y, top), right, np.where(self.upper, bottom, y)
        boxes = rest, (left, first, x, last), (x, first, right, last)
        self.table = Table.joined(
            [_part(table, box, salt) for box, salt in zip(boxes, (1, 0, 2), strict=True)]
        )

    def index(self, gather: Gather, x: Floats, y: Floats) -> Integers:
        """The part that each point is on, from its place on the whole stone."""
        shared = (y < gather(self.cut_y)) == gather(self.upper)
        part = shared * np.int8(1) + (shared & (x > gather(self.cut_x)))
        index: Integers = gather(np.arange(len(self.cut_x))) + part * np.intp(len(self.cut_x))
        return index

    def wedging(self, wall: Wall, gather: Gather, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """How far to move each point before `index`, so that the parts are wedges in an unchanged outline."""
        whole = self._whole
        angular = np.array([material.angular for material in wall.settings.materials], np.float32)
        half = np.minimum(whole.right - whole.left, whole.bottom - whole.top) / 2
        slant = draws(whole.hashes ^ np.uint32(0x3D4D51CB), 2) * self._cuts
        slant *= _MOST_SLANT * angular[whole.material] * half
        _, _, along, down, _, _ = Spots.in_rectangles(whole, gather, x, y)
        return gather(slant[0]) * down * (1 - along * along), gather(slant[1]) * along * (1 - down * down)

    @property
    def is_cut(self) -> Mask:
        return np.asarray(self._cuts.any(0))

    @property
    def existing(self) -> Integers:
        return np.flatnonzero((self.table.right > self.table.left) & (self.table.bottom > self.table.top))


def _cut(start: Floats, end: Floats, die: Floats, least: float) -> Floats:
    place: Floats = (start + end) / 2 + die * np.minimum((end - start) / 2 - least, 0.25 * (end - start))
    return place


def _part(whole: Table, box: tuple[Floats, Floats, Floats, Floats], salt: int) -> Table:
    left, top, right, bottom = box
    x, y = (left + right - whole.left - whole.right) / 2, (top + bottom - whole.top - whole.bottom) / 2
    cosine, sine = np.cos(whole.turn), np.sin(whole.turn)
    part = whole._replace(left=left, top=top, right=right, bottom=bottom)
    part = part._replace(x=whole.x + (x * cosine - y * sine), y=whole.y + (x * sine + y * cosine))
    if not salt:
        return part
    hashes = scramble(whole.hashes + np.uint32(salt * 0x3C6EF372))
    identity = (whole.identity + salt * 0x555555) % 0xFFFFFF + 1
    return part._replace(
        hashes=hashes,
        shade=hashes & (SHADES - 1),
        identity=identity,
        column=whole.column + salt * PART_COLUMNS,
    )
