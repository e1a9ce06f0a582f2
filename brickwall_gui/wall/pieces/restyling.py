"""Changes to what a piece is made of, as the editor's fields, galleries and bucket ask for them."""

from collections.abc import Collection
from typing import Any

from msgspec.structs import replace

from brickwall_gui.wall.bonding.bonds import Bond
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.paint import Mode, Paint
from brickwall_gui.wall.pieces.arranging import piece_at, shifts_onto
from brickwall_gui.wall.pieces.piece import AUTOMATIC, HOLE, Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.pieces.presets import brick_ring, material_at, usual_bar
from brickwall_gui.wall.shapes import Point

NO_BAR, ONE_STONE, SOLDIERS = "none", "stone", "soldiers"


def read(piece: Piece, path: str) -> Any:
    """The value that a field of the inspector shows. Most paths are plain, such as `ring.depth`."""
    head, _, rest = path.partition(".")
    value = getattr(piece, head)
    match path:
        case "fill":
            return piece.bond or piece.fill
        case "shape":
            return piece.arch if piece.shape == "arch" else piece.shape
        case "rise":
            from brickwall_gui.wall.pieces.outlines import (
                USUAL_RISE,
            )  # it brings in shapely, which is slow to import

            return (piece.rise or USUAL_RISE[piece.arch]) * piece.box[2]
        case "coursing":
            return 100 * piece.coursing
        case "ring":
            return value is not None
        case "lintel" | "sill":
            return NO_BAR if value is None else SOLDIERS if value.soldiers else ONE_STONE
    return value[int(rest)] if rest.isdigit() else getattr(value, rest) if rest else value


def written(wall: Wall, piece: Piece, path: str, value: Any) -> Piece:
    """A piece with the value of a field, as `read` gives it."""
    head, _, rest = path.partition(".")
    match path:
        case "fill":
            return filled(wall, piece, value)
        case "shape" if value in ("rectangle", "ellipse"):
            return replace(piece, shape=value)
        case "shape":
            return replace(piece, shape="arch", arch=value, rise=None, lintel=None)
        case "rise":
            least, most = (0.02, 0.5) if piece.arch == "segmental" else (0.5, 4)
            return replace(piece, rise=min(max(value / piece.box[2], least), most))
        case "coursing":
            return replace(piece, coursing=value / 100, tiling=None)
        case "ring":
            ring = piece.ring or brick_ring(wall, _wall_material(wall, piece), min(piece.box[2:]))
            return replace(piece, ring=ring if value else None)
        case "lintel" | "sill":
            bar = getattr(piece, path) or usual_bar(wall, "sill" if path == "sill" else "lintel")
            if value == SOLDIERS and not bar.soldiers:
                bar = replace(bar, material=_wall_material(wall, piece))
            return replace(
                piece, **{path: None if value == NO_BAR else replace(bar, soldiers=value == SOLDIERS)}
            )
    if rest.isdigit():
        value = (piece.brick[0], value) if int(rest) else (value, piece.brick[1])
    elif rest:
        value = replace(getattr(piece, head), **{rest: value})
    return replace(piece, **{head: value})


def filled(wall: Wall, piece: Piece, filling: Bond | str) -> Piece:
    """An opening may name no material, or one that has left the wall. Then the wall's own fills it."""
    known = piece.fill != HOLE or any(each.name == piece.material for each in wall.settings.materials)
    return replace(piece.filled(filling), material=piece.material if known else _wall_material(wall, piece))


def in_material(piece: Piece, name: str) -> Piece:
    """A piece made of a material. For an opening: its ring, lintel and sill. A bare one is walled up."""
    if piece.fill != HOLE:
        return replace(piece, material=name)
    if not piece.dressings:
        return replace(piece, material=name, fill=AUTOMATIC)
    ring = piece.ring and replace(piece.ring, material=name)
    lintel, sill = (bar and replace(bar, material=name) for bar in (piece.lintel, piece.sill))
    return replace(piece, ring=ring, lintel=lintel, sill=sill)


def painted(wall: Wall, piece: Piece, what: Paint) -> Piece:
    """A piece after the bucket has filled it."""
    if what.mode is Mode.REROLL:
        return replace(piece, seed=what.seed, tiling=None)
    if (filling := filling_of(what)) is not None:
        piece = filled(wall, piece, filling)
    recolours = what.mode in (Mode.AUTOMATIC, Mode.HAND, Mode.RECOLOUR)
    return in_material(piece, what.material.name) if what.material and recolours else piece


def pour(draft: Draft, places: Collection[int], what: Paint) -> None:
    """The edit that fills the pieces at some places of the wall's list."""
    wall = draft.wall
    pieces = [
        painted(wall, p, what) if place in places else p for place, p in enumerate(wall.settings.pieces)
    ]
    set_pieces(draft, pieces, filter(None, [what.material]))


def filling_of(what: Paint) -> Bond | str | None:
    """None for paint that lays no stones of its own."""
    if what.mode is Mode.HAND:
        return what.bond if isinstance(what.bond, Bond) else None
    return {Mode.AUTOMATIC: AUTOMATIC, Mode.HOLE: HOLE}.get(what.mode)


def paint_on_piece(wall: Wall, point: Point) -> Paint | None:
    """What the eyedropper finds at a point in millimetres, if a piece lies there."""
    if (place := piece_at(wall, point)) is None:
        return None
    from shapely import intersects_xy  # slow to import, and many walls have no pieces

    from brickwall_gui.wall.pieces.parts import parts_of

    piece = wall.settings.pieces[place]
    [(x, y), *_] = shifts_onto(wall, (*point, *point), piece.bounds)
    here = point[0] + x - piece.box[0], point[1] + y - piece.box[1]
    parts = reversed(parts_of(piece, (0, 0)))
    like = next((part.like for part in parts if intersects_xy(part.shape, *here)), piece)
    if like.fill == HOLE:
        return Paint(Mode.HOLE)
    material = next(each for each in wall.settings.materials if each.name == like.material)
    return Paint(Mode.HAND if like.bond else Mode.AUTOMATIC, material, like.bond)


def _wall_material(wall: Wall, piece: Piece) -> str:
    x, y, width, height = piece.box
    return material_at(wall, (x + width / 2, y + height / 2))
