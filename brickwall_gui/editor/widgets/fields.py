"""Small widgets that the panels and dialogs share."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSize, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPalette, QPixmap
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QComboBox,
    QDoubleSpinBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSlider,
    QSpinBox,
    QTextEdit,
    QToolButton,
    QWidget,
)

from brickwall_gui.editor.widgets.numbers import DecimalField, LengthField, WholeField
from brickwall_gui.wall.units import Unit


class _WheelGuard(QObject):
    """Scrolling a panel must not change the values that pass under the pointer."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel and isinstance(watched, QWidget) and not watched.hasFocus():
            event.ignore()
            return True
        return False


def guard_wheel(widget: QWidget) -> None:
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    widget.installEventFilter(_WheelGuard(widget))


def spin(low: float, high: float, value: float, name: str, suffix: str = "") -> QSpinBox:
    box = WholeField(minimum=round(low), maximum=round(high), value=round(value), suffix=suffix)
    _set_up_number(box, name)
    return box


def decimal(
    low: float, high: float, value: float, name: str, suffix: str = "", decimals: int = 1
) -> QDoubleSpinBox:
    box = DecimalField(decimals=decimals, suffix=suffix)
    box.setRange(low, high)
    box.setValue(value)
    _set_up_number(box, name)
    return box


def length(low_mm: float, high_mm: float, value_mm: float, name: str, unit: Unit = "mm") -> LengthField:
    box = LengthField(decimals=6)
    box.set_unit(unit)
    box.setRange(low_mm, high_mm)
    box.setValue(value_mm)
    box.setSingleStep(5)
    _set_up_number(box, name)
    return box


def _set_up_number(box: QAbstractSpinBox, name: str) -> None:
    box.setKeyboardTracking(False)
    box.setAccessibleName(name)
    guard_wheel(box)


def takes_text(widget: QWidget | None) -> bool:
    editable = isinstance(widget, QComboBox) and widget.isEditable()
    return editable or takes_lines(widget) or isinstance(widget, QLineEdit | QAbstractSpinBox)


def takes_lines(widget: QWidget | None) -> bool:
    """Is Enter a part of its text?"""
    return isinstance(widget, QPlainTextEdit | QTextEdit) and not widget.isReadOnly()


def has_typing_to_undo(widget: QWidget) -> bool:
    if isinstance(widget, QPlainTextEdit | QTextEdit):
        return widget.document().isUndoAvailable()
    line = widget if isinstance(widget, QLineEdit) else widget.findChild(QLineEdit)
    return line is not None and line.isUndoAvailable()


def confirm(widget: QWidget) -> None:
    """Make the number that is being typed count, even if the field never hears that it lost the focus."""
    if isinstance(widget, QAbstractSpinBox):
        widget.interpretText()


def abandon(widget: QWidget) -> None:
    """Take back the number that is being typed."""
    if isinstance(widget, QSpinBox | QDoubleSpinBox):
        show_value(widget, widget.value())


def combo(items: Iterable[tuple[str, Any]], name: str) -> QComboBox:
    box = QComboBox()
    for label, value in items:
        box.addItem(label, value)
    box.setAccessibleName(name)
    guard_wheel(box)
    return box


def button(label: str, hint: str, clicked: Callable[[], object]) -> QPushButton:
    made = QPushButton(label, autoDefault=False)
    made.setToolTip(hint)
    made.clicked.connect(lambda: clicked())
    return made


def row(*parts: QWidget | str | None) -> QWidget:
    """Widgets side by side. A string is a label, and None is room that stretches."""
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for part in parts:
        if part is None:
            layout.addStretch()
        else:
            layout.addWidget(QLabel(part) if isinstance(part, str) else part)
    return holder


def side_by_side(*widgets: QWidget, label: QWidget | None = None) -> QWidget:
    """In equal widths, however long their texts."""
    holder = row(*filter(None, [label]), *widgets)
    layout = holder.layout()
    assert isinstance(layout, QHBoxLayout)
    for widget in widgets:
        widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout.setStretchFactor(widget, 1)
    return holder


def note(text: str = "") -> QLabel:
    label = QLabel(text, wordWrap=True)
    label.setTextFormat(Qt.TextFormat.PlainText)
    return label


def heading(text: str) -> QLabel:
    label = QLabel(text)
    font = label.font()
    font.setBold(True)
    label.setFont(font)
    label.setContentsMargins(0, 8, 0, 0)
    return label


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area


def show_value(widget: QSpinBox | QDoubleSpinBox | QSlider, value: float) -> None:
    """Set a value without it counting as the artist's edit."""
    widget.blockSignals(True)
    if isinstance(widget, QDoubleSpinBox):
        widget.setValue(value)
    else:
        widget.setValue(round(value))
    widget.blockSignals(False)


class Fold(QToolButton):
    """A heading that shows and hides some content. `opened` comes just before it is shown."""

    opened = Signal()

    def __init__(self, title: str, content: QWidget) -> None:
        super().__init__(autoRaise=True)
        self._content = content
        self.setText(title)
        self.setCheckable(True)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggled.connect(self._show)
        self._show(False)

    def _show(self, is_open: bool) -> None:
        if is_open:
            self.opened.emit()
        self.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self._content.setVisible(is_open)


class Notice(QFrame):
    """A coloured strip with a message and its buttons, made to float over the canvas."""

    def __init__(self, parent: QWidget, colour: str) -> None:
        super().__init__(parent)
        self.message = note()
        self.line = QHBoxLayout(self)
        self.line.setContentsMargins(10, 4, 6, 4)
        self.line.addWidget(self.message, 1)
        colours = QPalette()  # only the roles set here stop following the theme
        colours.setColor(QPalette.ColorRole.Window, QColor(colour))
        colours.setColor(QPalette.ColorRole.WindowText, QColor("white"))
        self.setPalette(colours)
        self.setAutoFillBackground(True)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setCursor(Qt.CursorShape.ArrowCursor)


def colour_icon(colour: str) -> QIcon:
    pixmap = QPixmap(64, 64)
    pixmap.fill(QColor(colour))
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)  # or Qt would tint it
    return icon


class Swatch(QToolButton):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setIconSize(QSize(16, 16))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName(name)
        self.setToolTip(name)

    def show_colour(self, colour: str) -> None:
        self.setIcon(colour_icon(colour))
