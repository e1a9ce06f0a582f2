"""The sides of the slab: reveals, soffits, the top, and the edges of what stands proud.

A side has no texture of its own. A point at depth d takes the texel that lies d inside the edge, turning back
half way, or sooner where the stone is thin. So courses run into a reveal, and a sill's top is all sill.
"""

from typing import NamedTuple

import numpy as np

from brickwall_gui.sampling.arrays import Floats, Integers
from brickwall_gui.solid.facing import Facing

_INSET_MM = 9.0  # the texels nearer an edge are its joint, and the slope of its step
_MOST_LEGS = 8  # to and fro; beyond that the texels are stretched
_SOUNDINGS = 16
_SMOOTH_COSINE = 0.9  # sides that meet more bluntly than this are one curved surface


class Sides(NamedTuple):
    """M x 3 values, for the corners of triangles that are anticlockwise from outside."""

    point: Integers  # of the facing
    z: Floats
    inwards: Floats  # M x 3 x 2: square to the edge, on the elevation
    inset: Floats  # how far in that direction the texel lies
    going_in: Floats  # 1 where the texels move inwards with depth, and -1 where they come back
    lift: Floats


def side_panels(facing: Facing, thickness: float) -> Sides:
    steps = facing.steps
    ends = np.column_stack([steps.start, steps.end])
    high, low = facing.lifts[steps.triangle], np.maximum(steps.beyond, -thickness)
    along = np.diff(facing.points[ends], axis=1)[:, 0]
    inwards = along[:, ::-1] * (-1, 1) / np.hypot(*along.T)[:, None]
    depth = high - low
    room = _room(facing, facing.points[ends], inwards, depth + 2 * _INSET_MM)
    margin = np.minimum(_INSET_MM, room / 4)
    turns = np.ceil(depth / (room - 2 * margin) / 2 - 1e-6).clip(1, _MOST_LEGS / 2)
    legs = np.where((steps.beyond > -thickness) & (depth <= room - 2 * margin + 1e-6), 1, 2 * turns).astype(
        int
    )
    swing = np.minimum(depth / legs, room - 2 * margin)

    # Each leg is a panel. Every depth at which one ends is a vertex of all others on that point.
    edge = np.arange(len(legs)).repeat(legs)
    leg = np.arange(len(edge)) - (legs.cumsum() - legs)[edge]
    top, bottom = (_between(high[edge], low[edge], (leg + n) / legs[edge]) for n in (0, 1))
    panel, end, z = _stitched(facing.welded[ends[edge]], top, bottom)
    edge, going_in = edge[panel], 1 - 2 * (leg[panel] % 2)
    share = (top[panel] - z) / (top - bottom)[panel]
    inset = margin[edge] + swing[edge] * np.where(going_in > 0, share, 1 - share)
    smoothed = _smoothed(facing.welded[ends], inwards)
    return Sides(ends[edge, end], z, smoothed[edge, end], inset, going_in.astype(float), high[edge])


def _between(high: Floats, low: Floats, share: Floats) -> Floats:
    """Rounded, so that depths which nearly agree do."""
    return np.where(share == 0, high, np.where(share == 1, low, (high + (low - high) * share).round(1)))


def _room(facing: Facing, ends: Floats, inwards: Floats, most: Floats) -> Floats:
    """How far inwards each edge's own slab goes on, up to `most`."""
    shares = np.arange(1, _SOUNDINGS + 1) / _SOUNDINGS
    depths = most[:, None] * shares**2  # finer near the edge, where thin stones end
    starts = np.array([(0.75, 0.25), (0.25, 0.75)]) @ ends
    points = starts[:, :, None] + (depths[..., None] * inwards[:, None])[:, None]
    slabs = facing.elevation.slab_at(points.reshape(-1, 2)).reshape(points.shape[:3])
    own = (slabs == facing.slabs[facing.steps.triangle, None, None]).all(1)
    return np.asarray(depths[np.arange(len(most)), np.maximum(own.cumprod(1).sum(1) - 1, 0)])


def _smoothed(ends: Integers, inwards: Floats) -> Floats:
    """Edges x 2 x 2: the direction at both ends of each, shared with the next along a curve."""
    smoothed = np.stack([inwards, inwards], 1)
    for end in (0, 1):
        order = np.argsort(ends[:, 1 - end])
        other = order[ends[order, 1 - end].searchsorted(ends[:, end]).clip(None, len(ends) - 1)]
        is_smooth = (ends[other, 1 - end] == ends[:, end]) & (
            (inwards * inwards[other]).sum(1) > _SMOOTH_COSINE
        )
        smoothed[is_smooth, end] += inwards[other[is_smooth]]
    return np.asarray(smoothed / np.linalg.norm(smoothed, axis=2, keepdims=True))


def _stitched(ends: Integers, top: Floats, bottom: Floats) -> tuple[Integers, Integers, Floats]:
    """Triangles over panels that stand between two points. For each corner: its panel, its end and its z."""
    depths, ranks = np.unique([bottom, top], return_inverse=True)
    keys = ends.T[:, None] * len(depths) + ranks.reshape(2, -1)  # ends x (bottom, top) x panels
    vertices = np.unique(keys)
    (first, last), (far_first, far_last) = vertices.searchsorted(keys)
    found = []
    # A fan from the far end's lowest vertex over the near end's, and one from the near end's highest.
    for end, (start, stop, apex) in enumerate(((first, last, far_first), (far_first, far_last, last))):
        counts = stop - start
        panel = np.arange(len(counts)).repeat(counts)
        lower = np.arange(len(panel)) - (counts.cumsum() - counts - start)[panel]
        corners = np.column_stack([lower + end, lower + 1 - end, apex[panel]])
        found.append((panel[:, None].repeat(3, 1), np.tile((end, end, 1 - end), (len(panel), 1)), corners))
    panel, end_of, vertex = (np.vstack(each) for each in zip(*found, strict=True))
    return panel, end_of, depths[vertices[vertex] % len(depths)]
