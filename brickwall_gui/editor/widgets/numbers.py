"""Number fields that take either decimal mark in any locale, and show it when they clamp or round a value."""

import html
import re
from math import floor
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QPoint, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QPalette, QValidator
from PySide6.QtWidgets import QAbstractSpinBox, QDoubleSpinBox, QSpinBox, QToolTip

from brickwall_gui.errors import BadInput
from brickwall_gui.wall.units import Unit, parse_length, parse_number, show_length

_TYPED = re.compile(r"(?P<number>[-+]?\d*\.?\d*[¼-¾⅐-⅞]?)(?P<unit>\D*)")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_PLAIN = str.maketrans(",\u066b\u2212", "..-", " \u00a0\u202f")
_WARNING = QColor("#f2b84b")
_WARNING_MS = 3000
_BUTTONS_WIDTH = 30
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_State = QValidator.State


if TYPE_CHECKING:
    _SpinBox = QAbstractSpinBox
else:
    _SpinBox = object  # PySide allows one Qt base only


class _Typing(_SpinBox):
    """How whole and decimal fields alike take what is typed."""

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return _state(cast(Field, self), text), text, position

    def fixup(self, text: str) -> str:
        return _clamped(cast(Field, self), text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """An Enter that alters the number stops here: a dialog must not close on a value not yet seen."""
        if event.key() in _ENTER and _complaint(cast(Field, self), self.text()):
            self.interpretText()
            self.selectAll()
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """After a click, typing replaces the number. Later, because the click itself places the caret."""
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:
            QTimer.singleShot(0, self, self.selectAll)


class WholeField(_Typing, QSpinBox):
    def valueFromText(self, text: str) -> int:
        return int(_value(self, text))


class DecimalField(_Typing, QDoubleSpinBox):
    def valueFromText(self, text: str) -> float:
        return round(_value(self, text), self.decimals())


class LengthField(DecimalField):
    """Its value is in millimetres. It shows one unit, and reads any that is typed."""

    unit: Unit = "mm"

    def set_unit(self, unit: Unit) -> None:
        self.unit = unit
        self.setSuffix("")  # which has Qt write the text anew

    def textFromValue(self, value: float) -> str:
        return show_length(value, self.unit, self.locale().decimalPoint())

    def sizeHint(self) -> QSize:
        widest = "00 ft 00 00/00 in" if self.unit == "ft" else "0000.0 mm"
        return QSize(
            self.fontMetrics().horizontalAdvance(widest) + _BUTTONS_WIDTH, super().sizeHint().height()
        )

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


Field = WholeField | DecimalField


def _digits(field: Field, text: str) -> str | None:
    """The number so far, with a point for its mark. None if the text can never become one."""
    if text and text == field.specialValueText():
        return str(field.minimum())
    typed = _TYPED.fullmatch(text.removeprefix(field.prefix()).removesuffix(field.suffix()).translate(_PLAIN))
    return typed["number"] if typed and field.suffix().strip().startswith(typed["unit"]) else None


def _length_unit(field: Field) -> Unit | None:
    """The unit of a bare number, if the field holds a length. A slider's shows millimetres as its suffix."""
    return field.unit if isinstance(field, LengthField) else "mm" if field.suffix() == " mm" else None


def _number(field: Field, text: str) -> float | None:
    # Its own text is rounded, and must not change the value by being read back.
    if isinstance(field, LengthField) and text == field.textFromValue(field.value()):
        return field.value()
    try:
        unit = _length_unit(field)
        return parse_length(_without_stale_suffix(field, text), unit) if unit else _plain_number(field, text)
    except BadInput:
        return None


def _without_stale_suffix(field: Field, text: str) -> str:
    """Qt keeps the suffix behind whatever is typed, also behind another unit."""
    return text.removesuffix(field.suffix())


def _plain_number(field: Field, text: str) -> float:
    digits = _digits(field, text) or ""
    if isinstance(field, WholeField) and field.maximum() >= 1000 and _THOUSANDS.fullmatch(digits):
        digits = digits.replace(".", "")  # nobody means two pixels by "2,048"
    return float(digits) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", digits) else parse_number(digits)


def _value(field: Field, text: str) -> float:
    number = _number(field, text)
    if number is None:
        return field.value()
    number = min(max(number, field.minimum()), field.maximum())
    return floor(number + 0.5) if isinstance(field, WholeField) or not field.decimals() else number


def _complaint(field: Field, text: str) -> str | None:
    """Why the text cannot be taken as it is."""
    typed = _without_stale_suffix(field, text)
    if (unit := _length_unit(field)) and typed and _number(field, text) is None:
        try:
            parse_length(typed, unit)
        except BadInput as error:
            return str(error)
    number = _number(field, text)
    if number is None or number == _value(field, text):
        return None
    if field.minimum() <= number <= field.maximum():
        return f"{field.accessibleName()} takes whole numbers"
    low, high = (_written(field, bound) for bound in (field.minimum(), field.maximum()))
    return f"{field.accessibleName()} goes from {low} to {high}"


def _written(field: Field, value: float) -> str:
    if isinstance(field, LengthField):
        return field.textFromValue(value)
    return f"{field.prefix()}{value:.10g}{field.suffix()}"


def _state(field: Field, text: str) -> QValidator.State:
    if not _length_unit(field) and _digits(field, text) is None:
        return _State.Invalid
    return _State.Acceptable if _number(field, text) == _value(field, text) else _State.Intermediate


def _clamped(field: Field, text: str) -> str:
    complaint = _complaint(field, text)
    if not complaint:
        return text
    _warn(field, complaint)
    value = _value(field, text)
    return f"{value:.1f} mm" if isinstance(field, LengthField) else _written(field, value)


def _warn(field: Field, words: str) -> None:
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.Base, _WARNING)
    palette.setColor(QPalette.ColorRole.Text, Qt.GlobalColor.black)
    field.setPalette(palette)
    QTimer.singleShot(_WARNING_MS, field, lambda: field.setPalette(QPalette()))
    tip = f"<nobr>{html.escape(words)}</nobr>"
    below = field.mapToGlobal(QPoint(0, field.height() // 2))
    # Later, because the change of focus that may follow would close the tip.
    QTimer.singleShot(0, field, lambda: QToolTip.showText(below, tip, msecShowTime=_WARNING_MS))
