"""Wang tiling of any board with any set of tiles.

The framework is that of Derouet-Jourdan, Kaji and Mizoguchi, *A linear algorithm for Brick Wang
tiling* (arXiv:1603.04292), and the words are theirs: board, cell, leg, constrainer. A colouring
is a dict from edges to colours, which are the integers from 0.
"""

from solver.wang.board import Board
from solver.wang.corners import corner_board, corner_tiles, corners_to_edges, edge_tiles, edges_to_corners
from solver.wang.counting import count_tilings
from solver.wang.lattices import hexagonal_board, region_board, square_board, triangular_board
from solver.wang.problem import GaveUp, NoTiling, faults
from solver.wang.reduction import solve
from solver.wang.search import tilings
from solver.wang.theorem import defeating_boundary, is_always_solvable
from solver.wang.tiles import TileSet, brick_tiles, cohen_tiles

__all__ = [
    "Board",
    "GaveUp",
    "NoTiling",
    "TileSet",
    "brick_tiles",
    "cohen_tiles",
    "corner_board",
    "corner_tiles",
    "corners_to_edges",
    "count_tilings",
    "defeating_boundary",
    "edge_tiles",
    "edges_to_corners",
    "faults",
    "hexagonal_board",
    "is_always_solvable",
    "region_board",
    "solve",
    "square_board",
    "tilings",
    "triangular_board",
]
