"""The bar above the canvas: what the tool paints, how large, and the options of the tool in use."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QFontComboBox, QHBoxLayout, QLineEdit, QSlider, QToolBar, QToolButton, QWidget

from brickwall_gui.editor.panels import fields
from brickwall_gui.editor.state.brush import LONGEST_TEXT, MAX_COURSES, BrushHolder

_SLIDER_COURSES = 48


class BrushBar(QToolBar):
    def __init__(
        self, brushes: BrushHolder, actions: dict[str, QAction], options: dict[str, QWidget], tipped: set[str]
    ) -> None:
        """`options` go by tool name; `tipped` names the tools to which the brush's size applies."""
        super().__init__("Brush")
        self._brushes, self._tipped = brushes, tipped
        self._tool = ""
        self._modes: list[QToolButton] = []
        self._fonts: QFontComboBox | None = None
        self.addWidget(fields.row(" Paint "))
        for name, action in actions.items():
            if name.startswith("mode-"):
                self.addAction(action)
                button = self.widgetForAction(action)
                assert isinstance(button, QToolButton)
                self._modes.append(button)
            if name == "mode-hole":
                actions["toothed"].setIconText("Toothed")
                self.addAction(actions["toothed"])
        self.addSeparator()
        self.addActions([actions["mirror-x"], actions["mirror-y"]])
        self.addSeparator()

        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(1, _SLIDER_COURSES)
        self.slider.setFixedWidth(120)
        self.slider.setAccessibleName("Brush size")
        self.courses = fields.spin(1, MAX_COURSES, 1, "Brush size", " courses")
        self.word = QLineEdit(maxLength=LONGEST_TEXT)
        self.word.setAccessibleName("Text")
        self.word.setFixedWidth(140)
        self.text_courses = fields.spin(1, MAX_COURSES, 1, "Letter height", " courses")
        self._text_row = fields.row(" Text", self.word, self.text_courses)
        self._size_part = self.addWidget(fields.row(" Size", self.slider, self.courses, None))
        self._options = {
            tool: self.addWidget(widget) for tool, widget in {"text": self._text_row, **options}.items()
        }
        self.insertActions(self._size_part, [actions["round"], actions["square"]])

        for field in (self.slider, self.courses):
            field.valueChanged.connect(lambda courses: brushes.set(courses=courses))
        self.text_courses.valueChanged.connect(lambda courses: brushes.set(text_courses=courses))
        self.word.textEdited.connect(lambda text: brushes.set(text=text))
        brushes.changed.connect(self._refresh)
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _fit(self) -> None:
        """On a narrow screen the paints give up their names, so that no field falls off the bar."""
        layout = self.layout()
        assert layout
        for style in (Qt.ToolButtonStyle.ToolButtonTextBesideIcon, Qt.ToolButtonStyle.ToolButtonIconOnly):
            for button in self._modes:
                button.setToolButtonStyle(style)
            layout.invalidate()
            if layout.sizeHint().width() <= self.width():
                break

    def _show_options(self, tool: str) -> None:
        self._tool = tool
        if tool == "text" and self._fonts is None:
            self._add_fonts()
        self._size_part.setVisible(tool not in self._options)
        self._size_part.setEnabled(tool in self._tipped)
        for name, part in self._options.items():
            part.setVisible(name == tool)
        self._fit()

    def _refresh(self) -> None:
        brush = self._brushes.now
        if brush.tool != self._tool:
            self._show_options(brush.tool)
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
