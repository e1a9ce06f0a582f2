"""The paper's algorithm on a patch round each cell that is no brick tile, growing until it works."""

from collections.abc import Sequence
from sys import maxsize

import numpy as np

from solver.bricks.survey import Board, Finding, Survey, link, survey
from solver.bricks.tiling import tile_component, tile_tree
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
    legs = _legs(axes).reshape(-1).data
    colours = np.stack(list(tiles), axis=1).reshape(-1).data
    standing, unsolved = tiles[TOP] == tiles[BOTTOM], np.zeros(tiles.shape[1], np.bool_)
    stands = standing.data
    done: set[int] = set()
    stuck: list[int] = []
    credit = len(standing) // 4

    def legs_of(cell: int) -> list[int]:
        return legs[4 * cell : 4 * cell + 4].tolist()

    def prefers_standing(cell: int) -> bool:
        return bool(stands[cell])

    def cut_out(found: Survey) -> Board:
        """The cells seen, with the present colours on the legs that lead on."""
        board = found.board
        # Too large a tree is kept a tree, which spares surveying it again.
        as_tree = found.finding is Finding.TOO_LARGE
        for cell, up in reversed(found.parent_side.items()):
            for side, leg in enumerate(board[cell]):
                if leg < FREE and side != up and (as_tree or link(leg) not in board):
                    board[cell][side] = colours[4 * cell + side]
            if cell == found.cell:
                break
        return board

    for broken in (~is_brick(tiles)).nonzero()[0].tolist():
        limit = FIRST_PATCH
        while broken not in done:
            found = survey(broken, legs_of, limit if limit < max(credit, LARGE_PATCH) else maxsize)
            if limit > LARGE_PATCH:
                credit -= limit
            if found.finding is Finding.TREE:
                patch = tile_tree(found, prefers_standing)
            elif found.finding is Finding.TOO_LARGE:
                patch = tile_tree(found._replace(board=cut_out(found)), prefers_standing)
            else:
                patch = tile_component(cut_out(found), prefers_standing)
            if patch is not None:
                done.update(patch)
                for cell, tile in patch.items():
                    stands[cell] = tile[TOP] == tile[BOTTOM]
                    at = 4 * cell
                    colours[at], colours[at + 1], colours[at + 2], colours[at + 3] = tile
            elif found.finding is Finding.TREE:
                stuck += found.board
                done.update(found.board)
            else:
                limit *= GROWTH if limit < LARGE_PATCH else GROWTH**3
    unsolved[stuck] = True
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
