"""The status bar: how to use the tool, what lies under the pointer, and the zoom."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel, QSizePolicy, QStatusBar

from brickwall_gui.editor.state.session import Session
from brickwall_gui.wall.bonding.bonds import WEAVES
from brickwall_gui.wall.conflicts import REASONS
from brickwall_gui.wall.model import FREE, TOP, Wall

_NEWS_MS = 8000


def describe_cell(wall: Wall, x: int, y: int) -> str:
    if not wall.region[y, x]:
        return "hole"
    if wall.conflict[y, x]:
        return REASONS[int(wall.conflict[y, x])]
    if wall.weave[y, x]:
        return f"{WEAVES[wall.weave[y, x] - 1].name}, {wall.settings.materials[wall.material[y, x]].name}"
    kind = (
        "stitched seam"
        if wall.released[y, x]
        else "automatic"
        if wall.hand[y, x, TOP] == FREE
        else "hand-laid"
    )
    return f"{kind}, {wall.settings.materials[wall.material[y, x]].name}"


class Status(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._hint = ""
        self.words, self.cell, self.zoom = QLabel(), QLabel(), QLabel()
        self._news = QTimer(self, singleShot=True, interval=_NEWS_MS)
        self._news.timeout.connect(lambda: self.words.setText(self._hint))
        for label in (self.words, self.cell):
            label.setTextFormat(Qt.TextFormat.PlainText)
        self.words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.cell.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.zoom.setAlignment(self.cell.alignment())
        # These two change with every move. At a fixed size they do not lay out the window again.
        for label, widest in (
            (self.cell, f"Course 0000, brick 0000: {max(REASONS.values(), key=len)}"),
            (self.zoom, "00000 %"),
        ):
            label.setFixedSize(self.fontMetrics().size(0, widest))
        self.addWidget(self.words, 1)
        self.addPermanentWidget(self.cell)
        self.addPermanentWidget(self.zoom)

    def hint(self, words: str) -> None:
        if words != self._hint:
            self._hint = words
            self._news.stop()
            self.words.setText(words)

    def tell(self, words: str) -> None:
        """News that stands in for the hint for a while."""
        self.words.setText(words)
        self._news.start()

    def show_cell(self, cell: tuple[int, int] | None) -> None:
        """Bricks count from the left, and courses up from the ground."""
        wall = self._session.wall
        place = f"Course {wall.height - cell[1]}, brick {cell[0] + 1}" if cell else ""
        self.cell.setText(f"{place}: {describe_cell(wall, *cell)}" if cell else "")
