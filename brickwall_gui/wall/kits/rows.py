"""A kit's panels side by side, as the views lay them round the open one."""

from math import ceil

from brickwall_gui.wall.model import Wall

_MOST_NEIGHBOURS = 3  # on each side


def neighbours(wall: Wall) -> tuple[int, int]:
    """How many walls lie on each side of a seamless one, across and down: enough to show a kit's panels."""
    settings, kit = wall.settings, wall.kit
    others = len(kit.panels) - (kit.open is not None) if kit else 0
    count = min(max(ceil(others / 2), 1), _MOST_NEIGHBOURS)
    return (count, int(settings.seamless_y)) if settings.seamless_x else (0, count * settings.seamless_y)


def panel_at(wall: Wall, across: int, down: int) -> int | None:
    """The place in the kit of the panel that lies some steps from the open one. None is the common wall."""
    kit = wall.kit
    assert kit
    step = across + down * max(2 * neighbours(wall)[0], 1)
    if across == down == 0:
        return kit.open
    return (step - (step > 0) if kit.open is None else kit.open + step) % len(kit.panels)
