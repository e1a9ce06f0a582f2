"""The Help menu: the manual in a window of its own, and About."""

from functools import cache

from brickwall_gui.editor.features.help.manual import Manual
from brickwall_gui.editor.plugs import Context, Feature
from brickwall_gui.editor.widgets.command import Command


def feature(context: Context) -> Feature:
    manual = cache(lambda: Manual(context.parent))

    def about() -> None:
        from brickwall_gui.editor.features.help.about import About  # package metadata is slow to import

        dialog = About(context.parent)
        dialog.exec()
        dialog.deleteLater()

    commands = [
        Command("manual", "&Manual", "Shift+F1", lambda: manual().bring_up()),
        Command("about", "&About Brickwall", "", about),
    ]
    return Feature(menus={"&Help": [commands]})
