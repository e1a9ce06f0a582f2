"""The bar above the canvas: what the tool paints, how large, and the text tool's word."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFontComboBox, QHBoxLayout, QLineEdit, QSlider, QToolBar, QToolButton

from brickwall_gui.editor.panels import fields
from brickwall_gui.editor.state.brush import MAX_COURSES, BrushHolder

_SLIDER_COURSES = 48
_LONGEST_WORD = 60


class BrushBar(QToolBar):
    def __init__(self, brushes: BrushHolder, actions: dict[str, QAction]) -> None:
        super().__init__("Brush")
        self._brushes = brushes
        self._fonts: QFontComboBox | None = None
        self.addWidget(fields.row(" Paint "))
        for name, action in actions.items():
            if name.startswith("mode-"):
                self.addAction(action)
                button = self.widgetForAction(action)
                assert isinstance(button, QToolButton)
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.addSeparator()
        self.addActions([actions["mirror-x"], actions["mirror-y"]])
        self.addSeparator()

        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(1, _SLIDER_COURSES)
        self.slider.setFixedWidth(120)
        self.slider.setAccessibleName("Brush size")
        self.courses = fields.spin(1, MAX_COURSES, 1, "Brush size", " courses")
        self.word = QLineEdit(maxLength=_LONGEST_WORD)
        self.word.setAccessibleName("Text")
        self.word.setFixedWidth(140)
        self.text_courses = fields.spin(1, MAX_COURSES, 1, "Letter height", " courses")
        self._text_row = fields.row(" Text", self.word, self.text_courses)
        self._size_part = self.addWidget(fields.row(" Size", self.slider, self.courses, None))
        self._text_part = self.addWidget(self._text_row)
        self.insertActions(self._size_part, [actions["round"], actions["square"]])

        for field in (self.slider, self.courses):
            field.valueChanged.connect(lambda courses: brushes.set(courses=courses))
        self.text_courses.valueChanged.connect(lambda courses: brushes.set(text_courses=courses))
        self.word.textEdited.connect(lambda text: brushes.set(text=text))
        brushes.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        brush = self._brushes.now
        lettering = brush.tool == "text"
        if lettering and self._fonts is None:
            self._add_fonts()
        self._size_part.setVisible(not lettering)
        self._size_part.setEnabled(brush.tool in ("brush", "line"))
        self._text_part.setVisible(lettering)
        for field, value in ((self.slider, brush.courses), (self.courses, brush.courses)):
            fields.show_value(field, value)
        fields.show_value(self.text_courses, brush.text_courses)
        if self.word.text() != brush.text:
            self.word.setText(brush.text)

    def _add_fonts(self) -> None:
        """Only on first use: listing the system's fonts would slow every start."""
        self._fonts = QFontComboBox()
        self._fonts.setAccessibleName("Font")
        self._fonts.setFixedWidth(150)
        self._fonts.currentFontChanged.connect(lambda font: self._brushes.set(font=font.family()))
        layout = self._text_row.layout()
        assert isinstance(layout, QHBoxLayout)
        layout.addWidget(self._fonts)
        layout.addStretch()
