"""Choosing or dropping the picture that the picture tool places."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData

from brickwall_gui.editor.plugs import Context, Feature
from brickwall_gui.editor.state.brush import PICK, NamedPicture
from brickwall_gui.editor.view.input import Pointer
from brickwall_gui.editor.widgets import prompts
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.editor.widgets.paths import from_qt, spell
from brickwall_gui.editor.widgets.progress import wait_for
from brickwall_gui.wall.shapes import Point

_LONGEST_NAME = 60


def feature(context: Context) -> Feature:
    brushes = context.brushes

    def take_tool() -> None:
        if brushes.now.picture or _choose(context):
            brushes.set(tool="picture")

    def mosaic() -> None:
        if _choose(context):
            brushes.set(picture_use="colours")
            brushes.take_up_coat("mosaic")

    hint = "A picture colours whole bricks"
    return Feature(
        menus={
            "&Wall": [[Command("mosaic", "&Mosaic from Picture…", "", mosaic, hint=hint)]],
            "&Tools/&Options": [
                [Command("choose-picture", "Choose Picture…", "", partial(_choose, context))]
            ],
        },
        overrides=[Command("tool-picture", "", "", take_tool)],
        drops=[partial(_dropped, context)],
    )


def _choose(context: Context) -> bool:
    path = prompts.choose_image(
        context.parent,
        "Picture to place",
        context.preferences.folder_of("picture-folder", context.session.path),
    )
    return path is not None and _take_up(context, path)


def _dropped(context: Context, contents: QMimeData, point: Point) -> Callable[[], None] | None:
    """A picture is placed where it is dropped, unless the artist is painting cells: then it is a mask."""
    files, brush = (
        [from_qt(url.toLocalFile()) for url in contents.urls() if url.isLocalFile()],
        context.brushes.now,
    )
    among_pieces = brush.tool in (PICK, "piece")
    if not files or (brush.keeps_to_cells and brush.tool != "picture" and not among_pieces):
        return None
    from brickwall_gui.files.images import SUFFIXES

    def place() -> None:
        if _take_up(context, files[0]):
            context.brushes.set(exact=brush.exact or (among_pieces and not brush.coating))
            context.toolbox.press(Pointer(point))
            context.toolbox.release()
            context.brushes.set(exact=brush.exact)

    return place if files[0].suffix.lower().removeprefix(".") in SUFFIXES else None


def _take_up(context: Context, path: Path) -> bool:
    from brickwall_gui.files.coat_pictures import in_own_colours, read_coat_picture

    with prompts.reporting(context.parent):
        picture = wait_for(
            context.parent, "Reading the picture…", lambda: in_own_colours(read_coat_picture(path))
        )
        name = path.stem.encode(errors="replace").decode()[:_LONGEST_NAME] or "Picture"
        context.preferences.set("picture-folder", spell(path.parent))
        context.brushes.set(tool="picture", picture=NamedPicture(name, picture))
        return True
    return False
