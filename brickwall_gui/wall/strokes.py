"""The thin strokes of a drawing, which cover too little of any cell to select it."""

from math import ceil

import numpy as np

from brickwall_gui.wall.model import Mask
from brickwall_gui.wall.thinning import skeleton

_SAMPLES_A_CELL = 7  # a side, at most
_SAMPLES = 1536  # a side, unless the grid itself is finer


def stroke_cells(pixels: Mask, covered: Mask) -> Mask:
    """The covered cells, and under the middle of every stroke an unbroken line of cells that share edges."""
    from scipy import ndimage

    height, width = covered.shape
    across, down = (min(_SAMPLES_A_CELL, ceil(_SAMPLES / side)) for side in (width, height))
    drawn = _touched(pixels, width * across, height * down)
    # Thinning takes a pass for each sample of thickness, so hollow out what lies deep among covered cells.
    deep = ndimage.minimum_filter(covered & ~_touched(~drawn, width, height), 3)
    middles = skeleton(drawn & ~deep.repeat(down, axis=0).repeat(across, axis=1))
    lines = _touched(_bridged(middles, drawn, always=True), width, height)
    return _bridged(lines | covered, _touched(drawn, width, height), always=False)


def strokes_are_lost(pixels: Mask, covered: Mask) -> bool:
    """Whether much of a drawing is missing from the covered cells, or a stroke of it is broken or gone."""
    height, width = covered.shape
    if not (_touched(pixels, width, height) & ~covered).any():
        return False
    from scipy import ndimage

    kept = stroke_cells(pixels, covered)
    # Corners and tips lose what is within a brick of the covered ones; a stem runs on beyond them.
    cell = np.divide(pixels.shape, covered.shape)
    reach = np.rint(cell.max() / cell).astype(int)
    strays = np.count_nonzero(kept & ~ndimage.maximum_filter(covered, (2 * reach + 1).tolist()))
    lost = np.count_nonzero(kept & ~covered)
    is_broken = ndimage.label(covered)[1] > ndimage.label(kept)[1] + 2
    return bool(strays >= 3 or is_broken or lost >= max(3, np.count_nonzero(kept) / 4))


def _touched(pixels: Mask, width: int, height: int) -> Mask:
    """A picture stretched over a grid: the cells that hold any of it."""
    rows, columns = pixels.shape
    by_row = np.logical_or.reduceat(pixels, _starts(columns, width), axis=1)
    return np.logical_or.reduceat(by_row, _starts(rows, height), axis=0)


def _starts(length: int, count: int) -> np.ndarray[tuple[int, ...], np.dtype[np.intp]]:
    """The first pixel of each of `count` equal spans, or the middle one of spans smaller than a pixel."""
    return (2 * np.arange(count) * length + min(length, count)) // (2 * count)


def _bridged(mask: Mask, preferred: Mask, *, always: bool) -> Mask:
    """With a third entry beside each two that meet only at a corner: a preferred one or, `always`, any."""
    mask = mask.copy()
    while True:
        before = np.count_nonzero(mask)
        for flip in (np.s_[:], np.s_[::-1]):
            view, wanted = mask[flip], preferred[flip]
            corner = view[:-1, :-1] & view[1:, 1:] & ~view[:-1, 1:] & ~view[1:, :-1]
            view[:-1, 1:] |= corner & wanted[:-1, 1:]
            view[1:, :-1] |= corner & ~wanted[:-1, 1:] & (wanted[1:, :-1] | always)
        if always or np.count_nonzero(mask) == before:
            return mask
