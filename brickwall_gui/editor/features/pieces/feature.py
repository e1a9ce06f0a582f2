"""Plugs pieces into the window."""

from functools import partial
from typing import Any

from brickwall_gui.editor.features.pieces.commands import PieceCommands, title_of
from brickwall_gui.editor.features.pieces.palette import Palette
from brickwall_gui.editor.features.pieces.panel import PiecePanel
from brickwall_gui.editor.features.pieces.picked import PICK, PLACE, Picked
from brickwall_gui.editor.features.pieces.picking import PickTool
from brickwall_gui.editor.features.pieces.placing import PlaceTool
from brickwall_gui.editor.features.pieces.sketch import Sketch
from brickwall_gui.editor.features.pieces.tracing import dropped
from brickwall_gui.editor.plugs import Context, Dock, Feature, ToolEntry
from brickwall_gui.editor.view.marks import WARNING, Marker
from brickwall_gui.wall.pieces import restyling
from brickwall_gui.wall.pieces.arranging import piece_at

_HIDDEN_BY_PIECES = ("brush", "line", "rectangle", "ellipse", "text", "eraser", "tile", "joint")


def feature(context: Context) -> Feature:
    picked = Picked(context)
    commands, panel = PieceCommands(context, picked), PiecePanel(context, picked)
    pick, place = (
        PickTool(context, picked, commands.show_menu, panel.inspect),
        PlaceTool(context, picked, panel.inspect),
    )
    picked.changed.connect(context.toolbox.selection_changed)
    picked.changed.connect(context.toolbox.marks_changed)
    context.brushes.taken_up.connect(partial(_fill_selected, context, picked))
    return Feature(
        menus={"&Pieces": commands.own()},
        overrides=commands.of_the_edit_menu(),
        tools=[ToolEntry(PICK, pick, "V", commands.buttons(), uses_paint=True), ToolEntry(PLACE, place, "A")],
        docks=[Dock("Pieces", Palette(context, place), beside="Bonds"), Dock("Piece", panel)],
        drops=[partial(dropped, context, place)],
        marks=[_CoverNotice(context).draw],
    )


def _fill_selected(context: Context, picked: Picked, chosen: dict[str, Any]) -> None:
    """A material, a bond or a kind of paint goes to the selected pieces. With none, it is for the brush."""
    brush, wall = context.brushes.now, context.session.wall
    if brush.tool != PICK:
        return
    if picked.pieces and "material" in chosen:
        picked.alter(
            "Material", [restyling.in_material(piece, brush.material.name) for piece in picked.pieces]
        )
    elif picked.pieces and (filling := restyling.filling_of(brush.paint())) is not None:
        picked.alter("Filling", [restyling.filled(wall, piece, filling) for piece in picked.pieces])
    else:
        context.brushes.set(tool="brush")


class _CoverNotice:
    """Says why a stroke does not show: the piece under the pointer lies over the painted wall."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._cell: tuple[int, int] | None = None
        context.toolbox.hovered.connect(self._follow)

    def draw(self, marker: Marker) -> None:
        brushes, wall = self._context.brushes, self._context.session.wall
        if self._cell is None or brushes.now.tool not in _HIDDEN_BY_PIECES:
            return
        point = (
            (self._cell[0] + 0.5) * wall.settings.cell_width_mm,
            (self._cell[1] + 0.5) * wall.settings.cell_height_mm,
        )
        if (place := piece_at(wall, point)) is not None:
            piece, sketch = wall.settings.pieces[place], Sketch(marker)
            sketch.outlines([piece], WARNING)
            words = f"{title_of(piece)}: paint goes behind it. V picks it."
            sketch.readout(words, point)

    def _follow(self, cell: tuple[int, int] | None) -> None:
        self._cell = cell
