"""What the canvas shows of an edit within its frame, until the final pixels come."""

from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QImage, QRegion

from brickwall_gui.editor.view.carrying import Carried, without
from brickwall_gui.editor.view.compose import Display, compose, overlaid
from brickwall_gui.editor.view.damage import Damage, footprints, pieces_in
from brickwall_gui.editor.view.regions import Coarse, area_of, clusters
from brickwall_gui.editor.view.tiles import Tiles
from brickwall_gui.editor.view.veils import veil
from brickwall_gui.render.sketch import Sketch
from brickwall_gui.wall.model import Wall

_PIXELS = 24_000  # of all the drafts in a frame
_FEWER = 0.5  # times that, where each costs more: under coats, and in the views that have no sketch
_KEPT_PIXELS = 48_000
_GAP_PIXELS = 64


class _Coating:
    """A sketch of all that is in sight, kept while just the coats change."""

    def __init__(self, wall: Wall, size: tuple[int, int], sight: QRect) -> None:
        self.sight, self._size = sight, size
        self._small, window, *_ = Coarse.of(sight, size, _KEPT_PIXELS)
        self._sketch = Sketch(wall, self._small, window)
        self._shown = self._sketch.coated(wall, window)

    def veil(self, wall: Wall, rect: QRect) -> tuple[QImage, QRectF]:
        """What has changed in a rectangle since the last time, and the place of that."""
        _, window, _, place = Coarse.at(rect, self._size, self._small)
        area, after = self._sketch.area(window), self._sketch.coated(wall, window)
        image = veil(self._shown[area], after)
        self._shown[area] = after
        return image, place


class Drafting:
    """Moved pieces are carried, paint on a coat is a veil, and anything else is sketched."""

    def __init__(self, tiles: Tiles) -> None:
        self._tiles = tiles
        self._display, self._sight = Display(), QRegion()
        self._kept: Carried | _Coating | None = None  # from the last frame, for as long as the gesture lasts

    def show(
        self, wall: Wall, damages: list[Damage], core: QRegion, sight: QRegion, display: Display
    ) -> None:
        """The edits since the last frame, which together have this core."""
        self._display, self._sight, core = display, sight, core.intersected(sight)
        kept, self._kept, tiles = self._kept, None, self._tiles
        moves = [damage.move for damage in damages if damage.move]
        coats = [damage.old_coats for damage in damages if damage.old_coats is not None]
        if len(moves) == len(damages) and all(a[1] == b[0] for a, b in pairwise(moves)):
            (went, _), (_, came) = moves[0], moves[-1]
            if not isinstance(kept, Carried) or kept.pieces != went:
                kept = Carried(tiles, wall, went, came, self._sketch)
            kept.move_to(wall, came)
            self._kept = kept
        elif len(coats) == len(damages) and self._can_veil(core):
            if not isinstance(kept, _Coating) or kept.sight != sight.boundingRect():
                kept = _Coating(replace(wall, coats=coats[0]), tiles.size, sight.boundingRect())
            for rect in clusters(core, _GAP_PIXELS):
                tiles.put(*kept.veil(wall, rect), core.intersected(rect))
            self._kept = kept
        elif all(damage.only_cells for damage in damages) and (
            over := pieces_in(wall, tiles.size, core.boundingRect())
        ):
            self._sketch(
                without(wall, wall.settings.pieces), core.subtracted(footprints(wall, tiles.size, over))
            )
        else:
            self._sketch(wall, core)

    def forget(self) -> None:
        """The wall has changed in a way that was not shown here."""
        self._kept = None

    def _can_veil(self, core: QRegion) -> bool:
        is_known = core.subtracted(self._tiles.known).isEmpty()
        return self._display.view == "lit" and is_known and not core.isEmpty()

    def _sketch(self, wall: Wall, region: QRegion) -> None:
        region, display = region.intersected(self._sight), self._display
        rects = clusters(region, _GAP_PIXELS)
        pixels = _PIXELS * (_FEWER if wall.coats or display.view != "lit" else 1)
        for rect in rects:
            share = area_of(rect) / sum(map(area_of, rects))
            size, window, enlargement, place = Coarse.of(rect, self._tiles.size, pixels * share)
            if display.view == "lit":
                values = Sketch(wall, size, window).coated(wall, window)
                image = overlaid(values, wall, size, window, display, enlargement)
            else:
                image = compose(wall, size, window, display, enlargement)
            self._tiles.put(image, place, region.intersected(rect))
