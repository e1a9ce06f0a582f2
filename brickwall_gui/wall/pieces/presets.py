"""The palette of ready pieces, and how one is suited to a wall and put in its place."""

from functools import cache
from typing import Literal

import msgspec
from msgspec.structs import replace

from brickwall_gui import jsontext
from brickwall_gui.limits import CELL_MM_RANGE
from brickwall_gui.resources import ASSETS
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.arranging import Pieces, fitted
from brickwall_gui.wall.pieces.piece import AUTOMATIC, HOLE, STONE, Bar, BoxMm, Piece, Ring
from brickwall_gui.wall.pieces.snapping import bed_joint, on_courses, rise_of
from brickwall_gui.wall.shapes import Point
from brickwall_gui.wall.top.line import UNLAID_COPING, following, stretch_of

_MOST_OF_THE_WALL = 0.7  # that a piece takes along a side, when it is placed by a click
_GROUND_PULL = 0.35  # of its height: a door so near the ground stands on it
_DEEPEST_RING = 0.3  # of the span; deeper, and its bricks would be fat wedges


class Preset(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A piece at its usual size. Parts that name no material are of the wall's own bricks.

    `assets/pieces/palette.json` lists them in the palette's order, and the thumbnails are rendered from it.
    """

    title: str
    hint: str  # its tooltip
    piece: Piece
    place: Literal["free", "ground", "corner", "across", "foot", "top"] = "free"  # where a click puts it

    @property
    def is_course(self) -> bool:
        return self.place in ("across", "foot", "top")


@cache
def builtin_presets() -> dict[str, Preset]:
    path = ASSETS / "pieces" / "palette.json"
    return {each.title: each for each in jsontext.load(path.read_bytes(), tuple[Preset, ...], path.name)}


def keeps_proportions(piece: Piece) -> bool:
    """True of what looks wrong stretched: lettering, a traced or drawn outline, a circle."""
    return piece.shape == "polygon" or (piece.shape == "ellipse" and abs(piece.box[2] - piece.box[3]) < 0.5)


def is_coursed(piece: Piece) -> bool:
    """True if it has a level top or bottom, which belongs on a bed joint."""
    return piece.shape not in ("ellipse", "polygon")


def material_at(wall: Wall, point: Point) -> str:
    settings = wall.settings
    cell = wall.cell_at(point[0] / settings.cell_width_mm, point[1] / settings.cell_height_mm)
    return settings.materials[wall.material[cell[::-1]] if cell else 0].name


def brick_ring(wall: Wall, material: str, span: float) -> Ring:
    """A ring of the wall's bricks on end, or of half bricks round a small opening."""
    short, long = sorted((wall.settings.cell_width_mm, wall.settings.cell_height_mm))
    depth = long if long <= _DEEPEST_RING * span else min(long / 2, _DEEPEST_RING * span)
    return Ring(material=material, depth=_stone(depth), pitch=_stone(min(short, depth)))


def usual_bar(wall: Wall, which: Literal["lintel", "sill"]) -> Bar:
    """That of the palette's first piece which has one."""
    bars = (getattr(preset.piece, which) for preset in builtin_presets().values())
    return _coursed_bar(wall, next(filter(None, bars)))


def in_box(preset: Preset, wall: Wall, box: BoxMm) -> Piece:
    """A preset's piece in a box, in the wall's bricks and in whole courses of it."""
    [piece] = fitted([preset.piece], box)
    piece = _set_out(on_courses(piece, wall), wall)
    if preset.place == "top":
        piece = replace(piece, fill=STONE, **UNLAID_COPING)
    middle = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    material, settings = material_at(wall, middle), wall.settings
    brick = settings.cell_width_mm, settings.cell_height_mm
    if piece.material and (preset.is_course or preset.place == "corner"):
        brick = piece.brick[0], _stone(_courses(wall, piece.brick[1]))
        if preset.piece.fill not in (HOLE, STONE, AUTOMATIC):
            brick = brick[0], _stone(box[3] - box[1])
    ring = piece.ring
    if ring and not ring.material:
        ring = replace(brick_ring(wall, material, piece.box[2]), keystone=ring.keystone, lift=ring.lift)
        if piece.shape == "arch" and piece.arch == "flat":  # its top is level
            ring = replace(ring, depth=_stone(_courses(wall, ring.depth)))
    piece = replace(
        piece,
        name=piece.name or preset.title,
        material=piece.material or material,
        brick=brick,
        mirrored=preset.place == "corner" and middle[0] > wall.size_mm[0] / 2,
        ring=ring,
        lintel=piece.lintel and _coursed_bar(wall, piece.lintel),
        sill=piece.sill and _coursed_bar(wall, piece.sill),
    )
    return following(piece, wall.top_line)


def _set_out(piece: Piece, wall: Wall) -> Piece:
    """An arch that keeps to the courses also springs from a bed joint."""
    left, top, width, height = piece.box
    if piece.course and piece.shape == "arch" and height - (rise := rise_of(piece)) > piece.course / 2:
        grown = _courses(wall, height - rise) + rise
        [piece] = fitted([piece], (left, top + height - grown, left + width, top + height))
    return piece


def usual_box(preset: Preset, wall: Wall, point: Point) -> BoxMm:
    """Where a click puts a preset: round the point, unless it belongs to an edge of the wall."""
    (wall_width, wall_height), (width, height) = wall.size_mm, _usual_size(preset, wall)
    settings = wall.settings
    left, top = point[0] - width / 2, point[1] - height / 2
    if not settings.seamless_x:
        left = min(max(left, 0), wall_width - width)
    if not settings.seamless_y:
        headroom = preset.piece.box[1] - preset.piece.bounds[1]  # for its arch or lintel
        top = min(max(top, min(headroom, (wall_height - height) / 2)), wall_height - height)
    if preset.place == "corner":
        corner = min((0, *wall.fold_places, wall_width), key=lambda x: abs(x - point[0] % wall_width))
        left = corner if corner < wall_width / 2 else corner - width
        top, bottom = _between_courses(wall, left, left + width)
        return left, top, left + width, bottom
    if is_coursed(preset.piece):
        top = _seated(wall, top + height, height) - height
    if preset.place == "top":
        top, height = 0, bed_joint(wall, height) or height
    if preset.place == "ground" and abs(wall_height - top - height) < _GROUND_PULL * height:
        top = wall_height - height
    if preset.place == "foot":
        top = max(bed_joint(wall, wall_height - height), 0)
        height = wall_height - top or height
    return (0, top, wall_width, top + height) if preset.is_course else (left, top, left + width, top + height)


def place_in_order(preset: Preset, wall: Wall) -> int:
    """Where in the wall's list a new piece goes: on top, but a course passes behind openings and quoins."""
    pieces = wall.settings.pieces
    openings = (
        index
        for index, piece in enumerate(pieces)
        if piece.fill == HOLE
        or piece.dressings
        or (piece.shape == "quoins" and preset.place == "across")
        or (piece.shape == "coping" and preset.place != "top")
    )
    return next(openings, len(pieces)) if preset.is_course or preset.place == "corner" else len(pieces)


def _usual_size(preset: Preset, wall: Wall) -> Point:
    piece, settings = preset.piece, wall.settings
    (width, height), (most_x, most_y) = piece.box[2:], (_MOST_OF_THE_WALL * side for side in wall.size_mm)
    if preset.is_course:
        height = height if piece.material else max(settings.cell_width_mm, settings.cell_height_mm)
        return wall.size_mm[0], _courses(wall, min(height, most_y / 2))
    if preset.place == "corner":
        most_x, most_y = most_x / 2, height
    shrink = min(1, most_x / width, most_y / height)
    width, height = width * shrink, height * shrink
    if keeps_proportions(piece):
        return (_courses(wall, height),) * 2
    half = settings.cell_width_mm / 2
    width = max(round(width / half), 1) * half
    rise = rise_of(replace(piece, box=(0, 0, width, height)))
    return width, min(_courses(wall, height - rise) + rise, wall.size_mm[1])


def _seated(wall: Wall, foot: float, height: float) -> float:
    """The bed joint nearest to a piece's foot, unless it would then stick out of the wall."""
    joint, course = bed_joint(wall, foot), wall.settings.cell_height_mm
    fitting = (
        y for y in (joint, joint + course, joint - course) if height - 0.01 <= y <= wall.size_mm[1] + 0.01
    )
    return joint if wall.settings.seamless_y else next(fitting, foot)


def _between_courses(wall: Wall, left: float, right: float) -> Point:
    """From the top edge, or from under a level coping, to the top of a plinth where the wall has one."""
    width, height = wall.size_mm
    bands: Pieces = tuple(
        piece for piece in wall.settings.pieces if piece.box[2] >= width - 1 and piece.shape != "coping"
    )
    spans = [(y, y + down) for _, y, _, down in (piece.box for piece in bands) if down < height / 3]
    foot = min((start for start, end in spans if end > height - 1), default=height)
    eaves = max(y for _, y in stretch_of(wall.top_line, left, right))
    top = max((end for start, end in spans if start < eaves + 1 < end), default=eaves)
    return min(max(bed_joint(wall, top), 0) if top else 0, max(foot - wall.settings.cell_height_mm, 0)), foot


def _coursed_bar(wall: Wall, bar: Bar) -> Bar:
    quarter = wall.settings.cell_width_mm / 4
    overhang = round(bar.overhang / quarter) * quarter or bar.overhang
    return replace(bar, height=_stone(_courses(wall, bar.height)), overhang=overhang)


def _courses(wall: Wall, height: float) -> float:
    course = wall.settings.cell_height_mm
    return max(round(height / course), 1) * course


def _stone(length: float) -> float:
    return float(min(max(length, CELL_MM_RANGE[0]), CELL_MM_RANGE[1]))
