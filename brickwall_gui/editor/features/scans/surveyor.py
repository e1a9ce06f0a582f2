"""The part of the scan dialog in which the stones are found and corrected, with its own undo."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from PIL.Image import Image
from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QVBoxLayout, QWidget

from brickwall_gui.editor.features.scans.marking import Marking, MarkingBar
from brickwall_gui.editor.features.scans.search import Search
from brickwall_gui.editor.features.scans.stones import StonesView
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.progress import Cancelled, watch
from brickwall_gui.files.scans.importing import Opened, reopen, with_corners
from brickwall_gui.files.scans.loading import Source
from brickwall_gui.scanning import finding, gridding, perspective
from brickwall_gui.scanning.maps import Report
from brickwall_gui.scanning.outlines import Points
from brickwall_gui.scanning.survey import Box, Survey
from brickwall_gui.scanning.surveying import has_joints, take_survey

_UNCLEAR = "The joints are unclear. Put the yellow corners on a rectangle of wall, in line with the courses."


class Surveyor(QWidget):
    changed = Signal()  # the stones, or whether they are being looked for

    def __init__(self, opened: Opened) -> None:
        super().__init__()
        self._history, self._undone = [opened], list[Opened]()
        self._grid_box: Box | None = None
        self._searched_corners = opened.corners
        self.view = StonesView(opened.photo.colour, opened.survey, opened.corners)
        self.view.clicked.connect(lambda place: self._correct(self.survey.toggled(place)))
        self.view.dragged.connect(self._mark)
        self.view.cornered.connect(self._move_corners)
        self.bar = MarkingBar()
        self.bar.chosen.connect(self._take_up)
        self.bar.grid_changed.connect(self._lay_grid)
        self.search = Search()
        self.search.ended.connect(self._found)
        self._undo = fields.button("Undo", "Take back the last correction", self.undo)
        self.whole = fields.button("Whole Picture", "Put the corners on those of the picture", self._uncrop)
        QShortcut(QKeySequence.StandardKey.Undo, self, self.undo)
        QShortcut(QKeySequence.StandardKey.Redo, self, self.redo)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.bar)
        layout.addWidget(self.view, 1)
        layout.addWidget(fields.row(self._undo, self.whole, self.search))
        self._advise()
        self._show()

    @property
    def opened(self) -> Opened:
        return self._history[-1]

    @property
    def survey(self) -> Survey:
        return self.opened.survey

    def between_corners(self) -> Image:
        """The colour between the corners as they are shown, even if its stones are still being looked for."""
        if self.search.is_running:
            return perspective.rectified(self.opened.photo, self._searched_corners).colour
        return self.survey.maps.colour

    def undo(self) -> None:
        if self.search.is_running:
            self.search.stop()
        elif len(self._history) > 1:
            self._undone.append(self._history.pop())
            self._forget_grid()
            self._show()

    def redo(self) -> None:
        self.search.stop()
        if self._undone:
            self._history.append(self._undone.pop())
            self._forget_grid()
            self._show()

    def change_map(self, role: str, choice: Source | str | None) -> None:
        self.search.stop()
        with prompts.reporting(self), suppress(Cancelled):
            find = partial(reopen, self.opened.files, role, choice, corners=self.opened.corners)
            self._forget_grid()
            self._found(watch(self, "Finding the stones…", find))
        self._show()

    def look_for(self, stone: float) -> None:
        """Stones whose short side is so many pixels of the cues."""
        opened = self.opened

        def find(report: Report) -> Opened:
            survey = take_survey(opened.survey.maps, opened.cues, stone, report)
            return opened._replace(stone=stone, survey=survey.without_hidden())

        self._start(find, opened.corners)

    def _uncrop(self) -> None:
        self._move_corners(perspective.whole(self.opened.photo.colour.size))

    def _move_corners(self, corners: Points) -> None:
        self._forget_grid()
        self._start(partial(with_corners, self.opened, corners), corners)

    def _take_up(self, marking: Marking) -> None:
        self._grid_box, self.view.boxing = None, marking is not Marking.CORRECT

    def _mark(self, start: complex, end: complex, is_box: bool) -> None:
        marking, survey = self.bar.marking, self.survey
        box = Box.between(start, end).within(survey.maps.colour.size)
        if marking in (Marking.CORRECT, Marking.ADD):
            self._correct((survey.boxed if is_box else survey.stroked)(start, end))
        elif marking is Marking.STRIKE:
            self._correct(survey.struck_out(start, end))
        elif min(box.width, box.height) < gridding.least_stone(survey.maps):
            self.bar.choose(marking, "That box is too small, or off the wall.")
        elif marking is Marking.ONE_STONE:
            self._start(partial(_like_stone, self.opened, box), self.opened.corners)
        else:
            self._grid_box = box
            self.bar.show_counts(*gridding.guessed_counts(survey.maps, box))
            self._lay_grid()

    def _lay_grid(self) -> None:
        if box := self._grid_box:
            opened, bar = self.opened, self.bar
            courses, across, snap = bar.courses.value(), bar.across.value(), bar.snap.isChecked()
            lay = partial(gridding.gridded, opened.survey.maps, box, courses, across, snap=snap)
            self._start(lambda report: opened._replace(survey=lay(), has_joints=True), opened.corners)

    def _forget_grid(self) -> None:
        self.bar.choose(self.bar.marking)

    def _start(self, find: Callable[[Report], Opened], corners: Points) -> None:
        self.search.start(find)
        self._searched_corners = corners
        self.view.show_corners(corners)
        self.changed.emit()

    def _found(self, opened: Opened | None) -> None:
        if opened:
            self._take(opened)
            self._advise()
        else:
            self._show()

    def _advise(self) -> None:
        """Take up the marking that helps most."""
        if not self.opened.has_joints:
            self.bar.choose(Marking.ONE_STONE, _UNCLEAR)
        elif self.bar.marking is Marking.ONE_STONE:
            self.bar.choose(Marking.CORRECT)

    def _correct(self, survey: Survey) -> None:
        if survey is not self.survey and not self.search.is_running:
            self._take(self.opened._replace(survey=survey))

    def _take(self, opened: Opened) -> None:
        self._history.append(opened)
        self._undone.clear()
        self._show()

    def _show(self) -> None:
        opened = self.opened
        self.view.show_survey(opened.photo.colour, opened.survey, opened.corners)
        self._undo.setEnabled(len(self._history) > 1)
        self.whole.setEnabled(bool((opened.corners != perspective.whole(opened.photo.colour.size)).any()))
        self.changed.emit()


def _like_stone(opened: Opened, box: Box, report: Report) -> Opened:
    """What is found at the size of this stone, if it is among that. Or else the courses round it."""
    maps, cues = opened.survey.maps, opened.cues
    stone = min(box.width, box.height) * cues.shape[1] / maps.colour.width
    stone = min(max(stone, finding.SMALLEST_STONE), finding.largest_stone(cues))
    survey = take_survey(maps, cues, stone, report).without_hidden()
    if not (has_joints(survey) and survey.has_stone(box)):
        survey = gridding.from_one_stone(maps, box)
    return opened._replace(stone=stone, survey=survey, has_joints=True)
