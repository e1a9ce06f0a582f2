"""The paper's algorithm on a patch round each cell that is no brick tile, growing until it works."""

from collections.abc import Sequence
from sys import maxsize

import numpy as np

from solver.bricks.survey import Finding, link, survey
from solver.bricks.tiling import tile_survey
from solver.canvas import BOTTOM, FREE, TOP, Colours, Mask, is_brick
from solver.fill.chains import Chains

FIRST_PATCH = 16
GROWTH = 3
LARGE_PATCH = 400  # beyond this a tree is rigid, and likely to need all its cells


def mend(axes: Sequence[Chains], tiles: Colours) -> tuple[Mask, Mask]:
    """From 4 x n colours that agree on shared legs: by cell, the orientations of a valid tiling,
    and whether its component has none.

    A patch with a cycle or an open leg can be tiled whatever surrounds it, so patches grow only
    along trees. Once large ones have cost a quarter of the piece, none is cut short again: that keeps
    the work in proportion to the piece.
    """
    board, colours = _legs(axes), tiles.T.copy()
    standing = tiles[TOP] == tiles[BOTTOM]
    done, unsolved = np.zeros((2, len(standing)), np.bool_)
    # Memory views, as they are quick to index one number at a time.
    legs, present, stands, is_done = (
        board.reshape(-1).data,
        colours.reshape(-1).data,
        standing.data,
        done.data,
    )
    credit = len(standing) // 4

    def legs_of(cell: int) -> Sequence[int]:
        return legs[4 * cell : 4 * cell + 4]

    def prefers_standing(cell: int) -> bool:
        return bool(stands[cell])

    for broken in (~is_brick(tiles)).nonzero()[0].tolist():
        limit = FIRST_PATCH
        while not is_done[broken]:
            found = survey(broken, legs_of, limit if limit < max(credit, LARGE_PATCH) else maxsize)
            if limit > LARGE_PATCH:
                credit -= limit
            for at in range(found.followed, len(found.legs)):  # the patch keeps the colours round it
                if found.legs[at] < FREE:
                    found.legs[at] = present[4 * found.cells[at >> 2] + (at & 3)]
            patch = tile_survey(found, prefers_standing)
            if patch is None and found.finding is Finding.TOO_LARGE:
                limit *= GROWTH if limit < LARGE_PATCH else GROWTH**3
                continue
            cells = np.array(found.cells)
            done[cells] = True
            if patch is None:
                unsolved[cells] = True
            else:
                colours[cells] = laid = np.array(patch, colours.dtype).reshape(-1, 4)
                standing[cells] = laid[:, TOP] == laid[:, BOTTOM]
    return standing, unsolved


def _legs(axes: Sequence[Chains]) -> Colours:
    """n x 4: the piece as a board."""
    count = len(axes[0].member)
    legs = np.empty((count, 4), np.promote_types(axes[0].start.dtype, np.min_scalar_type(link(count))))
    for chains in axes:
        links = link(0) - chains.member.astype(legs.dtype)
        before, after = np.roll(links, 1), np.roll(links, -1)
        before[chains.first], after[chains.last] = chains.start, chains.end
        chains.store(legs.T, before, after)
    return legs
