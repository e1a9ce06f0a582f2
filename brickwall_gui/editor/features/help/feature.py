"""The Help menu: the manual in a window of its own, and the version."""

from functools import cache

from PySide6 import __version__ as qt_version
from PySide6.QtWidgets import QMessageBox

from brickwall_gui.editor.features.help.manual import Manual
from brickwall_gui.editor.plugs import Context, Feature
from brickwall_gui.editor.widgets.command import Command


def feature(context: Context) -> Feature:
    manual = cache(lambda: Manual(context.parent))

    def about() -> None:
        from importlib.metadata import version  # slow to import

        QMessageBox.about(
            context.parent,
            "About Brickwall",
            f"<h3>Brickwall {version('brickwall')}</h3>"
            "<p>Paint the bond, let a Brick Wang tile solver lay the rest, and export wall textures.</p>"
            "<p>The solver implements Derouet-Jourdan, Kaji and Mizoguchi, "
            "<i>A linear algorithm for Brick Wang tiling</i>.</p>"
            f"<p>Built on Qt for Python {qt_version}.</p>",
        )

    commands = [
        Command("manual", "&Manual", "Shift+F1", lambda: manual().bring_up()),
        Command("about", "&About Brickwall", "", about),
    ]
    return Feature(menus={"&Help": [commands]})
