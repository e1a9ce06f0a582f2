"""Pieces: outlines in millimetres, each with a filling, that lie over the cells. This is the project format.

Windows, lintels, arches, herringbone panels and plinths are all pieces. Later ones lie over earlier ones.
"""

from math import hypot
from typing import Annotated, Literal

import msgspec
from msgspec import Meta
from msgspec.structs import replace

from brickwall_gui import limits
from brickwall_gui.wall.bonding.bonds import WEAVES, Bond
from brickwall_gui.wall.bonding.patterns import Pattern
from brickwall_gui.wall.units import LENGTH

HOLE, STONE, AUTOMATIC, PATTERN = "hole", "stone", "automatic", "pattern"

Place = Annotated[float, Meta(ge=-limits.MAX_LENGTH_MM, le=limits.MAX_LENGTH_MM, extra=LENGTH)]
Extent = Annotated[float, Meta(ge=1, le=limits.MAX_LENGTH_MM, extra=LENGTH)]
StoneSize = Annotated[float, Meta(ge=limits.CELL_MM_RANGE[0], le=limits.CELL_MM_RANGE[1], extra=LENGTH)]
Lift = Annotated[float, Meta(ge=-limits.MAX_LIFT_MM, le=limits.MAX_LIFT_MM, extra=LENGTH)]
Course = Annotated[float, Meta(ge=0, le=limits.CELL_MM_RANGE[1], extra=LENGTH)]
Share = Annotated[float, Meta(ge=0, le=1)]
Name = Annotated[str, Meta(max_length=80)]
Contour = Annotated[tuple[Share, ...], Meta(min_length=6, max_length=2 * limits.MAX_PIECE_POINTS)]
ShapeName = Literal["rectangle", "ellipse", "arch", "polygon", "quoins", "coping"]
ArchName = Literal["round", "segmental", "pointed", "flat"]
BoxMm = tuple[float, float, float, float]  # left, top, right and bottom
Placement = tuple[float, float, float, float]  # left, top, width and height

_WEAVES = {weave.key: weave for weave in WEAVES}
_Count = Annotated[int, Meta(ge=1, le=limits.MAX_PIECE_STONES)]


class _Record(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, cache_hash=True):
    pass


class Ring(_Record, frozen=True, kw_only=True):
    """Radial stones outside the outline: along an arch's curve, or all round any other shape."""

    material: Name
    depth: StoneSize = 225.0
    pitch: StoneSize = 75.0  # their width at the outline
    keystone: Name | None = None  # its material
    lift: Lift = 0.0


class Bar(_Record, frozen=True, kw_only=True):
    """A lintel or a sill, which follows the width of its piece."""

    material: Name
    height: StoneSize = 150.0
    overhang: Annotated[float, Meta(ge=0, le=limits.CELL_MM_RANGE[1], extra=LENGTH)] = 112.5  # at each end
    soldiers: bool = False  # bricks on end, in place of one stone
    lift: Lift = 0.0


class Tiling(_Record, frozen=True, kw_only=True):
    """The solver's stones in a piece: the colours of each tile's top edge and left edge, row after row."""

    columns: _Count
    rows: _Count
    horizontal: bytes
    vertical: bytes

    def __post_init__(self) -> None:
        for edges in (self.horizontal, self.vertical):
            if len(edges) != self.columns * self.rows or max(edges) > limits.COLOURS - 1:
                raise ValueError("a tiling needs one colour from 0 to 10 for each edge")


