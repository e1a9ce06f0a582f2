"""What the coat tool paints into, and how."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from PySide6.QtCore import QObject, Signal

from brickwall_gui.editor.features.coats.stamps import Lettering, Stamp
from brickwall_gui.editor.state.session import Session
from brickwall_gui.wall.coats.coat import KINDS, Coat, KindName
from brickwall_gui.wall.coats.edits import add_coat, find_coat, new_coat
from brickwall_gui.wall.materials.material import Material

Way = Literal["brush", "eraser", "gradient", "line", "rectangle", "ellipse", "text", "picture"]

TOOL = "coat"
SIZED_WAYS: tuple[Way, ...] = ("brush", "eraser", "line")  # those that `size_mm` applies to
SIZE_RANGE_MM = (4, 20_000)

_FIRST_KIND: KindName = "moss"
# Strength and softness that suit a kind at first. What people put on is full and crisp, and weather is not.
_USUAL = {"paint": (1.0, 0.1), "mosaic": (1.0, 0.1), "plaster": (1.0, 0.7), "erosion": (0.7, 0.7)}
_USUAL_WEATHER = (0.75, 0.8)


@dataclass(frozen=True)
class Choices:
    seed: int | None = None  # of the chosen coat
    way: Way = "brush"
    size_mm: float = 900.0  # the brush's diameter
    strength: float = _USUAL_WEATHER[0]
    softness: float = _USUAL_WEATHER[1]
    lettering: Lettering = Lettering()  # noqa: RUF009  (it is immutable)
    letter_mm: float = 300.0  # the height of a capital
    picture: Stamp | None = None
    picture_mm: float = 1500.0  # its width
    materials: tuple[Material, ...] = ()  # if any, the picture lays the nearest of them in place of a coat


class Kit(QObject):
    changed = Signal()  # the choices, or how the wall's coats are listed

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session, self.now = session, Choices()
        self._kind = _FIRST_KIND
        self._habits: dict[KindName, tuple[float, float]] = {}
        self._listed: object = None
        for signal in (session.changed, session.opened):
            signal.connect(self._follow_wall)

    @property
    def coat(self) -> Coat | None:
        """The chosen one or, if that is gone, the outermost."""
        wall = self.session.wall
        return find_coat(wall, self.now.seed) or (wall.coats[-1] if wall.coats else None)

    @property
    def target(self) -> Coat:
        """What the next stroke paints into. On a wall without coats, the stroke must add it first."""
        return self.coat or new_coat([], self._kind)

    def set(self, **values: Any) -> None:
        before, self.now = self.now, replace(self.now, **values)
        if self.now != before:
            self._announce()

    def take_up(self, kind: KindName) -> None:
        """Choose a coat of this kind, which is added if the wall has none of the artist's own."""
        own = [c for c in self.session.wall.coats if c.kind == kind and c.name.startswith(KINDS[kind].label)]
        if not own:
            self.add(kind)
        elif self.coat not in own:
            self.set(seed=own[-1].seed)

    def add(self, kind: KindName) -> None:
        self.session.settle()
        coat = new_coat(self.session.wall.coats, kind)
        self.session.apply(f"Add {KINDS[kind].label}", lambda draft: add_coat(draft, coat))
        self.set(seed=coat.seed)

    def grow(self, direction: int) -> None:
        """One step of the [ and ] keys, for whatever has a size now."""
        name = {"text": "letter_mm", "picture": "picture_mm"}.get(self.now.way, "size_mm")
        size = round(getattr(self.now, name) * 1.2**direction)
        self.set(**{name: float(min(max(size, SIZE_RANGE_MM[0]), SIZE_RANGE_MM[1]))})

    def _follow_wall(self) -> None:
        """A dab changes only a film, and the panel would refresh for nothing."""
        listed = [(c.seed, c.kind, c.name, c.colour, c.strength, c.visible) for c in self.session.wall.coats]
        if listed != self._listed:
            self._listed = listed
            self._announce()

    def _announce(self) -> None:
        """Each kind keeps the strength and softness that it was last painted with."""
        if (kind := self.target.kind) != self._kind:
            self._habits[self._kind] = self.now.strength, self.now.softness
            strength, softness = self._habits.get(kind) or _USUAL.get(kind, _USUAL_WEATHER)
            self._kind, self.now = kind, replace(self.now, strength=strength, softness=softness)
        self.changed.emit()
