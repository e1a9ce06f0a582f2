"""The front, the back and the sides as vertices with their place in the maps, and the mesh that they make."""

from typing import NamedTuple

import numpy as np

from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.solid.facing import Facing
from brickwall_gui.solid.gables import Gables
from brickwall_gui.solid.mesh import Mesh
from brickwall_gui.solid.path import Ground, Path
from brickwall_gui.solid.sides import Sides, side_panels

_MM_PER_METRE = 1000
_UP = np.array([0.0, 1.0, 0.0])
_NUDGE_MM = 0.01
_LEVEL_SINE = 0.01


class Skin(NamedTuple):
    """Vertices that are not yet bent along the plan, and triangles of them."""

    point: Integers  # of the facing
    z: Floats
    normals: Floats
    rightwards: Floats  # the direction in which the maps' x grows
    upwards: Floats
    texels: Floats  # millimetres on the wall
    lifts: Floats
    triangles: Integers


def front_of(facing: Facing, path: Path) -> Skin:
    return _face(facing, path)[0]


def back_of(facing: Facing, path: Path, gables: Gables, thickness: float) -> Skin:
    """Flat, and seen through from the front. Behind a mitre its stones are cut off, not squeezed."""
    front, run = _face(facing, path)
    shift = -thickness * path.shear(front.texels[:, 0], run)
    texels = front.texels + np.column_stack([shift, gables.climb(front.texels, -thickness)])
    z, triangles = np.full(len(run), -thickness), front.triangles[:, ::-1]
    return front._replace(z=z, normals=-front.normals, texels=texels, triangles=triangles)


def sides_of(facing: Facing, path: Path, gables: Gables, thickness: float) -> Skin:
    sides = side_panels(facing, thickness)
    # A side that lies in a mitre belongs to the run that it closes.
    middles = (facing.points[sides.point] + _NUDGE_MM * sides.inwards).mean(1)
    run = path.run_at(middles[:, 0]).repeat(3)
    rising = (_rising(sides, facing, gables) * gables.at_foot(middles)).repeat(3)[:, None]
    point, inwards, z = sides.point.ravel(), sides.inwards.reshape(-1, 2), sides.z.ravel()
    (x, y), (across, down) = facing.points[point].T, inwards.T[..., None]
    direction, shear = path.direction(x, run), path.shear(x, run)
    is_on_slope = gables.slope_at(facing.points)[point] != 0
    climb = gables.climb(facing.points[point], z) * is_on_slope

    along_edge = down * _level(direction) + across * _UP
    is_upright = rising != 0
    along_edge = np.where(is_upright, rising * _UP, along_edge)
    outwards = _level(direction * (1j + shear * (is_upright[:, 0] | ~is_on_slope)))
    deeper = -outwards * sides.going_in.reshape(-1, 1)
    rightwards, upwards = along_edge * down + deeper * across, along_edge * across - deeper * down
    # On top of a corner too, stones are cut off by the mitre.
    shift = z * shear * ((np.abs(across[:, 0]) < _LEVEL_SINE) | is_on_slope)
    texels = np.column_stack([x + shift, y + climb]) + inwards * sides.inset.reshape(-1, 1)
    normals, triangles = np.cross(outwards, along_edge), np.arange(len(z)).reshape(-1, 3)
    return Skin(point, z, normals, rightwards, upwards, texels, sides.lift.ravel(), triangles)


def _rising(sides: Sides, facing: Facing, gables: Gables) -> Floats:
    """For each triangle, 1 or -1 if its edge goes steeply up or down once it has climbed a gable; else 0."""
    points, z = facing.points[sides.point], sides.z[:, 2]  # the last corner is alone on its end of the edge
    across, down = sides.inwards.mean(1).T[..., None]
    along = points[..., 0] * down - points[..., 1] * across
    height = -points[..., 1] - gables.climb(points.reshape(-1, 2), z.repeat(3)).reshape(-1, 3)
    each = np.arange(len(z))
    rise = height[each, along.argmax(1)] - height[each, along.argmin(1)]
    return np.asarray(np.sign(rise) * (np.abs(rise) > np.ptp(points[..., 0], axis=1)))


def bent(skins: list[Skin], facing: Facing, path: Path, gables: Gables) -> Mesh:
    """One mesh, in which vertices that are alike in everything are one."""
    starts = np.cumsum([0, *(len(skin.z) for skin in skins[:-1])])
    moved = [
        skin._replace(triangles=skin.triangles + start) for skin, start in zip(skins, starts, strict=True)
    ]
    whole, size_mm = Skin._make(map(np.concatenate, zip(*moved, strict=True))), facing.elevation.size_mm
    places = facing.points[whole.point]
    positions = _level(path.ground(places[:, 0], whole.z))
    positions[:, 1] = size_mm[1] - places[:, 1] - gables.climb(places, whole.z)
    normals = _unit(whole.normals)
    tangents = _unit(whole.rightwards - normals * (whole.rightwards * normals).sum(1, keepdims=True))
    handedness = np.where((np.cross(normals, tangents) * whole.upwards).sum(1) < 0, -1, 1)
    columns = positions / _MM_PER_METRE, normals, tangents, handedness, whole.texels / size_mm, whole.lifts
    values = np.column_stack(columns).astype(np.float32) + np.float32(0)  # which leaves no -0
    rows = values.view(f"V{values.itemsize * values.shape[1]}").ravel()
    _, kept, merged = np.unique(rows, return_index=True, return_inverse=True)
    positions, normals, tangents, uvs, lifts = map(np.copy, np.hsplit(values[kept], [3, 6, 10, 12]))
    triangles = merged[whole.triangles].astype(np.uint32)
    return Mesh(positions, normals, tangents, uvs, lifts[:, 0], triangles, size_mm)


def _face(facing: Facing, path: Path) -> tuple[Skin, Integers]:
    """The painted face, and the run of each vertex. A point has one for each run and lift that it is on."""
    runs = path.run_at(facing.points[facing.triangles, 0].mean(1))
    levels, level = np.unique(facing.lifts, return_inverse=True)
    shape = len(facing.points), len(path.ends), len(levels)
    keys = np.ravel_multi_index((facing.triangles, runs[:, None], level[:, None]), shape)
    vertices, triangles = np.unique(keys, return_inverse=True)
    point, run, level = np.unravel_index(vertices, shape)
    texels, lifts = facing.points[point], levels[level]
    direction, upwards = path.direction(texels[:, 0], run), np.tile(_UP, (len(point), 1))
    frame = _level(1j * direction), _level(direction), upwards
    return Skin(point, lifts, *frame, texels, lifts, triangles[:, ::-1]), run


def _level(ground: Ground) -> Floats:
    """Points or directions on the ground, as X, Y and Z."""
    return np.column_stack([ground.real, np.zeros(len(ground)), ground.imag])


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))
