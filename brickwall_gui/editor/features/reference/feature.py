"""The reference picture's commands, and the strip of controls that shows while it is being placed."""

from functools import partial
from math import dist
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QFormLayout

from brickwall_gui.editor.features.reference.showing import Showing
from brickwall_gui.editor.features.reference.tool import ReferenceTool, set_reference
from brickwall_gui.editor.plugs import Context, Feature
from brickwall_gui.editor.view.marks import Marker
from brickwall_gui.editor.widgets import fields, paths, prompts
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.editor.widgets.progress import wait_for
from brickwall_gui.editor.widgets.slider import Slider
from brickwall_gui.files.reference import read_reference
from brickwall_gui.wall.reference import Reference
from brickwall_gui.wall.shapes import Point

_TOOL = "reference"
_LONGEST_MM = 1e6


def feature(context: Context) -> Feature:
    bar = ReferenceBar(context)

    def present() -> bool:
        return bar.reference is not None

    commands = [
        Command(
            "reference",
            "&Choose…",
            "",
            bar.choose,
            hint="Work over an elevation, a photo or a model's UV layout. It is never exported",
        ),
        Command("reference-place", "&Move, Scale and Fade", "", bar.begin, enabled=present),
        Command(
            "reference-show",
            "&Show",
            "Shift+H",
            bar.toggle,
            enabled=present,
            checked=lambda: bool(bar.reference and bar.reference.shown),
        ),
        Command("reference-remove", "&Remove", "", bar.remove, enabled=present),
    ]
    return Feature(menus={"&View/Reference &Picture": [commands]}, marks=[bar.draw], headers=[bar])


class ReferenceBar(fields.Notice):
    def __init__(self, context: Context) -> None:
        super().__init__(context.canvas, "#24506e")
        self._context, self._session = context, context.session
        self._showing = Showing(context.canvas.viewport)
        self._drawn: Reference | None = None
        self._tool = ReferenceTool(context.bench, self._on_line, self._escape)
        self._last_tool = context.brushes.now.tool
        context.toolbox.add(_TOOL, self._tool)
        self.opacity = Slider()
        self.opacity.setRange(5, 100)
        self.opacity.setFixedWidth(90)
        self.opacity.setAccessibleName("Opacity")
        self.opacity.valueChanged.connect(self._fade)
        self.opacity.sliderReleased.connect(self._fade)
        self.scale = fields.button("Scale", "Mark two points, and say how far apart they are", self._measure)
        self.scale.setCheckable(True)
        self.stretch = fields.button("Stretch", "Cover the wall exactly, as a UV layout does", self._stretch)
        self.done = fields.button("Done", "Go back to the wall (Esc)", self._end)
        self.line.addWidget(fields.row("Opacity", self.opacity, self.scale, self.stretch, self.done))
        self._session.opened.connect(self._end)
        for signal in (self._session.state_changed, context.brushes.changed):
            signal.connect(self._refresh)
        self._refresh()

    @property
    def reference(self) -> Reference | None:
        return self._session.wall.settings.reference

    def draw(self, marker: Marker) -> None:
        if self.reference and self.reference.shown:
            marker.backdrop(partial(self._showing.paint, self.reference))

    def choose(self) -> None:
        parent, preferences = self._context.parent, self._context.preferences
        start = preferences.folder_of("references", self._session.path)
        if path := prompts.choose_image(parent, "Choose a reference picture", start):
            preferences.set("references", paths.spell(path.parent))
            self._session.settle()
            with prompts.reporting(parent):
                read = partial(read_reference, path, self._session.wall.size_mm)
                self._set("Reference picture", wait_for(parent, "Reading the picture…", read))
                self.begin()

    def begin(self) -> None:
        self._change("Show reference", shown=True)
        self._context.brushes.set(tool=_TOOL)

    def toggle(self) -> None:
        shown = not (self.reference and self.reference.shown)
        self._change("Show reference" if shown else "Hide reference", shown=shown)

    def remove(self) -> None:
        self._set("Remove reference", None)

    def _set(self, label: str, reference: Reference | None) -> None:
        self._session.apply(label, partial(set_reference, reference))

    def _change(self, label: str, **values: Any) -> None:
        if self.reference:
            self._set(label, replace(self.reference, **values))

    def _stretch(self) -> None:
        self._change("Stretch reference", box=(0.0, 0.0, *self._session.wall.size_mm))

    def _fade(self) -> None:
        if self.reference:
            faded = replace(self.reference, opacity=self.opacity.value() / 100)
            self._session.preview(partial(set_reference, faded))
            if not self.opacity.isSliderDown():
                self._session.commit("Reference opacity")

    def _measure(self) -> None:
        self._tool.measure(not self._tool.measuring)
        self._refresh()
        self._context.canvas.redraw_marks()

    def _on_line(self, first: Point, second: Point) -> None:
        QTimer.singleShot(0, self, partial(self._ask_length, first, second))  # once the click has ended

    def _ask_length(self, first: Point, second: Point) -> None:
        dialog = QDialog(self._context.parent)
        dialog.setWindowTitle("Scale the reference picture")
        now_mm = dist(first, second)
        length = fields.length(1, _LONGEST_MM, round(now_mm), "Distance", self._context.units.now)
        form = QFormLayout(dialog)
        form.addRow("Real distance between the points:", length)
        form.addRow(prompts.buttons(dialog, "Scale"))
        length.selectAll()
        if prompts.run(dialog) and self.reference:
            fields.confirm(length)
            self._set("Scale reference", self.reference.scaled(length.value() / now_mm, first))
        self._measure()

    def _escape(self) -> None:
        (self._measure if self._tool.measuring else self._end)()

    def _end(self) -> None:
        if self._context.brushes.now.tool == _TOOL:
            self._context.brushes.set(tool=self._last_tool)

    def _refresh(self) -> None:
        reference, tool = self.reference, self._context.brushes.now.tool
        if reference != self._drawn:
            self._drawn = reference
            self._context.canvas.redraw_marks()
            self._context.canvas.update()
        if tool != _TOOL:
            self._last_tool = tool
            self._tool.measure(False)
            self.hide()
        elif reference and reference.shown:
            measuring = self._tool.measuring
            self.message.setText("Click two points of the picture." if measuring else "Drag it into place.")
            self.scale.setChecked(measuring)
            fields.show_value(self.opacity, round(100 * reference.opacity))
            self.show()
        else:
            self._end()
