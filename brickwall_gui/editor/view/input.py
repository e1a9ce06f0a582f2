"""The pointer and the keys in the wall's own terms, and what a view of the wall hands them to."""

from dataclasses import dataclass
from math import floor
from typing import Protocol

from PySide6.QtCore import Qt, SignalInstance

from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.wall.shapes import Point

_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


@dataclass(frozen=True)
class Key:
    code: int  # a Qt.Key
    text: str = ""  # what it writes; nothing for Enter, Delete or Ctrl+S
    shift: bool = False
    control: bool = False

    @property
    def step(self) -> tuple[int, int] | None:
        """Where an arrow key points."""
        return _ARROWS.get(self.code)


@dataclass(frozen=True)
class Pointer:
    point: Point  # in cells
    erase: bool = False
    shift: bool = False
    control: bool = False
    pressure: float = 1.0  # of a pen, from 0 to 1

    @property
    def cell(self) -> tuple[int, int]:
        return floor(self.point[0]), floor(self.point[1])


class ToolInUse(Protocol):
    """What a view asks of the tool that has the pointer and the keys."""

    @property
    def unfinished(self) -> bool:
        """Is a gesture still open after the button's release? Then `finish` ends it."""

    @property
    def takes_text(self) -> bool: ...
    def cursor(self) -> Qt.CursorShape: ...
    def extent_mm(self) -> tuple[float, float] | None: ...
    def double_click(self, pointer: Pointer) -> bool: ...
    def wants(self, key: Key) -> bool: ...
    def type_key(self, key: Key) -> None: ...
    def finish(self) -> None: ...


class InputReceiver(Protocol):
    """A drag is `press`, any number of `move`s, then `release`. Any other `move` is a hover."""

    @property
    def marks_changed(self) -> SignalInstance: ...
    @property
    def tool(self) -> ToolInUse: ...
    def press(self, pointer: Pointer) -> None: ...
    def move(self, pointer: Pointer) -> None: ...
    def release(self) -> None: ...
    def leave(self) -> None: ...
    def escape(self) -> None: ...
    def finish(self) -> None: ...
    def nudge(self, step_x: int, step_y: int) -> bool: ...
    def draw(self, marker: Marker) -> None: ...
