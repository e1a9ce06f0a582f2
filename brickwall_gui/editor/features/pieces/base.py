"""What the tools for pieces share: how near counts as near, and the words of readouts."""

from math import dist

from PySide6.QtCore import QLocale

from brickwall_gui.editor.features.pieces.picked import Picked
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.tools.base import Tool
from brickwall_gui.editor.view.input import Pointer
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.shapes import Point
from brickwall_gui.wall.units import show_length, show_size

_SNAP_PIXELS = 6
_GRAB_PIXELS = 7
_SHAKE_PIXELS = 4  # a hand moves so far in a click


class PieceTool(Tool):
    def __init__(self, context: Context, picked: Picked) -> None:
        super().__init__(context.bench)
        self.context, self.picked = context, picked

    @property
    def pixel_mm(self) -> float:
        return self.context.canvas.devicePixelRatioF() / self.bench.viewport.scale

    def reach(self, pointer: Pointer) -> float:
        """How far snapping pulls. Ctrl suspends it."""
        return 0 if pointer.control else _SNAP_PIXELS * self.pixel_mm

    def grabs(self, point: Point, handle: Point) -> bool:
        return dist(point, handle) <= _GRAB_PIXELS * self.pixel_mm

    def is_drag(self, start: Point, end: Point) -> bool:
        return dist(start, end) > _SHAKE_PIXELS * self.pixel_mm

    def size_of(self, box: BoxMm) -> str:
        width, height = round(box[2] - box[0]), round(box[3] - box[1])
        return show_size(width, height, self.context.units.fine, QLocale().decimalPoint())

    def place_of(self, box: BoxMm) -> str:
        left, top = (show_length(round(place), self.context.units.fine) for place in box[:2])
        return f"left {left}, top {top}"
