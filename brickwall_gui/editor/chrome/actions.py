"""The editor's own commands, from which menus, toolbars and the shortcut list are made."""

from collections.abc import Callable, Sequence
from functools import partial

from brickwall_gui.editor.plugs import Context, ToolEntry
from brickwall_gui.editor.state.brush import BrushHolder
from brickwall_gui.editor.state.preferences import Preferences
from brickwall_gui.editor.state.units import UNIT_NAMES, Units
from brickwall_gui.editor.tools.toolbox import TOOLS
from brickwall_gui.editor.view.canvas import WallView
from brickwall_gui.editor.view.compose import VIEWS
from brickwall_gui.editor.view.rulers import Ruled
from brickwall_gui.editor.view.stage import Stage
from brickwall_gui.editor.view.tool_view import ZOOM_STEP
from brickwall_gui.editor.widgets.command import Command
from brickwall_gui.editor.widgets.theme import THEMES
from brickwall_gui.wall.paint import Mode
from brickwall_gui.wall.units import Unit

MODES = {  # by icon name
    "automatic": (Mode.AUTOMATIC, "Automatic", "Wall whose bricks the solver lays"),
    "bond": (Mode.HAND, "Bond", "The regular pattern chosen under Bonds"),
    "hole": (Mode.HOLE, "Hole", "No wall: transparent in the export"),
    "recolour": (Mode.RECOLOUR, "Recolour", "Change the material and keep every joint"),
    "reroll": (Mode.REROLL, "Re-roll", "Lay the automatic bricks under the brush afresh"),
    "freeze": (Mode.FREEZE, "Freeze", "Keep the bricks under the brush as they are, as if laid by hand"),
}


def history_menu(context: Context) -> list[list[Command]]:
    session, toolbox = context.session, context.toolbox
    return [
        [
            Command(
                "undo",
                "&Undo",
                "Ctrl+Z",
                session.undo,
                icon="undo",
                enabled=lambda: session.document.undo_label or session.busy or toolbox.tool.unfinished,
            ),
            Command(
                "redo",
                "&Redo",
                "Ctrl+Shift+Z Ctrl+Y",
                session.redo,
                icon="redo",
                enabled=lambda: session.document.redo_label,
            ),
        ]
    ]


def tools_menu(context: Context, added: Sequence[ToolEntry]) -> list[list[Command]]:
    tools = [(name, kind.label, kind.hint, keys) for name, (kind, keys) in TOOLS.items()]
    tools += [(entry.name, entry.tool.label, entry.tool.hint, entry.keys) for entry in added]
    option = partial(_option, context.brushes)
    return [[option(f"tool-{name}", label, keys, "tool", name, hint) for name, label, hint, keys in tools]]


def hand_menu(context: Context) -> list[list[Command]]:
    brushes = context.brushes

    def mode(name: str, mode: Mode, label: str, hint: str, number: int) -> Command:
        return Command(
            f"mode-{name}",
            label,
            str(number),
            lambda: brushes.take_up(mode=mode),
            icon=name,
            hint=hint,
            checked=lambda: brushes.now.mode is mode and not brushes.now.coating,
        )

    coat = Command(
        "mode-coat",
        "Coat",
        "C",
        lambda: brushes.take_up_coat(brushes.now.coat_kind),
        icon="coat",
        hint="Moss, dirt, paint or plaster, over the stones",
        checked=lambda: brushes.now.coating,
    )
    modes = [mode(name, *entry, number) for number, (name, entry) in enumerate(MODES.items(), 1)]
    return [[*modes, coat]]


def _option(
    brushes: BrushHolder, name: str, label: str, keys: str, field: str, value: object, hint: str = ""
) -> Command:
    """The command that gives one field of the brush one value."""
    return Command(
        name,
        label,
        keys,
        lambda: brushes.set(**{field: value}),
        icon=name.removeprefix("tool-"),
        hint=hint,
        checked=lambda: getattr(brushes.now, field) == value,
    )


