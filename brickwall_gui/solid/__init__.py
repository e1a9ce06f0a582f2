"""Wall → mesh: the elevation as a slab with steps and openings, bent along its plan. No Qt, no files.

It needs shapely, which is slow to import, so import it when a solid is wanted.
"""

from brickwall_gui.solid.building import check_solid, sheet_of, solid_of
from brickwall_gui.solid.mesh import Hit, Mesh

__all__ = ["Hit", "Mesh", "check_solid", "sheet_of", "solid_of"]
