"""The options of the plan tool: ready plans, thickness, curve, a face's length and a fold's angle."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from brickwall_gui.editor.features.solid.folding import FoldTool
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.errors import BadInput
from brickwall_gui.limits import MAX_FOLD_DEGREES, THICKNESS_MM_RANGE
from brickwall_gui.wall.folding.edits import set_plan
from brickwall_gui.wall.folding.refolding import faces_of, folds_of

_DEGREES_STEP = 15
_FACE_MM_RANGE, _FACE_STEP_MM = (20, 1_000_000), 100


class PlanBar(QWidget):
    def __init__(self, context: Context, tool: FoldTool, ready: Sequence[Command]) -> None:
        super().__init__()
        self._context, self._tool = context, tool
        self._checked: object = None
        session, units = context.session, context.units
        self.thickness = fields.length(*THICKNESS_MM_RANGE, 0, "Thickness", units.fine)
        self.thickness.setToolTip("Of the solid wall, which lies behind the painted face")
        self.length = fields.length(*_FACE_MM_RANGE, 0, "Length", units.now)
        self.length.setSingleStep(_FACE_STEP_MM)
        self.length.setToolTip("Of the underlined face. Click another face's length to change that one")
        self.length.valueChanged.connect(tool.set_length)
        tool.choice.face_picked.connect(self._ask_length)
        self.curve = fields.decimal(-360, 360, 0, "Curve", "°")
        self.curve.setToolTip("How far the wall bends along its length. 360° is a round tower")
        self.angle = fields.decimal(-MAX_FOLD_DEGREES, MAX_FOLD_DEGREES, 0, "Fold", "°")
        self.angle.setToolTip(
            "The turn of the chosen fold: positive is an outside corner, negative an inside one"
        )
        self.remove = fields.button("Remove", "Remove the chosen fold", partial(tool.turn, 0))
        for box in (self.curve, self.angle):
            box.setSingleStep(_DEGREES_STEP)
        self.thickness.valueChanged.connect(
            lambda mm: session.apply("Thickness", partial(set_plan, thickness=mm))
        )
        self.curve.valueChanged.connect(lambda turn: session.apply("Curve", partial(set_plan, curve=turn)))
        self.angle.valueChanged.connect(self._turn)
        buttons = [fields.button(each.label, each.hint, partial(context.run, each.name)) for each in ready]
        line = QHBoxLayout(self)
        line.setContentsMargins(0, 0, 0, 0)
        line.setSpacing(14)
        line.addWidget(fields.row(*buttons))
        line.addWidget(fields.row("Length", self.length))
        line.addWidget(fields.row("Thickness", self.thickness))
        line.addWidget(fields.row("Curve", self.curve))
        line.addWidget(fields.row("Fold", self.angle, self.remove))
        units.changed.connect(lambda: self.thickness.set_unit(units.fine))
        units.changed.connect(lambda: self.length.set_unit(units.now))
        for signal in (session.state_changed, tool.choice.changed):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _ask_length(self) -> None:
        self.length.setFocus()
        self.length.selectAll()

    def _turn(self, degrees: float) -> None:
        if degrees:  # stepping from an outside corner to an inside one passes it
            self._tool.turn(degrees)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        wall, chosen = self._context.session.wall, self._tool.chosen
        fields.show_value(self.thickness, wall.settings.thickness)
        left, right = faces_of(wall)[self._tool.face]
        fields.show_value(self.length, right - left)
        self.length.setEnabled(bool(folds_of(wall)))
        fields.show_value(self.curve, wall.settings.curve)
        fields.show_value(self.angle, 0 if chosen is None else folds_of(wall)[chosen])
        for control in (self.angle, self.remove):
            control.setEnabled(chosen is not None)
        self._check()

    def _check(self) -> None:
        from brickwall_gui.solid import check_solid  # slow to import

        wall = self._context.session.wall
        plan = wall.settings.thickness, wall.settings.folds, wall.settings.curve
        if plan != self._checked:
            self._checked = plan
            try:
                check_solid(wall)
            except BadInput as error:
                self._context.status.tell(f"No solid: {error}.")
