"""Views that show the tiling, not the masonry."""

import numpy as np

from brickwall_gui.masonry import holes
from brickwall_gui.masonry.bricks import BrickMap, pick
from brickwall_gui.masonry.lattice import Lattice, joint_spacing_mm
from brickwall_gui.sampling.arrays import Floats, Image, Integers, blend, rgb, saturate, to_bytes
from brickwall_gui.sampling.frame import TWELFTHS, Axis, Frame
from brickwall_gui.wall.model import Wall

_PAPER, _INK = rgb("#f4f0e6"), rgb("#2b2825")
_LINE_CELLS = 0.06  # of the shorter side of a cell
_EDGE_COLOURS = np.array(
    [
        rgb(colour)
        for colour in (
            *("#7b5ea7", "#c86fa8", "#d9534f", "#ee8f3b", "#c9b79c", "#f2d14b"),
            *("#8fbf4d", "#2f9e77", "#3f7fd0", "#5cc3d6", "#55607a"),
        )
    ]
).T


def lines(wall: Wall, frame: Frame) -> Image:
    """Dark joints on paper."""
    line_mm = _LINE_CELLS * min(frame.x.cell_mm, frame.y.cell_mm)
    if frame.is_distant:
        lattice = Lattice(wall, frame)
        upright, level = lattice.joints()
        ink = upright * np.float32(line_mm / joint_spacing_mm(frame.x))
        ink = lattice.mean(ink + level * np.float32(line_mm / joint_spacing_mm(frame.y)))
        alpha = lattice.alpha()
    else:
        brick_map = BrickMap(wall, frame)
        x, y = brick_map.from_vertex_mm()
        left, top, right, bottom = (brick_map.spread(side) for side in brick_map.bricks.sides_mm)
        paper = 1 - _line(np.minimum(x - left, right - x), line_mm, frame.x.pixel_mm)
        paper *= 1 - _line(np.minimum(y - top, bottom - y), line_mm, frame.y.pixel_mm)
        if not holes.is_toothed(wall):
            paper *= 1 - _line(holes.to_flush_hole_mm(wall, frame), 2 * line_mm, max(frame.pixel_mm))
        ink, alpha = 1 - paper, holes.opacity(brick_map, np.ones_like(paper))
    return to_bytes(*(paper + (dark - paper) * ink for paper, dark in zip(_PAPER, _INK, strict=True)), alpha)


def _line(distance: Floats, width: float, pixel: float) -> Floats:
    """The share of a pixel that a line covers, by the distance between their middles."""
    return saturate((width / 2 - distance) / pixel + 0.5) - saturate(
        0.5 - (np.abs(distance) + width / 2) / pixel
    )


def tiles(wall: Wall, frame: Frame) -> Image:
    """Each cell as a Wang tile: four triangles in the colours of its edges."""
    if frame.is_distant:
        lattice = Lattice(wall, frame)
        columns, rows = (
            frame.x.cell(lattice.twelfth_x // TWELFTHS),
            frame.y.cell(lattice.twelfth_y // TWELFTHS),
        )
        top, bottom, left, right = _edge_colours(wall, columns, rows)
        planes = [lattice.mean(plane) for plane in (top + bottom + left + right) / 4]
        return to_bytes(*planes, 1 - lattice.mean((~pick(wall.region, rows, columns)).astype(np.float32)))

    (columns, x), (rows, y) = _in_cells(frame.x), _in_cells(frame.y)
    pixel_x, pixel_y = (axis.cells / axis.pixels for axis in (frame.x, frame.y))
    top, bottom, left, right = _edge_colours(wall, columns, rows)
    above_falling = saturate((x - y[:, None]) / max(pixel_x, pixel_y) + 0.5)
    blend(left, top, above_falling)
    blend(bottom, right, above_falling)
    blend(left, bottom, saturate((x + y[:, None] - 1) / max(pixel_x, pixel_y) + 0.5))
    line_mm = 0.5 * _LINE_CELLS * min(frame.x.cell_mm, frame.y.cell_mm)
    left *= 1 - 0.7 * _line(np.minimum(x, 1 - x), line_mm / frame.x.cell_mm, pixel_x)
    left *= 1 - 0.7 * _line(np.minimum(y, 1 - y), line_mm / frame.y.cell_mm, pixel_y)[:, None]
    return to_bytes(*left, holes.flush_opacity(wall, frame))


def _in_cells(axis: Axis) -> tuple[Integers, Floats]:
    cell, inside = axis.locate(axis.cells)
    return axis.cell(cell), inside


def _edge_colours(wall: Wall, columns: Integers, rows: Integers) -> list[Floats]:
    """Three planes each for the top, bottom, left and right."""
    edges = [pick(wall.horizontal, rows + below, columns) for below in (0, 1)]
    edges += [pick(wall.vertical, rows, columns + after) for after in (0, 1)]
    return [_EDGE_COLOURS.take(colours, 1, mode="clip") for colours in edges]


def identities(wall: Wall, frame: Frame) -> Image:
    """One flat colour a brick, never mixed, and black in holes."""
    brick_map = BrickMap(wall, frame)
    identity = brick_map.spread(brick_map.bricks.identity.astype("<u4"))
    if holes.is_toothed(wall):
        identity *= brick_map.spread(brick_map.bricks.present)
    else:
        identity *= pick(wall.region, _in_cells(frame.y)[0], _in_cells(frame.x)[0])
    return identity.view(np.uint8).reshape(*frame.shape, 4)[..., :3]
