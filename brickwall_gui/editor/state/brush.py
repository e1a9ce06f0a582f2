"""The tool, which says where, and what is in hand, which says what: masonry, a hole or a coat."""

import random
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from brickwall_gui.limits import MAX_SEED
from brickwall_gui.wall.bonding.bonds import Bond
from brickwall_gui.wall.bonding.tiles import Tile
from brickwall_gui.wall.coats.coat import KINDS, Coat, KindName
from brickwall_gui.wall.coats.edits import new_coat
from brickwall_gui.wall.coats.figures import Picture
from brickwall_gui.wall.coats.pictures import Use
from brickwall_gui.wall.kits.owning import COATS
from brickwall_gui.wall.lettering import Lettering
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.paint import Mode, Paint

MAX_COURSES = 200
LEAST_COURSES = 0.05  # of a brush that does not keep to the cells
LONGEST_TEXT = 200

PICK = "pick"
AREA_TOOLS = ("brush", "line", "rectangle", "ellipse", "polygon", "text", "picture", "bucket", "gradient")
EDGELESS_TOOLS = ("bucket", "gradient")  # their areas have no outline of their own

_SHOW_MATERIAL = (Mode.AUTOMATIC, Mode.HAND, Mode.RECOLOUR)
_FINE_STEP = 1.2  # of the [ and ] keys
# Strength and softness that suit a kind at first. What people put on is full and crisp, and weather is not.
_USUAL = {"paint": (1.0, 0.1), "mosaic": (1.0, 0.1), "plaster": (1.0, 0.7), "erosion": (0.7, 0.7)}
_USUAL_WEATHER = (0.75, 0.8)


class NamedPicture(NamedTuple):
    name: str
    picture: Picture


@dataclass(frozen=True)
class Brush:
    # What is in hand.
    material: Material
    bond: Bond
    tile: Tile = (2, 8, 5, 5)
    mode: Mode = Mode.AUTOMATIC
    toothed: bool | None = None  # how holes end; None is as the wall says
    coating: bool = False  # the coat is in hand, and `mode` waits
    coat_kind: KindName = "moss"
    coat_seed: int | None = None  # which of the wall's coats of that kind
    strength: float = _USUAL_WEATHER[0]

    # The edge.
    exact: bool = False  # of masonry or a hole: a piece, in place of cells
    softness: float = _USUAL_WEATHER[1]  # of a coat

    # The tool.
    tool: str = "brush"
    courses: float = 9  # the brush's diameter, in cell heights
    square: bool = False
    mirror_x: bool = False
    mirror_y: bool = False
    lettering: Lettering = Lettering("Wall")  # noqa: RUF009  (it is immutable)
    text_courses: float = 24  # a capital's height in cells, where it takes many to be legible
    fine_text_courses: float = 4  # and in a piece or a coat
    picture: NamedPicture | None = None
    picture_use: Use = "colours"

    @property
    def may_be_exact(self) -> bool:
        lays = self.mode in (Mode.AUTOMATIC, Mode.HAND, Mode.HOLE)
        return lays and not self.coating and self.tool not in EDGELESS_TOOLS

    @property
    def keeps_to_cells(self) -> bool:
        return self.tool == "tile" or not (self.coating or (self.exact and self.may_be_exact))

    @property
    def size_field(self) -> str:
        if self.tool != "text":
            return "courses"
        return "text_courses" if self.keeps_to_cells else "fine_text_courses"

    @property
    def size(self) -> float:
        """Of the tool in use, in courses: the brush's diameter, or a capital's height."""
        size: float = getattr(self, self.size_field)
        return max(round(size), 1) if self.keeps_to_cells else size

    def paint(self) -> Paint:
        """The paint for one gesture."""
        return Paint(self.mode, self.material, self.bond, new_seed(), self.toothed)

    def hole(self) -> Paint:
        """What erasing lays."""
        return Paint(Mode.HOLE, toothed=self.toothed)

    def coat(self, wall: Wall) -> Coat:
        """The chosen coat, else the artist's outermost of the kind, else a new one that the wall lacks."""
        label = KINDS[self.coat_kind].label
        alike = [coat for coat in wall.coats[::-1] if coat.kind == self.coat_kind and not coat.decal]
        chosen = (coat for coat in alike if coat.seed == self.coat_seed)
        own = (coat for coat in alike if coat.name.startswith(label) and not COATS.is_common(wall, coat))
        return next(chosen, None) or next(own, None) or new_coat(wall.coats, self.coat_kind)

    def in_hand(self, wall: Wall) -> str:
        """In words."""
        if self.coating:
            return self.coat(wall).name
        return {
            Mode.AUTOMATIC: f"{self.material.name}, automatic",
            Mode.HAND: f"{self.material.name}, {self.bond.name}",
            Mode.RECOLOUR: f"{self.material.name}, joints kept",
            Mode.HOLE: "Hole",
            Mode.REROLL: "Re-roll",
            Mode.FREEZE: "Freeze",
        }[self.mode]


