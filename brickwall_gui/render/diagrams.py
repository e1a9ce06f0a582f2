"""Views that show the tiling, not the masonry."""

import numpy as np

from brickwall_gui.masonry.coarse import near_pieces
from brickwall_gui.masonry.grid import holes
from brickwall_gui.masonry.grid.cells import pick
from brickwall_gui.masonry.lattice import Lattice, joint_spacing_mm
from brickwall_gui.masonry.layout import Layout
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
    ink, alpha = (_distant_ink if frame.is_distant else _close_ink)(wall, frame, line_mm)
    if frame.is_distant and (near := near_pieces(wall, frame)) is not None:
        ink, alpha = np.where(near, _close_ink(wall, frame, line_mm), (ink, alpha))
    return to_bytes(*(paper + (dark - paper) * ink for paper, dark in zip(_PAPER, _INK, strict=True)), alpha)


def _distant_ink(wall: Wall, frame: Frame, line_mm: float) -> tuple[Floats, Floats]:
    """The share of each pixel that is ink, and that is wall."""
    lattice = Lattice(wall, frame)
    upright, level = lattice.joints()
    ink = upright * np.float32(line_mm / joint_spacing_mm(frame.x))
    return lattice.mean(ink + level * np.float32(line_mm / joint_spacing_mm(frame.y))), lattice.alpha()


def _close_ink(wall: Wall, frame: Frame, line_mm: float) -> tuple[Floats, Floats]:
    layout = Layout(wall, frame)
    stones, pixel_mm = layout.stones, max(frame.pixel_mm)
    paper = 1 - _line(stones.spots.to_head, line_mm, frame.x.pixel_mm)
    paper *= 1 - _line(stones.spots.to_bed, line_mm, frame.y.pixel_mm)
    if stones.to_cut is not None:
        np.minimum(paper, 1 - _line(stones.to_cut, line_mm, pixel_mm), out=paper)
    if stones.to_hole is not None:
        paper *= 1 - _line(stones.to_hole, 2 * line_mm, pixel_mm)
    whole = np.ones_like(paper)
    alpha = layout.opacity(whole)
    return 1 - paper, whole if alpha is None else alpha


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

    (columns, x), (rows, y) = _in_tiles(wall, frame.x), _in_tiles(wall, frame.y)
    pixel_x, pixel_y = (axis.cells / axis.pixels for axis in (frame.x, frame.y))
    top, bottom, left, right = _edge_colours(wall, columns, rows)
    above_falling = saturate((x - y[:, None]) / max(pixel_x, pixel_y) + 0.5)
    blend(left, top, above_falling)
    blend(bottom, right, above_falling)
    blend(left, bottom, saturate((x + y[:, None] - 1) / max(pixel_x, pixel_y) + 0.5))
    line_mm = 0.5 * _LINE_CELLS * min(frame.x.cell_mm, frame.y.cell_mm)
    left *= 1 - 0.7 * _line(np.minimum(x, 1 - x), line_mm / frame.x.cell_mm, pixel_x)
    left *= 1 - 0.7 * _line(np.minimum(y, 1 - y), line_mm / frame.y.cell_mm, pixel_y)[:, None]
    return to_bytes(*left, holes.cell_opacity(wall, frame, flush_only=False))


def _in_tiles(wall: Wall, axis: Axis) -> tuple[Integers, Floats]:
    cell, inside = axis.locate(axis.cells)
    before = inside < wall.tile_offset
    return axis.cell(cell - before), inside + (before - np.float32(wall.tile_offset))


def _edge_colours(wall: Wall, columns: Integers, rows: Integers) -> list[Floats]:
    """Three planes each for the top, bottom, left and right."""
    edges = [pick(wall.horizontal, rows + below, columns) for below in (0, 1)]
    edges += [pick(wall.vertical, rows, columns + after) for after in (0, 1)]
    return [_EDGE_COLOURS.take(colours, 1, mode="clip") for colours in edges]


def identities(wall: Wall, frame: Frame) -> Image:
    """One flat colour a stone, never mixed, and black in holes."""
    identity = Layout(wall, frame).identities().astype("<u4")
    return identity.view(np.uint8).reshape(*frame.shape, 4)[..., :3]
