"""The strip that says when an edit has left a piece out of sight."""

from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.state.picked import Ref
from brickwall_gui.editor.widgets import fields
from brickwall_gui.wall.model import Wall

_COLOUR = "#8a5a00"


class HiddenBar(fields.Notice):
    """It names a new or changed piece, or one that a new top edge hides, until the next edit."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.canvas, _COLOUR)
        self._context, self._session = context, context.session
        self._place = 0
        self.to_front = fields.button("Bring to Front", "", self._bring_to_front)
        self.line.addWidget(self.to_front)
        self.line.addWidget(fields.button("OK", "", self.hide))
        self._session.opened.connect(self._start_afresh)
        self._session.state_changed.connect(self._look)
        self._start_afresh()

    def _start_afresh(self) -> None:
        self._seen, self._state = self._session.wall.settings, self._session.document.state
        self.hide()

    def _look(self) -> None:
        session, picked = self._session, self._context.picked
        if session.busy or session.document.state == self._state:
            return
        wall, before = session.wall, self._seen
        self._start_afresh()
        old = set(before.pieces) if before.top == wall.settings.top else set()
        fresh = (place for place, piece in enumerate(wall.settings.pieces) if piece not in old)
        for place in fresh:
            if why := _why_hidden(wall, place):
                self._place = place
                self.message.setText(f"{picked.title(Ref(picked.pieces, place))} {why}.")
                self.to_front.setVisible("behind" in why)
                self.show()
                return

    def _bring_to_front(self) -> None:
        picked = self._context.picked
        picked.select([Ref(picked.pieces, self._place)])
        picked.reorder(1, fully=True)


def _why_hidden(wall: Wall, place: int) -> str | None:
    from brickwall_gui.wall.pieces.hiding import why_hidden  # it needs shapely, which is slow to import

    return why_hidden(wall, place)
