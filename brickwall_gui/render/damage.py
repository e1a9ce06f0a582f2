"""Where a change to a wall shows in its picture."""

import dataclasses
from importlib import import_module
from math import ceil, floor

from msgspec.structs import replace

from brickwall_gui.render.maps import VIEWS, surroundings_size
from brickwall_gui.sampling.frame import Axis, Frame, PixelBox, Size
from brickwall_gui.sampling.reach import reach_mm, whole_pixels
from brickwall_gui.wall.damage import Damage, Source
from brickwall_gui.wall.model import Wall


def damaged_windows(wall: Wall, size: Size, damage: Damage, margin: Size | None = None) -> list[PixelBox]:
    """Windows of the picture that hold every pixel which can differ, on both sides of a seamless border.

    With a `margin`, they hold just what changed and that many pixels round it.
    """
    if len(damage.materials) > len(wall.settings.materials):  # one that has gone reached as far as it did
        wall = dataclasses.replace(wall, settings=replace(wall.settings, materials=damage.materials))
    margins = {source: margin or reach(wall, size, source) for source in {each for each, _ in damage.boxes}}
    frame = Frame.of(wall, size)
    return [
        (x0, y0, x1, y1)
        for source, (left, top, right, bottom) in damage.boxes
        for x0, x1 in _runs(frame.x, left, right, margins[source][0])
        for y0, y1 in _runs(frame.y, top, bottom, margins[source][1])
    ]


def reach(wall: Wall, size: Size, source: Source = "cells") -> Size:
    """How many pixels beyond a changed cell, piece or part of a coat any map can change."""
    # These are slow to import, so their effects are declared only once a wall needs them.
    if source == "pieces" or wall.weave.any():
        import_module("brickwall_gui.masonry.overlay")
    if wall.coats or source not in ("cells", "pieces"):
        import_module("brickwall_gui.render.coats.laying")
    frame, coarse = Frame.of(wall, size), Frame.of(wall, surroundings_size(Frame.of(wall, size)))

    def along(axis: Axis, coarse_axis: Axis) -> int:
        resampling_mm = (coarse != frame) * coarse_axis.pixel_mm
        return whole_pixels(reach_mm(wall, coarse, coarse_axis, source, VIEWS) + resampling_mm, axis)

    return along(frame.x, coarse.x), along(frame.y, coarse.y)


def _runs(axis: Axis, start_mm: float, end_mm: float, margin: int) -> list[tuple[int, int]]:
    """The pixels of the picture that a stretch of the wall touches, with a margin."""
    start, stop = (
        floor(start_mm / axis.pixel_mm + 1e-6) - margin,
        ceil(end_mm / axis.pixel_mm - 1e-6) + margin,
    )
    if axis.seamless and stop - start >= axis.pixels:
        return [(0, axis.pixels)]
    lap = start // axis.pixels * axis.pixels
    shifts = (lap, lap + axis.pixels) if axis.seamless else (0,)
    runs = [(max(start - shift, 0), min(stop - shift, axis.pixels)) for shift in shifts]
    return [run for run in runs if run[0] < run[1]]
