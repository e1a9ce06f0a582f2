"""Where a sign or a picture goes, and the one placed last, which can still be moved."""

from dataclasses import dataclass

from brickwall_gui.editor.features.coats.stamps import Stamp
from brickwall_gui.editor.state.session import LARGE_EDIT_CELLS, Session
from brickwall_gui.wall.change import Change, Draft
from brickwall_gui.wall.coats.coat import Coat
from brickwall_gui.wall.document import Document, Edit
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.shapes import Point

_FLATTEST = 0.3  # a dragged box that would shrink the stamp to less than this gives only its length


@dataclass(frozen=True)
class Placed:
    stamp: Stamp
    box: BoxMm
    target: Coat  # as it was before

    def is_at(self, point: Point) -> bool:
        left, top, right, bottom = self.box
        return left <= point[0] <= right and top <= point[1] <= bottom

    def moved(self, start: Point, end: Point) -> BoxMm:
        (left, top, right, bottom), x, y = self.box, end[0] - start[0], end[1] - start[1]
        return left + x, top + y, right + x, bottom + y


class LastStamp:
    """Paint cannot be moved, but until the wall changes again, the stamp's own edit can be taken back."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._placed: Placed | None = None
        self._painted = Change()
        self._when: tuple[Document, int] | None = None

    def place(self, label: str, edit: Edit, placed: Placed | None) -> None:
        painted = Change()

        def paint(draft: Draft) -> None:
            edit(draft)
            painted.steps += draft.change.steps

        def remember() -> None:
            self._placed, self._painted, self._when = placed if painted else None, painted, self._now

        self._session.apply(label, paint, LARGE_EDIT_CELLS + 1)  # off the window's thread
        self._session.then(remember)

    def lift(self) -> None:
        """Take it off the wall, as part of the gesture under way."""
        painted = self._painted
        self._session.extend(lambda draft: draft.take_back(painted))

    def at(self, point: Point, stamp: Stamp | None, target: Coat) -> Placed | None:
        """It, if it is this stamp in this coat, lies at the point, and can still be lifted."""
        placed = self._placed
        if not placed or self._session.busy or self._when != self._now:
            return None
        is_chosen = placed.stamp is stamp and placed.target.seed == target.seed
        return placed if is_chosen and placed.is_at(point) else None

    @property
    def _now(self) -> tuple[Document, int]:
        return self._session.document, self._session.document.state


def box_round(point: Point, size: tuple[float, float]) -> BoxMm:
    (x, y), (width, height) = point, size
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def box_within(start: Point, end: Point, size: tuple[float, float]) -> BoxMm:
    """The largest box of these proportions that fits between two corners, in the middle."""
    fits, spans = sorted(abs(b - a) / side for a, b, side in zip(start, end, size, strict=True))
    scale = fits if fits > _FLATTEST * spans else spans
    return box_round(((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), (size[0] * scale, size[1] * scale))
