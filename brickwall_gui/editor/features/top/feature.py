"""Plugs the top edge into the window: its tool, the ready shapes, the chimney and the coping."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox

from brickwall_gui.editor.features.top.tool import TOP, TopTool
from brickwall_gui.editor.plugs import Context, Feature, ToolEntry
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.wall.change import Draft
from brickwall_gui.wall.model import Wall
from brickwall_gui.wall.pieces import arranging, presets
from brickwall_gui.wall.pieces.placing import set_pieces
from brickwall_gui.wall.top.edits import set_top
from brickwall_gui.wall.top.line import Line
from brickwall_gui.wall.top.shapes import SHAPES


def feature(context: Context) -> Feature:
    session, tool = context.session, TopTool(context.bench)

    def take_shape(title: str, shape: Callable[[Wall], Line]) -> None:
        session.apply(title, lambda draft: set_top(draft, shape(draft.wall)))
        context.brushes.set(tool=TOP)

    def take_chimney() -> None:
        context.brushes.set(tool=TOP)
        tool.placing_chimney = True
        context.status.hint(tool.advice)
        show_chimney()

    def show_chimney() -> None:
        buttons[-1].setChecked(tool.placing_chimney)

    ready = [
        Command(f"top-{title.lower().replace(' ', '-')}", title, "", partial(take_shape, title, shape))
        for title, shape in SHAPES.items()
    ]
    chimney = Command("chimney", "Chimney", "", take_chimney, hint="A stack of the wall’s own masonry")
    coping = Command(
        "coping",
        "Coping",
        "",
        lambda: session.apply("Coping", partial(_toggle_coping, context)),
        hint="Stones that follow the top edge",
        checked=lambda: _has_coping(session.wall),
    )
    buttons = [
        fields.button(each.label, each.hint, partial(context.run, each.name)) for each in (*ready, chimney)
    ]
    buttons[-1].setCheckable(True)  # it stays down while it waits for the click
    for signal in (context.toolbox.marks_changed, context.canvas.tool_acted):
        signal.connect(show_chimney)
    tick = QCheckBox(coping.label)
    tick.setToolTip(coping.hint)
    tick.clicked.connect(lambda: context.run(coping.name))
    session.state_changed.connect(lambda: tick.setChecked(_has_coping(session.wall)))
    tick.setChecked(_has_coping(session.wall))
    return Feature(
        menus={"&Wall/&Top Edge": [ready, [chimney, coping]]},
        tools=[ToolEntry(TOP, tool, "Shift+T", fields.row(*buttons, tick))],
    )


def _has_coping(wall: Wall) -> bool:
    return any(piece.shape == "coping" for piece in wall.settings.pieces)


def _toggle_coping(context: Context, draft: Draft) -> None:
    wall, pieces = draft.wall, draft.wall.settings.pieces
    if _has_coping(wall):
        set_pieces(draft, (piece for piece in pieces if piece.shape != "coping"))
        return
    preset = next(each for each in presets.builtin_presets().values() if each.place == "top")
    new = arranging.with_own_seeds(
        [presets.in_box(preset, wall, presets.usual_box(preset, wall, (0, 0)))], pieces
    )
    place = presets.place_in_order(preset, wall)
    set_pieces(draft, (*pieces[:place], *new, *pieces[place:]), context.picked.pieces.materials.values())
