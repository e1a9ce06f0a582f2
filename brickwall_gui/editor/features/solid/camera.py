"""Where the 3D view looks from. Lengths are in metres, Y is up, and angles are in degrees."""

from dataclasses import dataclass, replace
from math import cos, radians, sin, tan

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Matrix = NDArray[np.float64]

_SPREAD = tan(radians(17))  # of half the view's shorter side: a 40 mm lens on 35 mm film
_STEEPEST = 89.0
_NEAREST = 0.12
_FIT_MARGIN = 1.2
_NEAR_SHARE, _FAR_SHARE = 0.02, 400.0  # of the distance, to the two ends of the depth buffer


def direction(yaw: float, pitch: float) -> Vector:
    """A unit vector: +Z turned towards +X, and raised."""
    yaw, pitch = radians(yaw), radians(pitch)
    return np.array([sin(yaw) * cos(pitch), sin(pitch), cos(yaw) * cos(pitch)])


def axes_towards(back: Vector) -> Matrix:
    """Right, up and back, as rows, for one who looks against a unit vector."""
    right = np.array([back[2], 0, -back[0]]) if abs(back[1]) < 1 - 1e-9 else np.array([1.0, 0, 0])
    right /= np.linalg.norm(right)
    return np.array([right, np.cross(back, right), back])


def seen_from(eye: Vector, axes: Matrix) -> Matrix:
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = axes, -axes @ eye
    return matrix


@dataclass(frozen=True)
class Camera:
    """It orbits a target. A place in its picture runs from (-1, -1) at the bottom left to (1, 1)."""

    target: tuple[float, ...] = (0, 0, 0)
    distance: float = 5.0
    yaw: float = 30.0
    pitch: float = 10.0
    aspect: float = 1.0  # the picture's width over its height

    @property
    def axes(self) -> Matrix:
        return axes_towards(direction(self.yaw, self.pitch))

    @property
    def eye(self) -> Vector:
        return np.asarray(self.distance * direction(self.yaw, self.pitch) + self.target)

    @property
    def spread(self) -> Vector:
        """Half the picture's width and height, a metre away."""
        return np.array([_SPREAD * max(self.aspect, 1), _SPREAD * max(1 / self.aspect, 1)])

    @property
    def matrix(self) -> Matrix:
        """From the world to OpenGL's clip space."""
        near, far = _NEAR_SHARE * self.distance, _FAR_SHARE * max(self.distance, 1)
        lens = np.diag([*(1 / self.spread), (far + near) / (near - far), 0])
        lens[2, 3], lens[3, 2] = 2 * far * near / (near - far), -1
        return np.asarray(lens @ seen_from(self.eye, self.axes))

    def ray(self, place: Vector) -> Vector:
        """From the eye through a place in the picture, to a depth of one metre."""
        return np.asarray(np.append(place * self.spread, -1) @ self.axes)

    def place_of(self, point: Vector) -> Vector:
        clip = self.matrix @ np.append(point, 1)
        return np.asarray(clip[:2] / clip[3])

    def orbited(self, yaw: float, pitch: float) -> "Camera":
        return replace(self, yaw=self.yaw + yaw, pitch=min(max(self.pitch + pitch, -_STEEPEST), _STEEPEST))

    def panned(self, step: Vector, depth: float) -> "Camera":
        """So that what lies at a depth moves by a step in the picture."""
        return replace(self, target=tuple(self.target - (step * self.spread * depth) @ self.axes[:2]))

    def zoomed(self, factor: float, around: Vector, farthest: float) -> "Camera":
        """Nearer to a point, which keeps its place in the picture and so is never passed."""
        least = _NEAREST / min(self.distance, float(np.linalg.norm(self.eye - around)))
        share = min(max(1 / factor, min(least, 1)), max(farthest / self.distance, 1))
        return replace(
            self, target=tuple(around + (self.target - around) * share), distance=self.distance * share
        )

    def fitted(self, points: Vector) -> "Camera":
        """Aimed at the middle of some points, from just far enough to see them all."""
        middle = (points.min(0) + points.max(0)) / 2
        seen = (points - middle) @ self.axes.T
        distance = (_FIT_MARGIN * abs(seen[:, :2]) / self.spread + seen[:, 2:]).max()
        return replace(self, target=tuple(middle), distance=max(float(distance), _NEAREST))
