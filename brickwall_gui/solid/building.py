"""The solid put together: a front, a back and the sides between them, bent along the plan."""

from math import ceil, prod
from typing import NamedTuple

import numpy as np
import shapely

from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_TRIANGLES
from brickwall_gui.render.maps import height_span_mm
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.solid.elevation import OPEN, Elevation, Slab
from brickwall_gui.solid.facing import Facing, facing_of
from brickwall_gui.solid.mesh import Mesh
from brickwall_gui.solid.path import Ground, Path
from brickwall_gui.solid.sides import sides_of
from brickwall_gui.wall.model import Wall

_DEEPEST_NICHE = 0.8  # of the thickness
_DEEPEST_RELIEF = 0.4  # of what is left of it, on each face
_MM_PER_METRE = 1000
_UP = np.array([0.0, 1.0, 0.0])


class _Skin(NamedTuple):
    """Vertices that are not yet bent, and triangles of them."""

    point: Integers  # of the facing
    z: Floats
    normals: Floats
    rightwards: Floats  # the direction in which the maps' x grows
    upwards: Floats
    texels: Floats  # millimetres on the wall
    lifts: Floats
    triangles: Integers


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
    facing = facing_of(elevation, path, relief_mm)
    if not len(facing.triangles):
        raise BadInput("the wall is all hole, so there is nothing to make a model of")
    skins = [_face(facing, path), _face(facing, path, -thickness), _sides(facing, path, thickness)]
    _check_count(sum(len(skin.triangles) for skin in skins), relief_mm)
    if relief_mm:
        from brickwall_gui.solid.relief import relief_at  # it needs scipy, which is slow to import

        # Behind the deepest niche of a whole kit, so that the sides of its panels stretch alike and meet.
        core = thickness + max(min(wall.lifts_mm), -_DEEPEST_NICHE * thickness)
        relief = relief_at(wall, facing, relief_mm).clip(-_DEEPEST_RELIEF * core)
        skins = [_displaced(skin, relief, thickness, core) for skin in skins]
    return _bent(skins, facing, path)


def sheet_of(wall: Wall) -> Mesh:
    """The whole canvas as a bare face along the plan, holes and sky included: something to paint on."""
    canvas, path = shapely.box(0, 0, *wall.size_mm), Path(wall, *_extent(wall, None))
    facing = facing_of(Elevation([Slab(canvas, OPEN), Slab(canvas, 0.0)], wall.size_mm, False), path)
    return _bent([_face(facing, path)], facing, path)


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


def _displaced(skin: _Skin, relief: Floats, thickness: float, core: float) -> _Skin:
    """Each face moves outwards. The sides stretch between them, over the `core` that all slabs share."""
    outwards = np.interp(skin.z, (-thickness, core - thickness), (-1, 1))
    return skin._replace(z=skin.z + outwards * relief[skin.point])


def _face(facing: Facing, path: Path, back: float | None = None) -> _Skin:
    """The painted face with its steps or, at the depth `back`, the flat face behind it."""
    runs = path.run_at(facing.points[facing.triangles, 0].mean(1))
    levels, level = np.unique(facing.lifts, return_inverse=True)
    shape = len(facing.points), len(path.ends), len(levels)
    keys = np.ravel_multi_index((facing.triangles, runs[:, None], level[:, None]), shape)
    vertices, triangles = np.unique(keys, return_inverse=True)
    point, run, level = np.unravel_index(vertices, shape)
    texels, lifts = facing.points[point], levels[level]
    direction, upwards = path.direction(texels[:, 0], run), np.tile(_UP, (len(point), 1))
    normals, rightwards = _level(1j * direction), _level(direction)
    if back is None:
        return _Skin(point, lifts, normals, rightwards, upwards, texels, lifts, triangles[:, ::-1])
    # Behind a mitre the stones are cut off or carried on, not squeezed.
    texels[:, 0] += back * path.shear(texels[:, 0], run)
    return _Skin(point, np.full(len(point), back), -normals, rightwards, upwards, texels, lifts, triangles)


def _sides(facing: Facing, path: Path, thickness: float) -> _Skin:
    sides = sides_of(facing, thickness)
    places, inwards = facing.points[sides.point], sides.inwards
    # A side that lies in a mitre belongs to the run that it closes.
    run = path.run_at((places + 0.01 * inwards)[..., 0].mean(1)).repeat(3)
    places, inwards, z = places.reshape(-1, 2), inwards.reshape(-1, 2), sides.z.ravel()
    direction, shear = path.direction(places[:, 0], run), path.shear(places[:, 0], run)
    across, down = inwards.T[..., None]
    along_edge, outwards = down * _level(direction) + across * _UP, _level(direction * (1j + shear))
    normals = np.cross(outwards, along_edge)
    deeper = -outwards * sides.going_in.reshape(-1, 1)
    rightwards, downwards = along_edge * down + deeper * across, deeper * down - along_edge * across
    texels = places + inwards * sides.inset.reshape(-1, 1)
    texels[:, 0] += z * shear * down[:, 0] ** 2  # on top of a corner too, stones are cut off
    triangles = np.arange(len(z)).reshape(-1, 3)
    return _Skin(
        sides.point.ravel(), z, normals, rightwards, -downwards, texels, sides.lift.ravel(), triangles
    )


def _bent(skins: list[_Skin], facing: Facing, path: Path) -> Mesh:
    starts = np.cumsum([0, *(len(skin.z) for skin in skins)])
    moved = [
        skin._replace(triangles=skin.triangles + start) for skin, start in zip(skins, starts, strict=False)
    ]
    whole = _Skin._make(np.concatenate(column) for column in zip(*moved, strict=True))
    (x, y), size_mm = facing.points[whole.point].T, facing.elevation.size_mm
    positions = _level(path.ground(x, whole.z)) + (size_mm[1] - y)[:, None] * _UP
    normals = _unit(whole.normals)
    tangents = _unit(whole.rightwards - normals * (whole.rightwards * normals).sum(1, keepdims=True))
    handedness = np.where((np.cross(normals, tangents) * whole.upwards).sum(1) < 0, -1, 1)
    columns = positions / _MM_PER_METRE, normals, tangents, handedness, whole.texels / size_mm, whole.lifts
    values = np.column_stack(columns).astype(np.float32) + np.float32(0)  # which leaves no -0
    rows = values.view(f"V{values.itemsize * values.shape[1]}").ravel()
    _, kept, merged = np.unique(rows, return_index=True, return_inverse=True)
    positions, normals, tangents, uvs, lifts = (
        each.copy() for each in np.hsplit(values[kept], [3, 6, 10, 12])
    )
    return Mesh(
        positions, normals, tangents, uvs, lifts[:, 0], merged[whole.triangles].astype(np.uint32), size_mm
    )


def _level(ground: Ground) -> Floats:
    """Points or directions on the ground, as X, Y and Z."""
    return np.column_stack([ground.real, np.zeros(len(ground)), ground.imag])


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))
