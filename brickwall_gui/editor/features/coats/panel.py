"""The Coats panel: the kinds, the ways to paint them, and the wall's coats."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import get_args

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QIcon, QImage, QPixmap, QShowEvent
from PySide6.QtWidgets import QGridLayout, QToolButton, QVBoxLayout, QWidget

from brickwall_gui.editor.features.coats.kit import TOOL, Kit, Way
from brickwall_gui.editor.features.coats.options import PictureOptions, TextOptions, share_field
from brickwall_gui.editor.features.coats.stack import CoatStack
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.widgets import fields, theme
from brickwall_gui.editor.widgets.workers import Workers
from brickwall_gui.render import render
from brickwall_gui.wall.bonding.bonds import builtin_bonds
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.coats import figures
from brickwall_gui.wall.coats.coat import KINDS, KindName
from brickwall_gui.wall.coats.edits import add_coat, new_coat, paint_coat
from brickwall_gui.wall.starters import plain_wall

_KINDS: tuple[KindName, ...] = ("moss", "dirt", "salt", "wet", "paint", "plaster", "erosion", "mosaic")
_SAMPLE = QSize(56, 37)


class CoatPanel(QWidget):
    def __init__(self, context: Context, kit: Kit, weather: Callable[[], None]) -> None:
        super().__init__()
        self._context, self._kit = context, kit
        self.kinds: dict[KindName, QToolButton] = {}
        self.ways: dict[Way, QToolButton] = {}
        grid = QGridLayout()
        grid.setSpacing(1)
        for number, kind in enumerate(_KINDS):
            button = self.kinds[kind] = _choice(
                KINDS[kind].label, KINDS[kind].hint, partial(self.take_up, kind)
            )
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            button.setIconSize(_SAMPLE)
            blank = QPixmap(_SAMPLE)
            blank.fill(Qt.GlobalColor.transparent)
            button.setIcon(QIcon(blank))
            grid.addWidget(button, *divmod(number, 4))
        for way in get_args(Way):
            self.ways[way] = _choice(way.title(), way.title(), partial(self.choose_way, way))
            self.ways[way].setIconSize(QSize(theme.ICON_SIZE, theme.ICON_SIZE))
        self._softness = fields.row(
            "Softness", share_field(kit, "softness", "Softness", 0, "From a crisp edge to none")
        )
        self.text, self.picture = TextOptions(context, kit), PictureOptions(context, kit)
        self.stack = CoatStack(kit)
        self.weather = fields.button(
            "Weather This Wall…", "Damp, streaks, grime and wear, from the wall’s own form", weather
        )

        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.setSpacing(5)
        layout.addWidget(self.weather)
        layout.addLayout(grid)
        for widget in (fields.row(*self.ways.values()), self._softness, self.text, self.picture):
            layout.addWidget(widget)
        layout.addWidget(self.stack, 1)
        layout.addStretch()
        self.stack.picked.connect(self._use_tool)
        for signal in (kit.changed, context.brushes.changed):
            signal.connect(self._refresh)
        self._draw_icons()
        self._refresh()
        self._workers = Workers(self, patient=True)
        self._unsampled = dict(self.kinds)

    def showEvent(self, event: QShowEvent) -> None:
        for kind, button in self._unsampled.items():
            self._workers.submit(partial(_sample, kind), partial(_show_sample, button))
        self._unsampled = {}

    def take_up(self, kind: KindName) -> None:
        self._kit.take_up(kind)
        way, is_weather = self._kit.now.way, kind not in ("paint", "mosaic")
        if way == "eraser" or (is_weather and way in ("text", "picture")):  # weather is seldom spelled
            self._kit.set(way="brush")
        self._use_tool()

    def choose_way(self, way: Way) -> None:
        if way in ("text", "picture") and not self._context.session.wall.coats:
            self._kit.add("paint")  # a sign is what is most often meant
        self._kit.set(way=way)
        self._use_tool()
        if way == "text":
            self.text.text.setFocus()
            self.text.text.selectAll()
        elif way == "picture" and self._kit.now.picture is None:
            self.picture.browse()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw_icons()
        super().changeEvent(event)

    def _use_tool(self) -> None:
        self._context.brushes.set(tool=TOOL)
        self._refresh()

    def _draw_icons(self) -> None:
        for way, button in self.ways.items():
            button.setIcon(
                theme.icon({"picture": "mask"}.get(way, way), checkable=True, may_be_disabled=False)
            )

    def _refresh(self) -> None:
        way, in_use = self._kit.now.way, self._context.brushes.now.tool == TOOL
        for kind, button in self.kinds.items():
            button.setChecked(in_use and kind == self._kit.target.kind)
        for each, button in self.ways.items():
            button.setChecked(in_use and each == way)
        self._softness.setVisible(way not in ("gradient", "text", "picture"))
        self.stack.setVisible(bool(self._context.session.wall.coats))
        self.text.setVisible(way == "text")
        self.picture.setVisible(way == "picture")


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
