"""The fields in which a new wall is given a plan: a corner, a house or a tower, by its real sizes."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLabel

from brickwall_gui.editor.state.units import Units
from brickwall_gui.editor.widgets import fields
from brickwall_gui.errors import BadInput
from brickwall_gui.limits import THICKNESS_MM_RANGE
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.folding import folds
from brickwall_gui.wall.folding.edits import set_plan
from brickwall_gui.wall.folding.folds import GroundPlan
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.top import shapes
from brickwall_gui.wall.top.edits import set_top

_LENGTH_MM_RANGE = 300, 100_000


class _Offer(NamedTuple):
    plan: Callable[..., GroundPlan]
    lengths_mm: dict[str, float]  # as `plan` takes them, by their labels
    height_mm: float


_FLAT, _HOUSE = "Flat", "House"
_OFFERS = {
    "Corner": _Offer(folds.corner, {"Left": 3600, "Right": 2700}, 2700),
    _HOUSE: _Offer(folds.house, {"Width": 7200, "Depth": 4500}, 2700),
    "Round tower": _Offer(folds.tower, {"Diameter": 4000}, 6000),
}


class PlanFields(QObject):
    changed = Signal()

    def __init__(self, form: QFormLayout, units: Units) -> None:
        super().__init__(form)
        self._form = form
        self.kind = fields.combo([(title, title) for title in (_FLAT, *_OFFERS)], "Plan")
        self.kind.setPlaceholderText("Its own")
        self.kind.setToolTip("You paint one unrolled wall, and the 3D view and the model fold it")
        self.thickness = fields.length(*THICKNESS_MM_RANGE, folds.USUAL_THICKNESS_MM, "Thickness", units.fine)
        self.first, self.second, self.height = (
            fields.length(*_LENGTH_MM_RANGE, 0, name, units.now) for name in ("Length", "Length", "Height")
        )
        self._labels = QLabel(), QLabel()
        self.gables = QCheckBox("Gables")
        self.gables.setToolTip("On the two shorter sides, above the height given")
        self._sizes = fields.row(
            self._labels[0],
            self.first,
            self._labels[1],
            self.second,
            "Height",
            self.height,
            self.gables,
            None,
        )
        form.addRow("Plan", fields.row(self.kind, "Thickness", self.thickness, None))
        form.addRow("Outside", self._sizes)
        form.setRowVisible(self._sizes, False)
        self.kind.currentIndexChanged.connect(self._offer)
        for box in (self.first, self.second, self.height):
            box.setSingleStep(100)
            box.valueChanged.connect(self.changed)
        self.gables.toggled.connect(self.changed)

    @property
    def plan(self) -> GroundPlan | None:
        """None for a flat wall, which takes its size from elsewhere."""
        offer = _OFFERS.get(self.kind.currentData())
        return offer and offer.plan(*(self.first.value(), self.second.value())[: len(offer.lengths_mm)])

    @property
    def rise_mm(self) -> float:
        """Of the gables."""
        gabled = self.gables.isChecked() and self.kind.currentData() == _HOUSE
        return gabled * shapes.GABLE_SLOPE * min(self.first.value(), self.second.value()) / 2

    def start(self, wall: Wall, *, may_fold: bool) -> None:
        fields.show_value(self.thickness, wall.settings.thickness)
        self.kind.setEnabled(may_fold)
        if not may_fold or self.kind.currentIndex() < 0:
            self.kind.setCurrentIndex(-1 if wall.settings.folds or wall.settings.curve else 0)

    def folder(self) -> Callable[[Wall], Wall]:
        """What stands a new wall on the chosen plan; any thread may call it."""
        plan, thickness, rise_mm = self.plan, self.thickness.value(), self.rise_mm

        def fold(wall: Wall) -> Wall:
            draft = Draft(wall)
            set_plan(draft, thickness=thickness)
            if plan:
                from brickwall_gui.solid import check_solid  # slow to import

                if abs(wall.size_mm[0] - plan.length_mm) > folds.SAME_PLACE_MM:
                    raise BadInput("the plan is too long or too short for bricks of this size")
                set_plan(draft, folds=plan.folds, curve=plan.curve)
                check_solid(wall)
            if rise_mm:
                set_top(draft, shapes.gable(wall, rise_mm))
            return wall

        return fold

    def _offer(self) -> None:
        offer = _OFFERS.get(self.kind.currentData())
        self._form.setRowVisible(self._sizes, offer is not None)
        if offer:
            for label, box, (name, mm) in zip(
                self._labels, (self.first, self.second), offer.lengths_mm.items(), strict=False
            ):
                label.setText(name)
                box.setAccessibleName(name)
                fields.show_value(box, mm)
            fields.show_value(self.height, offer.height_mm)
            for widget in (self._labels[1], self.second):
                widget.setVisible(len(offer.lengths_mm) > 1)
            self.gables.setVisible(self.kind.currentData() == _HOUSE)
        self.changed.emit()
