"""Outlines for pieces from SVG drawings and pictures."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData

from brickwall_gui.editor.features.pieces.picked import PICK, PLACE
from brickwall_gui.editor.features.pieces.placing import PlaceTool
from brickwall_gui.editor.plugs import Context
from brickwall_gui.editor.view.input import Pointer
from brickwall_gui.editor.widgets import prompts
from brickwall_gui.editor.widgets.paths import from_qt
from brickwall_gui.editor.widgets.progress import wait_for
from brickwall_gui.wall.pieces.presets import traced_preset
from brickwall_gui.wall.shapes import Point


def choose_outline(context: Context, tool: PlaceTool) -> None:
    if path := prompts.choose_image(context.parent, "Outline for a piece", ""):
        _take_up(context, tool, path)


def dropped(
    context: Context, tool: PlaceTool, contents: QMimeData, point: Point
) -> Callable[[], None] | None:
    """A picture that is dropped while a tool for pieces is in hand becomes a piece there, not a mask."""
    files = [from_qt(url.toLocalFile()) for url in contents.urls() if url.isLocalFile()]
    if context.brushes.now.tool not in (PICK, PLACE) or not files:
        return None
    from brickwall_gui.files.images import SUFFIXES

    def place() -> None:
        if _take_up(context, tool, files[0]):
            context.toolbox.press(Pointer(point))
            context.toolbox.release()

    return place if files[0].suffix.lower().removeprefix(".") in SUFFIXES else None


def _take_up(context: Context, tool: PlaceTool, path: Path) -> bool:
    from brickwall_gui.files.contours import read_contours

    with prompts.reporting(context.parent):
        traced = wait_for(context.parent, "Tracing the outline…", partial(read_contours, path))
        name = path.stem.encode(errors="replace").decode()
        tool.take_up(traced_preset(name, traced.contours, traced.aspect))
        return True
    return False
