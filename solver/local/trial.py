"""A site with some hand cells released or taken back, read without touching or copying it."""

from typing import NamedTuple

import numpy as np

from solver.bricks.survey import link
from solver.canvas import (
    BOTTOM,
    FREE,
    LEFT,
    NOWHERE,
    RIGHT,
    SIDES,
    TOP,
    Colours,
    Indices,
    Mask,
    among,
    is_brick,
)
from solver.local.site import Site

_FACING = np.array([[BOTTOM], [TOP], [RIGHT], [LEFT]])


class Demands(NamedTuple):
    """What the artist's work asks of n cells."""

    cells: Indices  # n
    neighbours: Indices  # 4 x n
    legs: Colours  # 4 x n: the colour of a pin, else of a held cell on either side, else FREE
    linked: Mask  # 4 x n: a FREE leg that leads to a loose cell
    loose: Mask  # n
    clashing: Mask  # n: held, and at odds with a pin or a held neighbour


class Trial:
    """Answers for one cell at a time, for searches, and for many at once.

    A trial can be *confined* to the cells near an edit. Legs that lead further off then have the
    colours they have now, so a tiling of what is near is a tiling of the whole, and no search has
    to follow a long seam to its end.
    """

    def __init__(self, site: Site) -> None:
        self.site, self.canvas = site, site.canvas
        self.toggled: set[int] = set()  # the hand cells whose release differs from the site's
        self._region, self._released = site.region.reshape(-1), site.released.reshape(-1)
        self._hand = site.hand.reshape(-1)
        self._region_at, self._released_at = self._region.data, self._released.data
        self._hand_at = self._hand.data
        self._across_at = site.pinned_horizontal.reshape(-1).data
        self._upright_at = site.pinned_vertical.reshape(-1).data
        self._surroundings: dict[int, tuple[tuple[int, ...], tuple[int, ...]]] = {}
        self._legs: dict[int, list[int]] = {}
        self._near: set[int] | None = None
        self.hemmed: set[int] = set()  # the cells to which confinement has given a colour

    def confine(self, near: Indices | None) -> None:
        """Look only at these cells and at conflicts, all others being soundly tiled; None for all cells."""
        self._near = None if near is None else set(near.tolist())
        self._legs.clear()
        self.hemmed.clear()

    @property
    def confined(self) -> bool:
        return self._near is not None

    def include(self, cell: int) -> None:
        """Count a cell and its neighbours as near."""
        if self._near is not None:
            for other in (cell, *self.surroundings(cell)[0]):
                if other not in self._near and other != NOWHERE:
                    self._near.add(other)
                    self._forget_around(other)

    def is_held(self, cell: int) -> bool:
        return (
            cell != NOWHERE
            and self._hand_at[4 * cell] != FREE
            and self._released_at[cell] == (cell in self.toggled)
        )

    def is_released(self, cell: int) -> bool:
        return cell != NOWHERE and self._hand_at[4 * cell] != FREE and not self.is_held(cell)

    def toggle(self, cell: int) -> None:
        """Release a held cell, or take a released one back."""
        self.toggled ^= {cell}
        self.include(cell)
        self._forget_around(cell)

    def _forget_around(self, cell: int) -> None:
        for neighbour in self.surroundings(cell)[0]:
            self._legs.pop(neighbour, None)

    def surroundings(self, cell: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """A cell's four neighbours and its four pins."""
        known = self._surroundings.get(cell)
        if known is None:
            width, across, upright = self.canvas.width, self._across_at, self._upright_at
            left = cell + cell // width
            pins = across[cell], across[cell + width], upright[left], upright[left + 1]
            known = self._surroundings[cell] = self.canvas.around(cell), pins
        return known

    def legs(self, cell: int) -> list[int]:
        """The legs that a cell of the region has when it is loose, as the paper's algorithm takes them."""
        legs = self._legs.get(cell)
        if legs is None:
            around, pins = self.surroundings(cell)
            legs = self._legs[cell] = list(pins)
            for side, other in enumerate(around):
                if legs[side] == FREE and other != NOWHERE and self._region_at[other]:
                    colour = self._hand_at[4 * other + (side ^ 1)]
                    if colour != FREE and self._released_at[other] == (other in self.toggled):
                        legs[side] = colour
                    elif self._near is None or other in self._near or self.site.conflict.item(other):
                        legs[side] = link(other)
                    else:
                        legs[side] = self._present_colour(cell, side)
                        self.hemmed.add(cell)
        return legs

    def _present_colour(self, cell: int, side: int) -> int:
        y, x = divmod(cell, self.canvas.width)
        if side < LEFT:
            return int(self.site.horizontal[y + (side == BOTTOM), x])
        return int(self.site.vertical[y, x + (side == RIGHT)])

    def tile(self, cell: int) -> list[int]:
        return self._hand_at[4 * cell : 4 * cell + 4].tolist()

    def opponents(self, cell: int) -> list[int]:
        """The held neighbours that a hand tile disagrees with; the cell itself for a pin that it
        disagrees with, or if it is no brick tile."""
        tile, legs = self.tile(cell), self.legs(cell)
        around, pins = self.surroundings(cell)
        found = [
            around[side] if pins[side] == FREE else cell for side in SIDES if FREE < legs[side] != tile[side]
        ]
        if (tile[TOP] == tile[BOTTOM]) == (tile[LEFT] == tile[RIGHT]):
            found.append(cell)
        return found

    def toggled_cells(self) -> Indices:
        return np.array(sorted(self.toggled), np.intp)

    def held(self, cells: Indices) -> Mask:
        released = self._released[cells]
        if self.toggled:
            released ^= among(cells, self.toggled_cells())
        held: Mask = (self._hand[4 * cells] != FREE) & ~released & (cells != NOWHERE)
        return held

    def loose(self, cells: Indices) -> Mask:
        return self._region[cells] & ~self.held(cells)

    def demands(self, cells: Indices) -> Demands:
        site, neighbours = self.site, self.canvas.neighbours(cells)
        all_held = self.held(np.concatenate((cells[None], neighbours)))
        held, neighbour_held = all_held[0], all_held[1:]
        pins = self.canvas.read(site.pinned_horizontal, site.pinned_vertical, cells)
        facing = np.where(neighbour_held, self._hand[4 * neighbours + _FACING], FREE)
        outside = np.where(pins != FREE, pins, facing)
        own = np.where(held, self._hand[4 * cells + (_FACING ^ 1)], FREE)
        clashing = held & (((outside != FREE) & (outside != own)).any(axis=0) | ~is_brick(own))
        # Where two held cells disagree, the higher colour shows, whichever of them is asked.
        legs = np.where(pins != FREE, pins, np.maximum(facing, own))
        linked = (legs == FREE) & self._region[neighbours] & (neighbours != NOWHERE)
        return Demands(cells, neighbours, legs, linked, self._region[cells] & ~held, clashing)
