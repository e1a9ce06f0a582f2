"""Plugs exporting into the window."""

from functools import partial

from brickwall_gui.editor.plugs import Context, Feature
from brickwall_gui.editor.widgets.command import Command


def feature(context: Context) -> Feature:
    def send(*, again: bool) -> None:
        from brickwall_gui.editor.features.export.exporting import export  # slow to import, with its writers

        if news := export(context.parent, context.session, context.preferences, again=again):
            context.status.tell(news)

    def install_addon() -> None:
        from brickwall_gui.editor.features.export.blender import offer_addon

        if news := offer_addon(context.parent, context.preferences.folder_beside(context.session.path)):
            context.status.tell(news)

    commands = [
        Command("export", "&Export…", "Ctrl+E", partial(send, again=False), icon="export"),
        Command("export-again", "Export A&gain", "F5", partial(send, again=True)),
        Command("blender-addon", "Install &Blender Add-on…", "", install_addon),
    ]
    return Feature(menus={"&File": [commands]})
