"""The strip under the canvas that explains marked cells and offers to fix them."""

import numpy as np

from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.view.canvas import WallView
from brickwall_gui.editor.widgets import fields
from brickwall_gui.wall.conflicts import describe_conflicts
from brickwall_gui.wall.reshape import stitch_conflicts


class ConflictBar(fields.Notice):
    """It floats over the canvas: taking room from it would move the wall under a stroke."""

    def __init__(self, session: Session, canvas: WallView) -> None:
        super().__init__(canvas, "#8e1b30")
        self._session, self._canvas = session, canvas
        self.fix = fields.button(
            "Fix", "Stitch the marked cells by re-laying as few bricks as possible", self._fix
        )
        self.locate = fields.button("Show", "Go to the first marked cell", self._locate)
        self.line.addWidget(self.locate)
        self.line.addWidget(self.fix)
        session.changed.connect(self._refresh)
        session.opened.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        words = describe_conflicts(self._session.wall)
        self.message.setText(f"{words}.")
        self.setVisible(words is not None)

    def _fix(self) -> None:
        self._session.apply(
            "Fix conflicts", stitch_conflicts, int(np.count_nonzero(self._session.wall.conflict))
        )

    def _locate(self) -> None:
        y, x = divmod(int(np.argmax(self._session.wall.conflict != 0)), self._session.wall.width)
        self._canvas.close_up((x, y, x + 1, y + 1))
