"""The solid put together: a front, a back and the sides between them, bent along the plan."""

from math import ceil, prod

import numpy as np
import shapely

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_TRIANGLES
from brickwall_gui.render.maps import height_span_mm
from brickwall_gui.sampling.arrays import Floats
from brickwall_gui.solid.elevation import OPEN, Elevation, Slab
from brickwall_gui.solid.facing import facing_of
from brickwall_gui.solid.gables import Gables
from brickwall_gui.solid.mesh import Mesh
from brickwall_gui.solid.path import Path
from brickwall_gui.solid.skins import Skin, back_of, bent, front_of, sides_of
from brickwall_gui.wall.model import Wall

_DEEPEST_NICHE = 0.8  # of the thickness
_DEEPEST_RELIEF = 0.4  # of what is left of it, on each face


def solid_of(wall: Wall, relief_mm: float | None = None) -> Mesh:
    """The wall as one closed mesh. `BadInput` says why there can be none.

    With `relief_mm`, vertices lie about that far apart, and both faces follow the height map. They keep the
    normals of the flat faces, so that the normal map does not double the relief.
    """
    check_solid(wall, relief_mm)
    thickness = wall.settings.thickness
    elevation = Elevation.of(wall, deepest=-_DEEPEST_NICHE * thickness)
    openings = shapely.get_coordinates(elevation.shapes[elevation.lifts == OPEN])
    path = Path(wall, *_extent(wall, relief_mm), openings[:, 0])
    gables = Gables(wall.top_line, path, thickness)
    facing = facing_of(elevation, path, np.append(path.stations, gables.cuts), relief_mm)
    if not len(facing.triangles):
        raise BadInput("the wall is all hole, so there is nothing to make a model of")
    skins = [front_of(facing, path), *(each(facing, path, gables, thickness) for each in (back_of, sides_of))]
    _check_count(sum(len(skin.triangles) for skin in skins), relief_mm)
    if relief_mm:
        from brickwall_gui.solid.relief import relief_at  # it needs scipy, which is slow to import

        # Behind the deepest niche of a whole kit, so that the sides of its panels stretch alike and meet.
        core = thickness + max(min(wall.lifts_mm), -_DEEPEST_NICHE * thickness)
        relief = relief_at(wall, facing, relief_mm).clip(-_DEEPEST_RELIEF * core)
        skins = [_displaced(skin, relief, thickness, core) for skin in skins]
    return bent(skins, facing, path, gables)


def sheet_of(wall: Wall) -> Mesh:
    """The whole canvas as a bare face along the plan, holes and sky included: something to paint on."""
    canvas, path = shapely.box(0, 0, *wall.size_mm), Path(wall, *_extent(wall, None))
    facing = facing_of(
        Elevation([Slab(canvas, OPEN), Slab(canvas, 0.0)], wall.size_mm, False), path, path.stations
    )
    return bent([front_of(facing, path)], facing, path, Gables(wall.top_line, path, wall.settings.thickness))


def check_solid(wall: Wall, relief_mm: float | None = None) -> None:
    """Raise `BadInput` for a plan that makes no solid, or too fine a relief. Far quicker than making one."""
    Path(wall, *_extent(wall, relief_mm))
    if relief_mm:  # two triangles for each square, on each face
        _check_count(4 * prod(max(side / relief_mm, 1) for side in wall.size_mm), relief_mm)


def _check_count(triangles: float, relief_mm: float | None) -> None:
    if triangles > MAX_TRIANGLES:
        coarser = relief_mm and ceil(1.1 * relief_mm * (triangles / MAX_TRIANGLES) ** 0.5)
        cure = f"Use a relief of {coarser} mm or more" if coarser else "Simplify its holes and outlines"
        raise BadInput(
            f"too many triangles: about {triangles:,.0f}, and a model has at most {MAX_TRIANGLES:,}. {cure}"
        )


def _extent(wall: Wall, relief_mm: float | None) -> tuple[float, float]:
    """The least and the most z."""
    proud = max(wall.lifts_mm)
    rough = max(sum(height_span_mm(wall)) - proud, 0) if relief_mm else 0
    return -wall.settings.thickness - rough, proud + rough


def _displaced(skin: Skin, relief: Floats, thickness: float, core: float) -> Skin:
    """Each face moves outwards. The sides stretch between them, over the `core` that all slabs share."""
    outwards = np.interp(skin.z, (-thickness, core - thickness), (-1, 1))
    return skin._replace(z=skin.z + outwards * relief[skin.point])
