"""The repeat view with variants shuffled, as an engine would lay them."""

from brickwall_gui.editor.plugs import Context, Feature
from brickwall_gui.editor.widgets.command import Command


def feature(context: Context) -> Feature:
    canvas, shuffle = context.canvas, context.canvas.picture.shuffle

    def is_shown() -> bool:
        return shuffle.on and canvas.viewport.repeat

    def toggle() -> None:
        shuffle.on = not is_shown()
        canvas.set_repeat(True)

    command = Command(
        "shuffle",
        "Repeat with &Variants",
        "Shift+W",
        toggle,
        hint="Show a seamless wall 3 × 3 in four variants, which the export can write",
        enabled=lambda: context.session.wall.settings.seamless_x or context.session.wall.settings.seamless_y,
        checked=is_shown,
        mid_stroke=True,
    )
    return Feature(menus={"&View": [[command]]})
