"""Help > Shortcuts."""

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from brickwall_gui.editor.widgets import prompts

_GESTURES = (
    ("Erase", "Right button, or the pen’s eraser end"),
    ("Pan", "Space+drag, middle button, two fingers or arrow keys"),
    ("Zoom at the pointer", "Wheel or pinch"),
    ("Eyedropper while painting", "Ctrl+click"),
    ("Leave a field for the canvas", "Enter keeps its value, Esc does not"),
    ("Cancel the gesture, or deselect", "Esc"),
)


def show_shortcuts(parent: QWidget, shortcuts: list[tuple[str, str]]) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Shortcuts")
    dialog.resize(540, 560)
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
    close.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(table)
    layout.addWidget(close)
    prompts.run(dialog)
