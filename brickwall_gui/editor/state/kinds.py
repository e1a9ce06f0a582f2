"""The kinds of thing that can be picked. A new one is a `Kind`, and a form in the inspector."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, Generic, TypeVar

import msgspec

from brickwall_gui import jsontext
from brickwall_gui.editor.state.brush import Brush
from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.state.session import Session
from brickwall_gui.errors import BadInput
from brickwall_gui.files.coats import decode_coats, encode_coats
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import decals
from brickwall_gui.wall.coats.coat import Coat
from brickwall_gui.wall.coats.decal import Decal
from brickwall_gui.wall.coats.edits import find_coat, restack_coat
from brickwall_gui.wall.coats.record import CoatRecord
from brickwall_gui.wall.lettering import Lettering
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces import arranging, presets, restyling
from brickwall_gui.wall.pieces.arranging import Loop, box_round, loop_round
from brickwall_gui.wall.pieces.lettered import lettered, lettering_of, retyped_box
from brickwall_gui.wall.pieces.piece import BoxMm, Piece
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.shapes import Point

T = TypeVar("T")  # a thing, which is an immutable value
Id = Any  # names a thing while it is edited. Those of one kind can be hashed and sorted


class Kind(Generic[T]):
    """Lengths are millimetres on the wall."""

    noun: str  # in the history
    thing: type[T]
    # Then its things are `arranging.Movable`, and it has the methods from `add` on. If not, a drag gathers.
    movable = False
    is_part = False  # do its things lie within others? Then it has `along` and `point_of`, and is picked last
    has_rough = False  # does it make a `rough` edit more quickly, and not as it should stay?

    def listed(self, wall: Wall) -> Sequence[Id]:
        """Those for the inspector's list and Select All, lowest first."""
        return ()

    def meeting(self, wall: Wall, box: BoxMm) -> Sequence[Id]:
        """Those that touch a box or a point, uppermost first."""
        raise NotImplementedError

    def along(self, wall: Wall, start: Point, end: Point) -> Sequence[Id]:
        """Those that a straight drag passes over."""
        return ()

    def point_of(self, which: Id) -> Point:
        """A point on it."""
        raise NotImplementedError

    def find(self, wall: Wall, which: Id) -> T | None:
        raise NotImplementedError

    def title(self, thing: T) -> str:
        return self.noun.title()

    def outline(self, thing: T) -> list[Loop]:
        raise NotImplementedError

    def change(self, draft: Draft, changes: Mapping[Id, T | None], rough: bool) -> None:
        """None deletes."""
        raise NotImplementedError

    def restyled(self, wall: Wall, thing: T, brush: Brush, chosen: Collection[str]) -> T | None:
        """A thing after these fields of the brush were chosen; None if they are not for its kind."""
        return None

    def lettering(self, thing: T) -> Lettering | None:
        return None

    def retyped(self, thing: T, lettering: Lettering) -> T:
        return thing

    def keeps_proportions(self, thing: T) -> bool:
        return True

    def add(self, draft: Draft, things: Sequence[T], over: Sequence[Id], rough: bool) -> Sequence[Id]:
        """Just over some others, or else on top."""
        raise NotImplementedError

    def reorder(self, draft: Draft, chosen: Sequence[Id], direction: int, fully: bool) -> Sequence[Id]:
        """Raise (+1) or lower (-1) some, and return what then names them."""
        raise NotImplementedError

    def encode(self, things: Sequence[T]) -> bytes:
        """For the clipboard."""
        raise NotImplementedError

    def decode(self, data: bytes) -> Sequence[T]:
        raise NotImplementedError


class _PieceClip(msgspec.Struct, forbid_unknown_fields=True):
    pieces: tuple[Piece, ...]
    materials: tuple[Material, ...]


