"""A slider that can be dragged from anywhere on its track, where Qt's own moves one page and stops."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QSlider, QStyle, QStyleOptionSlider


class Slider(QSlider):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.buttons() == Qt.MouseButton.LeftButton and not self._is_on_handle(event):
            self.setSliderDown(True)  # the jump is part of the drag, and of its undo step
            middle, place = Qt.MouseButton.MiddleButton, event.position()  # with which Fusion does jump
            event = QMouseEvent(
                event.type(), place, event.globalPosition(), middle, middle, event.modifiers()
            )
        super().mousePressEvent(event)

    def _is_on_handle(self, event: QMouseEvent) -> bool:
        option = QStyleOptionSlider()
        self.initStyleOption(option)
        place = event.position().toPoint()
        hit = self.style().hitTestComplexControl(QStyle.ComplexControl.CC_Slider, option, place, self)
        return hit == QStyle.SubControl.SC_SliderHandle
