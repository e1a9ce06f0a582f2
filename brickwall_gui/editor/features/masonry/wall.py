"""The wall panel: the wall's size and brick, and the look of automatic bricks."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QLabel, QSpinBox, QVBoxLayout, QWidget

from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.view.live_slider import LiveSlider
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.errors import BadInput
from brickwall_gui.limits import CELL_MM_RANGE, COLOURS, MAX_CELLS, OFFSET_RANGE
from brickwall_gui.wall.document import Edit
from brickwall_gui.wall.regridding import fitted_grid, has_loose_handwork, regrid
from brickwall_gui.wall.reshape import configure
from brickwall_gui.wall.settings import Settings
from brickwall_gui.wall.units import show_size

_BRICK = "cell_width_mm", "cell_height_mm"
_UNNOTICED_MM = 0.1
_SLIDERS = (
    ("coursing", "Coursing", "Share of level joints: 50 % is random rubble, 100 % level courses", (0, 1), ""),
    ("variation", "Variation", "How much the bricks differ in size", (0, 1), ""),
    (
        "least_offset",
        "Overlap",
        "How far a brick at least laps the one below it. Low values let joints nearly line up",
        (OFFSET_RANGE[0] / COLOURS, OFFSET_RANGE[1] / COLOURS),
        "",
    ),
)


class WallPanel(QWidget):
    def __init__(self, context: Context, reroll: Callable[[], object]) -> None:
        super().__init__()
        session = self._session = context.session
        self._context, self._units = context, context.units
        self._shown: Settings | None = None
        self.sliders = {
            name: LiveSlider(
                session,
                label,
                hint,
                bounds,
                unit,
                partial(self._share, name),
                partial(_edit, name),
                solves=True,
            )
            for name, label, hint, bounds, unit in _SLIDERS
        }
        self.numbers: dict[str, QSpinBox | QDoubleSpinBox] = {
            "max_run_x": self._run_limit("max_run_x", "Longest level joint"),
            "max_run_y": self._run_limit("max_run_y", "Longest upright joint"),
            "cell_width_mm": self._length("cell_width_mm", "Brick length"),
            "cell_height_mm": self._length("cell_height_mm", "Course height"),
        }
        self.switches = {
            "stitch": self._switch(
                "stitch",
                "Blend bonds where they meet",
                "Re-lay a few bricks, so that every joint meets",
            ),
            "seamless_x": self._switch(
                "seamless_x", "Seamless left to right", "The sides continue each other"
            ),
            "seamless_y": self._switch(
                "seamless_y", "Seamless top to bottom", "The top continues the bottom"
            ),
        }
        self.edges = fields.combo(
            [("Flush: cut bricks", "flush"), ("Toothed: whole bricks", "toothed")], "Holes"
        )
        self.edges.activated.connect(
            lambda: session.apply("Hole edges", _edit("hole_edges", self.edges.currentData()))
        )
        self.size_label = QLabel()
        resize = fields.button(
            "Resize…", "Change the canvas around your work", partial(context.run, "resize")
        )

        layout = QVBoxLayout(self)
        layout.setSpacing(4)
        numbers = [fields.row(box.accessibleName(), None, box) for box in self.numbers.values()]
        for widget in (
            fields.heading("Size"),
            fields.row(self.size_label, None, resize),
            *numbers[2:],
            self.switches["seamless_x"],
            self.switches["seamless_y"],
            fields.heading("Automatic bricks"),
            *self.sliders.values(),
            *numbers[:2],
            fields.button("Re-roll wall", "Lay all automatic bricks afresh", reroll),
            fields.heading("Bonds and holes"),
            self.switches["stitch"],
            fields.row("All holes", None, self.edges),
        ):
            layout.addWidget(widget)
        layout.addStretch()
        session.state_changed.connect(self._refresh)
        self._units.changed.connect(self._refresh)
        session.refused.connect(self._show_settings)
        self._refresh()

    def _value(self, name: str) -> Any:
        return getattr(self._session.wall.settings, name)

    def _share(self, name: str) -> float:
        return float(self._value(name) / (COLOURS if name == "least_offset" else 1))

    def _solve(self, label: str, name: str, value: Any) -> None:
        self._session.apply(label, _edit(name, value), self._session.wall.region.size)

    def _run_limit(self, name: str, label: str) -> QSpinBox:
        box = fields.spin(0, MAX_CELLS, 0, label, " cells")
        box.setSpecialValueText("No limit")
        box.setToolTip("The most cells that one straight joint may run through. It wins over coursing.")
        box.valueChanged.connect(lambda cells: self._solve(label, name, cells or None))
        return box

    def _length(self, name: str, label: str) -> QDoubleSpinBox:
        box = fields.length(*CELL_MM_RANGE, self._value(name), label, self._units.fine)
        self._units.changed.connect(lambda: box.set_unit(self._units.fine))
        box.setToolTip("The real size of an average brick, with its joint. The wall keeps its size")
        box.valueChanged.connect(partial(self._change_brick, label, name))
        return box

    def _change_brick(self, label: str, name: str, mm: float) -> None:
        self._session.settle()
        wall, patterns, tell = self._session.wall, self._context.library.patterns, self._context.status.tell
        length, course = (mm if each == name else self._value(each) for each in _BRICK)
        try:
            cells, fitted = fitted_grid(wall, (length, course), patterns)
        except BadInput as error:
            tell(f"{error}.")
        else:
            if cells != (wall.width, wall.height) and self._may_lay_again():
                edit = partial(regrid, brick_mm=(length, course), patterns=patterns)
                self._session.apply(label, edit, cells[0] * cells[1])
                self._session.settle()
            if not math.dist(fitted, (length, course)) < _UNNOTICED_MM:
                brick = show_size(*fitted, self._units.fine)
                tell(f"The wall keeps its size, and the nearest brick that fits it is {brick}.")
        self._show_settings()

    def _may_lay_again(self) -> bool:
        if not has_loose_handwork(self._session.wall, self._context.library.patterns):
            return True
        loss = "Painted bonds stay. Frozen bricks, single tiles and dragged joints become automatic wall."
        return prompts.ask(self, "Lay the wall again?", loss, "Lay Again", prompts.CANCEL) != prompts.CANCEL

    def _switch(self, name: str, label: str, hint: str) -> QCheckBox:
        box = QCheckBox(label)
        box.setToolTip(hint)
        box.clicked.connect(lambda: self._solve(label, name, box.isChecked()))
        return box

    def _refresh(self) -> None:
        wall = self._session.wall
        self.size_label.setText(self._units.show_size(*wall.size_mm))
        self.size_label.setToolTip(f"{wall.width} bricks × {wall.height} courses")
        if not self._session.busy and wall.settings is not self._shown:
            self._show_settings()

    def _show_settings(self) -> None:
        self._shown = self._session.wall.settings
        for slider in self.sliders.values():
            slider.refresh()
        for name, number in self.numbers.items():
            fields.show_value(number, self._value(name) or 0)
        wall = self._session.wall
        for name, count, seamless in zip(_BRICK, (wall.width, wall.height), wall.periods_mm, strict=True):
            # An arrow steps to the next brick that fits. A seamless bond mostly repeats after two.
            self.numbers[name].setSingleStep(self._value(name) / count * (2 if seamless else 1))
        for name, switch in self.switches.items():
            switch.setChecked(self._value(name))
        self.edges.setCurrentIndex(self.edges.findData(self._value("hole_edges")))


def _edit(name: str, value: Any) -> Edit:
    return partial(configure, **{name: round(value * COLOURS) if name == "least_offset" else value})
