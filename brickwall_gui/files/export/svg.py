"""The wall as a drawing in millimetres: one shape for each brick, over a layer of mortar."""

import html
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import BinaryIO

from brickwall_gui.masonry.drawing import DrawnStone, brick_outlines
from brickwall_gui.render.colour.shades import face_colours
from brickwall_gui.sampling.arrays import to_bytes
from brickwall_gui.wall.model import Wall

_BAND_BRICKS = 16384  # written at a time


def write_svg(file: BinaryIO, wall: Wall, name: str, progress: Callable[[float], None]) -> None:
    width, height = (_number(length) for length in wall.size_mm)
    title = html.escape("".join(letter if letter.isprintable() else " " for letter in name))

    def write(text: str) -> None:
        file.write(text.encode() + b"\n")

    write('<?xml version="1.0" encoding="UTF-8"?>')
    write(
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}">\n<title>{title}</title>'
    )
    rows = max(1, _BAND_BRICKS // wall.width)
    for done, (layer, draw) in enumerate((("mortar", _mortar), ("bricks", _bricks))):
        write(f'<g id="{layer}">')
        for row in range(0, wall.height + 1, rows):
            progress((done + row / (wall.height + 1)) / 2)
            write("\n".join(draw(wall, brick_outlines(wall, row, min(row + rows, wall.height + 1)))))
        write("</g>")
    write("</svg>")


def _number(value: float) -> str:
    return f"{round(value, 2):.10g}"


def _path(wall: Wall, outline: DrawnStone, inset: float = 0) -> str:
    """Round the quarters that show. Shapes are really cut, as many programs ignore a clipping path."""
    left, top, right, bottom = outline.box_mm
    left, top, right, bottom = left + inset, top + inset, right - inset, bottom - inset
    corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
    points = corners
    if not all(outline.quarters):
        x = min(max(outline.vertex[0] * wall.settings.cell_width_mm, left), right)
        y = min(max(outline.vertex[1] * wall.settings.cell_height_mm, top), bottom)
        sides = [(left, y), (x, top), (right, y), (x, bottom), (left, y)]
        points = []
        for quarter, shows in enumerate(outline.quarters):
            points += [sides[quarter], corners[quarter], sides[quarter + 1]] if shows else [(x, y)]
    return "M" + " ".join(f"{_number(x)},{_number(y)}" for (x, y), _ in groupby(points)) + "z"


def _mortar(wall: Wall, outlines: list[DrawnStone]) -> Iterator[str]:
    """One path for each colour, since separate shapes would show hairlines where they meet."""
    boxes: dict[str, list[str]] = {}
    for outline in outlines:
        boxes.setdefault(outline.material.mortar_colour, []).append(_path(wall, outline))
    for colour, parts in boxes.items():
        yield f'<path fill="{colour}" d="{"".join(parts)}"/>'


def _bricks(wall: Wall, outlines: list[DrawnStone]) -> Iterator[str]:
    """Where a brick comes back in over a seamless border, that is a clone of the one shape."""
    for outline in outlines:
        (x, y), (left, top, right, bottom), quarters, material, shade = outline
        colour = int.from_bytes(to_bytes(face_colours(material)[:, shade]).tobytes())
        shift_x = wall.size_mm[0] if wall.settings.seamless_x and x == wall.width else 0
        shift_y = wall.size_mm[1] if wall.settings.seamless_y and y == wall.height else 0
        name = f"brick-{0 if shift_x else x}-{0 if shift_y else y}"
        if shift_x or shift_y:
            yield f'<use xlink:href="#{name}" x="{_number(shift_x)}" y="{_number(shift_y)}"/>'
            continue
        joint = min(material.mortar_width, 0.8 * (right - left), 0.8 * (bottom - top))
        if not all(quarters):
            yield f'<path id="{name}" d="{_path(wall, outline, joint / 2)}" fill="#{colour:06x}"/>'
            continue
        width, height = right - left - joint, bottom - top - joint
        yield (
            f'<rect id="{name}" x="{_number(left + joint / 2)}" y="{_number(top + joint / 2)}" '
            f'width="{_number(width)}" height="{_number(height)}" '
            f'rx="{_number(min(material.corner_radius, width / 2, height / 2))}" fill="#{colour:06x}"/>'
        )