class PieceKind(Kind[Piece]):
    """A piece is named by its place in the wall's list."""

    noun, thing, movable = "piece", Piece, True

    def __init__(self, session: Session, library: Library) -> None:
        self._session, self._library = session, library
        self._pasted: tuple[Material, ...] = ()

    @property
    def materials(self) -> dict[str, Material]:
        """Those that a piece can be made of, by name. The wall's own version comes before the library's."""
        offered = (*self._library.materials, *self._pasted, *self._session.wall.settings.materials)
        return {material.name: material for material in offered}

    def listed(self, wall: Wall) -> Sequence[Id]:
        return range(len(wall.settings.pieces))

    def meeting(self, wall: Wall, box: BoxMm) -> Sequence[Id]:
        return arranging.pieces_meeting(wall, box, loosely=box[:2] == box[2:])

    def find(self, wall: Wall, which: Id) -> Piece | None:
        return next(iter(wall.settings.pieces[which : which + 1]), None)

    def title(self, thing: Piece) -> str:
        return _quoted(thing.text) if thing.text else thing.name or thing.shape.title()

    def outline(self, thing: Piece) -> list[Loop]:
        """Round its body, ring, lintel and sill."""
        import shapely  # slow to import, and many walls have no pieces

        from brickwall_gui.wall.pieces.outlines import polygons_of
        from brickwall_gui.wall.pieces.parts import parts_of

        shapes = (polygons_of(part.shape) for part in parts_of(thing, (0, 0)))
        rings = (ring for each in shapes for ring in shapely.get_rings(each))
        return [shapely.get_coordinates(ring) + thing.box[:2] for ring in rings]

    def change(self, draft: Draft, changes: Mapping[Id, Piece | None], rough: bool) -> None:
        pieces = (changes.get(place, piece) for place, piece in enumerate(draft.wall.settings.pieces))
        set_pieces(draft, filter(None, pieces), self.materials.values())

    def restyled(self, wall: Wall, thing: Piece, brush: Brush, chosen: Collection[str]) -> Piece | None:
        if "material" in chosen:
            return restyling.in_material(thing, brush.material.name)
        filling = None if brush.coating else restyling.filling_of(brush.paint())
        return None if filling is None else restyling.filled(wall, thing, filling)

    def lettering(self, thing: Piece) -> Lettering | None:
        return lettering_of(thing)

    def retyped(self, thing: Piece, lettering: Lettering) -> Piece:
        old = lettering_of(thing) or lettering
        return lettered(thing, lettering, retyped_box(box_round([thing]), old, lettering))

    def keeps_proportions(self, thing: Piece) -> bool:
        return presets.keeps_proportions(thing)

    def add(self, draft: Draft, things: Sequence[Piece], over: Sequence[Id], rough: bool) -> Sequence[Id]:
        pieces = draft.wall.settings.pieces
        at = max(over, default=len(pieces) - 1) + 1
        new = arranging.with_own_seeds(things, pieces)
        set_pieces(draft, (*pieces[:at], *new, *pieces[at:]), self.materials.values())
        return range(at, at + len(new))

    def reorder(self, draft: Draft, chosen: Sequence[Id], direction: int, fully: bool) -> Sequence[Id]:
        pieces, ours = draft.wall.settings.pieces, set(chosen)
        order = arranging.reordered(pieces, ours, direction, fully=fully)
        set_pieces(draft, [pieces[old] for old in order])
        return [place for place, old in enumerate(order) if old in ours]

    def encode(self, things: Sequence[Piece]) -> bytes:
        names = sorted(set().union(*(piece.material_names for piece in things)))
        return msgspec.json.encode(_PieceClip(tuple(things), tuple(self.materials[name] for name in names)))

    def decode(self, data: bytes) -> Sequence[Piece]:
        clip = jsontext.load(data, _PieceClip, "The clipboard")
        self._pasted = clip.materials
        return clip.pieces


class _DecalClip(msgspec.Struct, forbid_unknown_fields=True):
    coats: tuple[CoatRecord, ...]
    members: dict[str, bytes]


class DecalKind(Kind[Coat]):
    """A sign, logo or mosaic is a coat with a decal, named by its seed."""

    noun, thing, movable, has_rough = "decal", Coat, True, True

    def listed(self, wall: Wall) -> Sequence[Id]:
        return [coat.seed for coat in wall.coats if coat.decal]

    def meeting(self, wall: Wall, box: BoxMm) -> Sequence[Id]:
        shown = (coat for coat in wall.coats[::-1] if coat.decal and coat.visible)
        return [coat.seed for coat in shown if arranging.shifts_onto(wall, box, coat.bounds)]

    def find(self, wall: Wall, which: Id) -> Coat | None:
        coat = find_coat(wall, which)
        return coat if coat and coat.decal else None

    def title(self, thing: Coat) -> str:
        return _quoted(thing.text) if thing.text else thing.name

    def outline(self, thing: Coat) -> list[Loop]:
        return [loop_round(thing.bounds)]

    def change(self, draft: Draft, changes: Mapping[Id, Coat | None], rough: bool) -> None:
        decals.change_decals(draft, changes, rough=rough)

    def lettering(self, thing: Coat) -> Lettering | None:
        return thing.decal.lettering if thing.decal else None

    def retyped(self, thing: Coat, lettering: Lettering) -> Coat:
        box = retyped_box(thing.bounds, self.lettering(thing) or lettering, lettering)
        new = Decal.of_lettering(lettering, box)
        return arranging.moved(
            [thing.with_decal(box=new.box, picture=new.picture, lettering=lettering)], 0, 0
        )[0]

    def add(self, draft: Draft, things: Sequence[Coat], over: Sequence[Id], rough: bool) -> Sequence[Id]:
        return decals.add_decals(draft, things, rough=rough)

    def reorder(self, draft: Draft, chosen: Sequence[Id], direction: int, fully: bool) -> Sequence[Id]:
        seeds = [coat.seed for coat in draft.wall.coats if coat.seed in chosen]
        for seed in seeds[:: direction if fully else -direction]:
            restack_coat(draft, seed, direction * (len(draft.wall.coats) if fully else 1))
        return chosen

    def encode(self, things: Sequence[Coat]) -> bytes:
        return msgspec.json.encode(_DecalClip(*encode_coats([coat.with_decal() for coat in things])))

    def decode(self, data: bytes) -> Sequence[Coat]:
        try:
            clip = msgspec.json.decode(data, type=_DecalClip)
        except msgspec.DecodeError as error:
            raise BadInput(f"The clipboard: {error}") from None
        coats = decode_coats(clip.coats, lambda name: clip.members.get(name, b""), "The clipboard")
        return [coat for coat in coats if coat.decal]


def _quoted(text: str) -> str:
    return f"“{' '.join(text.split())[:40]}”"
