"""Reading paint back off a wall: the eyedropper, and the area that the bucket fills."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from brickwall_gui.wall.bonding.bonds import WEAVES, Bond
from brickwall_gui.wall.bonding.patterns import Pattern
from brickwall_gui.wall.model import FREE, TOP, Indices, Mask, Wall
from brickwall_gui.wall.paint import Mode, Paint

_CONTEXT = 2  # cells each way that tell apart two bonds which share a tile
_SAMPLED_CELLS = 25


def paint_at(wall: Wall, x: int, y: int, patterns: Iterable[Bond]) -> Paint:
    """The paint that made a cell. A hand tile of none of the patterns comes back as a single tile."""
    if not wall.region[y, x]:
        return Paint(Mode.HOLE, toothed=bool(wall.toothed[y, x]))
    material = wall.settings.materials[wall.material[y, x]]
    if wall.weave[y, x]:
        return Paint(Mode.HAND, material, WEAVES[wall.weave[y, x] - 1])
    top, bottom, left, right = wall.hand[y, x].tolist()
    if top == FREE:
        return Paint(Mode.AUTOMATIC, material)
    rows = np.arange(max(y - _CONTEXT, 0), min(y + _CONTEXT + 1, wall.height))
    columns = np.arange(max(x - _CONTEXT, 0), min(x + _CONTEXT + 1, wall.width))
    scores = {}
    for pattern in (each for each in patterns if isinstance(each, Pattern)):
        laid = _laid_in(wall, pattern, columns, rows)
        if laid[y - rows[0], x - columns[0]]:
            scores[pattern] = int(laid.sum())
    return Paint(Mode.HAND, material, max(scores, key=scores.__getitem__, default=(top, bottom, left, right)))


def usual_bond(wall: Wall, material_name: str, patterns: Sequence[Bond]) -> Bond | None:
    """The bond in which most of a material is painted. None if it is automatic, or not on the wall."""
    is_named = np.array([each.name == material_name for each in wall.settings.materials])
    cells = np.argwhere(wall.region & is_named[wall.material])
    sample = cells[:: len(cells) // _SAMPLED_CELLS + 1].tolist()
    bonds = Counter(paint_at(wall, x, y, patterns).bond for y, x in sample)
    bond = max(bonds, key=bonds.__getitem__, default=None)
    return bond if isinstance(bond, Bond) else None


def patterns_laid(wall: Wall, patterns: Sequence[Pattern]) -> Indices:
    """H x W: the index of the pattern that `paint_at` would find in each cell, or -1."""
    found, best = np.full(wall.region.shape, -1, np.intp), np.zeros(wall.region.shape, np.uint8)
    shifts = range(2 * _CONTEXT + 1)
    for index, pattern in enumerate(patterns):
        laid = _laid_in(wall, pattern, np.arange(wall.width), np.arange(wall.height))
        padded = np.pad(laid.astype(np.uint8), _CONTEXT)
        in_column = sum(padded[shift : shift + wall.height] for shift in shifts)
        score = laid * sum(np.asarray(in_column)[:, shift : shift + wall.width] for shift in shifts)
        found[score > best] = index
        best = np.maximum(best, score)
    return found


def flood(wall: Wall, x: int, y: int, patterns: Iterable[Bond]) -> Indices:
    """The cells of the same paint that are connected to (x, y), also across seamless borders."""
    found = paint_at(wall, x, y, patterns)
    alike = wall.region == wall.region[y, x]
    if found.mode is not Mode.HOLE:
        alike &= wall.material == wall.material[y, x]
        alike &= (wall.hand[..., TOP] != FREE) == (wall.hand[y, x, TOP] != FREE)
        alike &= wall.weave == wall.weave[y, x]
    if isinstance(found.bond, Pattern):
        alike &= _laid_in(wall, found.bond, np.arange(wall.width), np.arange(wall.height))
    return np.flatnonzero(connected(alike, x, y, wall.settings.seamless_x, wall.settings.seamless_y))


def _laid_in(wall: Wall, pattern: Pattern, columns: Indices, rows: Indices) -> Mask:
    hand = wall.hand[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    return np.asarray((hand == pattern.tiles_at(columns, rows[:, None])).all(axis=-1))


def connected(alike: Mask, x: int, y: int, wrap_x: bool, wrap_y: bool) -> Mask:
    """The cells joined to (x, y): number the runs in each row, then merge the runs that touch."""
    starts = alike.copy()
    starts[:, 1:] &= ~alike[:, :-1]
    runs = starts.cumsum(dtype=np.int32).reshape(alike.shape)
    touching = alike & np.roll(alike, 1, axis=0) & (starts | np.roll(starts, 1, axis=0))
    touching[0] &= wrap_y
    across = alike[:, 0] & alike[:, -1] & wrap_x
    first = np.append(runs[touching], runs[across, 0])
    second = np.append(np.roll(runs, 1, axis=0)[touching], runs[across, -1])
    return np.asarray(
        alike & ((roots := _merge(int(runs[-1, -1]) + 1, first, second))[runs] == roots[runs[y, x]])
    )


def _merge(count: int, first: Indices, second: Indices) -> Indices:
    roots = np.arange(count)
    while ((a := roots[first]) != (b := roots[second])).any():
        np.minimum.at(roots, np.maximum(a, b), np.minimum(a, b))
        while ((higher := roots[roots]) != roots).any():
            roots = higher
    return roots
