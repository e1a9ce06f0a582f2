"""Help > Shortcuts."""

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

_GESTURES = (
    ("Erase", "Right button"),
    ("Pan", "Space+drag, middle button or arrow keys"),
    ("Zoom at the pointer", "Wheel"),
    ("Eyedropper while painting", "Ctrl+click"),
    ("Cancel the gesture, or deselect", "Esc"),
)


class ShortcutDialog(QDialog):
    def __init__(self, parent: QWidget, shortcuts: list[tuple[str, str]]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Shortcuts")
        self.resize(540, 560)
        table = QTreeWidget()
        table.setRootIsDecorated(False)
        table.setHeaderLabels(["Command", "Keys"])
        native = QKeySequence.SequenceFormat.NativeText
        keyed = [
            (label, " or ".join(QKeySequence(k).toString(native) for k in keys.split()))
            for label, keys in shortcuts
        ]
        table.addTopLevelItems([QTreeWidgetItem(list(entry)) for entry in (*_GESTURES, *keyed)])
        table.resizeColumnToContents(0)
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(table)
        layout.addWidget(close)
