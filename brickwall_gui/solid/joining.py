"""A kit's models set end to end, as a level would use them."""

import dataclasses
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from brickwall_gui.errors import BadInput
from brickwall_gui.solid.mesh import Mesh
from brickwall_gui.solid.path import Path
from brickwall_gui.wall.folding.folds import folds_on
from brickwall_gui.wall.model import Wall


class Stance(NamedTuple):
    """Where a model's origin stands, and how it is turned."""

    offset: tuple[float, float, float]  # metres
    degrees: float  # as for a fold

    def turned(self, mesh: Mesh) -> Mesh:
        if not self.degrees:
            return mesh
        cosine, sine = np.cos(np.radians(self.degrees)), np.sin(np.radians(self.degrees))
        turn = np.array([[cosine, 0, -sine], [0, 1, 0], [sine, 0, cosine]], np.float32)
        tangents = np.column_stack([mesh.tangents[:, :3] @ turn, mesh.tangents[:, 3]])
        return dataclasses.replace(
            mesh, positions=mesh.positions @ turn, normals=mesh.normals @ turn, tangents=tangents
        )


def end_to_end(walls: Iterable[Wall]) -> Iterator[Stance]:
    """Each starts where the last ended, or on top of it if they are seamless only upwards.

    Once they have come full circle, the next starts anew beside them.
    """
    ground, height, degrees, laid = 0j, 0.0, 0.0, 0.0
    for wall in walls:
        yield Stance((ground.real / 1000, height / 1000, ground.imag / 1000), degrees)
        if not wall.settings.seamless_x:
            height += wall.size_mm[1]
            continue
        end, turn = _end_of(wall)
        ground, degrees = ground + end * np.exp(-1j * np.radians(degrees)), degrees + turn
        laid += wall.size_mm[0]
        if abs(degrees) >= 360:
            ground, degrees = complex(laid), 0.0


def _end_of(wall: Wall) -> tuple[complex, float]:
    """The foot of its face's far end as X + iZ, and the degrees that it has turned by there."""
    settings, width = wall.settings, wall.size_mm[0]
    with suppress(BadInput):  # a plan that makes no solid is shown flat
        end = Path(wall, -settings.thickness, 0).ground(np.array([width]), 0)[0]
        return complex(end), settings.curve + sum(turn for _, turn in folds_on(settings.folds, width))
    return complex(width), 0.0
