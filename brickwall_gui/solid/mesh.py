"""A triangle mesh that wears a wall's maps, and the way from a point on it back to the wall."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

_EDGE_TOLERANCE = 1e-6  # so that no ray slips between two triangles


class Hit(NamedTuple):
    """Where a ray meets a mesh."""

    distance: float  # in lengths of the ray's direction
    triangle: int
    wall_mm: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Mesh:
    """As in glTF: metres, Y up, triangles anticlockwise from outside, and v running down the maps.

    The origin is the bottom left corner of the painted face, which starts along +X and looks along +Z.
    Vertices that differ only in their other values have exactly the same position.
    """

    positions: NDArray[np.float32]  # N x 3
    normals: NDArray[np.float32]  # N x 3
    tangents: NDArray[np.float32]  # N x 4; up in the maps is cross(normal, xyz) * w
    uvs: NDArray[np.float32]  # N x 2; past 0..1 the maps repeat where the wall is seamless, else clamp
    lifts_mm: NDArray[np.float32]  # N: the lift of the piece whose texels a vertex wears
    triangles: NDArray[np.uint32]  # M x 3
    size_mm: tuple[float, float]  # of the wall

    def __post_init__(self) -> None:
        for array in (self.positions, self.normals, self.tangents, self.uvs, self.lifts_mm, self.triangles):
            array.flags.writeable = False

    def wall_point(self, triangle: int, weights: ArrayLike) -> tuple[float, float]:
        """The point of the wall, in millimetres, that is seen at these barycentric weights."""
        x, y = (np.asarray(weights, float) @ self.uvs[self.triangles[triangle]] * self.size_mm).tolist()
        return x, y

    def hit(self, origin: ArrayLike, direction: ArrayLike) -> Hit | None:
        """The first triangle that a ray meets from its outside, by Möller and Trumbore's test."""
        ray = np.asarray(direction, float)
        first, second, third = self.positions[self.triangles.T].astype(float)
        along, across, start = second - first, third - first, np.asarray(origin, float) - first
        square_to_ray, square_to_start = np.cross(ray, across), np.cross(start, along)
        facing = (along * square_to_ray).sum(1)
        scale = 1 / np.where(facing > 0, facing, np.nan)
        u, v = (start * square_to_ray).sum(1) * scale, square_to_start @ ray * scale
        distances = (across * square_to_start).sum(1) * scale
        met = np.flatnonzero((np.min([u, v, 1 - u - v], 0) >= -_EDGE_TOLERANCE) & (distances > 0))
        if not len(met):
            return None
        n = int(met[distances[met].argmin()])
        return Hit(float(distances[n]), n, self.wall_point(n, (1 - u[n] - v[n], u[n], v[n])))
