"""The bar that warns when a bond does not meet itself across a seamless border, and offers to resize."""

from functools import partial

from PySide6.QtCore import QTimer

from brickwall_gui.editor.plugs import Context, Feature
from brickwall_gui.editor.widgets import fields
from brickwall_gui.wall.bonding.repeats import fit_repeats, fitting_cells

_REST_MS = 200  # so that the bar does not come and go under a stroke


class RepeatBar(fields.Notice):
    def __init__(self, context: Context) -> None:
        super().__init__(context.canvas, "#7a5200")
        self._session, self._library = context.session, context.library
        self._offered: tuple[int, int] | None = None
        self.message.setText("The bond does not meet itself at the seamless border.")
        self.fit = fields.button("", "Add the bricks that complete its last repeat", self._fit)
        self.keep = fields.button("Keep Size", "Leave the wall as it is", self.hide)
        self.line.addWidget(self.fit)
        self.line.addWidget(self.keep)
        self.hide()
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._check)
        self._rest.start()
        self._session.changed.connect(lambda: self._rest.start())
        self._session.opened.connect(self._check_anew)

    def _check_anew(self) -> None:
        self._offered = None
        self._check()

    def _check(self) -> None:
        wall = self._session.wall
        cells = fitting_cells(wall, self._library.patterns)
        if cells == (wall.width, wall.height):
            self._offered = None
            self.hide()
        elif cells != self._offered:  # else it may have been dismissed
            self._offered = cells
            self.fit.setText(f"Resize to {cells[0]} × {cells[1]}")
            self.show()

    def _fit(self) -> None:
        edit = partial(fit_repeats, patterns=self._library.patterns)
        self._session.apply("Fit repeats", edit, self._session.wall.region.size)


def feature(context: Context) -> Feature:
    return Feature(bars=[RepeatBar(context)])
