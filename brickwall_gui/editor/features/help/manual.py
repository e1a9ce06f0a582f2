"""The pages of docs/, beside a list of their titles. They ship with the app and need no network."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextBlock, QTextCharFormat, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from brickwall_gui.resources import DOCS

_FIRST = (
    "guide",
    "editor",
    "pieces",
    "materials",
    "coats",
    "scans",
    "solid",
    "export",
    "install",
    "command-line",
    "recipes",
    "format",
)
_PICTURE_WIDTH = 680
_CELL_PADDING = 10  # both sides together, with the table's lines


class _Page(QTextBrowser):
    """Qt's Markdown gives headings no anchors, and lets pictures overflow their cells. This mends both."""

    def doSetSource(
        self, name: QUrl | str, kind: QTextDocument.ResourceType = QTextDocument.ResourceType.UnknownResource
    ) -> None:
        super().doSetSource(name, kind)
        block = self.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel():
                _name_heading(block)
            _fit_picture_to_cell(block)
            block = block.next()
        # Qt lays long pages out in steps, and an edit between two leaves paragraphs out.
        self.document().markContentsDirty(0, self.document().characterCount())
        self.scrollToAnchor(QUrl(name).fragment())

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture = QImage(str(DOCS / "images" / QUrl(name).fileName()))
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        width = min(picture.width(), round(_PICTURE_WIDTH * self.devicePixelRatioF()))
        return picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Brickwall manual")
        order = {name: place for place, name in enumerate(_FIRST)}
        self._paths = sorted(
            DOCS.glob("*.md"), key=lambda path: (order.get(path.stem, len(order)), path.stem)
        )
        self.titles, self.page = QListWidget(), _Page()
        self.titles.addItems([_title(path) for path in self._paths])
        self.titles.setFixedWidth(190)
        self.page.setOpenExternalLinks(True)
        self.page.document().setDocumentMargin(16)
        layout = QHBoxLayout(self)
        layout.addWidget(self.titles)
        layout.addWidget(self.page)
        self.titles.currentRowChanged.connect(self._turn_to)
        self.page.sourceChanged.connect(self._follow)
        self.titles.setCurrentRow(0)
        self.resize(980, 680)

    def bring_up(self) -> None:
        self.show()
        self.raise_()
        self.activateWindow()

    def _turn_to(self, row: int) -> None:
        if self.page.source().fileName() != self._paths[row].name:
            self.page.setSource(QUrl.fromLocalFile(self._paths[row]))

    def _follow(self, source: QUrl) -> None:
        names = [path.name for path in self._paths]
        if source.fileName() in names:
            self.titles.setCurrentRow(names.index(source.fileName()))


def _first_character(block: QTextBlock) -> QTextCursor:
    cursor = QTextCursor(block)
    cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
    return cursor


def _name_heading(block: QTextBlock) -> None:
    """As GitHub does, so that one link serves both."""
    anchor = QTextCharFormat()
    anchor.setAnchor(True)
    anchor.setAnchorNames([re.sub(r"[^\w -]", "", block.text()).lower().replace(" ", "-")])
    _first_character(block).mergeCharFormat(anchor)


def _fit_picture_to_cell(block: QTextBlock) -> None:
    table, cursor = QTextCursor(block).currentTable(), _first_character(block)
    if table and block.text() and cursor.charFormat().isImageFormat():
        picture = cursor.charFormat().toImageFormat()
        picture.setWidth(_PICTURE_WIDTH / table.columns() - _CELL_PADDING)
        cursor.setCharFormat(picture)


def _title(path: Path) -> str:
    return path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
