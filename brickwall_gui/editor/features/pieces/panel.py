"""The Piece tab: a list of the wall's pieces over the inspector. It comes forward when it is needed."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QDockWidget, QMainWindow, QVBoxLayout, QWidget

from brickwall_gui.editor.features.pieces.commands import title_of
from brickwall_gui.editor.features.pieces.inspector import Inspector
from brickwall_gui.editor.features.pieces.picked import PICK, PLACE, Picked
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.widgets import fields

_NOTHING_SELECTED = (
    "Windows, arches, courses and panels are pieces. They lie over the painted wall and stay editable.\n\n"
    "Add one from the Pieces palette (A), or click one with the pick tool (V)."
)


class Tab:
    """The dock that holds a panel, brought in front of its fellows for a while."""

    def __init__(self, panel: QWidget) -> None:
        self._panel = panel
        self._covered: QDockWidget | None = None

    def come_forward(self) -> None:
        dock = self._panel.parentWidget()
        window = dock and dock.parentWidget()
        if isinstance(dock, QDockWidget) and isinstance(window, QMainWindow):
            fellows = window.tabifiedDockWidgets(dock)
            self._covered = next(filter(_is_in_front, fellows), self._covered or next(iter(fellows), None))
            dock.show()
            dock.raise_()

    def step_back(self) -> None:
        """Unless the artist has turned to another tab meanwhile."""
        covered, self._covered = self._covered, None
        if covered and _is_in_front(self._panel.parentWidget()):
            covered.raise_()


def _is_in_front(dock: QWidget | None) -> bool:
    """Qt does not hide a dock that lies behind its fellows, but moves it out of the window."""
    return dock is not None and dock.isVisible() and dock.x() >= 0


def _numbered(titles: list[str]) -> list[str]:
    """A title that comes again gets a number, which other kinds of piece leave alone."""
    counts: dict[str, Iterator[int]] = defaultdict(lambda: count(1))
    return [title if (number := next(counts[title])) == 1 else f"{title} {number}" for title in titles]


class PiecePanel(QWidget):
    def __init__(self, context: Context, picked: Picked) -> None:
        super().__init__()
        self._context, self._picked = context, picked
        self._tab = Tab(self)
        self._has_come = False  # since a tool for pieces was taken up; after that the artist's choice holds
        self._titles: list[str] = []
        self._inspector: Inspector | None = None
        self.list = fields.combo((), "Pieces of the wall")
        self.list.setToolTip("The wall’s pieces, uppermost first")
        self.list.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.list.activated.connect(lambda index: picked.select([len(picked.all) - 1 - index]))
        self._note = fields.note(_NOTHING_SELECTED)
        content = QWidget()
        self._layout = QVBoxLayout(content)
        self._layout.setContentsMargins(0, 0, 0, 0)
        for widget in (fields.row(self.list), self._note):
            widget.setContentsMargins(6, 4, 6, 0)
            self._layout.addWidget(widget)
        self._layout.addStretch()
        outer = QVBoxLayout(self)
        outer.setContentsMargins(0, 0, 0, 0)
        outer.addWidget(fields.scrolling(content))
        self.setFocusProxy(self.list)
        picked.changed.connect(self._follow_selection)
        context.session.state_changed.connect(self._follow_wall)
        context.library.changed.connect(self.refresh)
        context.brushes.changed.connect(self._follow_tool)

    @property
    def inspector(self) -> Inspector:
        """Built on first use, which shortens the start."""
        if self._inspector is None:
            self._inspector = Inspector(self._context, self._picked)
            self._layout.insertWidget(2, self._inspector)
        return self._inspector

    def inspect(self) -> None:
        """Come forward, and if the piece is lettering, take what is typed next."""
        self._has_come = True
        self._tab.come_forward()
        self.refresh()
        if any(piece.text for piece in self._picked.pieces):
            self.inspector.text.setFocus()
            self.inspector.text.selectAll()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        pieces, places = self._picked.all, self._picked.places
        titles = _numbered([title_of(piece) for piece in pieces])[::-1]
        if titles != self._titles:
            self._titles = titles
            self.list.clear()
            self.list.addItems(titles)
        self.list.setEnabled(bool(pieces))
        self.list.setPlaceholderText(f"{len(places)} pieces" if places else "No piece selected")
        self.list.setCurrentIndex(len(pieces) - 1 - places[0] if len(places) == 1 else -1)
        self._note.setVisible(not places)
        if places or self._inspector:
            self.inspector.refresh()
            self.inspector.setVisible(bool(places))

    def _follow_wall(self) -> None:
        if not self._picked.editing:  # else the selection reports each preview too
            self.refresh()

    def _follow_selection(self) -> None:
        if self._picked.places and not self._has_come:
            self._has_come = True
            self._tab.come_forward()
        self.refresh()

    def _follow_tool(self) -> None:
        if self._context.brushes.now.tool not in (PICK, PLACE):
            self._has_come = False
            self._tab.step_back()
