"""Plugs pieces into the window: the palette of ready ones, and their part of the inspector."""

from functools import partial

from msgspec.structs import replace

from brickwall_gui.editor.features.pieces.form import PieceForm
from brickwall_gui.editor.features.pieces.hidden import HiddenBar
from brickwall_gui.editor.features.pieces.palette import Palette
from brickwall_gui.editor.features.pieces.placing import PLACE, PlaceTool
from brickwall_gui.editor.plugs import Context, Dock, Feature, ToolEntry
from brickwall_gui.editor.state.brush import new_seed
from brickwall_gui.editor.state.picked import Picked, Ref
from brickwall_gui.editor.tools.overlay import Overlay
from brickwall_gui.editor.view.marks import WARNING, Marker
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.wall.pieces.arranging import piece_at

_HIDDEN_BY_PIECES = ("brush", "eraser", "line", "rectangle", "ellipse", "polygon", "text", "picture", "tile")


def feature(context: Context) -> Feature:
    picked, place = context.picked, PlaceTool(context.bench)
    palette = Palette(context, place)
    reroll = Command(
        "reroll-stones",
        "Re-roll &Stones",
        "",
        partial(_reroll, picked),
        enabled=lambda: picked.of(picked.pieces),
    )
    return Feature(
        menus={"&Arrange": [[reroll]]},
        tools=[ToolEntry(PLACE, place, "A", palette.chooser)],
        docks=[Dock("Pieces", palette, "Shift+A", beside="Bonds")],
        forms={picked.pieces: partial(PieceForm, context)},
        marks=[_CoverNotice(context).draw],
        bars=[HiddenBar(context)],
    )


def _reroll(picked: Picked) -> None:
    afresh = picked.altered(picked.pieces, lambda piece: replace(piece, seed=new_seed(), tiling=None))
    picked.alter("Re-roll piece", afresh)


class _CoverNotice:
    """Says why a stroke does not show: the piece under the pointer lies over the painted wall."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._cell: tuple[int, int] | None = None
        context.toolbox.hovered.connect(self._follow)

    def draw(self, marker: Marker) -> None:
        brush, wall, picked = self._context.brushes.now, self._context.session.wall, self._context.picked
        hidden = brush.tool == "joint" or (brush.tool in _HIDDEN_BY_PIECES and brush.keeps_to_cells)
        if self._cell is None or not hidden:
            return
        point = (
            (self._cell[0] + 0.5) * wall.settings.cell_width_mm,
            (self._cell[1] + 0.5) * wall.settings.cell_height_mm,
        )
        if (place := piece_at(wall, point)) is not None:
            ref, overlay = Ref(picked.pieces, place), Overlay(marker)
            overlay.outlines([ref], WARNING)
            overlay.readout(f"{picked.title(ref)}: paint goes behind it. V picks it.", point)

    def _follow(self, cell: tuple[int, int] | None) -> None:
        self._cell = cell
