"""What a menu entry, its shortcut and its toolbar button are made from."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass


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


def merged(tables: Iterable[Menus]) -> Menus:
    """Menus of one title become one, with their groups in the order given."""
    whole: Menus = {}
    for table in tables:
        for title, groups in table.items():
            whole.setdefault(title, []).extend(groups)
    return whole
