"""Weather This Wall: a strength, which shows on the wall while it is chosen."""

from functools import partial

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from brickwall_gui.editor.state.brush import new_seed
from brickwall_gui.editor.state.session import LARGE_EDIT_CELLS, Session
from brickwall_gui.editor.widgets import fields, prompts
from brickwall_gui.editor.widgets.slider import Slider
from brickwall_gui.wall.coats.weather import weather

_ABOUT = (
    "Writes five coats that you can paint on: damp and moss from the ground, a salt line, streaks under "
    "sills and grime along the top, wear at corners and openings. They replace any that it wrote before."
)


class WeatherDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Weather This Wall")
        self._session, self._seed = session, session.wall.settings.seed
        self.strength = Slider()
        self.strength.setRange(5, 100)
        self.strength.setValue(50)
        self.strength.setAccessibleName("Strength of the weather")
        self.strength.valueChanged.connect(self._show)
        layout = QVBoxLayout(self)
        layout.addWidget(fields.note(_ABOUT))
        layout.addWidget(fields.row("Light", self.strength, "Ruined"))
        another = fields.button("Other Stains", "The same strength, in other places", self._reroll)
        layout.addWidget(fields.row(another, prompts.buttons(self, "Weather")))
        self.setFixedWidth(340)
        self.adjustSize()
        corner = parent.mapToGlobal(parent.rect().topRight())
        self.move(corner.x() - self.width() - 8, corner.y() + 120)  # off the wall, which is the preview
        self._show()

    def _reroll(self) -> None:
        self._seed = new_seed()
        self._show()

    def _show(self) -> None:
        edit = partial(weather, strength=self.strength.value() / 100, seed=self._seed)
        self._session.preview(edit, LARGE_EDIT_CELLS + 1)  # off the window's thread


def ask_weather(parent: QWidget, session: Session) -> None:
    if prompts.run(WeatherDialog(parent, session)):
        session.commit("Weather This Wall")
    else:
        session.cancel()