class Piece(_Record, frozen=True, kw_only=True):
    name: Name = ""

    box: tuple[Place, Place, Extent, Extent]  # left, top, width and height
    shape: ShapeName = "rectangle"
    arch: ArchName = "round"
    rise: Annotated[float, Meta(ge=0.02, le=4)] | None = None  # of a segmental or pointed arch, over its span
    contours: tuple[
        Contour, ...
    ] = ()  # of a polygon: x, y, x, y ... in shares of the box; inner ones are gaps
    text: Annotated[str, Meta(max_length=1000)] = ""  # what the contours spell, so that it can be retyped
    font: Annotated[str, Meta(max_length=200)] = ""
    weight: Annotated[int, Meta(ge=1, le=1000)] = 700
    italic: bool = False
    mirrored: bool = False  # left to right
    course: Course = (
        0.0  # its quoins or keystone keep to courses of this height, up from its foot; 0 for none
    )

    fill: str = HOLE  # HOLE, STONE, AUTOMATIC, PATTERN or the key of a weave
    pattern: Pattern | None = None
    tiling: Tiling | None = None  # kept, so that the wall does not depend on the solver's later choices
    material: Name = ""
    brick: tuple[StoneSize, StoneSize] = (225.0, 75.0)
    angle: Annotated[float, Meta(ge=-360, le=360)] = 0.0  # degrees clockwise
    whole: bool = False  # stretch an unturned bond a little, to whole repeats in the box
    coursing: Share = 0.75
    lift: Lift = 0.0  # proud of the wall, or sunk
    seed: Annotated[int, Meta(ge=0, le=limits.MAX_SEED)] = 0

    ring: Ring | None = None
    lintel: Bar | None = None
    sill: Bar | None = None

    def __post_init__(self) -> None:
        if self.fill not in (HOLE, STONE, AUTOMATIC, PATTERN, *_WEAVES):
            raise ValueError(f"no filling is called {self.fill!r}")
        if self.fill == PATTERN and self.pattern is None:
            raise ValueError("the filling needs a `pattern`")
        if any(len(contour) % 2 for contour in self.contours) or (
            self.shape in ("polygon", "coping") and not self.contours
        ):
            raise ValueError("a polygon needs `contours` of whole points")

    @property
    def bond(self) -> Bond | None:
        return self.pattern if self.fill == PATTERN else _WEAVES.get(self.fill)

    def filled(self, filling: Bond | str) -> "Piece":
        """This piece with a bond, or with HOLE, STONE or AUTOMATIC."""
        if isinstance(filling, Pattern):
            return replace(self, fill=PATTERN, pattern=filling)
        return replace(self, fill=filling if isinstance(filling, str) else filling.key, pattern=None)

    def moved(self, x: float, y: float) -> "Piece":
        left, top, width, height = self.box
        return replace(self, box=(left + x, top + y, width, height))

    def boxed(self, box: Placement) -> "Piece":
        return replace(self, box=box)

    def flipped(self) -> "Piece":
        """Turned left to right where it lies."""
        return replace(self, mirrored=not self.mirrored, angle=-self.angle or 0.0)

    @property
    def points(self) -> int:
        return sum(map(len, self.contours)) // 2

    @property
    def dressings(self) -> list[Ring | Bar]:
        return [each for each in (self.ring, self.lintel, self.sill) if each]

    @property
    def material_names(self) -> set[str]:
        names = {each.material for each in self.dressings}
        if self.ring and self.ring.keystone is not None:
            names.add(self.ring.keystone)
        return names if self.fill == HOLE else names | {self.material}

    def renamed(self, names: dict[str, str]) -> "Piece":
        """This piece with some of its materials exchanged, by name."""
        ring = self.ring and replace(
            self.ring,
            material=names.get(self.ring.material, self.ring.material),
            keystone=self.ring.keystone and names.get(self.ring.keystone, self.ring.keystone),
        )
        lintel, sill = (
            bar and replace(bar, material=names.get(bar.material, bar.material))
            for bar in (self.lintel, self.sill)
        )
        material = names.get(self.material, self.material)
        return replace(self, material=material, ring=ring, lintel=lintel, sill=sill)

    @property
    def lifts_mm(self) -> list[float]:
        lifts = [each.lift for each in self.dressings]
        if self.ring and self.ring.keystone is not None:
            lifts.append(self.ring.lift + KEYSTONE_LIFT_MM)
        return lifts if self.fill == HOLE else [*lifts, self.lift]

    @property
    def bounds(self) -> BoxMm:
        """A box that holds the piece with its ring, lintel and sill."""
        left, top, width, height = self.box
        around = self.ring.depth * RING_REACH if self.ring else 0
        beside = max([around, *(bar.overhang for bar in (self.lintel, self.sill) if bar)])
        above, below = (max(around, bar.height if bar else 0) for bar in (self.lintel, self.sill))
        return left - beside, top - above, left + width + beside, top + height + below

    @property
    def solved_stones(self) -> tuple[int, int]:
        """The columns and rows of stones that the solver lays in it."""
        sides = (hypot(*self.box[2:]),) * 2 if self.angle else self.box[2:]
        return max(1, round(sides[0] / self.brick[0])), max(1, round(sides[1] / self.brick[1]))


KEYSTONE_LIFT_MM = 12.0
RING_REACH = 1.6  # depths: as far as a mitred corner or a keystone sticks out


def exceeded_limit(pieces: tuple[Piece, ...]) -> str | None:
    """Why a wall cannot hold these pieces, or None. Quick, however large they are."""
    if len(pieces) > limits.MAX_PIECES:
        return f"a wall holds at most {limits.MAX_PIECES} pieces"
    if any(piece.points > limits.MAX_PIECE_POINTS for piece in pieces):
        return f"an outline has at most {limits.MAX_PIECE_POINTS} points"
    if sum(piece.points for piece in pieces) > limits.MAX_WALL_POINTS:
        return f"the outlines of a wall have at most {limits.MAX_WALL_POINTS} points together"
    solved = [piece.solved_stones for piece in pieces if piece.fill == AUTOMATIC]
    if any(max(sides) > limits.MAX_PIECE_STONES for sides in solved):
        return f"an automatic piece is at most {limits.MAX_PIECE_STONES} stones a side"
    if sum(columns * rows for columns, rows in solved) > limits.MAX_WALL_PIECE_STONES:
        return f"the automatic pieces of a wall hold at most {limits.MAX_WALL_PIECE_STONES} stones together"
    if any(piece.ring and _girth(piece) > limits.MAX_RING_STONES * piece.ring.pitch for piece in pieces):
        return f"a ring has at most {limits.MAX_RING_STONES} stones"
    if any(
        piece.shape == "coping" and piece.box[2] > limits.MAX_RING_STONES * piece.brick[0] for piece in pieces
    ):
        return f"a coping is at most {limits.MAX_RING_STONES} stones long"
    if any(
        piece.shape == "quoins" and piece.box[3] > limits.MAX_RING_STONES * piece.brick[1] for piece in pieces
    ):
        return f"quoins are at most {limits.MAX_RING_STONES} stones high"
    return None


def _girth(piece: Piece) -> float:
    """The length of the outline, or a little more."""
    _, _, width, height = piece.box
    if piece.shape != "polygon":
        return 2 * (width + height)
    return sum(
        hypot((ring[i] - ring[i - 2]) * width, (ring[i + 1] - ring[i - 1]) * height)
        for ring in piece.contours
        for i in range(0, len(ring), 2)
    )
