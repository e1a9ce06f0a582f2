"""The wall panel: the look of automatic bricks, and the canvas's settings."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QSpinBox, QVBoxLayout, QWidget

from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.view.live_slider import LiveSlider
from brickwall_gui.editor.widgets import fields
from brickwall_gui.limits import CELL_MM_RANGE, COLOURS, MAX_CELLS, OFFSET_RANGE
from brickwall_gui.wall.document import Edit
from brickwall_gui.wall.reshape import configure
from brickwall_gui.wall.settings import Settings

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
    def __init__(
        self, session: Session, units: Units, reroll: Callable[[], object], resize: Callable[[], object]
    ) -> None:
        super().__init__()
        self._session, self._units = session, units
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
        self._resize = fields.button("", "Change the canvas around your work", resize)

        layout = QVBoxLayout(self)
        layout.setSpacing(4)
        numbers = [fields.row(box.accessibleName(), None, box) for box in self.numbers.values()]
        for widget in (
            fields.heading("Automatic bricks"),
            *self.sliders.values(),
            *numbers[:2],
            fields.button("Re-roll wall", "Lay all automatic bricks afresh", reroll),
            fields.heading("Bonds and holes"),
            self.switches["stitch"],
            fields.row("All holes", None, self.edges),
            fields.heading("Canvas"),
            *numbers[2:],
            self.switches["seamless_x"],
            self.switches["seamless_y"],
            self._resize,
        ):
            layout.addWidget(widget)
        layout.addStretch()
        session.state_changed.connect(self._refresh)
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
        box.setToolTip("The real size of an average brick, with its joint")
        box.valueChanged.connect(lambda mm: self._session.apply(label, _edit(name, float(mm))))
        return box

    def _switch(self, name: str, label: str, hint: str) -> QCheckBox:
        box = QCheckBox(label)
        box.setToolTip(hint)
        box.clicked.connect(lambda: self._solve(label, name, box.isChecked()))
        return box

    def _refresh(self) -> None:
        wall = self._session.wall
        self._resize.setText(f"Resize ({wall.width} × {wall.height} cells)…")
        if not self._session.busy and wall.settings is not self._shown:
            self._show_settings()

    def _show_settings(self) -> None:
        self._shown = self._session.wall.settings
        for slider in self.sliders.values():
            slider.refresh()
        for name, number in self.numbers.items():
            fields.show_value(number, self._value(name) or 0)
        for name, switch in self.switches.items():
            switch.setChecked(self._value(name))
        self.edges.setCurrentIndex(self.edges.findData(self._value("hole_edges")))


def _edit(name: str, value: Any) -> Edit:
    return partial(configure, **{name: round(value * COLOURS) if name == "least_offset" else value})
