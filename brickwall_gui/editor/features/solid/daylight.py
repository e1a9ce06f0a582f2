"""The sun and the sky of the 3D view, as the directions from which one sample of a picture is lit."""

from dataclasses import dataclass
from math import cos, pi, radians, sin, sqrt

import numpy as np

from brickwall_gui.editor.features.solid.camera import Vector, axes_towards, direction
from brickwall_gui.wall.output import Light

SKY_RAYS = 4  # in each sample

_SUN_RADIUS = radians(1.3)  # five times the true one, as through thin haze
_ALMOST_UP = 89.9  # degrees; straight up has no yaw
_GOLDEN_ANGLE = pi * (3 - sqrt(5))


@dataclass(frozen=True)
class Sample:
    """One of the passes whose mean is a finished picture."""

    index: int
    count: int

    @property
    def on_disc(self) -> Vector:
        """Its own point of a unit disc that the samples cover evenly."""
        return _sunflower(self.index, self.count)

    @property
    def share(self) -> float:
        return (self.index + 0.5) / self.count

    def sun(self, middle: Vector) -> Vector:
        # Backwards, so that a place in the pixel is not tied to the same place on the sun.
        x, y = _SUN_RADIUS * _sunflower(self.count - 1 - self.index, self.count)
        aside = np.array([x, y, 1]) @ axes_towards(middle)
        return np.asarray(aside / np.linalg.norm(aside))

    def sky(self) -> list[Vector]:
        """Directions above the horizon. Those of all samples are spread evenly over the sky."""
        numbers = range(self.index, SKY_RAYS * self.count, self.count)
        heights = ((number + 0.5) / (SKY_RAYS * self.count) for number in numbers)
        turns = ((SKY_RAYS * self.index + ray) * _GOLDEN_ANGLE for ray in range(SKY_RAYS))
        return [
            np.array([sqrt(1 - y * y) * cos(turn), y, sqrt(1 - y * y) * sin(turn)])
            for y, turn in zip(heights, turns, strict=True)
        ]


def sun_of(light: Light, yaw: float, *, lying: bool) -> Vector:
    """Towards the sun that gives the canvas's light to a wall, or a floor, seen from this yaw."""
    azimuth, elevation = radians(light.azimuth), radians(light.elevation)
    on_wall = np.array([cos(elevation) * cos(azimuth), cos(elevation) * sin(azimuth), sin(elevation)])
    return np.asarray(on_wall @ axes_towards(direction(yaw, _ALMOST_UP * lying)))


def _sunflower(index: int, count: int) -> Vector:
    turn, radius = index * _GOLDEN_ANGLE, sqrt((index + 0.5) / count)
    return np.array([radius * cos(turn), radius * sin(turn)])
