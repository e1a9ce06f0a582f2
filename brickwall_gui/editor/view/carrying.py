"""Dragged pieces take their finished pixels along, and leave behind what lay under them."""

from collections.abc import Callable
from dataclasses import replace

from msgspec import structs
from PySide6.QtCore import QPoint
from PySide6.QtGui import QRegion

from brickwall_gui.editor.view.damage import Pieces, footprints, surroundings
from brickwall_gui.editor.view.regions import united
from brickwall_gui.editor.view.tiles import Tiles
from brickwall_gui.wall.model import Wall


class Carried:
    """Pieces lifted off tiles that still show them. `wall` is always as their latest move has left it."""

    def __init__(
        self, tiles: Tiles, wall: Wall, went: Pieces, came: Pieces, sketch: Callable[[Wall, QRegion], None]
    ) -> None:
        self.pieces = self._first = went
        self._tiles, self._sketch = tiles, sketch
        self._covered = footprints(wall, tiles.size, went)
        pieces = wall.settings.pieces
        later = pieces[min(map(pieces.index, came)) :]
        self._above = footprints(wall, tiles.size, [piece for piece in later if piece not in came])
        self._sprite = tiles.copy()
        self._sprite.forget(self._above)
        sketch(without(wall, came), self._covered)
        self._under = tiles.copy()

    def move_to(self, wall: Wall, pieces: Pieces) -> None:
        tiles, now, first = self._tiles, pieces[0].box, self._first[0].box
        # Not just what they cover: in a pause, final pixels put their shadows round them.
        left, entered = (surroundings(wall, tiles.size, each) for each in (self.pieces, pieces))
        self._under.forget(self._under.take(tiles, entered.subtracted(left)))
        self.pieces = pieces
        shift = QPoint(*(round((now[n] - first[n]) * tiles.size[n] / wall.size_mm[n]) for n in (0, 1)))
        covered = self._covered.translated(shift).subtracted(self._above)
        missing = tiles.take(self._under, left.subtracted(covered)), tiles.take(self._sprite, covered, shift)
        self._sketch(wall, united(missing))


def without(wall: Wall, pieces: Pieces) -> Wall:
    """The same cells, for drawing."""
    gone = set(pieces)
    others = tuple(piece for piece in wall.settings.pieces if piece not in gone)
    return replace(wall, settings=structs.replace(wall.settings, pieces=others))
