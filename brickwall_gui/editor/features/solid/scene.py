"""What the 3D view shows: meshes with their maps, and the point of a wall that a ray meets."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from brickwall_gui.editor.features.solid.camera import Vector
from brickwall_gui.editor.features.solid.sheets import WallMaps
from brickwall_gui.solid.mesh import Mesh
from brickwall_gui.wall.shapes import Point

_PARALLEL = 0.9  # the cosine between two normals


@dataclass(frozen=True, eq=False)
class Model:
    """A mesh where it stands. Models may share meshes and maps."""

    mesh: Mesh
    face: Mesh  # the whole canvas along the same plan, without holes: where there can be wall
    maps: WallMaps
    offset: tuple[float, float, float] = (0, 0, 0)  # in metres
    cut_out: bool = False  # are holes left to the maps' alpha?
    relief: Mesh | None = None  # a finer mesh that follows the height map; too slow to pick on

    @property
    def drawn(self) -> Mesh:
        return self.relief or self.mesh

    @cached_property
    def faces_and_sides(self) -> tuple[Mesh, Mesh]:
        """The mesh in two parts: the front and the back, and the reveals and edges between them."""
        mesh, face = self.mesh, self.face
        starts = face.uvs[face.triangles, 0].min(1)
        order = starts.argsort()
        before = starts[order].searchsorted(mesh.uvs[mesh.triangles, 0].mean(1)) - 1
        outwards = face.normals[face.triangles[order[before.clip(0)], 0]]
        is_face = self.cut_out | (abs((mesh.normals[mesh.triangles[:, 0]] * outwards).sum(1)) > _PARALLEL)
        faces, sides = (replace(mesh, triangles=mesh.triangles[part]) for part in (is_face, ~is_face))
        return faces, sides


@dataclass(frozen=True, eq=False)
class Scene:
    models: tuple[Model, ...]

    @cached_property
    def points(self) -> Vector:
        """All its vertices."""
        meshes = ((mesh, model.offset) for model in self.models for mesh in (model.mesh, model.face))
        return np.vstack([mesh.positions + np.array(offset) for mesh, offset in meshes])

    @cached_property
    def middle(self) -> Vector:
        return np.asarray((self.points.min(0) + self.points.max(0)) / 2)

    @cached_property
    def radius(self) -> float:
        return float(np.linalg.norm(self.points - self.middle, axis=1).max())

    def spot(self, eye: Vector, ray: Vector) -> "Spot | None":
        """What a ray meets first. A hole counts as wall, and so does the sky unless wall lies behind it."""
        solids = [spot for model in self.models if (spot := _spot(model, model.mesh, eye, ray))]
        faces = [spot for model in self.models if (spot := _spot(model, model.face, eye, ray))]
        faces = [spot for spot in faces if not (solids and spot.in_sky)]
        return min(solids + faces, key=lambda spot: spot.depth, default=None)


class Spot(NamedTuple):
    """A point on a model."""

    model: Model
    mesh: Mesh
    triangle: int
    depth: float  # in lengths of the ray
    wall_mm: Point

    @property
    def in_sky(self) -> bool:
        wall, (x, y) = self.model.maps.wall, self.wall_mm
        return bool(wall.settings.top) and bool(y < np.interp(x, *np.transpose(wall.top_line)))

    def extended(self, eye: Vector, ray: Vector) -> "Spot | None":
        """Where another ray meets this triangle's plane, as if the wall went on."""
        a, b, c = self.mesh.positions[self.mesh.triangles[self.triangle]] + np.array(self.model.offset)
        try:
            to_b, to_c, depth = np.linalg.solve(np.column_stack([b - a, c - a, -ray]), eye - a).tolist()
        except np.linalg.LinAlgError:  # it runs along the plane
            return None
        point = self.mesh.wall_point(self.triangle, (1 - to_b - to_c, to_b, to_c))
        return self._replace(depth=depth, wall_mm=point) if depth > 0 else None


def _spot(model: Model, mesh: Mesh, eye: Vector, ray: Vector) -> Spot | None:
    hit = mesh.hit(eye - model.offset, ray)
    return hit and Spot(model, mesh, hit.triangle, hit.distance, hit.wall_mm)
