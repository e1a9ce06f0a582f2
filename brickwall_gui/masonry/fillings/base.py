"""What every filling answers, and how its stones get their names."""

from collections.abc import Hashable
from dataclasses import dataclass
from math import cos, radians, sin
from typing import Any, NamedTuple, Protocol

import numpy as np
import shapely
from numpy.typing import NDArray

from brickwall_gui.masonry.stones import Spots, Table, identity_of, shade_of
from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.hashing import scramble
from brickwall_gui.wall.pieces.piece import BoxMm

Shapes = NDArray[np.object_]  # of shapely geometries
Pair = tuple[float, float]

_FIRST_NUMBER = 2050 * 4096  # the tiling's bricks have those below
_NUMBERS = (1 << 24) - _FIRST_NUMBER


class Found(NamedTuple):
    """The stones under a flat array of points."""

    table: Table
    entry: Integers
    spots: Spots


class Filling(Hashable, Protocol):
    trimmed: bool  # its shapes already end at the outline

    def at(self, x: Floats, y: Floats, to_edge: Floats) -> Found:
        """The stones under some points. `to_edge` is their distance to the outline."""

    def shapes(self, box: BoxMm) -> tuple[Table, Shapes]:
        """The stones that may touch a box, each as a polygon to the middle of its joints."""


@dataclass(frozen=True)
class Names:
    """Gives each stone of one filling its hash and identity, from its column and row."""

    seed: int  # the wall's
    filling: int  # differs from one filling to the next
    columns: int  # more than the filling has
    wraps: tuple[int, int] = (0, 0)  # the columns and rows after which it closes on itself, or 0

    def table(
        self,
        column: Integers,
        row: Integers,
        half_x: Floats,
        half_y: Floats,
        turn: Floats,
        x: Floats,
        y: Floats,
    ) -> Table:
        """For stones whose origin is their middle. The material is left to the caller."""
        column, row = (
            each % wrap if wrap else each for each, wrap in zip((column, row), self.wraps, strict=True)
        )
        key = scramble(np.array([self.seed, self.filling & 0xFFFFFFFF], np.uint32) + np.uint32(0x9E3779B9))
        by_row = scramble(row.astype(np.uint32) + (key[:1] ^ (key[1:] >> 1)))
        hashes = scramble(by_row + column.astype(np.uint32) * np.uint32(0x2C9277B5))
        # Steps of the golden ratio keep the fillings' runs of numbers as far apart as can be.
        start = self.filling * round(0.6180339887 * _NUMBERS) % _NUMBERS
        identity = identity_of(_FIRST_NUMBER + (start + row * self.columns + column) % _NUMBERS)
        half_x, half_y, turn = (each.astype(np.float32) for each in (half_x, half_y, turn))
        shade, material = shade_of(hashes, column, row), np.zeros(len(hashes), np.uint8)
        return Table(
            hashes, shade, identity, material, column, row, -half_x, -half_y, half_x, half_y, turn, x, y
        )


@dataclass(frozen=True)
class Placement:
    """A bond's own frame: turned clockwise about an origin, then stretched along the wall's axes."""

    origin: Pair = (0, 0)
    angle: float = 0  # degrees
    stretch: Pair = (1, 1)

    def inwards(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        x, y = (x - self.origin[0]) / self.stretch[0], (y - self.origin[1]) / self.stretch[1]
        return turned(x, y, cos(radians(self.angle)), -sin(radians(self.angle))) if self.angle else (x, y)

    def outwards(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        x, y = turned(x, y, cos(radians(self.angle)), sin(radians(self.angle)))
        return x * self.stretch[0] + self.origin[0], y * self.stretch[1] + self.origin[1]

    def box_inside(self, box: BoxMm) -> BoxMm:
        x, y = self.inwards(np.array(box[::2] * 2), np.repeat(box[1::2], 2))
        return float(x.min()), float(y.min()), float(x.max()), float(y.max())


def turned(x: Floats, y: Floats, cosine: Floats | float, sine: Floats | float) -> tuple[Floats, Floats]:
    return x * cosine - y * sine, x * sine + y * cosine


def on_stones(table: Table, entry: Integers, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Points of the filling, in the frames of their stones."""
    across, down = (x - table.x.take(entry)).astype(np.float32), (y - table.y.take(entry)).astype(np.float32)
    if not table.turn.any():
        return across, down
    return turned(across, down, np.cos(table.turn).take(entry), -np.sin(table.turn).take(entry))


def rectangles(table: Table) -> Shapes:
    half_x, half_y = (table.right - table.left)[:, None] / 2, (table.bottom - table.top)[:, None] / 2
    turn = table.turn.astype(float)[:, None]
    x, y = turned(
        half_x * np.array([-1, 1, 1, -1]), half_y * np.array([-1, -1, 1, 1]), np.cos(turn), np.sin(turn)
    )
    return polygons(x + table.x[:, None], y + table.y[:, None])


def polygons(x: NDArray[Any], y: NDArray[Any]) -> Shapes:
    """From N x corners. Rounded, so that sides which should coincide do."""
    return np.asarray(shapely.polygons(np.stack([x, y], -1).round(2)), object).reshape(-1)
