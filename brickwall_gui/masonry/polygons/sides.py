"""How far points in polygons are from their sides, and from their outlines once the corners are rounded."""

from typing import NamedTuple

import numpy as np

from brickwall_gui.masonry.polygons.junctions import Points
from brickwall_gui.masonry.stones import FAR
from brickwall_gui.sampling.arrays import Floats, Integers, positive

_SOFTNESS = 0.42  # of a radius: a square corner then loses as much as it would to that circle
_LEAST_SOFTNESS_MM = 0.05
_NEGLIGIBLE = 30.0  # as an exponent; numbers much smaller than it gives are slow
_CHUNK = 32768  # points measured at once, so that they stay in the processor's cache


class _Sides(NamedTuple):
    """K x N: the sides of N polygons, in millimetres. One of no length lies far away."""

    run: Floats  # its direction
    rise: Floats
    offset: Floats  # of its line from the origin
    middle: Floats  # along that line
    half: Floats  # of its length
    not_head: Floats  # FAR squared if it is nearer level than upright, else 0
    weight: Floats  # the logarithm of its part in rounding the corners


def distances(corners: Points, radii: Floats, index: Integers, x: Floats, y: Floats) -> Floats:
    """To an upright side, to a level one and to the rounded outline. `index` is each point's polygon."""
    softness = (_SOFTNESS * radii).clip(_LEAST_SOFTNESS_MM).astype(np.float32)
    sides, found = _sides(corners.T, softness), np.empty((3, index.size), np.float32)
    for start in range(0, index.size, _CHUNK):
        part = slice(start, start + _CHUNK)
        found[:, part] = _measured(sides, softness, index.ravel()[part], x.ravel()[part], y.ravel()[part])
    return found.reshape(3, *index.shape)


def _sides(corners: Points, softness: Floats) -> _Sides:
    step = np.roll(corners, -1, 0) - corners
    length, middle = np.abs(step), corners + step / 2
    real = length > 0
    direction = np.where(real, step, 1) / np.where(real, length, 1)
    seen, inverse = middle * direction.conj(), direction.conj()[:, None]
    # Each is K x K x N: one side, then a corner or another side as that one sees it.
    corner_depth, middle_depth = ((each * inverse).imag - seen.imag[:, None] for each in (corners, middle))
    alike = (direction * inverse).real.clip(0) ** 2 * real[:, None]

    # Only the convex hull is rounded, so a side counts as if it lay at the furthest corner.
    weight = corner_depth.min(1) / softness
    # Sides that are nearly in line share one side's weight, or they would eat into the stone together.
    weight -= np.log((alike * _exp(-np.abs(middle_depth) / softness)).sum(0).clip(1))
    # The stone grows back until it touches the middle of a side.
    crowding = (_exp(weight[:, None] - middle_depth / softness) * real[:, None]).sum(0)
    weight -= np.log(np.where(real, crowding, np.inf).min(0).clip(1))

    offset, weight = np.where(real, (seen.imag, weight), -FAR)
    not_head = (np.abs(direction.real) >= np.abs(direction.imag)) * FAR**2
    fields = direction.real, direction.imag, offset, seen.real, length / 2, not_head, weight
    return _Sides._make(np.array(fields, np.float32))


def _measured(sides: _Sides, softness: Floats, index: Integers, x: Floats, y: Floats) -> tuple[Floats, ...]:
    # Neighbouring points share a polygon, and repeating a value is three times as fast as gathering it.
    starts = np.flatnonzero(np.append(True, index[1:] != index[:-1]))
    stones, runs = index[starts], np.diff(starts, append=len(index))

    def gather(values: Floats) -> Floats:
        return values.take(stones).repeat(runs)

    to_head, to_bed = np.full((2, len(x)), FAR**2, np.float32)
    depths = []
    for run, rise, offset, middle, half, not_head, _ in zip(*sides, strict=True):
        run, rise = gather(run), gather(rise)
        depths.append(y * run - x * rise - gather(offset))
        beyond = positive(np.abs(x * run + y * rise - gather(middle)) - gather(half))
        squared = beyond * beyond + depths[-1] * depths[-1]
        np.minimum(to_head, squared + gather(not_head), out=to_head)
        np.minimum(to_bed, squared + gather(FAR**2 - not_head), out=to_bed)
    nearest = np.minimum(np.sqrt(to_head, out=to_head), np.sqrt(to_bed, out=to_bed))

    # A soft minimum of the distances to the sides' lines: minus the logarithm of a sum of exponentials.
    soft, total = gather(softness), np.zeros_like(x)
    for depth, weight in zip(depths, sides.weight, strict=True):
        total += _exp((nearest - depth) / soft + gather(weight))
    return to_head, to_bed, nearest - soft * np.log(total.clip(1, np.inf))


def _exp(exponent: Floats) -> Floats:
    """Of a temporary array, in place."""
    return np.exp(exponent.clip(-_NEGLIGIBLE, _NEGLIGIBLE, out=exponent), out=exponent)
