"""Separable filters that carry values from a regular lattice on the wall to pixels."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.sampling.frame import Axis, Frame


class Taps(NamedTuple):
    """Along one axis: which lattice points each pixel mixes, and in what shares."""

    points: Integers  # the run of lattice points that the pixels need; may pass the border
    first: Integers  # per pixel, an index into `points`
    weights: Floats  # taps x pixels


def _taps(first: Integers, weights: Floats) -> Taps:
    return Taps(np.arange(first[0], first[-1] + len(weights)), first - first[0], weights)


def box(axis: Axis, steps: int, width: float) -> Taps:
    """The mean over `width` steps round each pixel, of values that are constant over each step."""
    step, inside = axis.locate(steps)
    low = inside - width / 2
    skipped = np.floor(low)
    borders = np.arange(math.ceil(width) + 2, dtype=np.float32)[:, None] + (skipped - low)
    covered = (borders / width).clip(0, 1)
    return _taps(step + skipped.astype(np.int64), covered[1:] - covered[:-1])


def tent(axis: Axis, steps: int, radius: float) -> Taps:
    """A mean that fades out over `radius` steps, of values at the middle of each step."""
    step, inside = axis.locate(steps)
    low = inside - (radius + 0.5)
    skipped = np.floor(low) + 1
    distances = np.arange(math.ceil(2 * radius), dtype=np.float32)[:, None] + (skipped + 0.5 - inside)
    weights = np.maximum(radius - np.abs(distances), 0)
    return _taps(step + skipped.astype(np.int64), weights / sum(weights))


def spline(axis: Axis, steps: int) -> Taps:
    """A smooth curve (quadratic B-spline) near values at the middle of each step."""
    step, inside = axis.locate(steps)
    before, after = 0.5 * (1 - inside) * (1 - inside), 0.5 * inside * inside
    return _taps(step - 1, np.array([before, 1 - before - after, after]))


def resample(values: Floats, x: Taps, y: Taps) -> Floats:
    """Filter values given at `y.points` by `x.points`, with or without a last axis of channels."""
    # Whole rows are far cheaper to gather than columns, so columns are gathered where rows are fewest.
    if y.weights.shape[0] > 3:
        return _along(_along(values, y, 0), x, 1)
    return _along(_along(values, x, 1), y, 0)


def coarser(frame: Frame, size: tuple[int, int]) -> tuple[Frame, Callable[[Floats], Floats]]:
    """The window of a smaller picture that covers a frame, and the way from its pixels to the frame's."""
    axes = (frame.x, frame.y)
    taps = [tent(axis, pixels, 1) for axis, pixels in zip(axes, size, strict=True)]
    x, y = (
        replace(axis, pixels=pixels, start=int(points[0]), stop=int(points[-1]) + 1)
        for axis, pixels, (points, _, _) in zip(axes, size, taps, strict=True)
    )
    return Frame(x, y), lambda field: resample(field, *taps)


def blur(field: Floats, steps_x: list[int], steps_y: list[int]) -> Floats:
    """The mean of three points, for each step between them. Each step takes its length off both ends."""
    for step in steps_y:
        total = field[: -2 * step] + field[2 * step :]
        total += field[step:-step]
        field = total
    for step in steps_x:
        total = field[:, : -2 * step] + field[:, 2 * step :]
        total += field[:, step:-step]
        field = total
    return field * 3.0 ** -len(steps_x + steps_y)


def _along(values: Floats, taps: Taps, axis: int) -> Floats:
    weights = taps.weights
    if axis == 0:
        weights = weights.reshape(weights.shape + (1,) * (values.ndim - 1))
    elif values.ndim == 3:
        weights = weights[:, :, None].repeat(values.shape[2], 2)  # broadcasting over a short axis is slow
    total: Floats = values.take(taps.first, axis, mode="wrap") * weights[0]
    for offset in range(1, len(weights)):
        part = values.take(taps.first + offset, axis, mode="wrap")
        part *= weights[offset]
        total += part
    return total
