"""Every command of the editor in one table, from which menus, toolbars and the shortcut list are made."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import TYPE_CHECKING

from brickwall_gui.editor.chrome.theme import THEMES
from brickwall_gui.editor.tools.toolbox import TOOLS
from brickwall_gui.editor.view.canvas import ZOOM_STEP
from brickwall_gui.editor.view.compose import VIEWS
from brickwall_gui.wall.paint import Mode

if TYPE_CHECKING:
    from brickwall_gui.editor.window import Window

MODES = {  # by icon name
    "automatic": (Mode.AUTOMATIC, "Automatic", "Wall whose bricks the solver lays"),
    "bond": (Mode.HAND, "Bond", "The regular pattern chosen under Bonds"),
    "hole": (Mode.HOLE, "Hole", "No wall: transparent in the export"),
    "recolour": (Mode.RECOLOUR, "Recolour", "Change the material and keep every joint"),
    "reroll": (Mode.REROLL, "Re-roll", "Lay the automatic bricks under the brush afresh"),
    "freeze": (Mode.FREEZE, "Freeze", "Keep the bricks under the brush as they are, as if laid by hand"),
}


@dataclass(frozen=True)
class Command:
    name: str
    label: str
    keys: str  # alternatives are separated by spaces
    run: Callable[[], object]
    _: KW_ONLY
    icon: str = ""
    hint: str = ""
    enabled: Callable[[], object] | None = None
    checked: Callable[[], bool] | None = None
    mid_stroke: bool = False  # may run without ending the gesture under way


# A menu is a list of groups, with a line between them. "A/B" is a submenu.
Menus = dict[str, list[list[Command]]]


def menus(window: "Window") -> Menus:
    return {
        "&File": _file(window),
        "&Edit": _edit(window),
        "&Tools": _tools(window),
        "&Wall": _wall(window),
        "&View": _view(window),
        "&View/&Show": [[_show(window, view, number) for number, view in enumerate(VIEWS, 1)]],
        "&View/&Theme": [[_theme(window, name) for name in THEMES]],
        "&Help": [[Command("shortcuts", "&Shortcuts", "F1", window.show_shortcuts)]],
    }


def _file(window: "Window") -> list[list[Command]]:
    return [
        [
            Command("new", "&New…", "Ctrl+N", lambda: window.filing.new(), icon="new"),
            Command("open", "&Open…", "Ctrl+O", lambda: window.filing.open(), icon="open"),
        ],
        [
            Command("save", "&Save", "Ctrl+S", lambda: window.filing.save(), icon="save"),
            Command("save-as", "Save &As…", "Ctrl+Shift+S", lambda: window.filing.save_as()),
            Command("recover", "Recover &Unsaved Work…", "", window.recover),
        ],
        [
            Command("mask", "&Import Mask…", "Ctrl+I", lambda: window.editing.choose_mask(), icon="mask"),
            Command("export", "&Export…", "Ctrl+E", partial(window.export, again=False), icon="export"),
            Command("export-again", "Export A&gain", "F5", partial(window.export, again=True)),
        ],
        [Command("quit", "&Quit", "Ctrl+Q", window.close)],
    ]


def _edit(window: "Window") -> list[list[Command]]:
    session, toolbox = window.session, window.toolbox
    on_selection = partial(Command, enabled=lambda: toolbox.selection)
    return [
        [
            Command(
                "undo",
                "&Undo",
                "Ctrl+Z",
                session.undo,
                icon="undo",
                enabled=lambda: session.document.undo_label or session.busy,
            ),
            Command(
                "redo",
                "&Redo",
                "Ctrl+Shift+Z Ctrl+Y",
                session.redo,
                icon="redo",
                enabled=lambda: session.document.redo_label,
            ),
        ],
        [
            on_selection("cut", "Cu&t", "Ctrl+X", lambda: window.editing.cut()),
            on_selection("copy", "&Copy", "Ctrl+C", lambda: window.editing.copy()),
            Command(
                "paste", "&Paste", "Ctrl+V", window.paste, hint="A copied selection, or a picture as a mask"
            ),
            on_selection("erase", "&Erase", "Del Backspace", lambda: window.editing.erase()),
            on_selection(
                "fill", "&Fill with Brush’s Paint", "Shift+Backspace", lambda: window.editing.fill()
            ),
        ],
        [
            Command("select-all", "Select &All", "Ctrl+A", lambda: window.editing.select_all()),
            on_selection("deselect", "&Deselect", "Ctrl+Shift+A", lambda: toolbox.select(None)),
        ],
        [
            on_selection(
                "save-bond", "Save Selection as &Bond…", "Ctrl+B", lambda: window.editing.save_pattern()
            ),
            Command(
                "add-bond",
                "Add Bond from Fi&le…",
                "",
                lambda: window.editing.add_pattern(),
            ),
            Command(
                "delete-bond",
                "Delete Chosen B&ond…",
                "",
                lambda: window.editing.delete_pattern(),
            ),
        ],
    ]


def _tools(window: "Window") -> list[list[Command]]:
    brushes = window.brushes

    def option(name: str, label: str, keys: str, field: str, value: object, hint: str = "") -> Command:
        choose = brushes.take_up if field == "mode" else brushes.set
        return Command(
            name,
            label,
            keys,
            lambda: choose(**{field: value}),
            icon=name.removeprefix("tool-").removeprefix("mode-"),
            hint=hint,
            checked=lambda: getattr(brushes.now, field) == value,
        )

    def mirror(name: str, label: str, keys: str, field: str) -> Command:
        def checked() -> bool:
            return bool(getattr(brushes.now, field))

        return Command(
            name, label, keys, lambda: brushes.set(**{field: not checked()}), icon=name, checked=checked
        )

    return [
        [
            option(f"tool-{name}", tool.label, key, "tool", name, tool.hint)
            for name, (tool, key) in TOOLS.items()
        ],
        [
            option(f"mode-{name}", label, str(number), "mode", mode, hint)
            for number, (name, (mode, label, hint)) in enumerate(MODES.items(), 1)
        ],
        [
            Command("smaller", "Smaller Brush", "[", lambda: brushes.grow(-1), mid_stroke=True),
            Command("larger", "Larger Brush", "]", lambda: brushes.grow(1), mid_stroke=True),
            option("round", "Round Brush", "Q", "square", False),
            option("square", "Square Brush", "Shift+Q", "square", True),
            mirror("mirror-x", "Mirror Left and Right", "M", "mirror_x"),
            mirror("mirror-y", "Mirror Top and Bottom", "Shift+M", "mirror_y"),
            Command("next-tile", "Next Tile That Fits", "N", lambda: window.panels.bonds.tiles.choose_next()),
        ],
    ]


def _wall(window: "Window") -> list[list[Command]]:
    bar, hint = window.conflict_bar, "Lay the automatic bricks afresh: in the selection, or else everywhere"
    return [
        [
            Command("reroll", "&Re-roll", "R", lambda: window.editing.reroll(), icon="reroll", hint=hint),
            Command("fix", "&Fix Conflicts", "Ctrl+K", bar.fix.click, enabled=lambda: not bar.isHidden()),
            Command("resize", "Re&size Canvas…", "Ctrl+Alt+C", lambda: window.editing.resize()),
        ]
    ]


def _view(window: "Window") -> list[list[Command]]:
    canvas, viewport = window.canvas, window.canvas.viewport
    view = partial(Command, mid_stroke=True)

    def overlay(field: str, label: str, keys: str, icon: str, hint: str) -> Command:
        def checked() -> bool:
            return bool(getattr(canvas.picture.display, field))

        toggle = lambda: canvas.set_display(**{field: not checked()})  # noqa: E731
        return view(field, label, keys, toggle, icon=icon, hint=hint, checked=checked)

    return [
        [
            view("zoom-in", "Zoom &In", "Ctrl++ Ctrl+=", lambda: canvas.zoom_by(ZOOM_STEP)),
            view("zoom-out", "Zoom &Out", "Ctrl+-", lambda: canvas.zoom_by(1 / ZOOM_STEP)),
            view("fit", "&Fit", "Ctrl+0", canvas.fit, icon="fit", hint="Show the whole wall"),
            view(
                "actual",
                "&100 %",
                "Ctrl+1",
                canvas.actual_size,
                icon="actual",
                hint="Show the export’s pixels",
            ),
        ],
        [
            overlay("grid", "&Grid", "G", "grid", "The cells that you paint"),
            overlay(
                "hand",
                "&Hand-laid Cells",
                "H",
                "hand-overlay",
                "Blue is laid by hand; yellow is a stitched seam",
            ),
            view(
                "repeat",
                "&Repeat",
                "W",
                lambda: canvas.set_repeat(not viewport.repeat),
                icon="repeat",
                hint="Show a seamless wall 3 × 3, and paint across its border",
                enabled=lambda: viewport.wall.settings.seamless_x or viewport.wall.settings.seamless_y,
                checked=lambda: viewport.repeat,
            ),
        ],
        [
            view(
                f"panel-{title.lower()}", f"{title} Panel", f"F{number}", partial(window.panels.go_to, title)
            )
            for number, title in enumerate(window.panels.docks, 6)
        ],
    ]


def _show(window: "Window", view: str, number: int) -> Command:
    return Command(
        f"view-{view}",
        VIEWS[view],
        f"Alt+{number % 10}",
        lambda: window.canvas.set_display(view=view),
        checked=lambda: window.canvas.picture.display.view == view,
        mid_stroke=True,
    )


def _theme(window: "Window", name: str) -> Command:
    return Command(
        f"theme-{name}",
        name.title(),
        "",
        lambda: window.set_theme(name),
        checked=lambda: window.theme == name,
    )
