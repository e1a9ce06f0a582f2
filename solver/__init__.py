"""Brick Wang tiling of any region of a square grid.

`solve_grid` tiles a region; `Look` says what the wall should look like. The general framework
of boards and tile sets is in `solver.wang`, which this package does not load by itself.
"""

from solver.grid import Answer, solve_grid
from solver.look import Look

__all__ = ["Answer", "Look", "solve_grid"]
