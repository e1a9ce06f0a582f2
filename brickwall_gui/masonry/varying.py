"""The looks of a variant's stones: its own inside, and those that all variants share at a seamless border."""

import numpy as np

from brickwall_gui.masonry.stones import Table, shade_of
from brickwall_gui.sampling.hashing import scramble
from brickwall_gui.wall.model import SHARED_MM, Mask, Wall


def near_border(wall: Wall, table: Table) -> Mask:
    """The stones that can show at a seamless border, or shade what does."""
    settings = wall.settings
    bend = np.array([material.bend + material.drift for material in settings.materials])[table.material]
    cosine, sine = np.abs(np.cos(table.turn)), np.abs(np.sin(table.turn))
    long, high = (table.right - table.left) / 2, (table.bottom - table.top) / 2
    near = np.zeros(len(table.x), np.bool_)
    for seamless, period, middle, half in (
        (settings.seamless_x, wall.size_mm[0], table.x, long * cosine + high * sine),
        (settings.seamless_y, wall.size_mm[1], table.y, long * sine + high * cosine),
    ):
        if seamless:
            # The odd fraction keeps the decision the same on both sides, whatever the rounding.
            near |= np.abs((middle + period / 2) % period - period / 2) < half + bend + SHARED_MM + 0.137
    return near


def varied(wall: Wall, table: Table) -> Table:
    if not wall.variant:
        return table
    shared = near_border(wall, table)
    own = scramble(table.hashes + np.uint32(wall.variant * 0x2545F491 & 0xFFFFFFFF))
    hashes = np.where(shared, table.hashes, own)
    return table._replace(hashes=hashes, shade=shade_of(hashes, table.column, table.row))
