"""A slider for a number of the wall, which shows its effect while it is dragged."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDoubleSpinBox, QHBoxLayout, QLabel, QWidget

from brickwall_gui.editor.state.session import Session
from brickwall_gui.editor.widgets.fields import decimal, guard_wheel, show_value
from brickwall_gui.editor.widgets.slider import Slider
from brickwall_gui.wall.document import Edit

_SLIDER_STEPS = 200


class LiveSlider(QWidget):
    """A number of the wall. Dragging previews it, letting go is one undo step, and Esc takes it back."""

    def __init__(
        self,
        session: Session,
        label: str,
        hint: str,
        bounds: tuple[float, float],
        unit: str,
        read: Callable[[], float],
        edit: Callable[[float], Edit],
        *,
        solves: bool = False,
    ) -> None:
        super().__init__()
        self._session, self._label, self._read, self._edit, self._solves = session, label, read, edit, solves
        self._low, self._high = bounds
        self._shown_per_unit = 100 if not unit else 1  # an amount from 0 to 1 is shown in per cent
        self._curve = 2 if unit == "mm" else 1  # most lengths are wanted near their low end
        self._abandoned = False
        whole = unit not in ("", "mm")
        self.slider = Slider()
        self.slider.setMaximum(round(self._high - self._low) if whole else _SLIDER_STEPS)
        self.slider.setSingleStep(1 if whole else 2)
        self.slider.setPageStep(1 if whole else 20)
        low, high = (bound * self._shown_per_unit for bound in bounds)
        self.number = decimal(low, high, low, label, f" {unit or '%'}", int(unit == "mm" and high <= 100))
        self.number.setButtonSymbols(QDoubleSpinBox.ButtonSymbols.NoButtons)
        self.number.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.number.setFixedWidth(self.fontMetrics().horizontalAdvance("00.0 mm") + 14)
        name = QLabel(label)
        name.setFixedWidth(self.fontMetrics().horizontalAdvance("Feature size") + 8)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (name, self.slider, self.number):
            layout.addWidget(widget)
        self.slider.setAccessibleName(label)
        guard_wheel(self.slider)
        self.slider.setFocusPolicy(Qt.FocusPolicy.ClickFocus)  # Tab goes from number to number
        self.setToolTip(hint)
        self.slider.valueChanged.connect(self._on_slide)
        self.slider.sliderReleased.connect(self._on_release)
        self.number.valueChanged.connect(lambda shown: self._set(shown / self._shown_per_unit))

    def refresh(self) -> None:
        value = self._read()
        show_value(self.number, value * self._shown_per_unit)
        if not self.slider.isSliderDown():
            share = ((value - self._low) / (self._high - self._low)) ** (1 / self._curve)
            show_value(self.slider, share * self.slider.maximum())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.slider.isSliderDown():
            self._abandoned = True
            self._session.cancel()
        else:
            event.ignore()

    def _on_slide(self, step: int) -> None:
        if not self._abandoned:
            value = round(
                self._low + (self._high - self._low) * (step / self.slider.maximum()) ** self._curve, 3
            )
            show_value(self.number, value * self._shown_per_unit)
            self._set(value)

    def _set(self, value: float) -> None:
        self._session.preview(self._edit(value), self._session.wall.region.size if self._solves else 0)
        if not self.slider.isSliderDown():
            self._session.commit(self._label)

    def _on_release(self) -> None:
        self._abandoned = False
        self._session.commit(self._label)
        if not self._session.busy:
            self.refresh()
