"""What all tools share."""

from collections.abc import Callable
from dataclasses import dataclass
from math import dist

from PySide6.QtCore import QLocale, Qt

from brickwall_gui.editor.state.brush import Brush, BrushHolder
from brickwall_gui.editor.state.picked import Picked
from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.view.input import Key, Pointer
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.editor.view.viewport import Viewport
from brickwall_gui.limits import MAX_CELLS
from brickwall_gui.wall.bonding.patterns import Pattern
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.shapes import Point
from brickwall_gui.wall.units import show_length, show_size

_SNAP_PIXELS = 6
_GRAB_PIXELS = 7
_SHAKE_PIXELS = 4  # a hand moves so far in a click


@dataclass(frozen=True)
class Workbench:
    session: Session
    brushes: BrushHolder
    viewport: Viewport
    patterns: Callable[[], list[Pattern]]
    picked: Picked
    units: Units
    pixel_mm: Callable[[], float]  # how much wall a pixel shows under the pointer
    wraps: Callable[[], bool]  # does the view in use go on across a seamless border?


def near_wall(wall: Wall, point: Point) -> Point:
    """Zoomed far out, a drag can span millions of cells that are nowhere near the wall."""
    reach_x, reach_y = (min(side + 256, MAX_CELLS) for side in (wall.width, wall.height))
    x, y = point
    return min(max(x, -reach_x), wall.width + reach_x), min(max(y, -reach_y), wall.height + reach_y)


class Tool:
    """A gesture is `press`, any number of `drag`s, then `release` or `cancel`."""

    label = ""
    hint = ""  # its tooltip
    has_tip = False  # do the brush's size and shape apply?
    unfinished = False  # is a gesture still open after `release`? Then `finish` ends it
    takes_text = False  # do dead keys and input methods write to it now?

    def __init__(self, bench: Workbench) -> None:
        self.bench = bench
        self.session = bench.session

    @property
    def advice(self) -> str:
        """What the status bar says about the next step."""
        return self.hint

    @property
    def wall(self) -> Wall:
        return self.session.wall

    @property
    def brush(self) -> Brush:
        return self.bench.brushes.now

    def cell_under(self, pointer: Pointer) -> tuple[int, int] | None:
        """The wall's cell that is shown there, in the original or in a repeat."""
        (x, y), settings, wraps = pointer.cell, self.wall.settings, self.bench.wraps()
        across, down = wraps and settings.seamless_x, wraps and settings.seamless_y
        shown = abs(x // self.wall.width) <= across and abs(y // self.wall.height) <= down
        return self.wall.cell_at(x, y) if shown else None

    def millimetres(self, pointer: Pointer) -> Point:
        settings = self.wall.settings
        return pointer.point[0] * settings.cell_width_mm, pointer.point[1] * settings.cell_height_mm

    def reach(self, pointer: Pointer) -> float:
        """How far snapping pulls, in millimetres. Ctrl suspends it."""
        return 0 if pointer.control else _SNAP_PIXELS * self.bench.pixel_mm()

    def grabs(self, point_mm: Point, handle_mm: Point) -> bool:
        return dist(point_mm, handle_mm) <= _GRAB_PIXELS * self.bench.pixel_mm()

    def is_drag(self, start_mm: Point, end_mm: Point) -> bool:
        return dist(start_mm, end_mm) > _SHAKE_PIXELS * self.bench.pixel_mm()

    def size_of(self, box: BoxMm) -> str:
        width, height = round(box[2] - box[0]), round(box[3] - box[1])
        return show_size(width, height, self.bench.units.fine, QLocale().decimalPoint())

    def place_of(self, box: BoxMm) -> str:
        corner = box[0], self.wall.size_mm[1] - box[3]
        left, bottom = (show_length(round(place), self.bench.units.fine) for place in corner)
        return f"left {left}, bottom {bottom}"

    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.CrossCursor

    def hover(self, pointer: Pointer | None) -> None:
        """The pointer moved with no button held; None when it left the canvas."""

    def press(self, pointer: Pointer) -> None:
        self.drag(pointer)

    def drag(self, pointer: Pointer) -> None:
        """The pointer moved with the button held."""

    def release(self) -> None:
        self.session.commit(self.label)

    def cancel(self) -> None:
        self.session.cancel()

    def finish(self) -> None:
        """Commit an unfinished gesture: a command is about to run, or the canvas lost the keyboard."""

    def double_click(self, pointer: Pointer) -> bool:
        """Take the second press of a double click. If False, it is a press like any other."""
        return False

    def wants(self, key: Key) -> bool:
        """Does this key go to `type_key`, ahead of any shortcut? Asking changes nothing."""
        return False

    def type_key(self, key: Key) -> None:
        """Act on a key that it wants."""

    def extent_mm(self) -> tuple[float, float] | None:
        """The width and height of what is being dragged out, for the readout beside the pointer."""
        return None

    def draw(self, marker: Marker, pointer: Pointer | None) -> None:
        if pointer is not None and self.cell_under(pointer):
            x, y = pointer.cell
            marker.box((x, y, x + 1, y + 1))
