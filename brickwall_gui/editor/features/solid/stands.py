"""Plain shapes on which a wall's maps are judged as a texture: at real size, and repeated if seamless."""

from collections.abc import Callable
from math import ceil, pi
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from brickwall_gui.editor.features.solid.camera import Vector
from brickwall_gui.solid.mesh import Mesh
from brickwall_gui.wall.model import Wall

FLOOR = "Floor"

_REPEATS = 3
_COLUMN_SIDES = 96
_COLUMN_DIAMETERS = 2.2  # in its height
_LEAST_GIRTH = 2.0  # metres
_RIGHT, _UP, _FRONT = np.eye(3)


class _Patch(NamedTuple):
    """Vertices, and triangles of them."""

    positions: Vector
    rights: Vector  # the directions that are right and up in the maps
    ups: Vector
    on_wall: Vector  # metres right and down
    triangles: Vector


def plane(wall: Wall) -> Mesh:
    return _mesh(wall, [_rectangle((0, 0, 0), _RIGHT, _UP, _repeated(wall))])


def floor(wall: Wall) -> Mesh:
    return _mesh(wall, [_rectangle((0, 0, 0), _RIGHT, -_FRONT, _repeated(wall))])


def cube(wall: Wall) -> Mesh:
    """The maps span each side. Unless they repeat upwards, it is as high as the wall."""
    side, height = _size(wall)
    height = side if wall.settings.seamless_y else height
    sides = [
        _rectangle(side / 2 * (np.cross(right, _UP) - right), right, _UP, (side, height))
        for right in (_RIGHT, -_FRONT, -_RIGHT, _FRONT)
    ]
    lid = _rectangle((-side / 2, height, side / 2), _RIGHT, -_FRONT, (side, side))
    return _mesh(wall, [*sides, _within(wall, lid)])


def column(wall: Wall) -> Mesh:
    width, height = _size(wall)
    girth = width * (ceil(_LEAST_GIRTH / width) if wall.settings.seamless_x else 1)
    radius = girth / (2 * pi)
    height = _COLUMN_DIAMETERS * 2 * radius if wall.settings.seamless_y else height
    turns = np.linspace(-pi, pi, _COLUMN_SIDES + 1)[:, None]
    outs, rights = (
        np.sin(turns) * _RIGHT + np.cos(turns) * _FRONT,
        np.cos(turns) * _RIGHT - np.sin(turns) * _FRONT,
    )
    foot, rim, along = radius * outs, radius * outs + height * _UP, radius * (turns + pi)
    first, count = np.arange(_COLUMN_SIDES)[:, None], len(turns)
    shaft = _Patch(
        np.vstack([foot, rim]),
        np.vstack([rights, rights]),
        np.tile(_UP, (2 * count, 1)),
        np.column_stack([np.vstack([along, along]), np.repeat([height, 0], count)]),
        np.vstack([first + np.array([0, 1, count]), first + np.array([1, count + 1, count])]),
    )
    fan = first[1:-1] * np.array([0, 1, 1]) + np.array([0, 0, 1])
    lid = _Patch(rim, np.tile(_RIGHT, (count, 1)), np.tile(-_FRONT, (count, 1)), rim[:, ::2] + radius, fan)
    return _mesh(wall, [shaft, _within(wall, lid)])


STANDS: dict[str, Callable[[Wall], Mesh]] = {"Plane": plane, FLOOR: floor, "Cube": cube, "Column": column}


def _size(wall: Wall) -> tuple[float, float]:
    return wall.size_mm[0] / 1000, wall.size_mm[1] / 1000


def _repeated(wall: Wall) -> tuple[float, float]:
    (width, height), settings = _size(wall), wall.settings
    return width * _REPEATS**settings.seamless_x, height * _REPEATS**settings.seamless_y


def _rectangle(corner: ArrayLike, right: Vector, up: Vector, size: tuple[float, float]) -> _Patch:
    """From its bottom left corner."""
    along = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * size
    return _Patch(
        along @ np.array([right, up]) + corner,
        np.tile(right, (4, 1)),
        np.tile(up, (4, 1)),
        np.column_stack([along[:, 0], size[1] - along[:, 1]]),
        np.array([(0, 1, 2), (0, 2, 3)]),
    )


def _within(wall: Wall, lid: _Patch) -> _Patch:
    """Stretched, if the maps would run out before its edge."""
    room = 1 if wall.settings.seamless_y else min(_size(wall)[1] / lid.on_wall[:, 1].max(), 1)
    return lid._replace(on_wall=lid.on_wall * (1, room))


def _mesh(wall: Wall, patches: list[_Patch]) -> Mesh:
    starts = np.cumsum([0, *(len(patch.positions) for patch in patches[:-1])])
    moved = (
        each._replace(triangles=each.triangles + start) for each, start in zip(patches, starts, strict=True)
    )
    whole = _Patch._make(map(np.concatenate, zip(*moved, strict=True)))
    ones = np.ones(len(whole.positions))
    return Mesh(
        positions=whole.positions.astype(np.float32),
        normals=np.cross(whole.rights, whole.ups).astype(np.float32),
        tangents=np.column_stack([whole.rights, ones]).astype(np.float32),
        uvs=(whole.on_wall / _size(wall)).astype(np.float32),
        lifts_mm=np.zeros_like(ones, np.float32),
        triangles=whole.triangles.astype(np.uint32),
        size_mm=wall.size_mm,
    )
