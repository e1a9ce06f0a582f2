"""Solving a wall that is being edited: hand tiles, stitched seams, and repairs that stay local.

This serves the Brickwall app and may change with it; it is no part of the library's promise.
"""

from solver.local.repairing import Repairs, repair
from solver.local.site import DISAGREE, NO_TILING, Site
from solver.local.whole import solve_site

__all__ = ["DISAGREE", "NO_TILING", "Repairs", "Site", "repair", "solve_site"]
