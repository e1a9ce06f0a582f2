"""What is picked, and the one way in which the window edits it."""

from collections import OrderedDict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from brickwall_gui.editor.state.brush import PICK, BrushHolder
from brickwall_gui.editor.state.kinds import DecalKind, Id, Kind, PieceKind, T
from brickwall_gui.editor.state.library import Library
from brickwall_gui.editor.state.session import Session
from brickwall_gui.limits import MAX_UNDO_STEPS
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.pieces.piece import BoxMm
from brickwall_gui.wall.shapes import Point


class Ref(NamedTuple):
    kind: Kind[Any]
    id: Id


Refs = tuple[Ref, ...]
_Edit = Callable[[Draft, bool], Iterable[Ref]]  # given whether it may be rough; returns what is then picked


class Picked(QObject):
    """An edit is any number of previews, each from the wall as it was before them, then `commit` or `cancel`.

    Things stay picked only while the pick tool is in hand.
    """

    changed = Signal()
    menu_wanted = Signal(object)  # at a point in millimetres
    typing_wanted = Signal()

    def __init__(self, session: Session, brushes: BrushHolder, library: Library, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._brushes = session, brushes
        self.pieces, self.decals = PieceKind(session, library), DecalKind()
        self.kinds: list[Kind[Any]] = [self.pieces, self.decals]  # a later one lies over an earlier
        self.refs: Refs = ()
        self._before: Refs | None = None  # as the edit under way began
        self._rough: _Edit | None = None  # the last preview, if it must be made again in full
        self._in_history: OrderedDict[int, Refs] = OrderedDict()  # what undo and redo pick, by state
        self._seen = session.document.state, self.listed
        session.changed.connect(self._follow_wall)
        session.opened.connect(self._forget)
        brushes.changed.connect(self._follow_tool)
        brushes.taken_up.connect(self._restyle)

    @property
    def listed(self) -> Refs:
        return tuple(Ref(kind, which) for kind in self.kinds for which in kind.listed(self._session.wall))

    @property
    def things(self) -> tuple[Any, ...]:
        return tuple(map(self.find, self.refs))

    @property
    def movable(self) -> bool:
        return bool(self.refs) and all(ref.kind.movable for ref in self.refs)

    @property
    def has_parts(self) -> bool:
        return any(ref.kind.is_part for ref in self.refs)

    @property
    def keeps_proportions(self) -> bool:
        return all(ref.kind.keeps_proportions(self.find(ref)) for ref in self.refs)

    @property
    def editing(self) -> bool:
        return self._before is not None

    def find(self, ref: Ref) -> Any:
        return ref.kind.find(self._session.wall, ref.id)

    def title(self, ref: Ref) -> str:
        return ref.kind.title(self.find(ref))

    def of(self, kind: Kind[T]) -> list[T]:
        return [self.find(ref) for ref in self.refs if ref.kind is kind]

    def meeting(self, box: BoxMm) -> list[Ref]:
        """All that touches a box or a point: the uppermost first, and parts last."""
        wall, kinds = self._session.wall, sorted(self.kinds, key=lambda kind: not kind.is_part)[::-1]
        return [Ref(kind, which) for kind in kinds for which in kind.meeting(wall, box)]

    def along(self, start: Point, end: Point) -> list[Ref]:
        """The parts that a straight drag passes over."""
        wall = self._session.wall
        return [Ref(kind, which) for kind in self.kinds for which in kind.along(wall, start, end)]

    def select(self, refs: Iterable[Ref]) -> None:
        before, self.refs = self.refs, self._ordered(refs)
        if self.refs:
            self._brushes.set(tool=PICK)
        if self.refs != before:
            self.changed.emit()

    def preview(self, altered: Sequence[Any], *, rough: bool = True) -> None:
        """Show these in the places of the picked things. None deletes one."""
        changes = dict(zip(self._begin(), altered, strict=True))

        def edit(draft: Draft, rough: bool) -> Iterable[Ref]:
            for kind in self.kinds:
                if own := {ref.id: thing for ref, thing in changes.items() if ref.kind is kind}:
                    kind.change(draft, own, rough)
            return (ref for ref, thing in changes.items() if thing is not None)

        self._preview(edit, rough)

    def preview_added(
        self,
        added: Sequence[Any],
        over: Iterable[Ref] | None = None,
        *,
        keep: bool = False,
        rough: bool = True,
    ) -> None:
        """Show and pick new things, just over some others or else over the picked ones."""
        before = self._begin()
        under = before if over is None else tuple(over)

        def edit(draft: Draft, rough: bool) -> Iterable[Ref]:
            refs = list(before * keep)
            for kind in self.kinds:
                if own := [thing for thing in added if isinstance(thing, kind.thing)]:
                    ids = kind.add(draft, own, [ref.id for ref in under if ref.kind is kind], rough)
                    refs += (Ref(kind, which) for which in ids)
            return refs

        self._preview(edit, rough)

    def commit(self, label: str, *, select: bool = True) -> None:
        """{} in the label becomes the word for what is picked."""
        if self._before is None:
            return
        if self._rough:
            self._preview(self._rough, False)
        before, self._before, document = self._before, None, self._session.document
        nouns = {ref.kind.noun for ref in (*before, *self.refs)}
        self._remember(before)
        self._session.commit(label.replace("{}", nouns.pop() if len(nouns) == 1 else "").strip())
        self._remember(self.refs)
        self._seen = document.state, self.listed
        self.select(self.refs if select else ())

    def cancel(self) -> None:
        if self._before is not None:
            self.refs, self._rough = (), None
            self._session.cancel()
            self.refs, self._before = self._before, None
            self.changed.emit()

    def alter(self, label: str, altered: Sequence[Any]) -> None:
        self.preview(altered, rough=False)
        self.commit(label)

    def altered(self, kind: Kind[T], change: Callable[[T], T]) -> list[Any]:
        """The picked things, with those of one kind changed."""
        return [change(self.find(ref)) if ref.kind is kind else self.find(ref) for ref in self.refs]

    def add(self, label: str, added: Sequence[Any]) -> None:
        self.preview_added(added, rough=False)
        self.commit(label)

    def reorder(self, direction: int, *, fully: bool) -> None:
        before = self._begin()

        def edit(draft: Draft, _rough: bool) -> Iterable[Ref]:
            for kind in self.kinds:
                if own := [ref.id for ref in before if ref.kind is kind]:
                    yield from (Ref(kind, which) for which in kind.reorder(draft, own, direction, fully))

        self._preview(edit, False)
        self.commit("Reorder {}")

    def _begin(self) -> Refs:
        if self._before is None:
            self._session.then(lambda: None)  # ends any other gesture, which may itself pick something
            self._session.settle()
            self._before = self.refs
        return self._before

    def _preview(self, edit: _Edit, rough: bool) -> None:
        self.refs = self._begin()  # so it stays, if the wall refuses the edit
        self._session.preview(lambda draft: setattr(self, "refs", self._ordered(edit(draft, rough))))
        self._rough = edit if rough and any(ref.kind.has_rough for ref in self.refs) else None
        self.changed.emit()

    def _ordered(self, refs: Iterable[Ref]) -> Refs:
        return tuple(sorted(set(refs), key=lambda ref: (self.kinds.index(ref.kind), ref.id)))

    def _remember(self, refs: Refs) -> None:
        self._in_history[self._session.document.state] = refs
        while len(self._in_history) > 2 * MAX_UNDO_STEPS:
            self._in_history.popitem(last=False)

    def _restyle(self, chosen: Iterable[str]) -> None:
        """A material, a bond or a hole goes to the picked things. If they take none, it is for the brush."""
        brush, wall, fields = self._brushes.now, self._session.wall, set(chosen)
        if brush.tool != PICK:
            return
        styled = [ref.kind.restyled(wall, self.find(ref), brush, fields) for ref in self.refs]
        if any(styled):
            things = [new or old for new, old in zip(styled, self.things, strict=True)]
            self.alter("Material" if "material" in fields else "Filling", things)
        else:
            self._brushes.set(tool="brush")

    def _follow_wall(self) -> None:
        if self._before is not None or self._brushes.now.tool != PICK:
            return
        (state, listed), self._seen = self._seen, (self._session.document.state, self.listed)
        refs = self.refs if set(listed) == set(self._seen[1]) else ()
        if state != self._seen[0]:
            refs = self._in_history.get(self._seen[0], refs)
        self.refs = tuple(ref for ref in refs if self.find(ref) is not None)
        self.changed.emit()

    def _follow_tool(self) -> None:
        if self._before is None:
            self._seen = self._session.document.state, self.listed
            if self._brushes.now.tool != PICK:
                self.select(())

    def _forget(self) -> None:
        self._before, self._rough, self.refs = None, None, ()
        self._seen = self._session.document.state, self.listed
        self._in_history.clear()
        self.changed.emit()
