"""What the canvas shows of an edit within its frame, until the final pixels come."""

from itertools import pairwise

from PySide6.QtGui import QRegion

from brickwall_gui.editor.view.carrying import Carried
from brickwall_gui.editor.view.compose import Display, compose, overlaid
from brickwall_gui.editor.view.damage import Damage
from brickwall_gui.editor.view.regions import Coarse, area_of, clusters
from brickwall_gui.editor.view.tiles import Tiles
from brickwall_gui.editor.view.veils import veil
from brickwall_gui.render.sketch import sketches
from brickwall_gui.wall.coats.coat import Coat
from brickwall_gui.wall.model import Wall

_PIXELS = 24_000  # of all the drafts in a frame
_FEWER = 0.5  # times that, where each costs more: under coats, and in the views that have no sketch
_GAP_PIXELS = 64


class Drafting:
    """Moved pieces are carried, paint on a coat is a veil, and anything else is sketched."""

    def __init__(self, tiles: Tiles) -> None:
        self._tiles = tiles
        self._display, self._sight = Display(), QRegion()
        self._carried: Carried | None = None

    def show(
        self, wall: Wall, damages: list[Damage], core: QRegion, sight: QRegion, display: Display
    ) -> None:
        """The edits since the last frame, which together have this core."""
        self._display, self._sight = display, sight
        carried, self._carried = self._carried, None
        moves = [damage.move for damage in damages if damage.move]
        if len(moves) == len(damages) and all(a[1] == b[0] for a, b in pairwise(moves)):
            (went, _), (_, came) = moves[0], moves[-1]
            if not carried or carried.pieces != went:
                carried = Carried(self._tiles, wall, went, came, self._sketch)
            carried.move_to(wall, came)
            self._carried = carried
        elif all(damage.old_coats is not None for damage in damages) and self._can_veil(core):
            self._sketch(wall, core, damages[0].old_coats)
        else:
            self._sketch(wall, core)

    def drop_pieces(self) -> None:
        """What they would take along or leave behind no longer looks as it should."""
        self._carried = None

    def _can_veil(self, core: QRegion) -> bool:
        unknown = core.intersected(self._sight).subtracted(self._tiles.known)
        return self._display.view == "lit" and unknown.isEmpty()

    def _sketch(self, wall: Wall, region: QRegion, old_coats: tuple[Coat, ...] | None = None) -> None:
        """With `old_coats`, just the difference from those."""
        region, display = region.intersected(self._sight), self._display
        rects = clusters(region, _GAP_PIXELS)
        pixels = _PIXELS * (_FEWER if wall.coats or display.view != "lit" else 1)
        for rect in rects:
            share = area_of(rect) / sum(map(area_of, rects))
            size, window, enlargement, place = Coarse.of(rect, self._tiles.size, pixels * share)
            if display.view == "lit":
                coatings = [wall.coats] if old_coats is None else [old_coats, wall.coats]
                images = [
                    overlaid(values, wall, size, window, display, enlargement)
                    for values in sketches(wall, size, window, coatings)
                ]
                image = images[0] if old_coats is None else veil(*images)
            else:
                image = compose(wall, size, window, display, enlargement)
            self._tiles.put(image, place, region.intersected(rect))
