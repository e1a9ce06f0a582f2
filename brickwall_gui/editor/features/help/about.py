"""What Brickwall is, its version, and the notices of the software that it is built on."""

from importlib.metadata import version

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLabel,
    QListWidget,
    QPlainTextEdit,
    QWidget,
)

from brickwall_gui.files.notices import notices


class About(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("About Brickwall")
        self.summary = QLabel(
            f"<h3>Brickwall {version('brickwall')}</h3>"
            "<p>Paint the bond, let a Brick Wang tile solver lay the rest, and export wall textures.</p>"
            "<p>The solver implements Derouet-Jourdan, Kaji and Mizoguchi, "
            "<i>A linear algorithm for Brick Wang tiling</i>.</p>"
            "<p>Brickwall is built on this software, each under its own licence:</p>"
        )
        texts = notices()
        self.titles, self.notice = QListWidget(), QPlainTextEdit()
        self.titles.addItems(list(texts))
        self.titles.setFixedWidth(220)
        self.titles.currentTextChanged.connect(lambda title: self.notice.setPlainText(texts[title]))
        self.titles.setCurrentRow(0)
        self.notice.setReadOnly(True)
        self.notice.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QGridLayout(self)
        layout.addWidget(self.summary, 0, 0, 1, 2)
        layout.addWidget(self.titles, 1, 0)
        layout.addWidget(self.notice, 1, 1)
        layout.addWidget(buttons, 2, 0, 1, 2)
        self.resize(920, 560)
