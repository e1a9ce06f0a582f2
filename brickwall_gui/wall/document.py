"""A wall with its undo history. One gesture, however many edits it makes, is one step."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from msgspec.structs import replace

from brickwall_gui.limits import MAX_UNDO_BYTES, MAX_UNDO_STEPS
from brickwall_gui.wall.change import Change, Draft
from brickwall_gui.wall.kits.panels import open_panel
from brickwall_gui.wall.kits.sharing import edit_kit
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.output import ExportSettings
from brickwall_gui.wall.shapes import Box
from brickwall_gui.wall.storable import check_edit, check_kit

Edit = Callable[[Draft], object]
Marquee = tuple[Box | None, Box | None]  # the selection before and after a step that moves it


def record(edit: Edit, wall: Wall) -> Change:
    """Run an edit on a wall. If it raises, or leaves what cannot be saved, the wall is as it was."""
    draft, before = Draft(wall), (wall.settings, wall.coats, wall.region.size)
    kit = wall.kit
    try:
        edit_kit(draft, edit)
        check_edit(wall, *before)
        if wall.kit is not kit:
            check_kit(wall)
    except BaseException:
        draft.change.inverse().apply(wall)
        raise
    return draft.change


@dataclass(frozen=True, slots=True)
class _Step:
    label: str
    change: Change
    nbytes: int
    state_before: int
    state_after: int
    marquee: Marquee | None
    approach: Change  # from the panel of the step before, to that on which this one was made


class Document:
    """Each method that alters the wall returns what it did, for the canvas to repaint."""

    def __init__(self, wall: Wall, *, max_undo_bytes: int = MAX_UNDO_BYTES) -> None:
        self.wall = wall
        self._max_undo_bytes = max_undo_bytes
        self._gesture = Change()
        self._turn = Change()  # from the panel of the last step to the open one, which is no step
        self.resting_label: str | None = None  # of a gesture that stays open with no button held
        self._done: deque[_Step] = deque(maxlen=MAX_UNDO_STEPS)
        self._undone: list[_Step] = []
        self._states = count(1)
        self._state = 0
        self._saved_state: int | None = 0
        self._export = self._saved_export = wall.settings.export

    def remember_export(self, settings: ExportSettings) -> None:
        """Keep export settings in the wall but outside its history."""
        self._export = settings
        self._restore_export()

    def _restore_export(self) -> None:
        """A step holds whole settings, with the export settings of its day."""
        if self.wall.settings.export != self._export:
            self.wall.settings = replace(self.wall.settings, export=self._export)

    def _apply(self, change: Change) -> None:
        change.apply(self.wall)
        self._restore_export()

    def extend(self, edit: Edit) -> Change:
        """Add an edit to the gesture under way."""
        change = record(edit, self.wall)
        self._gesture.steps += change.steps
        return change

    def adopt(self, change: Change) -> Change:
        """Add to the gesture a change that was recorded on a copy of the wall."""
        self._apply(change)
        self._gesture.steps += change.steps
        return change

    def open_panel(self, place: int | None) -> Change:
        """Show another panel of a kit, between gestures. Undo and redo go to the panel of their step."""
        kit = self.wall.kit
        if self._gesture or not kit or place not in (None, *range(len(kit.panels))):
            return Change()
        back, draft = self._turn_back(), Draft(self.wall)
        open_panel(draft, place)
        self._turn = draft.change
        return back + self._turn

    def _turn_back(self) -> Change:
        back, self._turn = self._turn.inverse(), Change()
        self._apply(back)
        return back

    def copy_wall(self, *, before_gesture: bool = False) -> Wall:
        wall = self.wall.copy()
        if before_gesture:
            self._gesture.inverse().apply(wall)
        return wall

    def cancel(self) -> Change:
        change, self._gesture = self._gesture.inverse(), Change()
        self._apply(change)
        return change

    def commit(self, label: str, marquee: Marquee | None = None) -> None:
        """End the gesture. The oldest steps go when the history outgrows its bound; the newest stays."""
        change, self._gesture = self._gesture.compacted(), Change()
        if not change:
            return
        before, self._state = self._state, next(self._states)
        approach, self._turn = self._turn, Change()
        nbytes = change.nbytes + approach.nbytes
        self._done.append(_Step(label, change, nbytes, before, self._state, marquee, approach))
        self._undone.clear()
        excess = self.undo_bytes - self._max_undo_bytes
        while excess > 0 and len(self._done) > 1:
            excess -= self._done.popleft().nbytes

    def undo(self) -> Change:
        if self._gesture or not self._done:
            return self.cancel()
        step = self._done.pop()
        self._undone.append(step)
        change = self._move(step.change.inverse(), step.state_before)
        self._turn = step.approach
        return change

    def redo(self) -> Change:
        if self._gesture or not self._undone:
            return Change()
        step = self._undone.pop()
        self._done.append(step)
        return self._move(step.approach + step.change, step.state_after)

    def _move(self, change: Change, state: int) -> Change:
        back = self._turn_back()
        self._apply(change)
        self._state = state
        return back + change

    @property
    def state(self) -> int:
        """A number of its own for each place in the history."""
        return self._state

    @property
    def undo_label(self) -> str | None:
        if self._gesture and self.resting_label:
            return self.resting_label
        return self._done[-1].label if self._done else None

    @property
    def undo_marquee(self) -> Marquee | None:
        return self._done[-1].marquee if self._done and not self._gesture else None

    @property
    def redo_marquee(self) -> Marquee | None:
        return self._undone[-1].marquee if self._undone and not self._gesture else None

    @property
    def redo_label(self) -> str | None:
        return self._undone[-1].label if self._undone else None

    @property
    def undo_bytes(self) -> int:
        return sum(step.nbytes for step in self._done)

    @property
    def gesture_changed_wall(self) -> bool:
        return bool(self._gesture)

    @property
    def modified(self) -> bool:
        return bool(self._gesture) or self._state != self._saved_state or self._export != self._saved_export

    def mark_saved(self) -> None:
        self._saved_state = None if self._gesture else self._state
        self._saved_export = self._export

    def mark_unsaved(self) -> None:
        self._saved_state = None
