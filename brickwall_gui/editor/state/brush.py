"""What the painting tools lay down, and how."""

import random
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from brickwall_gui.limits import MAX_SEED
from brickwall_gui.wall.bonding.bonds import Bond
from brickwall_gui.wall.bonding.tiles import Tile
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.paint import Mode, Paint

MAX_COURSES = 200
LONGEST_TEXT = 60


@dataclass(frozen=True)
class Brush:
    material: Material
    bond: Bond
    tile: Tile = (2, 8, 5, 5)
    tool: str = "brush"
    mode: Mode = Mode.AUTOMATIC
    courses: int = 9  # the brush's diameter, in cell heights
    square: bool = False
    mirror_x: bool = False
    mirror_y: bool = False
    toothed: bool | None = None  # how holes end; None is as the wall says
    text: str = "Wall"
    font: str = ""
    text_courses: int = 24

    def paint(self) -> Paint:
        """The paint for one gesture."""
        return Paint(self.mode, self.material, self.bond, new_seed(), self.toothed)

    def hole(self) -> Paint:
        """What erasing lays."""
        return Paint(Mode.HOLE, toothed=self.toothed)


def new_seed() -> int:
    return random.randint(0, MAX_SEED)


class BrushHolder(QObject):
    changed = Signal()
    taken_up = Signal(object)  # the values taken up, also when they change nothing

    def __init__(self, brush: Brush, parent: QObject) -> None:
        super().__init__(parent)
        self.now = brush
        self.painting_tools = {"brush", "line", "rectangle", "ellipse", "bucket", "text"}
        self.yielding_tools: set[str] = set()

    def set(self, **values: Any) -> None:
        before, self.now = self.now, replace(self.now, **values)
        if self.now != before:
            self.changed.emit()

    def take_up(self, **values: Any) -> None:
        """Choose something to paint with, and a tool that paints if the present one does not."""
        paints = self.now.tool in self.painting_tools
        self.set(tool=self.now.tool if paints else "brush", **values)
        self.taken_up.emit(values)

    def take_up_material(self, material: Material) -> None:
        """With a paint that shows it. Most tools stay in hand: a selection or a tile can take it too."""
        tool, mode = self.now.tool, self.now.mode
        self.set(
            material=material,
            mode=mode if mode in (Mode.AUTOMATIC, Mode.HAND, Mode.RECOLOUR) else Mode.AUTOMATIC,
            tool="brush" if tool in self.yielding_tools else tool,
        )
        self.taken_up.emit({"material": material})

    def grow(self, direction: int) -> None:
        """One step of the [ and ] keys: a course while small, then a sixth."""
        field = "text_courses" if self.now.tool == "text" else "courses"
        size = getattr(self.now, field)
        self.set(**{field: min(max(size + direction * max(size // 6, 1), 1), MAX_COURSES)})
