"""The 3D view with its controls."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from brickwall_gui.editor.features.solid.staging import SHAPES
from brickwall_gui.editor.features.solid.view import SolidView
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.view.light_dial import LightDial
from brickwall_gui.editor.view.rulers import Readout
from brickwall_gui.editor.widgets import fields

_HOW = "Orbit: drag the background, or with Alt or the middle button. Add Shift to pan."


class Pane(QWidget):
    def __init__(self, context: Context) -> None:
        view = SolidView(context.session, context.toolbox)
        super().__init__()
        self.view = view
        view.panel_clicked.connect(context.open_panel)
        self.shape = fields.combo([(shape, shape) for shape in SHAPES], "Shape")
        self.shape.setToolTip("The solid that is exported, or the maps repeated on a plain shape")
        self.shape.activated.connect(lambda: view.staging.show(self.shape.currentData()))
        self.alone = fields.button(
            "Alone", "Hide or show the canvas (Shift+Z)", partial(context.run, "solid-alone")
        )
        save = fields.button("Picture…", "Save this view as a picture", partial(context.run, "solid-picture"))
        bar = fields.row(self.shape, None, self.alone, save)
        bar.setContentsMargins(3, 2, 3, 2)
        for control in (self.shape, self.alone, save):
            control.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(bar)
        column.addWidget(view, 1)

        self.light_dial, self.problem = LightDial(context.session, view), fields.Notice(view, "#8a5a00")
        self.problem.hide()
        self.readout = Readout(view, context.toolbox, context.units)
        how = QLabel(_HOW, wordWrap=True, margin=3)
        how.setStyleSheet("color: white; background: #90000000")
        view.steered.connect(how.hide)
        how.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        floating = QVBoxLayout(view)
        floating.setContentsMargins(6, 6, 6, 6)
        floating.addWidget(self.light_dial, alignment=Qt.AlignmentFlag.AlignRight)
        floating.addStretch()
        floating.addWidget(self.problem)
        floating.addWidget(how)
        view.staging.changed.connect(self._show_problem)

    def _show_problem(self) -> None:
        problem = self.view.staging.problem
        self.problem.message.setText(f"No solid: {problem}.")
        self.problem.setVisible(bool(problem))
