"""The wall as a drawing in millimetres: one shape for each stone, over a layer of mortar."""

import html
from collections.abc import Callable, Iterator
from itertools import groupby, product
from shutil import copyfileobj
from tempfile import SpooledTemporaryFile
from typing import BinaryIO

import numpy as np
import shapely
from shapely import Geometry

from brickwall_gui.limits import MIB
from brickwall_gui.masonry.fillings.base import Shapes
from brickwall_gui.masonry.plan import Plan, plan_of
from brickwall_gui.masonry.touches import touched_table
from brickwall_gui.render.colour.shades import face_colours
from brickwall_gui.sampling.arrays import Floats, Integers, to_bytes
from brickwall_gui.wall.model import Wall

_BAND_BRICKS = 16384  # written at a time
_MOST_PATH_POINTS = 16000  # Qt cuts a path off at 32,767 elements


def write_svg(file: BinaryIO, wall: Wall, name: str, progress: Callable[[float], None]) -> None:
    width, height = (_number(length) for length in wall.size_mm)
    title = html.escape("".join(letter if letter.isprintable() else " " for letter in name))
    file.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}">\n<title>{title}</title>\n'
        '<g id="mortar">\n'.encode()
    )
    rows = max(1, _BAND_BRICKS // wall.width)
    with SpooledTemporaryFile(64 * MIB) as stones:
        for row in range(0, wall.height, rows):
            progress(row / wall.height)
            plan = _band(wall, row, min(row + rows, wall.height))
            file.writelines(f"{line}\n".encode() for line in _mortar(wall, plan))
            stones.writelines(f"{line}\n".encode() for line in _stones(wall, plan))
        file.write(b'</g>\n<g id="bricks">\n')
        stones.seek(0)
        copyfileobj(stones, file)
    file.write(b"</g>\n</svg>\n")


def _band(wall: Wall, first: int, stop: int) -> Plan:
    """The stones whose middles lie in some rows of cells, so that each is in one band only."""
    (width, height), cell_mm, (lap_x, lap_y) = wall.size_mm, wall.settings.cell_height_mm, wall.periods_mm
    top, bottom = first * cell_mm, stop * cell_mm
    plan = plan_of(wall, (-1, top - 1, width + 1, bottom + 1))
    if not len(plan.shapes):
        return plan
    stone = _stone_numbers(plan)
    bounds = shapely.bounds(shapely.multipolygons(plan.shapes, indices=stone))[stone]
    x, y = ((bounds[:, :2] + bounds[:, 2:]) / 2 + 0.0137).T  # the odd offset keeps middles off the borders
    own = (y >= (top if first or lap_y else -np.inf)) & (
        y < (bottom if bottom < height - 1 or lap_y else np.inf)
    )
    return plan.picked(np.flatnonzero(own & ((x >= 0) & (x < width) | (not lap_x))))


def _stone_numbers(plan: Plan) -> Integers:
    """0, 1, 2 ... for the stones, whose fragments follow each other in a plan."""
    return np.cumsum(np.diff(plan.stone, prepend=plan.stone[:1]) != 0)


def _laid(plan: Plan) -> Plan:
    """One entry for each stone, without its remnants."""
    plan = plan.picked(np.flatnonzero(~plan.remnant))
    stone = _stone_numbers(plan)
    shapes = np.asarray(shapely.multipolygons(plan.shapes, indices=stone))
    several = np.bincount(stone) > 1
    shapes[several] = shapely.buffer(shapes[several], 0)  # joins a stone to the strip that it took
    return plan.picked(np.unique(stone, return_index=True)[1])._replace(shapes=shapes)


def _number(value: float) -> str:
    return f"{round(value, 2):.10g}"


def _path(shapes: list[Geometry], shift: tuple[float, float] = (0, 0)) -> list[str]:
    """A closed line for each ring. Shapes are really cut, as many programs ignore a clipping path."""
    if not shapes:
        return []
    polygons, owner = shapely.get_parts(shapes, return_index=True)
    rings, polygon = shapely.get_rings(shapely.orient_polygons(polygons), return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    words = [f"{x:.10g},{y:.10g}" for x, y in (points + shift).round(2).tolist()]
    ends = np.bincount(ring, minlength=len(rings)).cumsum().tolist()
    paths = [""] * len(shapes)
    for shape, start, end in zip(owner[polygon].tolist(), [0, *ends], ends, strict=False):
        paths[shape] += f"M{' '.join(words[start : end - 1])}z"
    return paths


def _laps(wall: Wall, plan: Plan) -> Iterator[tuple[tuple[float, float], np.typing.NDArray[np.intp]]]:
    """Each shift that brings stones back in over a seamless border, with those stones."""
    bounds = shapely.bounds(plan.shapes)
    most = 1 + int(np.max((bounds[:, 2:] - bounds[:, :2]) / wall.size_mm, initial=0) / 2 + 0.5)
    for shift in product(*({lap * count for count in range(-most, most + 1)} for lap in wall.periods_mm)):
        if any(shift):
            shown = (bounds[:, :2] + shift < np.subtract(wall.size_mm, 0.01)) & (bounds[:, 2:] + shift > 0.01)
            yield (shift[0], shift[1]), np.flatnonzero(shown.all(1))


def _mortar(wall: Wall, plan: Plan) -> Iterator[str]:
    """Few long paths for each colour, since separate shapes would show hairlines where they meet."""
    colours = np.array([material.mortar_colour for material in wall.settings.materials])[plan.table.material]
    everywhere = [((0.0, 0.0), np.arange(len(colours))), *_laps(wall, plan)]
    for colour in np.unique(colours):
        paths = [
            path
            for shift, which in everywhere
            for path in _path(list(plan.shapes[which[colours[which] == colour]]), shift)
        ]
        batches = np.cumsum([path.count(",") + 2 for path in paths]) // _MOST_PATH_POINTS
        for _, batch in groupby(zip(batches.tolist(), paths, strict=True), lambda pair: pair[0]):
            yield f'<path fill="{colour}" d="{"".join(path for _, path in batch)}"/>'


def _stones(wall: Wall, plan: Plan) -> Iterator[str]:
    """Where a stone comes back in over a seamless border, that is a clone of the one shape."""
    table, touches = touched_table(wall, plan.table)
    unlaid = plan.remnant.copy()
    unlaid[[entry for entry, touch in touches.items() if touch.lost]] = True
    if unlaid.all():
        return
    tints = {int(table.identity[entry]): touch.colour for entry, touch in touches.items() if touch.colour}
    plan = _laid(plan._replace(table=table, remnant=unlaid))
    table, materials = plan.table, wall.settings.materials
    colours = np.array([to_bytes(*face_colours(each)) for each in materials])[table.material, table.shade]
    for entry in np.flatnonzero(np.isin(table.identity, list(tints))):
        colours[entry] = list(bytes.fromhex(tints[int(table.identity[entry])][1:]))
    bounds = shapely.bounds(plan.shapes)
    sizes = bounds[:, 2:] - bounds[:, :2]
    joints = np.minimum(
        np.array([each.mortar_width for each in materials])[table.material], 0.8 * sizes.min(1)
    )
    radii = np.array([each.corner_radius for each in materials])[table.material]
    sides = np.where(plan.jointed, plan.shapes, plan.uncut)
    plain = shapely.area(plan.shapes) > np.maximum(shapely.area(sides), sizes.prod(1)) - 1
    faces = shapely.buffer(sides[~plain], -joints[~plain] / 2, join_style="mitre")
    is_polygon = np.array([each.polygonal > 0 for each in materials])[table.material]
    faces = _rounded(faces, (radii * is_polygon)[~plain])
    faces = shapely.buffer(shapely.intersection(faces, shapely.buffer(plan.shapes[~plain], 0)), 0)
    paths, names = iter(_path(list(faces))), _names(plan)
    rows = zip(
        names,
        colours,
        plain.tolist(),
        (bounds[:, :2] + joints[:, None] / 2).tolist(),
        (sizes - joints[:, None]).tolist(),
        radii.tolist(),
        strict=True,
    )
    for name, colour, is_plain, (x, y), (width, height), radius in rows:
        fill = f'fill="#{colour.tobytes().hex()}"'
        if is_plain:
            yield (
                f'<rect id="{name}" x="{_number(x)}" y="{_number(y)}" width="{_number(width)}" '
                f'height="{_number(height)}" rx="{_number(min(radius, width / 2, height / 2))}" {fill}/>'
            )
        else:
            yield f'<path id="{name}" d="{next(paths)}" {fill}/>'
    for (x, y), which in _laps(wall, plan):
        yield from (f'<use xlink:href="#{names[each]}" x="{_number(x)}" y="{_number(y)}"/>' for each in which)


def _rounded(faces: Shapes, radii: Floats) -> Shapes:
    """With corners as round as each face has room for."""
    some = np.flatnonzero((radii > 0) & ~shapely.is_empty(faces))
    room = shapely.length(shapely.maximum_inscribed_circle(faces[some], 2.0))
    radii = np.minimum(radii[some], 0.8 * room)
    faces[some] = shapely.buffer(shapely.buffer(faces[some], -radii), radii, quad_segs=6)
    return faces


def _names(plan: Plan) -> list[str]:
    """A brick of the tiling is named for its cell."""
    places = zip(plan.level.tolist(), plan.table.column.tolist(), plan.table.row.tolist(), strict=True)
    return [f"stone-{level}-{x}-{y}" if level else f"brick-{x}-{y}" for level, x, y in places]
