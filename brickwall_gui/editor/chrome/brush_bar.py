"""The bar above the canvas: the options of the tool in use. It shows only those that have an effect."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QSizePolicy, QToolBar, QWidget

from brickwall_gui.editor.chrome.bars import Chrome, bar_button
from brickwall_gui.editor.chrome.fonts import FontFields
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.state.brush import (
    AREA_TOOLS,
    EDGELESS_TOOLS,
    LONGEST_TEXT,
    MAX_COURSES,
    PICK,
    Brush,
)
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.slider import Slider
from brickwall_gui.limits import MAX_LENGTH_MM
from brickwall_gui.wall.coats.pictures import USES
from brickwall_gui.wall.paint import Mode

_SLIDER_COURSES = 48
_TITLE_PIXELS = 112
_LAYING = (*AREA_TOOLS, "eraser")
_TIPPED = ("brush", "eraser", "line")
_SOFT = tuple(tool for tool in _LAYING if tool not in (*EDGELESS_TOOLS, "text", "picture"))
_SHORT_NAMES = {
    "along-bricks": "Along the bricks",
    "exact": "Exact",
    "toothed": "Toothed",
    "duplicate": "Duplicate",
    "row": "Repeat…",
    "mirror-copy": "Mirrored copy",
    "erase": "Delete",
}


class BrushBar(QToolBar):
    def __init__(self, context: Context, chrome: Chrome, options: dict[str, QWidget]) -> None:
        """`options` are those of the features' tools, by tool name."""
        super().__init__("Tool options")
        self._context, self._brushes = context, (brushes := context.brushes)
        self._parts: list[tuple[Callable[[bool], None], Callable[[Brush], bool]]] = []
        for name, text in _SHORT_NAMES.items():
            chrome.actions[name].setIconText(text)

        def buttons(*names: str) -> list[QWidget]:
            return [bar_button(chrome.actions[name]) for name in names]

        self._title = fields.heading("")
        self._title.setContentsMargins(6, 0, 0, 0)
        self.addWidget(self._title)
        self.slider = self._slider("Size", 1, _SLIDER_COURSES, brushes.resize)
        self.courses = fields.spin(1, MAX_COURSES, 1, "Size", " courses")
        self.length = fields.length(1, MAX_LENGTH_MM, 1, "Size")
        self.softness = self._slider("Softness", 0, 100, lambda value: brushes.set(softness=value / 100))
        self.strength = fields.spin(1, 100, 100, "Strength", " %")
        self.strength.setToolTip("How much of the coat one stroke lays")
        self.word, self.fonts = QLineEdit(maxLength=LONGEST_TEXT), FontFields()
        self.word.setAccessibleName("Text")
        self.word.setFixedWidth(120)
        self.fonts.setFixedWidth(270)
        self.file = fields.button("", "Choose another picture", partial(context.run, "choose-picture"))
        self.use = fields.combo([(label, use) for use, label in USES.items()], "Use of the picture")

        self._add(lambda b: b.tool == "text", self.word, self.fonts)
        self._add(lambda b: b.tool == "picture", self.file, self.use)
        self._add(lambda b: b.tool in (*_TIPPED, "text"), "Size", self.slider, self.courses, self.length)
        self._add(lambda b: b.tool in _TIPPED, *buttons("square"))
        self._add(lambda b: b.tool in _LAYING and b.may_be_exact, "Edge", *buttons("along-bricks", "exact"))
        self._add(_makes_holes_in_cells, *buttons("toothed"))
        self._add(lambda b: b.coating and b.tool in _SOFT, "Edge:  crisp", self.softness, "soft")
        self._add(lambda b: b.coating and b.tool in _LAYING, "Strength", self.strength)
        self._add(lambda b: b.tool in (*_LAYING, "tile"), "Mirror", *buttons("mirror-x", "mirror-y"))
        self._add(lambda b: b.tool == PICK, *buttons("duplicate", "row", "mirror-copy", "erase"))
        for tool, widget in options.items():
            self._add(partial(_uses, tool), widget)

        # As high as the highest row, or the wall would jump when the tool changes.
        height = max(self.widgetForAction(action).sizeHint().height() for action in self.actions())
        self._title.setFixedSize(_TITLE_PIXELS, height)

        self.courses.valueChanged.connect(brushes.resize)
        self.length.valueChanged.connect(lambda mm: brushes.resize(mm / self._course_mm))
        self.strength.valueChanged.connect(lambda value: brushes.set(strength=value / 100))
        self.word.textEdited.connect(lambda text: self._set_lettering({"text": text}))
        self.fonts.chosen.connect(self._set_lettering)
        self.use.activated.connect(lambda: brushes.set(picture_use=self.use.currentData()))
        for signal in (brushes.changed, context.units.changed, context.session.state_changed):
            signal.connect(self._refresh)
        self._shown: object = None
        self._refresh()

    @property
    def _course_mm(self) -> float:
        return self._context.session.wall.settings.cell_height_mm

    def _add(self, applies: Callable[[Brush], bool], *parts: QWidget | str) -> None:
        row = fields.row(*parts)
        row.setContentsMargins(0, 0, 14, 0)
        row.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._parts.append((self.addWidget(row).setVisible, applies))

    def _slider(self, name: str, low: int, high: int, changed: Callable[[int], None]) -> Slider:
        slider = Slider()
        slider.setRange(low, high)
        slider.setFixedWidth(100)
        slider.setAccessibleName(name)
        slider.valueChanged.connect(changed)
        return slider

    def _set_lettering(self, values: dict[str, Any]) -> None:
        self._brushes.set(lettering=replace(self._brushes.now.lettering, **values))

    def _refresh(self) -> None:
        brush, unit = self._brushes.now, self._context.units.fine
        if self._shown == (shown := (brush, unit, self._course_mm)):
            return
        self._shown = shown
        for show, applies in self._parts:
            show(applies(brush))
        self._title.setText(self._context.toolbox.named(brush.tool).label)
        self.courses.setVisible(brush.keeps_to_cells)
        self.length.setVisible(not brush.keeps_to_cells)
        self.length.set_unit(unit)
        fields.show_value(self.slider, brush.size)
        fields.show_value(self.courses, brush.size)
        fields.show_value(self.length, round(brush.size * self._course_mm))
        fields.show_value(self.softness, 100 * brush.softness)
        fields.show_value(self.strength, 100 * brush.strength)
        if self.word.text() != (text := brush.lettering.text.replace("\n", " ")):
            self.word.setText(text)
        self.fonts.show_font(brush.lettering)
        name = brush.picture.name if brush.picture else "Choose"
        self.file.setText(
            self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, 180).replace("&", "&&") + "…"
        )
        self.use.setCurrentIndex(self.use.findData(brush.picture_use))


def _uses(tool: str, brush: Brush) -> bool:
    return brush.tool == tool


def _makes_holes_in_cells(brush: Brush) -> bool:
    return brush.keeps_to_cells and (
        brush.tool == "eraser" or (brush.tool in AREA_TOOLS and brush.mode is Mode.HOLE)
    )
