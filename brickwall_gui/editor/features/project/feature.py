"""Plugs the project into the window: New, Open, Save, Resize, and the copies kept against a crash."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData

from brickwall_gui.editor.features.project.filing import Filing
from brickwall_gui.editor.features.project.recovery import Recovery
from brickwall_gui.editor.features.project.resize import ask_resize
from brickwall_gui.editor.plugs import Context, Feature
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.files import project
from brickwall_gui.wall.shapes import Point


def feature(context: Context) -> Feature:
    filing = Filing(context.parent, context.session, context.preferences, context.library)
    recovery = Recovery(context.session, context.parent)
    recovery.failed.connect(context.status.tell)

    def recover() -> None:
        if not recovery.offer(context.parent, filing.may_discard):
            context.status.tell("There is no unsaved work to recover.")

    def recent() -> list[Command]:
        return [
            Command("", str(path).replace("&", "&&"), "", partial(filing.open, path))
            for path in context.preferences.recent
        ] or [Command("", "No recent projects", "", lambda: None, enabled=lambda: False)]

    def dropped(contents: QMimeData, _point: Point) -> Callable[[], None] | None:
        path = next((Path(url.toLocalFile()) for url in contents.urls() if url.isLocalFile()), None)
        return partial(filing.open, path) if path and path.suffix.lower() == project.SUFFIX else None

    files = [
        [
            Command("new", "&New…", "Ctrl+N", filing.new, icon="new"),
            Command("open", "&Open…", "Ctrl+O", filing.open, icon="open"),
            Command("recent", "Open &Recent", "", lambda: None, entries=recent),
        ],
        [
            Command("save", "&Save", "Ctrl+S", filing.save, icon="save"),
            Command("save-as", "Save &As…", "Ctrl+Shift+S", filing.save_as),
            Command("recover", "Recover &Unsaved Work…", "", recover),
        ],
    ]
    resize = Command(
        "resize", "Re&size Canvas…", "Ctrl+Alt+C", partial(ask_resize, context.parent, context.session)
    )
    return Feature(
        menus={"&File": files, "&Wall": [[resize]]},
        drops=[dropped],
        may_close=filing.may_discard,
        closed=recovery.close,
    )
