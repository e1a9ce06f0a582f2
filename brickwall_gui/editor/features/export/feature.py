"""Plugs exporting into the window."""

from functools import partial

from brickwall_gui.editor.plugs import Context, Feature
from brickwall_gui.editor.widgets.command import Command


def feature(context: Context) -> Feature:
    def send(*, again: bool) -> None:
        from brickwall_gui.editor.features.export.exporting import export  # slow to import, with its writers

        if news := export(context.parent, context.session, context.preferences, again=again):
            context.status.tell(news)

    commands = [
        Command("export", "&Export…", "Ctrl+E", partial(send, again=False), icon="export"),
        Command("export-again", "Export A&gain", "F5", partial(send, again=True)),
    ]
    return Feature(menus={"&File": [commands]})
