"""The bar above the canvas: what the tool paints, how large, and the options of the tool in use."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFontComboBox, QHBoxLayout, QLineEdit, QToolBar, QWidget

from brickwall_gui.editor.chrome.bars import Chrome, bar_button
from brickwall_gui.editor.state.brush import LONGEST_TEXT, MAX_COURSES, BrushHolder
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.slider import Slider
from brickwall_gui.wall.paint import Mode

_USUAL_PAINTS = ("mode-automatic", "mode-bond", "mode-hole", "mode-recolour")
_RARE = ("mode-reroll", "mode-freeze", "toothed", "square", "mirror-y")
_SLIDER_COURSES = 48


class BrushBar(QToolBar):
    def __init__(
        self, brushes: BrushHolder, chrome: Chrome, options: dict[str, QWidget], tipped: set[str]
    ) -> None:
        """`options` go by tool name; `tipped` names the tools to which the brush's size applies."""
        super().__init__("Brush")
        self._brushes, self._tipped = brushes, tipped
        self._shown: object = None
        self._fonts: QFontComboBox | None = None
        self._paints = [bar_button(chrome.actions[name]) for name in _USUAL_PAINTS]
        self._paint_row = fields.row("Paint", *self._paints)
        self._paint_part = self.addWidget(self._paint_row)
        chrome.actions["toothed"].setIconText("Toothed")
        self._toothed_part = self.addWidget(bar_button(chrome.actions["toothed"]))
        self.addAction(chrome.actions["mirror-x"])
        chrome.add_more(self, _RARE, "More paints, and the brush’s shape")
        self.addSeparator()

        self.slider = Slider()
        self.slider.setRange(1, _SLIDER_COURSES)
        self.slider.setFixedWidth(100)
        self.slider.setAccessibleName("Brush size")
        self.courses = fields.spin(1, MAX_COURSES, 1, "Brush size", " courses")
        self.word = QLineEdit(maxLength=LONGEST_TEXT)
        self.word.setAccessibleName("Text")
        self.word.setFixedWidth(140)
        self.text_courses = fields.spin(1, MAX_COURSES, 1, "Letter height", " courses")
        self._text_row = fields.row(" Text", self.word, self.text_courses)
        self._size_part = self.addWidget(fields.row(" Size", self.slider, self.courses, None))
        # Each in a holder, or the bar would enable options that have disabled themselves.
        self._options = {
            tool: self.addWidget(fields.row(widget))
            for tool, widget in {"text": self._text_row, **options}.items()
        }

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
            for button in self._paints:
                button.setToolButtonStyle(style)
            self._paint_row.adjustSize()
            layout.invalidate()
            if layout.sizeHint().width() <= self.width():
                break

    def _show_options(self, tool: str, mode: Mode) -> None:
        """Only what has an effect on this tool is shown."""
        if tool == "text" and self._fonts is None:
            self._add_fonts()
        paints = tool in self._brushes.painting_tools or tool not in self._options
        self._paint_part.setVisible(paints)
        self._toothed_part.setVisible(tool == "eraser" or (paints and mode is Mode.HOLE))
        self._size_part.setVisible(tool in self._tipped and tool not in self._options)
        for name, part in self._options.items():
            part.setVisible(name == tool)
        self._fit()

    def _refresh(self) -> None:
        brush = self._brushes.now
        if self._shown != (shown := (brush.tool, brush.mode, brush.square, brush.mirror_y)):
            self._shown = shown
            self._show_options(brush.tool, brush.mode)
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