def options_menu(context: Context) -> list[list[Command]]:
    brushes = context.brushes

    def toothed() -> bool:
        chosen = brushes.now.toothed
        return context.session.wall.settings.hole_edges == "toothed" if chosen is None else chosen

    def mirror(name: str, label: str, keys: str, field: str) -> Command:
        def checked() -> bool:
            return bool(getattr(brushes.now, field))

        def toggle() -> None:
            brushes.set(**{field: not checked()})
            news = f"on: each stroke is painted twice. {keys} turns it off; S selects" if checked() else "off"
            context.status.tell(f"{label} is {news}.")

        return Command(name, label, keys, toggle, icon=name, checked=checked)

    return [
        [
            Command("smaller", "Smaller Brush", "[", lambda: brushes.grow(-1), mid_stroke=True),
            Command("larger", "Larger Brush", "]", lambda: brushes.grow(1), mid_stroke=True),
            _option(brushes, "round", "Round Brush", "Q", "square", False),
            Command(
                "square",
                "Square Brush",
                "Shift+Q",
                lambda: brushes.set(square=not brushes.now.square),
                icon="square",
                checked=lambda: brushes.now.square,
            ),
            Command(
                "along-bricks",
                "Edge Along the Bricks",
                "Shift+X",
                lambda: brushes.set(exact=False),
                hint="Shapes paint whole bricks",
                checked=lambda: not brushes.now.exact,
            ),
            Command(
                "exact",
                "Exact Edge",
                "X",
                lambda: brushes.set(exact=True),
                hint="Each shape is a piece: it cuts the bricks, and the pick tool can change it later",
                checked=lambda: brushes.now.exact,
            ),
            mirror("mirror-x", "Mirror Left and Right", "M", "mirror_x"),
            mirror("mirror-y", "Mirror Top and Bottom", "Shift+M", "mirror_y"),
            Command(
                "toothed",
                "Toothed Holes",
                "Shift+E",
                lambda: brushes.set(toothed=not toothed()),
                hint="Holes take out whole bricks, as in a ruin. Off, they are cut flush, as at a window",
                checked=toothed,
            ),
        ],
    ]


def view_menu(canvas: WallView, stage: Stage) -> list[list[Command]]:
    viewport = canvas.viewport
    view = partial(Command, mid_stroke=True)

    def overlay(field: str, label: str, keys: str, icon: str, hint: str) -> Command:
        def checked() -> bool:
            return bool(getattr(canvas.picture.display, field))

        toggle = lambda: canvas.set_display(**{field: not checked()})  # noqa: E731
        return view(field, label, keys, toggle, icon=icon, hint=hint, checked=checked)

    return [
        [
            view("zoom-in", "Zoom &In", "Ctrl++ Ctrl+=", lambda: stage.in_use.zoom_by(ZOOM_STEP)),
            view("zoom-out", "Zoom &Out", "Ctrl+-", lambda: stage.in_use.zoom_by(1 / ZOOM_STEP)),
            view("fit", "&Fit", "Ctrl+0", lambda: stage.in_use.fit(), icon="fit", hint="Show the whole wall"),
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
    ]


def show_menu(canvas: WallView) -> list[list[Command]]:
    def show(view: str, number: int) -> Command:
        return Command(
            f"view-{view}",
            VIEWS[view],
            f"Alt+{number % 10}",
            lambda: canvas.set_display(view=view),
            checked=lambda: canvas.picture.display.view == view,
            mid_stroke=True,
        )

    return [[show(view, number) for number, view in enumerate(VIEWS, 1)]]


def rulers(ruled: Ruled, preferences: Preferences) -> Command:
    def toggle() -> None:
        ruled.show_rulers(not ruled.rulers_shown)
        preferences.set("rulers", "shown" if ruled.rulers_shown else "hidden")

    return Command("rulers", "Ru&lers", "Ctrl+R", toggle, checked=lambda: ruled.rulers_shown)


def units_menu(units: Units) -> list[list[Command]]:
    def choice(unit: Unit, label: str) -> Command:
        return Command(
            f"unit-{unit}", label, "", partial(units.choose, unit), checked=lambda: units.now == unit
        )

    return [[choice(unit, label) for unit, label in UNIT_NAMES.items()]]


def theme_menu(chosen: Callable[[], str], choose: Callable[[str], None]) -> list[list[Command]]:
    def theme(name: str) -> Command:
        return Command(
            f"theme-{name}", name.title(), "", partial(choose, name), checked=lambda: chosen() == name
        )

    return [[theme(name) for name in THEMES]]
