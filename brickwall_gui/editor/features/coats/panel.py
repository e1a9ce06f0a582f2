"""The Coats panel: the kinds to take in hand, and the wall's coats."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QImage, QPixmap, QShowEvent
from PySide6.QtWidgets import QGridLayout, QToolButton, QVBoxLayout, QWidget

from brickwall_gui.editor.features.coats.stack import CoatStack
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.render import render
from brickwall_gui.wall.bonding.bonds import builtin_bonds
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.coat import KINDS, KindName
from brickwall_gui.wall.coats.edits import add_coat, new_coat, paint_coat
from brickwall_gui.wall.starters import plain_wall

_KINDS: tuple[KindName, ...] = ("moss", "dirt", "salt", "wet", "paint", "plaster", "erosion", "mosaic")
_SAMPLE = QSize(58, 34)


class CoatPanel(QWidget):
    def __init__(self, context: Context, weather: Callable[[], None]) -> None:
        super().__init__()
        self._brushes = context.brushes
        self.kinds: dict[KindName, QToolButton] = {}
        grid = QGridLayout()
        grid.setSpacing(1)
        for number, kind in enumerate(_KINDS):
            button = self.kinds[kind] = _choice(
                KINDS[kind].label, KINDS[kind].hint, partial(self._take_up, kind)
            )
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            button.setIconSize(_SAMPLE)
            blank = QPixmap(_SAMPLE)
            blank.fill(Qt.GlobalColor.transparent)
            button.setIcon(QIcon(blank))
            grid.addWidget(button, *divmod(number, 3))
        self.stack = CoatStack(context)
        self.weather = fields.button(
            "Weather This Wall…", "Damp, streaks, grime and wear, from the wall’s own form", weather
        )

        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(5)
        layout.addWidget(self.weather)
        layout.addLayout(grid)
        layout.addWidget(self.stack, 1)
        context.brushes.changed.connect(self._refresh)
        self._refresh()
        self._workers = Workers(self, patient=True)
        self._unsampled = dict(self.kinds)

    def showEvent(self, event: QShowEvent) -> None:
        for kind, button in self._unsampled.items():
            self._workers.submit(partial(_sample, kind), partial(_show_sample, button))
        self._unsampled = {}

    def _take_up(self, kind: KindName) -> None:
        self._brushes.take_up_coat(kind)
        self._refresh()

    def _refresh(self) -> None:
        brush = self._brushes.now
        for kind, button in self.kinds.items():
            button.setChecked(brush.coating and kind == brush.coat_kind)


def _choice(label: str, hint: str, clicked: Callable[[], object]) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setText(label)
    button.setToolTip(hint)
    button.setCheckable(True)
    button.clicked.connect(lambda: clicked())
    return button


def _show_sample(button: QToolButton, sample: Future[QImage]) -> None:
    button.setIcon(QPixmap(sample.result()))


def _sample(kind: KindName) -> QImage:
    """A few bricks, with the coat growing towards the lower right."""
    draft, coat = Draft(plain_wall((2, 4), bond=builtin_bonds()["running"])), new_coat([], kind)
    width, height = draft.wall.size_mm
    add_coat(draft, coat)
    paint_coat(draft, coat.seed, figures.gradient((0.8 * width, 0.8 * height), (0, 0), (0, 0, width, height)))
    size = 2 * _SAMPLE.width(), 2 * _SAMPLE.height()
    return QImage(render(draft.wall, size)["lit"].tobytes(), *size, QImage.Format.Format_RGBA8888).copy()
