"""Plugs masonry into the window: the panels of bonds, materials and the wall, and the edits of cells."""

from functools import partial

from brickwall_gui.editor.features.masonry.bonds import BondPanel
from brickwall_gui.editor.features.masonry.conflicts import ConflictBar
from brickwall_gui.editor.features.masonry.editing import Editing
from brickwall_gui.editor.features.masonry.materials import MaterialPanel
from brickwall_gui.editor.features.masonry.wall import WallPanel
from brickwall_gui.editor.plugs import Context, Dock, Feature
from brickwall_gui.editor.widgets import fields
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.wall.paint import Mode


def feature(context: Context) -> Feature:
    session, brushes, library, units = context.session, context.brushes, context.library, context.units
    editing, conflicts = Editing(context), ConflictBar(session, context.canvas)
    bonds, materials = BondPanel(session, brushes, library), MaterialPanel(session, brushes, library, units)
    correct = materials.menu.addAction("Correct Scanned Stones…", lambda: context.run("correct-stones"))
    materials.menu.aboutToShow.connect(lambda: correct.setVisible(materials.material.scan is not None))
    wall = WallPanel(context, editing.reroll_wall)
    scrolled_wall = fields.scrolling(wall)
    bonds.setFocusProxy(bonds.gallery)
    materials.setFocusProxy(materials.gallery)
    scrolled_wall.setFocusProxy(wall.sliders["coursing"].slider)
    context.toolbox.hovered.connect(bonds.tiles.show_cell)
    hint = "Lay the automatic bricks afresh: in the selection, or else everywhere"
    reroll = Command("reroll", "&Re-roll", "R", editing.reroll, icon="reroll", hint=hint)
    fix = Command(
        "fix", "&Fix Conflicts", "Ctrl+K", conflicts.fix.click, enabled=lambda: not conflicts.isHidden()
    )
    return Feature(
        menus={
            "&File": [[Command("mask", "&Import Mask…", "Ctrl+I", editing.choose_mask)]],
            "&Edit": _edit_menu(context, editing),
            "&Tools/In &Hand": [[_whole_wall(context, materials)]],
            "&Tools/&Options": [[Command("next-tile", "Next Tile That Fits", "N", bonds.tiles.choose_next)]],
            "&Wall": [[reroll, fix]],
        },
        docks=[
            Dock("Bonds", bonds, "F6", beside="Bonds"),
            Dock("Materials", materials, "F7"),
            Dock("Wall", scrolled_wall, "F8"),
        ],
        bars=[conflicts],
        drops=[lambda contents, _point: editing.dropped(contents)],
    )


def _edit_menu(context: Context, editing: Editing) -> list[list[Command]]:
    toolbox = context.toolbox

    def paste() -> None:
        if not editing.paste():
            context.status.tell("The clipboard holds no selection or picture.")
        elif toolbox.pasting:
            context.status.tell("Click to place what you pasted. Esc cancels.")

    on_selection = partial(Command, enabled=lambda: toolbox.selection)
    return [
        [
            on_selection("cut", "Cu&t", "Ctrl+X", editing.cut),
            on_selection("copy", "&Copy", "Ctrl+C", editing.copy),
            Command("paste", "&Paste", "Ctrl+V", paste, hint="A copied selection, or a picture as a mask"),
            on_selection("erase", "&Erase", "Del Backspace", editing.erase),
            on_selection("fill", "&Fill with What Is in Hand", "Shift+Backspace", editing.fill),
        ],
        [
            Command("select-all", "Select &All", "Ctrl+A", editing.select_all),
            on_selection("deselect", "&Deselect", "Ctrl+D Ctrl+Shift+A", lambda: toolbox.select(None)),
        ],
        [
            on_selection("save-bond", "Save Selection as &Bond…", "Ctrl+B", editing.save_pattern),
            Command("add-bond", "Add Bond from Fi&le…", "", editing.add_pattern),
            Command("delete-bond", "Delete Chosen B&ond…", "", editing.delete_pattern),
        ],
    ]


def _whole_wall(context: Context, materials: MaterialPanel) -> Command:
    brushes = context.brushes

    def use() -> None:
        brush, wall = brushes.now, context.session.wall
        if brush.coating:
            context.toolbox.select(None)
            context.toolbox.coat((0, 0, wall.width, wall.height))
        else:
            materials.use_everywhere(brush.mode, brush.bond)

    return Command(
        "everywhere",
        "Use on whole wall",
        "",
        use,
        hint="Lay what is in hand everywhere but in holes. Recolour keeps the joints",
        enabled=lambda: brushes.now.coating or brushes.now.mode in (Mode.AUTOMATIC, Mode.HAND, Mode.RECOLOUR),
    )
