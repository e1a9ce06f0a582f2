"""The selected pieces, and the one way in which the window edits pieces."""

from collections import OrderedDict
from collections.abc import Iterable, Sequence
from functools import partial

from PySide6.QtCore import QObject, Signal

from brickwall_gui.editor.plugs import Context
from brickwall_gui.limits import MAX_UNDO_STEPS
from brickwall_gui.wall.materials.material import Material
from brickwall_gui.wall.pieces.arranging import Pieces, with_own_seeds
from brickwall_gui.wall.pieces.piece import Piece
from brickwall_gui.wall.pieces.placing import set_pieces

PICK, PLACE = "pick", "piece"  # the tools' names

Places = tuple[int, ...]  # in the wall's list of pieces


class Picked(QObject):
    """An edit is any number of previews, each from the wall as it was before them, then `commit` or `cancel`.

    Pieces are selected only while the pick tool is in hand.
    """

    changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context.parent)
        self._session, self._library, self._brushes = context.session, context.library, context.brushes
        self.places: Places = ()
        self._seen = self.all
        self._pasted: dict[str, Material] = {}
        self._before: tuple[Pieces, Places] | None = None  # the edit under way
        # What undo and redo select, by the hashes of the pieces that they come from and go to.
        self._after_move: OrderedDict[tuple[int, int], Places] = OrderedDict()
        self._session.changed.connect(self._follow_wall)
        self._session.opened.connect(self._forget)
        self._brushes.changed.connect(self._follow_tool)

    @property
    def all(self) -> Pieces:
        return self._session.wall.settings.pieces

    @property
    def pieces(self) -> Pieces:
        return tuple(self.all[place] for place in self.places if place < len(self.all))

    @property
    def editing(self) -> bool:
        return self._before is not None

    @property
    def others(self) -> Pieces:
        chosen = set(self.places)
        return tuple(piece for place, piece in enumerate(self.all) if place not in chosen)

    @property
    def materials(self) -> dict[str, Material]:
        """Those that a piece can be made of, by name. The wall's own version comes before the library's."""
        offered = (*self._library.materials, *self._pasted.values(), *self._session.wall.settings.materials)
        return {material.name: material for material in offered}

    def offer(self, materials: Iterable[Material]) -> None:
        """Make materials that came with pasted pieces known."""
        self._pasted = {material.name: material for material in materials}

    def select(self, places: Iterable[int]) -> None:
        before, self.places = self.places, tuple(sorted(set(places)))
        if self.places:
            self._brushes.set(tool=PICK)
        if self.places != before:
            self.changed.emit()

    def preview_all(self, pieces: Sequence[Piece], places: Iterable[int]) -> None:
        """Show these as the wall's pieces, with some selected."""
        _, earlier = self._begin()
        self._session.preview(partial(set_pieces, pieces=pieces, materials=self.materials.values()))
        self.places = tuple(sorted(places)) if len(self.all) == len(pieces) else earlier  # else refused
        self.changed.emit()

    def preview(self, altered: Sequence[Piece]) -> None:
        """Show these in the places of the selected pieces."""
        pieces, places = self._begin()
        new = dict(zip(places, altered, strict=True))
        self.preview_all([new.get(place, piece) for place, piece in enumerate(pieces)], places)

    def preview_added(self, added: Sequence[Piece], at: int | None = None, *, keep: bool = False) -> None:
        """Show and select new pieces, at a place in the list or else just over the selected ones."""
        pieces, places = self._begin()
        at = max(places, default=len(pieces) - 1) + 1 if at is None else at
        self.preview_all(
            (*pieces[:at], *with_own_seeds(added, pieces), *pieces[at:]),
            (*places * keep, *range(at, at + len(added))),
        )

    def commit(self, label: str, *, select: bool = True) -> None:
        if self._before is None:
            return
        (pieces, places), self._before = self._before, None
        self._session.commit(label)
        self._after_move[hash(pieces), hash(self.all)] = self.places
        self._after_move[hash(self.all), hash(pieces)] = places
        while len(self._after_move) > 2 * MAX_UNDO_STEPS:
            self._after_move.popitem(last=False)
        self.select(self.places if select else ())

    def cancel(self) -> None:
        if self._before is not None:
            self._session.cancel()
            (_, self.places), self._before = self._before, None
            self.changed.emit()

    def alter(self, label: str, altered: Sequence[Piece]) -> None:
        self.preview(altered)
        self.commit(label)

    def add(self, label: str, added: Sequence[Piece]) -> None:
        self.preview_added(added)
        self.commit(label)

    def _begin(self) -> tuple[Pieces, Places]:
        if self._before is None:
            self._session.settle()
            self._before = self.all, self.places
        return self._before

    def _follow_wall(self) -> None:
        seen, self._seen = self._seen, self.all
        if self._before is not None or seen is self.all or self._brushes.now.tool != PICK:
            return
        same_ones = self.places if len(seen) == len(self.all) else ()
        self.places = self._after_move.get((hash(seen), hash(self.all)), same_ones)
        self.changed.emit()

    def _follow_tool(self) -> None:
        if self._brushes.now.tool != PICK and self._before is None:
            self.select(())

    def _forget(self) -> None:
        self._seen, self._before, self.places = self.all, None, ()
        self._after_move.clear()
        self.changed.emit()