def new_seed() -> int:
    return random.randint(0, MAX_SEED)


class BrushHolder(QObject):
    changed = Signal()
    taken_up = Signal(object)  # the values taken up, also when they change nothing

    def __init__(self, brush: Brush, parent: QObject) -> None:
        super().__init__(parent)
        self.now = brush
        self._habits: dict[KindName, tuple[float, float]] = {}
        self._mode_is_chosen = False  # by the artist, for masonry; until then each material brings its own

    def set(self, **values: Any) -> None:
        if "mode" in values:
            self._mode_is_chosen = values["mode"] in _SHOW_MATERIAL
        self._change(**values)

    def start_wall(self, material: Material) -> None:
        """Put down what was in hand for another wall."""
        self._mode_is_chosen = False
        self._change(
            material=material,
            mode=Mode.AUTOMATIC,
            coating=False,
            toothed=None,
            coat_seed=None,
            mirror_x=False,
            mirror_y=False,
        )

    def _change(self, **values: Any) -> None:
        before, self.now = self.now, replace(self.now, **values)
        if self.now != before:
            self.changed.emit()

    def take_up(self, **values: Any) -> None:
        """Choose something to lay, and a tool that lays it if the present one does not."""
        tool = self.now.tool if self.now.tool in (*AREA_TOOLS, PICK) else "brush"
        self.set(**{"tool": tool, "coating": False} | values)
        self.taken_up.emit(values)

    def take_up_material(self, material: Material, bond: Bond | None) -> None:
        """In this bond, or automatic, unless the artist has chosen how to lay.

        Most tools stay in hand: a selection or a tile can take it too.
        """
        now, way = self.now, {"mode": Mode.HAND, "bond": bond} if bond else {"mode": Mode.AUTOMATIC}
        tool = "brush" if now.tool == "eraser" else now.tool
        self._change(material=material, coating=False, tool=tool, **{} if self._mode_is_chosen else way)
        self.taken_up.emit({"material": material})

    def take_up_coat(self, kind: KindName, seed: int | None = None) -> None:
        """Each kind keeps the strength and softness that it was last painted with."""
        now = self.now
        self._habits[now.coat_kind] = now.strength, now.softness
        strength, softness = self._habits.get(kind) or _USUAL.get(kind, _USUAL_WEATHER)
        seed = now.coat_seed if seed is None else seed
        self.take_up(coating=True, coat_kind=kind, coat_seed=seed, strength=strength, softness=softness)

    def resize(self, courses: float) -> None:
        least = 1 if self.now.keeps_to_cells else LEAST_COURSES
        self.set(**{self.now.size_field: min(max(courses, least), MAX_COURSES)})

    def grow(self, direction: int) -> None:
        """One step of the [ and ] keys. Along the bricks it is a course while small, then a sixth."""
        size = self.now.size
        self.resize(
            size + direction * max(size // 6, 1) if self.now.keeps_to_cells else size * _FINE_STEP**direction
        )
