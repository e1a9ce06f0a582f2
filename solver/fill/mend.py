"""The paper's algorithm on a patch round each cell that is no brick tile, growing until it works."""

from collections.abc import Sequence
from sys import maxsize

import numpy as np
from numpy.typing import NDArray

from solver.bricks.survey import Board, Finding, link, survey
from solver.bricks.tiling import tile_component, tile_tree
from solver.canvas import BOTTOM, FREE, TOP, Colours, Mask, is_brick
from solver.fill.chains import ENTRY, Chains

FIRST_PATCH = 16
GROWTH = 3


def mend(axes: Sequence[Chains], tiles: Colours) -> tuple[Mask, Mask]:
    """From 4 x n colours that agree on shared legs: by cell, the orientations of a valid tiling,
    and whether its component has none.

    A patch with a cycle or an open leg can be tiled whatever surrounds it, so patches grow only
    along trees. Once they have cost as much as the piece, none is cut short again: that keeps
    the work in proportion to the piece.
    """
    legs = _legs(axes).reshape(-1).data
    colours = np.ascontiguousarray(tiles.T, np.int64).reshape(-1).data
    standing, unsolved = tiles[TOP] == tiles[BOTTOM], np.zeros(tiles.shape[1], np.bool_)
    stands = standing.data
    done: set[int] = set()
    stuck: list[int] = []
    credit = len(standing)

    def legs_of(cell: int) -> list[int]:
        return legs[4 * cell : 4 * cell + 4].tolist()

    def prefers_standing(cell: int) -> bool:
        return bool(stands[cell])

    def cut_out(board: Board) -> Board:
        return {
            cell: [
                colours[4 * cell + side] if leg < FREE and link(leg) not in board else leg
                for side, leg in enumerate(cell_legs)
            ]
            for cell, cell_legs in board.items()
        }

    for broken in (~is_brick(tiles)).nonzero()[0].tolist():
        limit = FIRST_PATCH
        while broken not in done:
            found = survey(broken, legs_of, limit if credit > 0 else maxsize)
            if found.finding is Finding.TREE:
                patch = tile_tree(found, prefers_standing)
                if patch is None:
                    stuck += found.board
                    done.update(found.board)
            else:
                patch = tile_component(cut_out(found.board), prefers_standing)
            if patch is None:
                credit -= len(found.board)
                limit *= GROWTH
                continue
            done.update(patch)
            for cell, tile in patch.items():
                stands[cell] = tile[TOP] == tile[BOTTOM]
                at = 4 * cell
                colours[at], colours[at + 1], colours[at + 2], colours[at + 3] = tile
    unsolved[stuck] = True
    return standing, unsolved


def _legs(axes: Sequence[Chains]) -> NDArray[np.int64]:
    """n x 4: the piece as a board."""
    legs = np.empty((len(axes[0].member), 4), np.int64)
    for chains in axes:
        before, after = (link(0) - np.roll(chains.member, shift).astype(np.int64) for shift in (1, -1))
        before[chains.first], after[chains.last] = chains.start, chains.end
        legs[chains.member, ENTRY[chains.axis]] = before
        legs[chains.member, ENTRY[chains.axis] ^ 1] = after
    return legs
